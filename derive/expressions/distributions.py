"""The laws of random times, and what formulas need of them. A general law stays symbolic until it is given a form."""

# mypy: allow-subclassing-any
from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import sympy
from sympy.core.symbol import Str

from derive.errors import NoClosedFormError

# What the arguments of each family are.
ARGUMENTS = {
    "exponential": ("rate",),
    "fixed": ("time",),
    "uniform": ("lower end", "upper end"),
    "erlang": ("number of stages", "rate"),
    "gamma": ("shape", "rate"),
    "weibull": ("shape", "scale"),
    "lognormal": ("mu", "sigma"),
    "mixture": ("probability", "law", "law"),
}
FAMILIES = {family: len(arguments) for family, arguments in ARGUMENTS.items()}
_MOST_STAGES_WRITTEN = 200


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

    def arguments(self) -> Iterator[tuple[str, sympy.Expr]]:
        """Each number in it with its name in `ARGUMENTS`, those of a mixture's laws included."""
        for name, value in zip(ARGUMENTS.get(self.family, ()), self.parameters, strict=False):
            yield from value.arguments() if isinstance(value, Distribution) else [(name, value)]


class OfLaw(sympy.Function):
    """A real function of a law and an argument, which stays as it is where it has no closed form."""

    @property
    def is_number(self) -> bool:
        return False

    def _eval_evalf(self, prec: int) -> None:
        return None

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        law, argument = self.args[:2]
        total = self.fdiff(2) * argument.diff(symbol) if argument.has(symbol) else sympy.S.Zero
        for name, value in law.arguments():
            if value.has(symbol):
                if (slope := self._by_parameter(name)) is None:
                    raise NoClosedFormError(f"the derivative by the {name} of a {law.family} law has no closed form")
                total += slope * value.diff(symbol)
        return total

    def _by_parameter(self, name: str) -> sympy.Expr | None:
        return None


class Transform(OfLaw):
    """E[X^k exp(-sX)] for a law without a closed form of it. `laplace` is k = 0, and `mean` is s = 0, k = 1."""

    @classmethod
    def eval(cls, law: Distribution, s: sympy.Expr, k: sympy.Integer) -> sympy.Expr | None:
        return _closed_transform(law, s, int(k))

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        law, s, k = self.args
        return -Transform(law, s, k + 1)

    def _by_parameter(self, name: str) -> sympy.Expr | None:
        law, s, k = self.args
        following = Transform(law, s, k + 1)
        if name == "sigma":  # the normal density solves the heat equation
            return law.parameters[1] * (k**2 * self - (2 * k + 1) * s * following + s**2 * Transform(law, s, k + 2))
        stretched = k * self - s * following
        return {"mu": stretched, "scale": stretched / law.parameters[1]}.get(name)


class Cdf(OfLaw):
    """P(X <= x) for x >= 0, where the law has no closed form of it."""

    @classmethod
    def eval(cls, law: Distribution, x: sympy.Expr) -> sympy.Expr | None:
        return _closed_cdf(law, x)

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return Density(*self.args)

    def _by_parameter(self, name: str) -> sympy.Expr | None:
        law, x = self.args
        stretched, first, last = x * Density(law, x), law.parameters[0], law.parameters[-1]
        if name == "sigma":
            return -stretched * (sympy.log(x) - first) / last
        return {"mu": -stretched, "rate": stretched / last}.get(name)


class Density(OfLaw):
    """The derivative of `Cdf`, where that is not one smooth formula."""

    @classmethod
    def eval(cls, law: Distribution, x: sympy.Expr) -> sympy.Expr | None:
        if law.family == "mixture":
            share, first, second = law.parameters
            return share * Density(first, x) + (1 - share) * Density(second, x)
        return density(law, x)

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        raise NoClosedFormError("the derivative of a general density has no closed form")


def general_laws(expression: sympy.Basic) -> set[sympy.Symbol]:
    """The names of the laws in it that have no form."""
    return {law.parameters[0] for law in expression.atoms(Distribution) if law.family == "general"}


def forms_in(values: Mapping[sympy.Symbol, sympy.Basic]) -> dict[sympy.Symbol, Distribution]:
    """Those of the values that give a general law a form."""
    return {name: value for name, value in values.items() if isinstance(value, Distribution)}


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


def with_bends(node: Cdf) -> sympy.Expr:
    """That of a fixed or uniform law in `min`, `max` and `floor`, at whose bends an integral is cut."""
    law, x = node.args
    low, high = law.parameters[0], law.parameters[-1]
    if law.family == "uniform":
        return sympy.Min(1, sympy.Max(0, (x - low) / (high - low), evaluate=False), evaluate=False)
    if law.family == "fixed":
        return 1 + sympy.floor(sympy.Min(0, sympy.Max(-1, x - low, evaluate=False), evaluate=False), evaluate=False)
    return node


def _closed_transform(law: Distribution, s: sympy.Expr, k: int) -> sympy.Expr | None:
    family, given = law.family, law.parameters
    if s == 0 and k == 0:
        return sympy.S.One
    if family == "fixed":
        return given[0] ** k * sympy.exp(-s * given[0])
    if family in ("exponential", "erlang", "gamma"):
        shape, rate = given if len(given) == 2 else (sympy.S.One, given[0])
        return sympy.Mul(*(shape + i for i in range(k))) * (rate / (rate + s)) ** shape / (rate + s) ** k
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
    if x is sympy.oo or x.is_negative:
        return sympy.Integer(x is sympy.oo)
    if x == 0 and family not in ("general", "fixed", "mixture"):
        return sympy.S.Zero
    if family == "fixed" and (x - given[0]).is_Rational:
        return sympy.Integer(bool(x - given[0] >= 0))
    if family == "exponential":
        return 1 - sympy.exp(-given[0] * x)
    if family in ("erlang", "gamma") and given[0].is_Integer and given[0] <= _MOST_STAGES_WRITTEN:
        stages = (((given[1] * x) ** i / sympy.factorial(i)) for i in range(given[0]))
        return 1 - sympy.exp(-given[1] * x) * sympy.Add(*stages)
    if family == "weibull":
        return 1 - sympy.exp(-((x / given[1]) ** given[0]))
    if family == "mixture":
        return given[0] * Cdf(given[1], x) + (1 - given[0]) * Cdf(given[2], x)
    return None
