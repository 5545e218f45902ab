"""Drawing a graph whose nodes have their places: edges bend around nodes, and labels find room of their own."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import itemgetter

import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray

from derive.report.figures.canvas import Canvas, Point
from derive.report.figures.lettering import SIZE, Label

_SAMPLES = np.linspace(0, 1, 41)
# Where along an edge a label is tried, best first.
_PLACES = (20, 16, 24, 13, 27, 10, 30, 7, 33)
# Among more edges than this, a label beside its edge could be taken for that of a neighbour, so it sits on it.
_DENSE = 40
Curve = NDArray[np.complex128]


@dataclass(frozen=True)
class Node:
    """A circle, with a second one inside if it is `ringed`."""

    centre: Point
    radius: float
    label: Label | None = None
    fill: str = "white"
    ringed: bool = False


@dataclass(frozen=True)
class Edge:
    """Its ends are indices of nodes."""

    tail: int
    head: int
    label: Label | None = None
    directed: bool = True


@dataclass(frozen=True)
class Spot:
    """Where a label stands. One that is `on_line` hides a piece of its own edge."""

    centre: Point
    half: Point
    on_line: bool

    def overlaps(self, centre: Point, half: Point) -> bool:
        """Whether it meets the box with this centre and half diagonal."""
        apart = self.centre - centre
        return abs(apart.real) < self.half.real + half.real and abs(apart.imag) < self.half.imag + half.imag


def _parallel(first: Curve, second: Curve) -> bool:
    turn = (first[-1] - first[0]) * np.conj(second[-1] - second[0])
    return bool(abs(turn.imag) < 0.2 * abs(turn))


class Graph:
    """`overlaps` counts the labels that found no free spot; `clutter` grows with the edges that labels cover."""

    def __init__(self, nodes: Sequence[Node], edges: Sequence[Edge], size: float = SIZE) -> None:
        self.nodes, self.edges, self.size = nodes, edges, size
        self.centres = np.array([node.centre for node in nodes])
        self.radii = np.array([node.radius for node in nodes])
        self.controls: list[Point] = []
        self.overlaps = 0
        self.clutter = 0.0
        self.curves: list[Curve] = []
        for i in range(len(edges)):
            self._route(i)
        self.spots: dict[int, Spot] = {}
        lengths = [abs(curve[-1] - curve[0]) for curve in self.curves]
        for i in sorted((i for i, edge in enumerate(edges) if edge.label), key=lengths.__getitem__):
            self._place(i)

    def _route(self, index: int) -> None:
        edge = self.edges[index]
        start, end = self.nodes[edge.tail].centre, self.nodes[edge.head].centre
        twins = [i for i, other in enumerate(self.edges) if {other.tail, other.head} == {edge.tail, edge.head}]
        others = [i for i in range(len(self.nodes)) if i not in (edge.tail, edge.head)]
        if edge.tail == edge.head:
            self.controls.append(start + 60j)
            self.curves.append(start + (self.nodes[edge.tail].radius + 3) * (1j - 1j * np.exp(-2j * np.pi * _SAMPLES)))
            return
        tried = []
        for bulge in (0, 8, -8, 16, -16, 24, -24, 32, -32, 42, -42, 54, -54, 68, -68):
            control = (start + end) / 2 + 2j * bulge * (end - start) / abs(end - start)
            curve = (1 - _SAMPLES) ** 2 * start + 2 * _SAMPLES * (1 - _SAMPLES) * control + _SAMPLES**2 * end
            gaps = np.abs(curve[:, None] - self.centres[others]) - self.radii[others]
            cost = 1000 * int((gaps.min(axis=0) < 4).sum()) + abs(bulge) + 3 * (bulge < 0)
            cost += 100 * (len(twins) == 2 and bulge == 0)
            cost += 500 * sum(abs(curve[20] - other[20]) < 7 and _parallel(curve, other) for other in self.curves)
            tried.append((cost, control, curve))
            if cost < 100:
                break
        cost, control, curve = min(tried, key=itemgetter(0))
        self.clutter += 20 * (cost // 1000)
        self.controls.append(control)
        self.curves.append(curve)

    def _place(self, index: int) -> None:
        edge, curve = self.edges[index], self.curves[index]
        assert edge.label is not None
        half = complex(*edge.label.extent(self.size)) / 2 + (1.2 + 0.8j)
        foreign = np.concatenate([other for i, other in enumerate(self.curves) if i != index] or [np.zeros(0, complex)])
        bend = self.controls[index] - (curve[0] + curve[-1]) / 2
        dense = len(self.edges) > _DENSE
        penalties = {1: 0.0, -1: 0.8 if abs(bend) < 1 else 3.0, 0: -1.0 if dense else 1.5}  # outside, inside, on it
        tried = []
        for rank, place in enumerate(_PLACES):
            along = curve[place + 1] - curve[place - 1]
            normal = 1j * along / abs(along)
            if (normal.conjugate() * (bend if abs(bend) > 1 else 0.3 + 1j)).real < 0:
                normal = -normal
            reach = abs(normal.real) * half.real + abs(normal.imag) * half.imag + 1
            for side, penalty in penalties.items():
                spot = Spot(complex(curve[place] + side * reach * normal), half, side == 0)
                apart = foreign - spot.centre
                covered = int(((np.abs(apart.real) < half.real + 2) & (np.abs(apart.imag) < half.imag + 2)).sum())
                hiding = (2 + covered) * (1 + abs(side)) if covered else 0
                cost = 1000 * self._collisions(spot) + hiding + penalty + 0.3 * rank
                tried.append((cost, spot))
            least, best = min(tried, key=itemgetter(0))
            if least <= 0.3 * (rank + 1) - dense:
                break
        self.overlaps += least >= 999
        self.clutter += (least + 1) % 1000 - 1
        self.spots[index] = best

    def _collisions(self, spot: Spot) -> int:
        apart = self.centres - spot.centre
        across, up = np.abs(apart.real) - spot.half.real, np.abs(apart.imag) - spot.half.imag
        gaps = np.hypot(np.maximum(across, 0), np.maximum(up, 0))
        room = 6 if spot.on_line else 1  # for an arrowhead
        return int((gaps < self.radii + room).sum()) + sum(spot.overlaps(s.centre, s.half) for s in self.spots.values())

    def draw(self) -> Canvas:
        """Edges first, then the nodes over them, then the labels."""
        canvas = Canvas()
        for edge, curve, control in zip(self.edges, self.curves, self.controls, strict=True):
            if edge.tail == edge.head:
                canvas.line(*curve)
            else:
                canvas.path([curve[0], control, curve[-1]], [Path.MOVETO, Path.CURVE3, Path.CURVE3], width=0.6)
            if edge.directed:
                head = self.nodes[edge.head]
                outside = int(np.flatnonzero(np.abs(curve - head.centre) > head.radius + 3)[-1:].sum())
                towards = head.centre - curve[outside]
                tip = head.centre - towards / abs(towards) * (head.radius + 0.6)
                canvas.arrowhead(tip, curve[min(outside + 1, 40)] - curve[max(outside - 1, 0)])
        for node in self.nodes:
            canvas.circle(node.centre, node.radius, node.fill, 0.8)
            if node.ringed:
                canvas.circle(node.centre, node.radius - 1.8, node.fill, 0.5)
            if node.label:
                canvas.text(node.centre, node.label, self.size)
        for index, spot in self.spots.items():
            if label := self.edges[index].label:
                canvas.text(spot.centre, label, self.size, backed=spot.on_line)
        return canvas
