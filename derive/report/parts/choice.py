"""Comparisons and requirements: the ranking, the curves, the map of winners, and what meets which requirement."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy

from derive.design.comparison import ComparisonResult
from derive.design.ranking import Interval
from derive.design.requirements import Candidate, Check, Decision
from derive.design.sweep import Point
from derive.design.winner_map import WinnerMap
from derive.expressions.atoms import TIME_MEASURES, Measure
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import Amount, Bold, Run, without_empty_columns
from derive.report.context import Context
from derive.report.document import Math
from derive.report.numbers import with_decimals
from derive.report.parts.facts import study
from derive.report.parts.plot import add_plot
from derive.report.parts.results import setting_of, with_unit
from derive.report.terms import measure_name
from derive.spec.layout import Item, Steps

if TYPE_CHECKING:
    from derive.report.figures.canvas import Drawing

_WIDEST_EXACT_POINT = 16.0  # em


def add_comparison(context: Context, item: Item) -> None:
    result = study(context, item.names[0])
    assert isinstance(result, ComparisonResult)
    out, ranking, comparison = context.out, result.ranking, result.comparison
    number = out.count("comparison")
    table, figure, parameter = item.label or f"ranking:{number}", f"curves:{number}", ranking.parameter
    sentences = [say("{table} ranks the options along {parameter}.", table=Reference(table), parameter=parameter)]
    if comparison.lower_is_better:
        sentences.append(say("Lower is better."))
    if fixed := tuple(setting_of(context, s, result.values[s]) for s in comparison.at if s in result.values):
        sentences.append(say("It holds at {values}.", values=fixed))
    if item.detail == "full":
        sentences.append(say("{figure} shows their curves.", figure=Reference(figure)))
    if item.detail == "full" and result.map:
        sentences += [
            say(
                "{figure} shows which is best as {parameter} varies too.",
                figure=Reference(f"map:{number}"),
                parameter=result.map.y.parameter,
            )
        ]
    out.paragraph(joined([*sentences, *ranking.notes, ranking.method, *_exact_points(context, result)]))
    header = [
        with_unit(context, say("From {parameter}", parameter=parameter), ranking.unit),
        with_unit(context, say("To {parameter}", parameter=parameter), ranking.unit),
        say("Order, best first"),
    ]
    rows = [(interval.start.value, interval.end.value, _order(interval)) for interval in ranking.intervals]
    out.table(comparison.about or say("Ranking along {parameter}", parameter=parameter), header, rows, table)
    if item.detail == "full":
        _add_curves(context, result, figure)
        if result.map:
            caption = joined(
                [say("The best option over {x} and {y}.", x=parameter, y=result.map.y.parameter), result.map.method]
            )
            out.figure(caption, _map(context, result.map, list(comparison.options)), f"map:{number}")


def _order(interval: Interval) -> Run:
    best, *others = (" = ".join(tier) for tier in interval.tiers)
    return Run((Bold(best), *(f", {tier}" for tier in others)))


def _exact_points(context: Context, result: ComparisonResult) -> list[Phrase]:
    points = [crossover.point for crossover in result.ranking.crossovers if result.ranking.route == "algebraic"]
    forms = [point.exact for point in points if point.exact is not None and not point.exact.is_Integer]
    short = [
        sympy.Eq(result.ranking.parameter, x, evaluate=False)
        for x in forms
        if context.out.fitter.width(x) < _WIDEST_EXACT_POINT
    ]
    brief = [x for x in short if all(max(abs(n.p), n.q) < 10**7 for n in x.atoms(sympy.Rational))]
    return [say("Crossovers with a short closed form: {points}.", points=tuple(brief))] if brief else []


def _position(point: Point) -> sympy.Expr:
    return sympy.Rational(str(point.internal.decimal))


def _add_curves(context: Context, result: ComparisonResult, label: str) -> None:
    comparison, ranking = result.comparison, result.ranking
    low, high = comparison.vary[0].low, comparison.vary[0].high
    known = [_position(crossover.point) for crossover in ranking.crossovers]
    known += [_position(result.standing.point)] if result.standing else []
    known += [end for end in (low, high) if end.is_finite]
    reach = 2 * max(map(abs, known), default=1) or 1
    ends = (low if low.is_finite else -reach, high if high.is_finite else reach)
    curves = tuple(((name,), option) for name, option in comparison.options.items())
    at = {
        symbol: value for symbol, value in comparison.at.items() if symbol not in (*context.changes, ranking.parameter)
    }
    crossings = [crossover for crossover in ranking.crossovers if not crossover.pole and ranking.route != "whole"]
    marks = [(_position(x.point), comparison.options[first]) for x in crossings for first, _ in x.pairs]
    caption = say("The options against {parameter}.", parameter=ranking.parameter)
    item = Item("plot", label=label, expressions=curves, at=at, vary=Steps(ranking.parameter, ends))
    add_plot(context, item, marks, joined([caption, *[say("Dots mark the crossovers.")] * bool(marks)]))


def _map(context: Context, winners: WinnerMap, options: list[str]) -> Drawing:
    from derive.report.figures.plots import Scale, region_map

    def draw() -> Drawing:
        cells = sorted(
            {cell for row in winners.winners for cell in row if cell}, key=lambda c: (len(c), options.index(c[0]), c)
        )
        grid = [[cells.index(cell) if cell else -1 for cell in row] for row in winners.winners]
        x, y = (
            Scale(
                context.letter(with_unit(context, axis.parameter, axis.unit)),
                axis.scale == "log",
                axis.scale == "whole",
            )
            for axis in (winners.x, winners.y)
        )
        names = [context.letter(" = ".join(cell)) for cell in cells]
        return region_map(winners.x.edges, winners.y.edges, grid, names, (x, y), context.letter, context.plot_width)

    return context.drawn(draw)


def add_requirements(context: Context, item: Item) -> None:
    decision = study(context, item.names[0])
    assert isinstance(decision, Decision)
    out, wanted = context.out, decision.requirements
    number = out.count("requirements")
    checks, options = item.label or f"checks:{number}", f"options:{number}"
    sentences = [decision.conclusion, say("{table} sets each value against its requirement.", table=Reference(checks))]
    if fixed := tuple(
        setting_of(context, symbol, value) for symbol, value in wanted.at.items() if symbol not in context.changes
    ):
        sentences.append(say("It holds at {values}.", values=fixed))
    summary = decision.has_options and (wanted.find is not None or any(c.cost for c in decision.candidates))
    if summary:
        sentences.append(say("{table} sums up each option.", table=Reference(options)))
    out.paragraph(joined([*sentences, *decision.notes]))

    header = [say("Option"), say("Requirement"), say("Value"), say("Margin"), say("Met"), say("When it is met")]
    rows = [
        [
            candidate.name * (i == 0),
            _requirement(check),
            *(Amount(x, check.unit, d) if x else "" for x, d in ((check.value, None), (check.margin, 3))),
            _yes(check.met),
            check.search.finding if check.search and not summary else "",
        ]
        for candidate in decision.candidates
        for i, check in enumerate(candidate.checks)
    ]
    out.table(wanted.about or say("Requirements"), *without_empty_columns(header, rows), checks)
    if summary:
        header = [
            say("Option"),
            say("Meaning"),
            with_unit(context, say("Cost"), decision.cost_unit),
            say("All met"),
            say("When all are met"),
        ]
        rows = [_summary(candidate, decision) for candidate in decision.candidates]
        out.table(say("The options in summary"), *without_empty_columns(header, rows), options)


def _requirement(check: Check) -> object:
    requirement = check.requirement
    if isinstance(requirement.left, Measure) and requirement.right.is_number and check.bound:
        relation = Math(lambda out: f"{out.sign(requirement.relation)} {out.sign('glue')}")
        moment = requirement.left.time if requirement.left.measure in TIME_MEASURES else None
        name = (
            measure_name(requirement.left.measure)
            if moment is None and requirement.left.subject is None
            else requirement.left
        )
        return Run((name, " ", relation, Amount(check.bound, check.unit)))
    return with_decimals(requirement.condition)


def _yes(met: bool | None) -> object:
    return "–" if met is None else say("yes") if met else Bold(say("no"))


def _summary(candidate: Candidate, decision: Decision) -> list[object]:
    name = Bold(candidate.name) if any(candidate is best for best in decision.best) else candidate.name
    return [
        name,
        candidate.option.about,
        candidate.cost or "",
        _yes(candidate.met),
        candidate.search.finding if candidate.search else "",
    ]
