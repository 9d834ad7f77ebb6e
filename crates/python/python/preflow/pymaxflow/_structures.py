"""The usual neighbourhoods, as `add_grid_edges` takes them."""

import numpy as np

from .._numbers import Array


def _structure(is_neighbour: Array, directed: bool) -> Array:
    structure = is_neighbour.astype(np.float64)
    structure.flat[: structure.size // 2 + 1 if directed else 0] = 0
    return structure


def moore_structure(ndim: int = 2, directed: bool = False) -> Array:
    """All cells that touch one, and itself, which adds no edge. If `directed`, only those after it."""
    return _structure(np.ones((3,) * ndim, bool), directed)


def vonNeumann_structure(ndim: int = 2, directed: bool = False) -> Array:
    """The same along the axes only."""
    return _structure(abs(np.indices((3,) * ndim) - 1).sum(0) == 1, directed)
