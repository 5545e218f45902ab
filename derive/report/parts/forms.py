"""A result that stands without its derivation: the form to show, and the lines that this form needs."""

from dataclasses import replace

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.answer import Answer
from derive.analysis.explain import route_steps
from derive.analysis.explain.compact_steps import LONGEST_SHEET_SHOWN, explanation, scope_of
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN
from derive.analysis.explain.steps import Step
from derive.expressions.atoms import Dominant, Line
from derive.phrases import joined, say
from derive.report.context import Context
from derive.report.parts.steps import scoped


def has_lines(formula: Formula) -> bool:
    """Whether it is built up from named quantities other than the spec's own."""
    return bool(formula.meanings) or any(isinstance(name, Line) for name, _ in formula.where)


def is_too_long(formula: Formula, longest_single: float = LONGEST_FORMULA_SHOWN) -> bool:
    """Whether it belongs in a file. Short lines may fill more of a page than one formula may."""
    return formula.size > LONGEST_SHEET_SHOWN or (formula.size > longest_single and not has_lines(formula))


def forms_of(answer: Answer) -> list[Formula]:
    """The compact form; or, where that is no shorter, the single formula and the same in the spec's definitions."""
    compact = answer.compact
    if compact is None or answer.expression.has(Dominant) or answer.solver.is_heavy(answer.expression):
        return [compact] if compact else []
    single = [form for form in (answer.formula, answer.alternative) if form]
    return [compact] if compact.size < single[-1].size else single


def with_lines(context: Context, answer: Answer, sheet: Formula) -> tuple[sympy.Basic, list[Step]]:
    """The last line, and the steps that must follow it: the other lines, and the states that those name."""
    ledger = context.out.ledger
    entry = ledger.enter(sheet, scope_of(answer), "_".join(answer.models))
    sentences, tables = explanation(answer.expression, sheet, entry, ledger)
    steps = []
    if entry.lines:
        steps.append(Step("measure", joined([*sentences, say("Here")]), entry.lines, tables))
    elif sentences:
        steps.append(Step("measure", joined(sentences)))
    if any(key == "i" for name in entry.names if name in sheet.meanings for key, _ in sheet.meanings[name].arguments):
        described = (step for route in answer.routes for step in route_steps.of_the_model(route))
        steps += [scoped(replace(x, equations=()), scope_of(answer)) for x in described if x.kind == "states"]
    return entry.result, steps
