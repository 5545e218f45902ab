"""The laws of random times, and what formulas need of them. A general law stays symbolic until it is given a form."""

# mypy: allow-subclassing-any
from __future__ import annotations

from typing import Any

import sympy
from sympy.core.symbol import Str

# The number of arguments of each family. A mixture's last two are laws.
FAMILIES = {"exponential": 1, "fixed": 1, "uniform": 2, "erlang": 2, "gamma": 2, "weibull": 2, "lognormal": 2}
FAMILIES |= {"mixture": 3}


class Distribution(sympy.Expr):
    """A family with its parameters. That of the family "general" has one: its name, for which a law may be put in."""

    is_commutative = True

    def __new__(cls, family: Any, *parameters: Any) -> Distribution:
        family = Str(family) if isinstance(family, str) else family
        if family.name == "general" and isinstance(parameters[0], Distribution):
            return parameters[0]
        made: Distribution = super().__new__(cls, family, *map(sympy.S, parameters))
        return made

    @property
    def family(self) -> str:
        """A key of `FAMILIES`, or "general"."""
        return str(self.args[0].name)

    @property
    def parameters(self) -> tuple[Any, ...]:
        """In the order in which they are written."""
        return tuple(self.args[1:])

    @property
    def is_number(self) -> bool:
        return False


class Transform(sympy.Function):
    """E[X^k exp(-sX)] for a law without a closed form of it. `laplace` is k = 0, and `mean` is s = 0, k = 1."""

    @classmethod
    def eval(cls, law: Distribution, s: sympy.Expr, k: sympy.Integer) -> sympy.Expr | None:
        return _closed_transform(law, s, int(k))

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        law, s, k = self.args
        return -Transform(law, s, k + 1) if argindex == 2 else super().fdiff(argindex)


class Cdf(sympy.Function):
    """P(X <= x) for x >= 0, where the law has no closed form of it."""

    @classmethod
    def eval(cls, law: Distribution, x: sympy.Expr) -> sympy.Expr | None:
        return _closed_cdf(law, x)


def as_law(time: sympy.Expr) -> Distribution:
    """A law as it is, and a time as the law of that fixed time."""
    return time if isinstance(time, Distribution) else Distribution("fixed", time)


def transform(law: Distribution, s: sympy.Expr, k: int = 0) -> sympy.Expr:
    """E[X^k exp(-sX)]."""
    return Transform(law, s, k)


def mean(law: Distribution) -> sympy.Expr:
    """E[X]."""
    return Transform(law, 0, 1)


def density(law: Distribution, x: sympy.Expr) -> sympy.Expr | None:
    """For x > 0. None unless it is one smooth formula there."""
    if law.family == "exponential":
        return law.parameters[0] * sympy.exp(-law.parameters[0] * x)
    if law.family in ("erlang", "gamma"):
        shape, rate = law.parameters
        return rate**shape * x ** (shape - 1) * sympy.exp(-rate * x) / sympy.factorial(shape - 1)
    if law.family == "weibull":
        shape, scale = law.parameters
        return shape / scale * (x / scale) ** (shape - 1) * sympy.exp(-((x / scale) ** shape))
    if law.family == "lognormal":
        mu, sigma = law.parameters
        return sympy.exp(-((sympy.log(x) - mu) ** 2) / (2 * sigma**2)) / (x * sigma * sympy.sqrt(2 * sympy.pi))
    return None


def _closed_transform(law: Distribution, s: sympy.Expr, k: int) -> sympy.Expr | None:
    family, given = law.family, law.parameters
    if s == 0 and k == 0:
        return sympy.S.One
    if family == "fixed":
        return given[0] ** k * sympy.exp(-s * given[0])
    if family in ("exponential", "erlang", "gamma"):
        shape, rate = given if len(given) == 2 else (sympy.S.One, given[0])
        return sympy.Mul(*(shape + i for i in range(k))) * rate**shape / (rate + s) ** (shape + k)
    if family == "mixture":
        return given[0] * Transform(given[1], s, k) + (1 - given[0]) * Transform(given[2], s, k)
    if family == "uniform":
        low, high = given
        if s == 0:
            return sympy.Add(*(low**i * high ** (k - i) for i in range(k + 1))) / (k + 1)
        z = sympy.Dummy()
        plain = (sympy.exp(-z * low) - sympy.exp(-z * high)) / (z * (high - low))
        return (-1) ** k * plain.diff(z, k).xreplace({z: s})
    if family == "weibull" and s == 0:
        return given[1] ** k * sympy.factorial(k / given[0])
    if family == "lognormal" and s == 0:
        return sympy.exp(k * given[0] + k**2 * given[1] ** 2 / 2)
    return None


def _closed_cdf(law: Distribution, x: sympy.Expr) -> sympy.Expr | None:
    family, given = law.family, law.parameters
    if family == "exponential":
        return 1 - sympy.exp(-given[0] * x)
    if family in ("erlang", "gamma") and given[0].is_Integer:
        stages = (((given[1] * x) ** i / sympy.factorial(i)) for i in range(given[0]))
        return 1 - sympy.exp(-given[1] * x) * sympy.Add(*stages)
    if family == "weibull":
        return 1 - sympy.exp(-((x / given[1]) ** given[0]))
    if family == "mixture":
        return given[0] * Cdf(given[1], x) + (1 - given[0]) * Cdf(given[2], x)
    return None
