"""The closing step of a derivation, which states the measure."""

from collections.abc import Callable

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


def defining_step(measure: Measure, formula: Formula, definition: sympy.Expr | None) -> Step:
    """The same, introduced by the measure's own meaning."""
    text = Phrase(measure.kind.meaning) if measure.kind.meaning else say("By its definition,")
    return measure_step(text, measure, formula, definition)


def ever_failing_steps(text: Phrase, measure: Measure, closed_form: Callable[[Measure], Formula]) -> list[Step]:
    """The probability of ever failing; then the measure, if that is a moment of a lifetime that may not end."""
    chance = measure.sibling("failure_probability")
    texts = {measure: say("Since failure is not certain,"), chance: text}
    return [measure_step(texts[part], part, closed_form(part)) for part in dict.fromkeys([chance, measure])]
