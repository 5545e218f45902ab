"""Integrals and derivatives of a function that can only be evaluated. The radius of a result is an error estimate."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable
from functools import cache

from flint import arb, ctx, fmpq

from derive import progress
from derive.algebra.balls import Number, estimates
from derive.errors import InputError, UndefinedError

# Takes an exact number.
Function = Callable[[fmpq], Number]

_WANTED_BITS = 68
_PRECISION = 192
_FEWEST_NODES, _MOST_NODES = 8, 64
_MOST_REFINEMENTS = 1500
_FARTHEST = 9000  # in the logarithm of the variable
# A tail is followed until it is this small, since a slower part of the integrand may lie hidden below it.
_TAIL_BITS = 300


def exact(number: Number) -> fmpq:
    """The number, or the middle of its ball."""
    return number if isinstance(number, fmpq) else number.mid().fmpq()


def integral(function: Function, low: Number, high: Number) -> Number:
    """From `low` to `high`, either of which may be infinite.

    The variable is the logarithm of the distance from an end, in which every time scale is equally wide and a power
    is smooth. Panels of Clenshaw-Curtis rules are refined wherever the error is largest.
    """
    total = _between(function, low, high)
    for end in (low, high):
        if isinstance(end, arb) and end.rel_accuracy_bits() < _WANTED_BITS and not isinstance(total, float):
            total += arb(0, 2 * end.rad() * abs(arb(function(exact(end)))))
    return total


def _between(function: Function, low: Number, high: Number) -> Number:
    if not isinstance(low, float) and not isinstance(high, float):
        half = (exact(high) - exact(low)) / 2
        if half == 0:
            return fmpq(0)
        start, end = exact(low), exact(high)
        total = _from_zero(lambda u: _sum(function(start + half * u), function(end - half * u)), bounded=True)
        return total * (float(half) if isinstance(total, float) else half)
    if low == high:
        return fmpq(0)
    if low == math.inf or high == -math.inf:
        return -_between(function, high, low)
    if isinstance(low, float) and isinstance(high, float):
        return _from_zero(lambda u: _sum(function(u), function(-u)))
    return _from_zero(lambda u: function(exact(high) - u if isinstance(low, float) else exact(low) + u))


def _sum(left: Number, right: Number) -> Number:
    return math.inf if isinstance(left, float) or isinstance(right, float) else left + right


class _Panel:
    def __init__(self, integrand: Callable[[fmpq, int, int, fmpq], arb], low: fmpq, high: fmpq) -> None:
        self.integrand, self.low, self.high = integrand, low, high
        self.samples = [self._sample(i, _FEWEST_NODES // 2) for i in range(_FEWEST_NODES // 2 + 1)]
        self.value = self._rule()
        self.refine()

    def _sample(self, i: int, count: int) -> arb:
        return self.integrand((self.low + self.high) / 2, i, count, (self.high - self.low) / 2)

    def _rule(self) -> arb:
        weights = _weights(len(self.samples) - 1)
        return sum(w * y for w, y in zip(weights, self.samples, strict=True)) * (self.high - self.low) / 2

    def refine(self) -> None:
        count = 2 * (len(self.samples) - 1)
        self.samples = [self._sample(i, count) if i % 2 else self.samples[i // 2] for i in range(count + 1)]
        coarse, self.value = self.value, self._rule()
        self.error = abs(self.value.mid() - coarse.mid()).upper()

    def __lt__(self, other: _Panel) -> bool:
        return bool(self.error > other.error)


@cache
def _weights(count: int) -> list[arb]:
    weights = []
    for i in range(count + 1):
        waves = (
            arb.cos_pi_fmpq(fmpq(2 * k * i, count)) * (1 if 2 * k == count else 2) / (4 * k * k - 1)
            for k in range(1, count // 2 + 1)
        )
        weights.append((1 - sum(waves)) * (1 if i in (0, count) else 2) / count)
    return weights


def _from_zero(function: Function, bounded: bool = False) -> Number:
    """Up to 1 if `bounded`, and otherwise to infinity."""
    estimates.declare()
    outer = ctx.prec

    def integrand(middle: fmpq, i: int, count: int, reach: fmpq) -> arb:
        logarithm = middle - reach * arb.cos_pi_fmpq(fmpq(i, count))
        point = logarithm.exp()
        # Far out, the function may be a difference of numbers near 1 that is then multiplied by a huge variable.
        for extra in (1, 4, 16):
            with ctx.workprec(extra * (max(outer, 128) + _TAIL_BITS + 2 * abs(int(float(logarithm))))):
                found = function(exact(point))
            if isinstance(found, float) or (found := arb(found) * point).is_finite():
                break
        if isinstance(found, float) or not found.is_finite():
            raise UndefinedError("the integrand has no finite value somewhere in the range")
        return found

    with ctx.workprec(_PRECISION):
        panels: list[_Panel] = []
        left_out = arb(0)
        for direction in (-1,) if bounded else (1, -1):
            rest = _march(integrand, panels, direction)
            if isinstance(rest, float):
                return rest
            left_out += rest
        return _refined(panels, left_out)


def _refined(panels: list[_Panel], left_out: arb) -> arb:
    """The sum of the panels, once the worst have been given more nodes or cut in two."""
    heapq.heapify(panels)
    for done in range(_MOST_REFINEMENTS):
        progress.report("integrating", done)
        total = sum((panel.value for panel in panels), arb(0))
        error = sum(panel.error for panel in panels)
        if error * 2**_WANTED_BITS <= abs(total.mid()) or error <= 4 * total.rad():
            break
        worst = heapq.heappop(panels)
        nodes = len(worst.samples)
        if nodes <= _MOST_NODES and worst.error * nodes**3 < 1000 * abs(worst.value.mid()):
            before = worst.error
            worst.refine()
            if worst.error * 30 < before:  # as it is where the integrand is smooth
                heapq.heappush(panels, worst)
                continue
        middle = (worst.low + worst.high) / 2
        heapq.heappush(panels, _Panel(worst.integrand, worst.low, middle))
        heapq.heappush(panels, _Panel(worst.integrand, middle, worst.high))
    return total + arb(0, 4 * error + left_out)


def _march(integrand: Callable[[fmpq, int, int, fmpq], arb], panels: list[_Panel], direction: int) -> Number:
    """Adds ever wider panels until the integrand has died away. Returns what is left beyond them."""
    reached = 0
    while True:
        width = max(2, reached // 2)
        panel = _Panel(integrand, *sorted(fmpq(direction * end) for end in (reached, reached + width)))
        panels.append(panel)
        reached += width
        near, far = (abs(sample).upper() for sample in panel.samples[:: direction * (len(panel.samples) - 1)])
        size = sum(abs(each.value.mid()) for each in panels)
        bits = _TAIL_BITS if direction > 0 else _WANTED_BITS + 10
        if far <= near and far * 2**bits <= size and (size > 0 or direction > 0 or reached > _FARTHEST):
            return far * reached
        if direction > 0 and abs(panel.samples[-1]).lower() == 0 and far * 2**_TAIL_BITS < 1:
            return arb(0) if size == 0 else far * reached
        if reached > _FARTHEST:
            if far * 1000 >= near * 999:
                return math.inf if panel.value > 0 else -math.inf
            return 2 * far * width / (near / far).log()


def derivative(function: Function, point: fmpq) -> Number:
    """By extrapolating difference quotients to a step of zero. At the edge of the domain they look one way only."""

    def defined(x: fmpq) -> Number | None:
        try:
            found = function(x)
        except (InputError, UndefinedError):
            return None
        return None if isinstance(found, float) else found

    estimates.declare()
    scale = abs(point) or fmpq(1, 2**ctx.prec)
    looks_below = point != 0 and defined(point - scale / 16) is not None
    looks_above = defined(point + scale / 16) is not None
    sides = (-1 if looks_below else 0, 1 if looks_above else 0)

    def quotient(step: fmpq) -> Number:
        below, above = (defined(point + side * step) for side in sides)
        if below is None or above is None or not any(sides):
            raise UndefinedError("the derivative does not exist at these parameter values")
        return (above - below) / ((sides[1] - sides[0]) * step)

    with ctx.workprec(ctx.prec * (2 if point else 4)):
        first = arb(quotient(scale / 16))
        good_bits = min(first.rel_accuracy_bits(), ctx.prec)
        step, best = scale / 2 ** max(4, good_bits // 8), arb(0, math.inf)
        row: list[arb] = []
        for _ in range(16):
            new = [arb(quotient(step))]
            for order, old in enumerate(row, 1):
                new.append(new[-1] + (new[-1] - old) / ((4 if all(sides) else 2) ** order - 1))
                change = max(abs(new[-1].mid() - other.mid()).upper() for other in (new[-2], old))
                best = min(best, new[-1] + arb(0, change), key=lambda ball: ball.rad())
            if new[0].rad() >= best.rad() or best.rel_accuracy_bits() > ctx.prec // 2:
                break
            step, row = step / 2, new
        return best
