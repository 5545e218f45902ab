"""`derive report`."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from derive.commands.common import json_option, opened, pairs, print_json, set_option, spec_options, warn
from derive.errors import DeriveError, InputError, Location
from derive.output import unwinding_on_interrupt
from derive.spec import files

if TYPE_CHECKING:
    from derive.report.build import Report

_ENGINES = {"latex": "LaTeX (pdflatex)", "typst": "Typst"}
_ENGINE_CHOICE = click.Choice(["auto", *_ENGINES], case_sensitive=False)


@click.command("report")
@spec_options
@click.option(
    "-o",
    "--output",
    metavar="OUT.pdf",
    help="The suffix picks PDF, Word (.docx) or HTML (.html). Default: a PDF of the spec's name in the current folder.",
)
@click.option("--engine", type=_ENGINE_CHOICE, default="auto", help="auto takes TeX if it is installed.")
@click.option("--language", type=click.Choice(["en", "uk", "ru"], case_sensitive=False), help="Of the generated text.")
@click.option("--columns", type=click.IntRange(1, 2), help="Of the page.")
@click.option("--fragment", is_flag=True, help=r"Write LaTeX for \input in a manuscript, and no PDF.")
@click.option("--templates", metavar="FOLDER", help="Templates that replace the built-in ones of the same name.")
@click.option("--strict", is_flag=True, help="Fail on a missing glyph, an overfull line or an unresolved reference.")
@click.option("--watch", is_flag=True, help="Build again when the spec, an imported file or a template is saved.")
@set_option
@json_option
def command(
    spec: str,
    more: tuple[str, ...],
    top: str | None,
    limit: tuple[str, ...],
    output: str | None,
    settings: tuple[str, ...],
    as_json: bool,
    watch: bool,
    **options: Any,
) -> None:
    """Typeset the derivation as a PDF with its LaTeX source beside it, as a Word file or as a web page."""
    path = output or Path(spec).stem + (".tex" if options["fragment"] else ".pdf")
    values = pairs("--set", settings)

    def build() -> Report:
        with opened(spec, more, top, limit) as project:
            report = project.report(path, values, **options)
        for warning in report.warnings:
            warn(warning)
        return report

    if watch:
        if as_json:
            raise InputError("--json prints one object, so it cannot go with --watch")
        _watch(build, Path(spec), Path(path), Path(options["templates"]) if options["templates"] else None)
    elif as_json:
        report = build()
        written = {"path": str(report.path), "engine": report.engine or None, "files": list(map(str, report.files))}
        print_json({**written, "warnings": report.warnings})
    else:
        click.echo(_wrote(build()))


def _wrote(report: Report) -> str:
    return f"Wrote {report.path}" + (f" with {_ENGINES[report.engine]}" if report.engine in _ENGINES else "")


def _watch(build: Callable[[], Report], spec: Path, output: Path, templates: Path | None) -> None:
    from derive.report.watch import keep_building

    def attempt(changed: list[Path]) -> None:
        files.note(spec)
        start = time.monotonic()
        try:
            outcome = f"{_wrote(build())} in {time.monotonic() - start:.1f} s"
        except Exception as error:  # the next save may mend even what derive did not foresee
            click.echo(str(error) if isinstance(error, DeriveError) else traceback.format_exc(limit=-3), err=True)
            outcome = f"Not built; {output} is as it was" if output.exists() else "Not built"
        cause = f"{', '.join(path.name for path in changed)} changed. " if changed else ""
        click.echo(f"{time.strftime('%H:%M:%S')} {cause}{outcome}")

    if not spec.is_file():
        raise InputError("no such file", Location(str(spec)))
    with suppress(KeyboardInterrupt), unwinding_on_interrupt():
        click.echo(f"Watching {spec}. Ctrl-C stops.")
        keep_building(attempt, templates)
