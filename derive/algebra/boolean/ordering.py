"""The order of a module's variables, which decides the size of its diagram.

No one heuristic wins: on the Aralia trees each of the three here is somewhere five times better than the other two.
So a module that is not small starts under all three, and the one that gets furthest is finished.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from oxidd.util import DDMemoryError

from derive import limits
from derive.algebra.boolean import engine
from derive.algebra.boolean.diagram import DecisionDiagram
from derive.algebra.boolean.logic import Condition, Gate, fringe
from derive.algebra.graphs import predecessors

_TRIAL_NODES = (80_000, 500_000)
_TRIAL_CAPACITY = 800_000
_MOST_WEIGHING_STEPS = 5_000_000


def best_diagram(gates: Sequence[Gate]) -> tuple[Sequence[Condition], DecisionDiagram]:
    """`gates` are those of one module, inputs first. Returns its other inputs in order, and its diagram over them."""
    orders = _orders(gates)
    first = next(orders)
    with suppress(DDMemoryError):
        build = engine.Build(engine.small_manager(len(first)), gates, first)
        if build.advance(engine.FIRST_CAPACITY // 2):
            return first, build.diagram()
    capacity = min(_TRIAL_CAPACITY, limits.current().diagram_nodes)
    trials = [engine.Build(engine.manager(len(order), capacity), gates, order) for order in (*orders, first)]
    for most_nodes in _TRIAL_NODES:
        for trial in trials:
            with suppress(DDMemoryError):
                if trial.advance(most_nodes):
                    return trial.order, trial.diagram()
        trials.sort(key=lambda trial: -trial.built)
    order = trials[0].order
    trials.clear()
    with suppress(DDMemoryError):
        build = engine.Build(engine.full_manager(len(order)), gates, order)
        # Nearer its capacity OxiDD spends minutes collecting garbage before it gives up.
        if build.advance(0.85 * limits.current().diagram_nodes):
            return order, build.diagram()
    raise engine.too_large()


def _orders(gates: Sequence[Gate]) -> Iterator[list[Condition]]:
    inner = set(gates)
    gates_first = _depth_first(gates, lambda node: node not in inner)
    yield gates_first
    if len(gates_first) * sum(len(gate.inputs) for gate in gates) <= _MOST_WEIGHING_STEPS:
        yield _by_weight(gates, gates_first)
    leaves: dict[Condition, int] = {}
    for gate in gates:
        leaves[gate] = sum(leaves.get(child, 1) for child in gate.inputs)
    yield _depth_first(gates, lambda node: -leaves.get(node, 1))


def _depth_first(gates: Sequence[Gate], key: Callable[[Condition], int]) -> list[Condition]:
    inner = set(gates)
    return fringe(gates[-1], lambda gate: sorted(gate.inputs, key=key) if gate in inner else None)


def _by_weight(gates: Sequence[Gate], leaves: Sequence[Condition]) -> list[Condition]:
    """Minato's dynamic weights: each gate shares its weight among its inputs, and the heaviest leaf is taken out."""
    numbers = {node: number for number, node in enumerate((*leaves, *gates))}
    inputs = {numbers[gate]: [numbers[child] for child in gate.inputs] for gate in reversed(gates)}
    users = predecessors([inputs.get(number, ()) for number in range(len(numbers))])
    order = []
    for _ in leaves:
        weights = [0.0] * (len(numbers) - 1) + [1.0]
        for gate, children in inputs.items():
            share = weights[gate] / len(children)
            for child in children:
                weights[child] += share
        heaviest = max((leaf for leaf in range(len(leaves)) if users[leaf]), key=weights.__getitem__)
        order.append(leaves[heaviest])
        spent = [heaviest]
        for node in spent:
            for gate in users[node]:
                inputs[gate].remove(node)
                if not inputs[gate]:
                    del inputs[gate]
                    spent.append(gate)
            users[node] = []
    return order
