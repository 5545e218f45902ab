"""Exact solution of the linear systems of absorbing chains: prepares a system and picks the method."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from derive.algebra import birth_death, modular, reduction
from derive.algebra.linear import EXIT, Scaling, Table, Unknown, find_scaling, reward_column, used_variables
from derive.algebra.partition import coarsest
from derive.algebra.rational import Budget, Field, Polynomial, Ratio, common_denominator
from derive.errors import InputError, LimitError

# Plain elimination solves fewer states in about the millisecond that it takes to look for a better way.
FEWEST_STATES_TO_PREPARE = 10
# With more variables, one fewer saves less than it costs to put back.
MOST_VARIABLES_TO_SCALE = 4
# About a twentieth of a second: too little to try elimination first.
SMALL_MODULAR_WORK = 5e6
# The cost of the modular method is known beforehand and always ends in a formula, so it may take longer.
MODULAR_SHARE = 8


@dataclass(frozen=True)
class Row:
    """The equation (exit + Σ rates[j]) x = reward + Σ rates[j] x_j of one state, once for each of its rewards."""

    rates: Mapping[int, Ratio]
    exit: Ratio
    rewards: Sequence[Ratio]


def solve(field: Field, rows: Mapping[int, Row], wanted: Sequence[int]) -> dict[int, list[Ratio]]:
    """x for each wanted state and each reward. An exit must be reachable from every state."""
    if not wanted:
        return {}
    unknowns, scaling = _unknowns(field, rows, wanted)
    solved = {state: [field.ratio(top, bottom) for top in tops] for state, (bottom, tops) in unknowns.items()}
    if scaling:
        return {state: list(map(scaling.restored, ratios, scaling.degrees)) for state, ratios in solved.items()}
    return solved


def proportions(field: Field, rows: Mapping[int, Row], state: int) -> list[Ratio]:
    """x of one state for each reward after the first, over x for the first."""
    unknowns, scaling = _unknowns(field, rows, [state])
    first, *others = unknowns[state][1]
    ratios = [field.ratio(other, first) for other in others]
    if scaling:
        return list(map(scaling.restored, ratios, [degree - scaling.degrees[0] for degree in scaling.degrees[1:]]))
    return ratios


def _unknowns(
    field: Field, rows: Mapping[int, Row], wanted: Sequence[int]
) -> tuple[dict[int, Unknown], Scaling | None]:
    rewards = len(rows[wanted[0]].rewards)
    try:
        if len(rows) < FEWEST_STATES_TO_PREPARE:
            return reduction.solve(field, _cleared(field, rows), rewards, wanted, Budget()), None
        rows, leader = _lumped(field, rows)
        table = _cleared(field, rows)
        used = used_variables(table)
        scaling = find_scaling(table, rewards, used) if 0 < len(used) <= MOST_VARIABLES_TO_SCALE else None
        if scaling:
            table = scaling.removed(table)
            used.remove(scaling.unit)
        solved = _by_best_method(field, table, rewards, sorted({leader[state] for state in wanted}), used)
    except ZeroDivisionError:
        raise InputError("the rates out of some states cancel, so one of them is negative") from None
    return {state: solved[leader[state]] for state in wanted}, scaling


def _by_best_method(
    field: Field, table: Table, rewards: int, wanted: Sequence[int], variables: Sequence[int]
) -> dict[int, Unknown]:
    if len(wanted) <= 4 and (order := birth_death.line(table)):
        return {state: birth_death.solve(field, table, order, rewards, state) for state in wanted}
    pencil = modular.Pencil.of(table, rewards, next(iter(variables), None)) if len(variables) < 2 else None
    if pencil is None or not Budget(share=MODULAR_SHARE).allows(cost := pencil.work(len(wanted))):
        return reduction.solve(field, table, rewards, wanted, Budget())
    if cost > SMALL_MODULAR_WORK:
        try:  # a chain that is narrow or has few cycles is cheaper to eliminate, and any other soon shows it
            return reduction.solve(field, table, rewards, wanted, Budget(most=cost / 4))
        except LimitError:
            pass
    return modular.solve(field, pencil, wanted)


def _lumped(field: Field, rows: Mapping[int, Row]) -> tuple[Mapping[int, Row], dict[int, int]]:
    """One row for each class of states that have the same equation, and so the same x; and each state's leader."""
    labels = {state: (row.exit.fingerprint, *(x.fingerprint for x in row.rewards)) for state, row in rows.items()}
    rates = {state: {target: rate.fingerprint for target, rate in row.rates.items()} for state, row in rows.items()}
    leader = coarsest(labels, rates)
    if all(state == first for state, first in leader.items()):
        return rows, leader
    merged: dict[int, Row] = {}
    for state in sorted(rows):
        flows: dict[int, Ratio] = {}
        for target, rate in rows[state].rates.items():
            if (into := leader[target]) != leader[state]:
                flows[into] = flows[into] + rate if into in flows else rate
        row = Row(flows, rows[state].exit, rows[state].rewards)
        # Fingerprints only propose the classes.
        if not _same(row, merged.setdefault(leader[state], row)):
            return rows, {state: state for state in rows}
    return merged, leader


def _same(row: Row, other: Row) -> bool:
    if row.rates.keys() != other.rates.keys():
        return False
    pairs = [(row.exit, other.exit), *zip(row.rewards, other.rewards, strict=True)]
    pairs += [(rate, other.rates[target]) for target, rate in row.rates.items()]
    return all(a.equals(b) for a, b in pairs)


def _cleared(field: Field, rows: Mapping[int, Row]) -> Table:
    """Each row times its common denominator."""
    return {state: _cleared_row(field, state, row) for state, row in rows.items()}


def _cleared_row(field: Field, state: int, row: Row) -> dict[int, Polynomial]:
    entries = {**row.rates, EXIT: row.exit, **{reward_column(k): reward for k, reward in enumerate(row.rewards)}}
    entries = {column: entry for column, entry in entries.items() if entry and column != state}
    if max(entries, default=EXIT - 1) < EXIT:
        raise ZeroDivisionError("the system is singular")
    scale = common_denominator(field, entries.values())
    if scale.is_one():
        return {column: entry.numerator for column, entry in entries.items()}
    return {column: entry.numerator * (scale / entry.denominator) for column, entry in entries.items()}
