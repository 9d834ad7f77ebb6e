"""PyMaxflow's searches for a labelling of a grid.

`unary` has a cost for each cell and label. `binary[a, b]` is the cost of label `a` on a cell and `b` on the one before
it, along any axis. `preflow.problems` has the same searches with weights, on any graph, and with their energies.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, count
from typing import Any

import numpy as np

from .. import problems
from .._numbers import Array
from ._edges import Region, reach
from ._graph import GraphFloat, GraphInt

__all__ = ["abswap_grid", "abswap_grid_step", "aexpansion_grid", "aexpansion_grid_step", "energy_of_grid_labeling"]


def _axes(labels: Array) -> Iterator[tuple[tuple[int, ...], Region, Region]]:
    """For each axis: its step, the earlier cells of its links, and the later ones."""
    for step in np.eye(labels.ndim, dtype=int).tolist():
        yield tuple(step), *reach(labels.shape, tuple(step))


def _picked(unary: Array, labels: Array) -> Array:
    return np.take_along_axis(unary, labels[..., None].astype(np.intp), -1)[..., 0]


def _check(unary: Array, binary: Array, labels: Array) -> None:
    if binary.shape != unary.shape[-1:] * 2 or labels.shape != unary.shape[:-1]:
        raise ValueError(f"the shapes {unary.shape}, {binary.shape} and {labels.shape} of the arguments do not fit")
    if labels.dtype.kind not in "iu" or np.iinfo(labels.dtype).max < len(binary) - 1:
        raise ValueError(f"labels of the type {labels.dtype} cannot hold {len(binary)} labels")
    if labels.size and not 0 <= labels.min() <= labels.max() < len(binary):
        raise ValueError(f"the labels must be from 0 to {len(binary) - 1}")


def energy_of_grid_labeling(unary: Array, binary: Array, labels: Array) -> Any:
    """The sum of the costs of all cells and of all links."""
    _check(unary, binary, labels)
    pairs = sum(binary[labels[later], labels[earlier]].sum() for _, earlier, later in _axes(labels))
    return _picked(unary, labels).sum() + pairs


def _choose(unary: Array, binary: Array, labels: Array, options: tuple[Array, Array], is_free: Array) -> Any:
    """Gives each cell the better of its two `options`, and the first if both are as good. Only the cells that
    `is_free` marks get a node: the options of the others are equal."""
    graph = GraphFloat() if "f" in (unary.dtype.kind, binary.dtype.kind) else GraphInt()
    binary = binary.astype(graph._DTYPE)
    if is_free.all():
        ids = graph.add_grid_nodes(labels.shape)
    else:
        ids = np.full(labels.shape, -1)
        ids[is_free] = graph.add_nodes(int(is_free.sum()))
    first, second = (_picked(unary, option).astype(graph._DTYPE) for option in options)
    for step, earlier, later in _axes(labels):
        (neither, late), (early, both) = ([binary[y[later], x[earlier]] for y in options] for x in options)
        # A cell that has no choice leaves all to its neighbour.
        share = np.maximum(np.minimum(0, early - neither), both - late)
        second[earlier] += share
        second[later] += both - neither - share
        # Raising a negative capacity overstates a cost of one change alone, so no move makes things worse.
        for sign, cells, capacities in ((1, earlier, share + late - both), (-1, later, early - neither - share)):
            weights, structure = np.zeros_like(first), np.zeros((3,) * labels.ndim)
            weights[cells], structure[tuple(1 + sign * np.array(step))] = np.maximum(capacities, 0), 1
            graph.add_grid_edges(ids, weights, structure)
    graph.add_grid_tedges(ids, second, first)
    graph.maxflow()
    takes_second = np.zeros(labels.shape, bool)
    takes_second[is_free] = graph.get_grid_segments(ids[is_free])
    labels[...] = np.where(takes_second, options[1], options[0])
    return graph


def aexpansion_grid_step(alpha: int, D: Array, V: Array, labels: Array) -> tuple[Any, Any]:
    """Lets any cells take the label `alpha`, in place. Returns the energy after that, and the graph."""
    _check(D, V, labels)
    graph = _choose(D, V, labels, (labels.copy(), np.full_like(labels, alpha)), np.ones(labels.shape, bool))
    return energy_of_grid_labeling(D, V, labels).item(), graph


def abswap_grid_step(alpha: int, beta: int, D: Array, V: Array, labels: Array) -> tuple[Any, Any]:
    """Lets the cells of two labels trade them, in place. Returns the energy of those cells and their links, and
    the graph."""
    _check(D, V, labels)
    is_free = (labels == alpha) | (labels == beta)
    graph = _choose(D, V, labels, (np.where(is_free, beta, labels), np.where(is_free, alpha, labels)), is_free)
    links = (V[labels[b], labels[a]][is_free[a] | is_free[b]].sum() for _, a, b in _axes(labels))
    return (_picked(D, labels)[is_free].sum() + sum(links)).item(), graph


def _start(unary: Array, binary: Array, labels: Array | None) -> Array:
    if labels is None:
        labels = unary.argmin(-1).astype(np.int8 if unary.shape[-1] <= 127 else np.int64)
    _check(unary, binary, labels)
    return labels


def _descend(cycle: Callable[[], object], unary: Array, binary: Array, labels: Array, cycles: int | None) -> Array:
    least = None
    for _ in count() if cycles is None else range(cycles):
        cycle()
        energy = energy_of_grid_labeling(unary, binary, labels)
        if least is not None and not energy < least:
            break
        least = energy
    return labels


def aexpansion_grid(unary: Array, binary: Array, max_cycles: int | None = None, labels: Array | None = None) -> Array:
    """Lowers the energy by alpha-expansion, from the cheapest label of each cell or in place from `labels`.

    If `binary` is no metric, each move lowers the energy or leaves it, but may not be the best.
    """
    found = _start(unary, binary, labels)
    is_metric = all((binary + binary[c, c] <= binary[:, c, None] + binary[c]).all() for c in range(len(binary)))
    if is_metric and 1 <= found.ndim <= 3 and found.size and binary.min() >= 0 and np.isfinite(binary).all():
        found[...] = problems.alpha_expansion(unary, binary.T, start=found, cycles=max_cycles).labels
        return found

    def cycle() -> None:
        for alpha in range(len(binary)):
            aexpansion_grid_step(alpha, unary, binary, found)

    return _descend(cycle, unary, binary, found, max_cycles)


def abswap_grid(unary: Array, binary: Array, max_cycles: int | None = None, labels: Array | None = None) -> Array:
    """The same by alpha-beta swap."""
    found = _start(unary, binary, labels)

    def cycle() -> None:
        for alpha, beta in combinations(range(len(binary)), 2):
            abswap_grid_step(alpha, beta, unary, binary, found)

    return _descend(cycle, unary, binary, found, max_cycles)
