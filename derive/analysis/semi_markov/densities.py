"""The kernel of a process in machine numbers: when a period ends, what follows, and what is earned meanwhile."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from scipy import special

from derive.algebra.balls.evaluation import Values, evaluate
from derive.algebra.chains.numeric.renewal import Array, Kernel, Renewal, exponentials
from derive.analysis.semi_markov.periods import Period, Rows
from derive.analysis.semi_markov.timeline import Timeline, components
from derive.errors import UnsupportedError
from derive.expressions.distributions import Distribution


@dataclass(frozen=True)
class _Part:
    """A law that is no mixture. Without a `spread` it is a fixed time. `centre` is near its median."""

    survival: Callable[[Array], Any]
    density: Callable[[Array], Any]
    centre: float
    spread: float
    breaks: tuple[Fraction, ...] = ()


def _part(law: Distribution) -> _Part:
    numbers = [float(evaluate(x, {})) for x in law.parameters]
    first, last = numbers[0], numbers[-1]
    if law.family in ("fixed", "uniform"):
        exact = [Fraction(x.p, x.q) if x.is_Rational else Fraction(float(x)) for x in law.parameters]
        breaks, width = tuple(x for x in exact if x), last - first
        if not width:
            return _Part(lambda x: 1.0 * (x < first), np.zeros_like, first, 0, breaks[:1])
        return _Part(
            lambda x: np.clip((last - x) / width, 0, 1),
            lambda x: ((first <= x) & (x < last)) / width,
            (first + last) / 2,
            width / 4,
            breaks,
        )
    if law.family == "weibull":
        return _Part(
            lambda x: np.exp(-((x / last) ** first)),
            lambda x: first / last * np.exp(special.xlogy(first - 1, x / last) - (x / last) ** first),
            last,
            last / first,
        )
    if law.family == "lognormal":
        return _Part(
            lambda x: special.ndtr((first - np.log(x)) / last),
            lambda x: np.exp(-(((np.log(x) - first) / last) ** 2) / 2) / (np.maximum(x, 1e-300) * last * _ROOT_OF_2_PI),
            math.exp(first),
            math.exp(first) * last,
        )
    shape = 1 if law.family == "exponential" else first
    return _Part(
        lambda x: special.gammaincc(shape, last * x),
        lambda x: last * np.exp(special.xlogy(shape - 1, last * x) - last * x - math.lgamma(shape)),
        shape / last,
        math.sqrt(shape) / last,
    )


_ROOT_OF_2_PI = math.sqrt(2 * math.pi)


class _NumericPeriod:
    """One row of the kernel."""

    def __init__(self, timeline: Timeline, period: Period, values: Values) -> None:
        def number(expression: sympy.Expr) -> float:
            return float(evaluate(sympy.S(expression), values))

        def outcomes(rows: Rows, earned: list[sympy.Expr]) -> Array:
            table = [[rows[i].get(j, 0) for j in timeline.periods] for i in period.states]
            return np.array([list(map(number, [*row, amount])) for row, amount in zip(table, earned, strict=True)])

        self.generator = np.array([list(map(number, row)) for row in period.generator().tolist()])
        self.running = outcomes(period.exits, [timeline.rate_in(period, i) for i in period.states])
        self.firing = [outcomes(x.fires, [timeline.bonus(x, i) for i in period.states]) for x in period.timers]
        self.laws = [[(number(weight), _part(law)) for weight, law in components(x.law)] for x in period.timers]
        self.parts = [part for law in self.laws for _, part in law]
        sharp = [{part.breaks for _, part in law if not part.spread} for law in self.laws]
        if sum(map(len, sharp)) > len(set().union(*sharp)):
            raise UnsupportedError("two timers may end at the same moment, so neither wins the race")

    def _lasting(self, times: Array, but: int = -1) -> Array:
        """The probability of each state, while no timer has fired; one may be left out."""
        rows = exponentials(self.generator, times)
        for k, law in enumerate(self.laws):
            if k != but:
                rows = rows * np.sum([weight * part.survival(times) for weight, part in law], axis=0)[:, None]
        return rows

    def density(self, times: Array) -> Array:
        found = self._lasting(times) @ self.running
        for k, law in enumerate(self.laws):
            if any(part.spread for _, part in law):
                own = np.sum([weight * part.density(times) for weight, part in law], axis=0)
                found += own[:, None] * (self._lasting(times, k) @ self.firing[k])
        return found

    def atoms(self) -> Iterator[tuple[Fraction, Array]]:
        for k, law in enumerate(self.laws):
            for weight, part in law:
                if not part.spread:
                    yield part.breaks[0], weight * self._lasting(np.array([part.centre]), k)[0] @ self.firing[k]


def renewal_equation(timeline: Timeline, values: Values) -> Renewal:
    """For a timeline with numbers in its laws."""
    rows = [_NumericPeriod(timeline, period, values) for period in timeline.periods.values()]
    parts, units = [part for row in rows for part in row.parts], np.eye(len(rows))

    def density(times: Array) -> Array:
        with np.errstate(all="ignore"):  # far in a tail, a power overflows on its way to a density of 0
            return np.stack([row.density(times) for row in rows], axis=1)

    kernel = Kernel(
        np.array([float(evaluate(timeline.initial.get(i, sympy.S.Zero), values)) for i in timeline.periods]),
        density,
        [(time, np.outer(units[i], mass)) for i, row in enumerate(rows) for time, mass in row.atoms()],
        sorted({time for part in parts for time in part.breaks}),
        list({(part.centre, part.spread) for part in parts}),
    )
    return Renewal(kernel, timeline.accumulated)
