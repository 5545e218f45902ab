"""The failure condition of a system or network, over variables that mean "has failed"."""

from collections.abc import Collection
from dataclasses import replace
from weakref import WeakKeyDictionary

from derive import progress
from derive.algebra.boolean import logic, modules
from derive.algebra.boolean.logic import Condition
from derive.algebra.boolean.modules import Module
from derive.models.laws import Probability
from derive.models.system import System
from derive.models.topology import Topology

# Up to this size the diagram is small in any case, and the derivation shows every event.
_MOST_EVENTS_UNFOLDED = 30
# The costly step, shared by all the measures and sizes of a model.
_modules: WeakKeyDictionary[logic.Gate | Topology, dict[object, Module]] = WeakKeyDictionary()


def failure_condition(system: System) -> Condition:
    """True while the system is down."""
    if isinstance(system.structure, Topology):
        return failure_module(system).condition()
    return system.structure if system.sense == "down" else logic.dual(system.structure)


def failure_module(system: System) -> Module:
    """The failure condition as decision diagrams."""
    structure = system.structure
    if isinstance(structure, str | bool):
        return modules.decomposed(failure_condition(system))
    known = _modules.setdefault(structure, {})
    key = frozenset(system.by_name) if isinstance(structure, Topology) else system.sense
    if key not in known:
        if isinstance(structure, Topology):
            known[key] = working_module(structure, system.by_name).dual()
        else:
            known[key] = modules.decomposed(failure_condition(system))
    return known[key]


def without_certainties(system: System) -> System:
    """The system with its events of probability 0 or 1 folded into the condition, as plant models need.

    It has the same probability, but other cut sets and importances.
    """
    sharing = {name for cause in system.common_cause for name in cause.members}
    laws = {part.name: part.law for part in system.components if part.name not in sharing}
    certain = {
        name: law.fails == 1 for name, law in laws.items() if isinstance(law, Probability) and law.fails in (0, 1)
    }
    if not certain or not system.mission or len(system.components) <= _MOST_EVENTS_UNFOLDED:
        return system
    return replace(system, structure=logic.substituted(failure_condition(system), certain), sense="down")


def working_module(network: Topology, failing: Collection[str]) -> Module:
    """Over variables that mean "works"."""
    from derive.algebra.boolean import connectivity

    feeds = network.feeds()
    ways = {(link, node) for node, inputs in feeds.items() for link, _ in inputs}
    edges = []
    for link in network.links:
        forward, back = (link.name, link.head) in ways, (link.name, link.tail) in ways
        if forward or back:
            ends = (link.tail, link.head) if forward else (link.head, link.tail)
            edges.append(connectivity.Edge(*ends, forward and back, link.name if link.name in failing else None))
    if network.selection != "priority":
        return connectivity.connected(edges, network.sources, network.sinks, failing)
    nodes = connectivity.node_order(edges, (*network.sources, *network.sinks))
    return _by_priority(network, nodes, failing)


def _by_priority(network: Topology, nodes: list[str], failing: Collection[str]) -> Module:
    """A node has a clock if the input that it picks has one. The least such assignment leaves timing loops out."""
    from derive.algebra.boolean import engine

    feeds = network.feeds()
    named = (name for node in nodes for name in (node, *(link for link, _ in feeds[node])))
    order = [name for name in dict.fromkeys(named) if name in failing]

    def job(space: engine.Manager) -> Module:
        true, false = space.true(), space.false()
        works = {name: space.var(i) for i, name in enumerate(order)}
        clocked = {node: works.get(node, true) if node in network.sources else false for node in nodes}
        changed = True
        while changed:
            changed = False
            for count, node in enumerate(node for node in nodes if node not in network.sources):
                progress.report("nodes", count, len(nodes))
                picked = false
                for link, far in reversed(feeds[node]):
                    picked = (works.get(link, true) & works.get(far, true)).ite(clocked[far], picked)
                picked &= works.get(node, true)
                changed = changed or picked != clocked[node]
                clocked[node] = picked
        up = true
        for sink in network.sinks:
            up &= clocked[sink]
        return Module(tuple(order), engine.flattened(up, false, true), monotone=False)

    return engine.within_limit(len(order), job)


def not_monotone(system: System, names: Collection[str]) -> str | None:
    """One of these components whose failure can bring the system back up, if there is any."""
    if isinstance(system.structure, Topology) and system.structure.selection != "priority":
        return None
    condition = failure_condition(system)
    negated = logic.under_negation(condition)
    suspects = [name for name in names if name in negated]
    if not suspects:
        return None
    from derive.algebra.boolean import engine

    order = failure_module(system).variables
    rest = dict.fromkeys(logic.variables(condition), False)

    def job(space: engine.Manager) -> str | None:
        tests = {name: space.var(i) for i, name in enumerate(order)}
        down = engine.function(space, condition, dict.fromkeys(rest, space.false()) | tests)
        for name in (name for name in suspects if name in tests):
            failed, working = ((down & side).exists(tests[name]) for side in (tests[name], ~tests[name]))
            if not working.imp(failed).valid():
                return name
        return None

    return engine.within_limit(len(order), job)
