"""A solved network that can be changed and solved again."""

import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._graphs import Graph
from ._network import Ends, arc_table, read
from ._numbers import MOST_VERTICES, Array, Terminals, capacities, convert, naturals, vertex
from ._options import Options, run
from ._stats import Stats

if TYPE_CHECKING:
    from typing_extensions import Unpack


def weights(values: Any, count: tuple[int, ...], dtype: np.dtype[Any], name: str) -> Array:
    """`values` as a flat array of valid capacities, one for each place of an array of the shape `count`."""
    array = capacities(values, name)
    if array.ndim and array.shape != count:
        raise ValueError(f"{name} has the shape {array.shape}, but must be one number or have the shape {count}")
    return np.broadcast_to(convert(array, dtype, name), count).flatten()


class Incremental:
    """Owns a copy of a graph with its flow and its cut, so that a solve after a few edits costs only what
    they disturbed.

    It solves the graph at once. The arguments are those of `max_flow`, and the options hold for every solve.
    The capacities keep their type, and one that does not fit it is refused. A refused edit changes nothing.
    The two vertices of terminal weights count here like any other, so that their arcs can be found and edited.

    >>> pipes = Incremental(([0, 1, 2], [1, 2, 3], [9, 5, 8]), 0, 3)
    >>> pipes.set_capacity(pipes.find_arc(1, 2), 20)
    >>> pipes.solve().tolist(), pipes.value
    ([2], 8)
    """

    def __init__(
        self,
        graph: Graph,
        source: Terminals | None = None,
        sink: Terminals | None = None,
        *,
        source_weights: Any = None,
        sink_weights: Any = None,
        vertices: int | None = None,
        undirected: bool = False,
        **options: "Unpack[Options]",
    ) -> None:
        sources, sinks, both = Ends.of(source, sink, source_weights, sink_weights)
        network = read(graph, sources + sinks, vertices, undirected, weights=both)
        self._native = run(lambda native: _native.Incremental(network.native, sources, sinks, native), **options)
        self._options, self._dtype, self._undirected = options, network.dtype, undirected
        self._vertices = network.native.vertex_count
        self._size = self._vertices + network.cells
        # The ends of the arcs, sorted, and the arcs in that order.
        self._lookup: tuple[Array, Array] | None = None

    def find_arc(self, tail: int, head: int) -> int:
        """The number of the one arc from `tail` to `head`. That is its position in `arcs()`."""
        if self._native.is_matrix():
            arc = self._native.find_arc(vertex(tail, "tail"), vertex(head, "head"))
            if arc is None:
                raise ValueError(f"there are 0 arcs from {tail} to {head}")
            return arc
        if self._lookup is None:
            keys = self._key(*self._native.arcs()[:2])
            order = np.argsort(keys, kind="stable")
            self._lookup = keys[order], order
        (keys, order), key = self._lookup, self._key(vertex(tail, "tail"), vertex(head, "head"))
        first, end = np.searchsorted(keys, [key, key + 1])
        if end - first != 1:
            raise ValueError(f"there are {end - first} arcs from {tail} to {head}")
        return int(order[first])

    def _key(self, tails: Any, heads: Any) -> Any:
        if self._undirected:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        return np.int64(MOST_VERTICES) * tails + heads

    def set_capacity(self, arc: ArrayLike, capacity: ArrayLike) -> None:
        """Raises or lowers the capacity of one arc, or of an array of them, by their numbers."""
        if self._native.try_set_capacity(arc, capacity):
            return
        arcs = naturals(arc, "arc", sys.maxsize)
        self._native.set_capacities(arcs.ravel().tolist(), weights(capacity, arcs.shape, self._dtype, "capacity"))

    def add_arc(self, tail: int, head: int, capacity: float) -> int:
        """Adds an arc, and returns its number. The next solve then takes linear time at least, unless the arc
        is in an empty cell of a dense matrix."""
        ends = vertex(tail, "tail"), vertex(head, "head")
        arc = self._native.add_arc(*ends, weights(capacity, (), self._dtype, "capacity"))
        self._lookup, self._size = None, self._size + 1
        return arc

    def add_vertex(self) -> int:
        """Adds a vertex on the sink side, and returns it. The cost is that of `add_arc`."""
        added = self._native.add_vertex()
        self._vertices, self._size = added + 1, self._size + 1
        return added

    def solve(self) -> NDArray[np.intp]:
        """Solves the graph as it is now, and returns the vertices that have changed side."""
        return run(lambda native: self._native.solve(self._size, native), **self._options)

    @property
    def value(self) -> Any:
        """As in `Solution`, at the last solve."""
        return self._native.value

    @property
    def error_bound(self) -> Any:
        """As in `Solution`, at the last solve."""
        return self._native.error_bound

    @property
    def source_side(self) -> NDArray[np.bool_]:
        """As in `Solution`, at the last solve. Each use makes a new array."""
        return self._native.source_side(self._vertices)

    @property
    def stats(self) -> Stats:
        """What the last solve did."""
        return Stats(**self._native.stats())

    def arcs(self) -> Array:
        """A copy of the arcs as they are now, with the fields `tail`, `head` and `capacity`."""
        return arc_table(*self._native.arcs())

    def flows(self, *, acyclic: bool = False) -> Array:
        """A maximum flow of those arcs. After a solve it takes linear time, unless it must be `acyclic`."""
        return run(lambda native: self._native.flows(self._size, bool(acyclic), native), **self._options)

    def __repr__(self) -> str:
        return f"<Incremental: value {self.value}, {self._vertices} vertices>"
