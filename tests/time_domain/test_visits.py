"""The sum over moves, against a linear solution in many digits."""

from random import Random

import mpmath
import numpy as np
import pytest
from scipy import sparse

from derive.algebra.chains.numeric.extended import Real
from derive.algebra.chains.numeric.visits import summed_times


def summed(rates, exits):
    start = np.eye(len(exits), dtype=Real)[0]
    return summed_times(sparse.csr_array(np.array(rates, dtype=Real)), np.array(exits, dtype=Real), start)


@pytest.mark.parametrize("seed", range(4))
def test_every_time_is_within_the_bound_however_small(seed):
    random, size = Random(seed), 16
    rates, exits = np.zeros((size, size)), [1.0] + [0.0] * (size - 1)
    for i in range(1, size):
        rates[i - 1, i] = 10 ** random.uniform(-9, -3)
        rates[i, max(0, i - random.randint(1, 2))] = random.uniform(0.1, 10)
    times, error = summed(rates, exits)
    with mpmath.workdps(200):
        leaving = mpmath.diag([mpmath.fsum([*row, out]) for row, out in zip(rates.tolist(), exits, strict=True)])
        expected = mpmath.lu_solve((leaving - mpmath.matrix(rates.tolist())).T, mpmath.eye(size)[:, 0])
        for time, right in zip(times, expected, strict=True):
            above, below = time.as_integer_ratio()
            assert abs(above / right / below - 1) < error < 1e-11


def test_a_trap_that_is_hardly_ever_entered_is_not_overlooked():
    # The first terms of the sum are negligible in the last two states, and yet nearly all the time is spent there.
    assert summed([[0, 1e-40, 0], [0, 0, 1], [0, 1, 0]], [1, 1e-60, 0]) is None
