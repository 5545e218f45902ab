"""Expected rewards of a large chain at a time, from steps that only add and multiply non-negative numbers.

Uniformisation takes about Λt steps, where Λ is the largest exit rate, and its error bound is rigorous. A stiff chain
takes a few hundred implicit steps instead, however large Λt is, and their error is estimated. Such steps smooth a
wave away, and then agree with each other on a wrong value. So steps that keep waves first show how fine they must be.
"""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cached_property

import numpy as np
from flint import arb, arb_mat, ctx
from scipy import sparse

from derive import limits, progress
from derive.algebra.balls import estimates
from derive.algebra.balls.evaluation import Number
from derive.algebra.chains.numeric import Vector, check_operations, extended
from derive.algebra.chains.numeric.extended import Array, Real
from derive.algebra.chains.numeric.frontal import Factors

_NEGLIGIBLE_BITS = extended.LEAST_EXPONENT + 150
_OPERATIONS_PER_CALL = 3000  # what a call of NumPy costs, in multiplications
_CHEAP_UNIFORMISATION = 600_000_000
_IMPLICIT_STEPS = (128, 512, 2048, 8192, 32768)
_STEPS_WORTH_A_TRY = 2048
_LOST = arb(2) ** (_NEGLIGIBLE_BITS + 200)
_DEGREES = (20, 24, 28)
# The bound on rounding alone leaves fewer bits where the widest numbers are doubles.
_WANTED_BITS = 37 if extended.ROUNDING < 1e-17 else 31
_FAINTEST_WAVE = 1e-11
_COARSEST_WAVE = 2  # radians a step; beyond this, trapezoidal steps keep a wave that has in truth died away
_DAMPING_STEPS, _FILTER_STEPS = 6, 8
_LARGE_FACTORS = 200_000
_DRIFT = 1e60  # how far a vector may move from the one that its doubles are scaled by


class _Walk:
    """The rewards after 0, 1, 2, ... steps, kept for the next time that is asked for."""

    def __init__(self, step: Callable[[Array], Array], start: Array, rewards: Array, cost: float) -> None:
        self.step, self.vector, self.rewards, self.cost = step, start, rewards, cost
        self.earned = [rewards @ start]

    def first(self, count: int) -> Array:
        check_operations(count * self.cost)
        negligible = np.ldexp(Real(1), _NEGLIGIBLE_BITS)
        while len(self.earned) < count:
            self.vector = self.step(self.vector)
            self.earned.append(self.rewards.dot(self.vector))
            if len(self.earned) % 16 == 0:
                self.vector[self.vector < negligible] = 0  # arithmetic on subnormal numbers is very slow
                progress.report("stepping through time", len(self.earned), count)
        return np.array(self.earned[:count])


class Stepping:
    """As `Exponential`. Raises `FloatingPointError` for a value below the machine's range."""

    def __init__(self, rates: Sequence[Vector], initial: Vector, rewards: Sequence[Vector], accumulated: bool) -> None:
        self.size, self.accumulated = len(rates), accumulated
        self.rates, self.start = extended.matrix(rates), extended.vector(initial, self.size)
        self.rewards = np.array([extended.vector(reward, self.size) for reward in rewards])
        self.largest = [max((arb(x).upper() for x in reward.values()), default=arb(0)) for reward in rewards]
        self.leaving = self.rates.sum(axis=1)
        self.pace = self.leaving.max() * Real(1.125)
        self.cost = self.rates.nnz + 2 * self.size + _OPERATIONS_PER_CALL
        self._implicit: dict[int, tuple[_Walk, _Implicit]] = {}
        self._frequencies: dict[tuple[int, int], float] = {}

    def at(self, time: Number, needed: Collection[int]) -> list[Number]:
        """The `needed` rewards have ten digits. The first two get them too unless that takes much more work."""
        with ctx.workprec(256), np.errstate(under="ignore"):
            time = arb(time).mid()
            jumps = extended.balls(np.array([self.pace]))[0] * time
            work = float(jumps) * self.cost
            for steps in self._worth_trying(time, work):
                found, cost = self._implicitly(time, steps, {0, 1, *needed})
                if all(_is_sharp(found[k]) for k in (needed if steps >= _STEPS_WORTH_A_TRY else (0, 1, *needed))):
                    estimates.declare()
                    return found
                if any(0 < abs(found[k]).upper() < _LOST for k in needed):
                    raise FloatingPointError
                if work < min(8 * steps * cost, limits.current().operations):
                    break
            check_operations(work)
            found = self._uniformised(time, jumps)
            if any(found[k].rel_accuracy_bits() < 10 and not found[k].is_zero() for k in needed):
                raise FloatingPointError
            return found

    def _worth_trying(self, time: arb, work: float) -> list[int]:
        """The numbers of implicit steps that are fine enough. None are if uniformisation takes less `work`."""
        if work <= _CHEAP_UNIFORMISATION:
            return []
        for steps in _IMPLICIT_STEPS:
            exponent, walk, solve = self._stepper(time, steps)
            count = int(float(time / arb(2) ** exponent))
            if (exponent, steps) not in self._frequencies:
                check_operations(steps * walk.cost)
                self._frequencies[exponent, steps] = solve.frequency(self.start, steps)
            frequency = self._frequencies[exponent, steps]
            # N steps damp a wave by exp(-angle²/2N), and interpolation makes up for no more than a part of that.
            least = max((frequency * count) ** 2 / 8, 0 if steps == _IMPLICIT_STEPS[0] else 4 * steps)
            if work < min(4 * min(least, _IMPLICIT_STEPS[-1]) * walk.cost, limits.current().operations):
                return []
            if frequency < _COARSEST_WAVE:
                break
        return [steps for steps in _IMPLICIT_STEPS if steps >= least]

    @cached_property
    def _uniform(self) -> _Walk:
        forward = ((self.rates + sparse.diags_array(self.pace - self.leaving)) / self.pace).T.tocsr()
        return _Walk(forward.dot, self.start, self.rewards, self.cost)

    def _uniformised(self, time: arb, jumps: arb) -> list[arb]:
        """The rewards after k jumps, weighted with the Poisson probability of k jumps."""
        mean = extended.reals([jumps])[0]
        mode, beyond = int(mean), int(10 * math.sqrt(mean)) + 30
        # Rounding: a sum over the ways into a state at each step, and the diagonal, which is at least a ninth.
        per_step = int(np.bincount(self.rates.indices).max() + 9 * np.diff(self.rates.indptr).max()) + 16
        peak = (mode * jumps.log() - jumps - arb(mode + 1).lgamma()).exp()
        while True:
            count = mode + beyond
            earned = self._uniform.first(count)
            if self.accumulated:
                earned = np.vstack([0 * earned[0], np.cumsum(earned[:-1], axis=0) / self.pace])
            below = np.cumprod(np.arange(mode, 0, -1, dtype=Real) / mean)[::-1]
            above = np.cumprod(mean / np.arange(mode + 1, count, dtype=Real))
            sums = [peak * total for total in extended.balls(np.concatenate([below, [1], above]) @ earned)]
            tail = ((count - 1) * jumps.log() - jumps - arb(count).lgamma()).exp() / (1 - jumps / count)
            lost = arb(2) ** _NEGLIGIBLE_BITS * count * self.size
            scales = [largest * (time if self.accumulated else 1) for largest in self.largest]
            if tail < lost or all(tail * scale * 2**60 <= total for scale, total in zip(scales, sums, strict=True)):
                blur = 1 + arb(0, (count * per_step + self.size) * extended.ROUNDING / 2)
                return [total * blur + arb(0, (tail + lost) * x) for x, total in zip(scales, sums, strict=True)]
            beyond += beyond // 2

    def _stepper(self, time: arb, steps: int) -> tuple[int, _Walk, "_Implicit"]:
        """For steps of the length 2^exponent, of which at least `steps` fit into the time."""
        exponent = math.floor(float((time / steps).log()) / math.log(2))
        if exponent not in self._implicit:
            rate = np.ldexp(Real(1), -exponent)
            factors = Factors(self.rates, np.full(self.size, rate))
            solve = _Implicit(factors, self.rates, rate, factors.size > _LARGE_FACTORS and steps <= 2048)
            cost = factors.size // (4 if solve.doubles else 1) + 3 * _OPERATIONS_PER_CALL * len(factors.blocks)
            self._implicit[exponent] = _Walk(solve, self.start, self.rewards, cost), solve
        return exponent, *self._implicit[exponent]

    def _implicitly(self, time: arb, steps: int, asked: Collection[int]) -> tuple[list[arb], float]:
        """The rewards, from at least `steps` implicit steps up to the time; and the cost of one such step."""
        exponent, walk, solve = self._stepper(time, steps)
        length = arb(2) ** exponent

        def sequence(k: int) -> Callable[[list[int]], list[arb]]:
            def terms(places: list[int]) -> list[arb]:
                earned = walk.first(max(places) + 1)[:, k]
                if self.accumulated:
                    earned = np.ldexp(np.concatenate([[0], np.cumsum(earned[1:])]), exponent)
                if not earned[places].min() > np.ldexp(Real(1), _NEGLIGIBLE_BITS + 100):
                    raise FloatingPointError
                return extended.balls(earned[places])

            return terms

        blur = 1 + arb(0, 2 * solve.factors.error + 4 * steps * solve.rounding)
        found = []
        for k, largest in enumerate(self.largest):
            if largest == 0 or k not in asked:
                found.append(arb(0, largest))
                continue
            try:
                found.append(_sharpened(sequence(k), time / length, solve.rounding) * blur)
            except FloatingPointError:  # all that is known is that it is no larger than the terms that lead up to it
                last = int(float(time / length))
                (size,) = extended.balls(walk.first(last + 1)[last // 2 :, k].max(keepdims=True))
                found.append(arb(0, 4 * size * (time if self.accumulated else 1) + _LOST / 2))
        return found, walk.cost


def _is_sharp(ball: arb) -> bool:
    return bool(ball.is_zero() or ball.rel_accuracy_bits() >= _WANTED_BITS)


class _Implicit:
    """One implicit step: the distribution after a time that is exponential with the given rate."""

    def __init__(self, factors: Factors, rates: Array, rate: Real, doubles: bool) -> None:
        self.factors, self.rates, self.rate = factors, rates, rate
        self.doubles = doubles and 1e-30 < rate < 1e30 and rates.data.max() < 1e30
        self.rounding = float(np.finfo(float).eps) if self.doubles else 4 * extended.ROUNDING
        self.moving = np.diff(rates.indptr) > 0
        self._scaled: tuple[Array, Factors] | None = None
        self._settled: Real | None = None

    def __call__(self, vector: Array) -> Array:
        if self._settled is not None:  # every state that can be left now changes by one and the same factor
            after = np.where(self.moving, vector * self._settled, vector)
            return after if self.moving.all() else np.where(self.moving, after, after + after @ self.rates / self.rate)
        after = self._solved(vector)
        if vector[self.moving].all():
            ratios = after[self.moving] / vector[self.moving]
            if np.ptp(ratios) < 4 * self.rounding * ratios.max():
                self._settled = ratios.mean()
        return after

    def frequency(self, start: Array, steps: int) -> float:
        """In radians a step, that of the wave that is left in the distribution after so many steps; 0 if none is.

        Trapezoidal steps keep the height of a wave, however fast it is. A few implicit steps before them remove what
        dies at once, and differences after them what changes slowly.
        """
        factors = self.factors.in_doubles(np.ones_like(start)) if self.doubles else self.factors
        vector, rate = (start.astype(float), float(self.rate)) if self.doubles else (start, self.rate)
        for _ in range(_DAMPING_STEPS):
            vector = factors.times(vector * rate)
        for _ in range(steps):
            vector = 2 * factors.times(vector * rate) - vector
        for _ in range(_FILTER_STEPS):
            vector = vector - factors.times(vector * rate)
        if np.abs(vector).sum() < _FAINTEST_WAVE:
            return 0.0
        smoothed = factors.times(vector * rate)  # a step divides a mode e^(zk) by 1 - z
        return float(np.abs(vector - smoothed).sum() / np.abs(smoothed).sum())

    def _solved(self, vector: Array) -> Array:
        if self._scaled is not None:
            scale, factors = self._scaled
            relative = factors.times((vector * self.rate / scale).astype(float))
            if relative.min() > 1 / _DRIFT and relative.max() < _DRIFT:
                return relative * scale
        after = self.factors.times(vector * self.rate)
        in_range = self.doubles and after.min() > np.ldexp(Real(1), _NEGLIGIBLE_BITS + 1000)
        self._scaled = (after.copy(), self.factors.in_doubles(after)) if in_range else None
        return after


def _sharpened(terms: Callable[[list[int]], list[arb]], time: arb, rounding: float) -> arb:
    """f(time), where term j is the mean of f over an Erlang time of j stages with mean 1 each.

    If f is e^(at) times a polynomial, term j is (1 - a)^-j times a polynomial in j, and each polynomial gives the
    other. So the terms around the time are interpolated, with and without a factor that follows their trend.
    """
    middle = float(time)
    plain = _interpolated(terms, time, arb(1), middle, rounding)
    if plain.rel_accuracy_bits() >= _WANTED_BITS + 2:
        return plain
    for _ in range(6):
        here, after = terms([int(middle), int(middle) + 1])
        trend = (after / here).mid()
        middle = min(max(math.sqrt(middle * float(time / trend)), float(time) / 2), 3 * float(time))
    return min(plain, _interpolated(terms, time, trend, middle, rounding), key=lambda ball: ball.rad())


def _interpolated(
    terms: Callable[[list[int]], list[arb]], time: arb, trend: arb, middle: float, rounding: float
) -> arb:
    """The radius is ten times the spread over three degrees, plus the effect of noise in the terms."""
    reach = min(middle / 2, 8 * math.sqrt(middle))
    orders = []
    with ctx.workprec(1024):
        for degree in _DEGREES:
            places = sorted({round(middle + reach * math.cos(math.pi * i / degree)) for i in range(degree + 1)})
            scaled = time / trend
            moments = arb_mat([[arb(j).rising(k) / scaled**k for j in places] for k in range(len(places))])
            weights = moments.solve(arb_mat([[1]] * len(places)), nonstop=True).entries()
            parts = [w * term / trend**j for w, term, j in zip(weights, terms(places), places, strict=True)]
            orders.append(sum(parts, arb(0)))
        spread = max(abs(order - orders[-1]).upper() for order in orders[1:])
        spread = max(spread, abs(orders[0] - orders[-1]).upper() / 100)
        noise = 2 * rounding * sum(map(abs, parts))
        return (orders[-1] + arb(0, 10 * spread + noise)) * (time - scaled).exp()
