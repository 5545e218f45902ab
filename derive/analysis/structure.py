"""Any measure of a system or network. The routes themselves are in `boolean`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from derive.algebra.balls.evaluation import Number, Values
from derive.analysis.explain.steps import Solution, Step
from derive.analysis.systems.router import route
from derive.analysis.systems.units import Route
from derive.expressions.atoms import Measure, ModelCondition, t
from derive.models.system import System

if TYPE_CHECKING:
    from derive.analysis.solver import Solver


def _route(solver: Solver, measure: Measure) -> Route:
    system = solver.model(measure.model)
    assert isinstance(system, System)
    return route(solver, measure if measure.time in (None, t) else measure.at(t), system)


def solve(solver: Solver, measure: Measure) -> Solution:
    return _route(solver, measure).solution


def approximate(solver: Solver, measure: Measure, values: Values) -> Number:
    return _route(solver, measure).approximate(values)


def steps_without_formula(solver: Solver, measure: Measure) -> list[Step]:
    """What can be shown of a measure that has only a value: assumptions, structure and cuts. Empty for other models."""
    if solver.open_sizes(measure.model) or not isinstance(solver.model(measure.model), System):
        return []
    return _route(solver, measure).steps(None)


def condition(solver: Solver, which: ModelCondition) -> Solution:
    from derive.analysis.explain import logic_steps

    return logic_steps.condition(solver, which)
