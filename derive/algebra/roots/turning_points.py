"""Every point of a range at which an expression in one variable can turn from rising to falling, or back.

Where the zeros of its slope cannot be isolated directly, Rolle's theorem takes an integral, a logarithm or an
exponential out of it: P + Q·A has the zeros of P/Q + A, which is monotone between the zeros of a slope without A.
"""

from collections.abc import Callable
from functools import cmp_to_key
from itertools import pairwise

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls import estimates, integration
from derive.algebra.balls.evaluation import Number, certified, evaluate, rational
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.roots.real_roots import Real, ball, between, bounds, compare, constant
from derive.algebra.roots.sign_chart import Piecewise
from derive.algebra.roots.zeros import factors_of, zeros
from derive.errors import UndefinedError

_DEEPEST = 3
_MOST_PROBES = 12
_PROBES_BEFORE_THE_END = 4
_MOST_STEPS = 400
_REMOVABLE = (sympy.Integral, sympy.erf, sympy.erfc, sympy.log, sympy.exp)


def value_at(expression: sympy.Expr, variable: sympy.Symbol, point: Number) -> Number:
    """Encloses the values over a ball."""
    if isinstance(point, fmpq):
        return evaluate(expression, {variable: rational(point)})
    stand_in = sympy.Function("point")()

    def leaf(node: sympy.Expr) -> Number:
        if node == stand_in:
            return point
        if not isinstance(node, sympy.Integral) or len(node.limits) > 1:
            raise UncertifiedError(f"{node.func.__name__.lower()}(...) has no certain value here")
        index, *ends = node.limits[0]
        own = sympy.Dummy()
        body = node.function.xreplace({index: own})
        return integration.integral(
            integration.Integrand(body, own, lambda part: value_at(part, variable, point)),
            lambda at: value_at(body.xreplace({own: rational(at)}), variable, point),
            *(value_at(end, variable, point) for end in ends),
        )

    return evaluate(expression, {}, leaf, [(variable, stand_in)])


def limit_at(expression: sympy.Expr, variable: sympy.Symbol, end: sympy.Expr, from_above: bool) -> sympy.Expr:
    """The limit from one side, which may be infinite."""
    step, stand_ins = sympy.Dummy(positive=True), {}
    for node in expression.atoms(sympy.Integral):
        if variable in node.free_symbols:
            index, *ends = node.limits[0]
            if variable in node.function.free_symbols - {index} or len(node.limits) > 1:
                raise UncertifiedError(f"the limit at {variable} = {end} was not found")
            whole = sympy.Integral(node.function, (index, *(x.xreplace({variable: end}) for x in ends)))
            size = certified(lambda whole=whole: evaluate(whole, {}), digits=3).decimal  # type: ignore[misc]
            if not size.is_finite():
                raise UncertifiedError(f"the limit at {variable} = {end} was not found")
            # One that vanishes is known only by its sign, which settles nothing if it is set against another zero.
            stand_ins[node] = sympy.Dummy(positive=size > 0, negative=size < 0, real=True), whole
    moved = expression.xreplace({node: name for node, (name, _) in stand_ins.items()})
    if any(whole.limits[0][1] == whole.limits[0][2] for _, whole in stand_ins.values()):
        raise UncertifiedError(f"the limit at {variable} = {end} was not found")
    near = sympy.sign(end) * step if end.is_infinite else end + (1 if from_above else -1) / step
    try:
        found = sympy.limit(moved.xreplace({variable: near}), step, sympy.oo)
    except (NotImplementedError, ValueError, TypeError, RecursionError, sympy.PoleError):
        found = sympy.nan
    is_blurred = found.has(sympy.oo, -sympy.oo) and found not in (sympy.oo, -sympy.oo)
    if is_blurred or found.has(sympy.Limit, sympy.AccumBounds, sympy.nan, sympy.zoo, sympy.I, step):
        raise UncertifiedError(f"the limit at {variable} = {end} was not found")
    return found.xreplace(dict(stand_ins.values()))


def sign_of(number: Callable[[], Number]) -> int:
    """0 if it cannot be told from 0."""
    for precision in (128, 320, 1024):
        with ctx.workprec(precision):
            found = number()
            if found > 0 or found < 0 or found == 0:
                return int(found > 0) - int(found < 0)
            if isinstance(found, arb) and not found.is_finite() and precision == 1024:
                raise UndefinedError("the expression has no value at a point of the range")
    return 0


class Crossing:
    """The zero of a function between two fractions at which its signs are opposite, by the Illinois method.

    It is narrowed to half the working precision, which is as far as integrals are known.
    """

    def __init__(self, function: Callable[[fmpq], Number], low: fmpq, high: fmpq) -> None:
        self.function, self.ends = function, [low, high]

    def __call__(self) -> Number:
        tolerance = fmpq(1, 2 ** (min(ctx.prec, 440) // 2 + 10))
        if self._width() > tolerance:
            with ctx.workprec(ctx.prec + 64):
                self._narrow(tolerance)
        return self.ends[0] if self.ends[0] == self.ends[1] else ball(*self.ends)

    def _width(self) -> fmpq:
        return (self.ends[1] - self.ends[0]) / (max(map(abs, self.ends)) or 1)

    def _narrow(self, tolerance: fmpq) -> None:
        ends, last = self.ends, None
        heights = [arb(self.function(end)) for end in ends]
        for step in range(_MOST_STEPS):
            if self._width() <= tolerance:
                return
            share = (heights[0] / (heights[0] - heights[1])).mid()
            share = share if 0 <= share <= 1 and step % 6 != 5 else arb(0.5)
            margin = tolerance * max(map(abs, ends)) / 4
            guess = (ends[0] + share * (ends[1] - ends[0])).mid().fmpq()
            guess = min(max(guess, ends[0] + margin), ends[1] - margin)
            # A guess on the zero itself has no sign, but the points beside it have.
            for points in ([guess], [guess - margin, guess + margin]):
                signed = [(x, y) for x in points if (y := arb(self.function(x))) > 0 or y < 0]
                if signed:
                    break
            else:
                return
            for point, height in signed:
                side = int((height > 0) != (heights[0] > 0))
                if side == last:
                    heights[1 - side] /= 2
                ends[side], heights[side], last = point, height, side


def inside(points: list[Real], low: Real, high: Real) -> list[Real]:
    """Those strictly between the ends, rising, each once."""
    found: list[Real] = []
    for point in sorted((x for x in points if compare(low, x) < 0 < compare(high, x)), key=cmp_to_key(compare)):
        if not found or compare(found[-1], point):
            found.append(point)
        elif point.form is not None:
            found[-1] = point
    return found


def sign_changes(expression: sympy.Expr, variable: sympy.Symbol, low: Real, high: Real, depth: int = 0) -> list[Real]:
    """The points between the ends at which it changes sign or has a pole, perhaps among others."""
    found = []
    for factor, _, _ in factors_of(expression, variable):
        if variable in factor.free_symbols and not _is_positive(factor, variable, low):
            found += _of_factor(factor, variable, low, high, depth)
    return inside(found, low, high)


def _is_positive(factor: sympy.Expr, variable: sympy.Symbol, low: Real) -> bool:
    """Throughout the range, and free of poles there, as far as its form shows."""
    x = sympy.Dummy(positive=True) if compare(low, constant(sympy.S.Zero)) >= 0 else sympy.Dummy(real=True)
    moved = factor.xreplace({variable: x})
    return not factor.has(sympy.Integral) and bool(moved.is_positive or moved.is_negative)


def _of_factor(factor: sympy.Expr, variable: sympy.Symbol, low: Real, high: Real, depth: int) -> list[Real]:
    if factor.is_Pow and factor.exp.is_number:
        return sign_changes(factor.base, variable, low, high, depth)
    if not any(variable in node.free_symbols for node in factor.atoms(sympy.Integral)):
        try:
            return [point for point, _ in zeros(factor, variable, low, high).points]
        except UncertifiedError:
            if depth >= _DEEPEST:
                raise
    for kind in _REMOVABLE if depth < _DEEPEST else ():
        for node in sympy.ordered(node for node in factor.atoms(kind) if variable in node.free_symbols):
            name = sympy.Dummy()
            masked = factor.xreplace({node: name})
            weight = masked.diff(name)
            if weight != 0 and not weight.has(name):
                rest = masked.xreplace({name: sympy.S.Zero})
                level = rest / (weight * node) + 1 if kind is sympy.exp else rest / weight + node
                breaks = sign_changes(weight, variable, low, high, depth + 1)
                breaks += sign_changes(level.diff(variable), variable, low, high, depth + 1)
                breaks = inside(breaks, low, high)
                pieces = pairwise([low, *breaks, high])
                return [*breaks, *(x for ends in pieces for x in _monotone_zero(level, variable, *ends))]
    raise UncertifiedError(f"the zeros of the derivative in {variable} cannot be isolated")


def _monotone_zero(level: sympy.Expr, variable: sympy.Symbol, low: Real, high: Real) -> list[Real]:
    """The zero, if any, of what is monotone between the ends. It is sought towards the end where it must lie."""

    def height(expression: sympy.Expr, point: fmpq) -> int:
        return sign_of(lambda: value_at(expression, variable, point))

    near = between(low, high)
    here, slope = height(level, near), height(level.diff(variable), near)
    if here == 0 or slope == 0:
        return [Real(lambda: near)] if slope else []
    end, way = (low, -1) if here == slope else (high, 1)
    for step in range(_MOST_PROBES):
        if end.is_infinite:
            far = near + way * (abs(near) or 1) * 2 ** (step + 1)
        else:
            with ctx.workprec(256):
                edge = bounds(end.number())[way < 0]
            far = edge + (near - edge) / 2 ** (step + 2)
        if height(level, far) == -here:
            return [Real(Crossing(lambda x: value_at(level, variable, x), min(near, far), max(near, far)))]
        near = far if height(level, far) else near
        if step == _PROBES_BEFORE_THE_END:
            last = estimates.watched(lambda: _sign_at_the_end(level, variable, end, way))
            if last.result in (0, here):
                last.use()
                return []
    raise UncertifiedError(f"the zeros of the derivative in {variable} cannot be isolated")


def _sign_at_the_end(level: sympy.Expr, variable: sympy.Symbol, end: Real, way: int) -> int | None:
    try:
        if not end.is_infinite:
            return sign_of(lambda: value_at(level, variable, end.number()))
    except UndefinedError:
        pass
    try:
        if end.form is None:
            return None
        limit = limit_at(level, variable, end.form, from_above=way < 0)
    except UncertifiedError:
        return None
    return sign_of(lambda: evaluate(limit, {}))


def monotone_pieces(
    expression: sympy.Expr, variable: sympy.Symbol, low: Real, high: Real
) -> tuple[list[Real], list[int]]:
    """The points from end to end, and between each two the sign of the slope. It may hold min, max and abs."""
    if any(variable in node.free_symbols for node in expression.atoms(sympy.floor, sympy.Sum, sympy.Product)):
        raise UncertifiedError(f"the expression may jump as {variable} moves")
    whole = Piecewise(expression, variable)
    kinks = {kink: zeros(kink, variable, low, high) for kink in whole.kinks}
    slopes = {branch: branch.diff(variable) for branch in whole.branches}
    if any(slope.has(sympy.Derivative, sympy.Subs) for slope in slopes.values()):
        raise UncertifiedError(f"the derivative in {variable} has no formula")
    found = [point for kink in kinks.values() for point, _ in kink.points]
    found += [point for slope in slopes.values() for point in sign_changes(slope, variable, low, high)]
    points = [low, *inside(found, low, high), high]
    signs = []
    for left, right in pairwise(points):
        sample = between(left, right)
        slope = slopes[whole.branch_at(sample, kinks)]
        sign = _sign_by_factors(slope, variable, sample)
        # The slope may touch 0 at the sample without changing sign.
        signs.append(sign or _sign_by_factors(slope, variable, between(left, constant(rational(sample)))))
    return points, signs


def _sign_by_factors(expression: sympy.Expr, variable: sympy.Symbol, point: fmpq) -> int:
    """So that a tiny common factor hides nothing."""
    sign = 1
    for factor, power, _ in factors_of(expression, variable):
        sign *= sign_of(lambda factor=factor: value_at(factor, variable, point)) ** abs(power)  # type: ignore[misc]
    return sign
