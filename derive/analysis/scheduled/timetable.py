"""When the jumps fall, in exact arithmetic."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import sympy

from derive.algebra.balls.evaluation import Values, evaluate, sign
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.plain import plain
from derive.models.jumping import Jump, Jumping

_MOST_JUMPS_IN_A_CYCLE = 20_000


class Stretch(NamedTuple):
    """A time without jumps, and those at its end: a set for each period, the shortest first."""

    length: sympy.Expr
    firings: tuple[tuple[Jump, ...], ...]


def fired(process: Jumping, firing: Sequence[Jump], state: int) -> int:
    """Where the jumps of one period take a state."""
    for owner in dict.fromkeys(jump.owner for jump in firing):
        targets = {jump.targets[state] for jump in firing if jump.owner == owner and state in jump.targets}
        if len(targets) > 1:
            name = process.chain.states[state].name
            raise InputError(f"two jumps with the period {plain(firing[0].period)} leave the state '{name}' at once")
        state = targets.pop() if targets else state
    return state


class Timetable:
    """Times are counted in `unit`, the first period, so that they are rational. From `start` on, a `cycle` repeats."""

    def __init__(self, jumps: Sequence[Jump], values: Values) -> None:
        self.jumps, self.values = jumps, values
        for jump in jumps:
            if sign(jump.period, values) <= 0 or sign(jump.offset, values) < 0:
                raise InputError(f"the period {plain(jump.period)} must be positive, and its offset not negative")
        self.unit = jumps[0].period if jumps else sympy.S.One
        self.periods = [self._in_units(jump.period) for jump in jumps]
        self.firsts = [self._in_units(jump.offset) or period for jump, period in zip(jumps, self.periods, strict=True)]
        self.cycle = reduce(sympy.lcm, self.periods, sympy.S.One)
        self.start = max([sympy.S.Zero, *(x - period for x, period in zip(self.firsts, self.periods, strict=True))])

    def _in_units(self, time: sympy.Expr) -> sympy.Expr:
        ratio = guarded.substitute(time / self.unit, self.values)
        if not ratio.is_Rational:
            evaluate(ratio, self.values)  # it may only lack a value
            raise UnsupportedError(f"{plain(time)} is no rational multiple of {plain(self.unit)}, so no cycle repeats")
        return ratio

    def stretches(self, begin: sympy.Expr, end: sympy.Expr) -> Iterator[Stretch]:
        """From just after `begin` up to and including `end`."""
        if sum((end - begin) / period for period in set(self.periods)) > _MOST_JUMPS_IN_A_CYCLE:
            message = f"the jumps repeat only after more than {_MOST_JUMPS_IN_A_CYCLE:,} of them"
            raise LimitError(message, hint="Round the periods to multiples of a common time.")
        due: dict[sympy.Expr, dict[sympy.Expr, list[Jump]]] = {end: {}} if end > begin else {}
        for jump, first, period in zip(self.jumps, self.firsts, self.periods, strict=True):
            for k in range(max(0, sympy.floor((begin - first) / period) + 1), sympy.floor((end - first) / period) + 1):
                due.setdefault(first + k * period, {}).setdefault(period, []).append(jump)
        for time in sorted(due):
            yield Stretch(time - begin, tuple(tuple(due[time][period]) for period in sorted(due[time])))
            begin = time

    def warm_up(self) -> list[Stretch]:
        """The stretches before the first cycle."""
        return list(self.stretches(sympy.S.Zero, self.start))

    def one_cycle(self) -> list[Stretch]:
        """The stretches of every cycle."""
        return list(self.stretches(self.start, self.start + self.cycle))

    def up_to(self, time: sympy.Expr) -> tuple[list[Stretch], int, list[Stretch]]:
        """The stretches before the first cycle, the number of whole cycles, and the rest."""
        end = guarded.substitute(time / self.unit, self.values)
        if end <= self.start + self.cycle:
            return [], 0, list(self.stretches(sympy.S.Zero, end))
        cycles = int(sympy.floor((end - self.start) / self.cycle))
        return self.warm_up(), cycles, list(self.stretches(self.start, end - cycles * self.cycle))
