"""A document as pandoc's syntax tree, in which no text is markup. Numbers and references are Word's own fields."""

from base64 import b64encode
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any, TypeAlias

from derive.report import document as doc
from derive.report import tables
from derive.report.formulas import Piece, in_rows, joined, sign
from derive.report.ruler import Ruler, text_width
from derive.report.writers.numbering import BRACKETS, Numbering
from derive.report.writers.source import names
from derive.report.writers.word_maths import WordMaths

Node: TypeAlias = dict[str, Any]

_API_VERSION = [1, 23]
_PLAIN: list[object] = ["", [], []]  # no identifier, classes or attributes
_NUMBER_SHARE = 0.08  # of the line, for an equation's number
_CELL_PADDING = 1.4  # em
_MOST_LINES_KEPT_TOGETHER = 13
_FIRST_BOOKMARK = 100_000  # pandoc counts its own from 1


def word_tree(document: doc.Document) -> Node:
    """What `pandoc --from json` reads."""
    writer = _Writer(document)
    meta = {"lang": _node("MetaString", document.language.code)}
    meta["title"] = _node("MetaInlines", writer.text((document.title,)))
    if document.authors:
        meta["author"] = _node("MetaInlines", writer.text((", ".join(document.authors),)))
    blocks = [_styled("Abstract Title", writer.text((writer.names["abstract"],)))] if document.abstract else []
    blocks += [_styled("Abstract", writer.text(text)) for text in document.abstract]
    for is_display, run in groupby(document.blocks, lambda block: isinstance(block, doc.Display)):
        found = list(run)
        if is_display:  # pandoc would put an empty paragraph between their tables
            found = [doc.Display(tuple(line for x in found if isinstance(x, doc.Display) for line in x.lines))]
        blocks += [node for block in found for node in writer.block(block)]
    return {"pandoc-api-version": _API_VERSION, "meta": meta, "blocks": blocks}


def _node(kind: str, content: object) -> Node:
    return {"t": kind, "c": content}


def _style(name: str) -> list[object]:
    return ["", [], [["custom-style", name]]]


def _styled(style: str, inlines: list[Node]) -> Node:
    return _node("Div", [_style(style), [_node("Para", inlines)]])


def _raw(xml: str) -> Node:
    return _node("RawInline", ["openxml", xml])


def _field(instruction: str, shown: str) -> Node:
    """Word works it out again when the user updates the fields. Until then it reads `shown`."""
    begin, separate, end = (f'<w:fldChar w:fldCharType="{kind}"/>' for kind in ("begin", "separate", "end"))
    code = f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>'
    return _raw("".join(f"<w:r>{run}</w:r>" for run in (begin, code, separate, f"<w:t>{shown}</w:t>", end)))


def _bookmark(identifier: str) -> int:
    return _FIRST_BOOKMARK + int(identifier.rpartition("-")[2])


def _grid(style: str, columns: Sequence[tuple[str, float]], head: list[list[Node]], body: list[list[Node]]) -> Node:
    """Each column is an alignment and a share of the line, and each cell is one block."""

    def rows(cells: list[list[Node]]) -> list[object]:
        return [[_PLAIN, [[_PLAIN, {"t": "AlignDefault"}, 1, 1, [cell]] for cell in row]] for row in cells]

    specs = [[{"t": f"Align{align.capitalize()}"}, _node("ColWidth", share)] for align, share in columns]
    parts = [_PLAIN, rows(head)], [[_PLAIN, 0, [], rows(body)]], [_PLAIN, []]
    return _node("Table", [_style(style), [None, []], specs, *parts])


class _Writer:
    def __init__(self, document: doc.Document) -> None:
        self.document = document
        self.maths = WordMaths(document.notation, document.language.decimal_mark)
        self.ruler = Ruler(document.notation)
        self.numbering = Numbering(document)
        self.names = names(document)
        self.leading = {id(block) for block, after in pairwise(document.blocks) if isinstance(after, doc.Display)}

    def text(self, text: doc.Text) -> list[Node]:
        return [node for inline in text for node in self.inline(inline)]

    def inline(self, inline: doc.Inline) -> list[Node]:
        if isinstance(inline, str):
            return [_node("Str", inline)]
        if isinstance(inline, doc.Styled):
            kind = {"bold": "Strong", "italic": "Emph"}.get(inline.style)
            return [_node(kind, self.inline(inline.text))] if kind else self.inline(inline.text)
        if isinstance(inline, doc.Math):
            return [_node("Math", [{"t": "InlineMath"}, self.maths.alone(inline.spell)])]
        resolved = self.numbering.resolve(inline)
        if resolved is None:
            return self.inline("??")
        kind, word, identifier = resolved
        opening, closing = BRACKETS.get(kind, (word, ""))
        switches = r"\r \h" if kind == "section" else r"\h"
        field = _field(f"REF _Ref{_bookmark(identifier)} {switches}", self.numbering.numbers[identifier])
        return [*self.inline(opening), field, *self.inline(closing)]

    def marked(self, label: str, inlines: list[Node]) -> list[Node]:
        if not label:
            return inlines
        mark = _bookmark(self.numbering.identifier(label))
        start, end = f'<w:bookmarkStart w:id="{mark}" w:name="_Ref{mark}"/>', f'<w:bookmarkEnd w:id="{mark}"/>'
        return [_raw(start), *inlines, _raw(end)]

    def counted(self, kind: doc.Target, label: str) -> list[Node]:
        """Such as "(3)" or "Table 3."."""
        opening, closing = BRACKETS.get(kind) or (f"{self.names[kind]}\u00a0", ". ")
        field = _field(rf"SEQ {kind.capitalize()} \* ARABIC", self.numbering.number(label))
        return [*self.inline(opening), *self.marked(label, [field]), *self.inline(closing)]

    def block(self, block: doc.Block) -> list[Node]:
        match block:
            case doc.Heading():
                words = self.marked(block.label, self.text(block.text))
                if self.numbering.sections[id(block)][0].isalpha():
                    return [_styled(f"Appendix {block.level}", words)]
                return [_node("Header", [block.level, _PLAIN, words])]
            case doc.Paragraph():
                words = self.text(block.text)
                return [_styled("Before Equation", words) if id(block) in self.leading else _node("Para", words)]
            case doc.Bullets():
                return [_node("BulletList", [[_node("Plain", self.text(item))] for item in block.items])]
            case doc.Display():
                columns = ("left", 1 - _NUMBER_SHARE), ("right", _NUMBER_SHARE)
                return [_grid("Equations", columns, [], list(map(self.line, block.lines)))]
            case doc.Figure():
                return self.figure(block)
            case doc.Table():
                return [x for part in tables.fitted(block, self.document.page, self.ruler) for x in self.table(part)]
            case doc.Sources():
                entries = (self.counted("source", key) + self.text((" ", *text)) for key, text in block.entries)
                heading = _styled("Unnumbered Heading", self.inline(self.names["sources"]))
                return [heading, *(_styled("Bibliography", entry) for entry in entries)]

    def line(self, line: doc.Line) -> list[Node]:
        """One equation is one object, in several rows if it is long: only Word itself would break it unasked."""
        sides = [[Piece(part, self.ruler.measure(part)) for part in side] for side in line.sides]
        if line.left:
            first = joined([line.left, sides[0][0]])
            sides[0][0] = Piece(first, self.ruler.measure(first))
        top, *rest = in_rows(sides, (1 - _NUMBER_SHARE) * self.document.page.line - 1)
        source = r" \\ ".join([self.maths.alone(top), *(joined([sign("indent"), row])(self.maths) for row in rest)])
        source = rf"\begin{{array}}{{l}}{source}\end{{array}}" if rest else source
        formula = _styled("Equation", [_node("Math", [{"t": "DisplayMath"}, source])])
        return [formula, _styled("Equation", self.counted("equation", line.label) if line.label else [])]

    def figure(self, figure: doc.Figure) -> list[Node]:
        address = f"data:image/png;base64,{b64encode(self.document.files[figure.file]).decode()}"
        image = _node("Image", [["", [], [["width", f"{figure.width / 72:.3f}in"]]], [], [address, ""]])
        caption = self.counted("figure", figure.label) + self.text(figure.caption)
        return [_styled("Figure", [image]), _styled("Image Caption", caption)]

    def table(self, table: doc.Table) -> list[Node]:
        if table.continued:
            caption = self.text((doc.Link(table.label, capital=True), f" ({self.names['continued']})"))
        else:
            caption = self.counted("table", table.label) + self.text(table.caption)
        grid = (table.header, *table.rows)
        widths = [x.width or max(self.width(row[i]) for row in grid) for i, x in enumerate(table.columns)]
        line = max(0.9 * self.document.page.line, sum(widths) + _CELL_PADDING * len(widths))
        columns = [(x.align, (width + _CELL_PADDING) / line) for x, width in zip(table.columns, widths, strict=True)]
        kept = len(table.rows) if table.height <= _MOST_LINES_KEPT_TOGETHER else 1  # rows that stay with the next
        styles = ["Table Text Kept"] * kept + ["Table Text"] * (len(grid) - kept)
        header, *rows = ([_styled(x, self.text(cell)) for cell in row] for x, row in zip(styles, grid, strict=True))
        return [_styled("Table Caption", caption), _grid("Table", columns, [header], rows)]

    def width(self, cell: doc.Text) -> float:
        def of(inline: doc.Inline) -> float:
            if isinstance(inline, doc.Math):
                return self.ruler.measure(inline.spell)
            if isinstance(inline, doc.Link):
                return text_width("(99)")
            return text_width(inline if isinstance(inline, str) else inline.text)

        return sum(map(of, cell))
