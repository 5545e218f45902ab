"""Sums and products with symbols for bounds, written as an author would: powers, factorials and binomials.

A sum or product whose upper bound is below its lower one is empty.
"""

from collections.abc import Set
from itertools import combinations, product

import sympy

from derive.algebra.symbolic.formula import tidy
from derive.expressions.atoms import Quantity


def is_linear(expression: sympy.Expr) -> bool:
    """In its symbols, with whole coefficients."""
    terms = sympy.expand(expression).as_coefficients_dict()
    return all((term == 1 or term.is_Symbol) and number.is_Integer for term, number in terms.items())


def total(term: sympy.Expr, index: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
    """Σ term, with what does not hold the index in front. The bounds must leave at least an empty sum."""
    count = sympy.expand(high - low + 1)
    if count.is_Integer and count <= 2:
        return sympy.Add(*(compact(term.subs(index, low + k)) for k in range(int(count))))
    constant, rest = term.as_independent(index, as_Add=False)
    if rest == 1 or term == 0:
        return constant * count
    binomials = [factor for factor in sympy.Mul.make_args(rest) if isinstance(factor, sympy.binomial)]
    if low == 0 and len(binomials) == 1 and binomials[0].args == (high, index):
        base, power = (rest / binomials[0]).as_base_exp()
        if (power == index or base == 1) and not base.has(index):
            return constant * (1 + base) ** high
    return constant * sympy.Sum(rest, (index, low, high))


def running_product(
    term: sympy.Expr, index: sympy.Symbol, low: sympy.Expr, high: sympy.Expr, sizes: Set[sympy.Symbol]
) -> sympy.Expr:
    """Π term over a range in which the term is positive; the index is at least 1, and `sizes` are whole."""
    count = sympy.expand(high - low + 1)
    constant, closed, rest = sympy.S.One, sympy.S.One, sympy.S.One
    for factor in sympy.Mul.make_args(sympy.factor(term) if term.is_rational_function(index) else term):
        base, power = factor.as_base_exp()
        if not factor.has(index):
            constant *= factor
        elif not power.has(index) and (found := _factorials(base, index, low, high, sizes)) is not None:
            closed *= found[0] ** power
            constant *= found[1] ** power
        else:
            rest *= factor
    if rest != 1:  # factoring multiplies brackets out, so what is left is taken from the term as it was written
        plain = [x for x in sympy.Mul.make_args(term) if x.has(index) and tidy(rest / x).is_Rational]
        if plain:
            constant, rest = constant * tidy(rest / plain[0]), plain[0]
        if constant.could_extract_minus_sign():
            constant, rest = -constant, -rest
        rest = sympy.Product(rest, (index, low, high))
    return compact(sympy.Pow(constant, count) * closed * rest)


def _factorials(
    base: sympy.Expr, index: sympy.Symbol, low: sympy.Expr, high: sympy.Expr, sizes: Set[sympy.Symbol]
) -> tuple[sympy.Expr, sympy.Expr] | None:
    """The product of ±base, whichever is positive, and that sign."""
    if isinstance(base, sympy.Min) and len(base.args) == 2 and index in base.args:
        (cap,) = set(base.args) - {index}
        whole = cap if is_linear(cap) and cap.free_symbols <= sizes else sympy.floor(cap)

        def up_to(end: sympy.Expr) -> sympy.Expr:
            if end == 0:
                return sympy.S.One
            return sympy.factorial(sympy.Min(end, whole)) * cap ** sympy.Max(end - whole, 0)

        return None if cap.has(index) else (up_to(high) / up_to(low - 1), sympy.S.One)
    if not is_linear(base) or abs(slope := base.diff(index)) != 1:
        return None
    offset = sympy.expand(base * slope - index)
    subtracts_a_size = any(number < 0 for term, number in offset.as_coefficients_dict().items() if term != 1)
    if subtracts_a_size or (offset.is_Integer and offset < -1):
        return sympy.factorial(-offset - low) / sympy.factorial(-offset - high - 1), -slope
    return sympy.factorial(offset + high) / sympy.factorial(offset + low - 1), slope


def compact(expression: sympy.Expr) -> sympy.Expr:
    """A product with like powers and neighbouring factorials taken together, and with binomials where they fit."""
    powers: dict[sympy.Expr, sympy.Expr] = {}
    for factor in sympy.Mul.make_args(expression):
        base, power = factor.as_base_exp()
        if isinstance(base, sympy.binomial):
            base = base.rewrite(sympy.factorial)
        for part in sympy.Mul.make_args(base):
            inner, times = part.as_base_exp()
            inner = sympy.factorial(sympy.expand(inner.args[0])) if isinstance(inner, sympy.factorial) else inner
            powers[inner] = sympy.expand(powers.get(inner, 0) + times * power)
    _shorten_factorials(powers)
    by_power: dict[sympy.Expr, sympy.Expr] = {}
    for base, power in powers.items():
        level, growing = power.as_coeff_Add()
        if growing != 0 and powers.keys() - {base} and any(-growing == p.as_coeff_Add()[1] for p in powers.values()):
            level = power - _shared_exponent(growing, powers)
            power -= level
            by_power[sympy.S.One] = by_power.get(sympy.S.One, 1) * base**level
        if not power.is_number and _is_negative(power):
            base, power = 1 / base, -power
        by_power[power] = by_power.get(power, 1) * base
    pairs = ((sympy.S(base), power) for power, base in by_power.items())
    return sympy.Mul(*((1 / base) ** -power if sympy.numer(base) == 1 else base**power for base, power in pairs))


def _is_negative(power: sympy.Expr) -> bool:
    """A guess, for the looks alone: by the index of a sum, or else by the last letter, as in n - k."""
    slopes = power.as_coeff_Add()[1].as_coefficients_dict()
    return bool(slopes[max(slopes, key=lambda x: (isinstance(x, Quantity), str(x)))] < 0)


def _shared_exponent(growing: sympy.Expr, powers: dict[sympy.Expr, sympy.Expr]) -> sympy.Expr:
    """For x^(k-1)/y^k, the exponent k - 1 or its negative: that of the first base above the line."""
    alike = [p for p in powers.values() if p.as_coeff_Add()[1] in (growing, -growing) and not _is_negative(p)]
    return -alike[0] if _is_negative(growing) else alike[0]


def _shorten_factorials(powers: dict[sympy.Expr, sympy.Expr]) -> None:
    def arguments(sign: int) -> list[sympy.Expr]:
        found = (x for x, n in powers.items() if isinstance(x, sympy.factorial) and n.is_Integer and n * sign > 0)
        return [x.args[0] for x in found for _ in range(abs(int(powers[x])))]

    def change(*pairs: tuple[sympy.Expr, int]) -> None:
        for base, by in pairs:
            powers[base] = powers.get(base, sympy.S.Zero) + by

    factorial = sympy.factorial
    for top, bottom in product(arguments(1), arguments(-1)):
        gap = top - bottom
        if gap.is_Integer and abs(gap) <= 2 and top in arguments(1) and bottom in arguments(-1):
            steps = [(bottom + k, 1) for k in range(1, gap + 1)] + [(top + k, -1) for k in range(1, 1 - gap)]
            change((factorial(top), -1), (factorial(bottom), 1), *steps)
    for sign in (1, -1):
        for top, (first, second) in product(arguments(sign), combinations(arguments(-sign), 2)):
            is_binomial = top == sympy.expand(first + second)
            if is_binomial and top in arguments(sign) and {first, second} <= {*arguments(-sign)}:
                chosen = min(first, second, key=lambda x: (sympy.count_ops(x), str(x)))
                change((factorial(top), -sign), (factorial(first), sign), (factorial(second), sign))
                change((sympy.binomial(top, chosen), sign))
    for sign in (1, -1):
        for argument in arguments(sign):  # k·(k - 1)! is k!, and k!/k is (k - 1)!
            if powers.get(argument + 1, 0) == sign:
                change((factorial(argument), -sign), (argument + 1, -sign), (factorial(argument + 1), sign))
            elif sign == 1 and powers.get(argument, 0) == -1:
                change((factorial(argument), -1), (argument, 1), (factorial(argument - 1), 1))
