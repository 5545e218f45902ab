"""Systems: components and the Boolean condition, or the network, that says when the whole works."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy

from derive.algebra.boolean import logic
from derive.errors import Location
from derive.models.topology import Topology

RepairOrder = Literal["priority", "fifo", "shared"]


@dataclass(frozen=True)
class Component:
    """A group of `count` like members that works while `need` of them do.

    A member is described by `failure` (with `repair`), or by the probability `works` or `fails`, which may depend
    on time, or is a copy of another `model`. `standby` is the failure rate of a spare; None means hot.
    `renewal` names a law under which `works` or `fails` allows for repair, and so gives no lifetime.
    """

    name: str
    failure: sympy.Expr | None = None
    repair: sympy.Expr | None = None
    works: sympy.Expr | None = None
    fails: sympy.Expr | None = None
    model: str | None = None
    count: sympy.Expr = sympy.S.One
    need: sympy.Expr = sympy.S.One
    standby: sympy.Expr | None = None
    coverage: sympy.Expr | None = None
    recovery: sympy.Expr | None = None
    about: str = ""
    location: Location | None = None
    renewal: str = ""


@dataclass(frozen=True)
class CommonCause:
    """Components whose members can fail together. `factors` are β; α₁..αₙ; β, γ, ... (MGL); or φ₁..φₙ."""

    members: tuple[str, ...]
    kind: Literal["beta", "alpha", "mgl", "phi"]
    factors: tuple[sympy.Expr, ...]
    name: str = ""
    location: Location | None = None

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

    components: tuple[Component, ...]
    structure: logic.Condition | Topology
    sense: Literal["up", "down"] = "up"
    crews: sympy.Expr | None = None
    repair_order: RepairOrder | None = None
    fail_while_down: bool = True
    common_cause: tuple[CommonCause, ...] = ()
    location: Location | None = None
    mission: bool = False

    @cached_property
    def by_name(self) -> Mapping[str, Component]:
        return {component.name: component for component in self.components}

    def is_up(self, failed: Collection[str]) -> bool:
        """Whether the system works while exactly these components do not."""
        if isinstance(self.structure, Topology):
            return self.structure.is_up(failed)
        if self.sense == "up":
            return logic.holds(self.structure, lambda name: name not in failed)
        return not logic.holds(self.structure, lambda name: name in failed)
