"""No wrong verdict: true formulas hold in any equal form, and mutants that differ fail.

The true formulas come from SymPy's linear algebra or from textbook closed forms, and mpmath tells mutants apart.
"""

import itertools
import random
from collections import Counter

import mpmath
import sympy
from sympy import Rational, exp, sqrt

import derive
from derive.verify import check_mapping

a, b, c, t, rho, k, j = sympy.symbols("lambda mu gamma t rho k j")
POINTS = [{a: 3, b: 7, c: 2, t: 5}, {a: 11, b: 4, c: 9, t: 2}]


def text(formula):
    return str(formula).replace("Abs", "abs")


def solvers_of(models):
    parameters = {"lambda": 0.01, "mu": 0.1, "gamma": 0.5, "k": 2}
    return derive.build({"parameters": parameters, "define": {"rho": "lambda/mu"}, "models": models})._solvers


def group(**keys):
    crews = {"crews": keys.pop("crews")} if "crews" in keys else {}
    return {"kind": "system", "components": {"unit": {"failure": "lambda", **keys}}, "up": "unit", **crews}


def random_chain(rng):
    """A model with its availability and MTTF."""
    size = rng.randint(2, 4)
    edges = {(i, (i + 1) % size) for i in range(size)} | {tuple(rng.sample(range(size), 2)) for _ in range(2)}
    rates = {edge: rng.randint(1, 3) * rng.choice([a, b, c]) for edge in sorted(edges)}
    q = sympy.Matrix(size, size, lambda row, column: rates.get((row, column), 0))
    q -= sympy.diag(*(sum(q.row(row)) for row in range(size)))
    weights = [q.minor(state, state) for state in range(size)]
    transitions = [{"from": source, "to": target, "rate": text(rate)} for (source, target), rate in rates.items()]
    model = {"kind": "chain", "transitions": transitions, "initial": 0, "down": [size - 1]}
    mttf = (-q[:-1, :-1]).LUsolve(sympy.ones(size - 1, 1))[0]
    return model, {"availability": sympy.cancel(sum(weights[:-1]) / sum(weights)), "mttf": sympy.cancel(mttf)}


def two_stages(total, product):
    slow, fast = ((-total + sign * sqrt(sympy.expand(total**2 - 4 * product))) / 2 for sign in (1, -1))
    return (fast * exp(slow * t) - slow * exp(fast * t)) / (fast - slow)


def timed_models():
    def listed(*edges):
        return {"kind": "chain", "transitions": [{"from": x, "to": y, "rate": r} for x, y, r in edges], "down": ["z"]}

    down = a / (a + b) * (1 - exp(-(a + b) * t))
    turning = 2 * exp(-3 * a * t / 2) * sympy.cos(sqrt(3) * a * t / 2) / 3
    weibull = {"kind": "system", "components": {"unit": {"count": 2, "works": "exp(-(lambda*t)^gamma)"}}, "up": "unit"}
    return [
        (group(count=2, repair="mu"), {"reliability": two_stages(3 * a + b, 2 * a**2)}),
        (group(count=2, repair="mu"), {"point_availability": 1 - down**2}),
        (group(count=2, repair="mu", standby="cold"), {"reliability": two_stages(2 * a + b, a**2)}),
        (group(count=3, need=2), {"reliability": 3 * exp(-2 * a * t) - 2 * exp(-3 * a * t)}),
        (group(count=3, standby="cold"), {"reliability": exp(-a * t) * (1 + a * t + a**2 * t**2 / 2)}),
        (listed(("x", "y", "lambda"), ("y", "z", "mu")), {"reliability": two_stages(a + b, a * b)}),
        (listed(*((x, y, "lambda") for x, y in ("xy", "yz", "zx"))), {"probability(x, t)": Rational(1, 3) + turning}),
        (weibull, {"reliability": 1 - (1 - exp(-((a * t) ** c))) ** 2}),
    ]


def equal_forms(formula, rng):
    above, below = sympy.fraction(sympy.together(formula))
    padding = rng.choice([a + 2 * b, 1 + a * b, 3 * a])
    return [
        formula,
        sympy.expand(above * padding) / sympy.expand(below * padding),
        1 - sympy.expand(below - above) / below,
        formula.subs(a, rho * b),
        formula * sqrt(sympy.expand(padding**2)) / padding,
    ]


def mutant(formula, rng):
    nodes = list(sympy.preorder_traversal(formula))
    node, chosen = rng.choice(nodes), rng.randrange(6)
    if chosen == 0:
        return formula + a / 10 ** rng.randint(5, 30)
    if chosen == 1:  # right wherever a rate is a small whole number
        return formula * (1 + sympy.prod(b - n for n in range(1, 6)) / 1000)
    other = rng.choice([a, b, c]) if node.is_Symbol else node + rng.choice([1, -1]) if node.is_Number else -node
    return formula.xreplace({node: other if chosen < 5 else 2 * node})


def differ(one, other, more=()):
    """True, False, or None if either has no real value at a test point."""
    for point in POINTS:
        values = {symbol: Rational(value, 13) for symbol, value in point.items()} | dict(more)
        with mpmath.workdps(60):
            x, y = (f.subs(rho, a / b).subs(values).doit().evalf(60) for f in (one, other))
        if not (x.is_Float and y.is_Float):
            return None
        if abs(x - y) > 1e-45:
            return True
    return False


def spelled(formula, rng):
    if rng.random() < 0.5:
        return {"equals": text(formula)}
    return {"latex": sympy.latex(formula, mul_symbol=rng.choice([None, "dot"]))}


def identities(rng, models):
    for model, measures in models:
        solvers = solvers_of({"m": model})
        for measure, formula in measures.items():
            for form in equal_forms(formula, rng):
                assert differ(form, formula) is False
                yield solvers, {"of": f"m.{measure}", **spelled(form, rng)}, "holds"
                if differ(wrong := mutant(form, rng), formula):
                    yield solvers, {"of": f"m.{measure}", **spelled(wrong, rng)}, "fails"


def families():
    solvers = solvers_of({"m": group(count="k", repair="mu")})
    right = sympy.Sum((1 + b / a) ** j / (j + 1), (j, 0, k - 1)) / a
    for low, high, shift in itertools.product((0, 1), (k - 1, k), (1, 2, k + 1)):
        formula = sympy.Sum((1 + b / a) ** j / (j + shift), (j, low, high)) / a
        wrong = any(differ(formula.subs(k, n).doit() + 1, right.subs(k, n).doit() + 1) for n in (2, 3))
        claim = {"of": "m.mttf", "latex": sympy.latex(formula), "for": {"k": "2..4"}}
        yield solvers, claim, "fails" if wrong else "holds"
    for factor, power in itertools.product((k, k + 1, sympy.factorial(k)), (k - 1, k)):
        for extra in (1, 1 + rho, exp(-rho)):
            claim = {"of": "m.mttf", "approx": text(extra * b**power / (factor * a**k)), "small": "rho"}
            yield solvers, claim | {"for": {"k": "1..3"}}, "holds" if (factor, power) == (k, k - 1) else "fails"


def numbers_and_inequalities(rng):
    for _ in range(10):
        model, measures = random_chain(rng)
        solvers, formula = solvers_of({"m": model}), measures["availability"]
        digits = rng.randint(2, 12)
        scaled = formula.subs({a: Rational(1, 100), b: Rational(1, 10), c: Rational(1, 2)}) * 10**digits
        for printed in (sympy.floor(scaled), sympy.floor(scaled) + 1):
            verdict = "holds" if abs(printed - scaled) <= Rational(1, 2) else "fails"
            yield solvers, {"of": "m.availability", "printed": f"{printed}e-{digits}"}, verdict
        square = sympy.expand((a - rng.randint(1, 3) * b) ** 2 + (b - rng.randint(1, 50) * c) ** 2 * rng.randint(0, 1))
        yield solvers, {"holds": f"m.availability >= {text(formula - square)}"}, "holds"
        yield solvers, {"holds": f"m.availability >= {text(formula - square + a**2 / 10**4)}"}, "fails"


def conditions(rng):
    names = sympy.symbols("a1:6")
    states = [dict(zip(names, state, strict=True)) for state in itertools.product((True, False), repeat=5)]
    for _ in range(12):
        cuts = [rng.sample(names, rng.randint(1, 3)) for _ in range(4)]
        down = " or ".join(f"({' and '.join(map(str, cut))})" for cut in cuts)
        components = {name.name: {"fails": 0.1} for name in names}
        solvers = solvers_of({"m": {"kind": "system", "components": components, "down": down}})
        right = sympy.Or(*(sympy.And(*cut) for cut in cuts))
        one, other = rng.sample(names, 2)
        for form in (sympy.to_cnf(right), right.xreplace({one: other}), right.xreplace({one: ~one})):
            same = all(form.xreplace(state) == right.xreplace(state) for state in states)
            if form is not sympy.true:
                yield solvers, {"of": "m.down", "latex": sympy.latex(form)}, "holds" if same else "fails"


def test_no_verdict_is_wrong():
    rng = random.Random(5)
    chains = [random_chain(rng) for _ in range(18)]
    sources = {
        "rational identities": identities(rng, chains),
        "identities in time": identities(rng, timed_models()),
        "families and approximations": families(),
        "numbers and inequalities": numbers_and_inequalities(rng),
        "conditions": conditions(rng),
    }
    tally, wrong = Counter(), []
    for kind, claims in sources.items():
        for solvers, claim, expected in claims:
            verdict = check_mapping(solvers, claim).verdict
            tally[kind, expected, verdict] += 1
            wrong += [claim] * (verdict not in (expected, "undecided"))
    print(*(f"{count:4} {kind}: should be {one}, is {other}" for (kind, one, other), count in tally.items()), sep="\n")
    assert wrong == []
    assert tally.total() >= 500
    assert sum(count for key, count in tally.items() if key[2] == "undecided") <= 0.02 * tally.total()
