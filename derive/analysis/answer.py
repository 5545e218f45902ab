"""The answer to one expression: its formula, its value and how they were reached."""

from __future__ import annotations

from functools import cached_property

import sympy

from derive.algebra.formula import Formula
from derive.algebra.numbers import UndefinedError, Value, Values, certified, evaluate
from derive.analysis.combination import in_defined_names
from derive.analysis.solver import Solver
from derive.analysis.steps import Equation, Solution, Step
from derive.errors import NoClosedFormError
from derive.expressions.atoms import Measure, ModelCondition, Substituted, t
from derive.phrases import Phrase, say

_LONGEST_SUBSTITUTION = 160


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
        return self.formula and in_defined_names(self.formula, self.solver.spec)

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
        return [*self._why_numerical, *dict.fromkeys(note for solution in self.solutions for note in solution.notes)]

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        steps: list[Step] = []
        for step in (step for solution in self.solutions for step in solution.steps()):
            if not step.key or all(step.key != earlier.key for earlier in steps):
                steps.append(step)
        return (*steps, *self._closing_steps(), *self._number_steps())

    def _closing_steps(self) -> list[Step]:
        steps = []
        bare = isinstance(self.expression, ModelCondition) or (
            isinstance(self.expression, Measure) and self.expression.time in (None, t)
        )
        if self.formula and not bare and self.formula.expression != self.expression:
            result = Equation(self.expression, self.formula.expression, label=str(self.expression))
            where = (Equation(name, body) for name, body in self.formula.where)
            steps.append(
                Step("measure", say("Putting the formulas in gives"), (result, *where), key=str(self.expression))
            )
        if self.alternative:
            spec = self.solver.spec
            names = sorted(s.name for s in self.alternative.symbols if s.name in spec.defines)
            meanings = tuple(sympy.Eq(sympy.Symbol(name), spec.defines[name], evaluate=False) for name in names)
            equation = Equation(self.expression, self.alternative.expression, label=f"{self.expression}:defined")
            steps.append(Step("measure", say("With {names}, this is", names=meanings), (equation,), key=equation.label))
        return steps

    def _number_steps(self) -> list[Step]:
        if self.value is None or (
            self.formula and self.formula.expression.is_Number and not self.formula.expression.is_Rational
        ):
            return []
        if self.formula is None:
            equation = Equation(self.expression, self.value, unit=self.unit)
            return [Step("numbers", say("The numerical solution gives"), (equation,))]
        sides: list[sympy.Basic | Value] = [self.value]
        symbols = sorted(self.formula.symbols, key=str)
        if not symbols or any(s not in self.values or self.values[s].free_symbols for s in symbols):
            constant = self.formula.expression.is_Integer
            return (
                []
                if constant
                else [
                    Step(
                        "numbers", say("As a decimal number,"), (Equation(self.expression, self.value, unit=self.unit),)
                    )
                ]
            )
        numbers = {symbol: _as_printed(self.values[symbol]) for symbol in symbols}
        if not self.formula.where and self.formula.size <= _LONGEST_SUBSTITUTION and self._formula_applies():
            sides.insert(0, Substituted(self.formula.expression, sympy.Dict(numbers)))
        given = tuple(sympy.Eq(symbol, number, evaluate=False) for symbol, number in numbers.items())
        text = say("At {values},", values=given) if len(given) <= 8 else say("At the values of the parameters,")
        return [Step("numbers", text, (Equation(self.expression, sides[0], tuple(sides[1:]), unit=self.unit),))]

    def _formula_applies(self) -> bool:
        """False where the value came another way, since a rate is zero or roots coincide."""
        formula = self.formula
        assert formula is not None
        try:
            return certified(lambda: formula.value(self.values), 12).rounded(10) == (
                self.value and self.value.rounded(10)
            )
        except UndefinedError:
            return False


def _as_printed(value: sympy.Expr) -> sympy.Expr:
    """A short decimal as such; anything else, like 1/8760, stays exact."""
    if value.is_Integer and abs(value) <= 10**6:
        return value
    number = certified(lambda: evaluate(value, {}))
    short = number.exact is not None and sympy.Rational(*number.rounded(10).as_integer_ratio()) == value
    return number.to_sympy() if short else value
