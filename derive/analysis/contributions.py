"""How a measure of failure divides among the ways of failing. No outcome is counted twice, so shares add up to 1."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from flint import arb, ctx
from sympy.core.symbol import Str

from derive.algebra.balls.evaluation import Values, evaluate
from derive.algebra.boolean.probability import Odds
from derive.algebra.boolean.sets import Implicant, Implicants
from derive.analysis.chains import numerical
from derive.analysis.chains.by_chain import OverChain
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.solver import Solver
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.independent import Independent
from derive.analysis.systems.offers import state_bound
from derive.analysis.systems.units import Group
from derive.expressions.atoms import Measure, t
from derive.models.chain import ListedChain, SemiMarkov, State, merged
from derive.models.scheduled import PeriodicChain
from derive.models.system import System
from derive.phrases import Phrase, say, together

Whole = Literal["down", "failures", "first failure"]  # what is divided
Titles = Callable[[str], str]  # what to call a component or a state

MOST_WAYS = 8
_MOST_CUTS = 30_000
_MOST_NODES = 20_000
_MOST_STATES = 3000
_MOST_STATES_IN_TIME = 300
_MOST_WAYS_IN_TIME = 12
_PRECISION = 256
# For each measure, the one of failure that is divided in its place.
_DIVIDED: Mapping[str, tuple[str, Whole]] = {
    **dict.fromkeys(("availability", "unavailability", "mdt"), ("unavailability", "down")),
    **dict.fromkeys(("failure_frequency", "mut", "mtbf"), ("failure_frequency", "failures")),
    **dict.fromkeys(("reliability", "unreliability"), ("unreliability", "first failure")),
    "point_availability": ("point_availability", "down"),
    "mttf": ("mttf", "first failure"),
}


@dataclass(frozen=True)
class Contributions:
    """The largest shares of the `whole`, in falling order. `count` is the number of all ways."""

    whole: Whole
    shares: Sequence[tuple[Phrase, float]]
    count: int
    are_cuts: bool = False


def contributions(solver: Solver, measure: Measure, values: Values, title: Titles) -> Contributions | None:
    """None if the ways are not known for this measure or model, or are too many."""
    if measure.measure not in _DIVIDED:
        return None
    name, whole = _DIVIDED[measure.measure]
    measure, model = measure.sibling(name), solver.context.model(measure.model)
    if measure.time is not None:
        values = {**values, t: solver.context.resolved(measure.time).xreplace(dict(values))}
        measure = measure.at(t)
    route = solver.route(measure)
    with ctx.workprec(_PRECISION):
        if isinstance(route, Independent) and not route.is_frequency:
            found = _by_cuts(route, values, whole, title)
            if found is None or found.count > 1:
                return found
        amounts: Mapping[Phrase, arb] = {}
        listed = model.between if isinstance(model, PeriodicChain) else model
        if isinstance(route, OverChain):
            amounts = _by_chain(route.chain, measure, values, whole, title)
        elif isinstance(model, System) and model.has_rates and not model.mission:
            if state_bound(model) <= _MOST_STATES:
                amounts = _by_chain(solver.chain(measure.model), measure, values, whole, title)
        elif isinstance(listed, SemiMarkov | ListedChain) and name == "unavailability":
            for state in (listed.states[i].name for i in sorted(listed.down)):
                share = solver.number(Measure(measure.model, "probability", Str(state)), values, numeric=True)
                amounts = {**amounts, say("being in the state {name}", name=title(state)): arb(share)}
        total = sum(amounts.values(), arb(0))
        if not total > 0:
            return None
        shares = [(way, float(amount / total)) for way, amount in amounts.items() if amount > 0]
    return Contributions(whole, sorted(shares, key=lambda x: -round(x[1], 12))[:MOST_WAYS], len(shares))


def _by_cuts(route: Independent, values: Values, whole: Whole, title: Titles) -> Contributions | None:
    """Where several minimal cuts have failed, the likeliest of them counts."""
    layout = route.layout
    if layout.root.size > _MOST_NODES or not all(module.monotone for module in layout.root.modules):
        return None
    family = Implicants(layout.root)
    if family.count > _MOST_CUTS:
        return None
    leaves, total = layout.leaves(route.view, values, numeric=True), arb(layout.odds(route.view, values, True).true)
    if not total > 0:
        return None
    chances = {name: float(arb(odds.true)) for name, odds in leaves.items()}

    def rank(cut: Implicant) -> tuple[float, list[str]]:
        return -float(f"{math.prod(chances[name] for name, _ in cut):.10g}"), sorted(name for name, _ in cut)

    cuts = [frozenset(name for name, _ in cut) for cut in sorted(family.listed(), key=rank)[:MOST_WAYS]]
    shares = []
    for i, cut in enumerate(cuts):
        meaning = together([_unit_down(layout, name, title) for name in sorted(cut)]) if cut else say("always down")
        shares.append((meaning, float(_only(cut, cuts[:i], leaves) / total)))
    return Contributions(whole, sorted(shares, key=lambda x: -round(x[1], 12)), family.count, are_cuts=True)


def _only(cut: frozenset[str], earlier: Sequence[frozenset[str]], leaves: Mapping[str, Odds]) -> arb:
    """The probability that the cut has failed and none of the earlier ones has."""
    if not earlier:
        return math.prod((arb(leaves[name].true) for name in cut), start=arb(1))
    return _only(cut, earlier[1:], leaves) - _only(cut | earlier[0], earlier[1:], leaves)


def _unit_down(layout: Layout, name: str, title: Titles) -> Phrase:
    if name in layout.pieces:
        return say("the block of {names} down", names=tuple(map(title, layout.pieces[name])))
    if name in layout.system.by_name:
        part = layout.system.by_name[name]
        is_shared = part.count != 1 and any(name in cause.members for cause in layout.system.common_cause)
        if is_shared and isinstance(layout.units[name], Group):
            return say("{failure}, independently", failure=_group_down(layout.system, name, title))
        return _group_down(layout.system, name, title)
    if struck := re.fullmatch(r".*\[(.*)\]", name):
        return say("a common-cause failure of {names}", names=tuple(map(title, struck[1].split())))
    return say("{name} down", name=title(name))


def _group_down(system: System, name: str, title: Titles) -> Phrase:
    part = system.by_name[name]
    if part.count == 1:
        # In a fault tree the name is that of an event already.
        return say("{name}", name=title(name)) if system.sense == "down" else say("{name} down", name=title(name))
    failed = int(part.count - part.need) + 1
    return say("{failed} of {count} {name} down", name=title(name), failed=failed, count=int(part.count))


def _by_chain(model: ChainModel, measure: Measure, values: Values, whole: Whole, title: Titles) -> dict[Phrase, arb]:
    model = model.at(values)
    chain = model.chain
    if len(chain.states) > (_MOST_STATES if measure.time is None else _MOST_STATES_IN_TIME):
        return {}
    if measure.time is not None:
        return {} if model.in_steps else _in_time(model, values, whole, title)
    if whole == "first failure" and (model.before_failure[1] or not chain.down.isdisjoint(chain.initial)):
        return {}
    times = numerical.occupancy(model, values, until_failure=whole == "first failure")
    found: dict[Phrase, arb] = defaultdict(arb)
    # The time in a lone down state divides as the entries into it do, unless they have all been made long ago.
    if whole == "down" and len(chain.down) > 1:
        for state in sorted(chain.down & times.keys()):
            found[_way(model, state, None, title)] += times[state]
        return found
    rates = {rate: arb(evaluate(rate, values)) for rate in chain.expressions}
    for source, target in _failures(model):
        if source in times:
            found[_way(model, target, source, title)] += times[source] * rates[chain.rates[source][target]]
    return found


def _in_time(model: ChainModel, values: Values, whole: Whole, title: Titles) -> dict[Phrase, arb]:
    """Up to the first failure, each way leads to a last state of its own."""
    chain, states = model.chain, defaultdict[Phrase, set[int]](set)
    if whole == "down":
        for state in sorted(chain.down):
            states[_way(model, state, None, title)].add(state)
    elif chain.down.isdisjoint(chain.initial):
        ways = {(source, target): _way(model, target, source, title) for source, target in _failures(model)}
        ends = {way: len(chain.states) + i for i, way in enumerate(dict.fromkeys(ways.values()))}
        rows = [
            merged((ends[ways[i, j]] if j in chain.down else j, rate) for j, rate in row.items())
            for i, row in enumerate(chain.absorbing().rates)
        ]
        added = tuple(State(str(way)) for way in ends)
        chain = replace(chain, states=chain.states + added, rates=(*rows, *({} for _ in ends)))
        states.update({way: {end} for way, end in ends.items()})
    if not 1 < len(states) <= _MOST_WAYS_IN_TIME:
        return {}
    inside = Measure(model.name, "point_availability").at(t)
    everything = frozenset(range(len(chain.states)))
    return {
        way: arb(numerical.value(inside, replace(model, chain=replace(chain, down=everything - own)), values))
        for way, own in states.items()
    }


def _failures(model: ChainModel) -> Iterator[tuple[int, int]]:
    chain = model.chain
    return ((source, target) for source in sorted(chain.up) for target in chain.rates[source] if target in chain.down)


def _way(model: ChainModel, target: int, source: int | None, title: Titles) -> Phrase:
    """In a system, the failures that are enough to make this a down state; others beside them make no new way."""
    chain, system, state = model.chain, model.origin, model.chain.states[target]
    if isinstance(system, System):
        if source is not None and sum(state.values) - sum(chain.states[source].values) > 1:
            return say("a common-cause failure")
        down = {}
        for g, (name, failed) in enumerate(zip(chain.variables, state.values, strict=True)):
            part = system.by_name[name]
            if failed > part.count - part.need:
                down[name] = _group_down(system, name, title)
            elif g in state.switching:
                down[name] = say("an uncovered failure in {name}", name=title(name))
        for name in reversed(list(down)):
            if not system.is_up(down.keys() - {name}):
                del down[name]
        if down and not system.is_up(down.keys()):
            return together(list(down.values()))
    if source is None:
        return say("being in the state {name}", name=title(state.name))
    return say("going from {source} to {target}", source=title(chain.states[source].name), target=title(state.name))
