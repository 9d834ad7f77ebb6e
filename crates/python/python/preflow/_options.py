"""The options that every solve takes, and the progress bar."""

import math
import sys
from collections.abc import Callable
from time import perf_counter
from typing import Literal, TypedDict, TypeVar

from . import _native

Engine = Literal["auto", "parallel", "highest-label", "fifo", "dinic", "pseudoflow", "ibfs", "async", "tiles"]
Cut = Literal["smallest", "largest"]
T = TypeVar("T")


class Options(TypedDict, total=False):
    """As for `max_flow`."""

    threads: int | None
    engine: Engine
    cut: Cut
    time_limit: float | None
    progress: bool


class FlowOptions(Options, total=False):
    """The same where flows come back."""

    acyclic: bool


def run(
    job: Callable[[_native.Options], T],
    *,
    threads: int | None = None,
    engine: Engine = "auto",
    cut: Cut = "smallest",
    time_limit: float | None = None,
    progress: bool = False,
) -> T:
    if not progress:
        return job(_native.Options(threads, engine, cut, time_limit, None))
    bar, outcome = _Bar(), "stopped"
    options = _native.Options(threads, engine, cut, time_limit, bar.update)
    try:
        bar.draw("building")
        answer = job(options)
        bar.share, outcome = 1.0, "done"
        return answer
    finally:
        bar.draw(outcome, end="\n")


class _Bar:
    """Fills as the flow delivered and the bound on the value close in on each other."""

    WIDTH = 20

    def __init__(self) -> None:
        self.start, self.share, self.length = perf_counter(), 0.0, 0

    def update(self, lower: float, upper: float, active: int) -> None:
        self.share = lower / upper if 0 < upper < math.inf else 0.0
        self.draw(f"{lower:.6g} to {upper:.6g}, {active} active")

    def draw(self, state: str, end: str = "") -> None:
        filled = "#" * int(self.share * self.WIDTH)
        line = f"[{filled:<{self.WIDTH}}] {self.share:4.0%} {perf_counter() - self.start:.1f} s, {state}"
        if sys.stderr:
            print(f"\r{line:<{self.length}}", end=end, file=sys.stderr, flush=True)
        self.length = len(line)
