"""Transforms and distribution functions that have no closed form, as balls that certainly hold the true value."""

import math
from collections.abc import Callable, Sequence

from flint import acb, arb, ctx, fmpq

from derive.algebra.balls import Number
from derive.errors import UndefinedError, UnsupportedError

# The work of a quadrature grows with the cube of its bits.
_MOST_BITS = 640
_MOST_KEPT = 4096
_kept: dict[tuple[object, ...], Number] = {}


def transform(family: str, parameters: Sequence[Number], s: Number, k: int = 0) -> Number:
    """E[X^k exp(-sX)] of a Weibull or lognormal law. `s` may be complex, with a real part that is not negative."""
    if acb(s).real < 0:
        raise UnsupportedError(f"the transform of a {family} law is computed only where its argument is not negative")
    if isinstance(s, fmpq) and s == 0 and k == 0:
        return fmpq(1)
    if not all(arb(x) > 0 for x in (parameters if family == "weibull" else parameters[1:])):
        raise UndefinedError(f"the {family} law is not defined at these parameter values")
    bits = min(ctx.prec, _MOST_BITS)
    key = (family, *parameters, s, k, bits)
    is_exact = all(isinstance(x, fmpq) for x in (*parameters, s))
    if is_exact and key in _kept:
        return _kept[key]
    with ctx.workprec(bits + 30):
        first, second = map(arb, parameters)
        found = (_weibull if family == "weibull" else _lognormal)(first, second, acb(s), k, bits)
    found = found if isinstance(s, acb) else found.real
    if is_exact and len(_kept) < _MOST_KEPT:
        _kept[key] = found
    return found


def _turn(s: acb, stretch: arb, most: float) -> arb:
    """How far below the real line the path runs, so that exp(-sx) decays on it in place of oscillating."""
    if s.imag.contains(0):
        return arb(0)
    return arb(max(-most, min(most, 0.99 * float(s.arg() * stretch))))


def _weibull(shape: arb, scale: arb, s: acb, k: int, bits: int) -> acb:
    """Over u = shape ln(x/scale), in which the integrand is entire."""
    turn, order = _turn(s, shape, math.pi / 4), 1 + k / shape

    def integrand(u: acb) -> acb:
        u -= acb(0, turn)
        return (order * u - u.exp() - s * scale * (u / shape).exp()).exp()

    # A large s moves the mass to the left.
    low = -math.ceil(0.7 * bits / float(order) + float(shape * (1 + abs(s) * scale).log()))
    high = math.ceil(math.log(bits + 10 * float(order)) + 0.4)
    decay = turn.cos()
    tails = (order * low).exp() / order + (decay * arb(high).exp()).gamma_upper(order) / decay**order
    return scale**k * _integral(integrand, low, high, tails, bits)


def _lognormal(mu: arb, sigma: arb, s: acb, k: int, bits: int) -> acb:
    """Over the normal variable, whose mean the factor x^k shifts."""
    turn, median = _turn(s, 1 / sigma, 3), (mu + k * sigma**2).exp()

    def integrand(z: acb) -> acb:
        z -= acb(0, turn)
        return (-z * z / 2 - s * median * (sigma * z).exp()).exp()

    size = float(abs(s) * median)
    reach = math.ceil(math.sqrt(1.4 * bits + 9) + min(math.log1p(size) / float(sigma), math.sqrt(2 * size)))
    root = (2 * arb.pi()).sqrt()
    tails = root * (turn**2 / 2).exp() * (reach / arb(2).sqrt()).erfc()
    return (k * mu + (k * sigma) ** 2 / 2).exp() * _integral(integrand, -reach, reach, tails, bits) / root


def _integral(entire: Callable[[acb], acb], low: int, high: int, tails: arb, bits: int) -> acb:
    options = {"rel_tol": arb(2) ** -bits, "abs_tol": tails.upper(), "use_heap": True}
    error = arb(0, tails.upper())
    return acb.integral(lambda x, _: entire(x), low, high, **options) + acb(error, error)


def cdf(family: str, parameters: Sequence[Number], x: Number) -> Number:
    """P(X <= x) of a fixed, uniform, Erlang, gamma or lognormal law."""
    if isinstance(x, float):
        return fmpq(int(x > 0))
    if family == "fixed":
        return _step(x - parameters[0])
    if x <= 0:
        return fmpq(0)
    first, second = parameters
    if family == "uniform":
        if x <= first or x >= second:
            return fmpq(int(x >= second))
        share = (x - first) / (second - first)
        return share if isinstance(share, fmpq) else share.max(arb(0)).min(arb(1))
    if family == "lognormal":
        return ((first - arb(x).log()) / (second * arb(2).sqrt())).erfc() / 2
    return arb(second * x).gamma_lower(arb(first), regularized=1)


def density(family: str, parameters: Sequence[Number], x: Number) -> Number:
    """That of a uniform law. A fixed time has none."""
    if family != "uniform":
        raise UndefinedError("a fixed time has no density")
    low, high = parameters
    return (_step(x - low) - _step(x - high)) / (high - low)


def _step(x: Number) -> Number:
    return fmpq(1) if x >= 0 else fmpq(0) if x < 0 else arb(0.5, 0.5)
