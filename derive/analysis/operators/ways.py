"""An expression over measures as a graph without subtraction, in which each way of failing is marked."""

from collections.abc import Callable
from contextlib import suppress

import sympy

from derive.algebra.rational import Field
from derive.algebra.symbolic import laplace
from derive.algebra.symbolic.quantities import Node
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.quantities import ChainQuantities
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.sketch import Sketch
from derive.analysis.systems.chains import chain_of
from derive.errors import NoClosedFormError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, t


def without_differences(expression: sympy.Expr) -> sympy.Expr:
    """With the unavailability for 1 less the availability, and the like."""
    swaps = {x: 1 - x.sibling(x.kind.complement) for x in expression.atoms(Measure) if x.kind.complement}
    swapped = expression.xreplace(swaps)
    return swapped if sympy.count_ops(swapped) < sympy.count_ops(expression) else expression


def ways_of(solver: Evaluator, expression: sympy.Expr, sketch: Sketch) -> Node:
    """Raises `NoClosedFormError` for what has no such graph."""
    if expression.has(Deferred):
        return sketch.leaf(solver.formula(expression).expanded)
    parts = {}
    for measure in expression.atoms(Measure):
        if solver.context.open_sizes(measure.model):
            raise NoClosedFormError("the ways of failing are not known for any size")
        sketch.time = t if measure.time is None else solver.context.resolved(measure.time)
        parts[measure] = solver.route(measure).ways(sketch)
    return sketch.over(expression, parts)


def mission_chain(solver: Evaluator, expression: sympy.Expr) -> ChainModel | None:
    """The chain of an unreliability, unless the system is one of independent parts that are never repaired."""
    if not (isinstance(expression, Measure) and expression.measure == "unreliability"):
        return None
    route = solver.route(expression)
    if isinstance(route, ByChain):
        return route.chain
    if route.inner() and not solver.context.open_sizes(expression.model):
        with suppress(UnsupportedError):
            return chain_of(solver.context, expression.model, stop_at_failure=True)
    return None


def transformed(
    solver: Evaluator, measure: Measure, chain: ChainModel, sketch: Sketch
) -> tuple[Node, Callable[[sympy.Expr], sympy.Expr]]:
    """s times the Laplace transform of an unreliability, and the way from a part of that back to the time."""
    s, time = solver.context.fresh("s"), solver.context.resolved(measure.time)

    def inverse(image: sympy.Expr) -> sympy.Expr:
        field = Field([image, s])
        inverter = laplace.Inverter(field, s, solver.context.fresh)
        return guarded.substitute(inverter.formula(inverter.inverse(field(image) / field(s))).expanded, {t: time})

    return ChainQuantities(sketch.kept(chain, measure), sketch).failing_before(s), inverse
