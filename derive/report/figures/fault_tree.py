"""A fault tree in the usual symbols. A large one is cut into subtrees, which numbered transfer triangles join."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from derive.algebra.boolean.logic import Condition, Gate, gates
from derive.models.system import System
from derive.report.figures.canvas import MOST_HEIGHT, Canvas, Point
from derive.report.figures.gate_symbols import GATE_HEIGHT, GATE_SYMBOLS, TRIANGLE_HEIGHT, diamond, transfer_triangle
from derive.report.figures.lettering import Label, Lettering

_SIZE, _GAP, _EVENT, _BETWEEN_SUBTREES = 8.0, 6.0, 4.0, 18.0
_LETTERS = 14
_TRANSFER_WIDTH = 22.0
_MOST_STACKED = 18
_MOST_INPUTS = 2 * _MOST_STACKED
_MOST_SUBTREE_HEIGHT = 340.0
_MOST_GATES = 60  # some four pages


@dataclass(frozen=True)
class FaultTree:
    """A canvas for each figure, and what the caption must explain. `omitted` of all the `gates` are not drawn."""

    canvases: list[Canvas]
    has_transfers: bool
    has_cut_lists: bool
    omitted: int
    gates: int


@dataclass(frozen=True)
class _Branch:
    """`draw` takes the top of the stem, which is `stem` from the left edge."""

    width: float
    height: float
    stem: float
    draw: Callable[[Canvas, Point], None]


def fault_tree(system: System, condition: Condition, top: Label, letter: Lettering, width: float) -> FaultTree:
    """Each gate is drawn once, from the top down, until there are too many."""
    builder = _Builder(system, letter, condition, top)
    subtrees = builder.subtrees(width)
    branches = [builder.branch(root, set(opened)) for root, opened in subtrees]
    drawn = [gate for _, opened in subtrees for gate in opened]
    uses = Counter(child for gate in drawn for child in _shown_inputs(gate))
    roots = {root for root, _ in subtrees[1:]}
    transferred = [gate for gate in drawn if gate in roots or uses[gate] > 1]
    builder.numbers.update({gate: letter(str(number)) for number, gate in enumerate(transferred, 1)})
    has_cut_lists, total = any(len(gate.inputs) > _MOST_INPUTS for gate in drawn), len(gates(condition))
    return FaultTree(_packed(branches, width), bool(transferred), has_cut_lists, total - len(drawn), total)


def _shown_inputs(gate: Gate) -> tuple[Condition, ...]:
    return gate.inputs if len(gate.inputs) <= _MOST_INPUTS else gate.inputs[: _MOST_INPUTS - 1]


def _packed(branches: Sequence[_Branch], width: float) -> list[Canvas]:
    """Subtrees stand side by side in centred rows, and rows fill one figure after another."""

    def span(row: Sequence[_Branch]) -> float:
        return sum(branch.width + _BETWEEN_SUBTREES for branch in row) - _BETWEEN_SUBTREES

    rows = [[branches[0]]]
    for branch in branches[1:]:
        if len(rows) == 1 or span([*rows[-1], branch]) > width:
            rows.append([])
        rows[-1].append(branch)
    canvases, depth = [Canvas()], 0.0
    for row in rows:
        height = max(branch.height for branch in row)
        if depth and depth + height > MOST_HEIGHT:
            canvases.append(Canvas())
            depth = 0.0
        left = -span(row) / 2
        for branch in row:
            branch.draw(canvases[-1], complex(left + branch.stem, -depth))
            left += branch.width + _BETWEEN_SUBTREES
        depth += height + _BETWEEN_SUBTREES
    return canvases


@dataclass
class _Builder:
    """Branches are measured first. The `numbers` of the transfers are needed only when they are drawn."""

    system: System
    letter: Lettering
    top: Condition
    title: Label
    numbers: dict[Condition, Label] = field(default_factory=dict)
    names: dict[Condition, Label] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.uses = Counter(child for gate in gates(self.top) for child in gate.inputs)

    def subtrees(self, width: float) -> list[tuple[Condition, list[Gate]]]:
        """The root of each and the gates that it opens: breadth first, for as long as it fits."""
        if not isinstance(self.top, Gate):
            return [(self.top, [])]
        found: list[tuple[Condition, list[Gate]]] = []
        roots, placed = [self.top], {self.top}
        for root in roots:
            opened = [root]
            for gate in opened:
                for child in _shown_inputs(gate):
                    if isinstance(child, Gate) and child not in placed and len(placed) < _MOST_GATES:
                        placed.add(child)
                        tree = self.branch(root, {*opened, child})
                        fits = tree.width <= 1.1 * width and tree.height <= _MOST_SUBTREE_HEIGHT
                        (opened if fits else roots).append(child)
            found.append((root, opened))
        return found

    def name(self, node: Condition) -> Label:
        if node not in self.names:
            if isinstance(node, Gate):
                self.names[node] = self.letter.wrapped(node.name, _LETTERS)
            elif isinstance(node, str) and (part := self.system.by_name.get(node)):
                votes = f" ({part.count - part.need + 1}/{part.count})" if part.count != 1 else ""
                self.names[node] = self.letter.component(self.system, node, _LETTERS, votes)
            else:
                self.names[node] = self.letter.wrapped(str(node), _LETTERS)
        return self.names[node]

    def branch(self, node: Condition, unopened: set[Gate], is_root: bool = True) -> _Branch:
        """Each gate of `unopened` is opened where it is first met, and leaves the set."""
        if not isinstance(node, Gate) or node not in unopened:
            return self.leaf(node)
        unopened.remove(node)
        label = self.title if node is self.top else self.name(node)
        box_width, box_height = _box_size(label)
        below = self.inputs(node, unopened)
        lefts = [sum(other.width + _GAP for other in below[:i]) for i in range(len(below))]
        stems = [left + child.stem for left, child in zip(lefts, below, strict=True)]
        middle, half = (stems[0] + stems[-1]) / 2, max(box_width / 2, 12)
        may_transfer = node is not self.top and (is_root or self.uses[node] > 1)
        shift = max(0.0, max(half, 8 + _TRANSFER_WIDTH * may_transfer) - middle)
        neck = 8 if may_transfer else 5 * bool(label.text)
        drop = box_height + neck + GATE_HEIGHT + 7

        def draw(canvas: Canvas, top: Point) -> None:
            bus = top - 1j * drop
            canvas.line(top, bus)
            canvas.line(bus + stems[0] - middle, bus + stems[-1] - middle)
            _box(canvas, top, label)
            if node in self.numbers:
                joint = top - 1j * (box_height + neck / 2)
                canvas.line(joint, joint - _TRANSFER_WIDTH)
                transfer_triangle(canvas, joint - _TRANSFER_WIDTH, self.numbers[node])
            GATE_SYMBOLS[node.operator](canvas, bus + 1j * (7 + GATE_HEIGHT), node, self.letter)
            for child, stem in zip(below, stems, strict=True):
                canvas.line(bus + stem - middle, bus + stem - middle - 7j)
                child.draw(canvas, bus + stem - middle - 7j)

        width = shift + max(lefts[-1] + below[-1].width, middle + half)
        return _Branch(width, drop + 7 + max(child.height for child in below), middle + shift, draw)

    def inputs(self, gate: Gate, unopened: set[Gate]) -> list[_Branch]:
        """In their order, unless so many end here that they are stacked."""
        shown = _shown_inputs(gate)
        ends = [child for child in shown if child not in unopened]
        stacked = ends if len(ends) > 3 else []
        rows: list[tuple[Condition | None, Label]] = [(child, self.name(child)) for child in stacked]
        if len(shown) < len(gate.inputs):
            rows.append((None, self.letter(f"… ({len(gate.inputs) - len(shown)})")))
        cut = len(rows) if len(rows) <= _MOST_STACKED // 2 else (len(rows) + 1) // 2
        stacks = [self.stack(part) for part in (rows[:cut], rows[cut:]) if part]
        return stacks + [self.branch(child, unopened, is_root=False) for child in shown if child not in stacked]

    def leaf(self, node: Condition) -> _Branch:
        label = self.name(node)
        width, height = _box_size(label)
        mark = TRIANGLE_HEIGHT if isinstance(node, Gate) else 2 * _EVENT + 2

        def draw(canvas: Canvas, top: Point) -> None:
            _box(canvas, top, label)
            self.end_mark(canvas, top - 1j * height, node, _EVENT + 1)

        return _Branch(width, height + mark, width / 2, draw)

    def stack(self, rows: Sequence[tuple[Condition | None, Label]]) -> _Branch:
        """Many inputs of one gate, one below another."""
        sizes = [label.extent(_SIZE) for _, label in rows]
        has_gates = any(isinstance(node, Gate) for node, _ in rows)
        mark = TRIANGLE_HEIGHT if has_gates else 2 * _EVENT
        heights = [max(height, mark) + 4 for _, height in sizes]

        def draw(canvas: Canvas, top: Point) -> None:
            start = top
            for (node, label), (width, _), height in zip(rows, sizes, heights, strict=True):
                level = top - 0.5j * height
                centre = level + 6 + mark / 2
                canvas.line(start, level, centre)
                if node is not None:
                    rise = TRIANGLE_HEIGHT / 2 if node in self.numbers else _EVENT
                    self.end_mark(canvas, centre + 1j * rise, node, _EVENT)
                canvas.text(level + 10 + mark + width / 2, label, _SIZE)
                start, top = level, top - 1j * height

        return _Branch(12 + mark + max(width for width, _ in sizes), sum(heights), 1.0, draw)

    def end_mark(self, canvas: Canvas, top: Point, node: Condition, radius: float) -> None:
        if node in self.numbers:
            transfer_triangle(canvas, top, self.numbers[node])
        elif isinstance(node, Gate):
            diamond(canvas, top - 1j * radius, radius)
        else:
            canvas.circle(top - 1j * radius, radius)


def _box_size(label: Label) -> tuple[float, float]:
    width, height = label.extent(_SIZE)
    return max(20.0, width + 8), height + 7 if label.text else 0.0


def _box(canvas: Canvas, top: Point, label: Label) -> None:
    if label.text:
        width, height = _box_size(label)
        canvas.box(top - 0.5j * height, width, height)
        canvas.text(top - 0.5j * height, label, _SIZE)
