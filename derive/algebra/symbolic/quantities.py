"""Formulas as graphs of sums and quotients that are never multiplied out.

A part that is used twice exists once, so a graph grows polynomially where the written-out formula would explode. SymPy
is kept to the leaves: it takes a hundred times as long to build a sum.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import sympy
from flint import arb, fmpq

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.errors import UndefinedError
from derive.phrases import Phrase

# A longer fraction makes each step slow, and is of no use to anyone.
_LONGEST_FRACTION_BITS = 20_000
_PART = sympy.Function("part")


class Label:
    """What a quantity is called if it gets a line of its own. With `keep` it does; with `early`, at the top."""

    keep = early = False

    def __init__(self, name: str, meaning: Phrase | None = None, keep: bool = False, early: bool = False) -> None:
        self.name, self.meaning, self.keep, self.early = name, meaning, keep, early


@dataclass(eq=False, slots=True)
class Node:
    """A leaf, which is an `expression` whose `symbols` stand for its `parts`; or else a sum or a product of its parts.

    A product is divided by the nodes `below`. A `way` says which failure a node is the chance or the rate of.
    """

    parts: tuple[Node, ...] = ()
    below: tuple[Node, ...] = ()
    is_sum: bool = False
    expression: sympy.Expr | None = None
    symbols: tuple[sympy.Symbol, ...] = ()
    label: Label | None = None
    way: Phrase | None = None


ZERO, ONE = Node(expression=sympy.S.Zero), Node(expression=sympy.S.One)


def leaf(expression: sympy.Expr, meanings: Mapping[sympy.Symbol, Node] | None = None) -> Node:
    """The symbols that have `meanings` stand for those nodes."""
    if expression is sympy.S.Zero or expression is sympy.S.One:
        return ZERO if expression is sympy.S.Zero else ONE
    symbols = sorted((x for x in expression.free_symbols if x in meanings), key=str) if meanings else []
    if meanings and symbols == [expression]:
        return meanings[expression]
    return Node(tuple(meanings[x] for x in symbols) if meanings else (), expression=expression, symbols=tuple(symbols))


def total(terms: Iterable[Node], label: Label | None = None) -> Node:
    """The sum. A single term keeps its own label, unless the new one is to be kept."""
    parts = tuple(term for term in terms if term is not ZERO)
    if len(parts) < 2:
        return labelled(parts[0], label) if parts else ZERO
    return Node(parts, is_sum=True, label=label)


def product(above: Iterable[Node], below: Iterable[Node] = (), label: Label | None = None) -> Node:
    """The product of some nodes over that of others."""
    top, bottom = [node for node in above if node is not ONE], []
    for node in below:
        if node in top:
            top.remove(node)
        elif node is not ONE:
            bottom.append(node)
    if ZERO in top:
        return ZERO
    if len(top) < 2 and not bottom:
        return labelled(top[0], label) if top else ONE
    return Node(tuple(top), tuple(bottom), label=label)


def labelled(node: Node, label: Label | None) -> Node:
    """The same quantity under a label. A constant 0 or 1 needs none, and a leaf is shared too widely to take one."""
    if label is None or node is ZERO or node is ONE:
        return node
    if label.keep:
        return Node((node,), label=label)
    if node.expression is None and node.label is None:
        node.label = label
    return node


def as_way(node: Node, way: Phrase) -> Node:
    """The same quantity, marked as the chance or the rate of one way of failing."""
    return node if node is ZERO else Node((node,), way=way)


def from_formula(formula: Formula, meanings: Mapping[sympy.Symbol, Node], node_of: Callable[..., Node] = leaf) -> Node:
    """A formula with its own definitions, which keep their names unless those are mere numbers."""
    known = dict(meanings)
    for name, body in formula.where:
        if name in meanings:
            continue
        is_numbered = re.fullmatch(r"x_\d+", name.name)
        label = None if is_numbered else Label(name.name, formula.meanings.get(name), keep=True)
        known[name] = Node((node_of(body, known),), label=label)
    return node_of(formula.expression, known)


def in_order(root: Node, parts_of: Callable[[Node], Sequence[Node]] | None = None) -> list[Node]:
    """Every node once, after its parts. It does not recurse: a chain of states makes a deep graph."""
    found: list[Node] = []
    seen: set[Node] = set()
    stack = [(root, False)]
    while stack:
        node, is_done = stack.pop()
        if is_done:
            found.append(node)
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            inner = parts_of(node) if parts_of else node.parts + node.below
            stack += [(part, False) for part in reversed(inner) if part not in seen]
    return found


def numbers(nodes: Sequence[Node], values: Values) -> dict[Node, Number]:
    """The value of each of the nodes, which are `in_order`: exact while that is short, and else a ball."""
    found: dict[Node, Number] = {}
    for node in nodes:
        parts = [found[part] for part in node.parts]
        if node.expression is not None:
            number = _of_leaf(node, parts, values)
        else:
            number = combined(node, parts, [found[part] for part in node.below])
        found[node] = (
            arb(number) if isinstance(number, fmpq) and number.height_bits() > _LONGEST_FRACTION_BITS else number
        )
    return found


def combined(node: Node, parts: Sequence[Number], below: Sequence[Number]) -> Number:
    """The value of a sum or a product, given those of its parts."""
    number = parts[0] if parts else fmpq(1)
    for part in parts[1:]:
        number = number + part if node.is_sum else number * part
    for divisor in below:
        if divisor == 0:
            raise UndefinedError("the formula divides by zero at these parameter values")
        number = number / divisor
    return number


def _of_leaf(node: Node, parts: Sequence[Number], values: Values) -> Number:
    assert node.expression is not None
    if not parts:
        return evaluate(node.expression, values)
    expression = node.expression.xreplace({symbol: _PART(k) for k, symbol in enumerate(node.symbols)})
    return evaluate(expression, values, lambda x: parts[int(x.args[0])] if x.func == _PART else evaluate(x, values))
