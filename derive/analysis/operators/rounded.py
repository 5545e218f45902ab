"""A formula in time as papers print it: a sum of exponentials with decimal coefficients."""

from dataclasses import dataclass, replace
from typing import Any

import sympy
from flint import arb, ctx

from derive.algebra.balls.evaluation import certified, evaluate
from derive.algebra.roots.exponential_sums import exponential_terms
from derive.expressions.atoms import t

_BITS = 256


@dataclass(frozen=True)
class Wave:
    """coefficient · t^power · exp(rate·t) · kind(frequency·t). Without an oscillation it is a cosine of frequency 0."""

    coefficient: Any
    power: int
    rate: Any
    frequency: Any
    kind: type = sympy.cos

    def rounded(self, digits: int) -> sympy.Expr:
        """The term with its three numbers, which must be balls, to so many significant digits."""
        coefficient, rate, frequency = (_decimal(x, digits) for x in (self.coefficient, self.rate, self.frequency))
        return coefficient * t**self.power * sympy.exp(rate * t) * self.kind(frequency * t)


def waves(formula: sympy.Expr) -> list[Wave] | None:
    """The terms, with balls for their numbers. None if it is no such sum, or has a symbol other than t."""
    terms = exponential_terms(formula, t) if formula.free_symbols <= {t} and not formula.has(sympy.oo) else None
    if terms is None:
        return None
    found: list[Wave] = []
    with ctx.workprec(_BITS):
        for term in terms:
            number, rate, frequency = term.coefficient, term.exponent.real, term.exponent.imag
            if frequency.contains(0):
                _add(found, Wave(number.real, term.power, rate, arb(0)))
            elif frequency > 0:  # it stands for its conjugate too
                _add(found, Wave(2 * number.real, term.power, rate, frequency))
                _add(found, Wave(-2 * number.imag, term.power, rate, frequency, sympy.sin))
    return [wave for wave in found if not wave.coefficient.contains(0)]


def _add(found: list[Wave], new: Wave) -> None:
    for i, old in enumerate(found):
        is_alike = (old.power, old.kind) == (new.power, new.kind)
        if is_alike and old.rate.overlaps(new.rate) and old.frequency.overlaps(new.frequency):
            found[i] = replace(old, coefficient=old.coefficient + new.coefficient)
            return
    found.append(new)


def rounded_form(formula: sympy.Expr, digits: int) -> sympy.Expr:
    """Multiplied out if it is a sum of exponentials. Any other formula keeps its shape, and its short whole numbers."""
    if (terms := waves(formula)) is not None:
        return sympy.Add(*(wave.rounded(digits) for wave in terms))
    return _with_decimals(formula, digits)


def _with_decimals(node: sympy.Basic, digits: int) -> sympy.Basic:
    if node.is_Symbol or (node.is_Integer and abs(node) < 10**digits):
        return node
    if node.is_number:
        return certified(lambda: evaluate(node, {})).to_sympy(digits)
    if node.is_Pow and node.exp.is_Rational:
        return _with_decimals(node.base, digits) ** node.exp
    if node.is_Add or node.is_Mul:
        constant, rest = node.as_independent(*node.free_symbols, as_Add=node.is_Add)
        return node.func(*(_with_decimals(part, digits) for part in (constant, *node.func.make_args(rest))))
    if node.is_Pow or isinstance(node, sympy.Function | sympy.Min | sympy.Max):
        return node.func(*(_with_decimals(part, digits) for part in node.args))
    return node


def _decimal(ball: arb, digits: int) -> sympy.Expr:
    return sympy.S.Zero if ball.contains(0) else certified(lambda: ball).to_sympy(digits)
