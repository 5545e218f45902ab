"""Birth-death chains so long that their formulas are left as sums of products.

Multiplied out, the formula for n states has about n² digits. Where the rates are piecewise linear in the number of the
state, as for one group of like units, the product form takes a line.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import sympy
from flint import arb

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.rational import Field
from derive.algebra.symbolic.formula import Formula, RationalFormula, tidy
from derive.analysis.chains.markov import ChainModel
from derive.analysis.explain.chain_steps import opening
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Solution, Step
from derive.expressions.atoms import Measure
from derive.models.chain import Chain
from derive.phrases import say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_MOST_BENDS = 3
# Each long-run measure is one of these sums of state weights over another.
_QUOTIENTS = {
    "availability": ("up", "all"),
    "unavailability": ("down", "all"),
    "failure_frequency": ("flow", "all"),
    "mut": ("up", "flow"),
    "mdt": ("down", "flow"),
    "mtbf": ("all", "flow"),
}


@dataclass(frozen=True)
class _Line:
    """`births[k]` leads from state k to k + 1, and `deaths[k]` back from k + 1. The states from `up` on are down."""

    births: Sequence[sympy.Expr]
    deaths: Sequence[sympy.Expr]
    up: int
    start: int

    @classmethod
    def of(cls, chain: Chain, until_failure: bool) -> _Line | None:
        up = len(chain.up)
        if not chain.down or min(chain.down) != up or len(chain.initial) != 1 or max(chain.initial) >= up:
            return None
        rows = chain.rates[:up] if until_failure else chain.rates
        if any(row.keys() != {k - 1, k + 1} - {-1, len(chain.rates)} for k, row in enumerate(rows)):
            return None
        births = [row[k + 1] for k, row in enumerate(rows) if k + 1 in row]
        return cls(births, [row[k] for k, row in enumerate(rows[1:])], up, max(chain.initial))

    def value(self, measure: str, values: Values) -> Number:
        births, deaths = ([arb(evaluate(rate, values)) for rate in rates] for rates in (self.births, self.deaths))
        if measure == "mttf":
            stages = [1 / births[0]]
            for birth, death in zip(births[1:], deaths, strict=True):
                stages.append((1 + death * stages[-1]) / birth)
            return sum(stages[self.start :])
        weights = [arb(1)]
        for birth, death in zip(births, deaths, strict=True):
            weights.append(weights[-1] * birth / death)
        sums = {"up": sum(weights[: self.up]), "down": sum(weights[self.up :]), "all": sum(weights)}
        sums["flow"] = weights[self.up - 1] * births[self.up - 1]
        above, below = _QUOTIENTS[measure]
        return sums[above] / sums[below]


class _ProductForm(Formula):
    def __init__(self, expression: sympy.Expr, line: _Line, measure: str) -> None:
        super().__init__(expression)
        self.line, self.measure = line, measure

    def value(self, values: Values) -> Number:
        """By recurrence: term by term, the nested sums would take n³ steps."""
        return self.line.value(self.measure, values)


def solve(solver: Solver, measure: Measure, model: ChainModel) -> Solution | None:
    """None unless the chain and the measure have this form."""
    name = measure.measure
    line = _Line.of(model.chain, until_failure=name == "mttf") if name in ("mttf", *_QUOTIENTS) else None
    if line is None:
        return None
    i, j, k = map(solver.fresh, "ijk")
    birth, death = _law(line.births, i, 0), _law(line.deaths, i, 1)
    if birth is None or death is None:
        return None
    if name == "mttf":
        stage = sympy.Sum(sympy.Product(death / birth, (i, j + 1, k)) / birth.subs(i, j), (j, 0, k))
        expression = sympy.Sum(stage, (k, line.start, line.up - 1))
        text = say("The mean time to failure is the sum of the mean times to pass from each state to the next:")
    else:
        last = len(line.births)

        def weights(first: int, final: int) -> sympy.Expr:
            weight = sympy.Product(birth.subs(i, i - 1) / death, (i, 1, j if first < final else final))
            return sympy.Sum(weight, (j, first, final)) if first < final else weight

        sums = {"up": weights(0, line.up - 1), "down": weights(line.up, last), "all": weights(0, last)}
        sums["flow"] = weights(line.up - 1, line.up - 1) * line.births[line.up - 1]
        expression = sums[_QUOTIENTS[name][0]] / sums[_QUOTIENTS[name][1]]
        text = say("The flows between neighbouring states balance, so each state's probability is a product:")
    formula = _ProductForm(expression, line, name)

    def steps() -> list[Step]:
        rates = say(
            "It is a birth-death chain. State {i} leads to the next at rate {birth} and to the one before at rate "
            "{death}.",
            i=i,
            birth=birth,
            death=death,
        )
        return [*opening(model), Step("generator", rates), measure_step(text, measure, formula)]

    return Solution(formula, say("product form of a birth-death chain"), steps)


def _law(rates: Sequence[sympy.Expr], index: sympy.Symbol, first: int) -> sympy.Expr | None:
    """The rates as one expression in `index`, which counts from `first`, if they lie on a few straight lines."""
    if len(rates) < 2:
        return None
    field = Field(rates)
    slopes = [field(after) - field(before) for before, after in pairwise(rates)]
    bends = {at: a - b for at, (a, b) in enumerate(pairwise(slopes), first + 1) if not a.equals(b)}
    if len(bends) > _MOST_BENDS:
        return None
    shape = RationalFormula(slopes[-1]).expression * index
    shape += sum(RationalFormula(change).expression * sympy.Min(index, at) for at, change in bends.items())
    return tidy(rates[0] + shape - shape.subs(index, first))
