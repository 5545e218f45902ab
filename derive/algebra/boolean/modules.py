"""A condition as a tree of modules: parts that share no variable, each with a small diagram of its own."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

from derive.algebra.boolean import logic
from derive.algebra.boolean.diagram import DecisionDiagram, chain
from derive.algebra.boolean.logic import Condition, Gate
from derive.algebra.boolean.rewriting import simplified

T = TypeVar("T")


@dataclass(frozen=True, eq=False, repr=False)
class Module:
    """A function of independent `inputs`, which are the variables of `diagram` in order.

    `needed` is set if it is true while that many inputs are. `monotone` is about this function alone.
    """

    inputs: tuple[Part, ...]
    diagram: DecisionDiagram
    monotone: bool = True
    needed: int | None = None

    @cached_property
    def modules(self) -> list[Module]:
        """This module and all below it, inputs first."""
        found = [self]
        for module in found:
            found += [part for part in reversed(module.inputs) if isinstance(part, Module)]
        return found[::-1]

    @cached_property
    def variables(self) -> list[str]:
        """The names in this module and in all below it."""
        return [part for module in self.modules for part in module.inputs if isinstance(part, str)]

    @cached_property
    def size(self) -> int:
        """The number of nodes in all the diagrams."""
        return sum(module.diagram.size for module in self.modules)

    def fold(self, leaf: Callable[[str], T], combine: Callable[[Module, list[T]], T]) -> dict[Part, T]:
        """A value for every variable, and for every module from those of its inputs."""
        done: dict[Part, T] = {name: leaf(name) for name in self.variables}
        for module in self.modules:
            done[module] = combine(module, [done[part] for part in module.inputs])
        return done

    def condition(self) -> Condition:
        """The same function as gates."""
        return self.fold(str, Module._as_gates)[self]

    def _as_gates(self, inputs: list[Condition]) -> Condition:
        if self.needed is None:
            return self.diagram.condition(inputs, self.monotone)
        return logic.joined("atleast", inputs, self.needed)

    def dual(self) -> Module:
        """not f(not x), as `logic.dual`."""
        done: dict[Part, Part] = {name: name for name in self.variables}
        for module in self.modules:
            inputs = tuple(done[part] for part in module.inputs)
            needed = None if module.needed is None else len(inputs) - module.needed + 1
            made = done[module] = Module(inputs, module.diagram.dual(), module.monotone, needed)
        return made


Part: TypeAlias = Module | str


def all_of(parts: Sequence[Part]) -> Module:
    """The `and` of parts that share no variable."""
    return Module(tuple(parts), chain("and", len(parts)), needed=len(parts))


def any_of(parts: Sequence[Part]) -> Module:
    """The `or` of parts that share no variable."""
    return Module(tuple(parts), chain("or", len(parts)), needed=1)


def decomposed(condition: Condition) -> Module:
    """No module below the root is constant."""
    condition = logic.substituted(condition, {})
    if isinstance(condition, bool):
        return Module((), DecisionDiagram((), int(condition)))
    if isinstance(condition, str):
        return any_of([condition])
    top, roots = _with_modules(simplified(condition))
    done: dict[Condition, Part] = {}
    for node in logic.post_order(top):
        if isinstance(node, str):
            done[node] = node
        elif isinstance(node, Gate) and node in roots:
            module = done[node] = _module(node, done)
            if not module.diagram.layers:  # as `a and not a` is; any values of its variables give that constant
                return decomposed(logic.substituted(top, dict.fromkeys(logic.variables(node), False)))
    root = done[top]
    assert isinstance(root, Module)
    return root


def undivided(condition: Gate) -> Module:
    """One diagram for the whole of a condition that holds no constants."""
    return _module(condition, {name: name for name in logic.variables(condition)})


def _module(gate: Gate, done: dict[Condition, Part]) -> Module:
    simple = all(child in done for child in gate.inputs) and len(set(gate.inputs)) == len(gate.inputs)
    if simple and gate.operator in ("and", "or"):
        return (all_of if gate.operator == "and" else any_of)([done[child] for child in gate.inputs])
    from derive.algebra.boolean import ordering

    inner = [node for node in logic.post_order(gate, done) if isinstance(node, Gate) and node not in done]
    order, diagram = ordering.best_diagram(inner)
    monotone = all(node.operator not in ("not", "xor") for node in inner)
    needed = int(gate.needed) if simple and gate.operator == "atleast" else None
    return Module(tuple(done[leaf] for leaf in order), diagram, monotone, needed)


def _with_modules(top: Condition) -> tuple[Condition, Collection[Condition]]:
    """The condition with independent groups of inputs under gates of their own, and the gates that are modules.

    After Dutuit and Rauzy: a gate is a module if a depth-first walk meets all below it only while inside it.
    """
    if not isinstance(top, Gate):
        top = Gate("or", (top,))
    first, left, last = _visits(top)
    span = {node: (first[node], last[node]) for node in first}
    done: dict[Condition, Condition] = {}
    roots: set[Condition] = set()
    for gate in logic.gates(top):
        groups = _overlapping(gate.inputs, span)
        own = [first[gate] < start and end < left[gate] for start, end, _ in groups]
        span[gate] = min(first[gate], groups[0][0]), max(last[gate], groups[-1][1])
        inputs = [done.get(child, child) for child in gate.inputs]
        if gate.operator in ("and", "or") and len(groups) > 1 and any(own):
            private, inputs = [], []
            for is_own, (_, _, children) in zip(own, groups, strict=True):
                members = [done.get(child, child) for child in children]
                if is_own:
                    private.append(logic.joined(gate.operator, members))
                else:
                    inputs += members
            roots.update(private)
            if inputs:
                private = [logic.joined(gate.operator, private)]
                roots.update(private)
            inputs += private
        done[gate] = Gate(gate.operator, tuple(inputs), gate.needed)
        if all(own):
            roots.add(done[gate])
    return done[top], roots


def _visits(top: Gate) -> tuple[dict[Condition, int], dict[Condition, int], dict[Condition, int]]:
    """When a depth-first walk first meets each node, when it leaves it, and when it last meets it."""
    first: dict[Condition, int] = {}
    left: dict[Condition, int] = {}
    last: dict[Condition, int] = {}
    stack: list[tuple[Condition, bool]] = [(top, False)]
    clock = 0
    while stack:
        node, leaving = stack.pop()
        clock += 1
        last[node] = clock
        if leaving:
            left[node] = clock
        elif node not in first:
            first[node] = clock
            if isinstance(node, Gate):
                stack.append((node, True))
                stack.extend((child, False) for child in reversed(node.inputs))
    return first, left, last


def _overlapping(
    inputs: Sequence[Condition], span: dict[Condition, tuple[int, int]]
) -> list[tuple[int, int, list[Condition]]]:
    """The inputs in groups whose spans of visits overlap, each in the author's order."""
    groups: list[tuple[int, int, list[int]]] = []
    for (start, end), place in sorted((span[child], place) for place, child in enumerate(inputs)):
        if groups and start <= groups[-1][1]:
            groups[-1][2].append(place)
            groups[-1] = groups[-1][0], max(end, groups[-1][1]), groups[-1][2]
        else:
            groups.append((start, end, [place]))
    return [(start, end, [inputs[place] for place in sorted(places)]) for start, end, places in groups]
