"""Claims that agree with the truth almost everywhere, and true ones that need a case distinction."""

from decimal import Decimal

import mpmath
import pytest
import sympy

import derive
from derive.errors import InputError
from derive.verify import check_mapping


@pytest.fixture(scope="module")
def judge_sums():
    solvers = derive.loads("parameters: {m: 3, lambda: 1}")._solvers
    return lambda **keys: check_mapping(solvers, keys)


@pytest.mark.parametrize(
    "claim",
    [
        {"of": "sum(i^2, i, 1, m)", "equals": "m^2 + m + 2"},
        {"of": "sum(1/i, i, 1, m)/lambda", "equals": "11/(6*lambda)"},
        {"holds": "sum(1/i, i, 1, m) < 2"},
    ],
)
def test_a_sum_that_is_right_only_at_the_value_of_its_limit_fails(judge_sums, claim):
    entry = judge_sums(**claim).to_json()
    assert (entry["verdict"], entry["fixed"]) == ("fails", {})
    assert entry["counterexample"]["at"]["m"] != "3"
    assert judge_sums(**claim, at={"m": 3}).verdict == "holds"


@pytest.mark.parametrize(
    ("condition", "is_broken"),
    [
        ("(rho - 1234.5)^2 >= 1e-20", lambda at: abs(at["lambda"] / at["mu"] - sympy.Rational("1234.5")) < 1e-10),
        ("(a^2 - 2)^2 >= 1e-40", lambda at: abs(at["a"] ** 2 - 2) < 1e-20),
        ("a^2 != 2", lambda at: at["a"] ** 2 == 2),
        ("a < 7.25 or a > 7.25", lambda at: at["a"] == sympy.Rational(29, 4)),
        ("p < 1 or p > 1", lambda at: at["p"] == 1),
    ],
)
def test_a_narrow_failure_is_found(judge, condition, is_broken):
    assert is_broken({x.name: value for x, value in judge(holds=condition).counterexample.at.items()})


def test_a_formula_that_is_wrong_only_far_out_fails(judge):
    verdict = judge(of="single.availability", equals="max(mu/(lambda + mu), 1e-12)")
    at = {x.name: value for x, value in verdict.counterexample.at.items()}
    assert at["mu"] / (at["lambda"] + at["mu"]) < sympy.Rational(1, 10**12)


@pytest.mark.parametrize(
    "condition",
    [
        "voted.reliability >= p or p < 1/2",
        "stages.mttf > 2/a or b >= a",
        "a <= b xor a > b",
        "stages.reliability >= exp(-a*t)",
        "exp(-a*b) >= 1 - a*b",
    ],
)
def test_true_comparisons_that_need_cases_hold(judge, condition):
    assert judge(holds=condition).verdict == "holds"


def test_alternatives_that_leave_out_their_border_fail(judge):
    assert judge(holds="stages.mttf > 2/a or b > a").verdict == "fails"


def test_a_counterexample_has_enough_digits_to_show_the_difference(judge):
    example = judge(of="exp(-a)", equals="exp(-a)*(1 + 1e-40)").to_json()["counterexample"]
    assert Decimal(example["claimed"]) > Decimal(example["correct"])
    with mpmath.workdps(60):
        assert abs(mpmath.mpf(example["correct"]) / mpmath.exp(-mpmath.mpf(example["at"]["a"])) - 1) < 1e-45


def test_an_approximation_of_a_sum_over_roots(judge):
    assert judge(of="triple.unreliability", approx="(lambda*t)^3", small="t").verdict == "holds"
    assert judge(of="triple.unreliability", approx="(lambda*t)^3/6", small="t").verdict == "fails"


def test_the_correct_formula_is_also_given_in_a_defined_measure():
    project = derive.loads("""
parameters: {lambda: 1, mu: 2}
define: {rho: lambda/mu, A: one.availability}
models:
  one: {kind: system, components: {u: {failure: lambda, repair: mu}}, up: u}
  two: {kind: system, components: {u: {count: 2, model: one}}, up: u}
""")
    also = check_mapping(project._solvers, {"of": "two.availability", "equals": "A^2"}).also
    a = sympy.Symbol("A")
    assert sympy.expand(also.expanded) == 2 * a - a**2


@pytest.mark.parametrize(
    ("latex", "meaning"),
    [
        (r"1 - \\[2pt] \rho", "1 - rho"),
        (r"A_\infty := 1 + {} \\ \rho", "1 + rho"),
        (r"2\mathrm{e}^{-\lambda t}", "2*exp(-lambda*t)"),
        (r"\cosh(\lambda t) - \operatorname{sh}(\lambda t)", "exp(-lambda*t)"),
        (r"\prod_{i=1}^{3}(a+i)/\prod_{i=1}^{2}(a+i)", "a + 3"),
        (r"\prod_{i=1}^{2}(a+i)\prod_{j=1}^{2}j", "2*(a + 1)*(a + 2)"),
        (r"\prod_{i=1}^{2}a\prod_{j=1}^{i}b", "a^2*b^3"),
        (r"\text{ }\!\!\lambda\!\!\text{ }\nicefrac{a}{b}", "lambda*a/b"),
    ],
)
def test_habits_of_typesetters_are_read(judge, latex, meaning):
    assert judge(of=meaning, latex=latex).verdict == "holds"


@pytest.mark.parametrize("latex", [r"\frac{1}{\lambda}\text{ at }", r"\frac{1}{\lambda}\,\text{c}"])
def test_prose_and_units_are_not_read_as_factors(judge, latex):
    with pytest.raises(InputError, match="position"):
        judge(of="single.mttf", latex=latex)
