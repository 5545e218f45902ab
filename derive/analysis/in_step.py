"""Copies of semi-Markov models that end in a cycle of fixed delays.

Such a copy never forgets its phase. One is harmless, but the share of the time for which two are down together is not
the product of their own shares.
"""

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.algebra.graphs import closed_classes, reachable
from derive.analysis.route import Context
from derive.analysis.semi_markov.periods import periods
from derive.errors import MissingValueError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.distributions import Distribution
from derive.models.chain import SemiMarkov
from derive.models.model import mapped
from derive.models.system import Component, System


def check(context: Context, system: System, values: Values | None = None) -> None:
    """Refuses a system with two such copies at any depth. With `values`, a rate that is zero there breaks no cycle."""
    copies = _copies(context, system)
    cycling = {name: count for name, count in copies.items() if _cycles(context, name, values or {})}
    if cycling and [*cycling.values()] != [1]:
        names = " and ".join(f"'{name}'" for name in cycling)
        raise UnsupportedError(
            f"the copies of {names} end in a cycle of fixed delays, so they can keep in step and are not independent",
            system.location,
            "Describe them together as one semi-Markov model, or give a transition of the cycle a rate.",
        )


def _copies(context: Context, system: System) -> dict[str, sympy.Expr]:
    """How many copies of each semi-Markov model the system holds."""

    def within(part: Component, name: str) -> dict[str, sympy.Expr]:
        model = context.model(name)
        if isinstance(model, System):
            inner = context.memo(("semi-Markov copies", name), lambda: _copies(context, model))
            return {held: count * part.count for held, count in inner.items()}
        return {name: part.count} if isinstance(model, SemiMarkov) else {}

    found: dict[str, sympy.Expr] = {}
    for part in system.components:
        for name, count in within(part, part.model).items() if part.model else ():
            found[name] = found.get(name, 0) + count
    return found


def _is_zero(amount: sympy.Expr | None, values: Values) -> bool:
    try:
        return amount is not None and sign(amount, values) == 0
    except MissingValueError:
        return False


def _cycles(context: Context, name: str, values: Values) -> bool:
    """Whether it can reach a cycle through up and down states in which no rate has a chance."""
    model = context.model(name)
    assert isinstance(model, SemiMarkov)
    if not model.has_only_delays:
        return _cycles_by_periods(model, values)
    moves = [move for move in model.transitions if not _is_zero(move.rate, values)]
    random = {move.source for move in moves if move.rate is not None}
    random -= {move.source for move in moves if _is_zero(move.after, values)}
    every: list[list[int]] = [[] for _ in model.states]
    fixed: list[list[int]] = [[] for _ in model.states]
    for move in moves:
        every[move.source].append(move.target)
        if move.after is not None and move.source not in random:
            fixed[move.source].append(move.target)
    for state in model.down & reachable(every, model.initial):
        if any(state in reachable(fixed, [up]) for up in reachable(fixed, [state]) - model.down):
            return True
    return False


def _is_lattice(law: Distribution) -> bool:
    return law.family == "fixed" or (law.family == "mixture" and all(map(_is_lattice, law.parameters[1:])))


def _cycles_by_periods(model: SemiMarkov, values: Values) -> bool:
    """Whether it can end in periods whose lengths no rate and no continuous law has a say in."""
    found = periods(mapped(model, lambda x: guarded.substitute(x, dict(values))))
    successors = [found[i].successors if i in found else set() for i in range(len(model.states))]
    for members in closed_classes(successors, found):
        own = [found[i] for i in members]
        visited = {state for period in own for state in period.states}
        is_rigid = all(x.timers and not any(x.exits.values()) for x in own)
        is_rigid = is_rigid and all(_is_lattice(timer.law) for x in own for timer in x.timers)
        if is_rigid and visited & model.down and visited - model.down:
            return True
    return False
