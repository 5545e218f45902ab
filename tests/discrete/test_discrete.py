"""Discrete-time chains against exact powers of their matrices."""

import json
import math
from random import Random

import pytest
import sympy
from sympy import Rational

import derive

STEPS = {(0, 1): "p", (1, 0): "r*(1 - p)", (1, 2): "p*(1 - r)", (2, 1): "r"}


def listed(moves, down, rewards=None, **parameters):
    transitions = [{"from": i, "to": j, "probability": str(p)} for (i, j), p in moves.items()]
    model = {"kind": "discrete", "transitions": transitions, "down": down} | ({"rewards": rewards} if rewards else {})
    return derive.loads(json.dumps({"parameters": parameters, "models": {"m": model}}))


def check(spec, wanted):
    """Both routes give the value, and so does the formula when it is read back."""
    for expression, number in wanted.items():
        result, close = spec.solve(expression), pytest.approx(float(number), rel=1e-12, abs=1e-30)
        assert result.exact == number, expression
        assert float(spec.solve(expression, numeric=True).value) == close, expression
        assert " rate " not in " ".join(map(str, result.steps))
        written = {"define": {**dict(result.compact.where), "result": result.compact.text}}
        assert float(derive.loads(json.dumps(written)).solve("result", numeric=True).value) == close, expression


def test_published_values():
    spec = listed(STEPS, 2, p=0.1, r=0.5)
    found = [spec.solve(f"m.{x}").exact for x in ("mttf", "ttf_variance", "availability", "reliability(10)")]
    assert found == [120, 13880, Rational(55, 56), Rational(298218782839, 320000000000)]


@pytest.mark.parametrize("seed", range(5))
def test_random_chains(seed):
    random = Random(seed)
    n = random.randint(3, 4)
    moves = {(i, (i + 1) % n): Rational(random.randint(1, 3), 10) for i in range(n)}
    moves |= {(random.randrange(n), random.randrange(n)): Rational(random.randint(1, 2), 10) for _ in range(3)}
    matrix = sympy.Matrix(n, n, lambda i, j: moves.get((i, j), 0) if i != j else 0)
    matrix += sympy.diag(*(1 - sum(matrix.row(i)) for i in range(n)))
    rewards = {"r": [{"in": 1, "rate": -4}, {"from": 0, "to": [0, 1], "each": 3}]}
    gains = sympy.Matrix([3 * (matrix[0, 0] + matrix[0, 1]), -4, *[0] * (n - 2)])
    block, ones = matrix[:-1, :-1], sympy.ones(n - 1, 1)
    visits = (sympy.eye(n - 1) - block).inv()
    (share,) = (matrix.T - sympy.eye(n)).nullspace()
    share, mean = share / sum(share), (visits * ones)[0]
    survival = [(block**k * ones)[0] for k in (5, 6)]
    wanted = {
        "m.unavailability": share[-1],
        "m.failure_frequency": sum(share[i] * matrix[i, -1] for i in range(n - 1)),
        "m.mttf": mean,
        "m.ttf_variance": ((2 * visits - sympy.eye(n - 1)) * visits * ones)[0] - mean**2,
        "m.reward(r)": share.dot(gains),
        "m.frequency(0, 0)": share[0] * matrix[0, 0],
        "m.accumulated(r)": (visits * gains[:-1, :])[0],
        "m.unreliability(5)": 1 - survival[0],
        "m.hazard(5)": 1 - survival[1] / survival[0],
        "m.probability(1, 5)": (matrix**5)[0, 1],
        "m.interval_availability(5)": 1 - sum((matrix**k)[0, -1] for k in range(5)) / 5,
        "m.accumulated(r, 5)": sum((matrix**k * gains)[0] for k in range(5)),
    }
    check(listed(moves, n - 1, rewards), wanted)


def test_zero_and_repeated_eigenvalues():
    spec = listed({(0, 1): 1, (1, 2): 1, (2, 3): "1/2", (3, 4): "1/2"}, 4)
    check(spec, {f"m.reliability({k})": Rational(x) for k, x in enumerate([1, 1, 1, 1, "3/4", "1/2"])})


def test_a_periodic_chain_gives_time_averages():
    spec = listed({(0, 1): 1, (1, 2): 1, (2, 0): 1}, 2)
    check(spec, {"m.availability": Rational(2, 3), "m.point_availability(7)": 1, "m.ttf_variance": 0})
    assert "periodic" in spec.solve("m.availability").notes[0]


@pytest.mark.parametrize(("size", "steps"), [(3, 40), (20, 2000), (150, 15000)])
def test_generated_chains_over_many_steps(size, steps):
    rules = [{"when": f"n < {size}", "probability": "0.01", "set": {"n": "n + 1"}}]
    model = {"kind": "discrete", "variables": {"n": [0, size]}, "rules": rules, "down": f"n == {size}"}
    spec = derive.loads(json.dumps({"models": {"m": model | {"rewards": {"r": {"each": 2}}}}}))
    survival = sum(math.comb(steps, k) * 99 ** (steps - k) for k in range(size)) / 100**steps
    assert float(spec.solve(f"m.reliability({steps})", numeric=True).value) == pytest.approx(survival, rel=1e-10)
    assert float(spec.solve(f"m.accumulated(r, {steps})", numeric=True).value) == pytest.approx(2 * steps, rel=1e-10)


def test_mistakes():
    with pytest.raises(derive.DeriveError, match="total from 0"):
        listed({(0, 1): 0.6, (0, 0): 0.5}, 1)
    with pytest.raises(derive.DeriveError, match="whole number"):
        listed(STEPS, 2, p=0.1, r=0.5).solve("m.reliability(2.5)")
    rules = [{"probability": "p", "set": {"n": 1}}, {"when": "n == 0", "probability": "p", "set": {"n": 0}}]
    model = {"kind": "discrete", "variables": {"n": [0, 1]}, "rules": rules, "down": "n == 1"}
    spec = derive.loads(json.dumps({"parameters": {"p": 0.5}, "models": {"m": model}}))
    assert spec.solve("m.mttf").exact == 2
    with pytest.raises(derive.DeriveError, match="more than 1"):
        spec.solve("m.mttf", {"p": 0.6})
