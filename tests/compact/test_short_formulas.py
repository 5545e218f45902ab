"""`leading` and `dominant`, against exact solutions in plain fractions."""

from fractions import Fraction
from random import Random

import pytest
import random_chains
import slow_chains
import sympy
from compact.test_forms import size, value_of

import derive

MEASURES = ("unavailability", "failure_frequency", "mttf", "mdt")


def random_system(random):
    """Its failures are rare: a and d are small, b is not."""
    parts = {}
    for k in range(random.randint(1, 3)):
        count = random.randint(1, 3)
        part = {"count": count, "need": random.randint(1, count), "failure": random.choice("ad"), "repair": "b"}
        part |= random.choice([{}, {"standby": "cold"}, {"coverage": "c", "recovery": "5*b"}]) if count > 1 else {}
        parts[f"g{k}"] = part
    model = {"kind": "system", "components": parts, "up": f" {random.choice(['and', 'or'])} ".join(parts)}
    return model | random.choice([{}, {"crews": 1, "repair_order": random.choice(["priority", "shared"])}])


def trial(seed, smallness):
    random = Random(seed)
    values = random_chains.point(random) | {"b": Fraction(1), "c": Fraction(random.choice([90, 99]), 100)}
    values |= {name: smallness * random.randint(1, 9) for name in "ad"}
    while (slow := slow_chains.system_chain(model := random_system(random), values, 40)) is None:
        pass
    return derive.build(random_chains.spec(model, values)), slow, values


@pytest.mark.parametrize("seed", range(16))
def test_dominant_keeps_its_error(seed):
    project, slow, values = trial(seed, Fraction(1, 5000))
    allowed = (Fraction(1, 100), Fraction(1, 1000))[seed % 2]
    for name in MEASURES:
        result = project.solve(f"dominant(m.{name}, {allowed})")
        found = value_of(result.compact, values)
        assert float(found) == pytest.approx(float(result.value), rel=1e-12)
        is_within = abs(found / slow.measure(name) - 1) <= allowed and size(result.compact) <= 35
        assert is_within != result.notes[0].startswith("No form"), name
        assert is_within or allowed < Fraction(1, 100), name


@pytest.mark.parametrize("seed", range(16))
def test_the_leading_term_is_the_limit(seed):
    project, slow, values = trial(seed, Fraction(1, 10**20))
    for name in MEASURES:
        term = value_of(project.solve(f"leading(m.{name}, a, d)"), values)
        assert abs(term / slow.measure(name) - 1) < 1e-15, name
    doubled = values | {name: 2 * values[name] for name in "ad"}
    term = project.solve("leading(m.unavailability, a, d)")
    assert value_of(term, doubled) / value_of(term, values) in [2**k for k in range(1, 10)]


def same(result, text):
    names = {name: sympy.Symbol(name) for name in ("lambda_c", "beta", "N", "t")}
    return sympy.simplify(result.formula - sympy.sympify(text, locals=names)) == 0


def test_the_interlocking_and_the_plant(shared):
    interlocking = derive.load(shared / "designs" / "interlocking.yaml")
    short = interlocking.solve("dominant(il.unavailability)")
    assert same(short, "2*(1 - c)*lambda_c/delta + (6*lambda_c**2 + lambda_n**2 + 2*lambda_p**2)/mu**2")
    assert "33.5% from 2*lambda_c*(1 - c)/delta: a failure of cpu that is not covered." in short.notes
    several = "leading(il.unavailability, lambda_c, lambda_n, lambda_p)"
    assert same(interlocking.solve(several), "2*(1 - c)*lambda_c/delta")
    assert same(interlocking.solve(several, {"c": 1}), "(6*lambda_c**2 + lambda_n**2 + 2*lambda_p**2)/mu**2")
    plant = derive.load(shared / "designs" / "plant.yaml")
    assert same(plant.solve("dominant(plant.unavailability)"), "9*lambda_p**2/(2*mu_p**2)")
    assert same(plant.solve("dominant(plant.availability)"), "1 - 9*lambda_p**2/(2*mu_p**2)")
    assert float(plant.solve("dominant(plant.mttf)").value) == pytest.approx(109170.333411564, rel=0.01)


def test_the_values_choose_the_terms(shared):
    interlocking = derive.load(shared / "designs" / "interlocking.yaml")
    assert same(interlocking.solve("dominant(il.unavailability)", {"delta": "1e-3"}), "2*(1 - c)*lambda_c/delta")


PAIR = {"kind": "system", "components": {"u": {"count": 2, "failure": "a", "repair": "b"}}, "up": "u"}


@pytest.mark.parametrize("time", ["0.001", "1", "1000", "10^7"])
def test_unreliability_over_a_mission(time):
    project = derive.build({"parameters": {"a": 1e-4, "b": 1}, "models": {"m": PAIR}})
    short, exact = (project.solve(x % time) for x in ("dominant(m.unreliability(%s))", "m.unreliability(%s)"))
    assert float(short.value) == pytest.approx(float(exact.value), rel=0.01)
    assert size(short.compact) <= 12


def test_the_leading_term_over_a_mission():
    two = {"kind": "system", "components": {"u": {"failure": "a", "repair": "b"}, "v": {"failure": "d", "repair": "b"}}}
    project = derive.build({"parameters": dict.fromkeys("abd", 1), "models": {"m": two | {"up": "u or v"}}})
    assert same(project.solve("leading(m.unreliability, a, d)"), "2*a*d*(b*t - 1 + exp(-b*t))/b**2")


def test_where_no_short_form_will_do(shared):
    result = derive.load(shared / "designs" / "plant.yaml").solve("dominant(plant.unavailability, 1e-9)")
    assert result.notes[0].startswith("No form of at most 35 operands")
    assert size(result.compact) <= 35
    assert float(result.value) == pytest.approx(1.1338226080219e-4, rel=0.005)
