"""Which form of a result becomes the code: the compact lines, unless the cancelled formula serves a caller better."""

from contextlib import suppress
from dataclasses import dataclass

import sympy
from flint import ctx

from derive.algebra.balls.evaluation import Values, certified
from derive.algebra.symbolic.formula import Formula
from derive.analysis.operators.compact import has_compact_form
from derive.analysis.solver import Solver
from derive.errors import DeriveError, LimitError, UnsupportedError
from derive.export.guards import guards_of, holding, holds_at_the_values, ordinary
from derive.export.rounding import steadier
from derive.export.trial import correct_digits
from derive.expressions.atoms import Approximation, Dominant, t

_DIGITS_TO_SPARE = 2
_BITS_TO_SEE_A_CHANGE = 1024


@dataclass(frozen=True)
class Form:
    """A formula of `solver`, as a function of `symbols`. Under `guards` the result is that of `fallback`, or NaN."""

    solver: Solver
    formula: Formula
    symbols: frozenset[sympy.Symbol]
    guards: list[sympy.Basic]
    fallback: "Form | None" = None


def form_of(solver: Solver, node: sympy.Basic, written: sympy.Basic | None, values: Values) -> Form:
    """The arguments are always those of the cancelled formula. `written` still has the names of definitions."""
    if node.has(Dominant):
        solver = solver.focused(values)
    if solver.spec.general_laws and isinstance(node, sympy.Expr):
        for law in sorted(solver.handy(node).symbols & solver.spec.general_laws, key=str):
            hint = f'Give it one, whose parameters become arguments, as with --set "{law}=fixed(T)".'
            raise UnsupportedError(f"the law '{law}' has no form, so no function can be written", hint=hint)
    if has_compact_form(node) and solver.is_heavy(node.xreplace(dict.fromkeys(node.atoms(Approximation), t))):
        lines = _compact(solver, node, written)
        if lines and holds_at_the_values(solver, node, lines, values) and _needs_all(solver, node, lines, values):
            return Form(solver, lines, lines.symbols, guards_of(solver, node, lines, values))
    solver = holding(solver, node, values)
    formula = solver.formula(node)
    cancelled = Form(solver, formula, formula.symbols, guards_of(solver, node, formula, values))
    lines = _compact(solver, node, written)
    if lines is None or lines is formula or not lines.symbols <= formula.symbols:
        return cancelled
    if not (lines.where and _keeps_digits(solver, node, lines, formula, values)):
        return cancelled
    guards = guards_of(solver, node, lines, values, formula.symbols)
    return Form(solver, lines, formula.symbols, guards, None if guards == cancelled.guards else cancelled)


def _compact(solver: Solver, node: sympy.Basic, written: sympy.Basic | None) -> Formula | None:
    with suppress(LimitError, UnsupportedError):
        return solver.compact(node, written)
    return None


def _needs_all(solver: Solver, node: sympy.Expr, lines: Formula, values: Values) -> bool:
    """Whether no parameter would cancel if the lines were multiplied out."""
    point = ordinary(solver, node, values, lines.symbols)
    with suppress(DeriveError), ctx.workprec(_BITS_TO_SEE_A_CHANGE):
        here, further = lines.value(point), ordinary(solver, node, point, lines.symbols)
        moved = (lines.value({**point, x: further[x]}) for x in lines.symbols if further[x] != point[x])
        return all(other < here or other > here for other in moved)
    return True


def _keeps_digits(solver: Solver, node: sympy.Expr, lines: Formula, formula: Formula, values: Values) -> bool:
    """Tried near the values, and where failures are far rarer: with the small rates squared and the time short."""
    near = ordinary(solver, node, values, formula.symbols)
    rare = {x: value**2 for x, value in near.items() if x in solver.spec.rate_symbols and value.is_number and value < 1}
    rare |= {t: near[t] / 10**6} if t in near else {}
    ours, theirs = steadier(lines), steadier(formula)
    try:
        for point in (near, {**near, **rare}):
            true = certified(lambda point=point: formula.value(point))  # type: ignore[misc]
            if correct_digits(ours, [], point, true) + _DIGITS_TO_SPARE < correct_digits(theirs, [], point, true):
                return False
    except DeriveError:
        return False
    return True
