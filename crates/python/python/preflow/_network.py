"""From a graph and what else is asked of it to a network of the native half."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._graphs import Form, Graph, form_of
from ._numbers import Array, in_c_order, nearest, numbers, unify, vertex
from ._shapes import Shape


class Network(NamedTuple):
    """It holds no array of capacities. So the native half can tell which of them are copies that nobody else has."""

    native: _native.Network
    shape: Shape
    dtype: np.dtype[Any]
    cells: int
    hint: Array | None
    supplies: Array | None

    def shaped(self, flows: Array) -> Any:
        return self.shape(self.native, flows)


def read(
    graph: Graph,
    terminals: list[int],
    vertices: int | None,
    undirected: bool,
    lower_bounds: Any = None,
    vertex_capacities: Mapping[int, float] | None = None,
    supplies: Array | None = None,
    warm_start: Any = None,
) -> Network:
    form = form_of(graph, vertices, terminals)
    if not undirected and lower_bounds is None and vertex_capacities is None and supplies is None:
        return _network(form, form.network(), warm_start, None)

    if undirected and lower_bounds is not None:
        raise ValueError("an undirected edge cannot have a lower bound, which needs a direction")
    form = form.edges() if undirected else form
    arrays = {"capacities": form.capacities}
    if lower_bounds is not None:
        arrays["lower_bounds"] = form.per_arc(lower_bounds, "lower_bounds", strict=True)
    if vertex_capacities is not None:
        if not isinstance(vertex_capacities, Mapping):
            raise TypeError("vertex_capacities must map vertices to their capacities, as a dict does")
        arrays["vertex_capacities"] = numbers(list(vertex_capacities.values()), "vertex_capacities")
        if arrays["vertex_capacities"].ndim != 1:
            raise TypeError("vertex_capacities must map each vertex to one number")
    if supplies is not None:
        arrays["supplies"] = supplies
    # The flow on an edge is negative if it runs backwards.
    arrays = dict(zip(arrays, map(in_c_order, unify(arrays, signed=undirected)), strict=True))

    form.capacities = arrays["capacities"]
    native = form.network().undirected() if undirected else form.network()
    if lower_bounds is not None:
        native = native.with_lower_bounds(arrays["lower_bounds"])
    if vertex_capacities is not None:
        limited = [vertex(key, "a key of vertex_capacities") for key in vertex_capacities]
        native = native.with_vertex_capacities(limited, arrays["vertex_capacities"])
    return _network(form, native, warm_start, arrays.get("supplies"))


def _network(form: Form, native: _native.Network, flows: Any, supplies: Array | None) -> Network:
    dtype = form.capacities.dtype
    hint = None if flows is None else in_c_order(nearest(form.per_arc(flows, "warm_start", strict=False), dtype))
    return Network(native, form.shape(), dtype, form.capacities.size, hint, supplies)


def arc_table(tails: Array, heads: Array, amounts: Array, name: str = "capacity") -> Array:
    arcs = np.empty(len(tails), [("tail", np.intp), ("head", np.intp), (name, amounts.dtype)])
    arcs["tail"], arcs["head"], arcs[name] = tails, heads, amounts
    return arcs
