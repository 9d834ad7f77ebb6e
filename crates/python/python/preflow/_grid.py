"""Minimum cuts of rows, images and volumes."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import ChangedError
from ._incremental import weights
from ._lazy import Lazy, lazy
from ._numbers import Array, in_c_order, naturals, numbers, unify
from ._options import Options, run
from ._stats import Stats

if TYPE_CHECKING:
    from typing_extensions import Unpack

Planes = Mapping[Any, ArrayLike]


def steps_of(offset: Sequence[int]) -> list[int]:
    steps = np.atleast_1d(offset)
    if steps.ndim != 1 or steps.dtype.kind not in "iu" or not np.isin(steps, (-1, 0, 1)).all():
        raise ValueError(f"the offset {offset!r} must be a step of -1, 0 or 1 along each axis")
    return list(steps.tolist())


def read_grid(
    source: ArrayLike, sink: ArrayLike, links: Planes | None, arcs: Planes | None, *, copy: bool = False
) -> tuple[_native.Grid, tuple[int, ...], np.dtype[Any]]:
    given, directions = {"source": source, "sink": sink}, []
    for name, planes in (("links", links), ("arcs", arcs)):
        if not isinstance(planes, Mapping | None):
            raise TypeError(f"{name} must map offsets to weights, as a dict does")
        for offset, plane in (planes or {}).items():
            given[f"{name}[{offset!r}]"] = plane
            directions.append((steps_of(offset), name == "links"))
    arrays = {name: numbers(plane, name) for name, plane in given.items()}
    shape = next((array.shape for array in arrays.values() if array.ndim), ())
    for name, array in arrays.items():
        if array.ndim and array.shape != shape:
            raise ValueError(f"{name} has the shape {array.shape}, but must be one number or have the shape {shape}")
    whole = (np.broadcast_to(array, shape) for array in unify(arrays))
    source, sink, *joins = map(in_c_order, whole)
    pairs = [(offset, plane, both_ways) for (offset, both_ways), plane in zip(directions, joins, strict=True)]
    return _native.Grid(shape, source, sink, pairs, copy), shape, source.dtype


class GridSolution(Lazy):
    """A minimum cut of a grid."""

    value: Any
    """As in `Solution`."""
    error_bound: Any
    """As in `Solution`."""
    mask: NDArray[np.bool_]
    """For each cell, whether it is on the source side."""

    def __init__(self, native: _native.GridSolution, shape: tuple[int, ...]) -> None:
        self._native = native
        self.value, self.error_bound, self.mask = native.value, native.error_bound, native.mask().reshape(shape)

    @lazy
    def stats(self) -> Stats:
        """What the solve did."""
        return Stats(**self._native.stats())

    def __repr__(self) -> str:
        inside = np.count_nonzero(self.mask)
        return f"<GridSolution: value {self.value}, {inside} of {self.mask.size} cells on the source side>"


def solve_grid(
    grid: _native.Grid, shape: tuple[int, ...], warm_start: GridSolution | None, options: Options
) -> GridSolution:
    if not isinstance(warm_start, GridSolution | None):
        raise TypeError(f"warm_start must be a GridSolution, not {type(warm_start).__name__}")
    earlier = None if warm_start is None else warm_start._native

    def solve(native: _native.Options) -> _native.GridSolution:
        if earlier is not None:
            # Its flow is kept as what is left of its weights, so it is lost if those have changed.
            with suppress(ChangedError):
                return grid.solve(earlier, native)
        return grid.solve(None, native)

    return GridSolution(run(solve, **options), shape)


def grid_cut(
    source: ArrayLike,
    sink: ArrayLike,
    links: Planes | None = None,
    *,
    arcs: Planes | None = None,
    warm_start: GridSolution | None = None,
    **options: "Unpack[Options]",
) -> GridSolution:
    """Finds a minimum cut of a grid of one to three axes, without storing any arcs.

    Each weight is an array in the shape of the grid, or one number for all cells.

    Parameters
    ----------
    source, sink
        The weight of each cell's arc from the source, and to the sink.
    links
        For each offset, the weight both ways between a cell and its neighbour there. In an image, `(0, 1)`
        is to the right and `(1, 0)` is below. A weight that leads out of the grid is not read.
    arcs
        The same, but only from each cell to its neighbour.
    warm_start
        The solution of a similar grid, such as the frame before. If its arrays have changed, the solve is cold.
    options
        `threads`, `engine`, `cut`, `time_limit` and `progress`, as for `max_flow`.

    Examples
    --------
    >>> grid_cut([[9, 0, 0]], [[0, 0, 9]], {(0, 1): [[5, 1, 0]]}).mask
    array([[ True,  True, False]])
    """
    grid, shape, _ = read_grid(source, sink, links, arcs)
    return solve_grid(grid, shape, warm_start, options)


class IncrementalGrid:
    """What `Incremental` is to a graph, for a grid. The arguments are those of `grid_cut`, and are copied.

    An edit picks its `cells` as NumPy would, by a boolean mask or by a tuple of indices, slices and arrays.

    >>> row = IncrementalGrid([9, 0, 0, 0], [0, 0, 0, 9], {(1,): [5, 2, 3, 0]})
    >>> row.set_terminals(2, 9, 0)
    >>> row.solve(), row.value
    ((array([2]),), 3)
    """

    def __init__(
        self,
        source: ArrayLike,
        sink: ArrayLike,
        links: Planes | None = None,
        *,
        arcs: Planes | None = None,
        **options: "Unpack[Options]",
    ) -> None:
        # Users edit their own arrays beside this object, and the native half would go on reading them.
        grid, self._shape, self._dtype = read_grid(source, sink, links, arcs, copy=True)
        self._native = run(lambda native: _native.IncrementalGrid(grid, native), **options)
        self._options = options

    def _places(self, cells: Any) -> list[Array]:
        """For each axis, the index of each picked cell. The axes are broadcast, so no plane is allocated."""
        try:
            return [np.asarray(axis[cells]) for axis in np.broadcast_arrays(*np.indices(self._shape, sparse=True))]
        except IndexError as error:
            raise ValueError(f"cells: {error}") from None

    def _flat(self, places: list[Array]) -> list[int]:
        return list(np.ravel(np.ravel_multi_index(places, self._shape)).tolist())

    def set_terminals(self, cells: Any, source: ArrayLike, sink: ArrayLike) -> None:
        """Sets the weights of `cells` from the source and to the sink."""
        places = self._places(cells)
        sources = weights(source, places[0].shape, self._dtype, "source")
        self._native.set_terminals(self._flat(places), sources, weights(sink, places[0].shape, self._dtype, "sink"))

    def set_link(self, cells: Any, offset: Sequence[int], weight: ArrayLike) -> None:
        """Sets the weight both ways between `cells` and their neighbours at `offset`, a direction of the grid."""
        self._set_arcs(cells, offset, weight, both_ways=True)

    def set_arc(self, cells: Any, offset: Sequence[int], weight: ArrayLike) -> None:
        """As `set_link`, but only from each cell to its neighbour."""
        self._set_arcs(cells, offset, weight, both_ways=False)

    def _set_arcs(self, cells: Any, offset: Sequence[int], weight: ArrayLike, *, both_ways: bool) -> None:
        places, steps = self._places(cells), steps_of(offset)
        values = weights(weight, places[0].shape, self._dtype, "weight")
        for axis, (place, step, extent) in enumerate(zip(places, steps, self._shape, strict=False)):
            naturals(place + step, f"along axis {axis}, the neighbour of cells", extent)
        self._native.set_arcs(self._flat(places), steps, values, both_ways)

    def solve(self) -> tuple[NDArray[np.intp], ...]:
        """Solves the grid as it is now, and returns the cells that have changed side, as `numpy.nonzero` would."""
        return np.unravel_index(run(self._native.solve, **self._options), self._shape)

    @property
    def value(self) -> Any:
        """As in `GridSolution`, at the last solve."""
        return self._native.value

    @property
    def error_bound(self) -> Any:
        """As in `GridSolution`, at the last solve."""
        return self._native.error_bound

    @property
    def mask(self) -> NDArray[np.bool_]:
        """As in `GridSolution`, at the last solve. Each use makes a new array."""
        return self._native.mask().reshape(self._shape)

    @property
    def stats(self) -> Stats:
        """What the last solve did."""
        return Stats(**self._native.stats())

    def __repr__(self) -> str:
        return f"<IncrementalGrid: value {self.value}, shape {self._shape}>"
