"""The derivation of a measure by regeneration points."""

from dataclasses import replace

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Node, leaf
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.chain_steps import MOST_STATES_DRAWN, failed_units, meaning_of, states_step
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN, ever_failing_steps, measure_step
from derive.analysis.explain.steps import Cell, Equation, Step
from derive.analysis.route import Route
from derive.analysis.semi_markov.by_regeneration import ByRegeneration
from derive.analysis.semi_markov.period_quantities import PeriodQuantities
from derive.analysis.sketch import Sketch
from derive.expressions.atoms import Quantity
from derive.expressions.plain import plain
from derive.models.renewal import SystemProcess
from derive.phrases import Phrase, joined, say

# In characters. A longer formula says less than its quotient in the p_ij.
_LONGEST_IN_PARAMETERS = 300


def opening(route: Route) -> list[Step]:
    """The assumptions, and the states of a process that is small enough to list."""
    name, model = route.measure.model, route.model
    sentences = [
        say("The model is a Markov regenerative process: it regenerates in each state where all timers start afresh.")
    ]
    if any(x.clock for x in model.transitions):
        sentences.append(
            say(
                "A clock keeps running while the process moves between states that have it. It starts afresh after "
                "it fires, and on arrival from a state without it."
            )
        )
    found = [Step("assumptions", joined(sentences), key=f"{name}:process")]
    if isinstance(model, SystemProcess):
        found.insert(0, assumptions(name, model.system))
    size = len(model.states)
    columns: dict[Cell, list[Cell]] = {}
    if isinstance(model, SystemProcess) and not any(state.name.endswith("]") for state in model.states):
        columns[say("Failed units")] = [failed_units(state, tuple(model.system.by_name)) for state in model.states]
    elif any(state.name != str(i) for i, state in enumerate(model.states)):
        columns[say("Meaning")] = list(map(meaning_of, model.states))
    clocks = [dict.fromkeys(x.clock for x in model.transitions if x.source == i and x.clock) for i in range(size)]
    if any(clocks):
        columns[say("Clock")] = [", ".join(names) or "–" for names in clocks]
    states = states_step(name, name, model, columns)
    if model.has_clocks and size <= MOST_STATES_DRAWN:
        rings = say("Regeneration states have a double ring.")
        *tables, diagram = states.exhibits
        states = replace(states, exhibits=(*tables, replace(diagram, caption=joined([diagram.caption, rings]))))
    return [*found, states]


def steps(route: ByRegeneration) -> list[Step]:
    """The p_ij and μ_i, the measure in terms of them, and the same in the parameters."""
    measure, process, formula = route.measure, route.process, route.solution.formula
    found = opening(route)
    if measure.measure in ("mttf", "ttf_variance") and process.embedded.before_failure[1]:
        text = say("In the embedded chain, the probability of ever reaching a down state is")
        return [*found, *ever_failing_steps(text, measure, process.closed_form)]
    if len(route.model.states) > MOST_STATES_DRAWN:
        return [*found, measure_step(_method(route), measure, formula)]
    lines: list[Equation] = []

    def named(expression: sympy.Expr, names: str, meaning: Phrase) -> Node:
        name = names.split("|")[0]
        symbol = route.context.fresh(name)
        lines.append(Equation(symbol, expression))
        return leaf(expression if expression == 1 else symbol)

    quantities = PeriodQuantities(process, Sketch({}), named)
    found += _kernel(route, quantities, lines)
    if not route.has_graph(process):
        return [*found, measure_step(_method(route), measure, formula)]
    known = len(lines)
    sheet = route.context.sheet(quantities.of(measure))
    if lines[known:]:
        text = say("The mean contributions to {measure} of the periods that begin in these states are", measure=measure)
        found.append(Step("solution", text, _readable(lines[known:]), key=f"{measure}:gains"))
    if sheet.size > LONGEST_FORMULA_SHOWN:
        return [*found, measure_step(_method(route), measure, formula)]
    lets = {x: say("Let {name} be {meaning}.", name=x, meaning=meaning) for x, meaning in sheet.meanings.items()}
    where = dict(sheet.where)
    for name, body in sheet.where:
        # The cycle's length is the same for every long-run measure, so a report gives it once.
        if name.name == "D" and name in lets and body.free_symbols.isdisjoint(where):
            cycle = Equation(name, where.pop(name))
            found.append(Step("solution", lets.pop(name), (cycle,), key=f"{process.name}:cycle"))
    quotient = measure_step(joined([*lets.values(), _method(route)]), measure, Formula(sheet.expression, where.items()))
    if formula.size > _LONGEST_IN_PARAMETERS:
        return [*found, quotient]
    unlabelled = tuple(replace(equation, label="") for equation in quotient.equations)
    found.append(Step("solution", quotient.text, unlabelled, key=f"{measure}:quotient"))
    return [*found, measure_step(say("In the parameters of the model, this is"), measure, formula)]


def _readable(lines: list[Equation]) -> tuple[Equation, ...]:
    return tuple(line for line in lines if len(plain(line.right)) <= LONGEST_FORMULA_SHOWN)


def _kernel(route: ByRegeneration, quantities: PeriodQuantities, lines: list[Equation]) -> list[Step]:
    process = route.process
    key = f"{process.name}:kernel:{process.stopped}"
    states = tuple(
        quantities.state_names[i] for i in quantities.live if not (process.stopped and i in route.model.down)
    )
    if not lines or not states:
        return []
    listing = (
        say("Up to the first failure, the regeneration states are {states}.", states=states)
        if process.stopped
        else say("The regeneration states are {states}.", states=states)
    )
    jumps = say(
        "The probabilities that the next regeneration after state {i} is in state {j} are",
        i=Quantity("i"),
        j=Quantity("j"),
    )
    means = say("The mean times from each of these states to the next regeneration are")
    chances = [line for line in lines if line.left.name[0] in "pP"]
    return [
        Step("generator", joined([listing, jumps]), _readable(chances), key=key),
        Step("generator", means, _readable([line for line in lines if line not in chances]), key=f"{key}:means"),
    ]


def _method(route: ByRegeneration) -> Phrase:
    if route.measure.measure == "ttf_variance":
        return say("The second moments of the periods, summed up to the first failure, give the variance:")
    if route.measure.measure == "failure_probability":
        return say("In the embedded chain, the probability of ever reaching a down state is")
    if route.process.stopped:
        return say("Summing over the periods up to the first failure gives")
    return say("In the long run, the measure is the mean total in a regeneration cycle over the cycle's mean length:")
