"""The table of symbols: parameters with their values and units, definitions, and the measures that appear."""

from dataclasses import replace

import sympy

from derive.expressions import atoms
from derive.expressions.display import Spelling
from derive.expressions.distributions import Cdf, Distribution, Transform, forms_in, mean
from derive.expressions.names import GREEK_NAMES
from derive.measures import MEASURES
from derive.phrases import Phrase, say
from derive.report.composer import without_empty_columns
from derive.report.context import Context
from derive.report.document import Math
from derive.report.terms import Amount, measure_name

_MOST_PARAMETERS = 200


def add_notation(context: Context, label: str) -> None:
    """It is composed last, when the measures are known."""
    spec, out, values = context.spec, context.out, context.values()
    rows: list[list[object]] = []
    for parameter in list(spec.parameters.values())[:_MOST_PARAMETERS]:
        symbol, unit = parameter.symbol, context.spec.own_unit(parameter.symbol)[0]
        known = symbol in values and not values[symbol].free_symbols
        about = _capitalised(parameter.about) or _meaning_by_use(context, symbol)
        rows.append([symbol, about, Amount(context.amount(symbol, values[symbol]).value) if known else "", unit])
    for name, law in spec.laws.items():
        rows += _rows_of_law(context, name, law)
    for name, body in spec.defines.items():
        written = spec.defines_as_written[name]
        if isinstance(body, sympy.Expr) and out.fitter.width(written) <= out.document.page.line:
            value = context.value(body)
            rows.append([sympy.Symbol(name), written, "" if value is None else value, spec.unit_of(body)])
    for measure in (measure for measure in MEASURES if measure in out.measures):
        unit = spec.unit_of(atoms.Measure("", measure))
        rows.append([Math(measure_symbol(context, measure)), measure_name(measure), "", unit])
    for row in rows:
        row[3] = Math(out.unit(str(row[3]))) if row[3] else ""
    header = [say("Symbol"), say("Meaning"), say("Value"), say("Unit")]
    caption = say("Notation")
    if (count := len(spec.parameters)) > _MOST_PARAMETERS:
        caption = say("Notation (the first {shown} of {count} parameters)", shown=_MOST_PARAMETERS, count=count)
    if rows:
        out.table(caption, *without_empty_columns(header, rows), label)


def _rows_of_law(context: Context, name: str, law: Distribution) -> list[list[object]]:
    """The transform and the mean of a law with a form are listed only if formulas hold them as symbols."""
    spec, named = context.spec, Distribution("general", sympy.Symbol(name))
    form = law.xreplace(forms_in(context.values()))
    meanings = {
        "life": say("Distribution of the time to failure"),
        "repair_time": say("Distribution of the repair time"),
    }
    keys = {use.key.casefold() for use in spec.uses if use.expression == law} - {name.casefold()}
    meaning = meanings.get(keys.pop()) if len(keys) == 1 else None
    meaning = meaning or say("Distribution of a random time")
    if form != named:
        meaning = say("{meaning}: {law}", meaning=meaning, law=form)
    rows: list[list[object]] = [[Cdf(named, atoms.t), meaning, "", ""]]
    s = atoms.Quantity("s")
    if law == named or isinstance(Transform(law, s, 0), Transform):
        rows.append([Transform(named, s, 0), say("Laplace–Stieltjes transform of {law}", law=named), "", ""])
    if law == named:
        value = context.value(mean(law))
        rows.append(
            [mean(law), say("Mean of {law}", law=named), "" if value is None else value, spec.unit_of(mean(law))]
        )
    return rows


def _meaning_by_use(context: Context, symbol: sympy.Symbol) -> Phrase | str:
    """For a parameter without `about`, if it stands alone under just one kind of key."""
    meanings = {
        "failure": say("Failure rate"),
        "repair": say("Repair rate"),
        "rate": say("Transition rate"),
        "after": say("Fixed delay"),
        "works": say("Probability of working"),
        "fails": say("Probability of failure"),
        "coverage": say("Coverage"),
        "count": say("Number of units"),
    }
    keys = {use.key.casefold() for use in context.spec.uses if use.expression == symbol}
    of_laws = {
        "rate": say("Rate of a distribution"),
        "time": say("Fixed delay"),
        "shape": say("Shape of a distribution"),
        "scale": say("Scale of a distribution"),
        "number of stages": say("Number of stages"),
    }
    laws = [use.expression for use in context.spec.uses if isinstance(use.expression, Distribution)]
    roles = {role for law in laws for role, value in law.arguments() if value == symbol}
    if len(roles) == 1 and not keys:
        return of_laws.get(roles.pop(), "")
    if symbol == atoms.t:
        return say("Time")
    return meanings.get(keys.pop(), "") if len(keys) == 1 else ""


def measure_symbol(context: Context, measure: str) -> Spelling:
    """Without a model's name, and with (t) if it depends on the time."""
    glyph = replace(context.out.document.notation, only_model="").measure("", measure)
    timed = MEASURES[measure].is_timed and context.out.document.notation.timeless != context.spec.models.keys()
    return lambda out: out.applied(out.glyph(glyph), [out(atoms.t)]) if timed else out.glyph(glyph)


def _capitalised(text: str) -> str:
    """Unless it begins with something like pH or a lone symbol."""
    first = text.partition(" ")[0]
    is_word = (len(first) > 1 or first == "a") and first.islower() and first[0] not in GREEK_NAMES
    return text[0].upper() + text[1:] if is_word else text
