"""Measures and expressions of one spec, at one choice of its sizes. Each measure is solved once."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import sympy
from flint import arb, ctx, fmpq

from derive import limits
from derive.algebra.balls.evaluation import (
    MissingValueError,
    Number,
    UndefinedError,
    Value,
    Values,
    certified,
    complement,
    evaluate,
)
from derive.algebra.symbolic.formula import Formula, tidy
from derive.analysis import structure
from derive.analysis.chains import markov
from derive.analysis.chains.markov import ChainModel
from derive.analysis.combination import combined
from derive.analysis.explain.steps import Solution
from derive.errors import DeriveError, LimitError, NoClosedFormError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import LIFETIME_MEASURES, Deferred, Measure, ModelCondition, Quantity, t
from derive.expressions.names import fresh
from derive.models.chain import SemiMarkov
from derive.models.model import Model, mapped, size_symbols
from derive.models.state_space import system_chain
from derive.models.system import System
from derive.models.validity import check_system
from derive.spec.spec import Spec

T = TypeVar("T")
ENDS_AT_FAILURE = (*LIFETIME_MEASURES, "reliability", "unreliability", "hazard")
# While the whole chain is this small, every measure uses it, so that a report shows one diagram for the model.
_MOST_STATES_SHARED = 20
_LAST_PRECISIONS = 4096


class Solver:
    def __init__(self, spec: Spec, sizes: Values) -> None:
        self.spec = spec
        self.sizes = sizes
        self._known: dict[Hashable, Any] = {}

    def memo(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A refusal is remembered too, since reaching a limit can take seconds."""
        if key not in self._known:
            try:
                self._known[key] = compute()
            except (LimitError, NoClosedFormError) as error:
                self._known[key] = error
        if isinstance(self._known[key], DeriveError):
            raise self._known[key]
        result: T = self._known[key]
        return result

    def fresh(self, name: str) -> sympy.Symbol:
        """A symbol for a named sub-expression, whose name means nothing else in this spec."""
        return Quantity(fresh(name, {*self.spec.scope.names, t.name}))

    def index(self, *choices: str) -> sympy.Symbol:
        """The first of these letters that means nothing else in this spec."""
        return min(map(self.fresh, choices), key=lambda symbol: symbol.name not in choices)

    def sized(self, expression: sympy.Basic) -> sympy.Basic:
        return guarded.substitute(expression, self.sizes)

    def open_sizes(self, name: str) -> set[sympy.Symbol]:
        """The sizes of a model that have no value here."""
        unset = self.spec.sizes - self.sizes.keys()
        return size_symbols(self.spec.models[name]) & unset if unset else set()

    def sizes_of(self, models: Iterable[str]) -> Values:
        """The sizes that shape these models."""
        shaping = {symbol for name in models for symbol in size_symbols(self.spec.models[name])}
        return {symbol: self.sizes[symbol] for symbol in sorted(shaping & self.sizes.keys(), key=str)}

    def model(self, name: str) -> Model:
        """The model with its sizes as numbers, and with formulas in place of the measures that it uses."""

        def bind() -> Model:
            model = self.spec.models[name]
            if self.sizes or self._models_use_measures:
                model = mapped(model, self._resolved)
            if isinstance(model, System):
                check_system(model)
            return model

        return self.memo(("model", name), bind)

    @property
    def _models_use_measures(self) -> bool:
        return self.memo("measures in models", lambda: any(u.expression.has(Measure, Deferred) for u in self.spec.uses))

    def _resolved(self, expression: sympy.Basic) -> sympy.Basic:
        expression = self.sized(expression)
        return self.formula(expression).expanded if expression.has(Measure, Deferred) else expression

    def chain(self, name: str, stop_at_failure: bool = False) -> ChainModel:
        model = self.model(name)
        if unset := self.open_sizes(name):
            size = min(map(str, unset))
            raise MissingValueError(f"the size '{size}' has no value", hint=f"Give it one, as with --set {size}=2.")
        if isinstance(model, SemiMarkov):
            raise UnsupportedError(f"'{name}' is a semi-Markov model, which has no generator matrix")
        if not isinstance(model, System):
            return self.memo(("chain", name), lambda: ChainModel(name, model.chain(), model))
        return self.system_chain(name, model, stop_at_failure)

    def system_chain(self, name: str, system: System, stop_at_failure: bool) -> ChainModel:
        """The chain of a model, or of a part of one that has a `name` of its own."""
        if any(part.failure is None for part in system.components):
            from derive.analysis.systems import inner_chains

            key = "joint chain", name, stop_at_failure
            return self.memo(key, lambda: ChainModel(name, inner_chains.chain(self, system, stop_at_failure), system))
        if stop_at_failure:
            if ("chain", name) not in self._known and len(system.components) <= 4:
                try:
                    with limits.applied(
                        replace(limits.current(), states=min(limits.current().states, _MOST_STATES_SHARED))
                    ):
                        self._known["chain", name] = ChainModel(name, system_chain(system), system)
                except LimitError:
                    pass
            whole = self._known.get(("chain", name))
            if not (isinstance(whole, ChainModel) and len(whole.chain.states) <= _MOST_STATES_SHARED):
                return self.memo(("stopped chain", name), lambda: ChainModel(name, system_chain(system, True), system))
        return self.memo(("chain", name), lambda: ChainModel(name, system_chain(system), system))

    def chain_for(self, measure: Measure) -> ChainModel:
        return self.chain(measure.model, stop_at_failure=measure.measure in ENDS_AT_FAILURE)

    def solution(self, measure: Measure | ModelCondition) -> Solution:
        """A measure at a time is solved at `t`; `formula` and `number` put the time in."""
        if isinstance(measure, Measure) and measure.time not in (None, t):
            measure = measure.at(t)
        try:
            return self.memo(measure, lambda: self._solve(measure))
        except DeriveError as error:
            raise error.at(self.spec.places.get(measure.model)) from None

    def _solve(self, measure: Measure | ModelCondition) -> Solution:
        if isinstance(measure, ModelCondition):
            return structure.condition(self, measure)
        if self.open_sizes(measure.model):
            from derive.analysis.birth_death import any_size

            return any_size.solve(self, measure)
        model = self.model(measure.model)
        if isinstance(model, SemiMarkov):
            from derive.analysis.semi_markov import process

            return process.solve(self, measure)
        if isinstance(model, System):
            return structure.solve(self, measure)
        return markov.solve(self, measure, self.chain_for(measure))

    def approximate(self, measure: Measure, values: Values) -> Number:
        """The value by the numerical route, which needs no formula. The time is `values[t]`."""
        model = self.model(measure.model)
        if self.open_sizes(measure.model):
            from derive.analysis.birth_death import any_size

            return any_size.approximate(self, measure, values)
        if isinstance(model, SemiMarkov):
            from derive.analysis.semi_markov import process

            return process.approximate(self, measure, values)
        if isinstance(model, System):
            return structure.approximate(self, measure, values)
        from derive.analysis.chains import numerical

        return numerical.value(measure, self.chain_for(measure), values)

    def formula(self, expression: sympy.Basic) -> Formula:
        """Any expression or condition, with its measures in closed form."""
        expression = self.sized(expression)
        if isinstance(expression, ModelCondition) or (isinstance(expression, Measure) and expression.time in (None, t)):
            return self.solution(expression).formula
        return self.memo(("formula", expression), lambda: combined(self, expression))

    def number(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Number:
        """The value at the working precision. A measure without a closed form goes the numerical way by itself."""
        if not self._models_use_measures or self._models_vary_parameters or expression.has(Deferred, sympy.Integral):
            return self._number(expression, values, numeric)
        # A measure enters a model as its formula, which need not hold where a rate is zero or two roots coincide.
        # There the values go into the models first.
        fixed = {x: value for x, value in values.items() if x != t and x not in self.sizes and not value.free_symbols}
        if {0, 1}.isdisjoint(fixed.values()):
            with suppress(UndefinedError):
                number = self._number(expression, values, numeric)
                if not isinstance(number, arb) or number.is_finite():
                    return number
        bound = self.memo(("at", frozenset(fixed.items())), lambda: Solver(self.spec, {**fixed, **self.sizes}))
        with suppress(UnsupportedError):
            return bound._number(expression, values, numeric)
        return self._number(expression, values, numeric)

    @property
    def _models_vary_parameters(self) -> bool:
        return self.memo("operators in models", lambda: any(use.expression.has(Deferred) for use in self.spec.uses))

    def _number(self, expression: sympy.Expr, values: Values, numeric: bool) -> Number:
        def leaf(node: sympy.Expr) -> Number:
            if not isinstance(node, Measure):
                from derive.analysis.operators import sensitivity

                return sensitivity.value(self, node, values, numeric)
            opposite = {"availability": "unavailability", "reliability": "unreliability"}.get(node.measure)
            if opposite and ctx.prec >= _LAST_PRECISIONS:  # digits are being lost, most likely to a difference from 1
                other = leaf(Measure(node.model, opposite, None, node.time))
                if other < fmpq(1, 2):
                    return complement(other)
            at = values
            if node.time not in (None, t):
                at, node = {**values, t: self._time(node.time, values)}, node.at(t)
            if not numeric:
                try:
                    return self.solution(node).at(at)
                except NoClosedFormError:
                    pass
            try:
                return self.approximate(node, at)
            except DeriveError as error:
                raise error.at(self.spec.places.get(node.model)) from None

        return evaluate(self.sized(expression), values, leaf)

    def _time(self, time: sympy.Expr, values: Values) -> sympy.Expr:
        moment = guarded.substitute(self._resolved(time), dict(values))
        if certified(lambda: evaluate(moment, {}), digits=2).decimal < 0:
            raise UnsupportedError("a measure was asked for at a negative time")
        return moment

    def value(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Value | None:
        """None if it depends on a parameter that has no value."""
        try:
            return certified(lambda: self.number(expression, values, numeric))
        except MissingValueError:
            if numeric:
                return None
        try:  # the parameter may cancel, as mu does in a formula of the ratio rho
            formula = self.formula(expression)
            symbolic = {symbol: value for symbol, value in values.items() if value.free_symbols}
            if symbolic and formula.size < 10_000:
                formula = Formula(tidy(formula.expanded.xreplace(symbolic)))
            return certified(lambda: formula.value(values))
        except (MissingValueError, NoClosedFormError):
            return None


class Solvers:
    """A solver for each choice of sizes that is asked for."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self._solvers: dict[tuple[frozenset[Any], limits.Limits], Solver] = {}

    def at(
        self, values: Values, expression: sympy.Basic | None = None, general: Collection[sympy.Symbol] = ()
    ) -> Solver:
        """Sizes take their values, except the `general` ones. So do parameters that pick states in `expression`."""
        shaping = set(self.spec.sizes)
        for measure in expression.atoms(Measure) if expression is not None else ():
            shaping |= measure.subject.free_symbols if measure.subject is not None else set()
        sizes = {symbol: values[symbol] for symbol in shaping if symbol in values and symbol not in general}
        return self._solvers.setdefault((frozenset(sizes.items()), limits.current()), Solver(self.spec, sizes))
