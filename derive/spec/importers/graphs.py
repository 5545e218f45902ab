"""Topologies in GML, GraphML and SNDlib's XML.

networkx is not used: it rejects repeated labels and undeclared parallel links, which public files have, and gives
no line numbers.
"""

import html
import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from derive import limits
from derive.errors import InputError, Location, UnsupportedError, shorten
from derive.expressions.names import canonical
from derive.models.topology import Link
from derive.spec.importers.documents import Element, imported_text, xml_tree
from derive.spec.nodes import Node, Problems

_COORDINATES = (("longitude", "latitude"), ("lon", "lat"), ("x", "y"))
_GML_START = re.compile(r'"[^"\n]*"|#[^\n]*|(?<!\S)(graph\s*\[)', re.IGNORECASE)
_GML_TOKEN = re.compile(r'\s+|#[^\n]*|("[^"]*"|[\[\]]|[^\s\[\]"]+|")')
_GML_KEY = re.compile(r"[^\W\d][\w.-]*")
_GML_SINGLE = {"node": ("id", "label"), "edge": ("source", "target")}
_GML_ARROWS = {"none": (False, False), "first": (True, False), "last": (False, True), "both": (True, True)}
_TRUE = ("1", "true", "directed")
_FALSE = ("0", "false", "undirected")


@dataclass(frozen=True)
class Graph:
    """`ambiguous` gives, for each label that several nodes bear, the names that tell them apart."""

    nodes: tuple[str, ...]
    links: tuple[Link, ...]
    positions: dict[str, tuple[float, float]]
    ambiguous: dict[str, list[str]]


@dataclass(frozen=True)
class _Item:
    """A node or an edge as a file gives it. `arrows` tells whether one is drawn at its source and at its target."""

    keys: dict[str, str]
    location: Location
    arrows: tuple[bool, bool] | None = None

    def __getitem__(self, key: str) -> str:
        if not self.keys.get(key):
            raise InputError(f"this node or edge has no '{key}'", self.location)
        return self.keys[key]


def read(path: Node, folder: Path, problems: Problems) -> Graph:
    """The graph in the file that `path` names. Its content tells the format."""
    text, file = imported_text(path, folder)
    if text.lstrip().startswith("<"):
        root = xml_tree(text, file)
        if root.tag == "graphml":
            return _assembled(*_graphml(root), file, problems)
        if root.all("networkStructure"):
            return _assembled(*_sndlib(root), file, problems)
    elif start := next((match for match in _GML_START.finditer(text) if match[1]), None):
        by_yed = '"yFiles"' in text[: start.start()]
        return _assembled(*_gml(_gml_tree(text, start.start(), file), by_yed), file, problems)
    raise InputError("this is not a GML, GraphML or SNDlib XML topology", Location(file))


def _gml_tree(text: str, start: int, file: str) -> Element:
    """Nested lists as children, and single values as attributes."""
    line = text.count("\n", 0, start) + 1
    lists = [Element("", {}, file, line)]
    key = ""
    for match in _GML_TOKEN.finditer(text, start):
        token = match[1]
        if token is None:
            pass
        elif not key and token == "]" and len(lists) > 1:
            lists.pop()
        elif not key and _GML_KEY.fullmatch(token):
            key = token
        elif not key or token in ("]", '"'):
            wanted = f"a value of '{shorten(key)}'" if key else "a key"
            raise InputError(f"{wanted} is expected here", Location(file, line), "Check the quotes and brackets.")
        elif token == "[":
            lists[-1].children.append(Element(key.casefold(), {}, file, line))
            lists.append(lists[-1].children[-1])
            if len(lists) > limits.current().nesting:
                raise limits.exceeded("nesting", "the depth of the GML lists").at(Location(file, line))
            key = ""
        else:
            if key in lists[-1].attributes and key.casefold() in _GML_SINGLE.get(lists[-1].tag, ()):
                raise InputError(f"the key '{key}' is repeated", Location(file, line))
            lists[-1].attributes[key] = re.sub(r"&#?\w{1,10};", lambda m: html.unescape(m[0]), token.strip('"')).strip()
            key = ""
        line += match[0].count("\n")
    if key or len(lists) > 1:
        raise lists[-1].error("the file ends inside this list", "A closing ']' is missing.")
    return _only_graph(lists[0])


def _only_graph(root: Element) -> Element:
    graphs = root.all("graph")
    if len(graphs) != 1:
        raise root.error(f"the file must hold one graph, not {len(graphs)}")
    for inner in (*graphs[0].all("hyperedge"), *graphs[0].all("node", "graph"), *graphs[0].all("edge", "graph")):
        raise UnsupportedError(f"<{inner.tag}> inside a graph is not supported", inner.location)
    return graphs[0]


def _in_lower_case(items: Iterable[_Item]) -> list[_Item]:
    """Keys differ by their case, so `Label` stands for `label` only where no item has the latter."""
    items = list(items)
    written = {key for item in items for key in item.keys}

    def lowered(key: str) -> str:
        return key if key.casefold() in written else key.casefold()

    return [replace(item, keys={lowered(key): value for key, value in item.keys.items()}) for item in items]


def _gml(graph: Element, by_yed: bool) -> tuple[list[_Item], list[_Item]]:
    (whole,) = _in_lower_case([_Item(graph.attributes, graph.location)])

    def item(element: Element) -> _Item:
        drawn = {key: value for part in element.all("graphics") for key, value in part.attributes.items()}
        arrows = _GML_ARROWS.get(drawn.get("arrow", ""))
        if drawn.keys() & {"sourceArrow", "targetArrow"} or (by_yed and element.all("graphics") and not arrows):
            arrows = drawn.get("sourceArrow", "none") != "none", drawn.get("targetArrow", "none") != "none"
        return _Item(drawn | element.attributes, element.location, arrows)

    nodes, edges = (_in_lower_case(map(item, graph.all(tag))) for tag in ("node", "edge"))
    return nodes, [replace(edge, keys={"directed": whole.keys.get("directed", "0")} | edge.keys) for edge in edges]


def _graphml(root: Element) -> tuple[list[_Item], list[_Item]]:
    graph = _only_graph(root)
    meanings = {key.get("id"): key.get("attr.name", key.get("id")) for key in root.all("key")}

    def item(element: Element) -> _Item:
        data = {meanings.get(part.get("key"), part.get("key")): part.text for part in element.all("data")}
        arrows = None
        for drawn in (shape for part in element.all("data") for shape in part.children):  # as yEd writes them
            for label in drawn.all("NodeLabel")[:1]:
                data["label"] = label.text
            for ends in drawn.all("Arrows"):
                arrows = ends.get("source", "none") != "none", ends.get("target", "none") != "none"
        own = {key: element.get(key) for key in element.attributes}
        direction = {"directed": element.get("directed", graph.get("edgedefault", "undirected"))}
        return _Item(data | own | direction, element.location, arrows)

    return _in_lower_case(map(item, graph.all("node"))), _in_lower_case(map(item, graph.all("edge")))


def _sndlib(root: Element) -> tuple[list[_Item], list[_Item]]:
    def item(element: Element) -> _Item:
        parts = (*element.children, *(part for place in element.all("coordinates") for part in place.children))
        return _Item({part.tag: part.text for part in parts} | {"id": element.get("id")}, element.location)

    nodes, links = (root.all("networkStructure", f"{kind}s", kind) for kind in ("node", "link"))
    return list(map(item, nodes)), list(map(item, links))


def _position(node: _Item) -> tuple[float, float] | None:
    for across, up in _COORDINATES:
        try:
            x, y = float(node.keys[across]), float(node.keys[up])
        except (KeyError, ValueError):
            continue
        if math.isfinite(x) and math.isfinite(y):
            return x, y
    return None


def _assembled(nodes: list[_Item], edges: list[_Item], file: str, problems: Problems) -> Graph:
    """A node goes by its label, as `label#id` if others share it. A link is `a-b`, then `a-b#2`, and so on."""
    if not nodes:
        raise InputError("the graph has no nodes", Location(file))
    labels = [canonical(" ".join((n.keys.get("label") or n.keys.get("name") or n["id"]).split())) for n in nodes]
    bearers = Counter(labels)
    names: dict[str, str] = {}
    taken: set[str] = set()
    positions: dict[str, tuple[float, float]] = {}
    ambiguous: dict[str, list[str]] = {}

    def unique(name: str) -> str:
        chosen, copies = name, 1
        while chosen in taken:
            copies += 1
            chosen = f"{name}#{copies}"
        taken.add(chosen)
        return chosen

    for node, label in zip(nodes, labels, strict=True):
        if node["id"] in names:
            raise InputError(f"the node id '{shorten(node['id'])}' is repeated", node.location)
        name = names[node["id"]] = unique(label if bearers[label] == 1 else f"{label}#{node['id']}")
        if bearers[label] > 1:
            ambiguous.setdefault(label, []).append(name)
        if position := _position(node):
            positions[name] = position
    links = []
    for edge in edges:
        for end in (edge["source"], edge["target"]):
            if end not in names:
                raise InputError(f"no node has the id '{shorten(end)}'", edge.location)
        directed = edge.keys.get("directed", "0").casefold()
        if directed not in (*_TRUE, *_FALSE):
            raise InputError(f"'{shorten(directed)}' does not say whether the edge is directed", edge.location)
        tail, head = names[edge["source"]], names[edge["target"]]
        links.append(Link(unique(f"{tail}-{head}"), tail, head, two_way=directed in _FALSE))
    _warn_of_arrows(edges, links, problems)
    return Graph(tuple(names.values()), tuple(links), positions, ambiguous)


def _warn_of_arrows(edges: list[_Item], links: list[Link], problems: Problems) -> None:
    """yEd marks every edge as directed, whatever its author has drawn."""
    misdrawn: dict[str, list[tuple[_Item, Link]]] = {}
    for edge, link in zip(edges, links, strict=True):
        meant = ((False, False), (True, True)) if link.two_way else ((False, True),)
        if edge.arrows and edge.arrows not in meant:
            how = "with other arrows" if any(edge.arrows) else "without arrows"
            message = f"directed but drawn {how}, and are read as one-way links from source to target"
            if link.two_way:
                message = "undirected but drawn with an arrow, and are read as two-way links"
            misdrawn.setdefault(message, []).append((edge, link))
    for message, found in misdrawn.items():
        names = shorten(", ".join(link.name for _, link in found), 200)
        problems.warn(f"these edges are marked {message}: {names}", found[0][0].location)
