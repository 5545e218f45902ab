"""The answer to one expression: its formula, its value and how they were reached."""

from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified
from derive.algebra.symbolic.formula import Formula
from derive.analysis.defined_names import in_defined_names
from derive.analysis.route import Route
from derive.analysis.solver import Solver
from derive.analysis.validity import in_order
from derive.errors import DeriveError, LimitError, NoClosedFormError, UnsupportedError
from derive.expressions.atoms import Deferred, Measure, ModelCondition, Rounded, Series
from derive.models.model import models_named
from derive.models.system import System
from derive.phrases import Phrase, say


class Answer:
    """`formula` is None on the numerical route. `value` is None for a condition, or if a parameter has no value."""

    def __init__(self, solver: Solver, expression: sympy.Basic, values: Values, numeric: bool = False) -> None:
        if expression.has(Rounded):  # the one formula that values enter
            free = solver.spec.varied_in(expression)
            solver = solver.with_fixed({x: value for x, value in values.items() if x not in free and value.is_number})
        self.solver = solver
        self.expression = solver.sized(expression)
        self.values = values
        self._sizes = solver.sizes
        self.formula: Formula | None = None
        self._why_numerical: list[Phrase] = []
        self.value: Value | None = None
        try:
            self._solve(numeric)
        except DeriveError as error:
            raise error.at(solver.spec.place_of(expression)) from None

    def _solve(self, numeric: bool) -> None:
        solver = self.solver
        if not numeric or not isinstance(self.expression, sympy.Expr):
            try:
                self.formula = self._formula()
            except NoClosedFormError:
                self._why_numerical.append(say("No closed form was found, so the value is numerical."))
        if isinstance(self.expression, sympy.Expr):
            self.value = solver.value(self.expression, self.values, numeric)

    def _formula(self) -> Formula:
        """The general formula. An operator, or a measure that has none, takes the one that holds at the values."""
        general, expression = self.solver, self.expression
        if expression.has(Deferred):
            from derive.analysis.operators import sensitivity  # few runs need it

            self.solver = sensitivity.valid_at(general, expression, self.values)
            return self.solver.formula(expression)
        try:
            return general.formula(expression)
        except UnsupportedError:
            self.solver = general.at_edges(expression, self.values)
            if self.solver is general:
                raise
        return self.solver.formula(expression)

    def _notes_on_digits(self) -> list[Phrase]:
        if self.value is None or not self.value.is_estimate:
            return []
        if self.value.decimal == 0:
            return [say("The value is too small to tell from 0.")]
        return [say("The digits of the value rest on an estimate of the numerical error, not on a bound.")]

    def _notes_on_validity(self) -> list[Phrase]:
        """The premises that a reader would not assume, and those that make the formula wrong at these values."""
        assert self.formula is not None
        found, solver = [], self.solver
        if special := {x: value for x, value in solver.sizes.items() if x not in self._sizes}:
            at = tuple(sympy.Eq(x, special[x], evaluate=False) for x in sorted(special, key=str))
            found.append(say("The general formula does not hold at {values}, so this one is for that case.", values=at))
        premises = in_order(solver.premises(self.expression))
        if unusual := tuple(premise.relation for premise in premises if premise.is_unusual(solver.spec.range)):
            found.append(say("The formula holds for {conditions}.", conditions=unusual))
        broken = tuple(premise.relation for premise in premises if premise.is_broken_at(self.values))
        if broken and not self.operators and not self.formula_gives_value:
            found.append(
                say(
                    "The formula needs {conditions}. At these values it does not hold, and the value comes from "
                    "solving the model as it is there.",
                    conditions=broken,
                )
            )
        return found

    @cached_property
    def formula_gives_value(self) -> bool:
        """Whether putting the numbers into the formula gives the value, as far as ten digits show."""
        formula, value = self.formula, self.value
        if formula is None or value is None:
            return False
        try:
            return certified(lambda: formula.value(self.values), 12).rounded(10) == value.rounded(10)
        except (UnsupportedError, LimitError):
            return False

    @cached_property
    def routes(self) -> list[Route]:
        """Those of its measures, in the order in which they are written."""
        walk = sympy.preorder_traversal(self.expression)
        return list(
            dict.fromkeys(self.solver.route(node) for node in walk if isinstance(node, Measure | ModelCondition))
        )

    @cached_property
    def alternative(self) -> Formula | None:
        """The formula in the spec's definitions, if that is simpler."""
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
        """The models that the expression names."""
        return sorted(models_named([self.expression]))

    @property
    def is_approximation(self) -> bool:
        """Whether it stands for its argument only roughly."""
        return isinstance(self.expression, Series | Rounded)

    @property
    def unit(self) -> str:
        """Such as `h`; empty if there is none."""
        return self.solver.spec.unit_of(self.expression)

    @property
    def methods(self) -> list[Phrase]:
        """How it was solved."""
        if self.formula is None and self.value and self.value.is_estimate:
            return [say("numerical solution, with an estimated error")]
        if self.formula is None:
            return [say("numerical solution, with only the digits that are certain")]
        return list(dict.fromkeys(route.solution.method for route in self.routes))

    @cached_property
    def notes(self) -> list[Phrase]:
        """What a reader should know."""
        if self.formula is None:
            return [*self._why_numerical, *self._notes_on_digits()]
        found = [note for route in self.routes for note in route.solution.notes]
        if self.expression.has(Rounded):
            found.append(say("The formula is for the given values, and its numbers are rounded."))
        for node in self.operators:
            from derive.analysis.operators import sensitivity  # few runs need it

            found += sensitivity.notes(self.solver, node, self.values)
        return list(dict.fromkeys([*found, *self._notes_on_validity(), *self._notes_on_digits()]))

    @property
    def operators(self) -> list[Deferred]:
        """Each derivative or series, innermost first."""
        walk = sympy.postorder_traversal(self.expression)
        return list(dict.fromkeys(node for node in walk if isinstance(node, Deferred)))
