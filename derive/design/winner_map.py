"""Which option is best over a grid of two parameters. Each cell is certain at its sample; borders are not traced."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import sympy
from flint import arb, ctx

from derive import progress
from derive.algebra.balls import evaluation
from derive.algebra.balls.evaluation import Values
from derive.algebra.balls.taylor import Taylor
from derive.analysis.solver import Solvers
from derive.analysis.validity import Premise
from derive.design.ranking import leads_at, tiers_of, whole_values
from derive.design.sweep import Curve, Point, is_whole, moved, pinned, point_at
from derive.errors import InputError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.phrases import Phrase, say
from derive.spec.ranges import Range
from derive.spec.spec import Spec

CELLS = 48
_LOGARITHMIC_FROM = 100

Winners = tuple[str, ...]


@dataclass(frozen=True)
class Axis:
    """`samples` are the centres of the cells, and `edges` their borders, for drawing; both in the parameter's unit."""

    parameter: sympy.Symbol
    unit: str
    scale: str  # linear, log or whole
    samples: tuple[Point, ...]
    edges: tuple[float, ...]

    def to_json(self) -> dict[str, Any]:
        """The samples as text, without the edges."""
        values = [sample.value.text() for sample in self.samples]
        return {"parameter": self.parameter.name, "unit": self.unit or None, "scale": self.scale, "values": values}


@dataclass(frozen=True)
class WinnerMap:
    """`winners[j][i]` is best at `x.samples[i]` and `y.samples[j]`: several in a tie, none where one has no value."""

    x: Axis
    y: Axis
    winners: tuple[tuple[Winners, ...], ...]

    @property
    def method(self) -> Phrase:
        """The caution that the map is only sampled."""
        sizes = {"columns": len(self.x.samples), "rows": len(self.y.samples)}
        return say(
            "The map is sampled at {columns} × {rows} points; a region smaller than a cell can be missed.", **sizes
        )

    def to_json(self) -> dict[str, Any]:
        """Both axes, and the winners row by row."""
        winners = [[list(cell) for cell in row] for row in self.winners]
        return {"sampled": True, "x": self.x.to_json(), "y": self.y.to_json(), "winners": winners}


def winner_map(
    solvers: Solvers,
    options: Mapping[str, sympy.Expr],
    across: Range,
    up: Range,
    values: Values,
    *,
    lower_is_better: bool = False,
    held: Values | None = None,
) -> WinnerMap:
    """The best options at each sample of two ranges. The other arguments are those of `rank`."""
    spec = solvers.spec
    (x, xs), (y, ys) = (_axis(spec, part, is_whole(spec, part.parameter, options.values())) for part in (across, up))
    # The models are solved once for each line of the grid, so the lines run along a continuous parameter.
    swapped = x.scale == "whole"
    (inner, inner_values), (outer, outer_values) = ((y, ys), (x, xs)) if swapped else ((x, xs), (y, ys))
    lines = []
    for done, fixed in enumerate(outer_values):
        progress.report("lines of the map", done, len(outer_values))

        def at(value: sympy.Expr, fixed: sympy.Expr = fixed) -> Values:
            return moved(spec, values, {outer.parameter: fixed, inner.parameter: value}, held or {})

        for end in (inner_values[0], inner_values[-1]):
            spec.check_values(at(end), at_an_end=True)
        line = _Line(solvers, options, inner, at, -1 if lower_is_better else 1)
        lines.append(tuple(map(line.winners, inner_values)))
    return WinnerMap(x, y, tuple(zip(*lines, strict=True)) if swapped else tuple(lines))


def _axis(spec: Spec, part: Range, whole: bool) -> tuple[Axis, list[sympy.Expr]]:
    """The axis, and its samples in the spec's time unit."""
    low, high = part.low, part.high
    first, last = (float(point_at(spec, part.parameter, end).value) for end in (low, high))
    steps = [sympy.Rational(2 * i + 1, 2 * CELLS) for i in range(CELLS)]
    if whole:
        scale, samples = "whole", whole_values(part.parameter, low, high)
        edges = [first - 0.5 + i for i in range(len(samples) + 1)]
    elif 0 < _LOGARITHMIC_FROM * first <= last < math.inf:
        scale, samples = "log", [low * sympy.Rational(f"{(last / first) ** float(step):.5g}") for step in steps]
        edges = [first * (last / first) ** (i / CELLS) for i in range(CELLS + 1)]
    else:
        scale, samples = "linear", [low + (high - low) * step for step in steps]
        edges = [first + (last - first) * i / CELLS for i in range(CELLS + 1)]
    points = tuple(point_at(spec, part.parameter, sample) for sample in samples)
    return Axis(part.parameter, spec.own_unit(part.parameter)[0], scale, points, tuple(edges)), samples


@dataclass
class _Line:
    """The options along one line of the grid. Balls settle nearly every cell; ties and odd points take longer."""

    solvers: Solvers
    options: Mapping[str, sympy.Expr]
    axis: Axis
    at: Callable[[sympy.Expr], Values]
    better: int

    def __post_init__(self) -> None:
        self.curves: dict[str, Taylor] = {}
        parameter, options = self.axis.parameter, self.options
        self.premises: set[Premise] = set()
        if self.axis.scale != "whole":
            with suppress(NoClosedFormError, UndefinedError, InputError):
                along = self.at(parameter)
                curves = {
                    name: Curve(pinned(self.solvers, x, along), x, along, parameter) for name, x in options.items()
                }
                self.premises = {premise for curve in curves.values() for premise in curve.premises.values()}
                self.curves = {name: Taylor(curve.formula, parameter) for name, curve in curves.items()}

    def winners(self, value: sympy.Expr) -> Winners:
        if self.curves and not any(premise.is_broken_at({self.axis.parameter: value}) for premise in self.premises):
            with suppress(UnsupportedError):
                return self._from_balls(value) or self._from_formulas(value)
        try:
            return tiers_of(self.options, leads_at(self.solvers, self.options, self.at(value), self.better))[0]
        except (UndefinedError, InputError):  # a pole, or a group with fewer members than it needs
            return ()

    def _from_balls(self, value: sympy.Expr) -> Winners:
        heights = {}
        with ctx.workprec(256), suppress(UnsupportedError):
            point = arb(evaluation.evaluate(value, {}))
            for name, taylor in self.curves.items():
                if (height := taylor(point, 1)) is None:
                    return ()
                heights[name] = self.better * height[0]
            top = max(heights, key=lambda name: heights[name].mid())
            same = tuple(name for name in heights if self.curves[name].expression == self.curves[top].expression)
            if all(heights[top] > heights[name] for name in heights if name not in same):
                return same
        return ()

    def _from_formulas(self, value: sympy.Expr) -> Winners:
        lead, point = {}, {self.axis.parameter: value}
        for pair in combinations(self.curves, 2):
            first, second = (self.curves[name].expression for name in pair)
            lead[pair] = 0 if first == second else self.better * evaluation.sign(first - second, point)
        return tiers_of(self.options, lead)[0]
