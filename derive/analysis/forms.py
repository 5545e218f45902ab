"""The choice between a formula as it was built and its cancelled form."""

import sympy

from derive import limits
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.errors import LimitError
from derive.expressions.atoms import t

_MOST_TERMS_TO_TRY = 3000
_MOST_SYMBOLS_TO_CANCEL = 10
_LONGEST_TO_CANCEL = 2000


def cancelled(expression: sympy.Expr) -> RationalFormula:
    """Raises `LimitError` as soon as the result is clearly too long to be a simplification."""
    with limits.lowered(terms=_MOST_TERMS_TO_TRY):
        return RationalFormula.of(expression)


def shorter(formula: Formula, slack: float = 1) -> Formula:
    """The formula or its cancelled form, whichever is shorter. The cancelled one wins if within `slack` of that."""
    try:
        other = cancelled(formula.expanded)
    except LimitError:
        return formula
    return other if other.size <= slack * formula.size else formula


def polished(formula: Formula) -> Formula:
    """The cancelled form, if the formula is small and that is clearly shorter."""
    if t in formula.symbols or len(formula.symbols) > _MOST_SYMBOLS_TO_CANCEL or formula.size > _LONGEST_TO_CANCEL:
        return formula
    parts = (formula.expression, *(body for _, body in formula.where))
    if any(part.has(sympy.Sum, sympy.oo, sympy.binomial) for part in parts):
        return formula
    if any(power.exp.is_Integer and abs(power.exp) > 30 for part in parts for power in part.atoms(sympy.Pow)):
        return formula
    return shorter(formula, slack=1 if formula.where else 0.95)
