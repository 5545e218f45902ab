"""Exact solution of the linear systems of absorbing chains, by state elimination."""

from __future__ import annotations

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from derive import progress
from derive.algebra.rational import Field, Polynomial, Ratio, check_terms


@dataclass(frozen=True)
class Row:
    """The equation (exit + Σ rates[j]) x = reward + Σ rates[j] x_j of one state, once for each of its rewards."""

    rates: Mapping[int, Ratio]
    exit: Ratio
    rewards: Sequence[Ratio]


def solve(field: Field, rows: Mapping[int, Row], wanted: Sequence[int]) -> dict[int, list[Ratio]]:
    """x for each wanted state and each reward. An exit must be reachable from every state."""
    # Columns below zero hold the exit (-1) and the rewards (-2, -3, ...).
    table = {state: _cleared(field, state, row) for state, row in rows.items()}
    sources: dict[int, set[int]] = {state: set() for state in rows}
    for state, entries in table.items():
        for target in entries:
            if target >= 0:
                sources[target].add(state)
    kept = set(wanted)

    def cost(state: int) -> tuple[bool, int, int]:
        return state in kept, len(sources[state]) * sum(map(len, table[state].values())), -state

    queue = [(cost(state), state) for state in rows]
    heapq.heapify(queue)
    order = []
    while queue:
        priority, state = heapq.heappop(queue)
        if state not in table or priority != cost(state):
            continue
        entries = table.pop(state)
        total = sum((rate for column, rate in entries.items() if column >= -1), field.zero)
        order.append((state, entries, total))
        targets = {column for column in entries if column >= 0}
        for target in targets:
            sources[target].discard(state)
        for source in sources[state]:
            table[source] = _bypassed(table[source], source, state, entries, total)
            for target in targets - {source}:
                sources[target].add(source)
        for neighbour in sources.pop(state) | targets:
            heapq.heappush(queue, (cost(neighbour), neighbour))
        progress.report("eliminating states", len(order), len(rows))

    solved: dict[int, list[Ratio]] = {}
    for state, entries, total in reversed(order[len(order) - len(kept) :]):
        shares = {column: field.ratio(entry, total) for column, entry in entries.items() if column != -1}
        solved[state] = [
            field.sum(s * solved[c][k] if c >= 0 else s for c, s in shares.items() if c >= 0 or c == -2 - k)
            for k in range(len(rows[state].rewards))
        ]
    return solved


def _cleared(field: Field, state: int, row: Row) -> dict[int, Polynomial]:
    """The row times its common denominator."""
    entries = {**row.rates, -1: row.exit, **{-2 - k: reward for k, reward in enumerate(row.rewards)}}
    entries = {column: entry for column, entry in entries.items() if entry and column != state}
    scale = field.one
    for entry in entries.values():
        if not entry.denominator.is_one():
            scale *= entry.denominator / scale.gcd(entry.denominator)
    return {column: entry.numerator * (scale / entry.denominator) for column, entry in entries.items()}


def _bypassed(
    row: dict[int, Polynomial], owner: int, state: int, entries: dict[int, Polynomial], total: Polynomial
) -> dict[int, Polynomial]:
    """`row` with its way through `state` replaced by direct ones. The loop back to its owner cancels on both sides."""
    inflow = row.pop(state)
    common = inflow.gcd(total)
    inflow, total = inflow / common, total / common
    merged = {column: entry * total for column, entry in row.items()}
    for column, entry in entries.items():
        if column != owner:
            merged[column] = merged[column] + inflow * entry if column in merged else inflow * entry
    check_terms(max(map(len, merged.values()), default=0))
    content = total * 0
    for entry in sorted(merged.values(), key=len):
        content = content.gcd(entry)
        if content.is_one():
            return merged
    return {column: entry / content for column, entry in merged.items()}
