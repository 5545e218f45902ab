"""The measures of a chain as graphs of state weights, branching probabilities and mean times."""

from collections.abc import Callable, Collection, Mapping, Sequence

import sympy

from derive import limits
from derive.algebra.chains.exact.reduction import Graph, Reduction, orders
from derive.algebra.graphs import reachable
from derive.algebra.symbolic.quantities import ONE, ZERO, Label, Node, as_way, leaf, product, total
from derive.algebra.symbolic.sheets import Plan
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.meanings import FAILED, SPARED, START, Naming, StateLabel, state_names, way_into
from derive.analysis.sketch import Sketch
from derive.expressions.atoms import Measure
from derive.phrases import say

# Orders to try, and how many of them to write out and count, up to a number of states. Both take some milliseconds.
_EFFORTS = ((8, 24, 12), (40, 24, 3), (150, 16, 2))
# Adding rates up in SymPy takes about a millisecond for each state.
_MOST_STATES_SIMPLIFIED = 300
_UP = Label("W_up", say("the weight of the up states"))
_DOWN = Label("W_down", say("the weight of the down states"))
_WHOLE = Label("W|W_all", say("the weight of all states"))


class ChainQuantities:
    """With `stays`, the mean stay in each state, the chain is an embedded one and `rates` are its probabilities."""

    def __init__(
        self, model: ChainModel, sketch: Sketch, rates: Graph | None = None, stays: Mapping[int, Node] | None = None
    ) -> None:
        self.model, self.chain, self.sketch, self.stays = model, model.chain, sketch, stays
        self.live = sorted(reachable(self.chain.rates, self.chain.initial))
        self.rates = rates or {i: {j: sketch.leaf(rate) for j, rate in self.chain.rates[i].items()} for i in self.live}
        self.returning = {i for i, row in self.rates.items() if i in row}  # only an embedded chain has loops
        self.rates = (
            {i: {j: x for j, x in row.items() if j != i} for i, row in self.rates.items()} if rates else self.rates
        )
        self.state_names = state_names(self.chain)
        self._expressions: dict[Node, sympy.Expr] = {}
        if rates is None and len(self.live) <= _MOST_STATES_SIMPLIFIED:
            self._expressions = {sketch.leaf(x): x for i in self.live for x in self.chain.rates[i].values()}
        self._sums: dict[sympy.Expr, Node] = {}
        self._measures: dict[Measure, Node] = {}
        self._weights: dict[int, tuple[dict[int, Node], Node]] = {}

    def measure(self, measure: Measure) -> Node:
        """A basic measure of the long run or of the lifetime."""
        if measure not in self._measures:
            self._measures[measure] = self._measure(measure)
        return self._measures[measure]

    def _measure(self, measure: Measure) -> Node:
        if measure.kind.is_of_rewards:
            return self._accumulated() if measure.measure == "accumulated" else self._reward()
        if measure.kind.horizon == "lifetime":
            return self._lifetime(measure.measure)
        if measure.measure == "failure_frequency":
            return self._long_run({i: self._failing(i) for i in self.live if i not in self.chain.down}, timed=False)
        counted = self.model.counted(measure).intersection(self.live)
        return self._long_run({i: self._marked(ONE, i) if i in self.chain.down else ONE for i in counted}, timed=True)

    def _earned(self, weights: Mapping[int, Node]) -> Node:
        """Each amount once, times the weight of the states that earn it."""
        earners: dict[sympy.Expr, list[Node]] = {}
        for state, weight in weights.items():
            for amount in sympy.Add.make_args(self.model.gains[state]) if state in self.model.gains else ():
                earners.setdefault(amount, []).append(weight)
        return total(product([self.sketch.leaf(amount), total(nodes)]) for amount, nodes in earners.items())

    def _reward(self) -> Node:
        def mean(members: Sequence[int]) -> Node:
            if len(gains := {self.model.gains.get(state, sympy.S.Zero) for state in members}) == 1:
                return self.sketch.leaf(gains.pop())
            weights, whole = self._weighted(members)
            return product([self._earned({state: weights[state] for state in members})], [whole])

        return self._over_classes(mean)

    def _accumulated(self) -> Node:
        states = self.model.earning_states
        if not states:
            return leaf(sympy.oo) if states is None else ZERO
        ends = dict.fromkeys(self.chain.down, FAILED) | dict.fromkeys(self.model.before_failure[1] - {*states}, SPARED)
        graph = self._graph(states, ends)
        found, names = self._reduced(graph, states, lifetime=True)
        times = (Reduction(graph, order, names).weights(START) for order in found)
        forms = [self._earned({state: time[state] for state in states}) for time in times]
        return forms[0] if len(forms) == 1 else min(forms, key=lambda form: Plan(form).size)

    def total(self, terms: Sequence[Node], label: Label | None) -> Node:
        """Rates of the model itself are added up as an author would: cλ + (1 - c)λ is λ."""
        own = [term for term in terms if term in self._expressions] if self._expressions else []
        if len(own) < 2:
            return total(terms, label)
        added = self.sketch.added([self._expressions[term] for term in own])
        if added not in self._sums:
            self._sums[added] = Node((self.sketch.leaf(added),), label=label if len(own) == len(terms) else None)
            self._expressions[self._sums[added]] = added
        merged = self._sums[added]
        return total([merged, *(term for term in terms if term not in self._expressions)], label)

    def _marked(self, node: Node, state: int, source: int | None = None) -> Node:
        return as_way(node, way_into(self.model, state, source)) if self.sketch.with_ways else node

    def _failing(self, state: int) -> Node:
        rates = [self._marked(rate, j, state) for j, rate in self.rates[state].items() if j in self.chain.down]
        return self.total(rates, None)

    def _stay(self, state: int) -> Node:
        return ONE if self.stays is None else self.stays[state]

    def _reduced(self, graph: Graph, states: Collection[int], lifetime: bool) -> tuple[list[list[int]], "_Names"]:
        """The orders that are worth writing out."""
        tries, written = next((effort[1:] for effort in _EFFORTS if len(states) <= effort[0]), (2, 1))
        found = orders(graph, states, tries, self.sketch.most_products or limits.current().terms / 2)
        return found[: 1 if self.sketch.with_ways else written], _Names(self, graph, lifetime)

    def _long_run(self, rewards: Mapping[int, Node], timed: bool) -> Node:
        return self._over_classes(lambda members: self._mean(members, rewards, timed))

    def _over_classes(self, mean_of: Callable[[Sequence[int]], Node]) -> Node:
        """Closed classes with the same mean count as one: there can be hundreds of absorbing states."""
        alike: dict[Node, list[int]] = {}
        for members in self.model.classes:
            alike.setdefault(mean_of(members), []).extend(members)
        if len(alike) == 1:
            return next(iter(alike))
        ends = {state: members[0] for members in alike.values() for state in members}
        chances = self._entered([state for state in self.live if state not in ends], ends, lifetime=False)
        return total(product([chances(members[0]), mean]) for mean, members in alike.items())

    def _mean(self, members: Sequence[int], rewards: Mapping[int, Node], timed: bool) -> Node:
        earned = {rewards.get(state, ZERO) for state in members}
        if earned == {ZERO} or (timed and len(earned) == 1):
            return earned.pop()
        if members[0] not in self._weights:
            self._weights[members[0]] = self._weighted(members)
        weights, whole = self._weights[members[0]]
        for side, part in zip((self.chain.up, self.chain.down), whole.parts, strict=False):
            is_side = whole.label is _WHOLE and rewards.keys() & members == side.intersection(members)
            if timed and is_side and not self.sketch.with_ways:
                return product([part], [whole])
        terms = [product([weights[i], self._stay(i) if timed else ONE, rewards[i]]) for i in members if i in rewards]
        return product([total(terms)], [whole])

    def _weighted(self, members: Sequence[int]) -> tuple[dict[int, Node], Node]:
        """The weights of a closed class against one of its states, and the length of the cycle from that state."""
        home = self.sketch.home(members) or next((i for i in members if i in self.chain.initial), members[0])
        graph = {state: self.rates[state] for state in members}
        found, names = self._reduced(graph, set(members) - {home}, lifetime=False)
        names.naming.home, forms = home, []
        for order in found:
            weights = Reduction(graph, order, names).weights(home)
            times = {i: product([weights[i], self._stay(i)]) for i in members}
            up = total((times[i] for i in members if i not in self.chain.down), _UP)
            down = total((times[i] for i in members if i in self.chain.down), _DOWN)
            forms.append((weights, total([up, down], _WHOLE if ZERO not in (up, down) else None)))
        return forms[0] if len(forms) == 1 else min(forms, key=lambda form: Plan(form[1]).size)

    def _graph(self, inside: Collection[int], ends: Mapping[int, int]) -> dict[int, dict[int, Node]]:
        """The rates out of `inside` and the probabilities out of the start, with some targets taken together."""
        rows = {i: self.rates[i] for i in inside}
        rows[START] = {state: self.sketch.leaf(share) for state, share in self.chain.initial.items()}
        graph = {}
        for i, row in rows.items():
            parts: dict[int, list[Node]] = {}
            for j, rate in row.items():
                parts.setdefault(ends.get(j, j), []).append(self._marked(rate, j, i) if ends.get(j) == FAILED else rate)
            graph[i] = {j: self.total(terms, None) for j, terms in parts.items()}
        return graph

    def _entered(self, inside: Collection[int], ends: Mapping[int, int], lifetime: bool) -> Callable[[int], Node]:
        """The probability of each end, on first leaving `inside`."""
        graph = self._graph(inside, ends)
        found, names = self._reduced(graph, inside, lifetime)
        reduction = Reduction(graph, found[0], names)
        return lambda end: reduction.rate(START, end)

    def _lifetime(self, name: str) -> Node:
        states, safe = self.model.before_failure
        ends = dict.fromkeys(self.chain.down, FAILED) | dict.fromkeys(safe, SPARED)
        if name == "failure_probability":
            return self._entered([i for i in states if i not in safe], ends, lifetime=True)(FAILED) if safe else ONE
        if safe or not states:
            return leaf(sympy.oo) if safe else ZERO
        graph = self._graph(states, ends)
        if name == "ttf_variance":
            return self._variance(graph, states)
        forms = self._by_cycles(graph, states) if len(self.chain.initial) == 1 else []
        if not forms or not self.sketch.with_ways:
            forms += self._by_stays(graph, states, with_all=len(states) <= _EFFORTS[-1][0] or not forms)
        return forms[0] if len(forms) == 1 else min(forms, key=lambda form: Plan(form).size)

    def _by_cycles(self, graph: Graph, states: Sequence[int]) -> list[Node]:
        """The time between two visits to the initial state, over the chance of failing in between."""
        (home,) = self.chain.initial
        graph = {i: row for i, row in graph.items() if i != START}
        found, names = self._reduced(graph, set(states) - {home}, lifetime=True)
        names.naming.home, forms = home, []
        for order in found:
            reduction = Reduction(graph, order, names)
            if not self.sketch.with_ways:
                time = reduction.earned({i: self._stay(i) for i in states})[0][home]
                forms.append(product([time], [reduction.rate(home, FAILED)]))
            if self.sketch.with_ways or len(states) <= _EFFORTS[-1][0]:
                weights = reduction.weights(home)
                failing = [product([weights[i], graph[i][FAILED]]) for i in states if FAILED in graph[i]]
                forms.append(product([total(product([weights[i], self._stay(i)]) for i in states)], [total(failing)]))
        return forms

    def _by_stays(self, graph: Graph, states: Sequence[int], with_all: bool) -> list[Node]:
        """The mean times of the stages on the way to failure, added up."""
        found, names = self._reduced(graph, states, lifetime=True) if with_all else ([], None)
        rewards = {i: self._stay(i) for i in states}
        return [Reduction(graph, order, names).earned(rewards)[0][START] for order in found if names]

    def _variance(self, graph: Graph, states: Sequence[int]) -> Node:
        """The second moment is twice the sum, over the states, of the time in each times the time left from it."""
        found, names = self._reduced(graph, states, lifetime=True)
        reduction = Reduction(graph, found[0], names)
        times, (earned, means) = reduction.weights(START), reduction.earned(dict.fromkeys(states, ONE))
        half, mean = sympy.symbols("half mean", cls=sympy.Dummy)
        parts = {half: total(product([times[i], means[i]]) for i in states), mean: earned[START]}
        return leaf(2 * half - mean**2 - (mean if self.model.in_steps else 0), parts)

    def failing_before(self, rate: sympy.Expr) -> Node:
        """The probability of failing before an independent time with this rate: s times the transform of F(t)."""
        states = self.model.before_failure[0]
        graph = self._graph(states, dict.fromkeys(self.chain.down, FAILED))
        for state in states:
            graph[state][SPARED] = self.sketch.leaf(rate)
        found, names = self._reduced(graph, states, lifetime=True)
        return Reduction(graph, found[0], names).rate(START, FAILED)


class _Names:
    def __init__(self, owner: ChainQuantities, graph: Graph, lifetime: bool) -> None:
        self.owner, self.graph, self.total = owner, graph, owner.total
        self.naming = Naming(owner.state_names, lifetime, owner.stays is not None or owner.model.in_steps)

    def label(self, kind: str, *states: int) -> Label:
        return StateLabel(kind, states, self.naming)

    def out_of(self, state: int) -> Node:
        rates = self.graph[state]
        if self.owner.stays is not None and state not in self.owner.returning:
            return ONE
        if SPARED not in rates:  # then they are the model's own rates, which may be simplified
            rates = self.owner.rates[state]
        return self.total(list(rates.values()), self.label("total", state))
