"""Tests for zero and equality within a tolerance. That one passes is strong evidence, and never a proof.

The exact tests are `rational.is_zero` and, with roots and exponentials, `verify.proofs.prove_equal`.
"""

import sympy

from derive.algebra.balls.evaluation import Values, certified, sign
from derive.algebra.symbolic.formula import Formula
from derive.errors import UnsupportedError


def seems_zero_at(expression: sympy.Expr, point: Values) -> bool:
    """Whether the value is zero to more than 2,000 places. Raises if there is no value."""
    return sign(expression, point) == 0


def seems_zero(expression: sympy.Expr) -> bool:
    """Whether it has a value, and that seems zero, at two points in general position."""
    symbols = sorted(expression.free_symbols, key=str)
    points = ({x: sympy.Rational(sympy.prime(k + 3 * i), 101) for i, x in enumerate(symbols)} for k in (5, 9))
    try:
        return all(seems_zero_at(expression, point) for point in points)
    except UnsupportedError:
        return False


def seems_equal(one: Formula, other: Formula, near: Values) -> bool:
    """Whether 17 digits agree at a point in general position just below `near`, or 1/2. Raises if there is no value."""
    point = {
        symbol: (near.get(symbol) or sympy.S.Half) * (1 - sympy.Rational(sympy.prime(k), 10007))
        for k, symbol in enumerate(sorted(one.symbols | other.symbols, key=str), 9)
    }
    return certified(lambda: one.value(point), 25).rounded(17) == certified(lambda: other.value(point), 25).rounded(17)
