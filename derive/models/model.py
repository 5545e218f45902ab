"""What all model kinds share: their expressions can be listed and replaced."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import sympy

from derive.algebra.boolean import logic
from derive.errors import Location
from derive.models.chain import ListedChain, SemiMarkov, State
from derive.models.rules import RuleChain
from derive.models.system import System
from derive.models.topology import Topology

Model: TypeAlias = ListedChain | RuleChain | SemiMarkov | System
T = TypeVar("T")


def mapped(model: T, change: Callable[[sympy.Basic], sympy.Basic]) -> T:
    """A copy of a model, or of any part of one, with `change` applied to each of its expressions."""

    def gate(old: logic.Gate, inputs: Sequence[logic.Condition]) -> logic.Condition:
        needed = old.needed if isinstance(old.needed, int) else change(old.needed)
        whole = isinstance(needed, int) or needed.is_Integer
        return logic.Gate(old.operator, tuple(inputs), int(needed) if whole else needed, old.name)

    def leaf(name: str | bool) -> logic.Condition:
        return name

    def visit(part: Any) -> Any:
        if part is None or isinstance(part, str | int | Location | State | Topology | frozenset):
            return part
        if isinstance(part, sympy.Basic):
            return change(part)
        if isinstance(part, logic.Gate):
            return logic.fold(part, leaf, gate)
        if isinstance(part, tuple):
            return tuple(map(visit, part))
        if isinstance(part, Mapping):
            return {key: visit(value) for key, value in part.items()}
        return type(part)(**{field.name: visit(getattr(part, field.name)) for field in dataclasses.fields(part)})

    result: T = visit(model)
    return result


def expressions(model: Model) -> set[sympy.Basic]:
    found: set[sympy.Basic] = set()

    def record(expression: sympy.Basic) -> sympy.Basic:
        found.add(expression)
        return expression

    mapped(model, record)
    return found


def size_symbols(model: Model) -> set[sympy.Symbol]:
    """The symbols that decide which states the model has."""
    parts: list[sympy.Basic] = []
    if isinstance(model, RuleChain):
        parts += [bound for variable in model.variables for bound in (variable.low, variable.high, variable.start)]
        parts += [model.down, *(part for rule in model.rules for part in (rule.when, *rule.updates.values()))]
    elif isinstance(model, System):
        parts += [size for part in model.components for size in (part.count, part.need)]
        parts += [] if model.crews is None else [model.crews]
        if isinstance(model.structure, logic.Gate):
            parts += [sympy.S(g.needed) for g in logic.post_order(model.structure) if isinstance(g, logic.Gate)]
    return {symbol for part in parts for symbol in part.free_symbols}
