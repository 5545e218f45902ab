"""The `comparisons` section."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from derive.algebra.balls.evaluation import Values
from derive.errors import Location
from derive.expressions import reader
from derive.spec import ranges
from derive.spec.nodes import Node, Problems
from derive.spec.ranges import Range
from derive.spec.section_schemas import COMPARISON
from derive.spec.spec import Spec


@dataclass(frozen=True)
class Comparison:
    """Options to be ranked along one parameter, or mapped over two."""

    name: str
    about: str
    options: Mapping[str, sympy.Expr]
    vary: tuple[Range, ...]
    at: Values
    lower_is_better: bool
    location: Location


def read_comparisons(spec: Spec) -> dict[str, Comparison]:
    """The comparisons by name. Their mistakes are raised together."""
    problems, comparisons = Problems(), {}
    for name, key, node in spec.sections["comparisons"].entries() if "comparisons" in spec.sections else ():
        with problems.caught():
            comparisons[name] = _comparison(name, key, node.fields(COMPARISON, problems), spec, problems)
    problems.raise_any()
    return comparisons


def _comparison(name: str, key: Node, fields: Mapping[str, Node], spec: Spec, problems: Problems) -> Comparison:
    options, places, better, vary = {}, [], "higher", []
    with problems.caught():
        entries = fields["options"].entries()
        for _, option, node in entries:
            with problems.caught():
                options[option.text()] = node.read(reader.read_number, spec.scope)
                places.append(node)
        if len(entries) < 2:
            raise fields["options"].error("a comparison needs at least two options")
        ranges.check_alike(zip(options.values(), places, strict=True), spec, "the options")
    with problems.caught():
        better = fields["better"].word("higher", "lower") if "better" in fields else better
    at = ranges.read_at(fields.get("at"), spec, problems)
    with problems.caught():
        vary = ranges.read_ranges(fields["vary"], spec)
        _check_ranges(vary, fields["vary"], at, spec)
    about = fields["about"].text() if "about" in fields else ""
    return Comparison(name, about, options, tuple(vary), at, better == "lower", key.location)


def _check_ranges(vary: list[Range], node: Node, at: Values, spec: Spec) -> None:
    if len(vary) not in (1, 2) or len({part.parameter for part in vary}) < len(vary):
        raise node.error("'vary' takes one parameter, or two different ones")
    if vary[0].parameter in at:
        raise node.error(f"'{vary[0].parameter}' is varied, so it cannot also stand under 'at'")
    for part in vary:
        if (part.low.is_infinite or part.high.is_infinite) and (len(vary) == 2 or part.parameter in spec.sizes):
            reason = "for a map" if len(vary) == 2 else "since it is a size"
            raise node.error(f"the range of '{part.parameter}' needs finite ends, {reason}")
