"""Times the Python package, by the wall clock around each call."""

import signal
import threading
import timeit
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

ROUNDS = 3


def graph(file: Path, dense: bool) -> tuple[Any, int]:
    """An exported network in the form in which the Rust call gets it, and its sink."""
    words = np.fromfile(file, np.int32)
    tails, heads, capacities = words[2:].reshape(3, -1)
    if not dense:
        return (tails.copy(), heads.copy(), capacities.copy()), words[0] - 1
    matrix = np.zeros((words[0], words[0]), np.int32)
    matrix[tails, heads] = capacities
    return matrix, words[0] - 1


def large(network: Any, sink: int, rust: Callable[[], Any]) -> dict[str, float]:
    """The two languages take turns, with three runs a turn."""
    import preflow

    times: dict[str, list[float]] = {"rust": [], "python": []}
    for _ in range(ROUNDS):
        theirs = rust()
        times["rust"].append(theirs["seconds"]["auto"])
        for _ in range(3):
            start = perf_counter()
            solution = preflow.max_flow(network, 0, sink)
            times["python"].append(perf_counter() - start)
            assert solution.value == theirs["value"]
            del solution
    best = min(times["python"])
    delays = [interrupt(lambda: preflow.max_flow(network, 0, sink), best * share) for share in (0.1, 0.4, 0.7)]
    return {"rust": min(times["rust"]), "python": best, "interrupt": max(delays)}


def interrupt(call: Callable[[], object], after: float) -> float:
    """The seconds from a Ctrl-C to the KeyboardInterrupt."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background jobs start deaf to it.
    timer, start = threading.Timer(after, signal.raise_signal, [signal.SIGINT]), perf_counter()
    with suppress(KeyboardInterrupt):
        timer.start()
        call()
        timer.join()
    return perf_counter() - start - after


def tiny() -> dict[str, float]:
    """The whole call on three vertices, which bounds the overhead."""
    import preflow

    matrix = np.array([[0, 5, 1], [0, 0, 3], [0, 0, 0]])
    arcs = (*map(np.ascontiguousarray, np.nonzero(matrix)), matrix[matrix != 0])

    def time(network: Any) -> float:
        return min(timeit.repeat(lambda: preflow.max_flow(network, 0, 2), number=5000, repeat=9)) / 5000

    return {"a matrix": time(matrix), "a tuple of arrays": time(arcs)}


def networkx(name: str) -> list[float]:
    """`nx.minimum_cut` on 10⁵ edges: the best of three with the backend, converting each time, and with networkx."""
    import networkx as nx

    G = nx.barabasi_albert_graph(20_005, 5, seed=1) if name == "hubs" else nx.grid_2d_graph(224, 224)
    capacities = np.random.default_rng(1).integers(1, 100, G.number_of_edges()).tolist()
    nx.set_edge_attributes(G, dict(zip(G.edges, capacities, strict=True)), "capacity")
    G.__networkx_cache__, ends, best, cuts = None, (min(G), max(G) if name == "grid" else 1), [np.inf] * 2, []
    for index, backend in list(enumerate(("preflow", "networkx"))) * 3:
        start = perf_counter()
        cuts.append(nx.minimum_cut(G, *ends, backend=backend))
        best[index] = min(best[index], perf_counter() - start)
    assert cuts[0] == cuts[1], "networkx disagrees"
    return best
