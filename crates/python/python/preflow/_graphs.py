"""The three forms of a graph: each has a capacity per arc, and takes and gives other numbers in its own shape."""

import sys
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from . import _native
from ._numbers import Array, in_c_order, numbers, refuse, vertex, vertex_ids

# A 2-D array, a SciPy sparse matrix or array, or a tuple of tails, heads and capacities.
Graph = Any


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def entries(matrix: Any) -> tuple[Array, Array, Array]:
    """The rows, the columns and the values that a sparse matrix stores."""
    if matrix.format not in ("csr", "csc"):
        listed = matrix.tocoo(copy=False)
        return listed.row, listed.col, listed.data
    # SciPy's own conversion trusts `indptr`, and writes out of bounds if that is damaged.
    counts = np.diff(matrix.indptr)
    refuse(counts < 0, matrix.indptr[1:], "indptr[1:]", "it must not descend")
    stored = matrix.indptr[-1]
    if matrix.indptr[0] != 0 or stored > len(matrix.indices):
        raise ValueError(f"indptr must run from 0 to the {len(matrix.indices)} entries of the matrix")
    major, minor = np.repeat(np.arange(len(counts), dtype=np.int32), counts), matrix.indices[:stored]
    return (major, minor, matrix.data[:stored]) if matrix.format == "csr" else (minor, major, matrix.data[:stored])


class Form(ABC):
    capacities: Array

    @abstractmethod
    def network(self) -> _native.Network: ...

    @abstractmethod
    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        """One of `values` for each arc. If `strict`, no other may be nonzero."""

    @abstractmethod
    def shaped(self, values: Array) -> Any:
        """The reverse of that."""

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

    def shaped(self, values: Array) -> Any:
        return values

    def edges(self) -> Form:
        return self


class Matrix(Form):
    def __init__(self, graph: Any) -> None:
        self.capacities = _square(numbers(graph, "graph"))
        if hasattr(graph, "columns") and list(map(str, getattr(graph, "index", ()))) != list(map(str, graph.columns)):
            raise ValueError("the rows of the frame have other labels than its columns; to_numpy() goes by position")

    def network(self) -> _native.Network:
        return _native.Network.from_matrix(in_c_order(self.capacities), len(self.capacities))

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        cells = numbers(values.toarray() if is_sparse(values) else values, name)
        cells, is_arc = _of_shape(cells, self.capacities.shape, name), self.capacities != 0
        if strict:
            refuse((cells != 0) & ~is_arc, cells, name, "the graph has no arc there")
        return np.asarray(cells[is_arc])

    def shaped(self, values: Array) -> Any:
        cells, is_arc = np.zeros(self.capacities.shape, values.dtype), self.capacities != 0
        if np.count_nonzero(is_arc) != len(values):
            raise RuntimeError("the matrix has changed since it was solved")
        cells[is_arc] = values
        return cells

    def edges(self) -> Form:
        cells = self.capacities
        with np.errstate(invalid="ignore"):
            refuse(~(cells >= 0), cells, "graph", "a capacity must be 0 or more")
        if np.array_equal(cells, cells.T):
            return Matrix(np.triu(cells))
        if np.triu((cells != 0) & (cells.T != 0), 1).any():
            refuse(cells != cells.T, cells, "graph", _TWO_WAYS)
        return self


class Sparse(Arcs):
    def __init__(self, graph: Any) -> None:
        listed = entries(_square(graph))
        if graph.format in ("csr", "csc", "bsr") and not graph.has_canonical_format:
            # SciPy sorts and sums such a matrix in place, even when it is only read.
            graph = graph.copy()
            listed = entries(graph)
        self.matrix = graph
        super().__init__(listed, graph.shape[0], [])

    def per_arc(self, values: Any, name: str, *, strict: bool) -> Array:
        cells: Any = _of_shape(values.tocsr() if is_sparse(values) else numbers(values, name), self.matrix.shape, name)
        picked = numbers(np.asarray(cells[self.tails, self.heads]).ravel() if len(self.tails) else [], name)
        if strict:
            places = np.ravel_multi_index((self.tails, self.heads), cells.shape)
            wanted = np.ravel_multi_index(cells.nonzero(), cells.shape)
            places.sort()
            arcs = np.searchsorted(places, wanted, "right") - np.searchsorted(places, wanted, "left")
            for index in np.flatnonzero(arcs != 1)[:1]:
                row, column = divmod(wanted[index], self.vertices)
                raise ValueError(f"{name}[{row}, {column}] is not 0, but the graph has {arcs[index]} arcs there")
        return picked

    def shaped(self, values: Array) -> Any:
        from scipy.sparse import coo_array

        like = self.matrix
        if values.dtype.kind == "O":
            values = values.astype(np.int64)
        if like.format in ("csr", "csc"):
            return type(like)((values, like.indices[: len(values)].copy(), like.indptr.copy()), shape=like.shape)
        return type(like)(coo_array((values, (self.tails, self.heads)), shape=like.shape, copy=True))

    def edges(self) -> Form:
        from scipy.sparse import coo_array, triu

        self.network()  # Refuses bad entries before SciPy meets them.
        # Repeated entries are summed only to compare the triangles.
        wide = self.capacities.astype(f"{self.capacities.dtype.kind}8")
        cells = coo_array((wide, (self.tails, self.heads)), shape=self.matrix.shape).tocsr()
        rows, columns = (cells != cells.T).nonzero()
        if len(rows) == 0:
            return Triangle(self)
        if triu((cells != 0).multiply(cells.T != 0), 1).count_nonzero():
            raise ValueError(f"graph[{rows[0]}, {columns[0]}] is {cells[rows[0], columns[0]]}, but {_TWO_WAYS}")
        return self


class Triangle(Sparse):
    """The upper triangle of a symmetric matrix."""

    def __init__(self, whole: Sparse) -> None:
        upper = whole.tails <= whole.heads
        Arcs.__init__(self, (whole.tails[upper], whole.heads[upper], whole.capacities[upper]), whole.vertices, [])
        self.matrix, self.whole, self.upper = whole.matrix, whole, upper

    def shaped(self, values: Array) -> Any:
        entries = np.zeros(len(self.upper), values.dtype)
        entries[self.upper] = values
        return self.whole.shaped(entries)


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
