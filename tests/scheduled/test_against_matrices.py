"""Random models with jumps, against plain matrix exponentials in which every member has a state of its own."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.linalg import expm

import derive

CYCLE = 12  # every period below divides it, and every jump falls on a whole time


def walk(rates, jump_at, down, start, steps):
    """Yields, for each unit of time: the probability of down after it, the time spent down, and the failures."""
    n = len(down)
    block = np.zeros((n + 2, n + 2))
    block[:n, :n] = rates - np.diag(rates.sum(axis=1))
    block[:n, n], block[:n, n + 1] = down, (1 - down) * (rates @ down)
    unit, row = expm(block), np.eye(n)[start]
    for time in range(1, steps + 1):
        *row, spent, failures = np.append(row, [0, 0]) @ unit
        row = np.array(row)
        for targets in jump_at((time - 1) % CYCLE + 1):
            failures += row @ ((1 - down) * down[targets])
            row = np.bincount(targets, row, n)
        yield row @ down, spent, failures


def expected(rates, jumps, down):
    found = np.array(list(walk(rates, jumps.get, down, 0, 60 * CYCLE)))
    stopped = {time: [np.where(down > 0, range(len(down)), x) for x in jumps[time]] for time in jumps}
    lost = np.array(list(walk(rates * (1 - down)[:, None], stopped.get, down, 0, 250 * CYCLE)))
    measures = {
        "m.unavailability": found[-CYCLE:, 1].mean(),
        "m.failure_frequency": found[-CYCLE:, 2].mean(),
        "m.point_availability(30)": 1 - found[29, 0],
        "m.interval_availability(29)": 1 - found[:29, 1].mean(),
        "m.unreliability(29)": lost[28, 0],
    }
    return measures | ({"m.mttf": (1 - lost[:, 1]).sum()} if lost[-1, 0] > 1 - 1e-11 else {})


def check(text, measures):
    project = derive.loads(text)
    for name, value in measures.items():
        result = project.solve(name)
        assert float(result.value) == pytest.approx(value, rel=1e-7), (name, text)
        if result.formula is not None:
            assert complex(result.formula.evalf(30)) == pytest.approx(value, rel=1e-7), (name, text)


@pytest.mark.parametrize("seed", range(6))
def test_random_chains(seed):
    rng, n = random.Random(seed), 3 + seed % 2
    rates, lines, jumps = np.zeros((n, n)), [], {time: [] for time in range(1, CYCLE + 1)}
    for i in range(n - seed % 3 % 2):
        rates[i, (i + 1) % n] = rate = rng.randint(2, 9) / 10
        lines.append(f"{{from: {i}, to: {(i + 1) % n}, rate: {rate}}}")
    for period in sorted(rng.sample([2, 3, 4, 6], 2)):
        targets, offset = np.arange(n), rng.randrange(period)
        for i in (rng.randrange(n - 1), n - 1):
            targets[i] = rng.randrange(n - (i == n - 1))
            lines.append(f"{{from: {i}, to: {targets[i]}, every: {period}, offset: {offset}}}")
        for time in jumps:
            jumps[time] += [targets] * (time % period == offset)
    text = f"models: {{m: {{kind: chain, initial: 0, down: {n - 1}, transitions: [{', '.join(lines)}]}}}}"
    check(text, expected(rates, jumps, np.eye(n)[-1]))


@pytest.mark.parametrize("seed", range(8))
def test_random_systems(seed):
    """A member works (0), has a fault that any test finds (1) or that only a full one does (2), or is in repair (3)."""
    rng = random.Random(seed)
    hidden, failure, other, repair = (rng.randint(1, 5) / scale for scale in (20, 50, 20, 4))
    staggered, has_cause, has_one_crew = seed & 1, seed & 2, seed == 4
    share, betas = 0.4, (0.2, 0.1) if has_cause else (0, 0)
    states = list(itertools.product(range(4), range(4), (0, 2, 3)))
    rates = np.zeros((len(states), len(states)))
    for i, state in enumerate(states):
        moves = [((2,), 2, other)]
        for kind, rate, beta in (
            (1, hidden * share, betas[0]),
            (2, hidden * (1 - share), betas[0]),
            (3, failure, betas[1]),
        ):
            moves += [((0,), kind, rate * (1 - beta)), ((1,), kind, rate * (1 - beta)), ((0, 1), kind, rate * beta)]
        for members, kind, rate in moves:
            after = tuple(kind if k in members and (x == 0 or (x, kind) == (1, 2)) else x for k, x in enumerate(state))
            rates[i, states.index(after)] += rate * (after != state)
        for k in (k for k in range(3) if state[k] == 3):
            rates[i, states.index((*state[:k], 0, *state[k + 1 :]))] += repair / (state.count(3) if has_one_crew else 1)
    tests = [
        (0, 2, 0, (1,)),
        (1, 2, staggered, (1,)),
        (0, 6, 0, (1, 2)),
        (1, 6, 3 * staggered, (1, 2)),
        (2, 4, 1, (2,)),
    ]
    jumps = {
        time: [
            np.array([states.index((*x[:k], 3 if x[k] in found else x[k], *x[k + 1 :])) for x in states])
            for k, period, offset, found in tests
            if time % period == offset
        ]
        for time in range(1, CYCLE + 1)
    }
    join, word = rng.choice([(any, "and"), (all, "or")])
    down = np.array([float(join([bool(x[0] and x[1]), bool(x[2])])) for x in states])
    text = f"""
models:
  m:
    kind: system
    components:
      a: {{hidden: {hidden}, failure: {failure}, repair: {repair}, test: 6, partial_test: 2, partial_share: {share},
          count: 2, staggered: {bool(staggered)}}}
      b: {{hidden: {other}, repair: {repair}, test: 4, offset: 1}}
    up: a {word} b
"""
    text += "    common_cause: [{members: a, beta: 0.2, beta_detected: 0.1}]\n" * bool(has_cause)
    text += "    crews: 1\n    repair_order: shared\n" * has_one_crew
    check(text, expected(rates, jumps, down))


def test_copies_are_averaged_together_and_not_one_by_one():
    text = """
models:
  channel:
    kind: chain
    variables: {x: [0, 1]}
    rules: [{when: x == 0, rate: 0.1, set: {x: 1}}, {every: 2, set: {x: 0}}]
    down: x == 1
  m: {kind: system, components: {c: {model: channel, count: 6}}, up: c}
"""
    mean = 1 + sum(math.comb(6, k) * (-1) ** k * -math.expm1(-0.2 * k) / (0.2 * k) for k in range(1, 7))
    check(text, {"m.unavailability": mean, "m.failure_frequency": (-math.expm1(-0.2)) ** 6 / 2})


def test_a_late_first_jump_and_the_cost_of_tests():
    text = """
models:
  m:
    kind: chain
    transitions: [{from: new, to: old, every: 3, offset: 7}, {from: old, to: out, rate: 0.5}]
    down: out
  tested:
    kind: chain
    transitions: [{from: ok, to: bad, rate: 0.1}, {from: bad, to: ok, every: 2}, {from: ok, to: ok, every: 2}]
    down: bad
    rewards: {cost: [{from: ok, to: ok, each: 1}, {from: bad, to: ok, each: 5}, {in: down, rate: 3}]}
"""
    found = -math.expm1(-0.2)
    cost = 1 + 4 * found + 3 * (2 - found / 0.1)
    measures = {"m.mttf": 9, "m.ttf_variance": 4, "m.failure_probability": 1, "tested.frequency(bad, ok)": found / 2}
    check(text, measures | {"tested.reward(cost)": cost / 2, "tested.accumulated(cost, 6)": 3 * cost})
