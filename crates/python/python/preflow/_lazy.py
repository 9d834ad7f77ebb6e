"""Answers whose parts are computed on first use, and which still pickle."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from builtins import property as fresh
    from functools import cached_property as lazy
else:

    class lazy:
        """A `cached_property` without the lock that, before Python 3.12, all instances wait on."""

        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self.compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self.compute.__name__, self.compute(instance))

    class fresh(lazy):
        """Computed on each use. Unlike a `property`, it gives way to the value that a pickle has brought."""

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            return self if instance is None else self.compute(instance)


__all__ = ["Lazy", "fresh", "lazy"]


class Lazy:
    """A pickle holds every public attribute, and nothing of the solver's."""

    def __getstate__(self) -> dict[str, Any]:
        # `dir` sorts, so `flows` comes before the `stats` that computing them can change.
        names = [name for name in dir(self) if not name.startswith("_")]
        return {name: value for name in names if not callable(value := getattr(self, name))}

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in ("_native", "_solution"):
                raise RuntimeError("this needs the solver's own state, which a pickle or a copy does not hold")
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
