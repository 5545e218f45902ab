"""Closed forms of a small process with jumps: the Laplace transform between them, and the chain of the cycles."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

import sympy

from derive.algebra.graphs import closed_classes, reachable
from derive.algebra.rational import Polynomial
from derive.algebra.symbolic.formula import Definition, Formula, tidy
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.transient import Transient
from derive.analysis.route import Context
from derive.analysis.scheduled.numerical import Gain, successors
from derive.analysis.scheduled.timetable import Timetable
from derive.errors import NoClosedFormError
from derive.expressions.atoms import RootSum, t
from derive.models.jumping import Jumping
from derive.models.model import Model
from derive.phrases import Phrase, say

MOST_STATES, _MOST_STRETCHES, _MOST_BEGINNINGS = 16, 12, 4
_MOST_STATES_WITH_CYCLES = 4
_MOST_OPERATIONS = 1500


def _too_long() -> NoClosedFormError:
    return NoClosedFormError("with these jumps there is no closed form of a length that could be read")


class Cycles:
    """`where` defines the names in the formulas, and `meanings` says what they stand for.

    With `orders`, those of some small rates, each transform is cut to its leading term. Nothing is subtracted after
    that, so the result has the right leading term too.
    """

    def __init__(
        self,
        context: Context,
        model: Model,
        process: Jumping,
        gain: Gain,
        timetable: Timetable,
        orders: Mapping[sympy.Symbol, int],
    ) -> None:
        self.orders = orders
        chain = process.chain
        self.context, self.process, self.gain, self.timetable = context, process, gain, timetable
        self.stretches = timetable.one_cycle()
        size = len(chain.states)
        if size > MOST_STATES or len(self.stretches) > _MOST_STRETCHES or timetable.start:
            raise _too_long()
        if (
            not orders
            and size > _MOST_STATES_WITH_CYCLES
            and any(i in reachable(chain.rates, row) for i, row in enumerate(chain.rates))
        ):
            raise _too_long()
        flows = {i: flow for i in range(size) if (flow := gain.flow(chain, i)) != 0}
        self.flows = flows
        everywhere = replace(chain, initial=dict.fromkeys(range(size), sympy.S.One))
        self.transient = Transient(context, ChainModel("", everywhere, model), stopped=False)
        self.graph = successors(process, self.stretches)
        self.where: list[Definition] = []
        self.meanings: dict[sympy.Symbol, Phrase] = {}
        self._known: dict[object, sympy.Expr] = {}

    def _chance(self, start: int, states: frozenset[int], integrated: bool = False) -> sympy.Expr:
        """The probability of the states at t, or its integral up to t."""
        key = start, states, integrated
        if key not in self._known:
            own = copy(self.transient)
            own.chain, own._known = replace(own.chain, initial={start: sympy.S.One}), {}
            transform = own.of_states(states)
            if transform and self.orders:
                transform = own.field.ratio(self._lowest(transform.numerator), self._lowest(transform.denominator))
            found = own.inverter.inverse(transform / own.field(own.s) if integrated else transform) if transform else 0
            self._known[key] = sympy.S(found)
            if self._known[key].has(RootSum):
                raise _too_long()
        return self._known[key]

    def _lowest(self, polynomial: Polynomial) -> Polynomial:
        generators = self.transient.field.generators
        if any(x.has(*self.orders) and not x.is_Symbol for x in generators):
            raise NoClosedFormError("a rate is no polynomial in the small parameters")
        by_order: dict[int, dict[tuple[int, ...], object]] = {}
        for powers, coefficient in polynomial.terms():
            order = sum(self.orders.get(x, 0) * int(n) for x, n in zip(generators, powers, strict=False))
            by_order.setdefault(order, {})[powers] = coefficient
        return polynomial.context().from_dict(by_order[min(by_order)])

    def _from(self, start: int) -> tuple[dict[int, sympy.Expr], sympy.Expr]:
        return self.context.memo((self, start), lambda: self._one_cycle(start))

    def _one_cycle(self, start: int) -> tuple[dict[int, sympy.Expr], sympy.Expr]:
        """The probabilities at the end of a cycle that begins in a state, and the gain in it."""
        chain, row, gained = self.process.chain, {start: sympy.S.One}, sympy.S.Zero
        for stretch in self.stretches:
            outcomes: dict[tuple[int, sympy.Expr], set[int]] = {}
            for state in range(len(chain.states)):
                outcomes.setdefault(self.gain.jumped(self.process, stretch, state), set()).add(state)
            after: dict[int, sympy.Expr] = {}
            end = {t: stretch.length * self.timetable.unit}
            for state, chance in row.items():
                for flow in dict.fromkeys(self.flows.values()):
                    alike = frozenset(i for i in self.flows if self.flows[i] == flow)
                    gained += chance * flow * self._chance(state, alike, integrated=True).xreplace(end)
                for (target, amount), sources in outcomes.items():
                    if (share := chance * self._chance(state, frozenset(sources)).xreplace(end)) != 0:
                        after[target] = after.get(target, 0) + share
                        gained += share * amount
            if sympy.count_ops([gained, *after.values()]) > _MOST_OPERATIONS:
                raise _too_long()
            row = {state: _collected(chance) for state, chance in after.items()}
        return row, gained

    def _named(self, name: str, body: sympy.Expr, meaning: Phrase) -> sympy.Expr:
        if body.is_Atom:
            return body
        symbol = self.context.fresh(name)
        self.where.append((symbol, body))
        self.meanings[symbol] = meaning
        return symbol

    def _equations(self, states: Sequence[int]) -> tuple[sympy.Matrix, sympy.Matrix]:
        """I - P on these states, with the diagonal as the sum of the ways out, and the gains."""
        if len(states) > _MOST_BEGINNINGS:
            raise _too_long()
        matrix, gains = sympy.zeros(len(states)), sympy.zeros(len(states), 1)
        for k, i in enumerate(states):
            row, gained = self._from(i)
            for j in sorted(row.keys() - {i}):
                text = say("probability that a cycle which begins in state {i} ends in state {j}", i=i, j=j)
                chance = self._named(f"p_{i}_{j}" if max(i, j) > 9 else f"p_{i}{j}", row[j], text)
                matrix[k, k] += chance
                if j in states:
                    matrix[k, states.index(j)] = -chance
            gains[k] = self._named(f"c_{i}", _collected(gained), self._meaning_of_gain(i))
        return matrix, gains

    def _meaning_of_gain(self, i: int) -> Phrase:
        if not self.gain.each and set(self.gain.rates.values()) == {1}:
            if self.gain.rates.keys() == self.process.chain.down:
                return say("mean down time in a cycle that begins in state {i}", i=i)
            if self.gain.rates.keys() == self.process.chain.up:
                return say("mean up time in a cycle that begins in state {i}", i=i)
        return say("mean amount counted in a cycle that begins in state {i}", i=i)

    def _formula(self, expression: sympy.Expr) -> Formula:
        needed, where = set(expression.free_symbols), list[Definition]()
        for name, body in reversed([*self.transient.inverter.definitions, *self.where]):
            if name in needed:
                needed |= body.free_symbols
                where.insert(0, (name, body))
        formula = Formula(expression, where)
        exponents = (name for name, _ in self.transient.inverter.definitions)
        formula.meanings = dict.fromkeys(exponents, say("exponent of the solution between the jumps")) | self.meanings
        return formula

    def mean_rate(self) -> Formula:
        """The gain per unit of time in the long run."""
        members, *others = closed_classes(self.graph, self.process.chain.initial)
        length = self.timetable.cycle * self.timetable.unit
        if others:
            raise _too_long()
        if len(members) > _MOST_BEGINNINGS:
            raise _too_long()
        ends = self._from(members[0])[0] if len(members) > 1 else {members[0]: sympy.S.One}
        if len(members) == 1 or (not self.orders and all(self._from(i)[0] == ends for i in members)):
            return self._formula(_collected(sympy.Add(*(p * self._from(i)[1] for i, p in ends.items())) / length))
        matrix, gains = self._equations(sorted(members))
        weights = [sympy.expand(matrix.minor(k, k, method="berkowitz")) for k in range(len(members))]
        return self._formula(gains.dot(weights) / (length * sympy.Add(*weights)))

    def total(self) -> Formula:
        """All that is gained until the first failure, which must be certain."""
        chain = self.process.chain
        states = sorted(reachable(self.graph, chain.initial) - chain.down)
        if any(not chain.down.issuperset(members) for members in closed_classes(self.graph, chain.initial)):
            raise NoClosedFormError("failure is not certain")
        if not states:
            return Formula(sympy.S.Zero)
        if len(states) == 1:
            row, gained = self._from(states[0])
            failing = _collected(sympy.Add(*(chance for j, chance in row.items() if j != states[0])))
            return self._formula(chain.initial[states[0]] * _collected(gained) / failing)
        matrix, gains = self._equations(states)
        above = (matrix.adjugate(method="berkowitz") * gains).dot([chain.initial.get(i, 0) for i in states])
        return self._formula(sympy.factor(above) / sympy.factor(matrix.det(method="berkowitz")))


def _collected(expression: sympy.Expr) -> sympy.Expr:
    """A sum of exponentials, or of their differences from 1 where that is shorter."""
    parts = {power: tidy(coefficient) for power, coefficient in _by_exponent(expression).items()}
    constant = parts.pop(sympy.S.Zero, sympy.S.Zero)
    powers = {sympy.exp(sympy.factor(power)): coefficient for power, coefficient in parts.items()}
    plain = constant + sympy.Add(*(coefficient * power for power, coefficient in powers.items()))
    rest = tidy(constant + sympy.Add(*parts.values()))
    from_one = rest + sympy.Add(*(sympy.Mul(-coefficient, 1 - power) for power, coefficient in powers.items()))
    return from_one if sympy.count_ops(rest) < sympy.count_ops(constant) else plain


def _by_exponent(expression: sympy.Expr) -> Mapping[sympy.Expr, sympy.Expr]:
    if isinstance(expression, sympy.exp):
        return {sympy.expand(expression.args[0]): sympy.S.One}
    is_power = expression.is_Pow and expression.exp.is_Integer and expression.exp > 0
    if not expression.has(sympy.exp) or not (expression.is_Add or expression.is_Mul or is_power):
        return {sympy.S.Zero: expression}
    found, *others = map(_by_exponent, [expression.base] * int(expression.exp) if is_power else expression.args)
    for other in others:
        pairs = [*found.items(), *other.items()]
        if not expression.is_Add:
            pairs = [(a + b, x * y) for a, x in found.items() for b, y in other.items()]
        summed: dict[sympy.Expr, sympy.Expr] = {}
        for power, coefficient in pairs:
            summed[power] = summed.get(power, 0) + coefficient
        found = summed
    return found
