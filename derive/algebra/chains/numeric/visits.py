"""The mean time in each state as a sum over the number of moves, for a chain that is left after a few of them.

A reliable system soon returns to its best state, so the sum for its long run is far cheaper than an elimination.
"""

import numpy as np

from derive.algebra.chains.numeric import check_operations, extended
from derive.algebra.chains.numeric.extended import Array

_MOVES_IN_A_ROUND = 12
_MOST_MOVES = 480
_MOST_ROUNDINGS = 2**15


def summed_times(rates: Array, exits: Array, start: Array) -> tuple[Array, float] | None:
    """The times and a bound on the relative error of each, or None if the sum does not settle soon.

    The visits of one round of moves are a linear map, with no negative entry, of those of the round before. So once a
    round halves them in every state, all later rounds do, and together they add no more than that round did.
    """
    leaving, arriving = rates.sum(axis=1) + exits, rates.T.tocsr()
    roundings_in_a_move = int(np.diff(rates.indptr).max() + np.diff(arriving.indptr).max()) + 6
    most_moves = min(_MOST_MOVES, _MOST_ROUNDINGS // roundings_in_a_move)
    # Sparse products do not tell of an underflow, so their factors are kept far from it.
    least = np.ldexp(extended.Real(1), extended.LEAST_EXPONENT // 3)
    if rates.data.min(where=rates.data > 0, initial=1) < least:
        return None
    entering, times, before = start, np.zeros_like(start), None
    for moves in range(_MOVES_IN_A_ROUND, most_moves + 1, _MOVES_IN_A_ROUND):
        check_operations(moves * rates.nnz)
        added, inside = np.zeros_like(start), entering.sum()
        for _ in range(_MOVES_IN_A_ROUND):
            stays = entering / leaving
            if stays.min(where=stays > 0, initial=1) < least:
                return None
            added += stays
            entering = arriving @ stays
        times += added
        if before is not None and (added <= before / 2).all() and (added <= times * extended.ROUNDING).all():
            return times, moves * roundings_in_a_move * extended.ROUNDING
        if entering.sum() > inside / 2:
            return None
        before = added
    return None
