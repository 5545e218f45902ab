"""Measures in time of a process whose timers come into play."""

from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, complement, time_of
from derive.algebra.symbolic.quantities import Node
from derive.analysis.chains.by_chain import ByChain, OverChain
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.rewards.by_chain import ByGains
from derive.analysis.route import Question, Route, Solution
from derive.analysis.semi_markov.curves import Curve
from derive.analysis.semi_markov.images import Images
from derive.analysis.semi_markov.periods import periods
from derive.analysis.semi_markov.stages import Staged, is_phase_type
from derive.analysis.semi_markov.timeline import Timeline
from derive.analysis.validity import Premises
from derive.errors import LimitError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions.atoms import Laplace, t
from derive.expressions.plain import plain
from derive.models.chain import ListedChain, SemiMarkov, State, Transition, merged
from derive.models.rewards import Earnings, StateView, earnings, stops_at_failure
from derive.phrases import Phrase, say

_CURVES_KEPT = 8
_TOO_FEW_SURVIVE = fmpq(1, 10**6)  # beside these, a density may be lost in the rounding


def offer(question: Question) -> Route | None:
    """None for a process that is given by its mean stays alone, and for a probability that no timer bears on."""
    if question.model.sojourn:
        return None
    route = InTime(*question)
    return route if route.timeline.laws or route.is_reward else None


@dataclass(frozen=True, eq=False, kw_only=True)
class _ChainOfStages(ChainModel):
    """Its states count for the `states` of the process that they are stages of."""

    process: SemiMarkov
    states: tuple[int, ...]

    def states_of(self, subject: sympy.Basic | None) -> frozenset[int]:
        meant = _states_of(self.process, subject)
        return frozenset(k for k, state in enumerate(self.states) if state in meant)


def _states_of(model: SemiMarkov, subject: sympy.Basic) -> frozenset[int]:
    return StateView(model, model.states, model.down).chosen(subject)


@dataclass(eq=False)
class InTime(Route):
    """A formula in t exists if every law is phase-type. The transform and the values exist for any laws."""

    model: SemiMarkov

    def __post_init__(self) -> None:
        model, name = self.model, self.measure.measure
        self.is_reward = self.measure.kind.is_of_rewards
        found = periods(model, stops_at_failure(self.measure))
        is_sum = name in ("accumulated", "interval_availability")
        self.timeline = Timeline(found, merged(model.initial.items()), self._earnings(), is_sum)
        if any(t in x.free_symbols for x in self.timeline.expressions):
            raise UnsupportedError(f"a rate, law or reward of '{self.measure.model}' depends on the time")
        if not is_sum and self.timeline.has_lumps:
            what = "failures" if name == "hazard" else "transitions"
            raise UnsupportedError(
                f"{name} has no value in time for '{self.measure.model}': some of its {what} come at fixed times",
                hint=f"Ask for {'unreliability' if name == 'hazard' else 'the accumulated reward'} instead.",
            )
        self._curves: dict[frozenset[tuple[sympy.Symbol, sympy.Expr]], Curve] = {}

    def _earnings(self) -> Earnings:
        """For the hazard rate, the failures."""
        model, measure, one = self.model, self.measure, sympy.S.One
        up = frozenset(range(len(model.states))) - model.down
        if self.is_reward:
            return earnings(model, measure, model.states)
        if measure.measure == "hazard":
            return Earnings({}, {(i, j): one for i in up for j in model.down})
        counted = model.down if measure.measure == "unreliability" else up
        counted = counted if measure.subject is None else _states_of(model, measure.subject)
        return Earnings(dict.fromkeys(counted, one), {})

    @cached_property
    def images(self) -> Images:
        """The transform of the measure; for a sum or a mean over time, that of what is summed."""
        return Images(self.context, self.timeline)

    @cached_property
    def staged(self) -> Staged | None:
        """The process as a Markov chain, if it is one."""
        return Staged(self.timeline) if all(map(is_phase_type, self.timeline.laws)) else None

    @cached_property
    def chain(self) -> ChainModel:
        """The chain of the stages. It is refused if there is none."""
        if self.staged is None:
            raise NoClosedFormError(f"{self.measure.measure} has no formula in t, since a law is not phase-type")
        stages, model = self.staged.stages, self.model
        order = sorted(range(len(stages)), key=lambda k: stages[k].state)
        place, states = {k: i for i, k in enumerate(order)}, tuple(stages[k].state for k in order)
        transitions = tuple(
            Transition(place[k], place[j], rate)
            for k in order
            for j, rate in (*stages[k].moves.items(), *stages[k].restarts.items())
        )
        names = [model.states[i].name for i in states]
        names = [f"{x} ({names[: k + 1].count(x)})" if names.count(x) > 1 else x for k, x in enumerate(names)]
        initial = {place[k]: share for k, share in self.staged.initial.items()}
        down = frozenset(k for k, state in enumerate(states) if state in model.down)
        listed = ListedChain(tuple(map(State, names)), transitions, initial, down)
        name = f"{self.measure.model} (Markov{', until failure' if stops_at_failure(self.measure) else ''})"
        chain = self.context.memo(
            ("stages", name), lambda: _ChainOfStages(name, listed.chain(), listed, process=model, states=states)
        )
        gains = {place[k]: stage.earns for k, stage in enumerate(stages) if stage.earns != 0}
        return replace(chain, gains=gains) if self.is_reward else chain

    @cached_property
    def by_chain(self) -> OverChain:
        """The route through that chain."""
        return (ByGains if self.is_reward else ByChain)(self.context, self.measure, self.model, lambda: self.chain)

    def solve(self) -> Solution:
        return self.by_chain.solution

    def graph(self) -> Node:
        return self.by_chain.graph()

    def advice(self) -> tuple[Phrase, ...]:
        if self.staged is not None:
            return ()
        measure = self.measure.sibling("reliability") if self.measure.measure == "hazard" else self.measure
        whole = t * measure if measure.measure == "interval_availability" else measure
        text = say(
            "A law that is not phase-type leaves no formula in {t}. For the transform, ask for {transform}.",
            t=t,
            transform=plain(Laplace(whole, sympy.Symbol("s"))),
        )
        return (text,)

    def premises(self) -> Premises:
        return frozenset()

    def exact(self, values: Values) -> Number:
        return self.by_chain.exact(values)

    def numerical(self, values: Values) -> Number:
        if self.staged:
            return self.by_chain.numerical(values)
        name, time = self.measure.measure, time_of(values)
        if isinstance(time, float):
            return self._in_the_limit(values)
        if name == "interval_availability" and time == 0:
            return self.sibling("point_availability").numerical(values)
        found = self._curve(values).at(time)
        if name == "hazard":
            surviving = self.sibling("reliability").numerical(values)
            if surviving == 0:
                raise UndefinedError(
                    "the hazard rate is not defined, since the system has failed, for all that the digits show"
                )
            if found == 0 and surviving < _TOO_FEW_SURVIVE:
                raise LimitError("no digit of the hazard rate can be established so far into the tail")
            return found / surviving
        return found / time if name == "interval_availability" else found

    def _in_the_limit(self, values: Values) -> Number:
        measure = self.measure
        if measure.measure in ("reliability", "unreliability"):
            failing = self.sibling("failure_probability").number(values, numeric=True)
            return complement(failing) if measure.measure == "reliability" else failing
        if measure.measure != "interval_availability":
            hint = "Ask for the long-run measure."
            raise UndefinedError(f"{measure.measure} of a process with timers needs a finite time", hint=hint)
        return self.sibling("availability").number(values, numeric=True)

    def _curve(self, values: Values) -> Curve:
        point = {x: value for x, value in values.items() if x != t}
        key = frozenset(point.items())
        if key not in self._curves:
            if len(self._curves) == _CURVES_KEPT:
                del self._curves[next(iter(self._curves))]
            self._curves[key] = Curve(self.timeline, point)
        return self._curves[key]
