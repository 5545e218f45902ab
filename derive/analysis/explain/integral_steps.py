"""The steps from a reliability or a point availability to its integral or its derivative."""

from collections.abc import Sequence

import sympy

from derive.algebra.symbolic.calculus import Decay
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Equation, Step
from derive.analysis.explain.transient_steps import derived_step
from derive.analysis.route import Context
from derive.analysis.systems.integrals import ByIntegral
from derive.expressions.atoms import Measure, t
from derive.phrases import say

_MOST_TERMS_SHOWN = 16


def steps(route: ByIntegral) -> list[Step]:
    """They follow those of the route's source."""
    context, measure, terms, formula = route.context, route.measure, route.terms, route.solution.formula
    source, found = route.source.measure, []
    opened = sympy.Add(*(term.expression for term in terms))
    if 1 < len(terms) <= _MOST_TERMS_SHOWN and opened != route.source.solution.formula.expression:
        key = f"{source}:multiplied out"
        found.append(Step("solution", say("Multiplied out, this is"), (Equation(source, opened, label=key),), key=key))
    if measure.time is not None:
        return [*found, derived_step(measure, formula)]
    if formula.expression != sympy.oo and all(term.tail is None for term in terms):
        found.append(_rule(context, terms, measure.measure == "ttf_variance"))
    mttf = Measure(measure.model, "mttf")
    text = say("The mean time to failure is the area under the reliability:")
    mean = formula if measure == mttf else route.sibling("mttf").solution.formula
    found.append(measure_step(text, mttf, mean, sympy.Integral(source, (t, 0, sympy.oo))))
    if measure != mttf:
        text = say("The variance of the time to failure is its second moment less the square of its mean:")
        definition = 2 * sympy.Integral(t * source, (t, 0, sympy.oo)) - mttf**2
        found.append(measure_step(text, measure, formula, definition if mean.expression != sympy.oo else None))
    return found


def _rule(context: Context, terms: Sequence[Decay], weighted: bool) -> Step:
    """The integral of one term, no more general than the terms need."""

    letter = context.index
    power = letter("n", "m", "p") if weighted or any(term.power != 0 for term in terms) else sympy.S.Zero
    shape = letter("b", "kappa", "gamma") if any(term.shape != 1 for term in terms) else sympy.S.One
    general = Decay(sympy.S.One, power, letter("a", "c", "alpha"), shape)
    area = general.to_infinity(0) if shape != 1 else sympy.factorial(power) / general.rate ** (power + 1)
    equation = Equation(sympy.Integral(general.expression, (t, 0, sympy.oo)), area)
    return Step("solution", say("Each term is integrated by the rule"), (equation,), key=f"rule:{equation.left}")
