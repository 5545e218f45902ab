"""What the two writers share: templates, and the words of cross-references."""

from collections.abc import Sequence
from itertools import dropwhile
from pathlib import Path

import jinja2

from derive.errors import BuildError, Location
from derive.phrases import say
from derive.report.document import Document, Heading, Link, Target

# The first line of every source file that derive writes, after the comment sign. Only such files are overwritten.
MARKER = "Written by derive. Changes are lost when the report is built again."


def render(template: str, folders: Sequence[Path], **variables: object) -> str:
    """Jinja's own delimiters mean something in both LaTeX and Typst, so templates use <<value>> and <% tag %>."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    try:
        return environment.get_template(template).render(**variables)
    except (jinja2.TemplateError, UnicodeDecodeError) as error:
        place = Location(getattr(error, "filename", None) or template, getattr(error, "lineno", None))
        raise BuildError(f"the template cannot be used: {error}", place) from None


class References:
    """Resolves a document's labels, and warns of those that mark nothing."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.targets = document.targets()
        headings = [block for block in document.blocks if isinstance(block, Heading)]
        # A fragment leaves the lettering of appendices to its manuscript.
        self.appendices = [] if document.page.fragment else list(dropwhile(lambda x: not x.appendix, headings))

    def starts_appendices(self, heading: Heading) -> bool:
        """Whether sections are lettered from this one on."""
        return bool(self.appendices) and heading is self.appendices[0]

    def identifier(self, label: str) -> str:
        """The label as the source file spells it."""
        return self.targets[label][1]

    def resolve(self, link: Link) -> tuple[Target, str, str] | None:
        """The kind of target, the word that goes before its number, and its identifier."""
        if link.label not in self.targets:
            warning = f"the reference to '{link.label}' is unresolved"
            if warning not in self.document.warnings:
                self.document.warnings.append(warning)
            return None
        kind, identifier = self.targets[link.label]
        words = {"table": say("Table {number}"), "figure": say("Figure {number}"), "section": say("Section {number}")}
        if any(heading.label == link.label for heading in self.appendices):
            words["section"] = say("Appendix {number}")
        word = self.document.language(words[kind].template).replace(" {number}", "\u00a0") if kind in words else ""
        return kind, word[:1].upper() + word[1:] if link.capital else word, identifier


def names(document: Document) -> dict[str, str]:
    """The fixed words of a page, for the templates."""
    phrases = {"abstract": say("Abstract"), "table": say("Table"), "figure": say("Figure"), "sources": say("Sources")}
    phrases["continued"] = say("continued")
    return {key: document.language(phrase.template) for key, phrase in phrases.items()}
