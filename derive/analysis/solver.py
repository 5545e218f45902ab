"""Expressions over the measures of one spec, at one choice of its sizes. Each measure is solved once."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cached_property
from typing import Any

import sympy
from flint import arb

from derive import limits
from derive.algebra.balls.evaluation import Number, Value, Values, certified, evaluate
from derive.algebra.symbolic.formula import Formula, tidy
from derive.analysis import routing
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.operators.combination import combined
from derive.analysis.operators.compact import compact, has_compact_form
from derive.analysis.route import Context, Route
from derive.analysis.systems.chains import chain_of
from derive.analysis.validity import Premises
from derive.errors import InputError, MissingValueError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import (
    Deferred,
    Dominant,
    Laplace,
    Leading,
    Measure,
    ModelCondition,
    Optimum,
    Rounded,
    Series,
    t,
)
from derive.expressions.distributions import forms_in
from derive.models.model import expressions, expressions_behind, models_behind, models_named
from derive.models.scheduled import PhasedMission
from derive.spec.spec import Spec


class Solver:
    """The parameters in `sizes` enter the models and the formulas by value. Any parameter may be among them, and
    so may the form of a general law.

    The values in `focus`, by default the spec's, choose the terms of `dominant`.
    """

    def __init__(self, spec: Spec, sizes: Values, focus: Values | None = None) -> None:
        self.focus = spec.values if focus is None else focus
        self.spec = spec
        sizes = {**sizes, **{name: guarded.substitute(form, sizes) for name, form in forms_in(sizes).items()}}
        self.sizes = sizes
        self.context = Context(spec, sizes, routing.choose, self.formula, lambda *given: Solver(*given).context)

    def with_fixed(self, values: Values) -> Solver:
        """The solver whose models hold these values too."""
        key = "with fixed", frozenset(values.items())
        return self.context.memo(key, lambda: Solver(self.spec, {**values, **self.sizes}, self.focus))

    def with_forms(self, values: Values) -> Solver:
        """The solver whose general laws have the forms that are among these values."""
        forms = {name: form for name, form in forms_in(values).items() if name not in self.sizes}
        return self.with_fixed(forms) if forms else self

    def focused(self, values: Values) -> Solver:
        """The solver in which these values choose the terms of `dominant`."""
        key = "focus", frozenset(values.items())
        return self if values == self.focus else self.context.memo(key, lambda: Solver(self.spec, self.sizes, values))

    @cached_property
    def named(self) -> Solver:
        """The one whose models hold the spec's definitions as symbols."""
        spec = self.spec if self.spec.kept else self.spec.in_own_names(self.sizes.keys())
        return self if spec is self.spec else Solver(spec, self.sizes, self.focus)

    def sized(self, expression: sympy.Basic) -> sympy.Basic:
        """The expression with the sizes as numbers."""
        return self.context.memo(("sized", expression), lambda: self._sized(expression))

    def _sized(self, expression: sympy.Basic) -> sympy.Basic:
        for node in expression.atoms(sympy.Integral) if self.sizes else ():
            for variable in self.spec.sizes.intersection(node.variables):
                raise InputError(
                    f"nothing can be integrated over '{variable}': it is a size, which takes whole values only"
                )
        return guarded.substitute(expression, self.sizes)

    def chain(self, name: str) -> ChainModel:
        """The whole Markov chain of a model."""
        return chain_of(self.context, name)

    def route(self, measure: Measure | ModelCondition) -> Route:
        """A measure at a time is solved at `t`; `formula` and `number` put the time in.

        A phased mission gets the time itself, which may tell the phase.
        """
        if isinstance(self.spec.models.get(measure.model), PhasedMission):
            return self.context.route(measure)
        return self.context.route(measure if measure.time in (None, t) else measure.at(t))

    def formula(self, expression: sympy.Basic) -> Formula:
        """Any expression or condition, with its measures in closed form."""
        expression = self.sized(expression)
        if isinstance(expression, Measure | ModelCondition) and expression.time in (None, t):
            return self.route(expression).solution.formula
        return self.context.memo(("formula", expression), lambda: combined(self, expression, self._part))

    def _part(self, node: sympy.Basic) -> Formula:
        return self.operated(node) if isinstance(node, Deferred) else self.route(node).solution.formula

    def operated(self, node: Deferred, compactly: bool = False) -> Formula:
        """The formula of an operator; `compactly`, a derivative is that of the compact form."""
        from derive.analysis.operators import optimum, sensitivity, transform  # few runs need them

        if isinstance(node, Optimum):
            return optimum.formula(self, node)
        if isinstance(node, Laplace):
            return transform.formula(self, node)
        return sensitivity.apply(self, node, compactly)

    def is_heavy(self, expression: sympy.Basic) -> bool:
        """Whether the cancelled formula of a measure in it may be huge."""
        return any(self.route(measure).is_heavy for measure in self.sized(expression).atoms(Measure))

    def compact(self, expression: sympy.Basic, as_written: sympy.Basic | None = None) -> Formula:
        """Exact, and written for a reader. `as_written` is the expression with the names of definitions still in it."""
        if not has_compact_form(expression):
            return self.formula(expression)
        written = as_written or self.spec.name_of(expression) or expression
        return self.context.memo(("compact", written), lambda: compact(self, self.sized(expression), written))

    def handy(self, expression: sympy.Basic) -> Formula:
        """A formula to work with: the compact one where the other may be huge."""
        return self.compact(expression) if self.is_heavy(expression) else self.formula(expression)

    def premises(self, expression: sympy.Basic) -> Premises:
        """The conditions under which `formula(expression)` holds."""
        expression = self.sized(expression)

        def gathered() -> Premises:
            found = set(self._premises_of_models(expression))
            # The terms of `dominant` are checked at the values that choose them, and claim nothing elsewhere.
            for measure in expression.xreplace(dict.fromkeys(expression.atoms(Dominant, Optimum), t)).atoms(Measure):
                moment = {} if measure.time in (None, t) else {t: self.context.resolved(measure.time)}
                found |= {premise.substituted(moment) for premise in self.route(measure).premises()}
            for node in expression.atoms(Series, Leading):
                from derive.analysis.operators import asymptotics  # few runs need it

                found |= asymptotics.premises(self, node)
            for node in expression.atoms(Optimum):
                from derive.analysis.operators import optimum

                found |= optimum.premises(self, node)
            return frozenset(found)

        return self.context.memo(("premises", expression), gathered)

    def _premises_of_models(self, expression: sympy.Basic) -> Premises:
        """A measure enters a model as its formula."""
        if not self.spec.models_use(Measure):
            return frozenset()

        def inner() -> set[sympy.Basic]:
            models = (self.spec.models[name] for name in models_behind(self.spec.models, models_named([expression])))
            return {part for model in models for part in expressions(model) if part.has(Measure)}

        return frozenset().union(*map(self.premises, self.context.memo(("inner measures", expression), inner)))

    def valid_at(self, expression: sympy.Basic, values: Values) -> Solver:
        """The gate through which a formula is used at a point: the solver whose formula for `expression` holds there.

        The parameters in a broken premise go into the models by value, which are then solved again. What an operator
        varies cannot, and the operator sees to its own premises.
        """
        return self._past(Solver.premises, expression, values)

    def at_edges(self, expression: sympy.Basic, values: Values) -> Solver:
        """For a measure without a general formula: the solver with the parameters that are 0 or 1 in by value."""
        free = self.spec.varied_in(expression) | self.sizes.keys()
        edges = {x: value for x, value in values.items() if value in (0, 1) and x not in free}
        used = self.context.memo(
            ("symbols behind", expression),
            lambda: {x for part in expressions_behind(self.spec.models, [expression]) for x in part.free_symbols},
        )
        zeros = {x: value for x, value in edges.items() if x in used and (value == 0 or x in self.spec.probabilities)}
        return self.with_fixed(zeros) if zeros else self

    def _past(
        self, premises: Callable[[Solver, sympy.Basic], Premises], expression: sympy.Basic, values: Values
    ) -> Solver:
        solver, free = self.with_forms(values), self.spec.varied_in(expression)
        while True:
            broken = (premise for premise in premises(solver, expression) if premise.is_broken_at(values))
            symbols = {symbol for premise in broken for symbol in premise.quantity.free_symbols}
            if not (fixed := {x: values[x] for x in symbols - free - solver.sizes.keys() if values[x].is_number}):
                return solver
            solver = solver.with_fixed(fixed)

    def number(self, expression: sympy.Expr, values: Values, numeric: bool = False) -> Number:
        """The value at the working precision. Routes and operators respect their own premises."""
        if not self.spec.models_use(Measure):
            return self.with_forms(values)._number(expression, values, numeric)
        solver = self._past(Solver._premises_of_models, expression, values)
        with suppress(UndefinedError):
            number = solver._number(expression, values, numeric)
            if not isinstance(number, arb) or number.is_finite():
                return number
        # The formula of a measure within a model has no value where two of its roots coincide.
        free = self.spec.varied_in(expression)
        fixed = {x: value for x, value in values.items() if x not in free and value.is_number}
        return self.with_forms(values).with_fixed(fixed)._number(expression, values, numeric)

    def _number(self, expression: sympy.Expr, values: Values, numeric: bool) -> Number:
        def leaf(node: sympy.Expr) -> Number:
            if isinstance(node, Rounded):
                return self._number(node.args[0], values, numeric)
            if not isinstance(node, Measure):
                from derive.analysis.operators import optimum, sensitivity, transform

                if isinstance(node, Optimum):
                    return optimum.value(self, node, values, numeric)
                if isinstance(node, Laplace):
                    return transform.value(self, node, values, numeric)
                return sensitivity.value(self, node, values, numeric)
            at = values if node.time in (None, t) else {**values, t: self._time(node.time, values)}
            try:
                return self.route(node).number(at, numeric)
            except UnsupportedError:
                if (special := self.at_edges(node, values)) is self:
                    raise
            return special.route(node).number(at, numeric)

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
            formula = self.valid_at(expression, values).handy(expression)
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
        """Sizes take their values, except the `general` ones. So do laws, and what picks states in `expression`."""
        shaping = set(self.spec.sizes | self.spec.general_laws)
        for measure in expression.atoms(Measure) if expression is not None else ():
            shaping |= measure.subject.free_symbols if measure.subject is not None else set()
        sizes = {symbol: values[symbol] for symbol in shaping if symbol in values and symbol not in general}
        return self._solvers.setdefault((frozenset(sizes.items()), limits.current()), Solver(self.spec, sizes))
