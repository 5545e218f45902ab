"""Birth-death chains so long that their formulas are left as sums of products.

Multiplied out, the formula for n states has about n² digits. Where the rates are piecewise linear in the number of the
state, as for one group of like units, the product form takes a line.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy
from flint import arb

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.rational import Field
from derive.algebra.symbolic.formula import Formula, RationalFormula, tidy
from derive.analysis.birth_death.weights import Sums, passage_times, sums_of
from derive.analysis.route import Context
from derive.expressions.atoms import Measure
from derive.models.chain import Chain

_MOST_BENDS = 3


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


class ProductForm(Formula):
    """`birth` and `death` are the rates out of the state with the number `index`."""

    def __init__(self, context: Context, measure: str, line: _Line, birth: sympy.Expr, death: sympy.Expr) -> None:
        self.line, self.measure, self.birth, self.death = line, measure, birth, death
        self.index, j, k = map(context.fresh, "ijk")
        i, last = self.index, len(line.births)

        def weights(first: int, final: int) -> sympy.Expr:
            weight = sympy.Product(birth.subs(i, i - 1) / death, (i, 1, j if first < final else final))
            return sympy.Sum(weight, (j, first, final)) if first < final else weight

        if measure == "mttf":
            stage = sympy.Sum(sympy.Product(death / birth, (i, j + 1, k)) / birth.subs(i, j), (j, 0, k))
            super().__init__(sympy.Sum(stage, (k, line.start, line.up - 1)))
        else:
            flow = weights(line.up - 1, line.up - 1) * line.births[line.up - 1]
            super().__init__(
                Sums(weights(0, line.up - 1), weights(line.up, last), weights(0, last), flow).measure(measure)
            )

    def value(self, values: Values) -> Number:
        """By recurrence: term by term, the nested sums would take n³ steps."""
        line = self.line
        births, deaths = ([arb(evaluate(rate, values)) for rate in rates] for rates in (line.births, line.deaths))
        if self.measure == "mttf":
            return sum(passage_times(zip(births, [0, *deaths], strict=True))[line.start :])
        return sums_of(births, deaths, line.up).measure(self.measure)


def product_form(context: Context, measure: Measure, chain: Chain) -> ProductForm | None:
    """None unless the chain and the measure have this form."""
    name = measure.measure
    if name not in ("mttf", "availability", "unavailability", "failure_frequency"):
        return None
    if (line := _Line.of(chain, until_failure=name == "mttf")) is None:
        return None
    birth, death = _law(line.births, context.fresh("i"), 0), _law(line.deaths, context.fresh("i"), 1)
    return None if birth is None or death is None else ProductForm(context, name, line, birth, death)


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
