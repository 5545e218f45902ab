"""Slow, plain answers in mpmath for the tests of measures in time. Nothing here comes from derive's solvers."""

from dataclasses import dataclass
from fractions import Fraction

import mpmath
import sympy

import derive
from derive.expressions.atoms import RootSum

RATES = ("a", "b", "c", "2*a", "a + b", "a/3", "1", "3*c")


def mp(number):
    fraction = Fraction(number) if isinstance(number, str | int | Fraction) else None
    return mpmath.mpf(fraction.numerator) / fraction.denominator if fraction is not None else mpmath.mpf(number)


def number(result):
    return mpmath.mpf(str(result.value).replace("oo", "inf"))


def close(found, expected, digits=15):
    found = number(found) if hasattr(found, "to_json") else found
    return found == expected or abs(found - expected) <= abs(expected) * mpmath.mpf(10) ** -digits


def in_mpmath(expression, values):
    """A SymPy expression at these values, by name."""
    if expression.is_Symbol:
        return mpmath.mpmathify(values[expression.name])
    if expression.is_Rational:
        return mpmath.mpf(expression.p) / expression.q
    if isinstance(expression, RootSum):
        summand, root, polynomial = expression.args
        coefficients = [in_mpmath(c, values) for c in sympy.Poly(polynomial, root).all_coeffs()]
        roots = mpmath.polyroots(coefficients, maxsteps=500, extraprec=400)
        return mpmath.fsum(in_mpmath(summand, {**values, root.name: r}) for r in roots)
    parts = [in_mpmath(part, values) for part in expression.args]
    if expression.is_Add or expression.is_Mul:
        return (mpmath.fsum if expression.is_Add else mpmath.fprod)(parts)
    return parts[0] ** parts[1] if expression.is_Pow else getattr(mpmath, expression.func.__name__)(*parts)


@dataclass
class Sample:
    """A listed chain on the states 0, 1, ..., with rates written in a, b and c."""

    size: int
    edges: dict
    down: set
    initial: dict

    def project(self):
        transitions = [{"from": i, "to": j, "rate": rate} for (i, j), rate in self.edges.items()]
        model = {"kind": "chain", "transitions": transitions, "down": sorted(self.down), "initial": self.initial}
        return derive.build({"parameters": dict.fromkeys("abc"), "models": {"m": model}})

    def generator(self, values, stopped=False):
        matrix = mpmath.zeros(self.size)
        for (i, j), rate in self.edges.items():
            if not (stopped and i in self.down):
                matrix[i, j] = in_mpmath(sympy.sympify(rate), {name: mp(x) for name, x in values.items()})
                matrix[i, i] -= matrix[i, j]
        return matrix

    def start(self):
        return mpmath.matrix([[mp(self.initial.get(i, 0)) for i in range(self.size)]])

    def distribution(self, values, stopped=False):
        return self.start() * mpmath.expm(self.generator(values, stopped) * mp(values["t"]))

    def measures(self, values):
        up = [i for i in range(self.size) if i not in self.down]
        free, stopped = self.distribution(values), self.distribution(values, True)
        flow = stopped * self.generator(values, True)
        collecting = mpmath.zeros(self.size + 1)
        collecting[: self.size, : self.size] = self.generator(values)
        for i in up:
            collecting[i, self.size] = 1
        spent = self.start() * mpmath.expm(collecting * mp(values["t"]))[: self.size, self.size]
        reliability = sum(stopped[i] for i in up)
        return {
            "reliability": reliability,
            "unreliability": sum(stopped[i] for i in self.down),
            "hazard": sum(flow[i] for i in self.down) / reliability,
            "point_availability": sum(free[i] for i in up),
            "interval_availability": spent[0] / mp(values["t"]),
            "probability(1, t)": free[1],
        }


def random_chain(random, size):
    edges = {(random.randrange(j), j): random.choice(RATES) for j in range(1, size)}
    for _ in range(random.randrange(size + 2)):
        edges[tuple(random.sample(range(size), 2))] = random.choice(RATES)
    down = set(random.sample(range(1, size), random.randint(1, max(1, size // 3))))
    return Sample(size, edges, down, random.choice([{0: 1}, {0: 1}, {0: "1/3", size - 1: "2/3"}]))


def group(**keys):
    """A system of one group `u`."""
    system = {key: keys.pop(key) for key in ("crews", "fail_while_down") if key in keys}
    return {"kind": "system", "components": {"u": keys}, "up": "u", **system}


def project_of(model, **parameters):
    names = {"lambda": "0.01", "mu": "0.1"} | parameters
    return derive.build({"parameters": names, "define": {"rho": "lambda/mu"}, "models": {"m": model}})


def listed(transitions, down, kind="chain", **keys):
    """Each transition is (from, to, rate) or (from, to, {key: value})."""
    items = [{"from": i, "to": j, **(law if isinstance(law, dict) else {"rate": law})} for i, j, law in transitions]
    return {"kind": kind, "transitions": items, "down": down, **keys}
