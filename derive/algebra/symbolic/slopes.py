"""The derivative of a graph of quantities, as a graph of a few times the size that shares the original's parts."""

from collections.abc import Mapping
from functools import cache

import sympy

from derive.algebra.symbolic.calculus import partial
from derive.algebra.symbolic.quantities import ZERO, Label, Node, in_order, labelled, leaf, product, total
from derive.phrases import say

_MINUS = leaf(sympy.S.NegativeOne)


def slope_of(root: Node, variable: sympy.Symbol) -> Node:
    """By the chain rule, from the leaves up. It divides by nothing that the graph itself does not divide by."""
    slopes: dict[Node, Node] = {}
    partial_of = cache(partial)
    for node in in_order(root):
        if node.expression is not None:
            parts = dict(zip(node.symbols, node.parts, strict=True))
            moving = {x: slopes[part] for x, part in parts.items() if slopes[part] is not ZERO}
            terms = [product([leaf(partial_of(node.expression, x), parts), slope]) for x, slope in moving.items()]
            if variable in node.expression.free_symbols:
                terms.append(leaf(partial_of(node.expression, variable), parts))
        else:
            terms = [slopes[part] for part in node.parts] if node.is_sum else _of_product(node, slopes)
        slope = total(terms)
        # A slope that is one of the graph's own nodes keeps its own name.
        is_new = slope not in slopes
        slopes[node] = labelled(slope, _label(node, variable)) if is_new else slope
    return slopes[root]


def _of_product(node: Node, slopes: Mapping[Node, Node]) -> list[Node]:
    """The slope of a/b is (a' - (a/b)·b')/b, with each factor taken in turn."""
    above = (
        product([*node.parts[:k], slopes[part], *node.parts[k + 1 :]], node.below)
        for k, part in enumerate(node.parts)
        if slopes[part] is not ZERO
    )
    return [*above, *(product([_MINUS, node, slopes[part]], [part]) for part in node.below)]


def _label(node: Node, variable: sympy.Symbol) -> Label | None:
    if node.label is None or node.label.meaning is None:
        return None
    return Label("D_#", say("the derivative of {what} with respect to {x}", what=node.label.meaning, x=variable))
