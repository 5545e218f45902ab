"""What a route to a measure is, and the context that it may ask for anything else."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import sympy
from flint import ctx, fmpq

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, complement
from derive.algebra.boolean.probability_formulas import Writer
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Label, Node, leaf
from derive.algebra.symbolic.sheets import Plan, Sheet
from derive.analysis.forms import easiest, in_lines
from derive.analysis.sketch import Sketch
from derive.analysis.validity import Premises
from derive.errors import DeriveError, LimitError, MissingValueError, NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, Quantity, t
from derive.expressions.names import fresh
from derive.models.consecutive import Consecutive
from derive.models.model import Model, mapped, size_symbols
from derive.models.renewal import with_plain_rates
from derive.models.scheduled import PhasedMission
from derive.models.system import System
from derive.models.validity import check_system
from derive.phrases import Phrase
from derive.spec.spec import Spec

T = TypeVar("T")
# At this precision digits are being lost, most likely to a difference from 1.
_LAST_PRECISIONS = 4096


@dataclass(frozen=True)
class Solution:
    """One measure in closed form, how it was found, and what a reader should know."""

    formula: Formula
    method: Phrase
    notes: tuple[Phrase, ...] = ()


class Question(NamedTuple):
    """A measure, at the time `t` if at any, of a model or of a part of a system that has a name of its own."""

    context: Context
    measure: Measure
    model: Any

    def sibling(self, name: str) -> Route:
        """The route to another measure of the same model."""
        return self.context.route(self.measure.sibling(name), self.model)


@dataclass(eq=False)
class Route(ABC):
    """One way to answer a `Question`. It keeps what it finds, and `explain` writes the derivation from that."""

    context: Context
    measure: Measure
    model: Any
    derives_its_own_lines = False  # whether its steps hold the named quantities of its compact form already

    @abstractmethod
    def solve(self) -> Solution:
        """The closed form. Callers read `solution`, which is kept."""

    @abstractmethod
    def numerical(self, values: Values) -> Number:
        """The value without any formula."""

    def exact(self, values: Values) -> Number:
        """The value with all its digits. A route takes care here where a rate is zero or roots coincide."""
        return self.solution.formula.value(values)

    @abstractmethod
    def premises(self) -> Premises:
        """The conditions under which the formula holds."""

    def inner(self) -> Iterable[Route]:
        """The routes whose results go into this one's."""
        return ()

    @cached_property
    def is_heavy(self) -> bool:
        """Whether the cancelled formula may be huge. It is then derived only if it is asked for."""
        return any(route.is_heavy for route in self.inner())

    @property
    def surely_has_compact_form(self) -> bool:
        """Whether that is known, without deriving it, to be within the limits."""
        return False

    def remarks(self) -> tuple[Phrase, tuple[Phrase, ...]]:
        """The method and the notes. A heavy route knows them without its cancelled formula."""
        return self.solution.method, self.solution.notes

    def advice(self) -> tuple[Phrase, ...]:
        """Why there is no formula, and what to ask for instead."""
        return ()

    def graph(self) -> Node:
        """The measure as named quantities that are not multiplied out."""
        return in_lines(self.solution.formula, self.context.defined)

    def ways(self, sketch: Sketch) -> Node:
        """The same with each way of failing marked, and without subtraction, for an approximation to choose from."""
        return sketch.leaf(self.solution.formula.expanded)

    def quantity(self) -> Node:
        """The compact form: the `graph`, or the single formula where that is easier to read."""

        def chosen() -> Node:
            formula = None
            if not self.is_heavy:
                with suppress(LimitError):
                    formula = self.solution.formula
            return easiest(self.graph(), formula, self.context.defined, self.context.spec)

        with self.context.placed(self.measure.model):
            return self.context.memo((self, "quantity"), chosen)

    def derived(self, measure: Measure) -> Formula | None:
        """A derived long-run measure of the same model, if this route has a better form than its parts give."""
        return None

    def written_by(self, writer: Writer) -> sympy.Expr:
        """The formula as a part of a larger one."""
        return writer.adopted(self.solution.formula)

    @property
    def solution(self) -> Solution:
        """What `solve` gave; or the compact form, if that formula is too large."""
        with self.context.placed(self.measure.model):
            return self.context.memo(self, self._solved)

    def _solved(self) -> Solution:
        try:
            return self.solve()
        except LimitError:
            if not self.is_heavy:
                raise
        return Solution(self.context.sheet(self.quantity()), *self.remarks())

    def sibling(self, name: str) -> Route:
        """The route to another measure of the same model."""
        return Question(self.context, self.measure, self.model).sibling(name)

    def number(self, values: Values, numeric: bool) -> Number:
        """The value at the working precision. A measure without a closed form goes the numerical way by itself."""
        opposite = self.measure.kind.complement
        if opposite and ctx.prec >= _LAST_PRECISIONS:
            other = self.sibling(opposite).number(values, numeric)
            if other < fmpq(1, 2):
                return complement(other)
        with self.context.placed(self.measure.model):
            if not numeric:
                with suppress(NoClosedFormError):
                    if not self.is_heavy:
                        self.solution  # noqa: B018 (it raises if there is no formula)
                    return self.exact(values)
            return self.numerical(values)


@dataclass(eq=False)
class Composite(Route):
    """A route that finds its value from those of its parts, in one way whether theirs are exact or `numeric`."""

    @abstractmethod
    def value(self, values: Values, numeric: bool) -> Number:
        """The value at the working precision."""

    def exact(self, values: Values) -> Number:
        return self.value(values, numeric=False)

    def numerical(self, values: Values) -> Number:
        return self.value(values, numeric=True)


@dataclass(eq=False)
class Context:
    """The models of a spec with some parameters `fixed`, its sizes among them, and what is known of them so far.

    `choose` picks a route, `formula` writes out an expression over measures, and `another` makes a new context.
    """

    spec: Spec
    fixed: Values
    choose: Callable[[Question], Route]
    formula: Callable[[sympy.Basic], Formula]
    another: Callable[[Spec, Values], Context]
    _known: dict[Hashable, Any] = field(default_factory=dict)

    def memo(self, key: Hashable, compute: Callable[[], T]) -> T:
        """What `compute` gave the first time. A refusal is remembered too, since reaching a limit can take seconds."""
        if key not in self._known:
            try:
                self._known[key] = compute()
            except (LimitError, NoClosedFormError) as error:
                self._known[key] = error
        if isinstance(self._known[key], DeriveError):
            raise self._known[key]
        result: T = self._known[key]
        return result

    def knows(self, key: Hashable) -> bool:
        """Whether `memo` has a result."""
        return key in self._known and not isinstance(self._known[key], DeriveError)

    def route(self, measure: Measure, part: Model | None = None) -> Route:
        """The route to a measure of a model of the spec, or of the given part of one."""
        with self.placed(measure.model):
            question = Question(self, measure, part or self._bound(measure.model))
            return self.memo(("route", measure), lambda: self.choose(question))

    @contextmanager
    def placed(self, model: str) -> Iterator[None]:
        """An error without a place gets that of the model."""
        try:
            yield
        except DeriveError as error:
            raise error.at(self.spec.places.get(model)) from None

    def fresh(self, name: str) -> sympy.Symbol:
        """A symbol for a named sub-expression, whose name means nothing else in this spec."""
        return Quantity(fresh(name, {*self.spec.scope.names, t.name}))

    @cached_property
    def defined(self) -> Mapping[sympy.Symbol, Node]:
        """The definitions that stand in the models as symbols."""
        found: dict[sympy.Symbol, Node] = {}

        def node(name: sympy.Symbol) -> Node:
            if name not in found:
                body = self.spec.defines_as_written[name.name]
                while others := {
                    x: self.spec.defines_as_written[x.name]
                    for x in body.free_symbols - self.spec.kept
                    if x.name in self.spec.defines
                }:
                    body = guarded.substitute(body, others)
                inner = {x: node(x) for x in body.free_symbols & self.spec.kept}
                found[name] = Node(
                    (leaf(guarded.substitute(body, self.fixed), inner),), label=Label(name.name, keep=True)
                )
            return found[name]

        return {name: node(name) for name in sorted(self.spec.kept, key=str)}

    @cached_property
    def sketch(self) -> Sketch:
        """The one for compact forms."""
        return Sketch(self.defined)

    def sheet(self, root: Node, own: Mapping[sympy.Symbol, Node] | None = None) -> Sheet:
        """A graph as lines. `own` are further quantities that have the spec's names."""
        plan, names = Plan(root), {node: name for name, node in {**self.defined, **(own or {})}.items()}
        limits.check("terms", plan.size, "the number of terms in the compact formula", limits.USE_NUMERIC)
        taken = {*self.spec.scope.names, t.name}
        return Sheet(plan, lambda name: fresh(name, taken), names)

    def index(self, *choices: str) -> sympy.Symbol:
        """The first of these letters that means nothing else in this spec."""
        return min(map(self.fresh, choices), key=lambda symbol: symbol.name not in choices)

    def model(self, name: str) -> Model:
        """The model with its fixed parameters as numbers, and with formulas in place of the measures that it uses.

        A consecutive structure whose sizes have values is a system of its members.
        """
        model = self._bound(name)
        return (
            self.memo(("members", name), model.system) if isinstance(model, Consecutive) and model.is_sized else model
        )

    def _bound(self, name: str) -> Model:
        def bind() -> Model:
            model = self.spec.models[name]
            if self.fixed or self.spec.models_use(Measure, Deferred):
                model = mapped(model, self.resolved)
            if isinstance(model, System):
                check_system(model)
                return with_plain_rates(model)
            if isinstance(model, PhasedMission):
                return replace(model, system=with_plain_rates(model.system))
            return model

        return self.memo(("model", name), bind)

    def resolved(self, expression: sympy.Basic) -> sympy.Basic:
        """The expression in the parameters that are not fixed, without any measure."""
        expression = guarded.substitute(expression, self.fixed)
        if expression.has(Measure, Deferred):
            expression = self.formula(expression).expanded
        return guarded.substitute(expression, self._vanished)

    @cached_property
    def _vanished(self) -> Values:
        """Besides parameters, a rate such as max(0, x) may be fixed at 0. It is written with their values in."""
        return {rate: zero for rate, zero in self.fixed.items() if not rate.is_Symbol}

    def open_sizes(self, name: str) -> set[sympy.Symbol]:
        """The sizes of a model that have no value here."""
        unset = self.spec.sizes - self.fixed.keys()
        return size_symbols(self.spec.models[name]) & unset if unset and name in self.spec.models else set()

    def check_sizes(self, name: str, values: Values | None = None) -> None:
        """Refuses a model with a size that has no value, here or in `values`."""
        if unset := self.open_sizes(name).difference(values or ()):
            size = min(map(str, unset))
            raise MissingValueError(f"the size '{size}' has no value", hint=f"Give it one, as with --set {size}=2.")

    def sizes_of(self, models: Iterable[str]) -> Values:
        """The sizes that shape these models."""
        shaping = {symbol for name in models for symbol in size_symbols(self.spec.models[name])}
        return {symbol: self.fixed[symbol] for symbol in sorted(shaping & self.fixed.keys(), key=str)}

    def at_sizes(self, sizes: Values) -> Context:
        """The context in which these sizes have values too."""
        return self.memo(
            ("instance", frozenset(sizes.items())), lambda: self.another(self.spec, {**self.fixed, **sizes})
        )
