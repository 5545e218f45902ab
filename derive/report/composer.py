"""Builds a document block by block: translates phrases, rounds numbers and fits formulas and tables to the page."""

import csv
import io
import re
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Literal, TypeAlias

import sympy

from derive.algebra.balls.evaluation import Value
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.analysis.explain.ledger import LINE_LABEL, Ledger
from derive.analysis.explain.steps import Equation
from derive.expressions.atoms import Measure, Quantity
from derive.expressions.display import Display, Spelling
from derive.expressions.latex import Latex
from derive.expressions.ordering import name_key
from derive.expressions.plain import plain
from derive.phrases import Phrase, Reference, as_plain_text, say
from derive.report import document as doc
from derive.report import tables
from derive.report.breaks import JOINT
from derive.report.formulas import Fitter, flat, joined, sign, spelled
from derive.report.rounding import Rounded, as_decimal, rounded
from derive.report.ruler import Ruler
from derive.report.terms import Amount, Bold, Run, described
from derive.spec.spec import Spec

Side: TypeAlias = sympy.Basic | Value

_MOST_LINES_OF_A_FORMULA = 45
_MOST_NODES_OF_A_FORMULA = 6000
_WIDEST_SLASHED = 4.0  # em
_WIDEST_UNBROKEN = 8.0
_WIDEST_REPEATED = 5.0
# The fields of a phrase that hold the user's running text. Any other text in a phrase is a name, and is set in italics.
_PROSE_FIELDS = ("about", "file", "source", "note", "cause", "quantity", "equation", "unit", "units", "number")
_SENTENCE_END = re.compile(r"(?<!\bсм)(?<!\bдив)(?<!\be\.g)(?<!\bcf)[.!?]\s+$", re.IGNORECASE)
_SHORT_SET = re.compile(r"\{[^{}]{1,24}\}")
_LONG_WORD = re.compile(r"\S{19,}")


class Composer:
    """Adds blocks to a document. Its text arguments may be phrases, formulas, numbers or tuples of those."""

    def __init__(self, document: doc.Document, spec: Spec, digits: int) -> None:
        self.document = document
        self.spec = spec
        self.digits = digits
        self.language = document.language
        self.ruler = Ruler(document.notation)
        taken = {*spec.scope.names, *(name for model in spec.scope.models.values() for name in model.components)}
        self.ledger = Ledger(taken, is_document=True)
        self.cited: set[str] = set()
        self._results: set[str] = set()  # the labels of the equations that are numbered even if nothing cites them
        self.fitter = Fitter(
            self.ruler, document.page.line, taken, digits, self.unit_after_number, document.page.flowing
        )
        self.shown: set[str] = set()  # the keys of steps and the labels of equations that are in the document
        self.measures: dict[str, None] = {}  # the kinds of measure whose symbols appear
        self.drawn: dict[object, str] = {}  # the label of each model's figure
        self._in_table = False
        self._definitions: dict[sympy.Basic, tuple[Side, str]] = {}
        self._counts: Counter[str] = Counter()

    def count(self, what: str) -> int:
        """The next number for this kind of thing, from 1."""
        self._counts[what] += 1
        return self._counts[what]

    def label(self, wanted: str = "") -> str:
        """`wanted` unless it is taken, and else a new label."""
        label = wanted if wanted and wanted not in self.shown else f"auto:{self.count('label')}"
        self.shown.add(label)
        return label

    def is_new(self, key: str) -> bool:
        """Whether the document lacks what `key` stands for. From now on it counts as shown."""
        new = key not in self.shown
        self.shown.add(key)
        return new

    def first_time(self, *phrases: Phrase) -> list[Phrase]:
        """Those that the document has not said yet."""
        return [phrase for phrase in phrases if self.is_new(f"said:{phrase}")]

    def words(self, phrase: object) -> str:
        """For places without maths, such as a CSV heading."""
        if isinstance(phrase, Phrase):
            return self.language(phrase.template).format_map({name: self.words(x) for name, x in phrase.arguments})
        if isinstance(phrase, Run):
            return "".join(map(self.words, phrase.parts))
        if isinstance(phrase, Amount):
            return self.words(phrase.value)
        if isinstance(phrase, Bold | Display):
            return self.words(phrase.phrase if isinstance(phrase, Bold) else phrase.source)
        if isinstance(phrase, doc.Styled):
            return phrase.text
        if isinstance(phrase, doc.Math):
            return phrase.spell(Latex(self.document.notation))
        if isinstance(phrase, Reference):
            return ""
        return ", ".join(map(self.words, phrase)) if isinstance(phrase, tuple) else as_plain_text(phrase)

    def text(self, item: object, room: float | None = None) -> doc.Text:
        """Translated running text, with its formulas cut to `room` em."""
        merged: list[doc.Inline] = []
        for inline in self._inlines(item, room or 0.85 * self.document.page.line):
            if isinstance(inline, doc.Link):
                starts = not merged or (isinstance(merged[-1], str) and _SENTENCE_END.search(merged[-1]))
                merged.append(replace(inline, capital=bool(starts)))
            elif isinstance(inline, str) and merged and isinstance(merged[-1], str):
                merged[-1] += inline
            elif inline != "":
                merged.append(inline)
        return tuple(self._broken(x) if isinstance(x, str) else x for x in merged)

    def _broken(self, text: str) -> str:
        """Browsers and Word break long words by themselves, and there a hidden mark would defeat a search."""
        return text if self.document.page.flowing else _LONG_WORD.sub(_breakable, text)

    def _inlines(self, item: object, room: float) -> Iterator[doc.Inline]:
        item = as_decimal(item)
        if isinstance(item, Phrase):
            arguments = dict(item.arguments)
            for literal, name, _, _ in string.Formatter().parse(self.language(item.template)):
                yield literal
                if name is not None:
                    yield from self._inlines(self._argument(name, arguments[name]), room)
        elif isinstance(item, Run):
            for part in item.parts:
                yield from self._inlines(part, room)
        elif isinstance(item, tuple):
            numeric = any(isinstance(part, Value | Amount | sympy.Eq | doc.Math | Run) for part in item)
            separator = "; " if numeric and self.language.decimal_mark == "," else ", "
            for i, part in enumerate(item):
                yield separator if i else ""
                yield from self._inlines(part, room)
        elif isinstance(item, sympy.Basic):
            yield from self._maths(item, room)
        elif isinstance(item, Value | Amount):
            amount = item if isinstance(item, Amount) else Amount(item)
            unit = [self.unit_after_number(amount.unit)] if amount.unit else []
            yield doc.Math(joined([rounded(amount.value, amount.digits or self.digits), *unit]))
        elif isinstance(item, Display | Rounded | doc.Math):
            yield doc.Math(item if isinstance(item, Rounded) else item.spell)
        elif isinstance(item, doc.Styled):
            yield replace(item, text=self._broken(item.text))
        elif isinstance(item, Reference):
            self.cited.add(item.label)
            yield doc.Link(item.label)
        elif isinstance(item, Bold):
            yield doc.Styled(self._broken(self.words(item.phrase)), "bold")
        elif isinstance(item, int) and abs(item) >= 10_000:
            yield f"{item:,}".replace(",", "," if self.language.decimal_mark == "." else "\u00a0")
        else:
            # A short set, such as {a, b}, stays on one line.
            words = self.document.notation.brief_sets(re.sub(r"[ \t\n]+", " ", str(item)))
            yield _SHORT_SET.sub(lambda match: match[0].replace(" ", "\u00a0"), words)

    def _argument(self, field: str, argument: object) -> object:
        if field in ("unit", "units") and isinstance(argument, str):
            return self.language.unit(argument)
        if field == "component" and isinstance(argument, str):
            about = described(self.spec, argument)
            return Run((_as_names(argument), f" ({about})" if about else ""))
        return argument if field in _PROSE_FIELDS else _as_names(argument)

    def _maths(self, node: sympy.Basic, room: float) -> Iterator[doc.Inline]:
        self.note_measures(node)
        if isinstance(node, sympy.Eq) and self.fitter.width(node) > room:
            yield from (*self._maths(node.lhs, room), " ", doc.Math(sign("==")), " ", *self._maths(node.rhs, room))
        elif _is_huge(node):
            yield from self._inlines(say("the formula in the file {file}", file=self.side_file(plain(node))), room)
        else:
            # A table has the height for a stacked fraction; running text has not.
            stacked = self._in_table and self.ruler.measure(flat(spelled(node))) > _WIDEST_SLASHED
            with nullcontext() if stacked else self.ruler.flat():
                pieces = self.fitter.pieces(node, room)
            for i, piece in enumerate(pieces):
                breakable = piece.width > _WIDEST_UNBROKEN and not self._in_table
                spelling = joined([sign("glue"), piece]) if i else piece.spell
                yield " " if i else ""
                yield doc.Math(spelling if stacked else flat(spelling), breakable)

    def note_measures(self, node: object) -> None:
        """Remember the measures in a formula, for the notation table."""
        if isinstance(node, sympy.Basic) and not isinstance(node, sympy.MatrixBase):
            self.measures |= dict.fromkeys(sorted(measure.measure for measure in node.atoms(Measure)))

    def unit(self, text: str) -> Spelling:
        """Such as `1/h` or `h^2`, in the report's language."""
        parts = re.findall(
            r"([^^]+)(?:\^\(?(-?\d+)\)?)?", self.language.unit(re.sub("^/", "1/", text)).replace("*", "·")
        )
        return lambda out: " ".join(out.scripted(out.text(x), "", n and out(sympy.Integer(n))) for x, n in parts)

    def unit_after_number(self, text: str) -> Spelling:
        """In "0.5 1/h" the two numbers would run together, so there the unit is a negative power."""
        return joined([sign("space"), self.unit(re.sub(r"^1?\s*/\s*([^\W\d]+)$", r"\1^-1", text))])

    def heading(self, text: object, level: int = 1, label: str = "", appendix: bool = False) -> None:
        """Start a section or a lettered appendix, in which names are defined afresh."""
        self._definitions.clear()
        self.document.blocks.append(doc.Heading(self.text(text), level, label, appendix))

    def paragraph(self, text: object) -> None:
        """Add running text, and the definitions of any names that its formulas were given."""
        self.document.blocks.append(doc.Paragraph(self.text(text)))
        self._define_names()

    def bullets(self, items: Sequence[object]) -> None:
        """Add a list, whose formulas have less room than a paragraph's."""
        room = 0.7 * self.document.page.line
        self.document.blocks.append(doc.Bullets(tuple(self.text(item, room) for item in items)))
        self._define_names()

    def equations(self, equations: Sequence[Equation], ending: str = ".", is_result: bool = False) -> None:
        """A result's equations after the first define its names. One that this section has defined is not repeated."""
        kept: list[Equation] = []
        earlier = set(self.fitter.names.values())
        for equation in equations:
            if is_result and kept and isinstance(equation.left, Quantity) and not equation.label and not equation.also:
                body, label = self._definitions.get(equation.left, (None, ""))
                if body == equation.right and self.fitter.width(body) > _WIDEST_REPEATED:
                    self.fitter.reused[equation.left] = label
                    earlier.add(equation.left)
                    continue
            sides = [side for side in (equation.left, equation.right, *equation.also) if isinstance(side, sympy.Basic)]
            for side in sides:
                self.note_measures(side)
            longest = _MOST_LINES_OF_A_FORMULA * self.fitter.room
            if any(_is_huge(side) or self.fitter.width(side) > longest for side in sides):
                file = self.side_file(str(equation))
                self.paragraph(say("An equation that is too long to print is in the file {file}.", file=file))
            else:
                kept.append(replace(equation, label=self.label(equation.label)))
                self._definitions[equation.left] = equation.right, kept[-1].label
                if is_result and equation is equations[0] and not equation.label.startswith(LINE_LABEL):
                    self._results.add(kept[-1].label)
                if isinstance(equation.left, Quantity):
                    self.ledger.taken.add(equation.left.name)
        displays = self.fitter.displays(kept, ending, earlier)
        self.document.blocks += displays
        self._recall(earlier, runs_on=bool(displays) and ending == ".")

    def drop_uncited_numbers(self) -> None:
        """Once the document is whole: an equation keeps its number only if it is a result or something cites it."""
        numbered = self._results | self.cited | {self.document.aliases.get(label) for label in self.cited}

        def finished(line: doc.Line) -> doc.Line:
            return line if line.label in numbered else replace(line, label="")

        blocks = self.document.blocks
        blocks[:] = [doc.Display(tuple(map(finished, x.lines))) if isinstance(x, doc.Display) else x for x in blocks]

    def _define_names(self) -> None:
        """Maths in a paragraph or a table may have been given names, which are defined right after it."""
        earlier = set(self.fitter.names.values()) - {equation.left for equation in self.fitter.pending}
        if self.fitter.pending:
            self.document.blocks += [doc.Paragraph(self.text(say("Here"))), *self.fitter.displays([])]
        self._recall(earlier)

    def _recall(self, earlier: set[sympy.Symbol], runs_on: bool = False) -> None:
        reused = {name: label for name, label in self.fitter.reused.items() if name in earlier}
        self.fitter.reused.clear()
        if reused:
            places = tuple(map(Reference, reused.values()))
            if runs_on:
                self.paragraph(say("with {names} from {places}.", names=tuple(reused), places=places))
            elif len(reused) == 1:
                self.paragraph(say("Here {names} is as defined in {places}.", names=tuple(reused), places=places))
            else:
                self.paragraph(say("Here {names} are as defined in {places}.", names=tuple(reused), places=places))

    def summarised(self, left: sympy.Basic, formula: Formula, label: str, before: Sequence[Side] = ()) -> None:
        """An equation whose right side is too large to read gets a name, a description and a file."""
        symbols = sorted(formula.symbols, key=lambda symbol: name_key(symbol.name))
        name = Quantity(f"f_{self.count('function')}")
        right = sympy.Function(name.name)(*symbols) if 0 < len(symbols) <= 6 else name
        first, *rest = *before, right
        self.equations([Equation(left, first, tuple(rest), label)], is_result=True)
        if isinstance(formula, RationalFormula) and symbols:
            above, below = len(formula.ratio.numerator), len(formula.ratio.denominator)
            size = say("a ratio of polynomials (terms: {above} and {below})", above=above, below=below)
        else:
            size = say("a long formula (characters: {size})", size=formula.size)
        file = self.side_file(formula)
        self.paragraph(
            say("Here {name} is {size}, which is written out in the file {file}.", name=name, size=size, file=file)
        )

    def side_file(self, formula: Formula | str) -> doc.Styled:
        """Put a formula in a file beside the report, and return the file's name to print."""
        text = formula
        if isinstance(formula, Formula):
            text = "\n".join([formula.text, *(f"where {name} = {body}" for name, body in formula.where_text)])
        name = f"formula-{self.count('formula')}.txt"
        self.document.files[name] = f"{text}\n".encode()
        return doc.Styled(f"{self.document.folder}/{name}", "unhyphenated")

    def table(self, caption: object, header: Sequence[object], rows: Sequence[Sequence[object]], label: str) -> None:
        """Adds the table, and the same as a CSV file."""
        room = self.document.page.line * (0.62 if len(header) <= 2 else 0.5)
        columns = tuple(doc.Column(_alignment([row[i] for row in rows])) for i in range(len(header)))
        self._in_table = True
        cells = [tuple(self.text(cell, room) for cell in row) for row in (header, *rows)]
        self._in_table = False
        table = doc.Table(self.text(caption), columns, cells[0], tuple(cells[1:]), self.label(label))
        page = self.document.page
        self.document.blocks += [table] if page.flowing else tables.fitted(table, page, self.ruler)
        self.document.files[f"table-{self.count('table')}.csv"] = self._csv([header, *rows])
        self._define_names()

    def _csv(self, rows: Sequence[Sequence[object]]) -> bytes:
        def cell(item: object) -> str:
            if isinstance(item, Amount):
                return f"{item.value} {item.unit}".strip()
            text = self.words(item)
            is_number = isinstance(item, Value | int | sympy.Number)
            runs_in_a_spreadsheet = text.lstrip().startswith(("=", "+", "-", "@")) and not is_number
            return f"'{text}" if runs_in_a_spreadsheet else text

        stream = io.StringIO()
        csv.writer(stream).writerows([cell(item) for item in row] for row in rows)
        return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel guesses a legacy code page

    def figure(self, caption: object, drawing: doc.Drawing, label: str) -> None:
        """Add the drawing, across both columns if it is too wide for one."""
        page = self.document.page
        name = f"figure-{self.count('figure')}.{page.figure_format}"
        self.document.files[name], width = drawing
        wide = page.columns == 2 and width > 1.15 * page.column_width
        width = min(width, page.text_width if wide or page.fragment else page.column_width)
        text = self.text(caption)
        closed = text and isinstance(text[-1], str) and text[-1].rstrip().endswith((".", "!", "?"))
        self.document.blocks.append(doc.Figure(text if closed else (*text, "."), name, width, self.label(label), wide))
        self._define_names()


def without_empty_columns(
    header: Sequence[object], rows: Sequence[Sequence[object]]
) -> tuple[list[object], list[list[object]]]:
    """The header and rows, less the columns that have only a heading."""
    filled = [i for i in range(len(header)) if any(row[i] != "" for row in rows)]
    return [header[i] for i in filled], [[row[i] for i in filled] for row in rows]


def _as_names(argument: object) -> object:
    if isinstance(argument, tuple):
        return tuple(map(_as_names, argument))
    return doc.Styled(argument, "italic") if isinstance(argument, str) and re.search(r"[^\W\d]", argument) else argument


def _is_huge(node: sympy.Basic) -> bool:
    if isinstance(node, sympy.MatrixBase):
        return False
    return any(i > _MOST_NODES_OF_A_FORMULA for i, _ in enumerate(sympy.preorder_traversal(node)))


def _alignment(cells: Sequence[object]) -> Literal["left", "right", "center"]:
    centred = cells and all(isinstance(cell, int | Reference) or cell in ("", "–") for cell in cells)
    return "center" if centred else "left"


def _breakable(word: re.Match[str]) -> str:
    """A long name or address may break at its joints. Only a piece too long for a narrow cell breaks elsewhere."""
    if word[0].islower() and word[0].strip(".,;:()").replace("-", "").isalpha() and len(word[0]) < 26:
        return word[0]
    pieces = (re.findall(".{1,12}", piece) if len(piece) > 26 else [piece] for piece in JOINT.split(word[0]) if piece)
    return "\u200b".join(part for piece in pieces for part in piece)
