"""Parameters, their units and their values."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import sympy

from derive.algebra.balls.evaluation import sign
from derive.errors import InputError, Location, shorten
from derive.expressions import reader
from derive.expressions.names import SUPERSCRIPT_DIGITS, is_name
from derive.expressions.notation import Glyph, glyph_from_latex
from derive.expressions.plain import plain
from derive.expressions.units import TIME, UNIT_WORDS, Unit, dimension_text, read_unit
from derive.spec import schema
from derive.spec.nodes import Node, Problems, colon_hint

_DETAILS = schema.record(
    {
        "value": schema.either("A constant expression.", schema.text(), {"type": "null"}),
        "unit": schema.text("Such as 1/h, FIT, per year or min."),
        "about": schema.text("What it means, for the notation table."),
        "range": schema.list_of(schema.text(), "[low, high]"),
        "latex": schema.text("How a paper writes the symbol."),
    }
)
SCHEMA = schema.named(schema.either("", schema.text(), {"type": "null"}, _DETAILS), "The symbols of the formulas.")
_BEFORE_UNIT = re.compile(rf"(?<=[\d){SUPERSCRIPT_DIGITS}])(?=\s*(?:[^\W\d]|%|/\s*(?:[^\W\d]|\())|\s+1\s*/)")
_NUMBER_AFTER_WORD = re.compile(r"[^\W\d]\.?\s+\d")


@dataclass(frozen=True)
class Parameter:
    """`value` and `range` are in the spec's time unit; dividing by `scale` gives them in `unit`."""

    name: str
    value: sympy.Expr | None = None
    unit: Unit | None = None
    about: str = ""
    range: tuple[sympy.Expr, sympy.Expr] | None = None
    glyph: Glyph | None = None
    latex: str = ""
    scale: sympy.Expr = sympy.S.One
    location: Location | None = None

    @property
    def symbol(self) -> sympy.Symbol:
        """What stands for it in formulas."""
        return sympy.Symbol(self.name)

    def check(self, value: sympy.Expr) -> None:
        """Refuses a value outside the range, or a negative one if there is no range."""
        shown = plain(value / self.scale)
        if self.range is None and sign(value, {}) < 0:
            hint = "Give it a 'range' if it may be." if self.location else ""
            raise InputError(f"'{self.name}' is negative ({shown})", hint=hint)
        if self.range is None or value in self.range:
            return
        if min(sign(value - self.range[0], {}), sign(self.range[1] - value, {})) < 0:
            low, high = (plain(bound / self.scale) for bound in self.range)
            raise InputError(f"'{self.name}' is {shown}, outside its range [{low}, {high}]")


def refuse_lost_power(text: str) -> None:
    """Pasted from a PDF, 2×10⁻³ often becomes 2×10-3, which would be 17."""
    if lost := re.search(r"(?:^|[*×·⋅∙∗])\s*10[-−–](\d+)(?![\d.])", text):
        hint = f"Write 10^-{lost[1]}, or for a difference put spaces around the minus sign."
        raise InputError(f"'{shorten(text)}' looks like a power of ten that has lost its superscript", hint=hint)


def constant(text: str) -> sympy.Expr:
    """A real number, written as an expression without names."""
    refuse_lost_power(text)
    if "%" in text:  # here it is a unit, which may be the parameter's own
        raise InputError(f"'{shorten(text)}' must be a plain number", hint="Write a percentage as a fraction.")
    value = reader.read_number(text, reader.Scope())
    if value.free_symbols or not value.is_number:
        raise InputError(f"'{text}' is not a constant")
    sign(value, {})  # refuses what is not real
    return value


def quantity(text: str, language: str = "en", names: Collection[str] = ()) -> tuple[sympy.Expr, Unit | None]:
    """A constant that may be followed by a unit of time or rate: `1/8760`, `50 FIT`, `0.01/h`, `99%`.

    A word among `names` is a unit only after a space: with a parameter d, `2d` and `2/d` might not be about days.
    """
    try:
        return constant(text), None
    except InputError as error:
        for split in list(_BEFORE_UNIT.finditer(text[:200]))[::-1]:
            try:
                value, unit = constant(text[: split.start()]), read_unit(text[split.start() :].strip(), language)
            except InputError:
                continue
            stands_apart = text[split.start()].isspace() and not unit.text.startswith("/")
            if _can_follow_a_value(unit) and (stands_apart or set(reader.words(unit.text)).isdisjoint(names)):
                return value, unit
        if "unknown name" in error.message:
            error.hint = "A value is a constant; an expression in other parameters goes under 'define'."
            if UNIT_WORDS.intersection(reader.words(text), names):
                error.hint += " A unit with the name of a parameter goes under 'unit'."
        raise


def _can_follow_a_value(unit: Unit) -> bool:
    """A time, a rate or a percentage. `5 min 30 s`, `2 h 30` and `3 1/2 h` are not products."""
    if _NUMBER_AFTER_WORD.search(re.sub(r"(?i)\bper\b", "/", unit.text)) or re.match(r"1\s*/\s*\d", unit.text):
        return False
    return unit.dimension in ({TIME: 1}, {TIME: -1}) or unit.text == "%"


def converted(value: sympy.Expr, unit: Unit, parameter: Parameter, time_unit: str | None) -> sympy.Expr:
    """A value for `parameter`, from `unit` to `time_unit`. The dimensions must agree."""
    if parameter.unit and unit.dimension != parameter.unit.dimension:
        wanted = dimension_text(parameter.unit.dimension) or "a pure number"
        raise InputError(f"'{parameter.name}' has the dimension {wanted}, so it cannot be in '{unit.text}'")
    if unit.time_unit and time_unit is None:
        raise InputError(f"'{unit.text}' cannot be converted, since the spec names no unit", hint="Set 'time_unit'.")
    return value * unit.scale(time_unit)


def check_name(key: Node, what: str) -> str:
    """The name in `key`, which must be usable in an expression without quotes."""
    if not is_name(key.name()):
        hint = "A name is letters, digits and '_', begins with a letter, and is not and, or, not or xor."
        raise key.error(f"'{key.text()}' cannot name a {what}", colon_hint(key.text()) or hint)
    return key.name()


def read_parameters(
    node: Node, time_unit: str | None, language: str, problems: Problems
) -> tuple[dict[str, Parameter], str | None]:
    """The parameters and the spec's time unit: the one named, or the one they all use, or else the hour."""
    written: dict[str, Parameter] = {}
    names = {name for name, _, _ in node.entries()}
    for name, key, entry in node.entries():
        written[name] = Parameter(name, location=key.location)  # so that a mistake here is not an unknown name later
        with problems.caught():
            written[name] = _as_written(check_name(key, "parameter"), key, entry, language, names, problems)
    used = {p.unit.time_unit for p in written.values() if p.unit and p.unit.time_unit}
    time_unit = time_unit or ("h" if len(used) > 1 else next(iter(used), None))
    return {name: _scaled(parameter, time_unit) for name, parameter in written.items()}, time_unit


def _as_written(name: str, key: Node, entry: Node, language: str, names: set[str], problems: Problems) -> Parameter:
    fields = entry.fields(_DETAILS, problems) if entry.scalar is None else {"value": entry}
    fields = {field: value for field, value in fields.items() if not value.is_empty}
    parameter = Parameter(name, about=fields["about"].text() if "about" in fields else "", location=key.location)
    if "unit" in fields:
        parameter = replace(parameter, unit=fields["unit"].read(read_unit, language))
    if "latex" in fields:
        parameter = replace(parameter, latex=fields["latex"].text(), glyph=fields["latex"].read(glyph_from_latex))
    if "range" in fields:
        with fields["range"].placed():
            low, high = (_bound(bound.text()) for bound in fields["range"].sequence(2))
            if low == high or sign(high - low, {}) < 0:
                raise InputError("the lower bound must be below the upper")
        parameter = replace(parameter, range=(low, high))
    if "value" in fields:
        with fields["value"].placed():
            value, unit = quantity(fields["value"].text(), language, names)
            if unit and parameter.unit:
                value = converted(value, unit, parameter, "h") / parameter.unit.scale("h")
            if value.is_infinite:
                raise InputError("a value must be finite")
            parameter = replace(parameter, value=value, unit=parameter.unit or unit)
            parameter.check(value)
    return parameter


def _bound(text: str) -> sympy.Expr:
    try:
        return constant(re.sub(r"(?i)\.inf|∞", "inf", text))
    except InputError as error:
        if "unknown name" in error.message:
            error.hint = "The ends of a range are plain constants, in the parameter's unit."
        raise


def _scaled(parameter: Parameter, time_unit: str | None) -> Parameter:
    scale = parameter.unit.scale(time_unit) if parameter.unit else sympy.S.One
    value = None if parameter.value is None else parameter.value * scale
    bounds = parameter.range and (parameter.range[0] * scale, parameter.range[1] * scale)
    return replace(parameter, value=value, range=bounds, scale=scale)
