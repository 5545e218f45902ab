"""`argmin`, `argmax`, `minimum` and `maximum` against mpmath and against optima that are known by hand."""

import math
import random
from pathlib import Path

import mpmath
import pytest

import derive
from derive.errors import DeriveError

MAINTENANCE = Path(__file__).parents[2] / "reports" / "maintenance.yaml"
SPEC = """
parameters: {x: 1, c: 2, lambda: 0.001, mu: 0.1, n: 2}
models:
  m: {kind: system, components: {a: {count: n, failure: lambda, repair: mu}}, up: a}
"""


@pytest.fixture(scope="module")
def spec():
    return derive.loads(SPEC)


def is_certain(result):
    return not any("estimate" in note or "sampled" in note for note in result.notes)


def test_age_replacement_from_the_literature():
    spec = derive.load(MAINTENANCE)
    age, cost = spec.solve("T_opt"), spec.solve("C_opt")
    assert float(age.value) == pytest.approx(493.046957596634, rel=1e-14)
    assert float(cost.value) == pytest.approx(0.00346204273878927, rel=1e-14)
    assert is_certain(age)
    assert is_certain(cost)


@pytest.mark.parametrize("seed", range(2))
def test_age_replacement_against_the_condition_of_the_textbooks(seed):
    rng = random.Random(seed)
    shape, scale, cost = rng.randint(13, 40) / 10, 10 ** rng.randint(-2, 5), rng.randint(3, 40)

    def excess(age):
        area = mpmath.gammainc(1 / shape, 0, age**shape) / shape
        return shape * age ** (shape - 1) * area - 1 + mpmath.exp(-(age**shape)) - mpmath.mpf(1) / (cost - 1)

    right = scale * mpmath.findroot(excess, (0.01, 20), solver="bisect", maxsteps=200)
    result = derive.load(MAINTENANCE).solve("T_opt", {"beta": str(shape), "eta": str(scale), "c_f": cost})
    assert float(result.value) == pytest.approx(float(right), rel=1e-12)


def test_a_part_that_does_not_wear_is_never_replaced():
    spec = derive.load(MAINTENANCE)
    assert float(spec.solve("T_opt", {"beta": 1}).value) == math.inf
    assert float(spec.solve("C_opt", {"beta": 1}).value) == pytest.approx(5 / 1000)
    assert float(spec.solve("T_per", {"beta": "0.5"}).value) == math.inf


@pytest.mark.parametrize("seed", range(4))
def test_the_lowest_of_many_dips(spec, seed):
    rng = random.Random(seed)
    a, b, centre = rng.randint(2, 5), rng.randint(5, 40), rng.randint(0, 10)

    def function(x):
        return mpmath.sin(a * x) + (x - centre) ** 2 / b

    start = min((i / 200 for i in range(2001)), key=function)
    right = (
        start if start in (0, 10) else mpmath.findroot(lambda x: a * mpmath.cos(a * x) + 2 * (x - centre) / b, start)
    )
    text = f"sin({a}*x) + (x - {centre})^2/{b}"
    assert float(spec.solve(f"argmin({text}, x, 0, 10)").value) == pytest.approx(float(right), rel=1e-13)
    assert float(spec.solve(f"maximum(-({text}), x, 0, 10)").value) == pytest.approx(-float(function(right)), rel=1e-12)


@pytest.mark.parametrize(
    ("question", "right"),
    [
        ("argmin(c/x + lambda*x/2, x, 0, inf)", 4000**0.5),
        ("argmin(c/x + lambda*x/2, x, 1, 10)", 10),
        ("argmin(c/x + lambda*x/2, x, 100, inf)", 100),
        ("argmax(c/x + lambda*x/2, x, 50, 1000)", 1000),
        ("minimum(c/x + lambda*x/2, x, 0, inf)", 0.004**0.5),
        ("maximum(c/x + lambda*x/2, x, 0, 1)", math.inf),
        ("argmax(x*exp(-lambda*x), x, 0, inf)", 1000),
        ("argmin(x*exp(-lambda*x), x, 1, inf)", math.inf),
        ("argmin(x + c*exp(-x), x, 0, inf)", math.log(2)),
        ("argmin(x + c*exp(-3*x)/10, x, 0, inf)", 0),
        ("argmin(x*log(x), x, 0, inf)", 1 / math.e),
        ("argmin(x^2 + c*x, x, -inf, inf)", -1),
        ("argmin(x^3 - c*x, x, -3, 3)", -3),
        ("argmin((x - c)^4, x, 0, 9)", 2),
        ("argmin((x - c)^3, x, 0, 9)", 0),
        ("argmin(abs(x - c) + x/3, x, 0, 5)", 2),
        ("minimum((x - 1)^2*(x - 3)^2, x, 0, 5)", 0),
        ("argmin(x - 2*exp(-10^6*(x - 1.2345)^2), x, 0, 3)", 1.2345 - 2.5e-7),
        ("argmax(t*m.reliability, t, 0, 0)", 0),
        ("argmin(mu + 1000*m.unavailability, mu, 0, inf)", 0.002 ** (1 / 3) - 0.001),
        ("argmin(n + 10^6*m.unavailability, n, 1, 8)", min(range(1, 9), key=lambda n: n + 1e6 / 101**n)),
        ("2*argmin(c/x + x/2, x, 0, inf) + x", 5),
    ],
)
def test_known_optima_are_certain(spec, question, right):
    result = spec.solve(question)
    assert float(result.value) == pytest.approx(right, rel=1e-12)
    assert is_certain(result)


def test_a_closed_form_is_not_used_at_a_negative_coefficient():
    spec = derive.loads("parameters: {x: 1, c: {value: -2, range: [-5, 5]}}")
    assert float(spec.solve("argmin(c*x, x, 0, 5)").value) == 5


def test_a_closed_form_is_written_as_in_a_paper(spec):
    assert spec.solve("argmin(c/x + lambda*x/2, x, 0, inf)").compact.text == "sqrt(2*c/lambda)"


def test_what_was_only_sampled_says_so(spec):
    result = spec.solve("argmin(factorial(x), x, 0, 3)")
    assert float(result.value) == pytest.approx(float(mpmath.findroot(mpmath.digamma, 1.5)) - 1, rel=1e-11)
    assert not is_certain(result)


@pytest.mark.parametrize(
    ("question", "reason"),
    [
        ("argmin((x - 1)^2*(x - 3)^2, x, 0, 5)", "tie between x = 1, 3"),
        ("argmax((n - 2)^2 + 0*m.mttf, n, 1, 3)", "tie between n = 1, 3"),
        ("argmin(max(x, c), x, 0, 5)", "flat"),
        ("argmin(c, x, 0, 5)", "flat"),
        ("argmin(1/(x - 1), x, 0, 5)", "no value at x = 1"),
        ("argmin(x, x, 5, 1)", "empty"),
        ("argmin(x, 2*x, 0, 1)", "neither"),
        ("argmin(m.unavailability, n, 1, inf)", "finite"),
        ("argmin(m.unavailability, mu, -1, 1)", "leaves"),
    ],
)
def test_refusals(spec, question, reason):
    with pytest.raises(DeriveError, match=reason):
        spec.solve(question)


def test_a_formula_is_refuted_where_the_optimum_leaves_the_range():
    claims = """claims:
  free: {of: "argmin(c/x + lambda*x/2, x, 0, inf)", equals: sqrt(2*c/lambda)}
  bounded: {of: "argmin(c/x + lambda*x/2, x, 0, 100)", equals: sqrt(2*c/lambda)}
  halved: {of: "argmin(c/x + lambda*x/2, x, 0, inf)", equals: sqrt(c/lambda)}
  printed: {of: "argmin(n + 10^6*m.unavailability, n, 1, 8)", printed: 3}
"""
    assert [x.verdict for x in derive.loads(SPEC + claims).verify()] == ["holds", "fails", "fails", "holds"]
