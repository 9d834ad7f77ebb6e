"""Whatever tests/released/python.txt lists must still be there. More is allowed."""

import ast
import builtins
import inspect
import pkgutil
from inspect import Parameter
from pathlib import Path

import networkx as nx
import pytest
from scipy import sparse
from support import INF

import preflow
from preflow import problems

LINES = (Path(__file__).parents[3] / "tests/released/python.txt").read_text().splitlines()
RELEASED = [line.split(" ", 1) for line in LINES if line and not line.startswith("#")]

PIPES = [[0, 5, 1], [0, 0, 3], [0, 0, 0]]
GRAPH = nx.DiGraph([(0, 1, {"capacity": 3})])
# For each parameter that has no default, something to pass.
ARGUMENTS = {
    "graph": PIPES,
    "source": 0,
    "sink": 2,
    "problems": [(PIPES, 0, 2)],
    "pairs": [(0, 2)],
    "values": [1, -1],
    "needs": [(0, 1)],
    "wins": [2, 0],
    "against": [[0, 1], [1, 0]],
    "image": [[10, 200]],
    "strokes": [[2, 1]],
    "G": GRAPH,
    "s": 0,
    "t": 1,
    "flowG": GRAPH,
    "_s": 0,
    "_t": 1,
}
GRID = [9, 0], [0, 9]


def raised(function, *arguments, **options):
    with pytest.raises((ValueError, TimeoutError)) as caught:
        function(*arguments, **options)
    return caught.value


INSTANCES = {
    "preflow.Solution": lambda: preflow.max_flow(PIPES, 0, 2),
    "preflow.Stats": lambda: preflow.max_flow(PIPES, 0, 2).stats,
    "preflow.PairCut": lambda: preflow.max_flow_pairs(PIPES, [(0, 2)])[0],
    "preflow.GridSolution": lambda: preflow.grid_cut(*GRID),
    "preflow.Incremental": lambda: preflow.Incremental(PIPES, 0, 2),
    "preflow.IncrementalGrid": lambda: preflow.IncrementalGrid(*GRID),
    "preflow.UnboundedError": lambda: raised(preflow.max_flow_each, [([[0, INF], [0, 0]], 0, 1)]),
    "preflow.InfeasibleError": lambda: raised(problems.feasible, PIPES, [9, 0, -9]),
    "preflow.TimeLimitError": lambda: raised(preflow.max_flow, PIPES, 0, 2, time_limit=0),
    "preflow.problems.Matching": lambda: problems.matching([(0, 0)]),
    "preflow.problems.Closure": lambda: problems.closure([1, -1], [(0, 1)]),
    "preflow.problems.DisjointPaths": lambda: problems.arc_disjoint_paths(PIPES, 0, 2),
    "preflow.problems.Separator": lambda: problems.global_min_cut(PIPES),
    "preflow.problems.CutTree": lambda: problems.cut_tree(PIPES),
    "preflow.problems.Elimination": lambda: problems.eliminated([2, 0], [[0, 1], [1, 0]])[1],
    "preflow.scipy.MaximumFlowResult": lambda: preflow.scipy.maximum_flow(sparse.csr_array(PIPES), 0, 2),
}


def instance(name):
    found = pkgutil.resolve_name(name)
    if inspect.ismodule(found):
        return found
    made = INSTANCES[name]()
    assert isinstance(made, found)
    return made


def signature(parameters):
    return inspect.signature(eval(f"lambda {parameters}: None"))


def breaks(old, new):
    """The parameters for which a call that fitted `old` fails, or means something else, with `new`."""
    wrong, order = [], list(new.parameters)
    for position, (name, was) in enumerate(old.parameters.items()):
        now = new.parameters.get(name)
        if was.kind is Parameter.VAR_KEYWORD:
            continue  # The option keys are tried in real calls.
        if (
            now is None
            or now.kind not in (was.kind, Parameter.POSITIONAL_OR_KEYWORD)
            or (was.kind is Parameter.POSITIONAL_OR_KEYWORD and order.index(name) != position)
            or (was.default is not Parameter.empty and repr(now.default) != repr(was.default))
        ):
            wrong.append(name)
    return wrong + [name for name in required(new) if name not in old.parameters]


def required(signature):
    named = (p for p in signature.parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
    return [parameter.name for parameter in named if parameter.default is Parameter.empty]


def listed(kind):
    return [rest for first, rest in RELEASED if first == kind]


def lists(kind):
    return [(name, item) for name, items in (rest.split(": ") for rest in listed(kind)) for item in items.split()]


def test_every_line_is_checked():
    assert {kind for kind, _ in RELEASED} == {"exports", "call", "class", "attributes", "fields", "option"}


@pytest.mark.parametrize(("module", "name"), lists("exports"))
def test_exports(module, name):
    assert name in instance(module).__all__ and hasattr(instance(module), name)


@pytest.mark.parametrize("line", listed("call"), ids=lambda line: line.split("(")[0])
def test_calls(line):
    name, parameters = line.removesuffix(")").split("(")
    function, old = pkgutil.resolve_name(name), signature(parameters)
    assert breaks(old, inspect.signature(function)) == []
    if "options" in old.parameters or "engine" in old.parameters.keys() - required(old):
        arguments = GRID if "links" in old.parameters else [ARGUMENTS[name] for name in required(old)]
        for key, value in lists("option"):
            assert function(*arguments, **{key: ast.literal_eval(value)}) is not None


@pytest.mark.parametrize(("name", "base"), lists("class"))
def test_bases(name, base):
    assert issubclass(pkgutil.resolve_name(name), getattr(builtins, base))


@pytest.mark.parametrize(("name", "attribute"), lists("attributes"))
def test_attributes(name, attribute):
    assert not callable(getattr(instance(name), attribute))


@pytest.mark.parametrize("line", listed("fields"))
def test_fields(line):
    path, fields = line.split(": ")
    name, attribute = path.rsplit(".", 1)
    table = getattr(instance(name), attribute)
    # Rows are unpacked as tuples, so even a field at the end would break programs.
    assert (table() if callable(table) else table).dtype.names == tuple(fields.split())


@pytest.mark.parametrize(
    ("new", "wrong"),
    [
        ("a, b=1, *, c=2", []),
        ("a=0, b=1, c=2, d=3, *, e=4, **more", []),
        ("a, *, c=2", ["b"]),
        ("a, /, b=1, *, c=2", ["a"]),
        ("a, *, b=1, c=2", ["b"]),
        ("a, d=0, b=1, *, c=2", ["b"]),
        ("a, b, *, c=3", ["b", "c"]),
        ("a, b=1, *, c=2, d", ["d"]),
    ],
)
def test_what_counts_as_a_break(new, wrong):
    assert breaks(signature("a, b=1, *, c=2"), signature(new)) == wrong
