"""The route to every measure of a discrete-time chain."""

from dataclasses import replace
from functools import cached_property

from derive.algebra.balls.evaluation import Number, Values
from derive.analysis.chains.by_chain import OverChain
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.discrete import numerical
from derive.analysis.discrete.in_time import Powers
from derive.analysis.discrete.matrix import chain_in_steps, check_rows, is_periodic, with_loops
from derive.analysis.route import Question, Route, Solution
from derive.models.chain import Chain
from derive.models.rewards import earnings
from derive.phrases import Phrase, say


def offer(question: Question) -> Route | None:
    """None for the importance of a component."""
    context, measure, model = question

    def build() -> ChainModel:
        found = chain_in_steps(context, measure.model)
        if not measure.kind.is_of_rewards:
            return found
        matrix = with_loops(found.chain)
        return replace(found, gains=earnings(model, measure, matrix).per_time(matrix.rates))

    return None if measure.kind.subject == "component" else InSteps(*question, build)


class InSteps(OverChain):
    """Means over the long run or the lifetime are those of the generator P - I. Measures in time are not."""

    @cached_property
    def matrix(self) -> Chain:
        """The chain with its loops."""
        return with_loops(self.chain.chain)

    @cached_property
    def powers(self) -> Powers:
        """How a measure in time was found."""
        return Powers(self.context, self.measure, self.chain)

    def solve(self) -> Solution:
        return super().solve() if self.measure.time is None else Solution(self.powers.formula, *self.remarks())

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        if self.measure.time is not None:
            method = say("powers of the transition matrix, by its eigenvalues")
            return method, (say("The time counts whole steps."), *self.powers.notes)
        notes = self.chain.notes(self.measure, self.chain.closed_form)
        if self.measure.kind.horizon == "lifetime":
            return say("first-step equations of a discrete-time chain, solved exactly"), notes
        if is_periodic(self.chain):
            notes += (say("The chain is periodic, so this is the mean over many steps."),)
        return say("balance equations of a discrete-time chain, solved exactly"), notes

    def exact(self, values: Values) -> Number:
        if self.measure.time is not None:
            return self.numerical(values)
        check_rows(self.context, self.chain, values)
        return super().exact(values)

    def numerical(self, values: Values) -> Number:
        check_rows(self.context, self.chain, values)
        if self.measure.time is None:
            return super().numerical(values)
        self.chain.at(values)  # it refuses a negative probability
        return numerical.value(self.measure, self.chain, self.matrix, values)
