"""A mission whose parts stay failed, by a decision diagram. No state space is built."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, complement, evaluate
from derive.algebra.boolean import probability
from derive.algebra.boolean.probability import Odds
from derive.algebra.boolean.probability_formulas import Chance, Writer
from derive.algebra.symbolic.quantities import Node
from derive.analysis.chains.chain_model import zero_at
from derive.analysis.phases.timeline import ByPhases, Lines
from derive.analysis.route import Route
from derive.analysis.sketch import Sketch
from derive.analysis.systems import coupling
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.phase_events import PhaseEvents
from derive.analysis.systems.quantities import ways_of
from derive.analysis.systems.units import Given
from derive.analysis.validity import Premises
from derive.errors import NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.models.phases import event
from derive.models.system import Component
from derive.phrases import Phrase, say

_MOST_NAMES_IN_A_MEANING = 6


def has_no_memory(part: Component) -> bool:
    """Whether its chance of lasting through a phase is the same whatever its age."""
    return part.rates is not None and part.count == part.need


@dataclass(eq=False)
class ByDiagram(ByPhases):
    """An event's probability is that of failing in a phase, given that the part has lasted until then."""

    @cached_property
    def events(self) -> PhaseEvents:
        """They are shared by all the measures of the mission."""
        return self.context.memo(("phase events", self.measure.model), lambda: PhaseEvents(self.context, self.model))

    @cached_property
    def lifetimes(self) -> dict[str, Route]:
        """The route to the reliability of each part that has a memory. Like parts share one."""
        system, of_kind, found = self.events.systems[0], {}, {}
        for part in system.components:
            if has_no_memory(part):
                continue
            if (kind := (part.law, part.count, part.need)) not in of_kind:
                alone = replace(coupling.part_of(system, [part.name], part.name), fail_while_down=True)
                name = coupling.name_of_part(self.context, f"{self.measure.model}.{part.name}", alone)
                of_kind[kind] = self.context.route(Measure(name, "reliability"), alone)
            found[part.name] = of_kind[kind]
        return found

    def method(self) -> Phrase:
        return say("a decision diagram with an event for each part and phase")

    def premises(self) -> Premises:
        """Values come from those of the parts, which see to their own."""
        return frozenset(x for route in self.lifetimes.values() for x in route.premises() if not x.quantity.has(t))

    def _lasting(self, part: Component, spans: Sequence[sympy.Expr]) -> sympy.Expr:
        """Through the last of these spans."""
        if part.rates and has_no_memory(part):
            return sympy.exp(-part.count * part.rates.failure * spans[-1])
        reliability = self.lifetimes[part.name].solution.formula.expanded
        after, before = (guarded.substitute(reliability, {t: sympy.Add(*x)}) for x in (spans, spans[:-1]))
        if len(spans) == 1:
            return after
        return sympy.S.Zero if before == 0 else _with_one_exponential(after / before)

    def survivals(self, spans: Sequence[sympy.Expr], counts: Sequence[int], lines: Lines) -> list[sympy.Expr]:
        leaves: dict[str, Chance] = {}
        for count, (phase, system, _) in enumerate(zip(self.model.phases, self.events.systems, spans, strict=False), 1):
            alike: dict[sympy.Expr, list[str]] = {}
            for part in system.components:
                if count == 1 or part.name not in self.events.fixed:
                    alike.setdefault(self._lasting(part, spans[:count]), []).append(part.name)
            for body, names in alike.items():
                index = "" if len(alike) == 1 else "_ccf" if names[0].endswith("]") else f"_{names[0].split('#')[0]}"
                lasts = lines.named(f"p{index}_{phase.name}", body, _meaning(names, phase.name))
                leaves |= {event(name, phase): Chance(1 - lasts, lasts) for name in names}
        writer = Writer(self.context.fresh)
        return [lines.adopted(writer.formula(writer.chance(self.events.failure(n), leaves).false)) for n in counts]

    def ways(self, sketch: Sketch) -> Node:
        if (spans := self.spans) is None:
            raise NoClosedFormError("the ways of failing differ from phase to phase, so the time must tell the phase")
        units = {
            event(part.name, phase): Given(self._lasting(part, spans[:count]), works=True)
            for count, (phase, system) in enumerate(zip(self.model.phases, self.events.systems, strict=True), 1)
            for part in (system.components if count <= len(spans) else ())
        }
        root = self.events.failure(len(spans))
        layout = Layout(self.context, self.measure.model, self.model.system, root, units, {}, None)
        down, up, _ = ways_of(layout, "survival", False, sketch)
        return down if self.is_of_failure else up

    def survival_at(self, spans: Sequence[sympy.Expr], values: Values, numeric: bool) -> Number:
        leaves = {}
        so_far: dict[Route, Number] = dict.fromkeys(self.lifetimes.values(), fmpq(1))
        for count, (phase, system, span) in enumerate(zip(self.model.phases, self.events.systems, spans, strict=False)):
            end = guarded.substitute(sympy.Add(*spans[: count + 1]), dict(values))
            before, so_far = so_far, {route: route.number({**values, t: end}, numeric) for route in so_far}
            for part in system.components:
                if part.rates and has_no_memory(part):
                    zero_at(self.measure.model, [part.rates.failure], values)
                    lasts = evaluate(sympy.exp(-part.count * part.rates.failure * span), values)
                else:
                    route = self.lifetimes[part.name]
                    lasts = fmpq(0) if before[route] == 0 else so_far[route] / before[route]
                leaves[event(part.name, phase)] = Odds(complement(lasts), lasts)
        return probability.odds(self.events.failure(len(spans)), leaves).false


def _with_one_exponential(product: sympy.Expr) -> sympy.Expr:
    factors = sympy.Mul.make_args(product)
    exponent = sympy.Add(*(sympy.expand_mul(x.exp, deep=False) for x in factors if isinstance(x, sympy.exp)))
    return sympy.Mul(sympy.exp(exponent), *(x for x in factors if not isinstance(x, sympy.exp)))


def _meaning(names: Sequence[str], phase: str) -> Phrase:
    shown = (*names[:_MOST_NAMES_IN_A_MEANING], *["…"] * (len(names) > _MOST_NAMES_IN_A_MEANING))
    what = shown if len(names) == 1 else say("each of {names}", names=shown)
    return say("the probability that {what}, if still working, lasts through phase {name}", what=what, name=phase)
