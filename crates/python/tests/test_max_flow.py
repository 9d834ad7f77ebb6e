import copy
import pickle
import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from support import INF, as_arcs, check_flows, random_matrix, reference

import preflow

PIPES = np.array([[0, 5, 1], [0, 0, 3], [0, 0, 0]])
TYPES = [*np.typecodes["AllInteger"], *np.typecodes["Float"], ">i4", ">f8", object]
FORMATS = [
    f"{name}_{kind}" for name in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr") for kind in ("array", "matrix")
]


@pytest.mark.parametrize("seed", range(60))
def test_every_form_agrees_with_networkx(seed):
    matrix = random_matrix(seed, 12 if seed % 4 else 100)
    (value, largest), sink = reference(matrix), len(matrix) - 1
    smallest = [not inside for inside in reference(matrix.T, sink, 0)[1]]
    for graph in (matrix, np.asfortranarray(matrix), sparse.csr_array(matrix), as_arcs(matrix), matrix.tolist()):
        for cut, side in (("smallest", smallest), ("largest", largest)):
            solution = preflow.max_flow(graph, 0, sink, cut=cut)
            solution.verify()
            assert (solution.value, solution.source_side.tolist()) == (value, side)
            crossing = [arc for arc in zip(*as_arcs(matrix), strict=True) if side[arc[0]] and not side[arc[1]]]
            assert solution.cut_arcs.tolist() == crossing
            flows = solution.flows
            if isinstance(graph, tuple):
                flows = sparse.coo_array((flows, graph[:2]), shape=matrix.shape)
            check_flows(matrix, flows.toarray() if sparse.issparse(flows) else flows, value)
            paths = solution.paths()
            assert sum(amount for _, amount in paths) == value
            assert all((path[0], path[-1]) == (0, sink) for path, _ in paths)


@pytest.mark.parametrize("dtype", TYPES)
def test_every_type(dtype):
    solution = preflow.max_flow(PIPES.astype(dtype), 0, 2)
    assert type(solution.value) is (float if np.dtype(dtype).kind == "f" else int)
    assert (solution.value, solution.flows.tolist()) == (4, [[0, 3, 1], [0, 0, 3], [0, 0, 0]])
    if np.dtype(dtype).kind != "f":
        assert preflow.max_flow(tuple(array.astype(dtype) for array in as_arcs(PIPES)), 0, 2).value == 4


@pytest.mark.parametrize("name", FORMATS)
def test_flows_come_in_the_sparse_format_of_the_graph(name):
    flows = preflow.max_flow(getattr(sparse, name)(PIPES), 0, 2).flows
    assert type(flows) is getattr(sparse, name)
    assert flows.toarray().tolist() == [[0, 3, 1], [0, 0, 3], [0, 0, 0]]


def test_views_and_files(tmp_path):
    np.save(tmp_path / "pipes.npy", PIPES)
    spread = np.zeros((6, 9), int)
    spread[::2, ::3] = PIPES
    unaligned = np.frombuffer(b"x" + PIPES.tobytes(), PIPES.dtype, offset=1).reshape(3, 3)
    masked = np.ma.masked_equal(np.where(PIPES, PIPES, 99), 99)
    mapped = np.load(tmp_path / "pipes.npy", mmap_mode="r")
    for graph in (spread[::2, ::3], PIPES[::-1, ::-1].copy()[::-1, ::-1], unaligned, masked, list(masked), mapped):
        assert preflow.max_flow(graph, 0, 2).flows[0].tolist() == [0, 3, 1]
    assert preflow.max_flow(PIPES > 0, np.int8(0), np.array(2)).value == 2
    assert preflow.max_flow(tuple(np.column_stack(as_arcs(PIPES)).T), 0, 2).value == 4


@pytest.mark.parametrize("order", "CF")
def test_a_contiguous_matrix_is_not_copied(order):
    matrix = np.ones((1000, 1000), np.int32, order=order)
    tracemalloc.start()
    value = preflow.max_flow(matrix, 0, 1).value
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert value == 999 and peak < matrix.nbytes / 10


@pytest.mark.parametrize(
    ("capacities", "value"),
    [
        (np.full(2, 255, np.uint8), 510),
        (np.full(2, 2**31 - 1, np.int32), 2**32 - 2),
        (np.full(2, 2**64 - 1, np.uint64), 2**65 - 2),
        ([2**63 + 1, 1], 2**63 + 2),
        ([2**80 + 1, 2], 2**80 + 3),
    ],
)
def test_nothing_is_narrowed(capacities, value):
    assert preflow.max_flow(([0, 0], [1, 1], capacities), 0, 1).value == value
    assert preflow.max_flow(([0, 1], [1, 0], capacities), 0, 1, undirected=True).value == value


def test_integers_stay_exact_beside_infinity():
    solution = preflow.max_flow(([0, 1], [1, 2], [INF, 2**60 + 1]), 0, 2)
    assert (solution.value, solution.flows.tolist()) == (2**60 + 1, [2**60 + 1] * 2)


def test_rounding_is_announced():
    with pytest.warns(RuntimeWarning, match=r"capacities\[1\] is 1152921504606846977, and is rounded"):
        assert preflow.max_flow(([0, 1], [1, 2], [0.5, 2**60 + 1]), 0, 2).value == 0.5
    with pytest.warns(RuntimeWarning, match=r"capacities\[0\]"):
        preflow.max_flow(([0], [1], np.array([2**60 + 1])), 0, 1, vertex_capacities={0: 0.5})
    if np.finfo(np.longdouble).bits > 64:
        with pytest.warns(RuntimeWarning, match=r"graph\[0, 1\]"):
            assert preflow.max_flow(PIPES.astype(np.longdouble) / 3, 0, 2).value == pytest.approx(4 / 3)
        for extreme in ("1e400", "1e-400"):
            with pytest.raises(ValueError, match=r"graph\[0, 1\] .* beyond the range"):
                preflow.max_flow(PIPES * np.longdouble(extreme), 0, 2)


def test_threads_change_no_bit():
    matrix = random_matrix(3, 2000, 0.5)
    one, three = (preflow.max_flow(matrix, 0, 1, threads=threads) for threads in (1, 3))
    assert (one.stats.threads, three.stats.threads) == (1, 3)
    assert np.array_equal(one.flows, three.flows) and one.stats.pushes == three.stats.pushes


@pytest.mark.parametrize("form", [np.array, np.asfortranarray, sparse.csr_array, sparse.coo_matrix, as_arcs])
def test_warm_starts(form):
    matrix = random_matrix(1, 60)
    first = preflow.max_flow(form(matrix), 0, 1)
    again = preflow.max_flow(form(matrix), 0, 1, warm_start=first)
    assert again.stats.warm and again.value == first.value
    changed = matrix * (np.arange(len(matrix)) % 3 + 1)
    for hint in (first, first.flows * -1e30, first.flows * np.nan):
        assert preflow.max_flow(form(changed), 0, 1, warm_start=hint).value == reference(changed, 0, 1)[0]


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_an_undirected_matrix_has_each_edge_once(form):
    for graph in (PIPES, PIPES.T, PIPES + PIPES.T, PIPES.astype(np.uint32)):
        assert preflow.max_flow(form(graph), 2, 0, undirected=True).value == 4
    assert preflow.max_flow(form(PIPES), 2, 0, undirected=True).flows[0, 1] == -3
    with pytest.raises(ValueError, match=r"graph\[0, 1\] is 5, but .* symmetric"):
        preflow.max_flow(form(PIPES + 2 * PIPES.T), 0, 2, undirected=True)


def test_terminals_and_constraints():
    assert preflow.max_flow(PIPES, [0, 1], {2}).value == 4
    assert preflow.max_flow(([], [], []), 0, 5).source_side.shape == (6,)
    limited = preflow.max_flow(PIPES, 0, 2, vertex_capacities={1: 1.5})
    assert (limited.value, limited.cut_vertices.tolist()) == (2.5, [1])
    for form in (np.array, sparse.csr_array):
        with pytest.raises(preflow.InfeasibleError) as caught:
            preflow.max_flow(form(PIPES), 0, 2, lower_bounds=form([[0, 4, 0], [0, 0, 0], [0, 0, 0]]))
        assert caught.value.must - caught.value.can == 1
        with pytest.raises(ValueError, match=r"lower_bounds\[2, 0\]"):
            preflow.max_flow(form(PIPES), 0, 2, lower_bounds=form([[0, 0, 0], [0, 0, 0], [1, 0, 0]]))


def test_lower_bounds_count_against_the_cut():
    solution = preflow.max_flow(([0, 1, 2, 2], [1, 2, 3, 1], [9, 5, 9, 4]), 0, 3, lower_bounds=[0, 0, 0, 2])
    assert (solution.value, solution.cut_arcs.tolist(), solution.back_arcs.tolist()) == (3, [(1, 2, 5)], [(2, 1, 2)])
    assert preflow.max_flow(np.asfortranarray(PIPES), 0, 2).back_arcs["lower_bound"].tolist() == []


def test_batches():
    matrices = [random_matrix(seed).astype(("i4", "f8")[seed % 2]) for seed in range(30)]
    solutions = preflow.max_flow_each((matrix, 0, len(matrix) - 1) for matrix in matrices)
    assert [solution.value for solution in solutions] == [reference(matrix)[0] for matrix in matrices]
    check_flows(matrices[4], solutions[4].flows, solutions[4].value)
    for bad in (-PIPES, PIPES[:2]):
        with pytest.raises(ValueError, match="problem 1: ") as caught:
            preflow.max_flow_each([(PIPES, 0, 2), (bad, 0, 2)])
        assert caught.value.index == 1

    matrix, pairs = random_matrix(2, 80), [(0, 1), (3, 2), (1, 0)]
    cuts = preflow.max_flow_pairs(matrix, pairs, cut="largest")
    assert [(cut.value, cut.source_side.tolist()) for cut in cuts] == [reference(matrix, *pair) for pair in pairs]
    many = preflow.max_flow_pairs(matrix, pairs * 100, threads=2)
    assert [cut.value for cut in many] == [cut.value for cut in cuts] * 100


def test_a_solution_prints_and_pickles():
    solution = preflow.max_flow(PIPES, 0, 2)
    assert repr(solution).startswith("<Solution: value 4, 2 of 3 vertices on the source side")
    for clone in (pickle.loads(pickle.dumps(solution)), copy.deepcopy(solution)):
        assert (repr(clone), clone.flows.tolist()) == (repr(solution), solution.flows.tolist())
        with pytest.raises(RuntimeError, match="pickle"):
            clone.verify()


def test_reading_an_unsorted_sparse_matrix_does_not_disturb_its_solution():
    matrix = sparse.csr_array(([3, 1, 3], [2, 1, 2], [0, 2, 3, 3]), shape=(3, 3))
    solution = preflow.max_flow(matrix, 0, 2)
    matrix.max()
    assert solution.flows.toarray().tolist() == [[0, 1, 3], [0, 0, 1], [0, 0, 0]]


@pytest.mark.parametrize("entries", [np.full(5, 2**62), np.full(10_000, 0.1, np.float32)])
def test_repeated_entries_of_a_symmetric_matrix_add_up_in_full(entries):
    ends = np.repeat([0, 1], len(entries))
    matrix = sparse.coo_array((np.r_[entries, entries], (ends, 1 - ends)), shape=(2, 2))
    solution = preflow.max_flow(matrix, 1, 0, undirected=True)
    assert solution.value == pytest.approx(entries[0].item() * len(entries), rel=1e-9)
    assert solution.flows.data.tolist() == [*-entries, *[0] * len(entries)]


def test_a_frame_needs_the_same_labels_on_both_axes():
    class Frame(np.ndarray):
        index = columns = ("a", "b", "c")

    frame = PIPES.view(Frame)
    assert preflow.max_flow(frame, 0, 2).value == 4
    frame.columns = ("b", "c", "d")
    with pytest.raises(ValueError, match="other labels"):
        preflow.max_flow(frame, 0, 2)


@pytest.mark.parametrize("order", "CF")
def test_critical_arcs(order):
    cells = np.zeros((600, 600), int, order)
    cells[0, 1] = cells[1, 2] = cells[0, 2] = 3
    expected = [(0, 1, 3, True, False, False), (0, 2, 3, True, True, True), (1, 2, 3, True, False, False)]
    assert preflow.max_flow(cells, 0, 2).critical_arcs().tolist() == expected
    with pytest.raises(ValueError, match="vertex capacities"):
        preflow.max_flow(cells, 0, 2, vertex_capacities={1: 1}).critical_arcs()
