"""More cases of `test_every_equation`: runs, steps, rewards, timers, proof tests and optima."""

import itertools
import math

import equations
import numpy
from scipy import integrate, linalg, optimize
from time_oracle import group, listed

import derive
from derive.expressions.atoms import Measure

A, B, C, DELAY, T, S = 0.7, 1.9, 0.3, 0.4, 3, 1.3
PARAMETERS = {"a": A, "b": B, "c": C, "T": DELAY, "n": 7}
POINT = PARAMETERS | {"t": T, "s": S}
PAIR = [(0, 1, "a"), (1, 0, "b"), (1, 2, "c"), (2, 0, "T")]


def steps_of(model, query, define=None, **options):
    spec = {"parameters": {name: str(x) for name, x in PARAMETERS.items()}, "models": {"m": model}}
    return derive.build(spec | {"define": define or {}}).solve(query, {"t": str(T)}, **options).steps


def runs():
    """The working states are counted one by one."""
    count = PARAMETERS["n"]
    for run in (2, 3):
        model = {"kind": "consecutive", "count": "n", "run": run, "fails": "c"}
        states = ["".join(state) for state in itertools.product("wf", repeat=count)]
        failed = [state.count("f") for state in states if "f" * run not in state]
        works = sum(C**j * (1 - C) ** (count - j) for j in failed)
        found = steps_of(model, "m.availability", general=["n"])
        for j in range(max(failed) + 1):
            equations.check(found, POINT | {"j": j, "N_j": failed.count(j), "m.availability": works})


def chain_in_steps():
    moves = [(0, 1, "c"), (1, 0, "T"), (1, 2, "c"), (2, 0, "a")]
    model = listed([(i, j, {"probability": p}) for i, j, p in moves], [2], "discrete")
    matrix = numpy.array([[1 - C, C, 0], [DELAY, 1 - DELAY - C, C], [A, 0, 1 - A]])
    lasts = numpy.array([numpy.linalg.matrix_power(matrix[:2, :2], step) for step in range(1000)])
    tails, times = lasts.sum(axis=2), numpy.arange(len(lasts))
    means = tails.sum(axis=0)
    known = POINT | {"[P]": matrix, "m_0": means[0], "m_1": means[1], "m.mttf": means[0]}
    known["m.ttf_variance"] = (2 * times + 1) @ tails[:, 0] - means[0] ** 2
    known |= {f"P_{i}()": lambda step, i=i: lasts[round(step), 0, i] for i in (0, 1)}
    known |= {"m.reliability": tails[T, 0], "Z()": lambda z: tails[:, 0] @ z ** (-times - 1.0)}
    for measure in ("ttf_variance", "reliability"):
        equations.check(steps_of(model, f"m.{measure}"), known)


def rewards():
    """State 0 earns b per unit of time, and each return to it from state 1 earns c."""
    terms = {"r": [{"in": 0, "rate": "b"}, {"from": 1, "to": 0, "each": "c"}]}
    gains, generator = numpy.array([B, C * B, 0]), numpy.array([[-A, A, 0], [B, -B - C, C], [DELAY, 0, -DELAY]])
    totals = numpy.linalg.solve(-generator[:2, :2], gains[:2])
    known = POINT | {"g_0": gains[0], "g_1": gains[1], "y_0": totals[0], "y_1": totals[1], "[Q]": generator}
    found = steps_of(listed(PAIR, [2], rewards=terms), "m.accumulated(r)")
    equations.check(found, known | {"m.accumulated": totals[0]})

    generator = numpy.array([[-A, A], [B, -B]])

    def at(time):
        return linalg.expm(generator * time)[0]

    def image(s):
        return numpy.linalg.inv(s * numpy.eye(2) - generator)[0]

    known |= {"[Q]": generator, "m.reward": lambda time: at(time) @ gains[:2]}
    known["m.accumulated"] = integrate.quad(known["m.reward"], 0, T)[0]
    for i in (0, 1):
        known |= {f"P_{i}()": lambda time, i=i: at(time)[i], f"P_{i}*()": lambda s, i=i: image(s)[i]}
    for measure, power in (("reward", 0), ("accumulated", 1)):
        transform = {
            f"{Measure('m', measure, 'r').kind.symbol}*()": lambda s, power=power: image(s) @ gains[:2] / s**power
        }
        equations.check(steps_of(listed(PAIR[:2], [1], rewards=terms), f"m.{measure}(r, t)"), known | transform)


def repair_that_goes_on():
    repair = {"after": "T", "clock": "repair"}
    return listed([(0, 1, "a"), (1, 0, repair), (1, 2, "b"), (2, 1, repair)], [2], "semi-markov")


def regeneration():
    """A repair ends in state 0 if nothing fails during it, so a cycle has a geometric number of repairs."""
    lasts, up = math.exp(-B * DELAY), integrate.quad(lambda time: math.exp(-B * time), 0, DELAY)[0]
    cycle = 1 / A + DELAY / lasts
    known = POINT | {"p_0_1": 1, "p_1_0": lasts, "p_1_1": 1 - lasts, "p_1_2": 1 - lasts}
    known |= {"mu_0": 1 / A, "mu_1": up, "m_1": DELAY, "u_1": up, "d_1": DELAY - up}
    known |= {"m.availability": (1 / A + up / lasts) / cycle, "m.unavailability": (DELAY - up) / lasts / cycle}
    known |= {"m.failure_frequency": (1 - lasts) / lasts / cycle, "m.mttf": (1 / A + up) / (1 - lasts)}
    for measure in ("availability", "unavailability", "failure_frequency", "mttf"):
        equations.check(steps_of(repair_that_goes_on(), f"m.{measure}"), known)


def renewal_equations():
    def within_repair(function):
        return integrate.quad(lambda time: math.exp(-S * time) * function(time), 0, DELAY)[0]

    lasts, ends = math.exp(-B * DELAY), math.exp(-S * DELAY)
    earned = [1 / (S + A), within_repair(lambda time: math.exp(-B * time)), 0]
    again = (1 - lasts) * ends
    fails = within_repair(lambda time: B * math.exp(-B * time))
    for measure, letter, onward in (("reliability", "R", [0, fails]), ("point_availability", "A", [again, 0])):
        kernel = numpy.array([[0, A / (S + A), 0], [lasts * ends, *onward], [0, 0, 0]])
        solved = numpy.linalg.solve(numpy.eye(3) - kernel, earned)
        images = {f"q_{i}_{j}": x for (i, j), x in numpy.ndenumerate(kernel)}
        images |= {f"M_{i}": x for i, x in enumerate(earned)} | {f"{letter}_{i}": x for i, x in enumerate(solved)}
        known = POINT | {f"{name}*()": lambda _, x=x: x for name, x in images.items()} | {"laplace": solved[0]}
        equations.check(steps_of(repair_that_goes_on(), f"laplace(m.{measure}, s)"), known)


def proof_tests():
    def works(time):
        return 1 - (1 - math.exp(-A * (time % DELAY))) ** 2

    known = POINT | {"m.point_availability": works, "m.availability": integrate.quad(works, 0, DELAY)[0] / DELAY}
    found = steps_of(group(count=2, hidden="a", test="T"), "m.availability")
    for time in (0.1, T):
        equations.check(found, known | {"t": time})


def optima():
    """The condition on the slope holds at the optimum, so the parameter is put there."""

    def cost(period):
        return C / period + A * period / 2

    best = optimize.brentq(lambda period: cost(period + 1e-5) - cost(period - 1e-5), 0.1, 9)
    found = steps_of(group(failure="a"), "argmin(cost, T, 0, inf)", {"cost": "c/T + a*T/2"})
    equations.check(found, POINT | {"T": best, "cost": cost(best), "argmin": best, "minimum": cost(best)})


ROUTES = (runs, chain_in_steps, rewards, regeneration, renewal_equations, proof_tests, optima)
