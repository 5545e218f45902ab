"""The search for one or two edits that make a printed formula right.

Every edit, and then every pair, is tried at once in floating point, one array element each. That only picks the
candidates: the caller proves each before it is shown.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy
import sympy

from derive.verify.edits import KINDS, Edit, Editor, Path, edited, parts

Definitions = Sequence[tuple[sympy.Symbol, sympy.Expr]]
# A float, or an array with one for each candidate.
Numbers: TypeAlias = Any

_MOST_EDITS_TO_PAIR = 900
_MOST_EDITS = 30_000
_LONGEST_SUM = 40
_FUNCTIONS = {sympy.exp: numpy.exp, sympy.log: numpy.log, sympy.sin: numpy.sin, sympy.cos: numpy.cos}


@dataclass(frozen=True)
class Sample:
    """The right value at a point, and a way to the value there of any part that is not edited."""

    target: float
    value_of: Callable[[sympy.Expr], float]


@dataclass(frozen=True)
class Repair:
    """The edits, and the definitions and formula that they lead to."""

    edits: tuple[Edit, ...]
    definitions: Definitions
    shape: sympy.Expr


def repairs(
    definitions: Definitions,
    shape: sympy.Expr,
    symbols: Mapping[sympy.Symbol, bool],
    samples: Sequence[Sample],
    count: int,
) -> Iterator[Repair]:
    """The repairs by `count` edits, one or two, that fit every sample; the likelier first."""
    roots = [*(body for _, body in definitions), shape]
    editor = Editor(thorough=count == 1)
    edits: list[Edit] = []
    for number, root in enumerate(roots):
        known = {**symbols, **{name: False for name, _ in definitions[:number]}}
        edits += editor.edits(root, (number,), known)
    edits.sort(key=lambda edit: KINDS.index(edit.kind))
    del edits[_MOST_EDITS if count == 1 else _MOST_EDITS_TO_PAIR :]
    chosen = numpy.arange(len(edits))[None, :] if count == 1 else numpy.array(numpy.triu_indices(len(edits), 1))
    with numpy.errstate(all="ignore"):
        for sample in samples:
            if chosen.size:
                values = _Candidates(edits, chosen, sample).value(definitions, shape)
                chosen = chosen[:, numpy.isclose(values, sample.target, rtol=1e-9, atol=0)]
    found = [tuple(edits[i] for i in column) for column in chosen.T[:2000]]
    for choice in sorted(found, key=_unlikeliness):
        *bodies, formula = (edited(root, (number,), choice) for number, root in enumerate(roots))
        yield Repair(choice, [(name, body) for (name, _), body in zip(definitions, bodies, strict=True)], formula)


def _unlikeliness(choice: Sequence[Edit]) -> tuple[int, int]:
    return sum(KINDS.index(edit.kind) for edit in choice), sum(sympy.count_ops(edit.old) for edit in choice)


class _Candidates:
    """Column i of `chosen` holds the numbers of the edits that make candidate i."""

    def __init__(self, edits: Sequence[Edit], chosen: Any, sample: Sample) -> None:
        self.sample, self.count = sample, chosen.shape[1]
        flat = chosen.ravel()
        order = numpy.argsort(flat, kind="stable")
        numbers, starts = numpy.unique(flat[order], return_index=True)
        self.at: dict[Path, list[tuple[Edit, Any]]] = {}
        for number, places in zip(numbers, numpy.split(order % self.count, starts[1:]), strict=True):
            self.at.setdefault(edits[number].path, []).append((edits[number], places))

    def spread(self, value: Numbers) -> Numbers:
        return numpy.broadcast_to(value, (self.count,))

    def value(self, definitions: Definitions, shape: sympy.Expr) -> Numbers:
        names: dict[sympy.Symbol, Numbers] = {}
        for number, (name, body) in enumerate(definitions):
            names[name] = self.visit(body, (number,), names)
        return self.spread(self.visit(shape, (len(definitions),), names))

    def visit(self, node: sympy.Expr, path: Path, names: Mapping[sympy.Symbol, Numbers]) -> Numbers:
        value = self.unedited(node, path, names)
        if path in self.at:
            value = self.spread(value).astype(float)
            for edit, places in self.at[path]:
                operand = self.visit(edit.operand, (-1,), names)
                value[places] = _acted(edit.action, value[places], operand[places] if numpy.ndim(operand) else operand)
        return value

    def unedited(self, node: sympy.Expr, path: Path, names: Mapping[sympy.Symbol, Numbers]) -> Numbers:
        if node.is_Rational:
            return numpy.float64(node.p / node.q if node.p.bit_length() < 1000 else math.nan)
        if not (children := parts(node)):
            return names[node] if node in names else numpy.float64(self.sample.value_of(node))
        if isinstance(node, sympy.Sum | sympy.Product):
            return self.series(node, path, names)
        values = [self.visit(child, (*path, i), names) for i, child in enumerate(children)]
        if node.is_Add or node.is_Mul:
            return sum(values) if node.is_Add else math.prod(values)
        if node.is_Pow:
            return numpy.power(*values)
        if node.func in _FUNCTIONS:
            return _FUNCTIONS[node.func](values[0])
        if isinstance(node, sympy.factorial):
            return _factorial(values[0])
        return _factorial(values[0]) / (_factorial(values[1]) * _factorial(values[0] - values[1]))

    def series(self, node: sympy.Expr, path: Path, names: Mapping[sympy.Symbol, Numbers]) -> Numbers:
        term, *limits = parts(node)
        low, high = (self.visit(limit, (*path, i), names) for i, limit in enumerate(limits, 1))
        sane = (low == numpy.round(low)) & (high == numpy.round(high)) & (low >= -2) & (high <= _LONGEST_SUM)
        neutral, combine = (0.0, numpy.add) if isinstance(node, sympy.Sum) else (1.0, numpy.multiply)
        total = numpy.where(sane, neutral, math.nan)
        first, last = numpy.where(sane, low, _LONGEST_SUM).min(), numpy.where(sane, high, -3).max()
        for index in range(int(first), int(last) + 1):
            value = self.visit(term, (*path, 0), {**names, node.limits[-1][0]: numpy.float64(index)})
            total = combine(total, numpy.where((low <= index) & (index <= high), value, neutral))
        return total


def _factorial(numbers: Numbers) -> Numbers:
    """Infinite at its poles and past the range of a float."""
    distinct, places = numpy.unique(numbers, return_inverse=True)
    values = [math.gamma(x + 1) if -1 < x < 170 else math.inf for x in distinct]
    return numpy.array(values)[places].reshape(numpy.shape(numbers))


def _acted(action: str, value: Numbers, operand: Numbers) -> Numbers:
    if action == "times":
        return value * operand
    if action == "power":
        return value**operand
    if action == "plus":
        return value + operand
    return operand if action == "become" else 1 - value
