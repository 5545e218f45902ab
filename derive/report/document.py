"""A document that belongs to no markup language. Only on a fixed page does it hold line breaks and table splits."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from derive.expressions.display import Spelling
from derive.expressions.notation import Notation
from derive.expressions.typeset import Typesetter
from derive.report.language import Language
from derive.report.page import Page


@dataclass(frozen=True)
class Math:
    """A formula in running text."""

    spell: Spelling
    breakable: bool = False


@dataclass(frozen=True)
class Link:
    """A cross-reference or a citation. `capital` is set at the start of a sentence."""

    label: str
    capital: bool = False


@dataclass(frozen=True)
class Styled:
    """Words in another face, or kept from hyphenation."""

    text: str
    style: Literal["bold", "italic", "unhyphenated"]


Inline: TypeAlias = str | Math | Link | Styled
Text: TypeAlias = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    """Of a section at level 1, and of a subsection at level 2. From the first `appendix` on, sections are lettered."""

    text: Text
    level: int = 1
    label: str = ""
    appendix: bool = False


@dataclass(frozen=True)
class Paragraph:
    """Running text; a display that follows continues it."""

    text: Text


@dataclass(frozen=True)
class Bullets:
    """An unnumbered list."""

    items: tuple[Text, ...]


@dataclass(frozen=True)
class Wrapping:
    """Maths for the writer to break: best between the `sides` of an equation, and else between the parts of one."""

    sides: tuple[tuple[Spelling, ...], ...]

    def __call__(self, out: Typesetter) -> str:
        return " ".join(part(out) for side in self.sides for part in side)


@dataclass(frozen=True)
class Line:
    """One line of a display. Lines are aligned where `left` ends; one with a `label` has a number."""

    left: Spelling | None
    right: Spelling
    label: str = ""

    @property
    def sides(self) -> tuple[tuple[Spelling, ...], ...]:
        """`right`, cut wherever it may be broken."""
        return self.right.sides if isinstance(self.right, Wrapping) else ((self.right,),)


@dataclass(frozen=True)
class Display:
    """Equations set apart from the text, and aligned together."""

    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Column:
    """Cells wrap at `width`, in em, if it is set."""

    align: Literal["left", "right", "center"] = "left"
    width: float | None = None


@dataclass(frozen=True)
class Table:
    """`height` is an estimate in lines. A `continued` table goes on from the one before, under the same number."""

    caption: Text
    columns: tuple[Column, ...]
    header: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]
    label: str
    height: float = 0
    continued: bool = False
    wide: bool = False


# A figure as it is drawn: its PDF, and its width in points.
Drawing: TypeAlias = tuple[bytes, float]


@dataclass(frozen=True)
class Figure:
    """`width` is in points. A `wide` figure spans both columns."""

    caption: Text
    file: str
    width: float
    label: str
    wide: bool = False


@dataclass(frozen=True)
class Sources:
    """The bibliography: each entry's label and text."""

    entries: tuple[tuple[str, Text], ...]


Block: TypeAlias = Heading | Paragraph | Bullets | Display | Table | Figure | Sources
Target = Literal["section", "equation", "table", "figure", "source"]
_TARGETS: dict[type, Target] = {Heading: "section", Figure: "figure", Table: "table"}


@dataclass
class Document:
    """`files` are the figures, CSV tables and long formulas, by their name in the folder `folder` beside the PDF."""

    page: Page
    language: Language
    notation: Notation
    folder: str
    title: str = ""
    authors: tuple[str, ...] = ()
    abstract: tuple[Text, ...] = ()
    blocks: list[Block] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)

    def targets(self) -> dict[str, tuple[Target, str]]:
        """For each label, what it marks and an identifier that is safe in any markup language."""
        labelled: list[tuple[Target, str]] = []
        for block in self.blocks:
            if isinstance(block, Display):
                labelled += [("equation", line.label) for line in block.lines]
            elif isinstance(block, Sources):
                labelled += [("source", label) for label, _ in block.entries]
            elif isinstance(block, Heading | Figure | Table):
                labelled.append((_TARGETS[type(block)], block.label))
        prefix = self.folder.removesuffix("-files")  # two fragments in one manuscript must not share labels
        found: dict[str, tuple[Target, str]] = {}
        for kind, label in labelled:
            if label and label not in found:
                found[label] = kind, f"{prefix}:{kind}-{len(found) + 1}"
        return {alias: found[label] for alias, label in self.aliases.items() if label in found} | found
