"""The measures of a regenerative process as papers give them: N/D in the p_ij and the μ_i."""

from collections.abc import Callable, Mapping, Sequence

import sympy

from derive.algebra.symbolic.quantities import ZERO, Label, Node, product, total
from derive.analysis.chains.meanings import state_names
from derive.analysis.chains.quantities import ChainQuantities
from derive.analysis.semi_markov.regenerative import Regenerative
from derive.analysis.sketch import Sketch
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, say

# Makes the node of an expression, given the names that it may have and its meaning.
Namer = Callable[[sympy.Expr, str, Phrase], Node]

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
            self.means[i] = named(own.mean, f"mu_{names[i]}|theta_{names[i]}", meaning) if own.jumps else sketch.leaf(own.mean)
            self.jumps[i] = {}
            for j, chance in own.jumps.items():
                meaning = say("the probability that regeneration state {j} follows {i}", i=names[i], j=names[j])
                self.jumps[i][j] = named(chance, f"p_{names[i]}_{names[j]}|P_{names[i]}_{names[j]}", meaning)
        super().__init__(process.embedded, sketch, self.jumps, self.means)
        self._cycles: dict[int, tuple[dict[int, Node], Node]] = {}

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
        if amount == 0 or amount in known:
            return known.get(amount, ZERO) if amount != 0 else ZERO
        letters = _LETTERS.get(measure.measure, "c|y").split("|")
        meaning = say("what a period from state {i} adds to {measure}, on average", i=name, measure=measure)
        return self.named(amount, "|".join(f"{letter}_{name}" for letter in letters), meaning)

    def _mean(self, members: Sequence[int], rewards: Mapping[int, Node], timed: bool) -> Node:
        if members[0] not in self._cycles:
            weights = self._weighted(members)[0]
            label = Label("D|D_c", say("the mean length of a regeneration cycle"), keep=len(members) > 1)
            self._cycles[members[0]] = weights, total((product([weights[i], self.means[i]]) for i in members), label)
        weights, length = self._cycles[members[0]]
        terms = [product([weights[i], rewards[i]]) for i in members if rewards[i] is not ZERO]
        label = Label("N|N_c", say("the mean total in a regeneration cycle"), keep=len(terms) > 1)
        return product([total(terms, label)], [length])
