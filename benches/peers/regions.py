"""Times `preflow cluster` and `solve --memory` against `solve`, from a DIMACS file to the value and the cut."""

import json
import os
import socket
import subprocess
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

import grids

PREFLOW = "target/release/preflow"
ROUNDS = 3
Arcs = list[tuple[Any, Any, Any]]


def lattice(planes: grids.Planes) -> tuple[int, Arcs]:
    """The cells count from 3, after the source and the sink."""
    source, sink, *links = planes
    cells = 3 + np.arange(source.size).reshape(source.shape)
    arcs: Arcs = [(1, cells, source), (cells, 2, sink)]
    for axis, weights in enumerate(links):
        # The links that would wrap round are empty.
        beyond = np.roll(cells, -1, axis)
        arcs += [(cells, beyond, weights), (beyond, cells, weights)]
    return source.size + 2, arcs


def mesh(count: int) -> tuple[int, Arcs]:
    """The triangulation of random points in a square, numbered in strips, between its left and right fifths."""
    from scipy.spatial import Delaunay

    x, y = np.random.default_rng(1).random((2, count))
    order = np.argsort(np.floor(64 * y) + x)
    x, y, points = x[order], y[order], 3 + np.arange(count)
    firsts, heads = Delaunay(np.column_stack([x, y])).vertex_neighbor_vertices
    edges = (points.repeat(np.diff(firsts)), 3 + heads, 1)
    return count + 2, [(1, points, 100 * (x < 0.2)), (points, 2, 100 * (x > 0.8)), edges]


def write(name: str, path: Path) -> int:
    """Returns the number of arcs."""
    vertices, groups = mesh(500_000) if name == "mesh" else lattice(grids.planes(name))
    arcs: NDArray[np.int64] = np.hstack([np.reshape(np.broadcast_arrays(*group), (3, -1)) for group in groups])
    arcs = arcs[:, arcs[2] > 0]
    with path.open("w") as file:
        file.write(f"p max {vertices} {arcs.shape[1]}\nn 1 s\nn 2 t\n")
        for part in np.array_split(arcs.T, 100):
            file.write("a %d %d %d\n" * len(part) % tuple(part.ravel().tolist()))
    return int(arcs.shape[1])


def run(*commands: list[str]) -> dict[str, Any]:
    """Runs them at once. The first gives the answer, and the peak is the largest of any."""
    # GNU time starts small. A child of this process would count our memory as its own.
    timed = [["/usr/bin/time", "--format=%M", PREFLOW, *command, "--json"] for command in commands]
    start = perf_counter()
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) for command in timed]
    outputs = [process.communicate() for process in processes]
    seconds, answer = perf_counter() - start, json.loads(outputs[0][0])
    peak = 1024 * max(int(errors.split()[-1]) for _, errors in outputs)
    cut = hash((answer["value"], *answer["source_side"]))
    return {"seconds": seconds, "peak": peak, "cut": cut, **answer["stats"].get("cluster", {})}


def cluster(file: Path, ranks: int) -> dict[str, Any]:
    hosts = file.with_name("hosts")
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(ranks)]
        hosts.write_text("".join(f"127.0.0.1:{free.getsockname()[1]}\n" for free in sockets))
    threads = str(max(1, (os.cpu_count() or 1) // ranks))
    command = ["cluster", str(file), "--hosts", str(hosts), "--threads", threads, "--rank"]
    return run(*([*command, str(rank)] for rank in range(ranks)))


def measure(name: str, work: Path) -> dict[str, Any]:
    """The ways take turns, and the fastest run of each counts."""
    file = work / "large.max"
    arcs, solve = write(name, file), ["solve", str(file), "--threads", "1"]
    budget = run(solve)["peak"] // 4
    ways: dict[str, Callable[[], dict[str, Any]]] = {
        "solve": lambda: run(solve),
        "two": lambda: cluster(file, 2),
        "four": lambda: cluster(file, 4),
        "paged": lambda: run([*solve, "--memory", str(budget)]),
    }
    runs = [{way: take() for way, take in ways.items()} for _ in range(ROUNDS)]
    assert len({taken["cut"] for turn in runs for taken in turn.values()}) == 1, "the cuts differ"
    best = {way: min((turn[way] for turn in runs), key=lambda taken: taken["seconds"]) for way in ways}
    return {"arcs": arcs, "budget": budget, **best}
