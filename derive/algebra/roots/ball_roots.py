"""All real roots of an analytic expression in a range, isolated with Taylor models in ball arithmetic.

A piece of the range is settled once the function, or else its slope, certainly keeps one sign there. A root of
higher order is settled only at a fraction, where the first derivative that does not vanish can be found: by Rolle's
theorem there is no other root as far as that derivative keeps its sign. Anything else is refused.
"""

from collections.abc import Iterator
from math import comb, lcm

import sympy
from flint import arb, ctx, fmpq

from derive import progress
from derive.algebra.balls.disc_models import disc_model
from derive.algebra.balls.taylor import Taylor, UncertifiedError
from derive.algebra.roots.exponential_sums import exponential_terms, last_root_bound
from derive.algebra.roots.real_roots import COINCIDENT_BITS, Bracket, Real, ball, bounds, compare, constant, simplest
from derive.expressions.atoms import RootSum

_PRECISIONS = (256, 2 * COINCIDENT_BITS)
_MODEL_ORDER = 10
_ROOT_ORDERS = (1, 8, 40, 260)
_MOST_PIECES = 6000
_PIECES_PER_DISC = 10  # what one costs
_NARROWEST = fmpq(1, 2**100)
_DEEPEST = 400


class VanishingError(ArithmeticError):
    """The expression is zero everywhere."""


def ball_roots(expression: sympy.Expr, variable: sympy.Symbol, low: Real, high: Real) -> list[tuple[Real, int]]:
    """Each root from `low` to `high`, perhaps with some just outside, and its multiplicity."""
    terms = exponential_terms(expression, variable)
    if terms == []:
        raise VanishingError
    last = last_root_bound(terms) if terms else None
    if low.is_infinite or (high.is_infinite and last is None):
        message = f"the crossings cannot be certified over an infinite range of {variable}"
        raise UncertifiedError(message, hint="Give the range finite ends.")
    with ctx.workprec(128):
        start = bounds(low.number())[0]
        ends = [] if high.is_infinite else [bounds(high.number())[1]]
    end = min(ends if last is None else [*ends, last])
    if start >= end:
        return []
    # Fractional powers, as in a Weibull law, are analytic at 0 in a root of the variable.
    unsigned = expression.xreplace({variable: (root := sympy.Dummy(positive=True))})
    degree = lcm(*(p.exp.q for p in unsigned.atoms(sympy.Pow) if p.base == root and p.exp.is_Rational))
    if start != 0 or degree == 1 or compare(low, constant(sympy.S.Zero)) != 0:
        return _Isolation(expression, variable, variable, 1).roots(start, end)
    with ctx.workprec(32):
        end = bounds(arb(end).root(degree))[1]
    return _Isolation(unsigned.xreplace({root: root**degree}), root, variable, degree).roots(start, end)


class _Isolation:
    """Works in `variable`, whose power `degree` is the quantity `shown` that the caller asked about."""

    def __init__(self, expression: sympy.Expr, variable: sympy.Symbol, shown: sympy.Symbol, degree: int) -> None:
        self.taylor = Taylor(expression, variable)
        self.has_moving_roots = any(variable in node.args[2].free_symbols for node in expression.atoms(RootSum))
        self.shown = shown
        self.degree = degree
        self.signs: dict[fmpq, int | None] = {}
        self.orders: dict[fmpq, int] = {}
        self.pieces = 0

    def roots(self, low: fmpq, high: fmpq) -> list[tuple[Real, int]]:
        crossings = list(self.crossings(low, high))
        return [*crossings, *((self.fraction(point), order) for point, order in self.orders.items())]

    def crossings(self, low: fmpq, high: fmpq) -> Iterator[tuple[Real, int]]:
        """The simple roots inside the pieces. Roots at the ends of pieces are left in `orders`."""
        pending = [(low, high, 0)]
        while pending:
            low, high, depth = pending.pop()
            self.pieces += 1
            progress.report("isolating crossings", self.pieces)
            if self.pieces > _MOST_PIECES:
                raise self.refusal(low, "the curves stay too close for too long, or change too fast")
            if depth > _DEEPEST or high - low < _NARROWEST * max(abs(low), abs(high)):
                raise self.refusal((low + high) / 2)
            orders = [self.order(low), self.order(high)]
            if not all(orders):
                steady = self.steady_derivatives(low, high, max(*orders, 1))
                if 0 in steady or max(orders) in steady:
                    continue
                if 1 in steady:
                    if self.sign(low) != self.sign(high):
                        yield self.root(low, high), 1
                    continue
            middle = self.split(low, high)
            pending += [(middle, high, depth + 1), (low, middle, depth + 1)]

    def split(self, low: fmpq, high: fmpq) -> fmpq:
        if self.sign(guess := simplest(low, high)) == 0:
            return guess
        return high / 8 if 0 <= 64 * low < high else (low + high) / 2

    def steady_derivatives(self, low: fmpq, high: fmpq, highest: int) -> set[int]:
        """Which of the derivatives 0, 1 and `highest` certainly have no root in the piece."""
        if self.has_moving_roots:
            return self.steady_on_disc(low, high, highest)
        count = highest + _MODEL_ORDER
        for precision in _PRECISIONS:
            with ctx.workprec(precision):
                middle = self.taylor(arb((low + high) / 2), count)
                if middle is None or (middle[0].rel_accuracy_bits() < 20 and precision != _PRECISIONS[-1]):
                    continue
                whole = self.taylor(ball(low, high), count + 1)
                if whole is None:
                    break
                model, offset = [*middle, whole[count]], ball((low - high) / 2, (high - low) / 2)
                return {k for k in (0, 1, highest) if whole[k] != 0 or _derivative(model, k, offset) != 0}
        return set()

    def steady_on_disc(self, low: fmpq, high: fmpq, highest: int) -> set[int]:
        """The piece is |u| ≤ 1/2, where Cauchy's estimate bounds the derivatives of what the model leaves out."""
        self.pieces += _PIECES_PER_DISC
        with ctx.workprec(_PRECISIONS[0]):
            model = disc_model(self.taylor, arb((low + high) / 2), arb(high - low), highest + 2 * _MODEL_ORDER)
            if model is None:
                return set()
            coefficients, half = [c.real for c in model.polynomial.coeffs()], arb(0, 0.5)
            return {k for k in (0, 1, highest) if abs(_derivative(coefficients, k, half)) > model.error * 2**k}

    def sign(self, point: fmpq) -> int | None:
        """None where the expression has no value."""
        if point not in self.signs:
            self.signs[point] = self.sign_from(point, _PRECISIONS)
        return self.signs[point]

    def sign_from(self, point: fmpq, precisions: tuple[int, ...]) -> int | None:
        for precision in precisions:
            with ctx.workprec(precision):
                value = self.taylor(arb(point), 1)
                if value and value[0] != 0:
                    return 1 if value[0] > 0 else -1
        return 0 if value else None

    def order(self, point: fmpq) -> int:
        """The multiplicity of a root; 0 if the point is none."""
        if self.sign(point) is None:
            raise self.refusal(point, "a formula is singular or not real there")
        if self.sign(point):
            return 0
        for count in _ROOT_ORDERS:
            if point in self.orders:
                break
            with ctx.workprec(_PRECISIONS[-1]):
                coefficients = self.taylor(arb(point), count + 1) or []
            if order := next((k for k, c in enumerate(coefficients) if c != 0), 0):
                self.orders[point] = order
        if point not in self.orders:
            raise self.refusal(point, "two curves cannot be told apart there")
        return self.orders[point]

    def root(self, low: fmpq, high: fmpq) -> Real:
        def sign_at(point: fmpq) -> int:
            sign = self.sign_from(point, (ctx.prec + 128, 2 * (ctx.prec + COINCIDENT_BITS)))
            if sign is None:
                raise self.refusal(point)
            return sign

        bracket = Bracket(sign_at, low, high)
        with ctx.workprec(80):
            bracket()
        guess = bracket.low if bracket.low == bracket.high else simplest(bracket.low, bracket.high)
        return self.fraction(guess) if self.sign(guess) == 0 else Real(lambda: bracket() ** self.degree)

    def fraction(self, point: fmpq) -> Real:
        """A root found at a fraction. It has no closed form, since it is only known to be that to 300 digits."""
        return Real(lambda: point**self.degree)

    def refusal(self, point: fmpq, why: str = "curves may touch there, or a formula may be singular") -> Exception:
        place = arb(point**self.degree).str(6, radius=False)
        message = f"the crossings near {self.shown} = {place} cannot be certified: {why}"
        return UncertifiedError(message, hint="Choose a range that stops short of this point.")


def _derivative(model: list[arb], order: int, offset: arb) -> arb:
    """Encloses f^(order)/order! from a Taylor model, whose last coefficient holds for the whole piece."""
    total = arb(0)
    for k in reversed(range(order, len(model))):
        total = total * offset + comb(k, order) * model[k]
    return total
