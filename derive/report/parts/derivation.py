"""The derivations of several measures: which steps to show, and their numbers together at the end."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import cast

import sympy
from sympy.core.function import AppliedUndef

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.analysis.answer import Answer
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.explain.answer_steps import steps_of
from derive.analysis.explain.compact_steps import scope_of
from derive.analysis.explain.ledger import LINE_LABEL
from derive.analysis.explain.steps import Diagram, Equation, Step
from derive.expressions.atoms import Dominant, Measure, Quantity, Substituted
from derive.expressions.ordering import name_key
from derive.phrases import Phrase, as_plain_text, say
from derive.phrases import joined as sentences
from derive.report.context import Context
from derive.report.document import Math
from derive.report.formulas import flat, joined, sign, spelled
from derive.report.parts.model import add_model
from derive.report.parts.steps import add_step, pointer_to, references, scoped
from derive.report.rounding import rounded
from derive.spec.layout import Item

_BRIEF_KINDS = ("assumptions", "measure", "numbers")
_AT = say("At {values},")
_Numbers = dict[Phrase, list[Equation]]


def add_derivations(context: Context, answers: Sequence[Answer], brief: bool = False, at: Values | None = None) -> None:
    """The formulas first, and then the numbers of them all together."""
    numbers: _Numbers = {}
    for answer in answers:
        if not answer.is_symbolic and len(steps_of(answer)) <= 1:  # no step describes its models
            for name in answer.models:
                add_model(context, Item("model", names=(name,), at=at or {}))
        for step in _chosen(context, answer, brief):
            if step.kind == "numbers" and not step.exhibits and not step.key and step.equations:
                numbers.setdefault(step.text, []).extend(step.equations)
            elif not _is_repeated(context, answer, step):
                add_step(context, step)
        for note in new_notes(context, answer):
            context.out.paragraph(note)
    for text, equations in _at_common_values(context, answers, numbers).items():
        add_step(context, Step("numbers", text, tuple(equations)))


def add_formulas(context: Context, answer: Answer, too_long: Callable[[sympy.Basic, Formula], Phrase]) -> None:
    """A derivation without its numbers. A formula that cannot be printed gives way to what `too_long` says of it."""
    by_states = all(isinstance(route, ByChain) for route in answer.routes)
    for step in _chosen(context, answer, brief=False):
        if by_states and step.kind == "condition":  # the states say when it is down, and nothing uses the cuts
            if not step.equations and not step.exhibits:  # nor may a bare remark turn up under another model
                context.out.shown.add(f"step:{step.key}")
            continue
        if step.oversized:
            context.out.paragraph(too_long(*step.oversized))
        elif (step.kind != "numbers" or step.exhibits) and not _is_repeated(context, answer, step):
            add_step(context, step)
    if notes := new_notes(context, answer):
        context.out.paragraph(sentences(notes))


def new_notes(context: Context, answer: Answer) -> list[Phrase]:
    """The notes on its formula that the document lacks. Those on single terms of `dominant` are in a table."""
    notes = answer.notes if answer.is_symbolic else []
    if isinstance(answer.expression, Dominant):
        notes = [note for note in notes if "share" not in dict(note.arguments)]
    return [note for note in notes if context.out.is_new(f"note:{scope_of(answer)}:{answer.models}:{note}")]


def _at_common_values(context: Context, answers: Sequence[Answer], numbers: _Numbers) -> _Numbers:
    """The results that each follow their own "At ...," go under one such phrase, which lists all the values."""
    settings = {text: dict(text.arguments)["values"] for text in numbers if text.template == _AT.template}
    if not settings:
        return numbers
    pairs = {x.lhs: x.rhs for listed in settings.values() for x in cast(tuple[sympy.Eq, ...], listed)}
    given = tuple(_with_unit(context, x, pairs[x]) for x in sorted(pairs, key=lambda x: name_key(x.name)))
    equations = [equation for text in settings for equation in numbers.pop(text)]
    order = [answer.expression for answer in answers]
    equations.sort(key=lambda equation: order.index(equation.left) if equation.left in order else 0)
    return {say("At {values},", values=given): equations, **numbers}


def _is_repeated(context: Context, answer: Answer, step: Step) -> bool:
    """Whether another measure of the model had just this step, which nothing refers to."""
    if step.exhibits or step.oversized or any(equation.label for equation in step.equations):
        return False
    return not context.out.is_new(f"content:{scope_of(answer)}:{answer.models}:{step}")


def _with_unit(context: Context, symbol: sympy.Symbol, number: sympy.Expr) -> Math:
    """In the spec's time unit, as the number is. A converted value such as 1/2190000 is rounded."""
    unit = context.spec.unit_of(symbol)
    parts = [spelled(sympy.Eq(symbol, number, evaluate=False))]
    if number.is_Rational and number.q > 1000:
        parts = [spelled(symbol), sign("approx"), rounded(certified(lambda: evaluate(number, {})), context.out.digits)]
    return Math(flat(joined([*parts, *([context.out.unit_after_number(unit)] if unit else [])])))


def result_label(answer: Answer) -> str:
    """The label of the equation that states this answer."""
    return f"{scope_of(answer)}|{answer.expression}"


def _chosen(context: Context, answer: Answer, brief: bool) -> list[Step]:
    steps = _with_ratio_merged([scoped(step, scope_of(answer)) for step in steps_of(answer, context.out.ledger)])
    steps = context.own_symbols(steps, answer)
    steps = [replace(step, equations=tuple(_abbreviated(context, x) for x in step.equations)) for step in steps]
    if not brief:
        return steps
    kept: list[Step] = []
    needed: set[str] = set()
    by_lines = any(x.label.startswith(LINE_LABEL) for step in steps for x in step.equations)
    for step in reversed(steps):
        labels = {part.label for part in (*step.equations, *step.exhibits)}
        if step.kind in _BRIEF_KINDS or labels & needed or (step.kind == "states" and by_lines):
            kept.append(step if step.kind != "measure" or by_lines else _without_unknowns(step))
            needed |= set(references(step.text))
        elif diagrams := tuple(exhibit for exhibit in step.exhibits if isinstance(exhibit, Diagram)):
            is_new = diagrams[0].label not in context.out.shown
            kept += [Step(step.kind, pointer_to(diagrams[0]), (), diagrams)] if is_new else []
    return kept[::-1]


def _abbreviated(context: Context, equation: Equation) -> Equation:
    def short(side: sympy.Basic | Value) -> sympy.Basic | Value:
        return side if isinstance(side, Value | Substituted) else context.spec.abbreviated(side)

    if equation.label.startswith(LINE_LABEL):  # it is in the spec's names already, and may define one
        return equation
    first, *rest = dict.fromkeys(map(short, (equation.right, *equation.also)))
    return replace(equation, left=short(equation.left), right=first, also=tuple(rest))


def _without_unknowns(step: Step) -> Step:
    """A brief derivation has not shown the state probabilities, so its result does not pass through them."""
    left = step.equations[0].left if step.equations else None
    if step.oversized:
        left = step.oversized[0]
    if isinstance(left, Measure) and left.kind.is_timed:
        step = replace(step, text=say("Solving the model gives"))
    if not step.equations or step.oversized:
        return replace(step, equations=())
    result, *definitions = step.equations
    defined = {equation.left for equation in definitions}

    def unknown(side: sympy.Basic | Value) -> bool:
        if isinstance(side, Value):
            return False
        bound = side.atoms(sympy.Symbol) - side.free_symbols
        return bool(side.atoms(Quantity, AppliedUndef) - defined - bound)

    sides = [result.right, *result.also]
    first, *rest = [side for side in sides[:-1] if not unknown(side)] + sides[-1:]
    return replace(step, equations=(replace(result, right=first, also=tuple(rest)), *definitions))


def _with_ratio_merged(steps: list[Step]) -> list[Step]:
    """The form in defined names, which the notation table explains, joins the result. It replaces a far longer one."""
    for i, step in enumerate(steps):
        before = steps[i - 1]
        if step.key.endswith(":defined") and before.equations and not before.oversized:
            (result, *where), short = before.equations, step.equations[0].right
            if result.left != step.equations[0].left:
                break
            sides = [result.right, *result.also]
            if where or len(as_plain_text(sides[-1])) > 4 * len(as_plain_text(short)) > 60:
                names = [equation.left for equation in where]
                sides = [side for side in sides[:-1] if not sympy.S(side).has(*names)]
            first, *rest = {as_plain_text(side): side for side in (*sides, short)}.values()
            merged = replace(before, equations=(replace(result, right=first, also=tuple(rest)),))
            return [*steps[: i - 1], merged, *steps[i + 1 :]]
    return steps
