"""Limits on input and work. Kernels deep in a call read the ones in force with `current()`."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

from derive.errors import LimitError


@dataclass(frozen=True)
class Limits:
    """Upper bounds; docs/limits.md explains each."""

    file_bytes: int = 20_000_000
    nesting: int = 100
    yaml_nodes: int = 500_000
    digits: int = 20_000
    states: int = 100_000
    symbolic_states: int = 5_000
    diagram_nodes: int = 30_000_000
    terms: int = 250_000
    sets: int = 1_000_000
    operations: int = 20_000_000_000


_current: ContextVar[Limits] = ContextVar("limits", default=Limits())  # noqa: B039 (frozen)


def current() -> Limits:
    """The limits in force."""
    return _current.get()


@contextmanager
def applied(limits: Limits) -> Iterator[None]:
    """Puts these limits in force for a block."""
    token = _current.set(limits)
    try:
        yield
    finally:
        _current.reset(token)


def lowered(**most: int) -> AbstractContextManager[None]:
    """The limits in force, with these at most as high as given: for an attempt that is not worth a long wait."""
    return applied(replace(current(), **{name: min(limit, getattr(current(), name)) for name, limit in most.items()}))


def exceeded(name: str, what: str, way_forward: str = "") -> LimitError:
    """The refusal for limit `name`; `what` reads like "the number of states"."""
    flag = f"--limit {name.replace('_', '-')}=N"
    hint = f"{way_forward}, or raise the limit with {flag}." if way_forward else f"Raise the limit with {flag}."
    return LimitError(f"{what} exceeds the limit of {getattr(current(), name):,}", hint=hint)


def check(name: str, amount: float, what: str, way_forward: str = "") -> None:
    """Refuses an amount above the limit `name`."""
    if amount > getattr(current(), name):
        raise exceeded(name, what, way_forward)


USE_NUMERIC = "Ask for values alone with --numeric"
