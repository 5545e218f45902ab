"""Chains whose rates are numbers, by methods that never subtract."""

from collections.abc import Callable, Mapping

from flint import arb

from derive import limits
from derive.algebra.balls import Number

# The entries that are not zero, by state.
Vector = Mapping[int, Number]
# From the probability of starting in each state to the mean time in each.
Times = Callable[[Vector], dict[int, Number]]


def check_operations(count: float) -> None:
    """Refuses a numerical solution that needs more multiplications than the limit allows."""
    limits.check("operations", count, "the number of operations in the numerical solution")


def relative_radius(*vectors: Vector) -> arb:
    """The largest share by which an entry is uncertain."""
    balls = {id(x): x for vector in vectors for x in vector.values() if isinstance(x, arb) and not x.is_exact()}
    return max(((ball.rad() / ball.mid()).upper() for ball in balls.values()), default=arb(0))
