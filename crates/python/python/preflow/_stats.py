"""What a solve did."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Stats:
    """What a solve did.

    Only `threads` and the times depend on the machine, except with the engine "async" or if it was `short_of_memory`.
    """

    engine: str
    """The engine that was asked for."""
    stages: list[str]
    """The engines that ran, in order. A repair in place has none."""
    reasons: list[str] = field(default_factory=list)
    """Why each of those ran, in words that any release may change."""
    threads: int
    """The threads that took part. A small network or a sequential engine gets one."""
    warm: bool
    """Whether the solve began with a flow."""
    short_of_memory: bool = False
    """Whether too little memory forced a leaner way. The value and the cut are the same then, but the flows and
    the counters may not be. Computing the flows can set it."""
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
