"""A measure in time as something that a process earns, period by period."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.algebra.graphs import reachable
from derive.analysis.semi_markov.periods import Period, Rows, Timer
from derive.errors import InputError, MissingValueError
from derive.expressions.distributions import Distribution
from derive.models.rewards import Earnings


@dataclass(frozen=True, eq=False)
class Timeline:
    """The rate at which `earnings` come in or, if `accumulated`, their sum since the start."""

    periods: Mapping[int, Period]
    initial: Mapping[int, sympy.Expr]
    earnings: Earnings
    accumulated: bool = False

    @cached_property
    def laws(self) -> list[Distribution]:
        """Those that come into play."""
        return list(dict.fromkeys(timer.law for period in self.periods.values() for timer in period.timers))

    @cached_property
    def expressions(self) -> frozenset[sympy.Expr]:
        """Everything that may hold a parameter."""
        tables = (rows for x in self.periods.values() for rows in (x.moves, x.exits, *(y.fires for y in x.timers)))
        entries = (entry for rows in tables for row in rows.values() for entry in row.values())
        amounts = (*self.earnings.rates.values(), *self.earnings.each.values())
        return frozenset([*entries, *amounts, *self.laws, *self.initial.values()])

    def rate_in(self, period: Period, state: int) -> sympy.Expr:
        """What is earned per unit of time in a state, by its exponential transitions too."""
        paid = (self._paid(rows, state) for rows in (period.moves, period.exits))
        return sympy.Add(self.earnings.rates.get(state, 0), *paid)

    def bonus(self, timer: Timer, state: int) -> sympy.Expr:
        """What is earned on average when a timer fires in a state."""
        return self._paid(timer.fires, state)

    def _paid(self, rows: Rows, state: int) -> sympy.Expr:
        return sympy.Add(*(weight * self.earnings.each.get((state, j), 0) for j, weight in rows[state].items()))

    @property
    def has_lumps(self) -> bool:
        """Whether an amount may fall due at a time that is known from the start. Then there is no rate of earning."""
        sharp = {i: [x for x in period.timers if _has_atom(x.law)] for i, period in self.periods.items()}
        following = [
            [j for timer in sharp.get(i, ()) for row in timer.fires.values() for j in row]
            for i in range(max(self.periods) + 1)
        ]
        on_time = reachable(following, self.initial)
        return any(self.bonus(timer, state) != 0 for i in on_time for timer in sharp[i] for state in timer.fires)

    def with_laws_at(self, values: Values) -> "Timeline":
        """The same with numbers in its laws, and without the fixed delays that can never end."""
        changed = {i: replace(x, timers=tuple(_in_play(x.timers, values))) for i, x in self.periods.items()}
        return replace(self, periods=changed)


def components(law: Distribution) -> list[tuple[sympy.Expr, Distribution]]:
    """The laws that it mixes, with their weights."""
    if law.family != "mixture":
        return [(sympy.S.One, law)]
    share, *mixed = law.parameters
    sides = zip((share, 1 - share), mixed, strict=True)
    return [(weight * inner, part) for weight, side in sides for inner, part in components(side) if weight != 0]


def _has_atom(law: Distribution) -> bool:
    return any(part.family == "fixed" for _, part in components(law))


def _in_play(timers: tuple[Timer, ...], values: Values) -> Iterator[Timer]:
    timers = tuple(replace(timer, law=timer.law.xreplace(dict(values))) for timer in timers)
    for timer in timers:
        if timer.law.free_symbols:
            name = min(map(str, timer.law.free_symbols))
            raise MissingValueError(f"'{name}' has no value", hint=f"Give it one, as with --set {name}=VALUE.")
    delays = [timer.law.parameters[0] for timer in timers if timer.law.family == "fixed"]
    for timer in timers:
        leads = [sign(timer.law.parameters[0] - x, {}) for x in delays] if timer.law.family == "fixed" else []
        if 1 in leads:
            continue
        if leads.count(0) > 1:
            raise InputError("two delays end at the same moment, so neither wins the race", hint="Make one longer.")
        yield timer
