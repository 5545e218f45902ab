"""An expression over measures in its compact form: named quantities, in the spec's own names, and then the result."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Label, Node, from_formula, labelled, leaf
from derive.analysis.derived import named_measure
from derive.analysis.forms import easiest
from derive.analysis.operators.evaluator import Evaluator
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, RootSum, Rounded, t
from derive.models.model import models_named

# A name cannot stand for what depends on a bound variable, and a rounded formula is one of numbers.
_WHOLE = (sympy.Sum, sympy.Product, sympy.Integral, RootSum, Rounded)


def has_compact_form(expression: sympy.Basic) -> bool:
    """Whether it may have one other than its formula."""
    return isinstance(expression, sympy.Expr) and not expression.has(*_WHOLE)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large graph is many objects that all stay alive, and looking through them takes a quarter of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def compact(solver: Evaluator, expression: sympy.Expr, as_written: sympy.Expr) -> Formula:
    """`as_written` is the expression with the names of definitions still in it."""
    spec, named = solver.spec, solver.named
    context, several = named.context, len(models_named([expression])) > 1
    own: dict[sympy.Symbol, Node] = {}
    parts: dict[sympy.Expr, Node] = {}

    def opened(written: sympy.Basic) -> sympy.Basic:
        return solver.sized(written.xreplace({sympy.Symbol(name): body for name, body in spec.defines.items()}))

    def of_part(part: sympy.Expr) -> Node:
        if isinstance(part, Deferred):
            return from_formula(solver.operated(opened(part), compactly=True), context.defined)
        measure: Measure = opened(part)
        node = named.route(measure).quantity()
        return node if measure.time in (None, t) else _at(named, node, solver.context.resolved(measure.time))

    def of(written: sympy.Expr) -> Node:
        if isinstance(written, Measure | Deferred):
            return of_part(written)
        walk, meanings, symbols = sympy.preorder_traversal(written), dict(context.defined), {}
        for part in walk:
            if isinstance(part, Measure | Deferred):
                walk.skip()
                if part not in parts:
                    node = of_part(part)
                    parts[part] = named_measure(part, node, several) if isinstance(part, Measure) else node
                symbols[part] = sympy.Dummy()
                meanings[symbols[part]] = parts[part]
            elif part.is_Symbol and part.name in spec.defines and part not in context.defined:
                if part not in own:
                    own[part] = labelled(of(spec.defines_as_written[part.name]), Label(part.name, keep=True))
                meanings[part] = own[part]
        return leaf(solver.sized(written.xreplace(symbols)), meanings)

    while as_written.is_Symbol and as_written.name in spec.defines:
        as_written = spec.defines_as_written[as_written.name]
    root = of(as_written)
    if not isinstance(as_written, Measure | Deferred) and not solver.is_heavy(expression):
        single = solver.formula(expression)
        if single.expression.has(sympy.oo, -sympy.oo) or not (context.defined or own) or single.expression.is_Atom:
            root = easiest(root, single, {}, spec)
    return context.sheet(root, {name: node for name, node in own.items() if node.label})


def _at(solver: Evaluator, node: Node, time: sympy.Expr) -> Node:
    """A quantity in t, at another time."""
    sheet = solver.context.sheet(node)
    lines = [(name, guarded.substitute(body, {t: time})) for name, body in sheet.where]
    moved = Formula(guarded.substitute(sheet.expression, {t: time}), lines)
    moved.meanings = {
        name: replace(
            meaning, arguments=tuple((key, time if value == t else value) for key, value in meaning.arguments)
        )
        for name, meaning in sheet.meanings.items()
    }
    return from_formula(moved, solver.context.defined)
