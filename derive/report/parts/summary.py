"""The first page of a default report: the system, its results, the verdicts, a short formula and what dominates."""

from collections.abc import Sequence

import sympy

from derive.design.comparison import ComparisonResult
from derive.expressions.atoms import Measure
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.consecutive import Consecutive
from derive.models.discrete import DiscreteChain
from derive.models.rules import RuleChain
from derive.models.scheduled import PhasedMission
from derive.models.system import System
from derive.phrases import Phrase, Reference, joined, say
from derive.report.context import Context
from derive.report.parts import matters, requirements
from derive.report.parts.results import setting_of
from derive.report.parts.safety import has_jumps
from derive.report.parts.short_forms import add_short_form, memorable_form
from derive.report.parts.subjects import COMPLEMENTS, Subject, capitalised, defined_results
from derive.report.rounding import downtime_per_year
from derive.report.terms import Amount, Bold, Run, measure_name, model_title, part_title

RESULTS = "results"
_MOST_PARTS_NAMED = 6
_MOST_MODELS_NAMED = 6


def add_summary(
    context: Context, subjects: Sequence[Subject], featured: Sequence[Subject], verdicts: Sequence[Phrase]
) -> None:
    """The `featured` models get their formula, and a sentence on what dominates them."""
    out = context.out
    listing: list[object] = [say("Measure"), say("Symbol"), say("Value")]
    header, rows = (
        (listing, _own_rows(context, subjects[0])) if len(subjects) == 1 else _side_by_side(context, subjects)
    )
    defined = _defined_rows(context)
    sentences = _what_it_is(context, [subject for subject in subjects if not subject.is_part])
    if len(subjects) <= 1 or not rows:
        header, rows, defined = listing, [*rows, *defined], []
    if rows:
        places = (Reference(RESULTS), *([Reference("results:defined")] if defined else []))
        text = say(
            "The results in {table} hold at the values of the parameters in {notation}.",
            table=places,
            notation=Reference("notation"),
        )
        sentences.append(text if context.values() else say("The results are those of {table}.", table=places))
    elif subjects:
        text = say("The results are formulas in the symbols of {notation}.", notation=Reference("notation"))
        sentences.append(text)
    if sentences:
        out.paragraph(joined(sentences))
    if verdicts:
        out.paragraph(joined(verdicts))
    if rows:
        out.table(say("Main results"), header, rows, RESULTS)
    if defined:
        out.table(say("Derived quantities"), listing, defined, "results:defined")
    for subject in featured:
        lead, has_value = subject.lead, subject.values[subject.lead] is not None
        if form := memorable_form(context, lead, has_value):
            title = Bold(f"{capitalised(model_title(context.spec, subject.name))}.")
            add_short_form(context, form, title if len(subjects) > 1 else None)
        if has_value and (dominating := matters.headline(context, lead)):
            out.paragraph(joined(dominating))


def study_verdicts(context: Context, wanted: Sequence[str], compared: Sequence[str]) -> list[Phrase]:
    """A sentence or two on each requirement set and each comparison."""
    sentences = [sentence for name in wanted for sentence in requirements.verdict(context, name)]
    for result in map(context.study, compared):
        assert isinstance(result, ComparisonResult)
        parameter, intervals = result.ranking.parameter, result.ranking.intervals
        if len({interval.tiers[0] for interval in intervals}) == 1:
            best = tuple(intervals[0].tiers[0])
            sentences.append(say("Over the whole range of {x}, the best option is {best}.", x=parameter, best=best))
        elif result.standing:
            at = setting_of(context, parameter, result.values[parameter])
            text = say(
                "The best option changes with {x}; at {values} it is {best}.",
                x=parameter,
                values=at,
                best=tuple(result.standing.tiers[0]),
            )
            sentences.append(text)
        else:
            sentences.append(say("The best option changes with {x}.", x=parameter))
    return list(dict.fromkeys(sentences))


def _what_it_is(context: Context, subjects: Sequence[Subject]) -> list[Phrase]:
    spec = context.spec
    if len(subjects) > _MOST_MODELS_NAMED:
        return [say("This report sets {count} models side by side.", count=len(subjects))]
    if len(subjects) > 1:
        titles = tuple(model_title(spec, subject.name) for subject in subjects)
        return [say("This report sets these models side by side: {about}.", about=titles)]
    if not subjects:
        return []
    name = subjects[0].name
    about = spec.about.get(name, "").rstrip(". ")
    return [*([say("Subject of this report: {about}.", about=about)] if about else []), *_make_up(context, name)]


def _make_up(context: Context, name: str) -> list[Phrase]:
    model = context.spec.models[name]
    if isinstance(model, ListedChain | SemiMarkov):
        down = tuple(model.states[i].name for i in sorted(model.down))
        if 0 < len(down) <= _MOST_PARTS_NAMED:
            names = down if len(down) == 1 else say("{first} and {second}", first=down[:-1], second=down[-1])
            return [say("The system has {count} states, and is down in {names}.", count=len(model.states), names=names)]
    if isinstance(model, RuleChain):
        return [say("The system is modelled by a Markov chain, whose states follow from rules.")]
    if isinstance(model, DiscreteChain):
        return [say("The system is modelled by a Markov chain that moves in steps.")]
    if isinstance(model, Consecutive):
        return [say("The system has {count} like units, whose order matters.", count=model.group.count)]
    system = model.system if isinstance(model, PhasedMission) else model
    if not isinstance(system, System):
        return []
    parts = system.components
    if system.sense == "down" and len(parts) > 1:
        return [say("The system is modelled by a fault tree with {count} basic events.", count=len(parts))]
    if len(parts) == 1 and parts[0].count != 1:
        count, need = (sympy.S(x).xreplace(dict(context.values())) for x in (parts[0].count, parts[0].need))
        return [say("The system is a group of {count} like units, of which {need} must work.", count=count, need=need)]
    if len(parts) == 1:
        return []
    if len(parts) > 2 * _MOST_PARTS_NAMED:
        return [say("The system is modelled by {count} components.", count=len(parts))]
    named: list[object] = []
    for part in parts:
        title = part_title(context.spec, name, part.name)
        group = say("{about} ({need} of {count} needed)", about=title, need=part.need, count=part.count)
        named.append(title if part.count == 1 else group)
    listed = say("{first} and {second}", first=Run((tuple(named[:-1]),)), second=Run((named[-1],)))
    return [say("The system is made up of {about}.", about=listed)]


def _title(context: Context, measure: Measure) -> Phrase:
    """A system with proof tests is a safety function, whose measures have names of their own."""
    names = {"unavailability": say("Mean unavailability (PFDavg)"), "failure_frequency": say("Failure frequency (PFH)")}
    is_tested = isinstance(context.spec.models[measure.model], System) and has_jumps(context, measure.model)
    return names[measure.measure] if is_tested and measure.measure in names else measure_name(measure)


def _downtime(context: Context, subject: Subject) -> Amount | None:
    """Only a long-run share of the time is one: not a probability on demand, or at the end of a mission."""
    value = subject.values.get(Measure(subject.name, "unavailability"))
    if value is None or not context.spec.time_unit or subject.name in context.out.document.notation.timeless:
        return None
    model = context.spec.models[subject.name]
    if (isinstance(model, System) and model.mission) or has_jumps(context, subject.name):
        return None
    return Amount(*downtime_per_year(value))


def _own_rows(context: Context, subject: Subject) -> list[list[object]]:
    rows: list[list[object]] = []
    for measure in subject.headline:
        if (value := subject.values[measure]) is not None:
            rows.append([_title(context, measure), measure, Amount(value, context.spec.unit_of(measure))])
        if measure.measure == "unavailability" and (downtime := _downtime(context, subject)):
            rows.append([say("Downtime per year"), "", downtime])
    return rows


def _side_by_side(context: Context, subjects: Sequence[Subject]) -> tuple[list[object], list[list[object]]]:
    columns: dict[object, dict[str, Amount]] = {}
    for subject in subjects:
        for measure in subject.headline:
            if (value := subject.values[measure]) is not None and not subject.has(COMPLEMENTS.get(measure.measure, "")):
                amount = Amount(value, context.spec.unit_of(measure))
                columns.setdefault(_title(context, measure), {})[subject.name] = amount
            if measure.measure == "unavailability" and (downtime := _downtime(context, subject)):
                columns.setdefault(say("Downtime per year"), {})[subject.name] = downtime
    names = [subject.name for subject in subjects if any(subject.name in cells for cells in columns.values())]
    rows: list[list[object]] = []
    for name in names:
        rows.append([model_title(context.spec, name), *(cells.get(name, "–") for cells in columns.values())])
    return [say("Model"), *columns], rows


def _defined_rows(context: Context) -> list[list[object]]:
    rows: list[list[object]] = []
    for name, body in defined_results(context).items():
        if (value := context.value(body)) is not None:
            meaning = context.spec.about.get(name.name) or context.spec.defines_as_written[name.name]
            rows.append([meaning, name, Amount(value, context.spec.unit_of(body))])
    return rows
