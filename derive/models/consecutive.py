"""Consecutive k-out-of-n structures of like members."""

from dataclasses import dataclass, field

import sympy

from derive.models.rewards import Rewards
from derive.models.system import Component


@dataclass(frozen=True, eq=False)
class Consecutive:
    """The members of `group` stand in a line, or a ring, which is down while `run` neighbours have failed."""

    described_as = "a consecutive k-out-of-n structure"
    usual_measures = ("reliability",)

    group: Component
    run: sympy.Expr
    is_circular: bool = False
    rewards: Rewards = field(default_factory=dict)
