"""Probabilities and failure frequency of a system of independent units."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, rational
from derive.algebra.boolean import probability
from derive.algebra.boolean.probability_formulas import Chance, Writer
from derive.algebra.symbolic.formula import Formula
from derive.analysis.combination import shorter
from derive.analysis.explain.steps import Solution, Step
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.units import Given, Route, View
from derive.errors import NoClosedFormError
from derive.expressions.atoms import Measure, t
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

OF_FAILURE = ("unavailability", "unreliability", "failure_probability")
# A fraction of more than about 120 digits says nothing that its decimal value does not.
_LONGEST_FRACTION_BITS = 400
_MOST_NODES_OF_AN_IMPORT = 1500
_MOST_SYMBOLS_TO_CANCEL = 10
_LONGEST_TO_CANCEL = 2000


def written(
    solver: Solver,
    layout: Layout,
    build: Callable[[Writer], sympy.Expr],
    number: Callable[[], Number],
    of_failure: bool = True,
) -> Formula:
    """The formula that `build` writes or, if the model holds only numbers, the fraction that `number` gives."""
    if all(isinstance(unit, Given) and unit.law.is_Rational for unit in layout.units.values()):
        value = number() if layout.root.size <= probability.MOST_EXACT_NODES else None
        if isinstance(value, float):
            return Formula(sympy.oo)
        if not isinstance(value, fmpq) or value.height_bits() > _LONGEST_FRACTION_BITS:
            raise NoClosedFormError("the model holds only numbers, and the exact fraction is too long to be of use")
        return Formula(rational(value))
    if layout.system.mission and layout.root.size > _MOST_NODES_OF_AN_IMPORT:
        raise NoClosedFormError("the fault tree is too large for a formula")
    writer = Writer(solver.fresh, prefer_true=of_failure)
    formula = writer.formula(build(writer))
    is_polynomial = not formula.where and formula.expression.is_Add and len(formula.symbols) == 1
    return formula if is_polynomial and len(formula.expression.args) > 2 else polished(formula)


def polished(formula: Formula) -> Formula:
    """The cancelled form, if the formula is small and that is clearly shorter."""
    if t in formula.symbols or len(formula.symbols) > _MOST_SYMBOLS_TO_CANCEL or formula.size > _LONGEST_TO_CANCEL:
        return formula
    parts = (formula.expression, *(body for _, body in formula.where))
    if any(part.has(sympy.Sum, sympy.oo, sympy.binomial) for part in parts):
        return formula
    if any(power.exp.is_Integer and abs(power.exp) > 30 for part in parts for power in part.atoms(sympy.Pow)):
        return formula
    return shorter(formula, slack=1 if formula.where else 0.95)


def notes_of(routes: Iterable[Route]) -> tuple[Phrase, ...]:
    return tuple(dict.fromkeys(note for route in routes for note in route.solution.notes))


@dataclass(eq=False)
class Independent(Route):
    """The probability of up or of down in some view, or the failure frequency."""

    solver: Solver
    measure: Measure
    layout: Layout
    view: View

    @property
    def is_frequency(self) -> bool:
        return self.measure.measure == "failure_frequency"

    def pick(self, chance: Chance) -> sympy.Expr:
        return chance.flow if self.is_frequency else chance.true if self.measure.measure in OF_FAILURE else chance.false

    def expression(self, writer: Writer) -> sympy.Expr:
        return self.pick(writer.chance(self.layout.root, self.layout.chances(self.view, writer, self.is_frequency)))

    def solve(self) -> Solution:
        of_failure = self.measure.measure in OF_FAILURE
        formula = written(self.solver, self.layout, self.expression, lambda: self.value({}, numeric=False), of_failure)
        notes = notes_of(route for unit in self.layout.units.values() for route in unit.routes(self.of_units))
        if self.layout.system.mission and self.measure.time is None and t in formula.symbols:
            notes += (say("As in Open-PSA, this is the probability at the mission time {time}.", time=t),)
        method = say("probabilities of independent parts, combined exactly by the structure")
        return Solution(formula, method, lambda: self.steps(formula), notes, lambda values: self.value(values, False))

    @property
    def of_units(self) -> str:
        return {"long": "availability", "point": "point_availability", "survival": "reliability"}[self.view]

    def steps(self, formula: Formula | None) -> list[Step]:
        from derive.analysis.explain import probability_steps

        return probability_steps.steps(self, formula)

    def approximate(self, values: Values) -> Number:
        return self.value(values, numeric=True)

    def value(self, values: Values, numeric: bool) -> Number:
        if not self.is_frequency:
            odds = self.layout.odds(self.view, values, numeric)
            return odds.true if self.measure.measure in OF_FAILURE else odds.false
        units = self.layout.units
        slopes = probability.gradient(self.layout.root, self.layout.leaves("long", values, numeric))
        frequencies = {unit: unit.frequency_at(values, numeric) for unit in dict.fromkeys(units.values())}
        return sum((slopes[name] * frequencies[unit] for name, unit in units.items()), fmpq(0))
