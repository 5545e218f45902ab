"""The derivation of a measure of a discrete-time chain, in steps and probabilities."""

from dataclasses import replace

import sympy

from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.discrete.matrix import with_loops
from derive.analysis.discrete.offers import InSteps
from derive.analysis.explain import balance_steps, chain_steps, passage_steps, rewards_steps
from derive.analysis.explain.chain_steps import MOST_EQUATIONS, MOST_STATES_DRAWN, indexed, readable, written
from derive.analysis.explain.measure_steps import defining_step, measure_step
from derive.analysis.explain.steps import Diagram, Equation, Step
from derive.expressions.atoms import Measure, Quantity, t
from derive.phrases import joined, say

_I = Quantity("i")


def opening(model: ChainModel) -> list[Step]:
    """The assumptions, and the states with their loops."""
    text = say(
        "The model is a discrete-time Markov chain: each step takes one transition, with a fixed probability, or else "
        "stays in the state. Time counts steps."
    )
    assumed, *states = chain_steps.opening(replace(model, chain=with_loops(model.chain)), for_lines=True)

    def in_steps(step: Step) -> Step:
        exhibits = (replace(x, in_steps=True) if isinstance(x, Diagram) else x for x in step.exhibits)
        return replace(step, exhibits=tuple(exhibits))

    return [replace(assumed, text=text), *map(in_steps, states)]


def of_the_model(route: InSteps) -> list[Step]:
    """What a compact form rests on."""
    return [*opening(route.chain), *rewards_steps.terms_steps(route)]


def steps(route: InSteps) -> list[Step]:
    """State by state, if the chain is small."""
    measure, model, formula = route.measure, route.chain, route.solution.formula
    found, is_listed = [*of_the_model(route), *_matrix(route)], len(model.chain.states) <= MOST_EQUATIONS
    if measure.kind.is_of_rewards:
        found += rewards_steps.gains_steps(route)
    if measure.time is not None:
        return found + _in_time(route)
    if measure.measure == "accumulated":
        return found + rewards_steps.total_steps(route)
    if measure.kind.horizon == "lifetime":
        return found + _lifetime(route, is_listed)
    if not is_listed:
        text = say("The long-run probabilities sum to one, and a step leaves them as they are.")
        found.append(Step("equations", text, key=f"{model.name}:balance"))
    if measure.kind.is_of_rewards:
        return found + rewards_steps.long_run_steps(route)
    return found + (
        balance_steps.steps(measure, model, formula) if is_listed else [defining_step(measure, formula, None)]
    )


def _matrix(route: InSteps) -> list[Step]:
    rows, key = route.matrix.rates, f"{route.chain.name}:matrix"
    if len(rows) > MOST_STATES_DRAWN:
        return []
    text = say(
        "The transition matrix holds the probability of a step from state {i} to state {j} in row {i} and column {j}:",
        i=_I,
        j=Quantity("j"),
    )
    matrix = sympy.ImmutableMatrix([[row.get(j, 0) for j in range(len(rows))] for row in rows])
    return [Step("generator", text, (Equation(sympy.MatrixSymbol("P", *matrix.shape), matrix, label=key),), key=key)]


def _lifetime(route: InSteps, is_listed: bool) -> list[Step]:
    measure, model = route.measure, route.chain
    passage, key = model.passage, f"{model.name}:passage"
    if measure.measure == "failure_probability" or passage.safe:
        return passage_steps.steps(measure, model, route.solution.formula)
    mean = {i: indexed("m", i) for i in passage.states} if is_listed else {}
    onward = {i: sympy.Add(*(p * mean[j] for j, p in route.matrix.rates[i].items() if j in mean)) for i in mean}
    text = say(
        "Let {mean} be the mean number of steps from up state {i} to the first down state. It is one step plus the "
        "mean from the state after that step.",
        mean=Quantity("m_i"),
        i=_I,
    )
    found = [Step("equations", text, tuple(Equation(mean[i], 1 + onward[i]) for i in mean), key=key)]
    if mean and readable(passage.means.values()):
        solved = tuple(Equation(mean[i], written(passage.means[i])) for i in mean)
        found.append(Step("solution", say("The solution is"), solved, key=f"{key}:solved"))
    mttf, text = Measure(measure.model, "mttf"), say("The mean number of steps to failure from the initial state is")
    start = sympy.Add(*(p * mean[i] for i, p in model.chain.initial.items() if i in mean)) if mean else None
    found.append(measure_step(text, mttf, model.closed_form(mttf), start))
    if measure != mttf:
        text = say(
            "The second moments solve the same equations with {twice} in place of 1. The variance of the time to "
            "failure is the second moment less the square of the mean:",
            twice=2 * Quantity("m_i") - 1,
        )
        found.append(measure_step(text, measure, route.solution.formula))
    return found


def _in_time(route: InSteps) -> list[Step]:
    measure, powers, rows = route.measure, route.powers, route.matrix.rates
    solved, s = powers.transient, powers.transient.s
    states = solved.states if len(solved.states) <= MOST_EQUATIONS else []

    def chance(state: int | str, time: sympy.Expr = t) -> sympy.Expr:
        return sympy.Function(f"P_{state}")(time)

    sentences = [
        say("Let {probability} be the probability of state {i} after {t} steps.", probability=chance("i"), i=_I, t=t)
    ]
    if solved.stopped:
        sentences.append(
            say("Only the first failure counts, so the down states are made absorbing and the up states suffice.")
        )
    equations = (
        Equation(chance(j, t + 1), sympy.Add(*(rows[i].get(j, 0) * chance(i) for i in states))) for j in states
    )
    found = [Step("equations", joined(sentences), tuple(equations), key=f"{route.chain.name}:step:{solved.stopped}")]
    if powers.transform and readable([powers.transform]):
        text = say(
            "Summing over all {t} with the weights {weight} makes these equations linear in the sums. For the "
            "states that count, they give",
            t=t,
            weight=s ** (-t - 1),
        )
        image = Equation(sympy.Function("Z")(s), powers.inverter.in_powers(powers.transform))
        found.append(Step("solution", text, (image,), key=f"{measure}:transform"))
    sentences = [say("Each eigenvalue of the matrix contributes its own powers.")]
    if measure.measure == "hazard":
        sentences.append(say("The hazard is the probability that the next step fails, given that none has so far."))
    elif measure.measure in ("interval_availability", "accumulated"):
        sentences.append(say("The steps from 0 to {last} count.", last=t - 1))
    return [*found, measure_step(joined([*sentences, say("Then")]), measure, route.solution.formula)]
