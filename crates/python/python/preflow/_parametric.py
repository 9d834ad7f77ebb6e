"""The minimum cuts at every value of a parameter."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _network
from ._graphs import Graph
from ._grid import Planes, read_grid
from ._numbers import Array, convert, in_c_order, numbers, unify
from ._options import Options, run
from ._ratios import Ratio, all_to_native, from_native, to_native

if TYPE_CHECKING:
    from typing_extensions import Unpack


class NestedCuts:
    """Minimum cuts whose source sides grow with the parameter λ. They are numbered from 0.

    Integers give exact `Fraction`s. A float that is given for λ stands for the fraction that it is meant as, 0.1 for 1/10.
    """

    first: Array
    """For each vertex, the first cut that has it on the source side. If none has, it is the number of cuts."""

    def __init__(self, native: _native.NestedCuts, shape: tuple[int, ...]) -> None:
        self._native, self._shape, self._has_lines = native, shape, False
        self.first = self._shaped(native.first().view(np.int32))

    def _shaped(self, array: Array) -> Array:
        return array[: math.prod(self._shape)].reshape(self._shape)

    @cached_property
    def parameters(self) -> list[Ratio]:
        """The breakpoints, ascending, where cut `i` ends at breakpoint `i`. Or the values `at`, one for each cut."""
        return list(map(from_native, self._native.parameters()))

    @cached_property
    def joins_at(self) -> NDArray[np.float64]:
        """For each vertex, the one of `parameters` at which it joins the source side, as a float. It may be infinite."""
        return self._shaped(self._native.joins_at())

    def source_side(self, parameter: Any) -> NDArray[np.bool_]:
        """For each vertex, whether it is on the source side at this λ."""
        return self._shaped(self._native.source_side(to_native(parameter, "parameter")))

    def value(self, parameter: Any) -> Ratio:
        """The capacity of that cut. The first call reads the graph again."""
        value = self._native.value(to_native(parameter, "parameter"), not self._has_lines)
        self._has_lines = True
        return from_native(value)

    def verify(self) -> None:
        """Proves every cut minimum without solving again, or raises `RuntimeError`."""
        self._native.verify()

    def __repr__(self) -> str:
        return f"<NestedCuts: {len(self.parameters)} parameters, {self.first.size} vertices>"


def _solve(
    subject: Any, shape: tuple[int, ...], slopes: dict[str, Array], at: Iterable[Any] | None, options: Options
) -> NestedCuts:
    for name, array in slopes.items():
        if array.ndim and array.shape != shape:
            raise ValueError(f"{name} has the shape {array.shape}, but must be one number or have the shape {shape}")
    same = unify(slopes, signed=True)
    dtype = {"i": np.int64, "O": object}.get(same[0].dtype.kind, np.float64)
    rises, falls = (in_c_order(np.broadcast_to(convert(array, dtype, "slopes"), shape)).ravel() for array in same)
    listed = None if at is None else all_to_native(at, "at")
    return NestedCuts(run(lambda native: _native.NestedCuts(subject, rises, falls, listed, native), **options), shape)


def _slopes(source: ArrayLike, sink: ArrayLike) -> dict[str, Array]:
    return {"source_slopes": numbers(source, "source_slopes"), "sink_slopes": numbers(sink, "sink_slopes")}


def parametric_cuts(
    graph: Graph,
    source: int | None = None,
    sink: int | None = None,
    *,
    source_weights: ArrayLike | None = None,
    sink_weights: ArrayLike | None = None,
    source_slopes: ArrayLike = 0,
    sink_slopes: ArrayLike = 0,
    at: Iterable[Any] | None = None,
    vertices: int | None = None,
    undirected: bool = False,
    **options: "Unpack[Options]",
) -> NestedCuts:
    """Finds the minimum cut for every λ, where the arcs from the source rise with λ and those to the sink fall.

    Parameters
    ----------
    graph, source, sink, source_weights, sink_weights, vertices, undirected, options
        The network at λ = 0, as for `max_flow`. It has one source and one sink, or else terminal weights.
    source_slopes, sink_slopes
        One number, or one for each vertex: what its arc from the source, and to the sink, gains for each unit of λ. The
        first are 0 or more, and the second 0 or less.
    at
        The only values of λ to solve for, ascending. That is cheaper than all breakpoints.

    Examples
    --------
    Vertex 0 earns 2λ and needs vertex 1, which costs 3. Vertex 2 earns λ and costs 4.

    >>> cuts = parametric_cuts(([0], [1], [100]), sink_weights=[0, 3, 4], source_slopes=[2, 0, 1])
    >>> cuts.parameters, cuts.source_side(2), cuts.value(2)
    ([Fraction(3, 2), Fraction(4, 1)], array([ True,  True, False]), Fraction(5, 1))
    """
    slopes, ends = _slopes(source_slopes, sink_slopes), _network.Ends.of(source, sink, source_weights, sink_weights)
    if len(ends.sources) != 1 or len(ends.sinks) != 1:
        raise ValueError("a parametric network has one source and one sink, or else terminal weights")
    terminals = [] if ends.weights else ends.sources + ends.sinks
    if vertices is None and isinstance(graph, tuple):
        vertices = next((len(array) for array in slopes.values() if array.ndim), None)
    network = _network.read(graph, terminals, vertices, undirected, weights=ends.weights).native
    count = network.vertex_count - 2 * bool(ends.weights)
    return _solve((network, *ends.sources, *ends.sinks), (count,), slopes, at, options)


def parametric_grid_cuts(
    source: ArrayLike,
    sink: ArrayLike,
    links: Planes | None = None,
    *,
    arcs: Planes | None = None,
    source_slopes: ArrayLike = 0,
    sink_slopes: ArrayLike = 0,
    at: Iterable[Any] | None = None,
    **options: "Unpack[Options]",
) -> NestedCuts:
    """As `parametric_cuts`, for the grid of `grid_cut`. The slopes and the answers have its shape.

    >>> parametric_grid_cuts(0, [1, 2, 9], {(1,): 2}, source_slopes=1).joins_at
    array([2.5, 2.5, 7. ])
    """
    grid, shape, _ = read_grid(source, sink, links, arcs)
    return _solve(grid, shape, _slopes(source_slopes, sink_slopes), at, options)
