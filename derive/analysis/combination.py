"""An expression over measures, such as `1 - a.availability*b.availability`, as one formula."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import sympy

from derive import limits
from derive.algebra.balls.evaluation import UndefinedError
from derive.algebra.symbolic.formula import Definition, Formula, RationalFormula
from derive.errors import LimitError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, ModelCondition, Series, t

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_MOST_TERMS_TO_TRY = 3000


def combined(solver: Solver, expression: sympy.Basic) -> Formula:
    where: dict[sympy.Symbol, sympy.Expr] = {}
    all_rational = True
    indices = {x for node in expression.atoms(sympy.Sum, sympy.Product, sympy.Integral) for x in node.variables}

    def resolved(node: sympy.Basic) -> sympy.Basic:
        nonlocal all_rational
        if isinstance(node, Deferred):
            from derive.analysis.operators import sensitivity

            formula = sensitivity.apply(solver, node)
        else:
            formula = solver.solution(node).formula
        if isinstance(node, Measure) and node.time not in (None, t):
            moment = {t: solver.formula(node.time).expanded}
            definitions = [(name, guarded.substitute(body, moment)) for name, body in formula.where]
            formula = Formula(guarded.substitute(formula.expression, moment), definitions)
            if any(body.free_symbols & indices for _, body in definitions):  # a name would take it out of its sum
                formula = Formula(formula.expanded)
        all_rational = all_rational and isinstance(formula, RationalFormula)
        return _adopted(formula, where, solver)

    walk = sympy.preorder_traversal(expression)
    pending: dict[sympy.Basic, None] = {}
    for node in walk:
        if isinstance(node, Measure | ModelCondition | Deferred):
            pending[node] = None
            walk.skip()
    body = guarded.substitute(expression, {node: resolved(node) for node in pending})
    if body.has(sympy.nan, sympy.zoo):
        raise UndefinedError(
            "the expression is not defined: it divides by zero or sets infinite values against each other"
        )
    if body.is_Add and (endless := {sympy.oo, -sympy.oo}.intersection(body.args)):
        body = endless.pop() if sum(term.has(sympy.oo, -sympy.oo) for term in body.args) == 1 else body
    formula = Formula(body, _used(body, where))
    if formula.where or expression.has(Series) or not isinstance(body, sympy.Expr) or body.has(sympy.oo, -sympy.oo):
        return formula
    return shorter(formula, slack=1.5 if all_rational and pending else 1)


def cancelled(expression: sympy.Expr) -> RationalFormula:
    """Raises `LimitError` as soon as the result is clearly too long to be a simplification."""
    with limits.applied(replace(limits.current(), terms=min(limits.current().terms, _MOST_TERMS_TO_TRY))):
        return RationalFormula.of(expression)


def shorter(formula: Formula, slack: float = 1) -> Formula:
    """The formula or its cancelled form, whichever is shorter. The cancelled one wins if within `slack` of that."""
    try:
        other = cancelled(formula.expanded)
    except LimitError:
        return formula
    return other if other.size <= slack * formula.size else formula


def _adopted(formula: Formula, where: dict[sympy.Symbol, sympy.Expr], solver: Solver) -> sympy.Basic:
    """The formula's expression, with its definitions added to `where` and renamed if their names are taken."""
    renamed: dict[sympy.Symbol, sympy.Symbol] = {}
    for name, definition in formula.where:
        body, candidate, copies = definition.xreplace(renamed), name, 0
        while where.setdefault(candidate, body) != body:
            copies += 1
            candidate = solver.fresh(f"{name}_{copies + 1}")
        renamed[name] = candidate
    return formula.expression.xreplace(renamed) if renamed else formula.expression


def _used(body: sympy.Basic, where: dict[sympy.Symbol, sympy.Expr]) -> list[Definition]:
    needed, kept = set(body.free_symbols), []
    for name, definition in reversed(where.items()):
        if name in needed:
            needed |= definition.free_symbols
            kept.append((name, definition))
    return kept[::-1]
