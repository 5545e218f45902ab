"""A spec and its layout to a whole document."""

import re
import zlib
from collections.abc import Hashable
from pathlib import Path
from typing import Any

from derive.algebra.balls.evaluation import Values
from derive.analysis.solver import Solvers
from derive.errors import DeriveError
from derive.report import document as doc
from derive.report.composer import Composer
from derive.report.context import Context
from derive.report.language import Language
from derive.report.page import Page
from derive.report.parts.audit import add_audit
from derive.report.parts.automatic import add_default_report
from derive.report.parts.comparison import add_comparison
from derive.report.parts.derivation import add_derivations, result_label
from derive.report.parts.equation import add_equation
from derive.report.parts.importance import add_importance
from derive.report.parts.matters import add_matters
from derive.report.parts.model import add_model
from derive.report.parts.notation import add_notation
from derive.report.parts.plot import add_plot
from derive.report.parts.prose import filled
from derive.report.parts.requirements import add_requirements
from derive.report.parts.results import add_table
from derive.report.parts.steps import add_waiting_steps
from derive.report.rounding import DEFAULT_DIGITS
from derive.report.symbols import notation_of
from derive.spec.layout import Item, Layout

_ADDERS = {
    "model": add_model,
    "equation": add_equation,
    "table": add_table,
    "plot": add_plot,
    "importance": add_importance,
    "matters": add_matters,
    "audit": add_audit,
    "comparison": add_comparison,
    "requirements": add_requirements,
}


def assemble(
    solvers: Solvers,
    layout: Layout,
    page: Page,
    language: Language,
    stem: str,
    changes: Values,
    known: dict[Hashable, Any],
) -> doc.Document:
    """One layout of the report. `known` keeps what was solved, for the next layout."""
    spec = solvers.spec
    folder = f"{re.sub(r'[^A-Za-z0-9-]+', '-', stem).strip('-') or 'report'}-files"
    if folder != f"{stem}-files":  # TeX is particular about file names, and two reports must not share a folder
        folder = folder.replace("-files", f"-{zlib.crc32(stem.encode(errors='replace')):08x}-files")
    title = spec.title or Path(spec.file).stem
    has_key = layout.content is None or any(item.kind == "notation" for item in layout.content)
    document = doc.Document(page, language, notation_of(spec, language, has_key), folder, title, spec.authors)
    context = Context(Composer(document, spec, layout.digits or DEFAULT_DIGITS), solvers, changes, known)
    document.abstract = tuple(context.out.text(filled(context, prose)) for prose in layout.abstract)
    add_waiting_steps(context)
    notations = add_default_report(context) if layout.content is None else _add_content(context, layout.content)
    for position, label in reversed(notations):
        later, document.blocks = document.blocks[position:], document.blocks[:position]
        add_notation(context, label)
        document.blocks += later
    if layout.sources:
        entries = tuple((key, context.out.text(filled(context, prose))) for key, prose in layout.sources)
        document.blocks.append(doc.Sources(entries))
    context.out.drop_uncited_numbers()
    return document


def _add_content(context: Context, content: tuple[Item, ...]) -> list[tuple[int, str]]:
    """Returns the places of the notation table."""
    notations = []
    for item in content:
        try:
            if item.kind == "notation":
                notations.append((len(context.out.document.blocks), item.label))
            else:
                _add_item(context, item)
        except DeriveError as error:
            raise error.at(item.location) from None
    return notations


def _add_item(context: Context, item: Item) -> None:
    out = context.out
    if item.kind in _ADDERS:
        _ADDERS[item.kind](context, item)
    elif item.kind == "derive":
        answers = [context.answer(expression, item.at, item.general) for _, expression in item.expressions]
        add_derivations(context, answers, item.detail == "brief", item.at)
        out.document.aliases[item.label] = result_label(answers[0])
    elif item.kind == "list":
        out.bullets([filled(context, prose) for prose in item.prose])
    elif item.kind == "text":
        for prose in item.prose:
            out.paragraph(filled(context, prose))
            add_waiting_steps(context)
    else:
        out.heading(filled(context, item.prose[0]), 1 if item.kind == "heading" else 2, item.label)
    add_waiting_steps(context)
