"""The leading term of a measure, from the model. Where nothing is subtracted, leading terms cannot cancel."""

from collections.abc import Sequence
from functools import reduce

import sympy

from derive import limits
from derive.algebra.rational import Field, Ratio, is_zero
from derive.algebra.symbolic import series
from derive.algebra.symbolic.formula import RationalFormula
from derive.algebra.symbolic.quantities import ZERO, Node, in_order
from derive.analysis.operators import ways
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.operators.varied import Varied
from derive.analysis.sketch import Sketch
from derive.errors import NoClosedFormError
from derive.expressions.atoms import RootSum, t


class _Whole(Sketch):
    with_ways = True

    def __init__(self, small: Sequence[Varied]) -> None:
        super().__init__({})
        self.orders = {x.symbol: x.power for x in small}
        self.most_products = 8 * limits.current().terms  # few of them are ever written out


def shrinking(small: Sequence[Varied], factor: sympy.Symbol) -> dict[sympy.Symbol, sympy.Expr]:
    """Each small quantity times the factor."""
    return {x.symbol: x.symbol * factor**x.power for x in small}


def leading_term(solver: Evaluator, function: sympy.Expr, small: Sequence[Varied]) -> sympy.Expr:
    """Raises `UnsupportedError` where the model does not give it, as when the expression subtracts like terms."""
    function = ways.without_differences(function)
    if (chain := ways.mission_chain(solver, function)) is None:
        return _of_graph(ways.ways_of(solver, function, _Whole(small)), small)
    if any(x.symbol == t or x.power < 0 or function.time.has(x.symbol) for x in small):
        raise NoClosedFormError("the transform gives no term in the time, or in a rate that grows")
    root, inverse = ways.transformed(solver, function, chain, _Whole(small))
    return inverse(_of_graph(root, small))


def _of_graph(root: Node, small: Sequence[Varied]) -> sympy.Expr:
    """The orders come first. They leave few nodes whose coefficients count."""
    if root is ZERO:
        return sympy.S.Zero
    factor = sympy.Dummy(positive=True)
    change, orders, first = shrinking(small, factor), dict[Node, sympy.Expr | int](), {}
    for node in in_order(root):
        if node.expression is not None:
            orders[node], first[node] = _of_leaf(node.expression.xreplace(change), factor)
        elif node.is_sum:
            orders[node] = min(orders[part] for part in node.parts)
        else:
            orders[node] = sum(orders[part] for part in node.parts) - sum(orders[part] for part in node.below)

    def counting(node: Node) -> Sequence[Node]:
        return [x for x in node.parts if orders[x] == orders[node]] if node.is_sum else node.parts + node.below

    field, found = Field([sympy.S.One, *first.values()]), dict[Node, Ratio]()
    for node in in_order(root, counting):
        if node in first:
            found[node] = field(first[node])
        elif node.is_sum:
            found[node] = field.sum(found[part] for part in counting(node))
        else:
            above = reduce(Ratio.__mul__, (found[part] for part in node.parts), field(sympy.S.One))
            found[node] = reduce(Ratio.__truediv__, (found[part] for part in node.below), above)
        if not found[node]:
            raise NoClosedFormError("the leading terms cancel")
    return RationalFormula(found[root]).expression


def _of_leaf(expression: sympy.Expr, factor: sympy.Symbol) -> tuple[sympy.Expr | int, sympy.Expr]:
    if expression.has(RootSum, sympy.oo) or is_zero(expression):
        raise NoClosedFormError("a part has no leading term of its own")
    coefficient, order = expression.as_coeff_exponent(factor)
    if coefficient.has(factor):
        ((order, coefficient),) = series.first_terms(expression, factor, 1, lambda *_: None)
    if not order.is_Rational:
        raise NoClosedFormError("the order of a part is not a number")
    return int(order) if order.is_Integer else order, coefficient
