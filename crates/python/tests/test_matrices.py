"""Large matrices, which are read in place whatever their type and order."""

import pickle
import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import squareform
from support import as_arcs

import preflow
from preflow import _matrix, problems

N = 90
TYPES = ["?", "u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"]
VIEWS = {
    "rows": lambda cells: cells,
    "columns": np.asfortranarray,
    "slice": lambda cells: np.pad(cells, 1, constant_values=1)[1:-1, 1:-1],
    "slice of columns": lambda cells: np.asfortranarray(np.pad(cells, 1, constant_values=1))[1:-1, 1:-1],
    "upside down": lambda cells: cells[::-1].copy()[::-1],
    "stepped": lambda cells: cells.repeat(2, 0).repeat(2, 1)[::2, ::2],
}


@pytest.fixture(autouse=True)
def lend_everything(monkeypatch):
    monkeypatch.setattr(_matrix, "FEW_CELLS", 1)


def matrix(dtype, seed=0, symmetric=False):
    rng = np.random.default_rng(seed)
    cells = 100 * rng.random((N, N)) ** 6 * (rng.random((N, N)) < 0.7)
    return (np.maximum(cells, cells.T) if symmetric else cells).astype(dtype)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("undirected", [False, True])
def test_every_type_and_order_has_the_answer_of_its_arcs(dtype, view, undirected):
    cells = matrix(dtype, symmetric=undirected)
    edges = np.triu(cells) if undirected else cells
    expected = preflow.max_flow(as_arcs(edges), [0, 1, 2], [5, 6], undirected=undirected, engine="ibfs")
    solution = preflow.max_flow(VIEWS[view](cells), [0, 1, 2], [5, 6], undirected=undirected)
    assert solution.value == pytest.approx(expected.value, 1e-9)
    assert solution.flows.dtype == expected.flows.dtype and (abs(solution.flows) <= edges).all()
    assert solution.flows[:3].sum(dtype=float) == pytest.approx(solution.value, 1e-6)
    solution.verify()
    warm = preflow.max_flow(VIEWS[view](cells), [0, 1, 2], [5, 6], undirected=undirected, warm_start=solution)
    assert warm.value == pytest.approx(solution.value, 1e-9) and warm.stats.warm


def test_a_boolean_is_one_whatever_its_byte():
    cells = matrix("u1")
    assert preflow.max_flow(cells.view(bool), 0, 1).value == preflow.max_flow(1 * (cells > 0), 0, 1).value


def test_only_the_cells_of_a_view_are_watched():
    whole = np.pad(matrix("f2"), 1)
    kept, changed = (preflow.max_flow(whole[1:-1, 1:-1], 0, 1) for _ in range(2))
    whole[5, 0] = 7
    assert kept.flows.shape == (N, N)
    whole[5, 1] += 1
    with pytest.raises(RuntimeError, match="has changed"):
        _ = changed.flows


def test_a_small_array_that_is_not_plain_may_change(monkeypatch):
    monkeypatch.undo()
    for cells, undirected in [(matrix("u1"), False), (matrix("f8")[1:, 1:], False), (matrix("f8", 0, True), True)]:
        solution = preflow.max_flow(cells, 0, 1, undirected=undirected)
        cells[:] = 0
        assert solution.flows[0].sum() == pytest.approx(solution.value)


@pytest.mark.parametrize("dtype", ["u1", "f2", "u4"])
def test_a_mapped_file_is_not_copied(tmp_path, dtype):
    np.save(tmp_path / "cells.npy", np.ones((1000, 1000), dtype))
    cells = np.load(tmp_path / "cells.npy", mmap_mode="r")
    tracemalloc.start()
    values = [preflow.max_flow(view, 0, 1, undirected=True).value for view in (cells, cells.T, cells[1:, 1:])]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert values == [999, 999, 998] and peak < cells.nbytes / 10


@pytest.mark.parametrize("dtype", ["f4", "u1", "u8", "O"])
def test_a_condensed_matrix_is_its_square_form(dtype):
    condensed = squareform(matrix("f8", symmetric=True), checks=False).astype(int if dtype == "O" else dtype)
    whole = squareform(condensed)
    condensed = condensed.astype(object) * 2**70 if dtype == "O" else condensed
    scale = 2**70 if dtype == "O" else 1
    solution = preflow.max_flow(condensed, 0, 1, undirected=True)
    assert solution.value / scale == pytest.approx(preflow.max_flow(whole, 0, 1).value, 1e-9)
    assert solution.flows.shape == condensed.shape
    assert sum(solution.flows[: N - 1].tolist()) == pytest.approx(solution.value, 1e-6)
    assert preflow.max_flow(condensed, 0, 1, undirected=True, warm_start=solution).stats.warm
    assert problems.cut_tree(condensed).value(0, 1) == pytest.approx(solution.value, 1e-9)
    least = problems.global_min_cut(condensed, undirected=True).value
    assert least / scale == pytest.approx(problems.global_min_cut(whole).value, 1e-9)
    with pytest.raises(ValueError, match="pass undirected=True"):
        preflow.max_flow(condensed, 0, 1)


def test_an_undirected_matrix_is_symmetric_or_has_each_edge_once():
    cells = matrix("i4", symmetric=True) + 1
    value = preflow.max_flow(cells, 0, 1).value
    assert [preflow.max_flow(half(cells), 0, 1, undirected=True).value for half in (np.triu, np.tril)] == [value] * 2
    for u, v in [(0, 1), (70, 80)]:
        wrong = cells.copy()
        wrong[u, v] = 500
        with pytest.raises(ValueError, match=rf"graph\[{u}, {v}\] is 500, but .* must be symmetric"):
            preflow.max_flow(wrong, 0, 1, undirected=True)


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, as_arcs, sparse.csr_array])
@pytest.mark.parametrize(("dtype", "of_weights"), [("f4", "f8"), ("u1", "f4"), ("i4", "i8"), ("i8", "f8")])
def test_terminal_weights_are_a_row_and_a_column(form, dtype, of_weights):
    cells, pull = matrix(dtype), np.random.default_rng(1).normal(0, 1000, N)
    source, sink = np.maximum(pull, 0).astype(of_weights), np.maximum(-pull, 0).astype(of_weights)
    padded = np.pad(cells.astype(float), (0, 2))
    padded[N, :N], padded[:N, N + 1] = source, sink
    expected = preflow.max_flow(padded, N, N + 1)
    solution = preflow.max_flow(form(cells), source_weights=source, sink_weights=sink)
    assert solution.value == pytest.approx(expected.value, 1e-9)
    assert solution.source_side.tolist() == expected.source_side[:N].tolist() and 0 < solution.source_side.sum() < N
    assert solution.terminal_flows.sum(1) == pytest.approx([solution.value] * 2)
    flows = sparse.coo_array((solution.flows, as_arcs(cells)[:2]), (N, N)) if form is as_arcs else solution.flows
    assert flows.sum(1) - flows.sum(0) == pytest.approx(np.subtract(*solution.terminal_flows), abs=1e-3)
    assert preflow.max_flow(form(cells), source_weights=source, sink_weights=sink, warm_start=solution).stats.warm
    assert (pickle.loads(pickle.dumps(solution)).terminal_flows == solution.terminal_flows).all()
    assert expected.terminal_flows is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"source_weights": [1, 2]}, "2 source weights and 2 sink weights for 3 vertices"),
        ({"source_weights": [1, 2, 3], "sink_weights": [1]}, r"sink_weights has the shape \(1,\)"),
        ({"sink_weights": [1, np.nan, 3]}, r"sink_weights\[1\] is nan"),
        ({"sink_weights": [1, 2, 3], "source": 3}, "vertex 3 is a source or sink"),
    ],
)
def test_bad_terminal_weights_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        preflow.max_flow(np.ones((3, 3)), **options)


def test_a_matrix_is_edited_in_its_own_layout():
    cells, weights = matrix("f4", symmetric=True), np.linspace(0, 900, N, dtype="f4")
    cut = preflow.Incremental(cells, source_weights=weights, sink_weights=weights[::-1], undirected=True)
    (u, v), (empty_u, empty_v) = np.argwhere(np.tril(cells, -1))[-1], np.argwhere(np.tril(cells == 0, -1))[0]
    cut.set_capacity([cut.find_arc(u, v), cut.find_arc(N, 3)], [5000, 4000])
    with pytest.raises(ValueError, match="there are 0 arcs"):
        cut.find_arc(empty_u, empty_v)
    assert cut.add_arc(empty_u, empty_v, 70) == cut.find_arc(empty_v, empty_u)
    cut.solve()
    cells[u, v] = cells[v, u] = 5000
    cells[empty_u, empty_v] = cells[empty_v, empty_u] = 70
    fresh = preflow.max_flow(
        cells, source_weights=np.where(np.arange(N) == 3, 4000, weights), sink_weights=weights[::-1]
    )
    assert cut.value == pytest.approx(fresh.value, 1e-9)
    assert len(cut.flows()) == len(cut.arcs())


def test_a_generator_may_refill_an_array_that_is_not_plain():
    def problems_in(cells):
        for capacity in (3, 4):
            cells[:] = capacity
            yield cells, 0, 1

    solutions = preflow.max_flow_each(problems_in(np.zeros((N, N), "u1")))
    assert [solution.flows[0].sum() for solution in solutions] == [3 * (N - 1), 4 * (N - 1)]
