"""The symbols of a fault tree, after IEC 61025. A new kind of gate needs only an entry in `GATE_SYMBOLS`."""

from collections.abc import Callable

from matplotlib.path import Path

from derive.algebra.boolean.logic import Gate
from derive.report.figures.canvas import Canvas, Point
from derive.report.figures.lettering import Label, Lettering

GATE_HEIGHT = 18.0
TRIANGLE_HEIGHT = 13.0


def _outline(canvas: Canvas, top: Point, *points: Point, straight: tuple[int, ...] = ()) -> None:
    codes = [Path.MOVETO, *(Path.LINETO if i in straight else Path.CURVE3 for i in range(1, len(points)))]
    canvas.path([top + point for point in points], codes, "white")


def _shield(canvas: Canvas, top: Point, half: float) -> None:
    _outline(canvas, top, 0, half + 1 - 4j, half - 19j, -13j, -half - 19j, -half - 1 - 4j, 0)


def _and(canvas: Canvas, top: Point, gate: Gate, letter: Lettering) -> None:
    _outline(canvas, top, 0, 9, 9 - 9j, 9 - 18j, -9 - 18j, -9 - 9j, -9, 0, straight=(3, 4, 5))


def _or(canvas: Canvas, top: Point, gate: Gate, letter: Lettering) -> None:
    _shield(canvas, top, 9.5)


def _not(canvas: Canvas, top: Point, gate: Gate, letter: Lettering) -> None:
    canvas.polygon([top - 4j, top + 8 - 18j, top - 8 - 18j])
    canvas.circle(top - 2j, 2)


def _xor(canvas: Canvas, top: Point, gate: Gate, letter: Lettering) -> None:
    _shield(canvas, top, 9.5)
    canvas.path([top + 9.5 - 22j, top - 16j, top - 9.5 - 22j], [Path.MOVETO, Path.CURVE3, Path.CURVE3])


def _voting(canvas: Canvas, top: Point, gate: Gate, letter: Lettering) -> None:
    _shield(canvas, top, 12)
    votes = letter(f"{gate.needed}/{len(gate.inputs)}")
    canvas.text(top - 10j, votes, min(7.0, 7.0 * 17 / votes.extent(7.0)[0]))


# By operator. Each draws downwards from the point that it is given.
GATE_SYMBOLS: dict[str, Callable[[Canvas, Point, Gate, Lettering], None]] = {
    "and": _and,
    "or": _or,
    "not": _not,
    "xor": _xor,
    "atleast": _voting,
}


def transfer_triangle(canvas: Canvas, apex: Point, number: Label) -> None:
    """The same number stands where a gate is used and where it is drawn."""
    foot = apex - 1j * TRIANGLE_HEIGHT
    canvas.polygon([apex, foot + 8, foot - 8])
    canvas.text(foot + 3.8j, number, 7.0 if len(number.text) == 1 else 6.0)


def diamond(canvas: Canvas, centre: Point, radius: float) -> None:
    """The sign of an event that is not developed."""
    canvas.polygon([centre + radius * corner for corner in (1j, 1.4, -1j, -1.4)])
