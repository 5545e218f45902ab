"""The routes of a semi-Markov model."""

from dataclasses import dataclass, replace
from itertools import islice

import sympy

from derive.algebra.balls.evaluation import Number, Values, sign
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Label, Node, labelled
from derive.analysis.chains import numerical
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.chains.chain_model import ChainModel, zero_at
from derive.analysis.chains.meanings import state_names
from derive.analysis.chains.quantities import ChainQuantities
from derive.analysis.route import Context, Question, Route, Solution
from derive.analysis.semi_markov import embedded
from derive.analysis.semi_markov.by_regeneration import ByRegeneration
from derive.analysis.semi_markov.embedded import INSTANT, Case
from derive.analysis.semi_markov.periods import periods, with_rates
from derive.analysis.semi_markov.process import Process
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premises, not_zero
from derive.errors import NoClosedFormError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Measure
from derive.models.chain import SemiMarkov
from derive.models.model import expressions, mapped
from derive.phrases import Phrase, say

_MOST_CASES = 16


def _cases(context: Context, name: str, model: SemiMarkov) -> dict[Case, Process]:
    def listed() -> dict[Case, Process]:
        return {case: Process(name, case.model) for case in islice(embedded.cases(model), _MOST_CASES + 1)}

    return context.memo(("cases", name), listed)


def in_time(question: Question) -> Route:
    """A measure in time is that of a Markov chain, as long as no fixed delay comes into play."""
    context, measure, model = question

    def chain() -> ChainModel:
        if model.has_only_delays:
            return next(iter(_cases(context, measure.model, model).values())).markov_chain(measure)
        if any(period.timers for period in periods(model, measure.kind.ends_at_failure).values()):
            raise UnsupportedError(f"no method gives {measure.measure} in time for the timers of '{measure.model}'")
        rates = tuple(x for x in with_rates(model).transitions if x.after is None)
        return Process(measure.model, replace(model, transitions=rates)).markov_chain(measure)

    key = "process as a chain", measure.model, measure.kind.ends_at_failure
    return ByChain(*question, lambda: context.memo(key, chain))


@dataclass(eq=False)
class ByEmbeddedChain(Route):
    """There is a process for each of the `cases` in which the races between fixed delays can end.

    Laws, clocks, branches and rewards need regeneration periods, and get that route instead.
    """

    model: SemiMarkov

    def __post_init__(self) -> None:
        self.cases = _cases(self.context, self.measure.model, self.model)
        self.process = next(iter(self.cases.values()))

    def solve(self) -> Solution:
        formula = self.derived(self.measure)
        notes = self.process.equivalent.notes(self.measure, self.process.closed_form) if len(self.cases) == 1 else ()
        return Solution(
            formula, say("embedded chain and mean sojourn times of a semi-Markov process, solved exactly"), notes
        )

    def _quantities(self, sketch: Sketch) -> ChainQuantities:
        """Over the jump probabilities and the mean stays, each on a line of its own."""
        stays, chain = self.process.stays, self.process.equivalent
        names = state_names(chain.chain)

        def named(expression: sympy.Expr, name: str, meaning: Phrase) -> Node:
            node = sketch.leaf(expression)
            return node if expression.is_Atom else labelled(node, Label(name, meaning, keep=True, early=True))

        jumps: dict[int, dict[int, Node]] = {}
        means = {}
        for i, stay in enumerate(stays):
            meaning = say("the mean sojourn time in state {i}", i=names[i])
            means[i] = named(stay.mean, f"mu_{names[i]}|theta_{names[i]}", meaning)
            jumps[i] = {}
            for j, chance in stay.jumps.items():
                meaning = say("the probability that state {j} follows state {i}", i=names[i], j=names[j])
                jumps[i][j] = named(chance, f"p_{names[i]}_{names[j]}|P_{names[i]}_{names[j]}", meaning)
        return ChainQuantities(chain, sketch, jumps, means)

    @property
    def _has_graph(self) -> bool:
        return len(self.cases) == 1 and self.measure.measure != "ttf_variance"

    def graph(self) -> Node:
        if not self._has_graph:
            return super().graph()
        quantities = self.context.memo(("quantities", self.process), lambda: self._quantities(self.context.sketch))
        return quantities.measure(self.measure)

    def ways(self, sketch: Sketch) -> Node:
        chain = self.process.equivalent
        if not self._has_graph or any(rate.has(INSTANT) for rate in chain.chain.expressions):
            return super().ways(sketch)
        return ChainQuantities(sketch.kept(chain, self.measure), sketch).measure(self.measure)

    def premises(self) -> Premises:
        return not_zero(expressions(replace(self.model, rewards={})))

    def derived(self, measure: Measure) -> Formula:
        return self.process.closed_form(measure) if len(self.cases) == 1 else self._by_cases(measure)

    def _by_cases(self, measure: Measure) -> Formula:
        """Each case is solved by itself, since the loser of a race may cut states off."""
        refusal = NoClosedFormError("no one formula covers every way in which the races between fixed delays can end")
        if len(self.cases) > _MOST_CASES:
            raise refusal
        try:
            results = [process.closed_form(measure).expression for process in self.cases.values()]
        except UnsupportedError:
            raise refusal from None
        if sympy.oo in results:
            raise refusal
        names = [self.context.fresh(f"F_{k}") for k in range(1, len(results) + 1)]
        total = sympy.Add(*(case.indicator * name for case, name in zip(self.cases, names, strict=True)))
        return Formula(total, zip(names, results, strict=True))

    def exact(self, values: Values) -> Number:
        actual = self._at(values)
        return (self.solution.formula if actual is self.process else actual.closed_form(self.measure)).value(values)

    def numerical(self, values: Values) -> Number:
        process = self._at(values)
        has_instants = any(rate.has(INSTANT) for rate in process.equivalent.chain.expressions)
        if self.measure.measure == "ttf_variance" or has_instants:
            return process.closed_form(self.measure).value(values)
        return numerical.value(self.measure, process.equivalent, values)

    def _at(self, values: Values) -> Process:
        """The process to solve at these values: a new one if something is zero there, or if delays race."""
        name, model = self.measure.model, replace(self.model, rewards={})
        changed = dict.fromkeys(zero_at(name, expressions(model) - {0}, values), sympy.S.Zero)
        if len(self.cases) == 1 and not changed:
            return self.process
        delayed = [x.source for x in model.transitions if x.after is not None]
        for x in model.transitions:
            if x.after is not None and delayed.count(x.source) > 1:
                sign(x.after, values)  # the race cannot be decided without a value
                changed.setdefault(x.after, guarded.substitute(x.after, dict(values)))
        return Process(name, next(embedded.cases(mapped(model, lambda x: changed.get(x, x)))).model)


def without_time(question: Question) -> Route:
    """Rates and fixed delays alone have a Markov chain with the same means. The rest goes by regeneration points."""
    is_plain = question.model.has_only_delays and question.measure.kind.subject not in ("reward", "transition")
    return ByEmbeddedChain(*question) if is_plain else ByRegeneration(*question)
