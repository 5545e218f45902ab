"""A network as a graph. Sources have a double ring, and sinks are shaded."""

from collections.abc import Iterator
from itertools import combinations

import networkx
import numpy as np

from derive.models.topology import Topology
from derive.report.figures.canvas import SHADE, Canvas, Point
from derive.report.figures.graph import Edge, Graph, Node, Spot
from derive.report.figures.lettering import Label, Lettering

_MOST_NAMED_NODES = 30
_MOST_NAMED_LINKS = 24
_SIZE = 8.0


def network_diagram(topology: Topology, letter: Lettering, width: float) -> Canvas:
    """The cleanest of several layouts. Names are left out where there are too many."""
    named = len(topology.nodes) <= _MOST_NAMED_NODES
    labels = [letter(node) for node in topology.nodes]
    inside = named and max(label.extent(_SIZE)[0] for label in labels) <= 26
    radius = max(9.0, *(label.extent(_SIZE)[0] / 2 + 4 for label in labels)) if inside else 4.5
    number = {node: i for i, node in enumerate(topology.nodes)}
    brief = len(topology.links) <= _MOST_NAMED_LINKS and all(len(link.name) <= 10 for link in topology.links)
    edges = [
        Edge(number[link.tail], number[link.head], letter(link.name) if brief else None, not link.two_way)
        for link in topology.links
        if link.tail != link.head
    ]

    def node(place: Point, name: str, label: Label) -> Node:
        fill = SHADE if name in topology.sinks else "white"
        return Node(place, radius, label if inside else None, fill, name in topology.sources)

    layouts = _layouts(topology, edges, width - 2 * radius - (4 if inside else 50), 2 * radius + (30 if named else 8))
    graphs = [Graph(list(map(node, places, topology.nodes, labels)), edges, _SIZE) for places in layouts]
    graph = min(graphs, key=lambda graph: 1000 * graph.overlaps + graph.clutter + _crowding(graph))
    canvas = graph.draw()
    if named and not inside:
        _name_beside(graph, labels, canvas)
    return canvas


def _crowding(graph: Graph) -> float:
    close = sum(abs(a.centre - b.centre) < a.radius + b.radius + 6 for a, b in combinations(graph.nodes, 2))
    samples = [curve[6:-6] for curve in graph.curves] if len(graph.curves) <= 40 else []
    return 200 * close + 3 * sum(np.abs(a[:, None] - b).min() < 1.5 for a, b in combinations(samples, 2))


def _layouts(topology: Topology, edges: list[Edge], width: float, spacing: float) -> Iterator[list[Point]]:
    """By coordinates if every node has its own; else by distances in the graph, and in layers from the sources."""
    known = [complex(*topology.positions[node]) for node in topology.nodes if node in topology.positions]
    if len(set(known)) == len(topology.nodes):
        yield _scaled(known, width, spacing)
        return
    graph = networkx.Graph([(edge.tail, edge.head) for edge in edges])
    graph.add_nodes_from(range(len(topology.nodes)))
    order = range(len(topology.nodes))
    sources = [topology.nodes.index(source) for source in topology.sources]
    if networkx.is_connected(graph):
        if len(topology.nodes) <= _MOST_NAMED_NODES:
            layers = enumerate(networkx.bfs_layers(graph, sources))
            places = {n: complex(1.25 * x, (len(row) - 1) / 2 - y) for x, row in layers for y, n in enumerate(row)}
            yield _scaled([places[node] for node in order], width, spacing)
        found = networkx.kamada_kawai_layout(graph)
    else:
        found = networkx.spring_layout(graph, seed=1)
    points = np.array([complex(*found[node]) for node in order]).round(4)
    points -= points.mean()
    points *= np.exp(-0.5j * np.angle((points**2).sum()))  # the long axis lies across the page
    yield _scaled(list(points if points[sources].real.mean() <= 0 else -points), width, spacing)


def _scaled(points: list[Point], width: float, spacing: float) -> list[Point]:
    closest = min((abs(a - b) for a, b in combinations(points, 2)), default=1.0)
    spans = [max(part) - min(part) + 1e-9 for part in ([p.real for p in points], [p.imag for p in points])]
    scale = min(1.25 * spacing / max(closest, 1e-6), width / spans[0], 0.85 * width / spans[1])
    return [point * scale + 1e-3 * i for i, point in enumerate(points)]


def _name_beside(graph: Graph, labels: list[Label], canvas: Canvas) -> None:
    taken = list(graph.spots.values()) + [Spot(node.centre, node.radius * (1 + 1j), False) for node in graph.nodes]
    lines = np.concatenate([*graph.curves, np.zeros(0, complex)])
    for node, label in zip(graph.nodes, labels, strict=True):
        half = complex(*label.extent(_SIZE)) / 2
        reach = half + (node.radius + 1.5) * (1 + 1j)
        sides = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
        spots = [Spot(node.centre + complex(x * reach.real, y * reach.imag), half, False) for x, y in sides]

        def cost(spot: Spot) -> int:
            apart = lines - spot.centre
            covered = (abs(apart.real) < spot.half.real) & (abs(apart.imag) < spot.half.imag)
            return 100 * sum(spot.overlaps(other.centre, other.half) for other in taken) + int(covered.sum())

        taken.append(min(spots, key=cost))
        canvas.text(taken[-1].centre, label, _SIZE, backed=cost(taken[-1]) > 100)
