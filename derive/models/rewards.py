"""What a model earns or costs: per unit of time in some states, and per transition between them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import sympy


@dataclass(frozen=True)
class Earning:
    """`amount` per unit of time in `source`; or, with a `target`, for each transition from the one to the other.

    Each of the two is the name of a state, `up` or `down` as a `Str`, a `Tuple` of such names, or a condition.
    """

    amount: sympy.Expr
    source: sympy.Basic
    target: sympy.Basic | None = None


Rewards: TypeAlias = Mapping[str, tuple[Earning, ...]]
