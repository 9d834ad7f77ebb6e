"""Parametric cuts against one ordinary cut, pymineflow and prox-tv."""

import lzma
import math
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

Figures = dict[str, Any]
# Benches, rows and columns.
MINE = (26, 120, 120)
SHELLS = 128
WEIGHT, GAP = 15, 1e-6


def race(jobs: dict[str, Callable[[], object]], rounds: int) -> Figures:
    """The best time of each, in turns."""
    best = dict.fromkeys(jobs, math.inf)
    for name, job in list(jobs.items()) * rounds:
        start = perf_counter()
        job()
        best[name] = min(best[name], perf_counter() - start)
    return best


def lines(path: Path) -> list[str]:
    return (lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()).decode().splitlines()


def pit(path: Path) -> Figures:
    """The file has a value for each block, from the lowest bench up. Slopes are 45°, over three benches."""
    import pymineflow

    from preflow import problems

    values, factors = np.array(lines(path), np.int64), np.arange(1, SHELLS + 1) / SHELLS
    z, y, x = places = np.indices(MINE).reshape(3, -1)
    steps = [(1, 0, 0), (1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1), *((3, a, b) for a in (-2, 2) for b in (-2, 2))]
    above = places.T[:, None] + steps
    is_block = ((above >= 0) & (above < MINE)).all(2)
    needs = np.column_stack([np.nonzero(is_block)[0], np.ravel_multi_index(tuple(above[is_block].T), MINE)]).astype(
        np.uint32
    )

    def peer() -> Any:
        table = {"IX": x, "IY": y, "IZ": z, "VALUE": values}
        return pymineflow.nested_pits(table, block_size=(10, 10, 10), slopes=45, n_benches=3, factors=list(factors))

    assert [each.n_blocks for each in peer()] == problems.nested_closures(values, needs, factors).sizes
    jobs: dict[str, Callable[[], object]] = {
        "all": lambda: problems.nested_closures(values, needs, factors),
        "one": lambda: problems.nested_closures(values, needs, factors, threads=1),
        "cut": lambda: problems.closure(values, needs),
        "pymineflow": peer,
    }
    return race(jobs, 7)


def densest(path: Path) -> Figures:
    """The file has an edge on each line that starts with a digit. The one cut asks for 1.2 times the whole density."""
    import preflow

    edges = np.array([line.split()[:2] for line in lines(path) if line[:1].isdigit()], np.uint32)
    degrees = np.bincount(edges.ravel())
    pull = (10 * degrees - int(12 * degrees.mean())).astype(np.int32)
    links = *np.ascontiguousarray(edges.T), np.full(edges.shape, 10, np.int32)
    jobs: dict[str, Callable[[], object]] = {
        "all": lambda: preflow.problems.densest_subgraph(edges),
        "one": lambda: preflow.problems.densest_subgraph(edges, threads=1),
        "cut": lambda: preflow.max_flow(links, source_weights=pull.clip(0), sink_weights=(-pull).clip(0)),
    }
    return race(jobs, 7)


def denoise(is_whole: bool) -> Figures:
    """A megapixel of scikit-image's retina, with noise. The peer gets its faster method and the fewest rounds that do."""
    import prox_tv
    from skimage import color, data

    from preflow import problems

    noisy = 255 * color.rgb2gray(data.retina()[193:1217, 193:1217]) + np.random.default_rng(1).normal(
        0, 20, (1024, 1024)
    )
    noisy = noisy.round() if is_whole else noisy

    def energy(x: NDArray[np.float64]) -> float:
        return float(((x - noisy) ** 2).sum() / 2 + WEIGHT * sum(abs(np.diff(x, axis=axis)).sum() for axis in (0, 1)))

    least, peer = energy(problems.denoise(noisy, WEIGHT)), math.inf
    for method in ("kolmogorov", "dr"):
        rounds, seconds = 64.0, 0.0
        while seconds < peer:
            start = perf_counter()
            gap = energy(prox_tv.tv1_2d(noisy, WEIGHT, n_threads=2, max_iters=int(rounds), method=method)) / least - 1
            assert gap > -1e-12, "prox-tv has found a lower energy"
            seconds, rounds = perf_counter() - start, rounds * (1.1 if gap < 3 * GAP else 1.5)
            peer = min(peer, seconds if gap <= GAP else math.inf)
    jobs: dict[str, Callable[[], object]] = {
        "all": lambda: problems.denoise(noisy, WEIGHT),
        "one": lambda: problems.denoise(noisy, WEIGHT, threads=1),
    }
    return {**race(jobs, 2), "prox-tv": peer}


def tasks(mine: Path, graph: Path) -> dict[str, Callable[[], Figures]]:
    return {
        f"{SHELLS} nested pits": lambda: pit(mine),
        "Densest subgraph and all layers": lambda: densest(graph),
        "Denoising, whole levels": lambda: denoise(True),
        "Denoising, floats": lambda: denoise(False),
    }


def plot(axes: Any) -> None:
    """The example of docs/parametric.md."""
    import preflow

    cuts = preflow.parametric_cuts(([0, 2], [1, 1], [99, 99]), sink_weights=[0, 6, 5, 7], source_slopes=[4, 0, 2, 1])
    corners = [0, *cuts.parameters, 9]
    axes.plot(corners, [cuts.value(at) for at in corners], "o-", markevery=slice(1, -1), label="Minimum cut")
    for low, high in pairwise(corners):
        side = ", ".join(map(str, np.flatnonzero(cuts.source_side((low + high) / 2))))
        axes.annotate(
            f"{{{side}}}", ((low + high) / 2, cuts.value((low + high) / 2)), (8, -16), textcoords="offset points"
        )
    axes.set(xlabel="λ", ylabel="Value")
