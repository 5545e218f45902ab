"""The routes that hand a measure on: to a chain, an integral, another model, or simpler measures."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import sympy
from flint import arb, fmpq

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, add, evaluate, multiply
from derive.algebra.boolean.probability_formulas import Writer
from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains import markov
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.measure_steps import measure_step, period_step
from derive.analysis.explain.steps import Solution, Step
from derive.analysis.systems.independent import Independent, notes_of, polished
from derive.analysis.systems.units import Route
from derive.expressions.atoms import Measure
from derive.models.system import System
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_LONGEST_OVER_ONE_DENOMINATOR = 60


def _steps_of(routes: Sequence[Route]) -> list[Step]:
    return [step for route in routes for step in route.solution.steps()]


@dataclass(eq=False)
class OtherModel(Route):
    solver: Solver
    measure: Measure

    def solve(self) -> Solution:
        return self.solver.solution(self.measure)

    def approximate(self, values: Values) -> Number:
        return self.solver.approximate(self.measure, values)


@dataclass(eq=False)
class ByChain(Route):
    solver: Solver
    measure: Measure
    system: System
    stop_at_failure: bool

    @property
    def chain(self) -> markov.ChainModel:
        return self.solver.system_chain(self.measure.model, self.system, self.stop_at_failure)

    def solve(self) -> Solution:
        solution = markov.solve(self.solver, self.measure, self.chain)
        if len(self.system.components) == 1 or self.measure.model not in self.solver.spec.models:
            return solution

        def steps() -> list[Step]:
            from derive.analysis.explain.logic_steps import logic_steps

            first, *rest = solution.steps()
            return [first, *logic_steps(self.solver, self.measure.model, self.system), *rest]

        return replace(solution, steps=steps)

    def approximate(self, values: Values) -> Number:
        from derive.analysis.chains import numerical

        return numerical.value(self.measure, self.chain, values)


@dataclass(eq=False)
class ByIntegral(Route):
    """From the model's own R(t) or A(t). `by_chain` may give a route that needs no quadrature for a value."""

    solver: Solver
    measure: Measure
    by_chain: Callable[[], Route | None] = lambda: None

    def solve(self) -> Solution:
        from derive.analysis.systems import integrals

        return integrals.solve(self.solver, self.measure)

    def approximate(self, values: Values) -> Number:
        from derive.analysis.systems import integrals

        if chain := self.by_chain():
            return chain.approximate(values)
        return integrals.approximate(self.solver, self.measure, values)


def _quotient(writer: Writer, share: sympy.Expr, frequency: sympy.Expr) -> Formula:
    """With 1 - a/b over its denominator, if the frequency has that denominator too."""
    forms = [share / frequency]
    if writer.size(share) <= _LONGEST_OVER_ONE_DENOMINATOR and not share.has(sympy.Sum):
        forms.append(sympy.together(share) / frequency)
    return polished(min(map(writer.formula, forms), key=lambda form: form.size))


@dataclass(eq=False)
class Period(Route):
    """`mut`, `mdt` or `mtbf`: the `share` of time, or all of it, over the failure frequency."""

    solver: Solver
    measure: Measure
    share: Route | None
    frequency: Route

    def solve(self) -> Solution:
        parts = [route for route in (self.share, self.frequency) if route]
        writer = Writer(self.solver.fresh)
        # Written anew by one writer, so that common factors cancel.
        *share, frequency = (
            route.expression(writer) if isinstance(route, Independent) else writer.adopted(route.solution.formula)
            for route in parts
        )
        if frequency == 0 and share == [0]:
            raise markov.no_periods(self.measure.measure, self.measure.model)
        formula = Formula(sympy.oo) if frequency == 0 else _quotient(writer, sympy.Mul(*share), frequency)
        return Solution(
            formula,
            self.frequency.solution.method,
            lambda: [*self._steps_of_units(), *_steps_of(parts), period_step(self.measure, formula)],
            notes_of(parts),
            lambda values: self.value(values, numeric=False),
        )

    def _steps_of_units(self) -> list[Step]:
        """Unit by unit, since the next one uses symbols such as pi_0 for states of its own."""
        from derive.analysis.explain.probability_steps import opening

        if not isinstance(self.frequency, Independent):
            return []
        shares = ["unavailability"] * (self.measure.measure == "mdt")
        measures = [*shares, "availability", "failure_frequency"]
        return opening(self.solver, self.frequency.layout, measures, solved=True)

    def approximate(self, values: Values) -> Number:
        return self.value(values, numeric=True)

    def value(self, values: Values, numeric: bool) -> Number:
        share = self.share.number(values, numeric) if self.share else fmpq(1)
        frequency = self.frequency.number(values, numeric)
        if frequency == 0 and share == 0:
            raise markov.no_periods(self.measure.measure, self.measure.model)
        return math.inf if frequency == 0 else share / frequency


@dataclass(eq=False)
class ByCases(Route):
    """The law of total probability. Each case is its probability and the measure in that case."""

    solver: Solver
    measure: Measure
    system: System
    split: tuple[str, ...]
    cases: Sequence[tuple[Route, Route]]

    def solve(self) -> Solution:
        writer = Writer(self.solver.fresh)
        terms = [[writer.adopted(route.solution.formula) for route in case] for case in self.cases]
        terms = [term for term in terms if term[0] != 0]
        endless = any(outcome == sympy.oo for _, outcome in terms)
        formula = Formula(sympy.oo) if endless else polished(writer.formula(sympy.Add(*(a * b for a, b in terms))))
        routes = [route for case in self.cases for route in case]

        def steps() -> list[Step]:
            from derive.analysis.explain.logic_steps import structure_step

            name = self.measure.model
            text = say(
                "The cases of {names} are taken one by one, and their results weighted by their probabilities:",
                names=self.split,
            )
            solved = [route for route in routes if isinstance(route, ByChain | ByCases | OtherModel)]
            opening = [assumptions(name, self.system), structure_step(name, self.system)]
            return [*opening, *_steps_of(solved), measure_step(text, self.measure, formula)]

        method: Phrase = say("the law of total probability, with each case solved exactly")
        # That of one case would give the probability of ever failing in that case alone.
        notes = (say("Failure is not certain."),) if endless else notes_of(routes)
        return Solution(formula, method, steps, notes, lambda values: self.value(values, numeric=False))

    def approximate(self, values: Values) -> Number:
        return self.value(values, numeric=True)

    def value(self, values: Values, numeric: bool) -> Number:
        total = fmpq(0)
        for chance, outcome in self.cases:
            weight = chance.number(values, numeric)
            if not weight == 0:  # noqa: SIM201 (a ball around zero is neither equal nor unequal to it)
                total = add(total, multiply(weight, outcome.number(values, numeric)))
        return total


@dataclass(eq=False)
class Timeless(Route):
    """The MTTF of a system whose state never changes: infinite, unless it is down from the start for certain."""

    measure: Measure
    up: Route

    def solve(self) -> Solution:
        formula = Formula(sympy.S.Zero if self.up.solution.formula.expression == 0 else sympy.oo)
        note = say("Nothing in this model changes with time, so if it works at the start it never fails.")
        return Solution(
            formula,
            self.up.solution.method,
            lambda: [measure_step(note, self.measure, formula)],
            (note,),
            self.approximate,
        )

    def approximate(self, values: Values) -> Number:
        return fmpq(0) if self.up.approximate(values) == 0 else math.inf


@dataclass(eq=False)
class GroupLifetime(Route):
    """The MTTF of one large hot group whose members are repaired independently, or not at all."""

    solver: Solver
    measure: Measure
    system: System

    def solve(self) -> Solution:
        (group,) = self.system.components
        n, failure, repair = group.count, group.failure, group.repair
        i, j = (sympy.Symbol(self.solver.fresh(index).name) for index in "ij")
        if repair is None or repair == 0:
            total = sympy.Sum(1 / j, (j, group.need, n))
        else:
            ways = sympy.binomial(n, j) * (repair / failure) ** (i - j) / ((n - i) * sympy.binomial(n, i))
            total = sympy.Sum(ways, (j, 0, i), (i, 0, n - group.need))
        formula = Formula(sympy.oo if failure == 0 else total / failure)
        text = say("The mean times from each number of failed units to the next add up to")
        return Solution(
            formula,
            say("sum of the passage times of a birth-death process"),
            lambda: [assumptions(self.measure.model, self.system), measure_step(text, self.measure, formula)],
            value=self.approximate,
        )

    def approximate(self, values: Values) -> Number:
        (group,) = self.system.components
        failure, repair = (evaluate(rate or sympy.S.Zero, values) for rate in (group.failure, group.repair))
        if failure == 0:
            return math.inf
        limits.check("terms", int(group.count - group.need) // 10, "a tenth of the number of spares", "Lower the count")
        total = passage = arb(0)
        for failed in range(int(group.count - group.need) + 1):
            passage = (1 + failed * repair * passage) / ((int(group.count) - failed) * failure)
            total += passage
        return total
