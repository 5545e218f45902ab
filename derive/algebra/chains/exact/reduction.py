"""State elimination that never subtracts and never multiplies out.

Taking a state out redirects each rate into it to where it leads next, in proportion. What returns to its own source is
dropped, and the rate out of a state is then the sum of what is left. So every quantity is a rate, a probability or a
time, made of sums and quotients of such.
"""

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple, Protocol

from derive import limits, progress
from derive.algebra.symbolic.quantities import ONE, ZERO, Label, Node, product, total

_WORST_KEPT = 2  # times the cost of the best order so far
Graph = Mapping[int, Mapping[int, Node]]


class Names(Protocol):
    """How the quantities of an elimination are called and added up."""

    def label(self, kind: str, *states: int) -> Label | None:
        """The kinds are rate, total, branch, share, stay, mean and weight."""

    def total(self, terms: Sequence[Node], label: Label | None) -> Node:
        """A sum, which may be simplified."""

    def out_of(self, state: int) -> Node:
        """The sum of all that leaves a state in the whole chain."""


class _Step(NamedTuple):
    """With `shares`, the rates into the state were divided by its total, and otherwise those out of it."""

    state: int
    total: Node
    inflows: dict[int, Node]
    outflows: dict[int, Node]
    shares: dict[int, Node] | None
    branches: dict[int, Node]


class Reduction:
    """The chain without the states in `order`. Each of them must lead to one that stays."""

    def __init__(self, rates: Graph, order: Sequence[int], names: Names) -> None:
        self.names = names
        self.steps: list[_Step] = []
        self._terms = {i: {j: [rate] for j, rate in row.items()} for i, row in rates.items()}
        self._sources: dict[int, dict[int, None]] = {state: {} for state in order}
        for i, row in rates.items():
            for j in filter(self._sources.__contains__, row):
                self._sources[j][i] = None
        self._returning: set[int] = set()
        for done, state in enumerate(order):
            self._eliminate(state)
            if done % 200 == 199:
                progress.report("eliminating states", done, len(order))

    def rate(self, source: int, target: int) -> Node:
        """Between two states that are left: directly, or through those that have gone."""
        return self.names.total(self._terms[source].get(target, ()), self.names.label("rate", source, target))

    def _eliminate(self, k: int) -> None:
        names = self.names
        outflows = {j: self.rate(k, j) for j in self._terms[k]}
        inflows = {i: self.rate(i, k) for i in self._sources.pop(k)}
        if k in self._returning or len(outflows) == 1:
            whole = names.total(list(outflows.values()), names.label("total", k))
        else:
            whole = names.out_of(k)
        branches = {j: product([rate], [whole], names.label("branch", k, j)) for j, rate in outflows.items()}
        shares = None
        if len(inflows) < len(outflows):
            shares = {i: product([rate], [whole], names.label("share", i, k)) for i, rate in inflows.items()}
        self.steps.append(_Step(k, whole, inflows, outflows, shares, branches))
        for j in filter(self._sources.__contains__, self._terms.pop(k)):
            del self._sources[j][k]
        for i, into in (shares or inflows).items():
            row = self._terms[i]
            del row[k]
            for j, onward in (outflows if shares else branches).items():
                if j == i:
                    self._returning.add(i)
                    continue
                row.setdefault(j, []).append(product([into, onward]))
                if j in self._sources:
                    self._sources[j][i] = None

    def weights(self, home: int) -> dict[int, Node]:
        """The time in each state, for each unit of time in the one state with a way out that is left."""
        found = {home: ONE}
        for step in reversed(self.steps):
            label = self.names.label("weight", step.state)
            terms = [product([found[i], rate]) for i, rate in (step.shares or step.inflows).items() if i in found]
            found[step.state] = total(terms, label) if step.shares else product([total(terms)], [step.total], label)
            share = step.shares and step.shares.get(home)
            if share is found[step.state] and not (share and share.label and share.label.keep):
                found[step.state].label = label
        return found

    def earned(self, rewards: Mapping[int, Node]) -> tuple[dict[int, Node], dict[int, Node]]:
        """Two totals: per unit of time in each state that is left, with the excursions from it; and from each
        eliminated state until one of those is reached."""
        terms = {state: [reward] for state, reward in rewards.items()}
        stays = {}
        for step in self.steps:
            own = total(terms.pop(step.state, ()))
            stays[step.state] = stay = product([own], [step.total], self.names.label("stay", step.state))
            for i, rate in (step.shares or step.inflows).items():
                terms.setdefault(i, []).append(product([rate, own if step.shares else stay]))
        means: dict[int, Node] = {}
        for step in reversed(self.steps):
            onward = (product([branch, means.get(j, ZERO)]) for j, branch in step.branches.items())
            means[step.state] = total([stays[step.state], *onward], self.names.label("mean", step.state))
        return {state: total(parts) for state, parts in terms.items()}, means


def orders(rates: Mapping[int, Iterable[int]], states: Collection[int], tries: int, most: float) -> list[list[int]]:
    """Orders in which to eliminate the states, the cheapest first. One that needs over `most` products is refused."""
    random, found = Random(0), dict[tuple[int, ...], int]()
    for bias in _biases(states, random, tries):
        order, cost = _greedy(rates, states, bias, min(most, _WORST_KEPT * min(found.values(), default=most)))
        if len(order) == len(states) and cost <= most:
            found[tuple(order)] = cost
        elif not found:
            raise limits.exceeded("terms", "the number of terms in the compact formula", limits.USE_NUMERIC)
    return [list(order) for order in sorted(found, key=found.__getitem__)]


def _biases(states: Collection[int], random: Random, tries: int) -> Iterator[Callable[[int, int], tuple[float, int]]]:
    """Each ranks a state, given the products that eliminating it takes."""
    yield lambda state, cost: (cost, -state)
    if tries > 1:
        yield lambda state, cost: (cost, state)
        yield lambda state, cost: (0, -state)
    for _ in range(tries - 3):
        factors = {state: random.uniform(1, 2) for state in sorted(states)}
        yield lambda state, cost, factors=factors: ((cost + 1) * factors[state], state)  # type: ignore[misc]


def _greedy(
    rates: Mapping[int, Iterable[int]],
    states: Collection[int],
    rank: Callable[[int, int], tuple[float, int]],
    most: float,
) -> tuple[list[int], int]:
    targets = {i: set(row) for i, row in rates.items()}
    sources: dict[int, set[int]] = {state: set() for state in states}
    for i, row in targets.items():
        for j in filter(sources.__contains__, row):
            sources[j].add(i)

    def entry(state: int) -> tuple[tuple[float, int], int]:
        into, out = sources[state], targets[state]
        return rank(state, len(into) * len(out) - len(into & out) - len(into)), state

    heap = sorted(map(entry, states))
    order, cost = [], 0
    while heap and cost <= most:
        found = heapq.heappop(heap)
        if found[1] not in sources or found != entry(found[1]):
            continue
        order.append(state := found[1])
        into, out = sources.pop(state), targets.pop(state)
        cost += (len(into) * len(out) - len(into & out)) * (len(out) > 1) + len(into) + len(out)
        for i in into:
            targets[i] |= out
            targets[i] -= {state, i}
        for j in filter(sources.__contains__, out):
            sources[j] |= into
            sources[j] -= {state, j}
        for neighbour in into | out:
            if neighbour in sources:
                heapq.heappush(heap, entry(neighbour))
    return order, cost
