"""Random processes with clocks, against their expansion into Erlang stages and against simulation."""

import json
import random
from itertools import product

import numpy as np
import pytest

SIZE = 4
DOWN = SIZE - 1


def process(seed):
    """Rates (from, to, rate), and for each state its clock and branches. Rates repeat, loop and form cycles."""
    draw = random.Random(seed)
    rates = [(i, (i + 1) % SIZE, draw.choice([1, 2])) for i in range(SIZE)]
    rates += [(draw.randrange(SIZE), draw.randrange(SIZE), draw.choice([1, 3])) for _ in range(2)]
    clocks = {i: clock for i in range(SIZE) if (clock := draw.choice(["a", "a", "a", "b", None]))}
    branches = {i: list(zip(draw.sample(range(SIZE), 2), (0.25, 0.75), strict=True)) for i in clocks}
    return rates, clocks, branches


def written(rates, clocks, branches, laws):
    lines = [f"{{from: {i}, to: {j}, rate: {rate}*x}}" for i, j, rate in rates]
    for i, clock in clocks.items():
        lines += [
            f"{{from: {i}, to: {j}, after: '{laws[clock]}', clock: {clock}, probability: {p}}}" for j, p in branches[i]
        ]
    rewards = "{gain: [{in: 1, rate: 3}, {from: up, to: up, each: -2}, {from: up, to: down, each: 5}]}"
    model = f"{{kind: semi-markov, down: {DOWN}, rewards: {rewards}, transitions: [{', '.join(lines)}]}}"
    return f"parameters: {{x: 1}}\nmodels:\n  m: {model}\n"


def paid(source, target):
    return 0 if source == DOWN else 5 if target == DOWN else -2


def expanded(moves, states):
    """The measures of the chain with these moves between (state, stage) pairs."""
    number = {state: k for k, state in enumerate(states)}
    generator, gain, failing = np.zeros((len(states),) * 2), np.zeros(len(states)), np.zeros(len(states))
    for source, target, rate, is_transition in moves:
        generator[number[source], number[target]] += rate
        generator[number[source], number[source]] -= rate
        gain[number[source]] += rate * is_transition * paid(source[0], target[0])
        failing[number[source]] += rate * (source[0] != DOWN == target[0])
    gain += [3 * (state[0] == 1) for state in states]
    up = [number[state] for state in states if state[0] != DOWN]
    shares = np.linalg.lstsq(np.vstack([generator.T, np.ones(len(states))]), np.eye(len(states) + 1)[-1])[0]
    times = np.linalg.inv(-generator[np.ix_(up, up)])
    mean = times[0].sum()
    return {
        "availability": shares[up].sum(),
        "mut": shares[up].sum() / (shares @ failing),
        "reward(gain)": shares @ gain,
        "mttf": mean,
        "ttf_variance": 2 * (times @ times)[0].sum() - mean**2,
        "accumulated(gain)": times[0] @ gain[up],
    }


@pytest.fixture
def check(run, spec_file):
    def compare(spec, expected, *flags, **tolerance):
        outcome = run("solve", spec_file(spec), *(f"m.{name}" for name in expected), "--json", *flags)
        assert outcome.status == 0, outcome.err
        found = [float(result["value"]) for result in json.loads(outcome.out)["results"]]
        assert found == pytest.approx(list(expected.values()), **(tolerance or {"rel": 1e-9}))

    return compare


@pytest.mark.parametrize("seed", range(8))
def test_against_stages(check, seed):
    rates, clocks, branches = process(seed)
    stages, speeds = {"a": 2, "b": 3}, {"a": 3, "b": 5}
    states = [(i, k) for i in range(SIZE) for k in range(stages.get(clocks.get(i), 1))]
    moves = []
    for i, k in states:
        clock = clocks.get(i)
        moves += [((i, k), (j, k * (clocks.get(j) == clock)), rate, True) for source, j, rate in rates if source == i]
        if clock and k + 1 < stages[clock]:
            moves.append(((i, k), (i, k + 1), speeds[clock], False))
        elif clock:
            moves += [((i, k), (j, 0), speeds[clock] * p, True) for j, p in branches[i]]
    spec = written(rates, clocks, branches, {"a": "erlang(2, 3)", "b": "erlang(3, 5)"})
    check(spec, expanded(moves, states), *["--numeric"] * (seed % 2))


def test_two_laws_and_a_rate_race(check):
    lines = [
        "{from: 0, to: 1, after: 'erlang(2, 3)'}",
        f"{{from: 0, to: {DOWN}, after: 'erlang(2, 1)'}}",
        "{from: 0, to: 0, rate: x}",
        "{from: 1, to: 0, rate: 2}",
        f"{{from: {DOWN}, to: 0, rate: 4}}",
    ]
    head = written([], {}, {}, {})
    states = [(0, stage) for stage in product(range(2), repeat=2)] + [(1, 0), (DOWN, 0)]
    moves = [((1, 0), states[0], 2, True), ((DOWN, 0), states[0], 4, True)]
    for state in states[:4]:
        first, second = state[1]
        moves.append((state, (1, 0) if first else (0, (1, second)), 3, first))
        moves.append((state, (DOWN, 0) if second else (0, (first, 1)), 1, second))
        moves.append((state, states[0], 1, True))
    check(head.replace("transitions: []", f"transitions: [{', '.join(lines)}]"), expanded(moves, states))


@pytest.mark.parametrize("seed", range(10, 13))
def test_against_simulation(check, seed):
    rates, clocks, branches = process(seed)
    draw = random.Random(seed)
    samplers = {"a": lambda: 0.7, "b": lambda: draw.uniform(0.2, 1), None: lambda: np.inf}
    state, left, spent = 0, samplers[clocks.get(0)](), [0.0] * SIZE
    for _ in range(60_000):
        wait, target = min((draw.expovariate(rate), j) for i, j, rate in rates if i == state)
        spent[state] += min(wait, left)
        goes_on = wait < left and clocks.get(target) == clocks.get(state)
        if wait >= left:
            target = branches[state][draw.random() > 0.25][0]
        state, left = target, left - wait if goes_on else samplers[clocks.get(target)]()
    spec = written(rates, clocks, branches, {"a": "0.7", "b": "uniform(0.2, 1)"})
    check(spec, {f"probability({i})": time / sum(spent) for i, time in enumerate(spent)}, abs=0.01)
