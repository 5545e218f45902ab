"""Comparisons and requirement sets, worked out once, and the facts of theirs that prose quotes."""

from __future__ import annotations

from derive.design.comparison import ComparisonResult
from derive.design.requirements import Decision
from derive.design.studies import work_out
from derive.errors import InputError, suggest
from derive.report.composer import Amount
from derive.report.context import Context


def study(context: Context, name: str) -> ComparisonResult | Decision:
    return context.once(("study", name), lambda: work_out(context.solvers, name, context.changes))


def fact(context: Context, name: str, key: str) -> Amount | str:
    result = study(context, name)
    if key not in result.facts:
        raise InputError(f"'{name}' has no fact '{key}' at these values", hint=suggest(key, result.facts, "facts"))
    found = result.facts[key]
    return found if isinstance(found, str) else Amount(found, result.fact_units[key])
