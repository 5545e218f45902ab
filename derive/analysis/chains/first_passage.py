"""The time from the initial state of a Markov chain to its first down state."""

from functools import cached_property

from derive.algebra.rational import Ratio, common_denominator
from derive.analysis.chains.long_run import ExactChain


class FirstPassage:
    """The up `states` can be visited before the first failure, and from the `safe` ones it never comes."""

    def __init__(self, exact: ExactChain, states: list[int], safe: set[int]) -> None:
        self.exact, self.states, self.safe = exact, states, safe

    @cached_property
    def probability(self) -> Ratio:
        """The probability of ever failing."""
        if not self.safe:
            return self.exact.one
        return self.exact.entry_probabilities(set(self.states) - self.safe, [self.exact.chain.down])[0]

    @cached_property
    def mean(self) -> Ratio | None:
        """None is infinity: failure is not certain."""
        return None if self.safe else self.exact.expected(self.states, [self.exact.indicator(self.states)])[0]

    @cached_property
    def means(self) -> dict[int, Ratio]:
        """From each state. Failure must be certain."""
        solved = self.exact.earned(self.states, [self.exact.indicator(self.states)], self.states)
        return {state: solved[state][0] for state in self.states}

    @cached_property
    def variance(self) -> Ratio | None:
        """None is infinity."""
        if self.mean is None:
            return None
        # With their common denominator taken out, the rewards leave the rates as simple as they were.
        field = self.exact.field
        scale = Ratio(field, common_denominator(field, self.means.values()), field.one)
        half_square = self.exact.expected(self.states, [{s: m * scale for s, m in self.means.items()}])[0] / scale
        return half_square + half_square - self.mean * self.mean
