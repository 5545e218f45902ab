"""What users write is read as they mean it, or refused. The values come from mpmath or are worked by hand."""

import mpmath
import pytest
import sympy

import derive
from derive.analysis.operators.rounded import rounded_form
from derive.expressions import guarded
from derive.expressions.names import canonical
from derive.expressions.plain import plain
from derive.expressions.reader import Scope, read
from derive.expressions.units import Clock
from derive.spec.requirements import read_requirements


@pytest.mark.parametrize("word", ["Αθήνα", "ΑΘΗΝΑ", "Κως", "Νέα Σμύρνη"])
def test_a_greek_word_stays_as_written(word):
    assert canonical(word) == word


def test_greek_symbols_are_spelled_out():
    spelled = ["lambda", "lambda_1", "lambdap", "betalambda", "lambda_δίκτυο"]
    assert list(map(canonical, ["λ", "λ₁", "λp", "βλ", "λ_δίκτυο"])) == spelled


@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize("section", ["parameters", "define"])
def test_a_high_power_near_one_is_valued_without_being_multiplied_out(section, numeric):
    steps = [{"from": "ok", "to": "lost", "rate": "h"}]
    models = {"m": {"kind": "chain", "transitions": steps, "down": "lost"}}
    project = derive.build({section: {"h": "1 - (1 - 1e-14)^(3.2e14)"}, "models": models})
    with mpmath.workdps(50):
        expected = float(1 - (1 - mpmath.mpf("1e-14")) ** 320_000_000_000_000)
    assert float(project.solve("1/m.mttf", numeric=numeric).value) == pytest.approx(expected, rel=1e-12)


def test_a_high_power_may_arise_from_values_and_reads_back():
    p, n = sympy.symbols("p n")
    made = guarded.substitute(3 * (1 - p) ** (7 * n), {p: sympy.Rational(1, 10**14), n: sympy.Integer(10**13)})
    assert float(made) == pytest.approx(3 * mpmath.exp(-0.7))
    assert read(plain(made), Scope()) == made
    assert float(read("exp(1 + 1e14*log(1 - 1e-14))", Scope())) == pytest.approx(1)
    with pytest.raises(derive.LimitError):
        read("(1 + 1e-14)^1e30", Scope())


UNIT = {"failure": "lambda", "repair": "mu"}
RATES = {"lambda": "0.01/h", "mu": "0.1/h"}
STEPS = [("S1", "S2", 1), ("S2", "S3", 2), ("S3", "S4", 4), ("S4", "S1", 8)]
RING = {
    "kind": "chain",
    "transitions": [dict(zip(("from", "to", "rate"), x, strict=True)) for x in STEPS],
    "down": "S4",
}


def single(component, parameters=None, name="u", **sections):
    model = {"kind": "system", "components": {name: component}, "up": f'"{name}"'}
    return derive.build({"parameters": parameters or {}, "models": {"m": model}} | sections)


def value(project, question):
    return float(project.solve(question).value)


def test_a_percentage_is_a_number_in_an_expression_and_a_unit_in_a_value():
    assert value(single({"works": "99.9%"}), "m.availability") == pytest.approx(0.999)
    in_percent = single({"works": "p"}, {"p": {"value": "99%", "unit": "%"}})
    assert value(in_percent, "m.availability") == pytest.approx(0.99)
    with pytest.raises(derive.InputError, match="unexpected"):
        read("t % 2", Scope())


def test_a_parameter_may_have_the_name_of_a_unit():
    parameters = {"h": 0.4, "MTTR": "24 h", "MTTF": "1 year"}
    assert value(single({"failure": "h/MTTF", "repair": "1/MTTR"}, parameters), "m.mdt") == 24
    with pytest.raises(derive.InputError, match="unknown name"):
        single(UNIT, {"h": 0.4, "lambda": "2/h", "mu": 1})


@pytest.mark.parametrize(
    ("condition", "bound"), [("m.mdt <= 1/2 d", 12), ("1/2 d >= m.mdt", 12), ("m.failure_frequency <= 1/2 d", 1 / 48)]
)
def test_a_fraction_before_a_unit_fits_the_other_side(condition, bound):
    spec = single(UNIT, RATES, requirements={"r": condition})._spec
    (requirement,) = read_requirements(spec)["r"].options[0].requirements
    assert [float(side) for side in (requirement.left, requirement.right) if side.is_number] == [pytest.approx(bound)]


@pytest.mark.parametrize(
    ("text", "hours"),
    [("1 year", 8760), ("1/2 d", 12), ("1/(2 d)", 1 / 48), ("1e-6/h", 1e-6), ("10^-2/d", 1 / 2400), ("50 FIT", 5e-8)],
)
def test_units_in_an_expression(text, hours):
    assert float(read(text, Scope(clock=Clock("h")))) == pytest.approx(hours)


@pytest.mark.parametrize("text", ["2a", "2*h", "t/h", "1/2 t", "t/2 d"])
def test_a_stray_letter_is_not_a_unit(text):
    with pytest.raises(derive.InputError, match=r"unknown name|ambiguous"):
        read(text, Scope(clock=Clock("h")))


def test_further_functions():
    project = single(UNIT, RATES)
    assert value(project, "log10(m.mttf) + log2(8)") == pytest.approx(5)
    assert value(project, "erf(mu) + 2*erfc(mu)") == pytest.approx(float(2 - mpmath.erf(0.1)))


@pytest.mark.parametrize(
    ("states", "share"), [("S1 or S4", 9), ("S1 or S1", 8), ("not (S1 or S2)", 3), ("S1 and S2", 0)]
)
def test_the_probability_of_several_states(states, share):
    ring = derive.build({"models": {"m": RING}})  # the mean stays are as 8 : 4 : 2 : 1
    assert value(ring, f"m.probability({states})") == pytest.approx(share / 15)


def test_a_component_whose_name_needs_quotes():
    with pytest.raises(derive.InputError) as caught:
        single(UNIT, RATES, name="P-1").solve("m.birnbaum(P-1)")
    assert 'quotes: "P-1"' in caught.value.hint


def test_a_rounded_formula_is_multiplied_out():
    t = sympy.Symbol("t")
    damped = sympy.Rational(1, 3) + sympy.exp(-t / 7) * (2 * sympy.sin(sympy.sqrt(2) * t) + t) / 3
    assert plain(rounded_form(damped, 3)) == plain(
        0.333 + 0.667 * sympy.exp(-0.143 * t) * sympy.sin(1.41 * t) + 0.333 * t * sympy.exp(-0.143 * t)
    )
    assert plain(rounded_form(sympy.exp(-((t / 3) ** 2)), 3)) == "exp(-0.111*t^2)"
    with pytest.raises(derive.InputError, match="only for printing"):
        single({"failure": "rounded(1/3, 2)"})


def test_huge_input_is_answered_or_refused():
    project = single(UNIT, RATES)
    with pytest.raises(derive.LimitError, match="operators within operators"):
        project.solve("diff(" * 30 + "m.reliability" + ", lambda)" * 30)
    expected = mpmath.rf(1.1, 5000) / mpmath.factorial(5000)
    assert value(project, "product(1 + mu/k, k, 1, 5000)") == pytest.approx(float(expected))
    with pytest.raises(derive.LimitError):
        single({"works": "p", "count": "10^400"}, {"p": 0.5}).solve("m.unavailability")


def test_units_in_models_and_questions():
    project = single({"failure": "1e-6/h", "repair": "1/(2 d)"})
    assert value(project, "m.unreliability(1 year)") == pytest.approx(float(-mpmath.expm1(-0.00876)))
    assert value(project, "m.mdt") == 48
    assert value(single({"failure": "1e-6/h"}, time_unit="year"), "m.mttf") == pytest.approx(1e6 / 8760)
    with pytest.raises(derive.InputError, match="has the dimension time"):
        single({"failure": "24 h"})
    with pytest.raises(derive.InputError, match="names no unit"):
        single({"failure": 0.1}).solve("m.reliability(1 year)")


def test_solve_prints_a_rounded_formula_at_the_values_given():
    project, question = single(UNIT, RATES), "rounded(m.point_availability, 3)"
    assert project.solve(question).text == "0.909 + 0.0909*exp(-0.11*t)"
    moved = project.solve(question, {"mu": 0.03, "t": 25})
    assert moved.text == "0.75 + 0.25*exp(-0.04*t)"
    assert float(moved.value) == pytest.approx(float(0.75 + 0.25 / mpmath.e))
