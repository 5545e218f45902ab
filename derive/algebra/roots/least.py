"""Where a function of one variable is least on a range: for certain from its formula, or as samples suggest."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Literal

import sympy
from flint import arb, ctx, fmpq

from derive import progress
from derive.algebra.balls import estimates, quadrature
from derive.algebra.balls.evaluation import Number, evaluate
from derive.algebra.roots.real_roots import Real, between, constant
from derive.algebra.roots.turning_points import Crossing, limit_at, monotone_pieces, value_at
from derive.errors import UndefinedError, UnsupportedError

_SAMPLES = 32
_TIE_PRECISIONS = (128, 440)


@dataclass(frozen=True)
class Least:
    """A place, and the function's `height` there. At a `limit` it only tends to that; `flat` stands for a stretch."""

    point: Real
    height: Callable[[], Number]
    kind: Literal["inside", "end", "limit", "flat"] = "inside"
    is_sampled: bool = False


def lowest(candidates: Sequence[Least]) -> list[Least]:
    """More than one, if their heights cannot be told apart."""
    found = list(candidates)
    for precision in _TIE_PRECISIONS:
        if len(found) > 1:
            with ctx.workprec(precision):
                heights = [_comparable(candidate.height()) for candidate in found]
                found = [x for x, own in zip(found, heights, strict=True) if not any(y < own for y in heights)]
    return found


def _comparable(number: Number) -> Number:
    return arb(number) if isinstance(number, float) else number


def of_formula(expression: sympy.Expr, variable: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> list[Least]:
    """All the places where it is least. Raises `UncertifiedError` if they cannot be established."""
    points, signs = monotone_pieces(expression, variable, constant(low), constant(high))

    def at(point: Real) -> Least:
        return Least(point, lambda: value_at(expression, variable, point.number()))

    def has_value(place: Least) -> bool:
        with suppress(UndefinedError), ctx.workprec(128):
            return not place.point.is_infinite and arb(place.height()).is_finite()
        return False

    def at_the_end(end: Real, from_above: bool) -> Least:
        if has_value(at(end)):
            return replace(at(end), kind="end")
        limit = cache(lambda: limit_at(expression, variable, end.form, from_above))
        return Least(end, lambda: evaluate(limit(), {}), "limit")

    found = []
    for point, before, after in zip(points[1:-1], signs, signs[1:], strict=False):
        if not has_value(at(point)):
            raise UndefinedError(f"the expression has no value at {variable} = {point.value.text(6)}, inside the range")
        found += [at(point)] if before < 0 < after else []
    for place, sign in enumerate(signs):
        if sign == 0:
            sample = between(*points[place : place + 2])
            found.append(replace(at(Real(partial(fmpq, sample))), kind="flat"))
    found = [at_the_end(points[0], True), *found] if signs[0] > 0 else found
    return lowest([*found, at_the_end(points[-1], False)] if signs[-1] < 0 else found)


def of_samples(function: Callable[[fmpq], Number], low: sympy.Expr, high: sympy.Expr, scale: fmpq) -> list[Least]:
    """An estimate: each dip among the samples is narrowed, but a dip between two of them is missed.

    An infinite range is sampled over some decades around `scale`.
    """
    estimates.declare()
    points: list[fmpq] = []
    heights: list[Number] = []
    with ctx.workprec(128):
        grid = _grid(low, high, scale)
        for point in grid:
            progress.report("sampling the range", len(points), len(grid))
            with suppress(UndefinedError):
                if (height := _comparable(function(point))) == height or arb(height).is_finite():
                    points.append(point)
                    heights.append(height)
                    continue
            if point not in (grid[0], grid[-1]):
                raise UndefinedError(f"the expression has no value at {arb(point).str(6, radius=False)}, in the range")
    best = [i for i, own in enumerate(heights) if not any(other < own for other in heights)]
    if len(best) == len(heights):
        return [Least(Real(lambda: points[1]), lambda: function(points[1]), "flat", is_sampled=True)]
    found, last = [], len(points) - 1
    for i, own in enumerate(heights):
        if 0 < i < last and heights[i - 1] > own and not heights[i + 1] < own and heights[min(i + 2, last)] > own:
            found += _dip(function, points[i - 1], points[i + 1], needed=i in best)
    for i, end, beside in ((0, low, 1), (last, high, last - 1)):
        if i in best:
            is_reached = end.is_finite and points[i] == grid[-1 if i else 0]
            if is_reached and not heights[beside] > heights[i]:
                found.append(Least(Real(partial(fmpq, points[i])), partial(function, points[i]), "flat"))
            elif is_reached:
                found.append(Least(constant(end), partial(function, points[i]), "end"))
            else:
                found.append(Least(constant(end), partial(_settled, function, points[i], points[beside]), "limit"))
    if not found or (len(best) > 2 and 0 not in best and last not in best):
        found.append(Least(Real(partial(fmpq, points[best[0]])), partial(function, points[best[0]]), "flat"))
    return lowest([replace(place, is_sampled=True) for place in found])


def _settled(function: Callable[[fmpq], Number], last: fmpq, before: fmpq) -> Number:
    """A limit, with the last change towards it for its error."""
    height, change = arb(function(last)), abs(arb(function(last)) - arb(function(before)))
    if not change < abs(height) / 1000:
        raise UnsupportedError("the limit of the expression at the end of the range was not found")
    return height + arb(0, 10 * change.upper())


def _dip(function: Callable[[fmpq], Number], low: fmpq, high: fmpq, needed: bool) -> list[Least]:
    """The zero of a central difference, whose step is far below the digits that are shown."""

    def slope(x: fmpq) -> Number:
        step = (abs(x) or high - low) / 2 ** (ctx.prec // 4)
        return (function(x + step) - function(x - step)) / step

    margin = (high - low) / 1000
    low, high = low + margin, high - margin
    with ctx.workprec(192):
        if not slope(low) < 0 < slope(high):
            if needed:
                raise UnsupportedError("the expression changes too fast near its optimum; choose a narrower range")
            return []
    crossing = Crossing(slope, low, high)

    def point() -> Number:
        with ctx.workprec(128):  # more would need a finer step than most numerical values allow
            return arb(crossing()) * (1 + arb(0, 2.0**-44))

    return [Least(Real(point), lambda: arb(function(quadrature.exact(point()))) * (1 + arb(0, 2.0**-44)))]


def _grid(low: sympy.Expr, high: sympy.Expr, scale: fmpq) -> list[fmpq]:
    """Even steps, and steps that shrink towards each end, so that an optimum at an end is told from one beside it."""
    start, end = (None if x.is_infinite else quadrature.exact(evaluate(x, {})) for x in (low, high))
    if start is not None and end is not None:
        near = [fmpq(1, 3**k) / _SAMPLES for k in (*range(1, 10), 14, 20)]
        shares = [*(fmpq(k, _SAMPLES) for k in range(_SAMPLES + 1)), *near, *(1 - x for x in near[::3])]
        return sorted(start + share * (end - start) for share in shares)
    steps = [scale * fmpq(2) ** k for k in range(-20, 21)]
    if start is not None:
        return [start + x for x in [0, *steps]]
    return sorted([*steps, *(-step for step in steps)] if end is None else (end - x for x in [0, *steps]))
