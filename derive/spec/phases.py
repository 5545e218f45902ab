"""The key `phases` of a system."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal

import sympy

from derive.errors import suggest
from derive.expressions.distributions import Distribution
from derive.models.scheduled import Phase
from derive.models.system import Component
from derive.spec import schema
from derive.spec.conditions import read_structure
from derive.spec.nodes import Node
from derive.spec.reading import Reading

_PHASE = schema.record(
    {
        "name": schema.text("Names the phase in formulas. Default: its number."),
        "duration": schema.text("How long it lasts."),
        "up": schema.text("The condition that must hold throughout it."),
        "down": schema.text("In place of 'up': the condition that must never hold in it."),
        "failure": schema.named(schema.text(), "The components that have another failure rate in it, with that rate."),
    },
    ("duration",),
)
SCHEMA = schema.list_of(_PHASE, "A mission, in place of 'up' or 'down'.")


def sense_of(node: Node) -> Literal["up", "down"]:
    """The key by which all the phases give their conditions."""
    if not node.one_or_more():
        raise node.error("'phases' lists no phase")
    sense: Literal["up", "down"] = "up" if "up" in node.one_or_more()[0].fields(_PHASE) else "down"
    for item in node.one_or_more():
        fields = item.fields(_PHASE)
        if ("up" in fields) == ("down" in fields):
            raise item.error("a phase needs exactly one of 'up' and 'down'")
        if sense not in fields:
            raise item.error(f"the first phase has '{sense}', so all the others need it too")
    return sense


def read_phases(
    node: Node, helpers: Node | None, known: Sequence[str], parts: Sequence[Component], reading: Reading
) -> tuple[Phase, ...]:
    """`known` names all the components, and `parts` are those that were read without a mistake."""
    listed, sense = [item.fields(_PHASE) for item in node.one_or_more()], sense_of(node)
    phases: list[Phase] = []
    for number, fields in enumerate(listed, 1):
        structure = read_structure(fields[sense], helpers, known, reading)
        name, place = fields["name"].text() if "name" in fields else str(number), fields.get("name", fields[sense])
        if not re.fullmatch(r"[^\W_]+(_[^\W_]+)*", name):
            raise place.error("the name of a phase is one word, since it stands in formulas")
        if any(phase.name == name for phase in phases):
            raise place.error(f"two phases are called '{name}'")
        duration = reading.number(fields["duration"], "duration")
        if isinstance(duration, Distribution):
            raise fields["duration"].error("a phase lasts for a fixed time, not a random one")
        phases.append(Phase(duration, structure, name, _rates(fields, known, parts, reading)))
    return tuple(phases)


def _rates(
    fields: Mapping[str, Node], known: Sequence[str], parts: Sequence[Component], reading: Reading
) -> tuple[tuple[str, sympy.Expr], ...]:
    rates = []
    for name, key, value in fields["failure"].entries() if "failure" in fields else ():
        if name not in known:
            raise key.error(f"unknown component '{name}'", suggest(name, known))
        if any(part.name == name and not part.rates for part in parts):
            raise key.error(f"'{name}' has no constant rates, so a phase cannot change its failure rate")
        rates.append((name, reading.number(value, "rate")))
    return tuple(rates)
