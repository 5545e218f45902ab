"""The closing step of a derivation, which states the measure."""

from __future__ import annotations

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.steps import Equation, Step
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, say

# In characters of plain text; about half a page.
LONGEST_FORMULA_SHOWN = 1500


def measure_step(text: Phrase, measure: sympy.Basic, formula: Formula, definition: sympy.Expr | None = None) -> Step:
    """measure = definition = formula, followed by whatever the formula names. Its label is the measure's text."""
    if formula.size > LONGEST_FORMULA_SHOWN:
        defined = () if definition is None else (Equation(measure, definition),)
        return Step("measure", text, defined, key=str(measure), oversized=(measure, formula))
    result = formula.expression
    sides = (result,) if definition is None or definition == result else (definition, result)
    where = (Equation(name, body) for name, body in formula.where)
    return Step("measure", text, (Equation(measure, sides[0], sides[1:], str(measure)), *where), key=str(measure))


def period_parts(name: str) -> tuple[str, ...]:
    """The measures that `mut`, `mdt` or `mtbf` is made of."""
    return (*{"mut": ("availability",), "mdt": ("unavailability",), "mtbf": ()}[name], "failure_frequency")


def period_step(measure: Measure, formula: Formula) -> Step:
    *share, frequency = (Measure(measure.model, part) for part in period_parts(measure.measure))
    text = {
        "mut": say("The mean up time is the availability over the failure frequency:"),
        "mdt": say("The mean down time is the unavailability over the failure frequency:"),
        "mtbf": say("The mean time between failures, one up time and one down time, is"),
    }[measure.measure]
    return measure_step(text, measure, formula, sympy.Mul(*share) / frequency)
