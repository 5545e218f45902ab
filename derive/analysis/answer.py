"""The answer to one expression: its formula, its value and how they were reached."""

from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Value, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.defined_names import in_defined_names
from derive.analysis.route import Route
from derive.analysis.solver import Solver
from derive.errors import NoClosedFormError
from derive.expressions.atoms import Deferred, Measure, ModelCondition, Series
from derive.models.model import models_named
from derive.models.system import System
from derive.phrases import Phrase, say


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
        return isinstance(self.expression, Series)

    @property
    def unit(self) -> str:
        """Such as `h`; empty if there is none."""
        return self.solver.spec.unit_of(self.expression)

    @property
    def methods(self) -> list[Phrase]:
        """How it was solved."""
        if self.formula is None:
            return [say("numerical solution, with only the digits that are certain")]
        return list(dict.fromkeys(route.solution.method for route in self.routes))

    @cached_property
    def notes(self) -> list[Phrase]:
        """What a reader should know."""
        if self.formula is None:
            return self._why_numerical
        found = [note for route in self.routes for note in route.solution.notes]
        for node in self.operators:
            from derive.analysis.operators import sensitivity  # few runs need it

            found += sensitivity.notes(self.solver, node, self.values)
        return list(dict.fromkeys(found))

    @property
    def operators(self) -> list[Deferred]:
        """Each derivative or series, innermost first."""
        walk = sympy.postorder_traversal(self.expression)
        return list(dict.fromkeys(node for node in walk if isinstance(node, Deferred)))
