"""Proof tests: published values, textbook approximations, levels, and what is refused."""

import math
from pathlib import Path

import pytest
import sympy

import derive
from derive.errors import DeriveError

MODELS = Path(__file__).with_name("literature.yaml")
SYSTEM = "models: {m: {kind: system, components: {c: {%s}}, up: c}}\n"
CHAIN = "models: {m: {kind: chain, down: b, transitions: [{from: a, to: b, rate: 1}, %s]}}"


@pytest.fixture(scope="module")
def project():
    return derive.load(MODELS)


@pytest.mark.parametrize(
    ("model", "value"),
    [
        ("single", 0.00440681890654805),
        ("pair", 4.60046350012476e-4),
        ("voted", 7.67302698655512e-5),
        ("partial", 0.16349754146063),
        ("six", 0.00205823012621266),
    ],
)
def test_values_from_the_literature(project, model, value):
    assert float(project.solve(f"{model}.unavailability").value) == pytest.approx(value, rel=5e-15, abs=0)


@pytest.mark.parametrize(
    ("question", "textbook"),
    [
        ("one.unavailability, lambda", "lambda*T/2"),
        ("two.unavailability, lambda", "(lambda*T)^2/3"),
        ("three.unavailability, lambda", "(lambda*T)^2"),
        ("staggered.unavailability, lambda", "5*(lambda*T)^2/24"),
        ("two.failure_frequency, lambda", "lambda^2*T"),
        ("partial.unavailability, lambda", "lambda*(E*T_1 + (1 - E)*T_2)/2"),
        ("single.unavailability, lambda_h, lambda_d", "lambda_h*(T/2 + 1/mu) + lambda_d/mu"),
        ("pair.unavailability, lambda_h, lambda_d", "0.1*lambda_h*(T/2 + 1/mu) + 0.05*lambda_d/mu"),
    ],
)
def test_leading_terms(project, question, textbook):
    found = project.solve(f"leading({question})").formula
    if question.startswith("pair"):  # of two repairs, the first ends in half the time
        textbook = textbook.replace("/mu", "/(2*mu)")
    assert sympy.simplify(found - project.solve(textbook).formula) == 0


def test_the_leading_term_with_repair_is_the_limit(project):
    tiny = {"lambda_h": "2e-16", "lambda_d": "3e-16", "T": 20}
    rough = project.solve("leading(voted.unavailability, lambda_h, lambda_d)", tiny)
    whole = project.solve("voted.unavailability", tiny)
    assert float(rough.value) == pytest.approx(float(whole.value), rel=1e-12, abs=0)


def test_no_digits_are_lost_at_small_rates(project):
    found = project.solve("two.unavailability", {"lambda": "1e-6", "T": 1}).value
    assert float(found) == pytest.approx(1e-12 / 3 - 1e-18 / 4 + 7e-24 / 60, rel=1e-15, abs=0)


def test_a_value_holds_where_the_formula_does_not(project):
    """Over a cycle of 6, the ages of the two kinds of fault are these at the start of each stretch."""
    stretches = [(0, 0, 2), (0, 2, 1), (0, 0, 1), (0, 1, 2)]
    up = sum(math.exp(-0.042 * a - 0.058 * b) * -math.expm1(-0.1 * length) / 0.1 for a, b, length in stretches)
    found = project.solve("partial.availability", {"lambda": "0.1", "T_1": 2, "T_2": 3})
    assert float(found.value) == pytest.approx(up / 6, rel=1e-13)
    assert any("does not hold" in str(note) for note in found.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SYSTEM % "hidden: 1", "without 'test'"),
        (SYSTEM % "failure: 1, test: 1", "without 'hidden'"),
        (SYSTEM % "hidden: 1, test: 0", "must be positive"),
        (SYSTEM % "hidden: 1, test: 1, failure: 1", "needs a 'repair'"),
        (SYSTEM % "hidden: 1, test: 1, count: 2, standby: cold", "does not go with"),
        (SYSTEM % "hidden: 1, test: 2, partial_test: 1", "without 'partial_share'"),
        (CHAIN % "{from: b, to: a, every: 1, rate: 1}", "does not go with"),
        (CHAIN % "{from: b, to: a, every: 1}, {from: b, to: b, every: 1}", "at once"),
        (CHAIN % "{from: b, to: a, every: 1}, {from: a, to: b, every: sqrt(2)}", "no rational multiple"),
        (SYSTEM % "hidden: 1, test: 1" + "requirements: {r: m.mttf < SIL 2}", "a SIL bounds"),
        (SYSTEM % "hidden: 1, test: 1" + "requirements: {r: m.unavailability < SIL 5}", "1, 2, 3 or 4"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(DeriveError, match=message):
        loaded = derive.loads(text)
        loaded.check()
        float(loaded.solve("m.unavailability").value)


def test_a_partial_test_that_is_rarer_than_the_full_one_adds_nothing():
    found = derive.loads(SYSTEM % "hidden: 1, test: 1, partial_test: 2, partial_share: 0.5").solve("m.unavailability")
    assert float(found.formula) == pytest.approx(math.exp(-1), rel=1e-14)


def imported(tmp_path, *arguments):
    """The unavailability at t = 55 of a `periodic-test` whose arguments are all parameters."""
    names = "".join(f'<parameter name="x{k}"/>' for k in range(len(arguments)))
    values = (f'<define-parameter name="x{k}"><float value="{x}"/></define-parameter>' for k, x in enumerate(arguments))
    path = tmp_path / "tree.xml"
    path.write_text(
        '<opsa-mef><define-fault-tree name="f"><define-gate name="g"><or><basic-event name="a"/></or></define-gate>'
        f'</define-fault-tree><model-data><define-basic-event name="a"><periodic-test>{names}<system-mission-time/>'
        f"</periodic-test></define-basic-event>{''.join(values)}</model-data></opsa-mef>"
    )
    return float(derive.load(path).solve("system.unavailability", {"t": 55}).value)


@pytest.mark.parametrize("repair", [0.05, 0.3])
def test_an_imported_test_agrees_with_a_tested_component(tmp_path, repair):
    own = derive.loads(SYSTEM % f"hidden: 0.05, repair: {repair}, test: 20, offset: 7").solve(
        "m.point_availability(55)"
    )
    assert imported(tmp_path, 0.05, repair, 20, 7) == pytest.approx(1 - float(own.value), rel=1e-13)


@pytest.mark.parametrize("repair", [0, 0.02, 0.3])
def test_an_imported_test_that_finds_nothing(tmp_path, repair):
    found = imported(tmp_path, 0.02, 0.02, repair, 50, 0, 0, 20, 1, 0, 0)
    assert found == pytest.approx(-math.expm1(-0.02 * 55), rel=1e-13)


def test_a_sil_for_a_high_demand_is_per_hour():
    from derive.spec.requirements import read_requirements

    text = "time_unit: d\n" + SYSTEM % "hidden: 1, test: 1" + "requirements: {r: m.failure_frequency < SIL 2}"
    (option,) = read_requirements(derive.loads(text)._spec)["r"].options
    assert option.requirements[0].right == sympy.Rational(24, 10**6)
