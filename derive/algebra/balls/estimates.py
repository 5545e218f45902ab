"""Which values rest on an estimate of their error. A ball cannot say so itself, so the method that makes one does."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")

_estimated: ContextVar[bool] = ContextVar("estimated", default=False)


def declare() -> None:
    """Says that the radius of what is being computed is an estimate, and no bound."""
    _estimated.set(True)


@dataclass(frozen=True)
class Watched(Generic[T]):
    """A result in the form that a cache keeps, so that an estimate is declared each time that it is used."""

    result: T
    is_estimate: bool

    def use(self) -> T:
        """The result, which passes its standing on to whatever is being computed."""
        if self.is_estimate:
            declare()
        return self.result


def watched(compute: Callable[[], T]) -> Watched[T]:
    """Runs `compute`. What it declares goes no further until its result is used."""
    outer = _estimated.set(False)
    try:
        return Watched(compute(), _estimated.get())
    finally:
        _estimated.reset(outer)
