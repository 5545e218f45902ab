"""Any measure of a system or network: picks the route."""

from __future__ import annotations

from typing import TYPE_CHECKING

from derive.algebra.numbers import Number, Values
from derive.analysis import markov
from derive.analysis.steps import Solution
from derive.errors import UnsupportedError
from derive.expressions.atoms import Measure, ModelCondition

if TYPE_CHECKING:
    from derive.analysis.solver import Solver


def solve(solver: Solver, measure: Measure) -> Solution:
    return markov.solve(solver, measure, solver.chain_for(measure))


def approximate(solver: Solver, measure: Measure, values: Values) -> Number:
    from derive.analysis import numerical

    return numerical.value(measure, solver.chain_for(measure), values)


def condition(solver: Solver, which: ModelCondition) -> Solution:
    raise UnsupportedError(f"{which.measure} is not supported yet")
