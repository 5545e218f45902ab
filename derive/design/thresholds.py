"""The values of one parameter at which requirements are met."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from itertools import groupby
from typing import Any

import sympy

from derive import progress
from derive.algebra.balls.evaluation import DIGITS, Value, Values
from derive.design.ranking import MOST_WHOLE_VALUES, Route, equals
from derive.design.sweep import Chart, Point, Sweep, difference_at, is_whole, point_at
from derive.errors import InputError
from derive.expressions import guarded
from derive.models.consecutive import Consecutive
from derive.models.model import models_behind, models_named
from derive.models.system import System
from derive.phrases import Phrase, say
from derive.spec.requirements import Requirement
from derive.spec.spec import Spec

# How far beyond its present value a size is tried when its range has no upper end.
_FURTHER_SIZES = 30


@dataclass(frozen=True)
class Span:
    """A stretch of the range in which a requirement is met."""

    start: Point
    end: Point
    includes_start: bool = True
    includes_end: bool = True

    def to_json(self) -> dict[str, Any]:
        """Its ends, and whether each belongs to it."""
        ends = {"from": self.start.value.text(), "to": self.end.value.text()}
        return ends | {"includes_from": self.includes_start, "includes_to": self.includes_end}


@dataclass(frozen=True)
class Search:
    """What was found from `low` to `high`.

    For a continuous parameter, `spans` are where the requirement is met and `thresholds` their ends inside the
    range. For a size there is only `least`, and `high` is the last value tried.
    """

    parameter: sympy.Symbol
    unit: str
    route: Route
    low: Point
    high: Point
    spans: tuple[Span, ...] = ()
    least: Point | None = None

    @property
    def thresholds(self) -> tuple[Point, ...]:
        """The ends of the spans that lie inside the range."""
        ends = (point for span in self.spans for point in (span.start, span.end))
        return tuple({id(p): p for p in ends if p is not self.low and p is not self.high}.values())

    def _inequalities(self, span: Span) -> sympy.Basic | tuple[sympy.Basic, ...]:
        """The span as inequalities in the parameter, with its ends rounded inwards, to the safe side."""
        if span.start is span.end:
            return equals(self.parameter, span.start)
        found = []
        for point, relation, included, inwards in (
            (span.start, ">", span.includes_start, ROUND_CEILING),
            (span.end, "<", span.includes_end, ROUND_FLOOR),
        ):
            # "For every value" would be untrue of a range that is met all but at its end.
            left_out = not (included or self.thresholds) and point.value.decimal.is_finite()
            if left_out or (point is not self.low and point is not self.high):
                bound = Value(Context(_digits_to_tell_apart(span), inwards).plus(point.value.decimal)).to_sympy()
                found.append(sympy.Rel(self.parameter, bound, relation + "=" * included, evaluate=False))
        return found[0] if len(found) == 1 else tuple(found)

    @property
    def finding(self) -> Phrase:
        """A fragment that fits a cell of a table."""
        low, high = (equals(self.parameter, end).args[1] for end in (self.low, self.high))
        if self.least:
            return say("first at {point}", point=equals(self.parameter, self.least))
        if not self.spans:
            return say("for no {name} from {low} to {high}", name=self.parameter, low=low, high=high)
        conditions = tuple(map(self._inequalities, self.spans))
        if conditions == ((),):
            return say("for every {name} from {low} to {high}", name=self.parameter, low=low, high=high)
        if not self.thresholds and self.spans[0].start is self.spans[0].end:
            return say("only at {point}", point=conditions)
        first, *others = map(self._with_unit, conditions)
        phrase = say("for {condition}", condition=first)
        for other in others:
            phrase = say("{cases}, and for {condition}", cases=phrase, condition=other)
        return phrase

    def _with_unit(self, condition: object) -> object:
        if isinstance(condition, tuple):
            first, second = map(self._with_unit, condition)
            return say("{first} and {second}", first=first, second=second)
        return Phrase("{value} {unit}", (("value", condition), ("unit", self.unit))) if self.unit else condition

    def to_json(self) -> dict[str, Any]:
        """The range, with the least size or else the spans."""
        entry = {"parameter": self.parameter.name, "unit": self.unit or None, "route": self.route}
        searched = {"from": self.low.value.text(), "to": self.high.value.text()}
        if self.route == "whole":
            return {**entry, **searched, "least": self.least and int(self.least.value.decimal)}
        thresholds = [point.to_json() for point in self.thresholds]
        return {**entry, **searched, "met": [span.to_json() for span in self.spans], "thresholds": thresholds}


def _digits_to_tell_apart(span: Span) -> int:
    """Six, or more if the span is narrow, as from 0.9999997 to 1."""
    start, end = span.start.value.decimal, span.end.value.decimal
    if not (start.is_finite() and end.is_finite()):
        return 6
    return max(6, max(abs(start), abs(end)).adjusted() - (end - start).adjusted() + 3) if end > start else DIGITS


def is_met(requirement: Requirement, margin: Value) -> bool:
    """A margin of zero is enough unless the inequality is strict."""
    return margin.decimal > 0 if requirement.strict else margin.decimal >= 0


def search(sweep: Sweep, requirements: Sequence[Requirement]) -> tuple[list[Search], Search]:
    """For each requirement alone, and for all together."""
    spec, parameter = sweep.solvers.spec, sweep.parameter
    if is_whole(spec, parameter, (side for requirement in requirements for side in requirement.sides)):
        return _least(sweep, requirements)
    chart = sweep.chart([requirement.sides for requirement in requirements])
    points = [sweep.point(real) for real in chart.points]
    route: Route = "algebraic" if chart.exact else "balls"

    def found(met: Sequence[bool]) -> Search:
        return Search(parameter, spec.own_unit(parameter)[0], route, points[0], points[-1], tuple(_spans(points, met)))

    alone = [_met_along(chart, k, requirement.strict) for k, requirement in enumerate(requirements)]
    return list(map(found, alone)), found(list(map(all, zip(*alone, strict=True))))


def _met_along(chart: Chart, pair: int, strict: bool) -> list[bool]:
    """At the first point, in the first stretch, at the second point, and so on."""
    stretches = [signs[pair] >= strict for signs in chart.signs]
    met = []
    for i, point in enumerate(chart.points):
        order, beside = chart.orders[i][pair], stretches[max(i - 1, 0) : i + 1]
        holds = not strict if order > 0 else order == 0 and all(beside)
        if i in chart.solved and (sign := chart.solved[i][pair]) is not None:
            holds = sign >= strict
        met.append(holds and not point.is_infinite)
        met += stretches[i : i + 1]
    return met


def _spans(points: Sequence[Point], met: Sequence[bool]) -> Iterator[Span]:
    for holds, run in groupby(range(len(met)), met.__getitem__):
        if holds:
            places = list(run)
            first, last = places[0], places[-1]
            yield Span(points[first // 2], points[(last + 1) // 2], first % 2 == 0, last % 2 == 0)


def _least(sweep: Sweep, requirements: Sequence[Requirement]) -> tuple[list[Search], Search]:
    """Tries each size in turn, since more spares or crews need not always be better."""
    spec, parameter = sweep.solvers.spec, sweep.parameter
    models = models_behind(
        spec.models, models_named(side for requirement in requirements for side in requirement.sides)
    )
    start = int(sympy.ceiling(max(sweep.low, 0) if sweep.low.is_infinite else sweep.low))
    candidates = (n for n in range(start, start + MOST_WHOLE_VALUES) if n <= sweep.high)
    first = next((n for n in candidates if _can_be_built(spec, models, sweep.at(sympy.Integer(n)))), None)
    if first is None:
        raise InputError(f"no value of '{parameter}' in its range gives a group as many members as it needs")
    last = max(first, sweep.values.get(parameter, first)) + _FURTHER_SIZES if sweep.high.is_infinite else sweep.high
    last = min(int(last), first + MOST_WHOLE_VALUES - 1)
    least: dict[int, Point] = {}
    together, high = None, point_at(spec, parameter, sympy.Integer(first))
    for number in map(sympy.Integer, range(first, last + 1)):
        progress.report(f"values of {parameter}", int(number), last)
        values = sweep.at(number)
        if not _can_be_built(spec, models, values):
            break
        spec.check_values(values, at_an_end=True)
        high = point_at(spec, parameter, number)
        met = [is_met(r, difference_at(sweep.solvers, *r.sides, values)) for r in requirements]
        least = {k: high for k, holds in enumerate(met) if holds} | least
        if all(met):
            together = high
            break

    def found(point: Point | None) -> Search:
        return Search(parameter, "", "whole", point_at(spec, parameter, sympy.Integer(first)), high, least=point)

    return [found(least.get(k)) for k in range(len(requirements))], found(together)


def _can_be_built(spec: Spec, models: Sequence[str], values: Values) -> bool:
    """Whether every group has a member, and as many as it needs."""
    for model in (spec.models[name] for name in models):
        groups = [(part.count, part.need) for part in model.components] if isinstance(model, System) else []
        if isinstance(model, Consecutive):  # a run may be longer than the row
            groups = [(model.group.count, sympy.S.One), (model.run, sympy.S.One)]
        for sizes in groups:
            count, need = (guarded.substitute(size, values) for size in sizes)
            if count.is_number and need.is_number and not 1 <= need <= count:
                return False
    return True
