"""The order of the document for a spec that has no `report:` section: the answer first, and long material last."""

from collections.abc import Sequence

from derive.design.requirements import Decision
from derive.models.model import models_named
from derive.phrases import Reference, say
from derive.report import document as doc
from derive.report.context import Context
from derive.report.parts import matters
from derive.report.parts.audit import add_audit, findings
from derive.report.parts.comparison import add_comparison
from derive.report.parts.in_time import add_curves
from derive.report.parts.likeness import families
from derive.report.parts.model import add_description
from derive.report.parts.requirements import add_requirements
from derive.report.parts.solution import add_defined_results, add_solution, add_variants
from derive.report.parts.subjects import Subject, capitalised, defined_results, subjects_of
from derive.report.parts.summary import add_summary, study_verdicts
from derive.report.symbols import claims_of
from derive.report.terms import in_words, model_title
from derive.spec.layout import Item

_MOST_FEATURED = 2
_MOST_ROWS_IN_TEXT = 20


def add_default_report(context: Context) -> list[tuple[int, str]]:
    """Returns the place of the notation table, which is composed last."""
    out, spec = context.out, context.spec
    claims, compared, wanted = (_names(context, key) for key in ("claims", "comparisons", "requirements"))
    subjects = subjects_of(context)
    groups = families(context, subjects)
    is_audit = bool(claims) and not compared and not wanted and (not subjects or _are_published(context))
    featured = [] if is_audit else _featured(context, groups, wanted)
    if is_audit:
        out.heading(say("Audit"))
        add_audit(context, Item("audit", names=claims, detail="brief"))
    if subjects or compared or wanted or defined_results(context):
        out.heading(say("Results") if is_audit else say("Summary"))
        verdicts = study_verdicts(context, wanted, compared)
        add_summary(context, subjects, featured, verdicts + (findings(context) if claims and not is_audit else []))
    appendix: list[doc.Block] = []
    start = len(out.document.blocks)
    for family in groups:
        _add_family(context, family, appendix, with_teeth=not _asks_for_a_sil(context, wanted))
    if defined_results(context):
        out.heading(say("Derived quantities"))
        add_defined_results(context, subjects)
    tables = _take_long_tables(context, start)
    _add_what_matters(context, featured, several=len(subjects) > 1)
    _add_studies(context, compared, wanted)
    if claims and not is_audit:
        out.heading(say("Audit"))
        add_audit(context, Item("audit", names=claims, detail="brief"))
    return _add_appendices(context, tables, appendix) if spec.parameters or spec.defines or spec.models else []


def _names(context: Context, section: str) -> tuple[str, ...]:
    node = context.spec.sections.get(section)
    return tuple(name for name, _, _ in node.entries()) if node and node.pairs else ()


def _are_published(context: Context) -> bool:
    """Whether the claims are another's, so that the models are there only to check them."""
    return any(claim.source or claim.equation for claim in claims_of(context.spec).values())


def _featured(context: Context, groups: Sequence[Sequence[Subject]], wanted: Sequence[str]) -> list[Subject]:
    """The models that the requirements are about; or else the first of each structure that is no part of another."""
    decisions = [x for x in map(context.study, wanted) if isinstance(x, Decision)]
    checks = (check for x in decisions for candidate in x.best or x.candidates for check in candidate.checks)
    named = models_named(check.requirement.left for check in checks)
    required = [subject for family in groups for subject in family if subject.name in named]
    return (required or [family[0] for family in groups if not family[0].is_part])[:_MOST_FEATURED]


def _asks_for_a_sil(context: Context, wanted: Sequence[str]) -> bool:
    """Then the requirements have the saw-tooth, with the bound drawn in."""
    decisions = (x for x in map(context.study, wanted) if isinstance(x, Decision))
    return any(each.requirement.sil for decision in decisions for each in decision.candidates[0].checks)


def _add_family(context: Context, family: Sequence[Subject], appendix: list[doc.Block], with_teeth: bool) -> None:
    out, first, alone = context.out, family[0], len(context.spec.models) == 1
    out.heading(say("The model") if alone else capitalised(model_title(context.spec, first.name)))
    add_description(context, first.name)
    if alone:
        out.heading(say("Derivation"))
    add_solution(context, first, appendix)
    if family[1:]:
        out.heading(say("Models of one structure"), level=2)
        add_variants(context, family, appendix)
    add_curves(context, family, with_teeth)


def _take_long_tables(context: Context, start: int) -> list[doc.Block]:
    """Those from the block `start` on leave the text, each with its continuations."""
    blocks = context.out.document.blocks
    kept: list[doc.Block] = []
    taken: list[doc.Block] = []
    place = kept
    for block in blocks[start:]:
        if not isinstance(block, doc.Table):
            place = kept
        elif not block.continued:
            place = taken if len(block.rows) > _MOST_ROWS_IN_TEXT else kept
        place.append(block)
    blocks[start:] = kept
    return taken


def _add_what_matters(context: Context, featured: Sequence[Subject], several: bool) -> None:
    for subject in (x for x in featured if x.values[x.lead] is not None):
        title = model_title(context.spec, subject.name)
        context.out.heading(say("What matters: {about}", about=title) if several else say("What matters"))
        blocks = context.out.document.blocks
        count = len(blocks)
        matters.add_what_matters(context, subject.lead)
        if len(context.out.document.blocks) == count:
            context.out.document.blocks.pop()


def _add_studies(context: Context, compared: Sequence[str], wanted: Sequence[str]) -> None:
    sections = (
        (say("Comparison"), "comparison", compared, add_comparison),
        (say("Requirements"), "requirements", wanted, add_requirements),
    )
    for title, kind, names, add in sections:
        if names:
            context.out.heading(title)
        for name in names:
            if len(names) > 1:
                context.out.heading(capitalised(in_words(name)), level=2)
            add(context, Item(kind, names=(name,)))


def _add_appendices(context: Context, tables: list[doc.Block], derivations: list[doc.Block]) -> list[tuple[int, str]]:
    out = context.out
    out.heading(say("Notation"), appendix=True)
    place = len(out.document.blocks)
    if tables:
        out.heading(say("Long tables"), appendix=True)
        places = tuple(Reference(x.label) for x in tables if isinstance(x, doc.Table) and not x.continued)
        out.paragraph(say("The model and its derivation refer to the rows of {table}.", table=places))
    out.document.blocks += [*tables, *derivations]
    return [(place, "notation")]
