"""The Markov chain of a system whose components have rates. A state counts the failed members of each group."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import cache
from math import comb, prod
from typing import NamedTuple

import sympy

from derive.errors import UnsupportedError
from derive.models.chain import Chain, State
from derive.models.explore import explore
from derive.models.system import CommonCause, System


class _Status(NamedTuple):
    failed: tuple[int, ...]
    switching: frozenset[int] = frozenset()  # groups that wait for a switch-over
    queue: tuple[int, ...] = ()  # with `fifo`, the group of each failed member in order of arrival


Move = tuple[_Status, sympy.Expr]


def system_chain(system: System, stop_at_failure: bool = False) -> Chain:
    """With `stop_at_failure` nothing follows a down state, which is all that reliability and MTTF need."""
    for component in system.components:
        if component.failure is None:
            message = f"this measure needs a Markov chain, but '{component.name}' has no failure rate"
            raise UnsupportedError(message, component.location)
    space = _Space(system)

    def moves(status: _Status) -> Iterator[Move]:
        up = space.is_up(status)
        if up or not stop_at_failure:
            yield from space.restorations(status)
            if up or system.fail_while_down:
                yield from space.failures(status)

    def order(status: _Status) -> tuple[object, ...]:
        return sum(status.failed), sorted(status.switching), status.failed[::-1], status.queue

    found, rates, first = explore(_Status((0,) * len(system.components)), moves, order)
    states = tuple(State(space.label(status), status.failed) for status in found)
    down = frozenset(i for i, status in enumerate(found) if not space.is_up(status))
    return Chain(states, rates, {first: sympy.S.One}, down, tuple(space.names))


class _Space:
    def __init__(self, system: System) -> None:
        self.system = system
        self.groups = system.components
        self.names = [group.name for group in self.groups]
        self.rates: list[sympy.Expr] = [group.failure for group in self.groups]
        self.counts = [int(group.count) for group in self.groups]
        self.needs = [int(group.need) for group in self.groups]
        self.repairable = [g for g, group in enumerate(self.groups) if group.repair not in (None, 0)]
        self.crews = sum(self.counts) if system.crews is None else int(system.crews)
        contested = len(self.repairable) > 1 and self.crews < sum(self.counts[g] for g in self.repairable)
        self.order = (system.repair_order or "shared") if contested else "priority"
        self.in_common_cause = {name for cause in system.common_cause for name in cause.members}
        self.system_is_up = cache(system.is_up)
        self.failure_rates = cache(self._failure_rates)
        self.repair_rate = cache(self._repair_rate)

    def is_up(self, status: _Status) -> bool:
        lost = (g for g, failed in enumerate(status.failed) if self.counts[g] - failed < self.needs[g])
        return self.system_is_up(frozenset(self.names[g] for g in (*lost, *status.switching)))

    def label(self, status: _Status) -> str:
        """Such as `pump=2*, valve=1`: failed members by group, with a star while a switch-over is awaited."""
        parts = [
            f"{self.names[g]}={failed}{'*' * (g in status.switching)}"
            for g, failed in enumerate(status.failed)
            if failed or g in status.switching or len(self.names) <= 3
        ]
        waiting = f" [{' > '.join(self.names[g] for g in status.queue)}]" if len(set(status.queue)) > 1 else ""
        return (", ".join(parts) or "0") + waiting

    def _failure_rates(self, g: int, failed: int) -> tuple[sympy.Expr, sympy.Expr]:
        """The rates of a covered and of an uncovered failure in a group."""
        group = self.groups[g]
        working = self.counts[g] - failed
        active = min(working, self.needs[g])
        spares = (working - active) * (self.rates[g] if group.standby is None else group.standby)
        if group.coverage is None or working == active:
            return active * self.rates[g] + spares, sympy.S.Zero
        return active * group.coverage * self.rates[g] + spares, active * self.rates[g] * (1 - group.coverage)

    def _repair_rate(self, g: int, members: int, among: int = 1) -> sympy.Expr:
        return sympy.Rational(members, among) * self.groups[g].repair

    def changed(self, status: _Status, g: int, by: int) -> _Status:
        failed = (*status.failed[:g], status.failed[g] + by, *status.failed[g + 1 :])
        queue = list(status.queue)
        if self.order == "fifo" and g in self.repairable:
            if by < 0:
                queue.remove(g)
            queue += [g] * by
            queue[: self.crews] = sorted(queue[: self.crews])  # the order of those in repair no longer matters
        return _Status(failed, status.switching, tuple(queue))

    def failures(self, status: _Status) -> Iterator[Move]:
        for g, failed in enumerate(status.failed):
            if failed < self.counts[g] and self.names[g] not in self.in_common_cause:
                covered, uncovered = self.failure_rates(g, failed)
                after = self.changed(status, g, 1)
                yield after, covered
                if uncovered is not sympy.S.Zero:
                    yield after._replace(switching=after.switching | {g}), uncovered
        for cause in self.system.common_cause:
            yield from self.shocks(status, cause)

    def shocks(self, status: _Status, cause: CommonCause) -> Iterator[Move]:
        """Each set of members has its own shock, which fails those of them that still work."""
        groups = sorted(self.names.index(name) for name in cause.members)
        working = [self.counts[g] - status.failed[g] for g in groups]
        total = sum(self.counts[g] for g in groups)
        out = total - sum(working)
        for hits in itertools.product(*(range(n + 1) for n in working)):
            if hit := sum(hits):
                share = sympy.Add(*(comb(out, extra) * cause.share(hit + extra, total) for extra in range(out + 1)))
                after = status
                for g, members in zip(groups, hits, strict=True):
                    after = self.changed(after, g, members)
                yield after, prod(map(comb, working, hits)) * self.rates[groups[0]] * share

    def restorations(self, status: _Status) -> Iterator[Move]:
        waiting = sum(status.failed[g] for g in self.repairable)
        free = self.crews
        for g in self.repairable:
            among = 1
            if self.order == "fifo":
                members = status.queue[: self.crews].count(g)
            elif self.order == "shared":
                members, among = status.failed[g] * min(self.crews, waiting), waiting
            else:
                members = min(free, status.failed[g])
                free -= members
            if members:
                yield self.changed(status, g, -1), self.repair_rate(g, members, among)
        for g in sorted(status.switching):
            if (recovery := self.groups[g].recovery) is not None:
                yield status._replace(switching=status.switching - {g}), recovery
