"""A document as Typst source. All text is written as strings, so none of it can act as markup."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from derive.report import breaks
from derive.report import document as doc
from derive.report.writers.source import MARKER, References, names, render
from derive.report.writers.typst_maths import TypstMaths, quoted

# Tables stay in the flow, so one that cannot break may leave a gap of its own height.
_MOST_LINES_KEPT_TOGETHER = 13
_LETTERED = '#counter(heading).update(0)\n#set heading(numbering: "A.1")\n'


def typst_source(document: doc.Document, templates: Sequence[Path]) -> str:
    """The whole file, from the first `typst/report.typ` in the template folders."""
    writer = _Writer(document)
    body = render(
        "typst/report.typ",
        templates,
        page=document.page,
        language=document.language.code,
        names={key: quoted(word) for key, word in names(document).items()},
        title=quoted(document.title),
        authors=quoted(", ".join(document.authors)),
        abstract="\n\n".join(map(writer.text, document.abstract)),
        body="\n\n".join(map(writer.run, breaks.runs(document.blocks))),
    )
    return f"// {MARKER}\n{body}"


class _Writer:
    def __init__(self, document: doc.Document) -> None:
        self.document = document
        self.maths = TypstMaths(document.notation, document.language.decimal_mark)
        self.references = References(document)
        self.leading = {id(block) for block, after in pairwise(document.blocks) if breaks.leads_in(block, after)}

    def run(self, blocks: Sequence[doc.Block]) -> str:
        if not isinstance(blocks[0], doc.Display):
            return self.block(blocks[0])
        system = [block for block in blocks if isinstance(block, doc.Display)]
        return "\n\n".join(map(self.display, system, breaks.ties(system)))

    def display(self, display: doc.Display, ties: Sequence[bool]) -> str:
        lines = "".join(f"  {self.line(line)},\n" for line in display.lines)
        return f"#equations(tied: ({''.join(f'{str(tie).lower()}, ' for tie in ties)}),\n{lines})"

    def text(self, text: doc.Text, in_table: bool = False) -> str:
        return "".join(self.inline(inline, in_table) for inline in text)

    def inline(self, inline: doc.Inline, in_table: bool) -> str:
        if isinstance(inline, str):
            return f"#{quoted(inline)};"
        if isinstance(inline, doc.Styled):
            call = {"bold": "strong(", "italic": "emph(", "unhyphenated": "text(hyphenate: false, "}[inline.style]
            return f"#{call}{quoted(inline.text)});"
        if isinstance(inline, doc.Math):
            spelled = inline.spell(self.maths).strip() or "zws"
            if in_table and "frac(" in spelled:
                return f"#tall($display({spelled})$);"
            return f"${spelled}$" if inline.breakable else f"#box(${spelled}$);"
        resolved = self.references.resolve(inline)
        return f"#refer({quoted(resolved[0])}, {quoted(resolved[1])}, <{resolved[2]}>);" if resolved else '#"??";'

    def label(self, label: str) -> str:
        return f"<{self.references.identifier(label)}>" if label else "none"

    def block(self, block: breaks.Single) -> str:
        match block:
            case doc.Heading():
                label = self.label(block.label) if block.label else ""
                lettered = _LETTERED if self.references.starts_appendices(block) else ""
                return f"{lettered}#heading(level: {block.level})[{self.text(block.text)}]{label}"
            case doc.Paragraph():
                return f"#paragraph(leads: {str(id(block) in self.leading).lower()})[{self.text(block.text)}]"
            case doc.Bullets():
                return "#list(" + ", ".join(f"[{self.text(item)}]" for item in block.items) + ")"
            case doc.Figure():
                image = f"image({quoted(f'{self.document.folder}/{block.file}')}, width: {block.width:.1f}pt)"
                caption, label = self.text(block.caption), self.label(block.label)
                return f"#picture({image}, [{caption}], {label}, wide: {str(block.wide).lower()})"
            case doc.Table():
                return self.table(block)
            case doc.Sources():
                return "#sources(" + "".join(f"({self.label(k)}, [{self.text(x)}]), " for k, x in block.entries) + ")"

    def line(self, line: doc.Line) -> str:
        left = line.left(self.maths) if line.left else self.maths.sign("glue")
        return f"(${left}$, ${line.right(self.maths)}$, {self.label(line.label)})"

    def table(self, table: doc.Table) -> str:
        widths = "".join(f"{x.width:.2f}em + 2 * pad-x, " if x.width else "auto, " for x in table.columns)
        aligns = "".join(f"{column.align}, " for column in table.columns)
        header, *rows = ("".join(f"[{self.text(cell, True)}], " for cell in row) for row in (table.header, *table.rows))
        flags = {"long": table.height > _MOST_LINES_KEPT_TOGETHER, "continued": table.continued, "wide": table.wide}
        options = ", ".join(f"{name}: {str(flag).lower()}" for name, flag in flags.items())
        caption, label = self.text(table.caption), self.label(table.label)
        head = f"#data([{caption}], {label}, ({widths}), ({aligns}), ({header}), {options},"
        return "\n  ".join([head, *rows]) + "\n)"
