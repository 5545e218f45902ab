"""Components with general laws against the literature, and against chains in which each Erlang stage is a state."""

import math
import random

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm

import derive

COLD_PAIR = {"u": {"count": 2, "standby": "cold", "failure": 0.01, "repair_time": "G"}}


def system(components, up, laws=None, **more):
    model = {"kind": "system", "components": components, "up": up, **more}
    return derive.build({"laws": laws or {}, "models": {"m": model}})


def value(project, measure, **options):
    return float(project.solve(f"m.{measure}", **options).value)


@pytest.mark.parametrize(
    ("law", "mttf", "availability"),
    [
        ("fixed(50)", 354.14940825368, 0.903725523755212),
        ("uniform(0, 100)", 371.828182845905, 0.88329815424846),
        ("erlang(2, 0.04)", 3400 / 9, 50 / 57),
        ("exponential(0.02)", 400, 6 / 7),
    ],
)
def test_the_cold_pair_of_the_literature(law, mttf, availability):
    project = system(COLD_PAIR, "u", {"G": None}, crews=1)
    assert value(project, "mttf", values={"G": law}) == pytest.approx(mttf, rel=1e-13)
    assert value(project, "availability", values={"G": law}) == pytest.approx(availability, rel=1e-13)


class Stages:
    """A chain whose state lists the failed parts in their order of service, and the stage of the first one's repair."""

    def __init__(self, parts, needed, order, crews, fail_while_down):
        self.states, moves = [((), ())], []
        for i, (line, stages) in enumerate(self.states):
            targets = []
            for name in parts if fail_while_down or len(parts) - len(line) >= needed else ():
                if name not in line:
                    waiting = [*line[crews:], name]
                    longer = (*line[:crews], *(sorted(waiting) if order == "priority" else waiting))
                    targets.append(((longer, (*stages, 0)[:crews]), parts[name][0]))
            for k, (name, stage) in enumerate(zip(line, stages, strict=False)):
                if stage + 1 < parts[name][1]:
                    after = line, (*stages[:k], stage + 1, *stages[k + 1 :])
                else:
                    after = line[:k] + line[k + 1 :], (*stages[:k], *stages[k + 1 :], 0)[: min(crews, len(line) - 1)]
                targets.append((after, parts[name][2]))
            for target, rate in targets:
                self.states += [] if target in self.states else [target]
                moves.append((i, self.states.index(target), rate))
        self.q = np.zeros((len(self.states),) * 2)
        for i, j, rate in moves:
            self.q[i, j] += rate
            self.q[i, i] -= rate
        self.up = np.array([len(parts) - len(line) >= needed for line, _ in self.states])
        self.shares = np.linalg.solve(np.vstack([self.q.T[:-1], np.ones(len(self.q))]), np.eye(len(self.q))[-1])
        self.inside = self.q[self.up][:, self.up]

    def long_run(self):
        frequency = self.shares[self.up] @ self.q[self.up][:, ~self.up].sum(axis=1)
        down = self.shares[~self.up].sum()
        return {"availability": 1 - down, "failure_frequency": frequency, "mdt": down / frequency}


def random_parts(rng):
    parts = {name: (rng.randint(1, 5) / 10, rng.randint(1, 3), rng.randint(1, 4)) for name in "abc"}
    laws = {name: f"erlang({k}, {rate})" if k > 1 else f"exponential({rate})" for name, (_, k, rate) in parts.items()}
    return parts, {name: {"failure": parts[name][0], "repair_time": laws[name]} for name in parts}


@pytest.mark.parametrize("seed", range(8))
def test_one_crew_against_stages(seed):
    rng = random.Random(seed)
    parts, components = random_parts(rng)
    needed, order, goes_on = rng.randint(1, 2), ("fifo", "priority")[seed % 2], seed % 4 < 2
    chain = Stages(parts, needed, order, 1, goes_on)
    rewards = {"work": [{"in": "up", "rate": 1}, {"from": "up", "to": "down", "each": -2}]}
    options = {"crews": 1, "repair_order": order, "fail_while_down": goes_on, "rewards": rewards}
    project = system(components, f"atleast({needed}, a, b, c)", **options)
    expected = chain.long_run() | {"mttf": -np.linalg.inv(chain.inside)[0].sum()}
    expected["reward(work)"] = expected["availability"] - 2 * expected["failure_frequency"]
    if seed < 2:
        expected["reliability(3)"] = expm(3 * chain.inside)[0].sum()
    for measure, number in expected.items():
        assert value(project, measure) == pytest.approx(number, rel=1e-9), measure


@pytest.mark.parametrize("seed", range(3))
def test_independent_parts_against_stages(seed):
    parts, components = random_parts(random.Random(seed))
    chain = Stages(parts, 2, "fifo", 3, True)
    project = system(components, "atleast(2, a, b, c)", rewards={"flow": [{"in": "up", "rate": "a + b + c"}]})
    expected = chain.long_run() | {"mttf": -np.linalg.inv(chain.inside)[0].sum()}
    expected["reward(flow)"] = chain.shares @ (chain.up * [3 - len(line) for line, _ in chain.states])
    expected["point_availability(2)"] = expm(2 * chain.q)[0] @ chain.up
    for measure, number in expected.items():
        assert value(project, measure) == pytest.approx(number, rel=1e-9), measure


def test_a_cost_of_down_time_needs_only_the_means():
    unit = {"life": "uniform(0, 18)", "repair_time": "fixed(1)"}
    project = system({"a": unit}, "a", rewards={"cost": [{"in": "down", "rate": 3}]})
    assert value(project, "reward(cost)") == pytest.approx(0.3, rel=1e-15)


def test_lives_without_repair():
    project = system({"a": {"life": "gamma(0.5, 1)"}, "b": {"life": "uniform(1, 3)"}}, "a or b")

    def lasts(x):
        return 1 - math.erf(math.sqrt(x)) * min(max((x - 1) / 2, 0), 1)

    assert value(project, "reliability(2)") == pytest.approx(lasts(2), rel=1e-13)
    assert value(project, "mttf") == pytest.approx(quad(lasts, 0, 60, points=[1, 3])[0], rel=1e-9)


def test_cold_spares_add_their_lives():
    project = system({"a": {"life": "erlang(2, 1)", "count": 3, "standby": "cold"}}, "a")
    assert value(project, "mttf") == value(project, "ttf_variance") == 6
    poisson = sum(4**k / math.factorial(k) for k in range(6)) / math.e**4
    assert value(project, "reliability(4)") == pytest.approx(poisson, rel=1e-13)


def test_a_life_goes_on_while_a_spare_is_repaired():
    """With the roles of the two laws exchanged, a life ends before the repair with the probability exp(-1)."""
    project = system({"a": {"life": "fixed(10)", "repair": 0.1, "count": 2, "standby": "cold"}}, "a", crews=1)
    assert value(project, "mttf") == pytest.approx(10 + 10 * math.e, rel=1e-13)


@pytest.mark.parametrize(
    ("part", "options", "message"),
    [
        ({"failure": 1, "repair_time": "fixed(1)", "count": 3}, {"crews": 2}, "repair of 'a' runs twice"),
        ({"life": "weibull(2, 1)", "repair_time": "fixed(1)", "count": 2}, {"crews": 1}, "only one time"),
        ({"life": "fixed(3)", "repair_time": "fixed(1)", "count": 2}, {}, "keep in step"),
    ],
)
def test_what_is_beyond_one_clock_is_refused(part, options, message):
    with pytest.raises(derive.DeriveError, match=message):
        system({"a": part}, "a", **options).solve("m.availability")
