"""A claim holds only by an argument, and is read as it is printed. The expected verdicts are worked by hand."""

import mpmath
import pytest

import derive
from derive.spec.claims import read_claims
from derive.verify import check, check_mapping

SPEC = r"""
parameters:
  lambda: 2e-6
  mu: 0.1
  T: 8760
  beta: 0.02
  x: 1
  g: 0.5
  f: {value: 0.5, latex: 'f(\lambda)'}
  p: {value: 0.5, range: [0, 1]}
models:
  one: {kind: system, components: {u: {failure: lambda, repair: mu}}, up: u}
  hot: {kind: system, components: {u: {count: 2, failure: lambda}}, up: u}
  pair: {kind: system, components: {u: {count: 2, failure: 1, repair: 3}}, up: u}
claims:
  rough: {of: hot.unreliability(T), approx: (lambda*T)^2 + 1000*(lambda*T)^3, small: lambda}
  close: {of: hot.unreliability(T), approx: (lambda*T)^2, small: lambda}
  matrix:
    of: pair
    generator: [[-2,2,0],[3,-4,1],[0,6,-6]]
"""
FAINT = "(10^(-3000) - sin(10^(-3000)))"  # above zero


@pytest.fixture(scope="module")
def project():
    return derive.loads(SPEC)


@pytest.fixture(scope="module")
def judge(project):
    return lambda **claim: check_mapping(project._solvers, claim)


@pytest.fixture(scope="module")
def verdicts(project):
    return {claim.id: check(project._solvers, claim) for claim in read_claims(project._spec)}


@pytest.mark.parametrize(
    "false",
    [
        "sin(10^(-3000))*x >= x*10^(-3000)",
        "sin(10^(-3000)) >= 10^(-3000)",
        "sin(10^(-3000)) == 10^(-3000)",
        "max(sin(10^(-3000)), 10^(-3000)) <= sin(10^(-3000))",
        f"exp(-x) >= {FAINT}",
        f"exp(x) >= 1 + x + {FAINT}",
        "exp(x - 1) >= x + 10^(-3000)",
    ],
)
def test_too_small_to_tell_is_not_zero(judge, false):
    assert judge(holds=false).verdict != "holds"


def test_curves_that_touch_exactly_are_still_proved(judge):
    assert judge(holds="exp(x - 1) >= x").verdict == "holds"
    assert judge(holds="sin(x) <= x", vary={"x": [0, 2]}).verdict == "holds"


@pytest.mark.parametrize(
    "latex", [r"\frac{2-g(\lambda)}{\lambda(1-g(\lambda))}", r"g(2\lambda)", r"g\left(\mu_1\right)"]
)
def test_a_parameter_before_a_lone_argument_is_ambiguous(judge, latex):
    with pytest.raises(derive.InputError, match="could be a function"):
        judge(of="g", latex=latex)


@pytest.mark.parametrize(
    ("of", "latex"),
    [
        ("(2 - f)/(1 - f)", r"\frac{2-f(\lambda)}{1-f(\lambda)}"),
        ("4*g*mu^2 + g*mu + g", r"g(2\mu)^2 + g(\mu+1)"),
        ("floor(x/2) - floor(-x)", r"\left\lfloor x/2\right\rfloor + \lceil x\rceil"),
        ("1/mu^2", r"\int_0^\infty t e^{-\mu t} dt"),
        (
            "one.interval_availability(T)",
            r"\frac1T\int_0^T \frac{\mu+\lambda e^{-(\lambda+\mu)s}}{\lambda+\mu}\mathrm{d}s",
        ),
        ("x*exp(x)", r"\sum_{k=1}^\infty \frac{k x^k}{k!}"),
        ("1/(1 - p)^2", r"\sum^\infty_{k=1} k p^{k-1}"),
    ],
)
def test_latex_that_is_read_and_judged(judge, of, latex):
    assert judge(of=of, latex=latex).verdict == "holds"
    assert judge(of=f"2*({of})", latex=latex).verdict == "fails"


def test_a_sum_that_may_diverge_is_not_its_closed_form(judge):
    verdict = judge(of="1/(1 - x)", latex=r"\sum_{k=0}^\infty x^k")
    assert verdict.verdict == "undecided"
    assert "may diverge" in str(verdict.reason)


def test_where_may_name_a_measure_in_a_latex_claim(judge):
    assert judge(of="one.unavailability", latex="1 - K", where={"K": "one.availability"}).verdict == "holds"
    assert judge(of="hot.mttf", latex=r"\int_0^\infty R(t)\,dt", where={"R": "hot.reliability"}).verdict == "holds"


def test_a_matrix_without_spaces(verdicts):
    assert verdicts["matrix"].verdict == "holds"


def test_an_approximation_shows_its_error(verdicts):
    rough, close, small = verdicts["rough"], verdicts["close"], mpmath.mpf("2e-6") * 8760
    error = float((small**2 + 1000 * small**3) / mpmath.expm1(-small) ** 2 - 1)
    assert float(rough.to_json()["relative_error"]) == pytest.approx(error, rel=1e-5)
    assert (rough.headline, close.headline) == ("holds, but relative error 18", "holds, relative error 0.018")
    assert "Warning" in str(rough)
    assert rough.to_json()["far_off"]
    assert not close.hints


@pytest.mark.parametrize(("within", "expected"), [("1%", "fails"), ("1.8%", "holds"), ("0.0176", "fails")])
def test_an_approximation_may_be_held_to_a_bound(judge, within, expected):
    assert judge(of="hot.unreliability(T)", approx="(lambda*T)^2", small="lambda", within=within).verdict == expected


# A(t) = 1 - (1 - exp(-4t))²/16 = 0.9375 + 0.125 exp(-4t) - 0.0625 exp(-8t), and R(t) has the rates 3 ∓ √7.
@pytest.mark.parametrize(
    ("measure", "printed", "expected"),
    [
        ("reliability", "1.0669e^{-0.3542t}-0.0669e^{-5.6458t}", "holds"),
        ("reliability", r"R(t) \approx 1.07e^{-t/2.82}-6.69\cdot10^{-2}e^{-5.6t}", "holds"),
        ("reliability", "1.0669*exp(-0.3543*t) - 0.0669*exp(-5.6458*t)", "fails"),
        ("reliability", "1.0670*exp(-0.3542*t) - 0.0669*exp(-5.6458*t)", "fails"),
        ("reliability", "1.0669*exp(-0.3542*t)", "fails"),
        ("point_availability", "0.94 + 0.125*exp(-4*t) - 0.06*exp(-8*t)", "holds"),
        ("point_availability", "0.94 + 0.125*exp(-4*t) + 0.06*exp(-8*t)", "fails"),
    ],
)
def test_a_formula_right_to_its_printed_digits(judge, measure, printed, expected):
    assert judge(of=f"pair.{measure}", printed=printed).verdict == expected


def test_trailing_zeros_are_shown_since_they_count(judge):
    verdict = judge(of="pair.reliability", printed="1.0669*exp(-0.3542*t) - 0.0670*exp(-5.6458*t)")
    assert str(verdict.reason).endswith("rounds to -0.0670*exp(-5.6458*t).")
