"""The Markov renewal equation u = a + u∗K in machine numbers, by Galerkin's method, with an estimate of the error.

Time is cut into equal cells. In each, a measure is an atom at the start plus a polynomial density. Fixed delays are
whole numbers of cells wherever that can be afforded, so that kinks and jumps fall between cells and cost no accuracy.
The equations of all cells form one convolution, which the fast Fourier transform solves.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from derive.errors import LimitError

Array = NDArray[np.float64]

_ORDER = 6  # polynomials in a cell
_LOW_ORDERS = 3, 4
_NODES, _WEIGHTS = (np.array(legendre.leggauss(12)) + np.array([[1], [0]])) / 2
_FEWEST_CELLS, _MOST_CELLS = 32, 2048
_MOST_WORK = 1e8  # cells times the cube of the unknowns in a cell
_PADDING = 4
_ALIASING = 1e-14, 1e-15  # by turns, so that it shows in the difference of two solutions
_ENOUGH, _POOR = 1e-10, 1e-7
_SAFETY = 8
_ROUGHEST = 40  # a value that is fewer times its error has no digit


@dataclass(frozen=True)
class Kernel:
    """Row i tells of a period that begins in i: column j that the next begins in j, the last column what is earned.

    `density` maps times to such matrices, and `atoms` are the masses at single times. `breaks` are the times at which
    the density is not smooth, and `scales` the mean and the spread of each law.
    """

    initial: Array
    density: Callable[[Array], Array]
    atoms: Sequence[tuple[Fraction, Array]]
    breaks: Sequence[Fraction]
    scales: Sequence[tuple[float, float]]


class Renewal:
    """The rate of earning or, if `accumulated`, all that is earned. The solutions serve every time asked for."""

    def __init__(self, kernel: Kernel, accumulated: bool) -> None:
        self.kernel, self.accumulated = kernel, accumulated
        self._solved: dict[tuple[Fraction, int, float, int], Array] = {}
        self._decays: dict[Fraction, float] = {}
        affordable = _MOST_WORK / (len(kernel.initial) * (_ORDER + 1)) ** 3
        if affordable < 4 * _FEWEST_CELLS:
            raise LimitError("the process has too many regeneration states for its value in time to be computed")
        self.most_cells = min(_MOST_CELLS, 2 ** int(math.log2(affordable)))
        below = math.lcm(*(x.denominator for x in kernel.breaks))
        self.unit = Fraction(math.gcd(*(int(x * below) for x in kernel.breaks)) or 1, below)

    def at(self, time: Fraction) -> tuple[float, float]:
        """The value and its estimated error, for a time above 0. One that is lost in the rounding is 0."""
        horizon = self._horizon(time * Fraction(9, 8))
        value, error = self._refined(horizon, time, 0.0)
        if error > _POOR * abs(value) and not self.accumulated and (decay := self._decay(horizon)):
            value, error = min((value, error), self._refined(horizon, time, decay), key=lambda pair: pair[1])
        if error > _POOR * abs(value) and self._needs_short_cells(horizon):
            rough, fine = (self._value(horizon, int(horizon / self.unit), time, 0.0, order) for order in _LOW_ORDERS)
            if (change := _SAFETY * abs(rough - fine) + _ENOUGH * abs(fine)) < error:
                value, error = fine, change
        if abs(value) > _ROUGHEST * error:
            return value, error
        if self._is_lost([error], horizon):
            return 0.0, 0.0
        hint = "The time may span too many delays, or the value may be too small beside earlier ones."
        raise LimitError("no digit of the value at this time can be established", hint=hint)

    def _needs_short_cells(self, horizon: Fraction) -> bool:
        """Whether the delays span too many cells to be halved, and few enough for polynomials of a low order."""
        return bool(self.kernel.breaks) and self.most_cells < 2 * horizon / self.unit <= 16 * self.most_cells

    def _is_lost(self, numbers: Sequence[float], horizon: Fraction) -> bool:
        """Whether they vanish beside the largest value up to the horizon."""
        largest = max(abs(self._value(horizon, _FEWEST_CELLS, horizon * Fraction(k, 16))) for k in range(16))
        return max(map(abs, numbers[-3:])) <= _ENOUGH * largest

    def _decay(self, horizon: Fraction) -> float:
        """The rate at which earlier values die away. Taking it out keeps the digits of a far tail."""
        if horizon not in self._decays:
            self._decays[horizon] = 0.0
            if horizon > 16 * self._finest:
                with suppress(LimitError):
                    early, late = (self.at(horizon * Fraction(k, 16))[0] for k in (2, 3))
                    if 0 < late < early * 0.8:
                        self._decays[horizon] = min(0.97 * 16 * math.log(early / late), 650) / float(horizon)
        return self._decays[horizon]

    def _refined(self, horizon: Fraction, time: Fraction, decay: float) -> tuple[float, float]:
        """The cells are halved until three solutions agree."""
        aligned = int(horizon / self.unit) if self.kernel.breaks else 0
        cells = max(_FEWEST_CELLS, aligned if 2 * aligned <= self.most_cells else 0)
        # Cells much longer than the laws see only the mean of an oscillation, and would agree on it.
        resolved = max(int(horizon / self._finest), 1)
        cells = max(cells, resolved if 4 * resolved <= self.most_cells else 0)
        found: list[float] = []
        last = math.inf
        while cells <= self.most_cells:
            found.append(self._value(horizon, cells, time, decay))
            cells *= 2
            change = max((abs(x - found[-1]) for x in found[-3:-1]), default=math.inf)
            if len(found) > 2 and change <= _ENOUGH * abs(found[-1]):
                break
            if len(found) > 3 and last <= change and (change < _POOR * abs(found[-1]) or self._is_lost(found, horizon)):
                break  # only rounding is left
            last = change
        error = _SAFETY * max(abs(found[-1] - found[-2]), change / 8) + 1e-12 * abs(found[-1])
        if 2 * aligned > self.most_cells or 4 * resolved > self.most_cells:
            error += self._unseen(time, found[-1], decay)
        return found[-1], error

    @property
    def at_start(self) -> float:
        """The rate of earning at the time 0."""
        return float(self.kernel.initial @ self.kernel.density(np.zeros(1))[0, :, -1])

    @property
    def _finest(self) -> Fraction:
        return self._horizon(Fraction(min(mean for mean, _ in self.kernel.scales) / 2))

    def _horizon(self, time: Fraction) -> Fraction:
        return self.unit * Fraction(2) ** math.ceil(math.log2(time / self.unit))

    def _unseen(self, time: Fraction, value: float, decay: float) -> float:
        """What long cells miss: the ripple at the latest time at which short ones can be afforded. It only fades."""
        longest = Fraction(max(mean for mean, _ in self.kernel.scales))
        width = min(self._finest, self.unit) if self.kernel.breaks else self._finest
        horizon = min(max(width * self.most_cells, self._horizon(16 * longest)), self._horizon(time))
        times = [horizon * Fraction(k, 1009) for k in range(600, 900, 3)]
        fine, coarse = (
            np.array([self._value(horizon, cells, x, decay) for x in times])
            for cells in (self.most_cells, max(_FEWEST_CELLS, int(self.most_cells * horizon / self._horizon(time) / 8)))
        )
        ripple, level = float(abs(fine - coarse).max()), float(abs(fine).max())
        return 2 * ripple * (min(1, abs(value) / level) if level else 1)

    def _value(self, horizon: Fraction, cells: int, time: Fraction, decay: float = 0.0, order: int = _ORDER) -> float:
        width = horizon / cells
        if (key := (width, cells, decay, order)) not in self._solved:
            self._solved[key] = _solve(self.kernel, *key)
        earned, cell = self._solved[key], int(time / width)
        series, place = earned[cell, 1:] * (2 * np.arange(order) + 1), 2 * float(time / width - cell) - 1
        if not self.accumulated:
            return float(legendre.legval(place, series)) / float(width)
        within = legendre.legval(place, legendre.legint(series, lbnd=-1)) / 2
        return float(earned[:cell, :2].sum() + earned[cell, 0] + within)


def _basis(places: Array, count: int) -> Array:
    return np.asarray(legendre.legvander(2 * places - 1, count - 1), dtype=float)


@cache
def _shifts(order: int) -> Array:
    """[c, m, a, b]: what moves from polynomial a to moment b, c cells on, for each moment m of a shift."""
    found = np.zeros((2, 2 * order, order, order))
    for shift, weight, moments in zip(_NODES, _WEIGHTS, _basis(_NODES, 2 * order), strict=True):
        for carry, (low, high) in enumerate([(0, 1 - shift), (1 - shift, 1)]):
            places = low + (high - low) * _NODES
            source = _basis(places, order) * (2 * np.arange(order) + 1) * (high - low) * _WEIGHTS[:, None]
            moved = source.T @ _basis(places + shift - carry, order)
            found[carry] += (weight * moments * (2 * np.arange(2 * order) + 1))[:, None, None] * moved
    return found


def _moments(kernel: Kernel, width: Fraction, cells: int, order: int) -> Array:
    """Those of the density in each cell. Panels shrink towards each break and follow each narrow law."""
    step, end = float(width), float(width * cells)
    graded = np.concatenate([2.0 ** np.arange(-400, -40, 1.5), 2.0 ** np.arange(-40, 4, 0.5)]) * step
    edges = [np.arange(cells + 1) * step, graded, np.array([float(x) for x in kernel.breaks])]
    edges += [mean + spread * np.arange(-16, 17) / 2 for mean, spread in kernel.scales]
    bounds = np.unique(np.clip(np.concatenate(edges), 0, end))
    lengths = np.diff(bounds)
    cell = np.minimum(((bounds[:-1] + lengths / 2) / step).astype(int), cells - 1)
    times = bounds[:-1, None] + lengths[:, None] * _NODES
    values = kernel.density(times.ravel())
    weights = _basis(times / step - cell[:, None], 2 * order) * (lengths[:, None] * _WEIGHTS)[..., None]
    found = np.zeros((cells, 2 * order, values[0].size))
    np.add.at(found, cell, weights.transpose(0, 2, 1) @ values.reshape(*times.shape, -1))
    return found.reshape(cells, 2 * order, *values.shape[1:])


def _solve(kernel: Kernel, width: Fraction, cells: int, decay: float, order: int) -> Array:
    """What is earned in each cell: the atom, then the moments of the density."""
    size, basis = len(kernel.initial), order + 1
    moments = _moments(kernel, width, cells, order)
    blocks = np.zeros((cells + 1, size, basis, size + 1, basis))
    for time, mass in kernel.atoms:
        cell, place = divmod(time / width, 1)
        if cell < cells and place:
            moments[cell] += _basis(np.array([float(place)]), 2 * order)[0, :, None, None] * mass
        elif cell < cells:
            blocks[cell] += np.einsum("ij,ab->iajb", mass, np.eye(basis))
    blocks[:-1, :, 0, :, 1:] += moments[:, :order].transpose(0, 2, 3, 1)
    for carry, shifts in enumerate(_shifts(order)):
        blocks[carry : cells + carry, :, 1:, :, 1:] += np.einsum("cmij,mab->ciajb", moments, shifts, optimize=True)
    length, unknowns = _PADDING * cells, size * basis
    aliasing = _ALIASING[(cells.bit_length() + order) % 2]
    damping = np.exp(np.arange(cells) * (math.log(aliasing) / length + decay * float(width)))
    images = np.fft.rfft(blocks[:-1].reshape(cells, unknowns, -1) * damping[:, None, None], length, axis=0)
    start = np.zeros((1, unknowns, 1))
    start[0, ::basis, 0] = kernel.initial
    entering = np.linalg.solve(np.eye(unknowns) - images[:, :, :unknowns].transpose(0, 2, 1), start)
    earned = (entering * images[:, :, unknowns:]).sum(axis=1)
    return np.asarray(np.fft.irfft(earned, length, axis=0)[:cells] / damping[:, None], dtype=float)


def exponentials(generator: Array, times: Array) -> Array:
    """The first row of e^(Qx) for each time x. No term is negative, so small entries keep their digits."""
    size, fastest = len(generator), float(-generator.diagonal().min())
    if size == 1 or not fastest:
        return np.outer(np.exp(-fastest * times), np.eye(size)[0])
    jumps = np.eye(size) + generator / fastest
    whole, part = np.divmod(np.minimum(times * fastest, 2.0**60), 1)
    term, rows = np.exp(-part)[:, None] * np.eye(size)[0], np.zeros((len(times), size))
    power, square = np.eye(size) / math.e, np.zeros((size, size))
    for k in range(1, size + 20):
        rows, square = rows + term, square + power
        term, power = term @ jumps * (part / k)[:, None], power @ jumps / k
    while whole.any():
        whole, odd = np.divmod(whole, 2)
        rows, square = np.where(odd[:, None] > 0, rows @ square, rows), square @ square
    return rows
