"""Any measure of a Markov chain in closed form."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import sympy
from flint import fmpq
from sympy.core.symbol import Str

from derive import limits
from derive.algebra.balls.evaluation import MissingValueError, Number, Values, evaluate, sign
from derive.algebra.rational import Ratio
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.analysis.chains.first_passage import FirstPassage
from derive.analysis.chains.long_run import ExactChain, LongRun
from derive.analysis.explain.steps import Solution, Step
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions.atoms import IMPORTANCE_MEASURES, LIFETIME_MEASURES, Measure
from derive.expressions.plain import plain
from derive.models.chain import Chain
from derive.models.model import Model
from derive.models.rules import compiled
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

# The formula of a birth-death chain of this length takes two megabytes.
MOST_STATES_MULTIPLIED_OUT = 1200
_MOST_TERMS_IN_A_NOTE = 60


@dataclass(frozen=True, eq=False)
class ChainModel:
    """A chain, the model that it came from, and what has been solved of it. `name` keys its steps and labels."""

    name: str
    chain: Chain
    origin: Model

    @cached_property
    def exact(self) -> ExactChain:
        what = "the number of states to be solved in closed form"
        limits.check("symbolic_states", sum(map(bool, self.chain.rates)), what, limits.USE_NUMERIC)
        return ExactChain(self.chain)

    @cached_property
    def long_run(self) -> LongRun:
        return LongRun(self.exact)

    @cached_property
    def passage(self) -> FirstPassage:
        return FirstPassage(self.exact)

    def states_of(self, subject: sympy.Basic | None) -> frozenset[int]:
        """The states that `probability(subject)` is about."""
        chain = self.chain
        if isinstance(subject, Str):
            named = frozenset(i for i, state in enumerate(chain.states) if state.name == subject.name)
            return named or {"up": chain.up, "down": chain.down}[subject.name]
        holds = compiled(subject, chain.variables)
        return frozenset(i for i, state in enumerate(chain.states) if holds(state.values))

    def at(self, values: Values) -> ChainModel:
        """The chain without the rates that are zero at `values`. A formula for positive rates need not hold there."""
        vanished = set()
        for expression in self.chain.expressions:
            try:
                number = evaluate(expression, values)
                direction = (number > 0) - (number < 0) if isinstance(number, fmpq) else sign(expression, values)
            except MissingValueError:
                continue
            if direction < 0:
                raise InputError(f"in '{self.name}', {plain(expression)} is negative at these parameter values")
            if direction == 0:
                vanished.add(expression)
        if not vanished:
            return self
        if (key := frozenset(vanished)) not in self._reduced:
            self._reduced[key] = replace(self, chain=self.chain.without(key))
        return self._reduced[key]

    @cached_property
    def _reduced(self) -> dict[frozenset[sympy.Expr], ChainModel]:
        """Kept, so that a table or a rising precision does not solve them again."""
        return {}


def solve(solver: Solver, measure: Measure, model: ChainModel) -> Solution:
    if measure.measure in IMPORTANCE_MEASURES:
        raise UnsupportedError(
            f"{measure.measure} is a measure of a system's components, and '{model.name}' is a chain"
        )
    if measure.time is not None:
        from derive.analysis.chains import transient

        return transient.solve(solver, measure, model)
    solution = _solution(solver, measure, model)
    solved = {model: solution}

    def value(values: Values) -> Number:
        if (actual := model.at(values)) not in solved:
            solved[actual] = _solution(solver, measure, actual)
        return solved[actual].at(values)

    return replace(solution, value=value)


def _solution(solver: Solver, measure: Measure, model: ChainModel) -> Solution:
    """For positive rates."""
    if len(model.chain.states) > MOST_STATES_MULTIPLIED_OUT:
        from derive.analysis.birth_death import long_lines

        if solution := long_lines.solve(solver, measure, model):
            return solution
    formula = closed_form(measure, model)
    lifetime = measure.measure in LIFETIME_MEASURES

    def steps() -> list[Step]:
        from derive.analysis.explain import balance_steps, passage_steps

        return (passage_steps.steps if lifetime else balance_steps.steps)(measure, model, formula)

    if lifetime:
        method = say("first-passage equations of a Markov chain, solved exactly")
    else:
        method = say("balance equations of a Markov chain, solved exactly")
    return Solution(formula, method, steps, tuple(_notes(measure, model)))


def closed_form(measure: Measure, model: ChainModel) -> Formula:
    name = measure.measure
    if name in LIFETIME_MEASURES:
        ratio = getattr(model.passage, {"mttf": "mean", "ttf_variance": "variance"}.get(name, "probability"))
    elif name == "probability":
        ratio = model.long_run.probability(model.states_of(measure.subject))
    elif name in ("mut", "mdt", "mtbf"):
        ratio = _mean_period(name, model)
    else:
        ratio = getattr(model.long_run, name)
    return Formula(sympy.oo) if ratio is None else RationalFormula(ratio)


def _mean_period(name: str, model: ChainModel) -> Ratio | None:
    long_run = model.long_run
    share = model.exact.one if name == "mtbf" else long_run.availability if name == "mut" else long_run.unavailability
    if long_run.failure_frequency:
        return share / long_run.failure_frequency
    if not share:
        raise no_periods(name, model.name)
    return None


def no_periods(measure: str, model: str) -> UnsupportedError:
    state = "up" if measure == "mut" else "down"
    hint = "For the time to the first failure, ask for mttf."
    return UnsupportedError(f"{measure} is not defined: in the long run '{model}' is never {state}", hint=hint)


def _notes(measure: Measure, model: ChainModel) -> list[Phrase]:
    if measure.measure in ("mttf", "ttf_variance") and model.passage.safe:
        with suppress(LimitError):  # the answer is infinite however large this formula is
            if (formula := RationalFormula(model.passage.probability)).terms <= _MOST_TERMS_IN_A_NOTE:
                chance = formula.expression
                return [say("Failure is not certain: the probability of ever failing is {chance}.", chance=chance)]
        return [say("Failure is not certain.")]
    if measure.measure not in LIFETIME_MEASURES and len(model.long_run.classes) > 1:
        return [say("The chain has more than one closed class of states, so the result depends on the initial state.")]
    return []
