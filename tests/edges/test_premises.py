"""A formula is used only where it holds. The values come from the two-state formulas, worked by hand."""

import math

import pytest
import sympy

import derive

UNIT = {"failure": "lambda", "repair": "mu"}
PAIR = UNIT | {"count": 2, "coverage": "c"}
HEAVY = {"works": "(1 + t/eta)^(-a)"}
FADING = {"kind": "chain", "transitions": [{"from": "up", "to": "down", "rate": "max(0, 100 - x)"}], "down": "down"}
SLOPE = sympy.Rational(100, 121)  # λ/(λ + μ)²


def system(up=None, **components):
    return {"kind": "system", "components": components, "up": up or " and ".join(components)}


def project(model, sections=None, **parameters):
    spec = {"parameters": {"lambda": 0.01, "mu": 0.1} | parameters, "models": {"m": model}} | (sections or {})
    return derive.build(spec)


def found(model, must, over, **parameters):
    requirements = {"requirements": {"r": {"require": must, "find": over}}}
    (entry,) = project(model, requirements, **parameters).compare("r")["options"]
    return [(x["from"], x["to"], x["includes_from"], x["includes_to"]) for x in entry["find"]["met"]]


@pytest.mark.parametrize("numeric", [False, True])
def test_operators_and_periods_at_a_rate_of_zero(numeric):
    series = project(system(a=UNIT, b={"failure": "nu"}), nu=0)
    assert float(series.solve("diff(m.availability, mu)", numeric=numeric).value) == pytest.approx(SLOPE, rel=1e-9)
    assert float(series.solve("elasticity(m.unavailability, mu)", numeric=numeric).value) == pytest.approx(-10 / 11)
    assert float(series.solve("m.mut", numeric=numeric).value) == pytest.approx(100, rel=1e-9)
    with pytest.raises(derive.UnsupportedError, match="jumps"):
        series.solve("diff(m.availability, nu)", numeric=numeric)


def test_the_formula_shown_is_the_one_that_holds_or_says_that_it_does_not():
    series = project(system(a=UNIT, b={"failure": "nu"}), nu=0)
    slope = series.solve("diff(m.availability, mu)")
    assert slope.text == "lambda/(lambda + mu)^2"
    assert "does not hold at nu = 0" in slope.notes[-1]
    assert "needs nu > 0" in series.solve("m.availability").notes[-1]
    assert not series.solve("m.availability", {"nu": 1}).notes


@pytest.mark.parametrize("numeric", [False, True])
def test_a_measure_within_a_model(numeric):
    models = {"m": system(a=UNIT, b={"failure": "nu"}), "outer": system(x={"works": "m.availability"})}
    nested = derive.build({"parameters": {"lambda": 0.01, "mu": 0.1, "nu": 0}, "models": models})
    assert float(nested.solve("diff(outer.availability, mu)", numeric=numeric).value) == pytest.approx(SLOPE, rel=1e-9)
    assert float(nested.solve("outer.availability", numeric=numeric).value) == pytest.approx(10 / 11, rel=1e-9)


@pytest.mark.parametrize("numeric", [False, True])
def test_a_leading_term_whose_general_coefficient_vanishes(numeric):
    pair = project(system(a=PAIR | {"recovery": 10}), c=1)
    assert float(pair.solve("leading(m.unavailability, lambda)", numeric=numeric).value) == pytest.approx(0.01)
    level = pair.solve("leading((c - 1 + mu - 1/10)*lambda + lambda^2, lambda)", numeric=numeric)
    assert float(level.value) == pytest.approx(1e-4)


def test_a_derivative_up_to_the_end_of_a_probability():
    pair = project(system(a=PAIR | {"recovery": 10}), c=1)
    near = pair.solve("diff(m.unavailability, c)", {"c": "1 - 10^-30"})
    assert float(pair.solve("diff(m.unavailability, c)").value) == pytest.approx(float(near.value), rel=1e-12)


def test_perfect_coverage_is_a_case_of_its_own():
    (verdict,) = project(system(a=PAIR), c=0.9).verify({"of": "m.availability", "equals": "0"})
    assert verdict.verdict == "fails"
    assert verdict.to_json()["counterexample"]["at"]["c"] == "1"
    assert found(system(a=PAIR), "m.availability >= 0.9", {"c": [0, 1]}, c=0.9) == [("1", "1", True, True)]


def test_a_mean_that_may_be_infinite():
    claim = {"of": "m.mttf", "equals": "eta/(3*a - 1)"}
    three = system(x=HEAVY | {"count": 3, "need": 3})
    (verdict,) = project(three, a=2, eta=100).verify(claim)
    assert verdict.verdict == "fails"
    assert sympy.Rational(verdict.to_json()["counterexample"]["at"]["a"]) <= sympy.Rational(1, 3)
    assert project(three, a={"value": 2, "range": [0.5, 9]}, eta=100).verify(claim)[0].verdict == "holds"
    assert "The formula holds for 3*a > 1." in project(three, a=2, eta=100).solve("m.mttf").notes
    assert found(system(x=HEAVY), "m.mttf >= 500", {"a": [0.5, 3]}, a=2, eta=100) == [("0.5", "1.2", True, True)]


def test_a_ranking_across_an_infinite_mean():
    comparison = {"c": {"options": {"part": "m.mttf", "goal": "500"}, "vary": {"a": [0.5, 3]}}}
    ranking = project(system(x=HEAVY), {"comparisons": comparison}, a=2, eta=100).compare("c")
    assert [(x["from"], x["to"], x["order"][0]) for x in ranking["intervals"]] == [
        ("0.5", "1.2", "part"),
        ("1.2", "3", "goal"),
    ]


def test_a_rate_that_vanishes_on_a_stretch():
    fading = project(FADING, x=1)
    (verdict,) = fading.verify({"holds": "m.failure_probability >= 1"})
    assert verdict.verdict == "fails"
    assert sympy.Rational(verdict.to_json()["counterexample"]["at"]["x"]) >= 100
    assert fading.verify({"holds": "m.failure_probability >= 0"})[0].verdict == "holds"
    assert found(FADING, "m.failure_probability <= 0.5", {"x": [0, 200]}, x=1) == [("100", "200", True, True)]
    assert float(fading.solve("integral(m.failure_probability, x, 0, 200)").value) == pytest.approx(100, rel=1e-3)


@pytest.mark.parametrize("numeric", [False, True])
def test_a_limit_with_a_negative_parameter(numeric):
    law = {"works": "exp(-lambda*(exp(x*t) - 1)/x)"}
    ageing = project(system(a=law), x={"value": -1, "range": [-2, 2]}, **{"lambda": 0.001})
    assert float(ageing.solve("m.availability", numeric=numeric).value) == pytest.approx(math.exp(-0.001), rel=1e-12)
    assert ageing.verify({"of": "m.availability", "equals": "0"})[0].verdict == "fails"
    assert "The formula holds for x > 0." in ageing.solve("m.availability").notes


def test_an_integral_over_a_ratio_or_a_size():
    unit = project(system(a=UNIT | {"count": "n"}), {"define": {"rho": "lambda/mu"}}, n=1)
    result = unit.solve("integral(m.availability, rho, 0, 1)")
    assert float(result.value) == pytest.approx(math.log(2), rel=1e-12)
    assert float(unit.solve(result.text).value) == pytest.approx(math.log(2), rel=1e-12)
    with pytest.raises(derive.InputError, match="size"):
        unit.solve("integral(m.availability, n, 1, 2)")


def test_an_error_in_a_definition_has_its_line(run, spec_file, tmp_path):
    spec = spec_file("parameters: {lambda: 0.01, z: 0}\ndefine:\n  fine: 2*lambda\n  bad: lambda/z\n")
    assert run("solve", spec, "3*bad").err.startswith(f"{spec}:4: ")
    assert run("report", spec, "--engine", "typst", "-o", tmp_path / "r.pdf").err.startswith(f"{spec}:4: ")


def test_an_estimate_says_so_and_proves_nothing():
    ageing = project(system(a={"works": "exp(-t - t^2.5)"}))
    result = ageing.solve("m.mttf")
    assert "estimate" in result.notes[-1]
    assert ageing.verify({"of": "m.mttf", "printed": f"{float(result.value):.4f}"})[0].verdict == "undecided"
