"""Comparisons and requirement sets, worked out once, and the facts of theirs that prose quotes."""

from __future__ import annotations

from derive.design.comparison import ComparisonResult, compare
from derive.design.requirements import Decision, decide
from derive.design.studies import read_studies
from derive.errors import InputError, suggest
from derive.report.composer import Amount
from derive.report.context import Context


def study(context: Context, name: str) -> ComparisonResult | Decision:
    def work_out() -> ComparisonResult | Decision:
        comparisons, requirements = read_studies(context.spec, name)
        if comparisons:
            return compare(context.solvers, comparisons[0], context.changes)
        return decide(context.solvers, requirements[0], context.changes)

    return context.once(("study", name), work_out)


def fact(context: Context, name: str, key: str) -> Amount | str:
    result = study(context, name)
    if key not in result.facts:
        raise InputError(f"'{name}' has no fact '{key}' at these values", hint=suggest(key, result.facts, "facts"))
    found = result.facts[key]
    return found if isinstance(found, str) else Amount(found, result.fact_units[key])
