"""The user's prose, with its live values filled in."""

import sympy

from derive.algebra.balls.evaluation import Value, Values
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN
from derive.errors import DeriveError, InputError, MissingValueError, suggest
from derive.expressions.atoms import Measure
from derive.expressions.plain import plain
from derive.phrases import say
from derive.report.context import Context
from derive.report.document import Styled
from derive.report.parts.forms import forms_of, has_lines, is_too_long, with_lines
from derive.report.rounding import downtime_per_year
from derive.report.terms import Amount, Run
from derive.spec.prose import Live, Prose


def filled(context: Context, prose: Prose) -> Run:
    """The prose with each live value worked out."""
    return Run(tuple(_live(context, part) if isinstance(part, Live) else part for part in prose))


def formula_of(context: Context, expression: sympy.Basic, at: Values) -> object:
    """For a sentence or a cell: the formula, or where to find it."""
    answer = context.answer(expression, at)
    if not answer.is_symbolic:
        return say("no closed form")
    formula = forms_of(answer)[-1]
    if is_too_long(formula, LONGEST_FORMULA_SHOWN / 4):
        return say("the formula in the file {file}", file=context.out.side_file(formula))
    if not has_lines(formula):
        is_in_defined_names = all(name.name in context.spec.defines for name, _ in formula.where)
        return formula.expression if is_in_defined_names else formula.expanded
    result, steps = with_lines(context, answer, formula)
    context.waiting += steps
    return result


def _live(context: Context, live: Live) -> object:
    try:
        if live.fact:
            found = _fact(context, *live.fact)
        elif live.style == "formula" or not isinstance(live.expression, sympy.Expr):
            return formula_of(context, live.expression, live.at)
        else:
            found = _amount(context, live)
        if not isinstance(found, Amount):
            return Styled(found, "italic")
        return _styled(context.converted(found, live.unit) if live.unit else found, live)
    except DeriveError as error:
        raise error.at(live.location) from None


def _fact(context: Context, name: str, key: str) -> Amount | str:
    result = context.study(name)
    if key not in result.facts:
        raise InputError(f"'{name}' has no fact '{key}' at these values", hint=suggest(key, result.facts, "facts"))
    found = result.facts[key]
    return found if isinstance(found, str) else Amount(found, result.fact_units[key])


def _amount(context: Context, live: Live) -> Amount:
    expression: sympy.Expr = live.expression
    if live.style == "downtime" and isinstance(expression, Measure) and expression.measure.endswith("availability"):
        expression = expression if expression.measure == "unavailability" else 1 - expression
    value = context.value(expression, live.at)
    if value is None:
        hint = "Give its parameters values, or add '| at x=1'."
        raise MissingValueError(f"{plain(expression)} has no value", hint=hint)
    if expression.is_Symbol:
        return context.amount(expression, context.values(live.at)[expression])
    return Amount(value, context.spec.unit_of(expression))


def _styled(amount: Amount, live: Live) -> Amount:
    value = amount.value
    if live.style == "downtime":
        if not 0 <= value.decimal <= 1:
            raise InputError("'downtime' needs an availability or an unavailability")
        return Amount(*downtime_per_year(value, live.digits or 3))
    if live.style == "percent":
        return Amount(Value(value.decimal * 100, None if value.exact is None else value.exact * 100), "%", live.digits)
    return Amount(value, "" if live.style == "number" else amount.unit, live.digits)
