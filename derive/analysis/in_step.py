"""Copies of semi-Markov models that end in a cycle of fixed delays.

Such a copy never forgets its phase. One is harmless, but the share of the time for which two are down together is not
the product of their own shares.
"""

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.algebra.graphs import closed_classes, reachable
from derive.analysis.route import Context
from derive.errors import MissingValueError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.distributions import Distribution, as_law
from derive.models.chain import SemiMarkov, Transition
from derive.models.discrete import DiscreteChain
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
        if isinstance(model, DiscreteChain):
            raise UnsupportedError(f"'{name}' is {model.described_as}, which cannot be a component here", part.location)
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
        return _cycles_by_clocks(model, values)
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


def _cycles_by_clocks(model: SemiMarkov, values: Values) -> bool:
    """Whether it can end among up and down states whose timers are all fixed, and which no rate cuts short."""
    moves = [x for x in model.transitions if not _is_zero(x.rate, values) and not _is_zero(x.probability, values)]
    states = range(len(model.states))
    clocks = [{x.clock for x in moves if x.source == i and x.clock} for i in states]

    def keeps_time(move: Transition) -> bool:
        if move.after is None:
            return bool(clocks[move.source] & clocks[move.target])
        return _is_lattice(as_law(guarded.substitute(move.after, dict(values))))

    classes = closed_classes([[x.target for x in moves if x.source == i] for i in states], model.initial)
    mixed = (members for members in map(set, classes) if members & model.down and members - model.down)
    return any(all(keeps_time(x) for x in moves if x.source in members) for members in mixed)
