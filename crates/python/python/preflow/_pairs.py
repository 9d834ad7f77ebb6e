"""Pairs of vertices, from rows or from a sparse matrix."""

from typing import Any

import numpy as np

from . import _numbers, _sparse
from ._numbers import Array


def pairs_of(pairs: Any, name: str) -> Array:
    if _sparse.is_sparse(pairs):
        entries = _sparse.Entries(pairs, name)
        pairs = np.column_stack([entries.rows, entries.columns])[entries.values != 0]
    elif isinstance(pairs, set | frozenset):
        pairs = sorted(pairs)
    array = _numbers.naturals(pairs, name, _numbers.MOST_VERTICES)
    if array.size and (array.ndim != 2 or array.shape[1] != 2):
        raise ValueError(f"{name} has the shape {array.shape}, but must have two columns or be a sparse matrix")
    return array.reshape(-1, 2).astype(np.uint32, order="C", copy=False)


def needs_of(needs: Any) -> Array:
    """For a sparse matrix, one for each nonzero entry that it stores, so that each has its payment."""
    if not _sparse.is_sparse(needs) or (entries := _sparse.Entries(needs, "needs")).repeats is None:
        return pairs_of(needs, "needs")
    rows, columns, values = _sparse.stored(needs)
    # Entries that cancel become a need of an item for itself, which binds nothing and is paid nothing.
    needed = np.where(entries.repeats.spread(entries.values != 0), columns, rows)
    return pairs_of(np.column_stack([rows, needed])[values != 0], "needs")
