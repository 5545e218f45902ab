"""What all model kinds share: their expressions can be listed and replaced."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import sympy

from derive.algebra.boolean import logic
from derive.errors import Location
from derive.expressions.atoms import Measure, ModelCondition
from derive.models.chain import ListedChain, SemiMarkov, State
from derive.models.consecutive import Consecutive
from derive.models.discrete import DiscreteChain
from derive.models.laws import Probability
from derive.models.rules import RuleChain
from derive.models.scheduled import PeriodicChain, PhasedMission
from derive.models.system import Component, System
from derive.models.topology import Topology

Model: TypeAlias = (
    ListedChain | RuleChain | SemiMarkov | System | DiscreteChain | PeriodicChain | PhasedMission | Consecutive
)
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
    """Every rate, probability, size and condition in a model."""
    found: set[sympy.Basic] = set()

    def record(expression: sympy.Basic) -> sympy.Basic:
        found.add(expression)
        return expression

    mapped(model, record)
    return found


def _core(model: Model) -> Model:
    """The chain or system that a model is built on."""
    if isinstance(model, DiscreteChain):
        return model.moves
    if isinstance(model, PeriodicChain):
        return model.between
    return model.system if isinstance(model, PhasedMission) else model


def size_symbols(model: Model) -> set[sympy.Symbol]:
    """The symbols that decide which states the model has."""
    parts: list[sympy.Basic] = []
    model = _core(model)
    if isinstance(model, Consecutive):
        parts += [model.group.count, model.run]
    elif isinstance(model, RuleChain):
        parts += [bound for variable in model.variables for bound in (variable.low, variable.high, variable.start)]
        parts += [model.down, *(part for rule in model.rules for part in (rule.when, *rule.updates.values()))]
    elif isinstance(model, System):
        parts += [size for part in model.components for size in (part.count, part.need)]
        parts += [] if model.crews is None else [model.crews]
        if isinstance(model.structure, logic.Gate):
            parts += [sympy.S(g.needed) for g in logic.post_order(model.structure) if isinstance(g, logic.Gate)]
    return {symbol for part in parts for symbol in part.free_symbols}


def models_named(parts: Iterable[sympy.Basic]) -> set[str]:
    """The models whose measures or conditions stand in these expressions."""
    return {atom.model for part in parts for atom in part.atoms(Measure, ModelCondition)}


def models_used(model: Model) -> set[str]:
    """The other models that this one holds copies of, or takes measures from."""
    core = _core(model)
    parts = core.components if isinstance(core, System) else (core.group,) if isinstance(core, Consecutive) else ()
    return models_named(expressions(model)) | {part.model for part in parts if part.model}


def models_behind(models: Mapping[str, Model], names: Iterable[str]) -> list[str]:
    """The named models, and all that they use in turn."""
    found = sorted(set(names))
    for name in found:
        found += sorted(models_used(models[name]) - set(found))
    return found


def expressions_behind(models: Mapping[str, Model], parts: Iterable[sympy.Basic]) -> set[sympy.Basic]:
    """The expressions themselves, and those of every model that they lead to."""
    found = set(parts)
    return found.union(*(expressions(models[name]) for name in models_behind(models, models_named(found))))


def is_timeless(model_of: Callable[[str], Model], name: str) -> bool:
    """Whether a model is a system whose state is drawn once, by fixed probabilities, and never changes."""
    names = [name]
    for model in map(model_of, names):  # each model once, however many ways lead to it
        if not isinstance(model, System):
            return False
        if not all(part.model or is_fixed(model_of, part) for part in model.components):
            return False
        names += sorted({part.model for part in model.components if part.model}.difference(names))
    return True


def is_fixed(model_of: Callable[[str], Model], part: Component) -> bool:
    """Whether the state of a component is drawn once and never changes."""
    if part.model:
        return is_timeless(model_of, part.model)
    return isinstance(part.law, Probability) and not part.law.is_timed
