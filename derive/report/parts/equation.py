"""One expression in closed form, without its derivation."""

from typing import cast

import sympy

from derive.algebra.balls.evaluation import Value
from derive.analysis.explain.answer_steps import terms_step
from derive.analysis.explain.compact_steps import scope_of
from derive.analysis.explain.steps import Equation, Step
from derive.errors import InputError
from derive.expressions.atoms import Dominant, Measure, Quantity, Shown
from derive.expressions.display import Display
from derive.expressions.names import canonical
from derive.phrases import Reference, say
from derive.report.context import Context
from derive.report.parts.derivation import new_notes
from derive.report.parts.forms import forms_of, has_lines, is_too_long, with_lines
from derive.report.parts.steps import add_step, scoped
from derive.spec.layout import Item


def add_equation(context: Context, item: Item) -> None:
    """The name, the formula and the value, as far as the item asks for them."""
    expression = item.expressions[0][1]
    answer = context.answer(expression, item.at, item.general)
    forms = [] if item.show == "value" else forms_of(answer)
    formula = forms[0] if forms else None
    sides: list[sympy.Basic | Value] = []
    if formula and is_too_long(formula):
        context.out.summarised(answer.expression, formula, item.label)
        return
    where: list[Equation] = []
    after: list[Step] = []
    if formula and has_lines(formula):
        last, after = with_lines(context, answer, formula)
        sides.append(last)
    elif formula:
        sides += [form.expression for form in forms]
        where = [Equation(name, body) for name, body in formula.where if name.name not in context.spec.defines]
    if answer.value is not None and (item.show in ("value", "both") or not sides):
        sides.append(answer.value)
    defined = None if isinstance(expression, Measure) else context.spec.name_of(expression)
    left = _name(context, item) or defined or answer.expression
    if defined and not item.name:
        written = context.spec.defines_as_written[defined.name]
        sides = [written, *sides] if expression.has(Measure) else [written, *(x for x in sides if isinstance(x, Value))]
    if not defined:
        sides = [side if isinstance(side, Value) else context.spec.abbreviated(side) for side in sides]
    sides = [side for i, side in enumerate(sides) if side != left and side not in sides[:i]] or sides
    if not sides:
        raise InputError("the equation has neither a formula nor a value to show")
    relation = "approx" if answer.is_approximation else "=="
    left = left.args[0] if answer.is_approximation and left == answer.expression else left
    result = Equation(left, sides[0], tuple(sides[1:]), item.label, relation, answer.unit)
    context.out.equations([result, *where], is_result=True)
    if formula and not item.name and not answer.is_approximation and has_lines(formula):
        context.out.ledger.stated.add((left, scope_of(answer)))
    if formula and isinstance(answer.expression, Dominant):
        for table in terms_step(answer, answer.expression).exhibits:
            text = say("{table} gives the meaning and the share of each term.", table=Reference(table.label))
            after.append(scoped(Step("measure", text, exhibits=(table,), key=table.label), scope_of(answer)))
    if formula and answer.expression.has(Dominant):
        after += [Step("measure", note) for note in new_notes(context, answer)]
    for step in after:
        add_step(context, step)


def _name(context: Context, item: Item) -> sympy.Basic | None:
    parts = [part for part in item.name or () if part != ""]
    if len(parts) == 1 and isinstance(parts[0], str):
        name = canonical(parts[0].strip())
        return sympy.Symbol(name) if name in context.spec.scope.names else Quantity(name)
    if parts and not (len(parts) == 1 and isinstance(parts[0], Display)):
        raise InputError("'name' is either a name, or one piece of $maths$")
    return Shown(cast(Display, parts[0]).spell) if parts else None
