"""Polynomials and power series in one generator of a `Field`, with rational functions of the others as coefficients."""

from collections.abc import Iterator, Sequence

import sympy

from derive.algebra.rational import Field, Polynomial, Ratio, slices
from derive.algebra.symbolic.formula import RationalFormula


def written(ratio: Ratio) -> sympy.Expr:
    """The ratio as an author would write it."""
    return RationalFormula(ratio).expression


def whole(field: Field, polynomial: Polynomial) -> Ratio:
    """A polynomial as an element of the field."""
    return Ratio(field, polynomial, field.one)


def coefficients(field: Field, polynomial: Polynomial, variable: sympy.Expr) -> list[Ratio]:
    """By rising power; empty for zero."""
    return [whole(field, part) for part in slices(polynomial, field.generators.index(variable))]


def product(left: Sequence[Ratio], right: Sequence[Ratio], terms: int) -> list[Ratio]:
    """The first terms of the product of two series."""
    return [
        left[0].field.sum(left[i] * right[k - i] for i in range(max(0, k - len(right) + 1), min(k + 1, len(left))))
        for k in range(min(terms, len(left) + len(right) - 1))
    ]


def quotient(above: Sequence[Ratio], below: Sequence[Ratio]) -> Iterator[Ratio]:
    """The terms of the quotient of two series, until all the rest are zero. `below[0]` is not zero."""
    field = below[0].field
    found: list[Ratio] = []
    while len(found) < len(above) or any(found[max(len(found) - len(below) + 1, 0) :]):
        k = len(found)
        known = field.sum(below[i] * found[k - i] for i in range(1, min(k + 1, len(below))) if below[i])
        found.append((above[k] - known if k < len(above) else -known) / below[0])
        yield found[-1]


def expansion(ratio: Ratio, variable: sympy.Expr, at_infinity: bool = False) -> tuple[int, Iterator[Ratio]]:
    """The lowest power and the coefficients from it on, in the variable or, at infinity, in its inverse."""
    above, below = (coefficients(ratio.field, part, variable) for part in (ratio.numerator, ratio.denominator))
    if at_infinity:
        return len(below) - len(above), quotient(above[::-1], below[::-1])
    top, bottom = (next((k for k, term in enumerate(part) if term), 0) for part in (above, below))
    return top - bottom, quotient(above[top:], below[bottom:])


def collected(parts: Sequence[sympy.Expr], variable: sympy.Expr) -> sympy.Expr:
    """The polynomial with these coefficients, by rising power."""
    return sympy.Add(*(part * variable**power for power, part in enumerate(parts)))


def sign_for_positive_variables(polynomial: Polynomial) -> int:
    """1 or -1 if all coefficients have that sign, and otherwise 0."""
    signs = {1 if coefficient > 0 else -1 for coefficient in polynomial.coeffs()}
    return signs.pop() if len(signs) == 1 else 0
