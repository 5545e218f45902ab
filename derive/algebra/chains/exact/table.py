"""The linear system of an absorbing chain over polynomials, as the solvers share it, and its scaling symmetry."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd
from operator import mul, sub
from typing import TypeAlias

from flint import fmpz_mat

from derive.algebra.rational import Polynomial, Ratio

# The non-zero entries of each state's row. Columns from zero are states; those below are the exit and the rewards.
Table: TypeAlias = dict[int, dict[int, Polynomial]]
# One unknown: a denominator, and a numerator for each reward. They need not be in lowest terms.
Unknown: TypeAlias = tuple[Polynomial, list[Polynomial]]

EXIT = -1


def reward_column(reward: int) -> int:
    """The column of a reward's number and, being its own inverse, the number of a reward's column."""
    return -2 - reward


def total_rate(entries: dict[int, Polynomial]) -> Polynomial:
    """The rate out of a state: to the others and to the exit."""
    return sum(entry for column, entry in entries.items() if column >= EXIT)


def used_variables(table: Table) -> list[int]:
    """The places, in the field, of the variables that some entry holds."""
    degrees = {entry.degrees() for entries in table.values() for entry in entries.values()}
    return [variable for variable, column in enumerate(zip(*degrees, strict=True)) if any(column)]


@dataclass(frozen=True)
class Scaling:
    """Scaling each variable by u^weight scales the unknowns of each reward by u^degree, as a change of the unit of
    time does. So the variable `unit`, of weight 1, can be set to 1 and put back at the end."""

    unit: int
    weights: Sequence[int]
    degrees: Sequence[int]

    def removed(self, table: Table) -> Table:
        """The table with the variable `unit` set to 1."""
        one = {self.unit: 1}
        return {state: {column: x.subs(one) for column, x in entries.items()} for state, entries in table.items()}

    def restored(self, ratio: Ratio, degree: int) -> Ratio:
        """A solution of the `removed` table, with `unit` put back so that it has this degree."""
        if not ratio:
            return ratio
        (numerator, above), (denominator, below) = map(self._homogeneous, (ratio.numerator, ratio.denominator))
        unit, missing = ratio.field.context.gen(self.unit), degree - above + below
        sign = -1 if denominator.leading_coefficient() < 0 else 1
        numerator *= sign * unit ** max(missing, 0)
        return Ratio(ratio.field, numerator, sign * unit ** max(-missing, 0) * denominator)

    def _homogeneous(self, polynomial: Polynomial) -> tuple[Polynomial, int]:
        monomials = polynomial.monoms()
        degrees = [_weighted(self.weights, monomial) for monomial in monomials]
        top, at = max(degrees), self.unit
        filled = ((*m[:at], top - degree, *m[at + 1 :]) for m, degree in zip(monomials, degrees, strict=True))
        return polynomial.context().from_dict(dict(zip(filled, polynomial.coeffs(), strict=True))), top


def _weighted(weights: Sequence[int], monomial: Iterable[int]) -> int:
    return int(sum(map(mul, weights, monomial)))


def find_scaling(table: Table, rewards: int, used: Sequence[int]) -> Scaling | None:
    """Weights under which the rates of a row have one degree, and each reward differs from that by a constant."""
    offsets: dict[int, set[tuple[int, ...]]] = {}
    for entries in table.values():
        base = next(entry for column, entry in entries.items() if column >= EXIT).monomial(0)
        for column, entry in entries.items():
            offsets.setdefault(min(column, EXIT), set()).update(tuple(map(sub, m, base)) for m in entry.monoms())
    first = {column: min(found) for column, found in offsets.items()}
    level = {tuple(x[v] - first[column][v] for v in used) for column, found in offsets.items() for x in found}
    basis, nullity = fmpz_mat(sorted(level)).nullspace()
    for vector in basis.transpose().tolist()[:nullity]:
        common = gcd(*map(int, vector))
        for unit, weight in zip(used, vector, strict=True):
            if abs(weight) == common:
                by_variable = {v: int(other // weight) for v, other in zip(used, vector, strict=True)}
                weights = [by_variable.get(v, 0) for v in range(len(first[EXIT]))]
                degrees = [_weighted(weights, first.get(reward_column(k), ())) for k in range(rewards)]
                return Scaling(unit, weights, degrees)
    return None
