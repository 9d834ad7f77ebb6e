"""A stand-in for PyMaxflow 1.3: `import preflow.pymaxflow as maxflow`.

>>> graph = Graph[int]()
>>> nodes = graph.add_grid_nodes((1, 3))
>>> graph.add_grid_edges(nodes, 2)
>>> graph.add_grid_tedges(nodes, [9, 0, 0], [0, 0, 9])
>>> graph.maxflow(), graph.get_grid_segments(nodes)
(2, array([[False, False,  True]]))
"""

from . import fastmin
from ._graph import Graph, GraphFloat, GraphInt
from ._structures import moore_structure, vonNeumann_structure
from .fastmin import abswap_grid, aexpansion_grid

__version__ = "1.3.2"
"""The version of PyMaxflow that it stands in for."""
__all__ = [
    "Graph",
    "GraphFloat",
    "GraphInt",
    "abswap_grid",
    "aexpansion_grid",
    "fastmin",
    "moore_structure",
    "vonNeumann_structure",
]
