"""Where a page may end and where a name may break, for both engines."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import TypeAlias

from derive.report.document import Block, Bullets, Display, Figure, Heading, Line, Paragraph, Sources, Table

# A block that is no part of a system.
Single: TypeAlias = Heading | Paragraph | Bullets | Table | Figure | Sources

# A system of up to so many lines stays on one page, and so does an equation in a longer system.
_MOST_LINES_TOGETHER = 10
# A table leaves at least so many rows on each side of a break.
LEAST_ROWS = 3
# A name breaks after spaces and punctuation, and where a capital starts a word.
JOINT = re.compile(
    r"(?<=[ _\-])(?! )|(?<=/)(?![ \d])|(?<=\.)(?=[^\W\d])|(?<=[a-z0-9а-яіїєґ])(?=[A-ZА-ЯІЇЄҐ][a-zа-яіїєґ])"
    r"|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
)


def runs(blocks: Sequence[Block]) -> list[list[Block]]:
    """Displays that follow one another are one system. Every other block is a run by itself."""
    found: list[list[Block]] = []
    for is_system, group in groupby(blocks, lambda block: isinstance(block, Display)):
        run = list(group)
        found += [run] if is_system else [[block] for block in run]
    return found


def ties(system: Sequence[Display]) -> list[list[bool]]:
    """For each line of each display, whether it stays on the page of the line after it."""
    lines = [line for display in system for line in display.lines]
    tied = [tie for equation in _equations(lines) for tie in _tied_within(len(equation))]
    merged = (own or whole for own, whole in zip(tied, _tied_within(len(lines)), strict=True))
    return [[next(merged) for _ in display.lines] for display in system]


def may_break(system: Sequence[Display]) -> bool:
    """Whether the system may run over pages, so that floats must be kept out of it."""
    return sum(len(display.lines) for display in system) > _MOST_LINES_TOGETHER


def leads_in(block: Block, after: Block) -> bool:
    """Whether `block` is a paragraph that makes no sense without the next block."""
    if not isinstance(block, Paragraph):
        return False
    ends_in_colon = any(isinstance(last, str) and last.rstrip().endswith(":") for last in block.text[-1:])
    return ends_in_colon or isinstance(after, Display | Bullets)


def _equations(lines: Sequence[Line]) -> list[list[Line]]:
    equations: list[list[Line]] = []
    for line in lines:
        if line.left or not equations:
            equations.append([])
        equations[-1].append(line)
    return equations


def _tied_within(count: int) -> list[bool]:
    """A long run of lines may break, but not next to its first or its last line."""
    return [i < count - 1 and (count <= _MOST_LINES_TOGETHER or i in (0, count - 2)) for i in range(count)]
