"""`derive init`."""

from pathlib import Path

import click

from derive import resources
from derive.errors import InputError, Location, suggest
from derive.output import write_files


@click.command("init")
@click.argument("name", default="pair")
@click.option("-o", "--output", metavar="FILE", help="Default: NAME.yaml in the current folder.")
@click.option("--list", "only_list", is_flag=True, help="List the examples.")
def command(name: str, output: str | None, only_list: bool) -> None:
    """Copy a commented example to start from. Default: pair."""
    examples = {path.stem: path for path in sorted(resources.folder("reports").glob("*.yaml"))}
    if only_list:
        for known, path in examples.items():
            summary = path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
            click.echo(f"{known:<20}{summary}")
        return
    name = name.removesuffix(".yaml")
    if name not in examples:
        raise InputError(f"there is no example '{name}'", hint=suggest(name, examples, "examples"))
    target = Path(output or f"{name}.yaml")
    if target.exists() or target.is_symlink():
        raise InputError("this file exists, and is left as it is", Location(str(target)), "Choose another with -o.")
    write_files({target: examples[name].read_bytes()})
    click.echo(f"Wrote {target}. Next: derive solve {target}, or derive report {target}")
