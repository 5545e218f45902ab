"""Values in ball arithmetic, and integrals and Taylor models built on them."""

from typing import Any, TypeAlias

from derive.errors import UnsupportedError

# An `fmpq` (exact), an `arb` (a ball at the working precision) or `math.inf`.
Number: TypeAlias = Any


class UndefinedError(UnsupportedError):
    """The expression has no real value at these parameter values."""
