"""Fitting a table to the page: columns wrap, and a table that is still too wide or too long comes in parts."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from derive.report.breaks import LEAST_ROWS
from derive.report.document import Column, Inline, Link, Math, Styled, Table, Text
from derive.report.page import Page
from derive.report.ruler import Ruler, text_width

_GAP = 1.35  # em between columns
_SMALL = 0.93  # tables are set a size smaller
_STYLE_WIDTHS = {"bold": 1.15, "italic": 1.03, "unhyphenated": 1.03}
LINES_PER_PART = 38


def fitted(table: Table, page: Page, ruler: Ruler) -> list[Table]:
    """The table with its columns' widths set, in as many parts as it needs."""
    grid = [[_widths(cell, ruler) for cell in row] for row in (table.header, *table.rows)]
    natural = [max(cell[0] for cell in column) for column in zip(*grid, strict=True)]
    least = [max(cell[1] for cell in column) for column in zip(*grid, strict=True)]
    body = [max((cell[0] for cell in column[1:]), default=0) for column in zip(*grid, strict=True)]
    room = page.line / _SMALL
    # Sooner than come in parts side by side, or be all wrapped text, a table spans both columns.
    wordy = len(body) > 3 and sum(min(x, room / 2) for x in body) > 1.2 * room
    if page.is_narrow and (wordy or sum(least) + _GAP * len(least) > room):
        room, table = page.wide_line / _SMALL, replace(table, wide=True)
    parts: list[Table] = []
    for chosen in _column_groups(least, room):
        spare = room - _GAP * len(chosen)
        widths = _shared_out([natural[i] for i in chosen], [least[i] for i in chosen], [body[i] for i in chosen], spare)
        given = dict(zip(chosen, widths, strict=True))
        columns = tuple(Column(table.columns[i].align, x + 0.1 if x < natural[i] else None) for i, x in given.items())
        heights = [max(_height(row[i], width) for i, width in given.items()) for row in grid[1:]]
        header = tuple(table.header[i] for i in chosen)
        # LaTeX can carry a table over pages only in one column.
        for start, end in _row_groups(heights, LINES_PER_PART if page.is_narrow else math.inf):
            rows = tuple(tuple(row[i] for i in chosen) for row in table.rows[start:end])
            part = replace(table, columns=columns, header=header, rows=rows)
            parts.append(replace(part, height=sum(heights[start:end]), continued=bool(parts)))
    return parts


def _height(cell: tuple[float, float, bool], width: float) -> float:
    length, _, is_tall = cell
    return math.ceil(length / max(width, 1) - 0.01) + (0.8 if is_tall else 0)


def _widths(cell: Text, ruler: Ruler) -> tuple[float, float, bool]:
    """On one line; of the widest word; and whether it holds a fraction."""

    def words(inline: Inline) -> list[float]:
        if isinstance(inline, Math):
            return [ruler.measure(inline.spell)]
        if isinstance(inline, Link):
            return [2.3]
        text = inline.text if isinstance(inline, Styled) else inline
        scale = _STYLE_WIDTHS[inline.style] if isinstance(inline, Styled) else 1.0
        return [scale * text_width(word) for word in re.split("(?<=[ \u200b])", text)]

    widths = [words(inline) for inline in cell]
    unbroken, widest = 0.0, 0.0
    for run in widths:  # the last word of one inline is glued to the first of the next
        widest = max(widest, unbroken + run[0], *run)
        unbroken = unbroken + run[0] if len(run) == 1 else run[-1]
    tall = any(isinstance(inline, Math) and ruler.is_tall(inline.spell) for inline in cell)
    return sum(map(sum, widths)), widest, tall


def _column_groups(least: Sequence[float], room: float) -> list[list[int]]:
    """Each group repeats the first column, which names the rows."""
    groups = [[0]]
    for i in range(1, len(least)):
        if len(groups[-1]) > 1 and sum(least[j] + _GAP for j in (*groups[-1], i)) > room:
            groups.append([0])
        groups[-1].append(i)
    return groups


def _shared_out(natural: list[float], least: list[float], body: list[float], room: float) -> list[float]:
    """Headings wrap first; then the widest columns give way together."""
    if sum(natural) <= room:
        return natural
    wanted = [max(pair) for pair in zip(least, body, strict=True)]
    floor, ceiling = (wanted, natural) if sum(wanted) <= room else (least, wanted)
    cap = max(ceiling)
    while (
        cap > 0 and sum(widths := [max(low, min(high, cap)) for low, high in zip(floor, ceiling, strict=True)]) > room
    ):
        cap -= max(0.25, cap / 50)
    return widths


def _row_groups(heights: Sequence[float], most: float) -> list[tuple[int, int]]:
    share = sum(heights) / max(1, math.ceil(sum(heights) / most)) + 1
    starts, filled = [0], 0.0
    for i, height in enumerate(heights):
        if filled and filled + height > share:
            starts.append(i)
            filled = 0
        filled += height
    if len(starts) > 1 and len(heights) - starts[-1] < LEAST_ROWS:
        if sum(heights[starts[-2] :]) <= 1.15 * most:
            starts.pop()
        elif len(heights) - starts[-2] >= 2 * LEAST_ROWS:
            starts[-1] = len(heights) - LEAST_ROWS
    return list(zip(starts, [*starts[1:], len(heights)], strict=True))
