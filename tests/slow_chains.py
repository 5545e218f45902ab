"""A slow, exact solver for chains and systems with rates. It shares no code with derive.

It works on numbers, keeps every member of a group apart, and follows the definitions of the spec format word by word.
"""

import math
import re
from fractions import Fraction
from functools import cached_property
from itertools import combinations

import networkx
from flint import fmpq, fmpq_mat


def calculate(text, values):
    """A number, a rate or a formula, read by Python."""
    source = re.sub(r"(?<![\w.])\d+(\.\d+)?", r"Fraction('\g<0>')", str(text)).replace("^", "**")
    return eval(source, {"Fraction": Fraction, "inf": math.inf}, dict(values))


def solved(matrix, right):
    def exact(rows):
        return fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])

    if not matrix:
        return []
    return [Fraction(int(x.p), int(x.q)) for x in exact(matrix).solve(exact([[x] for x in right])).entries()]


class SlowChain:
    """`rates[a][b]` and `initial[a]` are fractions. A measure that is not defined is None."""

    def __init__(self, rates, initial, down):
        self.initial = {state: share for state, share in initial.items() if share}
        self.rates = {a: {b: rate for b, rate in row.items() if rate and a != b} for a, row in rates.items()}
        self.down = set(down)

    def graph(self, absorbing=()):
        graph = networkx.DiGraph({a: [] if a in absorbing else list(row) for a, row in self.rates.items()})
        live = set(self.initial).union(*(networkx.descendants(graph, state) for state in self.initial))
        return graph.subgraph(live)

    def generator(self, a, b):
        return -sum(self.rates[a].values()) if a == b else self.rates[a].get(b, 0)

    def until_leaving(self, states, reward):
        states = list(states)
        matrix = [[-self.generator(a, b) for b in states] for a in states]
        return dict(zip(states, solved(matrix, [reward(a) for a in states]), strict=True))

    def averaged(self, by_state):
        return sum(share * by_state.get(state, 0) for state, share in self.initial.items())

    def entering(self, states, target):
        later = self.until_leaving(states, lambda a: sum(rate for b, rate in self.rates[a].items() if b in target))
        return self.averaged(later | dict.fromkeys(target, 1))

    @cached_property
    def long_run(self):
        graph, shares = self.graph(), dict.fromkeys(self.rates, 0)
        classes = list(networkx.attracting_components(graph))
        for members in map(list, classes):
            weight = self.entering(set(graph).difference(*classes), set(members))
            balance = [[self.generator(a, b) for a in members] for b in members[1:]]
            found = solved([[1] * len(members), *balance], [weight] + [0] * len(balance))
            shares.update(zip(members, found, strict=True))
        return shares

    @cached_property
    def doomed(self):
        """The up states that can be visited before the first failure and can lead to it, and whether all can."""
        graph = self.graph(absorbing=self.down)
        states = set().union(*(networkx.ancestors(graph, state) for state in self.down if state in graph))
        return states, states == set(graph) - self.down

    @cached_property
    def means(self):
        return self.until_leaving(self.doomed[0], lambda state: 1)

    def measure(self, name):
        states, certain = self.doomed
        if name == "failure_probability":
            return self.entering(states, self.down)
        if name in ("mttf", "ttf_variance"):
            if not certain:
                return math.inf
            mean = self.averaged(self.means)
            return mean if name == "mttf" else 2 * self.averaged(self.until_leaving(states, self.means.get)) - mean**2
        down = sum(self.long_run[state] for state in self.down)
        ups = [state for state in self.rates if state not in self.down]
        frequency = sum(self.long_run[a] * rate for a in ups for b, rate in self.rates[a].items() if b in self.down)
        plain = {"availability": 1 - down, "unavailability": down, "failure_frequency": frequency}
        if name in plain:
            return plain[name]
        share = {"mut": 1 - down, "mdt": down, "mtbf": 1}[name]
        return share / frequency if frequency else math.inf if share else None


def listed_chain(model, values):
    rates = {end: {} for step in model["transitions"] for end in (step["from"], step["to"])}
    for step in model["transitions"]:
        row = rates[step["from"]]
        row[step["to"]] = row.get(step["to"], 0) + calculate(step["rate"], values)
    return SlowChain(rates, {state: calculate(p, values) for state, p in model["initial"].items()}, model["down"])


def at_values(chain, values):
    """A chain that derive has built, to be solved here."""
    known = {rate: calculate(rate, values) for rate in chain.expressions}
    rates = {i: {j: known[rate] for j, rate in row.items()} for i, row in enumerate(chain.rates)}
    return SlowChain(rates, {i: known[share] for i, share in chain.initial.items()}, chain.down)


class _Members:
    """A state is (the failed members, the groups that await a switch-over). A member is (group, number)."""

    def __init__(self, model, values):
        self.model, self.values, self.groups = model, values, model["components"]
        self.members = [(name, i) for name, group in self.groups.items() for i in range(group.get("count", 1))]
        self.causes = model.get("common_cause", [])

    def number(self, text):
        return calculate(text, self.values)

    def working(self, name, failed):
        return [member for member in self.members if member[0] == name and member not in failed]

    def is_up(self, state):
        failed, switching = state
        works = {
            name: name not in switching and len(self.working(name, failed)) >= group.get("need", 1)
            for name, group in self.groups.items()
        }
        functions = {"atleast": lambda k, *inputs: sum(inputs) >= k}
        if "up" in self.model:
            return eval(self.model["up"].replace(" xor ", " ^ "), functions, works)
        lost = {name: not value for name, value in works.items()}
        return not eval(self.model["down"].replace(" xor ", " ^ "), functions, lost)

    def state(self, failed, switching):
        """Only a queue remembers the order of failures, and only of those who wait in it."""
        if self.model.get("repair_order") != "fifo":
            return tuple(sorted(failed, key=self.members.index)), frozenset(switching)
        queue = [member for member in failed if "repair" in self.groups[member[0]]]
        crews = self.model["crews"]
        return (*sorted(queue[:crews]), *queue[crews:], *sorted(set(failed) - set(queue))), frozenset(switching)

    def failures(self, failed, switching):
        for name, group in self.groups.items():
            if any(name in cause["members"] for cause in self.causes):
                continue
            working, need = self.working(name, failed), group.get("need", 1)
            standby = {"hot": group["failure"], "cold": 0}.get(group.get("standby", "hot"), group.get("standby"))
            for member in working[need:]:
                yield (*failed, member), switching, self.number(standby)
            covered = self.number(group.get("coverage", 1)) if len(working) > need else 1
            for member in working[:need]:
                yield (*failed, member), switching, covered * self.number(group["failure"])
                yield (*failed, member), switching | {name}, (1 - covered) * self.number(group["failure"])
        for cause in self.causes:
            members = [member for member in self.members if member[0] in cause["members"]]
            total = self.number(self.groups[members[0][0]]["failure"])
            for size in range(1, len(members) + 1):
                for struck in combinations(members, size):
                    fresh = [member for member in struck if member not in failed]
                    yield (*failed, *fresh), switching, total * self.share(cause, size, len(members))

    def share(self, cause, size, count):
        sets = math.comb(count - 1, size - 1)
        if "beta" in cause:
            beta = self.number(cause["beta"])
            return 1 - beta if size == 1 else beta if size == count else 0
        if "mgl" in cause:
            letters = [1, *map(self.number, cause["mgl"]), 0]
            return Fraction(math.prod(letters[:size]) * (1 - letters[size]), sets)
        alphas = list(map(self.number, cause["alpha"]))
        return size * alphas[size - 1] / sum(k * alpha for k, alpha in enumerate(alphas, 1)) / sets

    def restorations(self, failed, switching):
        waiting = [member for member in failed if "repair" in self.groups[member[0]]]
        crews, shared = self.model.get("crews", len(self.members)), self.model.get("repair_order") == "shared"
        for member in waiting if shared else waiting[:crews]:
            effort = min(1, Fraction(crews, len(waiting))) if shared else 1
            rest = [other for other in failed if other != member]
            yield rest, switching, effort * self.number(self.groups[member[0]]["repair"])
        for name in switching:
            yield failed, switching - {name}, self.number(self.groups[name].get("recovery", 0))


def system_chain(model, values, most_states=math.inf):
    """None if it has more than `most_states`."""
    system = _Members(model, values)
    start = system.state((), ())
    rates, pending = {start: {}}, [start]
    for state in pending:
        moves = list(system.restorations(*state))
        if system.is_up(state) or model.get("fail_while_down", True):
            moves += system.failures(*state)
        for failed, switching, rate in moves:
            if rate:
                target = system.state(failed, switching)
                rates[state][target] = rates[state].get(target, 0) + rate
                if target not in rates:
                    rates[target] = {}
                    pending.append(target)
        if len(rates) > most_states:
            return None
    return SlowChain(rates, {start: 1}, [state for state in rates if not system.is_up(state)])
