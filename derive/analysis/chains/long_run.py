"""The long-run behaviour of a Markov chain, reducible or not, from its initial distribution."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

import sympy

from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.graphs import reachable
from derive.algebra.rational import Field, Ratio
from derive.models.chain import Chain

# What is earned per unit of time in each state; states left out earn nothing.
Reward = Mapping[int, Ratio]


class ExactChain:
    """A chain with its rates as rational functions, and the one kind of linear system that every measure needs."""

    def __init__(self, chain: Chain, amounts: Iterable[sympy.Expr] = ()) -> None:
        self.chain = chain
        self.field = Field([*chain.expressions, *amounts])
        self.zero, self.one = self.field.sum([]), self.field.ratio(self.field.one, self.field.one)
        self.rates = [{target: self.field(rate) for target, rate in row.items()} for row in chain.rates]
        self.initial = {state: self.field(share) for state, share in chain.initial.items()}

    def flow(self, state: int, into: Callable[[int], bool]) -> Ratio:
        """The total rate from a state into the chosen ones."""
        return self.field.sum(rate for target, rate in self.rates[state].items() if into(target))

    def indicator(self, states: Collection[int]) -> Reward:
        """The reward whose total is the time spent in these states."""
        return dict.fromkeys(states, self.one)

    def earned(
        self, inside: Collection[int], rewards: Sequence[Reward], starts: Sequence[int], stop: int | None = None
    ) -> dict[int, list[Ratio]]:
        """Each reward, summed from each start until the chain leaves `inside` or enters `stop`."""
        return linear_systems.solve(self.field, self.rows(inside, rewards, stop), starts)

    def rows(self, inside: Collection[int], rewards: Sequence[Reward], stop: int | None = None) -> dict[int, Row]:
        """The equations that `earned` solves."""
        stays = set(inside) - {stop}
        return {
            state: Row(
                {target: rate for target, rate in self.rates[state].items() if target in stays},
                self.flow(state, lambda target: target not in stays),
                [reward.get(state, self.zero) for reward in rewards],
            )
            for state in sorted(inside)
        }

    def expected(self, inside: Collection[int], rewards: Sequence[Reward]) -> list[Ratio]:
        """`earned`, averaged over the initial distribution."""
        starts = [state for state in self.initial if state in inside]
        solved = self.earned(inside, rewards, starts) if rewards else {}
        return [self.field.sum(self.initial[s] * solved[s][k] for s in starts) for k in range(len(rewards))]

    def entry_probabilities(self, inside: Collection[int], targets: Sequence[Collection[int]]) -> list[Ratio]:
        """The probability of being in each target on first being outside `inside`."""
        sets = [set(target) for target in targets]
        flows = [{state: self.flow(state, target.__contains__) for state in inside} for target in sets]
        at_start = [
            self.field.sum(share for state, share in self.initial.items() if state in target) for target in sets
        ]
        return [start + later for start, later in zip(at_start, self.expected(inside, flows), strict=True)]


class LongRun:
    """The closed `classes` that the chain can end in, and its means within them."""

    def __init__(self, exact: ExactChain, classes: list[list[int]]) -> None:
        self.exact, self.classes = exact, classes
        chain = exact.chain
        self.transient = reachable(chain.rates, chain.initial).difference(*self.classes)

    @cached_property
    def class_probabilities(self) -> list[Ratio]:
        """The probability of ending in each closed class."""
        if len(self.classes) == 1:
            return [self.exact.one]
        return self.exact.entry_probabilities(self.transient, self.classes)

    def class_means(self, members: Sequence[int], rewards: Sequence[Reward]) -> list[Ratio]:
        """The long-run mean of each reward, once the chain is in this closed class."""
        exact, home = self.exact, members[0]
        at_home = [reward.get(home, exact.zero) for reward in rewards]
        pairs = list(zip(rewards, at_home, strict=True))
        if all(reward.get(state, exact.zero) is same for reward, same in pairs for state in members):
            return at_home
        return linear_systems.long_run_means(exact.field, exact.rows(members, rewards))

    def means(self, rewards: Sequence[Reward]) -> list[Ratio]:
        """The long-run mean of each reward, from the initial distribution."""
        by_class = [self.class_means(members, rewards) for members in self.classes]
        if len(by_class) == 1:
            return by_class[0]
        # Classes with the same means count as one, and those that earn nothing not at all: there can be hundreds.
        alike: dict[str, tuple[list[Ratio], list[int]]] = {}
        for members, means in zip(self.classes, by_class, strict=True):
            if any(means):
                key = str([(mean.numerator, mean.denominator) for mean in means])
                alike.setdefault(key, (means, []))[1].extend(members)
        shares = self.exact.entry_probabilities(self.transient, [members for _, members in alike.values()])
        weighted = list(zip(shares, alike.values(), strict=True))
        return [self.exact.field.sum(share * means[k] for share, (means, _) in weighted) for k in range(len(rewards))]

    def probability(self, states: Collection[int]) -> Ratio:
        """The long-run share of the time in these states."""
        chosen = set(states)
        if all(chosen.issuperset(members) for members in self.classes):
            return self.exact.one
        return self.means([self.exact.indicator(chosen)])[0]

    @cached_property
    def unavailability(self) -> Ratio:
        """The share of the down states."""
        return self.probability(self.exact.chain.down)

    @cached_property
    def availability(self) -> Ratio:
        """The share of the up states."""
        return self.exact.one - self.unavailability

    @cached_property
    def failure_frequency(self) -> Ratio:
        """The flow from the up states to the down states."""
        chain = self.exact.chain
        return self.means([{state: self.exact.flow(state, chain.down.__contains__) for state in chain.up}])[0]
