"""One expression in closed form, without its derivation."""

from typing import cast

import sympy

from derive.algebra.balls.evaluation import Value
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN
from derive.analysis.explain.steps import Equation
from derive.errors import InputError
from derive.expressions.atoms import Measure, Quantity, Shown
from derive.expressions.display import Display
from derive.expressions.names import canonical
from derive.report.context import Context
from derive.spec.layout import Item


def add_equation(context: Context, item: Item) -> None:
    """The name, the formula and the value, as far as the item asks for them."""
    expression = item.expressions[0][1]
    answer = context.answer(expression, item.at, item.general)
    formula = None if item.show == "value" else answer.formula
    sides: list[sympy.Basic | Value] = []
    if formula and formula.size > LONGEST_FORMULA_SHOWN:
        context.out.summarised(answer.expression, formula, item.label)
        return
    if formula:
        sides += [form.expression for form in (formula, answer.alternative) if form]
    if answer.value is not None and (item.show in ("value", "both") or not sides):
        sides.append(answer.value)
    defined = None if isinstance(expression, Measure) else context.spec.name_of(expression)
    left = _name(item) or defined or answer.expression
    if defined and not item.name:
        written = context.spec.defines_as_written[defined.name]
        sides = [written, *sides] if expression.has(Measure) else [written, *(x for x in sides if isinstance(x, Value))]
    if not defined:
        sides = [side if isinstance(side, Value) else context.spec.abbreviated(side) for side in sides]
    sides = [side for i, side in enumerate(sides) if side != left and side not in sides[:i]] or sides
    if not sides:
        raise InputError("the equation has neither a formula nor a value to show")
    where = [Equation(name, body) for name, body in formula.where] if formula else []
    relation = "approx" if answer.is_approximation else "=="
    left = left.args[0] if answer.is_approximation and left == answer.expression else left
    result = Equation(left, sides[0], tuple(sides[1:]), item.label, relation, answer.unit)
    context.out.equations([result, *where], is_result=True)


def _name(item: Item) -> sympy.Basic | None:
    parts = [part for part in item.name or () if part != ""]
    if len(parts) == 1 and isinstance(parts[0], str):
        return Quantity(canonical(parts[0].strip()))
    if parts and not (len(parts) == 1 and isinstance(parts[0], Display)):
        raise InputError("'name' is either a name, or one piece of $maths$")
    return Shown(cast(Display, parts[0]).spell) if parts else None
