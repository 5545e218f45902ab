"""Running an exported function once, to count the digits that it keeps in double precision."""

import cmath
import math
from collections.abc import Sequence, Set
from decimal import Decimal
from typing import Any

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.export.identifiers import Identifiers
from derive.export.languages import PYTHON
from derive.export.statements import Body

FEW_DIGITS = 6
_MOST_DIGITS = 15


def correct_digits(
    formula: Formula,
    guards: Sequence[sympy.Basic],
    values: Values,
    true: Value,
    arguments: Set[sympy.Symbol] = frozenset(),
) -> int:
    """The fewest of a few runs, at the values and at the doubles next to them, since one run may be lucky."""
    symbols = sorted(formula.symbols | arguments, key=str)
    given = [certified(lambda x=x: evaluate(x, values)) for x in symbols]  # type: ignore[misc]
    function = _compiled(formula, guards, symbols)
    worst = Decimal(0)
    for direction in (None, 0.0, math.inf):
        try:
            found = Decimal(float(function(*(_double(value, direction) for value in given))))
        except (ArithmeticError, ValueError, TypeError):
            return 0
        if found != true.decimal:
            if not (found.is_finite() and true.decimal.is_finite() and true.decimal):
                return 0
            worst = max(worst, abs(found - true.decimal) / abs(true.decimal))
    return min(max(-worst.adjusted() - 1, 0), _MOST_DIGITS) if worst else _MOST_DIGITS


def _double(value: Value, direction: float | None) -> float:
    """A value that a double holds exactly, such as a size or an end of a range, stays as it is."""
    number = float(value)
    return number if direction is None or Decimal(number) == value.decimal else math.nextafter(number, direction)


def _compiled(formula: Formula, guards: Sequence[sympy.Basic], symbols: Sequence[sympy.Symbol]) -> Any:
    """The statements hold only numbers, our own words and identifiers that `Identifiers` made: no text of the spec."""
    identifiers = Identifiers(PYTHON.is_reserved)
    arguments = {symbol: identifiers.new("x") for symbol in symbols}
    body = Body(PYTHON, identifiers, formula)
    output = body.write(arguments, guards)
    lines = [f"def function({', '.join(arguments.values())}):", *body.lines, f"    return {output}"]
    scope: dict[str, Any] = {"math": math, "cmath": cmath}
    exec("\n".join([*PYTHON.helpers_for(body.lines), *lines]), scope)
    return scope["function"]
