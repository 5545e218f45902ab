"""Rewards against dense matrices that are built here, and against enumeration."""

import itertools
import json
import math
from random import Random

import mpmath
import pytest
import sympy

import derive

FLOW = """
parameters: {demand: 1800}
models:
  m:
    kind: system
    components: {a: {works: 0.8}, b: {works: 0.6}, c: {works: 0.9}, c_full: {works: 7/9}}
    up: b and c
    rewards:
      flow: min(1500*a + 2000*b, c*(1800 + 2200*c_full))
      met: {in: flow >= demand, rate: 1}
      deficit: max(0, demand - flow)
"""


def project(model, **parameters):
    return derive.loads(json.dumps({"parameters": parameters, "models": {"m": model}}))


def expected(states, moves, is_down, rate, each, time=2):
    """The four measures of a chain that starts in its first state. `moves` gives (target, rate) pairs."""
    size, number = len(states), {state: i for i, state in enumerate(states)}
    with mpmath.workdps(30):
        q, gains = mpmath.zeros(size + 1), mpmath.zeros(size, 1)
        for i, state in enumerate(states):
            for target, speed in moves(state):
                q[i, number[target]] += speed
                q[i, i] -= speed
            q[i, size] = gains[i] = rate(state) + sum(speed * each(state, to) for to, speed in moves(state))
        after = mpmath.expm(q * time)
        balance = q[:size, :size].T
        balance[0, :] = mpmath.ones(1, size)
        up = [i for i, state in enumerate(states) if not is_down(state)]
        block = mpmath.matrix([[-q[i, j] for j in up] for i in up])
        return {
            "m.reward(r)": (mpmath.lu_solve(balance, mpmath.eye(size)[:, 0]).T * gains)[0],
            f"m.reward(r, {time})": (after[0, :size] * gains)[0],
            f"m.accumulated(r, {time})": after[0, size],
            "m.accumulated(r)": mpmath.lu_solve(block, mpmath.matrix([gains[i] for i in up]))[0],
        }


def check(spec, wanted, values, formulas=True):
    """Both routes give the value, and so do both forms of the formula when they are read back."""
    for expression, number in wanted.items():
        close = pytest.approx(float(number), rel=1e-9, abs=1e-12)
        assert float(spec.solve(expression, numeric=True).value) == close, expression
        if not formulas and "," in expression:
            continue
        result = spec.solve(expression)
        assert float(result.value) == close, expression
        assert result.steps
        for form in (result, result.compact):
            written = {"parameters": values, "define": {**dict(form.where), "result": form.text}}
            assert float(derive.loads(json.dumps(written)).solve("result", numeric=True).value) == close, expression


def test_multi_state_flow():
    spec = derive.loads(FLOW)
    assert not spec.warnings
    assert [spec.solve(f"m.reward({x})").exact for x in ("flow", "met", "deficit")] == [1992, sympy.S(27) / 50, 396]
    assert spec.solve("m.reward(met)", {"demand": 1000}).exact == sympy.Rational(92 * 9, 1000)


@pytest.mark.parametrize("seed", range(4))
def test_random_chains(seed):
    random = Random(seed)
    size = random.randint(3, 4)
    rates = {(i, (i + 1) % size): random.randint(1, 4) for i in range(size)}
    rates |= {tuple(random.sample(range(size), 2)): random.randint(1, 4) for _ in range(2)}
    paid, (source, target) = random.sample(range(size), 2), random.choice(list(rates))
    terms = [{"in": paid, "rate": "K"}, {"from": source, "to": target, "each": -3}, {"to": "down", "each": "-K"}, "1/2"]
    transitions = [{"from": i, "to": j, "rate": x} for (i, j), x in rates.items()]
    spec = project({"kind": "chain", "transitions": transitions, "down": size - 1, "rewards": {"r": terms}}, K=5)
    wanted = expected(
        range(size),
        lambda i: [(j, x) for (start, j), x in rates.items() if start == i],
        lambda i: i == size - 1,
        lambda i: 5 * (i in paid) + 0.5,
        lambda i, j: -3 * ((i, j) == (source, target)) - 5 * (j == size - 1),
    )
    check(spec, wanted, {"K": 5})


@pytest.mark.parametrize("crews", [None, 1])
def test_systems_with_counts_crews_and_blocks(crews):
    counts, repairs = (2, 1, 1), (3, 4, 5)
    parts = {x: {"failure": 1, "repair": mu, "count": n} for x, n, mu in zip("abc", counts, repairs, strict=True)}
    terms = [
        {"in": "up", "rate": "K*min(2*a + b, 3)"},
        {"in": "both or a == 1", "rate": "c - busy"},
        {"from": "not busy", "to": "busy", "each": -2},
        {"from": "up", "to": "down", "each": -7},
        {"from": "a == 2", "to": "a == 1", "each": "b"},
        {"from": "b", "to": "b", "each": 1},
    ]
    model = {"kind": "system", "components": parts, "blocks": {"both": "b and c"}, "up": "a and (b or c)"}
    model |= {"rewards": {"r": terms}} | ({"crews": 1, "repair_order": "priority"} if crews else {})

    def moves(x):
        free = crews or 4
        for k in range(3):
            served = min(free, counts[k] - x[k])
            free -= served
            yield from (((*x[:k], x[k] + by, *x[k + 1 :]), q) for by, q in ((-1, x[k]), (1, served * repairs[k])) if q)

    def up(x):
        return bool(x[0] and (x[1] or x[2]))

    def rate(x):
        busy = min(crews or 4, 4 - sum(x))
        return 5 * up(x) * min(2 * x[0] + x[1], 3) + (x[1] + x[2] == 2 or x[0] == 1) * (x[2] - busy)

    def each(x, y):
        return -2 * (x == counts) - 7 * (up(x) and not up(y)) + x[1] * ((x[0], y[0]) == (2, 1)) + x[1] * y[1]

    states = list(itertools.product(*(range(n, -1, -1) for n in counts)))
    check(project(model, K=5), expected(states, moves, lambda x: not up(x), rate, each), {"K": 5}, formulas=False)


def test_lumping_keeps_apart_what_a_reward_names():
    parts = {x: {"failure": 1, "repair": 3} for x in "abcde"}
    model = {"kind": "system", "components": parts, "up": "atleast(4, a, b, c, d, e)", "crews": 1}
    spec = project(model | {"repair_order": "shared", "rewards": {"r": "e", "crew": "busy"}})
    # The mean times with none and with one failed are 7/20 and 1/4, and e is that one in a fifth of the cases.
    assert spec.solve("m.accumulated(r)").exact == sympy.Rational(7, 20) + sympy.Rational(1, 4) * 4 / 5
    assert spec.solve("m.accumulated(crew)").exact == sympy.Rational(1, 4)


def test_many_independent_parts_need_no_chain():
    sizes = [10 * (1 + k % 4) for k in range(12)]
    parts = {f"g{k}": {"failure": 1, "repair": 9} for k in range(12)}
    supply = " + ".join(f"{size}*g{k}" for k, size in enumerate(sizes))
    model = {"kind": "system", "components": parts, "up": "g0", "rewards": {"r": f"max(0, 250 - ({supply}))"}}
    table = {0: 1.0}
    for size in sizes:
        table = {x: 0.1 * table.get(x, 0) + 0.9 * table.get(x - size, 0) for x in range(0, 301, 10)}
    deficit = sum(p * max(0, 250 - x) for x, p in table.items())
    assert float(project(model).solve("m.reward(r)").value) == pytest.approx(deficit)


def test_a_large_rule_chain():
    rules = [{"when": "n < 200", "rate": "200 - n", "set": {"n": "n + 1"}}, {"rate": "3*n", "set": {"n": "n - 1"}}]
    model = {"kind": "chain", "variables": {"n": [0, 200]}, "rules": rules, "rewards": {"r": "n - 10"}}
    spec, risen = project(model), 1 - math.exp(-4)
    for expression, number in {"r)": 40, "r, 1)": 50 * risen - 10}.items():
        assert float(spec.solve(f"m.reward({expression}", numeric=True).value) == pytest.approx(number)
    assert float(spec.solve("m.accumulated(r, 1)", numeric=True).value) == pytest.approx(40 - 12.5 * risen)


def test_totals_where_failure_is_not_certain():
    moves = [{"from": "new", "to": "safe", "rate": "x"}, {"from": "new", "to": "lost", "rate": 1}]
    rewards = {"r": {"in": "new", "rate": 6}, "time": 1, "cost": -1}
    spec = project({"kind": "chain", "transitions": moves, "down": "lost", "rewards": rewards}, x=2)
    check(spec, {"m.accumulated(r)": 2}, {"x": 2})
    assert spec.solve("m.accumulated(time)").value == sympy.oo
    assert spec.solve("m.accumulated(cost)", {"x": 0}).exact == -1
    with pytest.raises(derive.DeriveError, match="goes on for ever"):
        spec.solve("m.accumulated(cost)")


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ({"in": "d", "rate": 1}, "no component 'd'"),
        ({"in": "up", "each": 1}, "either 'in' and 'rate'"),
        ({"rate": "t"}, "cannot depend on the time"),
        ({"rate": "1/a"}, "not finite|zero"),
    ],
)
def test_mistakes(term, message):
    model = {"kind": "system", "components": {"a": {"works": 0.5}}, "up": "a", "rewards": {"r": term}}
    with pytest.raises(derive.DeriveError, match=message):
        project(model).solve("m.reward(r)")
