"""The derivation of a long-run measure from the balance equations."""

from collections.abc import Iterable, Sequence

import sympy

from derive.algebra.rational import Ratio
from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.explain.chain_steps import (
    MOST_EQUATIONS,
    generator_symbol,
    indexed,
    readable,
    shortest,
    solved_unseen,
    written,
)
from derive.analysis.explain.measure_steps import defining_step
from derive.analysis.explain.steps import Equation, Step
from derive.expressions.atoms import Measure, Quantity
from derive.phrases import Reference, say


def steps(measure: Measure, model: ChainModel, formula: Formula) -> list[Step]:
    """State by state, if the chain is small."""
    if len(model.chain.states) > MOST_EQUATIONS:
        return [_method_only(model), defining_step(measure, formula, None)]
    return [*solution_steps(model), defining_step(measure, formula, _definition(measure, model))]


def _pi(state: int) -> sympy.Symbol:
    return indexed("pi", state)


def _total(states: Iterable[int]) -> sympy.Expr:
    return sympy.Add(*map(_pi, states))


def _method_only(model: ChainModel) -> Step:
    size = len(model.chain.states)
    pi = sympy.MatrixSymbol("pi", 1, size)
    equation = Equation(pi * generator_symbol(model.chain), sympy.ZeroMatrix(1, size), label=f"{model.name}:balance")
    text = say(
        "The long-run probabilities sum to one and satisfy the balance equations. They are solved exactly, by "
        "eliminating one state after another:"
    )
    return Step("equations", text, (equation,), key=f"{model.name}:balance")


def solution_steps(model: ChainModel) -> list[Step]:
    """The long-run probability of each state; only the method, if the chain is large."""
    if len(model.chain.states) > MOST_EQUATIONS:
        return [_method_only(model)]
    chain, long_run, name = model.chain, model.long_run, model.name
    recurrent = sorted(state for members in long_run.classes for state in members)
    shares: dict[int, Ratio] = {}
    if readable([long_run.unavailability]):  # or else even finding all the probabilities could take long
        shares = dict(zip(recurrent, long_run.means([model.exact.indicator([s]) for s in recurrent]), strict=True))
    if not readable(shares.values()):
        shares = {}
    found = []
    if passing := sorted(set(range(len(chain.states))) - set(recurrent)):
        text = say("In the long run the chain is never in these states:")
        found.append(
            Step("equations", text, (Equation(_pi(passing[0]), *_chained(passing[1:])),), key=f"{name}:transient")
        )
    several = len(long_run.classes) > 1
    if several:
        text = say("The chain ends in one of its closed classes. From the initial state, their probabilities are")
        ends = zip(long_run.classes, long_run.class_probabilities, strict=True)
        found.append(
            Step("equations", text, tuple(Equation(_total(c), written(p)) for c, p in ends), key=f"{name}:classes")
        )
    for members, weight in zip(long_run.classes, long_run.class_probabilities, strict=True):
        if len(members) > 1:
            found += _class_steps(model, members, written(weight), shares)
        elif not several:
            text = say("The chain ends in an absorbing state:")
            found.append(Step("solution", text, (Equation(_pi(members[0]), sympy.S.One),), key=f"{name}:absorbed"))
    return found


def _chained(states: Sequence[int]) -> tuple[sympy.Expr, tuple[sympy.Expr, ...]]:
    first, *rest = *map(_pi, states), sympy.S.Zero
    return first, tuple(rest)


def _class_steps(model: ChainModel, members: Sequence[int], weight: sympy.Expr, shares: dict[int, Ratio]) -> list[Step]:
    rates, home = model.chain.rates, members[0]
    key = f"{model.name}:balance{home or ''}"
    balance = [
        Equation(
            shortest(sympy.Add(*rates[state].values())) * _pi(state),
            sympy.Add(*(rates[source][state] * _pi(source) for source in members if state in rates[source])),
            label=f"{key}:{state}",
        )
        for state in members
    ]
    normalisation = Equation(_total(members), weight, label=f"{key}:sum")
    flow = say(
        "Let {pi} be the long-run probability of state {i}. The flow out of each state equals the flow into it, and "
        "the probabilities have a known sum:",
        pi=Quantity("pi_i"),
        i=Quantity("i"),
    )
    equations = Step("equations", flow, (*balance, normalisation), key=key)
    if not shares:
        return [equations, solved_unseen(key)]
    relative = {state: written(shares[state] / shares[home]) for state in members[1:]}
    in_terms = tuple(Equation(_pi(state), ratio * _pi(home)) for state, ratio in relative.items())
    summed = sympy.Mul(weight, sympy.Pow(sympy.Add(1, *relative.values(), evaluate=False), -1, evaluate=False))
    brief = sum(sympy.count_ops(ratio) for ratio in relative.values()) < 30
    sides = (summed, written(shares[home])) if brief else (written(shares[home]),)
    solved = (Equation(_pi(home), sides[0], sides[1:]), *(Equation(_pi(s), written(shares[s])) for s in members[1:]))
    return [
        equations,
        Step(
            "solution",
            say("The balance equations give each probability in terms of {pi}:", pi=_pi(home)),
            in_terms,
            key=f"{key}:relative",
        ),
        Step(
            "solution",
            say("Substituting these into {sum} gives", sum=Reference(normalisation.label)),
            solved,
            key=f"{key}:solved",
        ),
    ]


def _definition(measure: Measure, model: ChainModel) -> sympy.Expr:
    chain = model.chain
    if measure.measure != "failure_frequency":
        return _total(model.counted(measure))
    leaving = {state: [rate for j, rate in chain.rates[state].items() if j in chain.down] for state in chain.up}
    return sympy.Add(*(sympy.Add(*rates) * _pi(state) for state, rates in leaving.items()))
