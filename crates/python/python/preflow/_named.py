"""Graphs whose vertices have names, and the answers in those names."""

import difflib
import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ._errors import InfeasibleError, TimeLimitError, UnboundedError
from ._lazy import Lazy, fresh, lazy
from ._numbers import LARGEST, Array
from ._solution import Solution
from ._stats import Stats

NamedArc = tuple[Any, Any, Any]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NamedGraph:
    """What `read` gives, and `max_flow` takes with terminals by name. Only `read` makes one."""

    names: Sequence[Any]
    """The name of each vertex."""
    _graph: Any
    """A matrix, or the tails, the heads and the capacities."""
    notes: list[str] = field(default_factory=list)
    """What the reader had to assume, and the columns that it did not use."""
    undirected: bool = False
    sources: list[Any] = field(default_factory=list)
    """The terminals that a DIMACS file names."""
    sinks: list[Any] = field(default_factory=list)
    _unit: Fraction = Fraction(1)
    """What the capacities are counted in. Decimal text is solved in integers, and so exactly."""
    _lower_bounds: Array | None = None
    _zones: int = 0
    """So many of the first vertices let no flow through. They can only be terminals."""
    _aliases: Mapping[str, int] = field(default_factory=dict)

    @cached_property
    def arrays(self) -> tuple[Array, Array, Array]:
        """The tails, the heads and the capacities, for the functions that count vertices from 0.

        Fractions become floats. Lower bounds and zones are left out.
        """
        if isinstance(self._graph, tuple):
            tails, heads, capacities = self._graph
            return tails, heads, capacities if self._unit == 1 else np.array(self._amounts(capacities))
        tails, heads = np.nonzero(self._graph)
        return tails, heads, self._graph[tails, heads]

    def __repr__(self) -> str:
        return f"<NamedGraph: {len(self.names)} vertices, {'un' * self.undirected}directed>"

    @cached_property
    def _vertices(self) -> dict[Any, int]:
        return {**self._aliases, **dict(zip(self.names, range(len(self.names)), strict=True))}

    def _find(self, name: Any) -> int | None:
        """A file does not tell 7 from "7"."""
        if isinstance(name, bool | np.bool_) or not isinstance(name, Hashable):
            return None
        if isinstance(self.names, range):
            number = int(str(name)) if str(name).isdecimal() else -1
            return self.names.index(number) if number in self.names else None
        return self._vertices.get(name, self._vertices.get(str(name)))

    def _vertex(self, name: Any, what: str) -> int:
        if (vertex := self._find(name)) is not None:
            return vertex
        nearest = difflib.get_close_matches(str(name), map(str, self.names[:10_000]), n=1)
        hint = f": the nearest name is {nearest[0]!r}" if nearest else ""
        raise ValueError(f"the {what} {name!r} is not in the network{hint}")

    def _terminals(self, given: Any, own: list[Any], what: str) -> list[int]:
        if given is None and not own:
            raise TypeError(f"no {what} is given")
        names = own if given is None else given
        # A tuple is one name if the graph has it, or lacks its first item. Otherwise it lists names.
        is_one = self._find(names) is not None or isinstance(names, str | tuple) or not isinstance(names, Iterable)
        if is_one and isinstance(names, tuple) and self._find(names) is None:
            is_one = self._find(next(iter(names), None)) is None
        return [self._vertex(name, what) for name in ([names] if is_one else names)]

    def _amounts(self, units: Array) -> list[Any]:
        return [_real(amount, self._unit) for amount in units.tolist()]


def _real(amount: Any, unit: Fraction) -> Any:
    """An `int` if the unit is whole, and otherwise the nearest `float`."""
    if unit == 1 or amount is None or isinstance(amount, float):
        return amount
    return amount * unit.numerator if unit.denominator == 1 else amount * unit.numerator / unit.denominator


class NamedSolution(Lazy):
    """A `Solution` in the names of a `NamedGraph`. An arc is a tuple of its tail, its head and an amount."""

    value: Any
    """The value of the flow: an `int`, or a `float` if some capacity is not whole."""
    exact_value: Fraction
    """The same without rounding. For a file of text, it is the true maximum."""
    notes: list[str]
    """Those of the graph."""
    error_bound: Any
    """As in `Solution`."""

    def __init__(self, solution: Solution, graph: NamedGraph, unit: Fraction) -> None:
        self._solution, self._native = solution, solution._native
        self._graph, self._unit = graph, unit
        self.value, self.exact_value = _real(solution.value, unit), Fraction(solution.value) * unit
        self.error_bound, self.notes = solution.error_bound, graph.notes

    def _names(self, vertices: Iterable[int]) -> list[Any]:
        return [self._graph.names[vertex] for vertex in vertices]

    def _arcs(self, tails: Array, heads: Array, amounts: Array) -> list[NamedArc]:
        real = (_real(amount, self._unit) for amount in amounts.tolist())
        return list(zip(self._names(tails.tolist()), self._names(heads.tolist()), real, strict=True))

    @lazy
    def source_side(self) -> list[Any]:
        """The vertices on the source side of the cut."""
        return self._names(np.flatnonzero(self._solution.source_side).tolist())

    @lazy
    def cut_arcs(self) -> list[NamedArc]:
        """The arcs that leave the source side, with their capacities."""
        arcs = self._solution.cut_arcs
        return self._arcs(arcs["tail"], arcs["head"], arcs["capacity"])

    @lazy
    def back_arcs(self) -> list[NamedArc]:
        """The arcs that force flow back across the cut, with their lower bounds."""
        return self._arcs(*self._native.back_arcs())

    @lazy
    def cut_vertices(self) -> list[Any]:
        """The vertices whose own capacity is in the cut."""
        return self._names(self._solution.cut_vertices.tolist())

    @lazy
    def flows(self) -> list[NamedArc]:
        """Every arc with its flow, in input order. On an edge that is negative if it runs from the head to the tail."""
        flows, graph = self._solution.flows, self._graph._graph
        tails, heads = graph[:2] if isinstance(graph, tuple) else np.nonzero(graph)
        return self._arcs(tails, heads, flows if flows.ndim == 1 else flows[tails, heads])

    @fresh
    def stats(self) -> Stats:
        """What the solve did."""
        return self._solution.stats

    def paths(self) -> list[tuple[list[Any], Any]]:
        """The flow as paths from a source to a sink, each as its vertices and its amount."""
        return [(self._names(path), _real(amount, self._unit)) for path, amount in self._solution.paths()]

    def critical_arcs(self) -> list[tuple[Any, Any, Any, bool, bool, bool]]:
        """The arcs that matter, as in `Solution`: each is followed by `in_some_cut`, `in_every_cut`, `worth_widening`."""
        table = self._solution.critical_arcs()
        arcs = self._arcs(table["tail"], table["head"], table["capacity"])
        return [(*arc, *row[3:]) for arc, row in zip(arcs, table.tolist(), strict=True)]

    def verify(self) -> None:
        """Proves the answer right by code that the engines do not share, or raises RuntimeError."""
        self._native.verify()

    def __repr__(self) -> str:
        return f"<NamedSolution: value {self.value}, {len(self.source_side)} vertices on the source side>"


def solve_named(
    solve: Callable[..., Any], graph: NamedGraph, ends: tuple[Any, Any], undirected: bool, limits: Any, warm_start: Any
) -> NamedSolution:
    """Lets `solve`, which is `max_flow`, work on the numbers behind the names. `limits` are the vertex capacities."""
    source, sink = ends
    sources, sinks = graph._terminals(source, graph.sources, "source"), graph._terminals(sink, graph.sinks, "sink")
    for vertex in set(sources) & set(sinks):
        raise ValueError(f"{graph.names[vertex]!r} is both a source and a sink")
    if graph._zones and undirected:
        raise ValueError("an undirected network cannot keep flow out of the zones: read it with through_zones=True")
    hint = warm_start._solution if isinstance(warm_start, NamedSolution) else warm_start
    limits, finer = _limits(graph, limits)
    options = {"undirected": undirected or graph.undirected, "vertex_capacities": limits, "warm_start": hint}
    numbers, lower, unit = graph._graph, graph._lower_bounds, graph._unit / finer
    if isinstance(numbers, tuple):
        tails, heads, capacities = numbers
        if graph._zones:
            shut = [(end < graph._zones) & ~np.isin(end, own) for end, own in ((tails, sources), (heads, sinks))]
            capacities = capacities.copy()
            capacities[shut[0] | shut[1]] = 0
        if finer > 1:
            capacities, lower = _scaled(capacities, finer), None if lower is None else _scaled(lower, finer)
        numbers, options["vertices"] = (tails, heads, capacities), len(graph.names)
    try:
        solution = solve(numbers, sources, sinks, lower_bounds=lower, **options)
    except UnboundedError as error:
        path = [graph.names[vertex] for vertex in error.path]
        raise UnboundedError(f"the flow is unbounded: {' -> '.join(map(str, path))} is infinite", path) from None
    except InfeasibleError as error:
        names, must, can = [graph.names[v] for v in error.vertices], _real(error.must, unit), _real(error.can, unit)
        message = f"no flow meets the bounds: {must} must cross the border of {names[:8]}, but only {can} can go back"
        raise InfeasibleError(message, names, error.overflows, must, can) from None
    except TimeLimitError as error:
        least, most = _real(error.lower, unit), _real(error.upper, unit)
        raise TimeLimitError(f"the time limit passed: the value is from {least} to {most}", least, most) from None
    except OverflowError as error:
        raise OverflowError(f"{error}; reading with float=True solves it within a bound") from None
    return NamedSolution(solution, graph, unit)


def _limits(graph: NamedGraph, given: Any) -> tuple[Any, int]:
    """The vertex capacities by number, and how many times finer the unit must be for them to be whole in it."""
    if not isinstance(given, Mapping):
        return given, 1
    limits = {graph._vertex(name, "vertex"): limit for name, limit in given.items()}
    if graph._unit == 1:
        return limits, 1
    finite = {vertex: Fraction(str(limit)) / graph._unit for vertex, limit in limits.items() if limit != math.inf}
    finer = math.lcm(*(limit.denominator for limit in finite.values()))
    return {vertex: int(limit * finer) for vertex, limit in finite.items()}, finer


def _scaled(units: Array, factor: int) -> Array:
    """A huge capacity stays finite."""
    return np.array([item if item == math.inf else min(item * factor, LARGEST) for item in units.tolist()], object)
