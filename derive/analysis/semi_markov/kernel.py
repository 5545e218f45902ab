"""What happens on average in one regeneration period: the time in each state, the transitions, and what is next."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from derive.analysis.semi_markov.occupancy import Occupancy, gathered
from derive.analysis.semi_markov.periods import Period
from derive.analysis.semi_markov.races import Race
from derive.models.chain import merged
from derive.models.rewards import Earnings

Count = tuple[int, int, sympy.Expr]


@dataclass(frozen=True)
class Kernel:
    """`jumps[j]` is p_ij, `mean` is μ_i, and `times[j]` its part in state j. `moves` count transitions (from, to).

    A state that is never left is taken as a period of length 1 without jumps.
    """

    jumps: Mapping[int, sympy.Expr]
    mean: sympy.Expr
    times: Mapping[int, sympy.Expr]
    moves: tuple[Count, ...] = ()

    def earned(self, earnings: Earnings) -> sympy.Expr:
        """The mean total in the period."""
        rates = [earnings.rates.get(state, sympy.S.Zero) for state in self.times]
        parts = [rate * time for rate, time in zip(rates, self.times.values(), strict=True)]
        parts = [rates[0] * self.mean] if len(set(rates)) == 1 else parts
        return gathered(sympy.Add(*parts, *(earnings.each.get((i, j), 0) * count for i, j, count in self.moves)))


def of_stay(state: int, jumps: Mapping[int, sympy.Expr], mean: sympy.Expr) -> Kernel:
    """That of a period which is one stay."""
    mean = mean if jumps else sympy.S.One
    return Kernel(jumps, mean, {state: mean}, tuple((state, j, chance) for j, chance in jumps.items()))


def of_period(period: Period, occupancy: Occupancy, race: Race, power: int = 0) -> Kernel:
    """With `power` 1, each moment and each transition is weighted by the time since the period began."""
    if not period.successors:
        return of_stay(period.states[0], {}, sympy.S.One)
    # A loop that ends the period is among the rates at which the occupancy decays.
    times = occupancy.under(lambda rate, k: race.running(rate, k + power))
    ends = [(i, j, times[i] * rate) for i, row in period.exits.items() for j, rate in row.items()]
    mean = sympy.Add(*times.values()) if ends else race.running(sympy.S.Zero, power)
    for timer in race.timers:
        fired = occupancy.under(lambda rate, k, timer=timer: race.fired(timer, rate, k + power))  # type: ignore[misc]
        ends += [(i, j, fired[i] * share) for i, row in timer.fires.items() for j, share in row.items()]
    jumps = {j: gathered(chance) for j, chance in sorted(merged((j, chance) for _, j, chance in ends).items())}
    if len(jumps) == 1 and not power:
        jumps = dict.fromkeys(jumps, sympy.S.One)
    inner = [(i, j, times[i] * rate) for i, row in period.moves.items() for j, rate in row.items()]
    return Kernel(jumps, gathered(mean), times, (*inner, *ends))
