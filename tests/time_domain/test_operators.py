"""Derivatives, series and integrals, against mpmath."""

from random import Random

import mpmath
import pytest
import sympy
from time_oracle import close, group, in_mpmath, listed, mp, number, project_of, random_chain

from derive.errors import InputError, UnsupportedError

POINT = {"a": "0.7", "b": "1.9", "c": "0.31", "t": "1.3"}
THREE = project_of(group(count=3, failure="lambda", repair="mu", crews=1), n=2)
lam, mu = sympy.symbols("lambda mu")


@pytest.mark.parametrize("seed", range(6))
def test_derivatives_of_measures_in_time(seed):
    chain = random_chain(Random(seed), 3 + seed % 2)
    project = chain.project()
    for measure, x in (("unreliability", "a"), ("point_availability", "t"), ("interval_availability", "b")):
        step = mp("1e-20")
        below, above = (chain.measures(POINT | {x: mp(POINT[x]) + side})[measure] for side in (-step, step))
        for numeric in (False, True):
            found = number(project.solve(f"diff(m.{measure}, {x})", POINT, numeric=numeric))
            assert abs(found - (above - below) / (2 * step)) <= 1e-15 * abs(found) + 1e-35


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("x", ["a", "t"])
def test_a_series_of_two_terms_leaves_a_smaller_rest(seed, x):
    chain = random_chain(Random(40 + seed), 4)
    project = chain.project()
    with mpmath.workdps(200):
        values = {name: mp(value) for name, value in (POINT | {x: "1e-20"}).items()}
        for measure, exact in chain.measures(values).items():
            one, two = (in_mpmath(project.solve(f"series(m.{measure}, {x}, {n})").formula, values) for n in (1, 2))
            assert abs(one - exact) <= 1e-15 * abs(exact), measure
            assert abs(two - exact) <= 1e-15 * abs(one - exact) + 1e-150, measure


def test_a_ratio_is_varied_through_its_first_parameter():
    assert THREE.solve("leading(m.mttf, rho)").formula == mu**2 / (6 * lam**3)
    assert sympy.cancel(THREE.solve("diff(m.mttf, rho) - mu*diff(m.mttf, lambda)").formula) == 0
    assert sympy.cancel(THREE.solve("elasticity(m.mttf, 1/mu) + elasticity(m.mttf, mu)").formula) == 0
    assert THREE.solve("elasticity(m.mttf, lambda) + elasticity(m.mttf, mu)").formula == -1
    assert close(THREE.solve("elasticity(m.mttf, 1/mu)", numeric=True), -mp(240) / 151)


def test_the_relative_error_of_an_approximation_is_stated():
    assert any("-0.338" in note for note in THREE.solve("leading(m.mttf, rho)").notes)  # 100/151 - 1


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("series(1 - exp(-lambda), lambda, 2)", lam - lam**2 / 2),
        ("series(sqrt(lambda + lambda^2), lambda, 2)", sympy.sqrt(lam) + lam ** sympy.Rational(3, 2) / 2),
        ("leading(sqrt(mu^2 + lambda) - mu, lambda)", lam / (2 * mu)),
        ("leading(log(1 + lambda) - sin(lambda), lambda)", -(lam**2) / 2),
        ("series(1 + lambda, lambda, 5)", 1 + lam),
        ("leading(1 - exp(-lambda^mu), lambda)", lam**mu),
        ("leading(exp(lambda + mu) - exp(mu), lambda)", lam * sympy.exp(mu)),
        ("leading(mu, lambda)", mu),
    ],
)
def test_series_of_plain_expressions(expression, expected):
    assert sympy.expand(THREE.solve(expression).formula - expected) == 0


@pytest.mark.parametrize("numeric", [False, True])
def test_derivatives_where_roots_coincide_or_a_rate_is_zero(numeric):
    project = project_of(listed([(0, 1, "a"), (1, 2, "b")], [2]), a=1, b=1)
    assert close(project.solve("diff(m.reliability(1), a)", numeric=numeric), -1 / (2 * mpmath.e))
    assert close(project.solve("diff(m.reliability(1), a)", {"a": 0}, numeric=numeric), -1 / mpmath.e)
    assert close(project.solve("diff(diff(m.reliability, t), t)", {"t": 2}, numeric=numeric), mpmath.exp(-2))
    assert project.solve("diff(m.mttf, mu)", numeric=numeric).exact == 0


def test_integrals():
    assert close(THREE.solve("integral(m.reliability, t, 0, inf)"), number(THREE.solve("m.mttf")))
    assert close(
        THREE.solve("integral(m.point_availability(u), u, 0, 9)/9"), number(THREE.solve("m.interval_availability(9)"))
    )
    assert close(THREE.solve("integral(1/sqrt(x*(1 - x)), x, 1, 0)"), -mpmath.pi)
    assert close(THREE.solve("integral(exp(-x^2), x, -inf, inf)"), mpmath.sqrt(mpmath.pi))
    assert close(THREE.solve("integral(abs(x - 1/3), x, 0, 1)"), mp("5/18"))


def test_refusals():
    for expression in ("diff(m.mttf, lambda + mu)", "series(m.mttf, lambda, 0)", "diff(m.mttf, 2)"):
        with pytest.raises(InputError):
            THREE.solve(expression)
    for expression in ("leading(exp(-1/lambda), lambda)", "leading(log(lambda), lambda)"):
        with pytest.raises(UnsupportedError, match="no series"):
            THREE.solve(expression)
