"""The independent units of a system, each with its probability of having failed as a formula and as a number."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import comb
from typing import Literal

import sympy
from flint import arb, fmpq, fmpz

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.boolean.probability import Odds
from derive.algebra.boolean.probability_formulas import ONE, ZERO, Chance, Writer
from derive.algebra.symbolic.formula import tidy
from derive.analysis.route import Route
from derive.analysis.validity import Premises, not_zero, positive
from derive.errors import NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.expressions.distributions import Cdf, Distribution, mean
from derive.models.renewal import rate_of

# Whether a unit is down in the long run, is down at t, or has been down at some time up to t.
View = Literal["long", "point", "survival"]
# The measures of up and of down in each view.
MEASURES: dict[View, tuple[str, str | None]] = {
    "long": ("availability", "unavailability"),
    "point": ("point_availability", None),
    "survival": ("reliability", "unreliability"),
}
_LARGEST_EXACT_GROUP = 200
# A fraction of more than about 120 digits says nothing that its decimal value does not.
LONGEST_FRACTION_BITS = 400
_LONGEST_SUM = 10_000
_LONGEST_FRACTION_PASSED_ON = 2000  # bits


class Unit(ABC):
    """In its `Chance` and its `Odds`, true is "has failed"."""

    @abstractmethod
    def chance(self, view: View, writer: Writer) -> Chance:
        """Its probabilities as formulas."""

    @abstractmethod
    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        """Its probabilities as numbers."""

    def frequency(self, writer: Writer) -> sympy.Expr:
        """Failures per unit of time in the long run."""
        return ZERO

    def frequency_at(self, values: Values, numeric: bool) -> Number:
        """The same as a number."""
        return fmpq(0)

    def premises(self, view: View) -> Premises:
        """The conditions under which its formulas hold, beside those of its `routes`."""
        return frozenset()

    def routes(self, measure: str) -> list[Route]:
        """What has to be solved first, for this measure of the unit."""
        return []


@dataclass(frozen=True)
class Given(Unit):
    """`law` is the probability that it has failed or, with `works`, that it works."""

    law: sympy.Expr
    works: bool

    def _law(self, view: View) -> sympy.Expr:
        return self._limit if view == "long" and not self.law.is_Atom and self.law.has(t) else self.law

    @cached_property
    def _limit(self) -> sympy.Expr:
        positive = {symbol: sympy.Dummy(positive=True) for symbol in self.law.free_symbols}
        try:
            limit = sympy.limit(self.law.xreplace(positive), positive[t], sympy.oo)
        except (NotImplementedError, ValueError, TypeError, sympy.PoleError):
            limit = sympy.nan
        if limit.has(sympy.Limit, sympy.AccumBounds, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, positive[t]):
            message = "no long-run limit was found for a probability that depends on t"
            raise UnsupportedError(message, hint="Ask for point_availability or reliability.")
        return limit.xreplace({dummy: symbol for symbol, dummy in positive.items()})

    def chance(self, view: View, writer: Writer) -> Chance:
        law = self._law(view)
        return Chance(1 - law, law) if self.works else Chance(law, 1 - law)

    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        if self.law.is_Rational:
            law = fmpq(self.law.p, self.law.q)
        elif view == "long" and self.law.has(t):  # the limit for positive parameters need not hold for others
            broken = (premise.quantity for premise in self.premises(view) if premise.is_broken_at(values))
            others = {symbol: values[symbol] for symbol in broken}
            law = evaluate(
                (Given(guarded.substitute(self.law, others), self.works) if others else self)._law(view), values
            )
        else:
            law = evaluate(self.law, values)
        if view == "survival" and not self.law.is_Atom and self.law.has(t):
            self._check_lifetime(values)
        if law < 0 or law > 1:
            raise UnsupportedError("a component's probability lies outside 0 to 1 at these values")
        return Odds(1 - law, law) if self.works else Odds(law, 1 - law)

    def premises(self, view: View) -> Premises:
        is_a_limit = view == "long" and not self.law.is_Atom and self.law.has(t)
        return positive(self.law.free_symbols - {t}) if is_a_limit else frozenset()

    def _check_lifetime(self, values: Values) -> None:
        """Sampling cannot prove that a law is a lifetime's, but it catches `works` written for `fails`, and cycles."""
        point = frozenset((s, values[s]) for s in self.law.free_symbols - {t})
        rises_by = _first_rise(self.law if self.works else 1 - self.law, point)
        if rises_by is not None and (_is_simple(self.law) or evaluate(rises_by - t, values) <= 0):
            message = "a component grows more likely to work as time passes, so the system has no reliability"
            raise UnsupportedError(message, hint="Check 'works' and 'fails', or ask for point_availability.")


def _is_simple(law: sympy.Expr) -> bool:
    """Whether it can be expected to move one way for all time."""
    return law.count(t) == 1 and not law.has(sympy.sin, sympy.cos, sympy.floor, sympy.Abs)


@lru_cache(maxsize=4096)
def _first_rise(works: sympy.Expr, point: frozenset[tuple[sympy.Symbol, sympy.Expr]]) -> sympy.Expr | None:
    """The first of some times, from a thousandth to a million, at which it is certainly above its last value."""
    before = None
    for power in range(-17, 35, 17 if _is_simple(works) else 1):
        time = sympy.Rational(3, 2) ** power
        try:
            now = evaluate(works, {**dict(point), t: time})
        except UndefinedError:
            continue
        if before is not None and now > before:
            return time
        before = now
    return None


@dataclass(frozen=True)
class Exponential(Unit):
    """One member with a crew of its own; `repair` is zero if it has none."""

    failure: sympy.Expr
    repair: sympy.Expr

    def chance(self, view: View, writer: Writer) -> Chance:
        if self.failure == 0:
            return Chance(ZERO, ONE)
        if view == "survival" or self.repair == 0:
            lasts = ZERO if view == "long" else sympy.exp(-self.failure * t)
            return Chance(1 - lasts, lasts)
        total = self.failure + self.repair
        down, up = self.failure / total, self.repair / total
        if any(power.exp.is_negative for power in total.atoms(sympy.Pow)):  # a rate such as 1/T
            down, up = tidy(down), tidy(up)
        if view == "long":
            return Chance(down, up)
        decay = sympy.exp(sympy.Mul(-1, total, t))
        return Chance(down * (1 - decay), up + down * decay)

    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        failure = evaluate(self.failure, values)
        repair = fmpq(0) if view == "survival" else evaluate(self.repair, values)
        if failure == 0 or (view != "long" and evaluate(t, values) == 0):
            return Odds(fmpq(0), fmpq(1))
        total = failure + repair
        if view == "long":
            return Odds(failure / total, repair / total)
        exponent = arb(-total * evaluate(t, values))
        return Odds(-exponent.expm1() * failure / total, (repair + failure * exponent.exp()) / total)

    def premises(self, view: View) -> Premises:
        return not_zero([self.failure + self.repair]) if view == "long" else frozenset()

    def frequency(self, writer: Writer) -> sympy.Expr:
        return self.failure * self.chance("long", writer).false

    def frequency_at(self, values: Values, numeric: bool) -> Number:
        return evaluate(self.failure, values) * self.odds("long", values, numeric).false


@dataclass(frozen=True)
class Solved(Unit):
    """Another model, or a part of this one that is solved on its own. `route` leads to each of its measures."""

    route: Callable[[str], Route]
    is_fixed: bool = False

    def _formula(self, measure: str, writer: Writer) -> sympy.Expr:
        expression = writer.adopted(self.route(measure).solution.formula)
        if expression.is_Rational and expression.q.bit_length() > _LONGEST_FRACTION_PASSED_ON:
            raise NoClosedFormError("the exact fraction is too long to be of use")
        return expression

    def chance(self, view: View, writer: Writer) -> Chance:
        works, fails = MEASURES[view]
        up = self._formula(works, writer)
        return Chance(self._formula(fails, writer) if fails and view == "long" else 1 - up, up)

    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        works, fails = MEASURES[view]
        up = self.route(works).number(values, numeric)
        down = self.route(fails).number(values, numeric) if fails and numeric else 1 - up
        return Odds(arb(down), arb(up)) if _is_too_long(up) else Odds(down, up)

    def frequency(self, writer: Writer) -> sympy.Expr:
        return ZERO if self.is_fixed else self._formula("failure_frequency", writer)

    def frequency_at(self, values: Values, numeric: bool) -> Number:
        frequency = fmpq(0) if self.is_fixed else self.route("failure_frequency").number(values, numeric)
        return arb(frequency) if _is_too_long(frequency) else frequency

    def routes(self, measure: str) -> list[Route]:
        return [] if self.is_fixed and measure == "failure_frequency" else [self.route(measure)]


@dataclass(frozen=True)
class Alternating(Unit):
    """One member with any laws and a crew of its own. If it is repaired, `in_time` gives its state at a time."""

    life: Distribution
    repair_time: Distribution | None
    in_time: Unit | None

    def _sides(self, view: View) -> Chance:
        """The long run needs only the two means. A rate stands as a factor, not as the inverse of a mean."""
        if view != "long":
            return Chance(Cdf(self.life, t), 1 - Cdf(self.life, t))
        if rate_of(self.life) == 0:
            return Chance(ZERO, ONE)
        if self.repair_time is None or rate_of(self.repair_time) == 0:
            return Chance(ONE, ZERO)
        scale = rate_of(self.life) or rate_of(self.repair_time) or ONE
        up, down = scale * mean(self.life), scale * mean(self.repair_time)
        return Chance(down / (up + down), up / (up + down), scale / (up + down))

    def chance(self, view: View, writer: Writer) -> Chance:
        return self.in_time.chance(view, writer) if self.in_time and view == "point" else self._sides(view)

    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        if self.in_time and view == "point":
            return self.in_time.odds(view, values, numeric)
        down, up, _ = self._sides(view)
        return Odds(evaluate(down, values), evaluate(up, values))

    def frequency(self, writer: Writer) -> sympy.Expr:
        return self._sides("long").flow

    def frequency_at(self, values: Values, numeric: bool) -> Number:
        return evaluate(self._sides("long").flow, values)

    def premises(self, view: View) -> Premises:
        failure = rate_of(self.life)
        return not_zero([failure]) if view == "long" and self.repair_time is None and failure else frozenset()

    def routes(self, measure: str) -> list[Route]:
        return self.in_time.routes(measure) if self.in_time and measure == "point_availability" else []


def _is_too_long(number: Number) -> bool:
    """Each level of a hierarchy can double the length of a fraction."""
    return isinstance(number, fmpq) and number.height_bits() > 100 * _LONGEST_FRACTION_PASSED_ON


@dataclass(frozen=True)
class Group(Unit):
    """`count` independent copies of `member`, which has failed once `fatal` of them have."""

    member: Unit
    count: int
    fatal: int

    def chance(self, view: View, writer: Writer) -> Chance:
        return writer.at_least(self.fatal, self.count, self._each(view, writer))

    def _each(self, view: View, writer: Writer) -> Chance:
        """A number gets a name if its power would be a fraction too long to read."""
        each = self.member.chance(view, writer)
        if each.false.is_Rational and self.count * (each.false.q.bit_length() - 1) > LONGEST_FRACTION_BITS:
            return Chance(1 - (works := writer.named(each.false, 0)), works)
        return each

    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        q, p = self._affordable(self.member.odds(view, values, numeric))
        return Odds(_tail(self.count, self.fatal, q, p), _tail(self.count, self.count - self.fatal + 1, p, q))

    def frequency(self, writer: Writer) -> sympy.Expr:
        member = self._each("long", writer)._replace(flow=self.member.frequency(writer))
        return writer.at_least(self.fatal, self.count, member).flow

    def frequency_at(self, values: Values, numeric: bool) -> Number:
        q, p = self._affordable(self.member.odds("long", values, numeric))
        critical = self.fatal * fmpz(comb(self.count, self.fatal)) * _power(q, self.fatal - 1)
        return critical * _power(p, self.count - self.fatal) * self.member.frequency_at(values, numeric)

    def routes(self, measure: str) -> list[Route]:
        return self.member.routes(measure)

    def premises(self, view: View) -> Premises:
        return self.member.premises(view)

    def _affordable(self, odds: Odds) -> Odds:
        return odds if self.count <= _LARGEST_EXACT_GROUP else Odds(arb(odds.true), arb(odds.false))


def _power(base: Number, exponent: int) -> Number:
    """By squaring, since a ball's own power is undefined around zero."""
    result = fmpq(1)
    for bit in bin(exponent)[2:]:
        result = result * result * base if bit == "1" else result * result
    return result


def _tail(count: int, least: int, p: Number, q: Number) -> Number:
    """The probability of `least` or more successes, by Horner's rule from the last term."""
    if least == 1 and count > _LONGEST_SUM:
        return -(count * arb(-p).log1p()).expm1() if p < fmpq(1, 2) else 1 - _power(q, count)
    limits.check("terms", (count - least) // 10, "a tenth of the length of a binomial sum", "Lower the count")
    total, term = fmpq(1), fmpq(1)
    for j in range(count - 1, least - 1, -1):
        term = term * q * fmpq(j + 1, count - j)
        total = total * p + term
    return total * _power(p, least)
