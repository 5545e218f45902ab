"""`derive verify`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from derive.commands.common import aligned, json_option, opened, pairs, print_json, set_option, spec_options
from derive.errors import InputError, shorten, suggest

if TYPE_CHECKING:
    from derive.spec.claim import Claim
    from derive.spec.spec import Spec
    from derive.verify import Verdict

_MAPPINGS = ("at", "for", "where")


@click.command("verify")
@spec_options
@click.argument("names", nargs=-1, metavar="[CLAIM]...")
@click.option("--of", metavar="EXPRESSION", help="What a claim on the command line is about, such as pair.mttf.")
@click.option("--equals", metavar="FORMULA", help="It equals this, in the plain language.")
@click.option("--latex", metavar="FORMULA", help="It equals this, in LaTeX.")
@click.option("--printed", metavar="NUMBER", help="It rounds to this.")
@click.option("--approx", metavar="FORMULA", help="Its ratio to this tends to 1.")
@click.option("--small", metavar="NAME", help="What tends to 0, with --approx or --latex.")
@click.option("--holds", metavar="COMPARISON", help="An inequality, in place of --of.")
@click.option("--at", multiple=True, metavar="NAME=VALUE", help="Fix a parameter in that claim.")
@click.option("--for", multiple=True, metavar="NAME=1..6", help="Check a family.")
@click.option("--where", multiple=True, metavar="NAME=FORMULA", help="Define a name in that claim.")
@set_option
@click.option("--details", is_flag=True, help="Show the reading and the proof of claims that hold, too.")
@json_option
def command(
    spec: str,
    more: tuple[str, ...],
    top: str | None,
    limit: tuple[str, ...],
    names: tuple[str, ...],
    settings: tuple[str, ...],
    details: bool,
    as_json: bool,
    **keys: Any,
) -> int:
    """Check printed formulas against the models.

    It checks the spec's claims, those named, or one given by options.
    The exit status is 1 unless every claim holds or, if it is marked 'expect: fails', fails.
    """
    given = {key: pairs(f"--{key}", x) if key in _MAPPINGS else x for key, x in keys.items() if x not in (None, ())}
    if given and names:
        raise InputError("name claims of the spec, or give one by options, but not both")
    with opened(spec, more, top, limit) as project:
        from derive.verify import check, check_mapping

        values = project._values(pairs("--set", settings))
        if given:
            verdicts = [check_mapping(project._solvers, given, values)]
        else:
            verdicts = [check(project._solvers, claim, values) for claim in _chosen(project._spec, names)]
    if as_json:
        print_json({"claims": [verdict.to_json() for verdict in verdicts]})
    elif len(verdicts) == 1:
        click.echo(str(verdicts[0]) + "".join(f"\n  {remark}" for remark in _remarks(verdicts[0])))
    else:
        shown = [str(v) for v in verdicts if details or v.verdict != "holds" or v.hints or not v.as_expected]
        click.echo("\n\n".join([*shown, _table(verdicts), _summary(verdicts)]))
    return int(not all(verdict.as_expected for verdict in verdicts))


def _chosen(spec: Spec, names: Sequence[str]) -> list[Claim]:
    from derive.spec.claims import read_claims

    claims: Mapping[str, Claim] = {claim.id: claim for claim in read_claims(spec)}
    if not claims:
        raise InputError("the spec has no claims", hint="Add a 'claims' section, or give one with --of and --equals.")
    for name in names:
        if name not in claims:
            raise InputError(f"unknown claim '{name}'", hint=suggest(name, claims, "claims"))
    return [claims[name] for name in names or claims]


def _remarks(verdict: Verdict) -> list[str]:
    if not verdict.claim.expected_to_fail:
        return []
    return ["as expected" if verdict.as_expected else "but was expected to fail"]


def _table(verdicts: Sequence[Verdict]) -> str:
    from derive.expressions.plain import plain
    from derive.verify.verdict import members_text

    rows = [("claim", "verdict", "eq.", "scope", "read as")]
    for verdict in verdicts:
        claim = verdict.claim
        scope = members_text(claim.family if claim.family[0] else [verdict.fixed])
        read = plain(verdict.read) if claim.stated else claim.form
        if claim.printed:
            read = claim.printed.text
        word = ", ".join([verdict.headline, *_remarks(verdict)])
        rows.append((claim.id, word, claim.equation and f"({claim.equation})", shorten(scope, 28), shorten(read, 48)))
    return "\n".join(aligned(rows))


def _summary(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdict.verdict for verdict in verdicts)
    known = sum(verdict.as_expected and verdict.verdict == "fails" for verdict in verdicts)
    expected = f" ({known} as expected)" if known else ""
    return f"holds: {counts['holds']}, fails: {counts['fails']}{expected}, undecided: {counts['undecided']}"
