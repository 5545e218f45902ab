"""The state diagram of a chain or a semi-Markov process. Several layouts are tried, and the cleanest is drawn."""

import cmath
import math
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise

from derive.models.chain import Chain, SemiMarkov
from derive.report.figures.canvas import MOST_HEIGHT, SHADE, Point
from derive.report.figures.graph import Edge, Graph, Node
from derive.report.figures.lettering import SIZE, Label

_RADIUS = 10.0


def state_graph(names: Sequence[Label], edges: Sequence[Edge], model: Chain | SemiMarkov, widths: list[float]) -> Graph:
    """`widths` are the room in a column and, if more, across the page."""
    dense = len(edges) > 24
    size = SIZE - 1.5 * dense
    longest = max((edge.label.extent(size)[0] for edge in edges if edge.label), default=0)
    layers = _layers(len(names), edges, model.initial)
    tried = []
    fills = [SHADE if i in model.down else "white" for i in range(len(names))]
    ringed = model.regeneration_states() if isinstance(model, SemiMarkov) and model.has_clocks else ()
    for handicap, width in enumerate(dict.fromkeys(widths)):
        for preference, places in _layouts(layers, longest, width - 2 * _RADIUS - 6, dense):
            nodes = [Node(places[i], _RADIUS, name, fills[i], i in ringed) for i, name in enumerate(names)]
            graph = Graph(nodes, edges, size)
            cost = 1000 * graph.overlaps + graph.clutter + preference + 8 * handicap + 1.5 * _crossings(places, edges)
            if cost < 1 + 0.1 * len(edges):
                return graph
            tried.append((cost, graph))
    return min(tried, key=lambda pair: pair[0])[1]


def _layers(count: int, edges: Sequence[Edge], starts: Collection[int]) -> list[list[int]]:
    """States by their distance from the start, each layer in the order of its neighbours."""
    layers, seen = [sorted(starts)], set(starts)
    while len(seen) < count:
        reached = {edge.head for edge in edges if edge.tail in layers[-1]} - seen
        layers.append(sorted(reached or {min(set(range(count)) - seen)}))
        seen.update(layers[-1])
    neighbours = [[e.head + e.tail - i for e in edges if i in (e.head, e.tail)] for i in range(count)]
    for sweep in (layers, layers[::-1], layers):
        for before, layer in pairwise(sweep):
            height = {state: i - len(row) / 2 for row in (before, layer) for i, state in enumerate(row)}
            pulls = {state: [height[n] for n in neighbours[state] if n in before] or [height[state]] for state in layer}
            layer.sort(key=lambda state, pulls=pulls: sum(pulls[state]) / len(pulls[state]))  # type: ignore[misc]
    return layers


def _layouts(
    layers: list[list[int]], label: float, width: float, dense: bool
) -> Iterator[tuple[float, dict[int, Point]]]:
    """Each with a handicap: across the page is best, and compact is better than sprawling."""
    depth, breadth = len(layers), max(map(len, layers))
    step = max(62.0, label + 2 * _RADIUS + 14)

    def grid(along: Point, across: Point) -> dict[int, Point]:
        return {
            s: i * along + (j - (len(row) - 1) / 2) * across for i, row in enumerate(layers) for j, s in enumerate(row)
        }

    for handicap, (stretch, gap) in enumerate(((1, 58), (1.4, 76), (2.2, 105))):
        along = min(step * stretch * (1.2 if breadth > 1 else 1), width / max(depth - 1, 1))
        if along >= 46 and (breadth > 1 or (not handicap and along >= label + 12)):
            yield 3 * handicap, grid(along, -1j * min(gap, MOST_HEIGHT / breadth))
    if breadth == 1:  # a long line winds over several rows
        rows = math.ceil(depth / max(2, int((width - label) // step) + 1))
        per_row = math.ceil(depth / rows)
        places = {}
        for i, layer in enumerate(layers):
            y, x = divmod(i, per_row)
            places[layer[0]] = complex((per_row - 1 - x if y % 2 else x) * step, -62 * y)
        yield 1, places
    else:
        for handicap, drop in enumerate((62, 90, 125)):
            across = min(step * (1.3 + 0.5 * handicap), (width - label * (not dense)) / (breadth - 1))
            if across >= 34:
                yield 4 + 4 * handicap, grid(-1j * min(drop, (MOST_HEIGHT - 30) / max(depth - 1, 1)), across)
    states = [state for row in layers for state in row]
    for handicap, spread in enumerate((1, 1.6)):
        radius = min(width / 2 - 12, max(48, spread * step * len(states) / (2 * math.pi)))
        yield 5 + 4 * handicap, {s: -radius * cmath.exp(-2j * math.pi * i / len(states)) for i, s in enumerate(states)}


def _crossings(places: dict[int, Point], edges: Sequence[Edge]) -> int:
    def side(a: int, b: int, c: int) -> float:
        return ((places[b] - places[a]).conjugate() * (places[c] - places[a])).imag

    pairs = {(min(edge.tail, edge.head), max(edge.tail, edge.head)) for edge in edges}
    return sum(
        side(a, b, c) * side(a, b, d) < -1 and side(c, d, a) * side(c, d, b) < -1
        for (a, b), (c, d) in combinations(pairs, 2)
    )
