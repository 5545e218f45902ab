"""A fault tree in the usual symbols. A triangle marks a gate that is drawn elsewhere or left out for want of room."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.path import Path

from derive.algebra.boolean.logic import Condition, Gate, post_order
from derive.models.system import System
from derive.report.figures.canvas import Canvas, Point
from derive.report.figures.lettering import Label, Lettering

_SIZE, _GAP, _GATE, _EVENT = 8.0, 6.0, 18.0, 4.0
_MOST_STACKED = 9
_MOST_HEIGHT = 340.0


@dataclass(frozen=True)
class _Branch:
    """`draw` takes the top of the stem, which is `stem` from the left edge."""

    width: float
    height: float
    stem: float
    draw: Callable[[Canvas, Point], None]


def fault_tree(
    system: System, condition: Condition, top: Label, letter: Lettering, width: float
) -> tuple[Canvas, bool]:
    """Gates are opened breadth first for as long as the tree fits. Also tells whether no triangle was needed."""
    queue = [condition] if isinstance(condition, Gate) else []
    opened: set[Gate] = set(queue)
    tries = min(40, sum(isinstance(node, Gate) for node in post_order(condition)))
    for gate in queue:
        for child in gate.inputs:
            if isinstance(child, Gate) and child not in opened and (tries := tries - 1) >= 0:
                tree = _Builder(system, letter, opened | {child}).branch(condition, top)
                if tree.width <= 1.15 * width and tree.height <= _MOST_HEIGHT:
                    opened.add(child)
                    queue.append(child)
    canvas = Canvas()
    _Builder(system, letter, opened).branch(condition, top).draw(canvas, 0j)
    uses = [child for gate in opened for child in gate.inputs if isinstance(child, Gate)]
    return canvas, len(uses) == max(len(opened) - 1, 0)


@dataclass
class _Builder:
    system: System
    letter: Lettering
    opened: set[Gate]

    def name(self, node: Condition) -> Label:
        if isinstance(node, Gate):
            return self.letter.wrapped(node.name or "…", 12)
        part = self.system.by_name.get(node) if isinstance(node, str) else None
        votes = f" ({part.count - part.need + 1}/{part.count})" if part and part.count != 1 else ""
        return self.letter.wrapped(f"{node}{votes}", 12)

    def branch(self, node: Condition, title: Label | None = None) -> _Branch:
        if not isinstance(node, Gate) or node not in self.opened:
            return self.leaf(node)
        self.opened = self.opened - {node}
        label = title or (self.name(node) if node.name else None)
        box_width, box_height = _box_size(label) if label else (0.0, 0.0)
        ends = [child for child in node.inputs if not (isinstance(child, Gate) and child in self.opened)]
        stacked = ends if len(ends) > 3 else []
        below = [self.stack(stacked)] if stacked else []
        below += [self.branch(child) for child in node.inputs if child not in stacked]
        lefts = [sum(other.width + _GAP for other in below[:i]) for i in range(len(below))]
        stems = [left + child.stem for left, child in zip(lefts, below, strict=True)]
        middle, half = (stems[0] + stems[-1]) / 2, max(box_width / 2, 12)
        shift = max(0.0, half - middle)
        drop = box_height + 5 * bool(label) + _GATE + 7

        def draw(canvas: Canvas, top: Point) -> None:
            bus = top - 1j * drop
            canvas.line(top, bus)
            canvas.line(bus + stems[0] - middle, bus + stems[-1] - middle)
            if label:
                canvas.box(top - 0.5j * box_height, box_width, box_height)
                canvas.text(top - 0.5j * box_height, label, _SIZE)
            self.symbol(canvas, bus + 1j * (7 + _GATE), node)
            for child, stem in zip(below, stems, strict=True):
                canvas.line(bus + stem - middle, bus + stem - middle - 7j)
                child.draw(canvas, bus + stem - middle - 7j)

        width = shift + max(lefts[-1] + below[-1].width, middle + half)
        return _Branch(width, drop + 7 + max(child.height for child in below), middle + shift, draw)

    def leaf(self, node: Condition) -> _Branch:
        label = self.name(node)
        width, height = _box_size(label)

        def draw(canvas: Canvas, top: Point) -> None:
            canvas.box(top - 0.5j * height, width, height)
            canvas.text(top - 0.5j * height, label, _SIZE)
            _end_mark(canvas, top - 1j * (height + _EVENT + 1), node, _EVENT + 1)

        return _Branch(width, height + 2 * _EVENT + 2, width / 2, draw)

    def stack(self, nodes: list[Condition]) -> _Branch:
        """Many inputs of one gate, one below another."""
        shown = nodes if len(nodes) <= _MOST_STACKED else nodes[: _MOST_STACKED - 1]
        labels = [self.name(node) for node in shown]
        if len(shown) < len(nodes):
            labels.append(self.letter(f"… ({len(nodes) - len(shown)})"))
        sizes = [label.extent(_SIZE) for label in labels]

        def draw(canvas: Canvas, top: Point) -> None:
            for i, (label, (width, height)) in enumerate(zip(labels, sizes, strict=True)):
                level = top - 0.5j * (height + 4)
                canvas.line(top, level, level + 6)
                if i < len(shown):
                    _end_mark(canvas, level + 6 + _EVENT, shown[i], _EVENT)
                canvas.text(level + 10 + 2 * _EVENT + width / 2, label, _SIZE)
                top -= 1j * (height + 4)
                if i + 1 < len(labels):
                    canvas.line(level, top)

        return _Branch(12 + 2 * _EVENT + max(w for w, _ in sizes), sum(h + 4 for _, h in sizes), 1.0, draw)

    def symbol(self, canvas: Canvas, top: Point, gate: Gate) -> None:
        def outline(*points: Point, straight: tuple[int, ...] = ()) -> None:
            codes = [Path.MOVETO, *(Path.LINETO if i in straight else Path.CURVE3 for i in range(1, len(points)))]
            canvas.path([top + point for point in points], codes, "white")

        if gate.operator == "and":
            outline(0, 9, 9 - 9j, 9 - 18j, -9 - 18j, -9 - 9j, -9, 0, straight=(3, 4, 5))
        elif gate.operator == "not":
            canvas.polygon([top - 4j, top + 8 - 18j, top - 8 - 18j])
            canvas.circle(top - 2j, 2)
        else:
            half = 12 if gate.operator == "atleast" else 9.5
            outline(0, half + 1 - 4j, half - 19j, -13j, -half - 19j, -half - 1 - 4j, 0)
        if gate.operator == "xor":
            canvas.path([top + 9.5 - 22j, top - 16j, top - 9.5 - 22j], [Path.MOVETO, Path.CURVE3, Path.CURVE3])
        if gate.operator == "atleast":
            votes = self.letter(f"{gate.needed}/{len(gate.inputs)}")
            canvas.text(top - 10j, votes, min(7.0, 7.0 * 17 / votes.extent(7.0)[0]))


def _box_size(label: Label) -> tuple[float, float]:
    width, height = label.extent(_SIZE)
    return max(20.0, width + 8), height + 7


def _end_mark(canvas: Canvas, centre: Point, node: Condition, radius: float) -> None:
    if isinstance(node, Gate):
        canvas.polygon([centre + radius * corner for corner in (1j, 1.1 - 0.9j, -1.1 - 0.9j)])
    else:
        canvas.circle(centre, radius)
