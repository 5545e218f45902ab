"""A comparison: the ranking, the curves with their crossovers, and the map of winners."""

import sympy

from derive.design.comparison import ComparisonResult
from derive.design.ranking import Interval
from derive.design.sweep import Point
from derive.design.winner_map import WinnerMap
from derive.phrases import Phrase, Reference, joined, say
from derive.report.context import Context
from derive.report.parts.plot import add_plot
from derive.report.parts.results import setting_of, with_unit
from derive.report.terms import Bold, Run
from derive.spec.layout import Item, Steps

_WIDEST_EXACT_POINT = 16.0  # em


def add_comparison(context: Context, item: Item) -> None:
    """A brief one has the ranking alone, without figures."""
    result = context.study(item.names[0])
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
        where, second = Reference(f"map:{number}"), result.map.y.parameter
        sentences.append(say("{figure} shows which is best as {parameter} varies too.", figure=where, parameter=second))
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
            _add_map(context, result.map, list(comparison.options), f"map:{number}")


def _order(interval: Interval) -> Run:
    best, *others = (" = ".join(tier) for tier in interval.tiers)
    return Run((Bold(best), *(f", {tier}" for tier in others)))


def _exact_points(context: Context, result: ComparisonResult) -> list[Phrase]:
    points = [crossover.point for crossover in result.ranking.crossovers if result.ranking.route == "algebraic"]
    forms = [point.exact for point in points if point.exact is not None and not point.exact.is_Integer]
    narrow = [form for form in forms if context.out.fitter.width(form) < _WIDEST_EXACT_POINT]
    short = [sympy.Eq(result.ranking.parameter, form, evaluate=False) for form in narrow]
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
    at = {x: value for x, value in comparison.at.items() if x not in (*context.changes, ranking.parameter)}
    crossings = [crossover for crossover in ranking.crossovers if not crossover.pole and ranking.route != "whole"]
    marks = [(_position(x.point), comparison.options[first]) for x in crossings for first, _ in x.pairs]
    caption = [say("The options against {parameter}.", parameter=ranking.parameter)]
    if marks:
        caption.append(say("Dots mark the crossovers."))
    item = Item("plot", label=label, expressions=curves, at=at, vary=Steps(ranking.parameter, ends))
    add_plot(context, item, marks, joined(caption))


def _add_map(context: Context, winners: WinnerMap, options: list[str], label: str) -> None:
    from derive.report.figures.plots import Scale, region_map

    x, y = winners.x, winners.y
    across, up = (Scale(with_unit(context, a.parameter, a.unit), a.scale == "log", a.scale == "whole") for a in (x, y))
    with context.drawing():
        drawing = region_map(winners, options, (across, up), context.letter, context.plot_width)
    caption = say("The best option over {x} and {y}.", x=x.parameter, y=y.parameter)
    context.out.figure(joined([caption, winners.method]), drawing, label)
