"""The entries that a sparse matrix repeats mean their sum."""

import math

import numpy as np
import pytest
from scipy import sparse
from support import INF, check_flows, random_matrix, reference

import preflow
from preflow import problems
from preflow.scipy import maximum_flow

FORMATS = ["coo", "csr", "csc", "bsr"]
SEEDS = range(8)


def stored_as(format, values, rows, columns, n):
    """A matrix with just these entries, which SciPy's conversions would add up."""
    values, rows, columns = map(np.asarray, (values, rows, columns))
    if format == "coo":
        return sparse.coo_array((values, (rows, columns)), shape=(n, n))
    major, minor = (columns, rows) if format == "csc" else (rows, columns)
    order = np.argsort(major, kind="stable")
    data = values[order].reshape(-1, 1, 1) if format == "bsr" else values[order]
    indptr = np.searchsorted(major[order], np.arange(n + 1))
    return getattr(sparse, f"{format}_array")((data, minor[order], indptr), shape=(n, n))


def in_parts(format, matrix, seed):
    """Each cell as up to three entries of either sign, in any order. Those of an empty cell cancel."""
    rng = np.random.default_rng(seed)
    parts = rng.integers(-9, 10, (2, *matrix.shape)) * (rng.random((2, *matrix.shape)) < 0.4)
    parts = np.array([*parts, matrix - parts.sum(0)]).astype(matrix.dtype)
    part, rows, columns = rng.permutation(np.argwhere(parts)).T
    return stored_as(format, parts[part, rows, columns], rows, columns, len(matrix))


def example(seed):
    return random_matrix(seed + 100, 10, 0.6).astype(("i4", "i8", "f4", "f8")[seed % 4])


def positive(arcs):
    return sorted(arc for arc in arcs.tolist() if arc[2])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("format", FORMATS)
def test_flows_and_cuts(format, seed):
    matrix = example(seed)
    graph, sink = in_parts(format, matrix, seed), len(matrix) - 1
    entries = graph.data.copy()
    solution, dense = preflow.max_flow(graph, 0, sink), preflow.max_flow(matrix, 0, sink)
    solution.verify()
    assert (solution.value, positive(solution.cut_arcs)) == (reference(matrix)[0], positive(dense.cut_arcs))
    flows = solution.flows
    assert (type(flows), flows.dtype) == (type(graph), graph.dtype)
    check_flows(matrix, flows.toarray(), solution.value)
    if format != "bsr":
        assert np.array_equal(flows.tocoo().coords, graph.tocoo().coords)
        assert ((flows.data >= 0) & (flows.data <= graph.data.clip(0))).all()
    assert np.array_equal(graph.data, entries)

    assert preflow.max_flow_each([(graph, 0, sink)])[0].value == dense.value
    assert preflow.max_flow_pairs(graph, [(0, sink)])[0].value == dense.value
    for form in (graph, matrix):
        again = preflow.max_flow(form, 0, sink, warm_start=solution)
        assert again.value == dense.value and again.stats.pushes == 0


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("format", FORMATS)
def test_undirected_graphs(format, seed):
    upper = np.triu(example(seed), 1)
    value, sink = reference(upper + upper.T)[0], len(upper) - 1
    for matrix in (upper, upper + upper.T):
        graph = in_parts(format, matrix, seed)
        solution = preflow.max_flow(graph, 0, sink, undirected=True)
        flows = solution.flows.toarray()
        assert solution.value == value == problems.cut_tree(graph).value(0, sink)
        assert not np.tril(flows).any()
        check_flows(upper + upper.T, (flows - flows.T).clip(0), value)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("format", FORMATS)
def test_lower_bounds(format, seed):
    matrix = example(seed)
    sink = len(matrix) - 1
    solution = preflow.max_flow(matrix, 0, sink)
    bounds, supplies = solution.flows // 2, solution.flows.sum(1) - solution.flows.sum(0)
    graph, parts = in_parts(format, matrix, seed), in_parts(format, bounds, seed + 1)
    for capacities, lower in ((graph, parts), (graph, bounds), (matrix, parts)):
        bounded = preflow.max_flow(capacities, 0, sink, lower_bounds=lower)
        for flows in (bounded.flows, problems.feasible(capacities, supplies, lower_bounds=lower)):
            flows = flows.toarray() if sparse.issparse(flows) else flows
            check_flows(matrix, flows, solution.value)
            assert (flows >= bounds).all()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("format", FORMATS)
def test_edits_and_problems(format, seed):
    matrix = example(seed)
    graph, sink = in_parts(format, matrix, seed), len(matrix) - 1
    for function in (problems.arc_disjoint_paths, problems.vertex_disjoint_paths):
        assert function(graph, 0, sink).value == function(matrix, 0, sink).value
    for function in (problems.arc_connectivity, problems.vertex_connectivity, problems.global_min_cut):
        assert function(graph).value == function(matrix).value
    for quota in (1, 99):
        assert (
            problems.matching(graph, quota, quota).value == problems.matching(np.argwhere(matrix), quota, quota).value
        )

    values, needs = np.arange(len(matrix)) % 5 * 3 - 5, np.triu(matrix * (matrix > 12))
    parts = in_parts(format, needs, seed)
    closure, (items, needed) = problems.closure(values, parts), parts.tocoo().coords
    assert closure.members.tolist() == problems.closure(values, np.argwhere(needs)).members.tolist()
    after = values - np.bincount(items, closure.payments, sink + 1) + np.bincount(needed, closure.payments, sink + 1)
    assert after.clip(0).sum() == closure.value and not closure.payments[needs[items, needed] == 0].any()

    edited = preflow.Incremental(graph, 0, sink)
    for tail, head in np.argwhere(matrix)[::3]:
        matrix[tail, head] = 1
        edited.set_capacity(edited.find_arc(tail, head), 1)
    edited.solve()
    assert edited.value == reference(matrix)[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_stand_in_for_scipy(seed):
    matrix = example(seed).astype(np.int16)
    result = maximum_flow(in_parts("csr", matrix, seed), 0, len(matrix) - 1)
    check_flows(matrix, result.flow.toarray().clip(0), reference(matrix)[0])


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("entries", "total"),
    [
        (np.array([200, 100], np.uint8), 300),
        (np.array([127, 127, -1], np.int8), 253),
        (np.full(3, 2**31 - 1, np.int32), 3 * (2**31 - 1)),
        (np.full(2, 2**32 - 1, np.uint32), 2**33 - 2),
        (np.array([2**62, 2**62, -(2**63), 5]), 5),
        (np.array([2**63, 1], np.uint64), 2**63 + 1),
        (np.array([True, False, True]), 1),
        (np.array([2**24, 1], np.float32), 2**24 + 1),
        (np.full(2, 2.0**127, np.float32), 2.0**128),
        (np.array([1e17, 1, -1e17]), 1),
    ],
)
def test_no_sum_wraps_or_is_lost(format, entries, total):
    graph = stored_as(format, entries, [0] * len(entries), [1] * len(entries), 2)
    solution = preflow.max_flow(graph, 0, 1)
    assert solution.value == total == solution.flows.toarray()[0, 1]
    assert solution.cut_arcs.tolist() == [(0, 1, total)]
    assert preflow.max_flow(graph, 1, 0, undirected=True).value == total
    room = np.array([[0, 2 * total], [0, 0]], float if entries.dtype.kind == "f" else object)
    for capacities in (room, graph):
        with pytest.raises(preflow.InfeasibleError) as caught:
            problems.feasible(capacities, lower_bounds=graph)
        assert caught.value.must == total


def test_the_order_of_floats_does_not_break_symmetry():
    graph = stored_as("coo", [0.1, 0.2, 0.3, 0.3, 0.2, 0.1], [0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0], 2)
    assert preflow.max_flow(graph, 0, 1, undirected=True).value == math.fsum([0.1, 0.2, 0.3])


def test_an_infinite_entry_takes_the_rest_of_the_flow():
    graph = stored_as("coo", [1, INF, 4, 6], [0, 0, 0, 1], [1, 1, 1, 2], 3)
    assert preflow.max_flow(graph, 0, 2).flows.data.tolist() == [1, 5, 0, 6]


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([2, -3], "vertex 0 to vertex 1 is negative"),
        ([INF, 1, -INF], "vertex 0 to vertex 1 is NaN"),
        ([1e308, 1e308], r"graph\[0, 1\] add up to a number beyond the range"),
    ],
)
def test_a_bad_sum(entries, message):
    with pytest.raises(ValueError, match=message):
        preflow.max_flow(stored_as("coo", entries, [0] * len(entries), [1] * len(entries), 2), 0, 1)


def test_a_flow_that_its_matrix_cannot_hold():
    solution = preflow.max_flow(stored_as("bsr", [2**62] * 5, [0] * 5, [1] * 5, 2), 0, 1)
    assert solution.value == 5 * 2**62
    with pytest.raises(OverflowError, match="64 bits"):
        _ = solution.flows
