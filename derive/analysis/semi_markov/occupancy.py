"""Where the subordinated chain of a period is at each time, as a sum of exponential terms."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy

from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.rational import Field, Polynomial, Ratio, factorised, slices
from derive.algebra.symbolic.formula import tidy
from derive.analysis.semi_markov.periods import Period
from derive.expressions.atoms import RootSum

# A linear map of functions of the time, by what it makes of t^k exp(-at) for a and k.
Functional = Callable[[sympy.Expr, int], sympy.Expr]


@dataclass(frozen=True)
class _Mode:
    """The sum of coefficients[k] t^k exp(-rate t); with a `polynomial`, over its roots, which `rate` stands for."""

    rate: sympy.Expr
    coefficients: tuple[sympy.Expr, ...]
    polynomial: sympy.Expr | None = None

    def under(self, functional: Functional) -> sympy.Expr:
        """Its image."""
        image = sympy.Add(*(c * functional(self.rate, k) for k, c in enumerate(self.coefficients)))
        return image if self.polynomial is None else RootSum(image, self.rate, self.polynomial)


def gathered(expression: sympy.Expr) -> sympy.Expr:
    """A linear combination of images, cancelled, with one sum over the roots of each polynomial."""
    sums = expression.atoms(RootSum)
    bodies: dict[tuple[sympy.Basic, ...], list[sympy.Expr]] = {}
    none = dict.fromkeys(sums, sympy.S.Zero)
    for one in sums:
        weight = expression.xreplace(none | {one: sympy.S.One}) - expression.xreplace(none)
        bodies.setdefault(one.args[1:], []).append(tidy(weight) * one.args[0])
    summed = ((tidy(sympy.Add(*terms)), roots) for roots, terms in bodies.items())
    return sympy.Add(tidy(expression.xreplace(none)), *(RootSum(body, *roots) for body, roots in summed if body != 0))


def _with_positive_lead(coefficients: list[sympy.Expr], z: sympy.Symbol) -> sympy.Expr:
    sign = -1 if coefficients[-1].could_extract_minus_sign() else 1
    return sympy.Add(*(sympy.factor_terms(sign * c) * z**n for n, c in enumerate(coefficients)))


class Occupancy:
    """`root` names the decay rates that are roots of a polynomial. The terms hold while none of `gaps` is zero."""

    def __init__(self, period: Period, root: sympy.Symbol) -> None:
        self.root, self.gaps = root, set[sympy.Expr]()
        start = period.states[0]
        if len(period.states) == 1:
            self._modes = {start: [_Mode(tidy(period.leaving(start)), (sympy.S.One,))]}
            return
        rates = [rate for rows in (period.moves, period.exits) for row in rows.values() for rate in row.values()]
        self._field = field = Field([root, *rates])
        self._variable = field.generators.index(root)
        rows = {
            i: Row(
                {j: field(rate) for j, rate in period.moves[i].items() if j != i},
                field(sympy.Add(-root, *period.exits[i].values())),
                [field(sympy.Integer(i == j)) for j in period.states],
            )
            for i in period.states
        }
        transforms = linear_systems.solve(field, rows, [start])[start]
        self._modes = {j: list(self._inverted(x)) for j, x in zip(period.states, transforms, strict=True)}

    def under(self, functional: Functional) -> dict[int, sympy.Expr]:
        """The image of the probability of each state."""
        return {j: sympy.Add(*(mode.under(functional) for mode in modes)) for j, modes in self._modes.items()}

    def _inverted(self, transform: Ratio) -> Iterator[_Mode]:
        """By the residues of a Laplace transform, which is taken at minus the root so that its poles are the rates."""
        written, z, pole = self._field.to_sympy, self.root, sympy.Dummy()
        constant, factors = factorised(transform.denominator)
        poles = [(factor, order) for factor, order in factors if factor.degrees()[self._variable]]
        self._note_gaps([factor for factor, _ in poles])
        for factor, order in poles:
            parts = [written(part) for part in slices(factor, self._variable)]
            # The factor over z - pole.
            reduced = sympy.Add(*(c * z**i * pole ** (n - 1 - i) for n, c in enumerate(parts) for i in range(n)))
            others = sympy.Mul(*(written(other) ** power for other, power in factors if other != factor))
            regular = written(transform.numerator) / (int(constant) * others * reduced**order)
            rate = tidy(-parts[0] / parts[1]) if len(parts) == 2 else z
            coefficients = []
            for k in range(order):
                slope = regular.diff(z, order - 1 - k).xreplace({z: rate, pole: rate})
                coefficients.append(tidy(-((-1) ** k) * slope / (math.factorial(k) * math.factorial(order - 1 - k))))
            yield _Mode(rate, tuple(coefficients), None if len(parts) == 2 else _with_positive_lead(parts, z))

    def _note_gaps(self, factors: list[Polynomial]) -> None:
        """Two poles meet where a resultant or a discriminant vanishes."""
        meetings = [a.resultant(b, self._variable) for a, b in itertools.combinations(factors, 2)]
        meetings += [a.discriminant(self._variable) for a in factors if a.degrees()[self._variable] > 1]
        for gap, _ in (part for meeting in meetings for part in factorised(meeting)[1]):
            if len({c > 0 for c in gap.coeffs()}) > 1:
                self.gaps.add(self._field.to_sympy(gap))
