"""The three forms of a graph: each has a capacity per arc, and takes and gives other numbers in its own shape."""

from abc import ABC, abstractmethod
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._numbers import MOST_VERTICES, Array, in_c_order, numbers, refuse, vertex, vertex_ids, warn
from ._shapes import AsSparse, Shape, as_list, as_matrix
from ._sparse import Entries, is_sparse

# A 2-D array, a SciPy sparse matrix or array, or a tuple of tails, heads and capacities.
Graph = Any


class Form(ABC):
    capacities: Array

    @abstractmethod
    def network(self) -> _native.Network: ...

    @abstractmethod
    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        """One of `values` for each arc. If `strict`, no other may be nonzero."""

    @abstractmethod
    def shape(self) -> Shape:
        """The reverse of that, for flows."""

    @abstractmethod
    def edges(self) -> "Form":
        """Each edge of an undirected graph once."""


class Arcs(Form):
    def __init__(self, graph: tuple[Any, ...], vertices: int | None, terminals: list[int]) -> None:
        if len(graph) != 3:
            raise ValueError(f"a tuple must hold tails, heads and capacities, but this one has {len(graph)} items")
        self.tails, self.heads = vertex_ids(graph[0], "tails"), vertex_ids(graph[1], "heads")
        self.capacities = numbers(graph[2], "capacities")
        if not self.tails.ndim == self.heads.ndim == self.capacities.ndim == 1:
            shapes = self.tails.shape, self.heads.shape, self.capacities.shape
            raise ValueError(f"tails, heads and capacities must have one axis each, but their shapes are {shapes}")
        self.grows = vertices is None
        self.vertices = max(terminals, default=-1) + 1 if vertices is None else vertex(vertices, "vertices")

    def network(self) -> _native.Network:
        tails, heads, capacities = in_c_order(self.tails), in_c_order(self.heads), in_c_order(self.capacities)
        return _native.Network.from_arcs(tails, heads, capacities, self.vertices, self.grows)

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        return _of_shape(numbers(values, name), self.capacities.shape, name)

    def shape(self) -> Shape:
        return as_list

    def edges(self) -> Form:
        return self


class Matrix(Form):
    def __init__(self, graph: Any) -> None:
        self.capacities = _square(numbers(graph, "graph"))
        if isinstance(graph, list) and _could_be_arcs(graph):
            warn(
                f"this list of {len(graph)} tuples is read as the rows of a matrix, and not as arcs. For arcs, pass "
                "a tuple (tails, heads, capacities). For a matrix, pass an array or a list of lists",
                UserWarning,
            )
        if hasattr(graph, "columns") and list(map(str, getattr(graph, "index", ()))) != list(map(str, graph.columns)):
            raise ValueError("the rows of the frame have other labels than its columns; to_numpy() goes by position")

    def network(self) -> _native.Network:
        return _native.Network.from_matrix(in_c_order(self.capacities), len(self.capacities))

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        if is_sparse(values):
            entries = Entries(_of_shape(values, self.capacities.shape, name), name)
            values = np.zeros(entries.shape, entries.values.dtype)
            values[entries.rows, entries.columns] = entries.values
        cells, is_arc = _of_shape(numbers(values, name), self.capacities.shape, name), self.capacities != 0
        if strict:
            refuse((cells != 0) & ~is_arc, cells, name, "the graph has no arc there")
        return np.asarray(cells[is_arc])

    def shape(self) -> Shape:
        return as_matrix

    def edges(self) -> Form:
        cells = self.capacities
        with np.errstate(invalid="ignore"):
            refuse(~(cells >= 0), cells, "graph", "a capacity must be 0 or more")
        if np.array_equal(cells, cells.T):
            return Matrix(np.triu(cells))
        if np.triu((cells != 0) & (cells.T != 0), 1).any():
            refuse(cells != cells.T, cells, "graph", _TWO_WAYS)
        return self


def _could_be_arcs(rows: list[Any]) -> bool:
    """Whether the rows of a square matrix could each be `(tail, head)` or `(tail, head, capacity)`."""
    return (
        len(rows) in (2, 3)
        and all(isinstance(row, tuple) for row in rows)
        and all(
            isinstance(end, Real) and 0 <= float(end) < MOST_VERTICES and end % 1 == 0
            for row in rows
            for end in row[:2]
        )
    )


class Sparse(Arcs):
    def __init__(self, graph: Any) -> None:
        self.matrix, self.entries = graph, Entries(_square(graph), "graph")
        super().__init__((self.entries.rows, self.entries.columns, self.entries.values), graph.shape[0], [])

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        if is_sparse(values):
            given = Entries(_of_shape(values, self.matrix.shape, name), name)
            if strict:
                self._expect_arcs(given.rows[given.values != 0], given.columns[given.values != 0], name)
            return numbers(given.at(self.tails, self.heads), name)
        cells = _of_shape(numbers(values, name), self.matrix.shape, name)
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


def _square(matrix: Any) -> Any:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"graph has the shape {matrix.shape}, but must be a square matrix or a tuple of three arrays")
    return matrix


def _of_shape(values: Array, shape: tuple[int, ...], name: str) -> Array:
    if values.shape != shape:
        raise ValueError(f"{name} has the shape {values.shape}, but the capacities have {shape}")
    return values


def form_of(graph: Graph, vertices: int | None, terminals: list[int]) -> Form:
    """Without `vertices`, a tuple has as many as its arcs and the `terminals` need."""
    if isinstance(graph, tuple):
        return Arcs(graph, vertices, terminals)
    if type(graph) is not np.ndarray and hasattr(graph, "adjacency"):
        raise TypeError("for a networkx graph, use the functions of preflow.networkx")
    form = Sparse(graph) if type(graph) is not np.ndarray and is_sparse(graph) else Matrix(graph)
    if vertices is not None and vertices != (count := np.shape(graph)[0]):
        raise ValueError(f"vertices is {vertices}, but the matrix has {count} rows")
    return form
