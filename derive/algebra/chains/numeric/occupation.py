"""The mean time that an absorbing chain spends in each state, by elimination without subtraction.

This is the method of Grassmann, Taksar and Heyman: a pivot is the sum of the rates that leave its state, never a
difference. Each result is then a ratio of sums of products of rates, and is right relative to its own size.
"""

import heapq
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from flint import arb, arf, ctx, fmpq

from derive import limits, progress
from derive.algebra.balls.evaluation import Number
from derive.algebra.chains.numeric import Times, Vector, check_operations, relative_radius

_MOST_STATES_EXACT = 40
# Elimination in Python does about three million updates a second; arrays do a hundred times more, with fewer digits.
_UPDATES_PER_STATE = 25
_FEW_UPDATES = 150_000
_OPERATIONS_PER_UPDATE = 200
# From this precision on, even the times that underflow in arrays get their digits.
PRECISION_FOR_THE_SMALLEST = 1024

# Each state with the targets of its moves, of which -1 is the exit.
_Pattern = tuple[tuple[int, tuple[int, ...]], ...]
# The states in the order in which they go, each with those that lead to it by then.
_Plan = Sequence[tuple[int, Sequence[int]]]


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
            if ctx.prec not in self._by_precision and (plan := self._plan()) is not None:
                self._by_precision[ctx.prec] = _Elimination(self.rates, self.exits, plan)
            if ctx.prec in self._by_precision:
                return self._by_precision[ctx.prec].times(start)
        from derive.algebra.chains.numeric import frontal

        try:
            self._arrays = self._arrays or frontal.solver(self.rates, self.exits, self._underflows)
            return self._arrays(start)
        except FloatingPointError:  # beyond the range of the machine's numbers
            self._budget = float("inf") if self._underflows else 0
            self._arrays, self._underflows = None, True
            return self.times(start)

    def _plan(self) -> _Plan | None:
        pattern = tuple((i, (*row, -1) if i in self.exits else tuple(row)) for i, row in self.rates.items())
        return _cheapest_first(pattern, self._budget, limits.current().operations)


@lru_cache(maxsize=4)
def _cheapest_first(pattern: _Pattern, budget: float, _limit: float) -> _Plan | None:
    """None if it takes more updates than the budget. One plan serves all values of the rates, under one limit."""
    targets = {state: set(row) for state, row in pattern}
    sources: dict[int, set[int]] = {state: set() for state in (*targets, -1)}
    for state, row in pattern:
        for target in row:
            sources[target].add(state)
    queue = [(len(sources[state]) * len(row), state) for state, row in pattern]
    heapq.heapify(queue)
    work, plan = 0, []
    while queue:
        cost, state = heapq.heappop(queue)
        if state not in targets or cost != len(sources[state]) * len(targets[state]):
            continue
        work += cost
        if work + cost * len(targets) // 4 > budget:
            return None
        check_operations(work * _OPERATIONS_PER_UPDATE)
        before, after = sources.pop(state), targets.pop(state)
        for source in before:
            targets[source] |= after
            targets[source] -= {state, source}
        for target in after:
            sources[target] |= before
            sources[target] -= {state, target}
        for neighbour in (before | after) - {-1}:
            heapq.heappush(queue, (len(sources[neighbour]) * len(targets[neighbour]), neighbour))
        plan.append((state, tuple(before)))
    return plan


class _Elimination:
    """In fractions if the chain is small, and otherwise in floating point with guard digits and any exponent."""

    def __init__(self, rates: Mapping[int, Vector], exits: Vector, plan: _Plan) -> None:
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
            self._eliminate(rows, plan)

    def _eliminate(self, rows: dict[int, dict[int, Number]], plan: _Plan) -> None:
        for state, sources in plan:
            row = rows.pop(state)
            total = sum(row.values())
            shares = {target: rate / total for target, rate in row.items()}
            inflows = {source: rows[source].pop(state) for source in sources}
            for source, inflow in inflows.items():
                into = rows[source]
                for target, share in shares.items():
                    into[target] = into[target] + inflow * share if target in into else inflow * share
                into.pop(source, None)
            shares.pop(-1, None)
            self.steps.append((state, total, shares, inflows))
            progress.report("eliminating states", len(self.steps), len(plan))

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
