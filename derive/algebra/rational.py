"""Rational functions on python-flint, and the way to them from SymPy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from math import comb, inf, prod
from typing import Any, TypeAlias, TypeVar

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly_ctx, fmpz_poly

from derive import limits
from derive.errors import InputError, LimitError
from derive.expressions.ordering import name_key

T = TypeVar("T")
# An `fmpz_mpoly`.
Polynomial: TypeAlias = Any

FINGERPRINT_PRIME = 2**61 - 1
_WORK_PER_TERM = 1_500
_CALL_WORK = 200
_GCD_WORK = 50
_SHORT_PRODUCT = 100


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
        """The total of any number of elements; zero for none."""
        return in_pairs(Ratio.__add__, list(parts) or [self(sympy.S.Zero)])

    @cached_property
    def _point(self) -> list[int]:
        return [pow(3, (variable + 7) ** 5, FINGERPRINT_PRIME) for variable in range(self.context.nvars())]

    def residue(self, polynomial: Polynomial) -> int:
        """The value at the field's fixed point, modulo `FINGERPRINT_PRIME`."""
        if polynomial.is_one():
            return 1
        terms = (
            int(c) * prod(pow(x, int(e), FINGERPRINT_PRIME) for x, e in zip(self._point, powers, strict=True) if e)
            for powers, c in polynomial.terms()
        )
        return sum(terms) % FINGERPRINT_PRIME

    def to_sympy(self, polynomial: Polynomial) -> sympy.Expr:
        """The polynomial in the generators, multiplied out."""

        def monomial(exponents: Iterable[int]) -> list[sympy.Expr]:
            return [g ** int(e) for g, e in zip(self.generators, exponents, strict=False) if e]

        return sympy.Add(*(sympy.Mul(int(c), *monomial(exponents)) for exponents, c in polynomial.terms()))


def in_pairs(combine: Callable[[T, T], T], level: list[T]) -> T:
    """As `reduce`, but neighbours first, so that few operands are long and n terms cost n log n."""
    while len(level) > 1:
        level = [reduce(combine, level[i : i + 2]) for i in range(0, len(level), 2)]
    return level[0]


def slices(polynomial: Polynomial, variable: int) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the lowest; none for zero."""
    groups: list[dict[tuple[int, ...], object]] = [{} for _ in range(int(polynomial.degrees()[variable]) + 1)]
    for powers, coefficient in polynomial.terms():
        groups[powers[variable]][(*powers[:variable], 0, *powers[variable + 1 :])] = coefficient
    return [polynomial.context().from_dict(terms) for terms in groups]


def dense(polynomial: Polynomial) -> fmpz_poly:
    """A polynomial that uses at most one of its variables, in flint's type for those."""
    result = fmpz_poly()
    for powers, coefficient in polynomial.terms():
        result[int(sum(powers))] = coefficient
    return result


def check_terms(count: float) -> None:
    """Refuses a formula with more terms than the limit allows."""
    limits.check("terms", count, "the number of terms in a formula", limits.USE_NUMERIC)


def work(left: Polynomial, right: Polynomial) -> float:
    """An estimate of the cost of a product. The unit is one product of two short terms, about 10 ns."""
    terms, others = len(left), len(right)
    if terms * others < 2:
        return _CALL_WORK + (_words(left) * _words(right) / 8 if terms and others else 0)
    words, other_words = _words(left), _words(right)
    by_terms = terms * others * (1 + words * other_words / 8)
    if by_terms < 10_000:
        return _CALL_WORK + by_terms
    # Dense polynomials are multiplied as two long integers.
    slots = prod(int(a + b) + 1 for a, b in zip(left.degrees(), right.degrees(), strict=True))
    return min(by_terms, 10 * min(slots, terms * others) * (words + other_words))


def division_work(dividend: Polynomial, divisor: Polynomial) -> float:
    """flint divides term by term, however dense the polynomials are."""
    variables = sum(degree > 0 for degree in dividend.degrees())
    if len(divisor) < 2 or variables == 0:
        return 0
    quotient = len(dividend) * max(0, 1 - int(divisor.total_degree()) / int(dividend.total_degree())) ** variables
    return float(quotient * len(divisor) * (1 + _words(divisor) * max(1, _words(dividend) - _words(divisor)) / 8))


def gcd_work(left: Polynomial, right: Polynomial) -> float:
    """An estimate of the cost of a greatest common divisor, in the units of `work`."""
    variables = sum(degree > 0 for degree in left.degrees())
    return _GCD_WORK * variables * len(right) * _words(right) if len(left) > 1 and right else 0


def _words(polynomial: Polynomial) -> float:
    """The length of a typical coefficient."""
    return 1 + int(polynomial.coefficient(len(polynomial) // 2).bit_length()) / 64


class Budget:
    """Refuses work before it is done. The allowance grows with the limit on terms, and is some seconds by default."""

    def __init__(self, share: float = 1, most: float = inf) -> None:
        self.left = min(share * _WORK_PER_TERM * limits.current().terms, most)

    def allows(self, cost: float) -> bool:
        """Whether so much is left. Nothing is spent."""
        return cost <= self.left

    def spend(self, cost: float, ahead: float = 0) -> None:
        """`ahead` is what is certain to follow."""
        if not self.allows(cost + ahead):
            refusal = limits.exceeded("terms", "", limits.USE_NUMERIC)
            message = f"the formula grows too large to derive within the limit of {limits.current().terms:,} terms"
            raise LimitError(message, hint=refusal.hint)
        self.left -= cost


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    """The product, or a refusal if it is too large."""
    pairs = len(left) * len(right)
    if pairs < _SHORT_PRODUCT:
        return left * right
    Budget().spend(work(left, right))
    if pairs > 20 * limits.current().terms:  # it might fill the memory: bound the size from the degrees
        used = sum(1 for a, b in zip(left.degrees(), right.degrees(), strict=True) if a + b > 0)
        check_terms(comb(int(left.total_degree() + right.total_degree()) + used, used) / 100)
    product = left * right
    check_terms(len(product))
    return product


def factorised(polynomial: Polynomial, squarefree: bool = False) -> tuple[fmpz, list[tuple[Polynomial, int]]]:
    """As `polynomial.factor()`, which in python-flint 0.9 overflows when it sorts factors with long coefficients."""
    context = polynomial.context()
    over_rationals = fmpq_mpoly(polynomial, fmpq_mpoly_ctx.get(context.names(), context.ordering()))
    content, factors = over_rationals.factor_squarefree() if squarefree else over_rationals.factor()
    # The factors come primitive, with whole coefficients.
    return content.p, [(context.from_dict({m: c.p for m, c in f.terms()}), int(power)) for f, power in factors]


def common_denominator(field: Field, ratios: Iterable[Ratio]) -> Polynomial:
    """The least common multiple of the denominators."""
    scale = field.one
    for ratio in ratios:
        if not ratio.denominator.is_one():
            scale = times(scale, ratio.denominator / scale.gcd(ratio.denominator))
    return scale


@dataclass(frozen=True, eq=False)
class Ratio:
    """A rational function in lowest terms."""

    field: Field
    numerator: Polynomial
    denominator: Polynomial

    @cached_property
    def fingerprint(self) -> int:
        """The value at a fixed point modulo a prime. Those of a sum add up, and unequal ones prove a difference."""
        top, bottom = map(self.field.residue, (self.numerator, self.denominator))
        return top if bottom in (0, 1) else top * pow(bottom, -1, FINGERPRINT_PRIME) % FINGERPRINT_PRIME

    def equals(self, other: Ratio) -> bool:
        """Exact equality within one field, whereas `==` compares identity."""
        return self is other or bool(self.numerator == other.numerator and self.denominator == other.denominator)

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self) -> Ratio:
        return Ratio(self.field, -self.numerator, self.denominator)

    def __add__(self, other: Ratio) -> Ratio:
        if self.denominator == other.denominator:
            return self.field.ratio(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        numerator = times(self.numerator, theirs) + times(other.numerator, mine)
        # Both were in lowest terms, so only a factor of `common` can cancel.
        part = self.field.ratio(numerator, common)
        return Ratio(self.field, part.numerator, times(times(mine, theirs), part.denominator))

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        if self.denominator.is_one() and other.denominator.is_one():
            return Ratio(self.field, times(self.numerator, other.numerator), self.denominator)
        left = self.field.ratio(self.numerator, other.denominator)
        right = self.field.ratio(other.numerator, self.denominator)
        numerator = times(left.numerator, right.numerator)
        denominator = times(left.denominator, right.denominator) if numerator else self.field.one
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


@lru_cache(maxsize=4096)
def is_zero(expression: sympy.Expr) -> bool:
    """Whether `expression` cancels to zero as a rational function. The test is exact: true is a proof."""
    if expression.is_Symbol or expression.is_Rational:
        return bool(expression == 0)
    if expression.is_Mul:
        return any(is_zero(factor) for factor in expression.args if factor.is_Add)
    return not Field([expression])(expression)
