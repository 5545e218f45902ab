"""How a member of a component fails and is restored."""

from dataclasses import dataclass
from typing import TypeAlias

import sympy

from derive.expressions.atoms import t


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


Law: TypeAlias = Rates | Probability | Copy
