"""A comparison: the ranking, the curves with their crossovers, and the map of winners."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy

from derive.design.comparison import ComparisonResult
from derive.design.ranking import Interval
from derive.design.sweep import Point
from derive.design.winner_map import WinnerMap
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import Bold, Run
from derive.report.context import Context
from derive.report.parts.facts import study
from derive.report.parts.plot import add_plot
from derive.report.parts.results import setting_of, with_unit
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
        sentences.append(say("Here {values}.", values=fixed))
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
    method = out.first_time(ranking.method) if ranking.crossovers or ranking.route != "algebraic" else []
    out.paragraph(joined([*sentences, *ranking.notes, *method, *_exact_points(context, result)]))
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
    reach = 2 * max(map(abs, known), default=sympy.S.One) or sympy.S.One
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
                with_unit(context, axis.parameter, axis.unit),
                axis.scale == "log",
                axis.scale == "whole",
            )
            for axis in (winners.x, winners.y)
        )
        names = [context.letter(" = ".join(cell)) for cell in cells]
        return region_map(winners.x.edges, winners.y.edges, grid, names, (x, y), context.letter, context.plot_width)

    return context.drawn(draw)
