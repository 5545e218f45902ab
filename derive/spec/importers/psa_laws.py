"""The numerical expressions of Open-PSA as exact SymPy expressions in the mission time t."""

import re
from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy import Expr

from derive.errors import DeriveError, InputError, UnsupportedError, shorten
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.expressions.syntax import exact_number
from derive.spec.importers.documents import Element

# Under these laws a failed component is restored, so their probability is not that of a lifetime.
RENEWING = ("GLM", "periodic-test")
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


def _tested(rate: Expr, period: Expr, first: Expr, time: Expr) -> Expr:
    """Tests and repairs take no time. At the moment of a test, it is yet to be made."""
    tests = sympy.Max(-sympy.floor(_quotient(first - time, period)), 0)
    return _exponential(rate, time - tests * period - sympy.Min(tests, 1) * (first - period))


def _logarithm(number: Expr) -> Expr:
    if number.is_nonpositive:
        raise InputError("the logarithm of a number that is not positive")
    return sympy.log(number)


# By tag and number of arguments; None stands for any number from one. A random deviate gives its mean.
_FUNCTIONS: dict[tuple[str, int | None], Callable[..., Expr]] = {
    ("system-mission-time", 0): lambda: t,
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
    ("periodic-test", 4): _tested,
    ("uniform-deviate", 2): lambda low, high: (low + high) / 2,
    ("normal-deviate", 2): lambda mean, _: mean,
    ("lognormal-deviate", 2): lambda centre, spread: guarded.exp(centre + spread**2 / 2),
    ("lognormal-deviate", 3): lambda mean, *_: mean,
    ("gamma-deviate", 2): lambda shape, scale: shape * scale,
    ("beta-deviate", 2): lambda alpha, beta: _quotient(alpha, alpha + beta),
}


def unsupported(element: Element, detail: str = "") -> UnsupportedError:
    """The refusal of an element by its name; `detail` ends the sentence."""
    return UnsupportedError(f"the Open-PSA element <{shorten(element.tag)}> is not supported{detail}", element.location)


def expression(element: Element, parameter: Callable[[Element], Expr]) -> Expr:
    """`parameter` gives the meaning of a <parameter> reference."""
    try:
        if element.tag in ("float", "int", "parameter") and element.children:
            raise unsupported(element.children[0], f" inside <{element.tag}>")
        if element.tag in ("float", "int"):
            return _number(element.required("value"))
        if element.tag == "parameter":
            return parameter(element)
        count = len(element.children)
        function = _FUNCTIONS.get((element.tag, count)) or (_FUNCTIONS.get((element.tag, None)) if count else None)
        if function is None:
            known = any(tag == element.tag for tag, _ in _FUNCTIONS)
            raise unsupported(element, f" with {count} argument(s)" if known else "")
        arguments = [expression(child, parameter) for child in element.children]
        try:
            value = function(*arguments)
        except (TypeError, ValueError, ArithmeticError):
            value = sympy.nan
        if value.has(sympy.nan, sympy.zoo, sympy.I):
            raise InputError(f"<{element.tag}> does not give a real number")
        return value
    except DeriveError as error:
        raise error.at(element.location) from None


@lru_cache(maxsize=1024)
def _number(text: str) -> Expr:
    if not (match := _NUMBER.fullmatch(text.replace("−", "-"))):
        raise InputError(f"'{shorten(text)}' is not a number", hint="Write a decimal point." if "," in text else "")
    return sympy.Rational(*exact_number(match[2]).as_integer_ratio()) * (-1 if match[1] == "-" else 1)
