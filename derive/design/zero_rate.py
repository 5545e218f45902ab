"""Curves along a rate from 0, where two exponents of R(t) or A(t) often meet as the square root of that rate.

The formula is 0/0 there in the rate, but a quotient of analytic functions in its square root.
"""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from derive.algebra.roots.real_roots import Real, constant
from derive.algebra.roots.sign_chart import Pair, SignChart, sign_chart


def chart_from_zero(pairs: Sequence[Pair], rate: sympy.Symbol, high: sympy.Expr) -> SignChart:
    """The sign chart from 0 to `high`, worked out in the root of the rate where the curves need that."""
    root = sympy.Symbol(f"sqrt({rate})")
    sides = {side for pair in pairs for side in pair}
    changes = {node: new for side in sides for node in side.atoms(sympy.Pow) if (new := _in_root(node, rate, root))}
    if high.is_infinite or not any(node.exp < 0 or node.base != rate for node in changes):
        return sign_chart(pairs, rate, sympy.S.Zero, high)
    changes[rate] = root**2
    changed = [(left.xreplace(changes), right.xreplace(changes)) for left, right in pairs]
    chart = sign_chart(changed, root, sympy.S.Zero, sympy.sqrt(high))
    points = (constant(sympy.S.Zero), *map(_squared, chart.points[1:-1]), constant(high))
    return replace(chart, points=points, samples=tuple(sample**2 for sample in chart.samples))


def _in_root(node: sympy.Pow, rate: sympy.Symbol, root: sympy.Symbol) -> sympy.Expr | None:
    """√(rate·g) as root·√g."""
    if not (node.exp.is_Rational and node.exp.q == 2 and node.base.has(rate) and node.base.is_polynomial(rate)):
        return None
    (order,), rest = sympy.Poly(node.base, rate).terms_gcd()
    return root ** (order * node.exp.p) * rest.as_expr().xreplace({rate: root**2}) ** node.exp if order else None


def _squared(point: Real) -> Real:
    form = None if point.form is None else sympy.expand(point.form**2)
    return constant(form) if form is not None else Real(lambda: point.number() ** 2)
