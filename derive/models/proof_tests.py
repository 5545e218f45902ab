"""The states of components with rates, some of whose failures wait for a test."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import comb, prod
from typing import NamedTuple

import sympy

from derive.errors import InputError
from derive.models.chain import Chain, State, merged
from derive.models.explore import explore
from derive.models.jumping import Jump, Jumping
from derive.models.laws import Rates, Tested
from derive.models.state_space import Space, Status
from derive.models.system import CommonCause, Component, System


class Condition(NamedTuple):
    """By group: the failures that are `known`, those that any test finds, and those that only a full test does."""

    known: Status
    shallow: tuple[int, ...]
    deep: tuple[int, ...]


def check_causes(system: System) -> None:
    """Refuses a common cause whose tested members differ in how they fail."""
    for cause in system.common_cause:
        laws = [system.by_name[name].law for name in cause.members]
        kinds = {(x.hidden, x.failure, x.partial_share) if isinstance(x, Tested) else None for x in laws}
        if len(kinds) > 1:
            message = "the members of a common-cause group must have the same 'hidden', 'failure' and 'partial_share'"
            raise InputError(message, cause.location)


def apart(part: Component) -> list[Component]:
    """Members that are tested at different times cannot be merely counted."""
    law, count = part.law, int(part.count)
    if not (isinstance(law, Tested) and law.staggered) or count == 1:
        return [part]
    laws = (replace(law, offset=law.offset + law.test * k / count) for k in range(count))
    return [Component(f"{part.name}[{k}]", own) for k, own in enumerate(laws, 1)]


def tests_of(law: Tested) -> list[tuple[sympy.Expr, sympy.Expr, bool]]:
    """The period and the offset of each test, and whether it is the full one. Partial tests keep in step with that."""
    tests = [(law.test, law.offset, True)]
    if (period := law.partial_test) is not None:
        tests.append((period, law.offset - period * sympy.floor(law.offset / period), False))
    return tests


def _shifted(counts: tuple[int, ...], g: int, by: int) -> tuple[int, ...]:
    return (*counts[:g], counts[g] + by, *counts[g + 1 :])


class TestedSpace:
    """`parts` are those components of the system that are followed together. `Space` sees to their repair."""

    def __init__(self, system: System, parts: Sequence[Component]) -> None:
        check_causes(system)
        self.system, self.parts = system, parts
        self.groups = [group for part in parts for group in apart(part)]
        self.origin = [part.name for part in parts for _ in apart(part)]
        self.tested = {g: group.law for g, group in enumerate(self.groups) if isinstance(group.law, Tested)}
        seen = tuple(
            replace(group, law=Rates(sympy.S.Zero, self.tested[g].repair)) if g in self.tested else group
            for g, group in enumerate(self.groups)
        )
        causes = [cause for cause in system.common_cause if cause.members[0] in self.origin]
        ordinary = tuple(cause for cause in causes if system.by_name[cause.members[0]].rates)
        self.space = space = Space(replace(system, components=seen, common_cause=ordinary), lumped=False)
        if space.order == "shared" and system.repair_order is None:
            message = "members that are tested compete with others for the crews, so 'repair_order' is required"
            raise InputError(message, system.location, "Choose priority, fifo or shared.")
        self.causes: list[tuple[CommonCause | None, list[int]]] = [
            (cause, [g for g in self.tested if self.origin[g] in cause.members])
            for cause in causes
            if cause not in ordinary
        ]
        self.causes += [(None, [g]) for g in self.tested if not any(g in groups for _, groups in self.causes)]

    def failed(self, state: Condition) -> tuple[int, ...]:
        """The failed members of each of the parts."""
        counts = dict.fromkeys(self.origin, 0)
        for name, *kinds in zip(self.origin, state.known.failed, state.shallow, state.deep, strict=True):
            counts[name] += sum(kinds)
        return tuple(counts.values())

    def lost(self, state: Condition) -> frozenset[str]:
        """The parts that do not work."""
        short = (
            part.name for part, n in zip(self.parts, self.failed(state), strict=True) if part.count - n < part.need
        )
        return frozenset([*short, *(self.origin[g] for g in state.known.switching)])

    def _label(self, state: Condition) -> str:
        marks = ("", "h", "H")
        by_group = zip(self.groups, state.known.failed, *self._hidden_as_shown(state), strict=True)
        parts = [
            f"{group.name}={'+'.join(f'{n}{mark}' for n, mark in zip(counts, marks, strict=True) if n)}"
            + "*" * (g in state.known.switching)
            for g, (group, *counts) in enumerate(by_group)
            if any(counts)
        ]
        queue = [self.groups[g].name for g in state.known.queue]
        return (", ".join(parts) or "0") + (f" [{' > '.join(queue)}]" if len(set(queue)) > 1 else "")

    def _hidden_as_shown(self, state: Condition) -> tuple[tuple[int, ...], tuple[int, ...]]:
        has_partial = any(law.partial_test is not None for law in self.tested.values())
        return (state.shallow, state.deep) if has_partial else (state.deep, state.shallow)

    def _failures(self, state: Condition) -> Iterator[tuple[Condition, sympy.Expr]]:
        yield from ((state._replace(known=after), rate) for after, rate in self.space.failures(state.known))
        for cause, groups in self.causes:
            law = self.tested[groups[0]]
            total = sum(self.space.counts[g] for g in groups)
            modes = {"known": law.failure or 0, "shallow": law.hidden * law.partial_share}
            for mode, rate in (modes | {"deep": law.hidden * (1 - law.partial_share)}).items():
                own = cause and cause.of_kind(hidden=mode != "known")
                shares = {size: own.share(size, total) for size in range(1, total + 1)} if own else {1: sympy.S.One}
                if rate != 0:
                    for after, share in self._shocks(state, groups, mode, shares, total):
                        yield after, rate * share

    def _shocks(
        self, state: Condition, groups: list[int], mode: str, shares: dict[int, sympy.Expr], total: int
    ) -> Iterator[tuple[Condition, sympy.Expr]]:
        """Each set of members has its own shock. A deep fault also befalls a member that has a shallow one."""
        working = [self.space.counts[g] - state.known.failed[g] - state.shallow[g] - state.deep[g] for g in groups]
        exposed = [(g, False, n) for g, n in zip(groups, working, strict=True)]
        exposed += [(g, True, state.shallow[g]) for g in groups if mode == "deep"]
        immune = total - sum(n for _, _, n in exposed)
        by_size = [
            sympy.Add(*(comb(immune, size - hit) * share for size, share in shares.items() if size >= hit))
            for hit in range(total + 1)
        ]
        for hits in itertools.product(*(range(n + 1) for _, _, n in exposed)):
            if not any(hits) or by_size[sum(hits)] == 0:
                continue
            known, shallow, deep = state
            for (g, was_shallow, _), hit in zip(exposed, hits, strict=True):
                known = self.space.changed(known, g, hit) if mode == "known" else known
                shallow = _shifted(shallow, g, hit * ((mode == "shallow") - was_shallow))
                deep = _shifted(deep, g, hit * (mode == "deep"))
            ways = prod(comb(n, hit) for (_, _, n), hit in zip(exposed, hits, strict=True))
            yield Condition(known, shallow, deep), ways * by_size[sum(hits)]

    def _after_test(self, state: Condition, g: int, is_full: bool) -> Condition:
        shallow, deep = state.shallow[g], state.deep[g] * is_full
        known = state.known if self.tested[g].repair is None else self.space.changed(state.known, g, shallow + deep)
        return Condition(known, _shifted(state.shallow, g, -shallow), _shifted(state.deep, g, -deep))

    def process(self) -> tuple[Jumping, list[frozenset[str]]]:
        """The process, in which no state is down yet, and the parts that are lost in each state."""
        tests = [(g, *test) for g, law in self.tested.items() for test in tests_of(law)]
        marker = sympy.Dummy()

        def moves(state: Condition) -> Iterator[tuple[Condition, sympy.Expr]]:
            yield from ((state._replace(known=after), rate) for after, rate in self.space.restorations(state.known))
            if self.system.fail_while_down or self.system.is_up(self.lost(state)):
                yield from self._failures(state)
            yield from ((self._after_test(state, g, is_full), marker) for g, _, _, is_full in tests)

        def order(state: Condition) -> tuple[object, ...]:
            return sum(self.failed(state)), state.known.failed[::-1], state.deep[::-1], state.shallow[::-1]

        none = (0,) * len(self.groups)
        found, rows, (first,) = explore([Condition(Status(none), none, none)], moves, order)
        rates = tuple(merged((j, rate.xreplace({marker: sympy.S.Zero})) for j, rate in row.items()) for row in rows)
        numbers = {state: i for i, state in enumerate(found)}
        jumps = []
        for k, (g, period, offset, is_full) in enumerate(tests):
            targets = {i: j for state, i in numbers.items() if (j := numbers[self._after_test(state, g, is_full)]) != i}
            jumps.append(Jump(period, offset, targets, (k,)))
        names = [part.name for part in self.parts]
        switching = [tuple(names.index(self.origin[g]) for g in sorted(state.known.switching)) for state in found]
        states = tuple(
            State(self._label(x), self.failed(x), switching=y) for x, y in zip(found, switching, strict=True)
        )
        chain = Chain(states, rates, {first: sympy.S.One}, frozenset(), tuple(names))
        return Jumping(chain, tuple(jumps)), [self.lost(state) for state in found]
