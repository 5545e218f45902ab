"""The provers by themselves, without the search for counterexamples that would hide their mistakes."""

import random

import sympy
from sympy import Abs, Rational, exp, log, oo, sqrt

from derive.verify.proofs import prove_equal, prove_not_negative

x, y, t = sympy.symbols("x y t")
BOUNDS = [tuple(map(sympy.S, pair)) for pair in ((0, oo), (0, 1), (-1, 2), (-oo, oo), (-oo, 0), (Rational(1, 2), 3))]
GRID = [sign * Rational(n, 8) for n in (0, 1, 2, 4, 5, 7, 8, 9, 12, 16, 23, 40, 400) for sign in (1, -1)]


def points(rng, ranges, count):
    choices = {symbol: [value for value in GRID if low < value < high] for symbol, (low, high) in ranges.items()}
    return [{symbol: rng.choice(values) for symbol, values in choices.items()} for _ in range(count)]


def polynomial(rng, terms):
    return sum(rng.randint(-2, 3) * x ** rng.randint(0, 2) * y ** rng.randint(0, 1) for _ in range(terms)) + sympy.S(0)


def test_a_proved_sign_is_the_sign_at_every_point_tried():
    rng, proved = random.Random(3), 0
    for _ in range(120):
        ranges = {x: rng.choice(BOUNDS), y: rng.choice(BOUNDS), t: BOUNDS[0]}
        one, other = polynomial(rng, 2), polynomial(rng, 2)
        formula = rng.choice(
            [
                sympy.expand(one**2 + other),
                sympy.expand(one**2 + other**2),
                sqrt(one**2 + y**2) + other,
                Abs(one) + other,
                one * exp(-(x**2) * t) + other * exp(-t) + rng.randint(0, 2),
                rng.randint(1, 3) * exp(-t) - (rng.randint(1, 2) + x * t) * exp(-2 * t),
            ]
        )
        proof = prove_not_negative(formula, ranges, strict=True)
        proved += proof.argument is not None
        for point in points(rng, ranges, 25) if proof.argument else ():
            value = formula.xreplace(point).evalf(30)
            assert value > 0 if proof.strict else value >= -1e-25, (formula, ranges, point)
    assert proved > 25


def test_a_rule_for_positive_numbers_is_not_applied_to_negative_ones():
    rng, proved = random.Random(4), 0
    for _ in range(120):
        ranges = {x: rng.choice(BOUNDS), y: rng.choice(BOUNDS)}
        one, other = (rng.choice([x, y, x - 1, 1 - y, x * y, x + y]) for _ in range(2))
        left, right = rng.choice(
            [
                (sqrt(sympy.expand(one**2)), one),
                (sqrt(one * other), sqrt(one) * sqrt(other)),
                (sqrt(one / other), sqrt(one) / sqrt(other)),
                (log(one**2), 2 * log(one)),
                (log(one * other), log(one) + log(other)),
                ((one**2) ** y, one ** (2 * y)),
                (sympy.cbrt(sympy.expand(one**3)), one),
                (sympy.Max(one, other), one),
            ]
        )
        if prove_equal(left, right, ranges):
            proved += 1
            for point in points(rng, ranges, 12):
                difference = (left - right).xreplace(point).evalf(30)
                assert not difference.is_finite or abs(difference) < 1e-20 * max(1, abs(left.xreplace(point))), point
    assert proved > 25
