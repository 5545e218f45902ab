"""Systems: components and the Boolean condition, or the network, that says when the whole works."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import sympy

from derive.algebra.boolean import logic
from derive.errors import Location
from derive.models.laws import Copy, Law, Rates, Renewal
from derive.models.rewards import Rewards
from derive.models.topology import Topology

RepairOrder = Literal["priority", "fifo", "shared"]


@dataclass(frozen=True)
class Component:
    """A group of `count` like members that works while `need` of them do."""

    name: str
    law: Law
    count: sympy.Expr = sympy.S.One
    need: sympy.Expr = sympy.S.One
    about: str = ""
    location: Location | None = None

    @property
    def rates(self) -> Rates | None:
        """Its law, if that is one of constant rates."""
        return self.law if isinstance(self.law, Rates) else None

    @property
    def model(self) -> str | None:
        """The model that each member is a copy of, if any."""
        return self.law.model if isinstance(self.law, Copy) else None

    @property
    def is_repaired(self) -> bool:
        """Whether a failed member needs a crew."""
        if isinstance(self.law, Renewal):
            return self.law.repair_time is not None
        return self.rates is not None and self.rates.repair not in (None, 0)

    def without_repair(self) -> Component:
        """The same group, whose members stay failed."""
        if isinstance(self.law, Renewal):
            return replace(self, law=replace(self.law, repair_time=None))
        return replace(self, law=replace(self.rates, repair=None)) if self.rates else self


@dataclass(frozen=True)
class CommonCause:
    """Components whose members can fail together. `factors` are β; α₁..αₙ; β, γ, ... (MGL); or φ₁..φₙ.

    `hidden` and `detected` take the place of β for that kind of failure of tested members.
    """

    members: tuple[str, ...]
    kind: Literal["beta", "alpha", "mgl", "phi"]
    factors: tuple[sympy.Expr, ...]
    name: str = ""
    location: Location | None = None
    hidden: sympy.Expr | None = None
    detected: sympy.Expr | None = None

    def of_kind(self, hidden: bool) -> CommonCause:
        """The same group for one kind of failure of tested members."""
        own = self.hidden if hidden else self.detected
        return self if own is None else replace(self, kind="beta", factors=(own,))

    def share(self, size: int, total: int) -> sympy.Expr:
        """The part of a member's failure rate or probability that is due to one given set of `size` of `total`."""
        if self.kind == "beta":
            return (1 - self.factors[0]) * int(size == 1) + self.factors[0] * int(size == total)
        if self.kind == "mgl":
            steps = [*self.factors, *[sympy.S.Zero] * total]
            return sympy.Mul(*steps[: size - 1]) * (1 - steps[size - 1]) / sympy.binomial(total - 1, size - 1)
        if size > len(self.factors):
            return sympy.S.Zero
        if self.kind == "phi":
            return self.factors[size - 1]
        # Non-staggered testing, as in the Open-PSA standard.
        weighted = sympy.Add(*(k * factor for k, factor in enumerate(self.factors, 1)))
        return size * self.factors[size - 1] / (sympy.binomial(total - 1, size - 1) * weighted)


@dataclass(frozen=True, eq=False)
class System:
    """With `sense` "up", `structure` is true while the system works and a name means "works". With "down", it is
    true while the system has failed and a name means "has failed". A network's structure is a `Topology`.

    With `mission`, as in Open-PSA, availability is taken at the mission time t and not in the long run.
    """

    described_as = "a system"

    components: tuple[Component, ...]
    structure: logic.Condition | Topology
    sense: Literal["up", "down"] = "up"
    crews: sympy.Expr | None = None
    repair_order: RepairOrder | None = None
    fail_while_down: bool = True
    common_cause: tuple[CommonCause, ...] = ()
    location: Location | None = None
    mission: bool = False
    rewards: Rewards = field(default_factory=dict)

    @cached_property
    def by_name(self) -> Mapping[str, Component]:
        """The components by their names."""
        return {component.name: component for component in self.components}

    @property
    def has_rates(self) -> bool:
        """Whether every component has constant rates."""
        return all(part.rates for part in self.components)

    @property
    def negated(self) -> set[str]:
        """The components whose failure may bring the system back up, as far as the form of its structure shows."""
        if isinstance(self.structure, Topology):
            return set(self.by_name) if self.structure.selection == "priority" else set()
        return set(logic.under_negation(self.structure))

    def is_up(self, failed: Collection[str]) -> bool:
        """Whether the system works while exactly these components do not."""
        if isinstance(self.structure, Topology):
            return self.structure.is_up(failed)
        if self.sense == "up":
            return logic.holds(self.structure, lambda name: name not in failed)
        return not logic.holds(self.structure, lambda name: name in failed)
