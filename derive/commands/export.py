"""`derive export`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from derive.commands.common import opened, pairs, set_option, spec_options, warn
from derive.errors import DeriveError
from derive.output import write_files

_TARGETS = click.Choice(["python", "c", "matlab", "prism"], case_sensitive=False)


@click.command("export")
@spec_options
@click.argument("expressions", nargs=-1, required=True, metavar="EXPRESSION...")
@click.option("--to", "target", type=_TARGETS, required=True, help="The language to write.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="The file to write. Default: standard output.")
@set_option
@click.option("--general", multiple=True, metavar="SIZE", help="Keep this size a symbol: a function for any size.")
def command(
    expressions: Sequence[str],
    target: str,
    output: Path | None,
    settings: Sequence[str],
    general: Sequence[str],
    **source: Any,
) -> None:
    """Write formulas as functions, or a chain for PRISM.

    With --to prism, give the name of one model in place of expressions.
    """
    if target == "prism" and (len(expressions) > 1 or general):
        raise click.UsageError("--to prism takes the name of one model, and no --general.")
    inputs = map(Path, (source["spec"], *source["more"]))
    if output and output.exists() and any(given.exists() and output.samefile(given) for given in inputs):
        raise click.UsageError(f"-o would overwrite the input '{output}'.")
    with opened(**source) as project:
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
            text = code_text(project._solvers, expressions, target, values, sizes, stem, warn)
    if output is None:
        click.echo(text, nl=False)
    else:
        write_files({output: text.encode()})
