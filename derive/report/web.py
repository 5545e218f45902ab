"""Reports and derivations that a notebook shows."""

from collections.abc import Sequence
from pathlib import Path

from derive import resources
from derive.analysis.answer import Answer
from derive.analysis.solver import Solvers
from derive.report.assembly import assemble
from derive.report.composer import Composer
from derive.report.context import Context
from derive.report.document import Document
from derive.report.language import load_language
from derive.report.page import Page
from derive.report.parts.derivation import add_derivations
from derive.report.parts.steps import add_waiting_steps
from derive.report.rounding import DEFAULT_DIGITS
from derive.report.writers.html_page import html_page
from derive.spec.layout import Layout

WEB_PAGE = Page(figure_format="svg", flowing=True)


class WebPage:
    """Jupyter displays it. `html` is the same as a whole page, which needs no other file."""

    def __init__(self, document: Document, templates: Sequence[Path]) -> None:
        self._document, self._templates = document, templates

    @property
    def html(self) -> str:
        """To be saved in UTF-8."""
        return html_page(self._document, self._templates)

    def _repr_html_(self) -> str:
        return html_page(self._document, self._templates, is_embedded=True)

    def __repr__(self) -> str:
        return f"<WebPage {self._document.title}".rstrip() + ">"


def derivation_page(answer: Answer) -> WebPage:
    """The steps of one answer, in the spec's language and without a title."""
    spec, templates = answer.solver.spec, [resources.folder("templates")]
    solvers, language = Solvers(spec), load_language(spec.language, templates)
    document = assemble(solvers, Layout(content=()), WEB_PAGE, language, "derivation", {}, {})
    document.title, document.authors = "", ()
    context = Context(Composer(document, spec, DEFAULT_DIGITS), solvers, answer.values)
    add_derivations(context, [answer])
    add_waiting_steps(context)
    context.out.drop_uncited_numbers()
    return WebPage(document, templates)
