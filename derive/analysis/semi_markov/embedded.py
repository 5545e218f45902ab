"""The embedded chain of a semi-Markov model: where it jumps to from each state, and how long it stays there.

Long-run measures and the mean time to failure depend on nothing else. They are therefore those of the Markov chain
whose rates are p_ij/q_i, which has the same jumps and the same mean stays.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy

from derive.algebra.rational import Field, is_zero
from derive.algebra.symbolic.formula import tidy
from derive.algebra.symbolic.univariate import sign_for_positive_variables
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
    """Of the model of a `Case`."""
    leaving: list[list[Transition]] = [[] for _ in model.states]
    for transition in model.transitions:
        leaving[transition.source].append(transition)
    if not model.sojourn:
        return list(map(_race, leaving))
    return [
        Stay(merged((x.target, x.probability) for x in transitions), model.sojourn.get(state, sympy.oo))
        for state, transitions in enumerate(leaving)
    ]


def _race(transitions: Sequence[Transition]) -> Stay:
    """There is at most one fixed delay among the transitions."""
    rates = merged((x.target, x.rate) for x in transitions if x.rate is not None)
    total = sympy.Add(*rates.values())
    shares = {target: tidy(rate / total) for target, rate in rates.items()}
    target, delay = next(((x.target, x.after) for x in transitions if x.after is not None), (-1, None))
    if delay is None:
        return Stay(shares, 1 / total, 2 / total**2, {j: p / total for j, p in shares.items()}) if rates else Stay({})
    if not rates or delay == 0:
        return Stay({target: sympy.S.One}, delay, delay**2, {target: delay})
    lasts = sympy.exp(sympy.Mul(-1, total, delay))
    cut_short = (1 - lasts * (1 + total * delay)) / total**2
    jumps = merged([*((j, share * (1 - lasts)) for j, share in shares.items()), (target, lasts)])
    before = merged([*((j, rate * cut_short) for j, rate in rates.items()), (target, lasts * delay)])
    return Stay(jumps, (1 - lasts) / total, 2 * cut_short, before)


@dataclass(frozen=True)
class Case:
    """The model as it is while the first delay of each pair is the shorter. No state has more than one delay left."""

    model: SemiMarkov
    shorter: tuple[tuple[sympy.Expr, sympy.Expr], ...]

    @property
    def indicator(self) -> sympy.Expr:
        """1 in this case and 0 in the others."""
        return sympy.Mul(*(sympy.Min(1, sympy.floor(other / delay)) for delay, other in self.shorter))


def cases(model: SemiMarkov) -> Iterator[Case]:
    """One for each way in which the races between fixed delays can end. Usually there is only one."""
    timed: dict[int, list[tuple[int, sympy.Expr]]] = {}
    for x in model.transitions:
        if x.after is not None:
            timed.setdefault(x.source, []).append((x.target, x.after))
    rivals = {state: _contenders(model.states[state].name, delays) for state, delays in timed.items()}
    others = tuple(x for x in model.transitions if x.after is None)
    for winners in itertools.product(*rivals.values()):
        won = [Transition(state, j, after=rivals[state][j]) for state, j in zip(rivals, winners, strict=True)]
        pairs = {(x.after, other): None for x in won for j, other in rivals[x.source].items() if j != x.target}
        if not any(pair[::-1] in pairs for pair in pairs):
            yield Case(replace(model, transitions=(*others, *won)), tuple(pairs))


def _contenders(name: str, timed: Sequence[tuple[int, sympy.Expr]]) -> dict[int, sympy.Expr]:
    """For each target that the shortest delay may lead to, the delay."""
    timed = [(target, delay) for target, delay in timed if not any(always_longer(delay, other) for _, other in timed)]
    by_target: dict[int, sympy.Expr] = {}
    for target, delay in timed:
        if any(j != target and is_zero(delay - other) for j, other in timed):
            message = f"two delays out of the state '{name}' end at the same moment, so neither wins the race"
            raise InputError(message, hint="Make one of them longer.")
        by_target[target] = sympy.Min(by_target.get(target, delay), delay)
    return by_target


def always_longer(first: sympy.Expr, second: sympy.Expr) -> bool:
    """Whether the form of two delays shows it, for all positive values."""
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
    """The Markov chain with the same jumps and the same mean stays."""
    rates = tuple(
        merged(((j, tidy(p / (INSTANT if is_zero(stay.mean) else stay.mean))) for j, p in stay.jumps.items()), state)
        for state, stay in enumerate(found)
    )
    return Chain(model.states, rates, merged(model.initial.items()), model.down)
