"""Times one solver from PyPI on a file from `measure export`: solvers.py NAME FILE.

Each function converts the arrays to the solver's liking, untimed, and returns the call to time.
"""

import json
import sys
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Solve = Callable[[], int]


class Network(NamedTuple):
    """The source is the first vertex and the sink is the last."""

    vertices: int
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    capacities: NDArray[np.int32]


def or_tools(network: Network) -> Solve:
    from ortools.graph.python import max_flow

    capacities = network.capacities.astype(np.int64)

    def solve() -> int:
        solver = max_flow.SimpleMaxFlow()
        solver.add_arcs_with_capacity(network.tails, network.heads, capacities)
        solver.solve(0, network.vertices - 1)
        return int(solver.optimal_flow())

    return solve


def hpf(order: str, network: Network) -> Solve:
    import thinhpf

    def solve() -> int:
        solver = thinhpf.hpf(network.vertices, len(network.tails), capacity_type="int32", root_order=order)
        solver.add_node(network.vertices)
        solver.set_source(0)
        solver.set_sink(network.vertices - 1)
        solver.add_edges(network.tails.view(np.uint32), network.heads.view(np.uint32), network.capacities)
        solver.mincut()
        return int(solver.compute_maxflow())

    return solve


def pymaxflow(network: Network) -> Solve:
    """It wants terminal arcs as weights, and does best with opposite arcs as one edge."""
    build, direct = pymaxflow_graph(network)
    return lambda: direct + int(build().maxflow())


def pymaxflow_graph(network: Network) -> tuple[Callable[[], Any], int]:
    """The call that builds its graph, and the capacity that goes straight from the source to the sink."""
    import maxflow
    from scipy.sparse import coo_array

    n, tails, heads, capacities = network
    supply = np.bincount(heads, capacities * ((tails == 0) & (heads < n - 1)), n).astype(np.int64)
    demand = np.bincount(tails, capacities * ((heads == n - 1) & (tails > 0)), n).astype(np.int64)
    direct = int(capacities[(tails == 0) & (heads == n - 1)].sum())
    lower, upper = np.minimum(tails, heads), np.maximum(tails, heads)
    inner = (lower > 0) & (upper < n - 1)
    # The real part leads up and the imaginary part down, so that one sum merges both.
    both = capacities * np.where(tails < heads, 1, 1j)
    pairs = coo_array((both[inner], (lower[inner], upper[inner])), shape=(n, n)).tocsr().tocoo()
    up, down = pairs.data.real.astype(np.int64), pairs.data.imag.astype(np.int64)

    def build() -> Any:
        solver = maxflow.GraphInt(n, len(up))
        solver.add_grid_tedges(solver.add_nodes(n), supply, demand)
        solver.add_edges(pairs.row, pairs.col, up, down)
        return solver

    return build, direct


def reuse_trees(network: Network) -> float:
    """PyMaxflow's median time for ten edits of terminal arcs, the only kind that it can lower, and a solve."""
    solver, rng = pymaxflow_graph(network)[0](), np.random.default_rng(1)
    solver.maxflow()
    terminal = np.flatnonzero((network.tails == 0) | (network.heads == network.vertices - 1))
    times = []
    for arcs in rng.choice(terminal, (41, 10), replace=False):
        changes = rng.integers(-network.capacities[arcs], network.capacities[arcs] + 1)
        edits = list(zip(network.tails[arcs].tolist(), network.heads[arcs].tolist(), changes.tolist(), strict=True))
        start = perf_counter()
        for tail, head, change in edits:
            solver.add_tedge(*((head, change, 0) if tail == 0 else (tail, 0, change)))
            solver.mark_node(tail or head)
        solver.maxflow(reuse_trees=True)
        times.append(perf_counter() - start)
    return float(np.median(times))


def scipy_dinic(network: Network) -> Solve:
    from scipy.sparse import csgraph, csr_array

    n, tails, heads, capacities = network
    matrix = csr_array((capacities, (tails, heads)), shape=(n, n))
    return lambda: int(csgraph.maximum_flow(matrix, 0, n - 1).flow_value)


def scipy_matching(network: Network) -> Solve:
    from scipy.sparse import csgraph, csr_array

    n, tails, heads, _ = network
    inner, lefts = (tails > 0) & (heads < n - 1), int(np.sum(tails == 0))
    pairs = (tails[inner] - 1, heads[inner] - 1 - lefts)
    matrix = csr_array((np.ones(len(pairs[0]), bool), pairs), shape=(lefts, n - 2 - lefts))
    return lambda: int(np.sum(csgraph.maximum_bipartite_matching(matrix) >= 0))


def igraph_tree(network: Network) -> Solve:
    """All Gomory-Hu trees of a network have the same weight."""
    import igraph

    graph = igraph.Graph(network.vertices, np.column_stack([network.tails, network.heads]).tolist())
    capacities = network.capacities.tolist()
    return lambda: round(sum(graph.gomory_hu_tree(capacities).es["flow"]))


SOLVERS: dict[str, Callable[[Network], Solve]] = {
    "or-tools": or_tools,
    "hpf-fifo": partial(hpf, "fifo"),
    "hpf-lifo": partial(hpf, "lifo"),
    "pymaxflow": pymaxflow,
    "scipy": scipy_dinic,
    "scipy-matching": scipy_matching,
    "igraph-tree": igraph_tree,
}


def main() -> None:
    words = np.fromfile(sys.argv[2], np.int32)
    network = Network(int(words[0]), *words[2:].reshape(3, -1))
    if sys.argv[1] == "reuse-trees":
        print(reuse_trees(network))
        return
    solve = SOLVERS[sys.argv[1]](network)
    print("ready", flush=True)
    start = perf_counter()
    value = solve()
    print(json.dumps({"seconds": perf_counter() - start, "value": value}))


if __name__ == "__main__":
    main()
