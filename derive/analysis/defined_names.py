"""A formula in the names that the spec defines, such as rho = lambda/mu or p = mu/(lambda + mu)."""

from collections.abc import Mapping

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.forms import cancelled, shorter
from derive.errors import InputError, LimitError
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
        if change := _solved_for(sympy.Symbol(name), body, spec):
            form = _rewritten(best, change, by_terms)
            # A ratio may leave one of its parameters; any other name must take the place of them all.
            left_over = form and form.symbols & body.free_symbols and sympy.Symbol(name) not in spec.ratios
            if form and len(form.symbols) < len(best.symbols) and not (left_over or form.expression.is_Symbol):
                best = min(best, form, key=_burden)
    return None if best is start else best


def _rewritten(formula: Formula, change: Mapping[sympy.Symbol, sympy.Expr], by_terms: bool) -> Formula | None:
    replaced = formula.expression.xreplace(change)
    try:
        parts = [cancelled(part) for part in (sympy.Add.make_args(replaced) if by_terms else [replaced])]
    except (InputError, LimitError):
        return None
    return Formula(sympy.Add(*(part.expression for part in parts))) if by_terms else parts[0]


def _solved_for(name: sympy.Symbol, body: sympy.Basic, spec: Spec) -> dict[sympy.Symbol, sympy.Expr]:
    """One parameter in terms of `name`. If the others then cancel, they do so whichever is chosen."""
    if name in spec.ratios:
        return dict(spec.ratios[name][:1])
    if not isinstance(body, sympy.Expr) or body.has(Measure, Deferred) or not body.is_rational_function():
        return {}
    if sympy.count_ops(body) <= _MOST_OPERATIONS_IN_A_DEFINITION:
        above, below = body.as_numer_denom()
        for symbol in sorted(body.free_symbols - spec.sizes - {t}, key=str):
            equation = sympy.Poly(above - name * below, symbol)
            if equation.degree() == 1:
                slope, rest = equation.all_coeffs()
                return {symbol: -rest / slope}
    return {}


def _burden(formula: Formula) -> float:
    """Counts marks, not letters: `rho` is no simpler than `lambda`. One symbol fewer is worth a few marks."""
    marks = sum(1 for node in sympy.preorder_traversal(formula.expression) if node.is_Atom and node != -1)
    return marks + 3 * len(formula.symbols)
