"""Phased missions against the literature, enumeration of when each part fails, and matrix exponentials."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.linalg import expm

import derive

NAMES = "abcd"


def mission(components, phases, parameters=None, **more):
    model = {"kind": "system", "components": components, "phases": phases, **more}
    return derive.build({"parameters": parameters or {}, "models": {"m": model}})


def value(project, expression, **options):
    return float(project.solve(expression, **options).value)


def by_formula(project, expression, **values):
    """The printed formula, read back by a spec that has no model."""
    compact = project.solve(expression).compact
    defined = dict(compact.where)
    return value(derive.build({"parameters": values, "define": defined | {"result": compact.text}}), "result")


def random_phases(rng, names):
    """Each as a duration, a number of parts and the parts among which so many are needed."""
    chosen = [rng.sample(names, rng.randint(2, len(names))) for _ in range(3)]
    return [(rng.randint(1, 6), rng.randint(1, len(parts)), parts) for parts in chosen]


def written(phases):
    return [{"duration": time, "up": f"atleast({k}, {', '.join(parts)})"} for time, k, parts in phases]


def reached(phases, time):
    for duration, *condition in phases:
        yield min(duration, time), *condition
        time -= duration
        if time <= 0:
            return


def test_three_parts_of_the_literature():
    phases = [("T_1", 3, "abc"), ("T_2", 2, "abc"), ("T_3", 1, "abc")]
    values = {"l": 0.001, "T_1": 10, "T_2": 100, "T_3": 200}
    project = mission({name: {"failure": "l"} for name in "abc"}, written(phases), values)
    for asked in ("mission_reliability", "reliability(310)", "reliability(T_1 + T_2 + T_3)", "reliability(1000)"):
        assert value(project, f"m.{asked}") == pytest.approx(0.934017966655743, rel=1e-14)
        assert by_formula(project, f"m.{asked}", **values) == pytest.approx(0.934017966655743, rel=1e-14)
    assert "max" not in str(project.solve("m.reliability(T_1 + T_2 + T_3)").compact.where)


def test_the_repairable_pair_of_the_literature():
    phases = [{"duration": 50, "up": "a or b"}, {"duration": 10, "up": "a and b"}]
    project = mission({name: {"failure": 0.01, "repair": 0.1} for name in "ab"}, phases)
    assert value(project, "m.reliability(60)") == pytest.approx(0.64751034392423, rel=1e-13)
    assert value(project, "m.reliability(50)") - value(project, "m.reliability(50.000001)") > 0.1


@pytest.mark.parametrize("seed", range(6))
def test_parts_without_repair_against_enumeration(seed):
    rng = random.Random(seed)
    phases, time = random_phases(rng, list(NAMES)), rng.randint(1, 30) / 2
    components = {
        "a": {"failure": 0.05},
        "b": {"life": "weibull(2, 15)"},
        "c": {"works": 0.9},
        "d": {"failure": 0.1, "count": 2, "standby": "cold"},
    }
    lasts = {
        "a": lambda x: math.exp(-0.05 * x),
        "b": lambda x: math.exp(-((x / 15) ** 2)),
        "c": lambda x: 0.9,
        "d": lambda x: math.exp(-0.1 * x) * (1 + 0.1 * x),
    }
    spans = list(reached(phases, time))
    ends = list(itertools.accumulate(span for span, _, _ in spans))
    chances = {name: -np.diff([1, *map(law, ends), 0]) for name, law in lasts.items()}
    expected = 0
    for failing in itertools.product(range(len(spans) + 1), repeat=len(NAMES)):
        when = dict(zip(NAMES, failing, strict=True))
        if all(sum(when[x] > j for x in parts) >= k for j, (_, k, parts) in enumerate(spans)):
            expected += math.prod(chances[name][when[name]] for name in NAMES)
    project = mission(components, written(phases))
    assert value(project, f"m.reliability({time})") == pytest.approx(expected, rel=1e-12)
    assert value(project, f"m.unreliability({time})", numeric=True) == pytest.approx(1 - expected, rel=1e-10)
    assert by_formula(project, "m.reliability", t=time) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("seed", range(6))
def test_repair_and_changing_rates_against_matrix_exponentials(seed):
    rng, names = random.Random(seed), "abc"
    phases, time = random_phases(rng, list(names)), rng.randint(1, 30) / 2
    repair = {"a": 0.5, "b": 0.25, "c": 0} if seed % 3 else dict.fromkeys(names, 0)
    states = [frozenset(x) for size in range(4) for x in itertools.combinations(names, size)]
    shares = np.eye(8)[0]
    for j, (span, k, parts) in enumerate(reached(phases, time)):
        rates = np.zeros((8, 8))
        for (i, state), name in itertools.product(enumerate(states), names):
            served = min((x for x in state if repair[x]), default=None)
            failure = 0.3 if (name, j) == ("b", 1) else 0.1
            rates[i, states.index(state ^ {name})] = repair[name] * (name == served) if name in state else failure
        up = np.diag([float(len(set(parts) - state) >= k) for state in states])
        shares = shares @ up @ expm(up @ (rates - np.diag(rates.sum(axis=1))) @ up * span)
    listed = written(phases)
    listed[1]["failure"] = {"b": 0.3}
    components = {name: {"failure": 0.1} | ({"repair": repair[name]} if repair[name] else {}) for name in names}
    project = mission(components, listed, crews=1, repair_order="priority")
    assert value(project, f"m.reliability({time})") == pytest.approx(shares.sum(), rel=1e-11)
    assert by_formula(project, "m.reliability", t=time) == pytest.approx(shares.sum(), rel=1e-11)


def test_a_common_cause_is_the_same_by_diagram_and_by_chain():
    phases, cause = written([(5, 2, "abc"), (7, 1, "ab")]), {"members": list("abc"), "beta": 0.2}
    project = mission({x: {"failure": 0.05, "repair": "mu"} for x in "abc"}, phases, {"mu": 0}, common_cause=cause)
    unrepaired = mission({x: {"failure": 0.05} for x in "abc"}, phases, common_cause=cause)
    assert value(unrepaired, "m.reliability(9)") == pytest.approx(value(project, "m.reliability(9)"), rel=1e-13)


def test_dozens_of_parts_need_no_state_space():
    pairs = [(f"a{i}", f"b{i}") for i in range(20)]
    components = {name: {"failure": (i + 1) / 10000} for i, pair in enumerate(pairs) for name in pair}
    either, first = (" and ".join(x) for x in ([f"({a} or {b})" for a, b in pairs], [a for a, _ in pairs]))
    project = mission(components, [{"duration": 3, "up": first}, {"duration": 50, "up": either}])
    each = ([math.exp(-(i + 1) / 10000 * x) for x in (3, 53)] for i in range(20))
    expected = math.prod(late + (early - late) * late for early, late in each)
    assert value(project, "m.mission_reliability") == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("phases", "message"),
    [
        ([], "lists no phase"),
        ([{"duration": 1}], "exactly one of 'up' and 'down'"),
        ([{"duration": 1, "up": "a"}, {"duration": 1, "down": "a"}], "all the others need it too"),
        ([{"duration": -1, "up": "a"}], "cannot be negative"),
        ([{"duration": "erlang(2, 1)", "up": "a"}], "law|random"),
        ([{"duration": 1, "up": "a", "failure": {"b": 1}}], "unknown component"),
        ([{"duration": 1, "up": "a", "name": "x"}] * 2, "two phases"),
    ],
)
def test_bad_phases_are_refused(phases, message):
    with pytest.raises(derive.DeriveError, match=message):
        mission({"a": {"failure": 1}}, phases)


def test_the_dominant_ways_of_failing():
    phases = written([(10, 3, "abc"), (100, 2, "abc"), (200, 1, "abc")])
    project = mission({name: {"failure": "l"} for name in "abc"}, phases, {"l": 1e-5})
    assert value(project, "dominant(m.failure_probability)") == pytest.approx(3e-4 + 3e-6, rel=0.011)


def test_a_mission_has_no_long_run():
    with pytest.raises(derive.DeriveError, match="phased mission, which has no availability"):
        mission({"a": {"failure": 1}}, [{"duration": 1, "up": "a"}]).solve("m.availability")
