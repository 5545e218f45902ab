"""`derive compare`."""

from typing import Any

import click

from derive.commands.common import json_option, opened, pairs, print_json, set_option, spec_options


@click.command("compare")
@spec_options
@click.argument("name", required=False)
@set_option
@json_option
def command(name: str | None, settings: tuple[str, ...], as_json: bool, **source: Any) -> None:
    """Rank options and check requirements.

    NAME is a comparison or a set of requirements. Without it, all of them are worked out.
    """
    with opened(**source) as project:
        from derive.commands.compare_text import comparison_text, decision_text
        from derive.design.comparison import compare
        from derive.design.requirements import decide
        from derive.design.studies import read_studies

        comparisons, requirements = read_studies(project._spec, name)
        changes = project._changes(pairs("--set", settings))
        ranked = [compare(project._solvers, comparison, changes) for comparison in comparisons]
        decided = [decide(project._solvers, wanted, changes) for wanted in requirements]
    if not as_json:
        click.echo("\n\n".join([*map(comparison_text, ranked), *map(decision_text, decided)]))
    elif name is None:
        print_json({"comparisons": [r.to_json() for r in ranked], "requirements": [d.to_json() for d in decided]})
    else:
        print_json((ranked or decided)[0].to_json())
