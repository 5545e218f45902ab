"""Real numbers that can be narrowed to any precision and put in order, and the real roots of polynomials."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import sympy
from flint import arb, ctx, fmpq, fmpz_poly

from derive.algebra.balls.evaluation import Number, Value, certified, evaluate

# Numbers that are not both algebraic are taken to be equal once they agree to this many bits, over 300 digits.
COINCIDENT_BITS = 1024
_LONGEST_CLOSED_FORM = 60


@dataclass(frozen=True, eq=False)
class Real:
    """`number` gives it at the working precision, and `form` is its closed form if a short one is known.

    An algebraic number has its minimal `polynomial`. Two numbers with the same `key` are equal.
    """

    number: Callable[[], Number]
    form: sympy.Expr | None = None
    polynomial: fmpz_poly | None = None
    key: Hashable = None

    @cached_property
    def value(self) -> Value:
        """Its certain digits."""
        return certified(self.number)

    @property
    def is_infinite(self) -> bool:
        """Whether it is the end of an unbounded range."""
        return self.form is not None and bool(self.form.is_infinite)


def constant(expression: sympy.Expr) -> Real:
    """The number that an expression without symbols stands for; it may be infinite."""
    polynomial = fmpz_poly([-expression.p, expression.q]) if expression.is_Rational else None
    return Real(lambda: evaluate(expression, {}), expression, polynomial, expression)


def compare(left: Real, right: Real) -> int:
    """The sign of `left - right`."""
    if left is right or (left.key is not None and left.key == right.key):
        return 0
    distinct = left.polynomial is not None and right.polynomial is not None
    precision = 64
    while distinct or precision <= COINCIDENT_BITS:
        with ctx.workprec(precision):
            a, b = left.number(), right.number()
            if not (isinstance(a, fmpq) and isinstance(b, fmpq)):
                a, b = arb(a), arb(b)
            if a < b or a > b or a == b:
                return int(a > b) - int(a < b)
        precision *= 4
    return 0


def bounds(number: Number) -> tuple[fmpq, fmpq]:
    """Fractions below and above a finite number."""
    if isinstance(number, fmpq):
        return number, number
    middle, radius = number.mid().fmpq(), number.rad().fmpq()
    return middle - radius, middle + radius


def between(left: Real, right: Real) -> fmpq:
    """A simple fraction strictly between two numbers, the lower first."""
    precision = 64
    while True:
        with ctx.workprec(precision):
            low = None if left.is_infinite else bounds(left.number())[1]
            high = None if right.is_infinite else bounds(right.number())[0]
        if low is None:
            return fmpq(0) if high is None else high - (abs(high) or 1)
        if high is None:
            return simplest(low, low + (abs(low) or 2))
        if low < high:
            return simplest((3 * low + high) / 4, (low + 3 * high) / 4)
        precision *= 4


def simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator strictly between two others."""
    if low < 0 < high:
        return fmpq(0)
    if high <= 0:
        return -simplest(-high, -low)
    wholes = []
    while (whole := low.floor()) + 1 >= high and low != whole:  # their continued fractions agree so far
        wholes.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    found = fmpq(whole + 1) if whole + 1 < high else whole + fmpq(1, (1 / (high - whole)).floor() + 1)
    for whole in reversed(wholes):
        found = whole + 1 / found
    return found


def ball(low: fmpq, high: fmpq) -> arb:
    """A ball that holds the whole interval."""
    return arb((low + high) / 2) + arb(0, 1) * arb((high - low) / 2)


class Bracket:
    """The only root of a function between two fractions, at which its signs are opposite."""

    def __init__(self, sign_at: Callable[[fmpq], int], low: fmpq, high: fmpq) -> None:
        self.sign_at = sign_at
        self.low, self.high = low, high
        self.sign_below = sign_at(low)

    def __call__(self) -> Number:
        scale = fmpq(2) ** ctx.prec
        while (self.high - self.low) * scale > max(abs(self.low), abs(self.high)):
            middle = fmpq(0) if self.low < 0 < self.high else (self.low + self.high) / 2
            sign = self.sign_at(middle)
            self.low = middle if sign in (0, self.sign_below) else self.low
            self.high = middle if sign != self.sign_below else self.high
        return ball(self.low, self.high)


def algebraic_roots(polynomial: fmpz_poly, positive_only: bool = False) -> list[Real]:
    """The real roots of an irreducible polynomial, largest first. With `positive_only` others may be left out."""
    polynomial = polynomial // polynomial.content()
    if polynomial.leading_coefficient() < 0:
        polynomial = -polynomial
    coefficients = [int(c) for c in polynomial.coeffs()]
    if polynomial.degree() == 1:
        return [constant(sympy.Rational(-coefficients[0], coefficients[1]))]

    def sign_at(point: fmpq) -> int:
        value = polynomial(point)
        return int(value > 0) - int(value < 0)

    isolated = _positive_roots(polynomial)
    if not positive_only:
        isolated += [(-high, -low) for low, high in _positive_roots(polynomial(fmpz_poly([0, -1])))]
    forms = _closed_forms(coefficients)[::-1]
    return [
        Real(Bracket(sign_at, *ends), forms[index] if forms else None, polynomial, (*coefficients, "root", index))
        for index, ends in enumerate(sorted(isolated, reverse=True))
    ]


def _positive_roots(polynomial: fmpz_poly) -> list[tuple[fmpq, fmpq]]:
    """An interval around each, by bisection and Descartes' rule of signs. No root may be rational or repeated.

    flint isolates only all the complex roots together, which takes minutes at degree 1,000.
    """
    coefficients, degree, shift = polynomial.coeffs(), polynomial.degree(), fmpz_poly([1, 1])
    if not _sign_changes(polynomial):
        return []
    top = coefficients[-1].bit_length()
    bits = max(0, *((c.bit_length() - top + 1) // (degree - k) + 2 for k, c in enumerate(coefficients[:-1]) if c))
    # Each polynomial has, between 0 and 1, the roots of its interval. The first interval is Fujiwara's bound.
    pending = [(fmpz_poly([c << bits * k for k, c in enumerate(coefficients)]), fmpq(0), fmpq(2**bits))]
    found = []
    while pending:
        scaled, low, high = pending.pop()
        changes = _sign_changes(fmpz_poly(scaled.coeffs()[::-1])(shift))
        if changes == 1:
            found.append((low, high))
        elif changes:
            lower = fmpz_poly([c << degree - k for k, c in enumerate(scaled.coeffs())])
            lower //= lower.content()
            pending += [(lower, low, (low + high) / 2), (lower(shift), (low + high) / 2, high)]
    return found


def _sign_changes(polynomial: fmpz_poly) -> int:
    return sum(a != b for a, b in pairwise(c > 0 for c in polynomial.coeffs() if c))


def _closed_forms(coefficients: list[int]) -> list[sympy.Expr]:
    """The real roots of a quadratic or a binomial in radicals, rising; none if they would be long."""
    degree = len(coefficients) - 1
    if max(map(abs, coefficients)) > 10**15:  # SymPy would factor the radicand
        return []
    forms = []
    if degree == 2:
        c, b, a = coefficients
        if b * b > 4 * a * c:
            forms = [sympy.together((-b + sign * sympy.sqrt(b * b - 4 * a * c)) / (2 * a)) for sign in (-1, 1)]
    elif not any(coefficients[1:-1]) and degree <= 12:
        power = sympy.Rational(-coefficients[0], coefficients[-1])
        root = sympy.Pow(abs(power), sympy.Rational(1, degree), evaluate=abs(power).is_Integer)
        if degree % 2:
            forms = [root if power > 0 else -root]
        elif power > 0:
            forms = [-root, root]
    return forms if all(len(str(form)) <= _LONGEST_CLOSED_FORM for form in forms) else []
