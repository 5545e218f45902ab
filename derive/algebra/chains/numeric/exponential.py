"""The exponential of a small generator matrix in ball arithmetic, with every entry right relative to its own size.

With Λ above every exit rate, e^(Qh) = e^(-Λh) e^((Q + ΛI)h) is a series of non-negative terms. A walk between two of
n states is a simple path with loops on it, so the terms beyond n - 1 + k weigh no more, relative to their entry, than
the terms beyond k do in the series of a scalar. Nothing cancels, whatever the rates, and coinciding roots never arise.
"""

import math
from collections.abc import Sequence

from flint import arb, arb_mat, ctx

from derive.algebra.balls.evaluation import Number
from derive.algebra.chains.numeric import Vector
from derive.errors import LimitError

_STEP_BITS = 8  # the norm of the matrix whose series is summed is below 2^-8
_MOST_SQUARINGS = 4_000


class Exponential:
    """Expected rewards at a time or, if `accumulated`, summed up to it. The squarings serve every time asked for."""

    def __init__(self, rates: Sequence[Vector], initial: Vector, rewards: Sequence[Vector], accumulated: bool) -> None:
        self.rates, self.initial, self.rewards, self.accumulated = rates, initial, rewards, accumulated
        fastest = max((arb(sum(row.values())).upper() for row in rates if row), default=arb(1))
        self.shift = arb(2) ** (_bits(fastest) + 1)
        self.step = arb(2) ** -(_bits(fastest) + 2 + _STEP_BITS)
        self.precision = 0

    def at(self, time: Number) -> list[Number]:
        """A ball for each reward, at the working precision."""
        steps = arb(time) / self.step
        squarings = max(_bits(steps.upper()), 0)
        if squarings > _MOST_SQUARINGS:
            raise LimitError("the time is too large for the value to be computed", hint="Ask for the long-run measure.")
        if self.precision < ctx.prec + squarings:  # each squaring doubles the relative error
            self._prepare(ctx.prec + squarings + 40)
        with ctx.workprec(self.precision):
            steps = arb(time) / self.step
            whole = max(int(steps.lower().floor().unique_fmpz()), 0)
            vector = self._after_part_of_a_step(steps - whole)
            for bit in range(whole.bit_length()):
                if bit == len(self.squares):
                    self.squares.append(self.squares[-1] * self.squares[-1])
                if whole >> bit & 1:
                    vector *= self.squares[bit]
            return list((vector * self.readout).entries())

    def _prepare(self, precision: int) -> None:
        self.precision = precision
        with ctx.workprec(precision):
            matrix, self.readout = self._matrices()
            size = matrix.nrows()
            self.extra = 1
            while self.extra * _STEP_BITS + math.lgamma(self.extra + 1) / math.log(2) < precision:
                self.extra += 1
            terms = size + self.extra
            self.squares = [_series(matrix, terms) * self._factor(arb(1))]
            vector, rows = arb_mat([[self.initial.get(state, 0) for state in range(size)]]), []
            for k in range(1, terms + 1):
                rows.append(vector.entries())
                vector = vector * matrix / k
            self.first_terms = arb_mat(rows)

    def _matrices(self) -> tuple[arb_mat, arb_mat]:
        """(Q + ΛI)h, with one more column to collect each accumulated reward; and what reads the rewards off."""
        states, count = len(self.rates), len(self.rewards)
        size = states + count if self.accumulated else states
        matrix, readout = arb_mat(size, size), arb_mat(size, count)
        for i in range(size):
            row = self.rates[i] if i < states else {}
            matrix[i, i] = self.shift - sum(row.values())
            for j, rate in row.items():
                matrix[i, j] = rate
        for k, reward in enumerate(self.rewards):
            if self.accumulated and reward:
                scale = self.shift / (count * max(arb(amount).upper() for amount in reward.values()))
                readout[states + k, k] = 1 / scale
                for i, amount in reward.items():
                    matrix[i, states + k] = amount * scale
            else:
                for i, amount in reward.items():
                    readout[i, k] = amount
        return matrix * self.step, readout

    def _factor(self, part: arb) -> arb:
        """e^(-Λh·part), widened by what the series leaves out."""
        norm = abs(part).upper() / 2**_STEP_BITS
        left_out = 2 * norm**self.extra * norm.exp() / math.factorial(self.extra)
        return (-self.shift * self.step * part).exp() * (1 + arb(0, left_out))

    def _after_part_of_a_step(self, part: arb) -> arb_mat:
        powers = [self._factor(part)]
        while len(powers) < self.first_terms.nrows():
            powers.append(powers[-1] * part)
        return arb_mat([powers]) * self.first_terms


def _bits(number: arb) -> int:
    """The least b with number < 2^b."""
    mantissa, exponent = number.mid().man_exp()
    return int(mantissa.bit_length() + exponent)


def _series(matrix: arb_mat, terms: int) -> arb_mat:
    """At least `terms` terms of the exponential series, in about 2√terms products (Paterson and Stockmeyer)."""
    width = math.isqrt(terms) + 1
    powers = [matrix**0]
    while len(powers) <= width:
        powers.append(powers[-1] * matrix)
    total = matrix * 0
    for first in reversed(range(0, terms, width)):
        total *= powers[width]
        for k in range(width):
            total += powers[k] / arb.fac_ui(first + k)
    return total
