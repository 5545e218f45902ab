"""A reward of a system of independent pieces, from measures of those pieces."""

import re
from collections.abc import Iterable
from functools import cached_property

import sympy

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.boolean.probability_formulas import Writer
from derive.algebra.symbolic.quantities import Label, Node, labelled, leaf
from derive.analysis import in_step
from derive.analysis.derived import named_measure
from derive.analysis.forms import polished
from derive.analysis.rewards.terms import Terms
from derive.analysis.route import Composite, Question, Route, Solution
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premises
from derive.expressions.atoms import Measure
from derive.phrases import Phrase, say

_MOST_LINES_WRITTEN_OUT = 12


class ByParts(Composite):
    """Means add up term by term, whatever the terms share."""

    @cached_property
    def terms(self) -> Terms:
        """The reward in the measures of its pieces."""
        return Terms(Question(self.context, self.measure, self.model))

    @cached_property
    def parts(self) -> dict[Measure, Route]:
        """Those that it needs."""
        used = self.terms.expression.atoms(Measure).union(*(body.atoms(Measure) for _, body in self.terms.lines))
        return {measure: route for measure, route in self.terms.parts.items() if measure in used}

    def inner(self) -> Iterable[Route]:
        return self.parts.values()

    @cached_property
    def is_heavy(self) -> bool:
        return len(self.terms.lines) > _MOST_LINES_WRITTEN_OUT or any(route.is_heavy for route in self.inner())

    def solve(self) -> Solution:
        if len(self.terms.lines) > _MOST_LINES_WRITTEN_OUT:
            raise limits.exceeded("terms", "the number of terms in a formula", limits.USE_NUMERIC)
        writer = Writer(self.context.fresh)
        known: dict[sympy.Expr, sympy.Expr] = {part: route.written_by(writer) for part, route in self.parts.items()}
        for name, body in self.terms.lines:
            known[name] = body.xreplace(known)
        return Solution(polished(writer.formula(self.terms.expression.xreplace(known))), *self.remarks())

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        notes = dict.fromkeys(note for route in self.inner() for note in route.remarks()[1])
        return say("term by term, over the independent parts that each term uses"), tuple(notes)

    def graph(self) -> Node:
        symbols = {part: sympy.Dummy() for part in self.parts}
        nodes = {**self.context.defined, **{symbols[part]: self._named(part) for part in self.parts}}
        for name, body in self.terms.lines:
            nodes[name] = Node((leaf(body.xreplace(symbols), nodes),), label=Label("E|Z", _PARTIAL_MEAN))
        return leaf(self.terms.expression.xreplace(symbols), nodes)

    def _named(self, part: Measure) -> Node:
        node = self.parts[part].quantity()
        if node.expression is not None and node.expression.is_Atom:
            return node
        if part in self.terms.names:
            name, meaning = self.terms.names[part]
            return labelled(node, Label(re.sub(r"\W+", "_", name), meaning, keep=True))
        if part.kind.is_of_rewards:
            return labelled(node, Label("E|Z", say("the mean of one term of the reward"), keep=True))
        if part.model == self.measure.model:
            return named_measure(part, node, with_model=False)
        return labelled(
            node, Label("P|Z", say("the probability of the system's state, given some components"), keep=True)
        )

    def ways(self, sketch: Sketch) -> Node:
        nodes: dict[sympy.Expr, Node] = {part: route.ways(sketch) for part, route in self.parts.items()}

        def over(body: sympy.Expr) -> Node:
            return sketch.over(body, {x: nodes[x] for x in body.atoms(Measure, sympy.Dummy) if x in nodes})

        for name, body in self.terms.lines:
            nodes[name] = over(body)
        return over(self.terms.expression)

    def premises(self) -> Premises:
        return frozenset().union(*(route.premises() for route in self.inner()))

    def value(self, values: Values, numeric: bool) -> Number:
        if self.measure.time is None:
            in_step.check(self.context, self.model, values)
        numbers = {part: route.number(values, numeric) for part, route in self.parts.items()}
        return evaluate(self.terms.expression, values, numbers.__getitem__, where=self.terms.lines)


_PARTIAL_MEAN = say("the mean of a term, given the states of some components")
