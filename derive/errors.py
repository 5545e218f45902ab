"""The one error family. Every error carries its place in the input and, where there is one, a way forward."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Location:
    """A place in the input; `text` is the line itself."""

    file: str
    line: int | None = None
    text: str = ""

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


def describe(message: str, location: Location | None, hint: str = "") -> str:
    """A message as the terminal shows it: the place, the line quoted, and the hint."""
    lines = [f"{location}: {message}" if location else message]
    if location and location.text:
        lines.append(f"  | {shorten(location.text.strip(), 160)}")
    if hint:
        lines.append(f"  {hint}")
    return "\n".join(lines)


class DeriveError(Exception):
    """Base of every error that derive raises on purpose."""

    exit_status = 2

    def __init__(self, message: str, location: Location | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self.hint = hint

    def at(self, location: Location | None) -> DeriveError:
        """This error, placed at `location` unless it already has a place."""
        self.location = self.location or location
        return self

    def __str__(self) -> str:
        return describe(self.message, self.location, self.hint)


class InputError(DeriveError):
    """The spec, an imported file or an argument is wrong."""


class InputErrors(InputError):
    """Several mistakes found in one pass."""

    def __init__(self, errors: Sequence[DeriveError]) -> None:
        super().__init__(errors[0].message, errors[0].location, errors[0].hint)
        self.errors = tuple(errors)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class UnsupportedError(DeriveError):
    """The input is valid, but what it asks for cannot be derived correctly."""


class NoClosedFormError(UnsupportedError):
    """The measure has a value, which the numerical route gives, but no formula."""


class UndefinedError(UnsupportedError):
    """The expression has no real value at these parameter values."""


class MissingValueError(UnsupportedError):
    """A parameter has no value."""


class LimitError(DeriveError):
    """A documented limit was reached."""

    exit_status = 3


class BuildError(DeriveError):
    """A report could not be typeset or written."""


def shorten(text: str, width: int = 60) -> str:
    """Cut to the width, with an ellipsis."""
    return text if len(text) <= width else text[: width - 1] + "…"


def suggest(word: str, known: Iterable[str], what: str = "names") -> str:
    """A hint that gives the nearest known word, or else lists them."""
    choices = list(known)
    by_case = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word.casefold()[:100], by_case, n=1, cutoff=0.7)
    if close:
        return f"Did you mean '{by_case[close[0]]}'?"
    return f"Known {what}: {shorten(', '.join(choices), 300)}." if choices else ""
