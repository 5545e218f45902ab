"""Measures that the table of measures defines from others, such as MUT = A/ν."""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy
from flint import arb, fmpq

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.boolean.probability_formulas import Writer
from derive.algebra.rational import Ratio
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import ONE, ZERO, Label, Node, labelled, leaf
from derive.analysis.forms import polished
from derive.analysis.route import Composite, Route, Solution
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premises
from derive.errors import UndefinedError, UnsupportedError
from derive.expressions.atoms import Measure
from derive.expressions.plain import plain
from derive.phrases import Phrase, say

_LONGEST_OVER_ONE_DENOMINATOR = 60


def by_definition(measure: Measure, value_of: Callable[[sympy.Expr], Any]) -> Any:
    """A derived measure in whatever arithmetic `value_of` gives its numerator and denominator in; None is infinity."""
    above, below = map(value_of, sympy.fraction(sympy.together(measure.definition)))
    if not _is_nought(below):
        return above / below
    if not _is_nought(above):
        return None
    never = {"availability": "up", "unavailability": "down"}.get(measure.kind.parts[0])
    reason = f"in the long run '{measure.model}' is never {never}" if never else f"{plain(measure.definition)} is 0/0"
    hint = "For the time to the first failure, ask for mttf."
    raise UnsupportedError(f"{measure.measure} is not defined: {reason}", hint=hint)


def named_measure(measure: Measure, node: Node, with_model: bool) -> Node:
    """A measure as a quantity on a line of its own, under its usual symbol."""
    if node.label and node.label.keep and node.label.meaning:
        return node
    letter = re.sub(r"\W+", "_", measure.kind.symbol).strip("_")
    indices = [measure.model] if with_model else []
    indices += [] if measure.subject is None else [plain(measure.subject)]
    suffix = "".join("_" + re.sub(r"\W+", "_", index).strip("_") for index in indices)
    letters = (letter, "omega", "f") if letter == "nu" else (letter, f"{letter}_s")
    meaning = say("the measure {measure}", measure=measure)
    return labelled(node, Label("|".join(letter + suffix for letter in letters), meaning, keep=True))


def _is_nought(value: Any) -> bool:
    return not value if isinstance(value, Ratio) else bool(value == 0)


@dataclass(eq=False)
class ByDefinition(Composite):
    """Each part takes its own route."""

    def __post_init__(self) -> None:
        self.parts = {self.measure.sibling(name): self.sibling(name) for name in self.measure.kind.parts}

    @cached_property
    def last(self) -> Route:
        """The route to the last of its parts, such as the failure frequency."""
        return list(self.parts.values())[-1]

    def solve(self) -> Solution:
        in_the_long_run = all(part.kind.horizon == "long run" and part.definition is None for part in self.parts)
        formula = (in_the_long_run and self.last.derived(self.measure)) or self._from_parts()
        return Solution(formula, *self.remarks())

    def inner(self) -> Iterable[Route]:
        return self.parts.values()

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        notes = dict.fromkeys(note for route in self.parts.values() for note in route.remarks()[1])
        return self.last.remarks()[0], tuple(notes)

    def graph(self) -> Node:
        """The definition itself, such as A/ν, over the named parts."""
        parts = {part: named_measure(part, route.quantity(), with_model=False) for part, route in self.parts.items()}
        symbols = {part: node.expression if node in (ZERO, ONE) else sympy.Dummy() for part, node in parts.items()}
        quotient = by_definition(self.measure, lambda side: side.xreplace(symbols))
        return leaf(sympy.oo if quotient is None else quotient, {symbols[part]: node for part, node in parts.items()})

    def ways(self, sketch: Sketch) -> Node:
        return sketch.over(self.measure.definition, {part: route.ways(sketch) for part, route in self.parts.items()})

    def _from_parts(self) -> Formula:
        """Written anew by one writer, so that common factors cancel."""
        writer = Writer(self.context.fresh)
        written = {part: route.written_by(writer) for part, route in self.parts.items()}
        # With 1 - a/b over its denominator, which the other parts may have too.
        joined = {part: _over_one_denominator(writer, body) for part, body in list(written.items())[:-1]}
        quotient = by_definition(self.measure, lambda side: side.xreplace(written))
        if quotient is None:
            return Formula(sympy.oo)
        forms = (quotient, self.measure.definition.xreplace(written | joined))  # type: ignore[union-attr]
        return polished(min(map(writer.formula, forms), key=lambda form: form.size))

    def premises(self) -> Premises:
        return frozenset().union(*(route.premises() for route in self.parts.values()))

    def exact(self, values: Values) -> Number:
        number = self.value(values, numeric=False)
        # What is not rational in the parts may cancel in the formula. A long sum is quicker by its parts.
        if isinstance(number, arb) and not self.is_heavy and "sum(" not in self.solution.formula.text:
            with suppress(UndefinedError):
                cancelled = self.solution.formula.value(values)
                if isinstance(cancelled, fmpq) and number.contains(cancelled):
                    return cancelled
        return number

    def value(self, values: Values, numeric: bool) -> Number:
        def value_of(side: sympy.Expr) -> Number:
            return evaluate(side, values, lambda part: self.parts[part].number(values, numeric))

        quotient = by_definition(self.measure, value_of)
        return math.inf if quotient is None else quotient


def _over_one_denominator(writer: Writer, body: sympy.Expr) -> sympy.Expr:
    is_short = writer.size(body) <= _LONGEST_OVER_ONE_DENOMINATOR and not body.has(sympy.Sum)
    return sympy.together(body) if is_short else body
