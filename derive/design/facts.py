"""The named facts of a result, which the prose of a design document quotes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from derive.algebra.balls.evaluation import Value


@dataclass
class Facts:
    values: dict[str, str | Value] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, fact: str | Value | None, unit: str = "") -> None:
        """A fact that does not exist is left out, so that prose which relies on it fails instead of misleading."""
        if fact is not None:
            name = ".".join(filter(None, name.split(".")))
            self.values[name], self.units[name] = fact, unit


class Quotable(ABC):
    @abstractmethod
    def _collect(self, facts: Facts) -> None: ...

    @cached_property
    def _facts(self) -> Facts:
        self._collect(facts := Facts())
        return facts

    @property
    def facts(self) -> Mapping[str, str | Value]:
        return self._facts.values

    @property
    def fact_units(self) -> Mapping[str, str]:
        """The unit of each fact; empty if it has none."""
        return self._facts.units
