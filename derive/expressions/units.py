"""Units and dimensions. Only time converts; any other word, such as kW or EUR, is a dimension of its own."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import sympy

from derive.errors import InputError
from derive.expressions import guarded
from derive.expressions.atoms import Approximation, Diff, Laplace, Measure, Optimum, Rounded, t
from derive.expressions.distributions import Density, OfLaw, Transform
from derive.expressions.names import SUPERSCRIPT_DIGITS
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
    "s": "sec secs second seconds с сек секунд секунда секунди секунды",
    "min": "mins minute minutes мин минут минута минуты хв хвилин хвилина хвилини",
    "h": "hr hrs hour hours ч час часа часов година годин години годину",
    "d": "day days сут сутки суток доба доби добу діб день дн дня дні днів дней",
    "week": "weeks wk тиждень тижні тижнів неделя недели неделю недель",
    "month": "months mo міс місяць місяці місяців мес месяц месяца месяцев",
    "year": "years yr yrs y a annum рік роки років года лет",
}
_TIME_WORDS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_COUNTED = {"failure", "failures", "repair", "repairs", "event", "events", "demand", "dimensionless", "probability"}
_FAILURES_PER_HOUR = {
    "fit": sympy.Rational(1, 10**9),
    "fits": sympy.Rational(1, 10**9),
    "fpmh": sympy.Rational(1, 10**6),
}
UNIT_WORDS = frozenset({*_TIME_WORDS, *_FAILURES_PER_HOUR})
_MULTIPLES = {"%": sympy.Rational(1, 100), "thousand": 1000, "million": 10**6, "billion": 10**9}
_FACTOR = re.compile(
    r"""\s*(?:(?P<operator>[/()*·⋅×]|per\b)
    |(?P<word>\d+(?:\.\d+)?(?:e[-+]?\d+)?|[^\W\d]+|[%$€£₴₽])\.?
     (?P<power>\^?\(-\d+\)|\^\(\+?\d+\)|\^?-\d+|\^?\+?\d+)?(?![\d.]))""",
    re.VERBOSE | re.IGNORECASE,
)
_SUPERSCRIPT = re.compile(f"[⁻⁺]?[{SUPERSCRIPT_DIGITS}]+")
_NOT_TIMES = ("A", "Ms", "mS")  # ampere, megasecond and millisiemens, unlike a and ms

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


@dataclass
class Clock:
    """Converts the units that stand in expressions, as in `m.reliability(1 year)`, to the spec's time unit.

    A spec that names no unit takes the first that its models use. `conversions` counts the units met so far.
    """

    unit: str | None
    language: str = "en"
    is_settled: bool = False
    conversions: int = 0
    mark: sympy.Expr = sympy.S.One  # a symbol here stands for the time unit, so that dimensions can be checked

    def size(self, word: str) -> sympy.Expr:
        """Of a unit of time or of rate."""
        unit = read_unit(word, self.language)
        if self.unit is None and self.is_settled:
            raise InputError(f"'{word}' cannot be converted, since the spec names no unit", hint="Set 'time_unit'.")
        self.unit = self.unit or unit.time_unit
        self.conversions += 1
        return unit.scale(self.unit) * self.mark ** unit.dimension[TIME]

    def settle(self) -> str | None:
        """The spec's time unit, which no later expression may choose."""
        self.is_settled = True
        return self.unit


def is_unit_word(word: str) -> bool:
    """Whether it is a unit after a number in an expression. There `a` and `y` are more likely undeclared names."""
    return word not in _NOT_TIMES and (word if len(word) == 1 else word.casefold()) in (UNIT_WORDS | {"год"}) - {
        "a",
        "y",
    }


def time_word(word: str, language: str = "en") -> str | None:
    """The key in `HOURS` that a word spells, if any."""
    if word.casefold() != "год":
        return None if word in _NOT_TIMES else _TIME_WORDS.get(word.casefold())
    if language == "en":
        hint = "Set 'language' to uk or ru, or write h or year."
        raise InputError("the unit 'год' is an hour in Ukrainian and a year in Russian", hint=hint)
    return "h" if language == "uk" else "year"


def read_unit(text: str, language: str = "en") -> Unit:
    """A unit such as `1/h`, `FIT` or `EUR per year`. The first unit of time in it becomes its `time_unit`."""
    dimension: dict[str, sympy.Rational] = {}
    factor, time_unit = sympy.S.One, None
    for word, power in _factors(text):
        if word.casefold() in _FAILURES_PER_HOUR:
            factor *= guarded.power(_FAILURES_PER_HOUR[word.casefold()], power)
            word, power = "h", -power
        if word[0].isdigit() or word.casefold() in _MULTIPLES:
            number = sympy.S(_MULTIPLES.get(word.casefold()) or exact_number(word))
            if number == 0:
                raise InputError(f"the unit '{text}' has a factor of zero")
            factor *= guarded.power(number, power)
            continue
        if unit := time_word(word, language):
            time_unit = time_unit or unit
            factor *= guarded.power(HOURS[unit] / HOURS[time_unit], power)
            word = TIME
        dimension[word] = dimension.get(word, sympy.S.Zero) + power
    return Unit(text, {name: power for name, power in dimension.items() if power}, factor, time_unit)


def _factors(text: str) -> Iterator[tuple[str, sympy.Integer]]:
    """Each word or number with its power. Up to a closing bracket, all after a slash is below the line: 1/km/h."""
    source = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub(r"^\g<0>", text))
    source = re.sub("[−–]", "-", source).replace("**", "^").strip()
    unreadable = InputError(f"the unit '{text}' cannot be read", hint="Write it like h, 1/h, per year, FIT or EUR/h.")
    position, direction, outside = 0, 1, [1]
    after_number = False
    while position < len(source) and source != "-":
        match = _FACTOR.match(source, position)
        if not match or (match["operator"] == ")" and len(outside) == 1):
            raise unreadable
        position, operator, word = match.end(), (match["operator"] or "").casefold(), match["word"]
        if operator in ("/", "per"):
            direction = -outside[-1]
        elif operator == "(":
            outside.append(direction)
        elif operator == ")":
            direction = outside.pop()
        power = (match["power"] or "1").strip("^()")
        is_number = bool(word) and word[0].isdigit()
        if len(power) > 3 or (is_number and after_number):  # 2 500 h is not 1,000 h
            raise unreadable
        after_number = is_number
        if word and word.casefold() not in _COUNTED:
            yield word, sympy.Integer(direction * int(power))


def of_time(power: int) -> dict[str, sympy.Rational]:
    """The dimension of time to this power."""
    return {TIME: sympy.Integer(power)} if power else {}


def dimension_text(dimension: Mapping[str, sympy.Rational], time_unit: str = TIME) -> str:
    """Such as `1/h`; empty for a pure number."""
    units = [sympy.Symbol(time_unit if name == TIME else name) ** power for name, power in dimension.items()]
    return plain(sympy.Mul(*units)).replace('"', "") if units else ""


def dimension_of(expression: sympy.Basic, known: Mapping[sympy.Symbol, Dimension]) -> Dimension:
    """Raises where unlike dimensions are added, or a function is applied to one. A number in a sum fits anything."""
    if expression.is_Symbol:
        return known.get(expression, of_time(1) if expression == t else None)
    if isinstance(expression, Measure):
        return None if expression.kind.subject == "reward" else of_time(expression.kind.time_power)
    if isinstance(expression, OfLaw):
        return _of_law(expression, known)
    if isinstance(expression, Optimum):
        return dimension_of(expression.args[1 if expression.is_place else 0], known)
    if isinstance(expression, Laplace):
        return _product([(expression.args[0], 1), (t, 1)], known)
    if expression.is_number:
        return {}
    if expression.is_Add or isinstance(expression, sympy.Min | sympy.Max | sympy.Abs):
        return _agreed(expression, known)
    if isinstance(expression, sympy.Sum | Approximation | Rounded):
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
        inner = dimension_of(argument, known)
        # In exp(-0.001*t) the number stands for a rate.
        if inner and abs(argument.as_coeff_Mul()[0]) == 1 and argument.free_symbols != {t}:
            raise InputError(f"the argument of {plain(expression)} has the dimension {dimension_text(inner)}")
        return {}
    return None


def _of_law(node: OfLaw, known: Mapping[sympy.Symbol, Dimension]) -> Dimension:
    is_transform = isinstance(node, Transform)
    found = dimension_of(node.args[1], known)
    if found and found != of_time(-1 if is_transform else 1) and abs(node.args[1].as_coeff_Mul()[0]) == 1:
        raise InputError(f"the argument of {plain(node)} has the dimension {dimension_text(found)}")
    return of_time(int(node.args[2]) if is_transform else -isinstance(node, Density))


def _agreed(expression: sympy.Basic, known: Mapping[sympy.Symbol, Dimension]) -> Dimension:
    dimensions = [dimension_of(part, known) for part in expression.args if not part.is_number]
    found = [dimension for dimension in dimensions if dimension is not None]
    for other in found[1:]:
        if other != found[0]:
            first, second = (dimension_text(d) or "a pure number" for d in (found[0], other))
            raise InputError(f"{plain(expression)} mixes dimensions: {first} and {second}")
    return found[0] if found else None


def _product(factors: list[tuple[sympy.Basic, sympy.Rational]], known: Mapping[sympy.Symbol, Dimension]) -> Dimension:
    total: dict[str, sympy.Rational] = {}
    parts = [(dimension_of(factor, known), power) for factor, power in factors]
    for dimension, power in parts:
        if dimension is None:
            return None
        for name, own in dimension.items():
            total[name] = total.get(name, sympy.S.Zero) + own * power
    return {name: power for name, power in total.items() if power}
