"""A document as LaTeX source: a whole article, or a fragment for a manuscript."""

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
    babel, cyrillic = _BABEL.get(document.language.code), writer.maths.has_cyrillic
    text = render(template, templates, page=document.page, babel=babel, cyrillic=cyrillic, **variables)
    return f"% {MARKER}\n{text}", [missing_glyph(character) for character in dict.fromkeys(writer.missing)]


def _floating(kind: type[Figure | Table], wide: bool, *content: object) -> str:
    environment = kind(position="tp" if wide else "!htbp", data=list(content))
    environment._star_latex_name = wide
    return str(environment.dumps())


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
            source += ("\n" if is_display else "\n\n") + between.join(self.block(x, len(run) == 1) for x in run)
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
            if in_table and r"\frac" in spelled:
                return rf"\derivetall{{{spelled}}}"
            return f"${spelled}$" if inline.breakable else f"${{{spelled}}}$"
        resolved = self.references.resolve(inline)
        if resolved is None:
            return "??"
        kind, word, identifier = resolved
        command = {"equation": "eqref", "source": "cite"}.get(kind, "ref")
        return rf"{self.maths.escaped(word)}\{command}{{{identifier}}}"

    def label(self, label: str) -> str:
        return rf"\label{{{self.references.identifier(label)}}}" if label else ""

    def block(self, block: doc.Block, alone: bool) -> str:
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
                return self.display(block.lines, alone)
            case doc.Figure():
                return self.figure(block)
            case doc.Table():
                return self.table(block)
            case doc.Sources():
                items = (rf"\bibitem{{{self.references.identifier(key)}}} {self.text(x)}" for key, x in block.entries)
                opening = rf"\begin{{thebibliography}}{{{len(block.entries)}}}"
                return "\n".join([opening, *items, r"\end{thebibliography}"])

    def display(self, lines: Sequence[doc.Line], alone: bool) -> str:
        def row(line: doc.Line, separator: str) -> str:
            left = line.left(self.maths) if line.left else ""
            number = self.label(line.label) or r"\notag"
            return f"  {left} {separator}{line.right(self.maths)} {number}"

        if len(lines) == 1 and alone:
            return "\n".join([r"\begin{equation}", row(lines[0], ""), r"\end{equation}"])
        rows = [row(line, "&") for line in lines]
        # A short system stays on one page, and fractions get a little air.
        end = r" \\*" if len(lines) <= 3 else r" \\"
        if any(r"\frac" in text for text in rows):
            end += "[0.4ex]"
        return "\n".join([r"\begin{align}", f"{end}\n".join(rows), r"\end{align}"])

    def figure(self, figure: doc.Figure) -> str:
        graphic = rf"\centering\derivegraphic{{{figure.width:.1f}pt}}{{{self.document.folder}/{figure.file}}}"
        return _floating(Figure, figure.wide, NoEscape(graphic), NoEscape(self.caption(figure)))

    def caption(self, block: doc.Figure | doc.Table) -> str:
        return rf"\caption{{{self.text(block.caption)}}}{self.label(block.label)}"

    def table(self, table: doc.Table) -> str:
        caption = self.caption(table)
        continued = rf"\derivecontinued{{{self.references.identifier(table.label)}}}"
        alignment = "".join(column.align[0] for column in table.columns)
        if table.height > LINES_PER_PART / 2 and not self.document.page.is_narrow:
            grid = LongTable(alignment)
            top = rf"\multicolumn{{{len(table.columns)}}}{{c}}{{\makebox[0pt]{{{continued}}}}}\\[1ex]"
            for head, end in ((top if table.continued else caption + r"\\", r"\endfirsthead"), (top, r"\endhead")):
                grid.append(NoEscape(head))
                self._header(grid, table)
                grid.append(NoEscape(end))
            grid.append(NoEscape(r"\bottomrule\endfoot"))
            self._add_rows(grid, table, table.rows, "t")
            # A longtable takes a number even without a caption.
            counter = r"\addtocounter{table}{-1}" if table.continued else ""
            return rf"\FloatBarrier{{\small{counter}{grid.dumps()}}}"
        grid = Tabular(alignment)
        self._header(grid, table)
        self._add_rows(grid, table, table.rows, "t")
        grid.append(NoEscape(r"\bottomrule"))
        top = continued + r"\par\smallskip" if table.continued else caption
        return _floating(Table, table.wide, NoEscape(r"\centering\small" + top), grid)

    def _header(self, grid: Tabular, table: doc.Table) -> None:
        grid.append(NoEscape(r"\toprule"))
        self._add_rows(grid, table, [table.header], "b")
        grid.append(NoEscape(r"\midrule"))

    def _add_rows(self, grid: Tabular, table: doc.Table, rows: Sequence[Sequence[doc.Text]], anchor: str) -> None:
        for row in rows:
            grid.add_row([self._cell(cell, column, anchor) for cell, column in zip(row, table.columns, strict=True)])

    def _cell(self, cell: doc.Text, column: doc.Column, anchor: str) -> NoEscape:
        text = self.text(cell, in_table=True)
        if column.width:
            ragged = r"\centering" if column.align == "center" else r"\raggedright"
            text = rf"\parbox[{anchor}]{{{column.width:.2f}em}}{{{ragged}\strut {text}\strut}}"
        return NoEscape(text)
