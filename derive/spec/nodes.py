"""A spec as a tree of located nodes. Scalars stay as typed: `0.990`, `no` and `010` are text until a reader asks."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

from derive.errors import DeriveError, InputError, InputErrors, LimitError, Location, describe, suggest
from derive.expressions.names import canonical
from derive.spec.schema import Schema

_T = TypeVar("_T")
_MOST_ERRORS = 50
_FLAGS = dict.fromkeys(("true", "yes", "on"), True) | dict.fromkeys(("false", "no", "off"), False)


@dataclass(eq=False)
class Node:
    """Exactly one of `scalar`, `items` and `pairs` is set. `key` is the key that the node stands under."""

    location: Location
    scalar: str | None = None
    items: list[Node] | None = None
    pairs: list[tuple[Node, Node]] | None = None
    quoted: bool = False
    key: str = ""
    folded: bool = False  # YAML has joined its lines, so that a line break stands for a blank line

    @property
    def is_empty(self) -> bool:
        """Whether it is YAML's null: nothing, `~` or `null`, without quotes."""
        return self.scalar is not None and not self.quoted and self.scalar.casefold() in ("", "~", "null")

    def scalars(self) -> Iterator[str]:
        """All the text in and below this node, keys included."""
        if self.scalar is not None:
            yield self.scalar
        for child in (*(self.items or ()), *(node for pair in self.pairs or () for node in pair)):
            yield from child.scalars()

    def error(self, message: str, hint: str = "") -> InputError:
        """An error at this node's line."""
        return InputError(message, self.location, hint)

    def _expected(self, shape: str) -> InputError:
        found = "empty" if self.is_empty else f"'{self.scalar}'"
        if self.scalar is None:
            found = "a list" if self.pairs is None else "a mapping"
        subject = f"'{self.key}'" if self.key else "this"
        hint = colon_hint(self.scalar or "") if shape == "a mapping" else ""
        return self.error(f"{subject} must be {shape}, not {found}", hint)

    @contextmanager
    def placed(self) -> Iterator[None]:
        """Gives this node's place and key to any error raised without one."""
        try:
            yield
        except DeriveError as error:
            if error.location is None and self.key:
                error.message = f"{self.key}: {error.message}"
            raise error.at(self.location) from None
        except RecursionError:
            hint = "Simplify it, or let it pass through fewer definitions."
            raise LimitError("this expression, written out, is nested too deeply", self.location, hint) from None

    def read(self, reader: Callable[..., _T], *arguments: object) -> _T:
        """What `reader` makes of the text and the `arguments`. Its errors get this node's place."""
        with self.placed():
            return reader(self.text(), *arguments)

    def text(self) -> str:
        """A scalar that is not blank, stripped."""
        if self.scalar is None or not self.scalar.strip():
            raise self._expected("a single value")
        return self.scalar.strip()

    def name(self) -> str:
        """The text in the canonical spelling of names."""
        return canonical(self.text())

    def known_name(self, known: Collection[str], what: str) -> str:
        """The name, which must be among those `known` for a `what`, such as a model."""
        if self.name() not in known:
            raise self.error(f"unknown {what} '{self.text()}'", suggest(self.name(), known, f"{what}s"))
        return self.name()

    def word(self, *allowed: str) -> str:
        """A keyword, in any letter case."""
        word = self.name().casefold()
        if word not in allowed:
            raise self.error(f"'{self.key}' cannot be '{self.text()}'", suggest(word, allowed, "choices"))
        return word

    def flag(self) -> bool:
        """True or false; yes, no, on and off will do too."""
        if self.text().casefold() not in _FLAGS:
            raise self._expected("true or false")
        return _FLAGS[self.text().casefold()]

    def sequence(self, length: int | None = None) -> list[Node]:
        """The items of a list, which must be `length` many if that is given."""
        if self.items is None:
            raise self._expected("a list")
        if length not in (None, len(self.items)):
            raise self.error(f"'{self.key}' must have {length} items, not {len(self.items)}")
        return self.items

    def one_or_more(self) -> list[Node]:
        """The items of a list. A single value counts as a list of one, and null as an empty one."""
        if self.items is not None:
            return self.items
        return [] if self.is_empty else [self]

    def entries(self, fold_case: bool = False) -> list[tuple[str, Node, Node]]:
        """(canonical name, key, value) for each entry of a mapping."""
        if self.pairs is None and not self.is_empty:
            raise self._expected("a mapping")
        found: dict[str, tuple[str, Node, Node]] = {}
        for key, value in self.pairs or ():
            name = key.text().casefold().replace("-", "_").replace(" ", "_") if fold_case else key.name()
            if name in found:
                first = found[name][1].location.line
                raise key.error(f"the key '{key.text()}' is repeated", f"It first stands on line {first}.")
            found[name] = name, key, value
        return list(found.values())

    def fields(self, schema: Schema, problems: Problems | None = None) -> dict[str, Node]:
        """The entries of a mapping with fixed keys. With `problems`, wrong keys are noted there and reading goes on."""
        allowed = schema["properties"]
        entries = self.entries(fold_case=True)
        errors = [
            key.error(f"unknown key '{key.text()}'", colon_hint(name) or suggest(name, allowed, "keys"))
            for name, key, _ in entries
            if name not in allowed
        ]
        found = {name: value for name, _, value in entries if name in allowed}
        missing = [self.error(f"the key '{name}' is missing") for name in schema["required"] if name not in found]
        if missing or (errors and problems is None):
            raise InputErrors(errors or missing)
        if problems:
            problems.errors += errors
        return found

    def check_keys(self, schema: Schema, problems: Problems) -> None:
        """Notes each unknown or repeated key in and below this node. Other mistakes are left to its reader."""
        options = _alternatives(schema)
        for item in self.items or ():
            item.check_keys({"anyOf": [option["items"] for option in options if "items" in option]}, problems)
        if self.pairs is None:
            return
        records = [option for option in options if "properties" in option]
        with problems.caught():
            if records:
                keys = {name for name, _, _ in self.entries(fold_case=True)}
                meant = [record for record in records if keys.issuperset(record["required"])] or records
                allowed = {name: shape for record in meant for name, shape in record["properties"].items()}
                for name, value in self.fields({"properties": allowed, "required": ()}, problems).items():
                    value.check_keys(allowed[name], problems)
            elif named := [option["additionalProperties"] for option in options if "additionalProperties" in option]:
                for _, _, value in self.entries():
                    value.check_keys({"anyOf": named}, problems)


def colon_hint(text: str) -> str:
    """For text that was meant to be a key with its value."""
    if ":" in text:
        return "A colon needs a space after it."
    return "Write 'name: value'." if "=" in text else ""


def _alternatives(schema: Schema) -> list[Schema]:
    return [leaf for option in schema["anyOf"] for leaf in _alternatives(option)] if "anyOf" in schema else [schema]


@dataclass
class Problems:
    """Collects mistakes, so that one run reports them all."""

    errors: list[DeriveError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @contextmanager
    def caught(self) -> Iterator[None]:
        """Notes a mistake in the block and goes on after it. An exceeded limit still ends the run."""
        try:
            yield
        except LimitError:
            raise
        except DeriveError as error:
            self.errors += error.errors if isinstance(error, InputErrors) else [error]
            if len(self.errors) > 2 * _MOST_ERRORS:  # looking for the likely fix of thousands would take minutes
                self.raise_any()

    def warn(self, message: str, location: Location | None) -> None:
        """Notes a warning with its file and line."""
        place = Location(location.file, location.line) if location else None
        self.warnings.append(describe(f"warning: {message}", place))

    def raise_any(self) -> None:
        """Raises the distinct mistakes so far, in the order of their lines."""
        if self.errors:
            distinct = {(error.location, error.message): error for error in self.errors}.values()
            in_order = sorted(distinct, key=lambda error: (error.location and error.location.line) or 0)
            raise InputErrors(in_order[:_MOST_ERRORS])
