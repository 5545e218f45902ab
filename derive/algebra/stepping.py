"""Expected rewards of a large chain at a time, from steps that only add and multiply non-negative numbers.

Uniformisation takes about Λt steps, where Λ is the largest exit rate, and its error bound is rigorous. A stiff chain
takes a few hundred implicit steps instead, however large Λt is, and their error is estimated.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from flint import arb, arb_mat, ctx
from scipy import sparse

from derive import limits, progress
from derive.algebra import extended
from derive.algebra.extended import Array, Real
from derive.algebra.frontal import Factors
from derive.algebra.numbers import Number
from derive.algebra.occupation import Vector, check_operations

_NEGLIGIBLE_BITS = extended.LEAST_EXPONENT + 150
_OPERATIONS_PER_CALL = 3000  # what a call of NumPy costs, in multiplications
_CHEAP_UNIFORMISATION = 600_000_000
_IMPLICIT_STEPS = (128, 512, 2048, 8192, 32768)
_DEGREES = (20, 24, 28)
_WANTED_BITS = 38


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
            self.earned.append(self.rewards @ self.vector)
            if len(self.earned) % 16 == 0:
                self.vector[self.vector < negligible] = 0  # arithmetic on subnormal numbers is very slow
                progress.report("stepping through time", len(self.earned), count)
        return np.array(self.earned[:count])


class Stepping:
    """As `Exponential`. Raises `FloatingPointError` for a value below the machine's range."""

    def __init__(self, rates: Sequence[Vector], initial: Vector, rewards: Sequence[Vector], accumulated: bool) -> None:
        self.size, self.accumulated = len(rates), accumulated
        self.rates, self.start = extended.matrix(rates), extended.vector(initial, self.size)
        self.rewards = sparse.csr_array(np.array([extended.vector(reward, self.size) for reward in rewards]))
        self.largest = [max((arb(x).upper() for x in reward.values()), default=arb(0)) for reward in rewards]
        self.leaving = self.rates.sum(axis=1)
        self.pace = self.leaving.max() * Real(1.125)
        self.cost = self.rates.nnz + 2 * self.size + _OPERATIONS_PER_CALL
        self._implicit: dict[int, tuple[_Walk, float]] = {}
        self._known: dict[str, list[arb]] = {}

    def at(self, time: Number) -> list[Number]:
        with ctx.workprec(256), np.errstate(under="ignore"):
            key = arb(time).str(30, radius=False)
            if key not in self._known:
                self._known[key] = self._best(arb(time))
            return self._known[key]

    def _best(self, time: arb) -> list[arb]:
        jumps = extended.balls(np.array([self.pace]))[0] * time
        work = float(jumps) * self.cost
        if work > _CHEAP_UNIFORMISATION:
            for steps in _IMPLICIT_STEPS:
                found, cost = self._implicitly(time, steps)
                if all(ball.is_zero() or ball.rel_accuracy_bits() >= _WANTED_BITS for ball in found):
                    return found
                if work < min(8 * steps * cost, limits.current().operations):
                    break
        check_operations(work)
        return self._uniformised(time, jumps)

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
            if all((tail + lost) * scale * 2**50 <= total for scale, total in zip(scales, sums, strict=True)):
                blur = 1 + arb(0, (count * per_step + self.size) * extended.ROUNDING / 2 + 2.0**-50)
                return [total * blur for total in sums]
            if tail < lost:
                raise FloatingPointError
            beyond += beyond // 2

    def _implicitly(self, time: arb, steps: int) -> tuple[list[arb], float]:
        """The rewards, from at least `steps` implicit steps up to the time; and the cost of one such step."""
        exponent = math.floor(float((time / steps).log()) / math.log(2))
        if exponent not in self._implicit:
            rate = np.ldexp(Real(1), -exponent)
            factors = Factors(self.rates, np.full(self.size, rate))
            cost = factors.size + 3 * _OPERATIONS_PER_CALL * len(factors.blocks)
            step = _until_settled(lambda vector: factors.times(vector * rate), self.rates, self.leaving, rate)
            self._implicit[exponent] = _Walk(step, self.start, self.rewards, cost), factors.error
        walk, error = self._implicit[exponent]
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

        blur = 1 + arb(0, 4 * error + 64 * steps * extended.ROUNDING)
        found = [
            top if top == 0 else _sharpened(sequence(k), time / length) * blur for k, top in enumerate(self.largest)
        ]
        return found, walk.cost


def _until_settled(
    step: Callable[[Array], Array], rates: Array, leaving: Array, rate: Real
) -> Callable[[Array], Array]:
    """`step`, replaced by a multiplication once it scales every state that can be left by the same factor."""
    moving = leaving > 0
    factor = None

    def shortened(vector: Array) -> Array:
        nonlocal factor
        if factor is not None:
            after = np.where(moving, vector * factor, vector)
            return np.where(moving, after, after + after @ rates / rate)
        after = step(vector)
        if vector[moving].all():
            ratios = after[moving] / vector[moving]
            if np.ptp(ratios) < 16 * extended.ROUNDING * ratios.max():
                factor = ratios.mean()
        return after

    return shortened


def _sharpened(terms: Callable[[list[int]], list[arb]], time: arb) -> arb:
    """f(time), where term j is the mean of f over an Erlang time of j stages with mean 1 each.

    If f is e^(at) times a polynomial, term j is (1 - a)^-j times a polynomial in j, and each polynomial gives the
    other. So the terms around the time are interpolated, with and without a factor that follows their trend.
    """
    middle = float(time)
    plain = _interpolated(terms, time, arb(1), middle)
    if plain.rel_accuracy_bits() >= _WANTED_BITS + 4:
        return plain
    for _ in range(6):
        here, after = terms([int(middle), int(middle) + 1])
        trend = (after / here).mid()
        middle = min(max(math.sqrt(middle * float(time / trend)), float(time) / 2), 3 * float(time))
    return min(plain, _interpolated(terms, time, trend, middle), key=lambda ball: ball.rad())


def _interpolated(terms: Callable[[list[int]], list[arb]], time: arb, trend: arb, middle: float) -> arb:
    """The radius is ten times the spread over three degrees, plus the effect of noise in the terms."""
    reach = min(middle / 2, 8 * math.sqrt(middle))
    estimates = []
    with ctx.workprec(512):
        for degree in _DEGREES:
            places = sorted({round(middle + reach * math.cos(math.pi * i / degree)) for i in range(degree + 1)})
            scaled = time / trend
            moments = arb_mat([[arb(j).rising(k) / scaled**k for j in places] for k in range(len(places))])
            weights = moments.solve(arb_mat([[1]] * len(places)), nonstop=True).entries()
            parts = [w * term / trend**j for w, term, j in zip(weights, terms(places), places, strict=True)]
            estimates.append(sum(parts))
        spread = max(abs(estimate - estimates[-1]).upper() for estimate in estimates[1:])
        spread = max(spread, abs(estimates[0] - estimates[-1]).upper() / 100)
        noise = 16 * extended.ROUNDING * sum(map(abs, parts))
        return (estimates[-1] + arb(0, 10 * spread + noise)) * (time - scaled).exp()
