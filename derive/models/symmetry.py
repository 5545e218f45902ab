"""The parts of a system that can change places without changing how it fails and is repaired."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

from derive.algebra.boolean import logic
from derive.algebra.boolean.logic import Condition, Gate
from derive.models.system import Component, System
from derive.models.topology import Topology

# Component names, in an order in which those of like blocks correspond.
Block = tuple[str, ...]
T = TypeVar("T")


@dataclass(frozen=True)
class Symmetry:
    """`pools` divides the components into sets of single units that can be counted as one group, in listed order.
    Each item of `like_blocks` holds blocks that can be permuted; those inside a block come before it."""

    pools: tuple[Block, ...]
    like_blocks: tuple[tuple[Block, ...], ...] = ()

    @classmethod
    def none(cls, system: System) -> Symmetry:
        """Every component by itself."""
        return cls(tuple((part.name,) for part in system.components))


def find_symmetry(system: System, order_matters: bool) -> Symmetry:
    """With `order_matters`, the listed order decides who is repaired first, so only neighbours in it are alike."""
    inputs, users = _wiring(system)
    laws = _laws(system, inputs, users)

    def place(part: Component) -> Hashable:
        return (laws[part.name], users[part.name]) if part.count == 1 else part.name

    if order_matters:
        repaired = [part for part in system.components if part.is_repaired]
        runs = [list(run) for _, run in groupby(repaired, place)]
        laws |= {part.name: (laws[part.name], number) for number, run in enumerate(runs) for part in run}
    pools = _classes((part.name, place(part)) for part in system.components)
    pooled = {name for pool in pools for name in pool[1:]}

    # Two nodes have one shape if they differ only in the names of what nothing else uses.
    numbers: dict[Hashable, int] = {}
    shape: dict[Condition, int] = {name: numbers.setdefault(law, len(numbers)) for name, law in laws.items()}
    block: dict[Condition, Block] = {name: () if name in pooled else (name,) for name in laws}
    for gate, children in inputs.items():
        own = sorted((child for child in children if users[child] == {(gate, 1)}), key=shape.__getitem__)
        shared = frozenset(Counter(child for child in children if users[child] != {(gate, 1)}).items())
        outline = (gate.operator, gate.needed, tuple(shape[child] for child in own), shared)
        shape[gate] = numbers.setdefault(outline, len(numbers))
        block[gate] = tuple(name for child in own for name in block[child])
    alike = _classes((names, (shape[node], users[node])) for node, names in block.items() if names)
    like_blocks = [blocks for blocks in alike if len(blocks) > 1]
    return Symmetry(tuple(pools), tuple(sorted(like_blocks, key=lambda blocks: len(blocks[0]))))


def _classes(keyed: Iterable[tuple[T, Hashable]]) -> list[tuple[T, ...]]:
    classes: dict[Hashable, list[T]] = {}
    for item, key in keyed:
        classes.setdefault(key, []).append(item)
    return list(map(tuple, classes.values()))


# What takes a node as an input, and how often.
Users = dict[Condition, frozenset[tuple[Hashable, int]]]


def _wiring(system: System) -> tuple[dict[Gate, list[Condition]], Users]:
    """The inputs of each gate, inputs first, with `(a or b) or c` as one gate; and the users of every node."""
    uses: dict[Condition, Counter[Hashable]] = {part.name: Counter() for part in system.components}
    inputs: dict[Gate, list[Condition]] = {}
    structure = system.structure
    if isinstance(structure, Topology):
        for name in uses:
            uses[name][name] = 1
        for link in structure.links if structure.selection == "any" else ():
            if link.name in uses and link.name not in structure.nodes:
                ends = (link.tail, link.head)
                uses[link.name] = Counter([frozenset(ends) if link.two_way else ends])
    else:
        gates = [node for node in logic.post_order(structure) if isinstance(node, Gate)]
        times_used = Counter(child for gate in gates for child in gate.inputs)
        for gate in gates:
            inputs[gate] = []
            for child in gate.inputs:
                merges = gate.operator in ("and", "or", "xor") and times_used[child] == 1
                if merges and isinstance(child, Gate) and child.operator == gate.operator:
                    inputs[gate] += inputs.pop(child)
                else:
                    inputs[gate].append(child)
        for gate, children in inputs.items():
            for child in children:
                uses.setdefault(child, Counter())[gate] += 1
        uses.setdefault(structure, Counter())["top"] = 1
    users = {node: frozenset(counts.items()) for node, counts in uses.items()}
    # A constant belongs to no gate.
    return inputs, users | {True: frozenset(), False: frozenset()}


def _laws(system: System, inputs: dict[Gate, list[Condition]], users: Users) -> dict[str, Hashable]:
    """What must be equal in like components."""
    causes: dict[str, Hashable] = {}
    for number, cause in enumerate(system.common_cause):
        # A cause that stays within one group, or takes all of one gate, moves with it.
        one_group = len(cause.members) == 1
        local = one_group or any(_fills(cause.members, gate, inputs, users) for gate in inputs)
        causes.update(dict.fromkeys(cause.members, (one_group, cause.kind, cause.factors) if local else number))
    return {part.name: (part.law, part.count, part.need, causes.get(part.name)) for part in system.components}


def _fills(members: Sequence[str], gate: Gate, inputs: dict[Gate, list[Condition]], users: Users) -> bool:
    return len(members) == len(inputs[gate]) and all(users[name] == {(gate, 1)} for name in members)
