"""A graph of quantities without the terms that hardly matter at a point, as a sum of ways of failing."""

import itertools
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import sympy
from flint import arb

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import tidy
from derive.algebra.symbolic.quantities import Label, Node, combined, in_order, numbers, product, total
from derive.algebra.symbolic.sheets import briefest, operands
from derive.errors import NoClosedFormError
from derive.expressions.plain import plain
from derive.phrases import Phrase

Option = tuple[Node, int]  # a sum, and the place of a term in it
_MOST_TERMS = 200
_LONGEST_TO_CANCEL = 60


class Term(NamedTuple):
    """Each of the `ways` is a set of failures; several give the same expression."""

    expression: sympy.Expr
    ways: tuple[tuple[Phrase, ...], ...]


class Sum(NamedTuple):
    """`factor` times the sum of the terms to the `power` 1 or -1."""

    factor: sympy.Expr
    terms: Sequence[Term]
    power: int

    @property
    def expression(self) -> sympy.Expr:
        """Terms with one denominator stand over it together."""
        over: dict[sympy.Expr, list[sympy.Expr]] = {}
        for term in self.terms:
            above, below = sympy.fraction(term.expression)
            over.setdefault(below, []).append(above)
        added = sympy.Add(*(sympy.Add(*above) / below for below, above in over.items()))
        if len(self.terms) == 1:
            return simplest(self.factor * added**self.power)
        *common, rest = sorted(sympy.Mul.make_args(briefest(added)), key=lambda factor: operands(plain(factor)))
        taken_out = simplest(self.factor * sympy.Mul(*common) ** self.power) * rest**self.power
        return min(self.factor * added**self.power, taken_out, key=lambda form: operands(plain(form)))


class Pruning:
    """The largest term of every sum stays. The others are `options`, in groups of equal effect, the greatest first.

    The effect of a term is its share of its sum times the elasticity of the result in that sum. The `identities`,
    such as b = 1 - a, are used where they shorten a sum.
    """

    def __init__(self, root: Node, values: Values, identities: Values) -> None:
        self.root, self.identities = root, identities
        nodes = in_order(root)
        self.numbers = found = {node: arb(number) for node, number in numbers(nodes, values).items()}
        self._largest: dict[Node, int] = {}
        elasticities: dict[Node, float] = Counter({root: 1})  # type: ignore[assignment]
        effects: dict[float, list[Option]] = {}
        for node in reversed(nodes):
            own = elasticities[node]
            shares = [1.0] * len(node.parts)
            if node.is_sum:
                shares = [float(found[part] / found[node]) if found[node] != 0 else 0.0 for part in node.parts]
                self._largest[node] = largest = max(range(len(shares)), key=shares.__getitem__)
                for place, share in enumerate(shares):
                    if place != largest and (effect := abs(own * share)) > 1e-15:
                        effects.setdefault(float(f"{effect:.9g}"), []).append((node, place))
            for part, share in zip(node.parts, shares, strict=True):
                elasticities[part] += own * share
            for part in node.below:
                elasticities[part] -= own
        self.options = [effects[effect] for effect in sorted(effects, reverse=True)]

    def _parts(self, node: Node, chosen: Collection[Option]) -> Sequence[Node]:
        if not node.is_sum:
            return node.parts if node.expression is None else ()
        return [part for k, part in enumerate(node.parts) if k == self._largest[node] or (node, k) in chosen]

    def _kept(self, chosen: Collection[Option]) -> list[Node]:
        return in_order(self.root, lambda node: [*self._parts(node, chosen), *node.below])

    def value(self, chosen: Collection[Option]) -> Number:
        """With just these options."""
        found: dict[Node, Number] = {}
        for node in self._kept(chosen):
            parts, below = ([found[part] for part in side] for side in (self._parts(node, chosen), node.below))
            found[node] = self.numbers[node] if node.expression is not None else combined(node, parts, below)
        return found[self.root]

    def written(self, chosen: Collection[Option]) -> Sum:
        """The sum is that of the ways of failing, above the line if there are any there."""
        expanded: dict[Node, list[tuple[sympy.Expr, frozenset[Phrase]]]] = {}
        for node in self._kept(chosen):
            terms = _expanded(node, self._parts(node, chosen), expanded)
            expanded[node] = [(self._shortened(x), ways) for x, ways in terms] if node.is_sum else terms
        powers = self._factors(self.root, chosen)
        marked = [node for node, power in powers.items() if abs(power) == 1 and any(ways for _, ways in expanded[node])]
        main = max(marked, key=powers.__getitem__, default=None)
        rest = (_added(expanded[node]) ** power for node, power in powers.items() if node is not main)
        factor = simplest(sympy.Mul(*rest))
        if main is None:
            return Sum(sympy.S.One, [Term(factor, ())], 1)
        if factor.has(sympy.Add) and len(expanded[main]) > 1:
            return Sum(factor, _collected(expanded[main], sympy.S.One), powers[main])
        return Sum(sympy.S.One, _collected(expanded[main], factor ** powers[main]), powers[main])

    def _shortened(self, added: sympy.Expr) -> sympy.Expr:
        if not added.has(*self.identities):
            return added
        return min(added, simplest(added.xreplace(self.identities)), key=lambda form: operands(plain(form)))

    def graph(self, chosen: Collection[Option]) -> Node:
        """With just these options, and nothing multiplied out."""
        made: dict[Node, Node] = {}
        for node in self._kept(chosen):
            parts, below = ([made[part] for part in side] for side in (self._parts(node, chosen), node.below))
            label = node.label and Label(node.label.name, node.label.meaning)
            if node.expression is not None:
                made[node] = node
            else:
                made[node] = total(parts, label) if node.is_sum else product(parts, below, label)
        return made[self.root]

    def _factors(self, node: Node, chosen: Collection[Option]) -> Counter[Node]:
        parts = self._parts(node, chosen)
        if node.expression is not None or node.way or (node.is_sum and len(parts) > 1):
            return Counter([node])
        found: Counter[Node] = Counter()
        for part in parts:
            found.update(self._factors(part, chosen))
        for part in node.below:
            found.subtract(self._factors(part, chosen))
        return found


Expansion = list[tuple[sympy.Expr, frozenset[Phrase]]]


def _added(terms: Expansion) -> sympy.Expr:
    return sympy.Add(*(expression for expression, _ in terms))


def _expanded(node: Node, parts: Sequence[Node], known: dict[Node, Expansion]) -> Expansion:
    """Only sums of different ways of failing are multiplied out."""
    if node.expression is not None:
        return [(node.expression, frozenset())]
    if node.is_sum:
        terms = [term for part in parts for term in known[part]]
    else:
        below = sympy.Mul(*(_added(known[part]) for part in node.below))
        choices = list(itertools.islice(itertools.product(*(known[part] for part in parts)), _MOST_TERMS + 1))
        terms = [
            (sympy.Mul(*(x for x, _ in each)) / below, frozenset().union(*(w for _, w in each))) for each in choices
        ]
    if len(terms) > _MOST_TERMS:
        raise NoClosedFormError("there are too many ways of failing to list")
    grouped: dict[frozenset[Phrase], list[sympy.Expr]] = {}
    for expression, ways in terms:
        grouped.setdefault(frozenset([node.way]) if node.way else ways, []).append(expression)
    return [(sympy.Add(*expressions), ways) for ways, expressions in grouped.items()]


def _collected(terms: Expansion, factor: sympy.Expr) -> list[Term]:
    """Terms that differ only in a number are one."""
    alike: dict[sympy.Expr, tuple[sympy.Expr, tuple[tuple[Phrase, ...], ...]]] = {}
    for expression, ways in terms:
        number, rest = simplest(expression * factor).as_coeff_Mul()
        earlier, meanings = alike.get(rest, (0, ()))
        alike[rest] = earlier + number, (*meanings, tuple(sorted(ways, key=str)))
    return [Term(simplest(sympy.Mul(number, rest)), meanings) for rest, (number, meanings) in alike.items()]


def simplest(expression: sympy.Expr) -> sympy.Expr:
    """Cancelled or with common factors out, whichever is shorter."""
    forms = [briefest(expression)]
    if expression.has(sympy.Add) and operands(plain(expression)) <= _LONGEST_TO_CANCEL:
        forms.insert(0, tidy(expression))
    return min(forms, key=lambda form: operands(plain(form)))
