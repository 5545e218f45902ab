"""Keeps the symbols of one derivation apart from those of the derivations before it."""

import itertools
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from derive.analysis.explain.ledger import LINE_LABEL, Ledger, letter_of
from derive.analysis.explain.steps import Equation, Step, Table
from derive.expressions.atoms import Quantity
from derive.phrases import Phrase

# The index of these only counts roots and constants. That of any other letter tells a state or a part.
_COUNTED = re.compile(r"(a|x|beta|gamma|omega|C|D)_\d+|N")
# What the keys of the Kolmogorov equations hold, and the index that tells their unknowns apart.
_PROCESSES = {":until failure:": "R", ":in time:": "A"}


@dataclass
class Names:
    """What the generated names of a document stand for. The ledger sees to the lines of compact forms."""

    ledger: Ledger
    _numbered: dict[tuple[sympy.Symbol, sympy.Basic], sympy.Symbol] = field(default_factory=dict)
    _owners: dict[str, str] = field(default_factory=dict)  # the model that first used each letter
    _processes: dict[str, str] = field(default_factory=dict)  # of each model, the one that has the plain P_i(t)
    _lines: set[sympy.Basic] = field(default_factory=set)

    def numbered(self, name: sympy.Symbol, body: sympy.Basic, others: Collection[str]) -> sympy.Symbol:
        """The name, or if that stands for something else by now, a free number of its letter not among `others`."""
        if (name, body) not in self._numbered:
            offered = (text for n in itertools.count(1) if (text := f"{letter_of(name)}_{n}") not in others)
            free = next(text for text in itertools.chain([name.name], offered) if text not in self.ledger.taken)
            self.ledger.taken.add(free)
            self._numbered[name, body] = type(name)(free)
        return self._numbered[name, body]

    def apart(self, steps: Sequence[Step], model: str) -> list[Step]:
        """Roots and constants are numbered on. A letter that another model has used gets `model` as a last index."""
        steps = self._by_process(steps, model)
        equations = [equation for step in steps for equation in step.equations]
        self._lines |= {x.left for x in equations if x.label.startswith(LINE_LABEL)}
        own = [x for x in equations if isinstance(x.left, Quantity | AppliedUndef) and x.left not in self._lines]
        counted = [x for x in own if x.left.is_Symbol and _COUNTED.fullmatch(x.left.name)]
        others = {x.left.name for x in own}
        names: dict[sympy.Basic, sympy.Basic] = {}
        for x in counted:
            if x.left not in names and isinstance(x.right, sympy.Basic):
                names[x.left] = self.numbered(x.left, x.right.xreplace(names), others)
        for letter in {_letter(x.left) for x in own if x not in counted} if model else ():
            self._owners.setdefault(letter, model)
        foreign = {letter for letter, owner in self._owners.items() if model and owner != model}

        def renamed(node: sympy.Basic) -> sympy.Basic:
            if node in names or node in self._lines or _letter(node) not in foreign:
                return names.get(node, node)
            stem, star, _ = node.name.partition("*")
            text = f"{stem}_{model.replace('_', '-')}{star}"
            return type(node)(text) if node.is_Symbol else sympy.Function(text)(*node.args)

        is_changed = foreign or any(old != new for old, new in names.items())
        return [_within(step, renamed) if is_changed else step for step in steps]

    def _by_process(self, steps: Sequence[Step], model: str) -> Sequence[Step]:
        """A chain that stops at its first failure has other state probabilities than one that is repaired."""
        marks = {mark for words, mark in _PROCESSES.items() if any(words in step.key for step in steps)}
        if len(marks) != 1 or self._processes.setdefault(model, mark := marks.pop()) == mark:
            return steps

        def marked(node: sympy.Basic) -> sympy.Basic:
            if node.is_Symbol or not node.name.startswith("P_"):
                return node
            stem, star, _ = node.name.partition("*")
            return sympy.Function(f"{stem}_{mark}{star}")(*node.args)

        return [_within(step, marked) for step in steps]


def _letter(node: sympy.Basic) -> str:
    """A transform is a letter of its own."""
    return letter_of(node).removesuffix("*") + "*" * (node.name.endswith("*") and "_" not in node.name)


def _within(item: Any, change: Callable[[sympy.Basic], sympy.Basic]) -> Any:
    """A step or a part of one with its generated symbols changed, and its formulas otherwise as they were written."""

    def inside(parts: Any) -> Iterator[Any]:
        return (_within(part, change) for part in parts)

    if isinstance(item, Quantity | AppliedUndef):
        return change(item)
    if isinstance(item, tuple):
        return tuple(inside(item))
    if isinstance(item, Step | Equation | Table | Phrase):
        return replace(item, **dict(zip(vars(item), inside(vars(item).values()), strict=True)))
    if isinstance(item, sympy.MatrixBase):
        return item.applyfunc(lambda entry: _within(entry, change))
    if not isinstance(item, sympy.Basic) or (parts := tuple(inside(item.args))) == item.args:
        return item
    is_kept = isinstance(item, sympy.Add | sympy.Mul | sympy.Pow | sympy.Eq) and not item.is_Matrix
    return item.func(*parts, evaluate=False) if is_kept else item.func(*parts)
