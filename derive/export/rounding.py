"""Where an exported formula can lose digits in double precision."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

import sympy
from flint import acb, arb, ctx
from sympy.codegen.cfunctions import expm1

from derive.algebra.formula import Formula
from derive.algebra.numbers import Values, evaluate
from derive.algebra.taylor import Expansion, SingularError
from derive.errors import DeriveError
from derive.export.statements import with_expm1
from derive.expressions import guarded
from derive.expressions.atoms import RootSum
from derive.expressions.ordering import is_negative

_DOUBLE_BITS = 53


def cautions(formula: Formula, values: Values) -> list[str]:
    """Sentences for the function's comment."""
    parts = [with_expm1(part) for part in (formula.expression, *(body for _, body in formula.where))]
    found = []
    has_roots = any(part.has(RootSum) for part in parts)
    if has_roots or any(map(_subtracts, parts)):
        found.append("Terms of opposite sign lose digits where they nearly cancel, as in a small probability.")
    divisors = (power.base for part in parts for power in part.atoms(sympy.Pow) if power.exp.is_negative)
    if has_roots or any(map(_subtracts, divisors)):
        found.append("It may divide by zero where two rates or exponents are equal, and loses digits close by.")
    if any(part.has(sympy.Sum, sympy.Product, sympy.factorial) for part in parts):
        found.append("Powers and factorials can overflow for large sizes.")
    with suppress(DeriveError, SingularError):
        found.append(_at_values(formula, parts, values))
    return found


def _subtracts(node: sympy.Basic) -> bool:
    return any(len({is_negative(term) for term in total.args}) > 1 for total in node.atoms(sympy.Add))


class _Rounded(Expansion):
    def compute(self, node: sympy.Expr) -> Any:
        return self(node.args[0]).expm1() if isinstance(node, expm1) else super().compute(node)


def _at_values(formula: Formula, parts: list[sympy.Basic], values: Values) -> str:
    """Balls of a double's precision follow the rounding errors through the formula."""
    counting = {
        s for part in parts for node in part.atoms(sympy.Sum, sympy.Product) for s in node.args[-1].free_symbols
    }
    sizes = {symbol: values[symbol] for symbol in counting & formula.symbols if symbol in values}
    result, *definitions = (guarded.substitute(part, sizes) for part in parts)
    with ctx.workprec(_DOUBLE_BITS):
        rounded = _Rounded({symbol: acb(evaluate(symbol, values)) for symbol in formula.symbols}, {})
        for (name, _), body in zip(formula.where, definitions, strict=True):
            rounded.known[name] = rounded(body)
        ball = rounded(result).real
    steps = [(node, abs(value)) for node, value in rounded.known.items() if not value.is_zero()]
    if any(size > arb("1e308") or (node.is_Pow and size < arb("1e-307")) for node, size in steps):
        return "At the values above, a part of it leaves the range of double precision, so the result may be wrong."
    digits = max(0, min(int(min(ball.rel_accuracy_bits(), _DOUBLE_BITS) * math.log10(2)), 15))
    return f"At the values above, expect about {digits} correct digits in double precision."
