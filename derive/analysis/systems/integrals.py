"""Measures that follow from a model's reliability or point availability by integrating or differentiating in time."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls import estimates, integration, quadrature
from derive.algebra.balls.evaluation import Number, Values, complement, evaluate, rational, time_of
from derive.algebra.symbolic import calculus, series
from derive.algebra.symbolic.calculus import Decay, shortest
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Node
from derive.analysis.route import Context, Route, Solution
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premises, not_zero, positive
from derive.errors import DeriveError, LimitError, MissingValueError, NoClosedFormError, UndefinedError
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.phrases import Phrase, say


@dataclass(eq=False)
class ByIntegral(Route):
    """From the `source`, which is R(t) or A(t). `by_chain` may give a route that needs no quadrature for a value."""

    source: Route
    by_chain: Callable[[], Route | None] = lambda: None

    @property
    def terms(self) -> list[Decay]:
        """The source multiplied out. The hazard rate needs none."""
        if self.measure.measure == "hazard":
            return []
        return self.context.memo(("decays", self.source), lambda: calculus.decays(self.source.solution.formula))

    def solve(self) -> Solution:
        source, name = self.source.solution, self.measure.measure
        if name == "hazard":
            formula = _hazard(self.context, source.formula)
            method = say("the logarithmic derivative of the reliability")
        else:
            formula = calculus.with_needed(_integrated(name, self.terms), list(source.formula.where))
            formula = formula if self.measure.time else calculus.without_roots(formula)
            method = say("integration over time, term by term")
        return Solution(formula, method, (*source.notes, *_notes(name, self.terms)))

    def ways(self, sketch: Sketch) -> Node:
        chain = self.by_chain()
        return chain.ways(sketch) if chain else super().ways(sketch)

    def premises(self) -> Premises:
        """To infinity, every term must die away, and its parameters are taken to be positive."""
        found = self.source.premises()
        if self.measure.time is not None:
            return found
        moment, source = int(self.measure.measure == "ttf_variance"), self.source.solution.formula
        margins = [x for term in self.terms for x in (term.margin(moment), term.rate, term.shape)]
        # The exponents that come from a chain are negative as long as its rates are positive.
        own = [x for x in margins if x.free_symbols <= source.symbols and not x.has(sympy.I)]
        if self.solution.formula.expression == sympy.oo:  # so it stays while the terms that last are there
            lasting = [term.coefficient for term in self.terms if _diverges(term, moment)]
            return found | not_zero([Formula(sympy.Add(*lasting), source.where).expanded])
        if len(own) < len(margins):
            found |= not_zero(source.symbols - {t})
        return found | positive(own)

    def exact(self, values: Values) -> Number:
        """The formula holds while every term dies away. Otherwise the values go in first and the integral after."""
        source, formula, name = self.source.solution.formula, self.solution.formula, self.measure.measure
        to_infinity = self.terms if self.measure.time is None else []
        try:
            margins = [term.margin(int(name == "ttf_variance")) for term in to_infinity]
            if all(evaluate(margin, values, where=_constant(source)) > 0 for margin in margins):
                number = formula.value(values)
                if not isinstance(number, arb) or number.is_finite():
                    return number
        except MissingValueError:
            return formula.value(values)
        except UndefinedError:
            pass
        if self.measure.time is None:
            with suppress(DeriveError):
                bound = guarded.substitute(source.expanded, {x: value for x, value in values.items() if x != t})
                if not bound.has(sympy.nan, sympy.zoo):
                    return evaluate(_integrated(name, calculus.decays(Formula(bound))), values)
        return self._by_quadrature(values)

    def numerical(self, values: Values) -> Number:
        chain = self.by_chain()
        return chain.numerical(values) if chain else self._by_quadrature(values)

    def _by_quadrature(self, values: Values) -> Number:
        name, curve = self.measure.measure, self._curve(values)
        if self.measure.time is not None:
            return self._at_a_time(curve, values)
        point = frozenset(pair for pair in values.items() if pair[0] != t)

        def moment(power: int) -> Number:
            key = ("moment", self.source, power, point)
            area = partial(quadrature.integral, lambda x: x**power * curve(x), fmpq(0), math.inf)
            return self.context.memo(key, lambda: estimates.watched(area)).use()

        if name == "mttf" or isinstance(moment(0), float):
            return moment(0)
        return math.inf if isinstance(moment(1), float) else 2 * moment(1) - moment(0) * moment(0)

    def _curve(self, values: Values) -> Callable[[fmpq], Number]:
        """By the formula if there is one, which is quicker over hundreds of points and has all its digits."""
        try:
            numeric = not self.source.solution
        except (LimitError, NoClosedFormError):
            numeric = True
        return lambda time: self.source.number({**values, t: rational(time)}, numeric)

    def _valid_source(self, values: Values) -> Formula | None:
        """The formula of the curve, if there is one that holds at these values and at all times."""
        with suppress(LimitError, NoClosedFormError):
            formula = self.source.solution.formula
            if not any(premise.quantity.has(t) or premise.is_broken_at(values) for premise in self.source.premises()):
                return formula
        return None

    def _at_a_time(self, curve: Callable[[fmpq], Number], values: Values) -> Number:
        name, time, formula = self.measure.measure, time_of(values), self._valid_source(values)
        if isinstance(time, float):
            raise UndefinedError(f"{name} needs a finite time here")
        if name == "interval_availability":
            return curve(fmpq(0)) if time == 0 else _mean(curve, formula, values, time)
        time = quadrature.exact(time)
        if (surviving := curve(time)) == 0:
            raise UndefinedError("the hazard rate is not defined where the reliability is 0")
        if time == 0 and formula and (slope := _first_slope(formula, values)) is not None:
            return slope if isinstance(slope, float) else slope / surviving
        if time == 0 and (at_start := _hazard_at_start(curve)) is not None:
            return at_start
        return -quadrature.derivative(curve, time) / surviving


def _hazard(context: Context, reliability: Formula) -> Formula:
    """Factors are in series, and their hazard rates add up."""
    if reliability.expression == 0:
        raise UndefinedError("the hazard rate is not defined, since the system is down from the start")
    if len(_constant(reliability)) < len(reliability.where):
        slope = calculus.derivative(reliability, t, context.fresh)
        where = list(dict([*reliability.where, *slope.where]).items())
        return calculus.with_needed(shortest(-slope.expression / reliability.expression), where)
    factors = sympy.Mul.make_args(reliability.expression)

    def rate(factor: sympy.Expr) -> sympy.Expr:
        base, power = factor.as_base_exp()
        slope = calculus.derivative(Formula(power if base is sympy.E else factor), t, context.fresh).expression
        falling = sympy.Add(*(calculus.signed(-term) for term in sympy.Add.make_args(slope)))
        return falling if base is sympy.E else falling / factor

    return calculus.with_needed(sympy.Add(*(shortest(rate(factor)) for factor in factors)), list(reliability.where))


def _integrated(name: str, terms: Sequence[Decay]) -> sympy.Expr:
    if name == "interval_availability":
        return sympy.Add(*(term.mean_up_to_t() for term in terms))
    if any(_diverges(term, int(name == "ttf_variance")) for term in terms):
        return sympy.oo
    mean = shortest(sympy.Add(*(term.to_infinity(0) for term in terms)))
    if name == "mttf":
        return mean
    return shortest(shortest(sympy.Add(*(2 * term.to_infinity(1) for term in terms))) - mean**2)


def _diverges(term: Decay, moment: int) -> bool:
    return bool(term.margin(moment).is_nonpositive)


def _constant(formula: Formula) -> list[tuple[sympy.Symbol, sympy.Expr]]:
    """The definitions that do not hold the time."""
    timed, kept = {t}, []
    for name, body in formula.where:
        if body.free_symbols & timed:
            timed.add(name)
        else:
            kept.append((name, body))
    return kept


def _mean(curve: Callable[[fmpq], Number], formula: Formula | None, values: Values, time: Number) -> Number:
    """Of the smaller of the curve and its complement, so that 1 less the mean keeps its digits."""
    is_high = arb(curve(quadrature.exact(time))).mid() > 0.5
    smaller = (lambda x: 1 - curve(x)) if is_high else curve
    if formula is None:
        area = quadrature.integral(smaller, fmpq(0), time)
    else:
        body = 1 - formula.expression if is_high else formula.expression
        written = integration.Integrand(body, t, lambda x: evaluate(x, values), dict(formula.where))
        area = integration.integral(written, smaller, fmpq(0), time)
    return complement(area / time) if is_high else area / time


def _first_slope(reliability: Formula, values: Values) -> Number | None:
    """How fast the reliability falls at the start, from the first term of its series. None if it has no series."""
    x, given = sympy.Dummy(positive=True), {symbol: value for symbol, value in values.items() if symbol != t}
    with suppress(DeriveError):
        body = guarded.substitute(reliability.expanded, given | {t: x})
        if not body.has(sympy.nan, sympy.zoo):
            for power, coefficient in series.first_terms(body, x, 2, lambda *_: None):
                if power > 0:
                    return math.inf if power < 1 else evaluate(-coefficient, {}) if power == 1 else fmpq(0)
    return None


def _hazard_at_start(curve: Callable[[fmpq], Number]) -> Number | None:
    """0 or infinity, where the loss of reliability starts as a power of the time other than the first."""
    estimates.declare()
    with ctx.workprec(8192):
        early, later = (arb(curve(fmpq(0)) - curve(fmpq(1, 2**bits))) * 2**bits for bits in (1000, 500))
        if early > later * fmpq(1001, 1000):
            return math.inf
        return fmpq(0) if early.contains(0) or early < later * fmpq(999, 1000) else None


def _notes(name: str, terms: Sequence[Decay]) -> list[Phrase]:
    if name not in ("mttf", "ttf_variance"):
        return []
    if lasting := [term.coefficient for term in terms if term.rate == 0 and term.power == 0]:
        chance = shortest(1 - sympy.Add(*lasting))
        return [say("Failure is not certain: the probability of ever failing is {chance}.", chance=chance)]
    if any(term.tail is not None and not term.margin(0).is_number for term in terms):
        return [say("Where its tail is too heavy, the result is infinite.")]
    return []
