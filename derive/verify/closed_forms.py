"""Infinite sums and integrals in a claim, worked out where they are proved to converge throughout its ranges."""

from contextlib import suppress

import sympy

from derive.algebra.symbolic.calculus import decays
from derive.algebra.symbolic.formula import Formula
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.verify.case import Case
from derive.verify.proofs import prove_not_negative


def worked_out(case: Case, expression: sympy.Expr) -> sympy.Expr:
    """Those of other kinds stay as they are."""
    if not expression.has(sympy.Sum, sympy.Integral):
        return expression
    if isinstance(expression, sympy.Sum | sympy.Integral):
        with suppress(InputError, LimitError, UnsupportedError):
            closed = _sum if isinstance(expression, sympy.Sum) else _integral
            if len(expression.limits) == 1 and (found := closed(case, expression)) is not None:
                return found
    elif expression.is_Add or expression.is_Mul or expression.is_Pow:
        return expression.func(*(worked_out(case, part) for part in expression.args))
    return expression


def _is_positive(case: Case, quantity: sympy.Expr) -> bool:
    return quantity.free_symbols <= case.ranges.keys() and prove_not_negative(quantity, case.ranges, True).strict


def _sum(case: Case, node: sympy.Sum) -> sympy.Expr | None:
    """Of p(k)·z^k, perhaps over k!, for a polynomial p. Each power of k is z·d/dz applied to the sum without it."""
    ((index, low, high),) = node.limits
    if high != sympy.oo or node.has(Measure):
        return None
    k, z = sympy.Dummy(), sympy.Dummy()
    term, first = case.exact(node.function.xreplace({index: k})), case.exact(low)
    total = z**first / (1 - z)
    if is_poisson := term.has(sympy.factorial(k)):
        term *= sympy.factorial(k)
        total = sympy.exp(z) - guarded.series(sympy.Sum, z**k / sympy.factorial(k), k, sympy.S.Zero, first - 1)
    ratio = polynomial = sympy.S.One
    for factor in sympy.Mul.make_args(term):
        base, exponent = factor.as_base_exp()
        if not base.has(k) and not exponent.diff(k).has(k):
            ratio, factor = ratio * base ** exponent.diff(k), base ** exponent.xreplace({k: sympy.S.Zero})
        polynomial *= factor
    if not (first.is_Integer and first >= 0 and polynomial.is_polynomial(k)):
        return None
    if not (is_poisson or (_is_positive(case, 1 - ratio) and _is_positive(case, 1 + ratio))):
        return None
    result = sympy.S.Zero
    for coefficient in reversed(sympy.Poly(polynomial, k).all_coeffs()):
        result, total = result + coefficient * total, z * total.diff(z)
    return guarded.substitute(result, {z: ratio})


def _integral(case: Case, node: sympy.Integral) -> sympy.Expr | None:
    """From 0, of the laws that lifetimes have."""
    ((variable, low, high),) = node.limits
    is_in_models = variable != t and (variable.name in case.spec.parameters or variable in case.spec.ratios)
    if low != 0 or is_in_models or any(start < 0 for start, _ in case.ranges.values()):
        return None
    inner, outer = sympy.Dummy(), sympy.Dummy()
    body = case.exact(node.function.xreplace({variable: inner})).xreplace({t: outer, inner: t})
    terms = decays(Formula(body))
    if high != sympy.oo:
        area = guarded.substitute(t * sympy.Add(*(term.mean_up_to_t() for term in terms)), {t: case.exact(high)})
    elif all(_is_positive(case, x) for term in terms for x in (term.margin(0), term.rate, term.shape, term.power + 1)):
        area = sympy.Add(*(term.to_infinity(0) for term in terms))
    else:
        return None
    return area.xreplace({outer: t})
