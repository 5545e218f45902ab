"""The Laplace transform of an expression in time."""

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.operators.evaluator import Evaluator
from derive.errors import UnsupportedError
from derive.expressions.atoms import Laplace


def formula(solver: Evaluator, node: Laplace) -> Formula:
    """The closed form."""
    raise UnsupportedError(f"no method gives {node.keyword}")


def value(solver: Evaluator, node: Laplace, values: Values, numeric: bool) -> Number:
    """The value at the working precision."""
    raise UnsupportedError(f"no method gives {node.keyword}")
