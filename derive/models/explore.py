"""Breadth-first generation of the states that a model can reach."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import sympy

from derive import limits, progress
from derive.models.chain import merged

S = TypeVar("S", bound=Hashable)


def explore(
    starts: Iterable[S], moves: Callable[[S], Iterable[tuple[S, sympy.Expr]]], order: Callable[[S], tuple[object, ...]]
) -> tuple[list[S], tuple[dict[int, sympy.Expr], ...], list[int]]:
    """The states sorted by `order`, their rows of rates, and the numbers of the distinct `starts`."""
    states = list(starts)
    numbers = {start: number for number, start in enumerate(states)}
    first = range(len(states))
    rows = []
    most = limits.current().states
    for source, state in enumerate(states):
        row = []
        for target, rate in moves(state):
            if rate is sympy.S.Zero:
                continue
            number = numbers.setdefault(target, len(states))
            if number == len(states):
                if number >= most:
                    raise limits.exceeded("states", "the number of states", "Group like members with 'count'")
                states.append(target)
            row.append((number, rate))
        rows.append(merged(row, source))
        if source % 2000 == 1999:
            progress.report("generating states", len(states))
    ranked = sorted(range(len(states)), key=lambda i: order(states[i]))
    rank = {old: new for new, old in enumerate(ranked)}
    rates = tuple(dict(sorted((rank[j], rate) for j, rate in rows[i].items())) for i in ranked)
    return [states[i] for i in ranked], rates, [rank[i] for i in first]
