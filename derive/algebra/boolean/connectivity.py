"""The condition "every sink is reached from a source" of a graph, built without listing paths."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from derive import progress
from derive.algebra.boolean.diagram import DecisionDiagram, Layer, check_nodes
from derive.algebra.boolean.modules import Module, Part, all_of, any_of

# A state of the search costs about as much time and memory as this many nodes of OxiDD's.
_NODES_PER_STATE = 40


class Edge(NamedTuple):
    """`part` is true while the edge works; None if it always does."""

    tail: str
    head: str
    two_way: bool
    part: Part | None


class _State(NamedTuple):
    """What the edges decided so far mean for the rest, as bit masks over the frontier, where decided meets open.

    `feeders[i]` holds the frontier nodes that reach node i, itself included; it is 0 once a source does. Each of the
    `demands` stands for a sink, and holds the nodes of which a source must yet reach one.
    """

    feeders: tuple[int, ...]
    demands: frozenset[int]
    dead: int


class _Step(NamedTuple):
    """A node joins the frontier at slot `head`, or else an edge between two slots is decided."""

    part: Part | None
    head: int
    tail: int | None = None
    two_way: bool = False
    is_source: bool = False
    is_sink: bool = False
    leaving: int = 0


def connected(
    edges: Sequence[Edge], sources: Collection[str], sinks: Collection[str], failing: Collection[str]
) -> Module:
    """`failing` are the nodes that can fail; each is the variable of its name."""
    edges, failing = _reduced(edges, {*sources, *sinks}, set(failing))
    nodes = node_order(edges, [*sources, *sinks])
    if len(sources) == 1 and all(edge.two_way for edge in edges):
        # Any terminal can then be the source. The last spares the states from telling which nodes it has reached.
        terminals = {*sources, *sinks}
        sources, sinks = [node for node in nodes if node in terminals][-1:], terminals
    steps = _steps(edges, nodes, set(sources), set(sinks), failing)
    diagram = _diagram(steps, *_searched(steps))
    return _module([step.part for step in steps], diagram)


def _reduced(edges: Sequence[Edge], terminals: set[str], failing: set[str]) -> tuple[list[Edge], set[str]]:
    """Edges in parallel and in series become one, so that the formula keeps that structure. Dead ends go."""
    current = [edge for edge in edges if edge.tail != edge.head]
    while True:
        bundles: dict[tuple[object, ...], list[Edge]] = {}
        for edge in current:
            bundles.setdefault((edge.two_way, *(sorted(edge[:2]) if edge.two_way else edge[:2])), []).append(edge)
        merged = [bundle[0]._replace(part=_parallel([edge.part for edge in bundle])) for bundle in bundles.values()]
        touching: dict[str, list[int]] = {}
        for number, edge in enumerate(merged):
            for end in edge[:2]:
                touching.setdefault(end, []).append(number)
        gone: set[int] = set()
        bridged = []
        for node, numbers in touching.items():
            if node not in terminals and len(numbers) <= 2 and gone.isdisjoint(numbers):
                gone.update(numbers)
                bridged += _through(node, [merged[number] for number in numbers], node if node in failing else None)
        remaining = [edge for number, edge in enumerate(merged) if number not in gone] + bridged
        if len(remaining) == len(current):
            return remaining, failing
        current = remaining


def _parallel(parts: Sequence[Part | None]) -> Part | None:
    if None in parts:
        return None
    return parts[0] if len(parts) == 1 else any_of([x for part in parts if part for x in _opened(part, "or")])


def _opened(part: Part, operator: str) -> Sequence[Part]:
    """Its inputs if it is a gate of this kind, and otherwise itself."""
    if isinstance(part, Module) and part.needed == (1 if operator == "or" else len(part.inputs)):
        return part.inputs
    return [part]


def _through(node: str, edges: Sequence[Edge], own: Part | None) -> list[Edge]:
    """The edge, if any, that does what a node with at most two edges does."""
    entries = [(i, e.tail if e.head == node else e.head) for i, e in enumerate(edges) if e.head == node or e.two_way]
    exits = [(i, e.head if e.tail == node else e.tail) for i, e in enumerate(edges) if e.tail == node or e.two_way]
    ways = [(tail, head) for i, tail in entries for j, head in exits if i != j and tail != head]
    if not ways:
        return []
    flat = [x for part in (edges[0].part, own, edges[1].part) if part for x in _opened(part, "and")]
    return [Edge(*ways[0], len(ways) == 2, all_of(flat) if len(flat) > 1 else next(iter(flat), None))]


def node_order(edges: Iterable[Edge], terminals: Iterable[str]) -> list[str]:
    """An order that keeps the frontier narrow: the best of greedy orders from several first nodes."""
    neighbours: dict[str, dict[str, None]] = {node: {} for node in terminals}
    for edge in edges:
        neighbours.setdefault(edge.tail, {})[edge.head] = None
        neighbours.setdefault(edge.head, {})[edge.tail] = None
    starts = sorted(neighbours, key=lambda node: len(neighbours[node]))[: max(2, 6000 // len(neighbours))]
    return min((_greedy_order(neighbours, start) for start in starts), key=lambda found: found[0])[1]


def _greedy_order(neighbours: dict[str, dict[str, None]], start: str) -> tuple[int, list[str]]:
    """Each next node is the one that widens the frontier least. The cost grows with the frontier as the states do."""
    open_ends = {node: len(others) for node, others in neighbours.items()}
    placed: dict[str, None] = {}
    candidates = {start: None}
    cost = width = 0

    def widening(node: str) -> tuple[int, int]:
        closed = sum(open_ends[other] == 1 for other in neighbours[node] if other in placed)
        return (open_ends[node] > 0) - closed, 2 * open_ends[node] - len(neighbours[node])

    while len(placed) < len(neighbours):
        node = min(candidates, key=widening) if candidates else next(n for n in neighbours if n not in placed)
        cost += 4**width
        width += widening(node)[0]
        placed[node] = None
        candidates.pop(node, None)
        for other in neighbours[node]:
            open_ends[other] -= 1
            if other not in placed:
                candidates[other] = None
    return cost, list(placed)


def _steps(
    edges: Sequence[Edge], nodes: Sequence[str], sources: set[str], sinks: set[str], failing: Collection[str]
) -> list[_Step]:
    place = {node: i for i, node in enumerate(nodes)}
    events: list[str | Edge] = []
    arriving: dict[int, list[Edge]] = {}
    for edge in sorted(edges, key=lambda edge: min(place[edge.tail], place[edge.head])):
        arriving.setdefault(max(place[edge.tail], place[edge.head]), []).append(edge)
    for node in nodes:
        events += [node, *arriving.get(place[node], ())]
    ends = [(event,) if isinstance(event, str) else event[:2] for event in events]
    last = {node: i for i, touched in enumerate(ends) for node in touched}
    slots: dict[str, int] = {}
    steps = []
    for i, event in enumerate(events):
        if isinstance(event, str):
            slot = slots[event] = min(set(range(len(slots) + 1)) - set(slots.values()))
            step = _Step(event if event in failing else None, slot, None, False, event in sources, event in sinks)
        else:
            step = _Step(event.part, slots[event.head], slots[event.tail], event.two_way)
        steps.append(step._replace(leaving=sum(1 << slots.pop(node) for node in ends[i] if last[node] == i)))
    return steps


def _searched(steps: Sequence[_Step]) -> tuple[list[list[int]], list[list[int]]]:
    """For each step, where each state goes if the part works and if it fails: 0, 1, or 2 + a state of the next step."""
    last_sink = max(i for i, step in enumerate(steps) if step.is_sink)
    states = [_State((0,) * (max(step.head for step in steps) + 1), frozenset(), 0)]
    highs, lows, total = [], [], 0
    for i, step in enumerate(steps):
        progress.report("links and nodes", i, len(steps))
        following: dict[_State, int] = {}

        def number(state: _State | None) -> int:
            state = state and _without(state, step.leaving)  # noqa: B023
            if state is None:
                return 0
            if not state.demands and i >= last_sink:  # noqa: B023
                return 1
            return following.setdefault(state, len(following) + 2)  # noqa: B023

        highs.append([number(_working(state, step)) for state in states])
        lows.append(highs[-1] if step.part is None else [number(_failed(state, step)) for state in states])
        states = list(following)
        total += len(states)
        check_nodes(total * _NODES_PER_STATE)
    return highs, lows


def _working(state: _State, step: _Step) -> _State:
    feeders, demands, dead = state
    if step.tail is None:
        own = 0 if step.is_source else 1 << step.head
        feeders = (*feeders[: step.head], own, *feeders[step.head + 1 :])
        return _State(feeders, demands | {own} if step.is_sink and own else demands, dead)
    ends = 1 << step.tail | 1 << step.head
    if dead & ends:
        return state
    fed = ends if step.two_way else 1 << step.head
    gained = feeders[step.tail]
    if step.two_way:
        gained = gained and feeders[step.head] and gained | feeders[step.head]
    if not gained:
        unmet = [m for m in demands if not m & fed]
        return _State(tuple([0 if m & fed else m for m in feeders]), frozenset(unmet), dead)
    widened = [m | gained if m & fed else m for m in demands]
    return _State(tuple([m | gained if m & fed else m for m in feeders]), frozenset(widened), dead)


def _failed(state: _State, step: _Step) -> _State | None:
    if step.tail is not None:
        return state
    return None if step.is_sink else state._replace(dead=state.dead | 1 << step.head)


def _without(state: _State, leaving: int) -> _State | None:
    """The state once these slots have left the frontier. None if that cuts a sink off for good."""
    if not leaving:
        return state
    demands = {mask & ~leaving for mask in state.demands}
    if 0 in demands:
        return None
    feeders = tuple([0 if leaving >> slot & 1 else mask & ~leaving for slot, mask in enumerate(state.feeders)])
    needed = frozenset([a for a in demands if not any(b != a and a | b == a for b in demands)])
    return _State(feeders, needed, state.dead & ~leaving)


def _diagram(steps: Sequence[_Step], highs: list[list[int]], lows: list[list[int]]) -> DecisionDiagram:
    """States with the same future are merged. The variables are the numbers of the steps."""
    layers, below, count = [], [0, 1], 2
    for variable in reversed(range(len(steps))):
        unique: dict[tuple[int, int], int] = {}
        pairs = [(below[high], below[low]) for high, low in zip(highs[variable], lows[variable], strict=True)]
        below = [0, 1, *(a if a == b else unique.setdefault((a, b), count + len(unique)) for a, b in pairs)]
        if unique:
            layers.append(Layer(variable, [high for high, _ in unique], [low for _, low in unique]))
            count += len(unique)
    return DecisionDiagram(tuple(layers), below[2])


def _module(parts: Sequence[Part | None], diagram: DecisionDiagram) -> Module:
    """Only the parts that matter become inputs."""
    inputs = [part for layer in reversed(diagram.layers) if (part := parts[layer.variable])]
    layers = tuple(layer._replace(variable=len(inputs) - 1 - i) for i, layer in enumerate(diagram.layers))
    if len(inputs) == 1 and isinstance(inputs[0], Module):
        return inputs[0]
    if inputs and all(list(layer.lows) == [0] for layer in layers):
        return all_of(inputs)
    return Module(tuple(inputs), DecisionDiagram(layers, diagram.root))
