import random
from decimal import Decimal
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms import connectivity, flow
from support import INF

from preflow.networkx import flow_func, maximum_flow, minimum_cut

SEEDS = range(40)
TAKES_FUNCTIONS = tuple(map(int, nx.__version__.split(".")[:2])) >= (3, 7)


def random_graph(seed, capacity=lambda rng: rng.randrange(12), infinite=0.1):
    """Named vertices, of which "v0" has only finite edges."""
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.randrange(2, 14), 0.4, seed, directed=seed % 2 == 0)
    graph.add_edge(1, 1)
    for u, v, data in graph.edges(data=True):
        if 0 in (u, v) or rng.random() >= infinite:
            data["capacity"] = capacity(rng)
    return nx.relabel_nodes(graph, lambda node: f"v{node}")


def check_flows(graph, value, flows):
    assert {u: set(row) for u, row in flows.items()} == {u: set(graph[u]) for u in graph}
    for u in graph:
        assert all(0 <= amount <= graph[u][v].get("capacity", INF) for v, amount in flows[u].items())
        balance = sum(flows[u].values()) - sum(row.get(u, 0) for row in flows.values())
        assert balance == {"v0": value, "v1": -value}.get(u, 0)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "capacity",
    [
        lambda rng: rng.randrange(12),
        lambda rng: rng.randrange(2**70),
        lambda rng: rng.randrange(40) / 8,
        lambda rng: Fraction(rng.randrange(20), rng.randrange(1, 9)),
        lambda rng: Decimal(rng.randrange(99)) / 10,
    ],
)
def test_flows_and_cuts_are_exactly_networkxs(seed, capacity):
    graph = random_graph(seed, capacity)
    cut = nx.minimum_cut(graph, "v0", "v1")
    assert nx.minimum_cut(graph, "v0", "v1", flow_func=flow_func) == cut == minimum_cut(graph, "v0", "v1")
    for value, flows in (nx.maximum_flow(graph, "v0", "v1", flow_func=flow_func), maximum_flow(graph, "v0", "v1")):
        assert value == cut[0]
        check_flows(graph, value, flows)


@pytest.mark.parametrize("seed", range(150))
def test_a_cut_read_off_float_flows_is_minimum(seed):
    graph = random_graph(seed, lambda rng: rng.random() * 10 ** rng.randrange(-6, 6))
    exact = graph.copy()
    for _, _, data in exact.edges(data=True):
        data.update({key: Fraction(amount) for key, amount in data.items()})
    value, (side, rest) = nx.minimum_cut(graph, "v0", "v1", flow_func=flow_func)
    assert "v0" in side and "v1" in rest
    capacity = sum(graph[u][v]["capacity"] for u, v in nx.edge_boundary(graph, side, rest))
    assert value == pytest.approx(capacity, rel=1e-9) == nx.minimum_cut_value(exact, "v0", "v1")


def test_a_full_arc_off_the_cut_has_its_own_capacity():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 1e-4), (1, 2, 1e-4), (2, 3, 1e-4), (0, 3, 1e5 / 3)], "capacity")
    assert all(
        data["flow"] == data["capacity"] for *_, data in flow_func(graph, 0, 3).edges(data=True) if data["capacity"]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_residual_graph_reuse_and_cutoff(seed):
    graph = random_graph(seed)
    theirs, ours = flow.edmonds_karp(graph, "v0", "v1"), flow_func(graph, "v1", "v0", value_only=True)
    value = theirs.graph["flow_value"]
    assert set(ours.graph) == set(theirs.graph) and ours.graph["inf"] == theirs.graph["inf"]
    assert list(ours.edges(data="capacity")) == list(theirs.edges(data="capacity"))
    for cutoff in (None, 0, 2, 2.5, INF):
        assert flow_func(graph, "v0", "v1", residual=ours, cutoff=cutoff) is ours
        reached = min(value, {None: INF, 2.5: 3}.get(cutoff, cutoff))
        assert ours.graph["flow_value"] == reached
        assert all(amount == -ours[v][u]["flow"] for u, v, amount in ours.edges(data="flow"))
        check_flows(graph, reached, flow.build_flow_dict(graph, ours))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_functions_that_take_a_flow_func(seed):
    graph = nx.gnp_random_graph(9, 0.55, seed, directed=seed % 2 == 0)
    for function in (nx.node_connectivity, nx.edge_connectivity, nx.all_pairs_node_connectivity):
        assert function(graph, flow_func=flow_func) == function(graph)
    for function in (connectivity.local_edge_connectivity, connectivity.local_node_connectivity):
        assert function(graph, 0, 1, flow_func=flow_func, cutoff=2) == function(graph, 0, 1, cutoff=2)
    if not nx.is_strongly_connected(graph.to_directed()):
        return
    for function in (nx.minimum_edge_cut, nx.minimum_node_cut):
        assert len(function(graph, flow_func=flow_func)) == len(function(graph))
    for function in (nx.edge_disjoint_paths, nx.node_disjoint_paths):
        paths = list(function(graph, 0, 1, flow_func=flow_func))
        assert len(paths) == len(list(function(graph, 0, 1))) and all(nx.is_path(graph, path) for path in paths)
    if not graph.is_directed():
        assert {*map(frozenset, nx.all_node_cuts(graph, flow_func=flow_func))} == {
            *map(frozenset, nx.all_node_cuts(graph))
        }
        weighted = random_graph(seed, infinite=0)
        trees = nx.gomory_hu_tree(weighted, flow_func=flow_func), nx.gomory_hu_tree(weighted)
        assert list(trees[0].edges(data="weight")) == list(trees[1].edges(data="weight"))


@pytest.mark.parametrize("function", [flow_func, maximum_flow, minimum_cut])
def test_exceptions(function):
    path = nx.path_graph(3)
    for arguments in [(path, 0, 2), (path, 0, 7), (path, "x", 1), (path, 1, 1), (nx.MultiGraph(path), 0, 2)]:
        with pytest.raises(nx.NetworkXException) as theirs:
            flow.preflow_push(*arguments)
        with pytest.raises(theirs.type) as ours:
            function(*arguments)
        assert str(ours.value) == str(theirs.value)
    for capacity, error in [(-1, ValueError), (float("nan"), ValueError), ("3", TypeError)]:
        path[1][2]["width"] = capacity
        with pytest.raises(error, match=r"the edge \(1, 2\)"):
            function(path, 0, 2, capacity="width")
        with pytest.raises(error, match=r"the edge \(1, 2\)"):
            function(path, 0, 2, capacity=lambda u, v, data: data.get("width", 1))


@pytest.mark.parametrize("function", [partial(nx.minimum_cut, flow_func=flow_func), minimum_cut])
def test_an_attribute_of_none_means_what_it_does_in_networkx(function):
    path = nx.DiGraph([(0, 1, {"capacity": 2}), (1, 2, {"capacity": None})])
    if TAKES_FUNCTIONS:
        assert function(path, 0, 2) == nx.minimum_cut(path, 0, 2) == (0, ({0, 1}, {2}))
    else:
        with pytest.raises(TypeError, match=r"the edge \(1, 2\)"):
            function(path, 0, 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_function_gives_the_capacities_and_hides_edges(seed):
    def width(u, v, data):
        assert u != v
        return None if data.get("capacity", 1) % 4 == 0 else data.get("capacity", INF) + int(u[1:])

    graph = random_graph(seed, infinite=0.1 * (seed % 4 < 2))
    spelled = graph.copy()
    for u, v, data in spelled.edges(data=True):
        data["capacity"] = (u != v and width(u, v, data)) or 0
    cut = nx.minimum_cut(spelled, "v0", "v1")
    assert nx.minimum_cut(graph, "v0", "v1", width, flow_func) == cut == minimum_cut(graph, "v0", "v1", width)
    for value, flows in (nx.maximum_flow(graph, "v0", "v1", width, flow_func), maximum_flow(graph, "v0", "v1", width)):
        check_flows(spelled, cut[0], flows)
        assert value == cut[0]
    residual = flow_func(graph, "v1", "v0", width)
    assert list(residual.edges(data="capacity")) == list(
        flow.build_residual_network(spelled, "capacity").edges(data="capacity")
    )
    assert nx.minimum_cut(graph, "v0", "v1", width, flow_func, residual=residual) == cut
    if TAKES_FUNCTIONS:
        assert nx.minimum_cut(graph, "v0", "v1", width) == cut
    if TAKES_FUNCTIONS and seed % 4 == 3:
        ours, theirs = nx.gomory_hu_tree(graph, width, flow_func), nx.gomory_hu_tree(graph, width)
        assert list(ours.edges(data="weight")) == list(theirs.edges(data="weight"))


@pytest.mark.parametrize("cutoff", [0, 3, 7, 8])
def test_a_cutoff_does_not_spoil_a_cut(cutoff):
    path = nx.Graph([(0, 1, {"capacity": 9}), (1, 2, {"capacity": 7})])
    for options in (
        {"flow_func": flow_func, "cutoff": cutoff},
        {"flow_func": partial(flow_func, cutoff=cutoff)},
        {"flow_func": lambda *arguments, **keywords: flow_func(*arguments, **keywords, cutoff=cutoff)},
    ):
        assert nx.minimum_cut(path, 0, 2, **options) == (7, ({0, 1}, {2}))
        assert nx.minimum_cut_value(path, 0, 2, **options) == 7
        assert nx.maximum_flow(path, 0, 2, **options)[0] == min(cutoff, 7)
        assert nx.maximum_flow_value(path, 0, 2, **options) == min(cutoff, 7)
    tree = nx.gomory_hu_tree(path, flow_func=partial(flow_func, cutoff=cutoff))
    assert list(tree.edges(data="weight")) == [(0, 1, 9), (1, 2, 7)]


@pytest.mark.parametrize(
    ("first", "second", "value"),
    [
        (np.int32(10**9), INF, 10**9),
        (np.uint32(1), np.uint32(2), 1),
        (Decimal("5.01"), np.uint8(3), 3),
        (Decimal("1e-30"), Decimal("1e9"), Decimal("1e-30")),
        (Decimal("10000000000000000000000000.001"), INF, Decimal("10000000000000000000000000.001")),
    ],
)
def test_numbers_that_could_wrap_or_round(first, second, value):
    graph = nx.DiGraph([(0, 1, {"capacity": first}), (1, 2, {"capacity": second})])
    for answer in (maximum_flow(graph, 0, 2), nx.maximum_flow(graph, 0, 2, flow_func=flow_func)):
        assert answer == (value, {0: {1: value}, 1: {2: value}, 2: {}})


def test_a_small_arc_beside_a_huge_flow_is_not_taken_for_full():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 1e16), (0, 2, 5.0), (2, 1, 1.0)], "capacity")
    assert maximum_flow(graph, 0, 1)[1][0][2] == 1
    assert flow_func(graph, 0, 1, cutoff=np.float32(1.5)).graph["flow_value"] == 1.5
