"""The answer to one expression: its formula, its value and how they were reached."""

from __future__ import annotations

from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import UndefinedError, Value, Values, certified, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.analysis import structure
from derive.analysis.defined_names import in_defined_names
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN, measure_step
from derive.analysis.explain.steps import Equation, Solution, Step
from derive.analysis.solver import Solver
from derive.errors import NoClosedFormError
from derive.expressions.atoms import Deferred, Measure, ModelCondition, RootSum, Series, Substituted, t
from derive.expressions.ordering import name_key
from derive.models.system import System
from derive.phrases import Phrase, say

_LONGEST_SUBSTITUTION = 160
_WITH_BOUND_VARIABLES = (sympy.Sum, sympy.Product, sympy.Integral, RootSum)


class Answer:
    """`formula` is None on the numerical route. `value` is None for a condition, or if a parameter has no value."""

    def __init__(self, solver: Solver, expression: sympy.Basic, values: Values, numeric: bool = False) -> None:
        self.solver = solver
        self.expression = solver.sized(expression)
        self.values = values
        self.formula: Formula | None = None
        self._why_numerical: list[Phrase] = []
        if not numeric or not isinstance(self.expression, sympy.Expr):
            try:
                self.formula = solver.formula(self.expression)
            except NoClosedFormError:
                self._why_numerical.append(say("No closed form was found, so the value is numerical."))
        self.value: Value | None = None
        if isinstance(self.expression, sympy.Expr):
            self.value = solver.value(self.expression, values, numeric)

    @cached_property
    def solutions(self) -> list[Solution]:
        if self.formula is None:
            return []
        nodes = dict.fromkeys(
            n for n in sympy.preorder_traversal(self.expression) if isinstance(n, Measure | ModelCondition)
        )
        return list({id(solution): solution for solution in map(self.solver.solution, nodes)}.values())

    @cached_property
    def alternative(self) -> Formula | None:
        spec = self.solver.spec
        models = (spec.models[name] for name in self.models)
        parts = {part.model for model in models if isinstance(model, System) for part in model.components}
        # A definition such as a = clock.availability, where the clock is a part of this model and so is solved.
        named = {name: x for name, x in spec.defines.items() if isinstance(x, Measure) and x.model in parts}
        solved = {
            name: self.solver.formula(x).expanded
            for name, x in named.items()
            if x.measure.endswith("availability") and x.time is None and self.formula
        }
        return self.formula and in_defined_names(self.formula, spec, self.is_approximation, solved)

    @property
    def models(self) -> list[str]:
        return sorted({node.model for node in self.expression.atoms(Measure, ModelCondition)})

    @property
    def is_approximation(self) -> bool:
        return isinstance(self.expression, Series)

    @property
    def unit(self) -> str:
        return self.solver.spec.unit_of(self.expression)

    @property
    def methods(self) -> list[Phrase]:
        if self.formula is None:
            return [say("numerical solution, with only the digits that are certain")]
        return list(dict.fromkeys(solution.method for solution in self.solutions))

    @property
    def notes(self) -> list[Phrase]:
        notes = [note for solution in self.solutions for note in solution.notes]
        return list(dict.fromkeys([*self._why_numerical, *notes, *(x for _, found in self._operators for x in found)]))

    @cached_property
    def _operators(self) -> list[tuple[list[Step], list[Phrase]]]:
        """The steps and notes of each derivative or series, innermost first."""
        nodes = dict.fromkeys(node for node in sympy.postorder_traversal(self.expression) if isinstance(node, Deferred))
        if not nodes or self.formula is None:
            return []
        from derive.analysis.operators import sensitivity

        return [sensitivity.explain(self.solver, node, self.values) for node in nodes]

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        steps: list[Step] = []
        measures = sorted(self.expression.atoms(Measure), key=str) if self.formula is None else []
        known = [structure.steps_without_formula(self.solver, measure) for measure in measures]
        for step in (
            step for listed in (*known, *(solution.steps() for solution in self.solutions)) for step in listed
        ):
            if not step.key or all(step.key != earlier.key for earlier in steps):
                steps.append(step)
        steps += [step for explained, _ in self._operators for step in explained]
        return (*steps, *self._closing_steps(), *self._number_steps())

    def _closing_steps(self) -> list[Step]:
        steps = []
        bare = isinstance(self.expression, ModelCondition | Deferred) or (
            isinstance(self.expression, Measure) and self.expression.time in (None, t)
        )
        if self.formula and not bare and self.expression.has(Measure, ModelCondition, Deferred):
            steps.append(measure_step(say("In terms of the parameters,"), self.expression, self.formula))
        if self.alternative:
            spec = self.solver.spec
            names = sorted(s.name for s in self.alternative.symbols if s.name in spec.defines)
            meanings = tuple(sympy.Eq(sympy.Symbol(name), spec.defines[name], evaluate=False) for name in names)
            equation = self._equation(self.alternative.expression, label=f"{self.expression}:defined")
            steps.append(Step("measure", say("With {names}, this is", names=meanings), (equation,), key=equation.label))
        return steps

    def _equation(self, *sides: sympy.Basic | Value, label: str = "", unit: str = "") -> Equation:
        """An approximation is written as one: what it approximates stands on the left."""
        left, relation = (self.expression.args[0], "approx") if self.is_approximation else (self.expression, "==")
        return Equation(left, sides[0], sides[1:], label, relation, unit)

    def _number_steps(self) -> list[Step]:
        formula, value = self.formula, self.value
        if value is None:
            return []
        result = self._equation(value, unit=self.unit)
        if formula is None:
            return [Step("numbers", say("In place of a closed form, the numerical solution gives"), (result,))]
        symbols = sorted(formula.symbols, key=lambda symbol: name_key(symbol.name))
        if not symbols:
            whole = formula.size < LONGEST_FORMULA_SHOWN and (
                formula.expression.is_Integer or formula.expression.is_infinite
            )
            return [] if whole else [Step("numbers", say("As a decimal number,"), (result,))]
        if len(symbols) > 8 or any(s not in self.values or self.values[s].free_symbols for s in symbols):
            return [Step("numbers", say("At the values of the parameters,"), (result,))]
        numbers = {symbol: as_printed(self.values[symbol]) for symbol in symbols}
        decimals = all(number.is_Float or number.is_Integer for number in numbers.values())
        if decimals and self._substitution_helps(formula):
            substituted = Substituted(formula.expression, sympy.Dict(numbers))
            result = self._equation(substituted, value, unit=self.unit)
        given = tuple(sympy.Eq(symbol, number, evaluate=False) for symbol, number in numbers.items())
        return [Step("numbers", say("At {values},", values=given), (result,))]

    def _substitution_helps(self, formula: Formula) -> bool:
        """Only in a short formula, and not where the value came another way, since a rate is zero or roots coincide."""
        if formula.where or formula.size > _LONGEST_SUBSTITUTION or formula.expression.has(*_WITH_BOUND_VARIABLES):
            return False
        try:
            return certified(lambda: formula.value(self.values), 12).rounded(10) == (
                self.value and self.value.rounded(10)
            )
        except UndefinedError:
            return False


def as_printed(value: sympy.Expr) -> sympy.Expr:
    """A short decimal as such; anything else, like 1/8760, stays exact."""
    if value.is_Integer and abs(value) <= 10**6:
        return value
    number = certified(lambda: evaluate(value, {}))
    short = number.exact is not None and sympy.Rational(*number.rounded(10).as_integer_ratio()) == value
    return number.to_sympy() if short else value
