"""The `requirements` section: named sets of conditions, with the options that might meet them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy

from derive.algebra.balls.evaluation import Values
from derive.errors import InputError, Location
from derive.expressions import reader
from derive.expressions.atoms import Measure
from derive.expressions.units import TIME, dimension_of, dimension_text, of_time, read_unit
from derive.spec import parameters, ranges
from derive.spec.nodes import Node, Problems
from derive.spec.ranges import Range
from derive.spec.section_schemas import OPTION, REQUIREMENT_SET
from derive.spec.spec import Spec

# In a condition, `option.mttf` is the measure of each option's model in turn.
PLACEHOLDER = "option"

_RELATIONS = {">=": ">=", "≥": ">=", "<=": "<=", "≤": "<=", ">": ">", "<": "<"}
_NUMBER_AND_UNIT = re.compile(r"(\d[\d.]*(?:[eE][-+−]?\d+)?)(?![\d.])\s*(.+)")
_SIL = re.compile(r"SIL\s*(\d+)", re.IGNORECASE)
SIL_LEVELS = (1, 2, 3, 4)
_FRACTION_AND_UNIT = re.compile(r"(\d+\s*/\s*\d+)\s+([^\W\d].*)")


@dataclass(frozen=True)
class Requirement:
    """`left relation right`, in the spec's time unit. `name` is empty if the set has just this one, unnamed."""

    name: str
    text: str
    left: sympy.Expr
    relation: str
    right: sympy.Expr
    sil: int | None = None  # the safety integrity level, if the bound was written as one

    @property
    def sides(self) -> tuple[sympy.Expr, sympy.Expr]:
        """The side that must be larger, then the other."""
        return (self.left, self.right) if self.relation[0] == ">" else (self.right, self.left)

    @property
    def strict(self) -> bool:
        """Whether equality fails it."""
        return len(self.relation) == 1

    @property
    def condition(self) -> sympy.Basic:
        """The inequality, unevaluated."""
        return sympy.Rel(self.left, self.right, self.relation, evaluate=False)


@dataclass(frozen=True)
class Option:
    """A set without options has one whose `name` is empty."""

    name: str
    requirements: tuple[Requirement, ...]
    about: str = ""
    cost: sympy.Expr | None = None
    at: Values | None = None


@dataclass(frozen=True)
class RequirementSet:
    """Conditions to be met together. `find` is the parameter whose threshold is wanted."""

    name: str
    about: str
    options: tuple[Option, ...]
    find: Range | None
    at: Values
    location: Location


def read_requirements(spec: Spec) -> dict[str, RequirementSet]:
    """The requirement sets by name. Their mistakes are raised together."""
    problems, sets = Problems(), {}
    comparisons = {key.scalar and key.name() for key, _ in getattr(spec.sections.get("comparisons"), "pairs", ()) or ()}
    for name, key, node in spec.sections["requirements"].entries() if "requirements" in spec.sections else ():
        with problems.caught():
            if name in comparisons:
                raise key.error(f"'{name}' already names a comparison")
            fields = node.fields(REQUIREMENT_SET, problems) if node.scalar is None else {"require": node}
            sets[name] = _set(name, key, fields, spec, problems)
    problems.raise_any()
    return sets


def _set(name: str, key: Node, fields: Mapping[str, Node], spec: Spec, problems: Problems) -> RequirementSet:
    at, find = ranges.read_at(fields.get("at"), spec, problems), None
    if "find" in fields:
        with problems.caught():
            found = ranges.read_ranges(fields["find"], spec)
            if len(found) != 1:
                raise fields["find"].error("'find' takes one parameter")
            find = found[0]
    require = fields["require"]
    if require.items is not None or require.pairs == []:
        raise require.error("'require' is one condition, or a mapping of names to conditions")
    conditions = [("", require)] if require.pairs is None else [(k.text(), node) for _, k, node in require.entries()]
    if "options" in fields:
        options = _options(fields["options"], conditions, spec, problems)
    else:
        options = [Option("", _requirements(conditions, None, spec, problems))]
    about = fields["about"].text() if "about" in fields else ""
    return RequirementSet(name, about, tuple(options), find, at, key.location)


def _options(node: Node, conditions: list[tuple[str, Node]], spec: Spec, problems: Problems) -> list[Option]:
    if node.items is not None:
        node = replace(node, items=None, pairs=[(item, Node(item.location, "")) for item in node.items])
    if not node.entries():
        raise node.error("'options' is empty")
    generic = any(re.search(rf"\b{PLACEHOLDER}\s*\.", condition.scalar or "") for _, condition in conditions)
    options, costs, free = [], [], []
    for _, key, entry in node.entries():
        with problems.caught():
            if key.text() == "best":
                raise key.error("an option cannot be named 'best'", "A report uses that name for the one chosen.")
            fields = entry.fields(OPTION, problems) if entry.scalar is None or entry.is_empty else {"cost": entry}
            model = fields.get("model", key)
            if generic or "model" in fields:
                model.known_name(spec.models, "model")
            if not generic and not fields.get("at"):
                hint = f"Write {PLACEHOLDER}.availability for the measure of each option's model, or give it 'at'."
                raise key.error(f"nothing in 'require' depends on the option '{key.text()}'", hint)
            cost = None
            if "cost" in fields:
                cost = fields["cost"].read(reader.read_number, spec.scope)
                costs.append((cost, fields["cost"]))
            else:
                free.append(key)
            requirements = _requirements(conditions, model.name() if generic else None, spec, problems)
            about = fields["about"].text() if "about" in fields else ""
            at = ranges.read_at(fields.get("at"), spec, problems)
            options.append(Option(key.text(), requirements, about, cost, at))
    if costs and free:
        raise free[0].error(f"the option '{free[0].text()}' has no cost", "Give every option a cost, or none.")
    ranges.check_alike(costs, spec, "the costs")
    return options


def _requirements(
    conditions: list[tuple[str, Node]], model: str | None, spec: Spec, problems: Problems
) -> tuple[Requirement, ...]:
    scope = spec.scope
    if model is not None:
        scope = replace(scope, models={**scope.models, PLACEHOLDER: scope.models[model]})
    found = []
    for name, node in conditions:
        with problems.caught(), node.placed():
            left_text, relation, right_text = _split(node.text())
            level = None if right_text in scope.names else _SIL.fullmatch(right_text)
            if level:
                left = reader.read_number(left_text, scope)
                if relation[0] != "<" or not isinstance(left, Measure):
                    raise InputError("a SIL is an upper bound on a measure", hint="Such as sif.unavailability < SIL 2.")
                relation, right = "<", sil_bound(left, int(level[1]), spec)
            elif _may_be_a_quantity(left_text, scope) and not _may_be_a_quantity(right_text, scope):
                right = reader.read_number(right_text, scope)
                left = _bound(left_text, right, scope, spec)
            else:
                left = reader.read_number(left_text, scope)
                right = _bound(right_text, left, scope, spec)
            ranges.check_alike([(left, node), (right, node)], spec, "the two sides")
            if model is not None:
                left, right = _for_model(left, model), _for_model(right, model)
            found.append(Requirement(name, node.text(), left, relation, right, int(level[1]) if level else None))
    return tuple(found)


def sil_bound(measure: Measure, level: int, spec: Spec) -> sympy.Expr:
    """What PFDavg, for a low demand, or PFH, for a high one, must stay below by IEC 61508."""
    if level not in SIL_LEVELS:
        raise InputError(f"a SIL is 1, 2, 3 or 4, not {level}")
    if measure.measure == "unavailability" and measure.time is None:
        return sympy.Rational(1, 10**level)
    if measure.measure != "failure_frequency":
        raise InputError("a SIL bounds the unavailability, for a low demand, or the failure_frequency, for a high one")
    if spec.time_unit is None:
        raise InputError("a SIL bounds the failures per hour, but the spec names no unit", hint="Set 'time_unit'.")
    return sympy.Rational(1, 10 ** (level + 4)) * read_unit("1/h", "en").scale(spec.time_unit)


def _for_model(expression: sympy.Expr, model: str) -> sympy.Expr:
    return expression.replace(
        lambda node: isinstance(node, Measure) and node.model == PLACEHOLDER, lambda m: Measure(model, *m.args[1:])
    )


def _split(text: str) -> tuple[str, str, str]:
    outside = [
        match
        for match in re.finditer("|".join(_RELATIONS), text)
        if text.count("(", 0, match.start()) == text.count(")", 0, match.start())
    ]
    if len(outside) != 1:
        hint = "Give each condition a name of its own under 'require'." if outside else "Such as pair.mttf >= 1000."
        raise InputError("a requirement compares two values with one of >=, <=, > and <", hint=hint)
    return text[: outside[0].start()].strip(), _RELATIONS[outside[0][0]], text[outside[0].end() :].strip()


def _may_be_a_quantity(text: str, scope: reader.Scope) -> bool:
    match = _NUMBER_AND_UNIT.fullmatch(text)
    words = reader.words(match[2]) if match else []
    is_declared = any(word in scope.names or word in scope.models for word in words)
    return bool(match and (words or match[2] == "%")) and not is_declared


def _bound(text: str, other: sympy.Expr, scope: reader.Scope, spec: Spec) -> sympy.Expr:
    """An expression, or a number with a unit that fits the `other` side: `10 years`, `99.9%`, `5 min/year`."""
    match = _NUMBER_AND_UNIT.fullmatch(text)
    if match is None or not _may_be_a_quantity(text, scope):
        return reader.read_number(text, scope)
    wanted = dimension_of(other, spec.dimensions)
    if wanted == of_time(1):  # 1/2 d is half a day, but beside a frequency it is once in two days
        match = _FRACTION_AND_UNIT.fullmatch(text) or match
    try:
        number, unit = parameters.constant(match[1]), read_unit(match[2], spec.language)
    except InputError:
        return reader.read_number(text, scope)
    if unit.dimension.keys() - {TIME} and unit.dimension != wanted:
        return reader.read_number(text, scope)
    if wanted is not None and unit.dimension != wanted:
        have, want = (dimension_text(dimension) or "none" for dimension in (unit.dimension, wanted))
        raise InputError(f"'{text}' has the dimension {have}, but the other side has {want}")
    if TIME in unit.dimension and spec.time_unit is None:
        raise InputError(f"'{unit.text}' cannot be converted, since the spec names no unit", hint="Set 'time_unit'.")
    return number * unit.scale(spec.time_unit)
