"""What an operator needs of whoever evaluates its argument."""

from typing import Protocol, Self

import sympy

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.route import Context
from derive.analysis.validity import Premises
from derive.spec.spec import Spec


class Evaluator(Protocol):
    """Formulas and values of expressions over measures."""

    spec: Spec
    context: Context

    def formula(self, expression: sympy.Basic) -> Formula:
        """Any expression or condition, with its measures in closed form."""

    def premises(self, expression: sympy.Basic) -> Premises:
        """The conditions under which that formula holds."""

    def valid_at(self, expression: sympy.Basic, values: Values) -> Self:
        """The one whose formula for the expression holds at these values."""

    def at_edges(self, expression: sympy.Basic, values: Values) -> Self:
        """The one with the parameters that are 0 or 1 in by value."""

    def number(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Number:
        """The value at the working precision."""
