"""The route of every model that is, or becomes, a Markov chain."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.birth_death.long_lines import ProductForm, product_form
from derive.analysis.chains import numerical
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.transient import Inversion
from derive.analysis.route import Route, Solution
from derive.analysis.validity import Premises, not_zero
from derive.expressions.atoms import Measure
from derive.phrases import say

# The formula of a birth-death chain of this length takes two megabytes.
MOST_STATES_MULTIPLIED_OUT = 1200


@dataclass(eq=False)
class ByChain(Route):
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
        is_long = len(self.chain.chain.states) > MOST_STATES_MULTIPLIED_OUT
        return product_form(self.context, self.measure, self.chain.chain) if is_long else None

    def solve(self) -> Solution:
        if self.measure.time is not None:
            method = say("Kolmogorov equations of a Markov chain, solved exactly by the Laplace transform")
            return Solution(self.inversion.formula, method, self.inversion.notes)
        if self.product_form:
            return Solution(self.product_form, say("product form of a birth-death chain"))
        if self.measure.kind.horizon == "lifetime":
            method = say("first-passage equations of a Markov chain, solved exactly")
        else:
            method = say("balance equations of a Markov chain, solved exactly")
        formula = self.chain.closed_form(self.measure)
        return Solution(formula, method, self.chain.notes(self.measure, self.chain.closed_form))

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
        if actual is self.chain:
            return self.solution.formula.value(values)
        reduced = self.context.memo((self, actual), lambda: replace(self, build=lambda: actual))
        return reduced.solution.formula.value(values)

    def numerical(self, values: Values) -> Number:
        return numerical.value(self.measure, self.chain, values)
