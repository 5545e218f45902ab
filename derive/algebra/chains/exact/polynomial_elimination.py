"""State elimination over polynomials in any number of variables: cheapest state first, every row kept primitive."""

import heapq
from collections.abc import Sequence

from flint.utils.flint_exceptions import DomainError

from derive import progress
from derive.algebra.chains.exact.table import EXIT, Table, Unknown, reward_column, total_rate
from derive.algebra.rational import Budget, Field, Polynomial, check_terms, division_work, gcd_work, work

Entries = dict[int, Polynomial]


def solve(field: Field, table: Table, rewards: int, wanted: Sequence[int], budget: Budget) -> dict[int, Unknown]:
    """The unknowns of the wanted states. Raises `LimitError` before the budget is overspent."""
    pivots = _Reduction(table, set(wanted), budget).run()
    # Each wanted row now leads only to wanted states that were eliminated after it.
    solved: dict[int, Entries] = {}
    terms = 0
    for state, entries in reversed(pivots):
        for target in [column for column in entries if column >= 0]:
            bypass = _Bypass(state, entries, target, solved[target], solved[target][EXIT])
            budget.spend(bypass.work())
            entries = _primitive(bypass.row(), budget)
        solved[state] = entries
        terms += max(map(len, entries.values()))
        check_terms(terms)
    return {
        state: (entries[EXIT], [entries.get(reward_column(k), field.zero) for k in range(rewards)])
        for state, entries in solved.items()
    }


class _Reduction:
    def __init__(self, table: Table, kept: set[int], budget: Budget) -> None:
        self.table, self.kept, self.budget = dict(table), kept, budget
        self.sources: dict[int, set[int]] = {state: set() for state in table}
        for state, entries in table.items():
            for target in entries:
                if target >= 0:
                    self.sources[target].add(state)
        # The pivots that each row has been multiplied by. As in Bareiss's method, one that two rows share divides
        # their combination, and a division is far cheaper than the greatest common divisor that would find it.
        self.carried: dict[int, dict[int, Polynomial]] = {state: {} for state in table}

    def priority(self, state: int) -> tuple[bool, int, int]:
        """Markowitz's count of entries, which measured twice as fast as any count of their terms."""
        return state in self.kept, len(self.sources[state]) * len(self.table[state]), -state

    def run(self) -> list[tuple[int, Entries]]:
        """The rows of the kept states, as they were when their turn came."""
        queue = [(self.priority(state), state) for state in self.table]
        heapq.heapify(queue)
        pivots, count = [], len(queue)
        while queue:
            priority, state = heapq.heappop(queue)
            if state in self.table and priority == self.priority(state):
                if state in self.kept:
                    pivots.append((state, self.table[state]))
                for neighbour in self.eliminate(state):
                    heapq.heappush(queue, (self.priority(neighbour), neighbour))
                progress.report("eliminating states", count - len(self.table), count)
        return pivots

    def eliminate(self, state: int) -> set[int]:
        """Returns the states whose priority has changed."""
        entries, sources, carried = self.table.pop(state), self.sources.pop(state), self.carried.pop(state)
        total = total_rate(entries)
        if not total:
            raise ZeroDivisionError("the system is singular")
        bypasses = {source: _Bypass(source, self.table[source], state, entries, total) for source in sources}
        cost = sum(bypass.work() for bypass in bypasses.values())
        # The cheapest state goes first, so the others will hardly cost less.
        self.budget.spend(cost, ahead=cost * len(self.table) / 3)
        targets = {column for column in entries if column >= 0}
        for target in targets:
            self.sources[target].discard(state)
        for source, bypass in bypasses.items():
            row, factor, own = bypass.row(), bypass.factor, self.carried[source]
            for pivot in own.keys() & carried.keys():
                row = _divided(row, own.pop(pivot), self.budget) or row
            if len(factor) > 1:
                own[state] = factor / factor.term_content()
            check_terms(max(map(len, row.values()), default=0))
            self.table[source] = _primitive(row, self.budget)
            for target in targets - {source}:
                self.sources[target].add(source)
        return sources | targets


class _Bypass:
    """The way from the row of `owner` through `state`, about to be replaced by direct ones."""

    def __init__(self, owner: int, row: Entries, state: int, entries: Entries, total: Polynomial) -> None:
        common = row[state].gcd(total)
        self.inflow, self.factor = row[state] / common, total / common
        self.direct = {column: entry for column, entry in row.items() if column != state}
        # The loop back to the owner cancels on both sides.
        self.onward = {column: entry for column, entry in entries.items() if column != owner}

    def work(self) -> float:
        scaling = sum(work(entry, self.factor) for entry in self.direct.values())
        return scaling + sum(work(self.inflow, entry) for entry in self.onward.values())

    def row(self) -> Entries:
        merged = {column: entry * self.factor for column, entry in self.direct.items()}
        for column, entry in self.onward.items():
            merged[column] = merged[column] + self.inflow * entry if column in merged else self.inflow * entry
        return merged


def _divided(row: Entries, divisor: Polynomial, budget: Budget) -> Entries | None:
    budget.spend(sum(division_work(entry, divisor) for entry in row.values()))
    try:
        return {column: entry / divisor for column, entry in row.items()}
    except DomainError:
        return None


def _primitive(row: Entries, budget: Budget) -> Entries:
    content = None
    for entry in sorted(row.values(), key=len):
        if content is not None and len(content) > 1:
            budget.spend(gcd_work(content, entry))
        content = entry if content is None else content.gcd(entry)
        if content.is_one():
            return row
    return (_divided(row, content, budget) or row) if content else row
