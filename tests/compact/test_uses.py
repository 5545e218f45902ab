"""Export, derivatives and searches work from the compact form, and agree with the numerical route."""

import inspect
import shutil
import subprocess

import pytest
import yaml

import derive
from derive.export.code import code_text


@pytest.fixture
def design(shared):
    def built(name, limits=None, **sections):
        return derive.build(yaml.safe_load((shared / "designs" / f"{name}.yaml").read_text()) | sections, limits=limits)

    return built


def exported(project, expression, changes=None):
    """The source, and the value of its first function."""
    values = project._values(changes)
    source, scope = code_text(project._solvers, [expression], "python", project._values(None)), {}
    exec(source, scope)
    function = next(filter(inspect.isfunction, scope.values()))
    numbers = {symbol.name: float(value) for symbol, value in values.items()}
    return source, function(*(numbers[name.rstrip("_")] for name in inspect.signature(function).parameters))


def numerically(project, expression, changes=None):
    return pytest.approx(float(project.solve(expression, changes, numeric=True).value), rel=1e-11, abs=0)


RARE = {f"lambda_{part}": "1e-9" for part in ("util", "gen", "ups", "ats", "ch", "pdu")}


@pytest.mark.parametrize(
    ("name", "expression", "changes"),
    [
        ("cluster", "cluster.unavailability", {"lambda": "1e-12"}),
        ("cluster", "cluster.unavailability", {"nu": 0}),
        ("hall", "hall.unavailability", RARE),
        ("hall", "hall.mut", RARE),
        ("interlocking", "il.mttf", {"lambda_c": "1e-12"}),
        ("interlocking", "elasticity(il.mttf, c)", None),
    ],
)
def test_exported_lines_keep_their_names_and_their_digits(design, name, expression, changes):
    project = design(name)
    source, value = exported(project, expression, changes)
    assert value == numerically(project, expression, changes)
    assert "    # the " in source
    if "elasticity" not in expression:
        assert f"    {project.solve(expression).compact.where[0][0]} = " in source


@pytest.mark.parametrize(
    "expression", ["dominant(il.unavailability)", "leading(il.mttf, lambda_c, lambda_p, lambda_n)"]
)
def test_short_formulas_export(design, expression):
    project = design("interlocking")
    assert exported(project, expression)[1] == pytest.approx(float(project.solve(expression).value), rel=1e-12, abs=0)


@pytest.mark.skipif(not shutil.which("gcc"), reason="needs a C compiler")
def test_c_turns_to_the_fraction_at_a_rate_that_a_line_divides_by(design, tmp_path):
    project = design("cluster")
    source = code_text(project._solvers, ["cluster.unavailability"], "c", project._values(None))
    calls = (f'printf("%.17g ", cluster_unavailability(0.001, 0.5, 0.95, 120, 12, 0.004, 0.003, {nu}));' for nu in "60")
    (tmp_path / "a.c").write_text(f"{source}#include <stdio.h>\nint main(void) {{ {' '.join(calls)} }}\n")
    subprocess.run(["gcc", "-std=c99", "-Wall", "-Werror", "a.c", "-o", "a", "-lm"], cwd=tmp_path, check=True)
    printed = subprocess.run([tmp_path / "a"], capture_output=True, check=True).stdout.split()
    assert list(map(float, printed)) == [numerically(project, "cluster.unavailability", {"nu": nu}) for nu in (6, 0)]


@pytest.mark.parametrize(
    ("name", "expression"),
    [
        ("plant", "elasticity(plant.mttf, mu_p)"),
        ("interlocking", "diff(il.unavailability, c)"),
        ("interlocking", "diff(diff(il.mttf, mu), lambda_c)"),
        ("hall", "elasticity(hall.mut, r_ch)"),
        ("raid", "elasticity(raid5.mttf, MTTR)"),
    ],
)
def test_a_compact_derivative_agrees_with_differences(design, name, expression):
    project = design(name)
    result = project.solve(expression)
    assert result.route == "symbolic"
    assert float(result.value) == numerically(project, expression)


def test_the_threshold_of_a_heavy_measure_meets_the_bound(design):
    project = design("plant", requirements={"life": {"require": "plant.mttf >= 2e5", "find": "mu_p"}})
    (threshold,) = project.compare("life")["options"][0]["find"]["thresholds"]
    assert numerically(project, "plant.mttf", {"mu_p": threshold["value"]}) == 2e5


def test_a_requirement_is_decided_where_no_formula_is_within_the_limits(design):
    limits = derive.Limits(terms=200, symbolic_states=20)
    project = design("interlocking", limits, requirements={"safe": "il.unavailability <= 1e-7"})
    (check,) = project.compare("safe")["options"][0]["checks"]
    assert check["met"]
    assert float(check["value"]) == pytest.approx(9.94042283277126e-8, rel=1e-12, abs=0)
