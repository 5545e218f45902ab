"""Integrals of formulas over a finite range, with the error bounds of Arb's Gauss-Legendre rules.

The range is first cut where a `floor`, `min`, `max` or `abs` of a straight line jumps or bends. A piece on which no
bound is reached, as beside a pole, is left to `quadrature`, whose error is an estimate.
"""

import math
import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

import sympy
from flint import acb, arb, ctx, fmpq

from derive import limits, progress
from derive.algebra.balls import Number, estimates, quadrature
from derive.errors import UndefinedError
from derive.expressions.distributions import Cdf, with_bends

_MOST_BITS = 256
_ENOUGH_BITS = 62
_MOST_EVALUATIONS = 20_000
_OPERATIONS_PER_PIECE = 1_000_000
_UNIT_BOX = acb(arb(0, 1), arb(0, 1))
_BENDS = (sympy.floor, sympy.Abs, sympy.Min, sympy.Max)


def _power(analytic: bool, base: acb, exponent: acb) -> acb:
    if not analytic and base.contains(0) and exponent.imag.is_zero() and exponent.real > 0:
        return base if base.is_zero() else _UNIT_BOX * abs(base).upper() ** exponent.real
    return base.pow(exponent, analytic=analytic)


def _meromorphic(method: str) -> Callable[[bool, acb], acb]:
    return lambda _, x: getattr(x, method)()


# If its first argument is true, a rule gives no finite ball unless the function is analytic throughout the others.
_RULES: dict[Any, Callable[..., acb]] = {
    sympy.Add: lambda _, *terms: reduce(operator.add, terms),
    sympy.Mul: lambda _, *factors: reduce(operator.mul, factors),
    sympy.Pow: _power,
    sympy.log: lambda analytic, x: x.log(analytic=analytic),
    sympy.factorial: lambda _, x: (x + 1).gamma(),
    sympy.floor: lambda analytic, x: x.real_floor(analytic=analytic),
    sympy.Abs: lambda analytic, x: x.real_abs(analytic=analytic),
    sympy.Min: lambda analytic, *parts: reduce(lambda x, y: x.real_min(y, analytic=analytic), parts),
    sympy.Max: lambda analytic, *parts: reduce(lambda x, y: x.real_max(y, analytic=analytic), parts),
}
_RULES |= {
    getattr(sympy, name): _meromorphic(name) for name in ("exp", "sin", "cos", "sinh", "cosh", "gamma", "erf", "erfc")
}


class Integrand(NamedTuple):
    """`expression` in `variable`, with names defined by `where`. `constant` values a part without either."""

    expression: sympy.Expr
    variable: sympy.Symbol
    constant: Callable[[sympy.Expr], Number]
    where: Mapping[sympy.Symbol, sympy.Expr] = {}


class _Line(NamedTuple):
    level: fmpq
    slope: fmpq

    def at(self, point: fmpq) -> fmpq:
        return self.level + self.slope * point


class _BreakError(Exception):
    """The integrand jumps or bends at the point that is the argument."""


def integral(integrand: Integrand, sampled: quadrature.Function, low: Number, high: Number) -> Number:
    """From `low` to `high`. `sampled` is the same function, for where its formula gives no bound."""
    if isinstance(low, float) or isinstance(high, float):
        return quadrature.integral(sampled, low, high)
    start, end = quadrature.exact(low), quadrature.exact(high)
    if start > end:
        return -integral(integrand, sampled, high, low)
    bits = min(ctx.prec // 2 + 6, _MOST_BITS)
    with ctx.workprec(ctx.prec + 128):
        total, done = fmpq(0), 0
        pending = [(start, end)] if start < end else []
        while pending:
            limits.check("operations", (done + len(pending)) * _OPERATIONS_PER_PIECE, "the work of an integral")
            progress.report("integrating", done)
            left, right = pending.pop()
            try:
                part = _Piece(integrand, left, right).area(bits)
            except _BreakError as cut:
                pending += [(cut.args[0], right), (left, cut.args[0])]
                continue
            except UndefinedError:  # a formula may have no value where its function has one, as when roots coincide
                part = None
            part = quadrature.integral(sampled, left, right) if part is None else part
            if isinstance(part, float):
                return part
            total, done = total + part, done + 1
        for bound in (low, high):
            if isinstance(bound, arb) and not bound.is_exact():
                total += arb(0, bound.rad() * _height(integrand, sampled, bound))
        return total


def _height(integrand: Integrand, sampled: quadrature.Function, bound: arb) -> arb:
    """How large the integrand is within the ball of a bound."""
    with suppress(UndefinedError):
        height = abs(_Piece(integrand, bound.lower().fmpq(), bound.upper().fmpq(), cuts=False)(acb(bound), False))
        if height.is_finite():
            return height
    estimates.declare()
    return arb(0) if bound.rel_accuracy_bits() > _ENOUGH_BITS else 2 * abs(arb(sampled(quadrature.exact(bound))))


class _Piece:
    """The integrand between two points, as a list of steps on complex balls. Raises `_BreakError` if it `cuts`."""

    def __init__(self, integrand: Integrand, low: fmpq, high: fmpq, cuts: bool = True) -> None:
        self.integrand, self.low, self.high, self.cuts = integrand, low, high, cuts
        self.steps: list[tuple[Callable[..., acb], list[int]]] = []  # step k gives slot k + 1; the variable is slot 0
        self.forms: dict[sympy.Expr, _Line | int | None] = {integrand.variable: _Line(fmpq(0), fmpq(1))}
        self.result = self._slot(integrand.expression)

    def __call__(self, point: acb, analytic: bool) -> acb:
        slots = [point]
        for rule, places in self.steps:
            slots.append(rule(analytic, *[slots[place] for place in places]))
        return slots[self.result]

    def area(self, bits: int) -> Number | None:
        """None if too few bits can be established."""
        if isinstance(line := self.forms[self.integrand.expression], _Line):
            return line.at((self.low + self.high) / 2) * (self.high - self.low)
        if not self(acb(self.low + (self.high - self.low) * fmpq(377, 987)), False).is_finite():
            return None
        options = {"rel_tol": arb(2) ** -bits, "abs_tol": 0, "eval_limit": _MOST_EVALUATIONS, "use_heap": True}
        found = acb.integral(self, self.low, self.high, **options)
        is_sharp = found.real.is_zero() or found.real.rel_accuracy_bits() >= _ENOUGH_BITS
        return found.real if found.is_finite() and found.imag.contains(0) and is_sharp else None

    def _step(self, rule: Callable[..., acb], places: list[int]) -> int:
        self.steps.append((rule, places))
        return len(self.steps)

    def _slot(self, node: sympy.Expr) -> int:
        form = self._form(node)
        if isinstance(form, int):
            return form
        if form is not None and form.slope:
            level, slope = map(acb, form)
            return self._step(lambda _, x: level + slope * x, [0])
        value = acb(self.integrand.constant(node) if form is None else form.level)
        return self._step(lambda _: value, [])

    def _form(self, node: sympy.Expr) -> _Line | int | None:
        """A line with rational coefficients, None for any other constant, or else the slot that holds the value."""
        if node not in self.forms:
            self.forms[node] = self._first_form(node)
        return self.forms[node]

    def _first_form(self, node: sympy.Expr) -> _Line | int | None:
        _, variable, constant, where = self.integrand
        if node in where:
            return self._slot(where[node]) if (form := self._form(where[node])) is None else form
        if isinstance(node, Cdf) and (bent := with_bends(node)) != node:
            return self._slot(bent) if (form := self._form(bent)) is None else form
        if node.func not in _RULES:
            if any(symbol == variable or symbol in where for symbol in node.free_symbols):
                return self._step(lambda _: acb("nan"), [])
        else:
            parts = [self._form(part) for part in node.args]
            lines = [part for part in parts if isinstance(part, _Line)]
            if len(lines) == len(parts) and (line := self._line(node, lines)) is not None:
                return line
            if any(isinstance(part, int) for part in parts) or any(line.slope for line in lines) or where:
                if node.is_Pow and isinstance(power := parts[1], _Line) and not power.slope and power.level.q == 1:
                    return self._step(lambda _, x: x**power.level.p, [self._slot(node.base)])
                return self._step(_RULES[node.func], [self._slot(part) for part in node.args])
        value = constant(node)
        return _Line(value, fmpq(0)) if isinstance(value, fmpq) else None

    def _line(self, node: sympy.Expr, parts: list[_Line]) -> _Line | None:
        """The function of these lines, if it is a line too."""
        moving = [part for part in parts if part.slope]
        if node.is_Add:
            return _Line(sum(part.level for part in parts), sum(part.slope for part in parts))
        if node.is_Mul and len(moving) <= 1:
            scale = math.prod(part.level for part in parts if not part.slope)
            level, slope = moving[0] if moving else (fmpq(1), fmpq(0))
            return _Line(scale * level, scale * slope)
        if node.is_Pow and node.exp == -1 and not moving and parts[0].level:
            return _Line(1 / parts[0].level, fmpq(0))
        if not (isinstance(node, _BENDS) and self.cuts):
            return None
        middle, first = (self.low + self.high) / 2, parts[0]
        if isinstance(node, sympy.floor):
            whole = fmpq(first.at(middle).floor())
            for level in (whole, whole + 1):
                self._check_apart(first, _Line(level, fmpq(0)))
            return _Line(whole, fmpq(0))
        if isinstance(node, sympy.Abs):
            parts = [first, _Line(-first.level, -first.slope)]
        for pair in combinations(parts, 2):
            self._check_apart(*pair)
        return (min if isinstance(node, sympy.Min) else max)(parts, key=lambda part: part.at(middle))

    def _check_apart(self, one: _Line, other: _Line) -> None:
        if one.slope != other.slope:
            crossing = (other.level - one.level) / (one.slope - other.slope)
            if self.low < crossing < self.high:
                raise _BreakError(crossing)
