"""A system as a failure condition over independent units."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import sympy
from flint import ctx

from derive.algebra.balls.evaluation import Values
from derive.algebra.boolean import logic, probability
from derive.algebra.boolean.logic import Condition
from derive.algebra.boolean.modules import Module
from derive.algebra.boolean.probability import Odds
from derive.algebra.boolean.probability_formulas import ZERO, Chance, Writer
from derive.analysis import in_step
from derive.analysis.route import Context
from derive.analysis.systems import common_cause, coupling
from derive.analysis.systems.failure import failure_condition, failure_module, without_certainties
from derive.analysis.systems.units import MEASURES, Alternating, Exponential, Given, Group, Solved, Unit, View
from derive.analysis.validity import Premises
from derive.expressions.atoms import Measure
from derive.models.laws import Copy, Probability, Rates, Renewal
from derive.models.model import is_fixed
from derive.models.system import Component, System
from derive.models.topology import Topology


@dataclass(frozen=True, eq=False)
class Layout:
    """`root` is true while the system is down. `pieces` gives the components of each unit that has several."""

    context: Context
    name: str
    system: System
    root: Module
    units: Mapping[str, Unit]
    pieces: Mapping[str, coupling.Block]
    condition: Condition | None  # what `root` was made from, with the names of its gates; a network has none
    _latest: dict[object, Odds] = field(default_factory=dict)

    def chances(self, view: View, writer: Writer, with_frequency: bool = False) -> dict[str, Chance]:
        """The probabilities of each unit as formulas."""
        of_unit = {}
        for unit in dict.fromkeys(self.units.values()):
            flow = unit.frequency(writer) if with_frequency else ZERO
            of_unit[unit] = unit.chance(view, writer)._replace(flow=flow)
        return {name: of_unit[unit] for name, unit in self.units.items()}

    def premises(self, view: View, with_frequency: bool = False) -> Premises:
        """The conditions under which those formulas hold."""
        return self.context.memo((self, view, with_frequency), lambda: self._premises(view, with_frequency))

    def _premises(self, view: View, with_frequency: bool) -> Premises:
        units = dict.fromkeys(self.units.values())
        measures = [MEASURES[view][0], "failure_frequency"] if with_frequency else [MEASURES[view][0]]
        solved = (route for unit in units for measure in measures for route in unit.routes(measure))
        return frozenset().union(*(unit.premises(view) for unit in units), *(route.premises() for route in solved))

    def leaves(self, view: View, values: Values, numeric: bool) -> dict[str, Odds]:
        """The probabilities of each unit as numbers."""
        if view == "long":
            in_step.check(self.context, self.system, values)
        of_unit = {unit: unit.odds(view, values, numeric) for unit in dict.fromkeys(self.units.values())}
        return {name: of_unit[unit] for name, unit in self.units.items()}

    def odds(self, view: View, values: Values, numeric: bool) -> Odds:
        """The latest result is kept, since the probability of down is often asked after that of up."""
        key = view, frozenset(values.items()), numeric, ctx.prec
        if key not in self._latest:
            self._latest.clear()
            self._latest[key] = probability.odds(self.root, self.leaves(view, values, numeric))
        return self._latest[key]


def layout_of(
    context: Context, name: str, system: System, over_a_period: bool = False, every_event: bool = False
) -> Layout | None:
    """None if the system does not fall into independent units: at one time, or up to its first failure.

    Unless `every_event` is asked for, those of probability 0 or 1 may be folded away.
    """
    arrange = _over_a_period if over_a_period else _at_one_time
    folded = system if every_event else without_certainties(system)
    key = "layout", name, over_a_period, folded is system
    return context.memo(key, lambda: arrange(context, name, coupling.with_crews(folded)))


def _at_one_time(context: Context, name: str, system: System) -> Layout | None:
    """For availability and what follows from it."""
    in_step.check(context, system)
    if not system.fail_while_down and (
        any(coupling.comes_back(context, part) for part in system.components) or coupling.reviving(context, system)
    ):
        return None
    pieces = []
    for block in coupling.blocks(system):
        own = block[0] if len(block) == 1 else coupling.as_one_unit(failure_condition(system), block)
        if own is None or 1 < len(block) == len(system.components):
            return None
        pieces.append((block, own))
    reduced = replace(system, fail_while_down=True)
    if leaders := {member: block[0] for block, _ in pieces for member in block[1:]}:
        reduced = replace(reduced, structure=logic.substituted(failure_condition(system), leaders), sense="down")
    return _assembled(context, name, reduced, pieces, system)


def _over_a_period(context: Context, name: str, system: System) -> Layout | None:
    """For reliability. A unit that can come back must bring the system down by itself, or its past would matter."""
    if coupling.reviving(context, system):
        return None
    stopped = coupling.until_first_failure(system)
    returning = {part.name for part in stopped.components if coupling.comes_back(context, part)}
    pieces: list[tuple[coupling.Block, Condition]] = []
    if returning:
        alternatives: list[Condition] = []
        for block, own in coupling.series_pieces(stopped):
            if returning.isdisjoint(block) or (block == (own,) and _is_series_of_models(stopped.by_name[block[0]])):
                alternatives.append(own)
            elif len(block) == len(system.components):
                return None
            else:
                alternatives.append(block[0])
                pieces.append((block, own))
        stopped = replace(stopped, structure=logic.joined("or", alternatives), sense="down")
    taken = {name for block, _ in pieces for name in block}
    pieces += [(block, block[0]) for block in coupling.blocks(stopped) if len(block) == 1 and block[0] not in taken]
    return _assembled(context, name, stopped, pieces, system)


def _is_series_of_models(part: Component) -> bool:
    return bool(part.model) and part.count == part.need


def _assembled(
    context: Context,
    name: str,
    system: System,
    pieces: list[tuple[coupling.Block, Condition]],
    original: System,
) -> Layout:
    """In the structure of `system`, the name of the first component of each piece stands for the whole piece."""
    solved: dict[str, Unit] = {}
    for block, own in pieces:
        label = own.name if isinstance(own, logic.Gate) and own.name else block[0] + "+" * (len(block) > 1)
        part = coupling.part_of(system, block, own)
        solved[block[0]] = _solved(context, coupling.name_of_part(context, f"{name}.{label}", part), part)
    taken = {member for block, _ in pieces for member in block}
    events = common_cause.expanded(system, (cause for cause in system.common_cause if cause.members[0] not in taken))
    root = failure_module(events)
    condition = None if isinstance(events.structure, Topology) else failure_condition(events)
    models: dict[object, Unit] = {}
    units = {v: solved.get(v) or _unit(context, name, events.by_name[v], models) for v in root.variables}
    return Layout(
        context, name, original, root, units, {block[0]: block for block, _ in pieces if len(block) > 1}, condition
    )


def _solved(context: Context, name: str, part: System | None, never_changes: bool = False) -> Unit:
    return Solved(lambda measure: context.route(Measure(name, measure), part), never_changes)


def _alternating(context: Context, name: str, part: Component, law: Renewal) -> Unit:
    in_time = None
    if part.is_repaired:
        alone = System((Component(part.name, law, location=part.location),), part.name)
        in_time = _solved(context, coupling.name_of_part(context, f"{name}.{part.name}", alone), alone)
    return Alternating(law.life, law.repair_time, in_time)


def _unit(context: Context, name: str, part: Component, models: dict[object, Unit]) -> Unit:
    member: Unit
    law = part.law
    if isinstance(law, Rates):
        member = Exponential(law.failure, sympy.S.Zero if law.repair is None else law.repair)
    elif isinstance(law, Probability):
        member = Given(law.value, law.of_working)
    elif isinstance(law, Renewal):
        member = models.setdefault(law, _alternating(context, name, part, law))
    else:
        assert isinstance(law, Copy)
        member = models.setdefault(law.model, _solved(context, law.model, None, is_fixed(context.model, part)))
    return member if part.count is sympy.S.One else Group(member, int(part.count), int(part.count - part.need) + 1)
