"""Laws as objects of the language. Values are compared with mpmath's quadrature of the textbook densities."""

import random

import mpmath
import pytest
import sympy
from flint import acb, ctx, fmpq

import derive
from derive.algebra.balls import laws
from derive.errors import InputError

SPEC = """
parameters: {lambda: 0.01/h, nu: 0.04/h, T: 50 h, p: 0.3, gamma: 2}
laws:
  K: mixture(p, H, G)
  G:
  H: erlang(2, twice)
  W: weibull(gamma, T)
define:
  twice: 2*nu
  mttf: (2 - laplace(G, lambda))/(lambda*(1 - laplace(G, lambda)))
  A: 1/(laplace(G, lambda) + lambda*mean(G))
"""
DENSITIES = {
    "weibull": lambda a, b, x: a / b * (x / b) ** (a - 1) * mpmath.exp(-((x / b) ** a)),
    "lognormal": lambda a, b, x: mpmath.npdf(mpmath.log(x), a, b) / x,
    "gamma": lambda a, b, x: b**a * x ** (a - 1) * mpmath.exp(-b * x) / mpmath.gamma(a),
}
CUTS = [0, 0.01, 0.1, 0.5, 1, 2, 4, 8, 16, 50, 200, mpmath.inf]


@pytest.fixture(scope="module")
def project():
    return derive.loads(SPEC)


@pytest.mark.parametrize("family", DENSITIES)
@pytest.mark.parametrize("seed", range(3))
def test_values_agree_with_quadrature(project, family, seed):
    chooser = random.Random(seed)
    a, b, s = (chooser.randint(5, 25) / 8 for _ in range(3))
    form = {"G": f"{family}({a}, {b})"}
    with mpmath.workdps(20):
        moment = mpmath.quad(lambda x: x**seed * mpmath.exp(-s * x) * DENSITIES[family](a, b, x), CUTS)
        share = mpmath.quad(lambda x: DENSITIES[family](a, b, x), [0, s / 100, s / 10, s])
    assert float(project.solve(f"moment(G, {seed}, {s})", form).value) == pytest.approx(float(moment), rel=1e-11)
    assert float(project.solve(f"cdf(G, {s})", form).value) == pytest.approx(float(share), rel=1e-11)


@pytest.mark.parametrize("family", ["weibull", "lognormal"])
@pytest.mark.parametrize("s", [1 + 2j, 0.5 - 3j])
def test_transforms_at_complex_arguments(family, s):
    wanted = mpmath.quad(lambda x: x * mpmath.exp(-s * x) * DENSITIES[family](1.5, 0.75, x), mpmath.linspace(0, 60, 61))
    with ctx.workprec(128):
        found = laws.transform(family, [fmpq(3, 2), fmpq(3, 4)], acb(s), 1)
    assert complex(found) == pytest.approx(complex(wanted), rel=1e-9)
    assert found.rel_accuracy_bits() > 100


def test_a_weibull_law_of_shape_one_is_exponential_at_any_scale(project):
    for s in ("1e-12", "1", "1e12"):
        found = project.solve(f"1 - laplace(weibull(1, 3), {s})").value
        assert abs(found * (1 + 1 / (3 * sympy.Rational(s))) - 1) < 1e-15


@pytest.mark.parametrize(
    ("form", "mttf", "availability"),
    [
        ("fixed(T)", 354.14940825368, 0.903725523755212),
        ("uniform(0, 6000 min)", 371.828182845905, 0.88329815424846),
        ("erlang(2, nu)", 3400 / 9, 50 / 57),
    ],
)
def test_a_form_gives_the_values_of_the_literature(project, form, mttf, availability):
    assert project.solve("mttf").value is None
    assert float(project.solve("mttf", {"G": form}).value) == pytest.approx(mttf, rel=1e-13)
    assert float(project.solve("A", {"G": form}, numeric=True).value) == pytest.approx(availability, rel=1e-13)


def test_laws_within_laws_and_integrals_across_a_jump(project):
    result = project.solve("mean(K)", {"G": "uniform(10, 30)"})
    assert (result.exact, result.unit) == (sympy.Rational(43, 2), "h")
    assert project.solve("integral(1 - cdf(K, x), x, 0, 70)", {"G": "fixed(T)", "p": 0}).value == pytest.approx(50)
    assert project.solve("integral(cdf(G, x), x, 0, 70)", {"G": "uniform(10, 30)"}).exact == 50


@pytest.mark.parametrize("law", ["weibull(2, T)", "lognormal(T/20, 1)", "lognormal(3, T/40)"])
def test_derivatives_by_the_parameters_of_a_law(project, law):
    of = f"moment({law}, 1, lambda) + cdf({law}, 30)"
    above, below = (project.solve(of, {"T": f"50 {sign} 1e-4"}).value for sign in "+-")
    assert float(project.solve(f"diff({of}, T)").value) == pytest.approx(float(above - below) / 2e-4, rel=1e-7)


def test_series_are_in_moments_and_formulas_read_back(project):
    assert project.solve("leading(mttf, lambda)").text == "1/(lambda^2*mean(G))"
    assert project.solve("mean(gamma(p, 2*nu))").text == "p/(2*nu)"
    assert project.solve("leading(1 - A, lambda)").text == "lambda^2*moment(G, 2)/2"
    for expression in ("diff(mttf, lambda)", "series(A, lambda, 3)", "diff(laplace(W, nu), nu)*(1 - cdf(G, T))"):
        result = project.solve(expression)
        for key, text in (("equals", result.text), ("latex", result.latex)):
            assert project.verify({"of": expression, key: text})[0].verdict == "holds", text


@pytest.mark.parametrize(
    ("expression", "values", "message"),
    [
        ("G", {}, "a law stands where a number is needed"),
        ("1 + H", {}, "a law stands where a number is needed"),
        ("gamma(1 - p)", {}, "unknown function 'gamma'"),
        ("mean(exp(-t))", {}, "is not a law"),
        ("laplace(G, -1)", {}, "not negative"),
        ("A", {"G": "fixed(lambda)"}, "dimension"),
        ("A", {"G": "exponential(2 h)"}, "dimension"),
        ("A", {"G": "erlang(p, nu)"}, "whole number"),
        ("A", {"G": "uniform(T, 10)"}, "below the upper"),
        ("A", {"G": "K"}, "made of itself"),
        ("A", {"H": "fixed(1)"}, "has a form already"),
        ("A", {"gamma": 0}, "must be positive"),
    ],
)
def test_mistakes(project, expression, values, message):
    with pytest.raises(InputError, match=message):
        project.solve(expression, values)


def test_a_law_is_no_rate():
    with pytest.raises(InputError, match=":3: failure: a law stands where"):
        derive.loads("laws: {G: }\nmodels:\n  m: {kind: system, components: {a: {failure: G}}, up: a}")


@pytest.mark.parametrize(
    "latex",
    [
        r"\frac{1}{g^*(\lambda) - \lambda g^{*\prime}(0)}",
        r"\frac{1}{G^{*}(\lambda) - \lambda\tilde{G}'(0)}",
        r"\frac{1}{\int_0^\infty (e^{-\lambda t} + \lambda t)\,dG(t)}",
        r"\frac{1}{1 + \lambda\int_0^\infty (1 - e^{-\lambda x})\overline{G(x)}dx}",
        r"\frac{1}{1 - \lambda\bar{G}^*(\lambda) + \lambda\int_0^\infty xg(x)dx}",
        r"\frac{1}{\lambda\int_0^\infty e^{-\lambda x}G(x)dx + \lambda m_G}",
    ],
)
def test_spellings_of_papers(project, latex):
    assert project.verify({"of": "A", "latex": latex})[0].verdict == "holds"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"of": "mttf", "equals": "2/lambda + 1/(lambda^2*mean(G))"}, "fails"),
        ({"of": "mttf", "equals": "2/lambda + 1/(lambda^2*mean(G))", "at": {"G": "exponential(nu)"}}, "holds"),
        ({"of": "laplace(G, lambda)", "equals": "exp(-lambda*mean(G))"}, "fails"),
        ({"of": "laplace(G, 2*lambda)", "equals": "laplace(G, lambda)^2"}, "fails"),
        ({"holds": "A < 1"}, "holds"),
        ({"holds": "laplace(G, lambda) >= exp(-lambda*mean(G))"}, "holds"),
        ({"holds": "laplace(G, lambda) <= 1/(1 + lambda*mean(G))"}, "fails"),
        ({"holds": "cdf(G, T) < 1"}, "fails"),
        ({"holds": "moment(G, 2) >= mean(G)^2"}, "undecided"),
        ({"of": "1 - A", "approx": "lambda^2*mean(G)^2/2", "small": "lambda"}, "fails"),
        ({"of": "A", "printed": "0.9037", "at": {"G": "fixed(T)"}}, "holds"),
    ],
)
def test_a_claim_is_about_every_law(project, claim, verdict):
    (found,) = project.verify(claim)
    assert found.verdict == verdict
    if verdict == "fails":
        at = found.to_json()["counterexample"]["at"]
        assert "G" in at
        if "equals" in claim:
            assert project.solve(f"{claim['of']} - ({claim['equals']})", at).value != 0


def test_a_number_needs_a_form(project):
    with pytest.raises(InputError, match="the law 'G' has no form"):
        project.verify({"of": "mean(G)", "printed": "1.0"})


@pytest.mark.parametrize(("form", "varied"), [("W", "T"), ("lognormal(3, 1)", "lambda")])
def test_a_crossing_of_a_transform_without_a_closed_form(form, varied):
    ends = {"lambda": [0.01, 0.02], "T": [50, 60]}[varied]
    study = f"comparisons:\n  c: {{options: {{a: A, b: '0.9'}}, vary: {{{varied}: {ends}}}, at: {{G: '{form}'}}}}"
    project = derive.loads(SPEC + study)
    first, _ = project.compare("c")["intervals"]
    assert float(project.solve("A", {"G": form, varied: first["to"]}).value) == pytest.approx(0.9, rel=1e-13)


def test_export(run, tmp_path):
    (spec := tmp_path / "laws.yaml").write_text(SPEC)
    assert "the law 'G' has no form" in run("export", str(spec), "A", "--to", "python").err
    assert "no closed form" in run("export", str(spec), "A", "--to", "c", "--set", "G=W").err
    scope = {}
    exec(run("export", str(spec), "A", "cdf(G, 60)", "--to", "python", "--set", "G=uniform(0, 2*T)").out, scope)
    assert scope["A_value"](0.01, 50) == pytest.approx(0.88329815424846, rel=1e-13)
    assert scope["formula_2"](50) == pytest.approx(0.6)
