"""Models with jumps at fixed times: periodic chains and proof tests."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, complement, evaluate, time_of
from derive.algebra.graphs import reachable
from derive.algebra.symbolic import series
from derive.algebra.symbolic.formula import Formula, tidy
from derive.algebra.symbolic.quantities import Node
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.route import Question, Route, Solution
from derive.analysis.scheduled import renewed
from derive.analysis.scheduled.formulas import MOST_STATES, Cycles
from derive.analysis.scheduled.independent import Together, failures
from derive.analysis.scheduled.numerical import Evolution, Gain
from derive.analysis.scheduled.processes import process_of, units_of
from derive.analysis.scheduled.timetable import Timetable
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premise, Premises, not_zero
from derive.errors import LimitError, MissingValueError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.expressions.measure_reader import BUSY, Own
from derive.models.jumping import Jumping
from derive.models.model import models_behind
from derive.models.rewards import earnings, stops_at_failure, terms_of
from derive.models.system import System
from derive.phrases import Phrase, say

_OF_UNITS = ("availability", "unavailability", "failure_frequency", "point_availability")
_OF_REWARDS = ("reward", "accumulated", "frequency")


def offer(question: Question) -> Route:
    """Every measure has this one route, since the others know nothing of jumps."""
    if question.measure.kind.subject == "component":
        hint = "Use elasticity or diff by the component's rate."
        raise UnsupportedError(f"{question.measure.measure} is not given for a model with periodic tests", hint=hint)
    return ByCycles(*question)


@dataclass(frozen=True)
class InStep(Premise):
    """An equation between times. Its `quantity` is 1 where it holds, and 0 elsewhere."""

    equation: sympy.Basic = sympy.true

    @classmethod
    def of(cls, left: sympy.Expr, right: sympy.Expr) -> "InStep":
        """That two pure numbers are equal."""
        return cls(sympy.floor(1 / (1 + sympy.Abs(left - right))), equation=sympy.Eq(left, right, evaluate=False))

    @property
    def relation(self) -> sympy.Basic:
        return self.equation

    def substituted(self, values: Values) -> Premise:
        sides = (guarded.substitute(side, values) for side in self.equation.args)
        return InStep.of(*sides)


@dataclass(eq=False)
class ByCycles(Route):
    """Values never come from the formula alone, so they hold for any ratio of the periods and for equal rates."""

    @cached_property
    def process(self) -> Jumping:
        """The whole model, stopped at its first failure if the measure ends there."""
        whole = process_of(self.context, self.measure.model, self.model)
        return whole.absorbing() if stops_at_failure(self.measure) else whole

    @property
    def _is_timed(self) -> bool:
        return self.measure.time is not None

    @cached_property
    def gain(self) -> Gain:
        """What the measure counts."""
        name, process = self.measure.measure, self.process
        chain = process.chain
        if name in _OF_REWARDS:
            parts = (x for term in terms_of(self.model, self.measure) for x in (term.amount, term.source, term.target))
            if isinstance(self.model, System) and any(x is not None and x.has(Own(BUSY)) for x in parts):
                raise UnsupportedError(
                    f"'{BUSY}' is not given with tests", hint="Write the model as a chain with 'every'."
                )
            # Several tests at one instant make one move.
            jumps = [{jump.targets[i] for jump in process.jumps if i in jump.targets} for i in range(len(chain.states))]
            moves = [(i, j) for i, ends in enumerate(jumps) for j in reachable(jumps, ends)]
            earned = earnings(self.model, self.measure, chain, moves)
            is_stopped = name == "accumulated" and not self._is_timed
            return Gain({i: x for i, x in earned.rates.items() if i in chain.up or not is_stopped}, earned.each)
        if name in ("failure_frequency", "failure_probability", "hazard"):
            return failures(process)
        counted = ChainModel(self.measure.model, chain, self.model).counted(self.measure)
        return Gain(dict.fromkeys(chain.down if name == "unreliability" else counted, sympy.S.One), {})

    @cached_property
    def renewed(self) -> "renewed.Renewed | None":
        """The system as independent events, if it is one and that gives the measure."""
        self.context.check_sizes(self.measure.model)
        if self.measure.measure in _OF_UNITS and renewed.applies(self.context, self.model):
            with suppress(NoClosedFormError):
                found = renewed.Renewed(self.context, self.model)
                return found if found.periods else None
        return None

    @cached_property
    def _ratios(self) -> list[InStep]:
        """The relations between the times that the formula rests on."""
        if self.renewed:
            ratios = [long / short for short, long in pairwise(self.renewed.periods)]
            return [InStep.of(ratio, sympy.floor(ratio)) for ratio in ratios if not ratio.is_number]
        ratios = [time / self.process.jumps[0].period for time in self.process.times]
        values = self.context.spec.values
        return [InStep.of(ratio, ratio.xreplace(values)) for ratio in ratios if not ratio.is_number]

    def _formula(self, orders: Mapping[sympy.Symbol, int]) -> Formula:
        name = self.measure.measure
        if self.renewed:
            down = self.renewed.at(t) if self._is_timed else self.renewed.mean(name == "failure_frequency")
            return Formula(1 - down if name in ("availability", "point_availability") else down)
        if self._is_timed or name in ("ttf_variance", "failure_probability"):
            raise NoClosedFormError(f"with these jumps, {name} is given as a value and not in closed form")
        try:
            process = self.process
            times = {symbol for time in process.times for symbol in time.free_symbols}
            values = dict.fromkeys(times, sympy.S.One) if not self._ratios else self.context.spec.values
            cycles = Cycles(self.context, self.model, process, self.gain, Timetable(process.jumps, values), orders)
            return cycles.total() if self.measure.kind.ends_at_failure else cycles.mean_rate()
        except (LimitError, UnsupportedError) as error:
            raise NoClosedFormError(error.message) from None
        except MissingValueError:
            raise NoClosedFormError("the formula depends on the ratios of the periods, which have no values") from None

    def solve(self) -> Solution:
        return Solution(self._formula({}), *self.remarks())

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        return say("exact solution over one cycle of the jumps at fixed times"), ()

    def ways(self, sketch: Sketch) -> Node:
        """The leading term in small rates needs no closed form. `dominant` takes the failure rates for small."""
        orders = dict(sketch.orders) or dict.fromkeys(self._small, 1)
        if self._is_timed or self.measure.measure in _OF_REWARDS or min(orders.values(), default=0) <= 0:
            return super().ways(sketch)
        if self.renewed:
            if sketch.orders:
                return super().ways(sketch)
            return sketch.leaf(_first_orders(self.solution.formula.expanded, orders))
        if any(time.has(*orders) for time in self.process.times):
            return super().ways(sketch)
        rough = self._formula(orders).expanded
        return sketch.leaf(rough if sketch.orders else _without_transients(rough, orders))

    @property
    def _small(self) -> set[sympy.Symbol]:
        """The parameters in the failure rates, and common-cause shares: a common cause then counts as two failures."""
        if not isinstance(self.model, System):
            return set()
        models = self.context.spec.models
        copied = models_behind(models, (part.model for part in self.model.components if part.model))
        systems = [x for x in (self.model, *map(self.context.model, copied)) if isinstance(x, System)]
        laws = [part.law for system in systems for part in system.components]
        rates = [getattr(law, key, None) for law in laws for key in ("hidden", "failure")]
        causes = [] if self.renewed else [cause for system in systems for cause in system.common_cause]
        rates += [cause.of_kind(hidden).factors[0] for cause in causes for hidden in (False, True)]
        return {x for rate in rates if rate is not None for x in rate.free_symbols if rate.is_polynomial(x)}

    def premises(self) -> Premises:
        if self.renewed:
            return not_zero(self.renewed.rates) | frozenset(self._ratios)
        if self._is_timed or self.context.open_sizes(self.measure.model):
            return frozenset()
        try:
            process = self.process
        except (LimitError, UnsupportedError):  # then there is no formula to restrict
            return frozenset()
        is_small = len(process.chain.states) <= MOST_STATES
        return not_zero(process.chain.expressions) | frozenset(self._ratios) if is_small else frozenset()

    def exact(self, values: Values) -> Number:
        try:
            return self.numerical(values)
        except MissingValueError:  # of a parameter that the formula may not need
            if any(premise.is_broken_at(values) for premise in self.premises()):
                raise
            return self.solution.formula.value(values)

    def _together(self, values: Values) -> Together | None:
        name = self.measure.model
        if self.measure.measure not in _OF_UNITS or not isinstance(self.model, System):
            return None
        units = self.context.memo(("tested units", name), lambda: units_of(self.context, name, self.model))
        if units is None or sum(count for _, count, _ in units.processes.values()) == 1:
            return None
        if math.prod(len(process.chain.states) ** count for process, count, _ in units.processes.values()) <= 16:
            return None
        together = Together(name, units, values)
        return together if self._is_timed or together.is_plain else None

    def numerical(self, values: Values) -> Number:
        name = self.measure.measure
        self.context.check_sizes(self.measure.model)
        if self._is_timed:
            time_of(values)
        if together := self._together(values):
            down = together.down_now() if self._is_timed else together.mean(name == "failure_frequency")
            return complement(down) if name in ("availability", "point_availability") else down
        evolution = Evolution(self.measure.model, self.process, self.gain, Timetable(self.process.jumps, values))
        if self._is_timed:
            return self._at_a_time(evolution, values)
        if not self.measure.kind.ends_at_failure:
            return evolution.mean_rate()
        chain = evolution.process.chain
        is_certain = all(chain.down.issuperset(members) for members in evolution.classes)
        if name == "failure_probability":
            if is_certain or not evolution.can_reach(chain.down):
                return fmpq(int(is_certain))
            return evolution.total() + sum(evolution.initial[0, i] for i in chain.down)
        if evolution.gains_for_ever:
            if name == "accumulated":
                raise UndefinedError("failure is not certain, so the reward accumulates without end")
            return math.inf
        mean = evolution.total()
        return 2 * evolution.first_moment() - mean * mean if name == "ttf_variance" else mean

    def _at_a_time(self, evolution: Evolution, values: Values) -> Number:
        name, chain, time = self.measure.measure, self.process.chain, time_of(values)
        row = evolution.at(t)
        if name == "accumulated":
            return row[0, evolution.size]
        if name == "interval_availability" and time != 0:
            return row[0, evolution.size] / time
        flow = sum((row[0, i] * evaluate(self.gain.flow(chain, i), values) for i in range(evolution.size)), fmpq(0))
        return flow / sum(row[0, i] for i in chain.up) if name == "hazard" else flow


def _first_orders(expression: sympy.Expr, orders: Mapping[sympy.Symbol, int], count: int = 3) -> sympy.Expr:
    """The first terms of the series as the small parameters shrink together."""
    factor = sympy.Dummy(positive=True)
    shrunk = expression.xreplace({x: x * factor for x in orders})
    return sympy.Add(*(tidy(term) for _, term in series.first_terms(shrunk, factor, count, lambda *_: None)))


def _without_transients(rough: sympy.Expr, orders: Mapping[sympy.Symbol, int]) -> sympy.Expr:
    """The leading term where repair is far quicker than the tests. `dominant` measures what that costs."""
    settled = rough.replace(sympy.exp, lambda _: sympy.S.Zero)
    if settled.has(sympy.nan, sympy.zoo):
        raise NoClosedFormError("no short form was found")
    return _first_orders(settled, orders, 1)
