"""The sign of a polynomial throughout an open box, by an exact certificate.

A change of variables takes the box to the positive orthant, where coefficients of one sign settle the matter. Failing
that, the polynomial is factored, its real roots are isolated, its discriminant is examined, or the orthant is cut in
two and each part treated alike.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from itertools import combinations, pairwise
from typing import NamedTuple

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from derive.algebra.rational import Polynomial, dense, factorised, slices
from derive.algebra.roots.real_roots import algebraic_roots, between, compare, constant

Bounds = tuple[sympy.Expr, sympy.Expr]

_MOST_TERMS_TO_FACTOR = 3000
_MOST_TERMS_IN_DISCRIMINANT = 60
_DEEPEST = 14
_DEEPEST_DISCRIMINANT = 3


class Sign(NamedTuple):
    """`direction` is 1, -1, or 0 for what is zero throughout. Unless `strict`, it may be zero at some points."""

    direction: int
    strict: bool = True

    @staticmethod
    def of(number: int) -> Sign:
        """That of a number which is not zero."""
        return Sign(1 if number > 0 else -1)

    def times(self, other: Sign) -> Sign:
        """The sign of a product."""
        return Sign(self.direction * other.direction, self.strict and other.strict)


ZERO = Sign(0, False)


class _Change(NamedTuple):
    """Variable number `variable` becomes `above/below`, where `below` is positive."""

    variable: int
    above: Polynomial
    below: Polynomial


class _TooMuchWorkError(Exception):
    pass


class BoxProver:
    """`witnesses` collects points at which a sign was seen. Where no one sign holds, they are likely to show it.

    It gives up once `work`, which is roughly the number of terms handled, passes `budget`.
    """

    def __init__(self, box: Sequence[Bounds], budget: int) -> None:
        self.box, self.budget = box, budget
        self.witnesses: list[list[fmpq]] = []
        self.work = self._changes_of_range = 0

    def sign(self, polynomial: Polynomial) -> Sign | None:
        """The sign throughout the box, or None if it changes or could not be proved."""
        context = polynomial.context()
        changes = tuple(
            _onto_range(i, x, *self.box[i]) for i, x in enumerate(context.gens()) if polynomial.degrees()[i] > 0
        )
        self._changes_of_range = len(changes)
        try:
            for change in changes:
                polynomial = self._changed(polynomial, change)
            return self._sign(polynomial, changes, 0)
        except _TooMuchWorkError:
            return None

    def _sign(self, polynomial: Polynomial, path: tuple[_Change, ...], depth: int) -> Sign | None:
        self._spend(10 * len(path))
        self._note(polynomial, path)
        if polynomial.is_zero():
            return ZERO
        if not _minority(polynomial):
            return Sign.of(polynomial.leading_coefficient())
        is_short = len(polynomial) <= _MOST_TERMS_TO_FACTOR
        content, factors = factorised(polynomial) if is_short else (1, [(polynomial, 1)])
        total = Sign.of(content)
        for factor, power in factors:
            own = self._irreducible(factor, path, depth)
            if power % 2 == 0:
                own = Sign(1, own is not None and own.strict)
            if own is None:
                return None
            total = total.times(own)
        return total

    def _irreducible(self, polynomial: Polynomial, path: tuple[_Change, ...], depth: int) -> Sign | None:
        if not _minority(polynomial):
            return Sign.of(polynomial.leading_coefficient())
        used = [i for i, degree in enumerate(polynomial.degrees()) if degree > 0]
        one = polynomial.context().constant(1)
        if len(used) == 1 and len(polynomial) <= _MOST_TERMS_TO_FACTOR:
            return self._by_roots(polynomial, used[0], path)
        if len({sum(powers) for powers in polynomial.monoms()}) == 1:  # homogeneous: only ratios matter
            change = _Change(used[0], one, one)
            return self._sign(self._changed(polynomial, change), (*path, change), depth)
        if depth >= _DEEPEST:
            return None
        if sign := self._by_discriminant(polynomial, path, depth):
            return sign
        cuts = [[(change, self._changed(polynomial, change)) for change in cut] for cut in _cuts(polynomial, used)]
        best = min(cuts, key=lambda cut: sum(_minority(part) / max(len(part), 1) for _, part in cut[:2]))
        signs = []
        for change, part in best:
            if (sign := self._sign(part, (*path, change), depth + 1)) is None:
                return None
            signs.append(sign)
            if {1, -1} <= {sign.direction for sign in signs}:
                return None
        return Sign(signs[0].direction, all(sign.strict for sign in signs))

    def _by_discriminant(self, polynomial: Polynomial, path: tuple[_Change, ...], depth: int) -> Sign | None:
        """a·x² + b·x + c has the sign of a wherever 4ac - b² is not negative. Elsewhere its vertex is worth a look."""
        for variable, degree in enumerate(polynomial.degrees()):
            if degree == 2 and depth <= _DEEPEST_DISCRIMINANT and len(polynomial) <= _MOST_TERMS_IN_DISCRIMINANT:
                c, b, a = slices(polynomial, variable)
                if not _minority(a):
                    direction = 1 if a.leading_coefficient() > 0 else -1
                    sign = self._sign(4 * a * c - b * b, (*path, _Change(variable, -b, 2 * a)), depth + 1)
                    return Sign(direction, sign.strict) if sign and sign.direction >= 0 else None
        return None

    def _by_roots(self, polynomial: Polynomial, variable: int, path: tuple[_Change, ...]) -> Sign | None:
        self._spend(100 + int(polynomial.total_degree()) ** 2 * _words(polynomial))
        univariate = dense(polynomial)
        zero, one = constant(sympy.S.Zero), polynomial.context().constant(1)
        roots = [root for root in algebraic_roots(univariate) if compare(root, zero) > 0]
        roots.sort(key=cmp_to_key(compare))
        if not roots:
            return Sign.of(univariate.leading_coefficient())
        points = [between(left, right) for left, right in pairwise([zero, *roots, constant(sympy.oo)])]
        if univariate.degree() == 1:
            points.append(fmpq(-univariate[0], univariate[1]))
        for point in points:
            self._note(polynomial, (*path, _Change(variable, one * point.p, one * point.q)))
        return None

    def _note(self, polynomial: Polynomial, path: Sequence[_Change]) -> None:
        names = polynomial.context().names()
        context = fmpq_mpoly_ctx.get(names, "lex")
        point = [fmpq(1)] * len(names)
        for step, (variable, above, below) in reversed(list(enumerate(path))):
            point[variable] = fmpq_mpoly(above, context)(*point) / fmpq_mpoly(below, context)(*point)
            if point[variable] <= 0 and step >= self._changes_of_range:
                return  # a vertex outside the orthant
        self.witnesses.append(point)

    def _spend(self, amount: int) -> None:
        self.work += amount
        if self.work > self.budget:
            raise _TooMuchWorkError

    def _changed(self, polynomial: Polynomial, change: _Change) -> Polynomial:
        """The polynomial after the change, times a power of `below`."""
        variable, above, below = change
        context, degree = polynomial.context(), int(polynomial.degrees()[variable])
        self._spend((len(polynomial) + degree) * (degree // 4 + _words(polynomial)) + 20)
        total, scale = context.constant(0), context.constant(1)
        for coefficient in reversed(slices(polynomial, variable)):
            total, scale = total * above + coefficient * scale, scale * below
        return total


def _words(polynomial: Polynomial) -> int:
    """The length of the largest coefficient."""
    return 1 + int(max((c.bit_length() for c in polynomial.coeffs()), default=0)) // 64


def _minority(polynomial: Polynomial) -> int:
    """How many coefficients have the rarer sign."""
    negative = sum(coefficient < 0 for coefficient in polynomial.coeffs())
    return min(negative, len(polynomial) - negative)


def _onto_range(variable: int, x: Polynomial, low: sympy.Expr, high: sympy.Expr) -> _Change:
    one = x.context().constant(1)
    # An irrational end moves outwards, which can only make the claim stronger.
    low = low if low.is_Rational or low.is_infinite else sympy.floor(low * 10**12) / 10**12
    high = high if high.is_Rational or high.is_infinite else sympy.ceiling(high * 10**12) / 10**12
    if low.is_infinite and high.is_infinite:
        return _Change(variable, x * x - 1, x)
    if high.is_infinite:
        return _Change(variable, low.q * x + low.p, one * low.q)
    if low.is_infinite:
        return _Change(variable, high.p - high.q * x, one * high.q)
    return _Change(variable, low.p * high.q + high.p * low.q * x, low.q * high.q * (1 + x))


def _cuts(polynomial: Polynomial, used: Sequence[int]) -> Iterator[tuple[_Change, _Change, _Change]]:
    """Ways to cut the orthant into two open parts and the face between them: at x = 1, or at x = y."""
    x, one = polynomial.context().gens(), polynomial.context().constant(1)
    for i in used:
        yield _Change(i, one, 1 + x[i]), _Change(i, 1 + x[i], one), _Change(i, one, one)
    for i, j in combinations(used[:6], 2):
        yield _Change(i, x[i] + x[j], one), _Change(j, x[i] + x[j], one), _Change(i, x[j], one)
