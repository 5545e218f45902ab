"""Integrals of a law's distribution function or density over all times, which are transforms and moments."""

import sympy

from derive.expressions.distributions import Cdf, Density, Transform
from derive.expressions.ordering import is_negative

_MOST_OPERATIONS = 60
_HIGHEST_POWER = 12


def as_transforms(body: sympy.Expr, x: sympy.Symbol) -> sympy.Expr | None:
    """The integral over x > 0, if each term is x^k exp(-sx) times one such function. A density stands for dG(x)."""
    functions = [node for node in body.atoms(Cdf, Density) if node.args[1] == x and not node.args[0].has(x)]
    powers = (abs(node.exp) for node in body.atoms(sympy.Pow) if node.exp.is_Integer)
    if not functions or sympy.count_ops(body) > _MOST_OPERATIONS or max(powers, default=0) > _HIGHEST_POWER:
        return None
    marks = {sympy.Dummy(): node for node in functions}  # that of a Cdf stands for its complement, which dies away
    marked = body.xreplace({node: 1 - mark if isinstance(node, Cdf) else mark for mark, node in marks.items()})
    total = sympy.S.Zero
    for term in sympy.Add.make_args(sympy.expand(marked, power_base=False, log=False)):
        constant, rest = term.as_independent(x, *marks, as_Add=False)
        k, s, function = 0, sympy.S.Zero, None
        for factor in sympy.Mul.make_args(rest):
            base, exponent = factor.as_base_exp()
            if factor in marks and function is None:
                function = marks[factor]
            elif base == x and exponent.is_Integer and exponent > 0:
                k += int(exponent)
            elif isinstance(factor, sympy.exp) and not (rate := -exponent / x).has(x, *marks):
                s += rate
            else:
                return None
        if any(map(is_negative, sympy.Add.make_args(s))) or (function is None and s == 0):
            return None  # it may diverge
        total += constant * _area(function, s, k)
    return total


def _area(function: sympy.Expr | None, s: sympy.Expr, k: int) -> sympy.Expr:
    if function is None:
        return sympy.factorial(k) / s ** (k + 1)
    law = function.args[0]
    if isinstance(function, Density):
        return Transform(law, s, k)
    if s == 0:
        return Transform(law, 0, k + 1) / (k + 1)
    # By parts, each time with a lower power.
    return ((k * _area(function, s, k - 1) if k else 1) - Transform(law, s, k)) / s
