"""What the routes of a mission share: which phases a time reaches, and how long it spends in each."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import sympy

from derive.algebra.balls.evaluation import Number, Values, complement, sign, time_of
from derive.algebra.symbolic.calculus import with_needed
from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains.chain_model import zero_at
from derive.analysis.route import Composite, Context, Solution
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.models.scheduled import PhasedMission
from derive.phrases import Phrase, say


class Lines:
    """The named quantities of one formula, in order. Equal ones share a name."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.names: dict[sympy.Expr, sympy.Symbol] = {}
        self.meanings: dict[sympy.Symbol, Phrase] = {}

    def named(self, wanted: str, body: sympy.Expr, meaning: Phrase | None = None) -> sympy.Expr:
        """A symbol or a number needs no name."""
        if body.is_Atom:
            return body
        if body not in self.names:
            taken, name, copy = set(self.names.values()), self.context.fresh(wanted), 1
            while name in taken:
                copy += 1
                name = self.context.fresh(f"{wanted}_{copy}")
            self.names[body] = name
            if meaning:
                self.meanings[name] = meaning
        return self.names[body]

    def adopted(self, formula: Formula) -> sympy.Expr:
        """Another formula as a part of this one."""
        renamed: dict[sympy.Symbol, sympy.Expr] = {}
        for name, body in formula.where:
            if name == formula.expression:  # the caller has a better name for the whole
                return body.xreplace(renamed)
            renamed[name] = self.named(name.name, body.xreplace(renamed))
        return formula.expression.xreplace(renamed)

    def formula(self, expression: sympy.Expr) -> Formula:
        """With the names that it needs."""
        made = with_needed(expression, [(name, body) for body, name in self.names.items()])
        made.meanings = self.meanings
        return made


@dataclass(eq=False)
class ByPhases(Composite):
    """The probability that a mission lasts to its end or to a time, or that it does not."""

    model: PhasedMission

    @abstractmethod
    def survivals(self, spans: Sequence[sympy.Expr], counts: Sequence[int], lines: Lines) -> list[sympy.Expr]:
        """For each count, the probability of lasting through so many phases, if these take the times `spans`."""

    @abstractmethod
    def survival_at(self, spans: Sequence[sympy.Expr], values: Values, numeric: bool) -> Number:
        """The same as a number, for as many phases as there are spans."""

    @abstractmethod
    def method(self) -> Phrase:
        """How that is found."""

    @property
    def is_of_failure(self) -> bool:
        """Whether it is the probability of not lasting."""
        return self.measure.measure in ("unreliability", "failure_probability")

    @cached_property
    def durations(self) -> list[sympy.Expr]:
        """Of all the phases."""
        return [phase.duration for phase in self.model.phases]

    @cached_property
    def time(self) -> sympy.Expr:
        """The time asked for. One that depends on t is put in afterwards, as for any model."""
        time = sympy.oo if self.measure.time is None else self.measure.time
        return t if time.has(t) else self.context.resolved(time)

    @cached_property
    def spans(self) -> list[sympy.Expr] | None:
        """The time spent in each phase that is reached, if the form of the time tells which those are."""
        positive = {x: sympy.Dummy(positive=True) for x in self.durations if x.is_Symbol}
        left = self.time
        for count, duration in enumerate(self.durations):
            beyond = sympy.expand(left - duration).xreplace(positive)
            if beyond.is_extended_nonpositive and left.xreplace(positive).is_nonnegative:
                return [*self.durations[:count], left]
            if left != sympy.oo and not beyond.is_extended_positive:
                return None
            left = left if left == sympy.oo else sympy.expand(left - duration)
        return self.durations

    def solve(self) -> Solution:
        lines = Lines(self.context)
        notes: tuple[Phrase, ...] = ()
        if self.spans is not None:
            (survival,) = self.survivals(self.spans, [len(self.spans)], lines)
        else:
            survival = self._piecewise(lines)
            notes = (say("After the last phase the reliability stays at that of the whole mission."),)
        return Solution(lines.formula(1 - survival if self.is_of_failure else survival), self.method(), notes)

    def _piecewise(self, lines: Lines) -> sympy.Expr:
        """Each phase's formula, times a factor that is 1 within that phase and 0 outside it."""
        phases, time = self.model.phases, self.time
        ends = list(accumulate(self.durations))
        spans, inside = [], []
        for phase, start in zip(phases, [0, *ends], strict=False):
            spent = sympy.Min(sympy.Max(time - start, 0) if start else time, phase.duration)
            spans.append(
                lines.named(f"tau_{phase.name}", spent, say("the time spent in phase {name}", name=phase.name))
            )
        for phase, end in zip(phases[:-1], ends, strict=False):
            meaning = say("1 up to the end of phase {name}, and 0 after it", name=phase.name)
            inside.append(lines.named(f"h_{phase.name}", sympy.floor(end / sympy.Max(end, time)), meaning))
        terms = []
        pieces = self.survivals(spans, range(1, len(phases) + 1), lines)
        for phase, piece, before, until in zip(phases, pieces, [0, *inside], [*inside, 1], strict=True):
            meaning = say("the reliability at a time in phase {name}", name=phase.name)
            terms.append((until - before) * lines.named(f"R_{phase.name}", piece, meaning))
        return sympy.Add(*terms)

    def value(self, values: Values, numeric: bool) -> Number:
        zero_at(self.measure.model, self.durations, values)
        spans = self._spans_at(values) if self.spans is None else self.spans
        survival = self.survival_at(spans, values, numeric)
        return complement(survival) if self.is_of_failure else survival

    def _spans_at(self, values: Values) -> list[sympy.Expr]:
        if self.time == t and isinstance(time_of(values), float):
            return self.durations
        left = guarded.substitute(self.time, dict(values))
        for count, duration in enumerate(self.durations):
            if sign(left - duration, values) <= 0:
                return [*self.durations[:count], left]
            left -= duration
        return self.durations
