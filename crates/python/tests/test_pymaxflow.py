"""The stand-in beside PyMaxflow itself, on seeded random programs."""

import maxflow as theirs
import networkx as nx
import numpy as np
import pytest

import preflow
import preflow.pymaxflow as ours


def program(seed, kind):
    """Calls with their arguments. Floats are quarters, so that both sides are exact."""
    rng = np.random.default_rng(seed)
    shape = tuple(rng.integers(1, 6, rng.integers(1, 5)))
    grid = np.arange(np.prod(shape)).reshape(shape)
    count, is_plain = grid.size, seed % 2

    def weights(shape=(), low=0):
        return rng.integers(low, 40, shape) / 4

    def part():
        ids = grid[tuple(slice(rng.integers(n), None) if rng.random() < 0.3 else slice(None) for n in shape)]
        ids = ids[rng.integers(len(ids))] if ids.ndim > 1 and rng.random() < 0.2 else ids
        ids = np.where(rng.random(ids.shape) < 0.2, -1, ids) if rng.random() < 0.3 else ids
        return ids if is_plain or rng.random() < 0.8 else ids.T

    yield "add_grid_nodes", shape
    for _ in range(12):
        ids, choice = part(), rng.integers(4 if is_plain else 9)
        cells = weights([(), ids.shape, ids.shape[-1:]][rng.integers(3)])
        if choice < 2:
            extents = rng.choice([1, 3] if is_plain else [1, 3, 5], rng.integers(1, ids.ndim + 1))
            structure = weights(extents) * (rng.random(extents) < 0.3) if rng.random() < 0.7 else None
            periodic = [False, False, True, rng.random(ids.ndim) < 0.5][0 if is_plain else rng.integers(4)]
            yield "add_grid_edges", ids, cells, structure, bool(rng.integers(2)), periodic
        elif choice == 2:
            yield "add_grid_tedges", ids, weights(ids.shape, -20) * 3, cells * 3
        elif choice == 3:
            yield "add_tedge", rng.integers(-1, count), kind(weights(low=-20)), kind(weights())
        elif choice == 4:
            yield "add_edge", *rng.integers(-1, count, 2), kind(weights()), kind(weights())
        elif choice == 5:
            yield "add_edges", *rng.integers(-1, count, (2, 9)), weights(9), weights(9)
        elif choice == 6:
            count += 2
            yield "add_nodes", 2
        yield (rng.choice(["get_edge_count", "get_node_count", "get_edge_num", "get_node_num"]),)
        if rng.random() < 0.3:
            yield ("maxflow",)
            yield "get_grid_segments", np.arange(count)
            yield "get_segment", rng.integers(count)


def arcs(graph):
    return set(graph.get_nx_graph().edges(data="weight"))


@pytest.mark.parametrize("kind", [int, float])
@pytest.mark.parametrize("seed", range(150))
def test_a_program_gives_the_same(seed, kind):
    graphs, is_solved = [module.Graph[kind](3, 3) for module in (ours, theirs)], False
    for name, *arguments in program(seed, kind):
        if name == "maxflow" and not is_solved:
            assert arcs(graphs[0]) == arcs(graphs[1])
            is_solved = True
        own, other = (getattr(graph, name)(*arguments) for graph in graphs)
        assert np.array_equal(own, other) and type(own) is type(other), name
    copy, value = graphs[0].copy(), graphs[1].maxflow()
    assert graphs[0].maxflow() == copy.maxflow() == value
    residual = graphs[0].get_nx_graph()
    at_sink = {node for node, segment in graphs[1].get_nx_graph().nodes(data="segment") if segment}
    assert nx.ancestors(residual, "t") == at_sink and min(weight for *_, weight in arcs(graphs[0]) | {(1, 1)}) > 0


@pytest.mark.parametrize("seed", range(20))
def test_marks_and_reused_trees(seed):
    answers = []
    for module in (ours, theirs):
        rng, graph = np.random.default_rng(seed), module.GraphInt()
        ids = graph.add_grid_nodes((12, 70))
        graph.add_grid_edges(ids, rng.integers(9, size=ids.shape), ours.moore_structure(2, True), symmetric=True)
        graph.add_grid_tedges(ids, *rng.integers(40, size=(2, *ids.shape)))
        answers.append([graph.maxflow()])
        for _ in range(4):
            some = rng.choice(ids.ravel(), 30)
            graph.add_grid_tedges(some, *rng.integers(-90, 90, size=(2, 30)))
            graph.mark_grid_nodes(some)
            graph.mark_node(0)
            answers[-1] += [graph.maxflow(reuse_trees=True), graph.get_grid_segments(ids).tolist()]
        graph.reset()
        answers[-1] += [graph.maxflow(), graph.get_node_count(), graph.get_edge_count()]
    assert answers[0] == answers[1]


@pytest.mark.parametrize("weights", [(np.inf, 1), (np.inf, np.inf), (-np.inf, 1), (1, np.inf)])
def test_infinite_terminal_weights(weights):
    answers = []
    for module in (ours, theirs):
        graph = module.GraphFloat()
        ids = graph.add_grid_nodes((3,))
        graph.add_grid_edges(ids, [2, np.inf, 3])
        graph.add_tedge(0, *weights)
        graph.add_tedge(2, 0, 5)
        answers.append((graph.maxflow(), graph.get_segment(2)))
    assert answers[0] == answers[1]


def test_grid_calls_list_no_arcs(monkeypatch):
    monkeypatch.setattr("preflow.pymaxflow._edges.Edges.links", None)
    graph = ours.GraphInt()
    ids = graph.add_grid_nodes((3, 4, 5))
    graph.add_grid_edges(ids[1], 2, ours.moore_structure())
    graph.add_grid_edges(np.where(ids == 7, -1, ids)[:, 1:], 1, symmetric=True)
    graph.add_grid_tedges(ids[[0, 2]], [[[9]], [[0]]], [[[0]], [[9]]])
    assert graph.maxflow() == 14


def test_what_pymaxflow_gets_wrong_is_refused():
    graph = ours.GraphInt()
    ids = graph.add_grid_nodes((2,))
    with pytest.raises(ValueError, match=r"sourcecaps\[0\] is inf"):
        graph.add_grid_tedges(ids, [np.inf, 1], 0)
    with pytest.raises(RuntimeError, match="the node 2 is not in the graph"):
        graph.add_edge(0, 2, 1, 1)
    graph.add_grid_tedges(ids, [2**62, 0], 0)
    with pytest.raises(OverflowError):
        graph.add_tedge(0, 2**62, 0)
    graph.add_grid_edges(ids, -1)
    with pytest.raises(ValueError, match="negative"):
        graph.maxflow()
    graph = ours.GraphFloat()
    graph.add_grid_edges(graph.add_grid_nodes((2,)), np.inf)
    graph.add_grid_tedges([0, 1], [np.inf, 0], [0, np.inf])
    with pytest.raises(preflow.UnboundedError):
        graph.maxflow()


@pytest.mark.parametrize("name", ["moore_structure", "vonNeumann_structure"])
def test_structures(name):
    # PyMaxflow fails to make a directed Moore structure.
    assert ours.moore_structure(2, True).tolist() == [[0, 0, 0], [0, 0, 1], [1, 1, 1]]
    for ndim, directed in np.ndindex(4, 1 if name == "moore_structure" else 2):
        own, other = (getattr(module, name)(ndim + 1, bool(directed)) for module in (ours, theirs))
        assert np.array_equal(own, other) and own.dtype == other.dtype


@pytest.mark.parametrize("seed", range(40))
def test_fastmin(seed):
    rng = np.random.default_rng(seed)
    shape, count = tuple(rng.integers(1, 6, seed % 4 + 1)), rng.integers(2, 6)
    unary, places = rng.integers(30, size=(*shape, count)), rng.integers(9, size=count)
    binary = np.minimum(abs(places[:, None] - places), 5)
    unary, binary = (unary / 4, binary / 4) if seed % 3 == 0 else (unary, binary)
    start, untied, answers = rng.integers(count, size=shape), unary + rng.random(unary.shape), []
    for module in (ours.fastmin, theirs.fastmin):
        labels = start.copy()
        answer = [module.energy_of_grid_labeling(unary, rng.integers(1) + binary.cumsum(0), labels)]
        answer += [module.aexpansion_grid_step(1, unary, binary, labels)[0], labels.tolist()]
        answer += [module.abswap_grid_step(1, 0, unary, binary**2, labels)[0], labels.tolist()]
        for found in (
            module.aexpansion_grid(unary, binary),
            module.aexpansion_grid(unary, binary, 1, start.copy()),
            module.abswap_grid(untied, binary**2.0, 1),
        ):
            answer += [found.tolist(), found.dtype]
        answer.append(module.abswap_grid(untied, binary**2.0).tolist())
        answers.append(answer)
    assert answers[0] == answers[1]
    energy, labels = ours.fastmin.energy_of_grid_labeling, ours.aexpansion_grid(unary, binary**2, labels=start.copy())
    assert energy(unary, binary**2, labels) <= energy(unary, binary**2, start)
