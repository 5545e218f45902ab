"""The derivation of a compact form is its own lines, with the meaning of every name in them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.steps import Cell, Equation, Step, Table
from derive.expressions.atoms import Quantity
from derive.phrases import Phrase, Reference, joined, say

# In characters; about six pages.
LONGEST_SHEET_SHOWN = 12_000
_FEWEST_ALIKE = 3
_INDICES = ("i", "j")


def steps(left: sympy.Basic, sheet: Formula, text: Phrase, key: str, spec_names: Iterable[str]) -> list[Step]:
    """`text` introduces the last line. The spec's own names are not explained again."""
    if sheet.size > LONGEST_SHEET_SHOWN:
        return [Step("measure", text, key=key, oversized=(left, sheet))]
    own = set(spec_names)
    rows = _legend({name: sheet.meanings.get(name) for name, _ in sheet.where if name.name not in own})
    table = Table(say("Quantities in {formula}", formula=left), (say("Symbol"), say("Meaning")), rows, f"{key}:legend")
    sentences = [say("The result is built up from the quantities of {table}.", table=Reference(table.label))]
    if any("eliminated" in meaning.template for meaning in sheet.meanings.values()):
        sentences.append(say("The states are eliminated one after another, and nothing is subtracted on the way."))
    lines = tuple(Equation(name, body) for name, body in sheet.where)
    return [
        Step("measure", joined([*sentences, say("In order,")]), lines, (table,), key=f"{key}:lines"),
        Step("measure", text, (Equation(left, sheet.expression, label=key),), key=key),
    ]


def _legend(meanings: Mapping[sympy.Symbol, Phrase | None]) -> tuple[tuple[Cell, Cell], ...]:
    """Several quantities that differ only in their states have one row, in the indices i and j."""
    alike: dict[tuple[str, Phrase], list[tuple[sympy.Symbol, Phrase]]] = {}
    for name, known in meanings.items():
        meaning = known or say("an abbreviation")
        arguments = tuple((key, Quantity(key) if key in _INDICES else value) for key, value in meaning.arguments)
        alike.setdefault((name.name.partition("_")[0], replace(meaning, arguments=arguments)), []).append(
            (name, meaning)
        )
    rows: list[tuple[Cell, Cell]] = []
    for (letter, general), members in alike.items():
        if len(members) < _FEWEST_ALIKE:
            rows += members
        else:
            indices = [key for key, _ in general.arguments if key in _INDICES] or ["k"]
            rows.append((Quantity("_".join([letter, *indices])), general))
    return tuple(rows)
