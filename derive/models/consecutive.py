"""Consecutive k-out-of-n structures: a row or a ring that is down while k neighbours have failed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import sympy

from derive import limits
from derive.algebra.boolean import logic
from derive.errors import InputError
from derive.models.laws import Probability, Renewal
from derive.models.rewards import Rewards
from derive.models.system import Component, System

MEMBER = "member"
_MOST_MEMBERS_FOR_A_LIFETIME_WITH_REPAIR = 7


def has_run(length: int, inputs: Sequence[logic.Condition], is_circular: bool) -> logic.Condition:
    """True while so many neighbours are true. With fewer inputs than that it never is, in a ring too."""
    count = len(inputs)
    starts = count if is_circular and length < count else count - length + 1
    limits.check("terms", starts * length, "the size of a condition on neighbours")
    windows = ([inputs[(start + i) % count] for i in range(length)] for start in range(starts))
    return logic.joined("or", [logic.joined("and", window) for window in windows])


@dataclass(frozen=True, eq=False)
class Consecutive:
    """The members of `group` stand in a line, or a ring, which is down while `run` neighbours have failed."""

    described_as = "a consecutive k-out-of-n structure"

    group: Component
    run: sympy.Expr
    is_circular: bool = False
    rewards: Rewards = field(default_factory=dict)

    @property
    def usual_measures(self) -> tuple[str, ...]:
        """What a reader expects when none is asked for."""
        law, count = self.group.law, self.group.count
        if self.group.model:
            return ("availability", "unavailability")
        if isinstance(law, Probability):
            if law.renewal:
                return ("point_availability",)
            return ("reliability", "unreliability") if law.is_timed else ("availability", "unavailability")
        if self.group.is_repaired or (isinstance(law, Renewal) and law.repair_time is not None):
            is_small = self.group.rates and count.is_number and count <= _MOST_MEMBERS_FOR_A_LIFETIME_WITH_REPAIR
            return ("availability", "unavailability", *(["mttf"] if is_small else []), "failure_frequency", "mdt")
        return ("reliability", "mttf") if self.group.rates else ("reliability", "unreliability")

    @property
    def member(self) -> Component:
        """One of them."""
        return replace(self.group, count=sympy.S.One)

    @property
    def is_sized(self) -> bool:
        """Whether n and k are numbers."""
        return bool(self.group.count.is_number and self.run.is_number)

    def check(self) -> None:
        """Refuses a size that is not a whole number from 1. One without a value passes."""
        for key, size in (("count", self.group.count), ("run", self.run)):
            if size.is_number and not (size.is_Integer and size >= 1):
                raise InputError(f"'{key}' must be a whole number from 1, not {size}", self.group.location)

    def system(self) -> System:
        """The same with a component for each member, once it `is_sized`."""
        self.check()
        limits.check("terms", int(self.group.count), "the number of members")
        parts = tuple(replace(self.member, name=f"{MEMBER}_{i + 1}") for i in range(int(self.group.count)))
        down = has_run(int(self.run), [part.name for part in parts], self.is_circular)
        return System(parts, down, "down", location=self.group.location, rewards=self.rewards)
