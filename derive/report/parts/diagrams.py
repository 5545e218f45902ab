"""The figure for a model: a state diagram, block diagram, fault tree or network."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy

from derive.analysis.explain.chain_steps import shortest
from derive.analysis.explain.steps import Diagram
from derive.models.chain import Chain, SemiMarkov
from derive.models.system import System
from derive.models.topology import Topology
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import Run
from derive.report.context import Context

if TYPE_CHECKING:
    from derive.report.figures.canvas import Canvas, Drawing

_WIDEST_RATE = 7.0  # em; a wider one is given a name


def add_diagram(context: Context, diagram: Diagram) -> None:
    """A model is drawn once; later references go to that figure."""
    label = context.out.drawn.setdefault(diagram.model, diagram.label)
    if label != diagram.label:
        context.out.document.aliases[diagram.label] = label
    elif isinstance(diagram.model, System):
        system = diagram.model
        key: list[Phrase] = []
        drawing = context.drawn(lambda: _structure(context, system, key).drawing())
        context.out.figure(Run((diagram.caption, ". ", key[0])) if key else diagram.caption, drawing, diagram.label)
    else:
        _state_diagram(context, diagram, diagram.model)


def _structure(context: Context, system: System, key: list[Phrase]) -> Canvas:
    """`key` is given what the caption must explain."""
    from derive.algebra.boolean.logic import dual
    from derive.report.figures import block_diagram, fault_tree

    page, structure = context.out.document.page, system.structure
    if isinstance(structure, Topology):
        from derive.report.figures.network_diagram import network_diagram

        key.append(say("Sources have a double ring, and sinks are shaded."))
        return network_diagram(structure, context.letter, page.column_width)
    if system.sense == "up" and block_diagram.is_block_diagram(structure):
        return block_diagram.block_diagram(system, structure, context.letter, page.column_width)
    failure = structure if system.sense == "down" else dual(structure)
    top = context.letter(say("System is down"))
    canvas, whole = fault_tree.fault_tree(system, failure, top, context.letter, page.column_width)
    key += [] if whole else [say("A triangle marks a gate whose inputs are not drawn there.")]
    return canvas


def transitions(model: Chain | SemiMarkov) -> list[tuple[int, int, sympy.Expr, bool]]:
    """(from, to, rate or probability or delay, whether it is a delay)."""
    if isinstance(model, Chain):
        return [(i, j, shortest(rate), False) for i, row in enumerate(model.rates) for j, rate in row.items()]
    laws = ((x, next(law for law in (x.rate, x.after, x.probability) if law is not None)) for x in model.transitions)
    return [(x.source, x.target, law, x.after is not None) for x, law in laws]


def _state_diagram(context: Context, diagram: Diagram, model: Chain | SemiMarkov) -> None:
    from derive.report.figures.graph import Edge
    from derive.report.figures.state_diagram import state_graph

    out, page = context.out, context.out.document.page
    moves = [(i, j, context.spec.abbreviated(law), delay) for i, j, law, delay in transitions(model)]
    widest = _WIDEST_RATE if len(moves) <= 16 else _WIDEST_RATE / 2
    long = dict.fromkeys(law for _, _, law, _ in moves if out.fitter.width(law) > widest)
    names = {law: out.fitter.name(law, "q") for law in long}
    caption: Phrase = diagram.caption
    overlapped = False

    def draw() -> Drawing:
        nonlocal overlapped
        shown = (say("after {delay}", delay=names.get(x, x)) if delay else names.get(x, x) for _, _, x, delay in moves)
        edges = [Edge(i, j, context.letter(label)) for (i, j, _, _), label in zip(moves, shown, strict=True)]
        numbers = [context.letter(str(i)) for i in range(len(model.states))]
        widths = (page.column_width, page.column_width if page.fragment else page.text_width)
        graph = state_graph(numbers, edges, model.initial, model.down, widths)
        if overlapped := graph.overlaps > 0:
            graph = state_graph(
                numbers, [Edge(edge.tail, edge.head) for edge in edges], model.initial, model.down, widths
            )
        return graph.draw().drawing()

    drawing = context.drawn(draw)
    table = f"{diagram.label}:transitions"
    if overlapped:
        caption = joined([caption, say("The rates are in {table}.", table=Reference(table))])
    out.figure(caption, drawing, diagram.label)
    if overlapped:
        rows = [(i, j, say("after {delay}", delay=law) if delay else law) for i, j, law, delay in moves]
        transition_table(context, rows, table)


def transition_table(context: Context, moves: Sequence[tuple[int, int, object]], label: str) -> None:
    """A row for each state, with its moves as `target: rate`."""
    if label in context.out.shown:
        return
    rows = []
    for source in dict.fromkeys(i for i, _, _ in moves):
        entries = [part for i, j, rate in moves if i == source for part in (f"{j}:\u00a0", rate, ";  ")]
        rows.append((source, Run(tuple(entries[:-1]))))
    context.out.table(say("Transition rates"), (say("From state"), say("To state: rate")), rows, label)
