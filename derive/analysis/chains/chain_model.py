"""A Markov chain with what has been solved of it, and its measures as rational functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any

import sympy
from flint import fmpq
from sympy.core.symbol import Str

from derive import limits
from derive.algebra.balls.evaluation import Values, evaluate, sign
from derive.algebra.graphs import closed_classes, predecessors, reachable
from derive.algebra.rational import Ratio
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.analysis.chains.first_passage import FirstPassage
from derive.analysis.chains.long_run import ExactChain, LongRun
from derive.analysis.derived import by_definition
from derive.analysis.route import Context
from derive.errors import InputError, LimitError, MissingValueError, UnsupportedError
from derive.expressions.atoms import Measure
from derive.expressions.plain import plain
from derive.models.chain import Chain, ListedChain
from derive.models.discrete import DiscreteChain
from derive.models.model import Model
from derive.models.rules import RuleChain, compiled
from derive.phrases import Phrase, say

_MOST_TERMS_IN_A_NOTE = 60


@dataclass(frozen=True, eq=False)
class ChainModel:
    """A chain, the model that it came from, and what has been solved of it. `name` keys its steps and labels.

    For a reward, `gains` is the mean earned per unit of time in each state, by its transitions too.
    """

    name: str
    chain: Chain
    origin: Model
    gains: Mapping[int, sympy.Expr] = field(default_factory=dict)
    whole: Chain | None = None  # whose numbers the states have, if the chain is cut at its first failure

    @property
    def in_steps(self) -> bool:
        """Whether its rates are the probabilities of a step. P - I is then the generator, with the same means."""
        return isinstance(self.origin, DiscreteChain)

    @cached_property
    def exact(self) -> ExactChain:
        """The chain with its rates as rational functions."""
        what = "the number of states to be solved in closed form"
        limits.check("symbolic_states", sum(map(bool, self.chain.rates)), what, limits.USE_NUMERIC)
        return ExactChain(self.chain, self.gains.values())

    @cached_property
    def classes(self) -> list[list[int]]:
        """The closed classes that it can end in."""
        return closed_classes(self.chain.rates, self.chain.initial)

    @cached_property
    def before_failure(self) -> tuple[list[int], set[int]]:
        """The up states that can be visited before the first failure, and those of them from which it never comes."""
        stopped = self.chain.absorbing().rates
        visited = reachable(stopped, self.chain.initial) - self.chain.down
        return sorted(visited), visited - reachable(predecessors(stopped), self.chain.down)

    @cached_property
    def earning_states(self) -> list[int] | None:
        """The states that make up the total before failure. None if a positive amount goes on for ever."""
        visited, safe = self.before_failure
        kept = safe.intersection(i for members in closed_classes(self.chain.absorbing().rates, safe) for i in members)
        endless = [self.gains[state] for state in kept if state in self.gains]
        if not all(gain.is_positive for gain in endless):
            message = f"failure of '{self.name}' is not certain, and the reward then goes on for ever"
            raise UnsupportedError(message, hint="Ask for the total up to a time, or for the reward in the long run.")
        return None if endless else [state for state in visited if state not in kept]

    @cached_property
    def long_run(self) -> LongRun:
        """Its long-run behaviour, for positive rates."""
        return LongRun(self.exact, self.classes)

    @cached_property
    def passage(self) -> FirstPassage:
        """Its time to the first failure, for positive rates."""
        return FirstPassage(self.exact, *self.before_failure)

    def states_of(self, subject: sympy.Basic | None) -> frozenset[int]:
        """The states that `probability(subject)` is about."""
        chain = self.chain
        if isinstance(subject, Str):
            named = frozenset(i for i, state in enumerate(chain.states) if state.name == subject.name)
            return named or {"up": chain.up, "down": chain.down}[subject.name]
        holds = compiled(subject, chain.variables)
        return frozenset(i for i, state in enumerate(chain.states) if holds(state.values))

    def counted(self, measure: Measure) -> frozenset[int]:
        """The states whose probability a measure is, or is made from."""
        if measure.subject is not None:
            return self.states_of(measure.subject)
        return self.chain.down if measure.measure == "unavailability" else self.chain.up

    def closed_form(self, measure: Measure) -> Formula:
        """A measure of the long run or of the lifetime, for positive rates."""
        ratio = self._ratio(measure)
        return Formula(sympy.oo) if ratio is None else RationalFormula(ratio)

    def _ratio(self, measure: Measure) -> Ratio | None:
        """None is infinity."""
        if measure.definition is not None:
            quotient: Ratio | None = by_definition(measure, self._polynomial)
            return quotient
        basic: dict[str, Callable[[], Ratio | None]] = {
            "availability": lambda: self.long_run.availability,
            "unavailability": lambda: self.long_run.unavailability,
            "probability": lambda: self.long_run.probability(self.counted(measure)),
            "failure_frequency": lambda: self.long_run.failure_frequency,
            "mttf": lambda: self.passage.mean,
            "ttf_variance": self._variance,
            "reward": lambda: self.long_run.means([self._exact_gains])[0],
            "frequency": lambda: self.long_run.means([self._exact_gains])[0],
            "accumulated": self._accumulated,
            "failure_probability": lambda: self.passage.probability,
        }
        return basic[measure.measure]()

    def _variance(self) -> Ratio | None:
        """A stay of whole steps varies less than an exponential one, by its mean."""
        variance, mean = self.passage.variance, self.passage.mean
        return variance - mean if self.in_steps and variance is not None and mean is not None else variance

    @cached_property
    def _exact_gains(self) -> dict[int, Ratio]:
        return {state: self.exact.field(gain) for state, gain in self.gains.items()}

    def _accumulated(self) -> Ratio | None:
        states = self.earning_states
        if states is None:
            return None
        return self.exact.expected(set(states), [self._exact_gains])[0] if states else self.exact.zero

    def _polynomial(self, node: sympy.Expr) -> Any:
        """A polynomial in long-run measures."""
        if isinstance(node, Measure):
            return self._ratio(node)
        if node.is_Pow:
            return self._polynomial(node.base) ** int(node.exp)
        if node.is_Add or node.is_Mul:
            return reduce(Ratio.__add__ if node.is_Add else Ratio.__mul__, map(self._polynomial, node.args))
        return self.exact.field(node)

    def notes(self, measure: Measure, closed_form: Callable[[Measure], Formula]) -> tuple[Phrase, ...]:
        """Whether failure is uncertain, or the long run depends on the start."""
        if measure.kind.horizon == "long run" and len(self.classes) > 1:
            return (
                say("The chain has more than one closed class of states, so the result depends on the initial state."),
            )
        if measure.measure not in ("mttf", "ttf_variance") or not self.before_failure[1]:
            return ()
        with (
            suppress(LimitError),
            limits.lowered(terms=50 * _MOST_TERMS_IN_A_NOTE),
        ):  # the answer is infinite however large this formula is
            chance = closed_form(measure.sibling("failure_probability"))
            if not isinstance(chance, RationalFormula) or chance.terms <= _MOST_TERMS_IN_A_NOTE:
                text = say(
                    "Failure is not certain: the probability of ever failing is {chance}.", chance=chance.expression
                )
                return (text,)
        return (say("Failure is not certain."),)

    def at(self, values: Values) -> ChainModel:
        """The chain without the rates that are zero at `values`. A formula for positive rates need not hold there."""
        vanished = zero_at(self.name, self.chain.expressions, values)
        if not vanished:
            return self
        if vanished not in self._reduced:
            self._reduced[vanished] = replace(self, chain=self.chain.without(vanished))
        return self._reduced[vanished]

    @cached_property
    def _reduced(self) -> dict[frozenset[sympy.Expr], ChainModel]:
        """Kept, so that a table or a rising precision does not solve them again."""
        return {}


def own_chain(context: Context, name: str) -> ChainModel:
    """The chain of a model that lists its transitions or generates them by rules."""
    context.check_sizes(name)
    model = context.model(name)
    if not isinstance(model, ListedChain | RuleChain):
        raise UnsupportedError(f"'{name}' is {model.described_as}, which has no generator matrix")
    return context.memo(("chain", name), lambda: ChainModel(name, model.chain(), model))


def zero_at(model: str, expressions: Iterable[sympy.Expr], values: Values) -> frozenset[sympy.Expr]:
    """Those of a model's rates, delays or probabilities that are zero at these values. A negative one is refused."""
    vanished = set()
    for expression in expressions:
        with suppress(MissingValueError):
            number = evaluate(expression, values)
            direction = number if isinstance(number, fmpq) else sign(expression, values)
            if direction < 0:
                raise InputError(f"in '{model}', {plain(expression)} is negative at these parameter values")
            if direction == 0:
                vanished.add(expression)
    return frozenset(vanished)
