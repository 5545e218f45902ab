"""The chain of a discrete-time model, and its matrix of one step."""

from dataclasses import replace
from functools import cache
from math import gcd

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.algebra.symbolic.formula import tidy
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.route import Context
from derive.errors import InputError, MissingValueError
from derive.expressions.plain import plain
from derive.models.chain import Chain
from derive.models.discrete import DiscreteChain


def chain_in_steps(context: Context, name: str) -> ChainModel:
    """Its rates are the probabilities of moving to another state."""
    context.check_sizes(name)
    model = context.model(name)
    assert isinstance(model, DiscreteChain)
    found = context.memo(("chain in steps", name), lambda: ChainModel(name, model.moves.chain(), model))
    check_rows(context, found, {})
    return found


def check_rows(context: Context, model: ChainModel, values: Values) -> None:
    """Refuses a state whose probabilities add up to more than 1, as far as the values show."""
    origin = model.origin
    assert isinstance(origin, DiscreteChain)
    totals = context.memo(
        ("totals", model.name), lambda: {total: i for i, total in reversed(origin.totals(model.chain).items())}
    )
    for total, state in totals.items():
        try:
            if sign(1 - total, values) < 0:
                name = model.chain.states[state].name
                raise InputError(f"in state {name}, the probabilities add up to {plain(total)}, which is more than 1")
        except MissingValueError:
            continue


def with_loops(chain: Chain) -> Chain:
    """The rows of the transition matrix: each state also leads to itself, with what is left of 1."""
    left = cache(lambda moves: min(rest := 1 - sympy.Add(*moves), tidy(rest), key=sympy.count_ops))
    stays = (left(tuple(row.values())) for row in chain.rates)
    rows = (
        {**row, i: stay} if stay != 0 else row for i, (row, stay) in enumerate(zip(chain.rates, stays, strict=True))
    )
    return replace(chain, rates=tuple(rows))


def is_periodic(model: ChainModel) -> bool:
    """Whether it can end in a class whose cycles all have lengths with a common divisor."""
    rows = with_loops(model.chain).rates
    for first, *_ in model.classes:
        queue, depth, period = [first], {first: 0}, 0
        for state in queue:
            for target in rows[state]:
                if target not in depth:
                    depth[target] = depth[state] + 1
                    queue.append(target)
                period = gcd(period, depth[state] + 1 - depth[target])
        if period > 1:
            return True
    return False
