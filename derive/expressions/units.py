"""Units and dimensions. Only time converts; any other word, such as kW or EUR, is a dimension of its own."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from derive.errors import InputError
from derive.expressions.atoms import TIME_POWER, Diff, Measure, Series, t
from derive.expressions.plain import plain
from derive.expressions.syntax import exact_number

TIME = "time"
HOURS = {
    "ms": sympy.Rational(1, 3_600_000),
    "s": sympy.Rational(1, 3600),
    "min": sympy.Rational(1, 60),
    "h": sympy.Integer(1),
    "d": sympy.Integer(24),
    "week": sympy.Integer(168),
    "month": sympy.Integer(730),
    "year": sympy.Integer(8760),
}
_SPELLINGS = {
    "ms": "millisecond milliseconds мс",
    "s": "sec secs second seconds с сек",
    "min": "mins minute minutes мин хв",
    "h": "hr hrs hour hours ч час часов година годин",
    "d": "day days сут сутки доба добу день дн",
    "week": "weeks wk тиждень неделя",
    "month": "months mo міс мес",
    "year": "years yr yrs y a annum рік років лет",
}
_TIME_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_COUNTED = {"failure", "failures", "repair", "repairs", "event", "events", "demand", "dimensionless", "probability"}
_FAILURES_PER_HOUR = {
    "fit": sympy.Rational(1, 10**9),
    "fits": sympy.Rational(1, 10**9),
    "fpmh": sympy.Rational(1, 10**6),
}
_MULTIPLES = {"%": sympy.Rational(1, 100), "thousand": 1000, "million": 10**6, "billion": 10**9}
_FACTOR = re.compile(
    r"\s*(?:([/()*·⋅×]|per\b)|(\d+(?:\.\d+)?(?:e[-+]?\d+)?|[^\W\d]+|[%$€£₴₽])\.?(?:\^?\(?(-\d)\)?|\^?(\d))?)"
)

# Powers by base dimension; None where it is not known.
Dimension = Mapping[str, sympy.Rational] | None


@dataclass(frozen=True)
class Unit:
    """`factor` times `time_unit` to the power of time in `dimension`."""

    text: str
    dimension: Mapping[str, sympy.Rational]
    factor: sympy.Rational
    time_unit: str | None

    def scale(self, base: str | None) -> sympy.Rational:
        """What a value in this unit is multiplied by to be in the time unit `base`."""
        if self.time_unit is None:
            return self.factor
        return self.factor * (HOURS[self.time_unit] / HOURS[base or "h"]) ** self.dimension.get(TIME, 0)


def time_word(word: str, language: str = "en") -> str | None:
    if word.casefold() != "год":
        return _TIME_WORDS.get(word.casefold())
    if language == "en":
        hint = "Set 'language' to uk or ru, or write h or year."
        raise InputError("the unit 'год' is an hour in Ukrainian and a year in Russian", hint=hint)
    return "h" if language == "uk" else "year"


def read_unit(text: str, language: str = "en") -> Unit:
    source = unicodedata.normalize("NFKC", text).replace("−", "-").replace("**", "^").strip()
    dimension: dict[str, sympy.Rational] = {}
    factor, time_unit = sympy.S.One, None
    position, direction = 0, 1  # everything after a slash is below the line, as in 1/km/h and 1/(km h)
    while position < len(source) and source != "-":
        match = _FACTOR.match(source, position)
        if not match:
            raise InputError(f"the unit '{text}' cannot be read", hint="Write it like h, 1/h, per year, FIT or EUR/h.")
        position, word = match.end(), match[2]
        direction = -1 if match[1] in ("/", "per") else direction
        if not word or word.casefold() in _COUNTED:
            continue
        power = direction * int(match[3] or match[4] or 1)
        if word.casefold() in _FAILURES_PER_HOUR:
            factor *= _FAILURES_PER_HOUR[word.casefold()] ** power
            word, power = "h", -power
        if word[0].isdigit() or word.casefold() in _MULTIPLES:
            number = sympy.S(_MULTIPLES.get(word.casefold()) or exact_number(word))
            if number == 0:
                raise InputError(f"the unit '{text}' has a factor of zero")
            factor *= number**power
            continue
        if unit := time_word(word, language):
            time_unit = time_unit or unit
            factor *= (HOURS[unit] / HOURS[time_unit]) ** power
            word = TIME
        dimension[word] = dimension.get(word, sympy.S.Zero) + power
    return Unit(text, {name: power for name, power in dimension.items() if power}, factor, time_unit)


def of_time(power: int) -> dict[str, sympy.Rational]:
    return {TIME: sympy.Integer(power)} if power else {}


def dimension_text(dimension: Mapping[str, sympy.Rational], time_unit: str = TIME) -> str:
    """Such as `1/h`; empty for a pure number."""
    units = [sympy.Symbol(time_unit if name == TIME else name) ** power for name, power in dimension.items()]
    return plain(sympy.Mul(*units)).replace('"', "") if units else ""


def dimension_of(expression: sympy.Basic, known: Mapping[sympy.Symbol, Dimension]) -> Dimension:
    """Raises where unlike dimensions are added, or a function is applied to one. A number in a sum fits anything."""

    def agreed(parts: list[sympy.Basic]) -> Dimension:
        found = [d for part in parts if not part.is_number and (d := dimension_of(part, known)) is not None]
        for other in found[1:]:
            if other != found[0]:
                first, second = (dimension_text(d) or "a pure number" for d in (found[0], other))
                raise InputError(f"{plain(expression)} mixes dimensions: {first} and {second}")
        return found[0] if found else None

    if expression.is_Symbol:
        return known.get(expression, of_time(1) if expression == t else None)
    if isinstance(expression, Measure):
        return of_time(TIME_POWER.get(expression.measure, 0))
    if expression.is_number:
        return {}
    if expression.is_Add or isinstance(expression, sympy.Min | sympy.Max | sympy.Abs):
        return agreed(list(expression.args))
    if isinstance(expression, sympy.Sum | Series):
        return dimension_of(expression.args[0], known)
    if isinstance(expression, Diff):
        return _product([(expression.args[0], 1), (expression.args[1], -1)], known)
    if expression.is_Mul:
        return _product([(factor, 1) for factor in expression.args], known)
    if expression.is_Pow:
        if expression.exp.is_Rational:
            return _product([(expression.base, expression.exp)], known)
        return {} if dimension_of(expression.base, known) == {} else None
    if isinstance(expression, sympy.exp | sympy.sin | sympy.cos):
        argument = expression.args[0]
        # In exp(-0.001*t) the number stands for a rate.
        if (
            (inner := dimension_of(argument, known))
            and abs(argument.as_coeff_Mul()[0]) == 1
            and argument.free_symbols != {t}
        ):
            raise InputError(f"the argument of {plain(expression)} has the dimension {dimension_text(inner)}")
        return {}
    return None


def _product(factors: list[tuple[sympy.Basic, sympy.Rational]], known: Mapping[sympy.Symbol, Dimension]) -> Dimension:
    total: dict[str, sympy.Rational] = {}
    parts = [(dimension_of(factor, known), power) for factor, power in factors]
    for dimension, power in parts:
        if dimension is None:
            return None
        for name, own in dimension.items():
            total[name] = total.get(name, sympy.S.Zero) + own * power
    return {name: power for name, power in total.items() if power}
