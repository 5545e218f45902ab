"""A sign chart takes what is zero to some hundreds of digits for zero. A proof needs each such zero confirmed."""

from collections import defaultdict
from itertools import combinations

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import rational, sign
from derive.algebra.roots.real_roots import Real, compare, constant
from derive.algebra.roots.zeros import zeros
from derive.expressions import guarded
from derive.verify.normal_form import by_cases
from derive.verify.positivity import Bounds


def prove_zeros(formula: sympy.Expr, variable: sympy.Symbol, bounds: Bounds) -> bool:
    """Whether each root that could change the sign is exactly where, and of the order that, the balls suggest."""
    ends = [constant(end) for end in bounds]
    places = list(zip(ends, bounds, strict=True))
    for factor, power in zeros(formula, variable, *ends).factors:
        if factor == 0 or _has_a_faint_term(factor, variable):
            return False
        found = zeros(factor, variable, *ends)
        for point, order in found.points if power % 2 else ():
            place = _exact(point)
            if place is None or not (found.exact or _vanishes(factor, variable, place, order)):
                return False
            places.append((point, place))
    return all(compare(a, b) or x == y or _is_zero(x - y) for (a, x), (b, y) in combinations(places, 2))


def _has_a_faint_term(factor: sympy.Expr, variable: sympy.Symbol) -> bool:
    """Too small to tell from zero, it may still outweigh the others far out."""
    coefficients: dict[sympy.Expr, sympy.Expr] = defaultdict(int)
    for term in sympy.Add.make_args(factor):
        coefficient, rest = term.as_independent(variable, as_Add=False)
        coefficients[rest] += coefficient
    return any(sign(coefficient, {}) == 0 and not _is_zero(coefficient) for coefficient in coefficients.values())


def _exact(point: Real) -> sympy.Expr | None:
    if point.form is not None:
        return point.form
    return rational(number) if isinstance(number := point.number(), fmpq) else None


def _vanishes(factor: sympy.Expr, variable: sympy.Symbol, place: sympy.Expr, order: int) -> bool:
    return all(_is_zero(guarded.substitute(factor.diff(variable, n), {variable: place})) for n in range(order))


def _is_zero(number: sympy.Expr) -> bool:
    return all(by_cases({}, lambda form: form.is_zero(number)))
