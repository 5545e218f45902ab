"""What an operator needs of whoever evaluates its argument."""

from typing import Protocol, Self

import sympy

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.route import Context, Route
from derive.analysis.validity import Premises
from derive.expressions.atoms import Deferred, Measure
from derive.spec.spec import Spec


class Evaluator(Protocol):
    """Formulas and values of expressions over measures."""

    spec: Spec
    context: Context
    focus: Values

    def formula(self, expression: sympy.Basic) -> Formula:
        """Any expression or condition, with its measures in closed form."""

    @property
    def named(self) -> Self:
        """The one whose models hold the spec's definitions as symbols."""

    def sized(self, expression: sympy.Basic) -> sympy.Basic:
        """The expression with the fixed parameters as numbers."""

    def route(self, measure: Measure) -> Route:
        """The route to a measure."""

    def is_heavy(self, expression: sympy.Basic) -> bool:
        """Whether the cancelled formula of a measure in it may be huge."""

    def handy(self, expression: sympy.Basic) -> Formula:
        """A formula to work with: the compact one where the other may be huge."""

    def operated(self, node: Deferred, compactly: bool = False) -> Formula:
        """The formula of an operator."""

    def premises(self, expression: sympy.Basic) -> Premises:
        """The conditions under which that formula holds."""

    def valid_at(self, expression: sympy.Basic, values: Values) -> Self:
        """The one whose formula for the expression holds at these values."""

    def at_edges(self, expression: sympy.Basic, values: Values) -> Self:
        """The one with the parameters that are 0 or 1 in by value."""

    def number(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Number:
        """The value at the working precision."""
