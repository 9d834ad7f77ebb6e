import numpy as np
import pytest

import preflow


def random_links(seed):
    rng = np.random.default_rng(seed)
    return *rng.integers(0, 30, (2, 90)), rng.integers(0, 9, (90, 2)), rng.integers(0, 9, (2, 30))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("convert", [np.asarray, np.asfortranarray, np.float32, np.ndarray.tolist])
def test_links_solve_as_their_arcs_do(seed, convert):
    tails, heads, capacities, (source, sink) = random_links(seed)
    arcs = np.c_[tails, heads].ravel(), np.c_[heads, tails].ravel(), capacities.ravel()
    for ends in ({"source": 0, "sink": 29, "vertices": 30}, {"source_weights": source, "sink_weights": sink}):
        expected, solution = (preflow.max_flow(graph, **ends) for graph in (arcs, (tails, heads, convert(capacities))))
        solution.verify()
        assert (solution.value, solution.cut_arcs.tolist()) == (expected.value, expected.cut_arcs.tolist())
        assert solution.flows.tolist() == expected.flows.reshape(-1, 2).tolist()
        assert preflow.max_flow((tails, heads, capacities), **ends, warm_start=solution).value == expected.value
        assert preflow.Incremental((tails, heads, capacities), **ends).value == expected.value


def test_lower_bounds_have_the_shape_of_the_links():
    solution = preflow.max_flow(([0, 1], [1, 2], [[5, 5], [3, 3]]), 0, 2, lower_bounds=[[0, 0], [0, 1]])
    assert (solution.value, solution.flows.tolist()) == (2, [[2, 0], [3, 1]])


@pytest.mark.parametrize(
    ("capacities", "options", "message"),
    [
        ([[1, 1], [1, -1]], {}, r"at index \(1, 1\)"),
        ([[1, 1, 1], [1, 1, 1]], {}, "two columns"),
        ([[1, 1]], {}, "2 tails"),
        ([[1, 1], [1, 1]], {"undirected": True}, "one capacity for both ways"),
    ],
)
def test_bad_links_are_refused(capacities, options, message):
    with pytest.raises(ValueError, match=message):
        preflow.max_flow(([0, 1], [1, 2], capacities), 0, 2, **options)
