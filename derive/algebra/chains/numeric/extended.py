"""Arrays of non-negative numbers in the machine's widest floating point, which on x86 reaches down to 1e-4932."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from flint import arb, ctx
from scipy import sparse

from derive.algebra.balls.evaluation import Number

# A NumPy array or a SciPy sparse array of `Real`.
Array: TypeAlias = Any

Real = np.longdouble
ROUNDING = float(np.finfo(Real).eps)
LEAST_EXPONENT = int(np.finfo(Real).minexp)
# Extended numbers have no BLAS, which is some fifty times faster. A large product goes through it in doubles.
LARGE_PRODUCT = 4_000_000
_BAND_BITS = 480
_MOST_BAND_PAIRS = 25


def reals(numbers: Iterable[Number]) -> Array:
    """The middles of the numbers. Raises `FloatingPointError` for one beyond the machine's range."""
    numbers = list(numbers)
    parts = {}
    with ctx.workprec(100):
        for key, number in {id(number): number for number in numbers}.items():
            mantissa, exponent = map(int, (arb(number) * 1).mid().man_exp())
            if mantissa and abs(exponent + mantissa.bit_length()) > -LEAST_EXPONENT - 100:
                raise FloatingPointError
            parts[key] = (float(mantissa), float(mantissa - int(float(mantissa))), exponent)
    table = np.array([parts[id(number)] for number in numbers], dtype=Real).reshape(-1, 3)
    return np.ldexp(table[:, 0] + table[:, 1], table[:, 2].astype(np.int32))


def balls(array: Array) -> list[arb]:
    """Each entry as a ball, with no allowance for the errors that it already has."""
    mantissas, exponents = np.frexp(array)
    high = mantissas.astype(float)
    low = (mantissas - high).astype(float)
    two = arb(2)
    return [(arb(a) + b) * two**e for a, b, e in zip(high.tolist(), low.tolist(), exponents.tolist(), strict=True)]


def vector(entries: Mapping[int, Number], size: int) -> Array:
    """A dense array, with zeros where no entry is given."""
    array = np.zeros(size, dtype=Real)
    array[list(entries)] = reals(entries.values())
    return array


def matrix(rows: Sequence[Mapping[int, Number]]) -> Array:
    """A square sparse array, from the entries of each row by column."""
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([column for row in rows for column in row], dtype=np.int64)
    entries = reals(entry for row in rows for entry in row.values())
    return sparse.csr_array((entries, columns, starts), shape=(len(rows), len(rows)))


def product(left: Array, right: Array) -> Array:
    """The product of dense matrices. Their entries are sorted into bands of size, so that no double underflows."""
    if left.size * right.shape[1] >= LARGE_PRODUCT:
        lefts, rights = _bands(left), _bands(right)
        if 0 < len(lefts) * len(rights) <= _MOST_BAND_PAIRS:
            by_scale: dict[int, Array] = {}
            for first, above in lefts:
                for second, below in rights:
                    by_scale[first + second] = by_scale.get(first + second, 0) + above @ below
            total, *rest = (part * np.ldexp(Real(1), scale) for scale, part in by_scale.items())
            return sum(rest, total)
    return np.dot(left, np.asfortranarray(right))


def _bands(array: Array) -> list[tuple[int, Array]]:
    """Pairs (e, doubles between 2^-480 and 1) whose sum of 2^e · doubles is the array."""
    positive = array > 0
    if not positive.any():
        return []
    top, bottom = (int(np.frexp(end)[1]) for end in (array.max(), array.min(where=positive, initial=np.inf)))
    if top - bottom < _BAND_BITS:
        return [(top, (array * np.ldexp(Real(1), -top)).astype(float))]
    mantissas, exponents = np.frexp(array)
    band, depth = np.divmod(top - exponents, _BAND_BITS)
    scaled = np.ldexp(mantissas.astype(float), -depth)
    return [(top - int(k) * _BAND_BITS, np.where(band == k, scaled, 0.0)) for k in np.unique(band[positive])]
