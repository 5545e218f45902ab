"""`derive check`."""

import click

from derive.commands.common import json_option, opened, print_json, spec_options


@click.command("check")
@spec_options
@json_option
def command(spec: str, more: tuple[str, ...], top: str | None, limit: tuple[str, ...], as_json: bool) -> None:
    """Validate a spec, and solve nothing."""
    with opened(spec, more, top, limit) as project:
        project.check()
    if as_json:
        print_json({"models": project.models, "warnings": project.warnings})
    else:
        click.echo(f"{spec} is valid" + (f"; models: {', '.join(project.models)}" if project.models else ""))
