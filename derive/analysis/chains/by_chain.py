"""The route of every model that is, or becomes, a Markov chain."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from flint import fmpq

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, evaluate, rational
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Node, from_formula, in_order, numbers
from derive.algebra.symbolic.sheets import Sheet
from derive.analysis.birth_death.long_lines import ProductForm, product_form
from derive.analysis.chains import numerical
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.quantities import ChainQuantities
from derive.analysis.chains.transient import Inversion
from derive.analysis.forms import in_lines
from derive.analysis.route import Context, Route, Solution
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premises, not_zero
from derive.errors import LimitError
from derive.expressions.atoms import Measure, RootSum, t
from derive.models.rewards import stops_at_failure
from derive.phrases import Phrase, say

# The formula of a birth-death chain of this length takes two megabytes.
MOST_STATES_MULTIPLIED_OUT = 1200
# Up to here the cancelled fraction takes milliseconds, and may be the easiest to read.
_MOST_STATES_CANCELLED = 12
# In more symbols than these, it runs to thousands of terms at fewer states.
_FEW_SYMBOLS, _MOST_STATES_IN_MANY_SYMBOLS = 4, 7
# Along a graph of 10,000 states, balls widen so that a value takes 46 s. The numerical route takes 0.5 s.
_MOST_STATES_IN_BALLS = 300
_MOST_TERMS_UNNAMED = 2


@dataclass(eq=False)
class OverChain(Route):
    """The chain is built only when it is needed, so that choosing a route costs nothing."""

    build: Callable[[], ChainModel]

    @cached_property
    def chain(self) -> ChainModel:
        """The chain that answers the measure."""
        return self.build()

    @cached_property
    def inversion(self) -> Inversion:
        """How a measure in time was found."""
        return Inversion(self.context, self.measure, self.chain)

    @cached_property
    def product_form(self) -> ProductForm | None:
        """The formula of a birth-death chain that is too long to be multiplied out."""
        return self._as_product() if len(self.chain.chain.states) > MOST_STATES_MULTIPLIED_OUT else None

    def _as_product(self) -> ProductForm | None:
        return None

    @cached_property
    def is_heavy(self) -> bool:
        """A measure in time has no other form than its formula."""
        if self.measure.time is not None or self.size <= _MOST_STATES_IN_MANY_SYMBOLS:
            return False
        rates = self.chain.chain.expressions
        return (
            self.size > _MOST_STATES_CANCELLED or len({x for rate in rates for x in rate.free_symbols}) > _FEW_SYMBOLS
        )

    @property
    def surely_has_compact_form(self) -> bool:
        return self.size**3 / 3 < limits.current().terms / 2 or self.product_form is not None

    @property
    def size(self) -> int:
        """The number of states that matter to the measure."""
        chain = self.chain.chain
        return len(chain.up if stops_at_failure(self.measure) else chain.states)

    def solve(self) -> Solution:
        if self.measure.time is not None:
            return Solution(self.inversion.formula, *self.remarks())
        return Solution(self.product_form or self.chain.closed_form(self.measure), *self.remarks())

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        if self.measure.time is not None:
            return say(
                "Kolmogorov equations of a Markov chain, solved exactly by the Laplace transform"
            ), self.inversion.notes
        if self.product_form:
            return say("product form of a birth-death chain"), ()
        if self.measure.kind.horizon == "lifetime":
            method = say("first-passage equations of a Markov chain, solved exactly")
        else:
            method = say("balance equations of a Markov chain, solved exactly")
        return method, self.chain.notes(self.measure, self.chain.closed_form)

    @cached_property
    def short_product_form(self) -> ProductForm | None:
        """For the compact form, a line is left as a sum of products as soon as its weights would fill half a page."""
        return self.product_form or (self._as_product() if self.is_heavy else None)

    def graph(self) -> Node:
        if self.measure.time is not None and self.measure.kind.is_of_rewards:
            return in_lines(_with_named_constants(self.solution.formula, self.context), self.context.defined)
        if self.measure.time is not None:
            return super().graph()
        if self.short_product_form:
            return from_formula(self.short_product_form, self.context.defined)
        return self._quantities(self.chain).measure(self.measure)

    def _quantities(self, chain: ChainModel) -> ChainQuantities:
        return self.context.memo(("quantities", chain), lambda: ChainQuantities(chain, self.context.sketch))

    def ways(self, sketch: Sketch) -> Node:
        if self.measure.time is not None:
            return super().ways(sketch)
        return ChainQuantities(sketch.kept(self.chain, self.measure), sketch).measure(self.measure)

    def premises(self) -> Premises:
        """A measure in time is continuous in the rates, so its formula holds wherever it has a value."""
        chain = self.chain.chain
        if self.measure.time is not None:
            return frozenset()
        rows = (chain.rates[state] for state in chain.up) if self.measure.kind.ends_at_failure else chain.rates
        return not_zero({*chain.initial.values(), *(rate for row in rows for rate in row.values())})

    def derived(self, measure: Measure) -> Formula | None:
        return None if self.product_form else self.chain.closed_form(measure)

    def exact(self, values: Values) -> Number:
        if self.measure.time is not None:
            return self.inversion.value(values)
        actual = self.chain.at(values)
        if actual is not self.chain:
            return self.context.memo((self, actual), lambda: replace(self, build=lambda: actual)).exact(values)
        if not self.is_heavy or self.product_form or self._has_fraction:
            return self.solution.formula.value(values)
        with suppress(LimitError):
            if (number := self._with_numbers(values)) is not None:
                return number
        if self.size > _MOST_STATES_IN_BALLS:
            return self.numerical(values)
        try:
            nodes = self.context.memo(
                (self, "nodes"), lambda: in_order(self._quantities(self.chain).measure(self.measure))
            )
        except LimitError:  # a value needs no formula
            return self.numerical(values)
        return numbers(nodes, values)[nodes[-1]]

    @property
    def _has_fraction(self) -> bool:
        return self.context.knows(self) and not isinstance(self.solution.formula, Sheet)

    def _with_numbers(self, values: Values) -> Number | None:
        """With the values put in first, the linear system is one over the rationals, whose solution is short."""
        chain = self.chain.chain
        found = {expression: evaluate(expression, values) for expression in chain.expressions}
        if self.size > MOST_STATES_MULTIPLIED_OUT or not all(isinstance(number, fmpq) for number in found.values()):
            return None
        rates = {x: rational(number) for x, number in found.items()}

        def solved() -> Formula:
            return replace(self.chain, chain=chain.with_numbers(rates)).closed_form(self.measure)

        return self.context.memo((self, frozenset(rates.items())), solved).value(values)

    def numerical(self, values: Values) -> Number:
        return numerical.value(self.measure, self.chain, values)


class ByChain(OverChain):
    """For the measures of up and down states in continuous time."""

    def _as_product(self) -> ProductForm | None:
        return product_form(self.context, self.measure, self.chain.chain)


def _with_named_constants(formula: Formula, context: Context) -> Formula:
    """The long sums of parameters in a function of time get names, so that its shape shows."""
    varying = {t, *(name for name, _ in formula.where), *(x.args[1] for x in formula.expression.atoms(RootSum))}
    names: dict[sympy.Expr, sympy.Symbol] = {}

    def named(node: sympy.Expr) -> sympy.Expr:
        if not (node.is_Add or node.is_Mul or node.is_Pow):
            return node
        fixed = [part for part in node.args if node.is_Add and varying.isdisjoint(part.free_symbols)]
        if len(fixed) <= _MOST_TERMS_UNNAMED:
            return node.func(*map(named, node.args))
        constant = sympy.Add(*fixed)
        sign = -1 if -constant in names else 1
        name = names.setdefault(sign * constant, context.fresh(f"C_{len(names) + 1}"))
        return sympy.Add(sign * name, *(named(part) for part in node.args if part not in fixed))

    expression = named(formula.expression)
    return Formula(expression, [*formula.where, *((name, body) for body, name in names.items())])
