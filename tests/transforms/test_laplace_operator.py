"""The operator `laplace`, against quadrature of curves that are written by hand."""

import mpmath
import pytest

import derive
from derive.errors import InputError, UndefinedError

SPEC = """
parameters: {lambda: 0.5, mu: 2, s: 0.7}
models:
  unit:
    kind: chain
    initial: working
    down: [failed]
    transitions:
      - {from: working, to: failed, rate: lambda}
      - {from: failed, to: working, rate: mu}
    rewards:
      cost: [{from: failed, to: working, each: 5}]
  twin:
    kind: system
    components:
      a: {failure: lambda}
      b: {failure: mu}
    up: a or b
claims:
  right: {of: "laplace(unit.point_availability, s)", equals: (s + mu)/(s*(s + lambda + mu))}
  wrong: {of: "laplace(unit.point_availability, s)", equals: (s + lambda)/(s*(s + lambda + mu))}
"""


def available(t):
    return 0.8 + 0.2 * mpmath.exp(-2.5 * t)


def twin(t):
    return 1 - (1 - mpmath.exp(-t / 2)) * (1 - mpmath.exp(-2 * t))


CURVES = {
    "unit.point_availability": available,
    "unit.unreliability": lambda t: 1 - mpmath.exp(-t / 2),
    "unit.probability(failed, t)": lambda t: 1 - available(t),
    "unit.reward(cost, t)": lambda t: 10 * (1 - available(t)),
    "t*unit.interval_availability": lambda t: 0.8 * t + 0.08 * (1 - mpmath.exp(-2.5 * t)),
    "unit.interval_availability": lambda t: 0.8 - 0.08 * mpmath.expm1(-2.5 * t) / t,
    "3*t^2*exp(-mu*t)*unit.point_availability - t + 1": lambda t: 3 * t**2 * mpmath.exp(-2 * t) * available(t) - t + 1,
    "twin.reliability": twin,
    "twin.reliability*unit.point_availability": lambda t: twin(t) * available(t),
    "unit.reliability(2*t)": lambda t: mpmath.exp(-t),
    "sqrt(t) + exp(-t^2)": lambda t: mpmath.sqrt(t) + mpmath.exp(-(t**2)),
}


@pytest.mark.parametrize("function", CURVES)
def test_against_quadrature(function):
    expected = mpmath.quad(lambda t: mpmath.exp(-0.7 * t) * CURVES[function](t), [0, 1, 10, 100])
    assert float(derive.loads(SPEC).solve(f"laplace({function}, s)").value) == pytest.approx(float(expected), rel=1e-9)


def test_an_undeclared_s_has_no_value():
    result = derive.loads(SPEC.split("claims")[0].replace(", s: 0.7", "")).solve("laplace(unit.point_availability, s)")
    assert (result.text, result.value) == ("(s + mu)/(s*(s + lambda + mu))", None)


def test_claims_about_a_transform():
    assert [verdict.verdict == "holds" for verdict in derive.loads(SPEC).verify()] == [True, False]


@pytest.mark.parametrize(
    "expression", ["laplace(unit.point_availability, 0)", "laplace(unit.point_availability, -1)", "laplace(exp(t), s)"]
)
def test_a_transform_that_diverges_has_no_value(expression):
    with pytest.raises(UndefinedError):
        derive.loads(SPEC).solve(expression)


def test_the_argument_is_no_time():
    with pytest.raises(InputError, match="must not depend on t"):
        derive.loads(SPEC).solve("laplace(unit.reliability, t)")
