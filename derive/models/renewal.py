"""A system whose components have general laws, as a semi-Markov process with one clock running at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy

from derive.errors import UnsupportedError
from derive.expressions.distributions import Distribution
from derive.models.chain import SemiMarkov, State, Transition, merged, scaled
from derive.models.explore import explore
from derive.models.laws import Rates, Renewal
from derive.models.state_space import Space, Status
from derive.models.system import Component, System

_ONLY_MEANS = "Give all but one of them a constant rate. In the long run, independent parts may have any laws."


@dataclass(frozen=True, eq=False, kw_only=True)
class SystemProcess(SemiMarkov):
    """The process of a `system`. Its states count the failed members of each component."""

    system: System


def rate_of(law: Distribution | None) -> sympy.Expr | None:
    """That of an exponential law."""
    return law.parameters[0] if law is not None and law.family == "exponential" else None


def with_plain_rates(system: System) -> System:
    """Exponential laws as rates; but not a `repair_time` where a repair at a rate could be interrupted."""
    repaired = sum(part.is_repaired for part in system.components)
    interrupts = system.crews is not None and system.repair_order in ("priority", "shared") and repaired > 1

    def plain(part: Component) -> Component:
        law = part.law
        if not isinstance(law, Renewal) or (failure := rate_of(law.life)) is None:
            return part
        if law.repair_time is not None and (interrupts or rate_of(law.repair_time) is None):
            return part
        return replace(part, law=Rates(failure, rate_of(law.repair_time), law.standby))

    parts = tuple(map(plain, system.components))
    return system if parts == system.components else replace(system, components=parts)


class _Situation(NamedTuple):
    status: Status
    served: tuple[int, ...] = ()  # the group of each member that has a crew, sorted
    waiting: tuple[int, ...] = ()  # and of each that waits, in the order in which they will get one


class _Clock(NamedTuple):
    name: str
    law: Distribution
    target: _Situation


def system_process(system: System, stop_at_failure: bool) -> SystemProcess:
    """Every component has rates or laws. It refuses a system in which two clocks can run at once."""
    shop, down = _Workshop(system), set()
    rates: dict[_Situation, list[tuple[_Situation, sympy.Expr]]] = {}
    clocks: dict[_Situation, list[_Clock]] = {}

    def moves(now: _Situation) -> list[tuple[_Situation, sympy.Expr]]:
        if not (up := shop.space.is_up(now.status)):
            down.add(now)
        is_over = stop_at_failure and not up
        failing = up or system.fail_while_down
        rates[now] = [] if is_over else [move for move in shop.at_rates(now, failing) if move[1] != 0]
        clocks[now] = [] if is_over else shop.clocks(now, failing)
        return [*rates[now], *((clock.target, sympy.S.One) for clock in clocks[now])]

    def order(now: _Situation) -> tuple[object, ...]:
        return sum(now.status.failed), sorted(now.status.switching), now.status.failed[::-1], now.served, now.waiting

    found, _, (first,) = explore([_Situation(Status((0,) * len(system.components)))], moves, order)
    number = {now: i for i, now in enumerate(found)}
    transitions = []
    for i, now in enumerate(found):
        transitions += [Transition(i, j, rate) for j, rate in merged((number[x], r) for x, r in rates[now]).items()]
        transitions += [Transition(i, number[x.target], after=x.law, clock=x.name) for x in clocks[now]]
    return SystemProcess(
        tuple(map(shop.state, found)),
        tuple(transitions),
        {first: sympy.S.One},
        frozenset(number[now] for now in down),
        rewards=system.rewards,
        system=system,
    )


def _with_constant_rates(part: Component) -> Component:
    """The failures of a component that need no clock."""
    if not isinstance(part.law, Renewal):
        return part
    failure = rate_of(part.law.life)
    return replace(part, law=Rates(sympy.S.Zero if failure is None else failure, standby=part.law.standby))


class _Workshop:
    """Who is under repair and who waits, beside the failures that a `Space` knows."""

    def __init__(self, system: System) -> None:
        self.system, self.parts = system, system.components
        failing = replace(system, components=tuple(map(_with_constant_rates, self.parts)), crews=None)
        self.space = Space(failing, lumped=False)
        repaired = [int(part.count) for part in self.parts if part.is_repaired]
        self.crews = sum(repaired) if system.crews is None else int(system.crews)
        if system.repair_order == "shared" and len(repaired) > 1 and self.crews < sum(repaired):
            message = "a repair with a 'repair_time' keeps its crew, so the crews cannot be shared"
            raise UnsupportedError(message, system.location, "Choose 'repair_order: fifo' or 'priority'.")

    def state(self, now: _Situation) -> State:
        names, name = self.space.names, self.space.label(now.status)
        if now.waiting and len({*now.served, *now.waiting}) > 1:
            name += f" [{' > '.join(names[g] for g in (*now.served, *now.waiting))}]"
        return State(name, now.status.failed, switching=tuple(sorted(now.status.switching)))

    def _assigned(self, status: Status, served: list[int], waiting: list[int]) -> _Situation:
        """Free crews take the next in line. By priority, only a repair at a rate gives way."""
        if self.system.repair_order == "priority":
            waiting = sorted([*waiting, *(g for g in served if self.parts[g].rates)])
            served = [g for g in served if not self.parts[g].rates]
        free = self.crews - len(served)
        return _Situation(status, tuple(sorted([*served, *waiting[:free]])), tuple(waiting[free:]))

    def _failed(self, now: _Situation, status: Status) -> _Situation:
        more = (after - before for before, after in zip(now.status.failed, status.failed, strict=True))
        arrivals = [g for g, count in enumerate(more) for _ in range(count) if self.parts[g].is_repaired]
        return self._assigned(status, list(now.served), [*now.waiting, *arrivals])

    def _repaired(self, now: _Situation, g: int) -> _Situation:
        served = list(now.served)
        served.remove(g)
        return self._assigned(self.space.changed(now.status, g, -1), served, list(now.waiting))

    def at_rates(self, now: _Situation, failing: bool) -> Iterator[tuple[_Situation, sympy.Expr]]:
        for status, rate in self.space.failures(now.status) if failing else ():
            yield self._failed(now, status), rate
        for g in dict.fromkeys(now.served):
            law = self.parts[g].law
            repair = rate_of(law.repair_time) if isinstance(law, Renewal) else self.space.laws[g].repair
            if repair is not None:
                yield self._repaired(now, g), scaled(now.served.count(g), repair)
        for g in sorted(now.status.switching):
            if (recovery := self.space.laws[g].recovery) is not None:
                yield now._replace(status=now.status._replace(switching=now.status.switching - {g})), recovery

    def clocks(self, now: _Situation, failing: bool) -> list[_Clock]:
        found = []
        for g, part in enumerate(self.parts):
            if not isinstance(law := part.law, Renewal):
                continue
            if law.repair_time is not None and rate_of(law.repair_time) is None and g in now.served:
                clock = _Clock(f"repair_{part.name}", law.repair_time, self._repaired(now, g))
                found += [clock] * now.served.count(g)
            working = int(part.count) - now.status.failed[g]
            if working and rate_of(law.life) is None:
                if not failing:
                    message = f"the life of '{part.name}' would pause while the system is down, which no clock does"
                    raise UnsupportedError(message, part.location, "Give it a rate, or leave out 'fail_while_down'.")
                clock = _Clock(f"life_{part.name}", law.life, self._failed(now, self.space.changed(now.status, g, 1)))
                found += [clock] * (working if law.standby is None else min(working, int(part.need)))
        if len(found) > 1:
            first, second = ("the {} of '{}'".format(*clock.name.split("_", 1)) for clock in found[:2])
            both = f"{first} runs twice" if first == second else f"{first} and {second} run"
            message = f"only one time without a constant rate can run at once, but {both} in the state "
            raise UnsupportedError(f"{message}{self.state(now).name}", self.system.location, _ONLY_MEANS)
        return found
