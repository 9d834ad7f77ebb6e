"""Maximum flow and minimum cut by multi-core push-relabel.

>>> import preflow
>>> solution = preflow.max_flow([[0, 5, 1], [0, 0, 3], [0, 0, 0]], 0, 2)
>>> solution.value, solution.source_side
(4, array([ True,  True, False]))

`preflow.problems` has matching, closure and the like. `preflow.scipy`, `preflow.networkx` and
`preflow.pymaxflow` stand in for the flow functions of those packages.
"""

import importlib
from typing import TYPE_CHECKING

from . import _native, problems
from ._errors import InfeasibleError, TimeLimitError, UnboundedError
from ._grid import GridSolution, IncrementalGrid, grid_cut
from ._incremental import Incremental
from ._named import NamedGraph, NamedSolution
from ._parametric import NestedCuts, parametric_cuts, parametric_grid_cuts
from ._read import read
from ._solution import PairCut, Solution
from ._solve import max_flow, max_flow_each, max_flow_pairs
from ._stats import Stats

__version__: str = _native.VERSION
__all__ = [
    "GridSolution",
    "Incremental",
    "IncrementalGrid",
    "InfeasibleError",
    "NamedGraph",
    "NamedSolution",
    "NestedCuts",
    "PairCut",
    "Solution",
    "Stats",
    "TimeLimitError",
    "UnboundedError",
    "grid_cut",
    "max_flow",
    "max_flow_each",
    "max_flow_pairs",
    "parametric_cuts",
    "parametric_grid_cuts",
    "problems",
    "read",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # The stand-ins may need packages that preflow does not, so they are imported on first use.
        if name in ("networkx", "pymaxflow", "scipy"):
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
