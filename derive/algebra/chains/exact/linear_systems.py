"""Exact solution of the linear systems of absorbing chains: prepares a system and picks the method."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from derive.algebra.chains.exact import birth_death, modular, polynomial_elimination
from derive.algebra.chains.exact.lumping import coarsest
from derive.algebra.chains.exact.table import EXIT, Scaling, Table, Unknown, find_scaling, reward_column, used_variables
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
    rows, leader = _lumped(rows)
    unknowns, scaling = _unknowns(field, rows, sorted({leader[state] for state in wanted}))
    solved = {state: [field.ratio(top, bottom) for top in tops] for state, (bottom, tops) in unknowns.items()}
    if scaling:
        solved = {state: list(map(scaling.restored, ratios, scaling.degrees)) for state, ratios in solved.items()}
    return {state: solved[leader[state]] for state in wanted}


def long_run_means(field: Field, rows: Mapping[int, Row]) -> list[Ratio]:
    """The mean of each reward in a chain without exits, all of whose states lead to each other.

    If one state had an exit, the time until it is taken would be whole cycles from that state back to it. By renewal,
    the reward in that time, over its length, is the long-run mean.
    """
    one = field.ratio(field.one, field.one)
    timed = {state: replace(row, rewards=[one, *row.rewards]) for state, row in _lumped(rows)[0].items()}
    home = min(timed)
    # Any rate would do; one of the chain's own keeps the equations homogeneous.
    timed[home] = replace(timed[home], exit=next(iter(timed[home].rates.values()), one))
    unknowns, scaling = _unknowns(field, timed, [home])
    length, *earned = unknowns[home][1]
    means = [field.ratio(reward, length) for reward in earned]
    if scaling:
        return list(map(scaling.restored, means, [degree - scaling.degrees[0] for degree in scaling.degrees[1:]]))
    return means


def _unknowns(
    field: Field, rows: Mapping[int, Row], wanted: Sequence[int]
) -> tuple[dict[int, Unknown], Scaling | None]:
    rewards = len(rows[wanted[0]].rewards)
    try:
        table = {state: _cleared(field, state, row) for state, row in rows.items()}
        if len(table) < FEWEST_STATES_TO_PREPARE:
            return polynomial_elimination.solve(field, table, rewards, wanted, Budget()), None
        used = used_variables(table)
        scaling = find_scaling(table, rewards, used) if 0 < len(used) <= MOST_VARIABLES_TO_SCALE else None
        if scaling:
            table = scaling.removed(table)
            used.remove(scaling.unit)
        return _by_best_method(field, table, rewards, wanted, used), scaling
    except ZeroDivisionError:
        raise InputError("the rates out of some states cancel, so one of them is negative") from None


def _by_best_method(
    field: Field, table: Table, rewards: int, wanted: Sequence[int], variables: Sequence[int]
) -> dict[int, Unknown]:
    if len(wanted) <= 4 and (order := birth_death.line(table)):
        return {state: birth_death.solve(field, table, order, rewards, state) for state in wanted}
    pencil = modular.Pencil.of(table, rewards, next(iter(variables), None)) if len(variables) < 2 else None
    if pencil is None or not Budget(share=MODULAR_SHARE).allows(cost := pencil.work(len(wanted))):
        return polynomial_elimination.solve(field, table, rewards, wanted, Budget())
    if cost > SMALL_MODULAR_WORK:
        # A chain that is narrow or has few cycles is cheaper to eliminate, and any other soon shows it.
        with suppress(LimitError):
            return polynomial_elimination.solve(field, table, rewards, wanted, Budget(most=cost / 4))
    return modular.solve(field, pencil, wanted)


def _lumped(rows: Mapping[int, Row]) -> tuple[Mapping[int, Row], dict[int, int]]:
    """One row for each class of states that have the same equation, and so the same x; and each state's leader."""
    alone = {state: state for state in rows}
    if len(rows) < FEWEST_STATES_TO_PREPARE:
        return rows, alone
    labels = {state: (row.exit.fingerprint, *(x.fingerprint for x in row.rewards)) for state, row in rows.items()}
    rates = {state: {target: rate.fingerprint for target, rate in row.rates.items()} for state, row in rows.items()}
    leader = coarsest(labels, rates)
    if leader == alone:
        return rows, leader
    merged: dict[int, Row] = {}
    for state in sorted(rows):
        flows: dict[int, Ratio] = {}
        for target, rate in rows[state].rates.items():
            if (into := leader[target]) != leader[state]:
                flows[into] = flows[into] + rate if into in flows else rate
        row = Row({into: flow for into, flow in flows.items() if flow}, rows[state].exit, rows[state].rewards)
        # Fingerprints only propose the classes.
        if not _same(row, merged.setdefault(leader[state], row)):
            return rows, alone
    return merged, leader


def _same(row: Row, other: Row) -> bool:
    if row.rates.keys() != other.rates.keys():
        return False
    pairs = [(row.exit, other.exit), *zip(row.rewards, other.rewards, strict=True)]
    pairs += [(rate, other.rates[target]) for target, rate in row.rates.items()]
    return all(a.equals(b) for a, b in pairs)


def _cleared(field: Field, state: int, row: Row) -> dict[int, Polynomial]:
    """The row times its common denominator."""
    entries = {**row.rates, EXIT: row.exit, **{reward_column(k): reward for k, reward in enumerate(row.rewards)}}
    entries = {column: entry for column, entry in entries.items() if entry and column != state}
    if max(entries, default=EXIT - 1) < EXIT:
        raise ZeroDivisionError("the system is singular")
    scale = common_denominator(field, entries.values())
    if scale.is_one():
        return {column: entry.numerator for column, entry in entries.items()}
    return {column: entry.numerator * (scale / entry.denominator) for column, entry in entries.items()}
