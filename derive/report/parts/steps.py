"""One step of a derivation on the page. A step that several measures share is shown once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy

from derive.analysis.explain.chain_steps import UP_STATES
from derive.analysis.explain.ledger import LINE_LABEL
from derive.analysis.explain.steps import Diagram, Step, Table
from derive.models.system import System
from derive.phrases import Phrase, Reference, say
from derive.report.context import Context
from derive.report.parts.diagrams import add_diagram, transition_table
from derive.report.terms import keyed_name, model_title

_MOST_MATRIX_ROWS = 14


def scoped(step: Step, scope: str) -> Step:
    """The step with `scope` before its key, labels and references."""

    def label(text: str) -> str:
        return f"{scope}|{text}" if text and not text.startswith(LINE_LABEL) else text

    def phrase(item: Phrase) -> Phrase:
        return item.with_references(lambda reference: Reference(label(reference.label)))

    equations = tuple(replace(equation, label=label(equation.label)) for equation in step.equations)
    exhibits = tuple(replace(x, label=label(x.label), caption=phrase(x.caption)) for x in step.exhibits)
    return replace(step, text=phrase(step.text), equations=equations, exhibits=exhibits, key=label(step.key))


def references(item: object) -> Iterator[str]:
    """The labels that a phrase refers to, at any depth."""
    if isinstance(item, Reference):
        yield item.label
    elif isinstance(item, Phrase | tuple):
        for part in dict(item.arguments).values() if isinstance(item, Phrase) else item:
            yield from references(part)


def add_step(context: Context, step: Step) -> None:
    """Its text, equations and exhibits, unless the document has the step already."""
    out = context.out
    if step.key.endswith(UP_STATES) and f"step:{step.key.removesuffix(UP_STATES)}" in out.shown:
        return
    if step.key and not out.is_new(f"step:{step.key}"):
        return
    matrix = step.equations[0].right if step.kind == "generator" and step.equations else None
    if isinstance(matrix, sympy.MatrixBase) and matrix.is_square and not _fits(context, matrix):
        _matrix_as_table(context, step, matrix)
        return
    exhibits = [replace(x, caption=_titled(context, x.caption)) for x in step.exhibits if x.label not in out.shown]
    out.paragraph(step.text)
    if step.oversized:
        out.summarised(*step.oversized, step.key, [equation.right for equation in step.equations])
    else:
        out.equations(step.equations, is_result=step.kind == "measure")
    for exhibit in exhibits:
        if isinstance(exhibit, Diagram):
            add_diagram(context, exhibit)
        else:
            out.table(exhibit.caption, exhibit.header, _keyed_rows(context, exhibit), exhibit.label)


def _keyed_rows(context: Context, table: Table) -> Sequence[Sequence[object]]:
    """The table of components is where the reader first meets their short names."""
    if not table.label.endswith(":components"):
        return table.rows
    notation = context.out.document.notation
    return [(tuple(keyed_name(notation, x) for x in str(names).split(", ")), *rest) for names, *rest in table.rows]


def _titled(context: Context, caption: Phrase) -> Phrase:
    """A caption calls a model by its title, and the only model "the system"."""
    spec = context.spec

    def titled(field: str, value: object) -> object:
        if isinstance(value, Phrase):
            return _titled(context, value)
        if field not in ("model", "name") or not isinstance(value, str) or value not in spec.models:
            return value
        return say("the system") if len(spec.models) == 1 else model_title(spec, value)

    return replace(caption, arguments=tuple((field, titled(field, value)) for field, value in caption.arguments))


def pointer_to(diagram: Diagram) -> Phrase:
    """The sentence for a figure that no step of a derivation introduces."""
    figure = Reference(diagram.label)
    if isinstance(diagram.model, System):
        return say("{figure} shows how the components combine.", figure=figure)
    return say("{figure} shows the states of the system and the transitions between them.", figure=figure)


def add_waiting_steps(context: Context) -> None:
    """Those that define the names in the formulas of the prose or table just added."""
    while context.waiting:
        add_step(context, context.waiting.pop(0))


def _fits(context: Context, matrix: sympy.MatrixBase) -> bool:
    return bool(matrix.rows <= _MOST_MATRIX_ROWS and context.out.fitter.width(matrix) <= context.out.fitter.room - 3)


def _matrix_as_table(context: Context, step: Step, matrix: sympy.MatrixBase) -> None:
    in_steps = step.key.endswith(":matrix")  # of a discrete-time chain, whose diagonal is listed too
    label = step.key.removesuffix("matrix" if in_steps else "generator") + "diagram:transitions"
    parts = {"matrix": step.equations[0].left, "table": Reference(label)}
    if in_steps:
        text = say("The transition matrix {matrix} has the entries in {table}, and zeros elsewhere.", **parts)
    else:
        text = say(
            "The generator matrix {matrix} has the entries in {table} off its diagonal, and each of its rows sums to "
            "zero.",
            **parts,
        )
    context.out.paragraph(text)
    moves = [(i, j, entry) for (i, j), entry in sorted(matrix.todok().items()) if in_steps or i != j]
    transition_table(context, moves, label, in_steps=in_steps)
    context.out.document.aliases[step.equations[0].label] = label
