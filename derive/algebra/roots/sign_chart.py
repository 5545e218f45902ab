"""Which of two expressions is larger, for several pairs at once, throughout a range of one variable."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import combinations, pairwise, product

import sympy
from flint import fmpq

from derive import progress
from derive.algebra.balls import evaluation
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.roots.real_roots import Real, between, compare, constant
from derive.algebra.roots.zeros import Zeros, zeros

Pair = tuple[sympy.Expr, sympy.Expr]
_MOST_BRANCHES = 32


@dataclass(frozen=True)
class SignChart:
    """`points` rise from one end of the range to the other, and `samples` lie between them.

    `signs[i][k]` is the sign of the difference of pair k between points i and i + 1. `orders[i][k]` is positive if
    that difference is zero at point i, negative if it has a pole there, and else 0; beside a stretch where the two
    are identical it is 0 unless they part there. `exact` is false if any root was isolated in balls.
    """

    points: tuple[Real, ...]
    samples: tuple[fmpq, ...]
    signs: tuple[tuple[int, ...], ...]
    orders: tuple[tuple[int, ...], ...]
    exact: bool


def sign_chart(pairs: Sequence[Pair], variable: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> SignChart:
    """The expressions have no other symbol. They may be infinite, and may hold `min`, `max` and `abs`."""
    ends = constant(low), constant(high)
    sides = {side: Piecewise(side, variable) for pair in pairs for side in pair}
    differences = [kink for side in sides.values() for kink in side.kinks]
    for left, right in pairs:
        differences += [_difference(*pair) for pair in product(sides[left].branches, sides[right].branches)]
    found: dict[sympy.Expr, Zeros] = {}
    for difference in dict.fromkeys(differences):
        progress.report("comparing curves", len(found), len(differences))
        found[difference] = zeros(difference, variable, *ends)
    points, orders = _merged(found, *ends)
    samples = [between(left, right) for left, right in pairwise(points)]

    signs, active = [], []
    for sample in samples:
        branch = {expression: side.branch_at(sample, found) for expression, side in sides.items()}
        active.append([_difference(branch[left], branch[right]) for left, right in pairs])
        signs.append(tuple(found[difference].sign_at(sample) for difference in active[-1]))
    point_orders = tuple(
        tuple(
            max((orders[i].get(cell[k], 0) for cell in active[max(i - 1, 0) : i + 1]), key=abs)
            for k in range(len(pairs))
        )
        for i in range(len(points))
    )
    return SignChart(tuple(points), tuple(samples), tuple(signs), point_orders, all(z.exact for z in found.values()))


def _merged(found: dict[sympy.Expr, Zeros], low: Real, high: Real) -> tuple[list[Real], list[dict[sympy.Expr, int]]]:
    """The distinct points in order, and for each the net order of every difference there."""
    entries = [(low, None, 0), (high, None, 0)]
    entries += [(point, difference, order) for difference, z in found.items() for point, order in z.points]
    rising = cmp_to_key(compare)
    points: list[Real] = []
    orders: list[dict[sympy.Expr, int]] = []
    for point, difference, order in sorted(entries, key=lambda entry: rising(entry[0])):
        if not points or compare(points[-1], point):
            points.append(point)
            orders.append({})
        points[-1] = max(points[-1], point, key=lambda x: (x.form is not None, x.polynomial is not None))
        orders[-1][difference] = orders[-1].get(difference, 0) + order
    return points, orders


def _difference(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    """Something finite with the sign of `left - right`. Two values that are both infinite count as equal."""
    above, below = _infinite_part(left), _infinite_part(right)
    if above is None and below is None:
        return left - right
    if above is None or below is None:
        return above if below is None else -below
    if above.free_symbols or below.free_symbols:
        raise UncertifiedError("two infinite values that depend on the parameter cannot be compared")
    return sympy.Integer(evaluation.sign(above, {}) - evaluation.sign(below, {}))


def _infinite_part(expression: sympy.Expr) -> sympy.Expr | None:
    """g, if the expression is g·∞ plus something finite."""
    if not expression.has(sympy.oo, -sympy.oo):
        return None
    infinity = sympy.Dummy()
    slope = expression.xreplace({sympy.oo: infinity, -sympy.oo: -infinity}).diff(infinity)
    if slope.has(infinity):
        raise UncertifiedError("an expression with an infinite value inside it cannot be compared")
    return slope


def _step(node: sympy.Expr) -> sympy.Expr | None:
    """g in min(1, floor(g)), the switch by which the formula of a semi-Markov model picks the shorter of two delays."""
    if isinstance(node, sympy.Min) and len(node.args) == 2 and sympy.S.One in node.args:
        return next((part.args[0] for part in node.args if isinstance(part, sympy.floor)), None)
    return None


class Piecewise:
    """An expression as its smooth `branches`. It changes branch only where one of `kinks` changes sign."""

    def __init__(self, expression: sympy.Expr, variable: sympy.Symbol) -> None:
        self.expression = expression
        self.variable = variable
        self.kinks: list[sympy.Expr] = []
        self.branches: list[sympy.Expr] = []
        for branch in self._split(expression):
            self.branches.append(branch)
            if len(self.branches) > _MOST_BRANCHES:
                raise UncertifiedError(f"min, max and abs give an expression more than {_MOST_BRANCHES} branches")

    def _choice(self, expression: sympy.Expr) -> tuple[sympy.Expr, list[sympy.Expr]] | None:
        """An innermost min, max or abs of the variable, and what it chooses from."""
        if expression.has(sympy.Min, sympy.Max, sympy.Abs):
            for node in sympy.postorder_traversal(expression):
                if isinstance(node, sympy.Min | sympy.Max | sympy.Abs) and self.variable in node.free_symbols:
                    return node, [node.args[0], -node.args[0]] if isinstance(node, sympy.Abs) else list(node.args)
        return None

    def _split(self, expression: sympy.Expr) -> Iterator[sympy.Expr]:
        if (choice := self._choice(expression)) is None:
            yield expression
            return
        node, candidates = choice
        if (level := _step(node)) is not None:
            self.kinks += [level, level - 1]
            candidates = [sympy.S.Zero, sympy.S.One]
        else:
            self.kinks += [_difference(*pair) for pair in combinations(candidates, 2)]
        for candidate in candidates:
            yield from self._split(expression.xreplace({node: candidate}))

    def branch_at(self, point: fmpq, found: dict[sympy.Expr, Zeros]) -> sympy.Expr:
        """The branch that holds at a point, given the zeros of the kinks."""
        expression = self.expression
        while choice := self._choice(expression):
            node, (best, *others) = choice
            if (level := _step(node)) is not None:
                if found[level].sign_at(point) < 0:
                    raise UncertifiedError("the crossings of floor(...) cannot be certified")
                best, others = sympy.Integer(int(found[level - 1].sign_at(point) >= 0)), []
            loses = 1 if isinstance(node, sympy.Min) else -1
            for other in others:
                if found[_difference(best, other)].sign_at(point) == loses:
                    best = other
            expression = expression.xreplace({node: best})
        return expression
