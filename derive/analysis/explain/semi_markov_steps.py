"""The derivation of a measure of a semi-Markov model from its embedded chain."""

from collections.abc import Callable, Sequence

import sympy

from derive.algebra.rational import Ratio
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.explain import regeneration_steps
from derive.analysis.explain.chain_steps import (
    MOST_EQUATIONS,
    MOST_STATES_DRAWN,
    indexed,
    meaning_of,
    readable,
    states_step,
    written,
)
from derive.analysis.explain.measure_steps import defining_step, ever_failing_steps, measure_step
from derive.analysis.explain.steps import Equation, Step
from derive.analysis.semi_markov import embedded
from derive.analysis.semi_markov.by_regeneration import ByRegeneration
from derive.analysis.semi_markov.process import Process, finished
from derive.analysis.semi_markov.routes import ByEmbeddedChain
from derive.expressions.atoms import Measure, Quantity
from derive.models.chain import SemiMarkov
from derive.phrases import joined, say


def of_the_model(route: ByRegeneration) -> list[Step]:
    """The assumptions and the states."""
    return regeneration_steps.opening(route)


def steps(route: ByEmbeddedChain | ByRegeneration) -> list[Step]:
    """The states, the embedded chain, and its equations."""
    if isinstance(route, ByRegeneration):
        return regeneration_steps.steps(route)
    measure, model, formula = route.measure, route.model, route.solution.formula
    found = opening(measure.model, model)
    if len(route.cases) > 1:
        return [*found, _by_cases(measure, list(route.cases), formula)]
    if len(model.states) <= MOST_STATES_DRAWN:
        found += _embedded(route.process, route.context.fresh)
    derive = _lifetime if measure.kind.horizon == "lifetime" else _long_run
    return [*found, *derive(measure, route.process, formula)]


def _by_cases(measure: Measure, cases: Sequence[embedded.Case], formula: Formula) -> Step:
    sentences = [say("Fixed delays race, and the embedded chain is solved for each way in which that can end.")]
    for (name, _), case in zip(formula.where, cases, strict=True):
        conditions = tuple(sympy.Lt(*pair) for pair in case.shorter)
        sentences.append(say("For {conditions} the result is {name}.", conditions=conditions, name=name))
    sentences.append(say("Each is multiplied by a factor that is 1 in its case and 0 in the others:"))
    return measure_step(joined(sentences), measure, formula)


def _shown(ratio: Ratio) -> sympy.Expr:
    return finished(RationalFormula(ratio)).expression


def opening(name: str, model: SemiMarkov) -> list[Step]:
    """The assumptions, and the states of a process that is small enough to list."""
    if model.sojourn:
        law = say("It is given by the probabilities of its jumps and by the mean sojourn time in each state.")
    else:
        law = say("The transitions out of a state race, and every clock restarts when a state is entered.")
    found = [Step("assumptions", joined([say("The model is a semi-Markov process."), law]), key=f"{name}:assumptions")]
    return [*found, states_step(name, name, model, {say("Meaning"): list(map(meaning_of, model.states))})]


def _embedded(process: Process, fresh: Callable[[str], sympy.Symbol]) -> list[Step]:
    size, key = len(process.stays), f"{process.name}:embedded"
    sentences = []
    if any(x.after is not None for x in process.model.transitions):
        total, delay, rate = fresh("Lambda"), fresh("tau"), fresh("r_j")
        lasts = sympy.exp(-total * delay)
        text = say(
            "Where rates {rate} with the sum {total} race a delay {delay}, the delay wins with probability {lasts}, "
            "a rate wins with probability {wins}, and the mean sojourn time is {mean}.",
            rate=rate,
            total=total,
            delay=delay,
            lasts=lasts,
            wins=rate * (1 - lasts) / total,
            mean=(1 - lasts) / total,
        )
        sentences.append(text)
    sentences.append(
        say("The jump probabilities {jumps} form the matrix of the embedded chain:", jumps=Quantity("p_ij"))
    )
    rows = [stay.jumps or {i: sympy.S.One} for i, stay in enumerate(process.stays)]
    matrix = sympy.ImmutableMatrix(size, size, lambda i, j: rows[i].get(j, 0))
    means = tuple(Equation(indexed("q", i), stay.mean) for i, stay in enumerate(process.stays) if stay.jumps)
    return [
        Step(
            "generator", joined(sentences), (Equation(sympy.MatrixSymbol("P", size, size), matrix, label=key),), key=key
        ),
        Step("generator", say("The mean sojourn times are"), means, key=f"{key}:stays"),
    ]


def _lifetime(measure: Measure, process: Process, formula: Formula) -> list[Step]:
    passage, key = process.equivalent.passage, f"{process.name}:passage"
    if measure.measure == "failure_probability" or passage.safe:
        text = say("In the embedded chain, the probability of ever reaching a down state is")
        return ever_failing_steps(text, measure, process.closed_form)
    states, found = passage.states, []
    small = 0 < len(states) <= MOST_EQUATIONS and readable(passage.means.values())
    if size := len(states):
        block, means, stays = (
            sympy.MatrixSymbol(*shape) for shape in (("P_U", size, size), ("m", size, 1), ("q", size, 1))
        )
        text = say(
            "Let {mean} be the mean time from entering up state {i} to the first down state. It is the mean sojourn "
            "time in {i} plus the mean time from the next state. With the block {block} of the embedded chain and the "
            "mean sojourn times {stays} of the up states,",
            mean=Quantity("m_i"),
            i=Quantity("i"),
            block=block,
            stays=stays,
        )
        found.append(
            Step("equations", text, (Equation((sympy.Identity(size) - block) * means, stays, label=key),), key=key)
        )
    if small:
        rows = []
        for i in states:
            onward = (p * indexed("m", j) for j, p in process.stays[i].jumps.items() if j in states)
            rows.append(Equation(indexed("m", i) - sympy.Add(*onward), process.stays[i].mean, label=f"{key}:{i}"))
        solved = tuple(Equation(indexed("m", i), _shown(passage.means[i])) for i in states)
        found.append(Step("equations", say("Row by row, this is"), tuple(rows), key=f"{key}:rows"))
        found.append(Step("solution", say("The solution is"), solved, key=f"{key}:solved"))
    mttf = Measure(measure.model, "mttf")
    start = sympy.Add(*(p * indexed("m", i) for i, p in process.model.initial.items() if i in states))
    text = say("The mean time to failure from the initial state is")
    found.append(measure_step(text, mttf, process.closed_form(mttf), start if small else None))
    if measure != mttf:
        text = say(
            "The second moments solve the same equations with another right-hand side: the mean square of the sojourn "
            "time, plus twice its mean product with the time that follows. Taking away the square of the mean gives "
            "the variance:"
        )
        found.append(measure_step(text, measure, formula))
    return found


def _long_run(measure: Measure, process: Process, formula: Formula) -> list[Step]:
    shown = _shares(process)
    key = f"{process.name}:visits"
    size = len(process.stays)
    visits = sympy.MatrixSymbol("nu", 1, size)
    text = say(
        "Within a closed class of states, the shares {visits} of the visits sum to one and are kept by the embedded "
        "chain. The long-run probability {pi} of a state is in proportion to {weight}.",
        visits=visits,
        pi=Quantity("pi_i"),
        weight=Quantity("nu_i") * Quantity("q_i"),
    )
    balance = Equation(visits * sympy.MatrixSymbol("P", size, size), visits, label=key)
    found = [Step("equations", text, (balance,), key=key), *shown]
    return [*found, defining_step(measure, formula, _definition(measure, process) if shown else None)]


def _shares(process: Process) -> list[Step]:
    """Nothing if the process is large, or does not end in one class of several states."""
    chain, key = process.equivalent, f"{process.name}:visits"
    members, *others = chain.long_run.classes
    if others or len(members) == 1 or len(process.stays) > MOST_EQUATIONS:
        return []
    jumps = ChainModel(process.name, embedded.jump_chain(process.model, process.stays), process.model)
    visits = [jumps.long_run.probability([i]) for i in members]
    shares = [chain.long_run.probability([i]) for i in members]
    if not readable([*visits, *shares]):
        return []
    cycle = sympy.Add(*(indexed("nu", i) * indexed("q", i) for i in members))
    solved = tuple(Equation(indexed("nu", i), written(share)) for i, share in zip(members, visits, strict=True))
    weighted = tuple(
        Equation(indexed("pi", i), indexed("nu", i) * indexed("q", i) / cycle, (_shown(share),))
        for i, share in zip(members, shares, strict=True)
    )
    return [
        Step("solution", say("The solution is"), solved, key=f"{key}:solved"),
        Step(
            "solution", say("Weighting the visits with the mean sojourn times gives"), weighted, key=f"{key}:weighted"
        ),
    ]


def _definition(measure: Measure, process: Process) -> sympy.Expr | None:
    model, chain = process.equivalent, process.equivalent.chain
    members = model.long_run.classes[0]
    if measure.measure == "failure_frequency":
        failing = {i: [p for j, p in process.stays[i].jumps.items() if j in chain.down] for i in members}
        cycle = sympy.Add(*(indexed("nu", i) * indexed("q", i) for i in members))
        return sympy.Add(*(sympy.Add(*failing[i]) * indexed("nu", i) for i in members if i in chain.up)) / cycle
    states = model.counted(measure)
    return sympy.Add(*(indexed("pi", i) for i in members if i in states))
