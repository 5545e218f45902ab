"""Printed digits rest on a bound, or the value says that they do not. Expected values are worked out in mpmath."""

import mpmath
import pytest
import sympy
from flint import arb
from time_oracle import close, mp

import derive
from derive.algebra.balls.evaluation import certified, evaluate
from derive.algebra.chains.numeric import extended
from derive.errors import UndefinedError


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(40):
        yield


def part(works, **parameters):
    model = {"kind": "system", "components": {"a": {"works": works}}, "up": "a"}
    return derive.build({"parameters": parameters, "models": {"m": model}})


def chain(variables, rules, down):
    rules = [{"when": when, "rate": rate, "set": change} for when, rate, change in rules]
    return derive.build({"models": {"m": {"kind": "chain", "variables": variables, "rules": rules, "down": down}}})


def value_of(result):
    return result._answer.value


def all_digits_right(result, expected, least):
    digits = len(value_of(result).decimal.as_tuple().digits)
    return digits >= least and close(result, expected, digits - 1)


def test_a_near_periodic_chain_has_not_settled():
    rules = [
        ("x < 200", "200/168", {"x": "x + 1"}),
        ("x == 200 and y != 1", "200/168", {"x": 1}),
        ("x == 200 and y == 1", "200/168", {"x": 1, "y": 2}),
        ("y == 0", 0.0001, {"y": 1}),
        ("y == 2", 60, {"y": 0}),
    ]
    result = chain({"x": [1, 200], "y": [0, 2]}, rules, "y > 0").solve("1 - m.point_availability(6000)", numeric=True)
    assert abs(float(result.value) - 0.0085464761815) < (1e-13 if extended.ROUNDING < 1e-17 else 1e-10)
    assert len(value_of(result).decimal.as_tuple().digits) >= 7


@pytest.mark.parametrize(("stages", "turns"), [(40, 3), (40, 30), (40, 150), (40, 10**5)])
def test_a_clock_beside_a_very_fast_unit(stages, turns):
    rules = [
        (f"x < {stages - 1}", stages, {"x": "x + 1"}),
        (f"x == {stages - 1}", stages, {"x": 0}),
        ("y == 0", 1, {"y": 1}),
        ("y == 1", 10**9, {"y": 0}),
    ]
    project = chain({"x": [0, stages - 1], "y": [0, 1]}, rules, "x == 0")
    waves = (mpmath.exp(stages * turns * (root - 1)) for root in mpmath.unitroots(stages))
    result = project.solve(f"1 - m.point_availability({turns})", numeric=True)
    assert all_digits_right(result, mpmath.fsum(waves).real / stages, 8)


@pytest.fixture(scope="module")
def farm():
    rules = [
        ("x < 49", "(49 - x)/1000", {"x": "x + 1"}),
        ("y < 49", "(49 - y)/500", {"y": "y + 1"}),
        ("x > 0", "x", {"x": "x - 1"}),
        ("y > 0", "1000*y", {"y": "y - 1"}),
    ]
    return chain({"x": [0, 49], "y": [0, 49]}, rules, "x >= 3 and y >= 2")


@pytest.mark.parametrize(("time", "is_estimate"), [("0.01", False), ("10", True), ("10", True), ("1e6", True)])
def test_a_stiff_transient_of_2500_states(farm, time, is_estimate):
    def at_least(count, failure, repair):
        down = -failure / (failure + repair) * mpmath.expm1(-(failure + repair) * mp(time))
        return mpmath.betainc(count, 50 - count, 0, down, regularized=True)

    result = farm.solve(f"1 - m.point_availability({time})", numeric=True)
    assert all_digits_right(result, at_least(3, mp("0.001"), 1) * at_least(2, mp("0.002"), 1000), 8)
    assert value_of(result).is_estimate == is_estimate


@pytest.mark.parametrize(("shape", "expected"), [("2", 0), ("1.000001", 0), ("1", "1/100"), ("0.999999", mpmath.inf)])
def test_the_hazard_at_the_start(shape, expected):
    result = part("exp(-(t/eta)^w)", eta=100, w=shape).solve("m.hazard(0)")
    assert close(result, mp(expected))
    assert not value_of(result).is_estimate


def test_the_mean_availability_of_a_tested_event(spec_file):
    path = spec_file(
        """\
        <opsa-mef><define-fault-tree name="m">
        <define-gate name="top"><or><basic-event name="a"/></or></define-gate>
        <define-basic-event name="a"><periodic-test>
        <float value="1e-4"/><float value="720"/><float value="720"/><system-mission-time/>
        </periodic-test></define-basic-event>
        </define-fault-tree></opsa-mef>
        """,
        "m.xml",
    )
    result = derive.load(path).solve("system.interval_availability(8760)")
    assert close(result, -(12 * mpmath.expm1(-mp("0.072")) + mpmath.expm1(-mp("0.012"))) / mp("0.876"))
    assert not value_of(result).is_estimate


@pytest.mark.parametrize(
    ("integral", "expected"),
    [
        ("exp(-x^2.5), x, 0, 3", lambda: mpmath.gammainc(mp("0.4"), 0, 3 ** mp("2.5")) * mp("0.4")),
        ("1 + exp(-10^12*(x - 0.3)^2), x, 0, 1", lambda: 1 + mpmath.sqrt(mpmath.pi) / 10**6),
        ("floor(x)*x, x, 3.5, 0", lambda: -mp("11.375")),
        ("abs(x^2 - 2), x, 0, 2", lambda: (8 * mpmath.sqrt(2) - 4) / 3),
        ("max(x, 1, 3*x - 4), x, 0, 3", lambda: mp(6)),
        ("x^2, x, 0, sqrt(2)", lambda: mpmath.sqrt(8) / 3),
        ("m.reliability, t, 0, 2", lambda: -mpmath.expm1(-2)),
    ],
)
def test_the_integral_of_a_formula_has_a_bound(integral, expected):
    result = part("exp(-t)").solve(f"integral({integral})")
    assert close(result, expected(), 16)
    assert not value_of(result).is_estimate


@pytest.mark.parametrize(
    ("expression", "numeric"),
    [
        ("m.mttf", False),
        ("integral(1/sqrt(x), x, 0, 1)", False),
        ("diff(m.reliability(1), a)", True),
        ("leading(m.unreliability(1), a)", True),
        ("sin(10^(-3000)) - 10^(-3000)", False),
    ],
)
def test_an_estimate_says_so_also_from_a_cache(expression, numeric):
    project = part("exp(-a*t - a*t^2)", a=1)
    for _ in range(2):
        assert value_of(project.solve(expression, numeric=numeric)).is_estimate
    assert not value_of(project.solve("m.reliability(1)", numeric=numeric)).is_estimate


def test_a_ball_around_zero_that_does_not_shrink_is_not_zero():
    with pytest.raises(UndefinedError, match="no digit"):
        certified(lambda: arb(0, arb(2) ** -16000))


def test_a_huge_power_of_a_number_near_one():
    power = sympy.Pow(1 - sympy.Rational(1, 10**14), 32 * 10**13, evaluate=False)
    found = certified(lambda: evaluate(sympy.Add(1, sympy.Mul(-1, power, evaluate=False), evaluate=False), {}))
    assert close(mp(str(found)), -mpmath.expm1(32 * 10**13 * mpmath.log1p(-mp("1e-14"))), 16)
