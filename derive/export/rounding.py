"""Rewriting a formula to keep its digits in double precision, and saying where it can still lose them."""

import math
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq, fmpq_poly
from sympy.codegen.cfunctions import expm1

from derive.algebra.balls.evaluation import Values, evaluate, rational
from derive.algebra.balls.taylor import Expansion, SingularError
from derive.algebra.symbolic.formula import Formula
from derive.errors import DeriveError
from derive.expressions import guarded
from derive.expressions.atoms import RootSum
from derive.expressions.ordering import is_negative

_DOUBLE_BITS = 53
_LOWEST_DEGREE_TO_REWRITE = 6
_HIGHEST_DEGREE_TO_REWRITE = 1000  # beyond it, binomial coefficients overflow


def steadier(formula: Formula) -> Formula:
    """The same function, with the two commonest cancellations written out of it."""

    def rewritten(node: sympy.Basic) -> sympy.Basic:
        return node.replace(lambda part: part.is_Add, lambda total: _with_expm1(total) or _by_states(total) or total)

    return Formula(rewritten(formula.expression), [(name, rewritten(body)) for name, body in formula.where])


def _with_expm1(total: sympy.Expr) -> sympy.Expr | None:
    constant, rest = total.as_coeff_Add()
    size, function = rest.as_coeff_Mul()
    fits = isinstance(function, sympy.exp) and size == -constant
    return size * expm1(function.args[0], evaluate=False) if fits else None


def _by_states(total: sympy.Expr) -> sympy.Expr | None:
    """A reliability polynomial has huge terms of both signs, but as Σ N_k p^k (1 - p)^(n - k) it has one sign."""
    terms = [(size, *power.as_base_exp()) for size, power in (term.as_coeff_Mul() for term in total.args)]
    bases = {base for _, base, _ in terms if base != 1}
    whole = all(size.is_Rational and power.is_Integer and power > 0 for size, _, power in terms)
    if not whole or len(bases) != 1 or len(terms) < 3 or len({size > 0 for size, _, _ in terms}) == 1:
        return None
    p, degree = bases.pop(), int(max(power for _, _, power in terms))
    if not _LOWEST_DEGREE_TO_REWRITE <= degree <= _HIGHEST_DEGREE_TO_REWRITE:
        return None
    counts, shift = fmpq_poly(), fmpq_poly([0, 1])
    for size, base, power in terms:
        k = 0 if base == 1 else int(power)
        counts += fmpq(size.p, size.q) * shift**k * (1 + shift) ** (degree - k)
    if len({count > 0 for count in counts.coeffs() if count}) > 1:
        return None
    return sympy.Add(*(rational(count) * p**k * (1 - p) ** (degree - k) for k, count in enumerate(counts.coeffs())))


def parts_of(formula: Formula) -> list[sympy.Basic]:
    """The expression, and the bodies of its named parts."""
    return [formula.expression, *(body for _, body in formula.where)]


def _counting(formula: Formula) -> set[sympy.Symbol]:
    """The indices and bounds of its sums and products."""
    series = (node for part in parts_of(formula) for node in part.atoms(sympy.Sum, sympy.Product))
    return {symbol for node in series for limit in node.limits for symbol in limit.free_symbols}


def cautions(formula: Formula) -> list[str]:
    """Sentences for the function's comment."""
    parts, counting, found = parts_of(formula), _counting(formula), []
    has_roots = any(part.has(RootSum) for part in parts)
    if has_roots or any(_subtracts(part, counting) for part in parts):
        found.append("Terms of opposite sign lose digits where they nearly cancel, as in a small probability.")
    divisors = (power.base for part in parts for power in part.atoms(sympy.Pow) if power.exp.is_negative)
    if has_roots or any(_subtracts(divisor, counting) for divisor in divisors):
        found.append("It may divide by zero where two rates or exponents are equal, and loses digits close by.")
    if any(part.has(sympy.Sum, sympy.Product, sympy.factorial) for part in parts):
        found.append("Powers and factorials can overflow for large sizes.")
    return found


def _subtracts(node: sympy.Basic, counting: set[sympy.Symbol]) -> bool:
    """A difference of whole numbers, such as n - j, is exact."""
    totals = (total for total in node.atoms(sympy.Add) if total.is_number or total.free_symbols - counting)
    return any(len({is_negative(term) for term in total.args}) > 1 for total in totals)


class _Rounded(Expansion):
    def compute(self, node: sympy.Expr) -> Any:
        return self(node.args[0]).expm1() if isinstance(node, expm1) else super().compute(node)


def expected_digits(formula: Formula, values: Values) -> int | None:
    """Balls of a double's precision follow the rounding errors through the formula. None if they cannot."""
    sizes = {symbol: values[symbol] for symbol in _counting(formula) & formula.symbols if symbol in values}
    sizes[sympy.Dummy()] = sympy.S.Zero  # so that a sum between two numbers is written out too
    try:
        result, *definitions = (guarded.substitute(part, sizes) for part in parts_of(formula))
        with ctx.workprec(_DOUBLE_BITS):
            rounded = _Rounded({symbol: acb(evaluate(symbol, values)) for symbol in formula.symbols}, {})
            for (name, _), body in zip(formula.where, definitions, strict=True):
                rounded.known[name] = rounded(body)
            ball = rounded(result).real
    except (DeriveError, SingularError):
        return None
    if not ball.is_finite():
        return None
    # The reciprocal of a divisor that underflows is among these.
    if any(abs(value) > arb("1e308") for value in rounded.known.values()) or 0 < abs(ball) < arb("1e-307"):
        return 0
    return max(0, min(int(min(ball.rel_accuracy_bits(), _DOUBLE_BITS) * math.log10(2)), 15))
