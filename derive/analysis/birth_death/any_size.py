"""Measures as formulas in a size that has been left a symbol.

Each rests on its construction, which refuses a model outside its hypotheses. Solved instances are a second safeguard.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import sympy

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.rational import is_zero
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.tolerance import seems_equal
from derive.analysis.birth_death import ladder
from derive.analysis.birth_death.groups import is_one_group, of_groups
from derive.analysis.birth_death.ladder import refusal
from derive.analysis.birth_death.ladder_formulas import LadderFormulas
from derive.analysis.route import Context, Route, Solution
from derive.analysis.validity import Premises, not_zero, positive
from derive.errors import InputError, LimitError, UndefinedError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.models.rules import RuleChain
from derive.phrases import say

_INSTANCES = 5
_LARGEST_SIZE_TRIED = 12


@dataclass(eq=False)
class ForAnySize(Route):
    """A birth-death chain by its `ladder`, and a system of independent groups by their binomial sums."""

    @cached_property
    def ladder(self) -> LadderFormulas | None:
        """None for a system that is not one group, and for a measure in time."""
        j, model = self.context.index("j", "r", "v"), self.model
        if isinstance(model, RuleChain):
            return LadderFormulas(ladder.of_rules(model, j, self.measure.kind.horizon == "lifetime"), self.context)
        if is_one_group(model) and model.has_rates and self.measure.time is None:
            return LadderFormulas(ladder.of_group(model, model.components[0], j), self.context)
        return None

    @cached_property
    def margins(self) -> tuple[sympy.Expr, ...]:
        """The formula holds for sizes at which all of these are at least 0."""
        return () if self.ladder is None else self.ladder.facts

    @cached_property
    def conditions(self) -> frozenset[sympy.Expr]:
        """And where all of these are positive, so that no rate between two neighbours vanishes."""
        if self.ladder is not None:
            return self.ladder.ladder.conditions
        return ladder.manned(self.model) if any(part.is_repaired for part in self.model.components) else frozenset()

    @cached_property
    def instances(self) -> list[Values]:
        """The sizes at which the formula is checked."""
        return small_sizes(self.context, [self.measure.model], self.margins)

    def _forms(self, measure: Measure) -> Iterable[sympy.Expr]:
        """To be tried in turn."""
        name = measure.measure
        if self.ladder is None:
            return [of_groups(self.context, measure, self.model)]
        if name == "mttf":
            return self.ladder.mean_times()
        if name == "ttf_variance":
            return [self.ladder.variance()]
        if measure.kind.horizon == "long run" and measure.kind.subject != "component" and measure.time is None:
            return [self.ladder.long_run(measure)]
        raise refusal(f"{name} is not a sum or a product in the size")

    def derived(self, measure: Measure) -> Formula:
        forms = self._forms(measure)
        return _checked(self.context, measure, forms, self.instances)

    def solve(self) -> Solution:
        if self.ladder is None:
            method = say("sums over independent groups, which hold for any size")
        else:
            method = say("sums and products for any size, proved by the recurrences of a birth-death chain")
        return Solution(self.derived(self.measure), method)

    def premises(self) -> Premises:
        parameters = self.solution.formula.symbols - self.context.spec.sizes - {t}
        from_one = {size: size + 1 for size in self.context.spec.sizes}
        margins = (x for x in map(sympy.expand, self.margins) if not ladder.never_negative(x.xreplace(from_one)))
        return not_zero(parameters) | positive([*self.conditions, *(margin + 1 for margin in margins)])

    def _instance(self, values: Values) -> Route:
        """It refuses sizes that the model cannot have."""
        name = self.measure.model
        self.context.check_sizes(name, values)
        return self.context.at_sizes({size: values[size] for size in self.context.open_sizes(name)}).route(self.measure)

    def exact(self, values: Values) -> Number:
        instance, formula = self._instance(values), self.solution.formula
        with suppress(UndefinedError, LimitError):
            needed = (*formula.symbols, *self.conditions, *(margin + 1 for margin in self.margins))
            if all(evaluate(x, values) > 0 for x in needed):
                return formula.value(values)
        return instance.numerical(values)

    def numerical(self, values: Values) -> Number:
        return self._instance(values).numerical(values)


def small_sizes(context: Context, models: Sequence[str], margins: Sequence[sympy.Expr] = ()) -> list[Values]:
    """Small valid sizes; with several symbols, a spread of them in which each takes several values."""
    symbols = sorted({size for model in models for size in context.open_sizes(model)}, key=str)

    def valid() -> Iterator[Values]:
        for largest in range(1, _LARGEST_SIZE_TRIED + 1):
            for point in itertools.product(range(1, largest + 1), repeat=len(symbols)):
                sizes = dict(zip(symbols, map(sympy.Integer, point), strict=True))
                if largest in point and all(margin.xreplace(sizes) >= 0 for margin in map(sympy.S, margins)):
                    try:
                        for model in models:
                            context.at_sizes(sizes).model(model)
                    except InputError:
                        continue
                    yield sizes

    stride = 1 + 3 * (len(symbols) - 1) ** 2
    count = _INSTANCES if len(symbols) == 1 else _INSTANCES + 1
    found = list(itertools.islice(valid(), 0, (count - 1) * stride + 1, stride))
    if len(found) < 2:
        raise refusal(f"the model is not valid at enough sizes up to {_LARGEST_SIZE_TRIED} to check a formula")
    return found


def seem_to_agree(context: Context, general: sympy.Expr, sizes: Values, solved: Formula) -> bool:
    """Identically if both are rational functions, and otherwise at a point in general position near the spec's."""
    try:
        written = Formula(guarded.substitute(general, dict(sizes)))
        if written.expression.has(sympy.nan, sympy.zoo):
            return False
        if written.expression == solved.expanded or is_zero(written.expression - solved.expanded):
            return True
        return seems_equal(written, solved, context.spec.values)
    except (InputError, UndefinedError):
        return False


def _checked(context: Context, measure: Measure, forms: Iterable[sympy.Expr], instances: Sequence[Values]) -> Formula:
    solved = [context.at_sizes(sizes).formula(measure) for sizes in instances]
    for form in forms:
        if all(seem_to_agree(context, form, sizes, formula) for sizes, formula in zip(instances, solved, strict=True)):
            return Formula(form)
    raise refusal("the sums for a birth-death chain do not fit this model at small sizes, where a rate may be zero")
