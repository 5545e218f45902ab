"""Which component matters most: the definitions, a chart and a table of the importance measures."""

from derive.analysis.systems.importance import Importances, importances
from derive.errors import UnsupportedError
from derive.measures import IMPORTANCES
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import without_empty_columns
from derive.report.context import Context
from derive.report.document import Math
from derive.report.parts.notation import measure_symbol
from derive.report.terms import Amount, keyed_name, measure_name
from derive.spec.layout import Item

_MOST_SHOWN = 15
_DIGITS = 4
_WIDEST_LINEAR = 50  # a bar that is this many times shorter than the first cannot be seen


def add_importance(context: Context, item: Item) -> None:
    """The measures are defined only the first time that they appear."""
    out, model, values = context.out, item.names[0], context.values(item.at)
    key = ("importance", model, frozenset(item.at.items()))
    ranked = context.once(key, lambda: importances(context.solvers.at(values).context, model, values))
    if not ranked:
        raise UnsupportedError(f"'{model}' has no independent components to rank")
    number = out.count("importance")
    figure, table, shown = item.label or f"importance:{number}", f"importances:{number}", ranked[:_MOST_SHOWN]
    notation, weakest = out.document.notation, _weakest(context, ranked)
    title = say("the system") if len(context.spec.models) == 1 else model
    symbols = {measure: Math(measure_symbol(context, measure)) for measure in IMPORTANCES}
    places = {"figure": Reference(figure), "table": Reference(table)}
    lead = say(
        "{figure} ranks the components by criticality, and {table} gives all their importance measures.", **places
    )
    sentences = [lead, weakest]
    if len(shown) < len(ranked):
        sentences.append(say("Only the first {shown} of {count} are shown.", shown=len(shown), count=len(ranked)))
    out.paragraph(joined(sentences))
    if number == 1:
        out.paragraph(_definitions(symbols))
    with context.drawing():
        from derive.report.figures.plots import Scale, bar_chart

        bars = [(context.letter.wrapped(notation.brief(row.component), 30), float(row.criticality)) for row in shown]
        heights = [height for _, height in bars]
        is_wide = min(heights) >= 0 and any(0 < _WIDEST_LINEAR * height < heights[0] for height in heights)
        drawing = bar_chart(bars, Scale(measure_name("criticality"), is_wide), context.letter, context.plot_width)
    out.figure(joined([say("Importance of the components of {model}.", model=title), weakest]), drawing, figure)
    numbers = ((row.component, [getattr(row, measure) for measure in IMPORTANCES]) for row in shown)
    rows = [
        [keyed_name(notation, name), *("" if x is None else Amount(x, digits=_DIGITS) for x in row)]
        for name, row in numbers
    ]
    caption = say("Importance measures of {model}", model=title)
    out.table(caption, *without_empty_columns([say("Component"), *symbols.values()], rows), table)


def _weakest(context: Context, ranked: list[Importances]) -> Phrase:
    tied = (row for row in ranked if row.criticality.rounded(12) == ranked[0].criticality.rounded(12))
    names = tuple(keyed_name(context.out.document.notation, row.component) for row in tied)
    if len(names) == 1:
        return say("The weakest part is {name}.", name=names[0])
    if len(names) == len(ranked):
        return say("All parts are equally critical.")
    if len(names) > 6:
        return say(
            "Several parts ({count}) are equally the weakest, among them {names}.", count=len(names), names=names[:4]
        )
    return say("The weakest parts, equally critical, are {names}.", names=names)


def _definitions(symbols: dict[str, Math]) -> Phrase:
    return say(
        "The Birnbaum importance {birnbaum} is the probability that the system is down given that the component has "
        "failed, less that given that it works. The criticality {criticality} is {birnbaum} times the probability that "
        "the component has failed, over the probability that the system is down. The Fussell–Vesely importance "
        "{fussell_vesely} is the probability that some minimal cut set with the component in it has failed, over the "
        "probability that the system is down. That last probability is multiplied by {raw} if the component has "
        "failed, and divided by {rrw} if it never fails.",
        **symbols,
    )
