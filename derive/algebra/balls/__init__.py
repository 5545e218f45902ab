"""Values in ball arithmetic, and integrals and Taylor models built on them."""

from typing import Any, TypeAlias

# An `fmpq` (exact), an `arb` (a ball at the working precision) or `math.inf`.
Number: TypeAlias = Any
