"""Curves, bars and maps. Dash patterns, markers and hatching tell things apart; colour only helps."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import NDArray

from derive.design.winner_map import WinnerMap
from derive.report.document import Drawing, Math
from derive.report.figures.canvas import saved, text_options
from derive.report.figures.lettering import SIZE, Label, Lettering
from derive.report.terms import Run

_DASHES = ((), (5, 2), (1, 1.4), (6, 1.6, 1, 1.6), (2.6, 1.4), (8, 1.6, 1, 1.6, 1, 1.6), (10, 3))
_COLOURS = ("#000000", "#0b5394", "#a61c00", "#2e6b1f", "#674ea7", "#8a5a00", "#444444")
_MARKERS = "os^DvPX"
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxx", "----", "||||")
_FILLS = ("1", "#dce8f5", "#f8e3dc", "#e1efdb", "#e8e2f3", "#f5ecd5", "0.85")


@dataclass(frozen=True)
class Scale:
    """An axis. `floor` is the lowest value that a logarithmic one must show."""

    title: object  # anything that `Lettering` takes
    logarithmic: bool = False
    whole: bool = False
    floor: float | None = None


@dataclass(frozen=True)
class Curve:
    """A point that has no value is `nan`."""

    label: Label
    x: Sequence[float]
    y: Sequence[float]


def curves_plot(
    curves: Sequence[Curve],
    x: Scale,
    y: Scale,
    letter: Lettering,
    width: float,
    levels: Sequence[tuple[float, Label]] = (),
    marks: Sequence[tuple[float, float]] = (),
    present: tuple[tuple[float, float], Label] | None = None,
) -> Drawing:
    """`levels` are horizontal lines, such as a requirement; `marks` are crossovers and optima.

    `present` is the point at which the design stands. With it, a lone curve is named by its axis only.
    """
    axes = _frame(width, min(max(0.42 * width + 55, letter(y.title).extent()[0] + 70), 300), x, y)
    for i, curve in enumerate(curves):
        style: dict[str, Any] = {"color": _COLOURS[i % 7], "dashes": _DASHES[i % 7] or (None, None)}
        if x.whole or len(curves) > 4:
            every = 1 if x.whole else (0.02 * i, 0.16)
            style.update(marker=_MARKERS[(i + i // 7) % 7], markersize=3.2, markevery=every, markerfacecolor="white")
        axes.plot(curve.x, curve.y, markeredgewidth=0.7, **style)
    are_named = len(curves) > 1 or (levels and not present)
    entries = [(line, curve.label) for line, curve in zip(axes.lines, curves, strict=True) if are_named]
    if present:
        (square,) = axes.plot(*present[0], "s", markersize=5.5, color="black", markerfacecolor="white", zorder=3)
        entries.append((square, present[1]))
    entries += [(axes.axhline(level, color="0.55", linewidth=1.6, zorder=1.8), label) for level, label in levels]
    for mark in marks:
        axes.axvline(mark[0], color="0.5", linewidth=0.5, dashes=(2, 2))
        axes.plot(*mark, marker="o", markersize=4, color="black")
    axes.set_xlim(min(curve.x[0] for curve in curves), max(curve.x[-1] for curve in curves))
    if x.whole:
        axes.set_xlim(curves[0].x[0] - 0.2, curves[0].x[-1] + 0.2)
    if y.floor:
        top = max(value for curve in curves for value in (*curve.y, *(level for level, _ in levels)) if value > 0)
        bottom = min([y.floor, *(level for level, _ in levels)])
        axes.set_ylim(bottom / 1.5, top * (1.5 * top / bottom) ** 0.06)
    axes.grid(color="0.9", linewidth=0.4)
    return _finished(axes, (x, y), entries, letter, width)


def bar_chart(bars: Sequence[tuple[Label, float]], scale: Scale, letter: Lettering, width: float) -> Drawing:
    """The first bar is on top and darkest."""
    axes = _frame(width, 42 + 14 * len(bars), scale, None)
    heights = [value for _, value in bars]
    shades = ["0.25" if value == heights[0] else "0.75" for value in heights]
    # On a logarithmic axis a bar from 0 would run off the page, hidden only by clipping.
    left = 10 ** math.floor(math.log10(min(x for x in heights if x > 0) / 1.5)) if scale.logarithmic else 0
    lengths = [value - left if value else 0 for value in heights]
    axes.barh(range(len(bars)), lengths, 0.65, left, color=shades, edgecolor="black", linewidth=0.5)
    if scale.logarithmic:
        axes.set_xlim(left=left)
    axes.set_yticks(range(len(bars)), [label.text for label, _ in bars])
    for tick, (label, _) in zip(axes.get_yticklabels(), bars, strict=True):
        tick.set(**text_options(label))
    axes.tick_params(axis="y", length=0)
    axes.invert_yaxis()
    return _finished(axes, (scale,), [], letter, width)


def region_map(
    chart: WinnerMap, options: list[str], scales: tuple[Scale, Scale], letter: Lettering, width: float
) -> Drawing:
    """A region for each option or tie that is best somewhere. `options` give the order of the legend."""
    found = {cell for row in chart.winners for cell in row if cell}
    cells = sorted(found, key=lambda cell: (len(cell), options.index(cell[0]), cell))
    winners = [[cells.index(cell) if cell else -1 for cell in row] for row in chart.winners]
    names = [letter(" = ".join(cell)) for cell in cells]
    axes = _frame(width, 0.72 * width, *scales)
    # The outer cells are repeated at the border of the plot, so that the regions reach it.
    grid = np.pad(np.array(winners), 1, mode="edge")
    x, y = (
        [edges[0], *((a + b) / 2 for a, b in pairwise(edges)), edges[-1]] for edges in (chart.x.edges, chart.y.edges)
    )
    entries = []
    for winner, (name, lead) in enumerate(zip(names, _leads(grid, len(names), scales), strict=True)):
        fill, hatch = _FILLS[winner % 7], _HATCHES[winner % 7] or None
        axes.contourf(x, y, lead, [0, 2], colors=[fill], hatches=[hatch])
        if lead.min() < 0:
            axes.contour(x, y, lead, [0], colors="black", linewidths=0.7)
        entries.append((Patch(edgecolor="black", linewidth=0.5, facecolor=fill, hatch=hatch), name))
    return _finished(axes, scales, entries, letter, width)


def _leads(grid: NDArray[np.int_], count: int, scales: tuple[Scale, Scale]) -> list[NDArray[np.float64]]:
    """For each winner, a field that is positive in its region. Blurring takes the steps of the grid out of the borders,
    but is not used where it would wipe out a thin region."""
    from scipy.ndimage import gaussian_filter

    for blur in (1.2, 0.0):
        spread = [0 if scale.whole else blur for scale in reversed(scales)]
        regions = ((grid == k).astype(float) for k in range(-1, count))
        shares = np.array([gaussian_filter(region, spread, mode="nearest") for region in regions])
        leads = [shares[k] - np.delete(shares, k, axis=0).max(axis=0) for k in range(1, count + 1)]
        if all((lead > 0).sum() >= 0.8 * (grid == k).sum() for k, lead in enumerate(leads)):
            break
    return leads


def _frame(width: float, height: float, x: Scale, y: Scale | None) -> Axes:
    axes = Figure(figsize=(width / 72, height / 72), dpi=72).add_subplot()
    if x.logarithmic:
        axes.set_xscale("log")
    if y and y.logarithmic:
        axes.set_yscale("log")
    return axes


def _number_axis(axis: Axis, scale: Scale, letter: Lettering) -> None:
    """Ticks have the language's decimal mark. A common power of ten goes in the title; no offset hides in a corner."""
    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high / low) if scale.logarithmic else 0
    if decades > 0.8:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2.2 else (1,), numticks=8))
    else:
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=scale.whole))
    axis.set_minor_formatter(NullFormatter())
    ticks = [Decimal(f"{tick:.14g}") for tick in axis.get_majorticklocs() if low <= tick <= high]
    largest = max(map(abs, ticks), default=Decimal(1))
    power = largest.adjusted() if not scale.logarithmic and largest and not 0.002 <= largest < 100_000 else 0
    factor = Math(lambda out: out.fenced(f"{out.sign('times')} {out.raised('10', str(power))}"))
    title = letter(Run((scale.title, " ", factor)) if power else scale.title)
    axis.set_label_text(title.text, **text_options(title))
    ticks = [tick.scaleb(-power) for tick in ticks]
    places = max((-int(tick.normalize().as_tuple().exponent) for tick in ticks), default=0)

    def written(value: float, _: int | None) -> str:
        number = Decimal(0 if not decades and abs(value) < 1e-12 * (high - low) else f"{value:.14g}").scaleb(-power)
        if decades >= 2.2 and not (low >= 0.009 and high <= 1100):
            return f"$10^{{{number.adjusted()}}}$"
        if not decades and 0 < places < 16:
            return f"${'-' * (number < 0)}{letter.maths.digits(f'{abs(number):.{places}f}')}$"
        return f"${letter.maths.decimal(number)}$"

    # Bare digits look the same as text, and are then spared matplotlib's slow parser of maths.
    axis.set_major_formatter(FuncFormatter(lambda *tick: re.sub(r"^\$([\d.]+)\$$", r"\1", written(*tick))))


def _finished(
    axes: Axes, scales: Sequence[Scale], entries: Sequence[tuple[Any, Label]], letter: Lettering, width: float
) -> Drawing:
    """Numbers the axes, and puts the legend under the plot, where it can cover nothing."""
    for axis, scale in zip((axes.xaxis, axes.yaxis), scales, strict=False):
        _number_axis(axis, scale, letter)
    figure = cast(Figure, axes.figure)
    room = 0.0
    if entries:
        widest = max(label.extent()[0] for _, label in entries) + 42
        rows = math.ceil(len(entries) / max(1, int(width // widest)))
        columns = math.ceil(len(entries) / rows)
        ordered = [entry for column in range(columns) for entry in entries[column::columns]]  # to be read across
        options: dict[str, Any] = {"frameon": False, "handlelength": 2.8, "columnspacing": 1.2, "borderaxespad": 0}
        handles = [handle for handle, _ in ordered]
        legend = figure.legend(handles, ["-"] * len(ordered), loc="lower center", ncols=columns, **options)
        for text, (_, label) in zip(legend.get_texts(), ordered, strict=True):
            text.set(text=label.text, **text_options(label))
        room = rows * (max(label.extent()[1] for _, label in entries) + 0.55 * SIZE) + 5
        figure.set_figheight(figure.get_figheight() + room / 72)
    FigureCanvasPdf(figure)
    figure.tight_layout(pad=0.3, rect=(0, room / 72 / figure.get_figheight(), 1, 1))
    return saved(figure), width
