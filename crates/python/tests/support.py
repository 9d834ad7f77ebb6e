import math

import networkx as nx
import numpy as np


def random_matrix(seed, most_vertices=12, density=0.4):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, most_vertices + 1)
    return rng.integers(1, 20, (n, n)) * (rng.random((n, n)) < density)


def as_arcs(matrix):
    tails, heads = np.nonzero(matrix)
    return tails, heads, matrix[tails, heads]


def reference(matrix, source=0, sink=None):
    """networkx's value and its source side, which is the largest."""
    graph = nx.from_numpy_array(np.asarray(matrix), create_using=nx.DiGraph, edge_attr="capacity")
    value, (side, _) = nx.minimum_cut(graph, source, len(matrix) - 1 if sink is None else sink)
    return value, [vertex in side for vertex in graph]


def check_flows(matrix, flows, value):
    """From the first vertex to the last."""
    assert ((flows >= 0) & (flows <= matrix)).all()
    flows = np.array(flows.tolist())
    assert (flows.sum(1) - flows.sum(0)).tolist() == [value, *[0] * (len(matrix) - 2), -value]


def slow_network():
    """Dinic's algorithm takes a phase for each of these many path lengths."""
    n = 150_000
    chain = np.arange(n - 1)
    return (
        np.r_[chain, chain[1:]],
        np.r_[chain + 1, np.full(n - 2, n - 1)],
        np.r_[np.full(n - 1, n), np.ones(n - 2, int)],
    )


INF = math.inf
