"""The user's prose: plain text with `$maths$`, `{{live values}}` and `[@references]`."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import TypeAlias

import sympy

from derive.algebra.balls.evaluation import Values
from derive.errors import InputError, Location, suggest
from derive.expressions import reader
from derive.expressions.display import Display, read_display
from derive.expressions.names import canonical
from derive.expressions.units import Unit, read_unit
from derive.phrases import Reference
from derive.spec.nodes import Node
from derive.spec.spec import Spec

STYLES = ("formula", "percent", "downtime", "number")
MOST_DIGITS = 15
# As in Pandoc, a dollar sign opens maths only if it touches it, so that "$5 to $10" stays text.
_MARKUP = re.compile(
    r"\\(?P<literal>[${\[])|\{\{(?P<live>(?:(?!\{\{).)*?)\}\}|\[@(?P<reference>[^\[\]\s]+)\]"
    r"|\$(?P<maths>(?!\s)(?:[^$\\]|\\.)+?(?<!\s))\$(?!\d)",
    re.DOTALL,
)


@dataclass(frozen=True, eq=False)
class Live:
    """The value of an `expression`, or a `fact` of a comparison or requirement set, as (its name, the fact's)."""

    location: Location
    expression: sympy.Basic | None = None
    fact: tuple[str, str] | None = None
    style: str = ""
    digits: int | None = None
    at: Values = field(default_factory=dict)
    unit: Unit | None = None


Prose: TypeAlias = tuple[str | Display | Live | Reference, ...]


@dataclass
class ProseReader:
    """`decisions` are the names of the comparisons and requirement sets. `references` collects what is pointed at."""

    spec: Spec
    decisions: Collection[str] = ()
    references: list[tuple[str, Node]] = field(default_factory=list)

    def paragraphs(self, node: Node) -> tuple[Prose, ...]:
        """A blank line parts paragraphs. YAML's folded style `>` leaves one line break for it, and no others."""
        parts = re.split(r"\n" if node.folded else r"\n\s*\n", node.text())
        return tuple(self._read(part, node) for part in parts if part.strip())

    def line(self, node: Node) -> Prose:
        """Prose that is not parted into paragraphs, such as a caption."""
        return self._read(node.text(), node)

    def _read(self, text: str, node: Node) -> Prose:
        parts: list[str | Display | Live | Reference] = []
        position = 0
        with node.placed():
            for match in _MARKUP.finditer(text):
                parts.append(_plain_text(text[position : match.start()]))
                position = match.end()
                if match["maths"]:
                    parts.append(read_display(match["maths"]))
                elif match["reference"]:
                    self.references.append((match["reference"], node))
                    parts.append(Reference(user_label(match["reference"])))
                else:
                    parts.append(match["literal"] or self._live(match["live"], node))
            return (*parts, _plain_text(text[position:]))

    def _live(self, source: str, node: Node) -> Live:
        subject, *options = (part.strip() for part in source.split("|"))
        style, digits, at, unit = "", None, {}, None
        for option in options:
            if option.casefold().startswith("at "):
                settings = (setting.partition("=") for setting in option[3:].split(","))
                at = dict(self.spec.assignment(name, value) for name, _, value in settings)
            elif option.casefold().startswith("in "):
                unit = read_unit(option[3:].strip(), self.spec.language)
            elif option.isdecimal() and len(option) < 3 and 1 <= int(option) <= MOST_DIGITS:
                digits = int(option)
            elif option.casefold() in STYLES:
                style = option.casefold()
            else:
                hint = suggest(option, STYLES, "styles")
                hint += f" A number of digits (1 to {MOST_DIGITS}), 'in UNIT' or 'at x=1' may stand here too."
                raise InputError(f"unknown option '{option}' of a live value", hint=hint)
        name, _, fact = subject.partition(".")
        if canonical(name) in self.decisions and canonical(name) not in self.spec.models:
            return Live(node.location, None, (canonical(name), fact), style, digits, unit=unit)
        return Live(node.location, reader.read(subject, self.spec.scope), None, style, digits, at, unit)


def _plain_text(text: str) -> str:
    if "{{" in text:
        raise InputError("'{{' is never closed", hint=r"For the braces themselves, write \{{.")
    return text


def user_label(identifier: str) -> str:
    """The label for an `id`, kept apart from the labels that a report makes itself."""
    return f"user:{identifier}"
