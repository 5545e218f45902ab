"""A document as LaTeX source: a whole article, or a fragment for a manuscript."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from pylatex import Command, Figure, Itemize, LongTable, NoEscape, Table, Tabular

from derive.report import document as doc
from derive.report.tables import LINES_PER_PART
from derive.report.writers.checks import missing_glyph
from derive.report.writers.latex_text import SafeLatex
from derive.report.writers.source import MARKER, References, names, render

_BABEL = {"uk": "ukrainian", "ru": "russian"}


def latex_source(document: doc.Document, templates: Sequence[Path]) -> tuple[str, list[str]]:
    """The source, and a warning for each character that LaTeX's fonts lack."""
    writer = _Writer(document)
    escape = writer.maths.escaped
    variables = {
        "names": {key: escape(word) for key, word in names(document).items()},
        "title": escape(document.title),
        "authors": escape(", ".join(document.authors)),
        "abstract": "\n\n".join(map(writer.text, document.abstract)),
        "body": writer.body(),
    }
    template = "latex/fragment.tex" if document.page.fragment else "latex/report.tex"
    text = render(
        template,
        templates,
        page=document.page,
        babel=_BABEL.get(document.language.code),
        cyrillic=writer.maths.has_cyrillic,
        **variables,
    )
    return f"% {MARKER}\n{text}", [missing_glyph(character) for character in dict.fromkeys(writer.missing)]


class _Writer:
    def __init__(self, document: doc.Document) -> None:
        self.document = document
        self.missing: list[str] = []
        self.maths = SafeLatex(document.notation, document.language, self.missing.append)
        self.references = References(document)

    def body(self) -> str:
        source = ""
        for is_display, blocks in groupby(self.document.blocks, lambda block: isinstance(block, doc.Display)):
            # A blank line before a display would add space, and so would a second display, but for the \vspace.
            between = "\n\\vspace{-\\baselineskip}\\vspace{-0.5\\belowdisplayskip}\n" if is_display else "\n\n"
            run = list(blocks)
            texts = (self.display(x.lines, len(run) == 1) if isinstance(x, doc.Display) else self.block(x) for x in run)
            source += ("\n" if is_display else "\n\n") + between.join(texts)
        return source.lstrip()

    def text(self, text: doc.Text, in_table: bool = False) -> str:
        return "".join(self.inline(inline, in_table) for inline in text)

    def inline(self, inline: doc.Inline, in_table: bool) -> str:
        if isinstance(inline, str):
            return self.maths.escaped(inline)
        if isinstance(inline, doc.Styled):
            command = {"bold": "textbf", "italic": "textit", "unhyphenated": "textup"}[inline.style]
            return str(Command(command, NoEscape(self.maths.escaped(inline.text))).dumps())
        if isinstance(inline, doc.Math):
            spelled = inline.spell(self.maths)
            return (
                rf"\derivetall{{{spelled}}}"
                if in_table and r"\frac" in spelled
                else f"${spelled}$"
                if inline.breakable
                else f"${{{spelled}}}$"
            )
        resolved = self.references.resolve(inline)
        if resolved is None:
            return "??"
        kind, word, identifier = resolved
        command = {"equation": "eqref", "source": "cite"}.get(kind, "ref")
        return rf"{self.maths.escaped(word)}\{command}{{{identifier}}}"

    def label(self, label: str) -> str:
        return rf"\label{{{self.references.identifier(label)}}}" if label else ""

    def block(self, block: doc.Block) -> str:
        match block:
            case doc.Heading():
                command = Command("sub" * (block.level - 1) + "section", NoEscape(self.text(block.text)))
                return str(command.dumps()) + self.label(block.label)
            case doc.Paragraph():
                return self.text(block.text)
            case doc.Bullets():
                bullets = Itemize()
                for item in block.items:
                    bullets.add_item(NoEscape(self.text(item)))
                return str(bullets.dumps())
            case doc.Display():
                return self.display(block.lines)
            case doc.Figure():
                return self.figure(block)
            case doc.Table():
                return self.table(block)
            case doc.Sources():
                items = (rf"\bibitem{{{self.references.identifier(key)}}} {self.text(x)}" for key, x in block.entries)
                return "\n".join(
                    [rf"\begin{{thebibliography}}{{{len(block.entries)}}}", *items, r"\end{thebibliography}"]
                )

    def display(self, lines: Sequence[doc.Line], alone: bool = True) -> str:
        def row(line: doc.Line, separator: str) -> str:
            left = line.left(self.maths) if line.left else ""
            number = self.label(line.label) or r"\notag"
            return f"  {left} {separator}{line.right(self.maths)} {number}"

        if len(lines) == 1 and alone:
            return "\n".join([r"\begin{equation}", row(lines[0], ""), r"\end{equation}"])
        rows = [row(line, "&") for line in lines]
        # A short system stays on one page, and fractions get a little air.
        end = r" \\" + "*" * (len(lines) <= 3) + "[0.4ex]" * any(r"\frac" in text for text in rows)
        return "\n".join([r"\begin{align}", f"{end}\n".join(rows), r"\end{align}"])

    def figure(self, figure: doc.Figure) -> str:
        environment = Figure(position="tp" if figure.wide else "!htbp")
        environment._star_latex_name = figure.wide
        environment.append(
            NoEscape(rf"\centering\derivegraphic{{{figure.width:.1f}pt}}{{{self.document.folder}/{figure.file}}}")
        )
        environment.append(NoEscape(rf"\caption{{{self.text(figure.caption)}}}{self.label(figure.label)}"))
        return str(environment.dumps())

    def table(self, table: doc.Table) -> str:
        caption = rf"\caption{{{self.text(table.caption)}}}{self.label(table.label)}"
        continued = rf"\derivecontinued{{{self.references.identifier(table.label)}}}"
        alignment = "".join(column.align[0] for column in table.columns)
        if table.height > LINES_PER_PART / 2 and self.document.page.breaks_tables:
            grid = LongTable(alignment)
            top = rf"\multicolumn{{{len(table.columns)}}}{{c}}{{\makebox[0pt]{{{continued}}}}}\\[1ex]"
            for head, end in ((top if table.continued else caption + r"\\", r"\endfirsthead"), (top, r"\endhead")):
                grid.append(NoEscape(head))
                self._header(grid, table)
                grid.append(NoEscape(end))
            grid.append(NoEscape(r"\bottomrule\endfoot"))
            for row in table.rows:
                grid.add_row(self._cells(row, table, "t"))
            # A longtable takes a number even without a caption.
            counter = r"\addtocounter{table}{-1}" if table.continued else ""
            return rf"\FloatBarrier{{\small{counter}{grid.dumps()}}}"
        grid = Tabular(alignment)
        self._header(grid, table)
        for row in table.rows:
            grid.add_row(self._cells(row, table, "t"))
        grid.append(NoEscape(r"\bottomrule"))
        environment = Table(position="tp" if table.wide else "!htbp")
        environment._star_latex_name = table.wide
        environment.append(
            NoEscape(r"\centering\small" + (continued + r"\par\smallskip" if table.continued else caption))
        )
        environment.append(grid)
        return str(environment.dumps())

    def _header(self, grid: Tabular, table: doc.Table) -> None:
        grid.append(NoEscape(r"\toprule"))
        grid.add_row(self._cells(table.header, table, "b"))
        grid.append(NoEscape(r"\midrule"))

    def _cells(self, row: Sequence[doc.Text], table: doc.Table, anchor: str) -> list[NoEscape]:
        cells = []
        for cell, column in zip(row, table.columns, strict=True):
            text = self.text(cell, in_table=True)
            if column.width:
                ragged = r"\centering" if column.align == "center" else r"\raggedright"
                text = rf"\parbox[{anchor}]{{{column.width:.2f}em}}{{{ragged}\strut {text}\strut}}"
            cells.append(NoEscape(text))
        return cells
