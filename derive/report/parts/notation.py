"""The table of symbols: parameters with their values and units, definitions, and the measures that appear."""

from dataclasses import replace

import sympy

from derive.expressions import atoms
from derive.expressions.display import Spelling
from derive.expressions.distributions import Cdf, Distribution, Transform, forms_in, mean
from derive.expressions.names import GREEK_NAMES
from derive.measures import MEASURES
from derive.phrases import say
from derive.report.composer import without_empty_columns
from derive.report.context import Context
from derive.report.document import Math
from derive.report.meanings import Meanings
from derive.report.terms import Amount, Run, in_words, measure_name, model_title, part_title

_MOST_PARAMETERS = 200


def add_notation(context: Context, label: str) -> None:
    """It is composed last, when the measures are known."""
    spec, out, values = context.spec, context.out, context.values()
    rows: list[list[object]] = []
    meaning_of = context.once("meanings", lambda: Meanings(spec))
    for parameter in list(spec.parameters.values())[:_MOST_PARAMETERS]:
        symbol, unit = parameter.symbol, context.spec.own_unit(parameter.symbol)[0]
        known = symbol in values and not values[symbol].free_symbols
        about = _capitalised(meaning_of.given(symbol)) or meaning_of(symbol)
        rows.append([symbol, about, Amount(context.amount(symbol, values[symbol]).value) if known else "", unit])
    for name, law in spec.laws.items():
        rows += _rows_of_law(context, name, law)
    for name, body in spec.defines.items():
        written = spec.defines_as_written[name]
        if isinstance(body, sympy.Expr):
            symbol, value = sympy.Symbol(name), context.value(body)
            about = _capitalised(spec.about.get(name, "")) or meaning_of.drawn(symbol)
            if out.fitter.width(written) <= out.document.page.line:
                about = Run((about, ": ", written)) if about else written
            if about:
                rows.append([symbol, about, "" if value is None else value, spec.unit_of(body)])
    for measure in (measure for measure in MEASURES if measure in out.measures):
        unit = spec.unit_of(atoms.Measure("", measure))
        rows.append([Math(measure_symbol(context, measure)), measure_name(measure), "", unit])
    for row in rows:  # measuring a symbol notes the long names in it
        out.text(row[0])
    rows += _key(context)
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


def _key(context: Context) -> list[list[object]]:
    """The long names that the document has cut short."""
    spec, notation = context.spec, context.out.document.notation
    titles = {name: model_title(spec, name) for name in spec.models}
    titles |= {
        part: part_title(spec, name, part) for name in spec.models for part in spec.scope.models[name].components
    }
    return [
        [sympy.Symbol(name), _capitalised(titles.get(name) or in_words(name)), "", ""]
        for name in sorted(notation.shortened - spec.scope.names.keys(), key=notation.short.__getitem__)
    ]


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
