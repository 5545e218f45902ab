"""Picks the route to a measure of a system, or of a part of one. Structure is used before any state space is built."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from math import prod
from typing import TYPE_CHECKING

from derive import limits
from derive.algebra.boolean import logic
from derive.analysis.explain.measure_steps import period_parts
from derive.analysis.systems import coupling, decomposition, inner_chains
from derive.analysis.systems.failure import failure_condition
from derive.analysis.systems.independent import Independent
from derive.analysis.systems.routes import ByCases, ByChain, ByIntegral, GroupLifetime, OtherModel, Period, Timeless
from derive.analysis.systems.units import Route, View
from derive.errors import LimitError, UnsupportedError
from derive.expressions.atoms import IMPORTANCE_MEASURES, LIFETIME_MEASURES, Measure
from derive.models.chain import Chain
from derive.models.system import Component, System

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_UNTIL_FAILURE = (*LIFETIME_MEASURES, "reliability", "unreliability", "hazard")
_AT_ONE_TIME = ("availability", "unavailability", "point_availability")
_LINEAR_IN_CASES = (*_AT_ONE_TIME, "failure_frequency", "reliability", "unreliability", "mttf", "failure_probability")
# One repairable group up to this size goes through its chain, so that the derivation shows its states.
_LARGEST_GROUP_SHOWN = 8
_LARGEST_GROUP_BY_CHAIN = 60
_MOST_STATES_PREFERRED = 64
_MOST_STATES_PROBED = 400
# Each component that is split into cases can double the work.
_MOST_SPLIT = 6


def route(solver: Solver, measure: Measure, system: System | None) -> Route:
    """With no `system`, the measure is that of another model of the spec."""
    if system is None:
        return OtherModel(solver, measure)
    return solver.memo(("route", measure), _Choice(solver, measure, system).route)


def layout_of(solver: Solver, name: str, system: System, over_a_period: bool = False) -> decomposition.Layout | None:
    arrange = decomposition.over_a_period if over_a_period else decomposition.at_one_time
    key = "layout", name, over_a_period
    return solver.memo(key, lambda: arrange(solver, name, _with_crews(system), partial(route, solver)))


def _with_crews(system: System) -> System:
    """Without any crew, nothing is repaired."""
    if system.crews != 0:
        return system
    return replace(system, components=tuple(replace(part, repair=None) for part in system.components), crews=None)


def _probed(solver: Solver, name: str, system: System) -> Chain | None:
    """Its chain up to the first failure, with those of its sub-models in it, if that has few states."""

    def build() -> Chain | None:
        probe = type(solver)(solver.spec, solver.sizes)  # a solver remembers refusals, and this limit is a low one
        try:
            with limits.applied(replace(limits.current(), states=min(limits.current().states, _MOST_STATES_PROBED))):
                return probe.system_chain(name, system, stop_at_failure=True).chain
        except LimitError:
            return None

    return solver.memo(("probed chain", name), build)


def is_small_until_failure(solver: Solver, name: str, system: System) -> bool:
    """Whether its chain gives a lifetime formula quickly."""
    if (chain := _probed(solver, name, system)) is None:
        return False
    symbols = {symbol for row in chain.rates for rate in row.values() for symbol in rate.free_symbols}
    return len(chain.up) <= most_up_states(len(symbols))


def most_up_states(symbols: int) -> int:
    return 64 if symbols <= 2 else 20 if symbols <= 4 else 11


def _has_cycles(solver: Solver, part: Component) -> bool:
    """Whether it may return to an earlier state, which puts roots into R(t) that the MTTF is free of."""
    if not part.model:
        return coupling.is_repaired(part)
    model = solver.model(part.model)
    return not isinstance(model, System) or any(_has_cycles(solver, inner) for inner in model.components)


@dataclass
class _Choice:
    solver: Solver
    measure: Measure
    system: System

    @property
    def name(self) -> str:
        return self.measure.model

    @property
    def has_rates(self) -> bool:
        return all(part.failure is not None for part in self.system.components)

    @property
    def states(self) -> int:
        return prod(int(part.count) + 1 for part in self.system.components)

    @property
    def lone_group(self) -> Component | None:
        return self.system.components[0] if len(self.system.components) == 1 and self.has_rates else None

    def other(self, measure: str) -> Route:
        return route(self.solver, Measure(self.name, measure), self.system)

    def chain(self) -> Route:
        return ByChain(self.solver, self.measure, self.system, self.measure.measure in _UNTIL_FAILURE)

    def route(self) -> Route:
        wanted = self.measure.measure
        if wanted in IMPORTANCE_MEASURES:
            from derive.analysis.systems.importance import Importance

            return Importance.of(self.solver, self.measure, self.system)
        if wanted == "probability" or self.is_one_chain():
            return self.chain()
        if wanted in ("mut", "mdt", "mtbf"):
            *share, frequency = map(self.other, period_parts(wanted))
            if isinstance(frequency, ByChain):
                return self.chain()
            return Period(self.solver, self.measure, share[0] if share else None, frequency)
        if wanted in ("hazard", "interval_availability"):
            source = self.other("reliability" if wanted == "hazard" else "point_availability")
            return self.chain() if isinstance(source, ByChain) else ByIntegral(self.solver, self.measure)
        if wanted in LIFETIME_MEASURES:
            return self.lifetime()
        if wanted == "failure_frequency":
            return self.frequency()
        if wanted in _UNTIL_FAILURE:
            return self.independent("survival")
        return self.independent("long" if self.measure.time is None and not self.system.mission else "point")

    def is_one_chain(self) -> bool:
        """Whether the system is one group that is coupled within, or repairable and small."""
        group = self.lone_group
        if group is None:
            return False
        small = coupling.is_repaired(group) and group.count <= _LARGEST_GROUP_SHOWN
        return bool(small or coupling.blocks(self.system))

    def independent(self, view: View) -> Route:
        found = layout_of(self.solver, self.name, self.system, view == "survival")
        return Independent(self.solver, self.measure, found, view) if found else self.coupled()

    def frequency(self) -> Route:
        parts = self.system.components
        if self.name in self.solver.spec.models and all(part.failure is None and not part.model for part in parts):
            message = f"'{self.name}' has probabilities but no rates, so it has no failure frequency, MUT, MDT or MTBF"
            raise UnsupportedError(message, hint="Give its components 'failure' and 'repair' rates.")
        return self.coupled() if coupling.reviving(self.solver, self.system) else self.independent("long")

    def lifetime(self) -> Route:
        solver, system, wanted = self.solver, self.system, self.measure.measure
        if wanted == "mttf" and all(coupling.is_fixed(solver, part) for part in system.components):
            return Timeless(self.measure, self.other("reliability"))
        if group := self.lone_group:
            plain = not system.common_cause and system.structure == group.name
            large = plain and wanted == "mttf" and group.count > _LARGEST_GROUP_BY_CHAIN
            return GroupLifetime(solver, self.measure, system) if large else self.chain()
        survival = layout_of(solver, self.name, system, over_a_period=True)
        stopped = coupling.until_first_failure(_with_crews(system))
        for_good = survival and not any(coupling.comes_back(solver, part) for part in stopped.components)
        if survival and for_good and wanted == "failure_probability":
            return Independent(solver, self.measure, survival, "long")
        is_whole = self.name in solver.spec.models
        if self.has_rates and not (for_good and is_whole):
            return self.chain()
        if self.has_rates and coupling.blocks(stopped) and self.states <= _MOST_STATES_PREFERRED:
            return self.chain()
        if survival and is_whole and wanted != "failure_probability" and (for_good or not self.fixed_parts()):
            has_roots = any(_has_cycles(solver, part) for part in stopped.components)
            small = has_roots and not self.outsider() and is_small_until_failure(solver, self.name, system)
            return self.chain() if small else ByIntegral(solver, self.measure, self.chain_for_numbers)
        return self.coupled()

    def chain_for_numbers(self) -> Route | None:
        return self.chain() if not self.outsider() and _probed(self.solver, self.name, self.system) else None

    def outsider(self) -> Component | None:
        return inner_chains.outsider(self.solver, self.system, self.measure.measure in _UNTIL_FAILURE)

    def coupled(self) -> Route:
        """For a system that does not fall into independent units."""
        wanted = self.measure.measure
        few = self.states <= _MOST_STATES_PREFERRED
        if wanted in _AT_ONE_TIME and self.system.fail_while_down and not (self.has_rates and few):
            down = failure_condition(self.system)
            for block in coupling.blocks(self.system):
                splits = 1 < len(block) <= min(_MOST_SPLIT, len(self.system.components) - 1)
                if splits and coupling.as_one_unit(down, block) is None:
                    return self.by_cases(block, "availability" if self.measure.time is None else "point_availability")
        if self.has_rates:
            return self.chain()
        if wanted in _LINEAR_IN_CASES and (fixed := self.fixed_parts()):
            return self.by_cases((fixed[0],), "availability")
        if odd := self.outsider():
            raise self.refusal(odd)
        return self.chain()

    def fixed_parts(self) -> list[str]:
        """The components with fixed probabilities, if they are few and all the others have rates."""
        tied = {name for cause in self.system.common_cause for name in cause.members}
        others = [part for part in self.system.components if part.failure is None]
        splits = len(others) <= _MOST_SPLIT and all(coupling.is_fixed(self.solver, part) for part in others)
        return [part.name for part in others] if splits and tied.isdisjoint(part.name for part in others) else []

    def by_cases(self, block: coupling.Block, probability: str) -> Route:
        down = failure_condition(self.system)
        rest = set(self.system.by_name) - set(block)
        cases = []
        for number, (condition, sample) in enumerate(coupling.cases(down, block), 1):
            happens = replace(coupling.part_of(self.system, block, logic.negation(condition)), fail_while_down=True)
            remains = coupling.part_of(self.system, rest, logic.substituted(down, sample))
            cases.append(
                (
                    self.of_part(f"case{number}", happens, probability),
                    self.of_part(str(number), remains, self.measure.measure),
                )
            )
        return ByCases(self.solver, self.measure, self.system, block, cases)

    def of_part(self, label: str, part: System, measure: str) -> Route:
        return route(
            self.solver, Measure(coupling.name_of_part(self.solver, f"{self.name}.{label}", part), measure), part
        )

    def refusal(self, odd: Component) -> UnsupportedError:
        solver, parts, wanted = self.solver, self.system.components, self.measure.measure
        hint = "Give it 'failure' and 'repair' rates, or ask for availability or point_availability."
        if wanted in _UNTIL_FAILURE and (renewed := next((part for part in parts if part.renewal), None)):
            message = f"{wanted} is not supported with {renewed.renewal}, which gives no lifetime for '{renewed.name}'"
            hint = f"Ask for {'unavailability' if self.system.mission else 'point_availability'}, at the time t."
            return UnsupportedError(message, renewed.location, hint)
        if revives := coupling.reviving(solver, self.system):
            reason = f"the failure of '{revives}' can bring the system back up"
        elif wanted in _UNTIL_FAILURE:
            returning = next(part for part in (odd, *parts) if coupling.comes_back(solver, part))
            reason = f"'{returning.name}' can be restored while the system is still up"
        elif self.system.fail_while_down:
            reason = "its components share crews or a common cause"
        else:
            reason, hint = "nothing fails while it is down", "Give it rates, or leave out 'fail_while_down'."
        lacks = f"is a copy of '{odd.model}', which cannot join that chain" if odd.model else "has no failure rate"
        if odd.model and wanted in _UNTIL_FAILURE:
            hint = f"Give '{odd.model}' constant rates throughout, or ask for availability or mut."
        message = f"{wanted} of '{self.name}' needs one Markov chain, since {reason}; but '{odd.name}' {lacks}"
        return UnsupportedError(message, odd.location, hint)
