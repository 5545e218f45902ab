"""`derive report`."""

from pathlib import Path
from typing import Any

import click

from derive.commands.common import json_option, opened, pairs, print_json, set_option, spec_options, warn

_ENGINES = {"latex": "LaTeX (pdflatex)", "typst": "Typst"}
_ENGINE_CHOICE = click.Choice(["auto", *_ENGINES], case_sensitive=False)


@click.command("report")
@spec_options
@click.option("-o", "--output", metavar="OUT.pdf", help="Default: the spec's name, in the current folder.")
@click.option("--engine", type=_ENGINE_CHOICE, default="auto", help="auto takes TeX if it is installed.")
@click.option("--language", type=click.Choice(["en", "uk", "ru"], case_sensitive=False), help="Of the generated text.")
@click.option("--columns", type=click.IntRange(1, 2), help="Of the page.")
@click.option("--fragment", is_flag=True, help=r"Write LaTeX for \input in a manuscript, and no PDF.")
@click.option("--templates", metavar="FOLDER", help="Templates that replace the built-in ones of the same name.")
@click.option("--strict", is_flag=True, help="Fail on a missing glyph, an overfull line or an unresolved reference.")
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
    **options: Any,
) -> None:
    """Typeset the derivation as a PDF, with its LaTeX source beside it."""
    path = output or Path(spec).stem + (".tex" if options["fragment"] else ".pdf")
    with opened(spec, more, top, limit) as project:
        report = project.report(path, pairs("--set", settings), **options)
    for warning in report.warnings:
        warn(warning)
    if as_json:
        written = {"path": str(report.path), "engine": report.engine or None, "files": list(map(str, report.files))}
        print_json({**written, "warnings": report.warnings})
    else:
        click.echo(f"Wrote {report.path}" + (f" with {_ENGINES[report.engine]}" if report.engine else ""))
