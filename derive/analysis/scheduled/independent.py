"""Means over the cycle for independent units: the decision diagram is evaluated on Taylor series in the time.

The mean of a product is not the product of the means. The remainder is bounded, since a Markov chain never enlarges
the 1-norm of a row: no later derivative of order K exceeds the norm of p·Q^K, with Q the generator of all the units.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import sympy
from flint import arb, arb_mat, arb_poly, ctx, fmpq

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.boolean.probability import in_ring
from derive.analysis.scheduled.numerical import Evolution, Gain
from derive.analysis.scheduled.processes import Units
from derive.analysis.scheduled.timetable import Timetable
from derive.expressions.atoms import t
from derive.models.jumping import Jumping

_MOST_BITS = 400


class Chance(NamedTuple):
    """The probability of being down and the frequency of going down, as series."""

    down: arb_poly
    flow: arb_poly

    def __sub__(self, other: "Chance") -> "Chance":
        return Chance(self.down - other.down, self.flow - other.flow)


def failures(process: Jumping) -> Gain:
    """Counts the moves from up states to down states."""
    chain = process.with_jumps_as_rates()
    pairs = ((i, j) for i in chain.up for j in (chain.down if process.jumps else chain.rates[i]) if j in chain.down)
    return Gain({}, dict.fromkeys(pairs, sympy.S.One))


class Together:
    """The units of a system on one timetable."""

    def __init__(self, name: str, units: Units, values: Values) -> None:
        self.units = units
        self.used = {variable: units.processes[variable] for variable in units.root.variables}
        processes = list(dict.fromkeys(process for process, _, _ in self.used.values()))
        self.timetable = Timetable([jump for process in processes for jump in process.jumps], values)
        self.name, self.processes = name, processes

    def _evolutions(self) -> dict[Jumping, Evolution]:
        return {x: Evolution(self.name, x, failures(x), self.timetable) for x in self.processes}

    @property
    def is_plain(self) -> bool:
        """Whether no jump is a failure, and no unit alternates from cycle to cycle: either could act in step."""
        for process, evolution in self._evolutions().items():
            down = process.chain.down
            if any(i not in down and j in down for jump in process.jumps for i, j in jump.targets.items()):
                return False
            if not all(any(i in evolution.graph[i] for i in members) for members in evolution.classes):
                return False
        return True

    def _system(self, members: Mapping[Jumping, Chance], order: int) -> Chance:
        def mix(p: Chance, high: Chance, low: Chance) -> Chance:
            gap = high - low
            flow = p.flow * gap.down + p.down * gap.flow
            return Chance(low.down + (p.down * gap.down).truncate(order), low.flow + flow.truncate(order))

        one, zero = Chance(arb_poly([1]), arb_poly([])), Chance(arb_poly([]), arb_poly([]))

        def group(variable: str) -> Chance:
            process, count, need = self.used[variable]
            at_least = [one] + [zero] * (count - need + 1)
            for _ in range(count):
                at_least[1:] = [mix(members[process], *pair) for pair in pairwise(at_least)]
            return at_least[-1]

        return in_ring(self.units.root, group, one, mix)

    def down_now(self) -> Number:
        """The probability of being down at the time t."""
        rows = {process: evolution.at(t) for process, evolution in self._evolutions().items()}
        chances = {x: Chance(arb_poly([sum(row[0, i] for i in x.chain.down)]), arb_poly([])) for x, row in rows.items()}
        return self._system(chances, 1).down[0]

    def mean(self, of_flow: bool) -> Number:
        """The long-run unavailability, or the failure frequency."""
        bits = min(ctx.prec, _MOST_BITS)
        with ctx.workprec(3 * bits):
            evolutions = self._evolutions()
            rows = {process: evolution.settled for process, evolution in evolutions.items()}
            total, error = arb(0), arb(0)
            for stretch in self.timetable.one_cycle():
                pending = [stretch.length]
                while pending:
                    length = pending.pop()
                    area, remainder = self._area(evolutions, rows, length, bits // 2, of_flow)
                    if not remainder.is_finite():
                        return arb("nan")
                    if remainder.upper() > arb(2) ** -bits:
                        pending += [length / 2] * 2
                        continue
                    weight = arb(fmpq(length.p, length.q))
                    total, error = total + area * weight, error + remainder * weight
                    rows = {process: row * evolutions[process].drift(length) for process, row in rows.items()}
                rows = {process: row * evolutions[process].jump(stretch) for process, row in rows.items()}
            if total.is_zero():
                return fmpq(0)
            cycle = self.timetable.cycle
            return (total + arb(0, error.upper())) / fmpq(cycle.p, cycle.q)

    def _area(
        self,
        evolutions: Mapping[Jumping, Evolution],
        rows: Mapping[Jumping, arb_mat],
        length: sympy.Expr,
        order: int,
        of_flow: bool,
    ) -> tuple[arb, arb]:
        """The mean over a time of this length, and a bound on its error."""
        members, norms, highest = {}, {}, {}
        for process, evolution in evolutions.items():
            n, generator = evolution.size, evolution.generator
            step = generator * evolution.number(length * self.timetable.unit)
            reading = arb_mat([[int(i in process.chain.down), generator[i, n]] for i in range(n + 2)])
            terms = [rows[process]]
            for k in range(1, order + 1):
                terms.append(terms[-1] * step / k)
            read = [term * reading for term in terms[:-1]]
            members[process] = Chance(arb_poly([x[0, 0] for x in read]), arb_poly([x[0, 1] for x in read if of_flow]))
            norms[process] = arb_poly([sum(map(abs, term.entries()[:n]), arb(0)).upper() for term in terms])
            highest[process] = sum(generator[i, n] for i in range(n))
        bound, rate = arb_poly([1]), arb(0)
        for process, count, _ in self.used.values():
            rate += count * highest[process]
            for _ in range(count):
                bound = (bound * norms[process]).truncate(order + 1)
        chance = self._system(members, order)
        area = (chance.flow if of_flow else chance.down).integral()(arb(1))
        return area, bound[order] * (rate if of_flow else 1)
