"""Measures of a system from what happens in each case of some of its components."""

import math
from dataclasses import dataclass, replace

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, add, multiply
from derive.algebra.boolean import logic
from derive.algebra.boolean.probability_formulas import Writer
from derive.algebra.symbolic.formula import Formula
from derive.analysis.forms import polished
from derive.analysis.route import Composite, Route, Solution
from derive.analysis.systems import coupling
from derive.analysis.systems.failure import failure_condition
from derive.analysis.validity import Premises, not_zero
from derive.expressions.atoms import Measure
from derive.models.system import System
from derive.phrases import say


@dataclass(eq=False)
class ByCases(Composite):
    """The law of total probability over the components in `split`, whose cases are weighted by the measure `weight`."""

    split: coupling.Block
    weight: str

    def __post_init__(self) -> None:
        system, down = self.model, failure_condition(self.model)
        rest = set(system.by_name) - set(self.split)
        self.cases: list[tuple[Route, Route]] = []  # the probability of each, and the measure in it
        for number, (condition, sample) in enumerate(coupling.cases(down, self.split), 1):
            happens = replace(coupling.part_of(system, self.split, logic.negation(condition)), fail_while_down=True)
            remains = coupling.part_of(system, rest, logic.substituted(down, sample))
            chance = self._of_part(f"case{number}", happens, self.weight)
            self.cases.append((chance, self._of_part(str(number), remains, self.measure.measure)))

    def _of_part(self, label: str, part: System, measure: str) -> Route:
        name = coupling.name_of_part(self.context, f"{self.measure.model}.{label}", part)
        return self.context.route(Measure(name, measure), part)

    def solve(self) -> Solution:
        writer = Writer(self.context.fresh)
        terms = [[writer.adopted(route.solution.formula) for route in case] for case in self.cases]
        terms = [term for term in terms if term[0] != 0]
        method = say("the law of total probability, with each case solved exactly")
        if any(outcome == sympy.oo for _, outcome in terms):
            # The note of one case would give the probability of ever failing in that case alone.
            return Solution(Formula(sympy.oo), method, (say("Failure is not certain."),))
        notes = dict.fromkeys(note for case in self.cases for route in case for note in route.solution.notes)
        return Solution(polished(writer.formula(sympy.Add(*(a * b for a, b in terms)))), method, tuple(notes))

    def premises(self) -> Premises:
        found = frozenset().union(*(route.premises() for case in self.cases for route in case))
        endless = (chance for chance, outcome in self.cases if outcome.solution.formula.text == "inf")
        return found | not_zero(chance.solution.formula.expanded for chance in endless)

    def value(self, values: Values, numeric: bool) -> Number:
        total = fmpq(0)
        for chance, outcome in self.cases:
            weight = chance.number(values, numeric)
            if not weight == 0:  # noqa: SIM201 (a ball around zero is neither equal nor unequal to it)
                total = add(total, multiply(weight, outcome.number(values, numeric)))
        return total


class Timeless(Route):
    """The MTTF of a system whose state never changes: infinite, unless it is down from the start for certain."""

    def solve(self) -> Solution:
        up = self.sibling("reliability").solution
        note = say("Nothing in this model changes with time, so if it works at the start it never fails.")
        return Solution(Formula(sympy.S.Zero if up.formula.expression == 0 else sympy.oo), up.method, (note,))

    def premises(self) -> Premises:
        return not_zero([self.sibling("reliability").solution.formula.expanded])

    def numerical(self, values: Values) -> Number:
        return fmpq(0) if self.sibling("reliability").numerical(values) == 0 else math.inf

    exact = numerical
