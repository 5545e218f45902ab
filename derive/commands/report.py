"""`derive report`."""

from __future__ import annotations

from pathlib import Path

import click

from derive.commands.common import json_option, opened, pairs, print_json, set_option, spec_options

_ENGINES = {"latex": "LaTeX (pdflatex)", "typst": "Typst"}


@click.command("report")
@spec_options
@click.option("-o", "--output", metavar="OUT.pdf", help="Default: the spec's name, in the current folder.")
@click.option(
    "--engine",
    type=click.Choice(["auto", "latex", "typst"], case_sensitive=False),
    default="auto",
    help="auto takes TeX if it is installed.",
)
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
    limit: tuple[str, ...],
    output: str | None,
    engine: str,
    language: str | None,
    columns: int | None,
    fragment: bool,
    templates: str | None,
    strict: bool,
    settings: tuple[str, ...],
    as_json: bool,
) -> None:
    """Typeset the derivation as a PDF, with its LaTeX source beside it."""
    with opened(spec, more, limit) as project:
        report = project.report(
            output or Path(spec).stem + (".tex" if fragment else ".pdf"),
            pairs("--set", settings),
            engine=engine,
            language=language,
            columns=columns,
            fragment=fragment,
            templates=templates,
            strict=strict,
        )
    for warning in report.warnings:
        click.echo(f"warning: {warning}", err=True)
    if as_json:
        files = list(map(str, report.files))
        print_json(
            {"path": str(report.path), "engine": report.engine or None, "files": files, "warnings": report.warnings}
        )
    else:
        click.echo(f"Wrote {report.path}" + (f" with {_ENGINES[report.engine]}" if report.engine else ""))
