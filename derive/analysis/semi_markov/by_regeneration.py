"""The route by regeneration points, for a process with laws, clocks or rewards."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.rational import Field
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.algebra.symbolic.quantities import Label, Node, in_order, labelled, numbers
from derive.analysis.chains.chain_model import zero_at
from derive.analysis.derived import by_definition
from derive.analysis.route import Route, Solution
from derive.analysis.semi_markov.period_quantities import PeriodQuantities
from derive.analysis.semi_markov.periods import with_rates
from derive.analysis.semi_markov.regenerative import Regenerative
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premise, Premises, not_zero
from derive.errors import MissingValueError, NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import Measure
from derive.expressions.distributions import as_law, mean
from derive.models.chain import SemiMarkov
from derive.models.model import mapped
from derive.phrases import Phrase, say

# With more transforms and parameters than this, the cancelled fraction runs to pages.
_MOST_VARIABLES_TO_CANCEL = 14


@dataclass(eq=False)
class ByRegeneration(Route):
    """At values for which the formula does not hold, the model is solved again with those values in."""

    model: SemiMarkov
    derives_its_own_lines = True

    @property
    def process(self) -> Regenerative:
        """The one in the parameters. It has no closed form if fixed delays race that may end in either order."""
        return self._process({})

    def _process(self, values: Values) -> Regenerative:
        context, name, stopped = self.context, self.measure.model, self.measure.kind.ends_at_failure

        def split() -> Regenerative:
            model = mapped(self.model, lambda x: guarded.substitute(x, dict(values))) if values else self.model
            x, root = (sympy.Symbol(context.index(*letters).name) for letters in ("xuv", "zsr"))
            return Regenerative(name, model, stopped, x, root)

        return context.memo(("regenerative", name, stopped, frozenset(values.items())), split)

    def solve(self) -> Solution:
        return Solution(self._formula(self.measure), *self.remarks())

    def _formula(self, measure: Measure) -> Formula:
        return self.context.memo((self.process, measure), lambda: self.process.closed_form(measure))

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        method = say("regeneration points of a Markov regenerative process, solved exactly")
        return method, self.process.embedded.notes(self.measure, self._formula)

    def derived(self, measure: Measure) -> Formula | None:
        parts = {part: self._formula(part).expression for part in map(measure.sibling, measure.kind.parts)}
        field = Field(parts.values())
        quotient = by_definition(measure, lambda side: field(side.xreplace(parts)))
        return Formula(sympy.oo) if quotient is None else RationalFormula(quotient)

    @cached_property
    def is_heavy(self) -> bool:
        try:
            variables = Field(self.process.embedded.chain.expressions).generators
        except NoClosedFormError:
            return False
        return len(variables) > _MOST_VARIABLES_TO_CANCEL and self.has_graph(self.process)

    def has_graph(self, process: Regenerative) -> bool:
        """Whether the measure is a finite quotient of the p_ij and the means."""
        if self.measure.measure == "ttf_variance":
            return False
        return self.measure.measure not in ("mttf", "accumulated") or not process.embedded.before_failure[1]

    def graph(self) -> Node:
        return self._graph(self.process, self.context.sketch) if self.has_graph(self.process) else super().graph()

    def _graph(self, process: Regenerative, sketch: Sketch) -> Node:
        def named(expression: sympy.Expr, name: str, meaning: Phrase) -> Node:
            node = sketch.leaf(expression)
            return node if expression.is_Atom else labelled(node, Label(name, meaning, keep=True, early=True))

        return self.context.memo(("quantities", process), lambda: PeriodQuantities(process, sketch, named)).of(
            self.measure
        )

    def _amounts(self) -> Iterator[sympy.Expr]:
        """What changes the shape of the process by being zero."""
        yield from self.model.initial.values()
        yield from self.model.sojourn.values()
        for x in with_rates(self.model).transitions:
            yield from (amount for amount in (x.rate, x.probability) if amount is not None)
            if x.after is not None and as_law(x.after).family in ("fixed", "general", "mixture"):
                yield mean(as_law(x.after))

    def premises(self) -> Premises:
        doubtful = (chance for race in self.process.races.values() for chance in race.doubtful)
        gaps = (gap for occupancy in self.process.occupancies.values() for gap in occupancy.gaps)
        return not_zero([*self._amounts(), *doubtful]) | {Premise(gap**2, is_rate=True) for gap in gaps}

    def exact(self, values: Values) -> Number:
        zero_at(self.measure.model, self._amounts(), values)  # it refuses a negative one
        if self.is_heavy or any(premise.is_broken_at(values) for premise in self.premises()):
            return self.numerical(values)
        return self.solution.formula.value(values)

    def numerical(self, values: Values) -> Number:
        zero_at(self.measure.model, self._amounts(), values)
        try:
            process = self._process(values)
        except NoClosedFormError as error:
            raise MissingValueError(error.message, hint="Give each delay a value.") from None
        if not self.has_graph(process):
            return process.closed_form(self.measure).value(values)
        root = self._graph(process, Sketch({}))
        return numbers(in_order(root), values)[root]
