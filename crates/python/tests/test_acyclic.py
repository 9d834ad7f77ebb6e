import networkx as nx
import numpy as np
import pytest

import preflow
from preflow.networkx import flow_func, maximum_flow, minimum_cut

# From 0 to 4, with 1, 2 and 3 on a ring.
RING = [0, 1, 2, 2, 3], [3, 2, 3, 4, 1], [2, 2, 1, 1, 2]
CYCLIC, ACYCLIC = [1, 2, 1, 1, 2], [1, 1, 0, 1, 1]
CASES = [({}, CYCLIC), ({"acyclic": False}, CYCLIC), ({"acyclic": True}, ACYCLIC)]


@pytest.mark.parametrize(("options", "flows"), CASES)
def test_alone_and_in_a_batch(options, flows):
    for solution in (preflow.max_flow(RING, 0, 4, **options), *preflow.max_flow_each([(RING, 0, 4)], **options)):
        assert solution.flows.tolist() == flows
        solution.verify()


@pytest.mark.parametrize("order", "CF")
def test_a_matrix_with_a_cycle_in_its_hint(order):
    matrix, hint = np.zeros((2, 5, 5), int)
    matrix[RING[:2]], hint[RING[:2]] = RING[2], CYCLIC
    solution = preflow.max_flow(np.asarray(matrix, order=order), 0, 4, warm_start=hint, acyclic=True)
    assert solution.flows[RING[:2]].tolist() == ACYCLIC


def test_incremental():
    ring = preflow.Incremental(RING, 0, 4)
    assert ring.flows(acyclic=True).tolist() == ACYCLIC
    assert ring.flows().tolist() == CYCLIC


def test_networkx():
    def listed(answer):
        return [answer[1][tail][head] for tail, head in zip(*RING[:2], strict=True)]

    graph = nx.empty_graph(5, nx.DiGraph)
    graph.add_weighted_edges_from(zip(*RING, strict=True), "capacity")
    assert listed(maximum_flow(graph, 0, 4)) == CYCLIC
    assert listed(maximum_flow(graph, 0, 4, acyclic=True)) == ACYCLIC
    assert listed(nx.maximum_flow(graph, 0, 4, flow_func=flow_func, acyclic=True)) == ACYCLIC
    assert minimum_cut(graph, 0, 4, acyclic=True) == minimum_cut(graph, 0, 4)


def test_it_is_refused_where_no_flows_come_back():
    with pytest.raises(TypeError, match="acyclic"):
        preflow.max_flow_pairs(RING, [(0, 4)], acyclic=True)
