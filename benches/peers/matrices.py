"""Float matrices as people make them, from data that scikit-learn and scikit-image ship, and each way to pass one."""

import ctypes
import multiprocessing
import re
from collections.abc import Callable
from pathlib import Path
from timeit import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
# The share of each side of the photograph that is kept.
SHRUNK = {"photo-5000": 0.1385, "photo-30000": 0.339}


def kernel(points: Floats) -> Floats:
    """Gaussian weights between all points, with a free row and column at each end. Bands keep it to one matrix."""
    from scipy.spatial.distance import cdist

    weights = np.zeros((len(points) + 2,) * 2, np.float32)
    for first in range(0, len(points), 256):
        band = points[first : first + 256]
        weights[1 + first : 1 + first + len(band), 1:-1] = np.exp(-cdist(band, points, "sqeuclidean") / 2)
    np.fill_diagonal(weights, 0)
    return weights


def matrix(name: str) -> Floats:
    """It is symmetric. The source is the first vertex and the sink is the last."""
    if name == "digits":
        from sklearn.datasets import load_digits

        images, digit = load_digits(return_X_y=True)
        weights, is_known = kernel(images / 12), np.random.default_rng(1).random(len(digit)) < 0.1
        pull = 2 * weights.sum(1)[1:-1] * is_known * np.where(digit % 2, 1, -1)
    else:
        from skimage import data, transform

        picture = transform.rescale(data.astronaut(), SHRUNK[name], channel_axis=2)
        colour, place = picture.reshape(-1, 3), np.indices(picture.shape[:2]).reshape(2, -1).T
        weights, warmth = kernel(np.c_[10 * colour, 4 * place / len(picture)]), colour[:, 0] - colour[:, 2]
        pull = weights.sum(1).mean() * (warmth - np.median(warmth)) / (3 * warmth.std())
    weights[0, 1:-1] = weights[1:-1, 0] = np.maximum(pull, 0)
    weights[-1, 1:-1] = weights[1:-1, -1] = np.maximum(-pull, 0)
    return weights


def as_integers(cells: Floats) -> NDArray[np.int32]:
    """Scaled so that 32 bits hold the value, which some peers need."""
    return np.asarray(np.rint(cells * (1e9 / cells[0].sum())), np.int32)


def export(cells: Floats, file: Path) -> int:
    """Writes the arcs for the peers, rounded, and returns their value."""
    import preflow

    whole = as_integers(cells)
    whole[:, 0] = whole[-1] = 0
    tails, heads = np.nonzero(whole)
    np.concatenate([[len(whole), len(tails)], tails, heads, whole[tails, heads]]).astype(np.int32).tofile(file)
    return int(preflow.max_flow(whole, 0, len(whole) - 1).value)


def ways(cells: Floats) -> dict[str, Callable[[], Callable[[], object]]]:
    """Each prepares its arrays, untimed, and returns the call to time."""
    from scipy.spatial.distance import squareform

    import preflow

    sink, rng = len(cells) - 1, np.random.default_rng(1)

    def solve(graph: Any, **options: Any) -> Callable[[], Any]:
        return lambda: preflow.max_flow(graph, 0, sink, **options)

    def edits() -> Callable[[], object]:
        cut, arcs = preflow.Incremental(cells, 0, sink), np.count_nonzero(cells)

        def edit() -> None:
            cut.set_capacity(rng.integers(arcs, size=10), rng.random(10, np.float32))
            cut.solve()

        return edit

    return {
        "float32": lambda: solve(cells),
        "float64": lambda: solve(cells.astype(np.float64)),
        "float16": lambda: solve(cells.astype(np.float16)),
        "int32": lambda: solve(as_integers(cells)),
        "A slice of a larger array": lambda: solve(np.pad(cells, 1)[1:-1, 1:-1]),
        "Fortran order": lambda: solve(np.asfortranarray(cells)),
        "Undirected, symmetric": lambda: solve(cells, undirected=True),
        "Undirected, condensed": lambda: solve(squareform(cells), undirected=True),
        "Undirected, one triangle": lambda: solve(np.triu(cells), undirected=True),
        "Terminal weights": lambda: (
            lambda: preflow.max_flow(cells[1:-1, 1:-1], source_weights=cells[0, 1:-1], sink_weights=cells[-1, 1:-1])
        ),
        "With `flows`": lambda: lambda: solve(cells)().flows,
        "From an exact hint": lambda: solve(cells, warm_start=solve(cells)().flows),
        "`Incremental`, to set up": lambda: lambda: preflow.Incremental(cells, 0, sink),
        "Ten edits and a solve": edits,
    }


def cost(cells: Floats, way: str, runs: int = 5) -> dict[str, float]:
    """The best time, and the peak of memory beyond what the arrays take. A child process has a peak of its own."""

    def memory(field: str) -> int:
        return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])

    def measure() -> None:
        call = ways(cells)[way]()
        # Memory that the parent has freed would be used again, and not be counted.
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
        before, seconds = memory("VmRSS"), min(repeat(call, number=1, repeat=runs))
        sender.send({"seconds": seconds, "extra_bytes": memory("VmHWM") - before, "bytes": cells.nbytes})

    receiver, sender = multiprocessing.Pipe(False)
    child = multiprocessing.get_context("fork").Process(target=measure)
    child.start()
    sender.close()
    figures: dict[str, float] = receiver.recv()
    child.join()
    return figures
