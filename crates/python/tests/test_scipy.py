import inspect

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import csgraph
from support import check_flows, random_matrix

from preflow.scipy import maximum_flow

PATH = sparse.csr_array([[0, 4, 0], [0, 0, 3], [0, 0, 0]])


@pytest.mark.parametrize("seed", range(60))
def test_the_result_is_like_scipys(seed):
    matrix = random_matrix(seed, 30).astype(("i4", "i8", "u1")[seed % 3])
    graph = (sparse.csr_array, sparse.csr_matrix)[seed % 2](matrix)
    ours, theirs = (solve(graph, 0, len(matrix) - 1) for solve in (maximum_flow, csgraph.maximum_flow))
    assert (repr(ours), type(ours.flow_value)) == (repr(theirs), type(theirs.flow_value))
    assert (type(ours.flow), ours.flow.dtype) == (type(theirs.flow), theirs.flow.dtype)
    assert np.array_equal(ours.flow.indptr, theirs.flow.indptr)
    assert np.array_equal(ours.flow.indices, theirs.flow.indices)
    flow = ours.flow.toarray()
    assert np.array_equal(flow, -flow.T)
    check_flows(matrix, flow.clip(0), theirs.flow_value)


@pytest.mark.parametrize(
    ("arguments", "method"),
    [
        ((PATH.toarray(), 0, 2), "dinic"),
        ((PATH.tocsc(), 0, 2), "dinic"),
        ((None, 0, 2), "dinic"),
        ((PATH.astype(float), 0, 2), "dinic"),
        ((PATH.astype(bool), 0, 2), "dinic"),
        ((PATH[:2], 0, 1), "dinic"),
        ((PATH, 1, 1), "dinic"),
        ((PATH, -1, 2), "dinic"),
        ((PATH, 0, 3), "dinic"),
        ((PATH, 0, 2), "push"),
    ],
)
def test_the_exceptions_are_scipys(arguments, method):
    with pytest.raises((TypeError, ValueError)) as theirs:
        csgraph.maximum_flow(*arguments, method=method)
    with pytest.raises(theirs.type) as ours:
        maximum_flow(*arguments, method=method)
    assert str(ours.value) == str(theirs.value)


def test_the_signature_and_large_capacities():
    assert list(inspect.signature(maximum_flow).parameters) == ["csgraph", "source", "sink", "method"]
    result = maximum_flow(csgraph=PATH * 2**40, source=0, sink=2, method="edmonds_karp")
    assert result.flow_value == result.flow[0, 1] == -result.flow[2, 1] == 3 * 2**40
    with pytest.raises(ValueError, match="negative"):
        maximum_flow(-PATH, 0, 2)
