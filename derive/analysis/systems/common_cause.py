"""Common-cause groups as independent events: one for each set of members that can fail together."""

import itertools
from collections.abc import Iterable
from dataclasses import replace

import sympy

from derive import limits
from derive.algebra.boolean import logic
from derive.algebra.boolean.logic import Condition
from derive.analysis.systems.failure import failure_condition
from derive.expressions.distributions import Distribution
from derive.models.laws import Probability, Renewal
from derive.models.system import CommonCause, Component, System

# An event costs about as much as this many terms of a formula.
_TERMS_PER_EVENT = 50


def expanded(system: System, causes: Iterable[CommonCause]) -> System:
    """The system with events in place of these groups. That is exact for probabilities, and for rates without repair.

    A member's name then stands for its own failure, and `name[a b]` for the one that takes a and b together.
    """
    causes = tuple(causes)
    if not causes:
        return system
    parts = dict(system.by_name)
    meanings: dict[str, Condition] = {}
    for cause in causes:
        members = [parts.pop(name) for name in cause.members]
        events, failed = (_by_beta if cause.kind == "beta" else _by_sets)(cause, members)
        parts |= {event.name: event for event in events}
        meanings |= failed
    return replace(
        system,
        components=tuple(parts.values()),
        structure=logic.substituted(failure_condition(system), meanings),
        sense="down",
        common_cause=tuple(cause for cause in system.common_cause if cause not in causes),
    )


def _share_of(member: Component, share: sympy.Expr) -> Component:
    if isinstance(member.law, Probability):
        return replace(member, law=Probability(share * member.law.fails, False, member.law.renewal))
    if isinstance(member.law, Renewal):  # its life is exponential
        life = Distribution("exponential", share * member.law.life.parameters[0])
        return replace(member, law=replace(member.law, life=life))
    assert member.rates is not None  # a copy of a model has no common causes
    return replace(member, law=replace(member.rates, failure=share * member.rates.failure, standby=None))


def _event(name: str, member: Component, share: sympy.Expr) -> Component:
    return replace(_share_of(member, share), name=name, count=sympy.S.One, need=sympy.S.One, about="")


def _by_beta(cause: CommonCause, members: list[Component]) -> tuple[list[Component], dict[str, Condition]]:
    """Groups stay groups, since the one common event takes all their members."""
    common = _event(f"{cause.name}[{' '.join(cause.members)}]", members[0], cause.factors[0])
    own = [_share_of(member, 1 - cause.factors[0]) for member in members]
    return [*own, common], {name: logic.Gate("or", (name, common.name)) for name in cause.members}


def _by_sets(cause: CommonCause, members: list[Component]) -> tuple[list[Component], dict[str, Condition]]:
    count = sum(int(member.count) for member in members)
    what = f"the number of common-cause events, each counted as {_TERMS_PER_EVENT} terms,"
    limits.check("terms", 2 ** min(count, 100) * _TERMS_PER_EVENT, what, "Use the beta-factor model")
    units = {m.name: [m.name] if m.count == 1 else [f"{m.name}#{i + 1}" for i in range(m.count)] for m in members}
    causes_of: dict[str, list[Condition]] = {unit: [] for names in units.values() for unit in names}
    events = []
    for size in range(1, count + 1):
        if (share := cause.share(size, count)) != 0:
            for struck in itertools.combinations(causes_of, size):
                events.append(
                    _event(struck[0] if size == 1 else f"{cause.name}[{' '.join(struck)}]", members[0], share)
                )
                for unit in struck:
                    causes_of[unit].append(events[-1].name)
    failed = {}
    for member in members:
        each = [logic.joined("or", causes_of[unit]) for unit in units[member.name]]
        failed[member.name] = logic.joined("atleast", each, int(member.count - member.need) + 1)
    return events, failed
