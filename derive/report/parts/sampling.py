"""The points of a curve, and a time range that shows all that happens."""

import math
from collections.abc import Sequence
from decimal import Decimal

import sympy

from derive import second_core
from derive.algebra.balls.evaluation import Value, Values
from derive.errors import InputError, LimitError, UndefinedError, UnsupportedError
from derive.expressions.atoms import Measure, t
from derive.expressions.plain import plain
from derive.report.context import Context

POINTS = 80
_SETTLED = 0.03  # of the way from its start to its limit, a curve may have left to go


def grid(low: sympy.Expr, high: sympy.Expr, logarithmic: bool, crowded_at_start: bool = False) -> list[sympy.Expr]:
    """Short decimals, which keep exact arithmetic quick."""
    start, end = float(low), float(high)
    if not (math.isfinite(end - start) and end > start and (start > 0 or not logarithmic)):
        raise UndefinedError("the range of the plot is beyond double precision")
    shares = [(i / POINTS) ** (2 if crowded_at_start else 1) for i in range(1, POINTS)]
    inner = [start * (end / start) ** x if logarithmic else start + (end - start) * x for x in shares]
    digits = 5 + max(0, round(math.log10(max(abs(start), abs(end)) / (end - start))))
    return [low, *(sympy.Rational(f"{x:.{digits}g}") for x in inner), high]


def sample(
    context: Context, expression: sympy.Expr, at: Values, symbol: sympy.Symbol, points: Sequence[sympy.Expr]
) -> list[Value | None]:
    """None where the curve has no value, as at a pole."""

    def value_at(i: int) -> Value | None:
        # Checking the values costs as much as the point does; a chain still refuses a negative rate.
        return _value(context, expression, {**at, symbol: points[i]}, check=i % 8 == 0 or i == len(points) - 1)

    def compute() -> list[Value | None]:
        return second_core.mapped(value_at, range(len(points)), f"plotting {plain(expression)[:40]}")

    return context.once(("curve", expression, frozenset(at.items()), symbol, tuple(points)), compute)


def _value(context: Context, expression: sympy.Expr, at: Values, check: bool = True) -> Value | None:
    if t in at and context.spec.counts_steps(expression):
        at = {**at, t: sympy.floor(at[t])}
    try:
        value = context.value(expression, at, check)
    except UndefinedError:
        return None
    if value is None:
        message = f"{plain(expression)} cannot be plotted, since a parameter in it has no value"
        raise InputError(message, hint="Set it under 'at'.")
    return value


def time_range(context: Context, curves: Sequence[tuple[sympy.Expr, Values]], scale: str) -> tuple[sympy.Expr, ...]:
    """Until every curve has settled. It starts above 0, for a log axis, if some settle far sooner than others."""
    times = [_settling_time(context, expression, at) for expression, at in curves if expression.has(t)]
    decade = Decimal(10) ** max(times).adjusted()
    end = next(x for x in (Decimal(f"{n / 2}") * decade for n in (2, 3, 4, 6, 8, 10, 12, 16, 20)) if x >= max(times))
    logarithmic = scale == "log" or (scale == "auto" and max(times) > 50 * min(times))
    start = sympy.Integer(10) ** (min(times).adjusted() - 2) if logarithmic else sympy.S.Zero
    return start, sympy.Rational(str(end))


def _settling_time(context: Context, expression: sympy.Expr, at: Values) -> Decimal:
    def height(time: Decimal) -> Decimal:
        return _height(_value(context, expression, {**at, t: sympy.Rational(str(time))}))

    if isinstance(expression, Measure) and expression.kind.horizon == "survival":
        mean = _mean_life(context, expression.model, at)
        if mean is not None:
            done = expression.measure != "hazard" and _is_done(height(2 * mean), expression.measure)
            return 2 * mean if done else 3 * mean
    if isinstance(expression, Measure) and expression.measure == "point_availability":
        expression = 1 - expression  # which keeps its digits
    times = [Decimal(4) ** power for power in range(-10, 22)]
    heights = _heights(context, expression, at, times)
    start, end = heights[0], heights[-1]
    near = Decimal(_SETTLED) * abs(start - end)
    moving = [i for i, y in enumerate(heights) if not (y + start + end).is_nan() and abs(y - end) > near > 0]
    if not moving or moving[-1] >= len(times) - 3:
        return Decimal(str(float(context.values(at).get(t, 0)) or 1))
    later = (times[moving[-1]] * Decimal(factor) for factor in ("1.5", "2", "3"))
    settled = (time for time in later if abs(height(time) - end) <= near)
    return next(settled, times[moving[-1] + 1]) * Decimal("1.3")


def _heights(context: Context, expression: sympy.Expr, at: Values, times: Sequence[Decimal]) -> list[Decimal]:
    """A curve of estimates costs more and gives fewer digits as time goes on, so it is followed only until it rests."""
    found: list[Decimal] = []
    estimated = 0
    for time in times:
        try:
            value = _value(context, expression, {**at, t: sympy.Rational(str(time))})
        except LimitError:
            if not estimated:
                raise
            return found + [Decimal("nan")] * (len(times) - len(found))
        found.append(_height(value))
        estimated += bool(value and value.is_estimate)
        is_known = estimated > 2 and all(y.is_finite() for y in (found[0], *found[-3:]))
        if is_known and max(found[-3:]) - min(found[-3:]) < abs(found[-1] - found[0]) * Decimal(_SETTLED) / 10:
            break
    return found + found[-1:] * (len(times) - len(found))


def _height(value: Value | None) -> Decimal:
    return Decimal("nan") if value is None or value.decimal.is_infinite() else value.decimal


def _is_done(height: Decimal, measure: str) -> bool:
    return not height.is_nan() and (height if measure == "reliability" else 1 - height) < _SETTLED


def _mean_life(context: Context, model: str, at: Values) -> Decimal | None:
    try:
        mean = context.value(Measure(model, "mttf"), at)
    except UnsupportedError:
        return None
    return mean.decimal if mean and mean.decimal.is_finite() and mean.decimal > 0 else None
