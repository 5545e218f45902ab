"""What all birth-death chains share: their measures follow from one weight for each state."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from flint import arb

from derive.algebra.balls.evaluation import Number


class Sums(NamedTuple):
    """The total weight of the up states, of the down states and of all, and the weighted rate from up to down."""

    up: Any
    down: Any
    whole: Any
    flow: Any

    def measure(self, name: str) -> Any:
        """A basic measure of the long run."""
        return {"availability": self.up, "unavailability": self.down, "failure_frequency": self.flow}[name] / self.whole


def sums_of(births: Sequence[Number], deaths: Sequence[Number], up: int) -> Sums:
    """`births[k]` leads from state k to k + 1, and `deaths[k]` back. The states from `up` on are down."""
    weights = list(
        accumulate(zip(births, deaths, strict=True), lambda w, rates: w * rates[0] / rates[1], initial=arb(1))
    )
    return Sums(sum(weights[:up]), sum(weights[up:]), sum(weights), weights[up - 1] * births[up - 1])


def passage_times(rates: Iterable[tuple[Number, Number]]) -> list[Number]:
    """The mean time from each state to the next, given the rates out of each: onwards, and back."""
    return list(accumulate(rates, lambda before, out: (1 + out[1] * before) / out[0], initial=arb(0)))[1:]
