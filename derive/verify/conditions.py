"""Claims that a Boolean condition is the model's. Two conditions are equal if their decision diagrams are."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy

from derive.algebra.boolean import engine, logic
from derive.errors import DeriveError, UnsupportedError
from derive.expressions.atoms import AtLeast, ModelCondition
from derive.expressions.ordering import name_key
from derive.models.system import System
from derive.phrases import Phrase, say
from derive.verify.case import Case
from derive.verify.verdict import Counterexample, Finding

_OPERATORS = {function: operator for operator, function in logic.IN_SYMPY.items()}
_MOST_NAMES_TO_EDIT = 60


def check_condition(case: Case, subject: sympy.Basic, stated: sympy.Basic) -> Finding:
    """Never undecided: two conditions that differ do so in some state, which is the counterexample."""
    derived, claimed = case.formula(subject), case.exact(stated)
    found = difference(claimed, derived.expanded)
    if found is None:
        return Finding("holds", say("The two conditions have the same decision diagram."), derived)
    true, claimed_truth = found
    symbols = sorted(claimed.free_symbols | derived.expanded.free_symbols, key=lambda x: name_key(x.name))
    point = {symbol: sympy.S(symbol.name in true) for symbol in symbols}
    state = sympy.And(*(symbol if truth else sympy.Not(symbol) for symbol, truth in point.items()))
    if claimed_truth:
        text = say("When {state}, the printed condition is true, and the model's is false.", state=state)
    else:
        text = say("When {state}, the printed condition is false, and the model's is true.", state=state)
    example = Counterexample(point, (claimed_truth, not claimed_truth), text)
    hints = tuple(_hints(case, subject, claimed, derived.expanded))
    return Finding("fails", say("The two conditions differ in a state of the components."), derived, example, hints)


def difference(one: sympy.Basic, other: sympy.Basic) -> tuple[set[str], bool] | None:
    """The names that are true in a state where the two differ, with the truth of the first there."""
    known: dict[sympy.Basic, logic.Condition] = {}
    first = _as_gates(one, known)
    either = logic.Gate("xor", (_as_gates(other, known), first))
    names = logic.variables(either)

    def job(space: Any) -> set[str] | None:
        node = engine.function(space, either, {name: space.var(i) for i, name in enumerate(names)})
        if node == space.false():
            return None
        true = set()
        while node != space.true():
            high, low = node.cofactors()
            if low == space.false():
                true.add(names[node.node_var()])
            node = high if low == space.false() else low
        return true

    true = engine.within_limit(len(names), job)
    return None if true is None else (true, logic.holds(first, true.__contains__))


def _as_gates(node: sympy.Basic, known: dict[sympy.Basic, logic.Condition]) -> logic.Condition:
    if node.is_Symbol or node in (sympy.true, sympy.false):
        return node.name if node.is_Symbol else bool(node)
    if node not in known:
        if isinstance(node, AtLeast) and node.args[0].is_Integer:
            known[node] = logic.Gate("atleast", tuple(_as_gates(x, known) for x in node.args[1:]), int(node.args[0]))
        elif node.func in _OPERATORS:
            known[node] = logic.Gate(_OPERATORS[node.func], tuple(_as_gates(x, known) for x in node.args))
        else:
            raise UnsupportedError("a condition can be compared only once its sizes are whole numbers")
    return known[node]


def _hints(case: Case, subject: sympy.Basic, claimed: sympy.Basic, derived: sympy.Basic) -> Iterator[Phrase]:
    def same(one: sympy.Basic, other: sympy.Basic) -> bool:
        return difference(one, other) is None

    if same(claimed.xreplace({x: sympy.Not(x) for x in claimed.free_symbols}), derived):
        yield say("It holds if each name is read the other way: as failed for working, and as working for failed.")
    if same(sympy.Not(claimed), derived):
        yield say("It is the negation of the right condition.")
    names = {symbol.name for symbol in claimed.free_symbols}
    for name, model in case.spec.models.items():
        if isinstance(model, System) and names <= model.by_name.keys() and len(model.by_name) <= _MOST_NAMES_TO_EDIT:
            for other in {ModelCondition(name, "up"), ModelCondition(name, "down")} - {subject}:
                with suppress(DeriveError):
                    if same(claimed, case.exact(other)):
                        yield say("It is right for {other}.", other=other)
    if sum(node.is_Symbol for node in sympy.preorder_traversal(claimed)) <= _MOST_NAMES_TO_EDIT:
        symbols = sorted(claimed.free_symbols | derived.free_symbols, key=str)[:_MOST_NAMES_TO_EDIT]
        for edited, old, new in _edits(claimed, symbols):
            if same(edited, derived):
                yield say("One edit repairs it: write {new} for {old}.", old=old, new=new)
                return


def _edits(node: sympy.Basic, symbols: list[sympy.Symbol]) -> Iterator[tuple[sympy.Basic, sympy.Basic, sympy.Basic]]:
    """Each condition that is one edit away, with the part that changes and what it becomes."""
    if node.func not in _OPERATORS and not isinstance(node, AtLeast):
        return
    first = int(isinstance(node, AtLeast))
    parts = list(node.args)
    for i in range(first, len(parts)):
        for edited, old, new in _edits(parts[i], symbols):
            yield node.func(*parts[:i], edited, *parts[i + 1 :]), old, new
    variants = [AtLeast(parts[0] + step, *parts[1:]) for step in (1, -1)] if first else []
    if isinstance(node, sympy.And | sympy.Or):
        variants += [(sympy.Or if isinstance(node, sympy.And) else sympy.And)(*parts)]
        variants += [node.func(*parts[:i], *parts[i + 1 :]) for i in range(len(parts))]
        variants += [node.func(*parts, symbol) for symbol in symbols]
    for i in range(first, len(parts)):
        others = (sympy.Not(parts[i]), *(symbols if parts[i].is_Symbol else ()))
        variants += [node.func(*parts[:i], other, *parts[i + 1 :]) for other in others]
    yield from ((variant, node, variant) for variant in variants if variant != node)
