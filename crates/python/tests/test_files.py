"""Files that other tools write, read back by `preflow.read` and solved against networkx."""

import bz2
import gzip
import json
import lzma
import pickle
import random
import zipfile
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import zstandard
from scipy import io, sparse

import preflow

NAMES = ["Köln", "R&D", "a<b", "it's", "n1", "7", "Zürich", "東京", "end"]


def network(seed, kind=nx.DiGraph, names=NAMES):
    rng, graph = random.Random(seed), kind()
    graph.add_nodes_from(names)
    for u in names:
        for v in rng.sample(names, 5):
            if u != v:
                graph.add_edge(u, v, weight=rng.random(), capacity=rng.randint(1, 80) / 4, kind="pipe")
    return graph


def check(path, graph, spell=str, **options):
    source, *_, sink = graph
    solution = preflow.max_flow(preflow.read(path, **options), spell(source), spell(sink))
    assert solution.value == nx.maximum_flow_value(graph, source, sink) > 0
    assert spell(source) in solution.source_side
    assert sum(capacity for *_, capacity in solution.cut_arcs) == solution.value
    solution.verify()


def edges(graph):
    return nx.to_pandas_edgelist(graph)


def adjacency(graph):
    return nx.to_pandas_adjacency(graph, weight="capacity")


def by_igraph(graph):
    return igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")


DOCUMENTS = {
    "graphml": nx.write_graphml,
    "graphml with named keys": lambda g, p: nx.write_graphml(g, p, named_key_ids=True, infer_numeric_types=True),
    "graphml in latin-1": lambda g, p: nx.write_graphml(g, p, encoding="iso-8859-1"),
    "graphml of a multigraph": lambda g, p: nx.write_graphml(nx.MultiDiGraph(g) if g.is_directed() else g, p),
    "gml": nx.write_gml,
    "json": lambda g, p: p.write_text(json.dumps(nx.node_link_data(g))),
    "json with links": lambda g, p: p.write_text(json.dumps(nx.node_link_data(g, edges="links"), indent=1)),
    "cytoscape": lambda g, p: p.write_text(json.dumps(nx.cytoscape_data(g))),
    "igraph graphml": lambda g, p: by_igraph(g).write_graphml(str(p)),
    "igraph gml": lambda g, p: by_igraph(g).write_gml(str(p)),
}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_documents(tmp_path, name, kind):
    for seed in range(3):
        DOCUMENTS[name](graph := network(seed, kind), tmp_path / "net")
        check(tmp_path / "net", graph)
        assert preflow.read(tmp_path / "net").names == NAMES


TABLES = {
    "edgelist": nx.write_edgelist,
    "edgelist with commas": lambda g, p: nx.write_edgelist(g, p, delimiter=","),
    "edgelist of values": lambda g, p: nx.write_edgelist(g, p, data=["capacity"]),
    "csv": lambda g, p: edges(g).to_csv(p),
    "european csv": lambda g, p: edges(g).to_csv(p, sep=";", decimal=",", index=False),
    "matrix": lambda g, p: adjacency(g).to_csv(p),
    "matrix without row labels": lambda g, p: adjacency(g).to_csv(p, index=False),
    "matrix without column labels": lambda g, p: adjacency(g).to_csv(p, header=False),
    "matrix with empty cells": lambda g, p: adjacency(g).replace(0, np.nan).to_csv(p, sep="\t"),
    "printed matrix": lambda g, p: p.write_text(adjacency(g).to_string()),
    "pivot": lambda g, p: edges(g).pivot(index="source", columns="target", values="capacity").to_csv(p),
    "xlsx": lambda g, p: edges(g).to_excel(p.with_suffix(".xlsx"), engine="openpyxl"),
    "xlsx with a margin": lambda g, p: edges(g).to_excel(
        p.with_suffix(".xlsx"), engine="xlsxwriter", index=False, startrow=2, startcol=1
    ),
    "xlsx matrix": lambda g, p: adjacency(g).replace(0, np.nan).to_excel(p.with_suffix(".xlsx")),
    "ods": lambda g, p: edges(g).to_excel(p.with_suffix(".ods"), index=False),
    "ods matrix": lambda g, p: adjacency(g).to_excel(p.with_suffix(".ods")),
    "npz of columns": lambda g, p: np.savez(p, **{name: np.array(list(cells)) for name, cells in edges(g).items()}),
    **{
        end: lambda g, p, end=end: edges(g).to_csv(p.with_suffix(end)) for end in (".gz", ".xz", ".zst", ".bz2", ".zip")
    },
}


@pytest.mark.parametrize("name", TABLES)
def test_tables(tmp_path, name):
    for seed in range(3):
        TABLES[name](graph := network(seed), tmp_path / "net")
        check(*tmp_path.iterdir(), graph)


def cells(graph):
    return nx.to_numpy_array(graph, weight="capacity")


ARRAYS = {
    "savetxt": lambda g, p: np.savetxt(p, cells(g)),
    "savetxt with commas": lambda g, p: np.savetxt(p, cells(g), fmt="%g", delimiter=","),
    "savetxt edges": lambda g, p: np.savetxt(p, list(g.edges(data="capacity"))),
    "frame": lambda g, p: pd.DataFrame(cells(g)).to_csv(p),
    "frame without index": lambda g, p: pd.DataFrame(cells(g)).to_csv(p, index=False),
    "sheet": lambda g, p: pd.DataFrame(cells(g)).to_excel(p.with_suffix(".xlsx"), header=False, index=False),
    "igraph adjacency": lambda g, p: by_igraph(g).write_adjacency(str(p), attribute="capacity"),
    "igraph ncol": lambda g, p: by_igraph(nx.relabel_nodes(g, str)).write_ncol(str(p), weights="capacity"),
    "mmwrite": lambda g, p: io.mmwrite(p, sparse.coo_array(cells(g))),
    "savez": lambda g, p: np.savez(p, cells(g)),
    "savez beside others": lambda g, p: np.savez_compressed(p, ends=[0, 8], capacity=cells(g).astype(">f4")),
    **{
        kind: lambda g, p, kind=kind: sparse.save_npz(p, sparse.coo_array(cells(g)).asformat(kind))
        for kind in ("csr", "csc", "coo", "dia")
    },
    "bsr": lambda g, p: sparse.save_npz(p, sparse.bsr_matrix(cells(g), blocksize=(3, 3)), compressed=False),
}


@pytest.mark.parametrize("name", ARRAYS)
def test_arrays(tmp_path, name):
    for seed in range(3):
        ARRAYS[name](graph := network(seed, names=range(9)), tmp_path / "net")
        (path,) = tmp_path.iterdir()
        first = next(iter(preflow.read(path).names))
        check(path, graph, str if isinstance(first, str) else lambda vertex, first=first: vertex + first)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_edgelist, DOCUMENTS["json"]])
def test_numpy_numbers_and_missing_capacities(tmp_path, write):
    graph = nx.DiGraph([(0, 1, {"capacity": np.float64(2.5)}), (1, 2, {"capacity": np.inf}), (2, 3)])
    write(graph, tmp_path / "net")
    with pytest.raises(ValueError, match="the capacity is missing; default_capacity"):
        preflow.read(tmp_path / "net")
    check(tmp_path / "net", graph, default_capacity=np.inf)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_edgelist, DOCUMENTS["json"]])
def test_the_nodes_of_a_grid_are_tuples(tmp_path, write):
    write(nx.grid_2d_graph(3, 3).to_directed(), tmp_path / "net")
    graph = preflow.read(tmp_path / "net")
    ends = [(0, 0), (2, 2)] if write is not nx.write_gml else ["(0,0)", "(2,2)"]
    assert preflow.max_flow(graph, *ends).value == 2


FOREIGN = {
    "GEXF": nx.write_gexf,
    "Pajek": lambda g, p: by_igraph(g).write_pajek(str(p)),
    "LEDA": lambda g, p: by_igraph(g).write_leda(str(p)),
    "LGL": lambda g, p: by_igraph(g).write_lgl(str(p)),
    "DOT": lambda g, p: by_igraph(g).write_dot(str(p)),
    "graph6": lambda g, p: nx.write_graph6(g.to_undirected(), p),
    "sparse6": lambda g, p: nx.write_sparse6(g.to_undirected(), p, header=False),
    "adjacency list": nx.write_adjlist,
    "JSON without": lambda g, p: p.write_text(json.dumps(nx.adjacency_data(g))),
    "list in JSON": lambda g, p: edges(g).to_json(p, orient="records"),
    "Parquet": lambda g, p: edges(g).to_parquet(p),
    "Feather": lambda g, p: edges(g).to_feather(p),
    "Stata": lambda g, p: edges(g).to_stata(p),
    "pickle": lambda g, p: edges(g).to_pickle(p),
    "HTML": lambda g, p: edges(g).to_html(p),
    "MATLAB": lambda g, p: io.savemat(p, {"a": cells(g)}, appendmat=False),
}


@pytest.mark.parametrize("name", FOREIGN)
def test_what_is_not_read_is_named(tmp_path, name):
    FOREIGN[name](network(0, names=list("abcdefg")), tmp_path / "net")
    with pytest.raises(ValueError, match=f"{name}.*This converts it"):
        preflow.read(tmp_path / "net")


@pytest.mark.parametrize("name", ["GEXF", "Pajek", "LEDA", "LGL", "JSON without", "list in JSON", "Parquet"])
def test_the_conversion_works(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    FOREIGN[name](graph := network(0, names=list("abcdefg")), tmp_path / "net")
    with pytest.raises(ValueError) as refusal:
        preflow.read("net")
    line = str(refusal.value).split("This converts it: ")[1].replace("open(FILE)", "opened")
    with open("net") as opened:
        exec(line, {"networkx": nx, "igraph": igraph, "pandas": pd, "json": json, "FILE": "net", "opened": opened})  # noqa: S102
    (converted,) = set(tmp_path.iterdir()) - {tmp_path / "net"}
    assert len(preflow.read(converted, unit_capacities=True).arrays[0]) == len(graph.edges)


def test_sheets_go_by_name(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        for seed in range(2):
            edges(network(seed)).to_excel(book, sheet_name=f"year {seed}")
    with pytest.raises(ValueError, match="`year 0`, `year 1` have tables: name one with sheet"):
        preflow.read(path)
    check(path, network(1), sheet="year 1")
    pd.DataFrame({"from": ["s"], "to": ["t"], "capacity": ["=1+2"]}).to_excel(path, engine="openpyxl")
    with pytest.raises(ValueError, match="line 2: the formula in column 4 has no result"):
        preflow.read(path)


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, bz2.compress, zstandard.compress])
def test_packed_members_follow_each_other_within_limits(tmp_path, pack):
    (path := tmp_path / "net").write_bytes(pack(b"s t 1\n") + pack(b"s t 2\n"))
    assert preflow.max_flow(preflow.read(path), "s", "t").value == 3
    path.write_bytes(pack(b"s t 1\n")[:-3])
    with pytest.raises(ValueError, match="damaged or cut short"):
        preflow.read(path)
    path.write_bytes(pack(b"# a remark\n" * 100_000) * 1000)
    with pytest.raises(ValueError, match="compressed bomb"):
        preflow.read(path)


def test_an_archive_must_have_one_file(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "net.zip", "w") as archive:
        archive.writestr("data/net.csv", "s,t,1\n")
        archive.writestr("__MACOSX/data/._net.csv", "\0")
    assert preflow.read(path).names == ["s", "t"]
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("more.csv", "s,t,2\n")
    with pytest.raises(ValueError, match="has 2 files"):
        preflow.read(path)


def test_text_is_solved_exactly_and_answered_by_name(tmp_path):
    (path := tmp_path / "net.csv").write_text("from,to,capacity,km\nWell,Pump,0.1,7\nWell,Pump,0.2,7\nPump,Town,9,7\n")
    graph = preflow.read(path)
    solution = pickle.loads(pickle.dumps(preflow.max_flow(pickle.loads(pickle.dumps(graph)), "Well", "Town")))
    assert (solution.value, solution.exact_value, solution.source_side) == (0.3, Fraction(3, 10), ["Well"])
    assert solution.flows == [("Well", "Pump", 0.1), ("Well", "Pump", 0.2), ("Pump", "Town", 0.3)]
    assert solution.notes == ["the column `km` is not used"]
    limited = preflow.max_flow(graph, ["Well"], "Town", vertex_capacities={"Pump": 0.25})
    assert (limited.value, limited.cut_vertices) == (0.25, ["Pump"])
    assert sum(amount for _, amount in limited.paths()) == 0.25
    with pytest.raises(ValueError, match="the sink 'town' is not in the network: the nearest name is 'Town'"):
        preflow.max_flow(graph, "Well", "town")
    with pytest.raises(TypeError, match="no option 'capacity'"):
        preflow.read(path, capacity="km")
    with pytest.raises(FileNotFoundError):
        preflow.read(tmp_path / "other.csv")


def test_a_file_brings_its_terminals_bounds_and_zones(tmp_path):
    (path := tmp_path / "net").write_text("p max 3 2\nn 1 s\nn 3 t\na 1 2 inf\na 2 3 4\n")
    assert preflow.max_flow(preflow.read(path)).cut_arcs == [(2, 3, 4)]
    with pytest.raises(preflow.UnboundedError, match="1 -> 2"):
        preflow.max_flow(preflow.read(path), sink=2)
    path.write_text("from,to,lower,upper\ns,t,0,5\nt,s,1.5,2\n")
    assert preflow.max_flow(preflow.read(path), "s", "t").value == 3.5
    path.write_text("<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 4\n1 2 9;\n2 3 9;\n1 4 2;\n4 3 8;\n")
    assert [preflow.max_flow(preflow.read(path), 1, sink).value for sink in (3, 2)] == [2, 9]


def test_critical_arcs_have_names_and_the_units_of_the_file(tmp_path):
    (tmp_path / "pipes.csv").write_text("from,to,capacity\nwell,pump,2.5\npump,tank,2.5\ntank,town,9\nwell,town,0.25\n")
    solution = preflow.max_flow(preflow.read(tmp_path / "pipes.csv"), "well", "town")
    assert solution.critical_arcs() == [
        ("well", "pump", 2.5, True, False, False),
        ("pump", "tank", 2.5, True, False, False),
        ("well", "town", 0.25, True, True, True),
    ]
