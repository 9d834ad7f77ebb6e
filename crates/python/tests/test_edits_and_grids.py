import numpy as np
import pytest
from support import INF, random_matrix, reference

import preflow


@pytest.mark.parametrize("seed", range(12))
def test_edits_agree_with_a_fresh_solve(seed):
    rng, matrix = np.random.default_rng(seed), random_matrix(seed, 90, 0.5).astype(("i4", "u8", "f8")[seed % 3])
    network = preflow.Incremental(matrix, 0, len(matrix) - 1, cut="largest")
    places = np.argwhere(matrix)
    for _ in range(5):
        before, chosen = network.source_side, places[rng.permutation(len(places))[:4]]
        matrix[tuple(chosen.T)] = capacities = rng.integers(0, 60, len(chosen))
        network.set_capacity([network.find_arc(*place) for place in chosen], capacities)
        changed = network.solve()
        assert (network.value, network.source_side.tolist()) == reference(matrix)
        assert np.array_equal(changed, np.flatnonzero(before != network.source_side))
    assert network.flows()[network.arcs()["tail"] == 0].sum() == network.value


def test_growth_and_refused_edits():
    network = preflow.Incremental((np.array([0, 1]), np.array([1, 2]), np.array([4, 3], np.int32)), 0, 2)
    for arcs, capacity, message in [
        ([0, 1], [1, -1], r"capacity\[1\] is -1"),
        ([0, 1], [1, 0.5], r"capacity\[1\] is 0.5, but it must fit the type int32"),
        (0, 2**31, "must fit"),
        (0, INF, "must fit"),
        ([0, 2], 1, "no arc 2"),
        ([0, 1], [1, 1, 1], "shape"),
    ]:
        with pytest.raises(ValueError, match=message):
            network.set_capacity(arcs, capacity)
    assert network.arcs().tolist() == [(0, 1, 4), (1, 2, 3)]
    with pytest.raises(ValueError, match="0 arcs from 0 to 2"):
        network.find_arc(0, 2)

    added = network.add_vertex()
    assert (network.add_arc(1, added, 9), network.add_arc(added, 2, 9.0), network.find_arc(3, 2)) == (2, 3, 3)
    assert (network.solve().tolist(), network.value, len(network.source_side)) == ([1], 4, 4)


def as_matrix(source, sink, planes):
    """The source is the first vertex and the sink is the last."""
    matrix = np.zeros((source.size + 2,) * 2, source.dtype)
    matrix[0, 1:-1], matrix[1:-1, -1] = source.ravel(), sink.ravel()
    for offset, weights, both_ways in planes:
        for cell in np.ndindex(source.shape):
            other = np.add(cell, offset)
            if ((other >= 0) & (other < source.shape)).all():
                u, v = (1 + np.ravel_multi_index(place, source.shape) for place in (cell, other))
                matrix[u, v] += weights[cell]
                matrix[v, u] += weights[cell] * both_ways
    return matrix


@pytest.mark.parametrize("seed", range(12))
def test_grids_agree_with_networkx(seed):
    rng = np.random.default_rng(seed)
    shape = [(17,), (5, 7), (3, 4, 5)][seed % 3]
    source, sink, link, arc = rng.integers(0, 20, (4, *shape)).astype(("u4", "i8", "f4", "i2")[seed % 4])
    along, across = (1, 0, 0)[: len(shape)], (0, -1, 1)[: len(shape)]
    arcs = {across: np.asfortranarray(arc)} if len(shape) > 1 else {}

    def check(cut):
        planes = [(along, link, True), *((offset, arc, False) for offset in arcs)]
        value, side = reference(as_matrix(source, sink, planes))
        assert (cut.value, cut.mask.shape, cut.mask.ravel().tolist()) == (value, shape, side[1:-1])

    first = preflow.grid_cut(source.copy(), sink.copy(), {along: link.copy()}, arcs=arcs, cut="largest")
    check(first)
    editable = preflow.IncrementalGrid(source, sink, {along: link}, arcs=arcs, cut="largest")
    stroke = rng.random(shape) < 0.3
    source[stroke], sink[stroke], link[:2] = 50, 0, 7
    editable.set_terminals(stroke, 50, 0)
    editable.set_link(np.s_[:2], along, 7)
    changed = editable.solve()
    check(editable)
    assert np.array_equal(changed, np.nonzero(editable.mask != first.mask))
    second = preflow.grid_cut(source, sink, {along: link}, arcs=arcs, cut="largest", warm_start=first)
    check(second)
    assert second.stats.warm


def test_grid_weights_of_mixed_types_and_bad_ones():
    pull = np.array([[9, 0]], np.uint8)
    assert preflow.grid_cut(pull, pull[:, ::-1], {(0, 1): 2.5}).value == 2.5
    assert preflow.grid_cut(pull, pull[:, ::-1], {(0, 1): 2**70}).value == 9
    assert preflow.grid_cut([INF, 0], [0, 2**60 + 1], {1: INF}).value == 2**60 + 1
    for links, message in [({(0, 2): 1}, "offset"), ({(0, 1): [1, 1]}, "shape"), ({(0, 1): [[-1, 1]]}, "negative")]:
        with pytest.raises(ValueError, match=message):
            preflow.grid_cut(pull, pull, links)

    editable = preflow.IncrementalGrid(pull, pull[:, ::-1], {(0, 1): 2})
    with pytest.raises(ValueError, match="neighbour"):
        editable.set_arc(np.s_[0, :], (0, 1), 5)
    with pytest.raises(ValueError, match="out of bounds"):
        editable.set_terminals((0, 2), 1, 1)
    editable.solve()
    assert editable.value == 2
