"""The forms of a graph that are lists of arcs, and the choice among all forms."""

from typing import Any

import numpy as np

from . import _native
from ._form import Form, of_shape, square
from ._matrix import Matrix
from ._numbers import Array, in_c_order, numbers, vertex, vertex_ids
from ._shapes import AsLinks, AsList, AsSparse, Shape
from ._sparse import Entries, is_sparse

# A 2-D array, a SciPy sparse matrix or array, or a tuple of tails, heads and capacities.
Graph = Any


class Arcs(Form):
    """A list of arcs or, with two columns of capacities, of links. Each link is an arc followed by its reverse."""

    def __init__(self, graph: tuple[Any, ...], vertices: int | None, terminals: list[int]) -> None:
        if len(graph) != 3:
            raise ValueError(f"a tuple must hold tails, heads and capacities, but this one has {len(graph)} items")
        self.tails, self.heads = vertex_ids(graph[0], "tails"), vertex_ids(graph[1], "heads")
        self.capacities = numbers(graph[2], "capacities")
        self.given_shape = self.capacities.shape
        self.has_links = self.given_shape[1:] == (2,)
        if not self.tails.ndim == self.heads.ndim == self.capacities.ndim - self.has_links == 1:
            shapes = self.tails.shape, self.heads.shape, self.capacities.shape
            raise ValueError(
                f"tails, heads and capacities must have one axis each, but their shapes are {shapes}. "
                "Links with a capacity each way take two columns of capacities"
            )
        if self.has_links:
            self.capacities = self.capacities.reshape(-1)
        self.grows = vertices is None
        self.vertices = max(terminals, default=-1) + 1 if vertices is None else vertex(vertices, "vertices")

    def network(self, *, undirected: bool = False) -> _native.Network:
        tails, heads, capacities = in_c_order(self.tails), in_c_order(self.heads), in_c_order(self.capacities)
        network = _native.Network.from_arcs(tails, heads, capacities, self.vertices, self.grows, self.has_links)
        return network.undirected() if undirected else network

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        return of_shape(numbers(values, name), self.given_shape, name).reshape(-1)

    def shape(self) -> Shape:
        return AsLinks() if self.has_links else AsList()

    def edges(self) -> Form:
        if self.has_links:
            raise ValueError("an undirected edge has one capacity for both ways, but capacities has two columns")
        return self


class Sparse(Arcs):
    def __init__(self, graph: Any) -> None:
        self.matrix, self.entries = graph, Entries(square(graph), "graph")
        super().__init__((self.entries.rows, self.entries.columns, self.entries.values), graph.shape[0], [])

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        if is_sparse(values):
            given = Entries(of_shape(values, self.matrix.shape, name), name)
            if strict:
                self._expect_arcs(given.rows[given.values != 0], given.columns[given.values != 0], name)
            return numbers(given.at(self.tails, self.heads), name)
        cells = of_shape(numbers(values, name), self.matrix.shape, name)
        if strict:
            rows, columns = cells.nonzero()
            self._expect_arcs(rows, columns, name)
        return np.asarray(cells[self.tails, self.heads])

    def _expect_arcs(self, rows: Array, columns: Array, name: str) -> None:
        for index in np.flatnonzero(self.entries.find(rows, columns) < 0)[:1]:
            raise ValueError(f"{name}[{rows[index]}, {columns[index]}] is not 0, but the graph has no arc there")

    def shape(self) -> Shape:
        return AsSparse(self.matrix, self.entries)

    def edges(self) -> Form:
        self.network()  # Refuses bad entries before SciPy meets them.
        cells, opposite = self.entries.values, self.entries.at(self.heads, self.tails)
        differing = np.flatnonzero(cells != opposite)
        if len(differing) == 0:
            return Triangle(self)
        if ((cells != 0) & (opposite != 0) & (self.tails != self.heads)).any():
            index = differing[0]
            raise ValueError(f"graph[{self.tails[index]}, {self.heads[index]}] is {cells[index]}, but {_TWO_WAYS}")
        return self


class Triangle(Sparse):
    """The upper triangle of a symmetric matrix."""

    def __init__(self, whole: Sparse) -> None:
        upper = whole.tails <= whole.heads
        Arcs.__init__(self, (whole.tails[upper], whole.heads[upper], whole.capacities[upper]), whole.vertices, [])
        self.matrix, self.entries, self.upper = whole.matrix, whole.entries, upper

    def shape(self) -> Shape:
        return AsSparse(self.matrix, self.entries, self.upper)


_TWO_WAYS = "the matrix of an undirected graph must be symmetric, or else have each edge once"


def form_of(graph: Graph, vertices: int | None, terminals: list[int], undirected: bool) -> Form:
    """Without `vertices`, a tuple has as many as its arcs and the `terminals` need."""
    if isinstance(graph, tuple):
        return Arcs(graph, vertices, terminals)
    if type(graph) is not np.ndarray and hasattr(graph, "adjacency"):
        raise TypeError("for a networkx graph, use the functions of preflow.networkx")
    form = Sparse(graph) if type(graph) is not np.ndarray and is_sparse(graph) else Matrix(graph, undirected=undirected)
    if vertices is not None and vertices != (count := form.side if isinstance(form, Matrix) else form.vertices):
        raise ValueError(f"vertices is {vertices}, but the matrix has {count} rows")
    return form
