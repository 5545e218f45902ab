"""The chains by which components without rates join the Markov chain of their system."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy

from derive.analysis.systems import coupling
from derive.errors import UnsupportedError
from derive.expressions.atoms import t
from derive.models.chain import Chain, ListedChain, SemiMarkov
from derive.models.joint import joint_chain, two_states
from derive.models.system import Component, System

if TYPE_CHECKING:
    from derive.analysis.solver import Solver


def outsider(solver: Solver, system: System, stop_at_failure: bool) -> Component | None:
    """A component that cannot join one chain with the others, if there is any."""
    tied = {name for cause in system.common_cause for name in cause.members}
    # Nothing says how a law in time, or an independent copy, would pause while the system is down.
    pauses = not (stop_at_failure or system.fail_while_down)
    for part in system.components:
        if part.failure is not None:
            continue
        if system.mission or part.name in tied or not _is_markov(solver, part):
            return part
        if pauses and not coupling.is_fixed(solver, part):
            return part
    return None


def chain(solver: Solver, system: System, stop_at_failure: bool) -> Chain:
    if part := outsider(solver, system, stop_at_failure):
        message = f"this measure needs a Markov chain, but '{part.name}' has no failure rate"
        raise UnsupportedError(message, part.location)
    inner = {part.name: _of_member(solver, part) for part in system.components if part.failure is None}
    return joint_chain(system, inner, stop_at_failure)


def _is_markov(solver: Solver, part: Component) -> bool:
    if not part.model:
        return _start_and_rate(part) is not None
    if solver.open_sizes(part.model):
        return False
    model = solver.model(part.model)
    if isinstance(model, SemiMarkov):
        return all(move.rate is not None for move in model.transitions)
    return not isinstance(model, System) or outsider(solver, model, stop_at_failure=False) is None


def _of_member(solver: Solver, part: Component) -> Chain:
    if not part.model:
        law = _start_and_rate(part)
        assert law is not None
        return two_states(*law)
    model = solver.model(part.model)
    if isinstance(model, SemiMarkov):
        return ListedChain(model.states, model.transitions, model.initial, model.down).chain()
    return solver.chain(part.model).chain


def _start_and_rate(part: Component) -> tuple[sympy.Expr, sympy.Expr] | None:
    """(p, λ), if it works with probability p·exp(−λt)."""
    works = part.works if part.fails is None else 1 - part.fails
    assert works is not None
    if not works.has(t):
        return works, sympy.S.Zero
    start, decay = works.as_independent(t, as_Add=False)
    if part.renewal or not isinstance(decay, sympy.exp):
        return None
    rate = sympy.expand(-decay.exp / t)
    return None if rate.has(t) else (start, rate)
