"""Tables of results: a list of measures, models side by side, or a sweep over a parameter."""

from __future__ import annotations

from collections.abc import Sequence

import sympy

from derive.algebra.balls.evaluation import Values
from derive.analysis.answer import Answer
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, Reference, say
from derive.report.composer import Amount, Run
from derive.report.context import Context
from derive.report.document import Math
from derive.report.parts.derivation import result_label
from derive.report.parts.prose import filled, formula_of
from derive.report.rounding import downtime_per_year
from derive.report.terms import measure_name
from derive.spec.layout import Item, Steps
from derive.spec.prose import Prose

_NOTHING = "–"


def add_results(context: Context, model: str, answers: Sequence[Answer]) -> None:
    """The values of one model's measures, each with the number of its equation."""
    rows: list[tuple[object, ...]] = []
    for answer in answers:
        if answer.value is None:
            continue
        shown = result_label(answer) in context.out.shown
        source = Reference(result_label(answer)) if shown else _NOTHING if answer.formula else say("numerical")
        rows.append((_meaning(answer.expression), answer.expression, source, Amount(answer.value, answer.unit)))
        if answer.expression == Measure(model, "unavailability") and context.spec.time_unit:
            rows.append((say("Downtime per year"), "", "", Amount(*downtime_per_year(answer.value))))
    if rows:
        label = f"results:{context.out.count('results')}"
        context.out.paragraph(say("{table} collects the results.", table=Reference(label)))
        header: tuple[Phrase, ...] = (say("Measure"), say("Symbol"), say("Equation"), say("Value"))
        if context.out.document.page.is_narrow:  # the symbols are explained under the notation
            header, rows = (header[0], *header[2:]), [(row[0] if row[1] == "" else row[1], *row[2:]) for row in rows]
        context.out.table(say("Results for {model}", model=model), header, rows, label)


def _meaning(expression: sympy.Basic) -> Phrase | str:
    return measure_name(expression.measure) if isinstance(expression, Measure) else ""


def add_table(context: Context, item: Item) -> None:
    header, rows = _sweep(context, item, item.vary) if item.vary else _listing(context, item)
    caption = filled(context, item.caption) if item.caption else say("Results")
    context.out.table(caption, header, rows, item.label)


def series(context: Context, item: Item) -> list[tuple[object, sympy.Basic, Values]]:
    """The curves of a plot or the columns of a sweep: each label, expression and its own values."""
    found: list[tuple[object, sympy.Basic, Values]] = []
    for label, expression in item.expressions:
        name = title(context, label, expression)
        if item.family is None:
            found.append((name, expression, item.at))
            continue
        for value in item.family.values:
            setting = setting_of(context, item.family.symbol, value)
            shown = setting if len(item.expressions) == 1 else Run((name, ", ", setting))
            found.append((shown, expression, {**item.at, item.family.symbol: value}))
    return found


def setting_of(context: Context, symbol: sympy.Symbol, value: sympy.Expr) -> Run:
    return Run((Math(lambda out: f"{out(symbol)} {out.sign('==')} {out.sign('glue')}"), context.amount(symbol, value)))


def title(context: Context, label: Prose | None, expression: sympy.Basic) -> object:
    return filled(context, label) if label else context.spec.name_of(expression) or expression


def with_unit(context: Context, name: object, unit: str) -> object:
    return Run((name, ", ", Math(context.out.unit(unit)))) if unit else name


def _cell(context: Context, item: Item, expression: sympy.Basic, at: Values, unit: str = "") -> object:
    if item.show == "formula" or not isinstance(expression, sympy.Expr):
        return formula_of(context, expression, at)
    value = context.value(expression, at)
    return _NOTHING if value is None else Amount(value, unit, item.digits)


def _sweep(context: Context, item: Item, vary: Steps) -> tuple[list[object], list[list[object]]]:
    columns = series(context, item)
    header = [with_unit(context, vary.symbol, context.spec.own_unit(vary.symbol)[0])]
    header += [with_unit(context, name, context.spec.unit_of(x) * (item.show != "formula")) for name, x, _ in columns]
    rows = [
        [
            Amount(context.amount(vary.symbol, value).value),
            *(_cell(context, item, x, {**at, vary.symbol: value}) for _, x, at in columns),
        ]
        for value in vary.values
    ]
    return header, rows


def _listing(context: Context, item: Item) -> tuple[list[object], list[list[object]]]:
    """A row for each expression: its formula and its value, or a column for each value of the `for` parameter."""
    header: list[object] = [filled(context, item.name) if item.name else say("Quantity")]
    rows: list[list[object]] = [[title(context, label, expression)] for label, expression in item.expressions]
    expressions = [expression for _, expression in item.expressions]

    def column(heading: object, cells: Sequence[object]) -> None:
        header.append(heading)
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)

    if item.family:
        for value in item.family.values:
            at = {**item.at, item.family.symbol: value}
            cells = [_cell(context, item, x, at, context.spec.unit_of(x)) for x in expressions]
            column(setting_of(context, item.family.symbol, value), cells)
        return header, rows
    if item.show in ("formula", "both"):
        column(say("Formula"), [formula_of(context, x, item.at) for x in expressions])
    if item.show != "formula":
        column(say("Value"), [_cell(context, item, x, item.at, context.spec.unit_of(x)) for x in expressions])
        kinds = [x.measure if isinstance(x, Measure) else "" for x in expressions]
        if context.spec.time_unit and {"availability", "unavailability"} & set(kinds):
            column(say("Downtime per year"), [_downtime(context, x, item.at) for x in expressions])
    return header, rows


def _downtime(context: Context, expression: sympy.Basic, at: Values) -> object:
    if not (isinstance(expression, Measure) and expression.measure in ("availability", "unavailability")):
        return ""
    value = context.value(Measure(expression.model, "unavailability"), at)
    return _NOTHING if value is None else Amount(*downtime_per_year(value))
