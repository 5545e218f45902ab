"""Rankings against hand algebra, mpmath roots and dense sampling."""

import random
from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest
import sympy
from flint import fmpz_poly

import derive
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.roots.real_roots import algebraic_roots
from derive.design.ranking import rank
from derive.errors import InputError
from derive.expressions import reader

x = sympy.Symbol("x")


def ranked(options, low, high, spec="parameters: {x: }", parameter="x", at=None, **more):
    project = derive.loads(spec)
    scope = project._spec.scope
    read = {name: reader.read_number(text, scope) for name, text in options.items()}
    ends = (reader.read_number(str(end), scope) for end in (low, high))
    return rank(project._solvers, read, sympy.Symbol(parameter), *ends, project._values(at), **more)


def orders(ranking):
    return [" ".join("=".join(tier) for tier in interval.tiers) for interval in ranking.intervals]


def assert_points(meetings, expected):
    assert len(meetings) == len(expected)
    with mpmath.workdps(40):
        for meeting, value in zip(meetings, expected, strict=True):
            assert abs(mpmath.mpf(meeting.point.value.text()) - value) <= abs(value) * 2e-16


def root(function, low, high):
    with mpmath.workdps(60):
        low, high = mpmath.mpf(low), mpmath.mpf(high)
        assert function(low) * function(high) < 0
        for _ in range(80):
            middle = (low + high) / 2
            low, high = (middle, high) if function(middle) * function(low) > 0 else (low, middle)
        return low


CONTROL_UNIT = {
    "dv1": "Pa*Pp^2*(2 - Pa)*Pc",
    "dv2": "-Pa*(Pa*Pp^3 - 2*Pp^3 - Pp + 2*Pp^2 - Pp^2)*Pc*Ps",
    "tr1": "(3*Pa^2 - 2*Pa^3)*Pp*Pm*Pc",
    "tr2": "(-2*Pa^3*Pp^2 + 2*Pa^2*Pp^2 + Pa^2*Pp)*Pm*Pc*Ps",
}


@pytest.mark.parametrize(
    ("software", "others", "ranks", "points"),
    [
        (
            "0.9",
            "0.99",
            ["1234", "1324", "2314", "2413", "3412", "4312"],
            ["0.735114972917", "0.762864065181", "0.793109744865", "0.817254853054", "0.990825688073"],
        ),
        ("0.99", "0.99", ["1234", "1324"], ["0.9245"]),
        ("0.9", "0.9", ["1234", "1324"], ["0.7351"]),
    ],
)
def test_control_unit_rankings(software, others, ranks, points):
    spec = f"parameters: {{Pa: , Pp: {software}, Pc: {others}, Pm: {others}, Ps: {others}}}"
    ranking = ranked(CONTROL_UNIT, "0.5", 1, spec, "Pa")
    assert ["".join(str(i.order.index(name) + 1) for name in CONTROL_UNIT) for i in ranking.intervals] == ranks
    assert [c.point.value.text(len(p) - 2) for c, p in zip(ranking.crossovers, points, strict=True)] == points
    assert ranking.route == "algebraic"
    if software == others:
        assert ("dv1", "tr1") in ranking.touches[-1].pairs
        assert ranking.touches[-1].point.exact == 1


def test_crossovers_carry_their_polynomial_and_closed_form():
    (first,), (second,) = (ranked({"a": power, "b": "x + 1"}, 0, 3).crossovers for power in ("x^2", "x^5"))
    for found in ranked({"a": "x^4", "b": "3", "c": "x^2 + x + 2.5"}, "-inf", "inf").crossovers:
        assert found.point.exact is None or float(found.point.exact) == pytest.approx(float(found.point.value))
    assert sympy.simplify(first.point.exact - sympy.GoldenRatio.expand(func=True)) == 0
    assert (first.point.polynomial, first.pairs) == (x**2 - x - 1, (("a", "b"),))
    assert (second.point.polynomial, second.point.exact) == (x**5 - x - 1, None)
    assert_points([second], [root(lambda v: v**5 - v - 1, 1, 2)])


@pytest.mark.parametrize(
    ("options", "low", "high", "expected", "crossings", "touches"),
    [
        ({"a": "(x - 1)^2", "b": "0"}, 0, 3, ["a b"], [], [1]),
        ({"a": "(x - 1)^3", "b": "0"}, 0, 3, ["b a", "a b"], [1], []),
        ({"a": "x", "b": "x^2"}, 0, 1, ["a b"], [], [0, 1]),
        ({"a": "x", "b": "2*x - 1", "c": "1"}, 0, 2, ["c a b", "b a c"], [1], []),
        ({"a": "x*(x + 1)", "b": "x^2 + x", "c": "2"}, 0, "inf", ["c a=b", "a=b c"], [1], []),
        ({"a": "inf", "b": "x", "c": "inf"}, 0, "inf", ["a=c b"], [], []),
        ({"a": "1/(x - 1)", "b": "1"}, 0, "inf", ["b a", "a b", "b a"], [1, 2], []),
        ({"a": "1/(x - 1)^2", "b": "0"}, 0, 5, ["a b"], [], []),
        ({"a": "x^3", "b": "x"}, "-inf", "inf", ["b a", "a b", "b a", "a b"], [-1, 0, 1], []),
        ({"a": "min(x, 1)", "b": "x", "c": "abs(x - 4)"}, 0, 9,
         ["c a=b", "c b a", "b c a", "b a c", "b c a"], [1, 2, 3, 5], []),
        ({"a": "exp(x)", "b": "1 + x"}, -3, "inf", ["a b"], [], [0]),
        ({"a": "exp(7*x - 1)", "b": "7*x"}, 0, 1, ["a b"], [], [Fraction(1, 7)]),
        ({"a": "x*exp(-x)", "b": "exp(-x)*2", "c": "exp(-2)*2"}, 1, "inf", ["b a c", "c a b"], [2], []),
        ({"a": "sin(x)^2 + cos(x)^2", "b": "1"}, 0, 9, ["a=b"], [], []),
        ({"a": "(x - 10^10)*(x - 10^10 - 1)", "b": "0"}, 0, "inf", ["a b", "b a", "a b"], [10**10, 10**10 + 1], []),
        ({"a": "x", "b": "x + 1e-40*(x - 1e-30)"}, 0, 1, ["a b", "b a"], [Fraction(1, 10**30)], []),
    ],
)  # fmt: skip
def test_shapes_of_curves(options, low, high, expected, crossings, touches):
    ranking = ranked(options, low, high)
    assert orders(ranking) == expected
    assert [c.point.value.exact for c in ranking.crossovers] == [sympy.S(c) for c in crossings]
    assert [t.point.value.exact for t in ranking.touches] == [sympy.S(t) for t in touches]


def test_ties_and_poles_are_stated():
    ranking = ranked({"a": "1/(x - 1)", "b": "1", "c": "x/x"}, 0, 3)
    assert ranking.ties == (("b", "c"),)
    assert [crossover.pole for crossover in ranking.crossovers] == [True, False]
    assert [str(note) for note in ranking.notes] == [
        "These options are equal throughout the range: b, c.",
        "At x = 1 the order changes through a pole, not a crossing.",
    ]


def test_three_curves_through_one_irrational_point():
    ranking = ranked({"a": "exp(-x)", "b": "x", "c": "x + (exp(-2*x) - x^2)/9"}, 0, 1)
    assert orders(ranking) == ["a c b", "b c a"]
    assert_points(ranking.crossovers, [root(lambda v: mpmath.exp(-v) - v, 0, 1)])
    assert len(ranking.crossovers[0].pairs) == 3


def test_crossings_closer_than_the_printed_digits_stay_apart():
    ranking = ranked({"a": "x^2 - 2", "b": "0", "c": "1e-400"}, 1, 2)
    assert orders(ranking) == ["c b a", "c a b", "a c b"]


def test_lower_is_better():
    assert orders(ranked({"a": "x", "b": "1"}, 0, 2, lower_is_better=True)) == ["a b", "b a"]


@pytest.mark.parametrize(
    ("options", "high", "message"),
    [
        ({"a": "exp(x^2 - 2)", "b": "x^2 - 1"}, 2, "near x = 1.41421"),
        ({"a": "sin(x)", "b": "0"}, "inf", "infinite range"),
        ({"a": "floor(x)", "b": "1.5"}, 3, "floor"),
        ({"a": "log(x - 1)", "b": "1"}, 3, "singular or not real"),
    ],
)
def test_what_cannot_be_certified_is_refused(options, high, message):
    with pytest.raises(UncertifiedError, match=message):
        ranked(options, 0, high)


def test_voting_loses_to_one_unit_at_a_logarithm():
    ranking = ranked({"one": "exp(-x/1000)", "voted": "3*exp(-x/500) - 2*exp(-3*x/1000)"}, 0, "inf")
    assert (orders(ranking), ranking.route) == (["voted one", "one voted"], "algebraic")
    assert ranking.crossovers[0].point.exact == 1000 * sympy.log(2)
    assert_points(ranking.crossovers, [root(lambda v: mpmath.exp(v / 1000) - 2, 1, 1000)])


def test_a_weibull_scale_over_all_its_range():
    ranking = ranked({"pair": "1 - (1 - exp(-(500/x)^1.7))^2", "goal": "3/4"}, 0, "inf")
    assert (orders(ranking), ranking.route) == (["goal pair", "pair goal"], "algebraic")
    assert_points(ranking.crossovers, [root(lambda v: mpmath.exp(-((500 / v) ** (mpmath.mpf(17) / 10))) - 0.5, 1, 1e4)])


@pytest.mark.parametrize("seed", range(20))
def test_real_roots_of_random_polynomials_against_flint(seed):
    generator = random.Random(seed)
    sizes = [10 ** generator.randint(0, 12) for _ in range(generator.randint(3, 14))]
    for factor, _ in fmpz_poly([generator.randint(-size, size) for size in sizes]).factor()[1]:
        expected = sorted((float(z.real) for z, _ in factor.complex_roots() if z.imag.is_zero()), reverse=True)
        assert [float(found.value) for found in algebraic_roots(factor)] == pytest.approx(expected, rel=1e-12, abs=0)


def test_weibull_laws_from_time_zero():
    ranking = ranked({"wear": "exp(-(x/100)^1.5)", "pair": "1 - (1 - exp(-x/50))^2"}, 0, 1000)

    def gap(v):
        return mpmath.exp(-((v / 100) ** 1.5)) - 1 + (1 - mpmath.exp(-v / 50)) ** 2

    assert ranking.route == "balls"
    assert_points(ranking.crossovers, [root(gap, 1, 30), root(gap, 200, 1000)])


@pytest.mark.parametrize("seed", range(30))
def test_random_curves_against_sampling(seed):
    generator = random.Random(seed)

    def term():
        size, power, rate = generator.randint(-9, 9), generator.randint(0, 3), generator.randint(1, 30)
        return f"({size})*x^{power}" + (f"*exp(-{rate}*x/10)" if seed % 2 else f"/(x + {rate})")

    options = {name: " + ".join(term() for _ in range(3)) for name in "abc"}
    ranking = ranked(options, 0, "inf" if seed % 3 else 20)
    functions = {name: sympy.lambdify(x, sympy.sympify(text), "mpmath") for name, text in options.items()}
    with mpmath.workdps(60):
        for step in range(1, 200):
            place = mpmath.mpf(step) / 10 + mpmath.pi / 1000
            (interval,) = [i for i in ranking.intervals if float(i.start.value) < place < float(i.end.value)]
            assert list(interval.order) == sorted(functions, key=lambda name: -functions[name](place))
    assert all(a.tiers != b.tiers for a, b in pairwise(ranking.intervals))


MODELS = """
parameters:
  lambda: {value: 1000000, unit: FIT}
  mu: {value: 0.1, unit: 1/h}
  nu: {value: 0.001, unit: 1/h}
  n: 2
define: {rho: lambda/mu}
models:
  one: {kind: system, components: {u: {failure: nu, repair: mu}}, up: u}
  pair: {kind: system, components: {u: {count: 2, failure: lambda, repair: mu}}, crews: 1, up: u}
  pool: {kind: system, components: {u: {count: n, failure: lambda}}, up: u}
  stages:
    kind: chain
    transitions: [{from: a, to: b, rate: lambda}, {from: b, to: c, rate: nu}]
    down: [c]
  safe:
    kind: chain
    transitions: [{from: a, to: b, rate: lambda}, {from: a, to: c, rate: nu}]
    down: [c]
"""


def test_points_are_in_the_unit_of_the_parameter():
    ranking = ranked({"one": "one.mttf", "pool": "pool.mttf", "safe": "safe.mttf"}, 0, "inf", MODELS, "lambda")
    (crossover,) = ranking.crossovers
    assert (orders(ranking), ranking.unit) == (["safe pool one", "safe one pool"], "FIT")
    assert (crossover.point.exact, crossover.point.internal.exact) == (1_500_000, sympy.Rational(3, 2000))


def test_a_rate_of_zero_changes_the_model_and_not_just_the_formula():
    ranking = ranked({"safe": "safe.mttf", "fixed": "500"}, 0, 1, MODELS, "nu", {"lambda": 0})
    assert [c.point.exact for c in ranking.crossovers] == [sympy.Rational(1, 500)]


RACE = """
parameters: {x: }
models:
  m:
    kind: semi-markov
    transitions: [{from: a, to: b, after: x}, {from: a, to: c, after: 3}, {from: c, to: a, rate: 1/5}%s]
    down: [c]
"""


def test_two_fixed_delays_that_race():
    ranking = ranked({"m": "m.availability", "goal": "1/2"}, 0, "inf", RACE % ", {from: b, to: a, rate: 1}")
    assert orders(ranking) == ["m goal", "goal m"]  # always up if x comes first, and else 3 hours in 8
    assert ranking.crossovers[0].point.exact == 3


def test_a_race_that_decides_whether_an_absorbing_state_is_reached():
    ranking = ranked({"m": "m.availability", "goal": "1/2"}, 0, "inf", RACE % "")
    assert orders(ranking) == ["m goal", "goal m"]  # up for good if x comes first, and else 3 hours in 8
    assert ranking.crossovers[0].point.exact == 3


def test_a_formula_is_not_trusted_where_the_way_to_an_absorbing_state_has_gone():
    vanishing = (
        RACE.replace("semi-markov", "chain")
        .replace("after: x", "rate: 'max(0, 3 - x)'")
        .replace("after: 3", "rate: 1/3")
    )
    ranking = ranked({"m": "m.availability", "goal": "1/2"}, 0, 10, vanishing % "")
    assert orders(ranking) == ["m goal", "goal m"]  # up for good while the way is there, and else 3 hours in 8
    assert ranking.crossovers[0].point.exact == 3


def test_a_ratio_can_vary():
    ranking = ranked({"pair": "pair.availability", "goal": "0.8"}, 0, "inf", MODELS, "rho")
    assert [c.point.exact for c in ranking.crossovers] == [sympy.S.Half]  # (1 + 2ρ)/(1 + 2ρ + 2ρ²) = 4/5


def test_a_size_takes_whole_values():
    ranking = ranked({"pool": "pool.mttf", "goal": "1500"}, 1, 6, MODELS, "n")
    assert (orders(ranking), ranking.route) == (["goal pool", "pool=goal", "pool goal"], "whole")
    assert [(i.start.exact, i.end.exact) for i in ranking.intervals] == [(1, 1), (2, 2), (3, 6)]
    with pytest.raises(InputError, match="whole numbers"):
        ranked({"pool": "pool.mttf", "goal": "1500"}, 1, "inf", MODELS, "n")


def test_a_range_that_makes_a_rate_negative_is_refused():
    with pytest.raises(InputError, match="cannot be negative"):
        ranked({"one": "one.mttf", "goal": "1"}, -1, 1, MODELS, "nu")
