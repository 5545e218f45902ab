"""The `report:` section: what the document holds, in order."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.errors import InputError, Location, suggest
from derive.expressions import reader
from derive.expressions.atoms import t
from derive.expressions.syntax import exact_number
from derive.spec import schema
from derive.spec.nodes import Node, Problems
from derive.spec.prose import MOST_DIGITS, Prose, ProseReader, user_label
from derive.spec.section_schemas import ITEM_KINDS, ITEM_OPTIONS, ITEMS, REPORT_SETTINGS
from derive.spec.spec import Spec

_MOST_STEPS = 500


@dataclass(frozen=True)
class Steps:
    """Values of one parameter, in the spec's time unit."""

    symbol: sympy.Symbol
    values: tuple[sympy.Expr, ...]


@dataclass(frozen=True, eq=False)
class Item:
    """`kind` says which of the other fields matter. `names` are of models, claims, comparisons or requirement sets."""

    kind: str
    location: Location | None = None
    label: str = ""
    prose: tuple[Prose, ...] = ()
    names: tuple[str, ...] = ()
    expressions: tuple[tuple[Prose | None, sympy.Basic], ...] = ()
    caption: Prose | None = None
    name: Prose | None = None
    y_label: Prose | None = None
    at: Values = field(default_factory=dict)
    general: tuple[sympy.Symbol, ...] = ()
    vary: Steps | None = None
    family: Steps | None = None
    levels: tuple[tuple[Prose | None, sympy.Basic], ...] = ()
    detail: str = "full"
    show: str = ""
    scale: str = "auto"
    x_scale: str = "auto"
    digits: int | None = None


@dataclass(frozen=True)
class Layout:
    """Without `content`, the report lays itself out."""

    abstract: tuple[Prose, ...] = ()
    content: tuple[Item, ...] | None = None
    sources: tuple[tuple[str, Prose], ...] = ()
    columns: int = 1
    digits: int | None = None


def read_layout(spec: Spec) -> Layout:
    """The abstract and the report's items, with every reference between them checked."""
    problems = Problems()
    known = {
        section: [name for name, _, _ in node.entries()]
        for section, node in spec.sections.items()
        if section in ("claims", "comparisons", "requirements")
    }
    prose = ProseReader(spec, [*known.get("comparisons", ()), *known.get("requirements", ())])
    section = spec.sections.get("report")
    fields = {}
    if section:
        fields = section.fields(REPORT_SETTINGS, problems) if section.items is None else {"content": section}
    options: dict[str, Any] = {}
    with problems.caught():
        if "abstract" in spec.sections:
            options["abstract"] = prose.paragraphs(spec.sections["abstract"])
    with problems.caught():
        options["columns"] = int(fields["columns"].word("1", "2")) if "columns" in fields else 1
        options["digits"] = _digits(fields["digits"]) if "digits" in fields else None
    sources = fields["sources"].entries() if "sources" in fields else []
    with problems.caught():
        options["sources"] = tuple((user_label(key.text()), prose.line(text)) for _, key, text in sources)
    items = _ItemReader(spec, prose, known, [key.text() for _, key, _ in sources])
    if "content" in fields:
        options["content"] = ()
        for node in fields["content"].sequence():
            with problems.caught():
                options["content"] += (items.read(node),)
    for identifier, node in prose.references:
        if identifier not in items.identifiers:
            hint = suggest(identifier, items.identifiers, "ids") or "Give an item of the report that 'id'."
            problems.errors.append(node.error(f"the reference [@{identifier}] is unresolved", hint))
    problems.raise_any()
    return Layout(**options)


def _digits(node: Node) -> int:
    if not (node.text().isdecimal() and 1 <= exact_number(node.text()) <= MOST_DIGITS):
        raise node.error(f"'digits' must be a whole number from 1 to {MOST_DIGITS}")
    return int(node.text())


@dataclass
class _ItemReader:
    spec: Spec
    prose: ProseReader
    known: Mapping[str, Collection[str]]
    identifiers: list[str]

    def read(self, node: Node) -> Item:
        if node.scalar is not None:
            return Item(node.word("notation"), node.location)
        keys = [name for name, _, _ in node.entries(fold_case=True)]
        kinds = [key for key in keys if key in ITEM_KINDS]
        if len(kinds) != 1:
            node.fields(schema.record({**ITEM_OPTIONS, **{kind: {} for kind in ITEM_KINDS}}))
            raise node.error(f"an item of the report has exactly one of the keys {', '.join(ITEM_KINDS)}")
        kind = kinds[0]
        fields = node.fields(ITEMS[kind])
        options = self.options(kind, fields)
        item = Item(kind, node.location, **options, **self.subject(kind, fields[kind]))
        if item.family and item.vary and item.family.symbol == item.vary.symbol:
            raise fields["for"].error("'for' and 'vary' name the same parameter")
        return item

    def subject(self, kind: str, node: Node) -> dict[str, Any]:
        if kind == "text":
            return {"prose": self.prose.paragraphs(node)}
        if kind in ("heading", "subheading", "list"):
            return {"prose": tuple(map(self.prose.line, node.sequence() if kind == "list" else [node]))}
        if kind in ("derive", "equation", "table", "plot", "matters"):
            return {"expressions": self.expressions(node, numbers=kind == "plot")}
        if kind == "notation":
            return {}
        section = {"audit": "claims", "comparison": "comparisons", "requirements": "requirements"}.get(kind, "models")
        known = self.spec.models if section == "models" else self.known.get(section, ())
        if kind == "audit" and known and node.scalar is not None and node.text().casefold() == "all":
            return {"names": tuple(known)}
        for item in node.one_or_more() if kind == "audit" and node.one_or_more() else [node]:
            if item.name() not in known:
                hint = suggest(item.name(), known, section)
                raise item.error(f"'{item.text()}' is not among the spec's {section}", hint)
        return {"names": tuple(item.name() for item in node.one_or_more())}

    def expressions(self, node: Node, numbers: bool) -> tuple[tuple[Prose | None, sympy.Basic], ...]:
        listed = node.pairs if node.pairs is not None else [(None, item) for item in node.one_or_more()]
        if not listed:
            raise node.error(f"'{node.key}' is empty")
        found = []
        for key, value in listed:
            expression = value.read(reader.read_number if numbers else reader.read, self.spec.scope)
            found.append((self.prose.line(key) if key else None, expression))
        return tuple(found)

    def options(self, kind: str, fields: Mapping[str, Node]) -> dict[str, Any]:
        options: dict[str, Any] = {}
        for key, node in fields.items():
            if key == "id":
                if node.text() in self.identifiers:
                    raise node.error(f"the id '{node.text()}' is repeated")
                self.identifiers.append(node.text())
                options["label"] = user_label(node.text())
            elif key in ("caption", "name", "y_label"):
                options[key] = self.prose.line(node)
            elif key in ("detail", "show", "scale", "x_scale"):
                options[key] = node.word(*ITEM_OPTIONS[key]["enum"])
            elif key == "digits":
                options[key] = _digits(node)
            elif key == "at":
                options[key] = dict(self.spec.assignment_in(value, name) for name, _, value in node.entries())
            elif key == "general":
                options[key] = tuple(map(self.size, node.one_or_more()))
            elif key == "levels":
                options[key] = self.expressions(node, numbers=True)
            elif key in ("vary", "for"):
                options["family" if key == "for" else key] = self.steps(node, is_range=kind == "plot" and key == "vary")
        return options

    def size(self, node: Node) -> sympy.Symbol:
        if sympy.Symbol(node.name()) not in self.spec.sizes:
            raise node.error(f"'{node.text()}' is not the size of any model")
        return sympy.Symbol(node.name())

    def steps(self, node: Node, is_range: bool) -> Steps:
        """A list of values, or whole numbers as `1..5`. A plot's range is its two ends; `t` alone may go without."""
        if is_range and node.scalar is not None and node.name() == t.name:
            return Steps(t, ())
        if len(node.entries()) != 1:
            raise node.error(f"'{node.key}' takes one parameter")
        name, _, given = node.entries()[0]
        if given.scalar is not None and ".." in given.text():
            low, high = (end.strip() for end in given.text().split("..", 1))
            if not (low.isdecimal() and high.isdecimal() and 0 <= exact_number(high) - exact_number(low) < _MOST_STEPS):
                raise given.error(f"a range such as 1..5 rises through at most {_MOST_STEPS} whole numbers")
            numbers = (low, high) if is_range else range(int(low), int(high) + 1)
            items = [replace(given, scalar=str(number)) for number in numbers]
        else:
            listed = given.sequence(2) if is_range else given.one_or_more() or given.sequence()
            items = [replace(item, scalar=item.text()) for item in listed]
        pairs = [self.spec.assignment_in(item, name) for item in items]
        with given.placed():
            if not pairs:
                raise InputError("the list is empty")
            if is_range and pairs[0][0] in self.spec.general_laws:
                raise InputError(f"'{name}' is a law, which has no range", hint="List its forms under 'for'.")
            if is_range and sign(pairs[1][1] - pairs[0][1], {}) <= 0:
                raise InputError("the range must rise from its first end to its second")
        return Steps(pairs[0][0], tuple(value for _, value in pairs))
