"""The order of options along a parameter, with the points at which it changes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Literal

import sympy

from derive import progress
from derive.algebra.balls.evaluation import Values
from derive.analysis.solver import Solvers
from derive.design.sweep import Point, Sweep, difference_at, is_whole, point_at
from derive.errors import InputError, LimitError
from derive.phrases import Phrase, say

Names = tuple[str, str]
Tiers = tuple[tuple[str, ...], ...]
Route = Literal["algebraic", "balls", "whole"]
MOST_WHOLE_VALUES = 1000


@dataclass(frozen=True)
class Interval:
    """`tiers` runs from best to worst; the options of one tier are equal throughout, and keep their listed order.

    The order holds strictly between the ends, apart from touches. For a whole-number parameter it holds at both ends.
    """

    start: Point
    end: Point
    tiers: Tiers

    @property
    def order(self) -> tuple[str, ...]:
        """All the options, best first."""
        return tuple(name for tier in self.tiers for name in tier)

    def to_json(self) -> dict[str, Any]:
        """Its ends, its order and its ties."""
        ties = [list(tier) for tier in self.tiers if len(tier) > 1]
        return {"from": self.start.value.text(), "to": self.end.value.text(), "order": list(self.order), "ties": ties}


@dataclass(frozen=True)
class Meeting:
    """Pairs of options at a point. At a crossover, the first of a pair is the one that gains there.

    `pole` marks a crossover at which an option passes through infinity instead of meeting the other.
    """

    point: Point
    pairs: tuple[Names, ...]
    pole: bool = False

    def to_json(self) -> dict[str, Any]:
        """The point, with the pairs that meet there."""
        return {**self.point.to_json(), "pairs": [list(pair) for pair in self.pairs], "pole": self.pole}


@dataclass(frozen=True)
class Ranking:
    """`crossovers[i]` is where `intervals[i + 1]` starts.

    `touches` are the points, ends included, where options are equal and their order does not change. `ties` are the
    groups that are equal throughout.
    """

    parameter: sympy.Symbol
    unit: str
    route: Route
    intervals: tuple[Interval, ...]
    crossovers: tuple[Meeting, ...]
    touches: tuple[Meeting, ...] = ()

    @property
    def ties(self) -> Tiers:
        """The groups of options that share a tier in every interval."""
        groups: dict[tuple[int, ...], list[str]] = {}
        for name in self.intervals[0].order:
            places = tuple(i for part in self.intervals for i, tier in enumerate(part.tiers) if name in tier)
            groups.setdefault(places, []).append(name)
        return tuple(tuple(group) for group in groups.values() if len(group) > 1)

    @property
    def method(self) -> Phrase:
        """How the points were found."""
        return method_of(self.route)

    @property
    def notes(self) -> tuple[Phrase, ...]:
        """A sentence for each tie, touch and pole."""
        notes = [say("These options are equal throughout the range: {names}.", names=group) for group in self.ties]
        for touch in self.touches:
            at = equals(self.parameter, touch.point)
            for names in _groups(touch.pairs):
                note = say("At {point} these options are equal but do not cross: {names}.", point=at, names=names)
                notes.append(note)
        for crossover in self.crossovers:
            if crossover.pole:
                at = equals(self.parameter, crossover.point)
                notes.append(say("At {point} the order changes through a pole, not a crossing.", point=at))
        return tuple(notes)

    def to_json(self) -> dict[str, Any]:
        """The ranking's fields in the JSON of a comparison."""
        return {
            "parameter": self.parameter.name,
            "unit": self.unit or None,
            "route": self.route,
            "intervals": [interval.to_json() for interval in self.intervals],
            "crossovers": [crossover.to_json() for crossover in self.crossovers],
            "touches": [touch.to_json() for touch in self.touches],
            "ties": [list(group) for group in self.ties],
        }


def method_of(route: Route) -> Phrase:
    """A sentence that says how far the points of this route can be trusted."""
    if route == "algebraic":
        return say("The points are exact: they come from the real roots of polynomials.")
    if route == "balls":
        return say("The points are numerical: they were isolated in ball arithmetic, which certifies their digits.")
    return say("The parameter is a whole number, and its values were solved one by one.")


def equals(parameter: sympy.Symbol, point: Point) -> sympy.Basic:
    """The point as an equation to show, to six digits unless it is whole."""
    whole = point.exact is not None and point.exact.is_Integer
    return sympy.Eq(parameter, point.exact if whole else point.value.to_sympy(6), evaluate=False)


def rank(
    solvers: Solvers,
    options: Mapping[str, sympy.Expr],
    parameter: sympy.Symbol,
    low: sympy.Expr,
    high: sympy.Expr,
    values: Values,
    *,
    lower_is_better: bool = False,
    held: Values | None = None,
) -> Ranking:
    """Rank `options` as `parameter` goes from `low` to `high`, which are in the spec's time unit, as `values` are.

    The parameter may be `t` or a defined ratio. `held` is what the user set among `values`: a ratio does not move
    those, and a ratio among them stays fixed. Raises `UncertifiedError` rather than give an order that is not certain.
    """
    sweep = Sweep(solvers, parameter, sympy.S(low), sympy.S(high), values, held or {})
    better = -1 if lower_is_better else 1
    if is_whole(solvers.spec, parameter, options.values()):
        return _rank_whole(sweep, options, better)
    pairs = list(combinations(options, 2))
    chart = sweep.chart([(options[a], options[b]) for a, b in pairs])
    leads = [{pair: better * sign for pair, sign in zip(pairs, signs, strict=True)} for signs in chart.signs]

    crossovers, touches = [], []
    starts = [(sweep.point(chart.points[0]), leads[0])]
    for i, real in enumerate(chart.points):
        before, after = leads[max(i - 1, 0)], leads[min(i, len(leads) - 1)]
        orders = dict(zip(pairs, chart.orders[i], strict=True))
        if before != after:
            pole = any(orders[pair] < 0 for pair in pairs if before[pair] != after[pair])
            crossovers.append(Meeting(sweep.point(real), _gains(before, after), pole))
            starts.append((crossovers[-1].point, after))
        if touching := tuple(pair for pair in pairs if orders[pair] > 0 and before[pair] == after[pair] != 0):
            touches.append(Meeting(sweep.point(real), touching))
    ends = [*(crossover.point for crossover in crossovers), sweep.point(chart.points[-1])]
    intervals = (Interval(start, end, tiers_of(options, lead)) for (start, lead), end in zip(starts, ends, strict=True))
    route: Route = "algebraic" if chart.exact else "balls"
    unit = solvers.spec.own_unit(parameter)[0]
    return Ranking(parameter, unit, route, tuple(intervals), tuple(crossovers), tuple(touches))


def whole_values(parameter: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> list[sympy.Integer]:
    """Every value of a size in its range, if there are not too many."""
    if not (low.is_Integer and high.is_Integer):
        raise InputError(f"'{parameter}' is a size, so the ends of its range must be whole numbers")
    if high - low >= MOST_WHOLE_VALUES:
        message = f"'{parameter}' would take more than {MOST_WHOLE_VALUES:,} values, each of them a model to solve"
        raise LimitError(message, hint="Narrow its range.")
    return [sympy.Integer(number) for number in range(low, high + 1)]


def leads_at(solvers: Solvers, options: Mapping[str, sympy.Expr], values: Values, better: int) -> dict[Names, int]:
    """For each pair, 1 if the first is better at one point, -1 if the second is, and 0 if they are equal."""
    differences = {(a, b): difference_at(solvers, options[a], options[b], values) for a, b in combinations(options, 2)}
    return {pair: better * ((d.decimal > 0) - (d.decimal < 0)) for pair, d in differences.items()}


def _rank_whole(sweep: Sweep, options: Mapping[str, sympy.Expr], better: int) -> Ranking:
    spec, parameter = sweep.solvers.spec, sweep.parameter
    numbers = whole_values(parameter, sweep.low, sweep.high)
    intervals: list[Interval] = []
    crossovers: list[Meeting] = []
    previous = None
    for done, number in enumerate(numbers):
        progress.report(f"values of {parameter}", done, len(numbers))
        spec.check_values(sweep.at(number), at_an_end=True)
        point, lead = point_at(spec, parameter, number), leads_at(sweep.solvers, options, sweep.at(number), better)
        if lead == previous:
            intervals[-1] = replace(intervals[-1], end=point)
        else:
            intervals.append(Interval(point, point, tiers_of(options, lead)))
            if previous is not None:
                crossovers.append(Meeting(point, _gains(previous, lead)))
        previous = lead
    return Ranking(parameter, spec.own_unit(parameter)[0], "whole", tuple(intervals), tuple(crossovers))


def _gains(before: Mapping[Names, int], after: Mapping[Names, int]) -> tuple[Names, ...]:
    return tuple((a, b) if after[a, b] > before[a, b] else (b, a) for a, b in before if before[a, b] != after[a, b])


def tiers_of(names: Collection[str], lead: Mapping[Names, int]) -> Tiers:
    """The options from best to worst, by the pairs that each one wins."""
    wins = dict.fromkeys(names, 0)
    for (first, second), sign in lead.items():
        if sign:
            wins[first if sign > 0 else second] += 1
    return tuple(tuple(name for name in names if wins[name] == n) for n in sorted(set(wins.values()), reverse=True))


def _groups(pairs: Sequence[Names]) -> list[tuple[str, ...]]:
    """Pairs that share an option run together."""
    groups: list[dict[str, None]] = []
    for pair in pairs:
        linked = [group for group in groups if group.keys() & pair]
        joined = dict.fromkeys([*(name for group in linked for name in group), *pair])
        groups = [*(group for group in groups if group not in linked), joined]
    return [tuple(group) for group in groups]
