"""Reads SciPy's sparse matrices, in which the entries that repeat a place mean their sum.

SciPy's own sums wrap around in a narrow type, and some of them change the matrix, so none is used here.
"""

import math
import sys
from typing import Any

import numpy as np

from ._numbers import Array, naturals, numbers, refuse


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def stored(matrix: Any) -> tuple[Array, Array, Array]:
    """The rows, the columns and the values that a sparse matrix stores."""
    if matrix.format not in ("csr", "csc"):
        listed = matrix.tocoo(copy=False)
        return listed.row, listed.col, listed.data
    # SciPy's own conversion trusts `indptr`, and writes out of bounds if that is damaged.
    counts = np.diff(matrix.indptr)
    refuse(counts < 0, matrix.indptr[1:], "indptr[1:]", "it must not descend")
    count = matrix.indptr[-1]
    if matrix.indptr[0] != 0 or count > len(matrix.indices):
        raise ValueError(f"indptr must run from 0 to the {len(matrix.indices)} entries of the matrix")
    major, minor = np.repeat(np.arange(len(counts), dtype=np.int32), counts), matrix.indices[:count]
    return (major, minor, matrix.data[:count]) if matrix.format == "csr" else (minor, major, matrix.data[:count])


class Entries:
    """Each place of a matrix that has an entry, once, in the order of the first entries.

    Where the matrix repeats no place, these are its own arrays.
    """

    def __init__(self, matrix: Any, name: str) -> None:
        rows, columns, values = stored(matrix)
        self.shape: tuple[int, int] = matrix.shape
        self.repeats: Repeats | None = None
        if not _ascend(matrix, rows, columns):
            places = naturals(rows, f"the rows of {name}", 2**31).astype(np.int64) << 31
            places |= naturals(columns, f"the columns of {name}", 2**31)
            if not np.diff(np.sort(places)).all():
                self.repeats = Repeats(rows, columns, values, places, name)
                rows, columns, values = self.repeats.summed(name)
            elif matrix.format in ("csr", "csc", "bsr"):
                # SciPy sorts such a matrix in place, even when it is only read.
                rows, columns, values = rows.copy(), columns.copy(), values.copy()
        self.rows, self.columns, self.values = rows, columns, values

    def find(self, rows: Array, columns: Array) -> Array:
        """The position of each of these places among the entries, or -1."""
        from scipy.sparse import csr_array

        if len(rows) == 0:
            return np.zeros(0, np.intp)
        ranks = csr_array((np.arange(1, len(self.values) + 1), (self.rows, self.columns)), shape=self.shape)
        return np.asarray(ranks[rows, columns] - 1).ravel()

    def at(self, rows: Array, columns: Array) -> Array:
        """The value at each of these places."""
        return np.asarray(np.append(self.values, np.zeros(1, self.values.dtype))[self.find(rows, columns)])


def _ascend(matrix: Any, rows: Array, columns: Array) -> bool:
    if matrix.format not in ("csr", "csc"):
        return bool(((rows[1:] > rows[:-1]) | ((rows[1:] == rows[:-1]) & (columns[1:] > columns[:-1]))).all())
    # Here the one index is known to ascend, and the other may fall wherever that rises.
    minor = columns if matrix.format == "csr" else rows
    rises = np.empty(len(minor) + 1, bool)
    np.greater(minor[1:], minor[:-1], out=rises[1:-1])
    rises[matrix.indptr] = True
    return bool(rises.all())


class Repeats:
    """A copy of the entries of a matrix that repeats a place, in a group for each place."""

    def __init__(self, rows: Array, columns: Array, values: Array, places: Array, name: str) -> None:
        _, firsts, place_of = np.unique(places, return_index=True, return_inverse=True)
        leaders = firsts[place_of]
        self.rows, self.columns = rows.copy(), columns.copy()
        # Group `g` is the entries `order[starts[g]:][:counts[g]]`.
        self.order = np.argsort(leaders, kind="stable")
        self.starts = np.flatnonzero(leaders[self.order] == self.order)
        self.counts = np.diff(self.starts, append=len(places))
        self.is_boolean = values.dtype.kind == "b"
        values = numbers(values, name)
        self.dtype = values.dtype
        # The entries by groups, in a type that holds any sum within a group.
        self.terms: Array = values[self.order].astype(_wide(values, int(self.counts.max())))

    def summed(self, name: str) -> tuple[Array, Array, Array]:
        """The row, the column and the sum of each group. The sums keep the type of the entries if it holds them."""
        firsts = self.order[self.starts]
        rows, columns = self.rows[firsts], self.columns[firsts]
        with np.errstate(all="ignore"):
            # As in NumPy, the sum of booleans is whether any is true.
            sums = (np.maximum if self.is_boolean else np.add).reduceat(self.terms, self.starts)
            if self.dtype.kind == "f":
                is_finite = np.logical_and.reduceat(np.isfinite(self.terms), self.starts)
                for group in np.flatnonzero(is_finite & ~np.isfinite(sums))[:1]:
                    place = f"{name}[{rows[group]}, {columns[group]}]"
                    raise ValueError(f"the entries at {place} add up to a number beyond the range of float64")
                # One rounding for each sum, so that neither the order nor cancelling terms change it.
                long = np.flatnonzero(is_finite & (self.counts > 2))
                terms, spans = self.terms.tolist(), zip(self.starts[long].tolist(), self.counts[long].tolist())
                sums[long] = [math.fsum(terms[start : start + count]) for start, count in spans]
                fits = np.array_equal(sums.astype(self.dtype), sums)
            else:
                fits = np.iinfo(self.dtype).min <= int(sums.min()) and int(sums.max()) <= np.iinfo(self.dtype).max
        return rows, columns, sums.astype(self.dtype) if fits else sums

    def spread(self, values: Array) -> Array:
        """For each entry, the one of `values` that is its group's."""
        return self._as_stored(np.repeat(values, self.counts))

    def share(self, flows: Array) -> Array:
        """For each entry, its part of its group's flow. The first entries fill first, and a negative one gets 0."""
        dtype = {"f": np.float64, "O": object}.get(flows.dtype.kind, self.terms.dtype)
        room = np.maximum(self.terms, 0).astype(dtype)
        rank = np.arange(len(room)) - np.repeat(self.starts, self.counts)
        # The room in the earlier entries of each group. One running sum over all groups would round or wrap.
        before, step = np.zeros(len(room), dtype), 1
        before[rank > 0] = room[:-1][rank[1:] > 0]
        with np.errstate(over="ignore"):
            while (later := np.flatnonzero(rank > step)).size:
                before[later] += before[later - step]
                step *= 2
        shares = np.minimum(np.maximum(np.repeat(abs(flows).astype(dtype), self.counts) - before, 0), room)
        return self._as_stored(np.where(np.repeat(flows < 0, self.counts), -shares, shares).astype(flows.dtype))

    def _as_stored(self, grouped: Array) -> Array:
        values = np.empty_like(grouped)
        values[self.order] = grouped
        return values


def _wide(values: Array, count: int) -> type:
    if values.dtype.kind == "f":
        return np.float64
    return np.int64 if max(int(values.max()), -int(values.min())) * count < 2**63 else object
