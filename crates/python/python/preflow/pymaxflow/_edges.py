"""The edges of a graph: planes of weights where they fit the lattice, and lists elsewhere.

No array is changed once it is stored, so copies of a graph and its solutions share them.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np

from .._numbers import Array

Offset = tuple[int, ...]
Region = tuple[slice, ...]
# Tails, heads, and a capacity each way.
Links = tuple[Array, Array, Array]


def _opposite(offset: Offset) -> Offset:
    return tuple(-step for step in offset)


def reach(shape: tuple[int, ...], offset: Offset) -> tuple[Region, Region]:
    """The cells that have a neighbour at `offset`, and those neighbours."""

    def region(steps: Offset) -> Region:
        return tuple(slice(min(n, max(0, -step)), max(0, n - max(0, step))) for n, step in zip(shape, steps))

    return region(offset), region(_opposite(offset))


def added(one: Array | None, other: Array) -> Array:
    """Refuses a sum of capacities that wraps around."""
    total = other if one is None else one + other
    if one is not None and total.min(initial=0) < 0:
        raise OverflowError("the capacities between two nodes add up to more than 64 bits hold")
    return total


class Edges:
    def __init__(self, dtype: np.dtype[Any]) -> None:
        self.dtype, self.count = dtype, 0
        # The ids of the first nodes, if they are a grid.
        self.grid: Array | None = None
        # By offset, and by whether they serve both ways.
        self.planes: dict[tuple[Offset, bool], Array] = {}
        self.lists: list[Links] = []

    def copy(self) -> "Edges":
        edges = Edges(self.dtype)
        edges.count, edges.grid, edges.planes, edges.lists = self.count, self.grid, dict(self.planes), list(self.lists)
        return edges

    def add_list(self, tails: Array, heads: Array, capacities: Array) -> None:
        if len(tails):
            self.count += len(tails)
            self.lists.append((tails, heads, capacities))

    def locate(self, ids: Array) -> tuple[Any, ...] | None:
        """The index that picks `ids` from the grid, if they are a block or a slice of it. Some may be -1."""
        if self.grid is None or not 0 < ids.ndim <= self.grid.ndim or ids.size == 0:
            return None
        first = 0 if ids.flat[0] >= 0 else int(np.argmax(ids >= 0))
        if not 0 <= ids.flat[first] < self.grid.size:
            return None
        place, own = np.unravel_index(ids.flat[first], self.grid.shape), np.unravel_index(first, ids.shape)
        for axes in combinations(range(self.grid.ndim), ids.ndim):
            index: list[Any] = list(place)
            for axis, at, extent in zip(axes, own, ids.shape):
                index[axis] = slice(max(0, place[axis] - at), place[axis] - at + extent)
            block = self.grid[tuple(index)]
            if block.shape == ids.shape and (np.array_equal(block, ids) or ((block == ids) | (ids == -1)).all()):
                return tuple(index)
        return None

    def add_plane(self, index: tuple[Any, ...], offset: Offset, weights: Array, both_ways: bool) -> None:
        """`weights` are those of the cells of a located block that have a neighbour at `offset` within it."""
        assert self.grid is not None
        plane, steps = np.zeros(self.grid.shape, self.dtype), iter(offset)
        is_turned = both_ways and offset < _opposite(offset)
        plane[index][reach(plane[index].shape, offset)[is_turned]] = weights
        whole = tuple(next(steps) if isinstance(part, slice) else 0 for part in index)
        key = (_opposite(whole) if is_turned else whole), both_ways
        self.planes[key] = added(self.planes.get(key), plane)

    def lattice(self, nodes: int) -> tuple[dict[Offset, Array], dict[Offset, Array]] | None:
        """The links and the arcs of `grid_cut`, if they are all that a graph of so many `nodes` has."""
        if self.lists or self.grid is None or self.grid.size != nodes:
            return None
        links = {offset: plane for (offset, both_ways), plane in self.planes.items() if both_ways}
        arcs = {offset: plane for (offset, both_ways), plane in self.planes.items() if not both_ways}
        for offset in [offset for offset in links if offset in arcs or _opposite(offset) in arcs]:
            plane = links.pop(offset)
            back = np.roll(plane, offset, range(plane.ndim))
            for step, weights in ((offset, plane), (_opposite(offset), back)):
                arcs[step] = added(arcs.get(step), weights)
        return links, arcs

    def _listed_planes(self) -> Iterator[Links]:
        for (offset, both_ways), plane in self.planes.items():
            assert self.grid is not None
            here, there = reach(plane.shape, offset)
            is_edge = plane[here] != 0
            forth = plane[here][is_edge]
            back = forth if both_ways else np.zeros_like(forth)
            yield self.grid[here][is_edge], self.grid[there][is_edge], np.stack([forth, back], 1)

    def links(self) -> Links:
        none = np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros((0, 2), self.dtype)
        tails, heads, capacities = map(np.concatenate, zip(none, *self._listed_planes(), *self.lists))
        return tails, heads, capacities
