"""Processes with timers in time, against sums by hand, quadrature, stages and simulation."""

from random import Random

import mpmath
import pytest
import sympy

import derive
from derive.algebra.balls.evaluation import evaluate
from derive.errors import LimitError, UnsupportedError

PAIR = """
parameters: {{lambda: 0.01, T: 50, mu: 0.04, K: 3}}
laws: {{G: {law}}}
models:
  m:
    kind: semi-markov
    initial: both
    down: [none]
    transitions:
      - {{from: both, to: one, rate: lambda}}
      - {{from: one, to: none, rate: lambda}}
      - {{from: one, to: both, after: G, clock: repair}}
      - {{from: none, to: one, after: G, clock: repair}}
    rewards:
      profit: [{{in: up, rate: K}}, {{from: one, to: both, each: -7}}]
"""
AGE = """
parameters: {T: 500}
models:
  m:
    kind: semi-markov
    initial: working
    down: [failed]
    transitions:
      - {from: working, to: failed, after: "weibull(2.5, 1000)"}
      - {from: working, to: working, after: T}
      - {from: failed, to: working, after: 20}
    rewards:
      planned: [{from: working, to: working, each: 1}]
"""
UNIT = """
parameters: {lambda: 0.02, T: 10}
models:
  m:
    kind: semi-markov
    initial: working
    down: [failed]
    transitions:
      - {from: working, to: failed, rate: lambda}
      - {from: failed, to: working, after: T}
"""
CYCLE = UNIT.replace("rate: lambda}", "after: 30}")
IN_TIME = ["reliability", "unreliability", "point_availability", "interval_availability", "hazard"]


def pair(law):
    return derive.loads(PAIR.format(law=f'"{law}"' if law else ""))


def is_right(result, expected, digits):
    """At least so many digits are printed, and every one of them is right."""
    printed = mpmath.mpf(str(result.value))
    shown = len(str(result.value).split("e")[0].replace(".", "").lstrip("-0"))
    unit = mpmath.mpf(10) ** (mpmath.floor(mpmath.log10(abs(expected))) + 1 - shown)
    return shown >= digits and abs(printed - expected) <= unit


@pytest.fixture(autouse=True)
def _many_digits():
    with mpmath.workdps(40):
        yield


def test_the_cold_pair_with_a_fixed_repair():
    result = pair("fixed(T)").solve("m.reliability(100)")
    assert float(result.value) == pytest.approx(0.781743812489315, abs=1e-15)
    assert result.formula is None
    assert "laplace(m.reliability" in " ".join(result.notes)
    assert "estimate" not in " ".join(result.notes)


@pytest.mark.parametrize(("time", "digits"), [(5, 17), (10, 17), (37, 17), (400, 17), (3001, 9), (50_000, 8)])
def test_a_unit_with_a_fixed_repair(time, digits):
    # It is up after k repairs if exactly k failures came in the t - kT that it worked.
    worked = ((k, mpmath.mpf(time - 10 * k) / 50) for k in range(time // 10 + 1))
    expected = sum(x**k * mpmath.exp(-x) / mpmath.factorial(k) for k, x in worked)
    assert is_right(derive.loads(UNIT).solve(f"m.point_availability({time})"), expected, digits)


def test_a_tiny_unreliability_keeps_its_digits():
    result = pair("fixed(T)").solve("m.unreliability(500000)", {"lambda": "1e-15"})
    assert float(result.value) == pytest.approx(1e-30 * 50 * (500_000 - 25), rel=1e-7)


def test_a_jump_has_the_value_just_after_it():
    project = derive.loads(CYCLE)
    assert [float(project.solve(f"m.point_availability({x})").value) for x in (29.999, 30, 39, 40)] == [1, 0, 0, 1]
    with pytest.raises(UnsupportedError, match="come at fixed times"):
        project.solve("m.hazard(5)")


def test_a_cycle_that_never_fades_is_not_given_its_mean():
    with pytest.raises(LimitError, match="no digit"):
        derive.loads(CYCLE).solve("m.point_availability(400005)")


@pytest.mark.parametrize("time", [200, 500, 1234, 40_100])
def test_a_weibull_life_races_a_fixed_age(time):
    renewals, age = divmod(time, 500)
    expected = mpmath.exp(-renewals * mpmath.mpf(0.5) ** 2.5 - (mpmath.mpf(age) / 1000) ** 2.5)
    assert is_right(derive.loads(AGE).solve(f"m.reliability({time})"), expected, 6)


def test_amounts_at_fixed_times_add_up():
    project, survives = derive.loads(AGE), mpmath.exp(-(mpmath.mpf(0.5) ** 2.5))
    assert is_right(project.solve("m.accumulated(planned, 510)"), survives, 8)
    with pytest.raises(UnsupportedError, match="come at fixed times"):
        project.solve("m.reward(planned, 510)")


@pytest.mark.parametrize(
    "measure", [*(f"{x}(130)" for x in IN_TIME), "reward(profit, 130)", "accumulated(profit, 130)"]
)
def test_the_renewal_equation_agrees_with_stages(measure):
    staged = pair("mixture(0.3, exponential(mu), erlang(2, 0.1))").solve(f"m.{measure}")
    assert staged.formula is not None
    general = pair("mixture(0.3, weibull(1, 25), erlang(2, 0.1))").solve(f"m.{measure}")
    assert is_right(general, mpmath.mpf(str(staged.value)), 8)
    assert "estimate" in " ".join(general.notes)


@pytest.mark.parametrize("measure", ["reward(profit, t)", "accumulated(profit, t)", "probability(one, t)"])
def test_formulas_of_stages_give_their_values(measure):
    result = pair("erlang(2, mu)").solve(f"m.{measure}", {"t": 70})
    given = {"lambda": "1/100", "mu": "1/25", "K": 3, "t": 70}
    values = {x: sympy.Rational(given[x.name]) for x in result.formula.free_symbols}
    assert float(evaluate(result.formula, values)) == pytest.approx(float(result.value), rel=1e-9)


@pytest.mark.parametrize(
    ("law", "draw"),
    [
        ("fixed(T)", lambda random: 50),
        ("uniform(20, 90)", lambda random: random.uniform(20, 90)),
        ("lognormal(3.5, 0.8)", lambda random: random.lognormvariate(3.5, 0.8)),
        ("weibull(0.7, 40)", lambda random: random.weibullvariate(40, 0.7)),
    ],
)
def test_against_simulation(law, draw):
    random, runs, end, up, repaired = Random(1), 40_000, 230, 0, 0
    for _ in range(runs):
        now, failed, ready = 0, 0, float("inf")
        while (now := min(now + random.expovariate(0.01) if failed < 2 else ready, ready)) <= end:
            ended = now == ready
            repaired += ended and failed == 1
            failed += -1 if ended else 1
            if ended or failed == 1:
                ready = now + draw(random) if failed else float("inf")
        up += failed < 2
    project = pair(law)
    assert float(project.solve(f"m.point_availability({end})").value) == pytest.approx(up / runs, abs=0.007)
    cost = project.solve(f"m.accumulated(profit, {end})", {"K": 0})
    assert float(cost.value) == pytest.approx(-7 * repaired / runs, rel=0.02)


def test_the_transforms_of_the_papers():
    project = pair("")
    g, shifted = "laplace(G, s)", "laplace(G, s + lambda)"
    reliability = project.solve("laplace(m.reliability, s)")
    assert reliability.text == f"(s + 2*lambda - lambda*{shifted})/((s + lambda)*(s + lambda - lambda*{shifted}))"
    assert g in project.solve("laplace(m.point_availability, s)").text


@pytest.mark.parametrize("law", ["fixed(T)", "uniform(0, 100)", "weibull(2.5, 50)", "erlang(3, mu)"])
def test_transforms_have_the_long_run_and_the_mean_life_as_limits(law):
    project = pair(law)
    limits = {
        "laplace(m.reliability, 0)": "m.mttf",
        "1e-12*laplace(m.point_availability, 1e-12)": "m.availability",
        "1e-24*laplace(m.accumulated(profit, t), 1e-12)": "m.reward(profit)",
    }
    for limit, measure in limits.items():
        assert float(project.solve(limit).value) == pytest.approx(float(project.solve(measure).value), rel=1e-8)


def test_the_transform_of_a_race():
    period = mpmath.quad(lambda x: mpmath.exp(-x / 1000 - (x / 1000) ** 2.5), [0, 500])
    expected = period / (1 - mpmath.exp(-0.5 - mpmath.mpf(0.5) ** 2.5))
    assert is_right(derive.loads(AGE).solve("laplace(m.reliability, 0.001)"), expected, 12)


def test_short_delays_beside_a_long_one():
    project = derive.loads(CYCLE.replace("after: 30}", "after: 336}").replace("T: 10", "T: 2"))
    assert [float(project.solve(f"m.point_availability({x})").value) for x in (337, 339)] == [0, 1]
    assert float(project.solve("m.interval_availability(4057)").value) == pytest.approx(4033 / 4057, rel=1e-8)
