"""What a solve did."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Stats:
    """What a solve did. Only `threads` and the times depend on the machine, except with the engine "async"."""

    engine: str
    """The engine that was asked for."""
    stages: list[str]
    """The engines that ran, in order. A repair in place has none."""
    threads: int
    """The threads that took part. A small network or a sequential engine gets one."""
    warm: bool
    """Whether the solve began with a flow."""
    sweeps: int
    pushes: int
    saturating_pushes: int
    nonsaturating_pushes: int
    relabels: int
    gaps: int
    global_relabels: int
    highest_height: int
    build_time: float
    """The seconds to build the residual network."""
    solve_time: float
    """The seconds from there to the cut."""
