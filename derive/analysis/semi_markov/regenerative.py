"""A Markov regenerative process, solved on the chain of its regeneration states.

Every measure but the variance is a reward. In the long run it is what a period earns over what it lasts, each weighted
by the visits; up to failure it is the sum over the periods.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

import sympy

from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.rational import Field, Ratio, is_zero
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.semi_markov import embedded, kernel
from derive.analysis.semi_markov.kernel import Kernel
from derive.analysis.semi_markov.occupancy import Occupancy
from derive.analysis.semi_markov.periods import periods
from derive.analysis.semi_markov.process import refuse_variance_of_means
from derive.analysis.semi_markov.races import Race
from derive.errors import UnsupportedError
from derive.expressions.atoms import Measure
from derive.models.chain import Chain, SemiMarkov, merged
from derive.models.rewards import Earnings, earnings

Amounts = Mapping[int, sympy.Expr]


class Regenerative:
    """If `stopped`, it ends at its first failure. `x` is integrated over, and `root` stands for roots."""

    def __init__(self, name: str, model: SemiMarkov, stopped: bool, x: sympy.Symbol, root: sympy.Symbol) -> None:
        self.name, self.model, self.stopped = name, model, stopped
        self.periods = {} if model.sojourn else periods(model, stopped)
        self.occupancies = {i: Occupancy(period, root) for i, period in self.periods.items()}
        self.races = {i: Race(period.timers, model.states[i].name, x) for i, period in self.periods.items()}

    @cached_property
    def kernels(self) -> dict[int, Kernel]:
        """Of each regeneration state."""
        if self.model.sojourn:
            stays = enumerate(embedded.stays(self.model))
            ends = self.model.down if self.stopped else ()
            return {i: kernel.of_stay(i, {} if i in ends else stay.jumps, stay.mean) for i, stay in stays}
        return {i: self._kernel(i, 0) for i in self.periods}

    def _kernel(self, state: int, power: int) -> Kernel:
        return kernel.of_period(self.periods[state], self.occupancies[state], self.races[state], power)

    @cached_property
    def embedded(self) -> ChainModel:
        """The chain with the p_ij as its rates. No other state than those of regeneration can be reached in it."""
        model, rows = self.model, {i: own.jumps for i, own in self.kernels.items()}
        rates = tuple({j: p for j, p in rows.get(i, {}).items() if j != i} for i in range(len(model.states)))
        found = ChainModel(self.name, Chain(model.states, rates, merged(model.initial.items()), model.down), model)
        for members in found.classes:
            if all(is_zero(self.kernels[i].mean) for i in members):
                state = model.states[members[0]].name
                raise UnsupportedError(f"from the state '{state}' on, '{self.name}' jumps for ever and no time passes")
        return found

    def earned(self, measure: Measure) -> dict[int, sympy.Expr]:
        """What a period from each regeneration state adds to a measure."""
        paid = self._earnings(measure)
        return {i: own.earned(paid) for i, own in self.kernels.items()}

    def _earnings(self, measure: Measure) -> Earnings:
        model, one = self.model, sympy.S.One
        if measure.kind.subject in ("reward", "transition"):
            return earnings(model, measure, model.states)
        if measure.measure in ("failure_frequency", "failure_probability"):
            failures = [(x.source, x.target) for x in model.transitions if x.source not in model.down]
            return Earnings({}, {(i, j): one for i, j in failures if j in model.down})
        return Earnings(dict.fromkeys(self.embedded.counted(measure), one), {})

    def closed_form(self, measure: Measure) -> Formula:
        """A basic measure of the long run or, if the process is `stopped`, of the lifetime."""
        if not self.stopped:
            return RationalFormula(self._long_run(self.earned(measure)))
        states, safe = self.embedded.before_failure
        if measure.measure == "failure_probability" and not safe:
            return Formula(sympy.S.One)
        if measure.measure in ("mttf", "ttf_variance") and safe:
            return Formula(sympy.oo)
        if measure.measure == "ttf_variance":
            return RationalFormula(self._variance(states))
        earned = self.earned(measure)
        for_ever = {i for members in self.embedded.classes for i in members} & safe
        if any(earned[i] != 0 for i in for_ever):
            message = f"'{self.name}' may never fail and goes on earning then, so there is no total up to failure"
            raise UnsupportedError(message, hint="Ask for the long-run reward.")
        field = self._field(earned.values())
        totals = self._totals(field, set(states) - for_ever, {i: field(x) for i, x in earned.items()})
        if measure.measure == "failure_probability":
            totals |= dict.fromkeys(self.model.down, field(sympy.S.One))
        return RationalFormula(self._from_start(field, totals))

    def _field(self, others: Collection[sympy.Expr]) -> Field:
        return Field([*self.embedded.chain.expressions, *(own.mean for own in self.kernels.values()), *others])

    def _rows(self, field: Field, inside: Collection[int], *rewards: Mapping[int, Ratio]) -> dict[int, Row]:
        jumps = self.embedded.chain.rates
        return {
            i: Row(
                {j: field(p) for j, p in jumps[i].items() if j in inside},
                field.sum(field(p) for j, p in jumps[i].items() if j not in inside),
                [reward[i] for reward in rewards],
            )
            for i in sorted(inside)
        }

    def _totals(self, field: Field, inside: Collection[int], reward: Mapping[int, Ratio]) -> dict[int, Ratio]:
        """From each state, the sum over the periods until one begins outside."""
        solved = linear_systems.solve(field, self._rows(field, inside, reward), sorted(inside))
        return {i: found[0] for i, found in solved.items()}

    def _from_start(self, field: Field, amounts: Mapping[int, Ratio]) -> Ratio:
        return _weighted(field, self.embedded.chain.initial, amounts)

    def _long_run(self, earned: Amounts) -> Ratio:
        field, classes = self._field(earned.values()), self.embedded.classes
        rewards = {i: field(x) for i, x in earned.items()}, {i: field(own.mean) for i, own in self.kernels.items()}
        means: dict[int, Ratio] = {}
        for members in classes:
            rows = self._rows(field, members, *rewards)
            gain, length = linear_systems.long_run_means(field, rows) if members[1:] else rows[members[0]].rewards
            means |= dict.fromkeys(members, gain / length)
        if len(classes) == 1:
            return means[classes[0][0]]
        passing = self.embedded.long_run.transient
        entering = {i: _weighted(field, self.embedded.chain.rates[i], means) for i in passing}
        return self._from_start(field, means | self._totals(field, passing, entering))

    def _variance(self, states: Sequence[int]) -> Ratio:
        """Half the second moment sums E[S²]/2 + Σ E[S; j is next] m_j over the periods S."""
        refuse_variance_of_means(self.name, self.model)
        timed = {i: self._kernel(i, 1) for i in states}
        field = self._field([x for own in timed.values() for x in (own.mean, *own.jumps.values())])
        means = self._totals(field, states, {i: field(self.kernels[i].mean) for i in states})
        halves = {i: field(own.mean) + _weighted(field, own.jumps, means) for i, own in timed.items()}
        mean, half = (self._from_start(field, moments) for moments in (means, self._totals(field, states, halves)))
        return half + half - mean * mean


def _weighted(field: Field, weights: Amounts, amounts: Mapping[int, Ratio]) -> Ratio:
    return field.sum(field(weight) * amounts[i] for i, weight in weights.items() if i in amounts)
