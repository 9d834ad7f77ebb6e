"""The stand-in against PyMaxflow, and alpha-expansion against GCO."""

import math
from importlib import import_module
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

import grids

MODULES = ["preflow.pymaxflow", "maxflow"]
PROGRAMS = ["photo", "volume", "photo, edge by edge", "photo, its corner edge by edge"]
DISPARITIES = 60


def edge_by_edge(planes: grids.Planes, module: str) -> dict[str, Any]:
    maxflow, (source, sink, down, right), width = import_module(module), planes.reshape(4, -1).tolist(), planes.shape[2]
    start, graph = perf_counter(), maxflow.GraphInt(len(source), 2 * len(source))
    graph.add_nodes(len(source))
    for cell in range(len(source)):
        graph.add_tedge(cell, source[cell], sink[cell])
        if cell + width < len(source):
            graph.add_edge(cell, cell + width, down[cell], down[cell])
        if (cell + 1) % width:
            graph.add_edge(cell, cell + 1, right[cell], right[cell])
    value = graph.maxflow(), [graph.get_segment(cell) for cell in range(len(source))]
    return {"seconds": perf_counter() - start, "value": value}


def program(name: str) -> list[float]:
    """The best of three for each module, in turns."""
    run, planes = grids.pymaxflow if name in ("photo", "volume") else edge_by_edge, grids.planes(name.split(",")[0])
    planes, best = planes[:, :512, :512] if "corner" in name else planes, [math.inf] * 2
    for _ in range(3):
        ours, theirs = (run(planes, module) for module in MODULES)
        assert ours["value"] == theirs["value"], "PyMaxflow disagrees"
        best = [min(best[0], ours["seconds"]), min(best[1], theirs["seconds"])]
    return best


def motorcycle() -> NDArray[np.int32]:
    """The cost of each disparity at each pixel of a Middlebury pair that comes with scikit-image."""
    from skimage import data

    left, right = (picture.astype(np.int32) for picture in data.stereo_motorcycle()[:2])
    costs = [np.minimum(abs(left - np.roll(right, shift, 1)).sum(2), 60) for shift in range(DISPARITIES)]
    return np.stack(costs, 2).astype(np.int32)


def expansion(costs: NDArray[np.int32]) -> dict[str, list[Any]]:
    """Both run until no move helps."""
    from bkgco import GCO

    import preflow

    labels = np.arange(costs.shape[2], dtype=np.int32)
    pair_costs, start = 8 * np.minimum(abs(labels[:, None] - labels), 4), perf_counter()
    ours, middle = preflow.problems.alpha_expansion(costs, pair_costs).energy, perf_counter()
    peer = GCO.grid(costs.shape[:2], len(labels)).set_data_cost(costs).set_smooth_cost(pair_costs)
    theirs = peer.expansion()
    return {"seconds": [middle - start, perf_counter() - middle], "energies": [ours, theirs]}
