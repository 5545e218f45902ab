"""What a model uses each expression as, and the checks that follow: a rate is not negative, a size is whole."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate
from derive.algebra.rational import is_zero
from derive.errors import DeriveError, InputError, Location, MissingValueError
from derive.expressions import reader
from derive.expressions.atoms import Deferred, Measure, t
from derive.expressions.distributions import Distribution, forms_in
from derive.expressions.law_calls import check_arguments
from derive.expressions.units import TIME, Dimension, dimension_of, dimension_text, of_time

# A `total` is a sum of probabilities that must be 1. A `guard` decides which states exist, as a size does.
Role = Literal["rate", "duration", "probability", "total", "size", "guard"]
_TIME_POWERS = {"rate": -1, "duration": 1}
_ARGUMENT_ROLES: dict[str, Role] = {"rate": "rate", "probability": "probability"}
_ARGUMENT_ROLES |= dict.fromkeys(("time", "lower end", "upper end", "scale"), "duration")
_TIME_UNIT = sympy.Dummy("time")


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

    def arguments(self) -> list["Use"]:
        """Those of a law, each in its own role; a shape is a pure number, as a size is."""
        given = self.expression.arguments() if isinstance(self.expression, Distribution) else ()
        return [replace(self, expression=value, role=_ARGUMENT_ROLES.get(name, "size")) for name, value in given]

    def check_dimension(self, known: Mapping[sympy.Symbol, Dimension], has_time_unit: bool = True) -> None:
        """A spec without a unit of time may count time in mean lifetimes, so that a rate is a pure number."""
        for argument in self.arguments():
            argument.check_dimension(known, has_time_unit)
        if self.role == "guard" or self.expression.is_number or isinstance(self.expression, Distribution):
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

    def check_value(self, values: Values, at_an_end: bool = False) -> None:
        """Refuses a value that the role forbids. One that cannot be computed yet passes, unless it is a total."""
        if self.role == "guard" or self.expression.has(Measure, Deferred, sympy.Integral):
            return
        if isinstance(self.expression, Distribution):
            self._check_law(values, at_an_end)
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

    def _check_law(self, values: Values, at_an_end: bool) -> None:
        def known(argument: sympy.Expr) -> sympy.Expr:
            try:
                value = certified(lambda: evaluate(argument, values))
            except MissingValueError:
                return argument
            return value.to_sympy() if value.exact is None else value.exact

        try:
            check_arguments(self.expression.xreplace(forms_in(values)), known, at_an_end)
        except DeriveError as error:
            raise error.at(self.location) from None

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
            return {x for use in self.arguments() if use.role == "probability" for x in use.probabilities()}
        candidates = [1 - factor for factor in sympy.Mul.make_args(self.expression) if factor.is_Add]
        if self.role == "probability":
            candidates.append(self.expression)
        return {candidate for candidate in candidates if candidate.is_Symbol and candidate != t}


def check_units(text: str, use: Use, scope: reader.Scope, known: Mapping[sympy.Symbol, Dimension]) -> None:
    """Reads `text` again with its units marked. Once converted, `24 h` is a bare number that would pass for a rate."""
    marked = replace(scope, clock=scope.clock and replace(scope.clock, mark=_TIME_UNIT))
    replace(use, expression=reader.read_law(text, marked)).check_dimension({**known, _TIME_UNIT: of_time(1)})
