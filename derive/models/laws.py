"""How a member of a component fails and is restored."""

from dataclasses import dataclass
from typing import TypeAlias

import sympy

from derive.expressions.atoms import t
from derive.expressions.distributions import Distribution


@dataclass(frozen=True)
class Rates:
    """Constant rates. `standby` is the failure rate of a spare, and None means hot."""

    failure: sympy.Expr
    repair: sympy.Expr | None = None
    standby: sympy.Expr | None = None
    coverage: sympy.Expr | None = None
    recovery: sympy.Expr | None = None

    @property
    def is_hot(self) -> bool:
        """Whether a spare fails as an active member does."""
        return self.standby in (None, self.failure)


@dataclass(frozen=True)
class Probability:
    """The probability that a member works, or that it has failed. It may depend on the time.

    `renewal` names a law under which it allows for repair, and so gives no lifetime.
    """

    value: sympy.Expr
    of_working: bool
    renewal: str = ""

    @property
    def is_timed(self) -> bool:
        """Whether it depends on the time."""
        return not self.value.is_Rational and self.value.has(t)

    @property
    def works(self) -> sympy.Expr:
        """The probability that a member works."""
        return self.value if self.of_working else 1 - self.value

    @property
    def fails(self) -> sympy.Expr:
        """The probability that a member has failed."""
        return 1 - self.value if self.of_working else self.value


@dataclass(frozen=True)
class Copy:
    """Each member is an independent copy of another model."""

    model: str


@dataclass(frozen=True)
class Renewal:
    """Times to failure and to repair with any laws. A repair that has begun is not interrupted."""

    life: Distribution
    repair_time: Distribution | None = None
    standby: sympy.Expr | None = None


@dataclass(frozen=True)
class Tested:
    """Failures at the rate `hidden` stay unnoticed until a test, unlike those at the rate `failure`.

    The tests begin at `offset`; with `staggered`, a group's are spread evenly over the period. A `partial_test`
    finds the `partial_share` of hidden failures.
    """

    hidden: sympy.Expr
    test: sympy.Expr
    failure: sympy.Expr | None = None
    repair: sympy.Expr | None = None
    offset: sympy.Expr = sympy.S.Zero
    staggered: bool = False
    partial_test: sympy.Expr | None = None
    partial_share: sympy.Expr = sympy.S.Zero


Law: TypeAlias = Rates | Probability | Copy | Renewal | Tested
