"""A model by itself: its assumptions and its diagram."""

from derive.analysis.discrete.matrix import chain_in_steps
from derive.analysis.explain import discrete_steps
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.chain_steps import opening
from derive.analysis.explain.steps import Diagram, Step, scope_text
from derive.models.chain import SemiMarkov
from derive.models.discrete import DiscreteChain
from derive.models.scheduled import PhasedMission
from derive.models.system import System
from derive.phrases import Reference, joined, say
from derive.report.context import Context
from derive.report.parts.steps import add_step, scoped
from derive.spec.layout import Item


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
        text = say("The model is shown in {figure}.", figure=Reference(diagram.label))
        steps.append(Step("states", text, (), (diagram,), f"{name}:shown"))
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
