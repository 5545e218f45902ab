"""A requirement set: what is met and by what margin, at what cost, and for which values of a parameter."""

import re
from contextlib import suppress
from dataclasses import replace

import sympy

from derive.algebra.balls.evaluation import Value
from derive.design.requirements import Candidate, Check, Decision
from derive.errors import InputError
from derive.expressions.atoms import Measure, t
from derive.expressions.units import read_unit
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import without_empty_columns
from derive.report.context import Context
from derive.report.document import Math
from derive.report.parts.results import setting_of, with_unit
from derive.report.parts.safety import add_integrity
from derive.report.rounding import with_decimals
from derive.report.terms import Amount, Bold, Run, measure_name, model_title
from derive.spec.layout import Item

_MOST_TOLD = 3
_UNIT_OF_BOUND = re.compile(r"[<>≤≥]=?\s*[\d.]+(?:[eE][-+]?\d+)?\s*(%|[^\W\d][^<>=]*)$")


def add_requirements(context: Context, item: Item) -> None:
    """Briefly, only the summary of each option is shown."""
    decision = context.study(item.names[0])
    assert isinstance(decision, Decision)
    out, wanted = context.out, decision.requirements
    costed = any(candidate.cost for candidate in decision.candidates)
    several = len(decision.candidates[0].checks) > 1
    summed = costed or item.detail == "brief" or (wanted.find is not None and several)
    number = out.count("requirements")
    checks, summary = f"checks:{number}", f"summary:{number}"
    out.document.aliases[item.label] = checks if item.detail == "full" else summary

    sentences = []
    if item.detail == "full":
        sentences.append(decision.conclusion)
        sentences.append(say("{table} sets each value against its requirement.", table=Reference(checks)))
    if summed:
        sentences.append(say("{table} sums up the outcome.", table=Reference(summary)))
    if fixed := tuple(setting_of(context, s, value) for s, value in wanted.at.items() if s not in context.changes):
        sentences.append(say("Here {values}.", values=fixed))
    out.paragraph(joined([*sentences, *out.first_time(*decision.notes)]))
    if item.detail == "full":
        header = [say("Option"), say("Requirement"), say("Value"), say("Margin"), say("Met"), say("When it is met")]
        rows = []
        for candidate in decision.candidates:
            for i, check in enumerate(candidate.checks):
                finding = check.search.finding if check.search and not summed else ""
                rows.append(["" if i else candidate.name, *_check(context, check), finding])
        out.table(wanted.about or say("Requirements"), *without_empty_columns(header, rows), checks)
    if summed:
        cost = with_unit(context, say("Cost"), decision.cost_unit)
        columns = [say("Option"), say("Meaning"), cost, say("All met now"), say("When all are met")]
        caption = wanted.about if item.detail == "brief" and wanted.about else say("The outcome in summary")
        rows = [_summary(candidate, decision) for candidate in decision.candidates]
        out.table(caption, *without_empty_columns(columns, rows), summary)
    if item.detail == "full":
        add_integrity(context, decision)


def verdict(context: Context, name: str) -> list[Phrase]:
    """The outcome of a requirement set for a first page: requirement by requirement, if they are few."""
    decision = context.study(name)
    assert isinstance(decision, Decision)
    first = decision.candidates[0]
    if first.name or decision.met is None or len(first.checks) > _MOST_TOLD:
        about = decision.requirements.about.rstrip(". ")
        return [*([say("{about}.", about=about)] if about else []), decision.conclusion]
    sentences = []
    for check in first.checks:
        stated, value, *_ = _check(context, check)
        if len(context.spec.models) > 1 and isinstance(measure := check.requirement.left, Measure):
            stated = Run((model_title(context.spec, measure.model), ": ", stated))
        if check.met:
            sentences.append(say("The requirement “{about}” is met, at {value}.", about=stated, value=value))
        elif check.met is not None:
            sentences.append(say("The requirement “{about}” is not met, at {value}.", about=stated, value=value))
    return sentences


def _check(context: Context, check: Check) -> list[object]:
    requirement, written = check.requirement, _UNIT_OF_BOUND.search(check.requirement.text)

    def amount(value: Value | None, digits: int | None = None) -> object:
        """In the unit that the bound was written in, such as min/year."""
        if value is None:
            return ""
        shown = Amount(value, check.unit)
        with suppress(InputError):
            if written and requirement.right.is_number:
                shown = context.converted(shown, read_unit(written[1].strip(), context.spec.language))
        return replace(shown, digits=digits)

    stated: object = with_decimals(requirement.condition)
    if not isinstance(requirement.left, Measure):  # a definition stands by its name, not written out
        names = {body: sympy.Symbol(name) for name, body in context.spec.defines.items() if not body.is_Atom}
        sides = (side.xreplace(names) for side in (requirement.left, requirement.right))
        stated = with_decimals(sympy.Rel(*sides, requirement.relation, evaluate=False))
    if isinstance(measure := requirement.left, Measure) and requirement.right.is_number and check.bound:
        relation = Math(lambda out: f"{out.sign(requirement.relation)} {out.sign('glue')}")
        name = measure_name(measure.measure) if measure.subject is None and measure.time in (None, t) else measure
        stated = Run((name, " ", relation, amount(check.bound)))
    return [stated, amount(check.value), amount(check.margin, 3), _yes(check.met)]


def _yes(met: bool | None) -> object:
    return {None: "–", True: say("yes"), False: Bold(say("no"))}[met]


def _summary(candidate: Candidate, decision: Decision) -> list[object]:
    name = Bold(candidate.name) if any(candidate is best for best in decision.best) else candidate.name
    finding = candidate.search.finding if candidate.search else ""
    return [name, candidate.option.about, candidate.cost or "", _yes(candidate.met), finding]
