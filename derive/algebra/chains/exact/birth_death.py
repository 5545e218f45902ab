"""Birth-death chains by their product form.

Number the states from the far end to the exit, with rate b(k) onwards and d(k) back. The reward earned on the way from
k to k + 1 is h(k) = (r(k) + d(k) h(k - 1))/b(k), and an unknown is the sum of h from its state on. Written out, that
is the familiar sum of products of d/b. It is built from halves, so that few products are long.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from derive.algebra.chains.exact.table import EXIT, Table, Unknown, reward_column
from derive.algebra.rational import Field, Polynomial, in_pairs, times


def line(table: Table) -> list[int] | None:
    """The states from the far end to the only one with an exit, if each leads to its neighbours alone."""
    order = [state for state, entries in table.items() if EXIT in entries]
    if len(order) != 1:
        return None
    onwards = EXIT
    while True:
        entries = table[order[-1]]
        back = [column for column in entries if column >= 0 and column != onwards]
        if onwards not in entries or len(back) > 1:
            return None
        if not back:
            return order[::-1] if len(order) == len(table) else None
        if len(order) == len(table):
            return None
        onwards = order[-1]
        order.append(back[0])


class _Stretch(NamedTuple):
    """With h the value before the stretch, its last h is (back·h + last)/onwards, and its part of the sum is
    (carried·h + total)/onwards. `last` and `total` have an entry for each reward."""

    onwards: Polynomial
    back: Polynomial
    carried: Polynomial
    last: list[Polynomial]
    total: list[Polynomial]

    def then(self, other: _Stretch) -> _Stretch:
        return _Stretch(
            times(self.onwards, other.onwards),
            times(self.back, other.back),
            times(self.carried, other.onwards) + times(self.back, other.carried),
            [times(a, other.back) + times(self.onwards, b) for a, b in zip(self.last, other.last, strict=True)],
            [
                times(a, other.onwards) + times(last, other.carried) + times(self.onwards, b)
                for a, last, b in zip(self.total, self.last, other.total, strict=True)
            ],
        )


def solve(field: Field, table: Table, order: Sequence[int], rewards: int, start: int) -> Unknown:
    """The unknown of state `start`, where `order` is what `line` gave."""
    zero, first, level = field.zero, order.index(start), []
    for k, state in enumerate(order):
        entries = table[state]
        onwards = entries[order[k + 1] if k + 1 < len(order) else EXIT]
        back = entries[order[k - 1]] if k else zero
        earned = [entries.get(reward_column(reward), zero) for reward in range(rewards)]
        counts = k >= first
        level.append(_Stretch(onwards, back, back if counts else zero, earned, earned if counts else [zero] * rewards))
    whole = in_pairs(_Stretch.then, level)
    return whole.onwards, whole.total
