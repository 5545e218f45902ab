"""A reliability block diagram: `and` is series, `or` is parallel, and `atleast` is parallel into a voter."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from derive.algebra.boolean.logic import Condition, Gate, post_order
from derive.models.system import System
from derive.report.figures.canvas import Canvas, Point
from derive.report.figures.lettering import Label, Lettering

_WIRE, _GAP, _SIZE = 11.0, 7.0, 8.5
_MOST_COPIES = 4
_MOST_BRANCHES = 8


@dataclass(frozen=True)
class _Shape:
    """`draw` starts at the middle of the left edge."""

    width: float
    height: float
    draw: Callable[[Canvas, Point], None]


def is_block_diagram(condition: Condition) -> bool:
    """Whether every gate can be drawn as series, parallel or a voter."""
    return all(node.operator in ("and", "or", "atleast") for node in post_order(condition) if isinstance(node, Gate))


def block_diagram(system: System, condition: Condition, letter: Lettering, width: float) -> Canvas:
    """Too large a diagram is cut at the depth where it fits, with a shaded box for each part below."""
    for depth in (8, 4, 3, 2, 1):
        builder = _Builder(system, letter)
        if isinstance(condition, Gate) and condition.operator == "and":
            stages = builder.inputs(condition, depth)
        else:
            stages = [builder.shape(condition, depth)]
        rows = _wrapped(stages, width - 4 * _WIRE)
        if max(row.width for row in rows) <= 1.2 * width and sum(row.height + 2 * _GAP for row in rows) <= 480:
            break
    canvas = Canvas()
    top, end = 0.0, 0j
    for i, row in enumerate(rows):
        start = complex(0, top - row.height / 2)
        if i:
            turn = top + _GAP * 1.3
            canvas.line(end, complex(end.real, turn), complex(-_WIRE, turn), start - _WIRE, start)
        else:
            canvas.line(start - _WIRE, start)
            canvas.circle(start - _WIRE, 1.8)
        row.draw(canvas, start)
        end = start + row.width + _WIRE
        canvas.line(start + row.width, end)
        top -= row.height + 2.6 * _GAP
    canvas.circle(end, 1.8)
    return canvas


def _wrapped(stages: Sequence[_Shape], width: float) -> list[_Shape]:
    rows: list[list[_Shape]] = [[]]
    for stage in stages:
        if rows[-1] and _series([*rows[-1], stage]).width > width:
            rows.append([])
        rows[-1].append(stage)
    return [_series(row) for row in rows]


@dataclass
class _Builder:
    system: System
    letter: Lettering
    budget: int = 300  # shared gates could otherwise unfold without end

    def inputs(self, gate: Gate, depth: int) -> list[_Shape]:
        most = 40 if gate.operator == "and" else _MOST_BRANCHES
        if len(gate.inputs) <= most:
            return [self.shape(child, depth - 1) for child in gate.inputs]
        rest = _box(self.letter(f"… ({len(gate.inputs) - most + 1})"), "0.9")
        *first, last = (self.shape(child, depth - 1) for child in (*gate.inputs[: most - 2], gate.inputs[-1]))
        return [*first, rest, last]

    def shape(self, node: Condition, depth: int) -> _Shape:
        self.budget -= 1
        if isinstance(node, bool):
            return _box(self.letter(str(int(node))))
        if isinstance(node, str):
            return self.component(node)
        if depth <= 0 or self.budget < 0:
            return _box(self.letter.wrapped(node.name or "…", 14), "0.9")
        parts = self.inputs(node, depth)
        if node.operator == "and":
            return _series(parts)
        voter = self.letter(f"{node.needed}/{len(node.inputs)}") if node.operator == "atleast" else None
        return _parallel(parts, voter)

    def component(self, name: str) -> _Shape:
        part, unit = self.system.by_name[name], _box(self.letter.component(self.system, name, 14))
        if part.count == 1:
            return unit
        if part.count == part.need:
            if part.count.is_Integer and part.count <= 3:
                return _series([unit] * int(part.count))
            return _series([unit, _box(self.letter(f"… ({part.count})"), None), unit])
        few = part.count.is_Integer and part.count <= _MOST_COPIES
        copies = [unit] * int(part.count) if few else [unit, _box(self.letter("…"), None), unit]
        return _parallel(copies, None if few and part.need == 1 else self.letter(f"{part.need}/{part.count}"))


def _box(label: Label, fill: str | None = "white") -> _Shape:
    text_width, text_height = label.extent(_SIZE)
    width, height = max(26.0, text_width + 11), text_height + 8

    def draw(canvas: Canvas, left: Point) -> None:
        if fill:
            canvas.box(left + width / 2, width, height, fill)
        canvas.text(left + width / 2, label, _SIZE)

    return _Shape(width, height, draw)


def _series(parts: Sequence[_Shape]) -> _Shape:
    def draw(canvas: Canvas, left: Point) -> None:
        for i, part in enumerate(parts):
            if i:
                canvas.line(left - _WIRE, left)
            part.draw(canvas, left)
            left += part.width + _WIRE

    return _Shape(sum(part.width + _WIRE for part in parts) - _WIRE, max(part.height for part in parts), draw)


def _parallel(parts: Sequence[_Shape], voter: Label | None) -> _Shape:
    inner = max(part.width for part in parts) + 1.4 * _WIRE
    height = sum(part.height + _GAP for part in parts) - _GAP
    radius = voter.extent(_SIZE - 1)[0] / 2 + 3 if voter else 0.0

    def draw(canvas: Canvas, left: Point) -> None:
        top, levels = left + 0.5j * height, [left]
        for part in parts:
            level, slack = top - 0.5j * part.height, (inner - part.width) / 2
            canvas.line(level, level + slack)
            canvas.line(level + inner - slack, level + inner)
            part.draw(canvas, level + slack)
            top -= 1j * (part.height + _GAP)
            levels.append(level)
        ends = sorted(levels, key=lambda level: level.imag)
        for shift in (0, inner):
            canvas.line(ends[0] + shift, ends[-1] + shift)
        if voter:
            canvas.line(left + inner, left + inner + 6)
            canvas.circle(left + inner + 6 + radius, radius)
            canvas.text(left + inner + 6 + radius, voter, _SIZE - 1)

    return _Shape(inner + (6 + 2 * radius if voter else 0), max(height, 2 * radius), draw)
