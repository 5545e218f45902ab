"""The five importance measures of a component."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls.evaluation import Number, Value, Values, certified
from derive.algebra.boolean import logic, probability
from derive.algebra.boolean.modules import Module, undivided
from derive.algebra.boolean.probability import Odds
from derive.algebra.boolean.probability_formulas import ONE, ZERO, Chance, Writer
from derive.algebra.boolean.sets import Implicants
from derive.analysis.route import Composite, Context, Question, Solution
from derive.analysis.systems import coupling
from derive.analysis.systems.decomposition import Layout, layout_of
from derive.analysis.systems.independent import written
from derive.analysis.systems.units import View
from derive.analysis.validity import Premises
from derive.errors import UndefinedError, UnsupportedError
from derive.expressions.atoms import t
from derive.expressions.ordering import name_key
from derive.measures import IMPORTANCES
from derive.models.laws import Probability, Tested
from derive.models.model import is_fixed
from derive.models.system import System
from derive.phrases import Phrase, say

# Fussell-Vesely needs a diagram for each component, so `importances` leaves it out above this many nodes in all.
_MOST_NODES_FOR_ALL_UNIONS = 300_000


def _layout(context: Context, name: str) -> Layout:
    system = context.model(name)
    if not isinstance(system, System):
        raise UnsupportedError(f"importance is a measure of a system's components, and '{name}' is not a system")
    if any(isinstance(part.law, Tested) for part in system.components):
        message = f"importance is not defined for the proof-tested components of '{name}'"
        raise UnsupportedError(message, hint="For the effect of a rate, ask for elasticity(MEASURE, RATE).")
    layout = layout_of(context, name, system, every_event=True)
    if layout is None:
        message = f"importance is defined for independent components, and those of '{name}' depend on one another"
        raise UnsupportedError(message, hint="For the effect of a rate, ask for elasticity(MEASURE, RATE).")
    return layout


def _view(context: Context, system: System) -> View:
    """In the long run, unless everything has failed by then, or a probability is given as a function of time."""
    changing = [part for part in system.components if not is_fixed(context.model, part)]
    timed = any(isinstance(part.law, Probability) for part in changing)
    wears_out = changing and (system.crews == 0 or not any(coupling.comes_back(context, part) for part in changing))
    return "point" if timed or wears_out else "long"


def _cuts(context: Context, layout: Layout) -> Implicants:
    def find() -> Implicants:
        root = layout.root
        if not all(module.monotone for module in root.modules[:-1]) or (len(root.modules) > 1 and not root.monotone):
            condition = root.condition()
            assert isinstance(condition, logic.Gate)
            root = undivided(condition)
        return Implicants(root)

    return context.memo(("cuts of layout", layout), find)


def _ratio(above: Number, below: Number, what: str) -> Number:
    if below == 0:
        if above == 0:
            raise UndefinedError(f"{what} is not defined, since the system is never down")
        return math.inf
    return above / below


@dataclass(eq=False)
class Importance(Composite):
    """One importance measure of one component."""

    layout: Layout
    view: View
    component: str

    @classmethod
    def of(cls, question: Question) -> Importance:
        """It refuses a component that is not independent."""
        context, measure, system = question
        assert measure.subject is not None
        component, layout = measure.subject.name, _layout(context, measure.model)
        if component not in system.by_name:
            raise UnsupportedError(f"'{component}' never fails, so it has no importance")
        if any(component in block for block in layout.pieces.values()):
            message = f"importance is defined for independent components, and '{component}' depends on others"
            raise UnsupportedError(message, hint="For the effect of a rate, ask for elasticity(MEASURE, RATE).")
        if f"{component}#1" in layout.units and f"{component}#1" not in system.by_name:
            raise UnsupportedError(
                f"the group '{component}' is split into common-cause events, so it has no importance"
            )
        return cls(*question, layout, _view(context, system) if measure.time is None else "point", component)

    def solve(self) -> Solution:
        formula = written(self.context, self.layout, self._expression, lambda: self.value({}, numeric=False))
        notes: list[Phrase] = []
        if self.view == "point" and self.measure.time is None:
            notes.append(say("The importance is taken at the time {time}, not in the long run.", time=t))
        shares_a_cause = any(self.component in cause.members for cause in self.layout.system.common_cause)
        if shares_a_cause and not self.layout.system.by_name[self.component].is_repaired:
            notes.append(say("It is that of the component's own failure, without its common causes."))
        method = say("probabilities of independent parts, combined exactly by the structure")
        return Solution(formula, method, tuple(notes))

    def premises(self) -> Premises:
        return self.layout.premises(self.view)

    def _expression(self, writer: Writer) -> sympy.Expr:
        wanted, name, root = self.measure.measure, self.component, self.layout.root
        leaves = self.layout.chances(self.view, writer)
        own = leaves.get(name, Chance(ZERO, ONE))

        def given(chance: Chance) -> Chance:
            return writer.chance(root, leaves | {name: chance})

        if wanted == "birnbaum":
            return given(own._replace(flow=ONE)).flow
        down = given(own).true
        if wanted == "rrw":
            above, below = down, given(Chance(ZERO, ONE)).true
        elif wanted == "raw":
            above, below = given(Chance(ONE, ZERO)).true, down
        elif wanted == "criticality":
            above, below = own.true * given(own._replace(flow=ONE)).flow, down
        else:
            above, below = sympy.Mul(*(writer.chance(factor, leaves).true for factor in self.unions())), down
        return sympy.S(_ratio(above, below, wanted))

    def unions(self) -> list[Module]:
        """Independent conditions that together say that a minimal cut with the component has failed."""
        return _cuts(self.context, self.layout).unions(self.component)

    def value(self, values: Values, numeric: bool) -> Number:
        return _Numbers(self.context, self.layout, self.layout.leaves(self.view, values, numeric)).of(
            self.measure.measure, self.component
        )


class _Numbers:
    """The importance of any component at one point, from one pass up the diagrams and one down."""

    def __init__(self, context: Context, layout: Layout, leaves: Mapping[str, Odds]) -> None:
        self.context = context
        self.layout = layout
        self.leaves = dict(leaves)
        self.chances = probability.odds_of_parts(layout.root, leaves)
        self.slopes = probability.gradient(layout.root, leaves)

    def of(self, measure: str, name: str) -> Number:
        down, slope = self.chances[self.layout.root].true, self.slopes.get(name, fmpq(0))
        own = self.leaves.get(name, Odds(fmpq(0), fmpq(1)))
        if measure == "birnbaum":
            return slope
        if measure == "criticality":
            return _ratio(own.true * slope, down, measure)
        if measure == "raw":
            return _ratio(self._given(name, True, down + own.false * slope), down, measure)
        if measure == "rrw":
            return _ratio(down, self._given(name, False, down - own.true * slope), measure)
        return _ratio(_cuts(self.context, self.layout).union_probability(name, self.chances), down, measure)

    def _given(self, name: str, failed: bool, by_slope: Number) -> Number:
        """The probability of down with this component's state fixed. It is worked out anew if digits cancelled."""
        if not isinstance(by_slope, arb) or by_slope.rel_accuracy_bits() > ctx.prec // 2:
            return by_slope
        return probability.odds(self.layout.root, self.leaves | {name: Odds(fmpq(int(failed)), fmpq(1 - failed))}).true


@dataclass(frozen=True)
class Importances:
    """Of one independent component or common-cause event. `fussell_vesely` is None in a large model."""

    component: str
    birnbaum: Value
    criticality: Value
    fussell_vesely: Value | None
    raw: Value
    rrw: Value


def importances(context: Context, model: str, values: Values) -> list[Importances]:
    """Every independent component, the one with the highest criticality, which is the weakest part, first."""
    layout = _layout(context, model)
    view = _view(context, layout.system)
    with_unions = layout.root.size * len(layout.units) <= _MOST_NODES_FOR_ALL_UNIONS
    by_precision: dict[int, _Numbers] = {}

    def value(measure: str, name: str) -> Any:
        def compute() -> Number:
            if ctx.prec not in by_precision:
                by_precision[ctx.prec] = _Numbers(context, layout, layout.leaves(view, values, numeric=True))
            return by_precision[ctx.prec].of(measure, name)

        return certified(compute) if with_unions or measure != "fussell_vesely" else None

    names = sorted(layout.units.keys() - layout.pieces.keys(), key=name_key)
    found = [Importances(name, *(value(measure, name) for measure in IMPORTANCES)) for name in names]
    return sorted(found, key=lambda row: -row.criticality.rounded(12))
