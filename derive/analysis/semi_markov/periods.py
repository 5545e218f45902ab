"""A process with timers as a sequence of regeneration periods.

A period begins when every timer of a state starts afresh, so that the past no longer matters. It ends when a timer
fires, or when a rate leads to a state in which the clock does not go on.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy

from derive.errors import UnsupportedError
from derive.expressions.distributions import Distribution, as_law
from derive.models.chain import SemiMarkov, Transition, merged

Rows = Mapping[int, Mapping[int, sympy.Expr]]


@dataclass(frozen=True)
class Timer:
    """If it fires in state i, the next period begins in j with the probability `fires[i][j]`."""

    law: Distribution
    fires: Rows
    clock: str = ""


@dataclass(frozen=True)
class Period:
    """`moves[i][j]` are the rates that leave the clock running, loops included; `exits[i][j]` those that end it.

    Both have a row for each of the `states`, of which the first is the start. Without `timers` the period is one
    exponential stay, or lasts for ever. Several timers race, and then there are no moves.
    """

    states: tuple[int, ...]
    timers: tuple[Timer, ...]
    moves: Rows
    exits: Rows

    @property
    def successors(self) -> set[int]:
        """The states in which the next period may begin."""
        return {j for rows in (self.exits, *(x.fires for x in self.timers)) for row in rows.values() for j in row}

    def leaving(self, state: int) -> sympy.Expr:
        """The sum of the rates out of a state, without the loops that change nothing."""
        return sympy.Add(*(rate for j, rate in self.moves[state].items() if j != state), *self.exits[state].values())

    def generator(self) -> sympy.Matrix:
        """That of the subordinated chain, in the order of `states`. A row falls short of 0 by its exits."""
        rows = [[-self.leaving(i) if i == j else self.moves[i].get(j, 0) for j in self.states] for i in self.states]
        return sympy.Matrix(rows)


def periods(model: SemiMarkov, stopped: bool = False) -> dict[int, Period]:
    """The period of each regeneration state that can be reached. If `stopped`, a down state is never left."""
    model = with_rates(model)
    kept = [x for x in model.transitions if not (stopped and x.source in model.down)]
    rates = [
        merged((x.target, x.rate) for x in kept if x.source == i and x.rate is not None)
        for i in range(len(model.states))
    ]
    timers: list[list[Timer]] = [[] for _ in model.states]
    for branches in replace(model, transitions=tuple(kept)).timers():
        first = branches[0]
        fires = merged((x.target, _share(x)) for x in branches)
        timers[first.source].append(Timer(as_law(first.after), {first.source: fires}, first.clock))
    found: dict[int, Period] = {}
    waiting = list(merged(model.initial.items()))
    while waiting:
        if (start := waiting.pop()) not in found:
            found[start] = _period(model, start, rates, timers)
            waiting += found[start].successors
    return dict(sorted(found.items()))


def with_rates(model: SemiMarkov) -> SemiMarkov:
    """The same process with a rate for each exponential timer, which has no memory to keep."""

    def plain(x: Transition) -> Transition:
        if isinstance(x.after, Distribution) and x.after.family == "exponential":
            return Transition(x.source, x.target, x.after.parameters[0] * _share(x))
        return x

    return replace(model, transitions=tuple(map(plain, model.transitions)))


def _share(branch: Transition) -> sympy.Expr:
    return sympy.S.One if branch.probability is None else branch.probability


def _period(model: SemiMarkov, start: int, rates: list[dict[int, sympy.Expr]], timers: list[list[Timer]]) -> Period:
    def clocks(state: int) -> set[str]:
        return {timer.clock for timer in timers[state]} - {""}

    def overlap(state: int, clock: str) -> UnsupportedError:
        return UnsupportedError(
            f"the clock '{clock}' keeps running into or out of the state '{model.states[state].name}', which has "
            "another timer too; only one timer that is not exponential may run at a time across states",
            hint="Replace one of the two by a rate, or by a chain of stages with rates.",
        )

    if len(timers[start]) > 1:
        ways = [("", rates[start]), *((timer.clock, timer.fires[start]) for timer in timers[start])]
        for fired, targets in ways:
            for clock in sorted(clocks(start) & {name for j in targets for name in clocks(j)} - {fired}):
                raise overlap(start, clock)
    if len(timers[start]) != 1 or not clocks(start):
        return Period((start,), tuple(timers[start]), {start: {}}, {start: rates[start]})
    own, states = timers[start][0], [start]
    for state in states:
        if len(timers[state]) > 1:
            raise overlap(state, own.clock)
        states += [j for j in rates[state] if own.clock in clocks(j) and j not in states]
    moves = {i: {j: rate for j, rate in rates[i].items() if j in states} for i in states}
    exits = {i: {j: rate for j, rate in rates[i].items() if j not in states} for i in states}
    return Period(tuple(states), (replace(own, fires={i: timers[i][0].fires[i] for i in states}),), moves, exits)
