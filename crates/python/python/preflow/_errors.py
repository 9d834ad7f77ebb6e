"""The ways in which well-formed input can have no answer. Each passes all it holds to its base, so it pickles."""


class ChangedError(RuntimeError):
    """An array that was lent to a solve is needed again, but is no longer as it was. Users catch its base."""


class UnboundedError(ValueError):
    """No flow is maximum, because every arc is infinite on `path`, from a source to a sink."""

    def __init__(self, message: str, path: list[int]) -> None:
        super().__init__(message, path)
        self.path = path

    def __str__(self) -> str:
        return str(self.args[0])


class InfeasibleError(ValueError):
    """No flow meets the lower bounds, supplies and demands.

    At least `must` has to cross the border of `vertices`, inwards if `overflows` and else outwards, but at
    most `can` gets across it the other way.
    """

    def __init__(self, message: str, vertices: list[int], overflows: bool, must: float, can: float) -> None:
        super().__init__(message, vertices, overflows, must, can)
        self.vertices, self.overflows, self.must, self.can = vertices, overflows, must, can

    def __str__(self) -> str:
        return str(self.args[0])


class TimeLimitError(TimeoutError):
    """The time limit passed. The value is from `lower` to `upper`, which are None in `preflow.problems`."""

    def __init__(self, message: str, lower: float | None = None, upper: float | None = None) -> None:
        # With more arguments, OSError would take the first for an errno.
        super().__init__(message)
        self.lower, self.upper = lower, upper
