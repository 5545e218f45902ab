"""Generated prose, kept apart from its arguments so that a report can translate it and typeset its maths."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy

from derive.expressions.plain import plain


@dataclass(frozen=True)
class Phrase:
    """An English template with `{name}` fields, which is also its key in the translation catalogues.

    An argument is a `str` (user text, never translated), an `int`, a SymPy object (inline maths), a `Reference`,
    another `Phrase`, or a tuple of these (a comma-separated list).
    """

    template: str
    arguments: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> str:
        return self.template.format_map({name: as_plain_text(value) for name, value in self.arguments})

    def with_references(self, change: Callable[[Reference], object]) -> Phrase:
        """A copy with `change` applied to each `Reference` in it."""

        def within(item: object) -> object:
            if isinstance(item, tuple):
                return tuple(map(within, item))
            if isinstance(item, Phrase):
                return item.with_references(change)
            return change(item) if isinstance(item, Reference) else item

        return Phrase(self.template, tuple((name, within(value)) for name, value in self.arguments))


@dataclass(frozen=True)
class Reference:
    """Points at the equation, table or figure with this label."""

    label: str

    def __str__(self) -> str:
        return "the equations above"


def say(template: str, /, **arguments: object) -> Phrase:
    """`template` must be a string literal, so that the tests can check that every language has it."""
    return Phrase(template, tuple(arguments.items()))


def as_plain_text(value: object) -> str:
    """An argument of a phrase as the terminal shows it."""
    if isinstance(value, tuple):
        return ", ".join(map(as_plain_text, value))
    if isinstance(value, sympy.Eq):
        return " = ".join(map(as_plain_text, value.args))
    in_language = isinstance(value, sympy.Basic) and not value.has(sympy.MatrixExpr, sympy.MatrixBase, sympy.Derivative)
    return plain(value) if in_language else str(value)


def joined(sentences: Sequence[Phrase]) -> Phrase:
    """Sentences run together into a paragraph."""
    names = [f"s{i}" for i in range(len(sentences))]
    return Phrase(" ".join(f"{{{name}}}" for name in names), tuple(zip(names, sentences, strict=True)))


def together(parts: Sequence[Phrase], otherwise: bool = False) -> Phrase:
    """Phrases with "and" between them, or `otherwise` with "or"."""
    whole, *rest = parts
    for part in rest:
        whole = (
            say("{first}, or {second}", first=whole, second=part)
            if otherwise
            else say("{first} and {second}", first=whole, second=part)
        )
    return whole
