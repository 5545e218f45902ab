"""Proofs that two formulas in named lines are equal, without multiplying either out.

Values at one point modulo a prime propose which parts are equal. Each proposal is then proved in exact arithmetic,
from the leaves up, with the parts that the two sides share as variables. The values only guide: they prove nothing.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from random import Random
from typing import Literal

import sympy

from derive import limits
from derive.algebra.rational import FINGERPRINT_PRIME as _PRIME
from derive.algebra.rational import Budget, Field, Ratio, gcd_work
from derive.algebra.symbolic.formula import Definition
from derive.errors import InputError, LimitError, UnsupportedError

# A proposal that needs more is no local rearrangement. The parts above it may still be proved equal.
_MOST_PARTS_OPENED = 400
_MOST_TERMS = 3000
_MOST_FAILURES = 20

Kind = Literal["sum", "product", "power", "number", "variable"]


@dataclass(eq=False, slots=True)
class Part:
    """`place` is higher than those of its `inner` parts. `number` is its exponent, or for a constant its value."""

    place: int
    kind: Kind
    inner: tuple[Part, ...]
    number: sympy.Rational
    residue: int


class Parts:
    """The parts of several formulas. Those that have been proved equal are one object."""

    def __init__(self) -> None:
        self._by_shape: dict[Hashable, Part] = {}
        self._by_residue: dict[int, Part] = {}
        self._random = Random(0)
        self._failures = 0

    def add(self, expression: sympy.Expr, lines: Iterable[Definition]) -> tuple[Part, dict[sympy.Symbol, Part]]:
        """The part that is the whole formula, and that of each line. The names mean nothing to other formulas."""
        named: dict[sympy.Symbol, Part] = {}
        done: dict[sympy.Basic, Part] = {}

        def part(node: sympy.Basic) -> Part:
            if node in named:
                return named[node]
            if node not in done:
                done[node] = built(node)
            return done[node]

        def built(node: sympy.Basic) -> Part:
            if node.is_Rational:
                return self._part("number", (), node)
            if node.is_Add or node.is_Mul:
                return self._part("sum" if node.is_Add else "product", [part(x) for x in node.args])
            if node.is_Pow and node.exp.is_Integer:
                return self._part("power", [part(node.base)], node.exp)
            if node.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
                raise UnsupportedError("an infinite or undefined value cannot be a variable")
            if node.is_Pow or isinstance(node, sympy.exp | sympy.log):
                return self._variable((node.func, *map(part, node.args)))
            return self._variable((node, frozenset((x, named[x]) for x in node.free_symbols if x in named)))

        for name, body in lines:
            named[name] = part(body)
        return part(expression), named

    @property
    def residues(self) -> set[int]:
        """The values of all parts so far. A part with another value equals none of them as a rational function."""
        return set(self._by_residue)

    def _variable(self, shape: Hashable) -> Part:
        if shape not in self._by_shape:
            new = Part(len(self._by_shape), "variable", (), sympy.S.One, self._random.randrange(1, _PRIME))
            self._by_shape[shape] = self._by_residue[new.residue] = new
        return self._by_shape[shape]

    def _part(self, kind: Kind, inner: Sequence[Part], number: sympy.Rational = sympy.S.One) -> Part:
        ordered = tuple(sorted(inner, key=lambda part: part.place))
        if (shape := (kind, ordered, number)) not in self._by_shape:
            new = Part(len(self._by_shape), kind, ordered, number, _residue(kind, ordered, number))
            old = self._by_residue.setdefault(new.residue, new)
            self._by_shape[shape] = old if old is new or self._proves(old, new) else new
        return self._by_shape[shape]

    def _proves(self, one: Part, other: Part) -> bool:
        if self._failures >= _MOST_FAILURES or (opened := _differing(one, other, _MOST_PARTS_OPENED)) is None:
            return False
        try:
            with limits.lowered(terms=_MOST_TERMS):
                return _cancels(one, other, opened)
        except LimitError:
            self._failures += 1
            return False


def are_equal(one: Part, other: Part) -> bool:
    """Whether it is proved, if need be by multiplying out all that they do not share. That may pass a limit."""
    if one is other or one.residue != other.residue:
        return one is other
    return _cancels(one, other, _differing(one, other, math.inf) or [])


def _residue(kind: Kind, inner: Sequence[Part], number: sympy.Rational) -> int:
    try:
        if kind == "number":
            return int(number.p * pow(number.q, -1, _PRIME) % _PRIME)
        if kind == "power":
            return pow(inner[0].residue, int(number), _PRIME)
    except ValueError:
        raise UnsupportedError("the formula divides by zero") from None
    return (sum if kind == "sum" else math.prod)(part.residue for part in inner) % _PRIME


def _differing(one: Part, other: Part, most: float) -> list[Part] | None:
    """The parts to look into, from the top down: those with respect to which the difference has a slope.

    It has none with respect to a part that both sides use alike, which can therefore stay a variable.
    """
    slopes, opened = {one: 1, other: -1}, list[Part]()
    waiting = sorted((-part.place, part) for part in slopes)
    while waiting:
        _, part = heapq.heappop(waiting)
        if not part.inner or (slopes[part] % _PRIME == 0 and part.residue):
            continue
        opened.append(part)
        if len(opened) > most:
            return None
        for k, inner in enumerate(part.inner):
            if inner not in slopes:
                heapq.heappush(waiting, (-inner.place, inner))
            slopes[inner] = (slopes.get(inner, 0) + slopes[part] * _slope(part, k)) % _PRIME
    return opened


def _slope(part: Part, k: int) -> int:
    if part.kind == "power":
        return int(part.number) * pow(part.inner[0].residue, int(part.number) - 1, _PRIME)
    return 1 if part.kind == "sum" else math.prod(x.residue for j, x in enumerate(part.inner) if j != k)


def _cancels(one: Part, other: Part, opened: Sequence[Part]) -> bool:
    """No divisor has the value 0, so an identity in the variables stays one when the parts are put back."""
    closed = {one, other, *(inner for part in opened for inner in part.inner)}.difference(opened)
    leaves = {x: x.number if x.kind == "number" else sympy.Symbol(f"x{x.place}") for x in closed}
    field = Field(leaves.values())
    found = {part: field(leaf) for part, leaf in leaves.items()}
    budget = Budget()
    try:
        for part in reversed(opened):
            inner = [found[x] for x in part.inner]
            budget.spend(len(inner) * sum(gcd_work(x.numerator, x.denominator) for x in inner))
            if part.kind == "power":
                found[part] = inner[0] ** int(part.number)
            else:
                found[part] = field.sum(inner) if part.kind == "sum" else reduce(Ratio.__mul__, inner)
    except LimitError:
        raise
    except InputError:
        return False
    return not found[one] - found[other]
