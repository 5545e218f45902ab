"""A model with jumps as one process, or as independent ones under a failure condition."""

from collections.abc import Sequence
from dataclasses import replace
from math import prod
from typing import NamedTuple

import sympy

from derive import limits
from derive.algebra.boolean import logic
from derive.algebra.boolean.modules import Module
from derive.analysis.route import Context
from derive.analysis.systems import coupling
from derive.analysis.systems.failure import failure_condition, failure_module
from derive.errors import LimitError, UnsupportedError
from derive.models.chain import ListedChain, State
from derive.models.joint import two_states
from derive.models.jumping import Jump, Jumping, of_periodic_chain, side_by_side
from derive.models.laws import Copy, Probability, Rates, Tested
from derive.models.model import Model
from derive.models.proof_tests import TestedSpace, apart, tests_of
from derive.models.rules import RuleChain
from derive.models.scheduled import PeriodicChain
from derive.models.system import Component, System

# Matrices of balls are dense. At this size a value takes about a minute.
MOST_STATES = 500


class Piece(NamedTuple):
    """A process whose states count the failed members of its `variables`, and the components lost in each."""

    process: Jumping
    lost: Sequence[frozenset[str]]


class Units(NamedTuple):
    """`root` is true while the system is down. A variable is true while too few copies of its process are up."""

    root: Module
    processes: dict[str, tuple[Jumping, int, int]]  # with the count and the need


def _too_large() -> LimitError:
    message = f"the model with its jumps has more than the {MOST_STATES} states that can be followed together"
    return LimitError(message, hint="Ask for it of each subsystem. Availability needs no common chain.")


def check_size(states: int) -> None:
    """Refuses a process that is too large for dense matrices."""
    if states > MOST_STATES:
        raise _too_large()


def process_of(context: Context, name: str, model: Model | None = None) -> Jumping:
    """The whole of a model of the spec, or of the given part of one."""
    context.check_sizes(name)
    return context.memo(("jumping", name), lambda: _process(context, name, model or context.model(name)))


def _process(context: Context, name: str, model: Model) -> Jumping:
    if isinstance(model, PeriodicChain):
        return of_periodic_chain(model)
    if isinstance(model, ListedChain | RuleChain):
        return Jumping(model.chain())
    if not isinstance(model, System):
        raise UnsupportedError(f"'{name}' is {model.described_as}, which cannot be joined with jumps at fixed times")
    rated = [part for part in model.components if isinstance(part.law, Rates | Tested)]
    others = [part for part in model.components if part not in rated]
    if others and not model.fail_while_down:
        raise UnsupportedError(f"nothing says how '{others[0].name}' would pause while the system is down")
    try:
        with limits.lowered(states=MOST_STATES):
            pieces = [Piece(*TestedSpace(model, rated).process())] if rated else []
    except LimitError:
        raise _too_large() from None
    pieces += [_group(part, _member(context, model, part)) for part in others]
    check_size(prod(len(piece.lost) for piece in pieces))

    def described(point: Sequence[int]) -> tuple[State, bool]:
        states = [piece.process.chain.states[i] for piece, i in zip(pieces, point, strict=True)]
        lost = frozenset[str]().union(*(piece.lost[i] for piece, i in zip(pieces, point, strict=True)))
        failed = dict(
            zip((part.name for part in (*rated, *others)), (n for x in states for n in x.values), strict=True)
        )
        switching = tuple(model.components.index(rated[g]) for g in states[0].switching)
        counts = tuple(map(failed.__getitem__, model.by_name))
        return State(" | ".join(x.name for x in states), counts, switching=switching), model.is_up(lost)

    whole = side_by_side([piece.process for piece in pieces], described)
    return replace(whole, chain=replace(whole.chain, variables=tuple(model.by_name)))


def _member(context: Context, system: System, part: Component) -> Jumping:
    if isinstance(part.law, Copy):
        return process_of(context, part.law.model)
    is_tied = any(part.name in cause.members for cause in system.common_cause)
    if isinstance(part.law, Probability) and not part.law.is_timed and not is_tied:
        return Jumping(two_states(part.law.works, sympy.S.Zero))
    raise UnsupportedError(
        f"'{part.name}' cannot be joined with tests: that takes constant rates, or a fixed probability of its own"
    )


def _group(part: Component, member: Jumping) -> Piece:
    count, chain = int(part.count), member.chain
    check_size(len(chain.states) ** min(count, 64))

    def described(point: Sequence[int]) -> tuple[State, bool]:
        failed = sum(i in chain.down for i in point)
        name = f"{part.name} ({'; '.join(chain.states[i].name for i in point)})"
        return State(name, (failed,)), bool(count - failed >= part.need)

    group = side_by_side([member] * count, described)
    return Piece(group, [frozenset([part.name] * (i in group.chain.down)) for i in range(len(group.chain.states))])


def units_of(context: Context, name: str, system: System) -> Units | None:
    """None unless the system falls into independent blocks, each of which acts on it as one unit."""
    if not system.fail_while_down or system.negated:
        return None
    seen = (
        replace(x, law=Rates(x.law.hidden, x.law.repair)) if isinstance(x.law, Tested) else x for x in system.components
    )
    shadow = coupling.with_crews(replace(system, components=tuple(seen)))
    if shadow.crews != system.crews and system.crews == 0:
        return None
    blocks = _blocks(shadow)
    processes, leaders = {}, dict[str, str]()
    for block in blocks:
        first = system.by_name[block[0]]
        is_tied = any(first.name in cause.members for cause in system.common_cause)
        is_alone = shadow.crews is None and not is_tied and isinstance(first.law, Tested) and not first.law.staggered
        if not isinstance(first.law, Rates | Tested):
            processes[first.name] = _member(context, system, first), int(first.count), int(first.need)
            continue
        own = block[0] if len(block) == 1 else coupling.as_one_unit(failure_condition(system), block)
        if own is None:
            return None
        members = (Component(first.name, first.law),) if is_alone else tuple(map(system.by_name.__getitem__, block))
        part = replace(system, components=members, structure=own, sense="down")
        part = replace(part, common_cause=tuple(x for x in system.common_cause if x.members[0] in block))
        process = process_of(context, f"{name}.{first.name} as a unit", part)
        processes[first.name] = (process, int(first.count), int(first.need)) if is_alone else (process, 1, 1)
        leaders |= dict.fromkeys(block[1:], block[0])
    if leaders:
        system = replace(system, structure=logic.substituted(failure_condition(system), leaders), sense="down")
    return Units(failure_module(system), processes)


def _blocks(system: System) -> list[tuple[str, ...]]:
    """The components that common causes or crews tie together."""
    ties = [set(cause.members) for cause in system.common_cause]
    if system.crews is not None:
        ties.append({part.name for part in system.components if part.is_repaired})
    blocks = [{name} for name in system.by_name]
    for tie in filter(None, ties):
        blocks = [block for block in blocks if not block & tie] + [tie.union(*(x for x in blocks if x & tie))]
    return [tuple(name for name in system.by_name if name in block) for block in blocks]


def jumps_of(context: Context, name: str) -> list[Jump]:
    """When a model and those that it holds copies of jump, without building any states."""
    model = context.model(name)
    if isinstance(model, PeriodicChain):
        return [Jump(jump.period, jump.offset, {}) for jump in model.jumps]
    found = []
    for part in model.components if isinstance(model, System) else ():
        if part.model:
            found += jumps_of(context, part.model)
        elif isinstance(part.law, Tested):
            laws = [member.law for member in apart(part)] if part.count.is_number else [part.law]
            found += [Jump(*times[:2], {}) for law in laws if isinstance(law, Tested) for times in tests_of(law)]
    return found
