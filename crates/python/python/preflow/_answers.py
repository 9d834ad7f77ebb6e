"""What the functions of `preflow.problems` return."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._lazy import Lazy, lazy
from ._network import arc_table
from ._numbers import Array, numbers, vertex

Indices = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True, eq=False)
class Matching:
    """The most pairs that the quotas allow.

    Every offered pair has an end in the cover, or is itself in `pair_cover`. So no matching has more pairs than
    the cover's quotas and `pair_cover` together, and this one has as many.
    """

    value: int
    """The number of pairs."""
    pairs: Indices
    """Rows of a left and a right vertex."""
    left_cover: Indices
    right_cover: Indices
    pair_cover: Indices
    """The chosen pairs that the cover does not touch. There are none unless both sides have quotas above 1."""
    oversubscribed: Indices
    """The left vertices that some largest matching leaves short: `right_cover` is too few partners for them."""


class Closure(Lazy):
    """The most valuable set of items that has all it needs."""

    value: Any
    """The sum of the members' values."""
    error_bound: Any
    """How much more another closure might be worth. It is 0 for integers."""
    members: Indices

    def __init__(self, value: Any, error_bound: Any, members: Indices, payments: _native.Payments) -> None:
        self.value, self.error_bound, self.members, self._payments = value, error_bound, members, payments

    @lazy
    def payments(self) -> Array:
        """The proof: for each need, what the item pays to the one it needs. Nothing is paid out of a closure,
        and what all items have above zero after the payments adds up to `value`. The needs of a sparse matrix are
        its nonzero entries, in the order of `tocoo()`."""
        return numbers(self._payments.compute(), "payments")

    def __repr__(self) -> str:
        return f"<Closure: value {self.value}, {len(self.members)} members>"


@dataclass(frozen=True, kw_only=True, eq=False)
class DisjointPaths:
    """As many disjoint paths as there can be. Removing as many `cut_arcs` and `cut_vertices` leaves no path."""

    value: int
    """The number of paths."""
    paths: list[list[int]]
    cut_arcs: Array
    """With the fields `tail`, `head` and `capacity`."""
    cut_vertices: Indices


@dataclass(frozen=True, kw_only=True, eq=False)
class Separator:
    """The `arcs` or `vertices` to remove, so that no path leads from `side` to the rest."""

    value: Any
    """Its size or its capacity. That much gets through from any vertex to any other."""
    arcs: Array
    """With the fields `tail`, `head` and `capacity`."""
    vertices: Indices
    side: NDArray[np.bool_]
    """For each vertex, whether it is shut in."""


def separator(network: _native.Network, found: tuple[Any, list[int], Indices, NDArray[np.bool_]]) -> Separator:
    value, arcs, vertices, side = found
    return Separator(value=value, arcs=arc_table(*network.arcs(arcs)), vertices=vertices, side=side)


class CutTree(Lazy):
    """A tree in which the lightest edge between two vertices has the value of their minimum cut."""

    def __init__(self, native: _native.CutTree) -> None:
        self._native = native

    @lazy
    def edges(self) -> list[tuple[int, int, Any]]:
        """Each vertex from 1 on, its parent, and the value of their edge."""
        return self._native.edges()

    def value(self, one: int, other: int) -> Any:
        """The value of a minimum cut between two vertices."""
        return self._native.value(vertex(one, "one"), vertex(other, "other"))

    def source_side(self, one: int, other: int) -> NDArray[np.bool_]:
        """For each vertex, whether it is on the side of `one` in such a cut."""
        return self._native.source_side(vertex(one, "one"), vertex(other, "other"))

    def __repr__(self) -> str:
        return f"<CutTree: {len(self.edges)} edges>"


@dataclass(frozen=True, kw_only=True)
class Elimination:
    """Why a team cannot finish first: its `rivals` share out `rival_wins`, which is more than `most_wins` each."""

    most_wins: int
    """The team's wins if it never loses again."""
    rivals: list[int]
    rival_wins: int
    """Their wins so far, and their games against each other."""
