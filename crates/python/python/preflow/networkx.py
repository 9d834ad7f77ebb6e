"""Flows and cuts of networkx graphs.

`flow_func` goes wherever networkx takes one. `maximum_flow` and `minimum_cut` are faster, because they build no
residual graph. As in networkx, an edge without a capacity is infinite, and `capacity` may be a function of
`(u, v, data)` that returns None to hide an edge. Unlike there, a capacity that is negative or NaN raises ValueError,
and is not taken for 0.
"""

import math
import re
import sys
from collections.abc import Callable, Hashable, Iterable
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from . import _errors, _numbers, _solution, _solve

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import FlowOptions

__all__ = ["flow_func", "maximum_flow", "minimum_cut"]

_Edge = tuple[Hashable, Hashable, Any]
_Capacity = Hashable | Callable[[Any, Any, dict[Any, Any]], Any]
# No value comes near this, so a larger capacity is as good.
_HUGE = 2**126
# From this version on, an attribute that is None hides its edge too. Before, it is an error.
_NONE_HIDES = tuple(map(int, re.findall(r"\d+", nx.__version__)[:2])) >= (3, 7)


def _plain(number: Any) -> Any:
    """NumPy's scalars wrap around, and Python's numbers do not."""
    return number.item() if isinstance(number, np.generic) else number


class _Network:
    """A graph's edges as arrays. Fractions and decimals are counted in their common unit, so they stay exact."""

    def __init__(self, nodes: Iterable[Hashable], edges: list[_Edge]) -> None:
        self.number = {node: number for number, node in enumerate(nodes)}
        self.edges = edges
        self.tails = np.array([self.number[edge[0]] for edge in edges], np.int32)
        self.heads = np.array([self.number[edge[1]] for edge in edges], np.int32)
        capacities = [edge[2] for edge in edges]
        types = {type(capacity) for capacity in capacities if capacity != math.inf}
        self.scale = 1
        self.quotient: Callable[[int, int], Any] = Fraction
        if all(issubclass(kind, Rational | Decimal) for kind in types):
            if not all(issubclass(kind, Integral) for kind in types):
                exact = [capacity if capacity == math.inf else Fraction(capacity) for capacity in capacities]
                self.scale = math.lcm(*(int(capacity.denominator) for capacity in exact if capacity != math.inf))
                capacities = [math.inf if capacity == math.inf else int(capacity * self.scale) for capacity in exact]
            capacities = [_HUGE if _HUGE < capacity < math.inf else capacity for capacity in capacities]
            if Decimal in types:
                self.quotient = lambda units, scale: Context(prec=50 + scale.bit_length()).divide(units, scale)
        elif Decimal in types:
            raise TypeError("the capacities mix decimals and floats")
        self.capacities = capacities

    def solve(
        self, s: Hashable, t: Hashable, cutoff: Any, options: "FlowOptions", undirected: bool = False
    ) -> _solution.Solution:
        source, sink, count = self.number[s], self.number[t], len(self.number)
        tails, heads, capacities = self.tails, self.heads, self.capacities
        if cutoff is not None and cutoff < math.inf:
            # A new source, which can give no more than that. Nothing may flow back into the old one.
            most = max(_plain(cutoff), 0)
            if not any(isinstance(capacity, float | np.floating) and capacity < math.inf for capacity in capacities):
                most = min(math.ceil(Fraction(most) * self.scale), _HUGE)
            capacities = [*(0 if head == source else c for head, c in zip(heads, capacities, strict=True)), most]
            tails, heads, source, count = np.append(tails, count), np.append(heads, source), count, count + 1
        graph = tails, heads, _numbers.numbers(capacities, "capacities")
        try:
            return _solve.max_flow(graph, source, sink, vertices=count, undirected=undirected, **options)
        except _errors.UnboundedError as error:
            raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.") from error

    def amount(self, units: Any) -> Any:
        return units if self.scale == 1 else self.quotient(units, self.scale)

    def flows(self, solution: _solution.Solution) -> Iterable[_Edge]:
        """Each edge that carries flow, turned the way of it, with the amount. A full one has its own capacity."""
        # Off the cut, rounding can leave a full arc's float flow a hair short.
        hair = solution.error_bound + solution.value * 2.0**-52 if isinstance(solution.value, float) else 0
        for (u, v, capacity), units, flow in zip(self.edges, self.capacities, solution.flows.tolist(), strict=False):
            if flow:
                is_full = units - abs(flow) <= min(hair, abs(flow) * 2.0**-30)
                amount = capacity if is_full else self.amount(abs(flow))
                yield (u, v, amount) if flow > 0 else (v, u, amount)


def _edges(G: Any, s: Hashable, t: Hashable, capacity: _Capacity) -> list[_Edge]:
    """Checks the graph as networkx does."""
    if G.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    _check_terminals(G, s, t)
    if callable(capacity):
        edges = [(u, v, _plain(capacity(u, v, data))) for u, v, data in G.edges(data=True) if u != v]
    else:
        edges = [(u, v, _plain(data.get(capacity, math.inf))) for u, v, data in G.edges(data=True) if u != v]
    if callable(capacity) or _NONE_HIDES:
        edges = [edge for edge in edges if edge[2] is not None]
    numeric = {kind for kind in {type(edge[2]) for edge in edges} if issubclass(kind, Real | Decimal)}
    for u, v, amount in edges:
        if type(amount) not in numeric:
            raise TypeError(f"the capacity of the edge {(u, v)!r} is {amount!r}, which is not a number")
        if amount != amount or amount < 0:  # noqa: PLR0124
            raise ValueError(f"the capacity of the edge {(u, v)!r} is {amount}, but must be 0 or more")
    return edges


def _check_terminals(G: Any, s: Hashable, t: Hashable) -> None:
    for node in (s, t):
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")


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
    capacity: _Capacity = "capacity",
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
    _check_terminals(G, s, t)
    if residual is None:
        plain = nx.DiGraph() if G.is_directed() else nx.Graph()
        plain.add_nodes_from(G)
        plain.add_weighted_edges_from(_edges(G, s, t, capacity), "capacity")
        residual = nx.algorithms.flow.build_residual_network(plain, "capacity")
    arcs = {u: dict(neighbours) for u, neighbours in residual.adjacency()}
    # The stand-in for infinity is above every finite capacity. With none at all, it is 1.
    stand_in, edges = residual.graph["inf"], []
    for u, neighbours in arcs.items():
        for v, data in neighbours.items():
            data["flow"] = 0
            if data["capacity"] != 0:
                edges.append((u, v, math.inf if data["capacity"] == stand_in else _plain(data["capacity"])))

    network = _Network(arcs, edges)
    if cutoff is not None and _is_for_a_cut():
        cutoff = None
    # networkx reads this cut off the flows, and the arcs of the chosen cut are exactly full.
    solution = network.solve(s, t, cutoff, {"cut": "largest", **options})
    for u, v, flow in network.flows(solution):
        arcs[u][v]["flow"], arcs[v][u]["flow"] = flow, flow.copy_negate() if isinstance(flow, Decimal) else -flow
    residual.graph.update(flow_value=network.amount(solution.value), algorithm="preflow")
    if cache := getattr(residual, "__networkx_cache__", None):
        cache.clear()
    return residual


def maximum_flow(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: _Capacity = "capacity", **options: "Unpack[FlowOptions]"
) -> tuple[Any, dict[Any, dict[Any, Any]]]:
    """As `networkx.maximum_flow`: the value, and `flows[u][v]` for each edge.

    >>> maximum_flow(nx.DiGraph([("a", "b", {"capacity": 3}), ("b", "c")]), "a", "c")
    (3, {'a': {'b': 3}, 'b': {'c': 3}, 'c': {}})
    """
    network = _Network(flowG, _edges(flowG, _s, _t, capacity))
    solution = network.solve(_s, _t, None, options, not flowG.is_directed())
    flows = {u: dict.fromkeys(neighbours, 0) for u, neighbours in flowG.adjacency()}
    for u, v, flow in network.flows(solution):
        flows[u][v] = flow
    return network.amount(solution.value), flows


def minimum_cut(
    flowG: Any, _s: Hashable, _t: Hashable, capacity: _Capacity = "capacity", **options: "Unpack[FlowOptions]"
) -> tuple[Any, tuple[set[Any], set[Any]]]:
    """As `networkx.minimum_cut`: the value, and the two sides. As there, the source side is the largest by default.

    >>> minimum_cut(nx.DiGraph([(0, 1, {"capacity": 3}), (1, 2, {"capacity": 3})]), 0, 2)
    (3, ({0, 1}, {2}))
    """
    network = _Network(flowG, _edges(flowG, _s, _t, capacity))
    solution = network.solve(_s, _t, None, {"cut": "largest", **options}, not flowG.is_directed())
    side = {node for node, inside in zip(flowG, solution.source_side.tolist(), strict=True) if inside}
    return network.amount(solution.value), (side, set(flowG) - side)
