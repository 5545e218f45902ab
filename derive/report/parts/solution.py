"""The derivations of a default report: the main measures in compact form, and the others in a line each."""

from collections.abc import Sequence
from functools import partial

import sympy

from derive.algebra.balls.evaluation import Value
from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.answer_steps import steps_of
from derive.analysis.explain.ledger import LINE_LABEL, Ledger
from derive.analysis.explain.steps import Equation
from derive.errors import LimitError, UnsupportedError
from derive.expressions.atoms import Measure, Optimum
from derive.phrases import Phrase, Reference, joined, say
from derive.report import document as doc
from derive.report.context import Context
from derive.report.parts.derivation import add_derivations, add_formulas
from derive.report.parts.forms import is_too_long
from derive.report.parts.likeness import differences
from derive.report.parts.short_forms import (
    add_short_form,
    dominant_form,
    dominant_label,
    exact_form,
    states_beyond_reach,
)
from derive.report.parts.subjects import COMPLEMENTS, Subject, defined_results, leave_out
from derive.report.terms import Run, measure_name, model_title

# In characters: about a page of lines, about three pages, and a formula of two lines.
_LONGEST_IN_TEXT, _LONGEST_PRINTED, _LONGEST_OF_A_VARIANT = 1200, 6000, 250
_MOST_LINES_IN_TEXT = 16


def add_solution(context: Context, subject: Subject, appendix: list[doc.Block]) -> None:
    """A system of lines that would fill more than a page goes to the `appendix`."""
    in_text = [_add_measure(context, subject, measure, appendix) for measure in subject.main]
    frequency = Measure(subject.name, "failure_frequency")
    if frequency in subject.values and (
        subject.values[frequency] is None
        or (subject.has("mut") and in_text[0] and _follows_briefly(context, frequency, subject.main[0]))
    ):
        _add_measure(context, subject, frequency, appendix)
    _add_others(context, subject)


def _follows_briefly(context: Context, measure: Measure, earlier: Measure) -> bool:
    """Not if it would solve by the generator a chain that the `earlier` measure has solved in compact form."""

    def by_generator(x: Measure) -> bool:
        return any(step.kind == "generator" for step in steps_of(context.answer(x), Ledger(is_document=True)))

    return _fits_the_text(context, measure) and (not by_generator(measure) or by_generator(earlier))


def _is_brief(form: Formula) -> bool:
    return form.size <= _LONGEST_IN_TEXT and len(form.where) <= _MOST_LINES_IN_TEXT


def _fits_the_text(context: Context, expression: sympy.Basic) -> bool:
    try:
        form = None if states_beyond_reach(context, expression) else context.answer(expression).compact
    except (UnsupportedError, LimitError):
        form = None
    return form is not None and _is_brief(form)


def _add_measure(context: Context, subject: Subject, measure: Measure, appendix: list[doc.Block]) -> bool:
    """Returns whether its exact form stands in the text."""
    out = context.out
    try:
        if states := states_beyond_reach(context, measure):
            why = _beyond_reach(context, subject, measure, states)
            _add_in_place_of_exact(context, subject, measure, why)
            return False
        answer = context.answer(measure)
        form = answer.compact
    except (UnsupportedError, LimitError) as error:
        leave_out(context, measure, error)
        return False
    if form is None and subject.values[measure] is None:
        text = say(
            "No closed form is given for {measure}, and a value needs those of all its parameters.", measure=measure
        )
        out.paragraph(text)
    elif form is None:
        out.paragraph(say("The value of {measure} comes from a numerical solution.", measure=measure))
    if form is None or _is_brief(form):
        add_formulas(context, answer, partial(_too_long, context))
        return form is not None
    if form.size > _LONGEST_PRINTED or is_too_long(form):
        _add_in_place_of_exact(context, subject, measure, _too_long(context, measure, form))
        return False
    label = f"appendix:{measure}"
    text = say("The exact form of {measure} is derived in {place}.", measure=measure, place=Reference(label))
    _add_in_place_of_exact(context, subject, measure, text)
    start = len(out.document.blocks)
    title: object = measure_name(measure)
    if len(context.spec.models) > 1:
        title = Run((title, ": ", model_title(context.spec, subject.name)))
    out.heading(title, label=label, appendix=True)
    add_formulas(context, answer, partial(_too_long, context))
    appendix += out.document.blocks[start:]
    del out.document.blocks[start:]
    return False


def _beyond_reach(context: Context, subject: Subject, measure: Measure, states: int) -> Phrase:
    facts, has_value = {"measure": measure, "count": states}, subject.values[measure] is not None
    if not context.out.is_new(f"beyond:{subject.name}:{has_value}"):
        return say("The exact formula for {measure}, over {count} states, is too long as well.", **facts)
    if has_value:
        text = say(
            "An exact formula for {measure} would take in {count} states and fill many pages, so the value comes "
            "from solving the chain numerically.",
            **facts,
        )
    else:
        text = say(
            "No value is computed for {measure}, whose exact formula would take in {count} states and fill many pages.",
            **facts,
        )
    return _with_command(context, text)


def _with_command(context: Context, text: Phrase) -> Phrase:
    command = say("The command {command} gives it in full.", command="derive solve")
    return joined([text, *context.out.first_time(command)])


def _too_long(context: Context, left: sympy.Basic, form: Formula) -> Phrase:
    text = say("The exact form of {measure} has {size} characters, too many to print.", measure=left, size=form.size)
    return _with_command(context, text)


def _add_in_place_of_exact(context: Context, subject: Subject, measure: Measure, why: Phrase) -> None:
    if dominant_label(measure) in context.out.shown:
        place = Reference(dominant_label(measure))
        context.out.paragraph(joined([why, say("Its main terms are those of {place}.", place=place)]))
        return
    if subject.values[measure] is not None and (form := dominant_form(context, measure)):
        add_short_form(context, form, why)
    else:
        context.out.paragraph(why)


def _add_others(context: Context, subject: Subject) -> None:
    """Their values stand here, unless the first page has them."""
    lines = []
    for measure, value in subject.values.items():
        sides: list[sympy.Basic | Value]
        if measure in subject.main:
            continue
        if measure.measure in COMPLEMENTS:
            sides = [1 - measure.sibling(COMPLEMENTS[measure.measure])]
        elif measure in subject.headline:
            continue
        else:
            is_defined = measure.definition is not None and subject.has("failure_frequency")
            sides = [*([measure.definition] if is_defined else []), *([] if value is None else [value])]
        if sides:
            unit = "" if value is None or measure in subject.headline else context.spec.unit_of(measure)
            lines.append(Equation(measure, sides[0], tuple(sides[1:]), f"{LINE_LABEL}{measure}:value", unit=unit))
    frequency = Measure(subject.name, "failure_frequency")
    if len(lines) > 1 and frequency in subject.values:
        text = say(
            "With the failure frequency {frequency}, the long-run number of failures in a unit of time, the other "
            "measures are",
            frequency=frequency,
        )
        context.out.paragraph(text)
    elif lines:
        context.out.paragraph(say("It follows that"))
    context.out.equations(lines)


def add_variants(context: Context, family: Sequence[Subject], appendix: list[doc.Block]) -> None:
    """How the later models of a family differ from the first, and their formulas without the derivations."""
    out, spec, columns = context.out, context.spec, differences(context, family)
    label = f"variants:{family[0].name}"
    text = say(
        "The other models of this structure differ only as {table} shows, and are solved in the same way.",
        table=Reference(label),
    )
    out.paragraph(text)
    rows = [
        [model_title(spec, x.name), *(_sized(context, cells[i]) for cells in columns.values())]
        for i, x in enumerate(family)
    ]
    out.table(say("Models of one structure"), [say("Model"), *columns], rows, label)
    forms = {(i, x): exact_form(context, x, _LONGEST_OF_A_VARIANT) for i, s in enumerate(family) if i for x in s.main}
    if short := [form.equation for form in forms.values() if form]:
        out.paragraph(say("Their exact results are"))
        out.equations(short)
    for (i, measure), form in forms.items():
        if form is None:
            _add_measure(context, family[i], measure, appendix)


def _sized(context: Context, cell: object) -> object:
    """The formulas hold a size as its value, so that is told."""
    values = context.values()
    if isinstance(cell, sympy.Expr) and cell.free_symbols and cell.free_symbols <= context.spec.sizes & values.keys():
        return sympy.Eq(cell, cell.xreplace(dict(values)), evaluate=False)
    return cell


def add_defined_results(context: Context, subjects: Sequence[Subject]) -> None:
    """Each as the spec defines it, and in closed form if that is short; else the measures in it that are new."""
    spec, lines = context.spec, []
    known = {measure for subject in subjects for measure in subject.values}
    needed: set[Measure] = set()
    for name, body in defined_results(context).items():
        if isinstance(body, Optimum):
            add_derivations(context, [context.answer(body)])
            continue
        written = spec.defines_as_written[name.name]
        form = None if body.has(Optimum) else exact_form(context, body)
        closed = (form.equation.right,) if form and form.equation.right not in (name, written) else ()
        lines.append(Equation(name, written, closed))
        needed |= set() if closed else body.atoms(Measure) - known
    if lines:
        context.out.paragraph(say("From the measures of the model follow"))
        context.out.equations(lines)
    for measure in sorted(needed, key=str):
        if _fits_the_text(context, measure):
            add_formulas(context, context.answer(measure), partial(_too_long, context))
