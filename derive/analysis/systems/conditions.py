"""`model.up` and `model.down`: the Boolean condition of a system as a formula."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import sympy

from derive import limits
from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.boolean import logic
from derive.algebra.boolean.sets import Implicant, Implicants
from derive.algebra.symbolic.formula import Formula
from derive.analysis.route import Context, Route, Solution
from derive.analysis.systems import cuts
from derive.analysis.systems.failure import failure_condition, failure_module
from derive.analysis.validity import Premises
from derive.errors import LimitError, UnsupportedError
from derive.models.system import System
from derive.models.topology import Topology
from derive.phrases import say

LONGEST_CONDITION_SHOWN = 120
_LONGEST_CONDITION_UNNAMED = 3000
_MOST_SETS_AS_A_CONDITION = 300
_MOST_NODES_FOR_SETS = 20_000
_TERMS_PER_GATE = 10


class Logic(Route):
    """As the spec has it, or its dual. A network's is the disjunction of its minimal sets while those are few."""

    def solve(self) -> Solution:
        context, name, up = self.context, self.measure.model, self.measure.measure == "up"
        system, found = cuts.system_of(context, name), None
        if isinstance(system.structure, Topology):
            found = few_sets(context, name, replace(system, common_cause=()), paths=up)
        if found and found.count <= _MOST_SETS_AS_A_CONDITION:
            formula = Formula(as_condition(cuts.in_order(found)))
        elif self.measure.measure == system.sense and not isinstance(system.structure, Topology):
            formula = _with_names(context, system.structure)
        else:
            down = failure_condition(system)
            formula = _with_names(context, logic.dual(down) if up else down)
        return Solution(formula, say("Boolean algebra"))

    def premises(self) -> Premises:
        return frozenset()

    def numerical(self, values: Values) -> Number:
        raise UnsupportedError("a condition has no value")


def as_condition(sets: Sequence[Implicant]) -> sympy.Basic:
    """The disjunction of the sets."""
    terms = ((sympy.Symbol(name) if plain else ~sympy.Symbol(name) for name, plain in items) for items in sets)
    return sympy.Or(*(sympy.And(*term) for term in terms))


def written_size(condition: logic.Condition) -> int:
    """The gates and names in a condition, with shared gates written out each time."""
    return logic.fold(condition, lambda _: 1, lambda _, inputs: 1 + sum(inputs))


def few_sets(context: Context, name: str, system: System, paths: bool) -> Implicants | None:
    """The minimal sets, unless finding them would hold a report up."""

    def find() -> Implicants | None:
        try:
            if failure_module(system).size > _MOST_NODES_FOR_SETS:
                return None
            with limits.lowered(diagram_nodes=100 * _MOST_NODES_FOR_SETS):
                return cuts.implicants(system, paths)
        except LimitError:
            return None

    return context.memo(("few sets", name, system, paths), find)


def _with_names(context: Context, whole: logic.Condition) -> Formula:
    """Written out, a condition with shared gates can be exponentially long; those then get names."""
    if written_size(whole) <= _LONGEST_CONDITION_UNNAMED:
        return Formula(logic.to_sympy(whole))
    gates = logic.gates(whole)
    limits.check(
        "terms", len(gates) * _TERMS_PER_GATE, "the size of the condition", "Ask for its cuts with derive cuts"
    )
    users = Counter(child for gate in gates for child in gate.inputs)
    taken = set(logic.variables(whole))
    names = (name for i in itertools.count(1) if (name := context.fresh(f"G_{i}")).name not in taken)
    where = []

    def combine(gate: logic.Gate, inputs: Sequence[tuple[sympy.Basic, int]]) -> tuple[sympy.Basic, int]:
        body, size = logic.gate_to_sympy(gate, [part for part, _ in inputs]), 1 + sum(size for _, size in inputs)
        if gate is whole or (users[gate] == 1 and size < LONGEST_CONDITION_SHOWN):
            return body, size
        where.append((next(names), body))
        return where[-1][0], 1

    return Formula(logic.fold(whole, lambda leaf: (logic.to_sympy(leaf), 1), combine)[0], where)
