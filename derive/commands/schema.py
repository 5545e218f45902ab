"""`derive schema`."""

import click

from derive.commands.common import print_json


@click.command("schema")
def command() -> None:
    """Print the JSON Schema of a spec, for editors."""
    from derive.spec.loader import json_schema

    print_json(json_schema())
