"""Formulas rest on an argument: each construction refuses a model outside its hypotheses."""

from fractions import Fraction
from math import comb

import mpmath
import pytest
import sympy
from time_oracle import close, group, listed, mp, project_of

import derive
from derive.algebra.symbolic import recurrences, series
from derive.analysis.birth_death import ladder_formulas
from derive.errors import InputError, UnsupportedError

ONE = group(failure="lambda", repair="mu")


@pytest.fixture(autouse=True)
def digits():
    with mpmath.workdps(40):
        yield


def project(models, **parameters):
    return derive.build({"parameters": {"lambda": "0.01", "mu": "0.1", **parameters}, "models": models})


def system(up, **components):
    return {"kind": "system", "components": components, "up": up}


def test_spares_that_appear_only_at_large_sizes():
    spec = project({"one": ONE, "m": group(count="n + floor(n/6)", need="n", model="one")}, n=6)
    assert close(spec.solve("m.reliability(100)"), mp("0.14958110244486"), 13)
    with pytest.raises(UnsupportedError, match="restored while the system is still up"):
        spec.solve("m.reliability(100)", general=["n"])
    up = Fraction(10, 11)
    assert close(spec.solve("m.availability", general=["n"]), mp(up**7 + 7 * up**6 * (1 - up)))


def test_repairable_copies_in_series_have_a_reliability_for_any_size():
    spec = project({"one": ONE, "m": group(count="n", need="n", model="one")}, n=9)
    assert close(spec.solve("m.reliability(100)", general=["n"]), mpmath.exp(-9))


def test_units_that_pause_together_only_at_large_sizes():
    model = group(count="1 + floor(n/6)", need="1 + floor(n/6)", failure="lambda", repair="mu", fail_while_down=False)
    with pytest.raises(UnsupportedError, match="stop failing together"):
        project_of(model, n=6).solve("m.point_availability(10)", general=["n"])


def line(birth, death, n=11):
    rules = [
        {"when": "x < n", "rate": birth, "set": {"x": "x + 1"}},
        {"when": "x > 0", "rate": death, "set": {"x": "x - 1"}},
    ]
    return project_of({"kind": "chain", "variables": {"x": [0, "n"]}, "rules": rules, "down": "x == n"}, n=n, p="0.5")


@pytest.mark.parametrize("rates", [("lambda", "(x - 7)^2*mu"), ("abs(x - 8)*lambda", "mu")])
def test_a_rate_that_vanishes_in_a_late_state(rates):
    with pytest.raises(UnsupportedError, match="may be zero"):
        line(*rates).solve("m.availability", general=["n"])


def test_a_rate_that_runs_out_limits_the_sizes():
    spec = line("max(0, 8 - x)*lambda", "mu")
    assert close(spec.solve("m.availability", general=["n"]), 1)
    n = sympy.Symbol("n")
    solver = spec._solvers.at({}, general=[n])
    premises = solver.premises(derive.expressions.atoms.Measure("m", "availability"))
    assert [any(x.is_broken_at({n: sympy.Integer(size)}) for x in premises) for size in (8, 9)] == [False, True]


@pytest.mark.parametrize(
    ("birth", "death"),
    [("lambda", "mu"), ("lambda", "x*mu"), ("(n - x)*lambda", "x*mu"), ("(1 - x/n)*lambda", "(1 - 1/2^x)*mu")],
)
def test_proved_forms_meet_the_recurrence_far_from_the_sizes_checked(birth, death):
    result, total, stage = line(birth, death, n=23).solve("m.mttf", general=["n"]), 0, 0
    for x in range(23):
        point = {"x": sympy.S(x), "n": sympy.S(23), "a": sympy.Rational(1, 100), "mu": sympy.Rational(1, 10)}
        onwards, back = (sympy.sympify(rate.replace("lambda", "a"), point) for rate in (birth, death))
        stage = (1 + back * stage) / onwards
        total += stage
    assert close(line(birth, death, n=23).solve(result.text), mp(str(total)))
    assert "proved" in str(result.method)


@pytest.mark.parametrize(("birth", "death"), [("lambda", "mu"), ("lambda", "x*mu"), ("(n - x)*lambda", "x*mu")])
def test_the_single_sums_are_proved_and_not_passed_over(birth, death):
    assert line(birth, death).solve("m.mttf", general=["n"]).text.count("sum(") == 1


def test_a_closed_form_that_is_right_only_at_small_sizes_is_not_used(monkeypatch):
    right = ladder_formulas.running_product

    def wrong(term, index, low, high, sizes):
        return right(term, index, low, high, sizes) * (1 + sympy.floor(high / 7))

    monkeypatch.setattr(ladder_formulas, "running_product", wrong)
    spec = line("lambda", "x*mu")
    for measure in ("m.unavailability", "m.mttf"):
        assert close(spec.solve(measure, general=["n"]), mp(str(spec.solve(measure).value)))


def test_recurrences_tell_true_closed_forms_from_false_ones():
    j, n, factorial = *sympy.symbols("j n"), sympy.factorial
    assert recurrences.is_product(sympy.binomial(n, j) * 2**j, 2 * (n - j + 1) / j, j, sympy.S.One)
    assert not recurrences.is_product(sympy.binomial(n, j) * 2 ** (j + 1), 2 * (n - j + 1) / j, j, sympy.S.One)
    capped = factorial(sympy.Min(j, n)) * n ** sympy.Max(j - n, 0)
    assert recurrences.is_product(capped, sympy.Min(j, n), j, sympy.S.One)
    assert not recurrences.is_product(factorial(j), sympy.Min(j, n), j, sympy.S.One)
    assert recurrences.is_antidifference(factorial(j), j * factorial(j), j)
    assert not recurrences.is_antidifference(factorial(j), factorial(j + 1), j)
    assert not recurrences.has_no_pole(factorial(7 - j), [{j: sympy.S.Zero}, {j: n}], [])


def test_no_term_leads_if_another_overtakes_it_at_large_sizes():
    x, n, k = sympy.symbols("x n k")
    assert series.leading_for_any_size(x**n + 2 * x ** (n + k), x) == (n, 1)
    with pytest.raises(UnsupportedError, match="leads for every size"):
        series.leading_for_any_size(x**k + x ** (n + 20), x)


def leading(coefficient):
    return derive.build({"parameters": {"x": "0.1", "a": 7, "b": 2}}).solve(f"leading(({coefficient})*x + x^2, x)")


@pytest.mark.parametrize(
    "zero", ["log(a*b) - log(a) - log(b)", "sin(a)^2 + cos(a)^2 - 1", "sqrt(4*a + 4) - 2*sqrt(a + 1)"]
)
def test_a_coefficient_that_is_proved_zero_is_dropped(zero):
    assert leading(f"exp(x)*({zero})").text == "x^2"


def test_a_coefficient_that_is_zero_only_where_it_was_tried_is_not():
    with pytest.raises(UnsupportedError, match="not proved to be zero"):
        leading("exp(x)*(abs(a - 5) + a - 5)")


def clock(up, down, *more):
    moves = [("new", "on", 1000), ("on", "off", {"after": up}), ("off", "on", {"after": down}), *more]
    return listed(moves, ["off"], "semi-markov", initial="new")


CLOCKS = {"c": clock(2, 1), "d": clock(4, 2), "held": group(model="c"), "racing": clock(2, 1, ("on", "off", "nu"))}


@pytest.mark.parametrize(
    "model",
    [
        group(model="c", count=2, need=1),
        system("a or b", a={"model": "c"}, b={"model": "d"}),
        system("a and b", a={"model": "held"}, b={"model": "c"}),
        group(model="racing", count=2, need=1),
    ],
)
@pytest.mark.parametrize("numeric", [False, True])
def test_copies_that_keep_in_step(model, numeric):
    for measure in ("availability", "failure_frequency"):
        with pytest.raises(UnsupportedError, match="keep in step"):
            project({**CLOCKS, "m": model}, nu=0).solve(f"m.{measure}", numeric=numeric)


def test_any_number_of_copies_that_keep_in_step():
    with pytest.raises(UnsupportedError, match="keep in step"):
        project({**CLOCKS, "m": group(model="c", count="n", need=1)}, nu=0, n=2).solve("m.availability", general=["n"])


def test_one_cycle_is_independent_of_whatever_forgets_its_phase():
    spec = project({**CLOCKS, "m": system("a or b", a={"model": "c"}, b={"model": "racing"})}, nu=1)
    assert close(spec.solve("m.unavailability"), 1 / (2 - mpmath.exp(-2)) / 3)


def test_the_order_of_repairs_matters_where_a_failure_can_bring_the_system_up():
    parts = {"a": {"failure": 1, "repair": 2}, "b": {"failure": 3, "repair": 5}, "z": {"fails": "0.5"}}
    model = system("(a and b) or (not z and (a or b))", **parts) | {"crews": 1, "fail_while_down": False}
    with pytest.raises(InputError, match="'repair_order' is required"):
        project({"m": model}).solve("m.availability")
    for order, value in (("priority", "0.610188"), ("fifo", "0.617842")):
        assert close(project({"m": model | {"repair_order": order}}).solve("m.availability"), mp(value), 6)


@pytest.mark.parametrize("need", [9998, 10000])
def test_a_large_group_of_numbers_has_a_short_formula(need):
    result = project({"m": group(works="0.9999", count=10000, need=need)}).solve("m.availability")
    works = mp("0.9999")
    assert close(result, sum(comb(10000, k) * works**k * (1 - works) ** (10000 - k) for k in range(need, 10001)), 11)
    assert len(str(result.to_json())) < 2000


def nested(unit, depth=40):
    models = {"m0": group(**unit)}
    for level in range(1, depth + 1):
        copy = {"model": f"m{level - 1}"}
        models[f"m{level}"] = system("a or b" if level % 2 else "a and b", a=copy, b=copy)
    return project(models, p="0.618")


@pytest.mark.parametrize("unit", [{"works": "p"}, {"works": "0.618"}, {"failure": "0.382", "repair": "0.618"}])
def test_forty_levels_of_doubled_models(unit):
    with mpmath.workdps(60):
        works = mp("0.618")
        for level in range(1, 41):
            works = 1 - (1 - works) ** 2 if level % 2 else works**2
    for numeric in (False, True):
        assert close(nested(unit).solve("m40.availability", numeric=numeric), works, 14)
