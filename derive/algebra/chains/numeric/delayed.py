"""A Markov chain with fixed delays, in time, in ball arithmetic.

Its transform is a power series in the factors e^(-sT). The coefficient of e^(-sτ) is rational, and is the transform of
an entire function that sets in at the time τ. Each such piece is summed as a Taylor series with a bound on the rest,
so that kinks and jumps are where they belong. At a jump the value is the one just after it.
"""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import arb, arb_mat, arb_poly, ctx, fmpq

from derive.algebra.balls import Number
from derive.algebra.chains.numeric import Vector

# In products of a row and a small matrix; about a second.
_MOST_WORK = 150_000


@dataclass(frozen=True)
class DelayedChain:
    """`moves` are the rates that leave a delay running, and `restarts` those that start the target's afresh.

    When the delay T ends in state i, j follows with the probability `fires[T][i][j]`, and `bonus[i]` is earned.
    `earns` are the rewards per unit of time.
    """

    initial: Vector
    moves: Sequence[Vector]
    restarts: Sequence[Vector]
    fires: Mapping[fmpq, Mapping[int, Vector]]
    earns: Vector
    bonus: Vector

    @property
    def speed(self) -> arb:
        """A bound on the norm of the generator, and above 0."""
        rows = zip(self.moves, self.restarts, strict=True)
        fastest = max(arb(sum([*moves.values(), *restarts.values()])).upper() for moves, restarts in rows)
        return 2 * fastest if fastest > 0 else arb(2) ** -200

    def onsets(self, horizon: fmpq) -> list[fmpq] | None:
        """The sums of delays up to the horizon, in order. None if their pieces would take too long."""
        reach = float(2 * self.speed * horizon)
        cost = (3 * reach + 60) * (1 + reach / 300) * (1 + len(self.fires)) * (1 + len(self.moves) ** 2 / 40)
        found: list[fmpq] = []
        waiting = [fmpq(0)]
        while waiting:
            onset = heapq.heappop(waiting)
            if not found or onset != found[-1]:
                found.append(onset)
                if len(found) * (cost + 3 * len(found)) > _MOST_WORK:
                    return None
                for delay in self.fires:
                    if onset + delay <= horizon:
                        heapq.heappush(waiting, onset + delay)
        return found


class Pieces:
    """The rate of earning up to a `horizon` or, if `accumulated`, all that is earned, at the working precision."""

    def __init__(self, chain: DelayedChain, onsets: Sequence[fmpq], horizon: fmpq, accumulated: bool) -> None:
        self.accumulated, self.speed = accumulated, chain.speed
        reach = 2 * self.speed * horizon
        self.precision = ctx.prec + int(1.5 * float(reach)) + 4 * len(onsets)  # the pieces cancel
        self.pieces: list[tuple[fmpq, arb_poly, arb, int]] = []
        with ctx.workprec(self.precision):
            self._prepare(chain, horizon)
        # The k-th coefficient of 1/s in what enters the states is at most bound·(2·speed)^k, by induction on k.
        entering: dict[fmpq, tuple[arb, list[arb_mat]]] = {}
        wanted = ctx.prec + 2 * len(onsets)
        with ctx.workprec(self.precision):
            for onset in onsets:
                earlier = {delay: entering[onset - delay] for delay in chain.fires if onset - delay in entering}
                bound = 2 * sum((2 * each for each, _ in earlier.values()), arb(int(onset == 0)))
                terms = _terms(float(2 * self.speed * (horizon - onset)), wanted)
                rows, series = self._piece({delay: rows for delay, (_, rows) in earlier.items()}, terms)
                entering[onset] = bound, rows
                self.pieces.append((onset, series, bound * self.largest, terms))

    def _prepare(self, chain: DelayedChain, horizon: fmpq) -> None:
        size = len(chain.moves)

        def matrix(rows: Mapping[int, Vector]) -> arb_mat:
            return arb_mat([[rows.get(i, {}).get(j, 0) for j in range(size)] for i in range(size)])

        def column(entries: Vector) -> arb_mat:
            return arb_mat([[entries.get(i, 0)] for i in range(size)])

        self.restarts, running = matrix(dict(enumerate(chain.restarts))), matrix(dict(enumerate(chain.moves)))
        for i in range(size):
            running[i, i] -= sum([*chain.moves[i].values(), *chain.restarts[i].values()])
        self.generator, self.start = running + self.restarts, column(chain.initial).transpose()
        self.earns = column(chain.earns)
        self.largest = sum((abs(arb(x)) for x in chain.earns.values()), arb(0)) / self.speed
        self.largest += sum(abs(arb(x)) for x in chain.bonus.values())
        # For each delay, from where it began: where the next begins, how the probabilities change, what is earned.
        self.endings = {}
        for delay, rows in chain.fires.items():
            if delay <= horizon:
                own = matrix({i: {i: fmpq(1)} for i in rows})
                lasts = own * (own * running * delay).exp()
                follows = lasts * matrix(rows)
                self.endings[delay] = follows, follows - lasts, lasts * column(chain.bonus)

    def _piece(self, earlier: Mapping[fmpq, list[arb_mat]], terms: int) -> tuple[list[arb_mat], arb_poly]:
        """The coefficients of 1/s^k in what enters the states, and the Taylor series of the result."""
        probabilities, rows, earned = self.start * 0, [], []
        for k in range(terms + 1):
            enters, gain = probabilities * self.restarts, probabilities * self.earns
            probabilities *= self.generator
            if k == 0 and not earlier:
                enters, probabilities = self.start, self.start
            for delay, began in earlier.items():
                follows, change, bonus = self.endings[delay]
                enters += began[k] * follows
                probabilities += began[k] * change
                gain += began[k] * bonus
            rows.append(enters)
            earned.append(gain[0, 0])
        kept = earned[:terms] if self.accumulated else earned[1:]
        return rows, arb_poly([x / arb.fac_ui(k) for k, x in enumerate(kept)])

    def at(self, time: Number) -> arb:
        """For a time up to the horizon."""
        total = arb(0)
        with ctx.workprec(self.precision):
            for onset, series, bound, terms in self.pieces:
                if time < onset:
                    break
                elapsed = arb(time - onset)
                rest = 2 * bound * (2 * self.speed * abs(elapsed).upper()) ** terms / arb.fac_ui(terms)
                value = series(elapsed) + arb(0, (rest if self.accumulated else 2 * self.speed * rest).upper())
                total += value if time >= onset else value.union(arb(0))
        return total


def _terms(reach: float, bits: int) -> int:
    """So many that reach^k/k! is below 2^-bits, and each further term is less than half of the last."""
    terms = int(2 * reach) + 2
    while reach and terms * math.log(reach) - math.lgamma(terms + 1) > -bits * math.log(2):
        terms += 1
    return terms
