"""The grids of the benchmark, made from a public-domain photograph and from noise, and PyMaxflow's time on them."""

from importlib import import_module
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

Planes = NDArray[np.int32]
WIDE_SCREEN = (2160, 3840)


def weigh(image: NDArray[np.float64], pull: NDArray[np.float64], smoothness: float) -> Planes:
    """The weights from the source and to the sink, and a link along each axis that is weak across an edge."""
    planes = [np.maximum(pull, 0), np.maximum(-pull, 0)]
    for axis in range(image.ndim):
        squares = np.diff(image, axis=axis) ** 2
        ends = [(0, int(other == axis)) for other in range(image.ndim)]
        planes.append(np.pad(1 + smoothness * np.exp(-0.5 * squares / squares.mean()), ends))
    return np.array(planes).astype(np.int32)


def planes(name: str) -> Planes:
    from scipy import ndimage
    from skimage import color, data, transform

    rng = np.random.default_rng(1)
    if name == "photo":
        grey = transform.rescale(color.rgb2gray(data.astronaut()), 3) + rng.normal(0, 0.05, (1536, 1536))
        return weigh(grey, 100 * (grey - 0.45), 400)
    inside = ndimage.gaussian_filter(rng.normal(size=(112, 112, 112)), 6) > 0
    density = np.where(inside, 1, -1) + rng.normal(0, 1.5, inside.shape)
    return weigh(density, 20 * density, 60)


def pymaxflow(planes: Planes, module: str = "maxflow") -> dict[str, Any]:
    """Through its own calls for grids."""
    maxflow = import_module(module)
    (source, sink, *links), start = planes, perf_counter()
    graph = maxflow.GraphInt(source.size, source.size * len(links))
    cells = graph.add_grid_nodes(source.shape)
    for axis, weights in enumerate(links):
        structure = np.zeros((3,) * len(links), np.int32)
        structure[tuple(1 + int(other == axis) for other in range(len(links)))] = 1
        graph.add_grid_edges(cells, weights=weights, structure=structure, symmetric=True)
    graph.add_grid_tedges(cells, source, sink)
    value = int(graph.maxflow())
    graph.get_grid_segments(cells)
    return {"seconds": perf_counter() - start, "value": value}


def write_strokes(path: Path) -> None:
    """A cup of coffee, enlarged and given a sensor's noise. Two strokes start it, and twenty land at random."""
    from skimage import data, transform

    rng = np.random.default_rng(1)
    picture = transform.resize(data.coffee()[30:368], WIDE_SCREEN, order=1, preserve_range=True)
    picture += rng.normal(0, 3, picture.shape)
    marks = np.zeros(WIDE_SCREEN, np.uint8)
    for mark in range(3, 23):
        top, left = rng.integers(2100), rng.integers(3500)
        marks[top : top + 24, left : left + 300] = mark
    marks[200:1900, 1800:1824] = marks[1400:1424, 700:2800] = 1
    marks[100:2000, 200:224] = marks[100:2000, 3500:3524] = 2
    path.write_bytes(picture.clip(0, 255).astype(np.uint8).tobytes() + marks.tobytes())
