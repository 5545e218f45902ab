"""What the named quantities of a chain's compact form are said to be, worked out from a `SlowChain`."""

from fractions import Fraction
from itertools import combinations

import networkx

# A meaning does not say which states were eliminated, so every choice is tried. That limits the size.
MOST_STATES_TRIED = 6


def subsets(items):
    return (set(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size))


class Oracle:
    """`names` are those of the states 0, 1, ... In a `lifetime` the chain stops at its first failure."""

    def __init__(self, chain, names, lifetime):
        self.chain, self.names, self.lifetime = chain, list(names), lifetime
        self.classes = list(networkx.attracting_components(chain.graph(chain.down if lifetime else ())))
        self.states = [x for x in chain.graph(chain.down if lifetime else ()) if not (lifetime and x in chain.down)]

    def allows(self, meaning, value):
        """Whether the quantity that the phrase describes can have this value."""
        if meaning.template == "a partial sum" or ("eliminated" in meaning.template and self.is_large):
            return True
        if meaning.template.startswith("the weight that") and self.is_large:
            return True
        return Fraction(value.p, value.q) in self.values(meaning.template, dict(meaning.arguments))

    @property
    def is_large(self):
        return len(self.states) > MOST_STATES_TRIED

    def values(self, text, given):
        chain = self.chain
        if text == "the measure {measure}":
            return [chain.measure(given["measure"].measure)]
        if text.startswith(("the weight of the", "the weight of all")):
            side = {x for x in self.states if "all" in text or (x in chain.down) == ("down" in text)}
            totals = [(members, sum(chain.long_run[x] for x in members & side)) for members in self.classes]
            return [total / chain.long_run[home] for members, total in totals for home in members]
        i = self.state(given["i"])
        if text == "the mean time to failure from state {i}":
            return [chain.means[i]]
        if text == "the mean time spent in state {i}":
            return [chain.averaged(self.time_in(i))]
        if text == "the weight of state {i} against state {home}":
            home = self.state(given["home"])
            if self.lifetime:
                return [self.time_in(i)[home] / self.time_in(home)[home]]
            return [chain.long_run[i] / chain.long_run[home]]
        return (x for gone in subsets(self.states) if i not in gone for x in self.without(gone, text, i, given))

    def state(self, name):
        """None is the start."""
        return self.names.index(name) if isinstance(name, str) else None

    def time_in(self, state):
        return self.chain.until_leaving(self.chain.doomed[0], lambda x: Fraction(x == state))

    def targets(self, name):
        """A closed class is entered as a whole, and several of them may count as one."""
        if str(name) == "failure" and not isinstance(name, str):
            return [self.chain.down]
        if not isinstance(name, str):
            return [set(self.states) - self.chain.doomed[0]]
        unions = (set().union(*chosen) for chosen in subsets(list(map(frozenset, self.classes))))
        return [{self.state(name)}, *(union for union in unions if self.state(name) in union)]

    def flow(self, i, target, gone):
        """The rate from i, or the probability from the start, into the target by way of the states that are gone."""
        chain = self.chain
        later = chain.until_leaving(gone, lambda a: Fraction(sum(chain.rates[a].get(b, 0) for b in target)))
        later |= dict.fromkeys(target, 1)
        return sum(rate * later.get(b, 0) for b, rate in (chain.initial if i is None else chain.rates[i]).items())

    def leaving(self, i, gone):
        return self.flow(i, set(self.chain.rates) - gone - {i}, gone)

    def without(self, gone, text, i, given):
        if any(members <= gone for members in self.classes) or not self.leaving(i, gone):
            return []
        if text == "the mean time from state {i} until a state that is eliminated later":
            return [self.chain.until_leaving(gone | {i}, lambda _: Fraction(1))[i]]
        if text == "the rate of leaving state {i} without a return through eliminated states":
            return [self.leaving(i, gone)]
        flows = [self.flow(i, target, gone) for target in self.targets(given["j"]) if not target & gone]
        if text == "the rate from {i} to {j}, directly or through eliminated states":
            return flows
        if text == "the probability that {i} leads to {j}, directly or through eliminated states":
            return [flow / self.leaving(i, gone) for flow in flows]
        assert text == "the weight that state {j} gets from state {i}", text
        out = self.leaving(self.state(given["j"]), gone)
        return [flow / out for flow in flows if out]
