"""The named facts of a result, which the prose of a design document quotes."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from functools import cached_property

from derive.algebra.balls.evaluation import Value

Fact = tuple[str, str | Value | None, str]  # its name, itself and its unit


class Quotable(ABC):
    """A result that lists its facts."""

    @abstractmethod
    def _facts(self) -> Iterator[Fact]: ...

    @cached_property
    def facts(self) -> Mapping[str, str | Value]:
        """A fact that does not exist is left out, so that prose which relies on it fails instead of misleading."""
        return {_key(name): fact for name, fact, _ in self._facts() if fact is not None}

    @cached_property
    def fact_units(self) -> Mapping[str, str]:
        """The unit of each fact; empty if it has none."""
        return {_key(name): unit for name, fact, unit in self._facts() if fact is not None}


def _key(name: str) -> str:
    return ".".join(filter(None, name.split(".")))
