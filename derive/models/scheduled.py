"""Models with jumps at fixed times."""

from dataclasses import dataclass, field

import sympy

from derive.algebra.boolean import logic
from derive.models.chain import ListedChain, Transition
from derive.models.rewards import Rewards
from derive.models.rules import Rule, RuleChain
from derive.models.system import System


@dataclass(frozen=True, eq=False)
class Periodic:
    """A `move` that is made at `offset` and then after each `period`, though never at time 0."""

    move: Transition | Rule
    period: sympy.Expr
    offset: sympy.Expr = sympy.S.Zero


@dataclass(frozen=True, eq=False)
class PeriodicChain:
    """The chain that runs `between` the jumps. It lists their moves too, with the rate 0."""

    described_as = "a chain with periodic jumps"
    usual_measures = ("unavailability", "failure_frequency")

    between: ListedChain | RuleChain
    jumps: tuple[Periodic, ...]
    rewards: Rewards = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Phase:
    """A part of a mission, with the condition that holds in it, in the sense of the system.

    `failure` has the rates of the components that fail at another rate than usual in it.
    """

    duration: sympy.Expr
    structure: logic.Condition
    name: str
    failure: tuple[tuple[str, sympy.Expr], ...] = ()


@dataclass(frozen=True, eq=False)
class PhasedMission:
    """The components of `system` under one condition after another. Its own structure is up if any phase's is."""

    described_as = "a phased mission"
    usual_measures = ("mission_reliability",)

    system: System
    phases: tuple[Phase, ...]
    rewards: Rewards = field(default_factory=dict)
