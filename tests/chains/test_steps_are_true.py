"""Every equation of a derivation holds when its symbols take values found by the slow solver."""

import math
from fractions import Fraction
from random import Random

import line_meanings
import pytest
import random_chains
import slow_chains
import sympy

import derive
from derive.algebra.balls.evaluation import Value
from derive.analysis import routing
from derive.analysis.chains.meanings import state_names
from derive.analysis.explain import route_steps
from derive.expressions.atoms import Line, Measure, Quantity, Substituted


def exact(number):
    return sympy.oo if number == math.inf else sympy.Rational(number)


class Meanings:
    """What the symbols of a derivation stand for. `numbered` is the chain that it shows."""

    def __init__(self, numbered, model, values):
        self.numbered, self.model = numbered, model
        self.point = {sympy.Symbol(name): exact(value) for name, value in values.items()}
        self.lines = {}

    def block(self, states):
        return sympy.Matrix([[exact(self.numbered.generator(a, b)) for b in states] for a in states])

    def of(self, node):
        chain, states, ups = self.numbered, sorted(self.numbered.rates), sorted(self.numbered.doomed[0])
        if isinstance(node, Measure):
            return exact(self.model.measure(node.measure))
        if isinstance(node, Line):
            return self.lines[node]
        if isinstance(node, Quantity):
            letter, state = node.name.split("_")
            return exact((chain.long_run if letter == "pi" else chain.means)[int(state)])
        if node.name in ("Q", "Q_U"):
            return self.block(states if node.name == "Q" else ups)
        if node.name == "pi":
            return sympy.Matrix([[exact(chain.long_run[state]) for state in states]])
        return sympy.Matrix([exact(chain.means[state]) for state in ups])

    def __call__(self, side):
        if isinstance(side, Value):
            return sympy.oo if float(side) == math.inf else exact(Fraction(side.decimal))
        side = side.doit() if isinstance(side, Substituted) else side
        named = {node: self.of(node) for node in side.atoms(Measure, Quantity, sympy.MatrixSymbol)}
        number = side.xreplace({**{node: sympy.S(value) for node, value in named.items()}, **self.point}).doit()
        # A positive share of the time over a frequency of zero is an infinite period.
        return sympy.Matrix(number) if number.is_Matrix else sympy.oo if number is sympy.zoo else number


def count_true_equations(steps, meanings):
    equations = [equation for step in steps for equation in step.equations]
    for equation in equations:
        if isinstance(equation.left, Line):  # a definition, whose meaning is checked apart
            meanings.lines[equation.left] = meanings(equation.right)
            continue
        left = meanings(equation.left)
        for side in (equation.right, *equation.also):
            right = meanings(side)
            rounded = isinstance(side, Value | Substituted)
            assert right == left or (rounded and abs(right / left - 1) < 1e-12), str(equation)
    return len(equations)


@pytest.mark.parametrize(("seed", "size"), [*((seed, 2 + seed % 4) for seed in range(28)), (1, 16), (2, 28)])
def test_chains(seed, size):
    random = Random(seed)
    rates = ("a", "b", "2*a") if size > 4 else ("a", "b", "2*a", "c*a", "(1 - c)*d", "a + d")
    model, values = random_chains.chain(random, size, rates), random_chains.point(random)
    project, slow = derive.build(random_chains.spec(model, values)), slow_chains.listed_chain(model, values)
    solver = project._solvers.at({})
    chain = solver.chain("m").chain
    numbered = slow_chains.at_values(chain, values)
    for name in random_chains.MEASURES:
        if slow.measure(name) is not None:
            measure, meanings = Measure("m", name), Meanings(numbered, slow, values)
            assert count_true_equations(project.solve(f"m.{name}").steps, meanings) >= 1
            oracle = line_meanings.Oracle(numbered, state_names(chain), measure.kind.horizon == "lifetime")
            for line, meaning in solver.compact(measure).meanings.items():
                if line in meanings.lines:
                    assert oracle.allows(meaning, meanings.lines[line]), f"{name}: {line} is not {meaning}"
            classical = route_steps.steps(solver.route(measure))
            assert count_true_equations(classical, Meanings(numbered, slow, values)) >= 1


@pytest.mark.parametrize("seed", range(20))
def test_systems(seed, monkeypatch):
    monkeypatch.setattr(routing, "RULES", routing.RULES[-1:])  # the whole chain, whatever the structure
    random = Random(seed)
    values = random_chains.point(random)
    while (slow := slow_chains.system_chain(model := random_chains.system(random), values, 24)) is None:
        pass
    solver = derive.build(random_chains.spec(model, values))._solvers.at({})
    for name in ("availability", "failure_frequency", "mtbf", "mttf"):
        route = solver.route(Measure("m", name))
        chain = getattr(route, "last", route).chain
        steps = [step for step in route_steps.steps(route) if step.kind != "condition"]
        numbered = slow_chains.at_values(chain.chain, values)
        assert count_true_equations(steps, Meanings(numbered, slow, values)) >= 2


@pytest.mark.parametrize("name", ["availability", "unavailability", "failure_frequency"])
def test_the_lines_of_a_system_are_the_measures_of_its_parts(name):
    values = {"a": Fraction(2, 7), "b": Fraction(5, 3), "c": Fraction(1, 9)}
    values |= {"d": Fraction(3, 4), "f": Fraction(1, 5), "g": Fraction(7, 2)}
    parts = {
        "pump": {"count": 3, "need": 2, "failure": "a", "repair": "b"},
        "valve": {"count": 2, "failure": "c", "repair": "d"},
        "motor": {"count": 2, "failure": "f", "repair": "g"},
    }
    model = {"kind": "system", "components": parts, "up": "pump and (valve or motor)"}
    solver = derive.build(random_chains.spec(model, values))._solvers.at({})
    sheet = solver.context.sheet(solver.route(Measure("m", name)).graph())  # even where one fraction is shorter
    known = {sympy.Symbol(key): exact(value) for key, value in values.items()}
    for line, body in sheet.where:
        known[line] = body.xreplace(known)
    assert sheet.expression.xreplace(known) == exact(slow_chains.system_chain(model, values).measure(name))
    assert len(sheet.meanings) >= 3
    for line, meaning in sheet.meanings.items():
        own = next((key for key in parts if key in str(meaning)), None)
        part = own and parts[own] | ({"count": 1, "need": 1} if "one unit" in str(meaning) else {})
        measure = {"up": "availability", "down": "unavailability"}.get(str(meaning).split()[-1], "failure_frequency")
        alone = slow_chains.system_chain(model | {"components": {own: part}, "up": own} if own else model, values)
        assert known[line] == exact(alone.measure(measure)), str(meaning)
