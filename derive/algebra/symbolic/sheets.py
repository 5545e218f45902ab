"""A graph of quantities as a short sequence of named lines that ends in the result."""

from __future__ import annotations

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from functools import cached_property, lru_cache

import sympy

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Definition, Formula
from derive.algebra.symbolic.quantities import Label, Node, in_order, numbers
from derive.expressions.atoms import Line
from derive.expressions.ordering import is_reciprocal
from derive.expressions.plain import plain
from derive.phrases import Phrase, say

# In operands, that is, names and numbers: about one line of print.
LONGEST_LINE = 24
_DEEPEST_FRACTION = 2
# Beyond this no one reads line by line, and SymPy would take seconds to put the terms in order.
_LARGEST_POLISHED = 600
_PARTIAL = Label("s_#", say("a partial sum"))
_OPERAND = re.compile(r'"[^"]*"|[^\W\d]\w*\b(?!\()|\d+(?:\.\d+)?')


def operands(text: str) -> int:
    """The names and numbers in a formula's text."""
    return len(_OPERAND.findall(text))


def operands_of(formula: Formula) -> int:
    """The size of a formula as a reader feels it: its operands, and those of its definitions with their names."""
    return operands(formula.text) + sum(1 + operands(body) for _, body in formula.where_text)


@lru_cache(maxsize=4096)
def _leaf_text(expression: sympy.Expr) -> str:
    return plain(expression)


def briefest(expression: sympy.Expr) -> sympy.Expr:
    """As it is, or with common factors taken out where that saves operands, as in a²(3 - 2a)."""
    if not expression.has(sympy.Add) or expression.has(sympy.Sum, sympy.Integral, sympy.oo):
        return expression
    return min(expression, _factors_out(expression), key=lambda form: operands(plain(form)))


def _factors_out(expression: sympy.Expr) -> sympy.Expr:
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow):
        return expression
    rebuilt = expression.func(*map(_factors_out, expression.args))
    if not rebuilt.is_Add:
        return rebuilt
    powers = [term.as_coeff_Mul()[1].as_powers_dict() for term in rebuilt.args]
    common = sympy.S.One
    for base in sympy.ordered(base for base in powers[0] if not base.is_number):
        exponents = [own.get(base, sympy.S.Zero) for own in powers]
        if all(x.is_Integer and x * exponents[0] > 0 for x in map(sympy.S, exponents)):
            common *= base ** min(exponents, key=abs)
    if common == 1:
        return rebuilt
    number, rest = sympy.Add(*(term / common for term in rebuilt.args)).primitive()
    return sympy.Mul(number, common, rest)


class Plan:
    """Which nodes get a line: those to be kept, those that save operands, and enough to keep each line short."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.named: set[Node] = set()
        self.grouped: dict[Node, tuple[Node, ...]] = {}  # a long sum as the sum of its partial sums
        self._size: dict[Node, int] = {}
        self._depth: dict[Node, tuple[int, bool]] = {}  # of the fractions inside, and whether it is one itself
        nodes = in_order(root)
        uses = Counter(part for node in nodes for part in node.parts + node.below)
        for node in nodes:
            self._fit(node)
            size, is_kept = self._size[node], node.label is not None and node.label.keep
            if node is not root and (is_kept or size * uses[node] > size + 2 + uses[node]):
                self.named.add(node)
        self.size = self._size[root] + sum(1 + self._size[node] for node in self.named)

    def parts(self, node: Node) -> tuple[Node, ...]:
        """Those above the line."""
        return self.grouped.get(node, node.parts)

    def _fit(self, node: Node) -> None:
        if node.expression is not None:
            self._measure_leaf(node, node.expression)
            return
        inner = node.parts + node.below
        self._measure(node)
        if self._size[node] <= LONGEST_LINE and sum(self._depth[node]) <= _DEEPEST_FRACTION:
            return
        self.named.update(x for x in inner if self._inner_depth(node, x) + bool(node.below) > _DEEPEST_FRACTION)
        for part in sorted(inner, key=self._cost, reverse=True):
            if sum(map(self._cost, inner)) > LONGEST_LINE and self._cost(part) > LONGEST_LINE // (
                2 if node.is_sum else 4
            ):
                self.named.add(part)
        while sum(map(self._cost, self.parts(node))) > LONGEST_LINE:
            self.grouped[node] = self._partial(node)
        self._measure(node)

    def _partial(self, node: Node) -> tuple[Node, ...]:
        """The parts, with as many of the first as fill a line taken together, and so on while the rest is too long."""
        parts, groups, start = self.parts(node), list[Node](), 0
        left = sum(map(self._cost, parts))
        while left + len(groups) > LONGEST_LINE and start < len(parts):
            costs = itertools.accumulate(map(self._cost, parts[start : start + LONGEST_LINE]))
            count = max(2, sum(cost <= LONGEST_LINE for cost in costs))
            group = Node(parts[start : start + count], is_sum=node.is_sum, label=_PARTIAL if node.is_sum else None)
            self._measure(group)
            self.named.add(group)
            groups.append(group)
            left, start = left - self._size[group], start + count
        return (*groups, *parts[start:])

    def _cost(self, node: Node) -> int:
        return 1 if node in self.named else self._size[node]

    def _inner_depth(self, node: Node, part: Node) -> int:
        """A fraction that is a factor of another joins it."""
        inside, is_fraction = (0, False) if part in self.named else self._depth[part]
        return inside + (is_fraction and node.is_sum)

    def _measure(self, node: Node) -> None:
        inner = self.parts(node) + node.below
        self._size[node] = sum(map(self._cost, inner)) + (not node.parts)
        is_fraction = not node.is_sum and bool(
            node.below or any(x not in self.named and self._depth[x][1] for x in inner)
        )
        self._depth[node] = max(self._inner_depth(node, part) for part in inner), is_fraction

    def _measure_leaf(self, node: Node, expression: sympy.Expr) -> None:
        self.named.update(part for part in node.parts if self._size[part] > 1)
        self._size[node] = operands(_leaf_text(expression))
        has_fraction = "/" in _leaf_text(expression)
        is_fraction = any(map(is_reciprocal, sympy.Mul.make_args(expression)))
        self._depth[node] = int(has_fraction and not is_fraction), is_fraction


class Sheet(Formula):
    """The lines of a plan. `fresh` makes a name one that means nothing else; `first` are the spec's own names.

    A large sheet is printed and valued straight from its graph, and builds SymPy objects only on demand.
    """

    def __init__(self, plan: Plan, fresh: Callable[[str], str], first: Mapping[Node, sympy.Symbol]) -> None:
        self.plan = plan
        self.nodes = in_order(plan.root, lambda node: plan.parts(node) + node.below)
        lines = [node for node in self.nodes if node in plan.named]
        early = [node for node in lines if node in first and _has_no_lines(node, plan, first)]
        self.names = {node: first[node].name for node in early}
        taken, counts = set(self.names.values()), defaultdict[str, Iterator[int]](lambda: itertools.count(1))
        lines.sort(
            key=lambda node: (
                node.label.name if node.label and node.label.early and _has_no_lines(node, plan, self.names) else "~"
            )
        )
        for node in (node for node in lines if node not in self.names):
            name = (
                first[node].name
                if node in first
                else _free_name(node.label.name if node.label else "x_#", counts, taken, fresh)
            )
            self.names[node] = name
            taken.add(name)
        self._own = {symbol.name: symbol for symbol in first.values()}

    def _symbol(self, node: Node) -> sympy.Symbol:
        return self._own.get(self.names[node]) or Line(self.names[node])

    @cached_property
    def _bodies(self) -> dict[Node, sympy.Expr]:
        found: dict[Node, sympy.Expr] = {}
        for node in self.nodes:
            parts, below = (
                [self._symbol(x) if x in self.names else found[x] for x in side]
                for side in (self.plan.parts(node), node.below)
            )
            if node.expression is not None:
                found[node] = node.expression.xreplace(dict(zip(node.symbols, parts, strict=True)))
            else:
                found[node] = sympy.Add(*parts) if node.is_sum else sympy.Mul(*parts, *(1 / x for x in below))
        finish = briefest if self.plan.size <= _LARGEST_POLISHED and self._has_meanings else sympy.S
        return {node: finish(found[node]) for node in (*self.names, self.plan.root)}

    @cached_property
    def _texts(self) -> dict[Node, str]:
        if self.plan.size <= _LARGEST_POLISHED:
            return {node: plain(body) for node, body in self._bodies.items()}
        found: dict[Node, str] = {}

        def text(node: Node, signs: str = "") -> str:
            inner = self.names.get(node) or found[node]
            return f"({inner})" if any(sign in inner for sign in signs) else inner

        for node in self.nodes:
            if node.expression is not None:
                inner = {
                    x: sympy.Symbol(text(part))
                    for x, part in zip(node.symbols, node.parts, strict=True)
                    if part in self.names
                }
                found[node] = _leaf_text(self._inlined(node).xreplace(inner))
            elif node.is_sum or (len(node.parts) == 1 and not node.below):
                found[node] = " + ".join(text(part) for part in self.plan.parts(node)).replace("+ -", "- ")
            else:
                above = "*".join(text(part, "+-") for part in self.plan.parts(node)) or "1"
                found[node] = "/".join([above, *(text(part, "+-*/") for part in node.below)])
        return found

    def _inlined(self, node: Node) -> sympy.Expr:
        """A leaf, with those of its parts written in that are a single operand and have no name."""
        while node.expression is None:
            (node,) = node.parts
        parts = zip(node.symbols, node.parts, strict=True)
        return node.expression.xreplace({x: self._inlined(part) for x, part in parts if part not in self.names})

    @cached_property
    def expression(self) -> sympy.Basic:
        """The last line."""
        return self._bodies[self.plan.root]

    @cached_property
    def where(self) -> tuple[Definition, ...]:  # type: ignore[override]
        """The lines before it."""
        return tuple((self._symbol(node), self._bodies[node]) for node in self.names)

    @cached_property
    def meanings(self) -> Mapping[sympy.Symbol, Phrase]:  # type: ignore[override]
        """What the names stand for."""
        return {
            self._symbol(node): node.label.meaning
            for node in self.names
            if node.label and node.label.meaning and self._has_meanings
        }

    @cached_property
    def _has_meanings(self) -> bool:
        """Partial sums alone only break one formula into lines."""
        return any(node.label and node.label.meaning and node.label is not _PARTIAL for node in self.names)

    @cached_property
    def text(self) -> str:
        return self._texts[self.plan.root]

    @cached_property
    def where_text(self) -> tuple[tuple[str, str], ...]:
        return tuple((name, self._texts[node]) for node, name in self.names.items())

    @cached_property
    def symbols(self) -> frozenset[sympy.Symbol]:
        leaves = {node.expression: node.symbols for node in self.nodes if node.expression is not None}
        return frozenset(x for body, own in leaves.items() for x in body.free_symbols if x not in own)

    def value(self, values: Values) -> Number:
        return numbers(in_order(self.plan.root), values)[self.plan.root]


def _has_no_lines(node: Node, plan: Plan, above: Container[Node]) -> bool:
    return all(part is node or part in above or part not in plan.named for part in in_order(node))


def _free_name(wanted: str, counts: Mapping[str, Iterator[int]], taken: set[str], fresh: Callable[[str], str]) -> str:
    """Several names may be offered, with bars between them. A # stands for the next number."""
    offered = [] if "#" in wanted else wanted.split("|")
    pattern = f"{offered[0]}_#" if offered else wanted
    numbered = (pattern.replace("#", str(number)) for number in counts[pattern])
    return next(name for name in itertools.chain(offered, numbered) if name not in taken and fresh(name) == name)
