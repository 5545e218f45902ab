"""`derive export`."""

from __future__ import annotations

from pathlib import Path

import click

from derive.commands.common import opened, pairs, set_option, spec_options
from derive.errors import DeriveError

_TARGETS = click.Choice(["python", "c", "matlab", "prism"], case_sensitive=False)


@click.command("export")
@spec_options
@click.argument("expressions", nargs=-1, required=True, metavar="EXPRESSION...")
@click.option("--to", "target", type=_TARGETS, required=True, help="The language to write.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="The file to write. Default: standard output.")
@set_option
@click.option("--general", multiple=True, metavar="SIZE", help="Keep this size a symbol: a function for any size.")
def command(
    spec: str,
    more: tuple[str, ...],
    limit: tuple[str, ...],
    expressions: tuple[str, ...],
    target: str,
    output: Path | None,
    settings: tuple[str, ...],
    general: tuple[str, ...],
) -> None:
    """Write formulas as functions, or a chain for PRISM.

    With --to prism, give the name of one model in place of expressions.
    """
    if target == "prism" and (len(expressions) > 1 or general):
        raise click.UsageError("--to prism takes the name of one model, and no --general.")
    if output and output.exists() and any(Path(given).exists() and output.samefile(given) for given in (spec, *more)):
        raise click.UsageError(f"-o would overwrite the input '{output}'.")
    with opened(spec, more, limit) as project:
        values = project._values(pairs("--set", settings))
        if target == "prism":
            from derive.export.prism import prism_text

            model = project._model(expressions[0])
            try:
                text = prism_text(project._solvers.at(values), model, values)
            except DeriveError as error:
                raise error.at(project._spec.places.get(model)) from None
        else:
            from derive.export.code import code_text

            sizes = [project._size(name) for name in general]
            stem = output.stem if output else None
            text = code_text(project._solvers, expressions, target, values, sizes, stem, _warn)
    if output is None:
        click.echo(text, nl=False)
    else:
        from derive.output import write_files

        write_files({output: text.encode()})


def _warn(message: str) -> None:
    click.echo(f"warning: {message}", err=True)
