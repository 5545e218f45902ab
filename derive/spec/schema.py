"""Pieces of JSON Schema. Each reader checks its keys against the same piece that `derive schema` publishes."""

from typing import Any, TypeAlias

Schema: TypeAlias = dict[str, Any]


def text(description: str = "") -> Schema:
    """Any scalar. An editor's YAML reader may take it for a number or a Boolean; derive keeps it as typed."""
    return _described({"type": ["string", "number", "boolean"]}, description)


def choice(description: str, *words: str) -> Schema:
    """One of these keywords."""
    return _described({"enum": list(words)}, description)


def flag(description: str) -> Schema:
    """True or false."""
    return _described({"type": "boolean"}, description)


def list_of(item: Schema, description: str = "") -> Schema:
    """A list of like items."""
    return _described({"type": "array", "items": item}, description)


def one_or_more(item: Schema, description: str = "") -> Schema:
    """A list, or a single item in its place."""
    return either(description, item, list_of(item))


def named(entry: Schema, description: str = "") -> Schema:
    """A mapping whose keys the user chooses."""
    return _described({"type": ["object", "null"], "additionalProperties": entry}, description)


def either(description: str, *options: Schema) -> Schema:
    """Any of these shapes."""
    return _described({"anyOf": list(options)}, description)


def record(properties: dict[str, Schema], required: tuple[str, ...] = (), description: str = "") -> Schema:
    """A mapping with fixed keys."""
    schema = {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}
    return _described(schema, description)


def _described(schema: Schema, description: str) -> Schema:
    return {"description": description, **schema} if description else schema
