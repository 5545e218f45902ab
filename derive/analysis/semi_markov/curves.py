"""The values in time of a process at one choice of its parameters.

Fixed and phase-type laws give balls that certainly hold the value, as long as the time spans few enough delays. All
else goes through the Markov renewal equation in machine numbers, whose error is estimated.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls import estimates
from derive.algebra.balls.evaluation import Number, Values, evaluate, sign
from derive.algebra.chains.numeric.delayed import DelayedChain, Pieces
from derive.algebra.chains.numeric.exponential import Exponential
from derive.analysis.semi_markov.stages import Staged, is_phase_type
from derive.analysis.semi_markov.timeline import Timeline, components
from derive.errors import UndefinedError, UnsupportedError

if TYPE_CHECKING:
    from derive.algebra.chains.numeric.renewal import Renewal

_MOST_STAGES = 100
_LAST_PRECISION = 1024


class Curve:
    """It keeps what it has solved, since a plot asks for many times."""

    def __init__(self, timeline: Timeline, values: Values) -> None:
        self.timeline, self.values = timeline.with_laws_at(values), values
        parts = [part for law in self.timeline.laws for _, part in components(law)]
        if any(sign(part.parameters[0], {}) <= 0 for part in parts if part.family == "fixed"):
            hint = "Lead the transitions into its state straight on to its target."
            raise UnsupportedError("a measure in time needs every fixed delay to be above 0", hint=hint)
        self._chains: dict[int, DelayedChain] = {}
        self._pieces: dict[tuple[fmpq, int], Pieces | None] = {}
        self._exponentials: dict[int, Exponential] = {}

    def at(self, time: Number) -> Number:
        """At the working precision, or as exactly as the method allows."""
        timeline = self.timeline
        if time == 0 and timeline.accumulated:
            return fmpq(0)
        if time == 0 and not timeline.earnings.each:
            start = (share * timeline.earnings.rates.get(i, 0) for i, share in timeline.initial.items())
            return evaluate(sympy.Add(*start), self.values)
        if self._staged and (found := self._bounded(time)) is not None:
            if ctx.prec < _LAST_PRECISION or isinstance(found, fmpq) or found.is_zero() or not found.contains(0):
                return found
            estimates.declare()  # pieces that cancel for good, which no precision can prove
            return fmpq(0)
        value, error = self._renewal.at(_fraction(time)) if time != 0 else (self._renewal.at_start, 0.0)
        if not math.isfinite(value):
            raise UndefinedError("the rate is not finite at this time")
        estimates.declare()
        return arb(value, max(error, 1e-13 * abs(value)))

    @cached_property
    def _staged(self) -> Staged | None:
        def fits(law: sympy.Expr) -> bool:
            if law.family == "fixed":
                return bool(law.parameters[0].is_Rational)
            return is_phase_type(law) and all(
                part.family == "exponential" or part.parameters[0] <= _MOST_STAGES for _, part in components(law)
            )

        staged = Staged(self.timeline) if all(map(fits, self.timeline.laws)) else None
        return staged if staged and len(staged.stages) <= _MOST_STAGES else None

    @cached_property
    def _renewal(self) -> "Renewal":
        from derive.analysis.semi_markov.densities import renewal_equation  # SciPy is slow to load

        return renewal_equation(self.timeline, self.values)

    def _bounded(self, time: Number) -> Number | None:
        if ctx.prec not in self._chains:
            self._chains[ctx.prec] = self._chain()
        chain, accumulated = self._chains[ctx.prec], self.timeline.accumulated
        if not chain.fires:
            return self._without_delays(chain, time)
        # A few horizons serve all the times of a plot.
        horizon = fmpq(2) ** math.ceil(math.log2(float(time) * 1.001 or 1))
        key = horizon, ctx.prec
        if key not in self._pieces:
            onsets = chain.onsets(horizon)
            self._pieces[key] = Pieces(chain, onsets, horizon, accumulated) if onsets else None
        pieces = self._pieces[key]
        return pieces.at(time) if pieces else None

    def _without_delays(self, chain: DelayedChain, time: Number) -> Number:
        if ctx.prec not in self._exponentials:
            rates = [
                {j: moves.get(j, 0) + restarts.get(j, 0) for j in {*moves, *restarts} - {i}}
                for i, (moves, restarts) in enumerate(zip(chain.moves, chain.restarts, strict=True))
            ]
            each = [{i: fmpq(1)} for i in chain.earns]
            self._exponentials[ctx.prec] = Exponential(rates, chain.initial, each, self.timeline.accumulated)
        shares = self._exponentials[ctx.prec].at(time)
        return sum((amount * share for amount, share in zip(chain.earns.values(), shares, strict=True)), fmpq(0))

    def _chain(self) -> DelayedChain:
        assert self._staged
        stages = self._staged.stages

        def numbers(row: Mapping[int, sympy.Expr]) -> dict[int, Number]:
            with ctx.workprec(ctx.prec + 1024):  # the pieces cancel
                return {j: evaluate(x, self.values) for j, x in row.items() if x != 0}

        fires: dict[fmpq, dict[int, dict[int, Number]]] = {}
        for i, stage in enumerate(stages):
            if stage.delay is not None:
                fires.setdefault(fmpq(stage.delay.p, stage.delay.q), {})[i] = numbers(stage.fires)
        return DelayedChain(
            numbers(self._staged.initial),
            [numbers(stage.moves) for stage in stages],
            [numbers(stage.restarts) for stage in stages],
            fires,
            numbers({i: stage.earns for i, stage in enumerate(stages)}),
            numbers({i: stage.bonus for i, stage in enumerate(stages)}),
        )


def _fraction(number: Number) -> Fraction:
    return Fraction(int(number.p), int(number.q)) if isinstance(number, fmpq) else Fraction(float(number))
