"""A quantity along one parameter, with its present value, its requirement and the place where the two meet."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

import sympy

from derive import second_core
from derive.algebra.balls.evaluation import Value
from derive.analysis.chains.by_chain import OverChain
from derive.analysis.influence import Influence
from derive.analysis.systems.independent import Independent
from derive.design.requirements import Decision
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, Reference, joined, say
from derive.report.context import Context
from derive.report.parts.results import with_unit
from derive.report.terms import Amount, Run, measure_name

_REACH = 10  # the parameter runs from its value over this to its value times this
_FURTHEST = 100  # to take in a requirement
_STEPS, _STEPS_IF_COSTLY = 10, 4  # on each side of the present value
_MOST_CHEAP_STATES, _MOST_CHEAP_NODES = 150, 2000
_FLAT = 0.02
_MOST_STEPS_TO_A_CROSSING = 12
_CLOSE = 1e-5  # relative to the level


@dataclass(frozen=True)
class _Level:
    height: float
    is_met: bool


@dataclass(frozen=True)
class _Line:
    """The quantity as a function of the factor by which the varied parameter differs from its present value."""

    context: Context
    quantity: sympy.Expr
    influence: Influence

    def varied(self, factor: float) -> sympy.Expr:
        """The parameter, or its complement."""
        symbol = self.influence.parameter
        return self.influence.varied.xreplace({symbol: self.context.values()[symbol]}) * sympy.Rational(f"{factor:.7g}")

    def parameter(self, factor: float) -> sympy.Expr:
        """The parameter itself."""
        return self.varied(factor) if self.influence.varied.is_Symbol else 1 - self.varied(factor)

    def height(self, factor: float) -> float:
        """`nan` where the parameter is out of its range or the quantity has no value."""

        def find() -> float:
            with suppress(InputError, LimitError, UnsupportedError):
                value = self.context.value(self.quantity, {self.influence.parameter: self.parameter(factor)})
                return float(value) if value and value.decimal.is_finite() else math.nan
            return math.nan

        return self.context.once(("height", self.quantity, self.influence.parameter, factor), find)

    def factors(self, level: _Level | None) -> list[float]:
        """Evenly spaced on a logarithmic axis, and further out where the level is just beyond."""
        context = self.context
        steps = _STEPS_IF_COSTLY if self._is_costly() else _STEPS
        low, high = context.spec.range(self.influence.parameter)
        ends = sorted(
            float(self.influence.varied.subs(self.influence.parameter, x) / self.varied(1)) for x in (low, high)
        )
        found = {1.0}
        for direction in (-1, 1):
            reach = _REACH
            if level and not _is_between(level.height, self.height(1), self.height(_REACH**direction)):
                towards = (level.height - self.height(1)) * (self.height(_REACH**direction) - self.height(1)) > 0
                if towards and _is_between(level.height, self.height(1), self.height(_FURTHEST**direction)):
                    reach = _FURTHEST
            end = min(max(reach**direction, ends[0]), ends[1])
            found |= {end ** (i / steps) for i in range(1, steps + 1)}
        factors = sorted(found)
        heights = second_core.mapped(self.height, factors, f"varying {self.influence.parameter}")
        for factor, height in zip(factors, heights, strict=True):
            context.known["height", self.quantity, self.influence.parameter, factor] = height
        # A 0 at the end of the range would cost the curve its logarithmic axis.
        return [factor for factor in factors if abs(self.height(factor)) > 0]

    def _is_costly(self) -> bool:
        solver = self.context.solvers.at(self.context.values(), self.quantity)
        routes = [solver.route(measure) for measure in solver.sized(self.quantity).atoms(Measure)]
        routes += [inner for route in routes for inner in route.inner()]
        return any(
            (isinstance(route, OverChain) and route.size > _MOST_CHEAP_STATES)
            or (isinstance(route, Independent) and route.layout.root.size > _MOST_CHEAP_NODES)
            for route in routes
        ) or bool((value := self.context.value(self.quantity)) and value.is_estimate)

    def crossing(self, factors: list[float], level: float) -> float | None:
        """The one nearest the present value, by false position. None if the curve jumps over the level."""
        brackets = [x for x in pairwise(factors) if _is_between(level, *map(self.height, x))]
        if not brackets:
            return None
        low, high = min(brackets, key=lambda x: abs(math.log(x[0] * x[1])))
        for _ in range(_MOST_STEPS_TO_A_CROSSING):
            first, last = self.height(low), self.height(high)
            if first == last:
                return None
            is_positive = min(first, last) > 0
            share = (
                math.log(level / first) / math.log(last / first) if is_positive else (level - first) / (last - first)
            )
            middle = low * math.pow(high / low, share)
            if abs(self.height(middle) - level) <= _CLOSE * abs(level or first - last):
                return middle
            low, high = (low, middle) if _is_between(level, first, self.height(middle)) else (middle, high)
        return None

    def amount(self, factor: float) -> Amount:
        """The varied parameter in its own unit, to three digits."""
        found = self.context.amount(self.influence.parameter, self.varied(factor))
        return Amount(found.value, found.unit, 3)


def _is_between(level: float, first: float, second: float) -> bool:
    return first <= level <= second or second <= level <= first


def add_leverage(context: Context, quantity: sympy.Expr, influence: Influence) -> None:
    """A flat curve is left out."""
    line, out = _Line(context, quantity, influence), context.out
    levels = list(_levels(context, quantity))
    level = min(levels, key=lambda x: (x.is_met, abs(x.height - line.height(1))), default=None)
    factors = line.factors(level) if line.varied(1) > 0 else []
    heights = [line.height(factor) for factor in factors]
    if len(factors) < 3 or max(heights) - min(heights) <= _FLAT * max(map(abs, heights)):
        return
    crossing = line.crossing(factors, level.height) if level else None
    label, varied = f"leverage:{out.count('leverage')}", influence.varied
    shows = say(
        "{figure} shows {quantity} against {parameter}.", figure=Reference(label), quantity=quantity, parameter=varied
    )
    out.paragraph(joined([shows, *_consequence(line, factors, level, crossing)]))
    unit, size = context.spec.own_unit(influence.parameter)
    is_near = level and (crossing or min(heights) / _FURTHEST < level.height < max(heights) * _FURTHEST)
    with context.drawing():
        from derive.report.figures.plots import Curve, Scale, curves_plot

        letter = context.letter

        def point(factor: float) -> tuple[float, float]:
            return float(line.varied(factor) / size), line.height(factor)

        name = Run((measure_name(quantity), " ", quantity)) if isinstance(quantity, Measure) else quantity
        name = context.spec.name_of(quantity) or name
        x_axis = Scale(with_unit(context, varied, unit), logarithmic=True)
        y_axis = Scale(with_unit(context, name, context.spec.unit_of(quantity)), 0 < 5 * min(heights) < max(heights))
        curve = Curve(letter(""), [point(factor)[0] for factor in factors], heights)
        lines = [(level.height, letter(say("Requirement")))] if level and is_near else []
        marks, present = [point(crossing)] if crossing else [], (point(1), letter(say("Present value")))
        drawing = curves_plot([curve], x_axis, y_axis, letter, context.plot_width, lines, marks, present)
    caption = say("{quantity} against {parameter}, with the other parameters fixed", quantity=name, parameter=varied)
    out.figure(caption, drawing, label)


def _levels(context: Context, quantity: sympy.Expr) -> Iterator[_Level]:
    """The bounds that requirements set on the quantity or its complement, at the values of the report."""
    opposites = {1 - quantity}
    if isinstance(quantity, Measure):
        opposites |= {quantity.sibling(x) for x in ("availability", "reliability") if quantity.measure == f"un{x}"}
        opposites |= {quantity.sibling(quantity.kind.complement)} if quantity.kind.complement else set()
    section = context.spec.sections.get("requirements")
    for name, _, _ in section.entries() if section and section.pairs else ():
        decision = context.study(name)
        assert isinstance(decision, Decision)
        for check in (x for option in decision.candidates if option.values == context.values() for x in option.checks):
            bound, measured = sorted(check.requirement.sides, key=lambda side: not side.is_number)
            if bound.is_number and check.met is not None and (measured == quantity or measured in opposites):
                yield _Level(float(bound if measured == quantity else 1 - bound), check.met)


def _consequence(line: _Line, factors: list[float], level: _Level | None, crossing: float | None) -> list[Phrase]:
    facts = {"parameter": line.influence.varied, "quantity": line.quantity}
    if level and crossing:
        facts |= {"value": line.amount(crossing), "present": line.amount(1)}
        if level.is_met and crossing >= 1:
            return [say("The requirement holds until {parameter} rises from {present} to {value}.", **facts)]
        if level.is_met:
            return [say("The requirement holds until {parameter} falls from {present} to {value}.", **facts)]
        if crossing >= 1:
            return [say("To meet the requirement, {parameter} must rise from {present} to {value}.", **facts)]
        return [say("To meet the requirement, {parameter} must fall from {present} to {value}.", **facts)]
    heights = [line.height(factor) for factor in factors]
    if level and not _is_between(level.height, min(heights), max(heights)):
        if level.is_met:
            return [say("The requirement is met over the whole range shown.")]
        return [say("No value of {parameter} in the range shown meets the requirement.", **facts)]
    changes = (0.5, say("Halving {parameter}", **facts)), (2.0, say("Doubling {parameter}", **facts))
    helps_less = (line.influence.elasticity > 0) == _is_loss(line.quantity)
    factor, change = changes[0 if helps_less or factors[-1] < 2 else 1]
    if not factors[0] <= factor <= factors[-1] or math.isnan(line.height(factor)):
        return []
    unit = line.context.spec.unit_of(line.quantity)
    before, after = (Amount(Value(Decimal(f"{line.height(x):.2e}")), unit, 3) for x in (1, factor))
    return [say("{change} takes it from {before} to {after}.", change=change, before=before, after=after)]


def _is_loss(quantity: sympy.Expr) -> bool:
    """Whether less of it is better, as far as is known."""
    if isinstance(quantity, Measure):
        return quantity.measure in ("unavailability", "unreliability", "failure_frequency", "mdt", "hazard")
    return isinstance(1 - quantity, Measure)
