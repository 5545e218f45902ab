"""Certified values of a process with jumps, from products of matrix exponentials in ball arithmetic."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import sympy
from flint import arb, arb_mat, fmpq

from derive.algebra.balls.evaluation import Number, evaluate
from derive.algebra.graphs import closed_classes, predecessors, reachable
from derive.analysis.chains.chain_model import zero_at
from derive.analysis.scheduled.processes import check_size
from derive.analysis.scheduled.timetable import Stretch, Timetable, fired
from derive.errors import UnsupportedError
from derive.expressions.atoms import t
from derive.models.chain import Chain
from derive.models.jumping import Jumping


class Gain(NamedTuple):
    """What is counted: per unit of time in a state, and for each move from one state to another."""

    rates: Mapping[int, sympy.Expr]
    each: Mapping[tuple[int, int], sympy.Expr]

    def flow(self, chain: Chain, state: int) -> sympy.Expr:
        """The mean gain per unit of time in a state, between jumps."""
        moves = (rate * self.each.get((state, j), 0) for j, rate in chain.rates[state].items())
        return sympy.Add(self.rates.get(state, 0), *moves)

    def jumped(self, process: Jumping, stretch: Stretch, state: int) -> tuple[int, sympy.Expr]:
        """Where the jumps at the end of a stretch take a state, and what they gain."""
        gained = sympy.S.Zero
        for firing in stretch.firings:
            own = [jump for jump in firing if state in jump.targets]
            target = fired(process, firing, state)
            gained += self.each.get((state, target), 0) if own else 0
            state = target
        return state, gained


NOTHING = Gain({}, {})


def successors(process: Jumping, stretches: Iterable[Stretch]) -> list[set[int]]:
    """The states in which the process can be after these stretches, for each state that it begins them in."""
    rates = process.chain.rates
    drift = [reachable(rates, [i]) for i in range(len(rates))]
    found = [{i} for i in range(len(rates))]
    for stretch in stretches:
        ends = [NOTHING.jumped(process, stretch, i)[0] for i in range(len(rates))]
        found = [{ends[k] for k in set[int]().union(*(drift[j] for j in row))} for row in found]
    return found


class Evolution:
    """A row vector holds the state probabilities, then the gain so far, and then the integral of that over time."""

    def __init__(self, name: str, process: Jumping, gain: Gain, timetable: Timetable) -> None:
        self.values, self.timetable, self.gain = timetable.values, timetable, gain
        self.size = len(process.chain.states)
        check_size(self.size)
        if any(rate.has(t) for rate in process.chain.expressions):
            raise UnsupportedError("with jumps at fixed times, the rates must not depend on the time")
        vanished = zero_at(name, process.chain.expressions, self.values)
        self.process = Jumping(process.chain.without(vanished), process.jumps)
        self._known: dict[object, arb_mat] = {}

    def number(self, expression: sympy.Expr) -> arb:
        """Its value as a ball."""
        return arb(evaluate(expression, self.values))

    @cached_property
    def generator(self) -> arb_mat:
        """With the two further columns."""
        n, chain = self.size, self.process.chain
        matrix = arb_mat(n + 2, n + 2)
        for i, row in enumerate(chain.rates):
            for j, rate in row.items():
                matrix[i, j] = self.number(rate)
                matrix[i, i] -= matrix[i, j]
            matrix[i, n] = self.number(self.gain.flow(chain, i))
        matrix[n, n + 1] = 1
        return matrix

    def drift(self, length: sympy.Expr) -> arb_mat:
        """The passing of so many units of the timetable, without a jump."""
        if length not in self._known:
            self._known[length] = (self.generator * self.number(length * self.timetable.unit)).exp()
        return self._known[length]

    def jump(self, stretch: Stretch) -> arb_mat:
        """The jumps at the end of a stretch, of which some may be those of other processes."""
        own = tuple(tuple(jump for jump in firing if jump in self.process.jumps) for firing in stretch.firings)
        if own not in self._known:
            n, matrix = self.size, arb_mat(self.size + 2, self.size + 2)
            for i in range(n):
                target, gained = self.gain.jumped(self.process, stretch._replace(firings=own), i)
                matrix[i, target], matrix[i, n] = 1, self.number(gained)
            matrix[n, n] = matrix[n + 1, n + 1] = 1
            self._known[own] = matrix
        return self._known[own]

    def through(self, rows: arb_mat, stretches: Iterable[Stretch]) -> arb_mat:
        """The rows after these stretches."""
        for stretch in stretches:
            rows = rows * self.drift(stretch.length) * self.jump(stretch)
        return rows

    def row(self, chances: Mapping[int, Number]) -> arb_mat:
        """With nothing gained yet."""
        return arb_mat([[chances.get(i, 0) for i in range(self.size + 2)]])

    @cached_property
    def initial(self) -> arb_mat:
        """The row at time 0."""
        return self.row({i: self.number(chance) for i, chance in self.process.chain.initial.items()})

    @cached_property
    def cycle(self) -> arb_mat:
        """The matrix of one cycle."""
        return self.through(self.generator**0, self.timetable.one_cycle())

    def at(self, time: sympy.Expr) -> arb_mat:
        """The row at a time, after any jump that falls on it."""
        before, cycles, rest = self.timetable.up_to(time)
        row, power = self.through(self.initial, before), self.cycle if cycles else None
        while power is not None and cycles:
            row, power, cycles = row * power if cycles % 2 else row, power * power, cycles // 2
        return self.through(row, rest)

    def _own(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        jumps = self.process.jumps
        return [x._replace(firings=tuple(tuple(j for j in f if j in jumps) for f in x.firings)) for x in stretches]

    @cached_property
    def graph(self) -> list[set[int]]:
        """The moves from the beginning of one cycle to that of the next."""
        return successors(self.process, self._own(self.timetable.one_cycle()))

    @cached_property
    def entries(self) -> set[int]:
        """The states in which the first cycle can begin."""
        warmed = successors(self.process, self._own(self.timetable.warm_up()))
        return set[int]().union(*(warmed[i] for i in self.process.chain.initial))

    @cached_property
    def classes(self) -> list[list[int]]:
        """The closed classes of `graph` that the process can end in."""
        return closed_classes(self.graph, self.entries)

    @cached_property
    def passing(self) -> list[int]:
        """The states in which only finitely many cycles begin."""
        return sorted(reachable(self.graph, self.entries).difference(*self.classes))

    def _visits(self, row: arb_mat, states: Sequence[int]) -> arb_mat:
        """The mean number of cycles that begin in each of the states, until the process leaves them."""
        if not states:
            return self.row({})
        system = arb_mat([[int(i == j) - self.cycle[i, j] for i in states] for j in states])
        solved = system.solve(arb_mat([[row[0, j]] for j in states]), nonstop=True)
        return self.row({state: solved[k, 0] for k, state in enumerate(states)})

    @cached_property
    def settled(self) -> arb_mat:
        """The row at the beginning of a cycle, in the mean over very many cycles."""
        entered = self.through(self.initial, self.timetable.warm_up())
        if len(self.classes) > 1:
            entered += self._visits(entered, self.passing) * self.cycle
        total = self.row({})
        for home, *others in self.classes:
            weights = self.row({home: 1}) + self._visits(self.row({home: 1}) * self.cycle, others)
            share = sum(entered[0, i] for i in (home, *others)) if len(self.classes) > 1 else 1
            total += weights * (share / sum(weights.entries()))
        return total

    def gains_in(self, states: Iterable[int]) -> bool:
        """Whether anything can be gained in a cycle that begins in one of these states."""
        chain, seen = self.process.chain, set(states)
        for stretch in self._own(self.timetable.one_cycle()):
            seen = reachable(chain.rates, seen)
            jumped = [self.gain.jumped(self.process, stretch, i) for i in seen]
            amounts = {*(self.gain.flow(chain, i) for i in seen), *(gained for _, gained in jumped)}
            if any(not self.number(amount).is_zero() for amount in amounts):
                return True
            seen = {target for target, _ in jumped}
        return False

    @property
    def gains_for_ever(self) -> bool:
        """Whether the gain goes on in some closed class."""
        return self.gains_in(i for members in self.classes for i in members)

    def mean_rate(self) -> Number:
        """The gain per unit of time in the long run."""
        if not self.gains_for_ever:
            return fmpq(0)
        return (self.settled * self.cycle)[0, self.size] / self.number(self.timetable.cycle * self.timetable.unit)

    def total(self) -> Number:
        """All that is ever gained, where the closed classes gain nothing."""
        entered = self.through(self.initial, self.timetable.warm_up())
        return entered[0, self.size] + (self._visits(entered, self.passing) * self.cycle)[0, self.size]

    def first_moment(self) -> Number:
        """The same with each gain weighted by its time."""
        n, table = self.size, self.timetable
        start, length = self.number(table.start * table.unit), self.number(table.cycle * table.unit)
        entered = self.through(self.initial, table.warm_up())
        visits = self._visits(entered, self.passing)
        once, weighted = visits * self.cycle, self._visits(visits, self.passing) * self.cycle
        return start * (entered[0, n] + once[0, n]) + length * weighted[0, n] - entered[0, n + 1] - once[0, n + 1]

    def can_reach(self, states: Iterable[int]) -> bool:
        """Whether some path of rates and jumps leads to one of them."""
        moves = self.process.with_jumps_as_rates().rates
        return not reachable(predecessors(moves), states).isdisjoint(self.process.chain.initial)
