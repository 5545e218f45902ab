"""The `periodic-test` laws of Open-PSA: the probability that a tested component is unavailable at a time."""

import sympy
from sympy import Expr

from derive.expressions import guarded
from derive.expressions.atoms import RootSum
from derive.expressions.names import fresh


def _over(above: Expr, below: Expr) -> Expr:
    return above * guarded.power(below, sympy.S.NegativeOne)


def _begun(period: Expr, first: Expr, time: Expr) -> Expr:
    """The number of tests before `time`."""
    return sympy.Max(-sympy.floor(_over(first - time, period)), 0)


def _if_zero(number: Expr) -> Expr:
    """1 where it is zero, and otherwise 0. It selects a special case that only the values of parameters may show."""
    return sympy.floor(1 / (1 + sympy.Abs(number)))


def _back_at_work(rate: Expr, repair: Expr, time: Expr) -> Expr:
    """The probability that a repair ends within `time`, and no failure follows it."""
    if rate == repair:
        return repair * time * guarded.exp(-rate * time)
    equal = _if_zero(repair - rate)
    apart = _over(repair * (guarded.exp(-rate * time) - guarded.exp(-repair * time)), repair - rate + equal)
    return (1 - equal) * apart + equal * repair * time * guarded.exp(-(rate + repair) * time / 2)


def _since_first(period: Expr, first: Expr, time: Expr) -> tuple[Expr, Expr]:
    """The whole periods since the first test, and the time that is left over."""
    elapsed = sympy.Max(time - first, 0)
    periods = sympy.floor(_over(elapsed, period))
    return periods, elapsed - periods * period


def renewed_at_once(rate: Expr, period: Expr, first: Expr, time: Expr) -> Expr:
    """Tests and repairs take no time. At the moment of a test, it is yet to be made."""
    tests = _begun(period, first, time)
    return 1 - guarded.exp(-rate * (time - tests * period - sympy.Min(tests, 1) * (first - period)))


def repaired(rate: Expr, repair: Expr, period: Expr, first: Expr, time: Expr) -> Expr:
    """Tests take no time and find every failure. The availability at the tests tends geometrically to its limit."""
    if rate == 0:
        return sympy.S.Zero
    periods, rest = _since_first(period, first, time)
    restored = _back_at_work(rate, repair, period)
    ratio = guarded.exp(-rate * period) - restored
    limit = _over(restored, 1 - ratio)
    at_test = limit + (guarded.exp(-rate * sympy.Min(time, first)) - limit) * guarded.power(ratio, periods)
    return 1 - at_test * guarded.exp(-rate * rest) - (1 - at_test) * _back_at_work(rate, repair, rest)


def in_full(
    rate: Expr,
    rate_in_test: Expr,
    repair: Expr,
    period: Expr,
    first: Expr,
    broken_by_test: Expr,
    duration: Expr,
    available_in_test: Expr,
    detected: Expr,
    bad_restart: Expr,
    time: Expr,
) -> Expr:
    """A state is the probabilities of working and of being in repair, and each phase maps it affinely.

    A test passes over a component in repair, and what it finds goes to repair at its end.
    """

    def left_alone(span: Expr) -> sympy.Matrix:
        restored = (1 - bad_restart) * _back_at_work(rate, repair, span)
        return sympy.Matrix([[guarded.exp(-rate * span), restored], [0, guarded.exp(-repair * span)]])

    def tested(span: Expr, counted: Expr = sympy.S.One) -> sympy.Matrix:
        passes = (1 - broken_by_test) * guarded.exp(-rate_in_test * span)
        restored, still_in_repair = left_alone(span)[:, 1]
        return sympy.Matrix([[counted * passes, restored], [-detected * passes, still_in_repair - detected]])

    found = sympy.Matrix([0, detected])
    between = left_alone(period - duration)
    step = between * tested(duration)
    # If no test finds anything, repair never begins. Its eigenvalue is then moved to where it can meet no other.
    blind = _if_zero(detected)
    step[1, 1] -= 2 * blind
    trace, determinant = step.trace(), step[0, 0] * step[1, 1] - step[0, 1] * step[1, 0]
    limit = (sympy.eye(2) - step.adjugate()) * between * found * _over(sympy.S.One, 1 - trace + determinant + blind)

    periods, rest = _since_first(period, first, time)
    in_test = sympy.Min(rest, duration)
    is_over = -sympy.floor(_over(in_test - rest, period))
    afterwards = left_alone(rest - in_test)[0, :]
    weights = afterwards * tested(in_test, available_in_test + (1 - available_in_test) * is_over)

    # Sylvester's formula for the power of `step`, whose eigenvalues can be complex.
    start = sympy.Matrix([guarded.exp(-rate * first), 0]) - limit
    root = sympy.Symbol(fresh("z", {symbol.name for symbol in sympy.Tuple(*step, *start, *weights).free_symbols}))
    mode = root**periods * (root * weights.dot(start) - weights.dot(step.adjugate() * start)) / (2 * root - trace)
    transient = RootSum(mode, root, root**2 - trace * root + determinant)
    works = weights.dot(limit) + afterwards.dot(found) + transient
    has_begun = sympy.Min(_begun(period, first, time), 1)
    return 1 - has_begun * works - (1 - has_begun) * guarded.exp(-rate * time)
