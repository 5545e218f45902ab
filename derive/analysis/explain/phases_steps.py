"""The derivation of the reliability of a phased mission."""

from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.chain_steps import MOST_STATES_DRAWN, failed_units
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Step, Table
from derive.analysis.phases.by_chain import ByJumps
from derive.analysis.phases.timeline import ByPhases
from derive.phrases import Reference, joined, say


def steps(route: ByPhases) -> list[Step]:
    """The phases, the method, and the formula with what it names."""
    if route.spans is None:
        text = say("Each phase has a formula of its own, and a factor that is 1 only within it:")
    else:
        text = say("Taking the phases in turn gives")
    return [*of_the_model(route), measure_step(text, route.measure, route.solution.formula)]


def of_the_model(route: ByPhases) -> list[Step]:
    """The assumptions, and the events or the states that the formula's names refer to."""
    name = route.measure.model
    if isinstance(route, ByJumps):
        return [assumptions(name, route.model), _states(route)]
    text = say(
        "A failed part stays failed, so a condition that holds at the end of its phase has held throughout it. "
        "Each part is split into independent events, one for each phase, and has failed once any of them has occurred."
    )
    return [assumptions(name, route.model), Step("equations", text, key=f"{name}:events")]


def _states(route: ByJumps) -> Step:
    name, first, key = route.measure.model, route.stages[0], f"{route.measure.model}:states"
    method = say(
        "Within a phase the Kolmogorov equations hold, and a down state ends the mission. "
        "The next phase starts from the probabilities of the states that are up in both."
    )
    if len(first.states) > MOST_STATES_DRAWN:
        return Step("states", method, key=key)
    rows = tuple(
        (
            i,
            failed_units(state, first.variables),
            state.members,
            *(say("down") if i in chain.down else say("up") for chain in route.stages),
        )
        for i, state in enumerate(first.states)
    )
    phases = (say("Phase {name}", name=phase.name) for phase in route.model.phases)
    header = (say("State"), say("Failed units"), say("Like states"), *phases)
    table = Table(say("States of {model}", model=name), header, rows, key)
    listing = say("{table} shows which states are up in each phase.", table=Reference(key))
    return Step("states", joined([listing, method]), exhibits=(table,), key=key)
