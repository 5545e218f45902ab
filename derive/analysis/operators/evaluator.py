"""What an operator needs of whoever evaluates its argument."""

from typing import Protocol

import sympy

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.route import Context
from derive.spec.spec import Spec


class Evaluator(Protocol):
    """Formulas and values of expressions over measures."""

    spec: Spec
    context: Context

    def formula(self, expression: sympy.Basic) -> Formula:
        """Any expression or condition, with its measures in closed form."""

    def number(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Number:
        """The value at the working precision."""
