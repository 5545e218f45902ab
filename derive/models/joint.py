"""The Markov chain of a system in which the members of some components run through chains of their own."""

import itertools
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import comb, factorial, prod

import sympy

from derive import limits
from derive.models.chain import Chain, State, merged, scaled
from derive.models.explore import explore
from derive.models.state_space import Space, Status
from derive.models.system import System

# The states of a group's members in their own chain, sorted, since like members are only counted.
Members = tuple[int, ...]
Joint = tuple[Status, tuple[Members, ...]]


def two_states(works: sympy.Expr, failure: sympy.Expr) -> Chain:
    """A member that works at the start with a given probability, and stays failed once it has failed."""
    rates = merged([(1, failure)]), merged([])
    return Chain((State("up"), State("down")), rates, merged([(0, works), (1, 1 - works)]), frozenset({1}))


def joint_chain(system: System, inner: Mapping[str, Chain], stop_at_failure: bool) -> Chain:
    """`inner` has the chain of one member for each component without rates. Those run on whatever the system does."""
    space = Space(system, lumped=False)
    groups = [space.names.index(name) for name in inner]
    chains = list(inner.values())

    def joint(status: Status, inside: tuple[Members, ...]) -> Joint:
        failed = list(status.failed)
        for g, chain, members in zip(groups, chains, inside, strict=True):
            failed[g] = sum(state in chain.down for state in members)
        return status._replace(failed=tuple(failed)), inside

    sizes = [(chain, space.counts[g]) for g, chain in zip(groups, chains, strict=True)]
    limits.check("states", prod(comb(len(chain.initial) + n - 1, n) for chain, n in sizes), "the number of states")
    fresh = Status((0,) * len(space.groups))
    starts = {
        joint(fresh, tuple(members for members, _ in drawn)): sympy.Mul(*(chance for _, chance in drawn))
        for drawn in itertools.product(*(_starts(chain, n) for chain, n in sizes))
    }

    def moves(state: Joint) -> Iterator[tuple[Joint, sympy.Expr]]:
        status, inside = state
        up = space.is_up(status)
        if stop_at_failure and not up:
            return
        failures = space.failures(status) if up or system.fail_while_down else ()
        for after, rate in (*space.restorations(status), *failures):
            yield (after, inside), rate
        for place, chain in enumerate(chains):
            for members, rate in _moves(chain, inside[place]):
                yield joint(status, (*inside[:place], members, *inside[place + 1 :])), rate

    def order(state: Joint) -> tuple[object, ...]:
        status, inside = state
        return sum(status.failed), sorted(status.switching), status.failed[::-1], status.queue, inside[::-1]

    def described(state: Joint) -> State:
        status, inside = state
        details = [
            f"{name} ({'; '.join(chain.states[i].name.replace(' | ', ', ') for i in members)})"
            for (name, chain), members in zip(inner.items(), inside, strict=True)
            if len(chain.up) > 1 or len(chain.down) > 1
        ]
        counted = space.state(status)
        return replace(counted, name=" | ".join([counted.name, *details]), inside=tuple(details))

    found, rates, numbers = explore(starts, moves, order)
    states = tuple(map(described, found))
    down = frozenset(i for i, (status, _) in enumerate(found) if not space.is_up(status))
    return Chain(states, rates, dict(sorted(zip(numbers, starts.values(), strict=True))), down, tuple(space.names))


def _starts(chain: Chain, count: int) -> Iterator[tuple[Members, sympy.Expr]]:
    for members in itertools.combinations_with_replacement(sorted(chain.initial), count):
        ways = factorial(count) // prod(map(factorial, Counter(members).values()))
        yield members, sympy.Mul(ways, *(chain.initial[state] for state in members))


def _moves(chain: Chain, members: Members) -> Iterator[tuple[Members, sympy.Expr]]:
    for state, count in Counter(members).items():
        others = list(members)
        others.remove(state)
        for target, rate in chain.rates[state].items():
            yield tuple(sorted([*others, target])), scaled(count, rate)
