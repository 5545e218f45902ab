"""A model by itself: its assumptions and its diagram."""

from contextlib import suppress

from derive.analysis.discrete.matrix import chain_in_steps
from derive.analysis.explain import discrete_steps, route_steps
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.chain_steps import opening
from derive.analysis.explain.logic_steps import structure_step
from derive.analysis.explain.steps import Diagram, Step, scope_text
from derive.analysis.solver import Solver
from derive.analysis.usual import usual_measures
from derive.errors import LimitError, MissingValueError, UnsupportedError
from derive.expressions.atoms import Measure
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.discrete import DiscreteChain
from derive.models.rules import RuleChain
from derive.models.scheduled import PhasedMission
from derive.models.system import System
from derive.phrases import joined, say
from derive.report.context import Context
from derive.report.parts.steps import add_step, pointer_to, scoped
from derive.spec.layout import Item


def add_description(context: Context, name: str) -> None:
    """The assumptions, with the components and their diagram or the states and theirs. No derivation repeats them."""
    solver = context.solvers.at(context.values())
    model = solver.spec.models[name]
    if isinstance(model, System) and len(model.components) > 1:
        system = model if solver.context.open_sizes(name) else solver.named.context.model(name)
        assert isinstance(system, System)
        steps = [assumptions(name, system), structure_step(name, system)]
    else:
        steps = _of_states(solver.named if isinstance(model, ListedChain | RuleChain) else solver, name)
    for step in steps:
        add_step(context, scoped(step, scope_text(solver.context.sizes_of([name]))))


def _of_states(solver: Solver, name: str) -> list[Step]:
    """What the route to its first measure says of the model; nothing if no measure has a route."""
    for measure in usual_measures(solver.spec, name):
        with suppress(UnsupportedError, LimitError, MissingValueError):
            steps = route_steps.of_the_model(solver.route(Measure(name, measure)))
            return [step for step in steps if step.kind in ("assumptions", "states")]
    return []


def add_model(context: Context, item: Item) -> None:
    """Whatever a derivation has shown already is not repeated."""
    name = item.names[0]
    solver = context.solvers.at(context.values(item.at))
    model = solver.context.model(name)
    if isinstance(model, System | SemiMarkov):
        if isinstance(model, System):
            steps, caption = [assumptions(name, model)], say("Structure of {model}", model=name)
        else:
            steps, caption = [], say("State diagram of {model}. Down states are shaded.", model=name)
            if model.has_clocks:
                caption = joined([caption, say("Regeneration states have a double ring.")])
        diagram = Diagram(caption, model, f"{name}:diagram")
        steps.append(Step("states", pointer_to(diagram), (), (diagram,), f"{name}:shown"))
    elif isinstance(model, DiscreteChain):
        steps = discrete_steps.opening(chain_in_steps(solver.context, name))
    elif isinstance(model, PhasedMission):
        steps = [assumptions(name, model)]
    else:
        steps = [step for step in opening(solver.chain(name)) if step.kind != "generator"]
    for step in (scoped(step, scope_text(solver.context.sizes_of([name]))) for step in steps):
        add_step(context, step)
        for exhibit in step.exhibits:
            if isinstance(exhibit, Diagram) and item.label:
                context.out.document.aliases[item.label] = exhibit.label
