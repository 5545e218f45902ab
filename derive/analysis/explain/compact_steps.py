"""The derivation of a compact form is its own lines, with the meaning of every name in them."""

from dataclasses import replace

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.answer import Answer
from derive.analysis.explain.ledger import Entry, Ledger, letter_of
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN
from derive.analysis.explain.steps import Cell, Equation, Step, Table, scope_text
from derive.expressions.atoms import Measure, Quantity
from derive.phrases import Phrase, Reference, joined, say

# In characters; about six pages.
LONGEST_SHEET_SHOWN = 12_000
_FEWEST_ALIKE = 3
_MOST_MEANINGS_IN_PROSE = 2
_INDICES = ("i", "j")
# One report has the weights of the long run and those of a lifetime, which must not read alike.
_WEIGHT, _LIFETIME_WEIGHTS = "the weight of state {i} against state {home}", ("v", "V")
_WEIGHT_UNTIL_FAILURE = say("the weight of state {i} against state {home} before the first failure")


def scope_of(answer: Answer) -> str:
    """What tells this answer from those of the same models at other sizes."""
    return scope_text(answer.solver.context.sizes_of(answer.models))


def follows_from_earlier(answer: Answer, ledger: Ledger) -> bool:
    """Whether it is a measure such as MUT = A/ν, and those that define it have their equations."""
    measure = answer.expression
    if not isinstance(measure, Measure) or not measure.kind.parts or measure.definition is None:
        return False
    return all((part, scope_of(answer)) in ledger.stated for part in measure.definition.atoms(Measure))


def steps(answer: Answer, sheet: Formula, text: Phrase, ledger: Ledger) -> list[Step]:
    """The lines that the ledger lacks, and then the result, which `text` introduces."""
    left, key = answer.expression, str(answer.expression)
    found = [Step("measure", text, key=key, oversized=(left, sheet))]
    if follows_from_earlier(answer, ledger):
        single = () if sheet.where or sheet.size > LONGEST_FORMULA_SHOWN else (sheet.expression,)
        found = [Step("measure", text, (Equation(left, left.definition, single, key),), key=key)]
    elif sheet.size <= LONGEST_SHEET_SHOWN:
        entry = ledger.enter(sheet, scope_of(answer), "_".join(answer.models))
        sentences, tables = explanation(left, sheet, entry, ledger)
        ledger.state(left, entry.result, scope_of(answer))
        found = []
        if entry.lines:
            lead = joined([*sentences, say("In turn,") if tables else say("Then")]) if sentences else say("Let")
            found.append(Step("measure", lead, entry.lines, tables))
        elif sentences:
            text = joined([*sentences, text])
        found.append(Step("measure", text, (Equation(left, entry.result, label=key),), key=key))
    ledger.stated.add((left, scope_of(answer)))
    return found


def explanation(
    left: sympy.Basic, sheet: Formula, entry: Entry, ledger: Ledger
) -> tuple[list[Phrase], tuple[Table, ...]]:
    """Where the earlier names are defined and what the new ones mean, in sentences or, if many, in a table."""
    sentences = []
    if entry.earlier:
        sentences.append(
            say("The quantities defined in {places} serve here too.", places=tuple(map(Reference, entry.earlier)))
        )
    rows = tuple(row for row in _legend(sheet, entry, ledger.is_document) if row not in ledger.explained)
    ledger.explained.update(rows)
    tables: tuple[Table, ...] = ()
    if len(rows) > (_MOST_MEANINGS_IN_PROSE if ledger.is_document else 0):
        label, header = f"{entry.lines[-1].label}:legend", (say("Symbol"), say("Meaning"))
        tables = (Table(say("Quantities in {formula}", formula=left), header, rows, label),)
        sentences.append(
            say(
                "We reach {formula} through intermediate quantities, which {table} explains.",
                formula=left,
                table=Reference(label),
            )
        )
    else:
        sentences += [say("Let {name} be {meaning}.", name=name, meaning=meaning) for name, meaning in rows]
    if any("eliminated" in sheet.meanings[name].template for name in entry.names if name in sheet.meanings):
        sentences.append(say("They arise as the states are eliminated one by one, which needs no subtraction."))
    return sentences, tables


def _legend(sheet: Formula, entry: Entry, is_document: bool) -> list[tuple[Cell, Cell]]:
    """Several quantities that differ only in their states have one row, in the indices i and j.

    Measures and the spec's own names are not explained again.
    """
    alike: dict[tuple[str, Phrase], list[tuple[Cell, Cell]]] = {}
    for name, printed in entry.names.items():
        if isinstance(printed, Quantity):
            meaning = sheet.meanings.get(name) or say("an abbreviation")
            if is_document and meaning.template in ("an abbreviation", "a partial sum"):  # its line says it all
                continue
            if meaning.template == _WEIGHT and letter_of(name) in _LIFETIME_WEIGHTS:
                meaning = replace(_WEIGHT_UNTIL_FAILURE, arguments=meaning.arguments)
            arguments = tuple((key, Quantity(key) if key in _INDICES else value) for key, value in meaning.arguments)
            alike.setdefault((letter_of(name), replace(meaning, arguments=arguments)), []).append((printed, meaning))
    rows: list[tuple[Cell, Cell]] = []
    for (letter, general), members in alike.items():
        if len(members) < _FEWEST_ALIKE:
            rows += members
        else:
            indices = [key for key, _ in general.arguments if key in _INDICES] or ["k"]
            rows.append((Quantity("_".join([letter, *indices]) + entry.tags.get(letter, "")), general))
    return rows
