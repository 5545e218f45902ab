"""Exported code gives the right value or none, and knows how many digits it keeps."""

import itertools
import math
import re
import shutil
import subprocess

import mpmath
import pytest
import yaml

import derive

UNIT = {"failure": "lambda", "repair": "mu"}
PAIR = UNIT | {"count": 2, "coverage": "c"}
FADING = {"kind": "chain", "transitions": [{"from": "up", "to": "down", "rate": "max(0, 100 - x)"}], "down": "down"}


def system(crews=None, **components):
    shared = {"crews": crews} if crews else {}
    return {"kind": "system", "components": components, "up": " and ".join(components)} | shared


def spec(model, **parameters):
    return {"parameters": {"lambda": 0.01, "mu": 0.1} | parameters, "models": {"m": model}}


@pytest.fixture
def export(run, spec_file):
    def exported(data, expression, language="python"):
        outcome = run("export", spec_file(yaml.safe_dump(data, sort_keys=False)), expression, "--to", language)
        assert outcome.status == 0, outcome.err
        return outcome

    return exported


def function_in(outcome):
    scope = {}
    exec(outcome.out, scope)
    return list(scope.values())[-1]


def in_c(outcome, arguments, folder):
    if not shutil.which("gcc"):
        pytest.skip("gcc is not installed")
    (name,) = re.findall(r"^double (\w+)\(", outcome.out, re.MULTILINE)
    main = f'#include <stdio.h>\nint main(void) {{ printf("%.17g", {name}({", ".join(map(repr, arguments))})); }}\n'
    (folder / "f.c").write_text(outcome.out + main, encoding="utf-8")
    subprocess.run(["gcc", "-std=c99", "-Wall", "-Werror", "f.c", "-o", "f", "-lm"], cwd=folder, check=True)
    return float(subprocess.check_output([folder / "f"]))


@pytest.mark.parametrize(
    ("expression", "value"), [("diff(m.availability, mu)", 100 / 121), ("m.mut", 100), ("m.availability", 10 / 11)]
)
def test_at_a_rate_of_zero_the_formula_that_holds_is_exported(export, expression, value):
    outcome = export(spec(system(a=UNIT, b={"failure": "nu"}), nu=0), expression)
    function = function_in(outcome)
    assert function(*(0.01, 0.1)[: function.__code__.co_argcount]) == pytest.approx(value)
    assert float(re.search(r"the result is ([\d.]+\d)", function.__doc__)[1]) == pytest.approx(value)
    assert "only for nu = 0" in function.__doc__ and "only for nu = 0" in outcome.err


def test_a_leading_term_at_perfect_coverage(export):
    data = spec(system(a=PAIR | {"recovery": 10}), c=1)
    assert function_in(export(data, "leading(m.unavailability, lambda)"))(0.01, 0.1) == pytest.approx(0.01)
    general = function_in(
        export(data | {"parameters": data["parameters"] | {"c": 0.9}}, "leading(m.unavailability, lambda)")
    )
    assert math.isnan(general(**dict.fromkeys(general.__code__.co_varnames[: general.__code__.co_argcount], 1)))


def test_a_mean_that_may_be_infinite(export, tmp_path):
    data = spec(system(x={"works": "(1 + t/eta)^(-a)", "count": 3, "need": 3}), a=2, eta=100)
    mttf = function_in(export(data, "m.mttf"))
    assert mttf(2, 100) == pytest.approx(20)
    assert math.isnan(mttf(0.2, 100)) and "3*a > 1" in mttf.__doc__
    assert math.isnan(in_c(export(data, "m.mttf", "c"), (0.2, 100), tmp_path))
    assert "result((3*a <= 1) & true(size(result))) = NaN;" in export(data, "m.mttf", "matlab").out
    data["parameters"]["a"] = 0.2
    assert function_in(export(data, "m.mttf"))() == math.inf


def test_a_rate_that_fades(export):
    assert function_in(export(spec(FADING, x=200), "m.failure_probability"))() == 0
    assert "not among its arguments: x" in function_in(export(spec(FADING, x=1), "m.failure_probability")).__doc__
    rated = function_in(export(spec(FADING, x=1), "x*m.failure_probability"))
    assert rated(50) == 50 and math.isnan(rated(200))


@pytest.mark.parametrize("edge", [{}, {"nu": 0, "c": 1}])
def test_an_edge_where_the_formula_holds_stays_open(export, edge):
    series = spec(system(a=UNIT, b={"failure": "nu", "repair": "mu"}), **{"nu": 0.02} | edge)
    assert function_in(export(series, "m.availability"))(0.01, 0.1, 0) == pytest.approx(10 / 11)
    pair = spec(system(a=PAIR | {"recovery": 10}), **{"c": 0.9} | edge)
    assert function_in(export(pair, "m.unavailability"))(0.01, 0.1, 1) == pytest.approx(1 / 121)


@pytest.mark.parametrize("measure", ["availability", "mttf", "mut", "mdt", "failure_frequency", "unreliability(50)"])
@pytest.mark.parametrize("model", [system(a=PAIR | {"recovery": 10}), system(a=UNIT, b={"failure": "c", "repair": 1})])
def test_no_corner_contradicts_solve(export, model, measure):
    data = spec(model, c=0.9)
    function, project = function_in(export(data, f"m.{measure}")), derive.build(data)
    names = [name.rstrip("_") for name in function.__code__.co_varnames[: function.__code__.co_argcount]]
    answered = 0
    for point in itertools.product(*({"c": (0, 0.5, 1)}.get(name, (0, 0.25)) for name in names)):
        try:
            found = function(*point)
        except ZeroDivisionError:
            continue
        if not math.isnan(found):
            true = project.solve(f"m.{measure}", dict(zip(names, point, strict=True))).value
            assert found == pytest.approx(float(true), rel=1e-9, abs=1e-15), point
            answered += 1
    assert answered


def test_many_rates_of_zero(export):
    parts = {f"u{i}": {"failure": f"f{i}", "repair": "mu"} for i in range(12)}
    rates = [0] * 5 + [0.01] * 7
    function = function_in(export(spec(system(**parts), **{f"f{i}": x for i, x in enumerate(rates)}), "m.availability"))
    assert function(0.1, *rates) == pytest.approx((10 / 11) ** 7)
    assert function(0.1, 0, *[0.01] * 11) == pytest.approx((10 / 11) ** 11)
    assert math.isnan(function(0, *rates))


def test_sets_of_zeros_too_many_to_try_are_barred_unless_the_spec_has_them(export, monkeypatch):
    monkeypatch.setattr("derive.export.guards._MOST_EDGES", 0)
    parts = {name: {"failure": name * 2, "repair": "mu"} for name in "xyz"}
    data = spec(system(crews=1, **parts) | {"repair_order": "priority"}, xx=0, yy=0, zz=0.01)
    availability = function_in(export(data, "m.availability"))
    assert availability(0.1, 0, 0, 0.01) == pytest.approx(10 / 11)
    assert math.isnan(availability(0.1, 0.01, 0, 0))


@pytest.mark.parametrize("count", [3, 5])
def test_roots_that_coincide_give_no_number(export, count):
    cold = spec(system(crews=1, u=UNIT | {"count": count, "standby": "cold"}), t=100)
    assert math.isnan(function_in(export(cold, "m.reliability"))(0.01, 0, 100))


def test_a_root_of_zero_where_nothing_can_fail(export, tmp_path):
    hot = spec(system(crews=1, u=UNIT | {"count": 3}), t=100)
    assert function_in(export(hot, "m.unreliability"))(0, 0.1, 100) == 0
    moves = [("a", "b", "lambda"), ("b", "a", "mu"), ("b", "c", 1), ("c", "b", 2), ("c", "d", "nu")]
    transitions = [{"from": source, "to": target, "rate": rate} for source, target, rate in moves]
    data = spec({"kind": "chain", "transitions": transitions, "down": "d"}, nu=0.5, t=100)
    assert function_in(export(data, "m.unreliability"))(0.01, 0.1, 0, 100) == 0
    assert in_c(export(data, "m.unreliability", "c"), (0.01, 0.1, 0, 100), tmp_path) == 0


def hot_unreliability(count, failure, repair, time):
    with mpmath.workdps(80):
        generator = mpmath.zeros(count + 1)
        for failed in range(count):
            generator[failed, failed + 1] = (count - failed) * mpmath.mpf(failure)
            if failed:
                generator[failed, failed - 1] = repair
            generator[failed, failed] = -sum(generator[failed, :])
        return float(mpmath.expm(generator * time)[0, count])


@pytest.mark.parametrize(("count", "least"), [(2, 13), (3, 10), (5, 6)])
def test_a_small_unreliability_keeps_its_digits(export, tmp_path, count, least):
    data = spec(system(crews=1, u=UNIT | {"count": count}), **{"lambda": 1e-6, "mu": 0.5, "t": 8760})
    true, outcome = hot_unreliability(count, 1e-6, 0.5, 8760), export(data, "m.unreliability")
    digits = int(re.search(r"about (\d+) correct", outcome.out)[1])
    assert digits >= least and not outcome.err
    assert function_in(outcome)(1e-6, 0.5, 8760) == pytest.approx(true, rel=10.0**-digits, abs=0)
    compiled = in_c(export(data, "m.unreliability", "c"), (1e-6, 0.5, 8760), tmp_path)
    assert compiled == pytest.approx(true, rel=10.0**-least, abs=0)


@pytest.mark.parametrize("expression", ["1 - m.point_availability", "m.unreliability(1e-3)", "1/(mu - 1/2)"])
def test_digits_that_cannot_be_kept_bring_a_warning(export, expression):
    data = spec(system(crews=1, u=UNIT | {"count": 5}), **{"lambda": 1e-6, "mu": 0.5, "t": 8760})
    assert re.search("may keep only 0|not defined", export(data, expression).err)
