"""Boolean formulas as shared gates. Unlike SymPy's, they keep the author's order and are cheap in thousands."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypeVar

import sympy

from derive.expressions.atoms import AtLeast

Operator = Literal["and", "or", "not", "xor", "atleast"]
T = TypeVar("T")
DUALS: dict[Operator, Operator] = {"and": "or", "or": "and"}
IN_SYMPY: dict[Operator, type] = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not, "xor": sympy.Xor}


@dataclass(frozen=True, eq=False, repr=False)
class Gate:
    """`needed` is the k of `atleast`: an int, or an expression until the sizes have values."""

    operator: Operator
    inputs: tuple[Condition, ...]
    needed: int | sympy.Expr = 0
    name: str = ""


Condition: TypeAlias = Gate | str | bool


def post_order(condition: Condition, closed: Container[Condition] = ()) -> Iterator[Condition]:
    """Each gate and variable once, inputs first and left to right, without entering the `closed` gates.

    It does not recurse: trees can be deep.
    """
    seen: set[Condition] = set()
    stack: list[tuple[Condition, bool]] = [(condition, False)]
    while stack:
        node, expanded = stack.pop()
        if expanded:
            yield node
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            if isinstance(node, Gate) and node not in closed:
                stack.extend((child, False) for child in reversed(node.inputs))


def fold(condition: Condition, leaf: Callable[[str | bool], T], gate: Callable[[Gate, Sequence[T]], T]) -> T:
    """A value for the condition, from the leaves up. A shared gate is valued once."""
    done: dict[Condition, T] = {}
    for node in post_order(condition):
        done[node] = gate(node, [done[child] for child in node.inputs]) if isinstance(node, Gate) else leaf(node)
    return done[condition]


def variables(condition: Condition) -> list[str]:
    """Each name once, in the author's order."""
    return [node for node in post_order(condition) if isinstance(node, str)]


def gates(condition: Condition) -> list[Gate]:
    """Each gate once, after its inputs."""
    return [node for node in post_order(condition) if isinstance(node, Gate)]


def holds(condition: Condition, is_true: Callable[[str], bool]) -> bool:
    """The truth of the condition, given that of each variable."""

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
        return Gate(DUALS.get(gate.operator, gate.operator), tuple(inputs), name=gate.name)

    def leaf(node: str | bool) -> Condition:
        return not node if isinstance(node, bool) else node

    return fold(condition, leaf, swap)


def gate_to_sympy(gate: Gate, inputs: Sequence[sympy.Basic]) -> sympy.Basic:
    """One gate over inputs that are SymPy's already."""
    return AtLeast(gate.needed, *inputs) if gate.operator == "atleast" else IN_SYMPY[gate.operator](*inputs)


def to_sympy(condition: Condition) -> sympy.Basic:
    """The condition with a symbol for each variable. SymPy reorders the inputs."""
    return fold(condition, lambda node: sympy.S(node) if isinstance(node, bool) else sympy.Symbol(node), gate_to_sympy)


def negation(condition: Condition, name: str = "") -> Condition:
    """The opposite condition, without a double `not`."""
    if isinstance(condition, bool):
        return not condition
    if isinstance(condition, Gate) and condition.operator == "not":
        return condition.inputs[0]
    return Gate("not", (condition,), name=name)


def joined(operator: Operator, inputs: Sequence[Condition], needed: int = 0, name: str = "") -> Condition:
    """A gate without constant or repeated inputs, or whatever is left of it."""
    if operator == "not":
        return negation(inputs[0], name)
    true = sum(item is True for item in inputs)
    rest = [item for item in inputs if not isinstance(item, bool)]
    if operator == "xor":
        parity = Gate("xor", tuple(rest), name=name) if len(rest) > 1 else next(iter(rest), False)
        return negation(parity, name) if true % 2 else parity
    needed = {"and": len(inputs), "or": 1, "atleast": needed}[operator] - true
    if not 0 < needed <= len(rest):
        return needed <= 0
    if 1 < needed < len(rest):
        return Gate("atleast", tuple(rest), needed, name)
    distinct = tuple(dict.fromkeys(rest))
    return distinct[0] if len(distinct) == 1 else Gate("or" if needed == 1 else "and", distinct, name=name)


def substituted(condition: Condition, given: Mapping[str, Condition]) -> Condition:
    """The condition with `given` in place of its variables, free of constants and with equal gates shared."""
    shared: dict[tuple[object, ...], Gate] = {}

    def combine(gate: Gate, inputs: Sequence[Condition]) -> Condition:
        made = joined(gate.operator, inputs, int(gate.needed), gate.name)
        if not isinstance(made, Gate):
            return made
        arguments = frozenset(made.inputs) if made.operator in ("and", "or") else made.inputs
        return shared.setdefault((made.operator, made.needed, arguments), made)

    return fold(condition, lambda node: node if isinstance(node, bool) else given.get(node, node), combine)


def fringe(top: Condition, opened: Callable[[Gate], Sequence[Condition] | None]) -> list[Condition]:
    """Where a depth-first walk ends, in order. `opened` gives the inputs of a gate to walk through, or None to stop."""
    seen, ends, stack = set(), [], [top]
    while stack:
        node = stack.pop()
        if node not in seen:
            seen.add(node)
            inputs = opened(node) if isinstance(node, Gate) else None
            if inputs is None:
                ends.append(node)
            else:
                stack.extend(reversed(inputs))
    return ends


def alternatives(condition: Condition) -> list[Condition]:
    """The inputs of the `or` gates at the top: each makes the condition true on its own."""
    return fringe(condition, lambda gate: gate.inputs if gate.operator == "or" else None)


def under_negation(condition: Condition) -> set[str]:
    """The variables that stand below a `not` or `xor`. The condition is monotone in all others."""
    negating = (gate for gate in gates(condition) if gate.operator in ("not", "xor"))
    return set(variables(Gate("or", tuple(negating))))
