"""Derivations and single equations. A step that several measures share is shown once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import sympy
from sympy.core.function import AppliedUndef

from derive.algebra.numbers import Value, Values
from derive.analysis.answer import Answer
from derive.analysis.measure_steps import LONGEST_FORMULA_SHOWN
from derive.analysis.steps import Diagram, Equation, Step
from derive.errors import InputError
from derive.expressions.atoms import TIME_MEASURES, Measure, Quantity, Shown, Substituted
from derive.expressions.display import Display
from derive.expressions.names import canonical
from derive.expressions.ordering import name_key
from derive.phrases import Phrase, Reference, as_plain_text, say
from derive.report.context import Context
from derive.report.document import Math
from derive.report.formulas import flat, joined, spelled
from derive.report.parts.diagrams import add_diagram, transition_table
from derive.spec.layout import Item

_BRIEF_KINDS = ("assumptions", "measure", "numbers")
_MOST_MATRIX_ROWS = 14
_AT = say("At {values},")


def add_derivations(context: Context, answers: Sequence[Answer], brief: bool = False) -> None:
    """The formulas first, and then the numbers of them all together."""
    numbers: dict[Phrase, list[Equation]] = {}
    for answer in answers:
        for step in _chosen(context, answer, brief):
            if step.kind == "numbers" and not step.exhibits and not step.key and step.equations:
                numbers.setdefault(step.text, []).extend(step.equations)
            else:
                add_step(context, step)
        for note in answer.notes:
            if (key := f"note:{scope_of(answer)}:{answer.models}:{note}") not in context.out.shown:
                context.out.shown.add(key)
                context.out.paragraph(note)
    settings = {text: dict(text.arguments)["values"] for text in numbers if text.template == _AT.template}
    if settings:
        pairs = {x.lhs: x.rhs for listed in settings.values() for x in cast(tuple[sympy.Eq, ...], listed)}
        given = tuple(
            _with_unit(context, symbol, pairs[symbol]) for symbol in sorted(pairs, key=lambda s: name_key(s.name))
        )
        equations = [equation for text in settings for equation in numbers.pop(text)]
        order = [answer.expression for answer in answers]
        equations.sort(key=lambda equation: order.index(equation.left) if equation.left in order else 0)
        numbers = {say("At {values},", values=given): equations, **numbers}
    for text, equations in numbers.items():
        add_step(context, Step("numbers", text, tuple(equations)))


def _with_unit(context: Context, symbol: sympy.Symbol, number: sympy.Expr) -> Math:
    """In the spec's time unit, as the number is."""
    unit = context.spec.unit_of(symbol)
    parts = [
        spelled(sympy.Eq(symbol, number, evaluate=False)),
        *([context.out.unit_after_number(unit)] if unit else []),
    ]
    return Math(flat(joined(parts)))


def scope_text(sizes: Values) -> str:
    """The same model at another size has other steps, so their keys and labels carry the sizes."""
    return ",".join(f"{symbol}={value}" for symbol, value in sizes.items())


def scope_of(answer: Answer) -> str:
    return scope_text(answer.solver.sizes_of(answer.models))


def result_label(answer: Answer) -> str:
    return f"{scope_of(answer)}|{answer.expression}"


def _chosen(context: Context, answer: Answer, brief: bool) -> list[Step]:
    steps = _with_ratio_merged([scoped(step, scope_of(answer)) for step in answer.steps])
    steps = [replace(step, equations=tuple(_abbreviated(context, x) for x in step.equations)) for step in steps]
    if not brief:
        return steps
    kept: list[Step] = []
    needed: set[str] = set()
    for step in reversed(steps):
        labels = {part.label for part in (*step.equations, *step.exhibits)}
        if step.kind in _BRIEF_KINDS or labels & needed:
            kept.append(step if step.kind != "measure" else _without_unknowns(step))
            needed |= set(_references(step.text))
        elif diagrams := tuple(exhibit for exhibit in step.exhibits if isinstance(exhibit, Diagram)):
            text = say("The model is shown in {figure}.", figure=Reference(diagrams[0].label))
            if diagrams[0].label not in context.out.shown:
                kept.append(Step(step.kind, text, (), diagrams))
    return kept[::-1]


def _abbreviated(context: Context, equation: Equation) -> Equation:
    def short(side: sympy.Basic | Value) -> sympy.Basic | Value:
        return side if isinstance(side, Value | Substituted) else context.spec.abbreviated(side)

    first, *rest = dict.fromkeys(map(short, (equation.right, *equation.also)))
    return replace(equation, left=short(equation.left), right=first, also=tuple(rest))


def _without_unknowns(step: Step) -> Step:
    """A brief derivation has not shown the state probabilities, so its result does not pass through them."""
    left = step.oversized[0] if step.oversized else step.equations[0].left if step.equations else None
    if isinstance(left, Measure) and left.measure in TIME_MEASURES:
        step = replace(step, text=say("Solving the model gives"))
    if not step.equations or step.oversized:
        return replace(step, equations=())
    result, *definitions = step.equations
    defined = {equation.left for equation in definitions}

    def unknown(side: sympy.Basic | Value) -> bool:
        return isinstance(side, sympy.Basic) and bool(side.atoms(Quantity, AppliedUndef) - defined - _bound(side))

    sides = [result.right, *result.also]
    first, *rest = [side for side in sides[:-1] if not unknown(side)] + sides[-1:]
    return replace(step, equations=(replace(result, right=first, also=tuple(rest)), *definitions))


def _bound(side: sympy.Basic) -> set[sympy.Basic]:
    return set(side.atoms(sympy.Symbol) - side.free_symbols)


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


def scoped(step: Step, scope: str) -> Step:
    def label(text: str) -> str:
        return f"{scope}|{text}" if text else ""

    def within(item: object) -> object:
        if isinstance(item, Phrase):
            return Phrase(item.template, tuple((name, within(argument)) for name, argument in item.arguments))
        if isinstance(item, tuple):
            return tuple(map(within, item))
        return Reference(label(item.label)) if isinstance(item, Reference) else item

    def phrase(item: Phrase) -> Phrase:
        return cast(Phrase, within(item))

    equations = tuple(replace(equation, label=label(equation.label)) for equation in step.equations)
    exhibits = tuple(replace(x, label=label(x.label), caption=phrase(x.caption)) for x in step.exhibits)
    return replace(step, text=phrase(step.text), equations=equations, exhibits=exhibits, key=label(step.key))


def _references(item: object) -> Iterator[str]:
    if isinstance(item, Reference):
        yield item.label
    elif isinstance(item, Phrase | tuple):
        for part in dict(item.arguments).values() if isinstance(item, Phrase) else item:
            yield from _references(part)


def add_step(context: Context, step: Step) -> None:
    out = context.out
    if step.key and f"step:{step.key}" in out.shown:
        return
    out.shown.add(f"step:{step.key}")
    matrix = step.equations[0].right if step.kind == "generator" and step.equations else None
    if isinstance(matrix, sympy.MatrixBase) and matrix.is_square and not _fits(context, matrix):
        _generator_as_table(context, step, matrix)
        return
    out.paragraph(step.text)
    if step.oversized:
        out.summarised(*step.oversized, step.key, [equation.right for equation in step.equations])
    else:
        out.equations(step.equations, is_result=step.kind == "measure")
    for exhibit in step.exhibits:
        if exhibit.label in out.shown:
            continue
        if isinstance(exhibit, Diagram):
            add_diagram(context, exhibit)
        else:
            out.table(exhibit.caption, exhibit.header, exhibit.rows, exhibit.label)


def _fits(context: Context, matrix: sympy.MatrixBase) -> bool:
    return bool(matrix.rows <= _MOST_MATRIX_ROWS and context.out.fitter.width(matrix) <= context.out.fitter.room - 3)


def _generator_as_table(context: Context, step: Step, matrix: sympy.MatrixBase) -> None:
    label = step.key.removesuffix("generator") + "diagram:transitions"
    text = say(
        "The generator matrix {matrix} has the entries in {table} off its diagonal, and each of its rows sums to zero.",
        matrix=step.equations[0].left,
        table=Reference(label),
    )
    context.out.paragraph(text)
    moves = [(i, j, rate) for (i, j), rate in sorted(matrix.todok().items()) if i != j]
    transition_table(context, moves, label)
    context.out.document.aliases[step.equations[0].label] = label


def add_equation(context: Context, item: Item) -> None:
    expression = item.expressions[0][1]
    answer = context.answer(expression, item.at, item.general)
    formula = None if item.show == "value" else answer.formula
    sides: list[sympy.Basic | Value] = []
    if formula and formula.size > LONGEST_FORMULA_SHOWN:
        context.out.summarised(answer.expression, formula, item.label)
        return
    if formula:
        sides += [form.expression for form in (formula, answer.alternative) if form]
    if answer.value is not None and (item.show in ("value", "both") or not sides):
        sides.append(answer.value)
    defined = None if isinstance(expression, Measure) else context.spec.name_of(expression)
    left = _name(item) or defined or answer.expression
    if defined and not item.name:
        written = context.spec.defines_as_written[defined.name]
        sides = [written, *sides] if expression.has(Measure) else [written, *(x for x in sides if isinstance(x, Value))]
    sides = (
        [side if isinstance(side, Value) else context.spec.abbreviated(side) for side in sides]
        if not defined
        else sides
    )
    sides = [side for i, side in enumerate(sides) if side != left and side not in sides[:i]] or sides
    if not sides:
        raise InputError("the equation has neither a formula nor a value to show")
    where = [Equation(name, body) for name, body in formula.where] if formula else []
    relation = "approx" if answer.is_approximation else "=="
    left = left.args[0] if answer.is_approximation and left == answer.expression else left
    context.out.equations(
        [Equation(left, sides[0], tuple(sides[1:]), item.label, relation, answer.unit), *where], is_result=True
    )


def _name(item: Item) -> sympy.Basic | None:
    parts = [part for part in item.name or () if part != ""]
    if len(parts) == 1 and isinstance(parts[0], str):
        return Quantity(canonical(parts[0].strip()))
    if parts and not (len(parts) == 1 and isinstance(parts[0], Display)):
        raise InputError("'name' is either a name, or one piece of $maths$")
    return Shown(cast(Display, parts[0]).spell) if parts else None
