"""The way into OxiDD, which does the Boolean operations, and back out to plain lists."""

import math
import operator
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from derive import limits, progress
from derive.algebra.boolean import logic
from derive.algebra.boolean.diagram import WAY_FORWARD, DecisionDiagram, Layer

T = TypeVar("T")
# OxiDD's managers and functions, of either kind.
Manager: TypeAlias = Any
Function: TypeAlias = Any

FIRST_CAPACITY = 1 << 16
# Above this, reading OxiDD's own export is faster than asking for each node.
_MOST_NODES_TO_WALK = 20_000
_OPERATIONS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}


def manager(variables: int, capacity: int, of_sets: bool = False) -> Manager:
    """A new manager. OxiDD aborts the process if adding the variables exhausts it, so they get room of their own."""
    kind = ZBDDManager if of_sets else BDDManager
    # With a cache much smaller than the diagrams, one operation can take exponential time.
    made = kind(capacity + 2 * variables, min(max(capacity // 4, 1024), 1 << 22), 1)
    made.add_vars(variables)
    return made


# Starting a manager takes longer than a small job does, so small jobs share one.
_shared_manager = lru_cache(maxsize=8)(manager)


def small_manager(variables: int, of_sets: bool = False) -> Manager:
    """A manager with little room, which is shared with other jobs."""
    capacity = min(FIRST_CAPACITY, limits.current().diagram_nodes)
    space = _shared_manager(1 << max(variables, 64).bit_length(), capacity, of_sets)
    if space.approx_num_inner_nodes() > capacity // 8:
        space.gc()
    return space


def full_manager(variables: int, of_sets: bool = False) -> Manager:
    """A new manager with all the room that the limit allows."""
    return manager(variables, min(limits.current().diagram_nodes, 1 << 31), of_sets)


def within_limit(variables: int, job: Callable[[Manager], T], of_sets: bool = False) -> T:
    """Runs the job in little room first, since most need no more."""
    for room in (small_manager, full_manager):
        with suppress(DDMemoryError):
            return job(room(variables, of_sets))
    raise too_large()


def too_large() -> Exception:
    """The refusal for a job that has filled a `full_manager`."""
    return limits.exceeded("diagram_nodes", "the number of nodes in a decision diagram", WAY_FORWARD)


class Build:
    """Gates turned into BDDs one by one, so that the work can be paused. `order` lists the leaves, topmost first."""

    def __init__(self, space: Manager, gates: Sequence[logic.Gate], order: Sequence[logic.Condition]) -> None:
        self.space = space
        self.gates = gates
        self.order = order
        self.built = 0
        self._last_user = {child: gate for gate in gates for child in gate.inputs}
        self._done = {leaf: space.var(i) for i, leaf in enumerate(order)}

    def advance(self, most_nodes: float = math.inf) -> bool:
        """Goes on until there are so many nodes, and says whether the last gate is built."""
        while self.built < len(self.gates) and self.space.approx_num_inner_nodes() <= most_nodes:
            progress.report("gates", self.built, len(self.gates))
            gate = self.gates[self.built]
            self._done[gate] = apply(self.space, gate, [self._done[child] for child in gate.inputs])
            self.built += 1
            for child in gate.inputs:
                if self._last_user[child] is gate:
                    self._done.pop(child, None)  # so that its nodes can be collected
        return self.built == len(self.gates)

    def diagram(self) -> DecisionDiagram:
        """That of the last gate, once `advance` has built it."""
        return flattened(self._done[self.gates[-1]], self.space.false(), self.space.true())


def function(space: Manager, condition: logic.Condition, leaves: Mapping[str, Function]) -> Function:
    """The condition as a BDD, given that of each variable."""

    def leaf(node: str | bool) -> Function:
        if isinstance(node, str):
            return leaves[node]
        return space.true() if node else space.false()

    return logic.fold(condition, leaf, lambda gate, inputs: apply(space, gate, list(inputs)))


def apply(space: Manager, gate: logic.Gate, inputs: list[Function]) -> Function:
    """The BDD of a gate, from those of its inputs. The list is reordered."""
    if gate.operator == "not":
        return ~inputs[0]
    inputs.sort(key=lambda item: -(item.node_level() or 0))  # lowest first: what is added on top rebuilds little
    if gate.operator != "atleast":
        return reduce(_OPERATIONS[gate.operator], inputs)
    needed = int(gate.needed)
    at_least = [space.true()] + [space.false()] * needed
    for seen, item in enumerate(inputs, 1):
        for k in range(min(seen, needed), max(needed - (len(inputs) - seen) - 1, 0), -1):
            at_least[k] = item.ite(at_least[k - 1], at_least[k])
    return at_least[needed]


def restored(space: Manager, diagram: DecisionDiagram) -> Function:
    """The BDD of a diagram; the inverse of `flattened`."""
    tests = {layer.variable: space.var(layer.variable) for layer in diagram.layers}
    return diagram.fold(space.false(), space.true(), lambda variable, high, low: tests[variable].ite(high, low))


def flattened(root: Function, false: Function, true: Function) -> DecisionDiagram:
    """`false` and `true` are the terminals of the root's manager."""
    if root in (false, true):
        return DecisionDiagram((), int(root == true))
    if root.node_count() > _MOST_NODES_TO_WALK:
        return _exported(root)
    by_variable: dict[int, list[tuple[Function, Function, Function]]] = {}
    seen, stack = {false, true, root}, [root]
    while stack:
        node = stack.pop()
        high, low = node.cofactors()
        by_variable.setdefault(node.node_var(), []).append((node, high, low))
        for successor in (high, low):
            if successor not in seen:
                seen.add(successor)
                stack.append(successor)
    numbers, layers = {false: 0, true: 1}, []
    for variable, nodes in sorted(by_variable.items(), reverse=True):
        layers.append(Layer(variable, [numbers[n[1]] for n in nodes], [numbers[n[2]] for n in nodes]))
        numbers.update((node[0], number) for number, node in enumerate(nodes, len(numbers)))
    return DecisionDiagram(tuple(layers), numbers[root])


def _exported(root: Function) -> DecisionDiagram:
    """Through the DDDMP format: a header, the two terminals, then `number variable high low` from the bottom up."""
    import numpy

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        root.manager.export_dddmp(path, [root], ascii=True)
        header, _, body = path.read_bytes().partition(b".nodes\n")
    support = next(list(map(int, line.split()[1:])) for line in header.splitlines() if line.startswith(b".ids"))
    first, _, body = body.removesuffix(b".end\n").split(b"\n", 2)
    rows = numpy.fromstring(body, dtype=numpy.int32, sep=" ").reshape(-1, 4)
    successors = rows[:, 2:] - 1
    if first.split()[1] in (b"T", b"B"):  # the true terminal came first
        successors[successors < 2] ^= 1
    starts = [0, *(numpy.flatnonzero(numpy.diff(rows[:, 1])) + 1).tolist(), len(rows)]
    highs, lows = (numpy.ascontiguousarray(successors[:, side]).data for side in (0, 1))
    layers = (Layer(support[rows[a, 1]], highs[a:b], lows[a:b]) for a, b in pairwise(starts))
    return DecisionDiagram(tuple(layers), len(rows) + 1)
