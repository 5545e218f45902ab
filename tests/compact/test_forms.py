"""The compact form equals the cancelled one, defines all its names, and is as short as an author's."""

import re
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest
import random_chains
import slow_chains

import derive
from derive.analysis import forms

WORD = re.compile(r"[^\W\d]\w*\b(?!\()|\d+(?:\.\d+)?")


def size(compact):
    return len(WORD.findall(compact.text)) + sum(1 + len(WORD.findall(body)) for _, body in compact.where)


def longest_line(compact):
    return max(len(WORD.findall(text)) for text in (compact.text, *(body for _, body in compact.where)))


def value_of(compact, values):
    """In plain fractions. A name that is not defined before its use is an error."""
    known = {name.replace("lambda", "lamda"): value for name, value in values.items()}  # a keyword of Python
    for name, body in (*compact.where, ("result", compact.text)):
        assert name not in known
        known[name.replace("lambda", "lamda")] = slow_chains.calculate(body.replace("lambda", "lamda"), known)
    return known["result"]


@pytest.fixture
def never_one_fraction(monkeypatch):
    monkeypatch.setattr(forms, "_LONGEST_TO_CANCEL", 0)


def check(model, slow_chain, random):
    values, elsewhere = random_chains.point(random), random_chains.point(random)
    project, slow = derive.build(random_chains.spec(model, values)), slow_chain(model, elsewhere)
    for name in (name for name in random_chains.MEASURES if slow.measure(name) is not None):
        result = project.solve(f"m.{name}")
        if "sum(" not in result.compact.text + str(result.compact.where):
            assert value_of(result.compact, elsewhere) == slow.measure(name), name
            assert value_of(result, elsewhere) == slow.measure(name), name


@pytest.mark.parametrize("seed", range(30))
def test_random_chains(seed, never_one_fraction):
    random = Random(seed)
    rates = ("a", "b", "c*a", "(1 - c)*a", "2*d") if seed % 3 else ("a", "2*a", "12*b")
    check(
        random_chains.chain(random, random.randint(3, 7) if seed % 3 else 14, rates), slow_chains.listed_chain, random
    )


@pytest.mark.parametrize("seed", range(30))
def test_random_systems(seed, never_one_fraction):
    random = Random(seed)
    while slow_chains.system_chain(model := random_chains.system(random), random_chains.point(random), 16) is None:
        pass
    check(model, slow_chains.system_chain, random)


@pytest.mark.parametrize("seed", range(12))
def test_random_blocks(seed):
    """Named blocks, some alike and some sharing a part, against the system's own chain."""
    random = Random(seed)
    laws = [
        {"failure": "a", "repair": "b"},
        {"failure": "d", "repair": "b"},
        {"failure": "d", "repair": "a", "count": 2},
    ]
    parts = {f"p{k}": random.choice(laws) for k in range(5)}
    blocks = {"left": f"p0 {random.choice(['and', 'or'])} p1", "right": f"p2 {random.choice(['and', 'or'])} p3"}
    up = random.choice(["(left or right) and p4", "atleast(2, left, right, p4)", "(left and p4) or (right and p0)"])
    values = random_chains.point(random)
    named = {"kind": "system", "components": parts, "blocks": blocks, "up": up}
    project = derive.build(random_chains.spec(named, values))
    for name in ("availability", "unavailability", "failure_frequency", "mut", "mdt"):
        result = project.solve(f"m.{name}")
        assert value_of(result.compact, values) == Fraction(result.exact.p, result.exact.q), name


@pytest.mark.parametrize(
    ("design", "expression", "most"),
    [
        ("cluster", "cluster.unavailability", 42),
        ("cluster", "cluster.mttf", 33),
        ("inspection", "pair.unavailability", 56),
        ("inspection", "pair.mttf", 32),
        ("interlocking", "il.unavailability", 4590),
        ("interlocking", "il.mttf", 189),
        ("plant", "plant.mttf", 3014),
        ("hall", "hall.mut", 120),
    ],
)
def test_everyday_designs(shared, design, expression, most):
    project = derive.load(shared / "designs" / f"{design}.yaml")
    compact = project.solve(expression).compact
    assert size(compact) <= most
    assert longest_line(compact) <= 25
    values = {symbol.name: Fraction(value.p, value.q) for symbol, value in project._spec.values.items()}
    assert float(value_of(compact, values)) == pytest.approx(
        float(project.solve(expression, numeric=True).value), rel=1e-9
    )


def test_the_names_of_the_spec_stay(shared):
    raid = derive.load(shared / "designs" / "raid.yaml").solve("raid5.mttf").compact
    assert raid.text == "(mu + lambda*(2*N - 1 - N*h))/(N*lambda*(h*mu + lambda*(N - 1)))"
    assert dict(raid.where)["lambda"] == "1/MTTF"
    profit = derive.load(shared / "designs" / "inspection.yaml").solve("P").compact
    assert set(WORD.findall(profit.text)) == {"K_0", "A", "K_1", "B", "K_2", "V"}
    hall = derive.load(shared / "designs" / "hall.yaml").solve("hall.mut").compact
    lines = dict(hall.where)
    assert hall.text == "A/nu"
    assert lines["a_ats"] == "1/(1 + r_ats*lambda_ats)"
    assert lines["A_gens"] == "a_gens^2*(3 - 2*a_gens)"
    assert lines["A"] == "A_chillers*A_source*(1 - (1 - A_side)^2)"


def test_a_pair_keeps_its_fraction():
    pair = {
        "kind": "system",
        "components": {"u": {"count": 2, "failure": "lambda", "repair": "mu"}},
        "crews": 1,
        "up": "u",
    }
    project = derive.build({"parameters": {"lambda": 0.01, "mu": 0.1}, "models": {"m": pair}})
    for measure in ("availability", "unavailability", "mttf", "mut", "failure_frequency"):
        result = project.solve(f"m.{measure}")
        assert (result.compact.text, result.compact.where) == (result.text, ())
    assert project.solve("m.mttf", numeric=True).compact is None


def test_the_terminal_and_the_json(run, shared):
    cluster = shared / "designs" / "cluster.yaml"
    assert "where w_aged = alpha/(r + 2*lambda)" in run("solve", cluster, "cluster.unavailability").out
    assert "where" not in run("solve", cluster, "cluster.unavailability", "--expand").out
    (entry,) = run("solve", cluster, "cluster.unavailability", "--json").json["results"]
    assert entry["compact"].keys() == {"formula", "where", "latex"}
    assert "where" not in entry


def test_a_formula_that_is_too_large_gives_way_to_the_compact_form(shared):
    project = derive.load(shared / "designs" / "interlocking.yaml", limits=derive.Limits(terms=10_000))
    result = project.solve("il.unavailability")
    assert (result.text, result.where) == (result.compact.text, result.compact.where)
    assert str(result.value).startswith("9.9404228327712")


@pytest.mark.parametrize("expression", ["cluster.unavailability", "cluster.mttf", "cluster.mut"])
def test_the_derivation_is_the_same_lines_and_explains_every_name(shared, expression):
    result = derive.load(shared / "designs" / "cluster.yaml").solve(expression)
    printed = [str(equation) for step in result.steps for equation in step.equations]
    lines = [*(f"{name} = {body}" for name, body in result.compact.where), f"{expression} = {result.compact.text}"]
    assert printed[: len(lines)] == lines
    (legend,) = (table for step in result.steps for table in step.exhibits if table.label.endswith("legend"))
    explained = {row[0].name for row in legend.rows}
    assert all({name, f"{name[0]}_i"} & explained for name, _ in result.compact.where)


@pytest.mark.parametrize(
    ("design", "expression", "most"),
    [
        ("aircraft", "pitch.mttf", 100),
        ("telecom", "site.unavailability", 30),
        ("storage", "stripe.mttf", 27),
        ("turbine", "turbine.unavailability", 48),
        ("hospital", "oxygen.unavailability", 125),
    ],
)
def test_designs_from_other_industries(design, expression, most):
    project = derive.load(Path(__file__).with_name("designs") / f"{design}.yaml")
    values = {symbol.name: Fraction(value.p, value.q) for symbol, value in project._spec.values.items()}
    compact, short = (project.solve(x).compact for x in (expression, f"dominant({expression})"))
    true = float(project.solve(expression, numeric=True).value)
    assert size(compact) <= most
    assert longest_line(compact) <= 25
    assert float(value_of(compact, values)) == pytest.approx(true, rel=1e-9)
    if design != "aircraft":  # nothing is small in the MTTF of parts that are not repaired
        assert float(value_of(short, values)) == pytest.approx(true, rel=0.01)
        assert size(short) <= 25
