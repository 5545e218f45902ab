"""Systems of sub-models, against the same systems written out, and measures used inside other models."""

from decimal import Decimal

import pytest
import sympy

import derive
from derive.analysis.usual import usual_expressions
from derive.errors import InputError, LimitError, UnsupportedError

lam, mu, nu, p, t = sympy.symbols("lambda mu nu p t")
UNIT = {"failure": "lambda", "repair": "mu"}
VALUES = {"lambda": "1/100", "mu": "1/10", "nu": "1/50", "p": "9/10", "T": 2, "M": 3}


def system(up, **components):
    return {"kind": "system", "components": components, "up": up}


def chain(down, *transitions, **keys):
    moves = [dict(zip(("from", "to", "rate"), move, strict=True)) for move in transitions]
    return {"kind": "chain", "transitions": moves, "down": [down]} | keys


def project(**models):
    parts = {
        "pair": system("u", u=UNIT | {"count": 2}),
        "cell": chain("bad", ("ok", "bad", "lambda"), ("bad", "ok", "mu")),
        "stages": chain("c", ("a", "b", "lambda"), ("b", "c", "nu")),
    }
    return derive.build({"parameters": VALUES, "models": parts | models})


def same(result, expected):
    return sympy.simplify(result.formula - expected) == 0


@pytest.mark.parametrize("measure", ["mttf", "ttf_variance", "reliability(300)", "hazard(300)"])
@pytest.mark.parametrize("numeric", [False, True])
def test_nested_repairable_sub_models_in_parallel(measure, numeric):
    both = project(
        twin=system("u", u={"model": "cell", "count": 2}),
        nested=system("a or b", a={"model": "twin"}, b={"model": "pair"}),
        flat=system("u", u=UNIT | {"count": 4}),
    )
    nested = both.solve(f"nested.{measure}", numeric=numeric).value
    assert abs(nested / both.solve(f"flat.{measure}").value - 1) < 1e-12


def test_mttf_of_repairable_sub_models_in_series_has_no_roots():
    expected = (11 * lam**2 + 6 * lam * mu + mu**2) / (4 * lam**2 * (3 * lam + mu))
    found = project(m=system("a and b", a={"model": "pair"}, b={"model": "pair"})).solve("m.mttf")
    assert found.formula == expected


def test_an_exponential_law_and_an_initial_distribution_join_the_chain():
    start = chain("bad", ("ok", "bad", "nu"), initial={"ok": "p", "bad": "1 - p"})
    models = project(
        start=start,
        by_law=system("a or b", a=UNIT, b={"works": "p*exp(-nu*t)"}),
        by_model=system("a or b", a=UNIT, b={"model": "start"}),
        by_rate=system("a or b", a=UNIT, b={"failure": "nu"}),
    )
    expected = p * models.solve("by_rate.mttf").formula + (1 - p) / lam
    assert same(models.solve("by_law.mttf"), expected)
    assert same(models.solve("by_model.mttf"), expected)


def test_a_part_without_a_chain_is_refused_and_left_out_of_the_usual_measures():
    models = project(
        worn=system("u", u={"works": "exp(-(nu*t)^2)"}),
        m=system("a or b", a={"model": "pair"}, b={"model": "worn"}),
        top=system("a and b", a={"model": "m"}, b={"failure": "nu"}),
    )
    with pytest.raises(UnsupportedError, match="'b' is a copy of 'worn', which cannot join"):
        models.solve("m.mttf")
    assert all(models.solve(expression).text for expression in usual_expressions(models._spec))


def test_a_measure_inside_a_model_at_coinciding_roots_and_at_a_zero_rate():
    models = project(
        covered=system("u", u=UNIT | {"count": 2, "coverage": "p"}),
        a=system("u", u={"works": "stages.reliability"}),
        b=system("u", u={"works": "covered.availability"}),
    )
    assert abs(models.solve("a.reliability(100)", {"nu": "1/100"}).value - 2 / sympy.E) < 1e-15
    assert models.solve("b.availability", {"p": 1}).exact == sympy.Rational(120, 121)


def test_mttf_of_a_law_with_roots_is_rational():
    assert (
        project(m=system("u", u={"works": "pair.reliability"})).solve("m.mttf").text == "(3*lambda + mu)/(2*lambda^2)"
    )


def test_notes_and_signs_with_a_fixed_part():
    models = project(m=system("a or b", a={"failure": "lambda + nu", "repair": "mu"}, b={"works": "p"}))
    assert models.solve("m.mttf").notes == ("Failure is not certain.",)
    assert models.solve("m.mttf - pair.mttf").text == "inf"
    assert models.solve("m.hazard").text.startswith("(1 - p)*(lambda + nu)*exp(")


def test_steps_with_a_common_cause_inside_a_repaired_group():
    model = system("atleast(2, a, b, c)", a=UNIT, b=UNIT | {"count": 2}, c=UNIT)
    result = project(m=model | {"common_cause": [{"members": ["b"], "beta": "p"}]}).solve("m.availability")
    assert any("Q = [" in str(step) for step in result.steps)


def test_huge_groups_are_answered_or_refused():
    models = project(m=system("u", u={"count": "10^9", "works": "1e-9"}), n=system("u", u=UNIT | {"count": "10^9"}))
    assert abs(models.solve("m.unavailability", numeric=True).value - 0.36787944098750260) < 1e-15
    assert models.solve("n.mut").steps
    with pytest.raises(LimitError):
        models.solve("n.mttf")


def test_a_deep_hierarchy_of_numbers():
    models = {"m0": system("u", u={"works": "0.9"})}
    models |= {f"m{k}": system("u", u={"model": f"m{k - 1}", "count": 2}) for k in range(1, 31)}
    value = derive.build({"models": models}).solve("m30.unavailability").to_json()["value"]
    assert Decimal(value) == Decimal(f"1e-{2**30}")


def test_sympy_evaluates_the_nested_sums_of_a_formula_for_any_size():
    group = project(m=system("u", u=UNIT | {"count": "M", "need": 2}))
    formula = group.solve("m.mttf", general="M").formula.subs({"M": 4, "lambda": 1, "mu": 2})
    assert formula.doit() == sympy.Rational(9, 4)
    assert abs(formula.evalf() - 2.25) < 1e-14


@pytest.mark.parametrize("change", [{"set": {"n": "log(n)"}}, {"set": {"n": "sqrt(n - 1)"}}, {"when": "log(n) < 1"}])
def test_a_rule_that_is_undefined_in_a_state(change):
    rule = {"when": "n < 2", "rate": 1, "set": {"n": "n + 1"}} | change
    with pytest.raises(InputError, match="in state n=0"):
        project(m={"kind": "chain", "variables": {"n": [0, 2]}, "rules": [rule], "down": "n == 2"}).solve("m.mttf")


@pytest.mark.parametrize(
    "model",
    [
        chain("b", ("a", "b", "lambda"), ("b", "a", "mu"), ("a", "c", "mu")),
        system("u", u={"count": "n", "works": "p"}),
        system("u and v", u={"count": "n", "failure": "lambda"}, v={"failure": "mu"}),
        system("u and v", u=UNIT | {"count": "n"}, v=UNIT),
    ],
)
def test_the_usual_measures_are_ones_that_the_model_has(model):
    spec = derive.build({"parameters": VALUES | {"n": None}, "models": {"m": model}})
    assert all(spec.solve(expression).text for expression in usual_expressions(spec._spec))


def test_a_constant_hazard_rate_has_no_leading_minus():
    model = system("u", u=UNIT | {"count": 3, "need": 3}) | {"common_cause": [{"members": ["u"], "beta": "p"}]}
    result = project(m=model).solve("m.hazard")
    assert same(result, lam * (3 - 2 * p))
    assert not result.text.startswith("-")
