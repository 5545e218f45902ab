"""The measures of a regenerative process as papers give them: N/D in the p_ij and the μ_i."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

import sympy

from derive.algebra.chains.exact.reduction import Reduction
from derive.algebra.symbolic.quantities import ZERO, Label, Node, product, total
from derive.algebra.symbolic.sheets import Plan
from derive.analysis.chains.meanings import state_names
from derive.analysis.chains.quantities import ChainQuantities
from derive.analysis.semi_markov.regenerative import Regenerative
from derive.analysis.sketch import Sketch
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, say

# Makes the node of an expression, given the names that it may have and its meaning.
Namer = Callable[[sympy.Expr, str, Phrase], Node]

_MOST_HOMES_TRIED = 12
_LETTERS = {"availability": "u|a", "unavailability": "d|z", "failure_frequency": "n|k", "frequency": "k|n"}


class PeriodQuantities(ChainQuantities):
    """`jumps` and `means` hold the p_ij, loops included, and the μ_i."""

    def __init__(self, process: Regenerative, sketch: Sketch, named: Namer) -> None:
        self.process, self.named = process, named
        names = state_names(process.embedded.chain)
        self.jumps: dict[int, dict[int, Node]] = {}
        self.means: dict[int, Node] = {}
        for i, own in process.kernels.items():
            meaning = say("the mean time from regeneration in state {i} to the next regeneration", i=names[i])
            letter = "m" if self._passes_failure(i) else "mu"
            wanted = f"{letter}_{names[i]}|theta_{names[i]}"
            self.means[i] = named(own.mean, wanted, meaning) if own.jumps else sketch.leaf(own.mean)
            self.jumps[i] = {}
            for j, chance in own.jumps.items():
                meaning = say("the probability that regeneration state {j} follows {i}", i=names[i], j=names[j])
                letters = "Pq" if self._is_changed_by_failure(i, j) else "pP"
                self.jumps[i][j] = named(chance, "|".join(f"{x}_{names[i]}_{names[j]}" for x in letters), meaning)
        super().__init__(process.embedded, sketch, self.jumps, self.means)
        self._cycles: dict[int, tuple[dict[int, Node], Node]] = {}

    def _passes_failure(self, start: int) -> bool:
        """Whether the period goes on after a failure. Its mean then needs another name than up to failure."""
        period, down = self.process.periods.get(start), self.process.model.down
        return period is not None and start not in down and not down.isdisjoint(period.states)

    def _is_changed_by_failure(self, start: int, target: int) -> bool:
        """Whether there may be a p_ij up to failure too, with another value."""
        if not self._passes_failure(start):
            return False
        period, down = self.process.periods[start], self.process.model.down
        moves = self.process.kernels[start].moves
        sources = {i in down for i, j, _ in moves if j == target}
        recovers = any(i in down and j not in down for i in period.states for j in period.moves[i])
        ends = {i in down for rows in (period.exits, period.timers[0].fires) for i in rows if target in rows[i]}
        return False in sources and (recovers or True in ends)

    def of(self, measure: Measure) -> Node:
        """A basic measure but the variance. A total up to failure needs failure to be certain."""
        if measure.measure in ("mttf", "failure_probability"):
            return self.measure(measure)
        gains = {i: self._gain(measure, i, amount) for i, amount in self.process.earned(measure).items()}
        if not self.process.stopped:
            return self._long_run(gains, timed=False)
        return ChainQuantities(self.model, self.sketch, self.jumps, gains).measure(Measure(measure.model, "mttf"))

    def _gain(self, measure: Measure, state: int, amount: sympy.Expr) -> Node:
        own, name = self.process.kernels[state], self.state_names[state]
        known = {own.mean: self.means[state]} | {own.jumps[j]: node for j, node in self.jumps[state].items()}
        if amount in known or amount.is_Integer:
            return self.sketch.leaf(amount) if amount.is_Integer else known[amount]
        letters = _LETTERS.get(measure.measure, "c|y").split("|")
        meaning = say("what a period from state {i} adds to {measure}, on average", i=name, measure=measure)
        return self.named(amount, "|".join(f"{letter}_{name}" for letter in letters), meaning)

    def _mean(self, members: Sequence[int], rewards: Mapping[int, Node], timed: bool) -> Node:
        if members[0] not in self._cycles:
            homes = members if len(members) <= _MOST_HOMES_TRIED else members[:1]
            cycles = (self._cycle(members, home) for home in homes)
            self._cycles[members[0]] = min(cycles, key=lambda cycle: Plan(cycle[1]).size)
        weights, length = self._cycles[members[0]]
        terms = [product([weights[i], rewards[i]]) for i in members if rewards[i] is not ZERO]
        label = Label("N|N_c", say("the mean total in a regeneration cycle"), keep=len(terms) > 1)
        return product([total(terms, label)], [length])

    def _cycle(self, members: Sequence[int], home: int) -> tuple[dict[int, Node], Node]:
        """The visits to each state between two to `home`, and the time that they take."""
        graph = {state: self.rates[state] for state in members}
        orders, names = self._reduced(graph, set(members) - {home}, lifetime=False)
        names.naming.home = home
        sources = {j: [i for i in members if i != home and j in graph[i]] for j in members if j != home}
        with suppress(CycleError):  # where every loop passes through `home`, this order needs no fractions
            orders = [list(TopologicalSorter(sources).static_order())]
        weights = Reduction(graph, orders[0], names).weights(home)
        meaning = say("the mean length of a cycle between regenerations in state {i}", i=self.state_names[home])
        label = Label("D|D_c", meaning, keep=len(members) > 1)
        return weights, total((product([weights[i], self.means[i]]) for i in members), label)
