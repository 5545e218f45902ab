"""`derive cuts`."""

from collections.abc import Sequence
from typing import Any

import click

from derive.commands.common import json_option, opened, pairs, print_json, set_option, spec_options
from derive.errors import InputError, suggest


@click.command("cuts")
@spec_options
@click.argument("model", required=False)
@click.option("--paths", is_flag=True, help="Minimal path sets in place of minimal cut sets.")
@click.option("--count", "count_only", is_flag=True, help="Count the sets without listing them.")
@set_option
@json_option
def command(
    model: str | None, paths: bool, count_only: bool, settings: Sequence[str], as_json: bool, **source: Any
) -> None:
    """List the minimal cut sets of a system or network.

    MODEL may be left out if the spec has only one.
    """
    with opened(**source) as project:
        from derive.expressions.plain import digits_of

        if model is None and len(project.models) != 1:
            raise InputError("name the model whose cuts you want", hint=suggest("", project.models, "models"))
        found = project.cuts(model or project.models[0], pairs("--set", settings), paths=paths, count_only=count_only)
    if as_json:
        print_json({"count": found.count, "monotone": found.monotone} | ({} if count_only else {"sets": found.sets}))
        return
    kind = f"minimal {'path' if paths else 'cut'} sets"
    if not found.monotone:
        kind = f"prime implicants of '{'up' if paths else 'down'}', which is not monotone"
    click.echo("\n".join([f"{kind}: {digits_of(found.count)}", *(f"  {{{', '.join(s)}}}" for s in found.sets or ())]))
