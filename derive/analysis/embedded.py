"""The embedded chain of a semi-Markov model: where it jumps to from each state, and how long it stays there.

Long-run measures and the mean time to failure depend on nothing else. They are therefore those of the Markov chain
whose rates are p_ij/q_i, which has the same jumps and the same mean stays.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy

from derive.algebra.formula import tidy
from derive.algebra.rational import Field, is_zero
from derive.algebra.univariate import sign_for_positive_variables
from derive.errors import InputError
from derive.models.chain import Chain, SemiMarkov, Transition, merged

# Stands for a stay of no length, which no rate can express. Formulas are taken in the limit as it tends to 0.
INSTANT = sympy.Dummy("instant")


@dataclass(frozen=True)
class Stay:
    """`jumps[j]` is the probability that j is next, and `mean` the mean stay; a state never left has no jumps.

    `square` is the mean square of the stay and `before[j]` the mean of the stay times [j is next], if they are known.
    """

    jumps: dict[int, sympy.Expr]
    mean: sympy.Expr = sympy.oo
    square: sympy.Expr | None = None
    before: dict[int, sympy.Expr] | None = None


def stays(model: SemiMarkov) -> list[Stay]:
    leaving: list[list[Transition]] = [[] for _ in model.states]
    for transition in model.transitions:
        leaving[transition.source].append(transition)
    if not model.sojourn:
        return [_race(model.states[state].name, transitions) for state, transitions in enumerate(leaving)]
    return [
        Stay(merged((x.target, x.probability) for x in transitions), model.sojourn.get(state, sympy.oo))
        for state, transitions in enumerate(leaving)
    ]


def _race(name: str, transitions: Sequence[Transition]) -> Stay:
    rates = merged((x.target, x.rate) for x in transitions if x.rate is not None)
    total = sympy.Add(*rates.values())
    delay, winners = _first_delay(name, [x for x in transitions if x.after is not None])
    if delay is None:
        jumps = {target: tidy(rate / total) for target, rate in rates.items()}
        return Stay(jumps, 1 / total, 2 / total**2, {j: p / total for j, p in jumps.items()}) if rates else Stay({})
    if not rates or delay == 0:
        return Stay(winners, delay, delay**2, {target: wins * delay for target, wins in winners.items()})
    lasts = sympy.exp(sympy.Mul(-1, total, delay))
    cut_short = (1 - lasts * (1 + total * delay)) / total**2
    jumps = [(j, tidy(rate / total) * (1 - lasts)) for j, rate in rates.items()]
    before = [(j, rate * cut_short) for j, rate in rates.items()]
    jumps += [(j, wins * lasts) for j, wins in winners.items()]
    before += [(j, wins * lasts * delay) for j, wins in winners.items()]
    return Stay(merged(jumps), (1 - lasts) / total, 2 * cut_short, merged(before))


def _first_delay(name: str, timed: Sequence[Transition]) -> tuple[sympy.Expr | None, dict[int, sympy.Expr]]:
    """The shortest delay, and for each target 1 if that delay leads to it and 0 if not."""
    timed = [x for x in timed if not any(_always_longer(x.after, other.after) for other in timed)]
    by_target: dict[int, sympy.Expr] = {}
    for x in timed:
        if any(other.target != x.target and is_zero(x.after - other.after) for other in timed):
            message = f"two delays out of the state '{name}' end at the same moment, so neither wins the race"
            raise InputError(message, hint="Make one of them longer.")
        by_target[x.target] = sympy.Min(by_target.get(x.target, x.after), x.after)
    if not by_target:
        return None, {}
    winners = {
        target: sympy.Mul(*(sympy.Min(1, sympy.floor(other / delay)) for j, other in by_target.items() if j != target))
        for target, delay in by_target.items()
    }
    *others, last = winners
    winners[last] = 1 - sympy.Add(*(winners[target] for target in others))
    return sympy.Min(*by_target.values()), winners


def _always_longer(first: sympy.Expr, second: sympy.Expr) -> bool:
    gap = first - second
    if gap.is_number:
        return bool(gap.is_positive)
    field = Field([gap])
    signs = [sign_for_positive_variables(part) for part in (field(gap).numerator, field(gap).denominator)]
    return signs[0] * signs[1] > 0 and all(generator.is_Symbol for generator in field.generators)


def jump_chain(model: SemiMarkov, found: Sequence[Stay]) -> Chain:
    """A chain with the jump probabilities as its rates. Its long-run probabilities are the shares of the visits."""
    rates = tuple(merged(stay.jumps.items(), state) for state, stay in enumerate(found))
    return Chain(model.states, rates, merged(model.initial.items()), model.down)


def equivalent_chain(model: SemiMarkov, found: Sequence[Stay]) -> Chain:
    rates = tuple(
        merged(((j, tidy(p / (INSTANT if is_zero(stay.mean) else stay.mean))) for j, p in stay.jumps.items()), state)
        for state, stay in enumerate(found)
    )
    return Chain(model.states, rates, merged(model.initial.items()), model.down)
