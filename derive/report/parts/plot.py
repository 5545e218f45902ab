"""A plot of expressions against time or a parameter, on the scales that show them best."""

import math
from collections.abc import Iterator, Sequence

import sympy

from derive.algebra.balls.evaluation import Value, Values
from derive.design.sweep import is_whole
from derive.errors import InputError, UnsupportedError
from derive.expressions.atoms import Argmax, Argmin, Measure, Optimum, t
from derive.expressions.display import Display
from derive.phrases import say
from derive.report.context import Context
from derive.report.parts import sampling
from derive.report.parts.prose import filled
from derive.report.parts.results import series, title, with_unit
from derive.report.terms import Run, measure_name
from derive.spec.layout import Item, Steps, read_layout

_MOST_WHOLE_POINTS = 200


def add_plot(
    context: Context, item: Item, marks: Sequence[tuple[sympy.Expr, sympy.Expr]] = (), caption: object = None
) -> None:
    """`marks` are points to mark, as (value of the parameter, the expression that passes through it)."""
    curves = series(context, item)
    vary = item.vary or Steps(t, ())
    if not vary.values:
        if not any(expression.has(t) for _, expression, _ in curves):
            hint = "Say what varies, as in 'vary: {mu: [1, 10]}'."
            raise InputError("nothing in this plot depends on the time", hint=hint)
        vary = Steps(t, sampling.time_range(context, [(x, at) for _, x, at in curves], item.x_scale))
    symbol, (low, high) = vary.symbol, vary.values
    whole = is_whole(context.spec, symbol, [expression for _, expression, _ in curves])
    x_log = item.x_scale == "log" or (item.x_scale == "auto" and not whole and bool(0 < 100 * low <= high))
    if x_log and not low > 0:
        raise InputError("a logarithmic axis must start above 0")
    if whole and not (low.is_Integer and high.is_Integer and high - low < _MOST_WHOLE_POINTS):
        raise InputError(f"'{symbol}' is a size, so it runs through at most {_MOST_WHOLE_POINTS} whole numbers")
    if whole:
        points = list(map(sympy.Integer, range(low, high + 1)))
    else:
        points = sampling.grid(low, high, x_log, symbol == t and not x_log)
    heights = [sampling.sample(context, expression, at, symbol, points) for _, expression, at in curves]
    optima = [found for _, expression, at in curves for found in _optima(context, expression, at, vary)]
    scale = _best_scale(heights) if item.scale == "auto" else item.scale

    def shown(expression: sympy.Expr) -> sympy.Expr:
        return 1 - expression if scale == "complement" else expression

    def height(value: Value | None) -> float:
        number = math.nan if value is None else float(value)
        return number if math.isfinite(number) and (scale == "linear" or number > 0) else math.nan

    if scale == "complement":
        heights = [sampling.sample(context, shown(expression), at, symbol, points) for _, expression, at in curves]
    ys = [list(map(height, row)) for row in heights]
    if all(math.isnan(y) for row in ys for y in row):
        raise InputError(
            "the curves have no finite values" + ("" if scale == "linear" else " above 0, as this scale needs")
        )
    unit, size = context.spec.own_unit(symbol)
    quantity = _quantity(context, item)
    with context.drawing():
        from derive.report.figures.plots import Curve, Scale, curves_plot

        letter, xs = context.letter, [float(point / size) for point in points]
        levels = [
            (height(context.value(shown(x), item.at)), letter(title(context, name, x))) for name, x in item.levels
        ]
        crossings = [(float(x / size), height(context.value(shown(y), {**item.at, symbol: x}))) for x, y in marks]
        crossings += [(float(x / size), height(context.value(shown(y), {**at, symbol: x}))) for x, y, at in optima]
        x_axis = Scale(with_unit(context, symbol, unit), x_log, whole)
        y_axis = Scale(_y_title(context, item, quantity, scale), scale != "linear", floor=_floor(ys, scale))
        lines = [Curve(letter(name), xs, y) for (name, _, _), y in zip(curves, ys, strict=True)]
        drawing = curves_plot(lines, x_axis, y_axis, letter, context.plot_width, levels, crossings)
    if caption is None:
        plotted = _y_title(context, item, quantity, scale) if scale == "complement" else quantity
        default = say("{quantity} against {parameter}", quantity=plotted, parameter=symbol)
        caption = filled(context, item.caption) if item.caption else default
        if optima and not item.caption:
            caption = say("{caption}, with the optimum marked", caption=default)
    context.out.figure(caption, drawing, item.label)


def _optima(
    context: Context, curve: sympy.Expr, at: Values, vary: Steps
) -> Iterator[tuple[sympy.Expr, sympy.Expr, Values]]:
    """The optima of this curve that a definition or an item of the report asks for, if they are within the plot."""
    items = context.once("items", lambda: read_layout(context.spec).content or ())
    asked = [*context.spec.defines.values(), *(expression for item in items for _, expression in item.expressions)]
    nodes = (node for body in asked for node in sympy.ordered(body.atoms(Optimum)))
    own = (node for node in nodes if node.args[:2] == (curve, vary.symbol))
    for node in dict.fromkeys((Argmin if node.sense > 0 else Argmax)(*node.args) for node in own):
        try:
            place = context.value(node, at)
        except UnsupportedError as error:
            context.out.document.warnings.append(f"the optimum is not marked: {error.message}")
            continue
        if place and place.decimal.is_finite():
            point = sympy.Rational(*place.decimal.as_integer_ratio())
            if vary.values[0] <= point <= vary.values[1]:
                yield point, curve, at


def _best_scale(heights: Sequence[Sequence[Value | None]]) -> str:
    rows = [[value.decimal for value in row if value is not None and value.decimal.is_finite()] for row in heights]
    rows = [row for row in rows if row]
    if not rows:
        return "linear"
    lowest, highest = min(map(min, rows)), max(map(max, rows))
    if lowest >= 0 and highest <= 1:
        drops = [1 - min(row) for row in rows]  # how far each curve gets from 1
        if max(drops) < 0.001 or (max(drops) < 0.1 and min(drops) < max(drops) / 50):
            differs_from_one = highest > lowest or any(value and value.exact != 1 for value in heights[0])
            return "complement" if differs_from_one else "linear"
    peaks = [max(row) for row in rows]
    wide = lowest > 0 and highest > 1000 * lowest and not 0.5 < highest <= 1
    return "log" if lowest >= 0 and (wide or 0 < 200 * min(peaks) < highest) else "linear"


def _floor(ys: Sequence[Sequence[float]], scale: str) -> float | None:
    """A curve that starts from 0 plunges without end on a log scale; the first few points do not set the range."""
    if scale == "linear" or not any(math.isnan(row[0]) for row in ys):
        return None
    return min((y for row in ys for y in row[len(row) // 6 :] if not math.isnan(y)), default=None)


def _quantity(context: Context, item: Item) -> object:
    """What the vertical axis shows: the measure that all curves share, or the one expression."""
    expressions = [expression for _, expression in item.expressions]
    kinds = {x.measure if isinstance(x, Measure) else "" for x in expressions}
    if item.y_label:
        return filled(context, item.y_label)
    if len(kinds) == 1 and "" not in kinds:
        return measure_name(expressions[0] if len({x.subject for x in expressions}) == 1 else kinds.pop())
    name = title(context, *item.expressions[0])
    brief = not isinstance(name, sympy.Basic) or context.out.fitter.width(name) < 14
    return name if len(expressions) == 1 and brief else say("Value")


def _y_title(context: Context, item: Item, quantity: object, scale: str) -> object:
    expressions = [expression for _, expression in item.expressions]
    if scale != "complement":
        units = {context.spec.unit_of(expression) for expression in expressions}
        return with_unit(context, quantity, units.pop() if len(units) == 1 else "")
    kinds = {x.kind.complement if isinstance(x, Measure) else None for x in expressions}
    if len(kinds) == 1 and (kind := kinds.pop()) and not item.y_label:
        return measure_name(kind)
    return Run((Display("1 -", lambda out: f"1 {out.sign('-')}"), " ", quantity))
