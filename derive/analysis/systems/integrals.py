"""Measures that follow from a model's reliability or point availability by integrating or differentiating in time."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls import quadrature
from derive.algebra.balls.evaluation import (
    MissingValueError,
    Number,
    UndefinedError,
    Values,
    complement,
    evaluate,
    rational,
    time_of,
)
from derive.algebra.symbolic import calculus
from derive.algebra.symbolic.calculus import Decay, shortest
from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Equation, Solution, Step
from derive.errors import DeriveError, LimitError, NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_MOST_TERMS_SHOWN = 16


def _source(measure: Measure) -> Measure:
    return Measure(measure.model, "point_availability" if measure.measure == "interval_availability" else "reliability")


def solve(solver: Solver, measure: Measure) -> Solution:
    """`mttf`, `ttf_variance`, `hazard` or `interval_availability`."""
    source, name = solver.solution(_source(measure)), measure.measure
    terms: list[Decay] = []
    if name == "hazard":
        formula = _hazard(solver, source.formula)
        method = say("the logarithmic derivative of the reliability")
    else:
        terms = solver.memo(("decays", _source(measure)), lambda: calculus.decays(source.formula))
        formula = calculus.with_needed(_integrated(name, terms), list(source.formula.where))
        formula = formula if measure.time else calculus.without_roots(formula)
        method = say("integration over time, term by term")

    def value(values: Values) -> Number:
        return _value(solver, measure, source.formula, formula, terms, values)

    def steps() -> list[Step]:
        return [*source.steps(), *_steps(solver, measure, terms, formula)]

    return Solution(formula, method, steps, (*source.notes, *_notes(name, terms)), value)


def _hazard(solver: Solver, reliability: Formula) -> Formula:
    """Factors are in series, and their hazard rates add up."""
    if reliability.expression == 0:
        raise UndefinedError("the hazard rate is not defined, since the system is down from the start")
    if len(_constant(reliability)) < len(reliability.where):
        slope = calculus.derivative(reliability, t, solver.fresh)
        where = list(dict([*reliability.where, *slope.where]).items())
        return calculus.with_needed(shortest(-slope.expression / reliability.expression), where)
    factors = sympy.Mul.make_args(reliability.expression)

    def rate(factor: sympy.Expr) -> sympy.Expr:
        base, power = factor.as_base_exp()
        slope = calculus.derivative(Formula(power if base is sympy.E else factor), t, solver.fresh).expression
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


def _value(
    solver: Solver, measure: Measure, source: Formula, formula: Formula, terms: Sequence[Decay], values: Values
) -> Number:
    """The formula holds while every term dies away. Otherwise the values go in first and the integral comes after."""
    lifetime = measure.time is None
    moment = int(measure.measure == "ttf_variance")
    try:
        margins = [evaluate(term.margin(moment), values, where=_constant(source)) for term in terms if lifetime]
        if all(margin > 0 for margin in margins):
            number = formula.value(values)
            if not isinstance(number, arb) or number.is_finite():
                return number
    except MissingValueError:
        return formula.value(values)
    except UndefinedError:
        pass
    if lifetime:
        try:
            bound = guarded.substitute(source.expanded, {x: value for x, value in values.items() if x != t})
            if not bound.has(sympy.nan, sympy.zoo):
                return evaluate(_integrated(measure.measure, calculus.decays(Formula(bound))), values)
        except DeriveError:
            pass
    return approximate(solver, measure, values)


def _constant(formula: Formula) -> list[tuple[sympy.Symbol, sympy.Expr]]:
    """The definitions that do not hold the time."""
    timed, kept = {t}, []
    for name, body in formula.where:
        if body.free_symbols & timed:
            timed.add(name)
        else:
            kept.append((name, body))
    return kept


def approximate(solver: Solver, measure: Measure, values: Values) -> Number:
    name = measure.measure
    curve = _curve(solver, _source(measure), values)
    if name in ("mttf", "ttf_variance"):
        point = frozenset(pair for pair in values.items() if pair[0] != t)

        def moment(power: int) -> Number:
            key = ("moment", measure.model, power, point)
            return solver.memo(key, lambda: quadrature.integral(lambda x: x**power * curve(x), fmpq(0), math.inf))

        if name == "mttf" or isinstance(moment(0), float):
            return moment(0)
        return math.inf if isinstance(moment(1), float) else 2 * moment(1) - moment(0) * moment(0)
    time = time_of(values)
    if isinstance(time, float):
        raise UndefinedError(f"{name} needs a finite time here")
    time = quadrature.exact(time)
    if name == "interval_availability":
        return curve(time) if time == 0 else _mean(curve, time)
    if (surviving := curve(time)) == 0:
        raise UndefinedError("the hazard rate is not defined where the reliability is 0")
    if time == 0 and (at_start := _hazard_at_start(curve)) is not None:
        return at_start
    return -quadrature.derivative(curve, time) / surviving


def _mean(curve: Callable[[fmpq], Number], time: fmpq) -> Number:
    """Of the smaller of the curve and its complement, so that 1 less the mean keeps its digits."""
    if arb(curve(time)).mid() > 0.5:
        return complement(quadrature.integral(lambda x: 1 - curve(x), fmpq(0), time) / time)
    return quadrature.integral(curve, fmpq(0), time) / time


def _hazard_at_start(curve: Callable[[fmpq], Number]) -> Number | None:
    """0 or infinity, where the loss of reliability starts as a power of the time other than the first."""
    with ctx.workprec(8192):
        early, later = (arb(curve(fmpq(0)) - curve(fmpq(1, 2**bits))) * 2**bits for bits in (1000, 500))
        if early > later * fmpq(1001, 1000):
            return math.inf
        return fmpq(0) if early.contains(0) or early < later * fmpq(999, 1000) else None


def _curve(solver: Solver, measure: Measure, values: Values) -> Callable[[fmpq], Number]:
    """By the formula if there is one, which is quicker over hundreds of points and has all its digits."""
    try:
        solver.solution(measure)
        numeric = False
    except (LimitError, NoClosedFormError):
        numeric = True
    return lambda time: solver.number(measure, {**values, t: rational(time)}, numeric)


def _notes(name: str, terms: Sequence[Decay]) -> list[Phrase]:
    if name not in ("mttf", "ttf_variance"):
        return []
    if lasting := [term.coefficient for term in terms if term.rate == 0 and term.power == 0]:
        chance = shortest(1 - sympy.Add(*lasting))
        return [say("Failure is not certain: the probability of ever failing is {chance}.", chance=chance)]
    margins = dict.fromkeys(term.margin(int(name == "ttf_variance")) for term in terms if term.tail is not None)
    if open_margins := tuple(sympy.Gt(margin, 0) for margin in margins if not margin.is_number):
        return [say("The formula holds while {conditions}; otherwise the result is infinite.", conditions=open_margins)]
    return []


def _steps(solver: Solver, measure: Measure, terms: Sequence[Decay], formula: Formula) -> list[Step]:
    from derive.analysis.explain.transient_steps import derived_step

    source, found = _source(measure), []
    opened = sympy.Add(*(term.expression for term in terms))
    if 1 < len(terms) <= _MOST_TERMS_SHOWN and opened != solver.solution(source).formula.expression:
        key = f"{source}:multiplied out"
        found.append(Step("solution", say("Multiplied out, this is"), (Equation(source, opened, label=key),), key=key))
    if measure.time is not None:
        return [*found, derived_step(measure, formula)]
    if formula.expression != sympy.oo and all(term.tail is None for term in terms):
        found.append(_rule(solver, terms, measure.measure == "ttf_variance"))
    mttf = Measure(measure.model, "mttf")
    text = say("The mean time to failure is the area under the reliability:")
    mean = formula if measure == mttf else solver.solution(mttf).formula
    found.append(measure_step(text, mttf, mean, sympy.Integral(source, (t, 0, sympy.oo))))
    if measure != mttf:
        text = say("The variance of the time to failure is its second moment less the square of its mean:")
        definition = 2 * sympy.Integral(t * source, (t, 0, sympy.oo)) - mttf**2
        found.append(measure_step(text, measure, formula, definition if mean.expression != sympy.oo else None))
    return found


def _rule(solver: Solver, terms: Sequence[Decay], weighted: bool) -> Step:
    """The integral of one term, no more general than the terms need."""

    letter = solver.index
    power = letter("n", "m", "p") if weighted or any(term.power != 0 for term in terms) else sympy.S.Zero
    shape = letter("b", "kappa", "gamma") if any(term.shape != 1 for term in terms) else sympy.S.One
    general = Decay(sympy.S.One, power, letter("a", "c", "alpha"), shape)
    area = general.to_infinity(0) if shape != 1 else sympy.factorial(power) / general.rate ** (power + 1)
    equation = Equation(sympy.Integral(general.expression, (t, 0, sympy.oo)), area)
    return Step("solution", say("Each term is integrated by the rule"), (equation,), key=f"rule:{equation.left}")
