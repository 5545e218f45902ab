"""The functions of the expression language that make a law or take one, and the checks of their arguments."""

from collections.abc import Callable
from functools import partial

import sympy

from derive.errors import InputError
from derive.expressions import guarded
from derive.expressions.atoms import Laplace, Measure, t
from derive.expressions.distributions import ARGUMENTS, FAMILIES, Cdf, Density, Distribution, Transform, as_law
from derive.expressions.plain import plain

_HIGHEST_MOMENT = 30
_POSITIVE = ("rate", "shape", "scale", "sigma", "number of stages")


def check_arguments(
    law: Distribution, value_of: Callable[[sympy.Expr], sympy.Expr] = lambda x: x, at_an_end: bool = False
) -> None:
    """Refuses those whose value is known and makes no law. At the end of a range, a positive one may reach 0."""
    for name, argument in zip(ARGUMENTS.get(law.family, ()), law.parameters, strict=False):
        if isinstance(argument, Distribution):
            check_arguments(argument, value_of, at_an_end)
        elif (value := value_of(argument)).is_number and (problem := _problem(name, value, at_an_end)):
            raise InputError(f"the {name} of {plain(law)} {problem}, but is {plain(value)}")
    if law.family == "uniform":
        width = value_of(law.parameters[1] - law.parameters[0])
        if width.is_negative or (width == 0 and not at_an_end):
            raise InputError(f"the lower end of {plain(law)} must be below the upper")


def _problem(name: str, value: sympy.Expr, at_an_end: bool) -> str:
    if value.is_infinite:
        return "must be finite"
    if name in _POSITIVE and (value.is_negative or (value == 0 and not at_an_end)):
        return "must be positive"
    if name == "number of stages" and not value.is_Integer:
        return "must be a whole number"
    if name == "probability" and (value - 1).is_positive:
        return "cannot be above 1"
    return "cannot be negative" if name != "mu" and value.is_negative else ""


def _law(family: str, *given: sympy.Expr) -> Distribution:
    law = Distribution(family, *((given[0], *map(as_law, given[1:])) if family == "mixture" else given))
    check_arguments(law)
    return law


def _taken(law: sympy.Expr) -> Distribution:
    """mean(m.reliability) is more likely meant as an average over time than as that of a fixed time."""
    if not isinstance(law, Distribution) and law.has(t, Measure):
        raise InputError(f"{plain(law)} is not a law")
    return as_law(law)


def _moment(law: sympy.Expr, *given: sympy.Expr) -> sympy.Expr:
    if len(given) not in (1, 2) or not (given[0].is_Integer and 0 <= given[0] <= _HIGHEST_MOMENT):
        raise InputError(f"moment takes a law, a whole number up to {_HIGHEST_MOMENT} and, if not 0, the argument s")
    s = given[1] if given[1:] else sympy.S.Zero
    if s.is_negative or s.is_infinite:
        raise InputError("the argument of a law's transform must be finite and not negative")
    for part in as_law(law).atoms(Distribution):
        if part.family in ("erlang", "gamma"):
            guarded.power(part.parameters[1] + s, part.parameters[0])  # refuses a power with too many digits
    return Transform(_taken(law), s, given[0])


def _laplace(of: sympy.Expr, s: sympy.Expr) -> sympy.Expr:
    return _moment(of, sympy.S.Zero, s) if isinstance(of, Distribution) else Laplace(of, s)


# The number of arguments, if it is fixed, and what makes the result.
CALLS: dict[str, tuple[int | None, Callable[..., sympy.Expr]]] = {
    "laplace": (2, _laplace),
    "mean": (1, lambda law: _moment(law, sympy.S.One)),
    "moment": (None, _moment),
    "cdf": (2, lambda law, x: Cdf(_taken(law), x)),
    "pdf": (2, lambda law, x: Density(_taken(law), x)),
    **{family: (count, partial(_law, family)) for family, count in FAMILIES.items()},
}
# Which arguments may be laws.
LAW_PLACES = {"mixture": (1, 2)} | dict.fromkeys(("laplace", "mean", "moment", "cdf", "pdf"), (0,))
