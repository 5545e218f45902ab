"""Evaluates the equations of a derivation in plain floats. What their symbols mean comes from the caller."""

import cmath
import functools
import itertools
import math

import numpy
import sympy
from scipy import integrate, linalg
from sympy.core.function import AppliedUndef

from derive.algebra.balls.evaluation import Value
from derive.expressions.atoms import Laplace, Measure, ModelCondition, Optimum, Quantity, RootSum, Substituted

_FUNCTIONS = {
    "Min": min,
    "Max": max,
    "Abs": abs,
    "floor": math.floor,
    "gamma": math.gamma,
    "factorial": lambda n: math.gamma(n + 1),
    "binomial": lambda n, k: math.comb(round(n), round(k)),
    "Add": lambda *terms: sum(terms),
    "MatAdd": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "MatMul": lambda *factors: functools.reduce(numpy.dot, factors),
    "Pow": pow,
    "And": lambda *parts: all(parts),
    "Or": lambda *parts: any(parts),
    "Not": lambda part: not part,
}


def value(node, known):
    """`known` has numbers, matrices and functions by name. A measure is under `model.name`, as a function of time.

    The one transform or optimum of a derivation is under its keyword.
    """
    if isinstance(node, Value):
        return float(node)
    if isinstance(node, Substituted):
        return value(node.doit(), known)
    if isinstance(node, Measure | ModelCondition):
        found = known[f"{node.model}.{node.measure}"]
        return found(value(node.time, known)) if callable(found) else found
    if isinstance(node, Laplace | Optimum):
        return known[node.keyword]
    if isinstance(node, sympy.MatrixSymbol):
        return numpy.atleast_2d(known[f"[{node.name}]"])
    if isinstance(node, sympy.Identity | sympy.ZeroMatrix | sympy.OneMatrix | sympy.MatrixBase):
        return numpy.array([[value(x, known) for x in row] for row in sympy.Matrix(node).tolist()])
    if node.is_Symbol:
        return known[node.name]
    if node.is_Atom:
        return float(node)
    if isinstance(node, AppliedUndef):
        return known[f"{node.name}()"](value(node.args[0], known))
    if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral | sympy.Derivative | RootSum):
        return _bound(node, known)
    name = type(node).__name__
    found = (_FUNCTIONS.get(name) or getattr(cmath, name))(*(value(part, known) for part in node.args))
    return found.real if isinstance(found, complex) and not found.imag else found


def _bound(node, known):
    if isinstance(node, RootSum):
        summand, root, polynomial = node.args
        roots = numpy.roots([value(c, known) for c in sympy.Poly(polynomial, root).all_coeffs()])
        return sum(value(summand, known | {root.name: complex(x)}) for x in roots).real
    if isinstance(node, sympy.Derivative):
        (x,), step = node.variables, 1e-5
        after, before = (value(node.expr, known | {x.name: known[x.name] + by}) for by in (step, -step))
        return (after - before) / (2 * step)
    *inner, (x, *ends) = node.limits
    body = node.func(node.function, *inner) if inner else node.function
    low, high = (value(end, known) for end in ends)

    def at(point):
        return value(body, known | {x.name: point})

    if isinstance(node, sympy.Integral):
        return integrate.quad(at, low, high)[0]
    return (sum if isinstance(node, sympy.Sum) else math.prod)(map(at, range(round(low), round(high) + 1)))


def check(steps, known, is_up=None, names=()):
    """Asserts every equation. A name that `known` lacks takes its definition, and must be used in another equation.

    A condition is tried in every state of the components with these `names`; `is_up` takes those that have failed.
    """
    equations = [equation for step in steps for equation in step.equations]
    assert equations
    known = dict(known)
    for equation in equations:
        if isinstance(equation.left, Quantity) and equation.left.name not in known:
            others = (side for other in equations if other is not equation for side in (other.right, *other.also))
            assert any(side.has(equation.left) for side in others if isinstance(side, sympy.Basic)), str(equation)
            known[equation.left.name] = value(equation.right, known)
    for equation in equations:
        for point in _states(equation.left, is_up, names) if isinstance(equation.left, ModelCondition) else [known]:
            left = value(equation.left, point)
            for side in (equation.right, *equation.also):
                assert numpy.allclose(left, value(side, point), rtol=1e-7, atol=1e-9), str(equation)


def _states(condition, is_up, names):
    for pattern in itertools.product((False, True), repeat=len(names)):
        state, sense = dict(zip(names, pattern, strict=True)), condition.measure == "up"
        failed = {name for name, is_true in state.items() if is_true != sense}
        yield state | {f"{condition.model}.{condition.measure}": is_up(failed) == sense}


class Dynamics:
    """A `SlowChain` in time, on the given states. What leaves them is lost."""

    def __init__(self, chain, states):
        self.states = list(states)
        self.generator = numpy.array([[float(chain.generator(a, b)) for b in self.states] for a in self.states])
        self.start = numpy.array([float(chain.initial.get(state, 0)) for state in self.states])
        self.up = numpy.array([state not in chain.down for state in self.states])

    def at(self, time):
        return self.start @ linalg.expm(self.generator * time)

    def transformed(self, s):
        return self.start @ numpy.linalg.inv(s * numpy.eye(len(self.states)) - self.generator)

    def works(self, time):
        return self.at(time) @ self.up

    def symbols(self, s):
        """For a chain whose states are numbers."""
        found = {"[x]": self.transformed(s), "[p_0]": self.start, "[Q_U]": self.generator}
        found["R*()"] = found["A*()"] = lambda s: self.transformed(s) @ self.up
        for place, state in enumerate(self.states):
            found[f"P_{state}()"] = lambda time, place=place: self.at(time)[place]
            found[f"P_{state}*()"] = lambda s, place=place: self.transformed(s)[place]
        return found


def measures(chain, model="m"):
    """Those of a `SlowChain`."""
    free, stopped = Dynamics(chain, chain.rates), Dynamics(chain, [a for a in chain.rates if a not in chain.down])
    timeless = ("availability", "unavailability", "failure_frequency", "mut", "mttf", "ttf_variance")
    found = {name: float(chain.measure(name) or 0) for name in (*timeless, "failure_probability")} | {
        "reliability": stopped.works,
        "unreliability": lambda time: 1 - stopped.works(time),
        "hazard": lambda time: -(stopped.at(time) @ stopped.generator).sum() / stopped.works(time),
        "point_availability": free.works,
        "interval_availability": lambda time: integrate.quad(free.works, 0, time)[0] / time,
    }
    return {f"{model}.{name}": meaning for name, meaning in found.items()}
