"""The answer to one expression: its formula, its value and how they were reached."""

from contextlib import suppress
from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.sheets import Sheet
from derive.analysis.defined_names import in_defined_names
from derive.analysis.route import Route
from derive.analysis.solver import Solver
from derive.analysis.validity import in_order
from derive.errors import DeriveError, LimitError, NoClosedFormError, UnsupportedError
from derive.expressions.atoms import (
    Approximation,
    Deferred,
    Dominant,
    Laplace,
    Measure,
    ModelCondition,
    Optimum,
    Rounded,
)
from derive.expressions.distributions import forms_in
from derive.models.model import models_named
from derive.models.system import System
from derive.phrases import Phrase, say


class Answer:
    """`is_symbolic` is false on the numerical route. `value` is None for a condition, or if a parameter has no value.

    `as_written` is the expression with the names of definitions still in it.
    """

    def __init__(
        self,
        solver: Solver,
        expression: sympy.Basic,
        values: Values,
        numeric: bool = False,
        as_written: sympy.Basic | None = None,
    ) -> None:
        if expression.has(Dominant):
            solver = solver.focused(values)
        if expression.has(Rounded):  # the one formula that values enter
            free = solver.spec.varied_in(expression)
            solver = solver.with_fixed({x: value for x, value in values.items() if x not in free and value.is_number})
        self.solver = solver
        self.expression = solver.sized(expression)
        self.values = values
        self.is_symbolic = not numeric or not isinstance(self.expression, sympy.Expr)
        self.value: Value | None = None
        self._as_written = as_written or solver.spec.name_of(expression)
        self._sizes = solver.sizes
        self._asked = expression
        self._why_numerical: list[Phrase] = []
        try:
            self._solve(numeric)
        except DeriveError as error:
            raise error.at(solver.spec.place_of(expression)) from None

    def _solve(self, numeric: bool) -> None:
        general = self.solver
        if self.is_symbolic:
            try:
                self._pick_solver()
            except NoClosedFormError:
                self.is_symbolic = False
                self._why_numerical.append(say("No closed form was found, so the value is numerical."))
                with suppress(UnsupportedError):
                    self._why_numerical += [note for route in self.routes for note in route.advice()]
        if isinstance(self.expression, sympy.Expr):
            self.value = general.value(self.expression, self.values, numeric)

    def _pick_solver(self) -> None:
        """The general one; but an operator, or a measure without a general formula, needs one for these values."""
        general, expression = self.solver, self.expression
        if expression.has(Deferred):
            from derive.analysis.operators import sensitivity  # few runs need it

            self.solver = sensitivity.valid_at(general, expression, self.values)
        try:
            self._find_a_formula()
        except UnsupportedError:
            self.solver = general.at_edges(expression, self.values)
            if self.solver is general or expression.has(Deferred):
                raise
            self._find_a_formula()

    def _find_a_formula(self) -> None:
        """It raises if there is none. Where both forms are sure to exist, neither is derived until it is wanted."""
        if not self.solver.is_heavy(self.expression):
            self.solver.formula(self.expression)
        elif not all(
            route.surely_has_compact_form for route in self.routes
        ) or self.expression not in self.expression.atoms(Measure):
            self.compact  # noqa: B018

    @cached_property
    def formula(self) -> Formula | None:
        """One cancelled fraction where the model allows, or else the compact form if that would be too large."""
        if not self.is_symbolic:
            return None
        found = self.solver.formula(self.expression)
        return self.compact if isinstance(found, Sheet) else found

    @cached_property
    def compact(self) -> Formula | None:
        """Exact, and written for a reader."""
        if not self.is_symbolic:
            return None
        try:
            return self.solver.compact(self.expression, self._as_written)
        except LimitError:  # the cancelled fraction of a large chain in one symbol is short
            return self.solver.formula(self.expression)

    def _notes_on_optima(self) -> list[Phrase]:
        if not self.expression.has(Optimum) or self.value is None:
            return []
        from derive.analysis.operators import optimum  # few runs need it

        nodes = (node for node in self.operators if isinstance(node, Optimum))
        return list(dict.fromkeys(note for node in nodes for note in optimum.notes(self.solver, node, self.values)))

    def _notes_on_digits(self) -> list[Phrase]:
        if self.value is None or not self.value.is_estimate:
            return []
        if self.value.decimal == 0:
            return [say("The value is too small to tell from 0.")]
        return [say("The digits of the value rest on an estimate of the numerical error, not on a bound.")]

    def _notes_on_validity(self) -> list[Phrase]:
        """The premises that a reader would not assume, and those that make the formula wrong at these values."""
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
        formula, value = self.compact, self.value
        if formula is None or value is None:
            return False
        try:
            return certified(lambda: formula.value(self.values), 12).rounded(10) == value.rounded(10)
        except (UnsupportedError, LimitError):
            return False

    @property
    def routes(self) -> list[Route]:
        """Those of its measures, in the order in which they are written. A transform has its own way to them."""
        walk = sympy.preorder_traversal(self.expression.xreplace(dict.fromkeys(self._transforms, sympy.Dummy())))
        return list(
            dict.fromkeys(self.solver.route(node) for node in walk if isinstance(node, Measure | ModelCondition))
        )

    @property
    def _transforms(self) -> list[Laplace]:
        return [node for node in self.operators if isinstance(node, Laplace)]

    @property
    def _solved_routes(self) -> list[Route]:
        """An approximation needs no exact formula, and only that would tell of some routes' methods."""
        if self.expression.has(Dominant):
            return []
        return [x for x in self.routes if x.measure.time is None or not self.expression.has(Approximation)]

    @cached_property
    def alternative(self) -> Formula | None:
        """The formula in the spec's definitions, if that is simpler."""
        spec = self.solver.spec
        if not spec.defines:
            return None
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
        return isinstance(self.expression, Approximation | Rounded)

    @property
    def unit(self) -> str:
        """Such as `h`; empty if there is none."""
        # The numbers in the form of a law are times and rates without a unit.
        return self.solver.spec.unit_of(self._asked if forms_in(self._sizes) else self.expression)

    @property
    def methods(self) -> list[Phrase]:
        """How it was solved."""
        if not self.is_symbolic and self.value and self.value.is_estimate:
            return [say("numerical solution, with an estimated error")]
        if not self.is_symbolic:
            return [say("numerical solution, with only the digits that are certain")]
        found = [route.remarks()[0] for route in self._solved_routes]
        for node in self._transforms:
            from derive.analysis.operators import transform  # few runs need it

            found += transform.methods(self.solver, node)
        return list(dict.fromkeys(found)) or [say("terms taken from the model, without its exact formula")]

    @cached_property
    def notes(self) -> list[Phrase]:
        """What a reader should know."""
        if not self.is_symbolic:
            return [*self._why_numerical, *self._notes_on_optima(), *self._notes_on_digits()]
        found = [note for route in self._solved_routes for note in route.remarks()[1]]
        if self.expression.has(Rounded):
            found.append(say("The formula is for the given values, and its numbers are rounded."))
        for node in self.operators:
            from derive.analysis.operators import sensitivity  # few runs need it

            found += sensitivity.notes(self.solver, node, self.values)
        return list(
            dict.fromkeys([*found, *self._notes_on_optima(), *self._notes_on_validity(), *self._notes_on_digits()])
        )

    @property
    def operators(self) -> list[Deferred]:
        """Each derivative or series, innermost first."""
        walk = sympy.postorder_traversal(self.expression)
        return list(dict.fromkeys(node for node in walk if isinstance(node, Deferred)))
