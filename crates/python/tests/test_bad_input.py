import pickle

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from support import INF, slow_network

import preflow

PATH = ([0, 1], [1, 2], [4, 3])


def damaged(part, values):
    matrix = sparse.csr_array(np.eye(3, k=1))
    setattr(matrix, part, np.array(values, np.int32))
    return matrix


@pytest.mark.parametrize(
    ("graph", "error", "message"),
    [
        ([[0, 1, 0], [0, 0, -1], [0, 0, 0]], ValueError, "vertex 1 to vertex 2 is negative"),
        (np.asfortranarray([[0, 1, 0], [0, 0, np.nan], [0, 0, 0]]), ValueError, "vertex 1 to vertex 2 is NaN"),
        (sparse.csc_array([[0, 1, 0], [0, 0, -1], [0, 0, 0]]), ValueError, "vertex 1 to vertex 2 is negative"),
        (([0, 1], [1, 2], [4, -3]), ValueError, "at index 1"),
        (([0, 1], [1, 2], [4, -INF]), ValueError, "at index 1"),
        (([0, 1], [1, 2], [4, np.nan]), ValueError, "at index 1"),
        (([0, 1], [1, 2], [4, None]), TypeError, r"capacities\[1\] is None"),
        (([0, 1], [1, 2], [4, "3"]), TypeError, r"capacities\[1\] is 3, which is a str"),
        (([0, 1], [1, 2], [4, 2**127]), ValueError, r"capacities\[1\]"),
        (([0, 1], [1, 2], [0.5, 10**400]), ValueError, r"capacities\[1\]"),
        ((np.array([0, -1]), [1, 2], [4, 3]), ValueError, r"tails\[1\] is -1"),
        (([0, 1], np.array([1, 2**32 + 2]), [4, 3]), ValueError, r"heads\[1\] is 4294967298"),
        (([0, 1], np.array([1, 2**31], np.uint32), [4, 3]), ValueError, r"heads\[1\] is 2147483648"),
        (([0, 1], [1, 2**70], [4, 3]), ValueError, r"heads\[1\]"),
        (([0, 1.5], [1, 2], [4, 3]), TypeError, "tails must be of an integer type"),
        (([0, 1], [1, 2], [4]), ValueError, "differ in length"),
        (([0], [1], 4), ValueError, "one axis"),
        (([0], [1]), ValueError, "has 2 items"),
        (np.ones((3, 4)), ValueError, r"shape \(3, 4\)"),
        (np.ones((3, 3, 3)), ValueError, "square"),
        (np.ones((3, 3), complex), TypeError, "complex"),
        (np.ones((3, 3), "m8[s]"), TypeError, "timedelta"),
        (np.ones((0, 0)), ValueError, "has 0 vertices"),
        (sparse.coo_array(np.ones(3)), ValueError, "square"),
        (damaged("indptr", [0, 900, 2, 2]), ValueError, "indptr"),
        (damaged("indptr", [0, 1, 2, 900]), ValueError, "indptr"),
        (damaged("indices", [1, 900]), ValueError, "arc 1 ends at vertex 900"),
        (nx.path_graph(3), TypeError, "preflow.networkx"),
        (None, TypeError, "graph is None"),
        ("pipes.max", TypeError, "graph is pipes.max"),
    ],
)
def test_a_bad_graph(graph, error, message):
    with pytest.raises(error, match=message):
        preflow.max_flow(graph, 0, 2)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"source": -1}, ValueError, "source is -1"),
        ({"source": 2}, ValueError, "both a source and a sink"),
        ({"source": 0.0}, TypeError, "source is 0.0"),
        ({"source": [0, "1"]}, TypeError, r"source\[1\]"),
        ({"source": np.array([True, False, False])}, TypeError, r"source\[0\]"),
        ({"sink": []}, ValueError, "at least one"),
        ({"sink": 2**70}, ValueError, "sink is"),
        ({"sink": 3, "vertices": 3}, ValueError, "vertex 3"),
        ({"vertices": 2}, ValueError, "arc 1"),
        ({"threads": 0}, ValueError, "threads is 0"),
        ({"threads": 1.5}, TypeError, "float"),
        ({"engine": "fast"}, ValueError, "one of auto, parallel"),
        ({"cut": "least"}, ValueError, "smallest or largest"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"time_limit": np.nan}, ValueError, "time_limit"),
        ({"warm_start": [1]}, ValueError, r"warm_start has the shape \(1,\)"),
        ({"lower_bounds": [5, 0]}, ValueError, "from vertex 0 to vertex 1"),
        ({"vertex_capacities": [1, 1, 1]}, TypeError, "must map"),
        ({"vertex_capacities": {0: [9, 1]}}, TypeError, "one number"),
        ({"lower_bounds": [0, 0], "undirected": True}, ValueError, "needs a direction"),
        ({"vertex_capacities": {7: 1}}, ValueError, "vertex 7"),
    ],
)
def test_a_bad_argument(arguments, error, message):
    with pytest.raises(error, match=message):
        preflow.max_flow(PATH, **{"source": 0, "sink": 2, **arguments})


def test_no_answer_says_why_even_after_a_pickle():
    def failure(*arguments, **options):
        with pytest.raises((ValueError, TimeoutError, OverflowError)) as caught:
            preflow.max_flow(*arguments, **options)
        return pickle.loads(pickle.dumps(caught.value))

    unbounded = failure(np.asfortranarray([[0, INF, 0], [0, 0, INF], [0, 0, 0]]), 0, 2)
    assert (type(unbounded), unbounded.path) == (preflow.UnboundedError, [0, 1, 2])
    assert str(unbounded).startswith("the flow is unbounded")
    late = failure(slow_network(), 0, 149_999, engine="dinic", time_limit=0.01)
    assert type(late) is preflow.TimeLimitError and late.lower < 150_000 <= late.upper
    assert str(late).startswith("the time limit passed")
    assert type(failure(([0], [1], [2**100]), 0, 1)) is OverflowError


@pytest.mark.parametrize(
    "call",
    [
        lambda: preflow.max_flow([(0, 1, 8), (1, 2, 5), (0, 2, 1)], 0, 2),
        lambda: preflow.max_flow_each([([(0.0, 1.0, 8.5), (1, 2, INF), (0, 2, 1)], 0, 2)]),
        lambda: preflow.Incremental([(0, 1, 8), (1, 2, 5), (0, 2, 1)], 0, 2),
        lambda: preflow.problems.arc_connectivity([(0, 1), (1, 2)]),
    ],
)
def test_a_list_of_tuples_that_could_be_arcs_is_pointed_out(call):
    with pytest.warns(UserWarning, match=r"read as the rows of a matrix.*\(tails, heads, capacities\)") as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


def test_one_that_can_only_be_a_matrix_is_not():
    assert preflow.max_flow([(0, 0.5, 1), (0, 0, 3), (0, 0, 0)], 0, 2).value == 1.5
    assert preflow.max_flow([(0, INF, 1), (0, 0, 3), (0, 0, 0)], 0, 2).value == 4
    assert preflow.max_flow([(1, 1, 1, 1)] * 4, 0, 2).value == 3
