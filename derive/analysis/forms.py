"""The choice between a formula as it was built and its cancelled form."""

from collections.abc import Mapping, Set

import sympy

from derive import limits
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.algebra.symbolic.quantities import Node, from_formula, leaf, product, total
from derive.algebra.symbolic.sheets import LONGEST_LINE, Plan, operands, operands_of
from derive.errors import LimitError
from derive.expressions.atoms import t
from derive.expressions.ordering import signed_terms, split_fraction
from derive.expressions.plain import plain
from derive.spec.spec import Spec

_MOST_TERMS_TO_TRY = 3000
_MOST_SYMBOLS_TO_CANCEL = 10
_LONGEST_TO_CANCEL = 2000
_LONGEST_TAKEN_APART = 6000
# In operands: a fraction of this size is read at a glance, and one line is worth a few more than several.
_ALWAYS_EASY = 12
_LONGEST_WHOLE = 32
_WORTH_OF_ONE_LINE = 1.15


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


def easiest(graph: Node, formula: Formula | None, defined: Mapping[sympy.Symbol, Node], spec: Spec) -> Node:
    """The graph, or the same as a single formula if that is as short and fits a line."""
    if formula is None or formula.size > _LONGEST_TO_CANCEL or not isinstance(formula.expression, sympy.Expr):
        return graph
    if isinstance(formula, RationalFormula):
        formula = _arranged(formula, spec)
    single = from_formula(formula, defined)
    lines = (formula.text, *(body for _, body in formula.where_text))
    if max(map(operands, lines)) > LONGEST_LINE:
        return graph
    if operands_of(formula) <= _ALWAYS_EASY:
        return single
    if _has_nested_fractions(formula.expression):
        return graph
    return single if Plan(single).size <= _WORTH_OF_ONE_LINE * Plan(graph).size else graph


def _has_nested_fractions(expression: sympy.Expr) -> bool:
    sums = expression.atoms(sympy.Add)
    return any(factor.free_symbols for part in sums for term in part.args for factor in split_fraction(term)[1])


def _arranged(formula: RationalFormula, spec: Spec) -> Formula:
    """With brackets that are positive, and collected by rates where that is shorter."""
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(formula.expression)]
    turned = [k for k, (base, power) in enumerate(factors) if base.is_Add and power % 2 and spec.is_negative(base)]
    for k in turned[: len(turned) // 2 * 2]:
        factors[k] = -factors[k][0], factors[k][1]
    whole = Formula(sympy.Mul(*(base**power for base, power in factors))) if len(turned) > 1 else formula
    return min(whole, Formula(_by_rates(whole.expression, spec.rate_symbols)), key=operands_of)


def _by_rates(expression: sympy.Expr, rates: Set[sympy.Symbol]) -> sympy.Expr:
    """With the terms of each sum collected by their rates, as in (N - 1)λ + hμ."""
    if expression.is_Mul or expression.is_Pow:
        return expression.func(*(_by_rates(part, rates) for part in expression.args))
    if not expression.is_Add or not rates:
        return expression
    collected: dict[sympy.Expr, list[sympy.Expr]] = {}
    for term in expression.args:
        coefficient, monomial = term.as_independent(*rates, as_Add=False)
        collected.setdefault(monomial, []).append(coefficient)
    return sympy.Add(*(sympy.Add(*coefficients) * monomial for monomial, coefficients in collected.items()))


def in_lines(formula: Formula, defined: Mapping[sympy.Symbol, Node]) -> Node:
    """A formula as it is, but with sums and products that are far too long for a line taken apart."""
    return (
        from_formula(formula, defined, _taken_apart)
        if formula.size <= _LONGEST_TAKEN_APART
        else from_formula(formula, defined)
    )


def _taken_apart(expression: sympy.Expr, meanings: Mapping[sympy.Symbol, Node], most: int = _LONGEST_WHOLE) -> Node:
    if not (expression.is_Add or expression.is_Mul) or operands(plain(expression)) <= most:
        return leaf(expression, meanings)
    if expression.is_Add:
        terms = (-term if is_negative else term for is_negative, term in signed_terms(expression))
        return total(_taken_apart(term, meanings, LONGEST_LINE) for term in terms)
    above, below = ([_taken_apart(x, meanings, LONGEST_LINE) for x in side] for side in split_fraction(expression))
    return product(above, below)
