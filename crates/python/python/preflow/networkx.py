"""Flows and cuts of networkx graphs.

`flow_func` goes wherever networkx takes one. `maximum_flow` and `minimum_cut` are faster, because they build no
residual graph. As in networkx, an edge without a capacity is infinite, and `capacity` may be a function of
`(u, v, data)` that returns None to hide an edge. Unlike there, a capacity that is negative or NaN raises ValueError,
and is not taken for 0.
"""

import math
import sys
from collections.abc import Hashable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import networkx as nx

from ._nx_graph import Capacity, Converted, check_terminals

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import FlowOptions

__all__ = ["flow_func", "maximum_flow", "minimum_cut"]


def _is_for_a_cut() -> bool:
    """Whether the function of networkx that called, through any wrappers, asks for a minimum cut.

    No argument tells: `minimum_cut` passes the same ones as `maximum_flow_value`, for which a cutoff is meant.
    """
    frame = sys._getframe().f_back
    while frame is not None and frame.f_globals.get("__name__") != nx.minimum_cut.__module__:
        frame = frame.f_back
    return frame is not None and frame.f_code.co_name in ("minimum_cut", "minimum_cut_value")


def flow_func(
    G: Any,
    s: Hashable,
    t: Hashable,
    capacity: Capacity = "capacity",
    residual: Any = None,
    value_only: bool = False,
    cutoff: float | None = None,
    **options: "Unpack[FlowOptions]",
) -> Any:
    """Finds a maximum flow, and returns networkx's residual graph with it.

    Parameters
    ----------
    G, s, t, capacity
        The graph, its source and sink, and the attribute of an edge that holds its capacity, or a function
        of `(u, v, data)` that returns it.
    residual
        A residual graph of `G` to use again. Its flows are replaced.
    value_only
        Changes nothing: networkx's own callers set it and still read the flows.
    cutoff
        The flow stops at this value. Such a flow shows no cut, so for `networkx.minimum_cut` and
        `minimum_cut_value` it goes on to the maximum.
    options
        Those of `preflow.max_flow`, such as `threads` and `acyclic`.

    Examples
    --------
    >>> nx.edge_connectivity(nx.petersen_graph(), flow_func=flow_func)
    3
    """
    check_terminals(G, s, t)
    if residual is None:
        network, bare = Converted(G).network(capacity), nx.DiGraph() if G.is_directed() else nx.Graph()
        bare.add_nodes_from(G)
        bare.add_edges_from(
            (*ends, {"capacity": own}) for ends, own in zip(network.graph.ends(), network.given, strict=True)
        )
        residual = nx.algorithms.flow.build_residual_network(bare, "capacity")
    arcs = {u: dict(neighbours) for u, neighbours in residual.adjacency()}
    for neighbours in arcs.values():
        for data in neighbours.values():
            data["flow"] = 0
    # The stand-in for infinity is above every finite capacity. With none at all, it is 1.
    stand_in = residual.graph["inf"]
    network = Converted(residual).network(
        lambda u, v, data: math.inf if data["capacity"] == stand_in else data["capacity"]
    )
    if cutoff is not None and _is_for_a_cut():
        cutoff = None
    # networkx reads this cut off the flows, and the arcs of the chosen cut are exactly full.
    solution = network.solve(s, t, {"cut": "largest", **options}, cutoff)
    for u, v, flow in network.flows(solution):
        arcs[u][v]["flow"], arcs[v][u]["flow"] = flow, flow.copy_negate() if isinstance(flow, Decimal) else -flow
    residual.graph.update(flow_value=network.amount(solution.value), algorithm="preflow")
    if cache := getattr(residual, "__networkx_cache__", None):
        cache.clear()
    return residual


def maximum_flow(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: Capacity = "capacity", **options: "Unpack[FlowOptions]"
) -> tuple[Any, dict[Any, dict[Any, Any]]]:
    """As `networkx.maximum_flow`: the value, and `flows[u][v]` for each edge.

    >>> maximum_flow(nx.DiGraph([("a", "b", {"capacity": 3}), ("b", "c")]), "a", "c")
    (3, {'a': {'b': 3}, 'b': {'c': 3}, 'c': {}})
    """
    return Converted(flowG).network(capacity).maximum_flow(_s, _t, options)


def minimum_cut(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: Capacity = "capacity", **options: "Unpack[FlowOptions]"
) -> tuple[Any, tuple[set[Any], set[Any]]]:
    """As `networkx.minimum_cut`: the value, and the two sides. As there, the source side is the largest by default.

    >>> minimum_cut(nx.DiGraph([(0, 1, {"capacity": 3}), (1, 2, {"capacity": 3})]), 0, 2)
    (3, ({0, 1}, {2}))
    """
    return Converted(flowG).network(capacity).minimum_cut(_s, _t, options)
