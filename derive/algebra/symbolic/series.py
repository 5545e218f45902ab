"""The first terms of an expression as one of its symbols tends to 0 from above.

A series is cut off at a known order, so a cancellation loses terms but never makes a wrong one; the caller asks
again with more. SymPy's `series` stalls on square roots and exponentials of symbolic rates.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import islice

import sympy

from derive.algebra.rational import Field, Ratio, is_zero
from derive.algebra.symbolic import univariate
from derive.algebra.symbolic.calculus import for_positive
from derive.algebra.symbolic.formula import tidy
from derive.algebra.symbolic.recurrences import follows
from derive.algebra.symbolic.tolerance import seems_zero
from derive.errors import UndefinedError, UnsupportedError
from derive.expressions.distributions import Transform

_ZERO, _ONE = sympy.S.Zero, sympy.S.One
_DEPTHS = (1, 2, 4, 8, 16, 32)


@dataclass(frozen=True)
class Truncated:
    """Σ terms[k]·x^k, with an error of the order x^`known`. No coefficient is zero."""

    terms: Mapping[sympy.Rational, sympy.Expr]
    known: sympy.Expr = sympy.oo

    @classmethod
    def of(cls, terms: Iterable[tuple[sympy.Rational, sympy.Expr]], known: sympy.Expr = sympy.oo) -> Truncated:
        """From powers and coefficients in any order. Like powers are added, and what is zero is dropped."""
        gathered: dict[sympy.Rational, list[sympy.Expr]] = {}
        for power, coefficient in terms:
            if power < known:
                gathered.setdefault(sympy.S(power), []).append(coefficient)
        summed = {power: _simplified(sympy.Add(*gathered[power])) for power in sorted(gathered)}
        return cls({power: c for power, c in summed.items() if c != 0}, sympy.S(known))

    @property
    def order(self) -> sympy.Expr:
        """The lowest power; `known` if no term is left."""
        return next(iter(self.terms), self.known)

    def __add__(self, other: Truncated) -> Truncated:
        return Truncated.of([*self.terms.items(), *other.terms.items()], min(self.known, other.known))

    def __mul__(self, other: Truncated) -> Truncated:
        known = min(self.order + other.known, other.order + self.known)
        pairs = ((i + j, a, b) for i, a in self.terms.items() for j, b in other.terms.items())
        return Truncated.of(((power, a * b) for power, a, b in pairs if power < known), known)

    def cut(self, known: sympy.Expr) -> Truncated:
        """Without the powers from `known` on. An exact series that loses nothing stays exact."""
        kept = {power: c for power, c in self.terms.items() if power < known}
        if len(kept) == len(self.terms) and self.known == sympy.oo:
            return self
        return Truncated(kept, min(known, self.known))


class _TooShortError(Exception):
    """Everything that is known of a series has cancelled."""


def _simplified(coefficient: sympy.Expr) -> sympy.Expr:
    """Cancelled; and 0 if it vanishes by a law of exponentials or roots, which cancelling does not see."""
    found = tidy(coefficient)
    is_rational = not found.has(sympy.Function) and all(power.exp.is_Integer for power in found.atoms(sympy.Pow))
    if is_rational or not found.has(sympy.Add):
        return found
    if sympy.count_ops(found) < 12:
        found = tidy(sympy.expand(found, power_exp=False))
    if not seems_zero(found):
        return found
    if not _vanishes(found):
        raise UnsupportedError(
            "a coefficient of the series is zero wherever it was tried, but is not proved to be zero"
        )
    return _ZERO


def _vanishes(coefficient: sympy.Expr) -> bool:
    """Whether the laws of roots, logarithms and exponentials cancel it, for positive parameters."""
    form = coefficient.xreplace({x: sympy.Dummy(positive=True) for x in coefficient.free_symbols})
    form = form.rewrite([sympy.sin, sympy.cos], sympy.exp)
    form = form.replace(sympy.log, lambda x: sympy.log(sympy.factor(x)))
    form = form.replace(lambda x: x.is_Pow and not x.exp.is_Integer, lambda x: sympy.factor(x.base) ** x.exp)
    above = sympy.expand_log(sympy.expand(sympy.numer(sympy.together(form))), factor=True)
    return is_zero(above) or is_zero(sympy.expand(sympy.sqrtdenest(above)))


def from_ratios(
    order: int, coefficients: Iterator[Ratio], depth: int, write: Callable[[Ratio], sympy.Expr]
) -> Truncated:
    """The first `depth` terms of what `univariate.expansion` gives."""
    found = list(islice(coefficients, depth + 1))
    terms = {sympy.Integer(order + k): write(c) for k, c in enumerate(found[:depth]) if c}
    return Truncated(terms, sympy.oo if len(found) <= depth else sympy.Integer(order + depth))


def first_terms(
    expression: sympy.Expr, x: sympy.Symbol, count: int, leaf: Callable[[sympy.Expr, int], Truncated | None]
) -> list[tuple[sympy.Rational, sympy.Expr]]:
    """The first non-zero terms, as powers and coefficients; fewer if there are no more.

    `leaf` gives the series of a node to a given depth, or None to leave the node to the rules of calculus.
    """
    for extra in _DEPTHS:
        try:
            series = _Expander(x, count - 1 + extra, leaf, {})(expression)
        except _TooShortError:
            continue
        if len(series.terms) >= count or series.known == sympy.oo:
            return list(series.terms.items())[:count]
    raise UnsupportedError(
        f"fewer terms than the {count} asked for are left among the first {count + extra - 1} powers"
    )


@dataclass
class _Expander:
    x: sympy.Symbol
    depth: int
    leaf: Callable[[sympy.Expr, int], Truncated | None]
    done: dict[sympy.Expr, Truncated]

    def __call__(self, node: sympy.Expr) -> Truncated:
        if node not in self.done:
            self.done[node] = self.leaf(node, self.depth) or self.expand(node)
        return self.done[node]

    def expand(self, node: sympy.Expr) -> Truncated:
        if self.is_rational(node):
            field = Field([node, self.x])
            return from_ratios(*univariate.expansion(field(node), self.x), self.depth, univariate.written)
        if node.is_Add or node.is_Mul:
            return reduce(Truncated.__add__ if node.is_Add else Truncated.__mul__, map(self, node.args))
        if node.is_Pow and self.is_constant(node.exp):
            return self.power(self(node.base), node.exp, node)
        if node.is_Pow:
            return self(sympy.exp(node.exp * sympy.log(node.base), evaluate=False))
        if isinstance(node, sympy.exp | sympy.log | sympy.sin | sympy.cos):
            return self.function(node)
        if isinstance(node, Transform) and self.is_constant(node.args[0]):
            return self.function(node, place=1)
        raise self.refusal(node)

    def is_constant(self, node: sympy.Expr) -> bool:
        return self.x not in node.free_symbols and all(
            self.leaf(part, 1) is None for part in sympy.preorder_traversal(node)
        )

    def is_rational(self, node: sympy.Expr) -> bool:
        if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
            return all(map(self.is_rational, node.args))
        return node == self.x or self.is_constant(node)

    def refusal(self, node: sympy.Expr) -> UnsupportedError:
        cause = "a power" if node.is_Pow else f"{node.func.__name__.lower()}(...)"
        return UnsupportedError(f"the expression has no series in powers there, because of {cause}")

    def composed(self, taylor: Callable[[int], sympy.Expr], small: Truncated) -> Truncated:
        """Σ taylor(k)·small^k, where `small` tends to 0."""
        total, power = Truncated.of([(_ZERO, taylor(0))]), Truncated({_ZERO: _ONE})
        if not small.terms:
            return Truncated(total.terms, small.known)
        known = min(small.known, small.order + self.depth)
        for k in range(1, math.ceil(known / small.order)):
            power = (power * small).cut(known)
            total += Truncated.of([(_ZERO, taylor(k))]) * power
        return Truncated({p: c for p, c in total.terms.items() if p < known}, known)

    def power(self, base: Truncated, exponent: sympy.Expr, node: sympy.Expr) -> Truncated:
        if exponent.is_Integer and 0 < exponent <= 4:
            return reduce(Truncated.__mul__, [base] * int(exponent))
        if not base.terms:
            if base.known == sympy.oo:
                raise UndefinedError("the expression divides by zero")
            raise _TooShortError
        (order, lead), *rest = base.terms.items()
        if not (order * exponent).is_Rational:
            raise self.refusal(node)
        small = Truncated.of(((power - order, c / lead) for power, c in rest), base.known - order)
        scale = Truncated.of([(order * exponent, for_positive(lead**exponent))])
        return scale * self.composed(lambda k: sympy.ff(exponent, k) / math.factorial(k), small)

    def function(self, node: sympy.Expr, place: int = 0) -> Truncated:
        argument = self(node.args[place])
        if argument.known <= 0:
            raise _TooShortError
        level = argument.terms.get(_ZERO, _ZERO)
        if argument.order < 0 or (level == 0 and isinstance(node, sympy.log)):
            raise self.refusal(node)
        small = Truncated({power: c for power, c in argument.terms.items() if power > 0}, argument.known)
        u = sympy.Dummy()
        general = node.func(*node.args[:place], u, *node.args[place + 1 :])
        return self.composed(lambda k: general.diff(u, k).xreplace({u: level}) / math.factorial(k), small)


def leading_for_any_size(expression: sympy.Expr, x: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
    """The power and coefficient of the leading term of sums and products whose bounds are symbols.

    The powers are compared exactly, for all sizes at which no sum is empty. The caller checks the coefficient.
    """
    sums = expression.atoms(sympy.Sum)
    spans = {sympy.expand(high - low) for node in sums for _, low, high in node.limits}
    return _leading(expression, x, [span for span in spans if span.free_symbols <= expression.free_symbols])


def _leading(expression: sympy.Expr, x: sympy.Symbol, facts: Sequence[sympy.Expr]) -> tuple[sympy.Expr, sympy.Expr]:
    if x not in expression.free_symbols:
        return _ZERO, expression
    if expression == x:
        return _ONE, _ONE
    if expression.is_Pow and x not in expression.exp.free_symbols:
        power, coefficient = _leading(expression.base, x, facts)
        return sympy.expand(power * expression.exp), coefficient**expression.exp
    if isinstance(expression, sympy.Sum | sympy.Product):
        *inner, (index, low, high) = expression.limits
        term = expression.func(expression.function, *inner) if inner else expression.function
        power, coefficient = _leading(term, x, facts)
        slope, whole = power.diff(index), expression.func(coefficient, (index, low, high))
        if slope == 0:
            return power if isinstance(expression, sympy.Sum) else sympy.expand(power * (high - low + 1)), whole
        if slope.is_Rational and isinstance(expression, sympy.Sum):
            end = {index: low if slope > 0 else high}
            return sympy.expand(power.subs(end)), coefficient.subs(end)
    elif expression.is_Mul:
        powers, coefficients = zip(*(_leading(part, x, facts) for part in expression.args), strict=True)
        return sympy.Add(*powers), sympy.Mul(*coefficients)
    elif expression.is_Add:
        parts = [_leading(part, x, facts) for part in expression.args]
        for least, _ in parts:
            if all(power == least or follows(power - least - 1, facts) for power, _ in parts):
                coefficient = sympy.Add(*(c for power, c in parts if power == least))
                if tidy(coefficient) != 0:
                    return least, coefficient
    hint = "Give the sizes their values."
    raise UnsupportedError("no one term of this expression leads for every size", hint=hint)
