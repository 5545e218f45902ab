"""The mean time that an absorbing chain spends in each state, by elimination without subtraction.

This is the method of Grassmann, Taksar and Heyman: a pivot is the sum of the rates that leave its state, never a
difference. Each result is then a ratio of sums of products of rates, and is right relative to its own size.
"""

import heapq
from collections.abc import Callable, Mapping
from contextlib import suppress

from flint import arb, arf, ctx, fmpq

from derive import progress
from derive.algebra.balls.evaluation import Number
from derive.algebra.chains.numeric import Times, Vector, check_operations, relative_radius

_MOST_STATES_EXACT = 40
# Elimination in Python does about three million updates a second; arrays do a hundred times more, with fewer digits.
_UPDATES_PER_STATE = 25
_FEW_UPDATES = 150_000
_OPERATIONS_PER_UPDATE = 200
# From this precision on, even the times that underflow in arrays get their digits.
PRECISION_FOR_THE_SMALLEST = 1024


class _TooMuchWorkError(Exception):
    pass


class Occupation:
    """`rates` lead between the states, and `exits` out of them all. An exit must be reachable from every state."""

    def __init__(self, rates: Mapping[int, Vector], exits: Vector) -> None:
        self.rates, self.exits = rates, exits
        self._by_precision: dict[int, _Elimination] = {}
        self._arrays: Times | None = None
        self._underflows = False
        self._budget: float = _FEW_UPDATES + _UPDATES_PER_STATE * len(rates)

    def times(self, start: Vector) -> dict[int, Number]:
        """The mean time in each state, given the probability of starting in each."""
        if self._underflows and ctx.prec >= PRECISION_FOR_THE_SMALLEST:
            self._arrays, self._budget = None, float("inf")
        if self._arrays is None:
            with suppress(_TooMuchWorkError):
                if ctx.prec not in self._by_precision:
                    self._by_precision[ctx.prec] = _Elimination(self.rates, self.exits, self._budget)
                return self._by_precision[ctx.prec].times(start)
        from derive.algebra.chains.numeric import frontal

        try:
            self._arrays = self._arrays or frontal.solver(self.rates, self.exits, self._underflows)
            return self._arrays(start)
        except FloatingPointError:  # beyond the range of the machine's numbers
            self._budget = float("inf") if self._underflows else 0
            self._arrays, self._underflows = None, True
            return self.times(start)


class _Elimination:
    """In fractions if the chain is small, and otherwise in floating point with guard digits and any exponent."""

    def __init__(self, rates: Mapping[int, Vector], exits: Vector, budget: float) -> None:
        given = (rate for row in (exits, *rates.values()) for rate in row.values())
        self.exact = len(rates) <= _MOST_STATES_EXACT and all(isinstance(rate, fmpq) for rate in given)
        self.precision = ctx.prec + 64
        # A result is a ratio of polynomials of degree n in the rates, with positive coefficients. Changing the rates
        # out of k states by a share e changes it by at most 2ke, and each of n eliminations rounds at most n rows.
        size = len(rates) + 2
        self.error = 4 * size * relative_radius(exits, *rates.values()) + arb(8 * size**3) / 2**self.precision
        self.steps: list[tuple[int, Number, dict[int, Number], dict[int, Number]]] = []
        with ctx.workprec(self.precision):
            convert: Callable[[Number], Number] = fmpq if self.exact else _rounded
            rows = {state: {j: convert(rate) for j, rate in row.items()} for state, row in rates.items()}
            for state, rate in exits.items():
                rows[state][-1] = convert(rate)
            self._eliminate(rows, budget)

    def _eliminate(self, rows: dict[int, dict[int, Number]], budget: float) -> None:
        sources: dict[int, set[int]] = {state: set() for state in (*rows, -1)}
        for state, row in rows.items():
            for target in row:
                sources[target].add(state)
        queue = [(len(sources[state]) * len(row), state) for state, row in rows.items()]
        heapq.heapify(queue)
        work, size = 0, len(rows)
        while queue:
            cost, state = heapq.heappop(queue)
            if state not in rows or cost != len(sources[state]) * len(rows[state]):
                continue
            work += cost
            if work + cost * len(rows) // 4 > budget:
                raise _TooMuchWorkError
            check_operations(work * _OPERATIONS_PER_UPDATE)
            row = rows.pop(state)
            total = sum(row.values())
            shares = {target: rate / total for target, rate in row.items()}
            inflows = {source: rows[source].pop(state) for source in sources.pop(state)}
            for source, inflow in inflows.items():
                into = rows[source]
                for target, share in shares.items():
                    into[target] = into[target] + inflow * share if target in into else inflow * share
                into.pop(source, None)
            shares.pop(-1, None)
            for target in shares:
                sources[target].update(inflows)
                sources[target] -= {state, target}
            for neighbour in inflows.keys() | shares.keys():
                heapq.heappush(queue, (len(sources[neighbour]) * len(rows[neighbour]), neighbour))
            self.steps.append((state, total, shares, inflows))
            progress.report("eliminating states", len(self.steps), size)

    def times(self, start: Vector) -> dict[int, Number]:
        with ctx.workprec(self.precision):
            entering = {state: share if self.exact else _rounded(share) for state, share in start.items()}
            for state, _, shares, _ in self.steps:
                if state in entering:
                    for target, share in shares.items():
                        entering[target] = entering.get(target, 0) + entering[state] * share
            times: dict[int, Number] = {}
            for state, total, _, inflows in reversed(self.steps):
                times[state] = sum((times[i] * rate for i, rate in inflows.items()), entering.get(state, 0)) / total
            if self.exact:
                return times
            blur = 1 + arb(0, self.error + 2 * relative_radius(start))
            return {state: arb(time) * blur for state, time in times.items()}


def _rounded(number: Number) -> arf:
    return arf(tuple(arb(number).mid().man_exp()))
