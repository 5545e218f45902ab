"""Minimal cut sets and minimal path sets of a system or network."""

from dataclasses import dataclass

from derive.algebra.boolean.sets import Implicant, Implicants
from derive.analysis.route import Context
from derive.analysis.systems import common_cause, phase_events
from derive.analysis.systems.failure import failure_module
from derive.errors import UnsupportedError
from derive.expressions.ordering import name_key
from derive.models.scheduled import PhasedMission
from derive.models.system import System


@dataclass(frozen=True)
class MinimalSets:
    """`sets` are the smallest first, or None if only counted. In a cut a name means "has failed", in a path "works".

    If the condition is not `monotone`, they are its prime implicants, and may hold items such as `not pump`.
    """

    count: int
    sets: tuple[tuple[str, ...], ...] | None
    monotone: bool = True


def system_of(context: Context, name: str) -> System:
    """A model that must be a system or network, with values for its sizes."""
    model = context.model(name)
    if isinstance(model, PhasedMission):
        raise UnsupportedError(f"'{name}' is a phased mission, which has a condition for each phase")
    if not isinstance(model, System):
        raise UnsupportedError(f"'{name}' has states, not components, so it has no Boolean condition, cuts or paths")
    context.check_sizes(name)
    return model


def implicants(system: System, paths: bool) -> Implicants:
    """Of the failure condition, or with `paths` of its negation. Common causes count as events."""
    return Implicants(failure_module(common_cause.expanded(system, system.common_cause)), not paths)


def _of_model(context: Context, name: str, paths: bool) -> Implicants:
    mission = context.model(name)
    if not isinstance(mission, PhasedMission):
        return implicants(system_of(context, name), paths)
    context.check_sizes(name)
    if obstacle := phase_events.obstacle(context, mission):
        raise UnsupportedError(f"the mission '{name}' has no cuts or paths, since {obstacle}")
    return Implicants(phase_events.PhaseEvents(context, mission).failure(len(mission.phases)), not paths)


def in_order(found: Implicants) -> list[Implicant]:
    """Each item is a name and whether it stands as it is, not negated."""
    ranks = {name: rank for rank, name in enumerate(sorted(found.goal[0].variables, key=name_key))}
    names = list(ranks)
    keys = [sorted(2 * ranks[name] + (value != found.goal[1]) for name, value in items) for items in found.listed()]
    keys.sort(key=lambda key: (len(key), key))
    return [tuple((names[item // 2], item % 2 == 0) for item in key) for key in keys]


def minimal_sets(context: Context, model_name: str, paths: bool = False, count_only: bool = False) -> MinimalSets:
    """The minimal cuts of a model, or its minimal paths."""
    with context.placed(model_name):
        found = context.memo(("minimal sets", model_name, paths), lambda: _of_model(context, model_name, paths))
        if count_only:
            return MinimalSets(found.count, None, found.monotone)
        sets = (tuple(name if plain else f"not {name}" for name, plain in items) for items in in_order(found))
        return MinimalSets(found.count, tuple(sets), found.monotone)
