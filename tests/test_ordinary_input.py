"""Files as people write and save them give the clean result."""

import json
import math
from fractions import Fraction

import pytest
import sympy
import yaml

import derive

SPEC = """\
title: Надійність
parameters:
  lambda: {value: 0.002, unit: 1/h}
  mu: {value: 0.1, unit: 1/h}
models:
  m:
    kind: chain
    transitions:
      - {from: ok, to: weak, rate: 2*lambda}
      - {from: weak, to: ok, rate: mu}
      - {from: weak, to: out, rate: lambda}
    down: [out]
"""
MTTF = (3 * Fraction("0.002") + Fraction("0.1")) / (2 * Fraction("0.002") ** 2)


def mttf(tmp_path, content):
    (tmp_path / "spec.yaml").write_bytes(content)
    return derive.load(tmp_path / "spec.yaml").solve("m.mttf").exact


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    assert mttf(tmp_path, SPEC.replace("\n", line_end).encode(encoding)) == MTTF


@pytest.mark.parametrize(
    "changes",
    [
        {"rate: mu": "rate: µ"},
        {"rate: mu": "rate: μ", "  lambda:": "  λ:"},
        {"2*lambda": "2λ"},
        {"2*lambda": "2·λ"},
        {"2*lambda": "2 × λ"},
        {"2*lambda": "3λ − λ"},
        {"2*lambda": "2λ²/λ"},
        {"2*lambda": "2(λ + μ) - 2 mu"},
        {"2*lambda": "2\u00a0*\u202flambda"},
        {"  lambda:": "  λ₁:", "2*lambda": "2*lambda_1", "rate: lambda": "rate: λ₁"},
        {"  lambda:": "  lambda1:", "2*lambda": "2λ₁", "rate: lambda": "rate: λ1"},
        {"lambda": "отказ", "ok": "работа", "weak": "часть"},
        {"0.002": "2E-3"},
        {"0.002": "2×10⁻³"},
        {"0.002": "'1/500'"},
        {"ok": "no", "weak": "on", "out": "0"},
        {"ok": "010", "weak": "10", "out": "null"},
        {"kind: chain": "KIND: Chain", "transitions": "Transitions", "rate:": "Rate:", "down:": "DOWN:"},
        {"    ": "\u00a0\u00a0\u00a0\u00a0", ": ": ":\u00a0"},
        {"kind: chain": "kind:\tchain\t"},
        {"value: 0.002, unit: 1/h": "value: 2000000, unit: FIT"},
        {"value: 0.002, unit: 1/h": "value: 17.52, unit: per year"},
        {"value: 0.002, unit: 1/h": "value: 2000, unit: failures per million hours"},
        {"value: 0.002, unit: 1/h": "value: 2e6 FIT"},
        {"value: 0.1, unit: 1/h": "value: 1/600, unit: min⁻¹"},
        {"value: 0.1, unit: 1/h": "value: 600, unit: minutes", "rate: mu": "rate: 1/mu"},
    ],
    ids=str,
)
def test_spellings(tmp_path, changes):
    text = SPEC
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    assert mttf(tmp_path, text.encode()) == MTTF


def test_json_with_tabs(tmp_path):
    data = yaml.safe_load(SPEC) | {"title": "\U0001d706"}
    assert mttf(tmp_path, json.dumps(data, indent="\t").encode()) == MTTF


def test_anchors_and_merge_keys():
    project = derive.loads(SPEC.replace("  m:\n", "  base: &base\n") + "  m: {<<: *base, initial: weak}\n")
    assert project.solve("base.mttf - m.mttf").exact == 1 / (2 * Fraction("0.002"))


def test_results_are_in_the_unit_that_the_parameters_share():
    result = derive.loads(SPEC.replace("1/h", "1/year")).solve("m.mttf")
    assert (result.exact, result.unit) == (MTTF, "year")
    result = derive.loads("time_unit: year\n" + SPEC).solve("m.mttf")
    assert (result.exact, result.unit) == (MTTF / 8760, "year")


def test_a_set_value_is_in_its_parameters_unit_unless_it_names_one():
    project = derive.loads(SPEC.replace("value: 0.002, unit: 1/h", "value: 5, unit: FIT"))
    for value in (2_000_000, "0.002/h", "17.52 per year"):
        assert project.solve("m.mttf", {"λ": value}).exact == MTTF
    assert project.solve("t", {"t": "2 years"}).exact == 17520


def test_a_model_from_python_data():
    rate = sympy.Symbol("lambda")
    model = {"kind": "system", "components": {"unit": {"count": 2, "failure": 2 * rate}}, "up": "unit"}
    result = derive.build({"parameters": {"lambda": 0.1}, "models": {"m": model}}).solve("m.mttf")
    assert (result.formula, result.exact) == (3 / (4 * rate), Fraction(15, 2))
    with pytest.raises(derive.InputError, match=r"spec\.models\.m\.up: .*unknown component 'x'"):
        derive.build({"parameters": {"lambda": 0.1}, "models": {"m": model | {"up": "x"}}})


def test_a_rate_without_a_unit_among_converted_ones_is_pointed_out():
    project = derive.loads(
        SPEC.replace("0.002, unit: 1/h", "5, unit: per year").replace(", unit: 1/h", "") + "time_unit: h\n"
    )
    assert project.warnings == ("<spec>:4: warning: 'mu' has no unit, so its unit of time is taken to be h",)


@pytest.mark.parametrize("unit", ["", "time_unit: h"])
def test_a_law_in_time_alone_has_no_dimension_to_check(unit):
    project = derive.loads(f"{unit}\nmodels: {{m: {{kind: system, components: {{a: {{works: exp(-t^2)}}}}, up: a}}}}")
    assert float(project.solve("m.mttf").value) == pytest.approx(math.sqrt(math.pi) / 2, rel=1e-14)


@pytest.mark.parametrize(
    ("parameter", "in_hours"),
    [
        ("{value: 3, unit: 10^-12/h}", Fraction(3, 10**12)),
        ("{value: 3, unit: 1/10¹⁰ h}", Fraction(3, 10**10)),
        ("{value: 3, unit: per 10⁶ h}", Fraction(3, 10**6)),
        ("{value: 3, unit: 1E-6/h}", Fraction(3, 10**6)),
        ("{value: 3, unit: h^(-1)}", 3),
        ("{value: 3, unit: Per Year}", Fraction(3, 8760)),
        ("{value: 3, unit: 1/(km/min)}", Fraction(3, 60)),
        ("{value: 3, unit: (1/km)*min}", Fraction(3, 60)),
        ("{value: 3, unit: A}", 3),
        ("3 хвилини", Fraction(3, 60)),
        ("3×10⁻³ 1/h", Fraction(3, 1000)),
        ("1/(24 h)", Fraction(1, 24)),
        ("5 % per 1000 h", Fraction(5, 100_000)),
    ],
)
def test_units(parameter, in_hours):
    assert derive.loads(f"time_unit: h\nparameters:\n  x: {parameter}").solve("x").exact == in_hours


@pytest.mark.parametrize(
    "parameter", ["5 min 30 s", "2 h 30", "3 1/2 h", "2×10-3", "10−6 1/h", "5 Ms", "{value: 1, unit: per 2 500 h}"]
)
def test_a_value_that_could_be_misread_is_refused(parameter):
    with pytest.raises(derive.InputError, match="<spec>:2"):
        derive.loads(f"parameters:\n  x: {parameter}")


def test_a_time_cannot_be_set_for_a_rate_without_a_unit():
    project = derive.loads(SPEC.replace("0.1, unit: 1/h", "0.1"))
    assert project.solve("m.mttf", {"mu": "2.4 per day"}).exact == MTTF
    with pytest.raises(derive.InputError, match="has the dimension time"):
        project.solve("m.mttf", {"mu": "10 h"})


def test_without_units_a_rate_may_be_a_pure_number():
    project = derive.loads("""
        parameters: {N: 3}
        models:
          m:
            kind: chain
            variables: {n: [0, N]}
            rules: [{when: n < N, rate: N - n, set: {n: n + 1}}]
            down: n == N
        """)
    assert project.solve("m.mttf").exact == Fraction(1, 3) + Fraction(1, 2) + 1


@pytest.mark.parametrize("misspelt", ["OK", "okk", "оk"])
def test_a_misspelt_target_state_is_pointed_out(misspelt):
    (warning,) = derive.loads(SPEC.replace("to: ok", f"to: {misspelt}")).warnings
    assert warning.startswith("<spec>:10: ")
    assert "a misspelling of 'ok'" in warning
    assert not derive.loads(SPEC.replace("to: ok", "to: safe")).warnings


def test_a_down_state_called_null():
    assert derive.loads(SPEC.replace("[out]", "out").replace("out", "null")).solve("m.mttf").exact == MTTF


def test_a_greek_letter_in_a_quoted_name():
    assert derive.loads(SPEC.replace("out", "β-1")).solve('m.probability("β-1")').exact == 1


def test_the_absolute_value_of_an_exponential():
    assert float(derive.loads(SPEC).solve("abs(exp(-mu/lambda))").value) == pytest.approx(math.exp(-50), rel=1e-14)
