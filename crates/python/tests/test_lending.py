"""Arrays are lent, not copied. Whatever is read after they have changed or gone is right, or raises."""

import copy
import mmap
import pickle
import signal
import sys
from multiprocessing.shared_memory import SharedMemory

import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from scipy import sparse
from support import as_arcs, random_matrix, reference, slow_network

import preflow
from preflow import problems

MATRIX = np.random.default_rng(0).integers(0, 20, (40, 40))
# Large enough for a pool of threads, and for many chunks of a fingerprint.
LARGE = np.random.default_rng(0).integers(1, 20, (512, 512))


def plain(value):
    value = value.toarray() if sparse.issparse(value) else value
    return value.tolist() if isinstance(value, np.ndarray) else value


READS = {
    "flows": lambda solution: plain(solution.flows),
    "cut_arcs": lambda solution: plain(solution.cut_arcs),
    "paths": lambda solution: solution.paths(),
    "verify": lambda solution: solution.verify(),
    "pickle": lambda solution: plain(pickle.loads(pickle.dumps(solution)).flows),
    "copy": lambda solution: plain(copy.copy(solution).flows),
}


def expect_refusals(solution, cause):
    for read in READS.values():
        with pytest.raises(RuntimeError, match=cause):
            read(solution)
    # These never needed the arrays.
    assert solution.source_side[0] and solution.stats.pushes >= 0 and solution.error_bound == 0
    assert len(solution.cut_vertices) == 0 and "Solution" in repr(solution)


def expect_the_same(solution, untouched):
    for read in READS.values():
        assert read(solution) == read(untouched)


def swap(array):
    flat = array.ravel("K")
    other = np.flatnonzero(flat != flat[1])[-1]
    flat[[1, other]] = flat[[other, 1]]


def scale(array):
    array *= 2


@pytest.mark.parametrize("change", [swap, scale])
@pytest.mark.parametrize(
    ("form", "lent"),
    [
        (np.array, lambda graph: graph),
        (np.asfortranarray, lambda graph: graph),
        (lambda matrix: matrix.astype(np.float32), lambda graph: graph),
        (lambda matrix: np.array([matrix, matrix])[1], lambda graph: graph.base[1]),
        (as_arcs, lambda graph: graph[2]),
        (lambda matrix: tuple(np.array(as_arcs(matrix), np.int32)), lambda graph: graph[0]),
        (lambda matrix: tuple(np.array(as_arcs(matrix), np.uint32)), lambda graph: graph[1]),
        (sparse.csr_array, lambda graph: graph.data),
        (sparse.csr_array, lambda graph: graph.indices),
        (sparse.csc_matrix, lambda graph: graph.indices),
        (lambda matrix: sparse.coo_array(matrix).copy(), lambda graph: graph.row),
    ],
)
@pytest.mark.parametrize("batch", [False, True])
def test_a_changed_array_is_noticed(form, lent, change, batch):
    graph = form(MATRIX)
    # A batch would copy a matrix in Fortran order.
    is_batch = batch and form is not np.asfortranarray
    solution = preflow.max_flow_each([(graph, 0, 1)])[0] if is_batch else preflow.max_flow(graph, 0, 1)
    before = lent(graph).copy()
    change(lent(graph))
    for read in READS.values():
        with pytest.raises(RuntimeError, match="has changed"):
            read(solution)
    lent(graph)[:] = before
    expect_the_same(solution, preflow.max_flow(form(MATRIX), 0, 1))


@pytest.mark.parametrize("threads", [1, 3])
def test_every_part_of_a_large_array_counts_and_so_does_their_order(threads):
    matrix = LARGE.copy()
    solution = preflow.max_flow(matrix, 0, 1, threads=threads)
    for rows in (1, 64, 256):
        matrix[:] = np.roll(LARGE, rows, axis=0)
        expect_refusals(solution, "has changed")
    for cell in (0, 100_000, -1):
        matrix[:] = LARGE
        matrix.flat[cell] += 1
        expect_refusals(solution, "has changed")
    matrix[:] = LARGE
    expect_the_same(solution, preflow.max_flow(LARGE, 0, 1))


def test_changed_lower_bounds_are_noticed():
    bounds = np.array([0, 0, 0, 2])
    solution = preflow.max_flow(([0, 1, 2, 2], [1, 2, 3, 1], [9, 5, 9, 4]), 0, 3, lower_bounds=bounds)
    bounds[3] = 1
    expect_refusals(solution, "has changed")
    with pytest.raises(RuntimeError, match="has changed"):
        _ = solution.back_arcs


def test_what_was_read_in_time_stays_and_pickles():
    matrix = MATRIX.copy()
    solution = preflow.max_flow(matrix, 0, 1)
    flows, arcs = solution.flows.tolist(), solution.cut_arcs.tolist()
    matrix[:] = 0
    clone = pickle.loads(pickle.dumps(solution))
    assert (clone.flows.tolist(), clone.cut_arcs.tolist(), len(clone.back_arcs)) == (flows, arcs, 0)


def spoil_sparse(graph):
    graph.indptr[:] = 0
    graph.data, graph.indices = graph.data[:0], graph.indices[:0]
    graph.resize(3, 3)


@pytest.mark.filterwarnings("ignore:Setting the:DeprecationWarning")
@pytest.mark.parametrize(
    ("form", "spoil"),
    [
        (np.array, lambda graph: graph.resize(graph.size)),
        (np.array, lambda graph: setattr(graph, "dtype", np.float32)),
        (lambda matrix: matrix.repeat(2, axis=1)[:, ::2], lambda graph: graph.fill(0)),
        (lambda matrix: matrix.astype(np.int8), lambda graph: graph.fill(0)),
        (as_arcs, lambda graph: graph[0].fill(0)),
        (sparse.csr_array, spoil_sparse),
    ],
)
def test_other_changes_do_no_harm(form, spoil):
    graph = form(MATRIX)
    solution = preflow.max_flow(graph, 0, 1)
    spoil(graph)
    expect_the_same(solution, preflow.max_flow(form(MATRIX), 0, 1))


def test_a_symmetric_sparse_matrix_is_not_needed_again():
    graph = sparse.coo_array(MATRIX + MATRIX.T)
    solution, untouched = (preflow.max_flow(each, 0, 1, undirected=True) for each in (graph, graph.copy()))
    graph.row[:], graph.col[:], graph.data[:] = 0, 0, 0
    expect_the_same(solution, untouched)


@pytest.mark.parametrize(
    "view", [lambda a: a, lambda a: a.T, lambda a: a[:], as_strided, lambda a: np.asarray(memoryview(a))]
)
def test_a_shared_memory_can_be_closed_after_the_solve(view):
    memory = SharedMemory(create=True, size=MATRIX.nbytes)
    memory.unlink()
    matrix = np.ndarray(MATRIX.shape, MATRIX.dtype, memory.buf)
    matrix[:] = MATRIX
    early, late = (preflow.max_flow(view(matrix), 0, 1) for _ in range(2))
    early.verify()
    memory.close()
    assert late.value == reference(view(MATRIX), 0, 1)[0]
    expect_refusals(late, "closed")


def test_a_sparse_matrix_in_memory_that_is_closed():
    graph, memories = sparse.csr_array(MATRIX), {}
    for part in ("indptr", "indices", "data"):
        items = getattr(graph, part)
        memories[part] = mmap.mmap(-1, items.nbytes)
        memories[part].write(items.tobytes())
        setattr(graph, part, np.ndarray(items.shape, items.dtype, memories[part]))
    early, late = (preflow.max_flow(graph, 0, 1) for _ in range(2))
    memories["indptr"].close()
    expect_the_same(early, preflow.max_flow(sparse.csr_array(MATRIX), 0, 1))
    memories["indices"].close()
    expect_refusals(late, "closed")


def test_memory_that_was_resized():
    owner = LARGE.copy()
    solutions = [preflow.max_flow(owner, 0, 1), preflow.max_flow(owner[:].T, 0, 1)]
    owner.resize(3, refcheck=False)
    buffer = bytearray(LARGE.tobytes())
    solutions.append(preflow.max_flow(np.ndarray(LARGE.shape, LARGE.dtype, buffer), 0, 1))
    buffer.clear()
    for solution in solutions:
        expect_refusals(solution, "resized")


@pytest.mark.parametrize("mode", ["r", "r+", "c"])
@pytest.mark.parametrize(("lost", "cause"), [(LARGE.nbytes, "cut short"), (100_000, "cut short"), (8, "has changed")])
def test_a_mapped_file_that_was_cut_short(tmp_path, mode, lost, cause):
    np.save(path := tmp_path / "large.npy", LARGE)
    solution = preflow.max_flow(np.load(path, mmap_mode=mode), 0, 1)
    with path.open("r+b") as file:
        file.truncate(path.stat().st_size - lost)
    expect_refusals(solution, cause)


def test_a_warm_start_whose_arrays_have_changed_is_cold():
    matrix = random_matrix(1, 60)
    unread, read = (preflow.max_flow(matrix, 0, 1) for _ in range(2))
    _ = read.flows
    matrix[0] = 7
    for earlier, is_warm in ((unread, False), (read, True)):
        again = preflow.max_flow(matrix, 0, 1, warm_start=earlier)
        assert (again.value, again.stats.warm) == (reference(matrix, 0, 1)[0], is_warm)


@pytest.mark.parametrize("is_closed", [False, True])
def test_so_is_that_of_a_grid(is_closed):
    memory = mmap.mmap(-1, MATRIX.nbytes)
    links = np.ndarray(MATRIX.shape, MATRIX.dtype, memory)
    links[:] = MATRIX // 4
    first = preflow.grid_cut(MATRIX, MATRIX.T, {(0, 1): links})
    assert preflow.grid_cut(MATRIX, MATRIX.T, {(0, 1): 3}, warm_start=first).stats.warm
    links[:] = 1
    if is_closed:
        memory.close()
    again, cold = (preflow.grid_cut(MATRIX, MATRIX.T, {(0, 1): 3}, warm_start=earlier) for earlier in (first, None))
    assert (again.value, again.mask.tolist(), again.stats.warm) == (cold.value, cold.mask.tolist(), False)
    assert pickle.loads(pickle.dumps(first)).value == first.value


def test_the_other_answers_own_what_they_read_later():
    def later(matrix, forget):
        values, needs = matrix[0] - 10, matrix[1:3].T
        closure, tree = problems.closure(values, needs), problems.cut_tree(tuple(matrix[3:6]))
        edited, grid = preflow.Incremental(matrix, 0, 1), preflow.IncrementalGrid(matrix, 9, {(0, 1): matrix})
        values[:] = 0
        forget()
        edited.set_capacity(0, 99)
        grid.set_terminals(np.s_[:5], 50, 0)
        edited.solve(), grid.solve()
        return closure.payments.tolist(), tree.edges, edited.flows().tolist(), grid.value

    memory = mmap.mmap(-1, MATRIX.nbytes)
    memory.write(MATRIX.tobytes())
    assert later(np.ndarray(MATRIX.shape, MATRIX.dtype, memory), memory.close) == later(MATRIX, lambda: None)


def test_a_generator_that_fills_one_array_for_each_problem_is_refused():
    def refilled():
        matrix = np.zeros((2, 2), int)
        for capacity in (1, 2):
            matrix[0, 1] = capacity
            yield matrix, 0, 1

    with pytest.raises(RuntimeError, match="has changed"):
        preflow.max_flow_each(refilled())


class Terminal:
    """Calls `action` when the progress bar is first drawn in the middle of a solve."""

    def __init__(self, action):
        self.actions = [action]

    def write(self, text):
        if "active" in text and self.actions:
            self.actions.pop()()

    def flush(self):
        pass


@pytest.mark.parametrize("is_mapped", [False, True])
def test_memory_stays_in_place_during_a_call_and_no_longer(monkeypatch, is_mapped):
    tails, heads, capacities = slow_network()
    memory = mmap.mmap(-1, capacities.nbytes)
    memory.write(capacities.tobytes())
    if is_mapped:
        capacities = np.ndarray(capacities.shape, capacities.dtype, memory)
    free = memory.close if is_mapped else lambda: capacities.resize(0, refcheck=False)
    monkeypatch.setattr(sys, "stderr", Terminal(free))
    with pytest.raises(BufferError if is_mapped else ValueError, match="exported|cannot resize"):
        preflow.max_flow((tails, heads, capacities), 0, 149_999, engine="dinic", time_limit=60, progress=True)
    free()


@pytest.mark.parametrize("batch", [False, True])
def test_no_worker_reads_an_array_after_an_interrupted_call(batch):
    """Pages of zeros cost no memory, and reading them outlasts the signal. A late read would end the process."""

    def interrupt(*_):
        raise InterruptedError

    n, before = 12_000, signal.signal(signal.SIGALRM, interrupt)
    memory = mmap.mmap(-1, 4 * n * n, flags=mmap.MAP_PRIVATE, prot=mmap.PROT_READ)
    matrix = np.ndarray((n, n), np.int32, memory)
    try:
        with pytest.raises(InterruptedError):
            signal.setitimer(signal.ITIMER_REAL, 0.005)
            while True:
                if batch:
                    preflow.max_flow_pairs(matrix, [(0, 1)], threads=2)
                else:
                    preflow.max_flow(matrix, 0, 1, threads=2)
    finally:
        signal.signal(signal.SIGALRM, before)
    memory.close()
    assert preflow.max_flow(LARGE, 0, 1).value == LARGE[:, 1].sum() - LARGE[1, 1]
