"""Every equation of a derivation holds when its symbols take values found by the slow solver."""

import math
from fractions import Fraction
from random import Random

import pytest
import random_chains
import slow_chains
import sympy

import derive
from derive.algebra.balls.evaluation import Value
from derive.analysis import routing
from derive.analysis.explain import route_steps
from derive.expressions.atoms import Measure, Quantity, Substituted


def exact(number):
    return sympy.oo if number == math.inf else sympy.Rational(number)


class Meanings:
    """What the symbols of a derivation stand for. `numbered` is the chain that it shows."""

    def __init__(self, numbered, model, values):
        self.numbered, self.model = numbered, model
        self.point = {sympy.Symbol(name): exact(value) for name, value in values.items()}

    def block(self, states):
        return sympy.Matrix([[exact(self.numbered.generator(a, b)) for b in states] for a in states])

    def of(self, node):
        chain, states, ups = self.numbered, sorted(self.numbered.rates), sorted(self.numbered.doomed[0])
        if isinstance(node, Measure):
            return exact(self.model.measure(node.measure))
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
    numbered = slow_chains.at_values(project._solvers.at({}).chain("m").chain, values)
    for name in random_chains.MEASURES:
        if slow.measure(name) is not None:
            assert count_true_equations(project.solve(f"m.{name}").steps, Meanings(numbered, slow, values)) >= 1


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
