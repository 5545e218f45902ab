"""At the edges, `solve`, `--numeric`, the operators, `verify`, `compare` and exported code never contradict each other.

Any of them may refuse. The reference is the same model with the numbers written in, which has no formula to misuse.
"""

import inspect
import json
import math
import re
from random import Random

import pytest
import sympy

import derive

RATES = ("0", "0", "1/10", "1/10", "1/100", "2")
CHOICES = {"a": RATES, "b": RATES, "m": RATES, "c": ("0", "1", "1", "1/2"), "k": ("1/4", "1/2", "1", "2", "3")}
CHOICES |= {"x": ("-2", "-1/2", "1", "2")}
RANGES = {"a": (0, 2), "b": (0, 2), "m": (0, 2), "c": (0, 1), "k": ("1/4", 3), "x": (-2, 2)}
MEASURES = ("availability", "failure_frequency", "mut", "mdt", "mttf", "failure_probability", "reliability(3)")
MODEST = derive.Limits(symbolic_states=6)  # beyond that, R(t) takes seconds
PARTS = (
    {"failure": "a", "repair": "m"},
    {"failure": "b", "repair": "m"},
    {"failure": "b"},
    {"count": 2, "failure": "a", "repair": "m", "coverage": "c"},
    {"count": 2, "failure": "a", "repair": "m", "coverage": "c", "recovery": "b"},
    {"count": 2, "failure": "a", "standby": "b"},
    {"works": "c"},
)
LIFETIMES = ({"works": "(1 + t/5)^(-k)"}, {"works": "exp(-(exp(x*t) - 1)/(10*x))"}, {"works": "c*exp(-a*t)"})


def system(random):
    parts = {"p": random.choice(PARTS), "q": random.choice(PARTS)}
    return {"kind": "system", "components": parts, "up": random.choice(["p and q", "p or q"])}


def lifetime(random):
    part = random.choice(LIFETIMES) | random.choice([{}, {"count": 2, "need": 2}])
    return {"kind": "system", "components": {"p": part}, "up": "p"}


def chain(random):
    rates = ("a", "b", "m", "c*a", "(1 - c)*a", "max(0, x)", "1")
    pairs = [(0, 1), (1, 2), *random.sample([(1, 0), (2, 0), (2, 1), (0, 2), (0, 3), (1, 3), (3, 0)], 3)]
    moves = [{"from": i, "to": j, "rate": random.choice(rates)} for i, j in pairs]
    return {"kind": "chain", "transitions": moves, "down": [2]}


def cycle(random):
    """Nearly periodic: a ring of equal rates, with a way out of one state."""
    moves = [{"from": i, "to": (i + 1) % 4, "rate": "2"} for i in range(4)]
    moves += [{"from": random.randrange(4), "to": 4, "rate": "a"}, {"from": 4, "to": 0, "rate": "m"}]
    return {"kind": "chain", "transitions": moves, "down": [4]}


def timer(random):
    moves = [{"from": 0, "to": 1, "rate": "a"}, {"from": 1, "to": 0, "after": "k"}]
    moves += [{"from": 1, "to": 2, "rate": "b"}, {"from": 2, "to": 0, "rate": random.choice("mb")}]
    return {"kind": "semi-markov", "transitions": moves, "down": [2]}


def attempt(compute):
    try:
        return compute()
    except (derive.UnsupportedError, derive.LimitError):
        return None


def number(project, expression, values=None, **how):
    return attempt(lambda: float(project.solve(expression, values, **how).value))


def reference(model, expression, values):
    text = re.sub(r'\b[abmckx]\b(?!":)', lambda name: f"({values[name[0]]})", json.dumps(model))
    return number(derive.build({"models": {"s": json.loads(text)}}), expression)


def agree(found, expected, tolerance=1e-8):
    return found is None or expected is None or found == pytest.approx(expected, rel=tolerance, abs=1e-12)


class Trial:
    def __init__(self, seed):
        random = Random(seed)
        self.model = (system, chain, lifetime, system, chain, timer, cycle)[seed % 7](random)
        used = sorted(set(re.findall(r'\b[abmckx]\b(?!":)', json.dumps(self.model)))) or ["a"]
        self.values = {name: random.choice(CHOICES[name]) for name in used}
        self.parameters = {x: {"value": value, "range": list(RANGES[x])} for x, value in self.values.items()}
        self.spec = {"parameters": self.parameters, "models": {"s": self.model}}
        self.project = derive.build(self.spec, limits=MODEST)
        self.varied = random.choice(used)
        self.expressions = [f"s.{measure}" for measure in random.sample(MEASURES, 2)]

    def at(self, expression, level=None):
        return reference(self.model, expression, self.values | ({} if level is None else {self.varied: level}))

    def check_values(self, expression, true):
        assert agree(number(self.project, expression), true)
        assert agree(number(self.project, expression, numeric=True), true)

    def check_operators(self, expression, true):
        level, step = sympy.Rational(self.values[self.varied]), sympy.Rational(1, 10**5)
        step = -step if level == sympy.Rational(RANGES[self.varied][1]) else step
        beside = [self.at(expression, level + k * step) for k in (1, 2)]
        if None in beside or not all(map(math.isfinite, [true, *beside])):
            return
        slope = (4 * beside[0] - beside[1] - 3 * true) / (2 * float(step))
        for numeric in (False, True):
            found = number(self.project, f"diff({expression}, {self.varied})", numeric=numeric)
            assert found is None or found == pytest.approx(slope, rel=1e-3, abs=1e-6 * (1 + abs(true))), numeric
        if self.varied in "abm" and level > 0:
            terms = [number(self.project, f"leading({expression}, {self.varied})", numeric=x) for x in (False, True)]
            assert agree(*terms, 1e-6)

    def check_claims(self, expression, true):
        """The general formula is claimed for the whole ranges. If that is proved, it must be right here."""
        formula = attempt(lambda: self.project.solve(expression).text)
        if formula is None or "inf" in formula or self.project.solve(expression).where:
            return
        (verdict,) = self.project.verify({"of": expression, "equals": formula})
        if verdict.verdict == "holds":
            assert agree(number(self.project, formula), true), formula
        elif verdict.verdict == "fails":
            point = self.values | verdict.to_json()["counterexample"]["at"]
            point = {x: point[x] for x in self.values}
            claimed, right = number(self.project, formula, point), reference(self.model, expression, point)
            assert None in (claimed, right) or claimed != pytest.approx(right, rel=1e-12), (formula, point)

    def check_search(self, expression):
        low, high = map(sympy.Rational, RANGES[self.varied])
        goal = 0.437 if "availability" in expression or "probability" in expression else 7.31
        wanted = {"require": f"{expression} >= {goal}", "find": {self.varied: list(RANGES[self.varied])}}
        project = derive.build(self.spec | {"requirements": {"r": wanted}}, limits=MODEST)
        if (result := attempt(lambda: project.compare("r"))) is None:
            return
        spans = result["options"][0]["find"]["met"]
        for level in (low + (high - low) * share for share in map(sympy.Rational, ("0", "1/7", "3/5", "1"))):
            if (value := self.at(expression, level)) is not None:
                assert any(_holds(span, float(level)) for span in spans) == (value >= goal), (level, spans)

    def check_code(self, expression, true, run, spec_file):
        outcome = run("export", spec_file(json.dumps(self.spec), "spec.json"), expression, "--to", "python")
        if outcome.status:
            return
        names = {}
        exec(outcome.out, names)
        function = next(item for name, item in names.items() if name.startswith("s_"))
        arguments = [float(sympy.Rational(self.values[name])) for name in inspect.signature(function).parameters]
        try:
            found = function(*arguments)
        except (ArithmeticError, ValueError):
            return
        assert math.isnan(found) or agree(found, true, 1e-6)


def _holds(span, level):
    low, high = float(span["from"]), float(span["to"])
    return low < level < high or (level == low and span["includes_from"]) or (level == high and span["includes_to"])


@pytest.mark.parametrize("seed", [*range(28), 52])
def test_no_command_contradicts_another(seed, run, spec_file):
    trial = Trial(seed)
    for expression in trial.expressions:
        if (true := trial.at(expression)) is not None:
            trial.check_values(expression, true)
            trial.check_operators(expression, true)
            trial.check_claims(expression, true)
            trial.check_search(expression)
            trial.check_code(expression, true, run, spec_file)


def test_most_trials_have_an_answer_to_compare():
    trials = map(Trial, range(28))
    answered = [number(trial.project, x) is not None for trial in trials for x in trial.expressions]
    assert sum(answered) > 0.6 * len(answered)
