"""Numbered states with rates between them, and jumps at fixed times."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod

import sympy

from derive import limits
from derive.models.chain import Chain, ListedChain, State, Transition, merged
from derive.models.rules import Rule, compiled
from derive.models.scheduled import PeriodicChain


@dataclass(frozen=True, eq=False)
class Jump:
    """At `offset` and after each `period`, the states in `targets` move.

    The jumps of one `owner` that have one period exclude each other. Those of different owners all take effect.
    """

    period: sympy.Expr
    offset: sympy.Expr
    targets: Mapping[int, int]
    owner: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Jumping:
    """A chain that runs between its jumps."""

    chain: Chain
    jumps: tuple[Jump, ...] = ()

    @property
    def times(self) -> list[sympy.Expr]:
        """Each distinct period and offset."""
        return list(dict.fromkeys(time for jump in self.jumps for time in (jump.period, jump.offset)))

    def with_jumps_as_rates(self) -> Chain:
        """The graph of all moves, in which a jump has the inverse of its period for a rate. It may have loops."""
        rows = [dict(row) for row in self.chain.rates]
        for jump in self.jumps:
            for source, target in jump.targets.items():
                rows[source].setdefault(target, 1 / jump.period)
        return replace(self.chain, rates=tuple(rows))

    def absorbing(self) -> "Jumping":
        """The process that stops at its first failure."""
        up = self.chain.up
        jumps = (replace(jump, targets={i: j for i, j in jump.targets.items() if i in up}) for jump in self.jumps)
        return Jumping(self.chain.absorbing(), tuple(jumps))


def of_periodic_chain(model: PeriodicChain) -> Jumping:
    """With the states that only a jump leads to."""
    between = model.between
    if isinstance(between, ListedChain):
        chain = between.chain()
    else:
        marker = sympy.Dummy()
        marked = (replace(jump.move, rate=marker) for jump in model.jumps if isinstance(jump.move, Rule))
        chain = replace(between, rules=(*between.rules, *marked)).chain()
        rates = (merged((j, rate.xreplace({marker: sympy.S.Zero})) for j, rate in row.items()) for row in chain.rates)
        chain = replace(chain, rates=tuple(rates))
    return Jumping(chain, tuple(Jump(jump.period, jump.offset, _targets(jump.move, chain)) for jump in model.jumps))


def _targets(move: Transition | Rule, chain: Chain) -> dict[int, int]:
    if isinstance(move, Transition):
        return {move.source: move.target}
    numbers = {state.values: i for i, state in enumerate(chain.states)}
    when = compiled(move.when, chain.variables)
    updates = [compiled(move.updates.get(name, sympy.Symbol(name)), chain.variables) for name in chain.variables]
    return {i: numbers[tuple(int(new(point)) for new in updates)] for point, i in numbers.items() if when(point)}


def side_by_side(parts: Sequence[Jumping], described: Callable[[Sequence[int]], tuple[State, bool]]) -> Jumping:
    """Independent processes as one. `described` gives the state for one of each, and whether it is up."""
    sizes = [len(part.chain.states) for part in parts]
    limits.check("states", prod(sizes), "the number of states")
    points = list(itertools.product(*map(range, sizes)))
    strides = [prod(sizes[k + 1 :]) for k in range(len(parts))]

    def moves(i: int, point: Sequence[int]) -> Iterable[tuple[int, sympy.Expr]]:
        for part, own, stride in zip(parts, point, strides, strict=True):
            yield from ((i + (j - own) * stride, rate) for j, rate in part.chain.rates[own].items())

    def lifted(k: int, jump: Jump) -> Jump:
        moved = ((i, point[k]) for i, point in enumerate(points) if point[k] in jump.targets)
        targets = {i: i + (jump.targets[own] - own) * strides[k] for i, own in moved}
        return replace(jump, targets=targets, owner=(k, *jump.owner))

    initial = {
        sum(i * stride for (i, _), stride in zip(drawn, strides, strict=True)): sympy.Mul(*(p for _, p in drawn))
        for drawn in itertools.product(*(part.chain.initial.items() for part in parts))
    }
    found = [described(point) for point in points]
    rates = tuple(dict(moves(i, point)) for i, point in enumerate(points))
    down = frozenset(i for i, (_, is_up) in enumerate(found) if not is_up)
    chain = Chain(tuple(state for state, _ in found), rates, initial, down)
    return Jumping(chain, tuple(lifted(k, jump) for k, part in enumerate(parts) for jump in part.jumps))
