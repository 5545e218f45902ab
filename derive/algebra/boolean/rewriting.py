"""Rewritings of a condition that keep its meaning and leave fewer inputs shared between gates."""

from collections import Counter

from derive.algebra.boolean import logic
from derive.algebra.boolean.logic import Condition, Gate

_MOST_ROUNDS = 3


def simplified(condition: Condition) -> Condition:
    """The same function, with like gates merged and shared inputs factored out, so that it has more modules."""
    condition = _coalesced(condition)
    for _ in range(_MOST_ROUNDS):
        if (factored := _factored(condition)) is condition:
            break
        condition = _coalesced(factored)
    return _with_twins_joined(condition)


def _factored(top: Condition) -> Condition:
    """(x or a) and (x or b) becomes x or (a and b), and dually, where that leaves x with a single use."""
    gates = logic.gates(top)
    users = Counter(child for gate in gates for child in gate.inputs)
    done: dict[Condition, Condition] = {}
    for gate in gates:
        inputs = {child: done.get(child, child) for child in gate.inputs}
        holders: dict[Condition, list[Gate]] = {}
        for child, new in inputs.items():
            if isinstance(child, Gate) and new is child and child.operator == logic.DUALS.get(gate.operator):
                for shared in child.inputs if users[child] == 1 else ():
                    holders.setdefault(shared, []).append(child)
        for shared, group in holders.items():
            if 1 < len(group) == users[shared] and all(inputs.get(child) is child for child in group):
                common = [x for x in group[0].inputs if all(x in child.inputs for child in group)]
                rests = [logic.joined(child.operator, [x for x in child.inputs if x not in common]) for child in group]
                inputs[group[0]] = logic.joined(group[0].operator, [*common, logic.joined(gate.operator, rests)])
                for child in group[1:]:
                    del inputs[child]
        if any(inputs.get(child) != child for child in gate.inputs):
            done[gate] = logic.joined(gate.operator, [inputs[c] for c in gate.inputs if c in inputs], int(gate.needed))
    return done.get(top, top)


def _coalesced(top: Condition) -> Condition:
    """An `and` or `or` takes over the inputs of a gate of its own kind that nothing else uses."""
    gates = logic.gates(top)
    users = Counter(child for gate in gates for child in gate.inputs)
    done: dict[Condition, Condition] = {}
    for gate in gates:
        inputs: list[Condition] = []
        for child in gate.inputs:
            new = done.get(child, child)
            alike = isinstance(new, Gate) and new.operator == gate.operator and gate.operator in ("and", "or")
            if isinstance(new, Gate) and alike and users[child] == 1:
                inputs += new.inputs
                del done[child]
            else:
                inputs.append(new)
        done[gate] = logic.joined(gate.operator, inputs, int(gate.needed))
    return done.get(top, top)


def _with_twins_joined(top: Condition) -> Condition:
    """Inputs that always occur together, under gates of one kind, get a gate of their own."""
    gates = logic.gates(top)
    users: dict[Condition, list[Gate]] = {}
    for gate in gates:
        for child in gate.inputs:
            users.setdefault(child, []).append(gate)
    twins: dict[tuple[Gate, ...], list[Condition]] = {}
    for child, parents in users.items():
        if len(parents) > 1 and {parent.operator for parent in parents} in ({"and"}, {"or"}):
            twins.setdefault(tuple(parents), []).append(child)
    done: dict[Condition, Condition] = {}
    shared: dict[tuple[Gate, ...], Condition] = {}
    for gate in gates:
        inputs = []
        for child in gate.inputs:
            key = tuple(users[child]) if twins and len(users[child]) > 1 else ()
            if key in twins and key not in shared:
                shared[key] = logic.joined(gate.operator, [done.get(twin, twin) for twin in twins[key]])
            inputs.append(shared[key] if key in twins else done.get(child, child))
        done[gate] = logic.joined(gate.operator, inputs, int(gate.needed))
    return done.get(top, top)
