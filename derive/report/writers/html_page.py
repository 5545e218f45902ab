"""A document as HTML that needs no other file: formulas are MathML and figures are inline SVG."""

import re
import zlib
from base64 import b64encode
from collections.abc import Sequence
from html import escape
from pathlib import Path

from derive.report import document as doc
from derive.report.formulas import joined, sign
from derive.report.writers.mathml import MathML
from derive.report.writers.numbering import BRACKETS, Numbering
from derive.report.writers.source import MARKER, names, render

_TAGS = {"bold": "strong", "italic": "em", "unhyphenated": "span"}
# A browser would start a line with the comma after a formula.
_PUNCTUATED_MATHS = re.compile(r"\(?<math\b(?:(?!</math>).)*</math>[,.;:)%]+")
_SVG_EXTRAS = re.compile(r"<!--.*?-->|<metadata>.*?</metadata>|<style.*?</style>", re.DOTALL)
_SVG_IDENTIFIER = re.compile(r'\bid="|href="#|url\(#')


def html_page(document: doc.Document, templates: Sequence[Path], is_embedded: bool = False) -> str:
    """A whole page, or if it `is_embedded` an element whose style leaves the rest of a notebook alone."""
    writer = _Writer(document, "")
    body = "\n".join(map(writer.block, document.blocks))
    if is_embedded:  # the links of two reports in one notebook must not lead into each other
        writer = _Writer(document, f"r{zlib.crc32(body.encode()):08x}-")
        body = "\n".join(map(writer.block, document.blocks))
    return render(
        "html/article.html" if is_embedded else "html/report.html",
        templates,
        marker=MARKER,
        language=document.language.code,
        names={key: escape(word) for key, word in writer.names.items()},
        title=escape(document.title),
        authors=escape(", ".join(document.authors)),
        abstract="\n".join(f"<p>{writer.text(text)}</p>" for text in document.abstract),
        body=body,
    )


class _Writer:
    def __init__(self, document: doc.Document, prefix: str) -> None:
        self.document, self.prefix = document, prefix
        self.maths = MathML(document.notation, document.language.decimal_mark)
        self.numbering = Numbering(document)
        self.names = names(document)
        self.side_files = {f"{document.folder}/{name}": name for name in document.files}

    def text(self, text: doc.Text, in_table: bool = False) -> str:
        markup = "".join(self.inline(inline, in_table) for inline in text)
        return _PUNCTUATED_MATHS.sub(r'<span class="unbroken">\g<0></span>', markup)

    def inline(self, inline: doc.Inline, in_table: bool) -> str:
        if isinstance(inline, str):
            return escape(inline)
        if isinstance(inline, doc.Styled):
            if name := self.side_files.get(inline.text):
                content = b64encode(self.document.files[name]).decode()
                return f'<a download="{name}" href="data:text/plain;charset=utf-8;base64,{content}">{name}</a>'
            return f"<{_TAGS[inline.style]}>{escape(inline.text)}</{_TAGS[inline.style]}>"
        if isinstance(inline, doc.Math):
            return self.maths.formula(inline.spell, is_large=in_table)
        resolved = self.numbering.resolve(inline)
        if resolved is None:
            return "??"
        kind, word, identifier = resolved
        opening, closing = BRACKETS.get(kind, (word, ""))
        return (
            f'<a href="#{self.name(inline.label)}">{escape(opening)}{self.numbering.numbers[identifier]}{closing}</a>'
        )

    def name(self, label: str) -> str:
        return self.prefix + self.numbering.identifier(label).rpartition(":")[2]

    def anchor(self, label: str) -> str:
        return f' id="{self.name(label)}"' if label else ""

    def block(self, block: doc.Block) -> str:
        match block:
            case doc.Heading():
                tag, number = f"h{block.level + 1}", f'<span class="count">{self.numbering.sections[id(block)]}</span>'
                return f"<{tag}{self.anchor(block.label)}>{number} {self.text(block.text)}</{tag}>"
            case doc.Paragraph():
                return f"<p>{self.text(block.text)}</p>"
            case doc.Bullets():
                return "<ul>" + "".join(f"<li>{self.text(item)}</li>" for item in block.items) + "</ul>"
            case doc.Display():
                return '<div class="display">\n' + "\n".join(map(self.line, block.lines)) + "\n</div>"
            case doc.Figure():
                caption = self.caption("figure", block)
                return f"<figure{self.anchor(block.label)}>{self.svg(block)}{caption}</figure>"
            case doc.Table():
                return self.table(block)
            case doc.Sources():
                items = "".join(f"<li{self.anchor(key)}>{self.text(text)}</li>" for key, text in block.entries)
                return f'<h2>{escape(self.names["sources"])}</h2><ol class="sources">{items}</ol>'

    def line(self, line: doc.Line) -> str:
        """Browsers do not break MathML, so each part that may start a line is an element of its own."""
        left = self.maths.formula(line.left, is_large=True) if line.left else ""
        right = ""
        for side in line.sides:
            glued = (joined([sign("glue"), part]) if i or left or right else part for i, part in enumerate(side))
            right += f"<span>{''.join(self.maths.formula(part, is_large=True) for part in glued)}</span>"
        number = f"({self.numbering.number(line.label)})" if line.label else ""
        return (
            f'<div class="left">{left}</div><div class="right"{self.anchor(line.label)}>{right}</div>'
            f'<div class="number">{number}</div>'
        )

    def caption(self, kind: str, block: doc.Figure | doc.Table) -> str:
        name = f"{escape(self.names[kind])}\u00a0{self.numbering.number(block.label)}."
        return f"<figcaption><strong>{name}</strong> {self.text(block.caption)}</figcaption>"

    def svg(self, figure: doc.Figure) -> str:
        """Inside a page, a drawing's identifiers and its style sheet would reach the other drawings."""
        source = _SVG_EXTRAS.sub("", self.document.files[figure.file].decode())
        opening, _, inner = source[source.index("<svg") :].partition(">")
        (box,) = re.findall(r'viewBox="[^"]*"', opening)
        inner = _SVG_IDENTIFIER.sub(rf"\g<0>{self.name(figure.label)}-", inner).replace("xlink:href", "href")
        return f'<svg role="img" {box} style="width: {figure.width / self.document.page.font_size:.1f}em">{inner}'

    def table(self, table: doc.Table) -> str:
        def row(cells: Sequence[doc.Text], tag: str) -> str:
            pairs = zip(cells, table.columns, strict=True)
            return "<tr>" + "".join(f'<{tag} class="{x.align}">{self.text(cell, True)}</{tag}>' for cell, x in pairs)

        body = "".join(f"{row(cells, 'td')}</tr>\n" for cells in table.rows)
        grid = f"<table><thead>{row(table.header, 'th')}</tr></thead>\n<tbody>{body}</tbody></table>"
        caption = self.caption("table", table)
        return f'<figure class="table"{self.anchor(table.label)}>{caption}<div>{grid}</div></figure>'
