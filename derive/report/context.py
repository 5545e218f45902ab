"""What every part of a report works with: the composer, the solvers, and the answers found so far."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Hashable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate
from derive.analysis.answer import Answer
from derive.analysis.explain.steps import Step
from derive.analysis.solver import Solvers
from derive.design.comparison import ComparisonResult
from derive.design.requirements import Decision
from derive.design.studies import work_out
from derive.errors import DeriveError, InputError, LimitError
from derive.expressions.plain import plain
from derive.expressions.units import Unit, read_unit
from derive.report.composer import Composer
from derive.report.renaming import Names
from derive.report.symbols import names_in_claims
from derive.report.terms import Amount
from derive.spec.spec import Spec

if TYPE_CHECKING:
    from derive.report.figures.lettering import Lettering

T = TypeVar("T")


@dataclass
class Context:
    """`changes` are the values set for the whole report. `known` outlives one layout of it."""

    out: Composer
    solvers: Solvers
    changes: Values
    known: dict[Hashable, Any] = field(default_factory=dict)
    waiting: list[Step] = field(default_factory=list)  # to follow the present paragraph or table

    def __post_init__(self) -> None:
        self.out.ledger.taken.update(names_in_claims(self.spec))

    @property
    def spec(self) -> Spec:
        """The spec that is reported on."""
        return self.solvers.spec

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """What `compute` gives, kept under `key` for every layout."""
        if key not in self.known:
            self.known[key] = compute()
        return cast(T, self.known[key])

    def study(self, name: str) -> ComparisonResult | Decision:
        """The comparison or requirement set of this name, worked out."""
        return self.once(("study", name), lambda: work_out(self.solvers, name, self.changes))

    def values(self, at: Values | None = None, check: bool = True) -> Values:
        """The spec's values with the report's changes, and then `at`."""
        return self.spec.with_values({**self.changes, **(at or {})}, check)

    def answer(self, expression: sympy.Basic, at: Values | None = None, general: Sequence[sympy.Symbol] = ()) -> Answer:
        """A formula beyond the limits gives way to numbers."""

        def solve() -> Answer:
            values = self.values(at)
            solver = self.solvers.at(values, expression, general)
            try:
                return Answer(solver, expression, values)
            except LimitError as error:
                if not isinstance(expression, sympy.Expr):
                    raise
                self.out.document.warnings.append(f"{plain(expression)} is given in numbers only: {error.message}")
                return Answer(solver, expression, values, numeric=True)

        return self.once(("answer", expression, frozenset((at or {}).items()), tuple(general)), solve)

    def value(self, expression: sympy.Expr, at: Values | None = None, check: bool = True) -> Value | None:
        """By the numerical route if the exact one is slow or beyond the limits; None if a parameter has no value."""
        values = self.values(at, check)
        solver = self.solvers.at(values, expression)
        try:
            with suppress(LimitError):
                return solver.value(expression, values, numeric=solver.is_heavy(expression))
            return solver.value(expression, values, numeric=True)
        except DeriveError as error:
            raise error.at(self.spec.place_of(expression)) from None

    def amount(self, symbol: sympy.Symbol, value: sympy.Expr) -> Amount:
        """A parameter's value in the unit that the spec gave it in."""
        unit, scale = self.spec.own_unit(symbol)
        return Amount(certified(lambda: evaluate(value / scale, {})), unit)

    def converted(self, amount: Amount, unit: Unit) -> Amount:
        """The same amount in another unit of its dimension."""
        own = read_unit(amount.unit or "1", self.spec.language)
        if own.dimension != unit.dimension:
            raise InputError(f"a value in '{own.text}' cannot be given in '{unit.text}'")
        factor, value = own.scale("h") / unit.scale("h"), amount.value
        if value.exact is not None:
            return Amount(certified(lambda: evaluate(value.exact * factor, {})), unit.text)
        digits = decimal.Context(prec=len(value.decimal.as_tuple().digits))
        return Amount(Value(digits.plus(value.decimal * int(factor.p) / int(factor.q))), unit.text)

    @cached_property
    def names(self) -> Names:
        """Keeps generated names from taking a second meaning."""
        return Names(self.out.ledger)

    def own_symbols(self, steps: Sequence[Step], answer: Answer) -> list[Step]:
        """The steps of a derivation, in symbols that no other derivation has used for something else."""
        model = next(iter(answer.models)) if len(answer.models) == 1 else ""
        return self.names.apart(steps, self.out.document.notation.short.get(model, model))

    @cached_property
    def letter(self) -> Lettering:
        """Makes the labels of figures."""
        from derive.report.figures.lettering import Lettering

        return Lettering(self.out.document, self.out.text)

    @property
    def plot_width(self) -> float:
        """In points: a column, but no more than reads well."""
        return min(self.out.document.page.column_width, 330.0)

    def drawing(self) -> AbstractContextManager[None]:
        """Figures are measured and drawn inside this. They are imported late, since matplotlib is slow to load."""
        from derive.report.figures.canvas import styled

        return styled(self.out.document.warnings, self.out.document.page.figure_format)
