"""The Markov chain of a system whose components have rates. A state counts the failed members of each group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from math import comb, factorial, perm, prod
from typing import NamedTuple

import sympy

from derive import limits
from derive.errors import LimitError
from derive.models.chain import Chain, State, scaled
from derive.models.explore import explore
from derive.models.symmetry import Symmetry, find_symmetry
from derive.models.system import CommonCause, Component, System

# Up to this many components have a chain that is small anyway, and it is easier to follow with a state for each case.
MOST_COMPONENTS_KEPT_APART = 4


class Status(NamedTuple):
    """The number of failed members in each group, and what waits."""

    failed: tuple[int, ...]
    switching: frozenset[int] = frozenset()  # groups that wait for a switch-over
    queue: tuple[int, ...] = ()  # with `fifo`, the group of each failed member in order of arrival


Move = tuple[Status, sympy.Expr]


def system_chain(system: System, stop_at_failure: bool = False, lumped: bool | None = None) -> Chain:
    """With `stop_at_failure` nothing follows a down state, which is all that reliability and MTTF need.

    With `lumped`, states that differ only in which of several interchangeable parts have failed are one, so the chain
    answers for the system and no longer for a given component. By default a chain is lumped if it stops, or if it
    would otherwise have too many states for a generator matrix or a closed form.
    """
    space = Space(system, lumped is not False and len(system.components) > MOST_COMPONENTS_KEPT_APART)
    if lumped is None and not stop_at_failure and (space.like_blocks or len(space.groups) < len(system.components)):
        with suppress(LimitError), limits.lowered(states=limits.current().symbolic_states):
            return _explored(Space(system, lumped=False), stop_at_failure)
    return _explored(space, stop_at_failure)


def _explored(space: Space, stop_at_failure: bool) -> Chain:
    system, down = space.system, set()

    def moves(status: Status) -> list[Move]:
        if not (up := space.is_up(status)):
            down.add(status)
            if stop_at_failure:
                return []
        found = [*space.restorations(status), *(space.failures(status) if up or system.fail_while_down else ())]
        return [(space.representative(target), rate) for target, rate in found] if space.like_blocks else found

    def order(status: Status) -> tuple[object, ...]:
        return sum(status.failed), sorted(status.switching), status.failed[::-1], status.queue

    found, rates, (first,) = explore([Status((0,) * len(space.groups))], moves, order)
    states = tuple(space.state(status) for status in found)
    failed = frozenset(i for i, status in enumerate(found) if status in down)
    return Chain(states, rates, {first: sympy.S.One}, failed, tuple(space.names))


class Space:
    """The states and moves of a system. With `lumped`, interchangeable single units count as one group."""

    def __init__(self, system: System, lumped: bool) -> None:
        self.system = system
        repaired = [int(part.count) for part in system.components if part.is_repaired]
        self.crews = sum(repaired) if system.crews is None else int(system.crews)
        contested = len(repaired) > 1 and 0 < self.crews < sum(repaired)
        self.order = (system.repair_order or "shared") if contested else "priority"
        # Members that fail together join a queue in their listed order.
        by_listing = contested and (self.order == "priority" or (self.order == "fifo" and bool(system.common_cause)))
        symmetry = find_symmetry(system, by_listing) if lumped else Symmetry.none(system)
        self.pools = symmetry.pools
        self.groups = [_pooled([system.by_name[name] for name in pool]) for pool in self.pools]
        number = {name: g for g, pool in enumerate(self.pools) for name in pool}
        self.like_blocks = [[[number[name] for name in block] for block in like] for like in symmetry.like_blocks]
        self.names = [group.name for group in self.groups]
        self.laws = {g: group.rates for g, group in enumerate(self.groups) if group.rates}
        self.counts = [int(group.count) for group in self.groups]
        self.needs = [int(group.need) for group in self.groups]
        self.repairable = [g for g, group in enumerate(self.groups) if group.is_repaired]
        self.queued = set(self.repairable) if self.order == "fifo" else set()
        self.causes = [(cause, sorted({number[name] for name in cause.members})) for cause in system.common_cause]
        self.failing_alone = sorted(set(self.laws).difference(*(groups for _, groups in self.causes)))
        self.system_is_up = cache(system.is_up)
        self.failure_rates = cache(self._failure_rates)
        self.repair_rate = cache(self._repair_rate)
        self.shock_rates = cache(self._shock_rates)

    def is_up(self, status: Status) -> bool:
        """Whether the system works. A group that waits for a switch-over does not."""
        lost = [self.names[g] for g in status.switching]
        for pool, failed, count, need in zip(self.pools, status.failed, self.counts, self.needs, strict=True):
            if count - failed < need:
                lost += pool[:failed]
        return self.system_is_up(frozenset(lost))

    def label(self, status: Status) -> str:
        """Such as `pump=2*, valve=1`: failed members by group, with a star while a switch-over is awaited."""
        parts = [
            f"{self.names[g]}={failed}{'*' if g in status.switching else ''}"
            for g, failed in enumerate(status.failed)
            if failed or g in status.switching or len(self.names) <= 3
        ]
        waiting = f" [{' > '.join(self.names[g] for g in status.queue)}]" if len(set(status.queue)) > 1 else ""
        return (", ".join(parts) or "0") + waiting

    def state(self, status: Status) -> State:
        """The state of the chain that a status stands for."""
        switching = tuple(sorted(status.switching))
        return State(self.label(status), status.failed, self.members(status), switching, status.queue)

    def _conditions(self, status: Status) -> list[tuple[int, ...]]:
        """All that a state says about each group. Those in repair share the first place in the queue."""
        conditions: list[tuple[int, ...]] = [(failed, g in status.switching) for g, failed in enumerate(status.failed)]
        for place, g in enumerate(status.queue):
            conditions[g] += (-max(place, self.crews - 1),)
        return conditions

    def representative(self, status: Status) -> Status:
        """The state with the worst of each set of like blocks first."""
        conditions = self._conditions(status)
        origin = list(range(len(self.groups)))  # the group whose condition each one takes
        for blocks in self.like_blocks:
            contents = [[origin[g] for g in block] for block in blocks]
            contents.sort(key=lambda groups: [conditions[g] for g in groups], reverse=True)
            for block, content in zip(blocks, contents, strict=True):
                for g, source in zip(block, content, strict=True):
                    origin[g] = source
        queue = [origin.index(g) for g in status.queue]
        queue[: self.crews] = sorted(queue[: self.crews])
        switching = frozenset(map(origin.index, status.switching))
        return Status(tuple([status.failed[g] for g in origin]), switching, tuple(queue))

    def members(self, status: Status) -> int:
        """How many states of the components as listed a state stands for."""
        count = 1
        if len(self.pools) < len(self.system.components):
            for g, pool in enumerate(self.pools):
                if len(pool) > 1:
                    count *= comb(len(pool), status.failed[g])
                    count *= perm(status.failed[g], status.queue[self.crews :].count(g))
        conditions = self._conditions(status) if self.like_blocks else []
        for blocks in self.like_blocks:
            equal = Counter(tuple(conditions[g] for g in block) for block in blocks)
            count *= factorial(len(blocks)) // prod(map(factorial, equal.values()))
        return count

    def _failure_rates(self, g: int, failed: int) -> tuple[sympy.Expr, sympy.Expr]:
        """The rates of a covered and of an uncovered failure in a group."""
        law, rate = self.laws[g], self.laws[g].failure
        working = self.counts[g] - failed
        active = min(working, self.needs[g])
        if working == active or (law.standby is None and law.coverage is None):
            return scaled(working, rate), sympy.S.Zero
        spares = scaled(working - active, rate if law.standby is None else law.standby)
        if law.coverage is None:
            return scaled(active, rate) + spares, sympy.S.Zero
        return active * law.coverage * rate + spares, active * rate * (1 - law.coverage)

    def _repair_rate(self, g: int, members: int, among: int = 1) -> sympy.Expr:
        return scaled(sympy.Rational(members, among), self.laws[g].repair)

    def changed(self, status: Status, g: int, by: int) -> Status:
        """With more failed members in group g, or with one fewer."""
        failed = list(status.failed)
        failed[g] += by
        if g not in self.queued:
            return Status(tuple(failed), status.switching, status.queue)
        queue = list(status.queue)
        if by < 0:
            queue.remove(g)
        queue += [g] * by
        queue[: self.crews] = sorted(queue[: self.crews])  # the order of those in repair no longer matters
        return Status(tuple(failed), status.switching, tuple(queue))

    def failures(self, status: Status) -> Iterator[Move]:
        """The moves by which members fail, alone or by a common cause."""
        for g in self.failing_alone:
            if (failed := status.failed[g]) < self.counts[g]:
                covered, uncovered = self.failure_rates(g, failed)
                after = self.changed(status, g, 1)
                yield after, covered
                if uncovered is not sympy.S.Zero:
                    yield after._replace(switching=after.switching | {g}), uncovered
        for number, (_, groups) in enumerate(self.causes):
            working = [self.counts[g] - status.failed[g] for g in groups]
            for size, rate in self.shock_rates(number, sum(working)).items():
                for hits in _divisions(size, working):
                    after = status
                    for g, members in zip(groups, hits, strict=True):
                        after = self.changed(after, g, members) if members else after
                    yield after, scaled(prod(map(comb, working, hits)), rate)

    def _shock_rates(self, number: int, working: int) -> dict[int, sympy.Expr]:
        """By size, the rate at which one given set of the working members of a common-cause group fails.

        Each set of members has its own shock, which fails those of them that still work.
        """
        cause, groups = self.causes[number]
        total = sum(self.counts[g] for g in groups)
        shares: dict[int, list[sympy.Expr]] = {}
        for size, share in _shares(cause, total).items():
            for hit in range(max(1, size - total + working), min(size, working) + 1):
                shares.setdefault(hit, []).append(comb(total - working, size - hit) * share)
        return {hit: self.laws[groups[0]].failure * sympy.Add(*parts) for hit, parts in shares.items()}

    def restorations(self, status: Status) -> Iterator[Move]:
        """The moves by which a repair or a switch-over ends."""
        broken = [g for g in self.repairable if status.failed[g]]
        waiting = sum([status.failed[g] for g in broken])
        free = self.crews
        for g in broken:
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
            if (recovery := self.laws[g].recovery) is not None:
                yield status._replace(switching=status.switching - {g}), recovery


def _pooled(units: Sequence[Component]) -> Component:
    """Interchangeable single units as a group in which every failure counts."""
    if len(units) == 1:
        return units[0]
    names = [unit.name for unit in units]
    name = "|".join(names if len(names) <= 3 else [names[0], "…", names[-1]])
    return replace(units[0], name=name, count=sympy.Integer(len(units)), need=sympy.Integer(len(units)))


def _shares(cause: CommonCause, total: int) -> dict[int, sympy.Expr]:
    sizes = (1, total) if cause.kind == "beta" else range(1, total + 1)
    return {size: share for size in sizes if (share := cause.share(size, total)) != 0}


def _divisions(total: int, room: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The ways to take `total` members from groups that have `room` each."""
    pending: list[tuple[tuple[int, ...], int, int]] = [((), total, sum(room))]
    while pending:
        taken, left, available = pending.pop()
        if left in (0, available):
            yield (*taken, *(size if left else 0 for size in room[len(taken) :]))
            continue
        size = room[len(taken)]
        counts = range(max(0, left - available + size), min(left, size) + 1)
        pending += [((*taken, count), left - count, available - size) for count in counts]
