"""Rewriting a formula to keep its digits in double precision, and saying where it can still lose them."""

import sympy
from flint import fmpq, fmpq_poly
from sympy.codegen.cfunctions import expm1

from derive.algebra.balls.evaluation import rational
from derive.algebra.symbolic.formula import Formula, tidy
from derive.algebra.symbolic.sheets import Sheet
from derive.export.complements import with_complements
from derive.expressions.atoms import RootSum
from derive.expressions.ordering import is_negative

_MOST_OPERATIONS_TO_REWRITE = 5000
_NUDGE = sympy.Rational(1, 10**150)  # a root is 0 where nothing can fail, and its term must be 0, not 0/0
_LOWEST_DEGREE_TO_REWRITE = 6
_HIGHEST_DEGREE_TO_REWRITE = 1000  # beyond it, binomial coefficients overflow


def steadier(formula: Formula) -> Formula:
    """The same function, with the commonest cancellations written out of it."""

    def total(node: sympy.Expr) -> sympy.Expr:
        return _with_expm1(node, formula) or _by_states(node) or _by_conjugate(node) or node

    def rewritten(node: sympy.Basic) -> sympy.Basic:
        return node.replace(lambda part: part.is_Add, total)

    if isinstance(formula, Sheet):
        formula = with_complements(formula)
    return Formula(rewritten(formula.expression), [(name, rewritten(body)) for name, body in formula.where])


def _with_expm1(total: sympy.Expr, formula: Formula) -> sympy.Expr | None:
    """c - Σ c_k exp(x_k) as -Σ c_k expm1(x_k), where the c_k add up to c, as they do in an unreliability."""
    constant, rest = total.as_independent(sympy.exp, as_Add=True)
    if constant == 0 or not _is_linear_in_exp(rest) or sympy.count_ops(total) > _MOST_OPERATIONS_TO_REWRITE:
        return None
    weights = rest.replace(sympy.exp, lambda _: sympy.S.One)
    sums = {node: _residues(node, formula) for node in weights.atoms(RootSum)}
    if None in sums.values() or tidy(constant + weights.xreplace(sums)) != 0:
        return None
    shortened = rest.xreplace({node: _shortened(node, formula) for node in rest.atoms(RootSum)})
    return shortened.replace(sympy.exp, lambda exponent: expm1(exponent, evaluate=False))


def _is_linear_in_exp(node: sympy.Basic) -> bool:
    """Whether each term, multiplied out, has just one exponential as a factor."""
    if isinstance(node, sympy.exp):
        return not node.args[0].has(sympy.exp, RootSum)
    if node.is_Add:
        return all(map(_is_linear_in_exp, node.args))
    varying = [part for part in node.args if part.has(sympy.exp, RootSum)]
    is_scaled = node.is_Mul or (isinstance(node, RootSum) and not node.args[2].has(sympy.exp))
    return is_scaled and len(varying) == 1 and _is_linear_in_exp(varying[0])


def _fraction(node: RootSum, weight: sympy.Expr, formula: Formula) -> tuple[sympy.Poly, sympy.Poly] | None:
    """N and P, if the sum is over the roots of P and `weight` is N/P' with N one degree below P."""
    _, root, polynomial = node.args
    above, below = (Formula(x, formula.where).expanded for x in (weight * polynomial.diff(root), polynomial))
    if not above.is_polynomial(root):
        return None
    above, below = sympy.Poly(above, root), sympy.Poly(below, root)
    return (above, below) if above.degree() == below.degree() - 1 else None


def _residues(node: RootSum, formula: Formula) -> sympy.Expr | None:
    """The residues of N/P add up to the ratio of the leading coefficients."""
    fraction = _fraction(node, node.args[0], formula)
    return fraction[0].LC() / fraction[1].LC() if fraction else None


def _shortened(node: RootSum, formula: Formula) -> sympy.Expr:
    """At a root s of P, N(s) is (s N(s) mod P)/s, which is rid of the terms that cancel there."""
    summand, root, polynomial = node.args
    weight, wave = summand.as_independent(sympy.exp, as_Add=False)
    if not isinstance(wave, sympy.exp) or not (fraction := _fraction(node, weight, formula)):
        return node
    above, below = fraction
    remainder = (above * sympy.Poly(root, root)).rem(below)
    if below.TC() == 0 or remainder.length() >= above.length():
        return node
    return RootSum(remainder.as_expr() * wave / (root - _NUDGE) / polynomial.diff(root), root, polynomial)


def _by_conjugate(total: sympy.Expr) -> sympy.Expr | None:
    """√d - p as (d - p²)/(√d + p): the slow one of two exponents is a small difference of large numbers."""
    surds = [term for term in total.args if not term.is_polynomial()]
    if len(surds) != 1 or total.is_number or not (surds[0] ** 2).is_polynomial():
        return None
    rest = total - surds[0]
    if sympy.count_ops(total) > _MOST_OPERATIONS_TO_REWRITE or not all(
        is_negative(term) != is_negative(surds[0]) for term in sympy.Add.make_args(rest)
    ):
        return None
    product = sympy.expand(rest**2 - surds[0] ** 2)
    return None if any(map(is_negative, sympy.Add.make_args(product))) else product / (rest - surds[0])


def _by_states(total: sympy.Expr) -> sympy.Expr | None:
    """A reliability polynomial has huge terms of both signs, but as Σ N_k p^k (1 - p)^(n - k) it has one sign."""
    terms = [(size, *power.as_base_exp()) for size, power in (term.as_coeff_Mul() for term in total.args)]
    bases = {base for _, base, _ in terms if base != 1}
    whole = all(size.is_Rational and power.is_Integer and power > 0 for size, _, power in terms)
    if not whole or len(bases) != 1 or len(terms) < 3 or len({size > 0 for size, _, _ in terms}) == 1:
        return None
    p, degree = bases.pop(), int(max(power for _, _, power in terms))
    if not _LOWEST_DEGREE_TO_REWRITE <= degree <= _HIGHEST_DEGREE_TO_REWRITE:
        return None
    counts, shift = fmpq_poly(), fmpq_poly([0, 1])
    for size, base, power in terms:
        k = 0 if base == 1 else int(power)
        counts += fmpq(size.p, size.q) * shift**k * (1 + shift) ** (degree - k)
    if len({count > 0 for count in counts.coeffs() if count}) > 1:
        return None
    return sympy.Add(*(rational(count) * p**k * (1 - p) ** (degree - k) for k, count in enumerate(counts.coeffs())))


def parts_of(formula: Formula) -> list[sympy.Basic]:
    """The expression, and the bodies of its named parts."""
    return [formula.expression, *(body for _, body in formula.where)]


def _counting(formula: Formula) -> set[sympy.Symbol]:
    """The indices and bounds of its sums and products."""
    series = (node for part in parts_of(formula) for node in part.atoms(sympy.Sum, sympy.Product))
    return {symbol for node in series for limit in node.limits for symbol in limit.free_symbols}


def cautions(formula: Formula) -> list[str]:
    """Sentences for the function's comment."""
    parts, counting, found = parts_of(formula), _counting(formula), []
    has_roots = any(part.has(RootSum) for part in parts)
    if has_roots or any(_subtracts(part, counting) for part in parts):
        found.append("Terms of opposite sign lose digits where they nearly cancel, as in a small probability.")
    divisors = (power.base for part in parts for power in part.atoms(sympy.Pow) if power.exp.is_negative)
    if has_roots or any(_subtracts(divisor, counting) for divisor in divisors):
        found.append("It may divide by zero where two rates or exponents are equal, and loses digits close by.")
    if any(part.has(sympy.Sum, sympy.Product, sympy.factorial) for part in parts):
        found.append("Powers and factorials can overflow for large sizes.")
    return found


def _subtracts(node: sympy.Basic, counting: set[sympy.Symbol]) -> bool:
    """A difference of whole numbers, such as n - j, is exact."""
    totals = (total for total in node.atoms(sympy.Add) if total.is_number or total.free_symbols - counting)
    return any(len({is_negative(term) for term in total.args}) > 1 for total in totals)
