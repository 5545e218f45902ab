"""A chain without the states that hardly matter to a measure at given values."""

from collections.abc import Iterable
from dataclasses import replace

from flint import arb

from derive.algebra.balls.evaluation import Values, evaluate
from derive.algebra.graphs import predecessors
from derive.analysis.chains import numerical
from derive.analysis.chains.chain_model import ChainModel
from derive.expressions.atoms import Measure
from derive.models.chain import Chain

_FEWEST_STATES_CUT = 30
_MOST_STATES_KEPT = 120


class Truncation:
    """A state matters by its share of the time or of what the measure counts, and by the flow that it passes to or
    takes from one that does. A move to a state that is dropped is left out, as if the chain came straight back.
    """

    def __init__(self, model: ChainModel, measure: Measure, values: Values) -> None:
        self.whole = chain = model.chain
        self.stops = measure.kind.ends_at_failure
        self.times = {i: arb(time) for i, time in numerical.occupancy(model, values, self.stops).items()}
        self.rates = {rate: arb(evaluate(rate, values)) for rate in chain.expressions}
        if measure.kind.is_of_rewards:
            gains = {i: abs(arb(evaluate(gain, values))) for i, gain in model.gains.items() if i in self.times}
            counted = {i: self.times[i] * gain for i, gain in gains.items()}
        elif self.stops or measure.measure == "failure_frequency":
            up = (i for i in self.times if i not in chain.down)
            counted = {i: sum(self._flow(i, j) for j in chain.rates[i] if j in chain.down) for i in up}
        else:
            counted = {i: self.times[i] for i in model.counted(measure) if i in self.times}
        self.shares = _shares(self.times)
        for state, share in _shares(counted).items():
            self.shares[state] = max(self.shares[state], share)
        self.counts_failures = self.stops or measure.measure == "failure_frequency"
        self.sources = predecessors(chain.rates)

    def _flow(self, source: int, target: int) -> arb:
        return self.times[source] * self.rates[self.whole.rates[source][target]]

    def likeliest(self, states: Iterable[int]) -> int:
        """The one that takes most of the time."""
        return max(states, key=lambda state: self.times.get(state, arb(0)).mid())

    def chain(self, level: float) -> Chain:
        """With the states that matter by this share or more. They keep their numbers."""
        whole = self.whole
        if len(self.times) <= _FEWEST_STATES_CUT:
            return whole
        while len(kept := self._kept(level)) > _MOST_STATES_KEPT and level < 1:
            level *= 2
        ends = kept | whole.down if self.stops else kept
        rates = tuple(
            {j: x for j, x in row.items() if j in ends} if i in kept else {} for i, row in enumerate(whole.rates)
        )
        start = whole.initial if self.stops else {self.likeliest(kept): next(iter(whole.initial.values())) ** 0}
        return replace(whole, rates=rates, initial={i: share for i, share in start.items() if i in ends})

    def _kept(self, level: float) -> set[int]:
        whole, home = self.whole, self.likeliest(self.times)
        top = max(self.shares.values())
        pending = [(share, state) for state, share in self.shares.items() if share >= min(level, top)]
        pending += [(1.0, state) for state in whole.initial if self.stops]
        weights: dict[int, float] = {}
        while pending:
            weight, state = pending.pop()
            if state not in self.times or weights.get(state, 0) >= weight / 2:
                continue
            weights[state] = weight
            if state == home and not self.counts_failures:
                continue
            inflows = {i: self._flow(i, state) for i in self.sources[state] if i in self.times}
            outflows = {j: self._flow(state, j) for j in whole.rates[state]}
            failing = {j: flow for j, flow in outflows.items() if self.counts_failures and j in whole.down}
            for flows in (failing,) if state == home else (inflows, outflows, failing):
                shares = _shares(flows)
                largest = max(shares.values(), default=0)
                pending += [(weight * x, i) for i, x in shares.items() if weight * x >= level or x == largest]
        return set(weights)


def _shares(amounts: dict[int, arb]) -> dict[int, float]:
    whole = sum(amounts.values())
    return {state: float(amount / whole) for state, amount in amounts.items() if amount > 0}
