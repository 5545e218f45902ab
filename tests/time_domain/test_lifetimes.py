"""Lifetimes of systems of independent parts, against mpmath's quadrature."""

import mpmath
import pytest
import sympy
from mpmath import exp
from time_oracle import close, group, in_mpmath, mp, project_of

import derive

PARAMETERS = {"eta": 50, "w": "1.5", "a": "0.03", "p": "0.25"}
VALUES = {name: mp(x) for name, x in PARAMETERS.items()} | {"lambda": mp("0.01"), "mu": mp("0.1"), "t": 7}
WEIBULL = {"works": "exp(-(t/eta)^w)"}


def system(up, **components):
    return project_of({"kind": "system", "components": components, "up": up}, **PARAMETERS)


def weibull(x, scale=50):
    return exp(-((x / scale) ** mp("1.5")))


CASES = {
    "Weibull": (system("u", u=WEIBULL), weibull, True),
    "2 of 3 Weibull": (
        system("u", u=WEIBULL | {"count": 3, "need": 2}),
        lambda x: 3 * weibull(x) ** 2 - 2 * weibull(x) ** 3,
        True,
    ),
    "two scales": (
        system("u or v", u=WEIBULL, v={"fails": "1 - exp(-(a*t)^w)"}),
        lambda x: 1 - (1 - weibull(x)) * (1 - weibull(x, 1 / mp("0.03"))),
        True,
    ),
    "cold pair in series": (
        system("u and v", u={"failure": "lambda", "count": 2, "standby": "cold"}, v={"failure": "a"}),
        lambda x: (1 + x / 100) * exp(-x / 25),
        True,
    ),
    "fixed factor": (system("u and v", u={"works": "p"}, v={"failure": "a"}), lambda x: exp(-3 * x / 100) / 4, True),
    "Lomax": (system("u", u={"works": "(1 + t/eta)^(-3*w)"}), lambda x: (1 + x / 50) ** -mp("4.5"), True),
    "log-logistic": (system("u", u={"works": "1/(1 + (t/eta)^3)"}), lambda x: 1 / (1 + (x / 50) ** 3), True),
    "mixed shapes": (system("u and v", u=WEIBULL, v={"failure": "a"}), lambda x: weibull(x) * exp(-3 * x / 100), False),
    "Gompertz": (system("u", u={"works": "exp(1 - exp(t/eta))"}), lambda x: exp(1 - exp(min(x / 50, 9))), False),
    "uniform": (system("u", u={"works": "max(0, 1 - t/eta)"}), lambda x: max(0, 1 - x / 50), False),
}


@pytest.mark.parametrize("name", CASES)
def test_mean_variance_and_hazard(name):
    project, reliability, closed = CASES[name]
    with mpmath.workdps(25):
        mean, half = (mpmath.quad(lambda x, k=k: x**k * reliability(x), [0, 50, 200, 1000, mpmath.inf]) for k in (0, 1))
        expected = {"mttf": mean, "ttf_variance": 2 * half - mean**2}
        expected["hazard"] = -mpmath.diff(reliability, 7) / reliability(mp(7))
    for measure, value in expected.items():
        result = project.solve(f"m.{measure}", {"t": 7})
        assert close(result, value), measure
        assert close(project.solve(f"m.{measure}", {"t": 7}, numeric=True), value, 10), measure
        if closed:
            assert close(in_mpmath(result.formula, VALUES), value), measure
            assert result.steps[-1].equations
    assert project.solve("m.mttf").route == ("symbolic" if closed else "numerical")


def test_the_weibull_mean_is_written_with_a_factorial():
    assert CASES["Weibull"][0].solve("m.mttf").text == "eta*factorial(1/w)"


@pytest.mark.parametrize("numeric", [False, True])
def test_infinite_means(numeric):
    lasting = system("u or v", u={"works": "p"}, v=WEIBULL)
    assert lasting.solve("m.mttf", numeric=numeric).value == sympy.oo
    assert close(lasting.solve("m.mttf", {"p": 0}, numeric=numeric), 50 * mpmath.gamma(1 + 1 / mp("1.5")))
    assert system("u or v", u={"failure": "a"}, v=WEIBULL).solve("m.mttf", {"a": 0}, numeric=numeric).value == sympy.oo
    heavy = system("u", u={"works": "(1 + t/eta)^(-w)"})
    assert heavy.solve("m.ttf_variance", numeric=numeric).value == sympy.oo
    assert heavy.solve("m.mttf", {"w": 1}, numeric=numeric).value == sympy.oo
    assert close(heavy.solve("m.mttf", {"w": "1.1"}, numeric=numeric), 500)


def test_a_rare_long_life_is_not_missed():
    mixture = system("u", u={"works": "(1 - 1e-30)*exp(-a*t) + 1e-30*exp(-1e-40*a*t)"})
    assert close(mixture.solve("m.mttf", numeric=True), (1 - mp("1e-30") + mp("1e10")) / mp("0.03"))


@pytest.mark.parametrize(("shape", "expected"), [("1/2", mpmath.inf), ("1", "0.02"), ("3/2", 0)])
def test_the_hazard_at_the_start(shape, expected):
    assert close(CASES["Weibull"][0].solve("m.hazard", {"w": shape, "t": 0}), mp(expected))


@pytest.mark.parametrize("numeric", [False, True])
def test_interval_availability_of_parts_in_series(numeric):
    project = system("u and v", u={"failure": "lambda", "repair": "mu"}, v={"failure": "a", "repair": "2*mu"})

    def both(x):
        return (10 + exp(-mp("0.11") * x)) / 11 * (20 + 3 * exp(-mp("0.23") * x)) / 23

    assert close(project.solve("m.interval_availability(40)", numeric=numeric), mpmath.quad(both, [0, 40]) / 40)
    assert close(project.solve("m.interval_availability", {"t": 0}, numeric=numeric), 1)
    assert close(project.solve("1 - m.interval_availability(1e-30)", numeric=numeric), mp("2e-32"))


def test_forty_unlike_parts_in_parallel_get_a_number():
    parts = {f"u{i}": {"works": f"exp(-a*t*{i}^(1/3))"} for i in range(1, 41)}
    rates = [mp("0.03") * mpmath.cbrt(i) for i in range(1, 41)]
    with mpmath.workdps(22):
        expected = mpmath.quad(lambda x: 1 - mpmath.fprod(1 - exp(-r * x) for r in rates), [0, 30, 100, 300, 3000])
    assert close(system(" or ".join(parts), **parts).solve("m.mttf"), expected)


def test_stages_at_equal_rates_in_a_product():
    warm = {"failure": "lambda", "count": 2, "standby": "a"}
    project = system("u and v", u=warm, v={"works": "exp(-mu*t)"})
    cold = project_of(group(failure="lambda", count=2, standby="cold")).solve(
        "integral(m.reliability*exp(-mu*t), t, 0, inf)"
    )
    assert close(project.solve("m.mttf", {"a": 0}), mp(1200) / 121)
    assert close(cold, mp(1200) / 121)


def test_repairable_pairs_in_series_have_a_rational_mean():
    pair = {"failure": "lambda", "repair": "mu", "count": 2}
    models = {
        "pair": group(**pair),
        "m": {"kind": "system", "components": {"u": {"model": "pair"}, "v": {"model": "pair"}}, "up": "u and v"},
    }
    models["flat"] = {"kind": "system", "components": {"u": pair, "v": pair}, "up": "u and v", "crews": 4}
    project = derive.build({"parameters": {"lambda": 1, "mu": 7}, "models": models})
    assert not project.solve("m.mttf").where
    assert sympy.cancel(project.solve("m.mttf").formula - project.solve("flat.mttf").formula) == 0


def test_a_large_group_in_series():
    project = system("u and v", u={"failure": "lambda", "count": 60, "need": 25}, v={"failure": "a"})
    reached, expected = mp(1), 0
    for working in range(60, 24, -1):
        expected += reached / (mp(working + 3) / 100)
        reached *= mp(working) / (working + 3)
    assert close(project.solve("m.mttf"), expected)
