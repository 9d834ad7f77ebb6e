"""A stand-in for `scipy.sparse.csgraph.maximum_flow`."""

import operator
from typing import Any

import numpy as np
from scipy import sparse

from . import _numbers, _solve, _sparse

__all__ = ["MaximumFlowResult", "maximum_flow"]


class MaximumFlowResult:
    """The result of `maximum_flow`."""

    flow_value: Any
    """The value of the maximum flow."""
    flow: Any
    """The net flow from each vertex to each neighbour, in CSR format. `flow[v, u]` is `-flow[u, v]`."""

    def __init__(self, flow_value: Any, flow: Any) -> None:
        self.flow_value, self.flow = flow_value, flow

    def __repr__(self) -> str:
        return f"MaximumFlowResult with value of {self.flow_value}"


def maximum_flow(csgraph: Any, source: int, sink: int, *, method: str = "dinic") -> MaximumFlowResult:
    """Has the signature, the result and the exceptions of `scipy.sparse.csgraph.maximum_flow`.

    Either `method` runs preflow's own choice of engine. Where SciPy would wrap a capacity to 32 bits, this keeps
    it, and `flow` has 64 bits if it needs them. A negative capacity raises ValueError.

    >>> maximum_flow(sparse.csr_array([[0, 5], [0, 0]]), 0, 1)
    MaximumFlowResult with value of 5
    """
    if hasattr(csgraph, "to_scipy_sparse"):
        csgraph = csgraph.to_scipy_sparse().tocsr()
    if not (sparse.issparse(csgraph) and csgraph.format == "csr"):
        raise TypeError("graph must be in CSR format")
    if not issubclass(csgraph.dtype.type, np.integer):
        raise ValueError("graph capacities must be integers")  # noqa: TRY004 (as in SciPy)
    if csgraph.ndim != 2 or csgraph.shape[0] != csgraph.shape[1]:
        raise ValueError("graph must be specified as a square matrix.")
    if source == sink:
        raise ValueError("source and sink vertices must differ")
    count = csgraph.shape[0]
    for name, terminal in (("source", source), ("sink", sink)):
        if not 0 <= terminal < count:
            raise ValueError(f"{name} value ({terminal}) must be between 0 and {count - 1}")
    if method not in ("dinic", "edmonds_karp"):
        raise ValueError(f"{method} method is not supported yet.")

    entries = _sparse.Entries(csgraph, "csgraph")
    tails, heads, capacities = entries.rows, entries.columns, entries.values
    solution = _solve.max_flow((tails, heads, capacities), operator.index(source), operator.index(sink), vertices=count)
    if solution.value >= 2**63:
        raise OverflowError(f"the maximum flow of {solution.value} does not fit 64 bits; use preflow.max_flow")
    along = _numbers.convert(solution.flows, np.int64, "flow")
    both_ways = np.concatenate([along, -along]), (np.concatenate([tails, heads]), np.concatenate([heads, tails]))
    flow = type(csgraph)(both_ways, shape=csgraph.shape)
    if flow.data.max(initial=0) < 2**31:
        flow.data = flow.data.astype(np.int32)
    return MaximumFlowResult(np.int64(solution.value), flow)
