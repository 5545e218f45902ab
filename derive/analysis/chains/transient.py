"""Measures of a Markov chain in time, in closed form, through the Laplace transform of the Kolmogorov equations."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property

import sympy

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, sign
from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.graphs import predecessors, reachable
from derive.algebra.rational import Field, Ratio
from derive.algebra.symbolic import laplace
from derive.algebra.symbolic.laplace import Inverter, Term
from derive.algebra.symbolic.univariate import sign_for_positive_variables
from derive.analysis.chains import numerical
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.route import Context
from derive.errors import MissingValueError, UndefinedError
from derive.expressions.atoms import Measure, RootSum
from derive.expressions.ordering import is_negative
from derive.models.rewards import stops_at_failure
from derive.phrases import Phrase, say

_MOST_FACTORS_IN_A_NOTE = 3


class Transient:
    """The transforms of one chain. If it is `stopped` at its first failure, `states` are the up states alone."""

    def __init__(self, context: Context, model: ChainModel, stopped: bool) -> None:
        numerical.check_constant_rates(model)
        self.model, self.stopped, self.s = model, stopped, context.fresh("s")
        self.chain = chain = model.chain.absorbing() if stopped else model.chain
        self.states = sorted(reachable(chain.rates, chain.initial) - (chain.down if stopped else set()))
        what = "the number of states to be solved in closed form"
        limits.check("symbolic_states", len(self.states), what, limits.USE_NUMERIC)
        self.field = Field([*chain.expressions, *model.gains.values(), self.s])
        # With s - 1 for s, the transform of the generator P - I is the sum of f(t)/s^(t + 1) over the steps.
        self.ending = self.field(self.s - 1 if model.in_steps else self.s)

        def oscillates(discriminant: sympy.Expr) -> bool:
            try:
                return not self.has_real_roots and sign(discriminant, context.spec.values) < 0
            except (MissingValueError, UndefinedError):
                return False

        self.inverter = Inverter(self.field, self.s, context.fresh, oscillates)
        self._known: dict[frozenset[tuple[int, sympy.Expr]], Ratio] = {}

    def transform(self, reward: Mapping[int, sympy.Expr]) -> Ratio:
        """Of Σ reward[i]·P_i(t). It is the reward earned until the chain is ended, from any state, at rate s."""
        key = frozenset(reward.items())
        if key not in self._known:
            field, chain = self.field, self.chain
            inside = reachable(predecessors(chain.rates), reward).intersection(self.states)
            rows = {
                i: Row(
                    {j: field(rate) for j, rate in chain.rates[i].items() if j in inside},
                    field.sum([self.ending, *(field(rate) for j, rate in chain.rates[i].items() if j not in inside)]),
                    [field(reward.get(i, sympy.S.Zero))],
                )
                for i in sorted(inside)
            }
            starts = [state for state in chain.initial if state in inside]
            solved = linear_systems.solve(field, rows, starts) if starts else {}
            self._known[key] = field.sum(field(chain.initial[state]) * solved[state][0] for state in starts)
        return self._known[key]

    def of_states(self, states: frozenset[int]) -> Ratio:
        """The transform of the probability of these states."""
        return self.transform(dict.fromkeys(states.intersection(self.states), sympy.S.One))

    def of(self, measure: Measure) -> Ratio:
        """The transform of a reward, or of the probability that a measure is made from."""
        if not measure.kind.is_of_rewards:
            return self.of_states(self.model.counted(measure))
        rate = self.transform(self.model.gains)
        return rate / self.ending if measure.measure == "accumulated" else rate

    @property
    def density(self) -> Ratio:
        """The transform of the density of the time to failure, R(0) - s·R*(s)."""
        field, chain = self.field, self.chain
        at_start = field.sum(field(share) for state, share in chain.initial.items() if state in chain.up)
        return at_start - field(self.s) * self.of_states(chain.up)

    @cached_property
    def has_real_roots(self) -> bool:
        """Whether the cycles of the chain only go there and back along a tree, as in a birth-death chain."""
        rates = self.chain.rates
        both_ways = [[j for j in row if i in rates[j]] for i, row in enumerate(rates)]
        unseen = set(self.states)
        while unseen:
            tree = reachable(both_ways, [min(unseen)])
            one_way = [j for i in tree for j in rates[i] if i not in rates[j]]
            if sum(len(both_ways[i]) for i in tree) != 2 * (len(tree) - 1) or tree & reachable(rates, one_way):
                return False
            unseen -= tree
        return True


def of_measure(context: Context, measure: Measure, model: ChainModel) -> Transient:
    """The transforms that a measure in time needs."""
    stopped = stops_at_failure(measure)
    return context.memo(("transient", model, stopped), lambda: Transient(context, model, stopped))


class Inversion:
    """A measure in time, from the `terms` of the partial fractions of its transform."""

    def __init__(self, context: Context, measure: Measure, model: ChainModel) -> None:
        self.measure, self.model = measure, model
        self.transient = transient = of_measure(context, measure, model)
        transform = transient.of(measure)
        self.terms = transient.inverter.terms(transform)
        self.formula = transient.inverter.formula(_expression(transient, measure.measure, transform, self.terms))
        self.notes = tuple(notes_on_roots(transient, self.terms))

    def value(self, values: Values) -> Number:
        """From the matrix exponential, which does not mind roots that coincide; for a large chain from the formula."""
        is_small = len(self.model.chain.states) <= numerical.MOST_STATES_DENSE
        if not is_small and not self.formula.expression.has(RootSum):
            with suppress(UndefinedError):
                return self.formula.value(values)
        try:
            return numerical.value(self.measure, self.model, values, all_digits=True)
        except MissingValueError:  # of a parameter that the formula may not need
            return self.formula.value(values)


def _expression(transient: Transient, name: str, transform: Ratio, terms: list[Term]) -> sympy.Expr:
    inverter, s = transient.inverter, transient.field(transient.s)
    if name == "interval_availability":
        return laplace.mean_up_to_t(inverter.terms(transform / s))
    if name == "unreliability":
        return (
            inverter.inverse(s**-1 - transform) if any(term.shape == 1 for term in terms) else 1 - laplace.total(terms)
        )
    if name != "hazard":
        return laplace.total(terms)
    if not terms:
        raise UndefinedError("the hazard rate is not defined, since the system is down from the start")
    if len(terms) == 1 and len(terms[0].roots.exponents) == 1 and terms[0].roots.frequency is None:
        return _without_leading_minus(-terms[0].roots.exponents[0])
    reliability, density = laplace.with_like_brackets([laplace.total(terms), inverter.inverse(transient.density)])
    return _without_leading_minus(density / reliability)


def _without_leading_minus(product: sympy.Expr) -> sympy.Expr:
    brackets = [x for x in product.args if x.is_Add and any(map(is_negative, x.args))] if product.is_Mul else []
    return -product / brackets[0] * -brackets[0] if brackets and is_negative(product) else product


def notes_on_roots(transient: Transient, terms: list[Term]) -> list[Phrase]:
    """Where roots turn complex or coincide."""
    notes = []
    for roots in dict.fromkeys(term.roots for term in terms):
        if roots.radicand is None or transient.has_real_roots:
            continue
        if roots.frequency is None:
            text = say(
                "Where {radicand} is negative, {exponents} are complex, and the formula still gives the real result.",
                radicand=roots.radicand,
                exponents=roots.exponents,
            )
        else:
            text = say(
                "Where {radicand} is positive, {frequency} is imaginary, and the formula still gives the real result.",
                radicand=roots.radicand,
                frequency=roots.frequency,
            )
        notes.append(text)
    powers = (factor for term in terms for factor in sympy.Mul.make_args(term.coefficient) if factor.is_Pow)
    divisors = {power.base for power in powers if power.exp.is_negative and power.base.is_Add}
    divisors = {min(divisor, -divisor, key=sympy.default_sort_key) for divisor in divisors}
    vanishing = [d for d in divisors if not sign_for_positive_variables(Field([d])(d).numerator)]
    if len(vanishing) > _MOST_FACTORS_IN_A_NOTE:
        notes.append(say("Where exponents coincide, the formula stands for its limit. Values take that into account."))
    elif vanishing:
        cases = tuple(sympy.Eq(divisor, 0, evaluate=False) for divisor in sorted(vanishing, key=str))
        notes.append(
            say("Where {cases}, the formula stands for its limit. Values take that into account.", cases=cases)
        )
    return notes
