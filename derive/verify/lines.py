"""Points that no sampling would find: those in and beside a narrow stretch where two formulas change order."""

from collections.abc import Iterator, Sequence

import sympy

from derive.algebra.balls.evaluation import rational
from derive.algebra.roots.sign_chart import Pair, sign_chart
from derive.errors import DeriveError
from derive.expressions import guarded
from derive.expressions.atoms import RootSum, t
from derive.verify.case import Case, Point

_MOST_LINES = 6


def points_between_crossings(case: Case, pairs: Sequence[Pair]) -> Iterator[Point]:
    """Along each free parameter, with the others at small numbers: a point between any two crossings, then those."""
    base = next(case.points(1), None)
    if base is None or case.whole - case.fixed.keys():
        return
    for variable in case.free[:_MOST_LINES]:
        others = {x: base[x] for x in case.free if x != variable}
        for value in _places(case, pairs, variable, others):
            if case.admits(variable, value) and case.is_valid(point := case.completed(others | {variable: value})):
                yield point


def _places(case: Case, pairs: Sequence[Pair], variable: sympy.Symbol, others: Point) -> list[sympy.Expr]:
    def along(side: sympy.Expr) -> sympy.Expr:
        return guarded.substitute(case.exact(side), others)

    try:
        curves = [(along(left), along(right)) for left, right in pairs]
        if variable != t and any(side.has(RootSum) for pair in curves for side in pair):
            return []  # roots that move take too long to follow
        chart = sign_chart(curves, variable, *case.ranges[variable])
    except (DeriveError, ValueError):  # SymPy raises the latter for min or max of what is not real
        return []
    return [*map(rational, chart.samples), *(x.form for x in chart.points[1:-1] if x.form is not None)]
