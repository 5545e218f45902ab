"""Long-run measures and MTTF in cases where other tools went wrong, and the way formulas are written."""

import math
from fractions import Fraction
from itertools import product
from random import Random

import pytest
import slow_chains
import sympy

import derive
from derive.algebra.symbolic.formula import RationalFormula
from derive.errors import InputError, LimitError
from derive.models.chain import scaled
from derive.models.state_space import system_chain


def system(components, parameters, **keys):
    model = {"kind": "system", "components": components, **keys}
    return derive.build({"parameters": parameters, "models": {"m": model}})


def one_crew(count, failure, repair, **keys):
    group = {"count": count, "failure": "l", "repair": "m", **keys}
    return system({"unit": group}, {"l": failure, "m": repair}, crews=1, up="unit")


@pytest.mark.parametrize("expression", ["m.unavailability", "1 - m.availability"])
@pytest.mark.parametrize(("count", "exponent"), [(3, 6), (7, 6), (40, 9)])
def test_a_tiny_unavailability_keeps_its_digits(expression, count, exponent):
    weights = [math.perm(count, k) * Fraction(1, 10**exponent) ** k for k in range(count + 1)]
    value = one_crew(count, f"1e-{exponent}", 1).solve(expression).value
    assert abs(Fraction(str(value)) * sum(weights) / weights[-1] - 1) < 1e-15
    assert count != 3 or f"{float(value):.11e}" == "5.99998200002e-18"


def branching(down):
    steps = [(0, 1, "c*lambda"), (0, 3, "(1 - c)*lambda"), (1, 2, "a"), (2, 1, "b")]
    model = {"kind": "chain", "transitions": [{"from": x, "to": y, "rate": r} for x, y, r in steps], "down": down}
    return derive.build({"parameters": {"c": "0.9", "lambda": 1, "a": 2, "b": 3}, "models": {"m": model}})


def test_availability_of_a_reducible_chain_depends_on_the_start():
    result = branching([2, 3]).solve("m.availability")
    assert result.text == "b*c/(a + b)"
    assert "depends on the initial state" in result.notes[0]


def test_mttf_is_infinite_when_failure_is_not_certain():
    project = branching([3])
    result = project.solve("m.mttf")
    assert (result.formula, result.to_json()["value"]) == (sympy.oo, "inf")
    assert "1 - c" in result.notes[0]
    assert project.solve("m.mttf", {"c": 0}).exact == 1


def test_three_hot_units_with_one_crew():
    assert one_crew(3, 1, 1).solve("m.mttf").exact == sympy.Rational(8, 3)


@pytest.mark.parametrize("repaired", [False, True])
def test_no_name_of_a_rate_is_special(repaired):
    names = ["lambda", "gamma", "beta", "E", "I", "N", "S", "Q"]
    components = {f"u{i}": {"failure": name} | ({"repair": 1} if repaired else {}) for i, name in enumerate(names)}
    result = system(components, dict.fromkeys(names), up=" and ".join(components)).solve("m.mttf")
    assert result.formula == 1 / sum(map(sympy.Symbol, names))


@pytest.mark.parametrize(("fail_while_down", "expected"), [(True, "100/121"), (False, "5/6")])
def test_two_units_in_series(fail_while_down, expected):
    components = {name: {"failure": "l", "repair": "m"} for name in "ab"}
    project = system(components, {"l": "0.1", "m": 1}, up="a and b", fail_while_down=fail_while_down)
    assert project.solve("m.availability").exact == sympy.Rational(expected)


def test_mut_mtbf_and_mttf_of_a_pair_differ():
    texts = [one_crew(2, None, None).solve(f"m.{name}").text for name in ("mut", "mttf", "mdt")]
    assert texts == ["(2*l + m)/(2*l^2)", "(3*l + m)/(2*l^2)", "1/m"]


def line_mttf(births, deaths):
    stage = total = 0
    for birth, death in zip(births, deaths, strict=True):
        stage = (1 + death * stage) / birth
        total += stage
    return total


@pytest.mark.parametrize("options", [{}, {"crews": 2}, {"crews": 2, "repair_order": "priority"}])
def test_like_units_listed_separately_are_counted(options):
    components = {f"u{i}": {"failure": "l", "repair": "m"} for i in range(40)}
    project = system(components, {"l": "1/7", "m": 2}, down=f"atleast(25, {', '.join(components)})", **options)
    deaths = [2 * min(k, options.get("crews", 40)) for k in range(25)]
    assert project.solve("m.mttf").exact == line_mttf([Fraction(40 - k, 7) for k in range(25)], deaths)
    chain = system_chain(project._spec.models["m"], stop_at_failure=True)
    assert [state.members for state in chain.states] == [math.comb(40, k) for k in range(26)]


@pytest.mark.parametrize(("count", "order", "states"), [(6, "shared", 64), (40, "priority", 41), (9, "fifo", 10)])
def test_the_whole_chain_keeps_its_own_states_while_it_can(count, order, states):
    components = {f"u{i}": {"failure": "l", "repair": "m"} for i in range(count)}
    project = system(components, {"l": "1/7", "m": 2}, up=" or ".join(components), crews=1, repair_order=order)
    weights = [math.perm(count, k) * Fraction(1, 14) ** k for k in range(count + 1)]
    assert project.solve("m.unavailability").exact == weights[-1] / sum(weights)
    assert len(project.generator("m")[0]) == states


def test_like_parallel_links_are_counted():
    links = {f"a{i}": {"between": ["s", "x"], "failure": "l", "repair": "m"} for i in range(30)}
    links["b"] = {"between": ["x", "y"], "failure": "l", "repair": "m"}
    model = {"kind": "network", "links": links, "sources": ["s"], "sinks": ["y"]}
    project = derive.build({"parameters": {"l": 1, "m": 2}, "models": {"m": model}})
    rates = {k: {k + 1: 30 - k, k - 1: 2 * k, 30: 1 + (k == 29)} for k in range(30)}
    assert project.solve("m.mttf").exact == slow_chains.SlowChain(rates | {30: {}}, {0: 1}, [30]).measure("mttf")


def test_like_blocks_are_counted():
    """Each of 20 pairs is whole or has lost one unit, until the first pair is lost."""
    components = {f"{side}{i}": {"failure": "l", "repair": "m"} for i in range(20) for side in "ab"}
    project = system(components, {"l": "1/7", "m": 2}, up=" and ".join(f"(a{i} or b{i})" for i in range(20)))
    rates = {k: {k + 1: Fraction(2 * (20 - k), 7), k - 1: 2 * k, "down": Fraction(k, 7)} for k in range(21)}
    expected = slow_chains.SlowChain(rates | {"down": {}}, {0: 1}, ["down"]).measure("mttf")
    assert project.solve("m.mttf").exact == expected
    assert len(system_chain(project._spec.models["m"], stop_at_failure=True).up) == 21


@pytest.mark.parametrize("count", [300, 3000])
def test_a_large_group(count):
    expected = line_mttf([Fraction(count - k, 64) for k in range(count)], [0] + [1] * (count - 1))
    result = one_crew(count, "1/64", 1).solve("m.mttf")
    assert abs(Fraction(str(result.value)) / expected - 1) < 1e-15


@pytest.mark.parametrize(("count", "groups"), [(1, 6), (4, 3)])
def test_a_formula_that_is_too_large_is_compact_or_refused(count, groups):
    components = {f"g{i}": {"count": count, "failure": f"l{i}", "repair": f"m{i}"} for i in range(groups)}
    parameters = {f"{letter}{i}": 1 for letter in "lm" for i in range(groups)}
    down = (" and " if count == 1 else " or ").join(components)
    project = system(components, parameters, down=down, crews=1, repair_order="priority")
    result = project.solve("m.mttf")
    assert (result.text, result.where) == (result.compact.text, result.compact.where)
    assert float(result.value) == pytest.approx(float(project.solve("m.mttf", numeric=True).value), rel=1e-9)
    project._limits = derive.Limits(terms=1000)
    with pytest.raises(LimitError, match="--numeric"):
        project.solve("m.mttf")


def rules(rate, when="x < 3", update="x + 1"):
    model = {"kind": "chain", "variables": {"x": [0, 3]}, "down": "not (x < 3)"}
    model["rules"] = [{"when": when, "rate": rate, "set": {"x": update}}]
    return derive.build({"parameters": {"a": 2, "b": 3}, "models": {"m": model}})


@pytest.mark.parametrize(
    "rate", ["(3 - x)*a", "a/(x + 1)", "a*b*2^x", "a + x*b", "max(x, 1)*(a + b)", "b^x*a", "x + 1"]
)
def test_rates_that_depend_on_the_state(rate):
    values = {"a": Fraction(2), "b": Fraction(3), "max": max}
    expected = sum(1 / slow_chains.calculate(rate, values | {"x": x}) for x in range(3))
    assert rules(rate).solve("m.mttf").exact == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["(1 - 2*x)*a"], "x=1.*negative"),
        (["a/x"], "x=0.*zero"),
        (["a", "x <= 3"], "x=3.*outside its range"),
        (["a", "x < 3", "x + 1/2"], "x=0.*whole numbers"),
        (["a", "x < 3", "1/x"], "x=0.*zero"),
    ],
)
def test_a_bad_rule_names_its_state(arguments, message):
    with pytest.raises(InputError, match=message):
        rules(*arguments).solve("m.mttf")


def test_scaled_rates_are_those_of_sympy():
    a, b = sympy.symbols("a b")
    rates = [a, 2 * a, a * b / 3, a + b, a * (1 - b), a**2, sympy.exp(a), sympy.S(5), sympy.sqrt(2) * a]
    for number, rate in product([0, 1, 3, -2, sympy.Rational(1, 2)], rates):
        assert scaled(number, rate) == number * rate


@pytest.mark.parametrize(
    ("given", "text"),
    [
        ("(a**2 + 2*a*b + b**2)/(a*b + b**2)", "(a + b)/b"),
        ("a**2/(a**3 + 3*a**2*b + 3*a*b**2 + b**3)", "a^2/(a + b)^3"),
        ("(a - 1)/(-b)", "(1 - a)/b"),
        ("a**3 - b**3", "a^3 - b^3"),
        ("2*a + 2*b", "2*(a + b)"),
        ("-a/(a + b)", "-a/(a + b)"),
        ("1/((a + 10**10*b)*(2*a + (10**10 + 1)*b)**2)", "1/((a + 10000000000*b)*(2*a + 10000000001*b)^2)"),
    ],
)
def test_formulas_are_written_as_an_author_would(given, text):
    assert RationalFormula.of(sympy.sympify(given)).text == text


def test_a_large_product_of_short_sums_is_factored():
    a, b, c = sympy.symbols("a b c")
    assert RationalFormula.of(1 / ((a + b) ** 150)).text == "1/(a + b)^150"
    sums = [a + k * b + (k + 1) * c for k in range(1, 17)]
    assert RationalFormula.of(1 / sympy.Mul(*sums)).expression == 1 / sympy.Mul(*sums)


@pytest.mark.parametrize("seed", range(30))
def test_long_text_equals_its_formula(seed):
    random, symbols = Random(seed), sympy.symbols("a b c")

    def polynomial():
        terms = random.choice([1, 1, 3, 60, 200])
        low = random.choice([-9, 1])
        monomials = (sympy.Mul(*(x ** random.randint(0, 6) for x in symbols)) for _ in range(terms))
        return random.choice([-1, 1, 6]) * sympy.Add(*((random.randint(low, 9) or 1) * m for m in monomials))

    given = polynomial() / polynomial()
    values = {"a": Fraction(3, 7), "b": Fraction(11, 5), "c": Fraction(2, 13)}
    expected = given.xreplace({symbol: sympy.Rational(values[symbol.name]) for symbol in symbols})
    assert slow_chains.calculate(RationalFormula.of(given).text, values) == expected
