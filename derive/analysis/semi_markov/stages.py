"""Phase-type laws as stages with rates. What remains of a process is a Markov chain, but for its fixed delays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product

import sympy

from derive import limits
from derive.analysis.semi_markov.periods import Period
from derive.analysis.semi_markov.timeline import Timeline, components
from derive.expressions.distributions import Distribution
from derive.models.chain import merged

# The stages of a timer that are still to pass, and their rate. A fixed delay has none.
Phase = tuple[int, sympy.Expr]
Row = Mapping[int, sympy.Expr]
_NO_PHASE: Phase = 0, sympy.S.Zero


def is_phase_type(law: Distribution) -> bool:
    """Whether it is an exponential or Erlang law with a known number of stages, or a mixture of such."""
    return all(
        part.family == "exponential" or (part.family in ("erlang", "gamma") and part.parameters[0].is_Integer)
        for _, part in components(law)
    )


def _first_phases(law: Distribution) -> list[tuple[Phase, sympy.Expr]]:
    if law.family == "fixed":
        return [(_NO_PHASE, sympy.S.One)]
    return [
        ((1 if part.family == "exponential" else int(part.parameters[0]), part.parameters[-1]), weight)
        for weight, part in components(law)
    ]


@dataclass
class Stage:
    """A state with a phase for each of its timers.

    `moves` are rates within a period, and `restarts` begin a new one. So does a `delay`, by the probabilities `fires`.
    """

    state: int
    phases: tuple[Phase, ...]
    period: Period
    moves: dict[int, sympy.Expr] = field(default_factory=dict)
    restarts: dict[int, sympy.Expr] = field(default_factory=dict)
    earns: sympy.Expr = sympy.S.Zero
    delay: sympy.Expr | None = None
    fires: dict[int, sympy.Expr] = field(default_factory=dict)
    bonus: sympy.Expr = sympy.S.Zero


class Staged:
    """The `stages` that can be reached, for laws that are phase-type or fixed, with no two delays in a race."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.stages: list[Stage] = []
        self._numbers: dict[tuple[int, tuple[Phase, ...]], int] = {}
        self.initial = merged(self._entering(timeline.initial))
        for stage in self.stages:  # the list grows
            self._connect(stage)

    def _number(self, state: int, phases: tuple[Phase, ...], period: Period) -> int:
        if (state, phases) not in self._numbers:
            limits.check("states", len(self.stages) + 1, "the number of states with their stages")
            self._numbers[state, phases] = len(self.stages)
            self.stages.append(Stage(state, phases, period))
        return self._numbers[state, phases]

    def _entering(self, weights: Row, scale: sympy.Expr = sympy.S.One) -> Iterator[tuple[int, sympy.Expr]]:
        for state, weight in weights.items():
            period = self.timeline.periods[state]
            for choice in product(*(_first_phases(timer.law) for timer in period.timers)):
                number = self._number(state, tuple(phase for phase, _ in choice), period)
                yield number, sympy.Mul(scale, weight, *(share for _, share in choice))

    def _connect(self, stage: Stage) -> None:
        state, phases, period = stage.state, stage.phases, stage.period
        moves = [(self._number(j, phases, period), rate) for j, rate in period.moves[state].items() if j != state]
        restarts = list(self._entering(period.exits[state]))
        stage.earns = self.timeline.rate_in(period, state)
        for k, (timer, (left, rate)) in enumerate(zip(period.timers, phases, strict=True)):
            if left > 1:
                moves.append((self._number(state, (*phases[:k], (left - 1, rate), *phases[k + 1 :]), period), rate))
            elif left:
                restarts += self._entering(timer.fires[state], rate)
                stage.earns += rate * self.timeline.bonus(timer, state)
            else:
                stage.delay, stage.bonus = timer.law.parameters[0], self.timeline.bonus(timer, state)
                stage.fires = merged(self._entering(timer.fires[state]))
        stage.moves, stage.restarts = merged(moves), merged(restarts)
