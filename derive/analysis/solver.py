"""Expressions over the measures of one spec, at one choice of its sizes. Each measure is solved once."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from typing import Any

import sympy
from flint import arb

from derive import limits
from derive.algebra.balls.evaluation import Number, Value, Values, certified, evaluate
from derive.algebra.symbolic.formula import Formula, tidy
from derive.analysis import routing
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.operators.combination import combined
from derive.analysis.route import Context, Route
from derive.analysis.systems.chains import chain_of
from derive.errors import MissingValueError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, ModelCondition, t
from derive.spec.spec import Spec


class Solver:
    """The parameters in `sizes` enter the models and the formulas by value. Any parameter may be among them."""

    def __init__(self, spec: Spec, sizes: Values) -> None:
        self.spec = spec
        self.sizes = sizes
        self.context = Context(spec, sizes, routing.choose, self.formula, lambda *given: Solver(*given).context)

    def with_fixed(self, values: Values) -> Solver:
        """The solver whose models hold these values too."""
        key = "with fixed", frozenset(values.items())
        return self.context.memo(key, lambda: Solver(self.spec, {**values, **self.sizes}))

    def sized(self, expression: sympy.Basic) -> sympy.Basic:
        """The expression with the sizes as numbers."""
        return guarded.substitute(expression, self.sizes)

    def chain(self, name: str) -> ChainModel:
        """The whole Markov chain of a model."""
        return chain_of(self.context, name)

    def route(self, measure: Measure | ModelCondition) -> Route:
        """A measure at a time is solved at `t`; `formula` and `number` put the time in."""
        return self.context.route(measure if measure.time in (None, t) else measure.at(t))

    def formula(self, expression: sympy.Basic) -> Formula:
        """Any expression or condition, with its measures in closed form."""
        expression = self.sized(expression)
        if isinstance(expression, Measure | ModelCondition) and expression.time in (None, t):
            return self.route(expression).solution.formula
        return self.context.memo(("formula", expression), lambda: combined(self, expression, self._part))

    def _part(self, node: sympy.Basic) -> Formula:
        if not isinstance(node, Deferred):
            return self.route(node).solution.formula
        from derive.analysis.operators import sensitivity  # few runs need it

        return sensitivity.apply(self, node)

    def number(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Number:
        """The value at the working precision."""
        spec = self.spec
        if not spec.models_use(Measure) or spec.models_use(Deferred) or expression.has(Deferred, sympy.Integral):
            return self._number(expression, values, numeric)
        # A measure enters a model as its formula, which need not hold where a rate is zero or two roots coincide.
        # There the values go into the models first.
        fixed = {x: value for x, value in values.items() if x != t and x not in self.sizes and not value.free_symbols}
        if {0, 1}.isdisjoint(fixed.values()):
            with suppress(UndefinedError):
                number = self._number(expression, values, numeric)
                if not isinstance(number, arb) or number.is_finite():
                    return number
        with suppress(UnsupportedError):
            return self.with_fixed(fixed)._number(expression, values, numeric)
        return self._number(expression, values, numeric)

    def _number(self, expression: sympy.Expr, values: Values, numeric: bool) -> Number:
        def leaf(node: sympy.Expr) -> Number:
            if not isinstance(node, Measure):
                from derive.analysis.operators import sensitivity

                return sensitivity.value(self, node, values, numeric)
            at = values if node.time in (None, t) else {**values, t: self._time(node.time, values)}
            return self.route(node).number(at, numeric)

        return evaluate(self.sized(expression), values, leaf)

    def _time(self, time: sympy.Expr, values: Values) -> sympy.Expr:
        moment = guarded.substitute(self.context.resolved(time), dict(values))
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
