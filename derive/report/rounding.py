"""Numbers as a report prints them."""

from dataclasses import dataclass
from decimal import Context, Decimal
from typing import TypeVar

import sympy

from derive.algebra.balls.evaluation import Value, certified, evaluate
from derive.expressions.typeset import Typesetter

T = TypeVar("T")

DEFAULT_DIGITS = 6
_MOST_NINES = 9


@dataclass(frozen=True)
class Rounded:
    """`number`, or 1 minus it if `from_one`. `exact` is false if anything was rounded away."""

    number: Decimal
    exact: bool
    from_one: bool = False

    def __call__(self, out: Typesetter) -> str:
        if self.number.is_infinite():
            return out(sympy.oo if self.number > 0 else -sympy.oo)
        digits = out.decimal(self.number, keep_zeros=not self.exact)
        return f"1 {out.sign('-')} {digits}" if self.from_one else digits


def rounded(value: Value, digits: int = DEFAULT_DIGITS) -> Rounded:
    """Just below 1 the nines do not count as digits, since what follows them is the information."""
    number = value.rounded(digits)
    complement: Decimal | None
    if value.exact is not None and sympy.Rational(99, 100) < value.exact < 1:
        rest = 1 - value.exact
        complement = Context(prec=17, Emin=-(10**9)).divide(Decimal(int(rest.p)), Decimal(int(rest.q)))
    else:
        complement = 1 - value.decimal if Decimal("0.99") < value.decimal < 1 else None
    if complement is not None:
        nines = -complement.adjusted() - 1
        if nines > _MOST_NINES and (value.exact is not None or nines < 13):
            short = Context(prec=min(digits, 3), Emin=-(10**9)).plus(complement)
            return Rounded(short, value.exact is not None and _is(short, 1 - value.exact), from_one=True)
        number = value.rounded(max(digits, min(nines + min(digits, 3), 15)))
    return Rounded(number, number.is_infinite() or not number or (value.exact is not None and _is(number, value.exact)))


def _is(number: Decimal, exact: sympy.Rational) -> bool:
    return abs(number.adjusted()) < 5000 and bool(sympy.Rational(*number.as_integer_ratio()) == exact)


def downtime_per_year(unavailability: Value, digits: int = 3) -> tuple[Value, str]:
    """In the largest of hours, minutes and seconds that gives at least 1. A year is 8,760 hours."""
    hours = unavailability.decimal * 8760
    amounts = ((hours * n, unit) for n, unit in ((1, "h"), (60, "min")) if hours * n >= 1)
    amount, unit = next(amounts, (hours * 3600, "s"))
    return Value(Context(prec=digits, Emin=-(10**9)).plus(amount)), unit


def with_decimals(expression: sympy.Basic) -> sympy.Basic:
    """For display only: 9999/10000, as the user's 0.9999 was read, is a decimal again."""
    fractions = (x for x in expression.atoms(sympy.Rational) if x.q > 8 and 10**15 % x.q == 0 and abs(x.p) < 10**15)
    exponents = {power.exp for power in expression.atoms(sympy.Pow)}
    with sympy.evaluate(False):
        return expression.xreplace({x: sympy.Float(x, 15) for x in fractions if x not in exponents})


def as_decimal(item: T) -> T | Value | sympy.Basic:
    """A lone fraction as a reader wants it: 1/50 as 0.02, 2/3 as it is, and one of many digits rounded."""
    if isinstance(item, sympy.Eq) and item.args[1].is_Rational:
        return with_decimals(item)
    if not isinstance(item, sympy.Rational):
        return item
    fraction: sympy.Rational = item
    return certified(lambda: evaluate(fraction, {})) if fraction.q > 10**12 else with_decimals(fraction)
