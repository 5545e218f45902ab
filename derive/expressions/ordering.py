"""The order in which an author writes terms and factors. Every printer shares it."""

import re
from functools import lru_cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from derive.expressions.atoms import Line, Measure, Quantity, t
from derive.expressions.names import GREEK

_COUNTING_LETTERS = frozenset("ijknrKMN")


class _WrittenSum(sympy.Add):  # type: ignore[misc]
    """A sum whose terms are printed in the order of its arguments."""


def as_written(shape: sympy.Basic) -> sympy.Basic:
    """An unevaluated expression, marked so that its sums keep their author's order. It is for display only."""
    if not shape.has(sympy.Add) or not (shape.is_Add or shape.is_Mul or shape.is_Pow or isinstance(shape, sympy.exp)):
        return shape
    return (_WrittenSum if shape.is_Add else shape.func)(*map(as_written, shape.args), evaluate=False)


@lru_cache(maxsize=4096)
def name_key(name: str) -> tuple[bool, bool, tuple[Any, ...]]:
    """Latin before Greek, as in `cλ`; time last, as in `λt`; `a2` before `a10`."""
    parts = [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]{1,18})", name))]
    return name == t.name, str(parts[0]).partition("_")[0] in GREEK, tuple(parts)


def is_negative(term: sympy.Expr) -> bool:
    """Whether a term is written with a minus sign, whatever its value."""
    coefficient = term.args[0] if term.is_Mul else term
    return bool(coefficient.is_Number and coefficient.is_extended_negative)


def negated(term: sympy.Expr) -> sympy.Expr:
    """Minus `term`, without SymPy's habit of multiplying a number into a bracket."""
    if not term.is_Mul or not term.args[0].is_Number:
        return -term
    rest = term.args[1:] if term.args[0] == -1 else (-term.args[0], *term.args[1:])
    return sympy.Mul(*rest, evaluate=False)


def is_reciprocal(node: sympy.Basic) -> bool:
    """A power that belongs below the line."""
    return bool(node.is_Pow and all(map(is_negative, sympy.Add.make_args(node.exp))))


def signed_terms(total: sympy.Expr, is_index: bool = False) -> list[tuple[bool, sympy.Expr]]:
    """The terms of a sum as (is negative, magnitude): by rising degree, and led by a positive one if there is any.

    In an exponent, a bound or the like, the number comes last, as in n - k + 1.
    """
    terms = list(sympy.Add.make_args(total))
    if not isinstance(total, _WrittenSum):
        is_index = is_index or _counts(terms)
        terms.sort(key=lambda term: (is_index and term.is_Number, _term_key(term)))
        first_positive = next((i for i, term in enumerate(terms) if not is_negative(term)), 0)
        terms.insert(0, terms.pop(first_positive))
    return [(True, negated(term)) if is_negative(term) else (False, term) for term in terms]


def _counts(terms: list[sympy.Expr]) -> bool:
    """Whether a sum is a number and multiples of the letters that usually count things, as N + 1 is."""
    rests = [term.as_coeff_Mul()[1] for term in terms if not term.is_Number]
    return all(rest.is_Symbol and rest.name in _COUNTING_LETTERS for rest in rests)


def split_fraction(product: sympy.Expr) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
    """The factors above and below the line, each in order."""
    above: list[sympy.Expr] = []
    below: list[sympy.Expr] = []
    pending = list(sympy.Mul.make_args(product))
    for factor in pending:
        if factor.is_Mul:
            pending.extend(factor.args)
        elif factor.is_Rational:
            if factor.p != 1:
                above.append(sympy.Integer(factor.p))
            if factor.q != 1:
                below.append(sympy.Integer(factor.q))
        elif is_reciprocal(factor):
            below.append(factor.base if factor.exp == -1 else sympy.Pow(factor.base, -factor.exp, evaluate=False))
        else:
            above.append(factor)
    return _in_order(above), _in_order(below)


def is_laplace_variable(node: sympy.Basic) -> bool:
    """Whether it is the s of a derivation, and not a parameter of that name."""
    return isinstance(node, Quantity) and node.name in ("s", "s_x")


def _in_order(factors: list[sympy.Expr]) -> list[sympy.Expr]:
    """s follows its coefficient, as in (λ + μ)s, but leads the brackets that hold it, as in s(s + λ)."""
    factors = sorted(factors, key=_factor_key)
    if powers := [factor for factor in factors if is_laplace_variable(factor.base if factor.is_Pow else factor)]:
        holds_s = [any(map(is_laplace_variable, factor.free_symbols)) for factor in factors]
        factors.remove(powers[0])
        factors.insert(holds_s.index(True), powers[0])
    return factors


def _factor_key(factor: sympy.Expr) -> tuple[Any, ...]:
    base = factor.base if factor.is_Pow else factor
    if base.is_number and not isinstance(base, sympy.exp):
        return (0, not factor.is_Number)
    if base.is_Symbol:
        return (4 if isinstance(base, Quantity) or base == t else 1, name_key(base.name))
    if base.is_Add:
        return (4.5 if base.has(Line) else 2, len(base.args), sorted(map(_term_key, base.args)))
    if isinstance(base, Measure):
        return (4, name_key(str(base)))
    return (6 if isinstance(base, sympy.Sum | sympy.Product | sympy.Integral) else 5, _rank(base))


def _rank(node: sympy.Basic) -> tuple[Any, ...]:
    """Sines come after exponentials, and exp(-λt) before exp(-2λt)."""
    speed = abs(node.args[0].as_content_primitive()[0]) if isinstance(node, sympy.exp) else 0
    return (isinstance(node, sympy.sin | sympy.cos), speed, sympy.default_sort_key(node))


def _term_key(term: sympy.Expr) -> tuple[Any, ...]:
    powers, unknowns, others = [], [], []
    power_of_s = 0
    for factor in sympy.Mul.make_args(term):
        base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if is_laplace_variable(base) and exponent.is_Integer:
            power_of_s = int(exponent)
        elif isinstance(base, Quantity | Measure | AppliedUndef):
            unknowns.append((name_key(str(base)), float(exponent) if exponent.is_Rational else 0.0))
        elif base.is_Symbol and exponent.is_Integer and exponent > 0:
            powers.append((name_key(base.name), -int(exponent)))
        elif not factor.is_Number:
            others.append(factor)
    degree = -sum(exponent for _, exponent in powers)
    functions = sorted(_rank(f) for factor in others for f in factor.atoms(sympy.Function))
    return (-power_of_s, sorted(unknowns), functions, bool(others), degree, sorted(powers), sorted(map(_rank, others)))
