"""What ties components together, and the independent pieces that a system falls into all the same."""

import itertools
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from derive.algebra.boolean import logic
from derive.algebra.boolean.logic import Condition
from derive.analysis.restoration import has_plain_spares, is_restored
from derive.analysis.route import Context
from derive.analysis.systems.failure import failure_condition, not_monotone
from derive.models.model import is_fixed
from derive.models.system import Component, System
from derive.models.topology import Topology

Block = tuple[str, ...]


def comes_back(context: Context, part: Component) -> bool:
    """Whether it can work again after it has failed."""
    return is_restored(context, part, reviving)


def reviving(context: Context, system: System) -> str | None:
    """A component that changes with time, and whose failure can bring the system back up."""
    changing = [part.name for part in system.components if not is_fixed(context.model, part)]
    return not_monotone(system, changing) if changing else None


def crews_are_short(system: System) -> bool:
    """Whether a failed member may have to wait for a crew."""
    members = sum(int(part.count) for part in system.components if part.is_repaired)
    return system.crews is not None and system.crews < members


def blocks(system: System) -> list[Block]:
    """The sets of components that need a Markov chain: for their spares, their crews or a common cause with repair."""
    ties = [[part.name] for part in system.components if not has_plain_spares(part)]
    if crews_are_short(system):
        ties.append([part.name for part in system.components if part.is_repaired])
    for cause in system.common_cause:
        if any(system.by_name[name].is_repaired for name in cause.members):
            ties.append(list(cause.members))
    return _merged(ties, system)


def independent_pieces(system: System) -> list[Block]:
    """The smallest sets of components that are independent of one another."""
    ties = [*blocks(system), *(cause.members for cause in system.common_cause)]
    return _merged([*ties, *([name] for name in system.by_name)], system)


def _merged(ties: Iterable[Collection[str]], system: System) -> list[Block]:
    """Sets that overlap become one, with their names in the system's order."""
    leaders: dict[str, str] = {}

    def leader(name: str) -> str:
        while leaders.setdefault(name, name) != name:
            leaders[name] = leaders[leaders[name]]
            name = leaders[name]
        return name

    for first, *others in filter(None, ties):
        for name in (first, *others):
            leaders[leader(name)] = leader(first)
    found: dict[str, list[str]] = {}
    for name in system.by_name:
        if name in leaders:
            found.setdefault(leader(name), []).append(name)
    return [tuple(names) for names in found.values()]


def part_of(system: System, names: Collection[str], down: Condition) -> System:
    """These components alone, with a failure condition of their own. They must not be tied to the others."""
    part = replace(
        system,
        components=tuple(part for part in system.components if part.name in names),
        structure=down,
        sense="down",
        common_cause=tuple(cause for cause in system.common_cause if cause.members[0] in names),
    )
    return part if any(member.is_repaired for member in part.components) else replace(part, crews=None)


def name_of_part(context: Context, wanted: str, part: System) -> str:
    """Chains and results are remembered by name, so a part shares its name only with one that is the same."""
    nodes = {node: number for number, node in enumerate(logic.post_order(failure_condition(part)))}
    shape = tuple(
        (node.operator, node.needed, *(nodes[child] for child in node.inputs)) if isinstance(node, logic.Gate) else node
        for node in nodes
    )
    signature = part.components, shape, part.crews, part.fail_while_down
    owners: dict[str, object] = context.memo("names of parts", lambda: dict.fromkeys(context.spec.models))
    names = (wanted if copy == 1 else f"{wanted}.{copy}" for copy in itertools.count(1))
    return next(name for name in names if owners.setdefault(name, signature) == signature)


def with_crews(system: System) -> System:
    """Without any crew, nothing is repaired."""
    if system.crews != 0:
        return system
    return replace(system, components=tuple(part.without_repair() for part in system.components), crews=None)


def until_first_failure(system: System) -> System:
    """A monotone system that behaves alike up to its first failure, without the repairs that cannot come before."""
    single = [part.name for part in system.components if part.is_repaired and part.count == part.need]
    if isinstance(system.structure, Topology):
        fatal = {name for name in single if not system.is_up({name})}
    else:
        fatal = set(single) & set(logic.alternatives(failure_condition(system))) if single else set()
    parts = tuple(part.without_repair() if part.name in fatal else part for part in system.components)
    return replace(system, components=parts, fail_while_down=True)


def series_pieces(system: System) -> list[tuple[Block, Condition]]:
    """Independent sets of components, each with a condition under which it alone brings the system down."""
    alternatives = logic.alternatives(logic.substituted(failure_condition(system), {}))
    uses = [logic.variables(alternative) for alternative in alternatives]
    pieces = _merged([*uses, *blocks(system), *(cause.members for cause in system.common_cause)], system)
    piece_of = {name: piece for piece in pieces for name in piece}
    found: dict[Block, list[Condition]] = {}
    for alternative, names in zip(alternatives, uses, strict=True):
        found.setdefault(piece_of[names[0]] if names else (), []).append(alternative)
    return [(piece, logic.joined("or", conditions)) for piece, conditions in found.items()]


def as_one_unit(down: Condition, block: Block) -> Condition | None:
    """The condition under which the block counts as failed, if that is all the system needs to know of it."""
    names = logic.variables(down)
    inside = [name for name in names if name in block]
    if len(inside) < 2:
        return inside[0] if inside else False
    from derive.algebra.boolean import engine

    def job(space: engine.Manager) -> Condition | None:
        tests = {name: space.var(i) for i, name in enumerate(names)}

        def with_block(state: engine.Function) -> engine.Function:
            return engine.function(space, down, tests | dict.fromkeys(inside, state))

        matters = with_block(space.true()) & ~with_block(space.false())
        witness = matters.pick_cube() or [False] * len(names)
        own = logic.substituted(
            down, {name: bool(x) for name, x in zip(names, witness, strict=False) if name not in block}
        )
        return own if with_block(engine.function(space, own, tests)) == engine.function(space, down, tests) else None

    return engine.within_limit(len(names), job)


def cases(down: Condition, block: Block) -> list[tuple[Condition, Mapping[str, bool]]]:
    """The classes of the block's states that the system tells apart: a condition and a sample of each."""
    from derive.algebra.boolean import engine

    names = logic.variables(down)
    inside = [name for name in names if name in block]

    def job(space: engine.Manager) -> list[list[dict[str, bool]]]:
        tests = {name: space.var(i) for i, name in enumerate(names)}
        classes: dict[engine.Function, list[dict[str, bool]]] = {}
        for pattern in itertools.product((False, True), repeat=len(inside)):
            state = dict(zip(inside, pattern, strict=True))
            classes.setdefault(engine.function(space, logic.substituted(down, state), tests), []).append(state)
        return list(classes.values())

    def exactly(state: Mapping[str, bool]) -> Condition:
        return logic.joined("and", [name if failed else logic.negation(name) for name, failed in state.items()])

    classes = engine.within_limit(len(names), job)
    return [(logic.joined("or", [exactly(state) for state in states]), states[0]) for states in classes]
