"""The chance that no k neighbours among n like members have failed: by a recurrence, and by the known sums."""

from typing import Any, NamedTuple

import sympy
from flint import fmpz_poly

from derive import limits

_OPERATIONS_PER_TERM = 100


def without_a_run(n: int, k: int, is_circular: bool, p: Any, q: Any) -> Any:
    """For members that work with p and fail with q, which may be numbers, series or polynomials. Nothing is subtracted.

    A row that works ends in fewer than k failed members, after a shorter row that works and ends in a working one.
    """
    limits.check("operations", n * min(k, n) * _OPERATIONS_PER_TERM, "the work of the recurrence over the members")
    one = p * 0 + 1
    ending_well, row = [one], one  # the first by length, from 0
    for length in range(1, n + 1):
        ending_well.append(p * row)
        row = one * 0
        for shorter in ending_well[max(length - k + 1, 0) :]:
            row = row * q + shorter
    if not is_circular or n < k:
        return row
    # The i failed members around the seam lie in i + 1 ways, and a working one stands on each side of them.
    ring = one * 0
    for i in reversed(range(k)):
        ring = ring * q + (i + 1) * ending_well[n - i - 1]
    return p * ring


def working_states(n: int, k: int, is_circular: bool) -> list[int]:
    """In how many ways it works with 0, 1, ... failed members."""
    limits.check("operations", n * n * min(k, n), "the work of counting the working states")
    return [int(count) for count in without_a_run(n, k, is_circular, fmpz_poly([1]), fmpz_poly([0, 1])).coeffs()]


class Sums(NamedTuple):
    """The closed forms for any n and k, over the indices i and j. Those of a ring need n ≥ k."""

    n: sympy.Expr
    k: sympy.Expr
    is_circular: bool
    i: sympy.Symbol
    j: sympy.Symbol

    def ways(self) -> tuple[sympy.Expr, sympy.Expr]:
        """In how many ways it works with j failed members, and the last j for which it does. For n ≥ k."""
        n, k, is_circular, i, j = self
        last = n - sympy.floor((n + k - 1) / k if is_circular else n / k)
        if k == 1:
            return sympy.S.One, sympy.S.Zero
        if k == 2 and is_circular:
            return n / (n - j) * sympy.binomial(n - j, j), sympy.floor(n / 2)
        if k == 2:
            return sympy.binomial(n - j + 1, j), _floor(n + 1, 2)
        gaps = n - j if is_circular else n - j + 1  # between the working members, each with fewer than k failed ones
        term = (-1) ** i * sympy.binomial(gaps, i) * sympy.binomial(gaps - 1 + j - i * k, gaps - 1)
        return (n / gaps if is_circular else 1) * sympy.Sum(term, (i, 0, sympy.floor(j / k))), last

    def chance(self, p: sympy.Expr, q: sympy.Expr) -> sympy.Expr:
        """That it works."""
        n, k, is_circular, _, j = self
        if k == 1:
            return p**n
        if k == 2:
            count, last = self.ways()
            return sympy.Sum(count * q**j * p ** (n - j), (j, 0, last))

        def alternating(m: sympy.Expr, weight: sympy.Expr) -> sympy.Expr:
            term = (-1) ** j * weight * sympy.binomial(m - j * k, j) * p**j * q ** (j * k)
            return sympy.Sum(term, (j, 0, _floor(m, k + 1)))

        if is_circular:
            return alternating(n, n / (n - j * k)) - q**n
        return alternating(n, sympy.S.One) - q**k * alternating(n - k, sympy.S.One)

    def failures_lasted(self) -> sympy.Expr:
        """The MTTF in mean lives of a member, under a constant failure rate and without repair. For n ≥ k."""
        n, j = self.n, self.j
        count, last = self.ways()
        return 1 / n if last == 0 else sympy.Sum(count / ((n - j) * sympy.binomial(n, j)), (j, 0, last))


def _floor(above: sympy.Expr, below: sympy.Expr) -> sympy.Expr:
    """Kept as one fraction, which SymPy would take apart."""
    quotient = above / below
    return sympy.floor(quotient) if quotient.is_number else sympy.floor(sympy.together(quotient), evaluate=False)
