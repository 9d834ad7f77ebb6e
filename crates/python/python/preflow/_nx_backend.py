"""The backend that networkx dispatches to. Each function has the name and the arguments of networkx's own.

What preflow cannot honour is declined, by `can_run` or by `NotImplementedError`, so that networkx takes over.
"""

import inspect
import math
from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from . import problems
from ._answers import DisjointPaths, Separator
from ._numbers import Array
from ._nx_graph import Converted, Network, check_terminals, unbounded_as_in_networkx
from ._solve import max_flow

# They differ only in speed, and in which maximum flow they find.
_ALGORITHMS = "boykov_kolmogorov", "dinitz", "edmonds_karp", "preflow_push", "shortest_augmenting_path"
# These tests of networkx expect one particular tree or matching of several right ones.
_PARTICULAR = {
    "TestGomoryHuTree": "default_flow_function_karate_club_graph karate_club_graph karate_club_graph_cutset "
    "davis_southern_women_graph florentine_families_graph wikipedia_example",
    "TestMatching": "eppstein_matching_simple hopcroft_karp_matching_simple",
}


def on_start_tests(items: Any) -> None:
    import pytest

    for item in items:
        if item.name.removeprefix("test_") in _PARTICULAR.get(item.parent.name, "").split():
            item.add_marker(pytest.mark.xfail(reason="it expects one of several right answers"))


def convert_from_nx(G: Any, **_: Any) -> Converted:
    """Attributes are read on first use, and kept."""
    if G.is_multigraph():
        raise NotImplementedError("preflow takes no multigraphs")
    return Converted(G)


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result.original if isinstance(result, Converted) else result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    try:
        given = inspect.signature(globals()[name]).bind(*args, **kwargs).arguments
    except TypeError as error:
        return str(error)
    if given.get("auxiliary") is not None or given.get("residual") is not None:
        return "preflow builds its own networks"
    if (algorithm := given.get("flow_func")) is None:
        return True
    if given.get("cutoff") is not None and algorithm is nx.flow.preflow_push:
        return "that flow_func takes no cutoff"
    return any(algorithm is getattr(nx.flow, known) for known in _ALGORITHMS) or "the flow_func is not networkx's"


def _network(G: Converted, attribute: Hashable, default: Any = math.inf) -> Network:
    try:
        return G.network(attribute, default)
    except (TypeError, ValueError) as error:
        raise NotImplementedError(str(error)) from error


def maximum_flow(flowG: Converted, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None) -> Any:
    return _network(flowG, capacity).maximum_flow(_s, _t, {})


def maximum_flow_value(flowG: Converted, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None) -> Any:
    network = _network(flowG, capacity)
    return network.amount(network.solve(_s, _t, {}).value)


def minimum_cut(flowG: Converted, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None) -> Any:
    return _network(flowG, capacity).minimum_cut(_s, _t, {})


minimum_cut_value = maximum_flow_value


def gomory_hu_tree(G: Converted, capacity: Any = "capacity", flow_func: Any = None) -> Any:
    if not G.nodes:
        raise nx.NetworkXError("Empty Graph does not have a Gomory-Hu tree representation")
    network, tree = _network(G, capacity), nx.Graph()
    with unbounded_as_in_networkx():
        edges = problems.cut_tree(network.arrays, vertices=len(G.nodes), cut="largest").edges
    tree.add_nodes_from(G.nodes)
    tree.add_weighted_edges_from((G.nodes[u], G.nodes[v], network.amount(value)) for u, v, value in edges)
    return tree


def stoer_wagner(G: Converted, weight: Any = "weight", heap: Any = None) -> Any:
    if len(G.nodes) < 2:
        raise nx.NetworkXError("graph has less than two nodes.")
    if not nx.is_connected(G.original):
        raise nx.NetworkXError("graph is not connected.")
    network = _network(G, weight, 1)
    if math.inf in network.units:
        raise NotImplementedError("a weight is infinite")
    cut = problems.global_min_cut(network.arrays, vertices=len(G.nodes), undirected=True)
    return network.amount(cut.value), tuple(list(G.named(np.flatnonzero(side))) for side in (cut.side, ~cut.side))


def _unweighted(G: Converted) -> tuple[tuple[Array, Array, Array], dict[str, Any]]:
    return (G.tails, G.heads, np.ones_like(G.tails)), {"vertices": len(G.nodes), "undirected": G.undirected}


def _paths(G: Converted, s: Any, t: Any, *, by_node: bool) -> DisjointPaths:
    check_terminals(G.original, s, t)
    (arrays, form), find = _unweighted(G), problems.vertex_disjoint_paths if by_node else problems.arc_disjoint_paths
    return find(arrays, G.number[s], G.number[t], **form)


def _edge_cut(G: Converted, s: Any, t: Any) -> Any:
    check_terminals(G.original, s, t)
    arrays, form = _unweighted(G)
    return max_flow(arrays, G.number[s], G.number[t], cut="largest", **form)


def _separator(G: Converted, *, by_node: bool) -> Separator:
    # There networkx follows rules of its own: it counts loops as neighbours, and asks only for weak connection.
    if len(G.nodes) < 2 or (by_node and (G.has_loops or not G.undirected)):
        raise NotImplementedError("the graph is too small, or for nodes is directed or has loops")
    arrays, form = _unweighted(G)
    return (problems.vertex_connectivity if by_node else problems.arc_connectivity)(arrays, **form)


def _is_local(s: Any, t: Any) -> bool:
    if (s is None) != (t is None):
        raise nx.NetworkXError("Both source and target must be specified.")
    return s is not None


def _at_most(value: int, cutoff: Any) -> Any:
    return value if cutoff is None else min(value, max(cutoff, 0))


def _edges(G: Converted, arcs: Array) -> set[tuple[Any, Any]]:
    return set(zip(G.named(arcs["tail"]), G.named(arcs["head"]), strict=True))


def local_edge_connectivity(
    G: Converted,
    s: Any,
    t: Any,
    flow_func: Any = None,
    auxiliary: None = None,
    residual: None = None,
    cutoff: Any = None,
) -> Any:
    return _at_most(_edge_cut(G, s, t).value, cutoff)


def local_node_connectivity(
    G: Converted,
    s: Any,
    t: Any,
    flow_func: Any = None,
    auxiliary: None = None,
    residual: None = None,
    cutoff: Any = None,
) -> Any:
    if s == t:
        raise NotImplementedError("networkx counts the cycles through one node")
    return _at_most(_paths(G, s, t, by_node=True).value, cutoff)


def edge_connectivity(G: Converted, s: Any = None, t: Any = None, flow_func: Any = None, cutoff: Any = None) -> Any:
    return _at_most((_edge_cut(G, s, t) if _is_local(s, t) else _separator(G, by_node=False)).value, cutoff)


def node_connectivity(G: Converted, s: Any = None, t: Any = None, flow_func: Any = None) -> Any:
    return local_node_connectivity(G, s, t) if _is_local(s, t) else _separator(G, by_node=True).value


def minimum_st_edge_cut(
    G: Converted, s: Any, t: Any, flow_func: Any = None, auxiliary: None = None, residual: None = None
) -> set[tuple[Any, Any]]:
    return _edges(G, _edge_cut(G, s, t).cut_arcs)


def minimum_st_node_cut(
    G: Converted, s: Any, t: Any, flow_func: Any = None, auxiliary: None = None, residual: None = None
) -> set[Any]:
    if s == t or G.original.has_edge(s, t) or G.original.has_edge(t, s):
        raise NotImplementedError("no nodes part two that are the same or adjacent")
    return set(G.named(_paths(G, s, t, by_node=True).cut_vertices))


def _check_connected(G: Converted) -> None:
    if not (nx.is_connected if G.undirected else nx.is_weakly_connected)(G.original):
        raise nx.NetworkXError("Input graph is not connected")


def minimum_edge_cut(G: Converted, s: Any = None, t: Any = None, flow_func: Any = None) -> set[tuple[Any, Any]]:
    if _is_local(s, t):
        return minimum_st_edge_cut(G, s, t)
    _check_connected(G)
    return _edges(G, _separator(G, by_node=False).arcs)


def minimum_node_cut(G: Converted, s: Any = None, t: Any = None, flow_func: Any = None) -> set[Any]:
    if _is_local(s, t):
        return minimum_st_node_cut(G, s, t)
    _check_connected(G)
    return set(G.named(_separator(G, by_node=True).vertices))


def _disjoint_paths(G: Converted, s: Any, t: Any, cutoff: Any, *, by_node: bool) -> Iterator[list[Any]]:
    """As in networkx, it raises only once it is iterated."""
    paths = _paths(G, s, t, by_node=by_node).paths
    if not (paths := paths[: math.ceil(_at_most(len(paths), cutoff))]):
        raise nx.NetworkXNoPath
    yield from ([G.nodes[vertex] for vertex in path] for path in paths)


def edge_disjoint_paths(
    G: Converted,
    s: Any,
    t: Any,
    flow_func: Any = None,
    cutoff: Any = None,
    auxiliary: None = None,
    residual: None = None,
) -> Iterator[list[Any]]:
    return _disjoint_paths(G, s, t, cutoff, by_node=False)


def node_disjoint_paths(
    G: Converted,
    s: Any,
    t: Any,
    flow_func: Any = None,
    cutoff: Any = None,
    auxiliary: None = None,
    residual: None = None,
) -> Iterator[list[Any]]:
    if s == t:
        raise NotImplementedError("networkx gives the cycles through one node")
    return _disjoint_paths(G, s, t, cutoff, by_node=True)


def hopcroft_karp_matching(G: Converted, top_nodes: Any = None) -> dict[Any, Any]:
    if not G.undirected or G.has_loops or isinstance(top_nodes, Iterator):
        raise NotImplementedError("the graph is directed or has loops, or top_nodes can be read only once")
    top = nx.bipartite.sets(G.original, top_nodes)[0]
    is_top = np.fromiter(map(top.__contains__, G.nodes), bool, len(G.nodes))
    if is_top.sum() < len(top) or (is_top[G.tails] == is_top[G.heads]).any():
        raise NotImplementedError("top_nodes are not one side of the graph")
    pairs = np.column_stack([G.tails, G.heads])
    left, right = problems.matching(np.where(is_top[G.tails, None], pairs, pairs[:, ::-1])).pairs.T
    return dict(zip(G.named(np.r_[left, right]), G.named(np.r_[right, left]), strict=True))


eppstein_matching = hopcroft_karp_matching
