"""The numerical expressions of Open-PSA as exact SymPy expressions in the mission time t."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Literal

import sympy
from sympy import Expr

from derive.errors import DeriveError, InputError, UnsupportedError, shorten
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.expressions.syntax import exact_number
from derive.spec.importers import psa_periodic
from derive.spec.importers.documents import Element

# Under these laws a failed component is restored, so their probability is not that of a lifetime.
RENEWING = ("GLM", "periodic-test")
MISSION_TIMES = ("system-mission-time", "mission-time")  # the second is XFTA's
Bound = Literal["positive", "at least 0", "from 0 to 1", "0 or 1"]
_NUMBER = re.compile(r"([-+]?)((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)")


def _quotient(first: Expr, *others: Expr) -> Expr:
    return first * guarded.power(sympy.Mul(*others), sympy.S.NegativeOne)


def _exponential(rate: Expr, time: Expr) -> Expr:
    return 1 - guarded.exp(-rate * time)


def _weibull(scale: Expr, shape: Expr, delay: Expr, time: Expr) -> Expr:
    age = time if delay == 0 else sympy.Max(time - delay, 0)
    return 1 - guarded.exp(-guarded.power(_quotient(age, scale), shape))


def _repairable(on_demand: Expr, failure: Expr, repair: Expr, time: Expr) -> Expr:
    if failure + repair == 0:
        return on_demand
    limit = _quotient(failure, failure + repair)
    return limit + (on_demand - limit) * guarded.exp(-(failure + repair) * time)


def _logarithm(number: Expr) -> Expr:
    if number.is_nonpositive:
        raise InputError("the logarithm of a number that is not positive")
    return sympy.log(number)


# By tag and number of arguments; None stands for any number from one. A random deviate gives its mean.
_FUNCTIONS: dict[tuple[str, int | None], Callable[..., Expr]] = {
    **{(tag, 0): lambda: t for tag in MISSION_TIMES},
    ("pi", 0): lambda: sympy.pi,
    ("neg", 1): lambda x: -x,
    ("add", None): sympy.Add,
    ("sub", None): lambda first, *others: first - sympy.Add(*others),
    ("mul", None): sympy.Mul,
    ("div", None): _quotient,
    ("pow", 2): guarded.power,
    ("sqrt", 1): lambda x: guarded.power(x, sympy.S.Half),
    ("exp", 1): guarded.exp,
    ("log", 1): _logarithm,
    ("log10", 1): lambda x: _logarithm(x) / sympy.log(10),
    ("abs", 1): sympy.Abs,
    ("floor", 1): sympy.floor,
    ("ceil", 1): lambda x: -sympy.floor(-x),
    ("min", None): sympy.Min,
    ("max", None): sympy.Max,
    ("mean", None): lambda *terms: sympy.Add(*terms) / len(terms),
    ("exponential", 2): _exponential,
    ("Weibull", 4): _weibull,
    ("GLM", 4): _repairable,
    ("periodic-test", 4): psa_periodic.renewed_at_once,
    ("periodic-test", 5): psa_periodic.repaired,
    ("periodic-test", 11): psa_periodic.in_full,
    ("uniform-deviate", 2): lambda low, high: (low + high) / 2,
    ("normal-deviate", 2): lambda mean, _: mean,
    ("lognormal-deviate", 2): lambda centre, spread: guarded.exp(centre + spread**2 / 2),
    ("lognormal-deviate", 3): lambda mean, *_: mean,
    ("gamma-deviate", 2): lambda shape, scale: shape * scale,
    ("beta-deviate", 2): lambda alpha, beta: _quotient(alpha, alpha + beta),
}
_FAILURE: tuple[str, Bound] = ("failure rate", "at least 0")
_REPAIR: tuple[str, Bound] = ("repair rate", "at least 0")
_PERIOD: tuple[str, Bound] = ("test period", "positive")
_FIRST: tuple[str, Bound] = ("time of the first test", "at least 0")
_TIME: tuple[str, Bound] = ("time", "at least 0")
# What the arguments of a law are, and the values that they can take.
_ARGUMENTS: dict[tuple[str, int], tuple[tuple[str, Bound] | None, ...]] = {
    ("exponential", 2): (_FAILURE, _TIME),
    ("Weibull", 4): (("scale", "positive"), ("shape", "positive"), None, _TIME),
    ("GLM", 4): (("probability of failure on demand", "from 0 to 1"), _FAILURE, _REPAIR, _TIME),
    ("periodic-test", 4): (_FAILURE, _PERIOD, _FIRST, _TIME),
    ("periodic-test", 5): (_FAILURE, _REPAIR, _PERIOD, _FIRST, _TIME),
    ("periodic-test", 11): (
        _FAILURE,
        ("failure rate during a test", "at least 0"),
        _REPAIR,
        _PERIOD,
        _FIRST,
        ("probability of failure due to a test", "from 0 to 1"),
        ("test duration", "at least 0"),
        ("availability during a test", "0 or 1"),
        ("probability of detection", "from 0 to 1"),
        ("probability of a bad restart", "from 0 to 1"),
        _TIME,
    ),
    ("normal-deviate", 2): (None, ("standard deviation", "at least 0")),
    ("lognormal-deviate", 2): (None, ("standard deviation", "at least 0")),
    ("lognormal-deviate", 3): (("mean", "at least 0"), ("error factor", "at least 0"), ("level", "from 0 to 1")),
    ("gamma-deviate", 2): (("shape", "positive"), ("scale", "positive")),
    ("beta-deviate", 2): (("first shape", "positive"), ("second shape", "positive")),
}
Require = Callable[[Element, str, Expr, Bound], None]


def unsupported(element: Element, detail: str = "") -> UnsupportedError:
    """The refusal of an element by its name; `detail` ends the sentence."""
    return UnsupportedError(f"the Open-PSA element <{shorten(element.tag)}> is not supported{detail}", element.location)


def truth(element: Element) -> bool:
    """The value of a <constant> or <bool>."""
    value = element.required("value").casefold()
    if value not in ("true", "false", "1", "0"):
        raise element.error(f"a <{element.tag}> is true or false, not '{shorten(value)}'")
    return value in ("true", "1")


def expression(element: Element, parameter: Callable[[Element], Expr], require: Require) -> Expr:
    """`parameter` gives the meaning of a <parameter> reference, and `require` holds an argument to its bound."""
    try:
        if element.tag in ("float", "int", "bool", "parameter") and element.children:
            raise unsupported(element.children[0], f" inside <{element.tag}>")
        if element.tag in ("float", "int"):
            return _number(element.required("value"))
        if element.tag == "bool":
            return sympy.Integer(int(truth(element)))
        if element.tag == "parameter":
            return parameter(element)
        count = len(element.children)
        function = _FUNCTIONS.get((element.tag, count)) or (_FUNCTIONS.get((element.tag, None)) if count else None)
        if function is None:
            known = any(tag == element.tag for tag, _ in _FUNCTIONS)
            raise unsupported(element, f" with {count} argument(s)" if known else "")
        arguments = [expression(child, parameter, require) for child in element.children]
        _check_arguments(element, arguments, require)
        try:
            value = function(*arguments)
        except (TypeError, ValueError, ArithmeticError):
            value = sympy.nan
        if value.has(sympy.nan, sympy.zoo, sympy.I):
            raise InputError(f"<{element.tag}> does not give a real number")
        return value
    except DeriveError as error:
        raise error.at(element.location) from None


def _check_arguments(law: Element, arguments: list[Expr], require: Require) -> None:
    meanings = _ARGUMENTS.get((law.tag, len(arguments)), ())
    for child, argument, meaning in zip(law.children, arguments, meanings, strict=False):
        if meaning:
            require(child, f"the {meaning[0]} of <{law.tag}>", argument, meaning[1])
    if (law.tag, len(arguments)) == ("periodic-test", 11):
        share = _quotient(arguments[6], arguments[3])
        require(law.children[6], "the share of the period that a test takes", share, "from 0 to 1")
    if law.tag == "uniform-deviate":
        require(law, "the width of <uniform-deviate>", arguments[1] - arguments[0], "at least 0")


@lru_cache(maxsize=1024)
def _number(text: str) -> Expr:
    if not (match := _NUMBER.fullmatch(text.replace("−", "-"))):
        raise InputError(f"'{shorten(text)}' is not a number", hint="Write a decimal point." if "," in text else "")
    return sympy.Rational(*exact_number(match[2]).as_integer_ratio()) * (-1 if match[1] == "-" else 1)
