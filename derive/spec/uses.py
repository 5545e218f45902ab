"""What a model uses each expression as, and the checks that follow: a rate is not negative, a size is whole."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate
from derive.algebra.rational import is_zero
from derive.errors import DeriveError, InputError, Location, MissingValueError
from derive.expressions.atoms import Deferred, Measure, t
from derive.expressions.distributions import Distribution
from derive.expressions.units import TIME, Dimension, dimension_of, dimension_text, of_time

# A `total` is a sum of probabilities that must be 1. A `guard` decides which states exist, as a size does.
Role = Literal["rate", "duration", "probability", "total", "size", "guard"]
_TIME_POWERS = {"rate": -1, "duration": 1}


@dataclass(frozen=True)
class Use:
    """An expression in its role, with the key and the place where it stands."""

    expression: sympy.Basic
    role: Role
    key: str
    location: Location | None

    def error(self, message: str, hint: str = "") -> InputError:
        """An error whose message begins with the key."""
        return InputError(f"'{self.key}' {message}", self.location, hint)

    def check_dimension(self, known: Mapping[sympy.Symbol, Dimension], has_time_unit: bool = True) -> None:
        """A spec without a unit of time may count time in mean lifetimes, so that a rate is a pure number."""
        if self.role == "guard" or self.expression.is_number or self.expression.has(Distribution):
            return
        try:
            found = dimension_of(self.expression, known)
        except InputError as error:
            raise error.at(self.location) from None
        wanted = of_time(_TIME_POWERS.get(self.role, 0))
        if found is None or found == wanted or (not wanted and TIME not in found) or not (found or has_time_unit):
            return
        number = self.expression.as_coeff_Mul()[0]
        if (not found and not number.is_Integer) or (self.expression.has(t) and number != 1):
            return  # in 0.001*c the number is the rate
        hint = "For a mean time T, the rate is 1/T." if found == of_time(1) and self.role == "rate" else ""
        have, want = (dimension_text(d) or "none" for d in (found, wanted))
        raise self.error(f"has the dimension {have}, but a {self.role} has {want}", hint)

    def check_value(self, values: Values) -> None:
        """Refuses a value that the role forbids. One that cannot be computed yet passes, unless it is a total."""
        if self.role == "guard" or self.expression.has(Measure, Deferred, sympy.Integral, Distribution):
            return
        if self.role == "total" and is_zero(self.expression - 1):
            return
        try:
            value = certified(lambda: evaluate(self.expression, values))
        except MissingValueError:
            if self.role == "total":
                raise self.error("must sum to 1", "Write the last probability as 1 minus the others.") from None
            return
        except DeriveError as error:
            raise error.at(self.location) from None
        if problem := self._problem(value):
            raise self.error(f"{problem}, but is {value.text(10)}")

    def _problem(self, value: Value) -> str:
        if value.decimal.is_infinite():
            return "must be finite"
        if self.role == "probability":
            return "" if 0 <= value.decimal <= 1 and (value.exact or 0) <= 1 else "is a probability, from 0 to 1"
        if self.role == "total":
            total = value.decimal if value.exact is None else value.exact
            return "" if total == 1 else "must sum to 1"
        if self.role == "size":
            return "" if value.exact is not None and value.exact.is_Integer else "must be a whole number"
        return f"is a {self.role} and cannot be negative" if value.decimal < 0 else ""

    def probabilities(self) -> set[sympy.Symbol]:
        """The parameters that this use shows to be probabilities: p itself, or c in a factor 1 - c."""
        if self.role not in ("rate", "probability"):
            return set()
        candidates = [1 - factor for factor in sympy.Mul.make_args(self.expression) if factor.is_Add]
        if self.role == "probability":
            candidates.append(self.expression)
        return {candidate for candidate in candidates if candidate.is_Symbol and candidate != t}
