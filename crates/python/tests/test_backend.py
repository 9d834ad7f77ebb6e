"""The backend against networkx itself, and against its tests."""

import os
import re
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from preflow._nx_graph import Converted

pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")
SUITES = ["flow.tests.test_maxflow", "flow.tests.test_gomory_hu", "bipartite.tests.test_matching"]
SUITES += [f"connectivity.tests.test_{name}" for name in ("connectivity", "cuts", "disjoint_paths", "stoer_wagner")]
# Each function, whether it takes two nodes, and the part of its answer that is unique.
FUNCTIONS = [
    (nx.maximum_flow, True, lambda answer: (answer[0], {u: set(flows) for u, flows in answer[1].items()})),
    (nx.minimum_cut, True, None),
    (nx.minimum_cut_value, True, None),
    (nx.gomory_hu_tree, False, lambda tree: sorted(weight for *_, weight in tree.edges(data="weight"))),
    (nx.stoer_wagner, False, lambda answer: answer[0]),
    (nx.minimum_edge_cut, True, None),
    (nx.minimum_edge_cut, False, len),
    *((function, is_local, None) for function in (nx.edge_connectivity, nx.node_connectivity) for is_local in (0, 1)),
    *((nx.minimum_node_cut, is_local, len) for is_local in (0, 1)),
    *(
        (function, True, lambda paths: len(list(paths)))
        for function in (nx.edge_disjoint_paths, nx.node_disjoint_paths)
    ),
    (nx.bipartite.maximum_matching, False, len),
]


@pytest.mark.parametrize(("function", "is_local", "unique"), FUNCTIONS)
def test_answers_and_errors_are_those_of_networkx(function, is_local, unique):
    answered = 0
    for seed in range(200):
        rng = np.random.default_rng(seed)
        G = nx.relabel_nodes(nx.gnp_random_graph(rng.integers(1, 9), rng.random(), seed, directed=seed % 3 == 0), str)
        G.add_edges_from([("0", "0")] * (seed % 7 == 0))
        for _, _, data in G.edges(data=True):
            data.update({key: int(rng.integers(5)) for key in ("capacity", "weight") if rng.random() < 0.95})
        answers = []
        for backend in ("networkx", "preflow"):
            try:
                answer = function(G, *["0", "1"] * is_local, backend=backend)
                answers.append(unique(answer) if unique else answer)
            except nx.NetworkXException as error:
                answers.append(nx.NetworkXError if "not in graph" in str(error) else type(error))
            except NotImplementedError:
                break
        else:
            assert answers[0] == answers[1], seed
            answered += not isinstance(answers[0], type)
    assert answered > 15


def test_a_graph_is_converted_once_and_what_is_declined_goes_to_networkx():
    G = nx.DiGraph([(0, 1, {"capacity": 3}), (1, 2, {"capacity": 2}), (0, 2, {"capacity": -1})])
    with pytest.raises(NotImplementedError):
        nx.minimum_cut(G, 0, 2, backend="preflow")
    with nx.config.backend_priority(algos=["preflow"]):
        assert nx.minimum_cut_value(G, 0, 2) == 2
        (cached,) = G.__networkx_cache__["backends"]["preflow"].values()
        G.add_edge(0, 2, capacity=1)
        assert isinstance(cached, Converted) and nx.minimum_cut(G, 0, 2) == (3, ({0, 1}, {2}))
        assert nx.maximum_flow_value(G, 0, 2, flow_func=nx.flow.edmonds_karp, cutoff=1) == 1


def test_networkx_passes_its_own_tests(tmp_path):
    modules = [f"networkx.algorithms.{suite}" for suite in SUITES]
    environment = {**os.environ, "NETWORKX_TEST_BACKEND": "preflow", "NETWORKX_FALLBACK_TO_NX": "True"}
    command = [sys.executable, "-m", "pytest", "--quiet", "-p", "no:cacheprovider", "--pyargs", *modules]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and int(re.findall(r"(\d+) passed", done.stdout)[-1]) > 100, done.stdout
