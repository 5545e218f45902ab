"""Random chains and systems, against a solver that shares no code with the product."""

import math
from fractions import Fraction
from random import Random

import pytest
import random_chains
import slow_chains
import sympy

import derive
from derive.algebra.balls.evaluation import certified
from derive.algebra.chains.exact import birth_death, linear_systems, modular, polynomial_elimination
from derive.analysis.chains import by_chain
from derive.errors import UnsupportedError
from derive.expressions.atoms import Measure
from derive.models import state_space


def assert_value(value, expected):
    if expected == math.inf or expected == 0:
        assert float(value) == expected
    else:
        assert abs(Fraction(str(value)) / expected - 1) < 1e-15


def check(model, slow_chain, random, measures=random_chains.MEASURES):
    """The value at one point, and the text of the formula at another."""
    values, elsewhere = random_chains.point(random), random_chains.point(random)
    project = derive.build(random_chains.spec(model, values))
    slow, slow_elsewhere = slow_chain(model, values), slow_chain(model, elsewhere)
    for name in measures:
        if slow.measure(name) is None:
            with pytest.raises(UnsupportedError):
                project.solve(f"m.{name}")
            continue
        result = project.solve(f"m.{name}")
        assert_value(result.value, slow.measure(name))
        known = dict(elsewhere)
        for symbol, text in result.where:
            known[symbol] = slow_chains.calculate(text, known)
        assert slow_chains.calculate(result.text, known) == slow_elsewhere.measure(name), name
    return project, slow


def small_enough(make, random, most_states):
    while slow_chains.system_chain(model := make(random), random_chains.point(random), most_states) is None:
        pass
    return model


@pytest.mark.parametrize("seed", range(60))
def test_random_chains(seed):
    random = Random(seed)
    project, slow = check(random_chains.chain(random, random.randint(2, 7)), slow_chains.listed_chain, random)
    for state, share in slow.long_run.items():
        assert_value(project.solve(f"m.probability({state})").value, share)


@pytest.mark.parametrize("seed", range(40))
def test_rates_and_shares_that_are_zero_at_the_values(seed):
    random = Random(seed)
    model = random_chains.chain(random, random.randint(3, 6), ("a", "c*a", "(1 - c)*b", "q*d", "b"))
    values = random_chains.point(random) | {"c": Fraction(random.randint(0, 1)), "q": Fraction(random.randint(0, 1))}
    project, slow = derive.build(random_chains.spec(model, values)), slow_chains.listed_chain(model, values)
    for name in random_chains.MEASURES:
        if slow.measure(name) is None:
            with pytest.raises(UnsupportedError):
                project.solve(f"m.{name}")
        else:
            assert_value(project.solve(f"m.{name}").value, slow.measure(name))


@pytest.mark.parametrize("seed", range(60))
def test_random_systems(seed):
    random = Random(seed)
    measures = ("availability", "unavailability", "failure_frequency", "mttf", "failure_probability")
    check(small_enough(random_chains.system, random, 40), slow_chains.system_chain, random, measures)


def test_lumping_by_symmetry_changes_no_measure(monkeypatch):
    monkeypatch.setattr(state_space, "MOST_COMPONENTS_KEPT_APART", 0)
    smaller = 0
    for seed in range(150):
        random = Random(seed)
        model, values = small_enough(random_chains.symmetric_system, random, 70), random_chains.point(random)
        system = derive.build(random_chains.spec(model, values))._spec.models["m"]
        whole, lumped = (state_space.system_chain(system, lumped=choice) for choice in (False, True))
        slow, ours = slow_chains.system_chain(model, values), slow_chains.at_values(lumped, values)
        for name in ("unavailability", "failure_frequency", "mttf"):
            assert ours.measure(name) == slow.measure(name), (seed, name)
        assert slow_chains.at_values(state_space.system_chain(system, True), values).measure("mttf") == slow.measure(
            "mttf"
        ), seed
        if model["fail_while_down"] and "common_cause" not in model:
            assert sum(state.members for state in lumped.states) == len(whole.states), seed
        smaller += len(lumped.states) < len(whole.states)
    assert smaller > 75


@pytest.fixture
def calls(monkeypatch):
    """Sends even the smallest chain through the choice of methods, and counts the calls of each."""
    monkeypatch.setattr(linear_systems, "FEWEST_STATES_TO_PREPARE", 0)
    counts = dict.fromkeys([birth_death, modular, polynomial_elimination], 0)
    for module in counts:

        def counted(*arguments, module=module, solve=module.solve):
            counts[module] += 1
            return solve(*arguments)

        monkeypatch.setattr(module, "solve", counted)
    return counts


@pytest.mark.parametrize(
    ("make", "rates", "method"),
    [
        (random_chains.chain, ("a", "b", "2*a", "3*b/7", "a + 5*b"), modular),
        (random_chains.chain, ("a", "1", "2/3", "a + 4", "1000000007*a"), modular),
        (random_chains.chain, ("c*a", "(1 - c)*a", "(2 - c)*a"), modular),
        (random_chains.chain, ("1", "0.001", "25"), modular),
        (random_chains.chain, ("a", "b", "c*a", "(1 - c)*a"), polynomial_elimination),
        (random_chains.chain, ("a^2", "b", "a^2 + 3*b", "b^2/a^2"), polynomial_elimination),
        (random_chains.chain, ("a", "b", "1/(a + 2)", "d"), polynomial_elimination),
        (random_chains.line, ("a", "b", "2*a", "3*b"), birth_death),
        (random_chains.line, ("a + b", "c*d", "1/a", "4"), birth_death),
    ],
)
def test_each_method(calls, make, rates, method):
    for seed in range(8):
        random = Random(seed)
        check(make(random, random.randint(4, 9), rates), slow_chains.listed_chain, random)
    assert calls[method] >= 4


def test_elimination_gives_way_to_the_modular_method(calls, monkeypatch):
    monkeypatch.setattr(linear_systems, "SMALL_MODULAR_WORK", 0)
    for seed in range(4):
        random = Random(seed)
        check(random_chains.chain(random, 25, ("a", "b", "2*a")), slow_chains.listed_chain, random, ["mttf", "mtbf"])
    assert calls[polynomial_elimination] >= calls[modular] > 0


@pytest.mark.parametrize("seed", range(15))
def test_states_with_the_same_equation_are_solved_once(calls, monkeypatch, seed):
    """Each state of a random chain is split in three, and each transition shared out at random among the copies."""
    random = Random(seed)
    model = random_chains.chain(random, 5, ("a", "b", "d", "c*a"))
    split = [
        {"from": f"{step['from']}_{i}", "to": f"{step['to']}_{j}", "rate": f"{step['rate']}*{share}"}
        for step in model["transitions"]
        for i in range(3)
        for j, share in enumerate(
            random.choice([("1/3", "1/3", "1/3"), ("1/2", "1/4", "1/4"), ("q/2", "(1-q)", "q/2")])
        )
    ]
    model["transitions"] = split
    model["initial"] = {f"{state}_1": share for state, share in model["initial"].items()}
    model["down"] = [f"{state}_{i}" for state in model["down"] for i in range(3)]
    sizes, best = [], linear_systems._by_best_method
    monkeypatch.setattr(
        linear_systems,
        "_by_best_method",
        lambda field, table, *rest: sizes.append(len(table)) or best(field, table, *rest),
    )
    check(model, slow_chains.listed_chain, random, ["mttf", "unavailability", "failure_probability"])
    assert max(sizes, default=0) <= 5


@pytest.mark.parametrize("seed", range(12))
def test_the_product_form_of_a_long_line(monkeypatch, seed):
    monkeypatch.setattr(by_chain, "MOST_STATES_MULTIPLIED_OUT", 0)
    random = Random(seed)
    group = {"count": 5, "need": random.randint(1, 3), "standby": random.choice(["hot", "cold", "d"])}
    model = {"kind": "system", "components": {"g": group | {"failure": "a", "repair": "b"}}, "up": "g"}
    model |= {"crews": random.randint(1, 5), "fail_while_down": random.random() < 0.5}
    values = random_chains.point(random)
    project, slow = derive.build(random_chains.spec(model, values)), slow_chains.system_chain(model, values)
    point = {sympy.Symbol(name): sympy.Rational(value) for name, value in values.items()}
    solver = project._solvers.at(point)
    for name in random_chains.MEASURES[:7]:
        route = solver.route(Measure("m", name))
        solution = route.solution
        assert "product(" in solution.formula.text
        assert_value(certified(lambda route=route: route.exact(point)), slow.measure(name))
        # The text is read back, and its sums are then written out term by term.
        assert project.solve(solution.formula.text).exact == sympy.Rational(slow.measure(name))
