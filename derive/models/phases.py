"""A phased mission as ordinary systems: one for each phase, and one whose events are failures within a phase."""

from collections.abc import Sequence
from dataclasses import replace

from derive.algebra.boolean import logic
from derive.models.scheduled import Phase, PhasedMission
from derive.models.system import Component, System


def during(mission: PhasedMission, phase: Phase) -> System:
    """The system with the condition and the failure rates of one phase."""
    rates = dict(phase.failure)

    def stressed(part: Component) -> Component:
        return (
            replace(part, law=replace(part.rates, failure=rates[part.name]))
            if part.rates and part.name in rates
            else part
        )

    return replace(
        mission.system, components=tuple(map(stressed, mission.system.components)), structure=phase.structure
    )


def event(component: str, phase: Phase) -> str:
    """The name of the event that a component which has lasted so far fails in this phase."""
    return f"{component}@{phase.name}"


def mission_failure(phases: Sequence[Phase], downs: Sequence[logic.Condition], fixed: set[str]) -> logic.Condition:
    """True if one of the failure conditions holds at the end of its phase. The `fixed` parts can fail only at first.

    The last phase comes first, since a decision diagram is small if the events of one component stand together.
    """
    ended = []
    for count, down in enumerate(downs, 1):
        failed = {
            name: logic.joined("or", [event(name, phase) for phase in phases[: 1 if name in fixed else count]])
            for name in logic.variables(down)
        }
        ended.append(logic.substituted(down, failed))
    return logic.joined("or", ended[::-1])
