"""A document that belongs to no markup language. Its text is translated and its formulas fit their lines."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from derive.expressions.display import Spelling
from derive.expressions.notation import Notation
from derive.report.language import Language
from derive.report.page import Page


@dataclass(frozen=True)
class Math:
    spell: Spelling
    breakable: bool = False


@dataclass(frozen=True)
class Link:
    """A cross-reference or a citation. `capital` is set at the start of a sentence."""

    label: str
    capital: bool = False


@dataclass(frozen=True)
class Styled:
    text: str
    style: Literal["bold", "italic", "unhyphenated"]


Inline: TypeAlias = str | Math | Link | Styled
Text: TypeAlias = tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    text: Text
    level: int = 1
    label: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: tuple[Text, ...]


@dataclass(frozen=True)
class Line:
    """One line of a display. Lines are aligned where `left` ends; one with a `label` has a number."""

    left: Spelling | None
    right: Spelling
    label: str = ""


@dataclass(frozen=True)
class Display:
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
    entries: tuple[tuple[str, Text], ...]


Block: TypeAlias = Heading | Paragraph | Bullets | Display | Table | Figure | Sources
Target = Literal["section", "equation", "table", "figure", "source"]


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
                kind: Target = (
                    "section" if isinstance(block, Heading) else "figure" if isinstance(block, Figure) else "table"
                )
                labelled.append((kind, block.label))
        prefix = self.folder.removesuffix("-files")  # two fragments in one manuscript must not share labels
        found: dict[str, tuple[Target, str]] = {}
        for kind, label in labelled:
            if label and label not in found:
                found[label] = kind, f"{prefix}:{kind}-{len(found) + 1}"
        return found | {
            alias: found[label] for alias, label in self.aliases.items() if label in found and alias not in found
        }
