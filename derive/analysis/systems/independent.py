"""Probabilities and failure frequency of a system of independent units."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, rational
from derive.algebra.boolean import probability
from derive.algebra.boolean.probability_formulas import Chance, Writer
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Node
from derive.analysis.forms import polished
from derive.analysis.route import Composite, Context, Route, Solution
from derive.analysis.sketch import Sketch
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.units import LONGEST_FRACTION_BITS, MEASURES, Given, View
from derive.analysis.validity import Premises
from derive.errors import NoClosedFormError
from derive.expressions.atoms import t
from derive.phrases import Phrase, say

OF_FAILURE = ("unavailability", "unreliability", "failure_probability")
_MOST_NODES_OF_AN_IMPORT = 1500
_HIGHEST_DEGREE_CANCELLED = 100


def written(
    context: Context,
    layout: Layout,
    build: Callable[[Writer], sympy.Expr],
    number: Callable[[], Number],
    of_failure: bool = True,
) -> Formula:
    """The formula that `build` writes or, if the model holds only numbers, the fraction that `number` gives."""
    if _has_only_numbers(layout):
        value = number() if layout.root.size <= probability.MOST_EXACT_NODES else None
        if isinstance(value, float):
            return Formula(sympy.oo)
        if not isinstance(value, fmpq) or value.height_bits() > LONGEST_FRACTION_BITS:
            raise NoClosedFormError("the model holds only numbers, and the exact fraction is too long to be of use")
        return Formula(rational(value))
    if layout.system.mission and layout.root.size > _MOST_NODES_OF_AN_IMPORT:
        raise NoClosedFormError("the fault tree is too large for a formula")
    writer = Writer(context.fresh, prefer_true=of_failure)
    formula = writer.formula(build(writer))
    if formula.where and _degree(formula) > _HIGHEST_DEGREE_CANCELLED:
        return formula
    is_polynomial = not formula.where and formula.expression.is_Add and len(formula.symbols) == 1
    return formula if is_polynomial and len(formula.expression.args) > 2 else polished(formula)


def _has_only_numbers(layout: Layout) -> bool:
    return all(isinstance(unit, Given) and unit.law.is_Rational for unit in layout.units.values())


def _degree(formula: Formula) -> int:
    """Roughly that of the formula multiplied out. Each level of a hierarchy can double it."""
    named: dict[sympy.Basic, int] = {}

    def of(node: sympy.Basic) -> int:
        if node.is_Add or node.is_Mul:
            return (max if node.is_Add else sum)(map(of, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return of(node.base) * abs(int(node.exp))
        return named.get(node, 0 if node.is_Number else 1)

    for name, body in formula.where:
        named[name] = of(body)
    return of(formula.expression)


@dataclass(eq=False)
class Independent(Composite):
    """The probability of up or of down in some view, or the failure frequency."""

    layout: Layout
    view: View

    @property
    def is_frequency(self) -> bool:
        """Whether the failure frequency is asked for."""
        return self.measure.measure == "failure_frequency"

    def pick(self, chance: Chance) -> sympy.Expr:
        """What the measure is, of the chance that the system is down."""
        if self.is_frequency:
            return chance.flow
        return chance.true if self.measure.measure in OF_FAILURE else chance.false

    def written_by(self, writer: Writer) -> sympy.Expr:
        return self.pick(writer.chance(self.layout.root, self.layout.chances(self.view, writer, self.is_frequency)))

    def solve(self) -> Solution:
        of_failure = self.measure.measure in OF_FAILURE
        formula = written(self.context, self.layout, self.written_by, lambda: self.value({}, numeric=False), of_failure)
        return Solution(formula, *self.remarks())

    def inner(self) -> Iterable[Route]:
        units = dict.fromkeys(self.layout.units.values())
        return dict.fromkeys(route for unit in units for route in unit.routes(MEASURES[self.view][0]))

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        notes = tuple(dict.fromkeys(note for route in self.inner() for note in route.remarks()[1]))
        laws = (unit.law for unit in self.layout.units.values() if isinstance(unit, Given))
        if self.layout.system.mission and self.measure.time is None and any(law.has(t) for law in laws):
            notes += (say("As in Open-PSA, this is the probability at the mission time {time}.", time=t),)
        return say("probabilities of independent parts, combined exactly by the structure"), notes

    def graph(self) -> Node:
        """A frequency is written in the probabilities of being up, and shares them with the availability."""
        from derive.analysis.systems.quantities import Blocks  # a run that shows no compact form needs none of it

        if _has_only_numbers(self.layout) or (
            self.layout.system.mission and self.layout.root.size > _MOST_NODES_OF_AN_IMPORT
        ):
            return super().graph()
        key = self.layout, self.view, self.measure.measure in OF_FAILURE
        blocks = self.context.memo(("blocks", *key), lambda: Blocks(self.context, *key))
        return blocks.whole(self.is_frequency)

    def ways(self, sketch: Sketch) -> Node:
        from derive.analysis.systems.quantities import ways_of

        key = self.layout, self.view, self.is_frequency
        down, up, flow = ways_of(*key, sketch)
        if self.is_frequency:
            return flow
        return down if self.measure.measure in OF_FAILURE else up

    def premises(self) -> Premises:
        return self.layout.premises(self.view, self.is_frequency)

    def value(self, values: Values, numeric: bool) -> Number:
        if not self.is_frequency:
            odds = self.layout.odds(self.view, values, numeric)
            return odds.true if self.measure.measure in OF_FAILURE else odds.false
        units = self.layout.units
        slopes = probability.gradient(self.layout.root, self.layout.leaves("long", values, numeric))
        frequencies = {unit: unit.frequency_at(values, numeric) for unit in dict.fromkeys(units.values())}
        return sum((slopes[name] * frequencies[unit] for name, unit in units.items()), fmpq(0))
