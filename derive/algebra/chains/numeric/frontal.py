"""Elimination without subtraction for large chains, a block of states at a time.

States with few neighbours go first, in rounds of states that are not neighbours of each other. The rest are put in
an order of small bandwidth, and only the dense front between the eliminated states and the others is held.
"""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from flint import arb
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from derive import progress
from derive.algebra.balls import estimates
from derive.algebra.balls.evaluation import Number
from derive.algebra.chains.numeric import Times, Vector, check_operations, extended, relative_radius
from derive.algebra.chains.numeric.extended import Array, Real, product
from derive.algebra.chains.numeric.visits import summed_times

_MOST_NEIGHBOURS_IN_ROUNDS = 20
_LEAST_SHARE_IN_A_ROUND = 0.02
_BLAS_SPEED_UP = 10
_LEAST_DOUBLE_KEPT = 1e-220
_ROUNDING_IN_DOUBLES = 2.0**-43


@dataclass(frozen=True)
class _Block:
    """`stay[i, j]` is the mean time in j from i until the block is left, and `onward` says for which of `later`."""

    states: Array
    later: Array
    stay: Array
    onward: Array
    inflow: Array


class Factors:
    """`rates` is a sparse matrix without a diagonal, and `exits` the rate out of the chain from each state."""

    def __init__(self, rates: Array, exits: Array) -> None:
        self.blocks: list[_Block] = []
        # Rounding errors add up along the order of elimination and are never amplified. This allows for eight in the
        # same direction at every state; it is an estimate, some hundred times the errors that the tests measure.
        self.error = 8 * len(exits) * extended.ROUNDING
        self._through_front(*self._in_rounds(rates, exits.copy()))
        self.size = sum(block.stay.size + block.onward.size + block.inflow.size for block in self.blocks)

    def times(self, start: Array) -> Array:
        """The mean time in each state, given the probability of starting in each."""
        times = start.copy()
        for block in self.blocks:
            times[block.later] += _left(times[block.states], block.onward)
        for block in reversed(self.blocks):
            times[block.states] = _left(times[block.states] + _left(times[block.later], block.inflow), block.stay)
        return times

    def in_doubles(self, scale: Array) -> Factors:
        """For vectors divided by `scale`, a solution. Near it they fit in doubles, which are several times faster."""

        def scaled(matrix: Array, rows: Array, columns: Array) -> Array:
            if not isinstance(matrix, np.ndarray):
                return (sparse.diags_array(scale[rows]) @ matrix @ sparse.diags_array(1 / scale[columns])).astype(float)
            entries = matrix * scale[rows, None] / scale[columns]
            return np.where(entries > _LEAST_DOUBLE_KEPT, entries, 0).astype(float)

        made = copy(self)
        made.blocks = [
            replace(
                block,
                stay=scaled(block.stay, block.states, block.states),
                onward=scaled(block.onward, block.states, block.later),
                inflow=scaled(block.inflow, block.later, block.states),
            )
            for block in self.blocks
        ]
        return made

    def _in_rounds(self, rates: Array, exits: Array) -> tuple[Array, Array, Array]:
        states = np.arange(len(exits))
        while len(states) > 200 and rates.nnz < _MOST_NEIGHBOURS_IN_ROUNDS * len(states):
            chosen = _cheap_strangers(rates)
            if chosen.mean() < _LEAST_SHARE_IN_A_ROUND:
                break
            kept = ~chosen
            leaving, staying = rates[chosen][:, kept], rates[kept]
            inflow, mean_stay = staying[:, chosen], 1 / (leaving.sum(axis=1) + exits[chosen])
            stay = sparse.diags_array(mean_stay, format="csr")
            onward = stay @ leaving
            _check_range(onward.data, inflow.data, exits[chosen] * mean_stay, mean_stay, leaving.data)
            self.blocks.append(_Block(states[chosen], states[kept], stay, onward, inflow))
            rates = staying[:, kept] + inflow @ onward
            rates = (sparse.triu(rates, 1) + sparse.tril(rates, -1)).tocsr()
            exits, states = exits[kept] + inflow @ (exits[chosen] * mean_stay), states[kept]
        return rates, exits, states

    def _through_front(self, rates: Array, exits: Array, states: Array) -> None:
        if not len(states):
            return
        order, joins = _front_order(rates)
        rates, exits, states = rates[order][:, order], exits[order], states[order]
        widths = np.cumsum(np.bincount(joins, minlength=len(states))) - np.arange(len(states))
        check_operations(float((widths.astype(float) ** 2).sum()) / _BLAS_SPEED_UP)
        width = int(np.clip(widths.max() // 4, 32, 512))
        front, held = np.arange(0), np.zeros((0, 0), dtype=Real)
        for first in range(0, len(states), width):
            progress.report("eliminating states", first, len(states))
            count = min(width, len(states) - first)
            members = first + np.flatnonzero(joins[first:] < first + count)
            places = np.searchsorted(members, front)
            dense = rates[members][:, members].toarray()
            dense[np.ix_(places, places)] = held
            own, front = members[:count], members[count:]
            leaving, inflow = dense[:count, count:], dense[count:, :count]
            stay = _stays(dense[:count, :count], exits[own] + leaving.sum(axis=1))
            onward = product(stay, leaving)
            _check_range(stay, onward, inflow, leaving, exits[own])
            exits[front] += inflow @ (stay @ exits[own])
            held = product(inflow, onward)
            held += dense[count:, count:]
            self.blocks.append(_Block(states[own], states[front], *map(np.asfortranarray, (stay, onward, inflow))))
        if width * int(widths.max()) ** 2 >= extended.LARGE_PRODUCT:
            self.error += _ROUNDING_IN_DOUBLES


def _left(vector: Array, matrix: Array) -> Array:
    return np.dot(vector, matrix) if isinstance(matrix, np.ndarray) else vector @ matrix


def _check_range(*factors: Array) -> None:
    """Raises, if underflow is to raise, where a product of two entries could underflow: sparse products never tell."""
    least = min(factor.min(where=factor > 0, initial=1) for factor in factors)
    np.multiply(least, least)


def _stays(rates: Array, exits: Array) -> Array:
    """The mean time in each state of a dense block from each, by halves. The diagonal of `rates` is not read."""
    if len(exits) == 1:
        return 1 / exits.reshape(1, 1)
    half = len(exits) // 2
    across, back = rates[:half, half:], rates[half:, :half]
    first = _stays(rates[:half, :half], exits[:half] + across.sum(axis=1))
    onward, returned = product(first, across), product(back, first)
    second = _stays(rates[half:, half:] + product(back, onward), exits[half:] + returned @ exits[:half])
    stays = np.empty(rates.shape, dtype=Real)
    stays[half:, half:] = second
    stays[half:, :half] = product(second, returned)
    stays[:half, half:] = product(onward, second)
    stays[:half, :half] = first + product(onward, stays[half:, :half])
    return stays


def _neighbours(rates: Array) -> Array:
    pattern = sparse.csr_array((np.ones(rates.nnz), rates.indices, rates.indptr), shape=rates.shape)
    return (pattern + pattern.T).tocsr()


def _cheap_strangers(rates: Array) -> Array:
    """A mask of states that add few transitions when they go, no two of them neighbours."""
    graph = _neighbours(rates)
    cost = np.diff(rates.indptr).astype(np.int64) * np.bincount(rates.indices, minlength=rates.shape[0])
    chosen, free = np.zeros(len(cost), dtype=bool), cost <= 2 * np.median(cost)
    for state in np.argsort(cost, kind="stable").tolist():
        if free[state]:
            chosen[state] = True
            free[graph.indices[graph.indptr[state] : graph.indptr[state + 1]]] = False
    return chosen


def _front_order(rates: Array) -> tuple[Array, Array]:
    """An order of the states, with hubs last, and for each place in it the step at which it joins the front."""
    graph = _neighbours(rates)
    degrees = np.diff(graph.indptr)
    hubs = degrees > 10 * np.median(degrees) + 10
    others = np.flatnonzero(~hubs)
    banded = others[reverse_cuthill_mckee(graph[others][:, others], symmetric_mode=True)]
    order = np.concatenate([banded, np.flatnonzero(hubs)])
    ordered = (graph[order][:, order] + sparse.eye_array(len(order))).tocsr()
    return order, np.minimum.reduceat(ordered.indices, ordered.indptr[:-1])


def solver(rates: Mapping[int, Vector], exits: Vector, may_underflow: bool) -> Times:
    """Raises `FloatingPointError` where a number leaves the machine's range.

    If it `may_underflow`, the smallest times lose their digits and the others keep theirs.
    """
    place = {state: i for i, state in enumerate(rates)}

    def placed(entries: Vector) -> dict[int, Number]:
        return {place[state]: entry for state, entry in entries.items()}

    uncertainty = 4 * len(place) * relative_radius(exits, *rates.values())
    with np.errstate(all="raise", under="ignore" if may_underflow else "raise"):
        matrix = extended.matrix([placed(row) for row in rates.values()])
        leaving = extended.vector(placed(exits), len(place))
        factors = cache(lambda: Factors(matrix, leaving))
        lost = _lost_share(factors(), matrix.sum(axis=1) + leaving) if may_underflow else arb(0)

    def times(start: Vector) -> dict[int, Number]:
        with np.errstate(all="raise", under="ignore" if may_underflow else "raise"):
            entering = extended.vector(placed(start), len(place))
            summed = None if factors.cache_info().currsize else summed_times(matrix, leaving, entering)
            found, error = summed or (factors().times(entering), factors().error)
            if not may_underflow:
                _check_range(found, 1 / found)
        estimates.declare()
        blur, middles = 1 + arb(0, error + uncertainty + relative_radius(start)), extended.balls(found)
        floor = arb(0, lost * (1 + sum(middles)))
        return {state: time * blur + floor for state, time in zip(place, middles, strict=True)}

    return times


def _lost_share(factors: Factors, leaving: Array) -> arb:
    """The share of all the time that underflow can move.

    An underflow changes a rate by the least number there is, times a rate and a mean stay at most. A change d in the
    rates out of each state moves the times by no more than their sum, times 2d, times the longest mean time to exit.
    """
    longest, fastest = extended.balls(np.array([factors.times(np.ones_like(leaving)).sum(), leaving.max()]))
    share = arb(2) ** extended.LEAST_EXPONENT * len(leaving) ** 3 * (1 + fastest) ** 2 * (1 + longest) ** 2
    if not share < arb(2) ** (extended.LEAST_EXPONENT // 2):  # too few of the times would keep their digits
        raise FloatingPointError
    return share
