"""`derive solve`."""

from collections.abc import Sequence
from typing import Any

import click

from derive.commands.common import json_option, opened, pairs, print_json, set_option, spec_options, warn
from derive.errors import LimitError, UnsupportedError


@click.command("solve")
@spec_options
@click.argument("expressions", nargs=-1, metavar="[EXPRESSION]...")
@set_option
@click.option("--numeric", is_flag=True, help="Values alone, by the numerical route.")
@click.option("--general", multiple=True, metavar="SIZE", help="Keep this size a symbol: a formula for any size.")
@click.option("--steps", "with_steps", is_flag=True, help="Print the derivation too.")
@click.option("--expand", is_flag=True, help="One cancelled formula in place of the compact form.")
@json_option
def command(
    expressions: Sequence[str],
    settings: Sequence[str],
    numeric: bool,
    general: Sequence[str],
    with_steps: bool,
    expand: bool,
    as_json: bool,
    **source: Any,
) -> None:
    """Print formulas and values, such as pair.mttf.

    Without an EXPRESSION, it solves the usual measures of every model.
    """
    with opened(**source) as project:
        from derive.analysis.usual import usual_expressions

        values = pairs("--set", settings)
        results, refusals = [], []
        for expression in expressions or usual_expressions(project._spec):
            try:
                results.append(project.solve(expression, values, numeric=numeric, general=general))
            except LimitError as error:
                if expressions or numeric:
                    raise
                warn(f"{expression} is given in numbers only: {error.message}")
                results.append(project.solve(expression, values, numeric=True, general=general))
            except UnsupportedError as error:
                if expressions:
                    raise
                refusals.append((expression, error))  # nobody asked for this one, so it should not cost the others
        if refusals and not results:
            raise refusals[0][1]
        for expression, refusal in refusals:
            warn(f"{expression} is left out: {refusal.message}")
        steps = [[str(step) for step in result.steps] if with_steps else [] for result in results]
        entries = zip(results, steps, strict=True)
        if as_json:
            listed = [result.to_json() | ({"steps": shown} if with_steps else {}) for result, shown in entries]
        else:
            texts = ["\n".join([*shown, result._shown(expand)]) for result, shown in entries]
    if as_json:
        print_json({"results": listed})
    else:
        click.echo("\n\n".join(texts))
