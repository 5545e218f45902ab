"""The Markov chain of a system. Components without rates join it by chains of their own."""

from collections.abc import Callable
from dataclasses import replace
from math import prod

import sympy

from derive import limits
from derive.analysis.chains.chain_model import ChainModel, own_chain
from derive.analysis.route import Context
from derive.errors import LimitError, UnsupportedError
from derive.expressions.atoms import t
from derive.models.chain import Chain, ListedChain, SemiMarkov
from derive.models.joint import joint_chain, two_states
from derive.models.laws import Probability, Renewal, Tested
from derive.models.model import is_fixed
from derive.models.rules import RuleChain
from derive.models.scheduled import PhasedMission
from derive.models.state_space import system_chain
from derive.models.system import Component, System

# While the whole chain is this small, every measure uses it, so that a report shows one diagram for the model.
_MOST_STATES_SHARED = 20
# Up to here a chain that stops keeps the numbers of the whole one, so that a report has one table of states.
_MOST_STATES_NUMBERED_ALIKE = 300
_SIMPLER = "Ask for availability or mut, which need no common chain"


def outsider(context: Context, system: System, stop_at_failure: bool) -> Component | None:
    """A component that cannot join one chain with the others, if there is any."""
    tied = {name for cause in system.common_cause for name in cause.members}
    # Nothing says how a law in time, or an independent copy, would pause while the system is down.
    pauses = not (stop_at_failure or system.fail_while_down)
    for part in system.components:
        if part.rates:
            continue
        if system.mission or part.name in tied or not _is_markov(context, part):
            return part
        if pauses and not is_fixed(context.model, part):
            return part
    return None


def chain_of(context: Context, name: str, stop_at_failure: bool = False) -> ChainModel:
    """The chain of a model of any kind. With `stop_at_failure`, nothing need follow a down state."""
    model = context.model(name)
    if isinstance(model, SemiMarkov):
        raise UnsupportedError(f"'{name}' is a semi-Markov model, which has no generator matrix")
    if isinstance(model, PhasedMission):
        raise UnsupportedError(f"'{name}' is a phased mission, which has no one generator matrix")
    return of_system(context, name, model, stop_at_failure) if isinstance(model, System) else own_chain(context, name)


def of_system(context: Context, name: str, system: System, stop_at_failure: bool) -> ChainModel:
    """The chain of a system, or of a part of one that has a `name` of its own."""
    context.check_sizes(name)
    if stop_at_failure and context.memo(("is small", name), lambda: _is_small(system)):
        stop_at_failure = False
    key = "chain", name, stop_at_failure

    def made() -> ChainModel:
        model = ChainModel(name, build(context, system, stop_at_failure), system)
        return _numbered_as_whole(model, system) if stop_at_failure else model

    return context.memo(key, made)


def _numbered_as_whole(model: ChainModel, system: System) -> ChainModel:
    """The states that only follow a failure are put in as down states that nothing reaches."""
    cut = model.chain
    if not system.has_rates or len(cut.variables) < 2 or any(state.members > 1 for state in cut.states):
        return model
    if not _MOST_STATES_SHARED < len(cut.states) <= _MOST_STATES_NUMBERED_ALIKE:
        return model
    whole = within_states(_MOST_STATES_NUMBERED_ALIKE, lambda: system_chain(system, lumped=False))
    if whole is None or whole.variables != cut.variables:
        return model
    place = {state: i for i, state in enumerate(whole.states)}
    number = [place[state] for state in cut.states]
    rows = {number[i]: {number[j]: rate for j, rate in row.items()} for i, row in enumerate(cut.rates)}
    down = frozenset(place.values()) - {number[i] for i in cut.up}
    rates = tuple(rows.get(i, {}) for i in place.values())
    return replace(model, chain=replace(whole, rates=rates, down=down), whole=whole)


def _is_small(system: System) -> bool:
    if not system.has_rates or len(system.components) > _MOST_STATES_SHARED:
        return False
    return within_states(_MOST_STATES_SHARED, lambda: system_chain(system, lumped=False)) is not None


def within_states(most: int, make: Callable[[], Chain]) -> Chain | None:
    """None if the chain has more states."""
    try:
        with limits.lowered(states=most):
            return make()
    except LimitError:
        return None


def build(context: Context, system: System, stop_at_failure: bool) -> Chain:
    """The chain itself, which is not kept."""
    if system.has_rates:
        return system_chain(system, stop_at_failure)
    if part := outsider(context, system, stop_at_failure):
        is_timed = isinstance(part.law, Renewal | Tested)
        lack = "has a time without a constant rate" if is_timed else "has no failure rate"
        message = f"this measure needs a Markov chain, but '{part.name}' {lack}"
        raise UnsupportedError(message, part.location)
    for name in filter(None, (part.model for part in system.components)):
        limits.check("states", _fewest_states(context, name), f"the number of states of '{name}'", _SIMPLER)
    inner = {part.name: _of_member(context, part) for part in system.components if not part.rates}
    return joint_chain(system, inner, stop_at_failure)


def _fewest_states(context: Context, name: str) -> int:
    """A lower bound, up to a number that no chain can have. Each level of a hierarchy can square it."""

    def count() -> int:
        model = context.model(name)
        if not isinstance(model, System) or not model.fail_while_down:
            return 1
        if model.has_rates:
            return 2 if any(part.rates and part.rates.failure != 0 for part in model.components) else 1
        return min(prod(_fewest_states(context, part.model) for part in model.components if part.model), 10**12)

    return context.memo(("fewest states", name), count)


def _is_markov(context: Context, part: Component) -> bool:
    if isinstance(part.law, Probability):
        return _start_and_rate(part.law) is not None
    if not part.model or context.open_sizes(part.model):
        return False
    model = context.model(part.model)
    if isinstance(model, SemiMarkov):
        return all(move.rate is not None for move in model.transitions)
    if not isinstance(model, System):
        return isinstance(model, ListedChain | RuleChain)
    return context.memo(("is Markov", part.model), lambda: outsider(context, model, stop_at_failure=False) is None)


def _of_member(context: Context, part: Component) -> Chain:
    if isinstance(part.law, Probability):
        start_and_rate = _start_and_rate(part.law)
        assert start_and_rate is not None
        return two_states(*start_and_rate)
    assert part.model
    model = context.model(part.model)
    if isinstance(model, SemiMarkov):
        return ListedChain(model.states, model.transitions, model.initial, model.down).chain()
    return chain_of(context, part.model).chain


def _start_and_rate(law: Probability) -> tuple[sympy.Expr, sympy.Expr] | None:
    """(p, λ), if it works with probability p·exp(−λt)."""
    if not law.is_timed:
        return law.works, sympy.S.Zero
    start, decay = law.works.as_independent(t, as_Add=False)
    if law.renewal or not isinstance(decay, sympy.exp):
        return None
    rate = sympy.expand(-decay.exp / t)
    return None if rate.has(t) else (start, rate)
