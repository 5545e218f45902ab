"""Boolean formulas as shared gates. Unlike SymPy's, they keep the author's order and are cheap in thousands."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar

import sympy

from derive.expressions.atoms import AtLeast

Operator = Literal["and", "or", "not", "xor", "atleast"]
T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Gate:
    """`needed` is the k of `atleast`: an int, or an expression until the sizes have values."""

    operator: Operator
    inputs: tuple[Condition, ...]
    needed: int | sympy.Expr = 0
    name: str = ""


Condition: TypeAlias = Gate | str | bool


def post_order(condition: Condition) -> Iterator[Condition]:
    """Each gate and variable once, inputs first and left to right. It does not recurse: trees can be deep."""
    seen: set[Condition] = set()
    stack: list[tuple[Condition, bool]] = [(condition, False)]
    while stack:
        node, expanded = stack.pop()
        if expanded:
            yield node
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            if isinstance(node, Gate):
                stack.extend((child, False) for child in reversed(node.inputs))


def fold(condition: Condition, leaf: Callable[[str | bool], T], gate: Callable[[Gate, Sequence[T]], T]) -> T:
    done: dict[Condition, T] = {}
    for node in post_order(condition):
        done[node] = gate(node, [done[child] for child in node.inputs]) if isinstance(node, Gate) else leaf(node)
    return done[condition]


def variables(condition: Condition) -> list[str]:
    return [node for node in post_order(condition) if isinstance(node, str)]


def holds(condition: Condition, is_true: Callable[[str], bool]) -> bool:
    def combine(gate: Gate, inputs: Sequence[bool]) -> bool:
        true = sum(inputs)
        if gate.operator == "xor":
            return true % 2 == 1
        if gate.operator == "not":
            return not true
        return bool(true >= {"and": len(inputs), "or": 1, "atleast": gate.needed}[gate.operator])

    return fold(condition, lambda node: node if isinstance(node, bool) else is_true(node), combine)


def dual(condition: Condition) -> Condition:
    """not f(not x): turns a working condition over "works" into a failure condition over "has failed", and back."""

    def swap(gate: Gate, inputs: Sequence[Condition]) -> Condition:
        if gate.operator == "atleast":
            return Gate("atleast", tuple(inputs), len(inputs) - gate.needed + 1, gate.name)
        if gate.operator == "xor" and len(inputs) % 2 == 0:
            return Gate("not", (Gate("xor", tuple(inputs)),), name=gate.name)
        swapped: dict[Operator, Operator] = {"and": "or", "or": "and"}
        return Gate(swapped.get(gate.operator, gate.operator), tuple(inputs), name=gate.name)

    def leaf(node: str | bool) -> Condition:
        return not node if isinstance(node, bool) else node

    return fold(condition, leaf, swap)


def to_sympy(condition: Condition) -> sympy.Basic:
    functions = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not, "xor": sympy.Xor}

    def combine(gate: Gate, inputs: Sequence[sympy.Basic]) -> sympy.Basic:
        return AtLeast(gate.needed, *inputs) if gate.operator == "atleast" else functions[gate.operator](*inputs)

    return fold(condition, lambda node: sympy.S(node) if isinstance(node, bool) else sympy.Symbol(node), combine)
