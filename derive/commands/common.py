"""The options and set-up that the commands share."""

from __future__ import annotations

import dataclasses
import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import click

from derive import limits, progress
from derive.errors import InputError, suggest

if TYPE_CHECKING:
    from derive.api import Project

F = TypeVar("F", bound=Callable[..., Any])

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
set_option = click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="Change a value; t is time.")


def spec_options(command: F) -> F:
    """SPEC, --with, --top and --limit, as the arguments `spec`, `more`, `top` and `limit`, which `opened` takes."""
    limit = click.option("--limit", multiple=True, metavar="NAME=N", help="Raise a limit, such as states=500000.")
    more = click.option("--with", "more", multiple=True, metavar="FILE", help="Another Open-PSA file of the model.")
    top = click.option("--top", metavar="GATE", help="The top gate, where SPEC is an Open-PSA file.")
    return click.argument("spec")(more(top(limit(command))))


def pairs(option: str, given: Sequence[str]) -> dict[str, str]:
    """The NAME=VALUE arguments of an option, by name."""
    for item in given:
        if "=" not in item:
            raise InputError(f"{option} needs NAME=VALUE, not '{item}'")
    return {name.strip(): value for name, _, value in (item.partition("=") for item in given)}


@contextmanager
def opened(spec: str, more: Sequence[str], top: str | None, limit: Sequence[str]) -> Iterator[Project]:
    """The loaded spec, with its limits in force, its warnings printed and progress shown on a terminal."""
    from derive import api

    display = _ProgressLine()
    with limits.applied(_limits(limit)), progress.listening(display.show):
        try:
            project = api.load(spec, *more, top=top)
            for warning in project.warnings:
                click.echo(warning, err=True)
            yield project
        finally:
            display.clear()


def print_json(data: object) -> None:
    """Print the one object that --json asks for."""
    click.echo(json.dumps(data, indent=2))


def warn(message: str) -> None:
    """On standard error, so that it stays out of piped output."""
    click.echo(f"warning: {message}", err=True)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a table. Columns that hold nothing but their heading are left out."""
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def _limits(given: Sequence[str]) -> limits.Limits:
    known = [field.name.replace("_", "-") for field in dataclasses.fields(limits.Limits)]
    raised = {}
    for name, text in pairs("--limit", given).items():
        if name.replace("_", "-") not in known:
            raise InputError(f"unknown limit '{name}'", hint=suggest(name, known, "limits"))
        try:
            raised[name.replace("-", "_")] = int(float(text))
        except (ValueError, OverflowError):
            raise InputError(f"the limit '{name}' must be a number, not '{text}'") from None
    return limits.Limits(**raised)


class _ProgressLine:
    """One line on a terminal, from the first second of work on."""

    def __init__(self) -> None:
        self.due = time.monotonic() + 1 if sys.stderr.isatty() else float("inf")
        self.width = 0

    def show(self, task: str, done: int, total: int | None) -> None:
        if time.monotonic() >= self.due:
            self.due = time.monotonic() + 0.1
            text = f"{task}: {done:,}" + (f" of {total:,}" if total else "")
            click.echo(f"\r{text:<{self.width}}", nl=False, err=True)
            self.width = len(text)

    def clear(self) -> None:
        if self.width:
            click.echo(f"\r{' ' * self.width}\r", nl=False, err=True)
