"""The derivation of MTTF and its kin from the first-passage equations."""

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.explain.chain_steps import MOST_EQUATIONS, indexed, readable, shortest, solved_unseen, written
from derive.analysis.explain.measure_steps import ever_failing_steps, measure_step
from derive.analysis.explain.steps import Equation, Step
from derive.expressions.atoms import Measure, Quantity
from derive.phrases import say


def steps(measure: Measure, model: ChainModel, formula: Formula) -> list[Step]:
    """State by state, if the chain is small."""
    passage, name = model.passage, measure.measure
    if name == "failure_probability" or passage.safe:
        return _uncertain_failure(measure, model)
    mttf = Measure(measure.model, "mttf")
    small = 0 < len(passage.states) <= MOST_EQUATIONS
    start = sympy.Add(*(p * indexed("m", s) for s, p in model.chain.initial.items() if s in passage.states))
    found = [
        *(_solution_steps(model) if small else _method_only(model)),
        measure_step(
            say("The mean time to failure from the initial state is"),
            mttf,
            model.closed_form(mttf),
            start if small else None,
        ),
    ]
    if name == "ttf_variance":
        text = say(
            "The second moments solve the same equations with {twice} in place of 1. The variance of the time to "
            "failure is the second moment less the square of the mean:",
            twice=2 * Quantity("m_i"),
        )
        found.append(measure_step(text, measure, formula))
    return found


def _uncertain_failure(measure: Measure, model: ChainModel) -> list[Step]:
    if model.passage.safe:
        text = say("The chain can reach up states from which it never fails. The probability of ever failing is")
    else:
        text = say("A down state can be reached from every state that the chain visits, so failure is certain:")
    return ever_failing_steps(text, measure, model.closed_form)


def _method_only(model: ChainModel) -> list[Step]:
    size = len(model.passage.states)
    if not size:
        return []
    block, means = sympy.MatrixSymbol("Q_U", size, size), sympy.MatrixSymbol("m", size, 1)
    text = say(
        "Let {block} be the block of the generator for the up states ({size} × {size}). The mean times to failure "
        "satisfy the first-passage equations, which are solved exactly, by eliminating one state after another:",
        block=block,
        size=size,
    )
    equation = Equation(-block * means, sympy.OneMatrix(size, 1), label=f"{model.name}:passage")
    return [Step("equations", text, (equation,), key=f"{model.name}:passage")]


def _solution_steps(model: ChainModel) -> list[Step]:
    rates, states, key = model.chain.rates, model.passage.states, f"{model.name}:passage"
    mean = {state: indexed("m", state) for state in states}
    equations = tuple(
        Equation(
            shortest(sympy.Add(*rates[state].values())) * mean[state],
            1 + sympy.Add(*(rate * mean[target] for target, rate in rates[state].items() if target in mean)),
            label=f"{key}:{state}",
        )
        for state in states
    )
    text = say(
        "Let {mean} be the mean time from up state {i} to the first down state. It is the mean stay in {i} plus the "
        "mean time from the next state, which gives the first-passage equations",
        mean=Quantity("m_i"),
        i=Quantity("i"),
    )
    found = [Step("equations", text, equations, key=key)]
    if not (
        model.passage.mean is not None and readable([model.passage.mean]) and readable(model.passage.means.values())
    ):
        return [*found, solved_unseen(key)]
    if reduced := _reduced(model):
        text = say("Eliminating the unknowns one by one, from the last, leaves")
        found.append(Step("solution", text, reduced, key=f"{key}:reduced"))
    solved = tuple(Equation(mean[state], written(model.passage.means[state])) for state in states)
    return [*found, Step("solution", say("The solution is"), solved, key=f"{key}:solved")]


def _reduced(model: ChainModel) -> tuple[Equation, ...]:
    """Each mean in terms of those of earlier states: the time until one of them is entered, and which."""
    exact, states = model.exact, model.passage.states
    equations = []
    for position in range(len(states) - 1, 0, -1):
        state, earlier, later = states[position], states[:position], states[position:]
        flows = [{s: exact.rates[s].get(target, exact.zero) for s in later} for target in earlier]
        stay, *entries = exact.earned(later, [exact.indicator(later), *flows], [state])[state]
        if not readable([stay, *entries]):
            return ()
        terms = (written(chance) * indexed("m", target) for target, chance in zip(earlier, entries, strict=True))
        equations.append(Equation(indexed("m", state), written(stay) + sympy.Add(*terms)))
    return tuple(equations) if any(sympy.S(equation.right).has(Quantity) for equation in equations) else ()
