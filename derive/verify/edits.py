"""The small slips that a printed formula may hold, as edits to its shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import sympy

from derive.expressions.notation import default_glyph
from derive.expressions.verbatim import evaluated, rebuilt
from derive.phrases import Phrase, say

# The number of a definition, or of the formula after them, and then the way down through `parts`.
Path = tuple[int, ...]
Role = Literal["term", "factor", "exponent", "lower", "upper", "argument", "other"]
# Earlier kinds are the likelier slips.
KINDS = ("index", "limit", "coefficient", "exponent", "sign", "symbol", "term")

_EDITABLE = (sympy.Add, sympy.Mul, sympy.Pow, sympy.exp, sympy.log, sympy.sin, sympy.cos)
_COUNTING = (sympy.factorial, sympy.binomial)
_BINDERS = (sympy.Sum, sympy.Product)


@dataclass(frozen=True)
class Edit:
    """The part at `path`, which is `old`, is multiplied by `operand`, raised to it, added to it or replaced by it."""

    path: Path
    kind: str
    action: Literal["times", "power", "plus", "become", "complement"]
    operand: sympy.Expr
    old: sympy.Expr
    role: Role = "other"
    around: sympy.Expr | None = None

    def applied(self, node: sympy.Expr) -> sympy.Expr:
        """The edit done to `node`, which is `old` or what other edits have made of it."""
        if self.action == "times":
            return rebuilt(sympy.Mul, self.operand, node)
        if self.action == "power":
            return rebuilt(sympy.Pow, node, self.operand) if self.operand else sympy.S.One
        if self.action == "plus":
            return evaluated(node) + self.operand
        return self.operand if self.action == "become" else 1 - node

    @property
    def text(self) -> Phrase:
        """The slip in words, as a clause."""
        old, new = self.old, self.applied(self.old)
        if self.kind == "sign":
            return say("the sign of {old} should be reversed", old=old)
        if self.kind == "term":
            return say("{old} should be left out", old=old)
        if self.around is not None:
            old, new = self.around, _with_part(self.around, self.path[-1], new)
        if self.role == "lower":
            return say("the lower limit {old} should be {new}", old=old, new=new)
        if self.role == "upper":
            return say("the upper limit {old} should be {new}", old=old, new=new)
        if self.kind == "coefficient":
            return say("a coefficient is wrong: {old} should be {new}", old=old, new=new)
        if self.kind == "exponent":
            return say("an exponent is wrong: {old} should be {new}", old=old, new=new)
        if self.kind == "index":
            return say("an index is wrong: {old} should be {new}", old=old, new=new)
        return say("a symbol is wrong: {old} should be {new}", old=old, new=new)


def parts(node: sympy.Expr) -> tuple[sympy.Expr, ...]:
    """What can be edited inside a node. For a sum or product: its term and its two limits."""
    if isinstance(node, _BINDERS):
        *inner, (_, low, high) = node.limits
        return rebuilt(node.func, node.function, *inner) if inner else node.function, low, high
    return tuple(node.args) if isinstance(node, (*_EDITABLE, *_COUNTING)) else ()


def _with_parts(node: sympy.Expr, new: Sequence[sympy.Expr]) -> sympy.Expr:
    if isinstance(node, _BINDERS):
        return rebuilt(node.func, new[0], sympy.Tuple(node.limits[-1][0], *new[1:]))
    return rebuilt(node.func, *new)


def _with_part(node: sympy.Expr, place: int, part: sympy.Expr) -> sympy.Expr:
    return _with_parts(node, [part if i == place else own for i, own in enumerate(parts(node))])


def edited(node: sympy.Expr, path: Path, edits: Sequence[Edit]) -> sympy.Expr:
    """The node at `path`, with those of the edits done that lie inside it."""
    inside = [edit for edit in edits if edit.path[: len(path)] == path]
    if any(edit.path != path for edit in inside):
        node = _with_parts(node, [edited(part, (*path, i), inside) for i, part in enumerate(parts(node))])
    for edit in inside:
        node = edit.applied(node) if edit.path == path else node
    return node


class Editor:
    """Lists edits. `thorough` tries many more numbers, which only a search for single edits can afford."""

    def __init__(self, thorough: bool) -> None:
        self.thorough = thorough

    def edits(
        self,
        node: sympy.Expr,
        path: Path,
        symbols: Mapping[sympy.Symbol, bool],
        role: Role = "term",
        parent: sympy.Expr | None = None,
    ) -> Iterator[Edit]:
        """`symbols` are those that may stand here, each with whether it is a whole number."""
        yield from self._own(node, path, symbols, role, parent)
        for i, part in enumerate(parts(node)):
            if role in ("lower", "upper") and part.is_Symbol:  # as M in M - 1
                for other in (x for x, is_whole in symbols.items() if is_whole and x != part):
                    yield Edit((*path, i), "limit", "become", other, part, role, node)
            if role in ("lower", "upper") or (node.is_Mul and part.is_Rational):
                continue  # a coefficient is edited with its term
            inner = {**symbols, node.limits[-1][0]: True} if isinstance(node, _BINDERS) and i == 0 else symbols
            yield from self.edits(part, (*path, i), inner, _role(node, i), node)

    def _own(
        self, node: sympy.Expr, path: Path, symbols: Mapping[sympy.Symbol, bool], role: Role, parent: sympy.Expr | None
    ) -> Iterator[Edit]:
        if role in ("exponent", "lower", "upper", "argument"):
            kind = {"exponent": "exponent", "argument": "index"}.get(role, "limit")
            parent = None if kind == "limit" else parent
            steps = (1, -1, 2, -2) if node.is_Rational or self.thorough else (1, -1)
            for step in steps:
                yield Edit(path, kind, "plus", sympy.Integer(step), node, role, parent)
            if node.is_Atom:
                others = [x for x, is_whole in symbols.items() if is_whole and x != node]
                if role == "exponent":
                    others.append(-node)
                for other in others:
                    yield Edit(path, kind, "become", other, node, role, parent)
            if role != "exponent" or node.is_Rational:
                return
        elif node.is_Symbol:
            yield from self._other_symbols(node, path, symbols, parent)
        if role in ("term", "exponent") or (role == "other" and not node.is_Add):
            yield from self._coefficients(node, path, parent)
        if role in ("term", "factor") and not isinstance(node, sympy.Pow | sympy.Mul | sympy.Rational | sympy.exp):
            for power in (2, 3, -1, 0, 4, 5) if self.thorough else (2, 3, -1, 0):
                yield Edit(path, "exponent" if power else "term", "power", sympy.Integer(power), node)

    def _other_symbols(
        self, node: sympy.Symbol, path: Path, symbols: Mapping[sympy.Symbol, bool], parent: sympy.Expr | None
    ) -> Iterator[Edit]:
        around = parent if parent is not None and sympy.count_ops(parent) <= 4 else None
        for other, is_whole in symbols.items():
            if other != node:
                same_letter = default_glyph(other.name).base == default_glyph(node.name).base
                kind = "index" if same_letter or (is_whole and symbols.get(node)) else "symbol"
                yield Edit(path, kind, "become", other, node, around=around)
        if not symbols.get(node):
            yield Edit(path, "symbol", "complement", node, node)

    def _coefficients(self, node: sympy.Expr, path: Path, parent: sympy.Expr | None) -> Iterator[Edit]:
        number = next((factor for factor in sympy.Mul.make_args(node) if factor.is_Rational), sympy.S.One)
        if number == 0:
            return
        yield Edit(path, "sign", "times", sympy.S.NegativeOne, node)
        if parent is not None and parent.is_Add:
            yield Edit(path, "term", "times", sympy.S.Zero, node)
        above, below = abs(number.p), number.q
        factors = [sympy.Rational(n, above) for n in self._numbers(above)]
        factors += [sympy.Rational(below, n) for n in (self._numbers(below) if below > 1 or self.thorough else [2])]
        if self.thorough:
            factors += [sympy.Rational(10), sympy.Rational(1, 10)]
        for factor in dict.fromkeys(factors):
            yield Edit(path, "coefficient", "times", factor, node)

    def _numbers(self, number: int) -> list[int]:
        """What a printed whole number might have been."""
        near = {*range(1, 5 if number == 1 else 13), number - 1, number + 1, 2 * number}
        if self.thorough and number < 10**18:
            digits = str(number)
            for i in range(len(digits) + 1):
                near |= {int(f"{digits[:i]}{digit}{digits[i + skip :]}") for digit in range(10) for skip in (0, 1)}
                near |= {int(digits[:i] + digits[i + 1 :] or 0)}
                near |= {int(digits[:i] + digits[i : i + 2][::-1] + digits[i + 2 :])}
            near |= {*range(1, 61), *range(max(number - 10, 1), number + 11)}
        return sorted(near - {0, number}, key=lambda n: (abs(n - number), n))


def _role(parent: sympy.Expr, place: int) -> Role:
    if isinstance(parent, _BINDERS):
        return ("term", "lower", "upper")[place]
    if parent.is_Pow:
        return "exponent" if place else "other"
    if isinstance(parent, _COUNTING):
        return "argument"
    return "factor" if parent.is_Mul else "term"
