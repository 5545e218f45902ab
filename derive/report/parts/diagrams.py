"""The figure for a model: a state diagram, block diagram, fault tree or network."""

from collections.abc import Sequence

import sympy

from derive.algebra.boolean.logic import dual
from derive.analysis.explain.chain_steps import shortest
from derive.analysis.explain.steps import Diagram
from derive.expressions.distributions import Distribution
from derive.models.chain import Chain, SemiMarkov, Transition
from derive.models.system import System
from derive.models.topology import Topology
from derive.phrases import Phrase, Reference, joined, say
from derive.report.context import Context
from derive.report.document import Drawing
from derive.report.terms import Run

_WIDEST_RATE = 7.0  # em; a wider one is given a name
_MOST_MOVES_PER_STATE = 5  # beyond that, nobody can tell which arrow a label belongs to


def add_diagram(context: Context, diagram: Diagram) -> None:
    """A model is drawn once; later references go to that figure."""
    label = context.out.drawn.setdefault(diagram.model, diagram.label)
    if label != diagram.label:
        context.out.document.aliases[diagram.label] = label
    elif isinstance(diagram.model, System):
        with context.drawing():
            (first, *further), key = _structure(context, diagram.model)
        labels = [f"{diagram.label}:{i}" for i in range(len(further))]
        if further:
            key.append(say("The tree continues in {figures}.", figures=tuple(map(Reference, labels))))
        context.out.figure(Run((diagram.caption, ". ", joined(key))) if key else diagram.caption, first, diagram.label)
        for drawing, own in zip(further, labels, strict=True):
            context.out.figure(say("Subtrees of the fault tree in {figure}", figure=Reference(label)), drawing, own)
    else:
        _state_diagram(context, diagram, diagram.model)


def _structure(context: Context, system: System) -> tuple[list[Drawing], list[Phrase]]:
    """The drawings, and what the first caption must explain."""
    from derive.report.figures import block_diagram, fault_tree

    page, structure = context.out.document.page, system.structure
    if isinstance(structure, Topology):
        from derive.report.figures.network_diagram import network_diagram

        canvas = network_diagram(structure, context.letter, page.column_width)
        return [canvas.drawing()], [say("Sources have a double ring, and sinks are shaded.")]
    if system.sense == "up" and block_diagram.is_block_diagram(structure):
        return [block_diagram.block_diagram(system, structure, context.letter, page.column_width).drawing()], []
    failure = structure if system.sense == "down" else dual(structure)
    top = context.letter(say("System is down"))
    tree = fault_tree.fault_tree(system, failure, top, context.letter, page.column_width)
    key = []
    if tree.has_transfers:
        key.append(say("A numbered triangle stands for the gate that has the same triangle at its side."))
    if tree.has_cut_lists:
        key.append(say("A number after an ellipsis counts the inputs that are not drawn."))
    if tree.omitted:
        key.append(
            say(
                "Of the {total} gates, {omitted} are not drawn; a diamond marks where the tree is cut.",
                total=tree.gates,
                omitted=tree.omitted,
            )
        )
    return [canvas.drawing() for canvas in tree.canvases], key


def _transitions(model: Chain | SemiMarkov) -> list[tuple[int, int, sympy.Expr, Transition | None]]:
    """(from, to, rate or probability or delay, the transition if that is a delay)."""
    if isinstance(model, Chain):
        return [(i, j, shortest(rate), None) for i, row in enumerate(model.rates) for j, rate in row.items()]
    laws = ((x, next(law for law in (x.rate, x.after, x.probability) if law is not None)) for x in model.transitions)
    return [(x.source, x.target, _plain_time(law), None if x.after is None else x) for x, law in laws]


def _plain_time(law: sympy.Expr) -> sympy.Expr:
    return law.parameters[0] if isinstance(law, Distribution) and law.family == "fixed" else law


def _state_diagram(context: Context, diagram: Diagram, model: Chain | SemiMarkov) -> None:
    from derive.report.figures.graph import Edge
    from derive.report.figures.state_diagram import state_graph

    out, page = context.out, context.out.document.page
    moves = [(i, j, context.spec.abbreviated(law), delay) for i, j, law, delay in _transitions(model)]
    widest = _WIDEST_RATE if len(moves) <= 16 else _WIDEST_RATE / 2
    long = dict.fromkeys(law for _, _, law, _ in moves if out.fitter.width(law) > widest and not law.has(Distribution))
    is_dense = len(moves) > _MOST_MOVES_PER_STATE * len(model.states)
    names = {} if is_dense else {law: out.fitter.name(law, "q") for law in long}

    def rate(law: sympy.Expr, timed: Transition | None) -> object:
        if timed is None:
            return law
        if timed.probability is None:
            return say("after {delay}", delay=law)
        return say("after {delay} ({share})", delay=law, share=timed.probability)

    with context.drawing():
        edges = [Edge(i, j, context.letter(rate(names.get(law, law), delay))) for i, j, law, delay in moves]
        numbers = [context.letter(str(i)) for i in range(len(model.states))]
        widths = [page.column_width] if page.fragment else [page.column_width, page.text_width]
        graph = None if is_dense else state_graph(numbers, edges, model, widths)
        overlapped = False
        if graph is None or graph.overlaps > 0:
            overlapped = True
            graph = state_graph(numbers, [Edge(i, j) for i, j, _, _ in moves], model, widths)
        drawing = graph.draw().drawing()
    if overlapped:
        table = f"{diagram.label}:transitions"
        if diagram.in_steps:
            pointer = say("The probabilities are in {table}.", table=Reference(table))
        else:
            pointer = say("The rates are in {table}.", table=Reference(table))
        caption = joined([diagram.caption, pointer])
        out.figure(caption, drawing, diagram.label)
        transition_table(context, [(i, j, rate(law, delay)) for i, j, law, delay in moves], table, diagram.in_steps)
    else:
        out.figure(diagram.caption, drawing, diagram.label)


def transition_table(
    context: Context, moves: Sequence[tuple[int, int, object]], label: str, in_steps: bool = False
) -> None:
    """A row for each state, with its moves as `target: rate`. A chain `in_steps` has probabilities instead."""
    if label in context.out.shown:
        return
    rows = []
    for source in dict.fromkeys(i for i, _, _ in moves):
        entries = [part for i, j, rate in moves if i == source for part in (f"{j}:\u00a0", rate, ";  ")]
        rows.append((source, Run(tuple(entries[:-1]))))
    caption = say("Transition probabilities") if in_steps else say("Transition rates")
    heading = say("To state: probability") if in_steps else say("To state: rate")
    context.out.table(caption, (say("From state"), heading), rows, label)
