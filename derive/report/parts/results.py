"""Tables of results: a list of measures, models side by side, or a sweep over a parameter."""

from collections.abc import Sequence

import sympy

from derive.algebra.balls.evaluation import Values
from derive.expressions.atoms import Measure
from derive.phrases import say
from derive.report.context import Context
from derive.report.document import Math
from derive.report.parts.prose import filled, formula_of
from derive.report.rounding import downtime_per_year
from derive.report.terms import Amount, Run
from derive.spec.layout import Item, Steps
from derive.spec.prose import Prose

_NOTHING = "–"


def add_table(context: Context, item: Item) -> None:
    """A sweep if the item varies a parameter, and else a row for each expression."""
    header, *rows = _sweep(context, item, item.vary) if item.vary else zip(*_listing(context, item), strict=True)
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
    """Such as "μ = 2 1/h", in the parameter's own unit."""
    if symbol in context.spec.general_laws:
        return Run((sympy.Eq(context.spec.laws[symbol.name], value, evaluate=False),))
    return Run((Math(lambda out: f"{out(symbol)} {out.sign('==')} {out.sign('glue')}"), context.amount(symbol, value)))


def title(context: Context, label: Prose | None, expression: sympy.Basic) -> object:
    """The user's label, or else the defined name, or else the expression."""
    return filled(context, label) if label else context.spec.name_of(expression) or expression


def with_unit(context: Context, name: object, unit: str) -> object:
    """A heading such as "MTTF, h" for a column or an axis."""
    return Run((name, ", ", Math(context.out.unit(unit)))) if unit else name


def _cell(context: Context, item: Item, expression: sympy.Basic, at: Values, unit: str = "") -> object:
    if item.show == "formula" or not isinstance(expression, sympy.Expr):
        return formula_of(context, expression, at)
    value = context.value(expression, at)
    return _NOTHING if value is None else Amount(value, unit, item.digits)


def _sweep(context: Context, item: Item, vary: Steps) -> list[Sequence[object]]:
    columns = series(context, item)
    header = [with_unit(context, vary.symbol, context.spec.own_unit(vary.symbol)[0])]
    for name, expression, _ in columns:
        header.append(with_unit(context, name, "" if item.show == "formula" else context.spec.unit_of(expression)))
    rows: list[Sequence[object]] = [header]
    for value in vary.values:
        is_law = vary.symbol in context.spec.general_laws
        first = value if is_law else Amount(context.amount(vary.symbol, value).value)
        rows.append([first, *(_cell(context, item, x, {**at, vary.symbol: value}) for _, x, at in columns)])
    return rows


def _listing(context: Context, item: Item) -> list[Sequence[object]]:
    """The columns for a row of each expression: its formula and value, or one for each value of the `for` parameter."""
    heading = filled(context, item.name) if item.name else say("Quantity")
    expressions = [expression for _, expression in item.expressions]
    columns: list[Sequence[object]] = [[heading, *(title(context, *entry) for entry in item.expressions)]]

    def values(at: Values) -> list[object]:
        return [_cell(context, item, x, at, context.spec.unit_of(x)) for x in expressions]

    if item.family:
        for value in item.family.values:
            cells = values({**item.at, item.family.symbol: value})
            columns.append([setting_of(context, item.family.symbol, value), *cells])
        return columns
    if item.show in ("formula", "both"):
        columns.append([say("Formula"), *(formula_of(context, x, item.at) for x in expressions)])
    if item.show != "formula":
        columns.append([say("Value"), *values(item.at)])
        kinds = {x.measure for x in expressions if isinstance(x, Measure)}
        if context.spec.time_unit and kinds & {"availability", "unavailability"}:
            columns.append([say("Downtime per year"), *(_downtime(context, x, item.at) for x in expressions)])
    return columns


def _downtime(context: Context, expression: sympy.Basic, at: Values) -> object:
    if not (isinstance(expression, Measure) and expression.measure in ("availability", "unavailability")):
        return ""
    value = context.value(Measure(expression.model, "unavailability"), at)
    return _NOTHING if value is None else Amount(*downtime_per_year(value))
