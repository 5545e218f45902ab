"""A document as LaTeX source: a whole article, or a fragment for a manuscript."""

from collections.abc import Sequence
from pathlib import Path

from pylatex import Command, Figure, Itemize, LongTable, NoEscape, Table, Tabular

from derive.report import breaks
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


class _Writer:
    def __init__(self, document: doc.Document) -> None:
        self.document = document
        self.missing: list[str] = []
        self.maths = SafeLatex(document.notation, document.language, self.missing.append)
        self.references = References(document)
        self.pinned: set[int] = set()  # the figures and tables that stay under their heading or lead-in

    def body(self) -> str:
        runs = breaks.runs(self.document.blocks)
        source = ""
        for i, run in enumerate(runs):
            if isinstance(run[0], doc.Display):
                # A blank line before a display would add space.
                source += "\n" + self.system([block for block in run if isinstance(block, doc.Display)])
            else:
                source += "\n\n" + self.preparation(runs, i) + self.block(run[0])
        return source.lstrip()

    def preparation(self, runs: Sequence[Sequence[doc.Block]], start: int) -> str:
        """What must come before the headings and lead-in that begin at `start`, for the sake of what follows."""

        def is_tied(i: int) -> bool:
            block = runs[i][-1]
            return i + 1 < len(runs) and (isinstance(block, doc.Heading) or breaks.leads_in(block, runs[i + 1][0]))

        if self.document.page.fragment or (start and is_tied(start - 1)):
            return ""
        led = runs[next(i for i in range(start, len(runs)) if not is_tied(i))]
        if isinstance(led[0], doc.Display):
            return "\\FloatBarrier\n" if breaks.may_break([x for x in led if isinstance(x, doc.Display)]) else ""
        if is_tied(start) and isinstance(led[0], doc.Table | doc.Figure) and not self.document.page.is_narrow:
            self.pinned.add(id(led[0]))
            return "\\FloatBarrier\\deriveroom\n"
        return ""

    def system(self, displays: Sequence[doc.Display]) -> str:
        source = ""
        for display, ties in zip(displays, breaks.ties(displays), strict=True):
            written = self.display(display.lines, ties, len(displays) == 1)
            source += rf"{{\postdisplaypenalty=10000{written}}}\nopagebreak" if ties[-1] else written
            if display is not displays[-1]:
                source += "\n\\vspace{-\\baselineskip}\\vspace{-0.5\\belowdisplayskip}\n"
        # A later float must not go to the top of this page, above the end of the system.
        return source + ("\\suppressfloats[t]" if breaks.may_break(displays) else "")

    def floating(self, block: doc.Figure | doc.Table, *content: object) -> str:
        position = "tp" if block.wide else "H" if id(block) in self.pinned else "!htbp"
        environment = (Figure if isinstance(block, doc.Figure) else Table)(position=position, data=list(content))
        environment._star_latex_name = block.wide
        return ("\\nopagebreak" if position == "H" else "") + str(environment.dumps())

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

    def block(self, block: breaks.Single) -> str:
        match block:
            case doc.Heading():
                command = Command("sub" * (block.level - 1) + "section", NoEscape(self.text(block.text)))
                lettered = "\\appendix\n" if self.references.starts_appendices(block) else ""
                return lettered + str(command.dumps()) + self.label(block.label)
            case doc.Paragraph():
                return self.text(block.text)
            case doc.Bullets():
                bullets = Itemize()
                for item in block.items:
                    bullets.add_item(NoEscape(self.text(item)))
                return str(bullets.dumps())
            case doc.Figure():
                return self.figure(block)
            case doc.Table():
                return self.table(block)
            case doc.Sources():
                items = (rf"\bibitem{{{self.references.identifier(key)}}} {self.text(x)}" for key, x in block.entries)
                opening = rf"\begin{{thebibliography}}{{{len(block.entries)}}}"
                return "\n".join([opening, *items, r"\end{thebibliography}"])

    def display(self, lines: Sequence[doc.Line], ties: Sequence[bool], alone: bool) -> str:
        def row(line: doc.Line, separator: str) -> str:
            left = line.left(self.maths) if line.left else ""
            number = self.label(line.label) or r"\notag"
            return f"  {left} {separator}{line.right(self.maths)} {number}"

        if len(lines) == 1 and alone:
            name = "equation" if lines[0].label else "equation*"
            return "\n".join([rf"\begin{{{name}}}", row(lines[0], ""), rf"\end{{{name}}}"])
        *rows, last = (row(line, "&") for line in lines)
        air = "[0.4ex]" if any(r"\frac" in text for text in (*rows, last)) else ""
        ends = (r" \\*" if tie else r" \displaybreak[0]\\" for tie in ties)
        ended = (text + end + air for text, end in zip(rows, ends, strict=False))
        return "\n".join([r"\begin{align}", *ended, last, r"\end{align}"])

    def figure(self, figure: doc.Figure) -> str:
        graphic = rf"\centering\derivegraphic{{{figure.width:.1f}pt}}{{{self.document.folder}/{figure.file}}}"
        return self.floating(figure, NoEscape(graphic), NoEscape(self.caption(figure)))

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
            for done, row in enumerate(table.rows, 1):
                self._add_rows(grid, table, [row], "t")
                if done < len(table.rows) and min(done, len(table.rows) - done) < breaks.LEAST_ROWS:
                    grid.append(NoEscape(r"\noalign{\nobreak}"))
            # A longtable takes a number even without a caption.
            counter = r"\addtocounter{table}{-1}" if table.continued else ""
            return rf"\FloatBarrier{{\small{counter}{grid.dumps()}}}"
        grid = Tabular(alignment)
        self._header(grid, table)
        self._add_rows(grid, table, table.rows, "t")
        grid.append(NoEscape(r"\bottomrule"))
        top = continued + r"\par\smallskip" if table.continued else caption
        return self.floating(table, NoEscape(r"\centering\small" + top), grid)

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
