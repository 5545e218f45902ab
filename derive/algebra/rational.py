"""Rational functions on python-flint, and the way to them from SymPy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from math import comb
from typing import Any, TypeAlias

import sympy
from flint import fmpz_mpoly_ctx

from derive import limits
from derive.errors import InputError
from derive.expressions.ordering import name_key

# An `fmpz_mpoly`.
Polynomial: TypeAlias = Any


def _generators(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    if expression.is_Add or expression.is_Mul:
        for part in expression.args:
            yield from _generators(part)
    elif expression.is_Pow and expression.exp.is_Integer:
        yield from _generators(expression.base)
    elif not expression.is_Rational:
        yield expression


class Field:
    """The rational functions in whatever `expressions` are built from.

    Anything that is not rational, such as exp(-μT), counts as one more variable. An identity in this field is
    therefore true, but a non-zero element may still vanish, as sqrt(x)^2 - x does.
    """

    def __init__(self, expressions: Iterable[sympy.Expr]) -> None:
        found = {generator for expression in set(expressions) for generator in _generators(expression)}
        symbols = sorted((g for g in found if g.is_Symbol), key=lambda g: (name_key(g.name), type(g).__name__))
        others = sorted((g for g in found if not g.is_Symbol), key=sympy.default_sort_key)
        self.generators: tuple[sympy.Expr, ...] = (*symbols, *others)
        # flint needs at least one variable.
        self.context = fmpz_mpoly_ctx.get(("x", max(len(self.generators), 1)), "lex")
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self._known = {g: Ratio(self, x, self.one) for g, x in zip(self.generators, self.context.gens(), strict=False)}

    def __call__(self, expression: sympy.Expr) -> Ratio:
        if expression not in self._known:
            self._known[expression] = self._convert(expression)
        return self._known[expression]

    def _convert(self, expression: sympy.Expr) -> Ratio:
        if expression.is_Rational:
            return Ratio(self, self.one * expression.p, self.one * expression.q)
        if expression.is_Pow:
            return self(expression.base) ** int(expression.exp)
        parts = [self(part) for part in expression.args]
        return self.sum(parts) if expression.is_Add else reduce(Ratio.__mul__, parts)

    def ratio(self, numerator: Polynomial, denominator: Polynomial) -> Ratio:
        """The quotient in lowest terms."""
        if denominator.is_zero():
            raise InputError("the expression divides by zero")
        if not denominator.is_one():
            common = numerator.gcd(denominator)
            if denominator.leading_coefficient() < 0:
                common = -common
            numerator, denominator = numerator / common, denominator / common
        return Ratio(self, numerator, denominator)

    def sum(self, parts: Iterable[Ratio]) -> Ratio:
        level = list(parts) or [Ratio(self, self.zero, self.one)]
        while len(level) > 1:  # in pairs, so that a long sum costs n log n
            level = [level[i] + level[i + 1] if i + 1 < len(level) else level[i] for i in range(0, len(level), 2)]
        return level[0]

    def to_sympy(self, polynomial: Polynomial) -> sympy.Expr:
        def monomial(exponents: Iterable[int]) -> list[sympy.Expr]:
            return [g ** int(e) for g, e in zip(self.generators, exponents, strict=False) if e]

        return sympy.Add(*(sympy.Mul(int(c), *monomial(exponents)) for exponents, c in polynomial.terms()))


def check_terms(count: float) -> None:
    limits.check("terms", count, "the number of terms in a formula", limits.USE_NUMERIC)


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > 200 * limits.current().terms:  # too slow to try: bound the size from the degrees
        used = sum(1 for a, b in zip(left.degrees(), right.degrees(), strict=True) if a + b > 0)
        check_terms(comb(int(left.total_degree() + right.total_degree()) + used, used))
    product = left * right
    check_terms(len(product))
    return product


@dataclass(frozen=True, eq=False)
class Ratio:
    """A rational function in lowest terms."""

    field: Field
    numerator: Polynomial
    denominator: Polynomial

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self) -> Ratio:
        return Ratio(self.field, -self.numerator, self.denominator)

    def __add__(self, other: Ratio) -> Ratio:
        if self.denominator == other.denominator:
            return self.field.ratio(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        numerator = _times(self.numerator, theirs) + _times(other.numerator, mine)
        return self.field.ratio(numerator, _times(self.denominator, theirs))

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        left = self.field.ratio(self.numerator, other.denominator)
        right = self.field.ratio(other.numerator, self.denominator)
        numerator = _times(left.numerator, right.numerator)
        denominator = _times(left.denominator, right.denominator) if numerator else self.field.one
        return Ratio(self.field, numerator, denominator)

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * other**-1

    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0:
            if not self:
                raise InputError("the expression divides by zero")
            sign = -1 if self.numerator.leading_coefficient() < 0 else 1
            return Ratio(self.field, sign * self.denominator, sign * self.numerator) ** -exponent
        if exponent == 1:
            return self
        for part in (self.numerator, self.denominator):
            if len(part) > 1:
                used = sum(1 for degree in part.degrees() if degree > 0)
                by_degree = comb(int(part.total_degree()) * exponent + used, used)
                check_terms(min(comb(len(part) + exponent - 1, exponent), by_degree))
        return Ratio(self.field, self.numerator**exponent, self.denominator**exponent)


def is_zero(expression: sympy.Expr) -> bool:
    """Whether `expression` cancels to zero as a rational function."""
    if expression.is_Symbol or expression.is_Rational:
        return bool(expression == 0)
    if expression.is_Mul:
        return any(is_zero(factor) for factor in expression.args if factor.is_Add)
    return not Field([expression])(expression)
