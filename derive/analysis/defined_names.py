"""A formula in the names that the spec defines, such as rho = lambda/mu or p = mu/(lambda + mu)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import sympy

from derive.algebra.formula import Formula
from derive.analysis.combination import shorter
from derive.errors import InputError
from derive.expressions.atoms import Deferred, Measure, t
from derive.spec.spec import Spec

_LONGEST_FORMULA = 2000
_MOST_OPERATIONS_IN_A_DEFINITION = 25


def in_defined_names(
    formula: Formula, spec: Spec, by_terms: bool = False, solved: Mapping[str, sympy.Expr] | None = None
) -> Formula | None:
    """The same formula in the spec's definitions, if that is simpler.

    With `by_terms` the terms of a sum stay apart, as those of a series must. `solved` gives the formulas of
    definitions that are measures.
    """
    if not spec.defines or formula.size > _LONGEST_FORMULA or not isinstance(formula.expression, sympy.Expr):
        return None
    if formula.expression.has(sympy.oo) or (formula.where and (t in formula.symbols or len(formula.where) > 3)):
        return None
    start = best = Formula(formula.expanded)
    if (abbreviated := spec.abbreviated(start.expression)) != start.expression:
        best = Formula(abbreviated) if by_terms else shorter(Formula(abbreviated))
    for name, body in {**spec.defines, **(solved or {})}.items():
        if not body.free_symbols or not body.free_symbols <= best.symbols:
            continue
        try:
            replaced = [
                best.expression.xreplace({old: new}) for old, new in _solved_for(sympy.Symbol(name), body, spec)
            ]
            parts = [sympy.Add.make_args(form) if by_terms else [form] for form in replaced]
            forms = [Formula(sympy.Add(*(shorter(Formula(x), 1.2).expression for x in terms))) for terms in parts]
        except InputError:
            continue
        simpler = (form for form in forms if len(form.symbols) < len(best.symbols) and not form.expression.is_Symbol)
        best = min([best, *simpler], key=_burden)
    return None if best is start else best


def _solved_for(name: sympy.Symbol, body: sympy.Basic, spec: Spec) -> Iterator[tuple[sympy.Symbol, sympy.Expr]]:
    """Each parameter that the definition is linear in, above and below the line, in terms of `name`."""
    if not isinstance(body, sympy.Expr) or body.has(Measure, Deferred, sympy.Function):
        return
    if name in spec.ratios:
        yield from spec.ratios[name]
    elif sympy.count_ops(body) <= _MOST_OPERATIONS_IN_A_DEFINITION and body.is_rational_function():
        above, below = body.as_numer_denom()
        for symbol in sorted(body.free_symbols - spec.sizes - {t}, key=str):
            equation = sympy.Poly(above - name * below, symbol)
            if equation.degree() == 1:
                slope, rest = equation.all_coeffs()
                yield symbol, -rest / slope
                return  # if the others cancel, they do so whichever is solved for


def _burden(formula: Formula) -> float:
    """Counts marks, not letters: `rho` is no simpler than `lambda`. One symbol fewer is worth a few marks."""
    marks = sum(1 for node in sympy.preorder_traversal(formula.expression) if node.is_Atom and node != -1)
    return marks + 3 * len(formula.symbols)
