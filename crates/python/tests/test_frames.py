import networkx as nx
import numpy as np
import pandas as pd
import pytest
from test_files import NAMES, adjacency, edges, network

import preflow

FRAMES = {
    "edges": edges,
    "nullable edges": lambda graph: edges(graph).convert_dtypes(),
    "categories": lambda graph: edges(graph).astype({"source": "category", "target": "category"}),
    "unknown names": lambda graph: pd.DataFrame(list(graph.edges(data="capacity"))),
    "grouped": lambda graph: edges(graph).groupby(["source", "target"])[["capacity"]].sum(),
    "capacities as text": lambda graph: edges(graph).astype({"capacity": str}),
    "matrix": adjacency,
    "shuffled matrix": lambda graph: adjacency(graph).iloc[::-1],
    "turned pivot": lambda graph: edges(graph).pivot(index="target", columns="source", values="capacity"),
    "pivot": lambda graph: edges(graph).pivot(index="source", columns="target", values="capacity"),
}


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_is_solved_by_name(name):
    for graph in map(network, range(3)):
        solution = preflow.max_flow(FRAMES[name](graph), NAMES[0], NAMES[-1])
        assert solution.value == nx.maximum_flow_value(graph, NAMES[0], NAMES[-1])
        assert {(u, v) for u, v, _ in solution.cut_arcs} == set(nx.edge_boundary(graph, solution.source_side))
        assert all(0 <= flow <= graph[u][v]["capacity"] for u, v, flow in solution.flows)
        assert len(solution.flows) == len(graph.edges)


def test_names_keep_their_types_beside_a_column_that_changes_rows():
    frame = pd.DataFrame({"u": [10, 30], "v": [20, 20], "capacity": [5, 4], "oneway": [True, False]})
    assert preflow.max_flow(frame, 10, 30).flows == [(10, 20, 4), (30, 20, 0), (20, 30, 4)]
    assert preflow.max_flow(preflow.read(frame, directed=True), 10, 30).value == 0


def test_integers_count_the_rows_of_a_matrix_unless_it_is_read():
    frame = pd.DataFrame([[0, 5, 1], [0, 0, 3], [0, 0, 0]], list("abc"), list("abc"))
    assert preflow.max_flow(frame, 0, 2).source_side.tolist() == [True, True, False]
    frame.index = frame.columns = [1, 2, 3]
    with pytest.warns(UserWarning, match="count the frame's rows"):
        assert preflow.max_flow(frame, 1, 2).value == 3
    assert preflow.max_flow(preflow.read(frame), 1, 2).value == 5
    assert preflow.max_flow(frame, 1, 3).source_side == [1, 2]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"capacity": [1, np.nan]}, "the capacity in row 1 of the frame is nan"),
        ({"capacity": [1, -2]}, "the capacity in row 1 of the frame is -2"),
        ({"to": ["t", None]}, "row 1 of the frame lacks an end"),
        ({"from": ["s", 7], "to": ["7", "t"]}, "as a number and as text"),
        ({"km": [1, 2], "lanes": [1, 2]}, "name a column with capacity_column"),
        ({"capacity": [1, 2], "unit": ["MW", "kW"]}, "`MW` and in `kW`"),
    ],
)
def test_a_faulty_frame_is_refused(columns, message):
    with pytest.raises(ValueError, match=message):
        preflow.max_flow(pd.DataFrame({"from": ["s", "s"], "to": ["t", "t"], **columns}), "s", "t")
