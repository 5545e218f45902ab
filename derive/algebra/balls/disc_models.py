"""Analytic functions on the unit disc, each as a polynomial and a bound on what it leaves out.

A sum over the roots of a polynomial that depends on the variable needs these. Its roots often lie close together and
move together, and plain balls, which forget that, could tell them apart only on very short pieces.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import sympy
from flint import acb, acb_poly, acb_series, arb, ctx

from derive.algebra.balls.taylor import Expansion, SingularError, Taylor, moving_root, series_length, simple_roots

_UNIT_BOX = acb(arb(0, 1), arb(0, 1))


def _norm(coefficients: list[acb]) -> arb:
    return sum((abs(c) for c in coefficients), arb(0)).upper()


@dataclass(frozen=True)
class DiscModel:
    """Within `error` of `polynomial` wherever |u| ≤ 1. Products are cut to the length of a series."""

    polynomial: acb_poly
    error: arb

    @property
    def centre(self) -> acb:
        """An exact number near the value at u = 0."""
        return self.polynomial[0].mid()

    @property
    def spread(self) -> arb:
        """How far it can be from `centre`."""
        return (_norm((self.polynomial - self.centre).coeffs()) + self.error).upper()

    @property
    def least(self) -> arb:
        """A lower bound on the modulus; it is negative if the function may vanish."""
        return (abs(self.centre) - self.spread).lower()

    @property
    def most(self) -> arb:
        """An upper bound on the modulus."""
        return (_norm(self.polynomial.coeffs()) + self.error).upper()

    def __add__(self, other: Any) -> DiscModel:
        other = _model(other)
        return DiscModel(self.polynomial + other.polynomial, self.error + other.error)

    def __mul__(self, other: Any) -> DiscModel:
        if not isinstance(other, DiscModel):
            return DiscModel(self.polynomial * other, self.error * abs(other))
        product = (self.polynomial * other.polynomial).coeffs()
        error = _norm(product[ctx.cap :])
        for first, second in ((self, other), (other, self)):
            error += 0 if first.error.is_zero() else first.error * second.most
        return DiscModel(acb_poly(product[: ctx.cap]), error.upper())

    __radd__, __rmul__ = __add__, __mul__

    def through(self, method: str) -> DiscModel:
        """A function of this one, by Taylor's theorem at the centre."""
        count, spread = ctx.cap, self.spread
        if method in ("inv", "log") and not self.least > 0:
            raise SingularError
        series = getattr(acb_series([self.centre, 1], prec=count), method)()
        if method in ("inv", "log"):  # both are bounded by a geometric series
            ratio = spread / abs(self.centre)
            remainder = ratio**count / (1 - ratio) / (abs(self.centre) if method == "inv" else 1)
        else:
            with series_length(count + 1):
                wide = getattr(acb_series([self.centre + spread * _UNIT_BOX, 1], prec=count + 1), method)()
            remainder = abs(wide[count]) * spread**count
        offset, total = self + -self.centre, _model(acb(0))
        for order in reversed(range(count)):
            total = total * offset + series[order]
        if not (remainder + total.error).is_finite():
            raise SingularError
        return DiscModel(total.polynomial, (total.error + remainder).upper())


def _model(value: Any) -> DiscModel:
    return value if isinstance(value, DiscModel) else DiscModel(acb_poly([value]), arb(0))


class _OnDisc(Expansion):
    def applied(self, method: str, argument: Any) -> Any:
        return argument.through(method) if isinstance(argument, DiscModel) else super().applied(method, argument)

    def moving_roots(self, coefficients: list[Any]) -> list[Any]:
        models = list(map(_model, coefficients))
        series = [acb_series(model.polynomial.coeffs(), prec=ctx.cap) for model in models]
        here = acb_poly([model.polynomial[0] for model in models])
        guesses = (moving_root(series, start.mid(), here.derivative()(start)) for start in simple_roots(here))
        roots = [_root_near(acb_poly([c.mid() for c in guess.coeffs()]), models) for guess in guesses]
        if not all((first + second * acb(-1)).least > 0 for first, second in combinations(roots, 2)):
            raise SingularError
        return roots


def _root_near(guess: acb_poly, coefficients: list[DiscModel]) -> DiscModel:
    """By Rouché's theorem there is one root within a distance at which the linear term outweighs all others."""
    shifted, centre = list(coefficients), DiscModel(guess, arb(0))
    for done in range(len(shifted) - 1):
        for k in reversed(range(done, len(shifted) - 1)):
            shifted[k] = shifted[k] + shifted[k + 1] * centre
    slope = shifted[1].least
    distance = (2 * shifted[0].most / slope + arb(2) ** -ctx.prec * abs(guess[0])).upper()
    others = sum((part.most * distance**k for k, part in enumerate(shifted) if k != 1), arb(0))
    if not (slope > 0 and (others < slope * distance or shifted[0].most.is_zero())):
        raise SingularError
    return DiscModel(guess, distance)


def disc_model(taylor: Taylor, centre: arb, radius: arb, count: int) -> DiscModel | None:
    """The expression at `centre + radius*u`, with `count` coefficients. None if it may be singular on that disc."""
    known: dict[sympy.Basic, Any] = {taylor.variable: DiscModel(acb_poly([centre, radius]), arb(0))}
    try:
        with series_length(count):
            return _model(_OnDisc(known, taylor.constants)(taylor.expression))
    except SingularError:
        return None
