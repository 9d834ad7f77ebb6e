import itertools

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from support import INF, as_arcs, random_matrix, reference

import preflow
from preflow import problems

SEEDS = range(25)


@pytest.mark.parametrize("seed", SEEDS)
def test_matching_agrees_with_scipy(seed):
    offers = sparse.csr_array(random_matrix(seed, 40, 0.08)[:, 1:])
    size = np.count_nonzero(sparse.csgraph.maximum_bipartite_matching(offers) >= 0)
    for found in (problems.matching(offers), problems.matching(np.argwhere(offers.toarray()))):
        assert found.value == size == len(found.left_cover) + len(found.right_cover)
        assert len(set(found.pairs[:, 0])) == len(set(found.pairs[:, 1])) == size
        assert all(offers[left, right] for left, right in found.pairs)


def test_quotas():
    pairs = [(0, 0), (1, 0), (2, 0), (2, 1)]
    assert problems.matching(pairs, right_quotas=2).value == 3
    assert problems.matching(pairs, [0, 0, 2]).pairs.tolist() == [[2, 0], [2, 1]]
    with pytest.raises(ValueError, match="pair 2"):
        problems.matching(pairs, [1, 1])
    with pytest.raises(ValueError, match=r"pairs\[0, 1\] is -1"):
        problems.matching([(0, -1)])


@pytest.mark.parametrize("seed", SEEDS)
def test_closure_agrees_with_brute_force(seed):
    rng = np.random.default_rng(seed)
    values, needs = rng.integers(-9, 10, 7).astype(("i1", "i8", "f4")[seed % 3]), rng.integers(0, 7, (6, 2))
    sets = (np.array(chosen) for chosen in itertools.product([False, True], repeat=7))
    best = max(values[chosen].sum() for chosen in sets if (chosen[needs[:, 0]] <= chosen[needs[:, 1]]).all())
    found = problems.closure(values, needs)
    assert found.value == best == values[found.members].sum()
    after = values - np.bincount(needs[:, 0], found.payments, 7) + np.bincount(needs[:, 1], found.payments, 7)
    assert after.clip(0).sum() == best


def test_closure_of_other_numbers():
    assert problems.closure([2**70, -INF, 3], [(0, 1)]).members.tolist() == [2]
    assert problems.closure(np.array([2**64 - 1, 1], np.uint64), []).value == 2**64


@pytest.mark.parametrize("seed", SEEDS)
def test_paths_separators_and_trees_agree_with_networkx(seed):
    matrix = np.triu(random_matrix(seed, 10, 0.7), 1)
    matrix, last = matrix + matrix.T, len(matrix) - 1
    graph = nx.from_numpy_array(matrix)
    by_arc, by_vertex = problems.arc_disjoint_paths(matrix, 0, last), problems.vertex_disjoint_paths(matrix, 0, last)
    assert by_arc.value == len(by_arc.cut_arcs) == nx.edge_connectivity(graph, 0, last)
    assert by_vertex.value == len(by_vertex.cut_arcs) + len(by_vertex.cut_vertices)
    assert by_vertex.value == nx.node_connectivity(graph, 0, last)
    assert all(nx.is_path(graph, path) for path in by_arc.paths + by_vertex.paths)
    assert problems.arc_connectivity(matrix, undirected=True).value == nx.edge_connectivity(graph)
    assert problems.vertex_connectivity(sparse.csr_array(matrix)).value == nx.node_connectivity(graph)

    cut = problems.global_min_cut(matrix)
    assert cut.value == (nx.stoer_wagner(graph)[0] if nx.is_connected(graph) else 0)
    assert cut.value == cut.arcs["capacity"].sum() == matrix[cut.side][:, ~cut.side].sum()
    for form in (matrix, sparse.csr_array(matrix), as_arcs(np.triu(matrix))):
        tree = problems.cut_tree(form, vertices=last + 1)
        side = tree.source_side(0, last)
        assert tree.value(0, last) == reference(matrix)[0] == matrix[side][:, ~side].sum()
    with pytest.raises(ValueError, match="not two of"):
        tree.value(0, 0)


def test_feasibility():
    ring = np.array([[0, 4, 0], [0, 0, 4], [4, 0, 0]], np.uint32)
    assert problems.feasible(ring, lower_bounds=ring * [0, 1, 0]).tolist() == ring.tolist()
    flows = problems.feasible(ring, [3, -1, -2])
    assert (flows.sum(1) - flows.sum(0)).tolist() == [3, -1, -2]
    with pytest.raises(preflow.InfeasibleError) as caught:
        problems.feasible(ring, [5, -5, 0])
    assert (caught.value.must, caught.value.can) == (5, 4)


def test_elimination():
    against = [[0, 1, 6, 1], [1, 0, 0, 2], [6, 0, 0, 0], [1, 2, 0, 0]]
    found = problems.eliminated([83, 80, 78, 77], against)
    assert list(found) == [1, 3]
    assert all(out.rival_wins > out.most_wins * len(out.rivals) for out in found.values())
    assert problems.eliminated([83, 80, 78, 77], against, [8, 20, 6, 20]) == {}
    with pytest.raises(ValueError, match="shape"):
        problems.eliminated([1, 2], against)


def test_segmentation():
    rng, disc = np.random.default_rng(0), np.hypot(*np.mgrid[-30:30, -40:40]) < 18
    image = (rng.normal(0, 10, (60, 80, 3)) + np.where(disc[..., None], [200, 60, 60], [60, 90, 200])).astype(np.uint8)
    strokes = np.zeros(disc.shape, np.uint8)
    strokes[28:32, 30:50], strokes[:4] = 1, 2
    found = problems.segment(image, strokes)
    assert np.array_equal(found.mask, disc)
    assert problems.segment(image, strokes, warm_start=found).stats.warm
    with pytest.raises(ValueError, match="shape"):
        problems.segment(image, strokes.T)
    with pytest.raises(ValueError, match="background"):
        problems.segment(image, strokes % 2)
