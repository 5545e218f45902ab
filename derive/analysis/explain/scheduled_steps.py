"""The derivation for a model with jumps at fixed times."""

from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Cell, Equation, Step, Table
from derive.analysis.scheduled.offers import ByCycles
from derive.expressions.atoms import Measure, t
from derive.models.system import System
from derive.phrases import Reference, joined, say


def of_the_model(route: ByCycles) -> list[Step]:
    """The assumptions, the tests, and the states if the formula rests on them."""
    name, model = route.measure.model, route.model
    if isinstance(model, System):
        found = [assumptions(name, model)]
    else:
        text = say("The model is a continuous-time Markov chain that also jumps at fixed times.")
        found = [Step("assumptions", text, key=f"{name}:assumptions")]
    return found if route.renewed else [*found, _states(route)]


def _states(route: ByCycles) -> Step:
    name, process = route.measure.model, route.process
    chain = process.chain
    rows: list[tuple[Cell, ...]] = []
    for i, state in enumerate(chain.states):
        moves = [say("to {state} at rate {rate}", state=j, rate=rate) for j, rate in chain.rates[i].items()]
        jumps = dict.fromkeys((jump.targets[i], jump.period) for jump in process.jumps if i in jump.targets)
        moves += [say("to {state} every {period}", state=j, period=period) for j, period in jumps]
        for k, move in enumerate(moves or ["—"]):
            rows.append(
                ("", "", "", move) if k else (i, state.name, say("no") if i in chain.down else say("yes"), move)
            )
    key = f"{name}:jumps:{route.measure.kind.ends_at_failure}"
    sentences = [
        say(
            "Between the jumps, the probabilities of the states in {table} follow the Kolmogorov equations.",
            table=Reference(key),
        )
    ]
    if isinstance(route.model, System):
        sentences.append(
            say("A state counts failed units: h marks hidden ones, and H those that a partial test misses.")
        )
    header = (say("State"), say("Meaning"), say("Up"), say("Moves"))
    return Step(
        "states", joined(sentences), exhibits=(Table(say("States and moves"), header, tuple(rows), key),), key=key
    )


def steps(route: ByCycles) -> list[Step]:
    """From the model to the measure."""
    found, measure = of_the_model(route), route.measure
    if route.renewed and measure.time is None:
        text = say("Each kind of hidden failure builds up from its last test, independently of the others:")
        now = Equation(1 - Measure(measure.model, "point_availability", time=t), route.renewed.at(t))
        found.append(Step("equations", text, (now,), key=f"{measure.model}:saw-tooth"))
    if measure.time is not None:
        text = say("Each kind of hidden failure builds up from its last test, independently of the others:")
    elif measure.kind.ends_at_failure:
        text = say("The sum over all cycles up to the first failure is")
    else:
        text = say("In the long run the process repeats with the cycle of the jumps, and the mean over one cycle is")
    return [*found, measure_step(text, measure, route.solution.formula)]
