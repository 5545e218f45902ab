"""Systems (A + xB) y = r(x) in one variable, solved modulo primes.

Modulo a prime, and about a point where the matrix is regular, the determinant is a characteristic polynomial and y is
a power series; their product is Cramer's numerator. Enough primes are taken to exceed a bound on every coefficient,
so the result is exact and not merely likely.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log2

from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from derive import progress
from derive.algebra.chains.exact.table import EXIT, Table, Unknown, reward_column, total_rate
from derive.algebra.rational import Field, dense

_PRIME_BITS = 62


@dataclass(frozen=True)
class Pencil:
    """`matrix` and `rewards` hold the non-zero entries by row and column. Without a `variable` they are constants."""

    states: list[int]
    variable: int | None
    matrix: dict[tuple[int, int], fmpz_poly]
    rewards: dict[tuple[int, int], fmpz_poly]
    reward_count: int

    @classmethod
    def of(cls, table: Table, rewards: int, variable: int | None) -> Pencil | None:
        """None if a rate is not linear in the variable, which must be the only one."""
        number = {state: i for i, state in enumerate(table)}
        matrix, right = {}, {}
        for i, entries in enumerate(table.values()):
            matrix[i, i] = dense(total_rate(entries))
            for column, entry in entries.items():
                if column >= 0:
                    matrix[i, number[column]] = -dense(entry)
                elif column != EXIT:
                    right[i, reward_column(column)] = dense(entry)
        if any(entry.degree() > 1 for entry in matrix.values()):
            return None
        return cls(list(table), variable, matrix, right, rewards)

    def bits(self) -> float:
        """No coefficient of a determinant exceeds its largest value on the unit circle, which Hadamard bounds."""
        squares = [0] * len(self.states)
        for (i, _), entry in self.matrix.items():
            squares[i] += _norm(entry) ** 2
        # A numerator is the sum of each reward times a cofactor, and no row is shorter than 1.
        return sum(map(log2, squares)) / 2 + log2(1 + sum(map(_norm, self.rewards.values()))) + 2

    def length(self) -> int:
        """A bound on the number of coefficients of the determinant and of each numerator."""
        moving = {i for (i, _), entry in self.matrix.items() if entry.degree() > 0}
        return len(moving) + max((int(entry.degree()) for entry in self.rewards.values()), default=0) + 1

    def work(self, wanted: int) -> float:
        """In the units of `rational.work`, as measured."""
        size, primes = len(self.states), self.bits() / _PRIME_BITS + 1
        if self.variable is None:
            return size**3 / 20 + size**2 * primes * (self.reward_count + primes / 500) / 2
        series = self.length() * self.reward_count * (size**2 / 10 + wanted * 100)
        return primes * (size**3 / 4 + series)


def _norm(polynomial: fmpz_poly) -> int:
    return int(sum(map(abs, polynomial.coeffs())))


def _primes() -> Iterator[int]:
    return (n for n in range(2**_PRIME_BITS - 1, 2, -2) if fmpz(n).is_prime())


def solve(field: Field, pencil: Pencil, wanted: Sequence[int]) -> dict[int, Unknown]:
    """The unknowns of the wanted states, all over the determinant."""
    number = {state: i for i, state in enumerate(pencil.states)}
    rows = [number[state] for state in wanted]
    found = _constants(pencil, rows) if pencil.variable is None else _lifted(pencil, rows)
    before = (0,) * (pencil.variable or 0)
    after = (0,) * (field.context.nvars() - len(before) - 1)
    determinant, *numerators = (
        field.context.from_dict({(*before, power, *after): c for power, c in enumerate(polynomial.coeffs()) if c})
        for polynomial in found
    )
    count = pencil.reward_count
    return {state: (determinant, numerators[i * count : (i + 1) * count]) for i, state in enumerate(wanted)}


def _constants(pencil: Pencil, rows: Sequence[int]) -> list[fmpz_poly]:
    size = len(pencil.states)
    matrix, right = fmpz_mat(size, size), fmpz_mat(size, pencil.reward_count)
    for target, entries in ((matrix, pencil.matrix), (right, pencil.rewards)):
        for place, entry in entries.items():
            target[place] = entry[0]
    numerators, denominator = matrix.solve(right).numer_denom()
    wanted = (numerators[i, k] for i in rows for k in range(pencil.reward_count))
    return [fmpz_poly([number]) for number in (denominator, *wanted)]


def _lifted(pencil: Pencil, rows: Sequence[int]) -> list[fmpz_poly]:
    """The determinant, then the numerators by row and reward, by Chinese remaindering."""
    bits, length, modulus = pencil.bits(), pencil.length(), 1
    known = [fmpz_poly()] * (1 + len(rows) * pencil.reward_count)
    for attempt, prime in enumerate(_primes(), 1):
        images = _images(pencil, rows, length, prime, point=attempt)
        if images is None:
            # A non-zero determinant has fewer roots than coefficients.
            if attempt > length + bits:
                raise ZeroDivisionError("the system is singular")
            continue
        inverse = pow(modulus, -1, prime)
        for i, image in enumerate(images):
            digits = (image - nmod_poly(known[i], prime)) * inverse
            # Digits of both signs give the representative nearest to zero.
            centred = [digit - prime if 2 * digit > prime else digit for digit in map(int, digits.coeffs())]
            known[i] = known[i] + fmpz_poly(centred) * modulus
        modulus *= prime
        if log2(modulus) > bits:
            break
        progress.report("solving modulo primes", attempt, int(bits / _PRIME_BITS) + 1)
    return known


def _images(pencil: Pencil, rows: Sequence[int], length: int, prime: int, point: int) -> list[nmod_poly] | None:
    """The same polynomials modulo `prime`, from series in z = x - point. None if the matrix is singular there."""
    size, count = len(pencil.states), pencil.reward_count
    constant, slope = nmod_mat(size, size, prime), nmod_mat(size, size, prime)
    for place, entry in pencil.matrix.items():
        constant[place], slope[place] = entry(point), -entry[1]
    scale = constant.det()
    if scale == 0:
        return None
    inverse = constant.inv()
    step = inverse * slope
    determinant = step.charpoly().reverse() * scale
    given: dict[int, nmod_mat] = {}
    for place, entry in pencil.rewards.items():
        for power, coefficient in enumerate(nmod_poly(entry, prime).compose(nmod_poly([point, 1], prime)).coeffs()):
            if power not in given:
                given[power] = nmod_mat(size, count, prime)
            given[power][place] = coefficient
    places = [(i, k) for i in rows for k in range(count)]
    term, terms = nmod_mat(size, count, prime), []
    for power in range(length):
        term = step * term + inverse * given[power] if power in given else step * term
        terms.append([term[place] for place in places])
    numerators = (nmod_poly(list(series), prime).mul_low(determinant, length) for series in zip(*terms, strict=True))
    back = nmod_poly([-point, 1], prime)
    return [polynomial.compose(back) for polynomial in (determinant, *numerators)]
