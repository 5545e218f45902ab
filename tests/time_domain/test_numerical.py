"""The numerical route, against exact solutions and against the product forms of independent units."""

from math import comb
from random import Random

import mpmath
import pytest
from time_oracle import close, listed, mp, number, project_of, random_chain

import derive
from derive.algebra.chains.numeric import extended, occupation, stepping
from derive.analysis.chains import numerical
from derive.errors import LimitError

# Plain doubles give fewer digits, and end near 1e-308.
IS_EXTENDED = extended.ROUNDING < 1e-17
LEAST_DIGITS = 10 if IS_EXTENDED else 8
TIMELESS = (
    "availability",
    "unavailability",
    "mttf",
    "ttf_variance",
    "failure_probability",
    "failure_frequency",
    "mtbf",
)


def grid(sizes, rates, down, **options):
    """Groups of independent units, written as one chain so that nothing knows them to be independent."""
    rules = []
    for name, size, (failure, repair) in zip("xyz", sizes, rates, strict=False):
        rules.append({"when": f"{name} < {size}", "rate": f"({size} - {name})*{failure}", "set": {name: f"{name} + 1"}})
        rules.append({"when": f"{name} > 0", "rate": f"{name}*{repair}", "set": {name: f"{name} - 1"}})
    variables = {name: [0, size] for name, size in zip("xyz", sizes, strict=False)}
    condition = " and ".join(f"{name} >= {least}" for name, least in zip("xyz", down, strict=False))
    model = {"kind": "chain", "variables": variables, "rules": rules, "down": condition}
    return derive.build({"parameters": {"a": 1}, "models": {"m": model}}, **options)


def grid_down(sizes, rates, down, time=mpmath.inf):
    chance = 1
    for size, (failure, repair), least in zip(sizes, rates, down, strict=True):
        total = mp(failure) + mp(repair)
        q = -mp(failure) / total * mpmath.expm1(-total * time)
        chance *= mpmath.fsum(comb(size, j) * q**j * (1 - q) ** (size - j) for j in range(least, size + 1))
    return chance


def all_digits_right(result, expected, least=LEAST_DIGITS):
    digits = len(result.to_json()["value"].split("e")[0].replace(".", "").lstrip("0"))
    return digits >= least and close(result, expected, digits - 1)


@pytest.mark.parametrize("seed", range(15))
def test_small_chains_agree_with_their_formulas(seed):
    random = Random(seed)
    project = random_chain(random, random.randint(2, 7)).project()
    for values in ({"a": "1e-12", "b": 3, "c": "sqrt(2)"}, {"a": 0, "b": 1, "c": 2}):
        for measure in TIMELESS:
            expected = number(project.solve(f"m.{measure}", values))
            assert close(project.solve(f"m.{measure}", values, numeric=True), expected), measure


@pytest.mark.parametrize("seed", range(4))
def test_arrays_agree_with_many_digits_on_stiff_irregular_chains(seed, monkeypatch):
    random = Random(seed)
    edges = {(random.randrange(max(0, j - 9), j), j) for j in range(1, 300)}
    edges |= {(i, max(0, i - random.randint(1, 9))) for i in range(1, 300)} | {(i, 0) for i in range(7, 300, 3)}
    model = listed([(i, j, f"{random.randint(1, 9)}e{random.randint(-30, 6)}") for i, j in sorted(edges)], [298, 299])
    measures = ("m.unavailability", "m.mttf", "m.mdt")
    expected = [number(project_of(model).solve(measure, numeric=True)) for measure in measures]
    monkeypatch.setattr(occupation, "_FEW_UPDATES", -1e9)
    for measure, value in zip(measures, expected, strict=True):
        assert all_digits_right(project_of(model).solve(measure, numeric=True), value)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("implicit", [False, True])
def test_stepping_agrees_with_the_matrix_exponential(seed, implicit, monkeypatch):
    monkeypatch.setattr(numerical, "MOST_STATES_DENSE", 0)
    chain = random_chain(Random(seed), 6)
    values = {"a": "1e7" if implicit else "30", "b": "0.4", "c": "1e-9", "t": "5.1"}
    if implicit:
        monkeypatch.setattr(stepping, "_CHEAP_UNIFORMISATION", 0)
    project = chain.project()
    with mpmath.workdps(120):
        for measure, expected in chain.measures(values).items():
            assert close(project.solve(f"m.{measure}", values, numeric=True), expected, LEAST_DIGITS), measure


def test_ten_thousand_stiff_states_at_a_tiny_probability():
    case = (99, 99), [("0.001", "1"), ("0.002", "1000")], (60, 50) if IS_EXTENDED else (20, 15)
    project = grid(*case)
    assert grid_down(*case) < mpmath.mpf("1e-400" if IS_EXTENDED else "1e-100")
    assert all_digits_right(project.solve("m.unavailability", numeric=True), grid_down(*case))
    assert all_digits_right(project.solve("1 - m.availability", numeric=True), grid_down(*case))
    for time in ("0.001", "10", "1e9"):
        result = project.solve("1 - m.point_availability", {"t": time}, numeric=True)
        assert all_digits_right(result, grid_down(*case, mp(time))), time


def test_three_dimensions_through_doubles():
    case = (13, 13, 13), [("1e-40", "1"), ("2", "3"), ("1e-3", "1e5")], (13 if IS_EXTENDED else 2, 4, 9)
    assert all_digits_right(grid(*case).solve("m.unavailability", numeric=True), grid_down(*case))


def test_values_beyond_the_range_of_the_machine():
    for case in (((9999,), [("0.001", "1")], (9999,)), ((29, 29), [("1e-200", "1")] * 2, (29, 29))):
        assert all_digits_right(grid(*case).solve("1 - m.availability", numeric=True), grid_down(*case))


def test_a_sensitivity_of_a_large_chain():
    project = grid((29, 29), [("0.001*a", "1"), ("0.002", "50")], (20, 3))

    def down(a):
        return grid_down((29, 29), [(a / 1000, "1"), ("0.002", "50")], (20, 3))

    assert all_digits_right(project.solve("diff(m.availability, a)", numeric=True), -mpmath.diff(down, 1))
    leading = comb(29, 20) / mp(1000) ** 20 * grid_down((29,), [("0.002", "50")], (3,))
    assert all_digits_right(project.solve("leading(m.unavailability, a)", numeric=True), leading)


def test_too_much_work_is_refused():
    project = grid((49, 49), [("1", "1")] * 2, (49, 49), limits=derive.api.Limits(operations=100_000))
    for measure in ("m.availability", "m.reliability(100)"):
        with pytest.raises(LimitError, match="operations"):
            project.solve(measure, numeric=True)
