"""PyMaxflow's graphs. They gather what they are told, and `maxflow` hands it to the solver."""

import math
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._grid import GridSolution, grid_cut
from .._numbers import MOST_VERTICES, Array, refuse
from .._solution import Solution
from .._solve import max_flow
from ._edges import Edges, reach
from ._structures import vonNeumann_structure

# A class can have only one native base, so each kind of graph brings its own.
if TYPE_CHECKING:
    from builtins import object as FloatLedger
    from builtins import object as IntLedger

    from typing_extensions import Self

    from .._native import FloatLedger as _Ledger
else:
    from .._native import FloatLedger, IntLedger

    _Ledger = object


class _Solved(NamedTuple):
    """The graph at its last solve."""

    edges: Edges
    pulls: Array
    solution: GridSolution | Solution
    is_at_sink: Array


def _solve_links(edges: Edges, pulls: Array, warm_start: Any = None) -> Solution:
    source, sink = np.maximum(pulls, 0), np.maximum(-pulls, 0)
    return max_flow(edges.links(), source_weights=source, sink_weights=sink, cut="largest", warm_start=warm_start)


class _Graph(_Ledger):
    """The native half has the terminal weights, and the methods for one node or edge."""

    _DTYPE: ClassVar[np.dtype[Any]]

    def __init__(self, est_node_num: int = 0, est_edge_num: int = 0) -> None:
        """The estimates need not be right."""
        self.reset()
        self._reserve(min(max(int(est_edge_num), 0), MOST_VERTICES))

    def reset(self) -> None:
        """Removes all nodes and edges."""
        self._become(None)
        self._edges = Edges(self._DTYPE)
        self._solved: _Solved | None = None

    def copy(self) -> "Self":
        """A graph of its own, with the same nodes, edges and flow."""
        graph = type(self)()
        graph._edges, graph._solved = self._gathered().copy(), self._solved
        graph._become(self)
        return graph

    def _weights(self, weights: ArrayLike, name: str) -> Array:
        """A graph of integers cuts off fractions."""
        array = np.asarray(weights)
        if self._DTYPE.kind == "i" and not np.can_cast(array.dtype, self._DTYPE):
            refuse(~np.asarray(abs(array) < 2**63), array, name, "this graph has integers of 64 bits")
        return array.astype(self._DTYPE, copy=False)

    def _ids(self, ids: ArrayLike, least: int = -1) -> Array:
        array, count = np.asarray(ids).astype(np.int64, copy=False), self.get_node_count()
        for wrong in (array.min(initial=0 if count else -1), array.max(initial=-1)):
            if array.size and not least <= wrong < count:
                raise RuntimeError(f"the node {wrong} is not in the graph, which has {count}")
        return array

    def _gathered(self) -> Edges:
        ends, capacities = self._take_edges()
        self._edges.add_list(ends[::2], ends[1::2], capacities.reshape(-1, 2))
        return self._edges

    def add_nodes(self, num_nodes: int) -> Array:
        """Adds so many nodes, and returns their ids."""
        first = self.get_node_count()
        if not 0 <= int(num_nodes) <= MOST_VERTICES - 2 - first:
            raise ValueError(f"a graph of {first} nodes cannot get {num_nodes} more")
        self._resize(first + int(num_nodes))
        return np.arange(first, first + int(num_nodes))

    def add_grid_nodes(self, shape: Any) -> Array:
        """Adds a node for each cell of a grid, and returns their ids in its shape."""
        extents = tuple(map(int, np.atleast_1d(shape)))
        ids = self.add_nodes(math.prod(extents)).reshape(extents)
        if 0 < ids.size == self.get_node_count() and 0 < ids.ndim <= 3:
            self._edges.grid = np.arange(ids.size, dtype=np.int32).reshape(extents)
        return ids

    def add_edges(self, i: ArrayLike, j: ArrayLike, capacity: ArrayLike, rev_capacity: ArrayLike) -> None:
        """As `add_edge` for each item of these arrays."""
        both = self._weights(capacity, "capacity"), self._weights(rev_capacity, "rev_capacity")
        tails, heads, forth, back = np.broadcast_arrays(self._ids(i), self._ids(j), *both)
        is_edge = (tails >= 0) & (heads >= 0) & (tails != heads)
        self._gathered().add_list(tails[is_edge], heads[is_edge], np.stack([forth[is_edge], back[is_edge]], 1))

    def add_grid_edges(
        self,
        nodeids: ArrayLike,
        weights: ArrayLike = 1,
        structure: ArrayLike | None = None,
        symmetric: bool = False,
        periodic: Any = False,
    ) -> None:
        """Adds an edge from each node to each neighbour that `structure` has a number for, with the node at its centre.

        The capacity is that number times the node's weight, and goes back too if it is `symmetric`. Along the axes
        that are `periodic`, the grid wraps around. The default structure has the neighbours along the axes.
        """
        ids = np.atleast_1d(self._ids(nodeids))
        factors = vonNeumann_structure(ids.ndim, bool(symmetric)) if structure is None else structure
        factors = self._weights(factors, "structure")
        if factors.ndim > ids.ndim:
            raise ValueError(f"structure has {factors.ndim} axes, but nodeids has {ids.ndim}")
        factors = factors.reshape((1,) * (ids.ndim - factors.ndim) + factors.shape)
        wraps = np.broadcast_to(periodic, ids.ndim) if np.ndim(periodic) == 0 else np.asarray(periodic)
        if not all(extent % 2 for extent in factors.shape) or len(wraps) < ids.ndim:
            raise RuntimeError("structure must have odd extents, and periodic a truth for each axis")
        given = self._weights(weights, "weights")
        if self._DTYPE.kind == "i" and int(given.max(initial=0)) * int(abs(factors).max(initial=0)) >= 2**63:
            raise OverflowError("a weight times its number in structure does not fit 64 bits")
        cells, index = np.broadcast_to(given, ids.shape), self._edges.locate(ids)
        is_node = ids >= 0 if ids.size and ids.min() < 0 else None
        for place in np.argwhere(factors):
            offset, factor = tuple((place - np.array(factors.shape) // 2).tolist()), factors[tuple(place)]
            if not any(offset):
                continue
            # Along an axis that wraps, every cell has a neighbour.
            wrapped = [axis for axis, step in enumerate(offset) if step and wraps[axis]]
            here, there = reach(ids.shape, tuple(step * (axis not in wrapped) for axis, step in enumerate(offset)))
            capacities = cells[here] if factor == 1 else cells[here] * factor
            is_edge = None if is_node is None else is_node[here] & is_node[there]
            fits = index is not None and not wrapped and max(map(abs, offset)) == 1
            if index is not None and fits and capacities.min(initial=0) >= 0:
                self._edges.count += capacities.size if is_edge is None else int(is_edge.sum())
                plane = capacities if is_edge is None else np.where(is_edge, capacities, 0)
                self._edges.add_plane(index, offset, plane, bool(symmetric))
            else:
                heads = np.roll(ids, [-offset[axis] for axis in wrapped], wrapped) if wrapped else ids
                self.add_edges(ids[here], heads[there], capacities, capacities if symmetric else 0)

    def add_grid_tedges(self, nodeids: ArrayLike, sourcecaps: ArrayLike, sinkcaps: ArrayLike) -> None:
        """As `add_tedge` for each of these nodes."""
        weights = self._weights(sourcecaps, "sourcecaps"), self._weights(sinkcaps, "sinkcaps")
        self._add_tedges(*(np.ravel(array) for array in np.broadcast_arrays(self._ids(nodeids), *weights)))

    def get_edge_count(self) -> int:
        """Twice the number of edges between nodes: each counts both ways."""
        return 2 * self._gathered().count

    def get_edge_num(self) -> int:
        """The same as `get_edge_count`."""
        return self.get_edge_count()

    def get_node_num(self) -> int:
        """The same as `get_node_count`."""
        return self.get_node_count()

    def mark_node(self, i: int) -> None:
        """Does nothing. `maxflow` finds what has changed without it."""

    def mark_grid_nodes(self, nodeids: ArrayLike) -> None:
        """Does nothing, like `mark_node`."""

    def maxflow(self, reuse_trees: bool = False) -> Any:
        """Solves the graph as it is now, and returns the value. Any later call starts from this flow."""
        edges, (pulls, direct), earlier = self._gathered(), self._terminals(), self._solved
        if len(pulls) == 0:
            return direct
        solution: GridSolution | Solution
        if edges.grid is not None and (lattice := edges.lattice(len(pulls))):
            source = np.maximum(pulls, 0).reshape(edges.grid.shape)
            sink = np.maximum(-pulls, 0).reshape(edges.grid.shape)
            start = earlier.solution if earlier and isinstance(earlier.solution, GridSolution) else None
            solution = grid_cut(source, sink, lattice[0], arcs=lattice[1], warm_start=start, cut="largest")
            is_at_sink = ~solution.mask.ravel()
        else:
            same = earlier and earlier.edges.count == edges.count and isinstance(earlier.solution, Solution)
            solution = _solve_links(edges, pulls, earlier.solution if earlier and same else None)
            is_at_sink = ~solution.source_side
        self._solved = _Solved(edges.copy(), pulls, solution, is_at_sink)
        self._set_segments(is_at_sink)
        return direct + solution.value

    def get_grid_segments(self, nodeids: ArrayLike) -> Array:
        """For each of these nodes, whether it is on the sink's side. One that reaches neither terminal is not."""
        is_at_sink = np.zeros(self.get_node_count(), bool)
        if self._solved:
            is_at_sink[: len(self._solved.is_at_sink)] = self._solved.is_at_sink
        return np.asarray(is_at_sink[self._ids(nodeids, least=0)])

    def get_nx_graph(self) -> Any:
        """The residual network as a `networkx.DiGraph`, with a `weight` on each arc and the terminals "s" and "t"."""
        import networkx as nx

        residuals: dict[tuple[Any, Any], Any] = {}
        pulls = self._terminals()[0].tolist()

        def add(tail: Any, head: Any, amount: Any) -> None:
            residuals[tail, head] = residuals.get((tail, head), 0) + amount

        for tail, head, (forth, back) in zip(*(part.tolist() for part in self._gathered().links())):
            add(tail, head, forth)
            add(head, tail, back)
        if self._solved:
            solution = _solve_links(self._solved.edges, self._solved.pulls)
            tails, heads, _ = self._solved.edges.links()
            for tail, head, (forth, back) in zip(tails.tolist(), heads.tolist(), solution.flows.tolist()):
                add(tail, head, back - forth)
                add(head, tail, forth - back)
            assert solution.terminal_flows is not None
            for node, (inflow, outflow) in enumerate(solution.terminal_flows.T.tolist()):
                pulls[node] += outflow - inflow
        for node, pull in enumerate(pulls):
            add("s", node, max(pull, 0))
            add(node, "t", max(-pull, 0))
        graph = nx.DiGraph()
        graph.add_nodes_from((node, {"segment": self.get_segment(node)}) for node in range(len(pulls)))
        graph.add_nodes_from("st")
        graph.add_weighted_edges_from((*ends, weight) for ends, weight in residuals.items() if weight)
        return graph


class GraphInt(_Graph, IntLedger):
    """A graph whose weights are integers of 64 bits. Its value is exact."""

    _DTYPE = np.dtype(np.int64)


class GraphFloat(_Graph, FloatLedger):
    """A graph whose weights are floats. The flow between its nodes is within 1e-9 of the maximum."""

    _DTYPE = np.dtype(np.float64)


Graph: dict[type, type[_Graph]] = {int: GraphInt, float: GraphFloat}
