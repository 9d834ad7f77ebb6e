"""Gives the flows on the arcs the shape of the graph that they came from.

That can be long after the solve, when the graph has changed or its memory is gone. So nothing here holds an
array of the user's: where the arcs are is asked of the native network, which checks what was lent to it.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from . import _native
from ._numbers import Array
from ._sparse import Entries


class Shape(ABC):
    @abstractmethod
    def __call__(self, network: _native.Network, flows: Array) -> Any:
        """From one flow for each arc."""

    def flows(self, network: _native.Network, solution: _native.Solution, weights: int) -> Any:
        """Those of a `solution`, without the last that are of so many terminal `weights`."""
        flows = solution.flows()
        return self(network, flows[: len(flows) - weights] if weights else flows)


class AsList(Shape):
    def __call__(self, network: _native.Network, flows: Array) -> Array:
        return flows


class AsLinks(Shape):
    def __call__(self, network: _native.Network, flows: Array) -> Array:
        return flows.reshape(-1, 2)


class AsMatrix(Shape):
    def __init__(self, side: int, *, is_condensed: bool) -> None:
        self.side, self.is_condensed = side, is_condensed

    def __call__(self, network: _native.Network, flows: Array) -> Array:
        cells = np.zeros((self.side, self.side), flows.dtype)
        cells.ravel()[network.pattern()] = flows
        return cells[np.triu_indices(self.side, 1)] if self.is_condensed else cells

    def flows(self, network: _native.Network, solution: _native.Solution, weights: int) -> Array:
        if self.is_condensed:
            return solution.flows(range(self.side - 1, -1, -1))
        return solution.flows([self.side] * self.side).reshape(self.side, self.side)


class AsSparse(Shape):
    """The class and the pattern of `matrix`. If only some of its `entries` are arcs, `is_arc` says which."""

    def __init__(self, matrix: Any, entries: Entries, is_arc: Array | None = None) -> None:
        self.kind, self.format, self.shape, self.is_arc = type(matrix), matrix.format, matrix.shape, is_arc
        self.index_type = np.result_type(entries.rows, entries.columns)
        self.indptr = matrix.indptr.copy() if self.format in ("csr", "csc") else None
        # The other formats are made by a conversion, which would add the shares up again.
        self.repeats = entries.repeats if self.format in ("csr", "csc", "coo") else None
        self.ends = None
        if self.repeats is not None:
            self.ends = self.repeats.rows, self.repeats.columns
        elif is_arc is not None:
            self.ends = entries.rows.copy(), entries.columns.copy()

    def __call__(self, network: _native.Network, flows: Array) -> Any:
        from scipy.sparse import coo_array

        rows, columns = (
            ends.astype(self.index_type) for ends in self.ends or [ends[: len(flows)] for ends in network.ends()]
        )
        if self.is_arc is not None:
            of_arcs, flows = flows, np.zeros(len(self.is_arc), flows.dtype)
            flows[self.is_arc] = of_arcs
        if self.repeats is not None:
            flows = self.repeats.share(flows)
        if flows.dtype.kind == "O":
            flows = _in_64_bits(flows)
        if self.indptr is not None:
            return self.kind((flows, columns if self.format == "csr" else rows, self.indptr.copy()), shape=self.shape)
        return self.kind(coo_array((flows, (rows, columns)), shape=self.shape))


def _in_64_bits(flows: Array) -> Array:
    least, most = flows.min(initial=0), flows.max(initial=0)
    for dtype in (np.int64, np.uint64):
        if np.iinfo(dtype).min <= least and most <= np.iinfo(dtype).max:
            return flows.astype(dtype)
    raise OverflowError("a flow does not fit the 64 bits of a sparse matrix; pass (tails, heads, capacities)")
