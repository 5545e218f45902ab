"""`kind: network`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, cast
from weakref import WeakKeyDictionary

from derive.errors import suggest
from derive.expressions.measure_reader import ModelNames
from derive.models.system import Component, System
from derive.models.topology import Link, Selection, Topology
from derive.spec import components, schema, systems
from derive.spec.nodes import Node
from derive.spec.reading import Reading

if TYPE_CHECKING:
    from derive.spec.importers.graphs import Graph

_ENDS = {
    "from": schema.text("The node that a one-way link leaves."),
    "to": schema.text("The node that a one-way link feeds."),
    "between": schema.list_of(schema.text(), "The two nodes of a two-way link."),
}
_LINK = schema.record({**_ENDS, **components.KEYS})
SCHEMA = schema.record(
    {
        "kind": schema.choice("A system whose condition is connectivity.", "network"),
        "links": schema.named(_LINK, "With 'import', the links that differ from 'every_link'."),
        "nodes": schema.named(schema.either("", components.SCHEMA, {"type": "null"}), "The nodes that can fail."),
        "import": schema.text("A GML, GraphML or SNDlib XML file, in place of links."),
        "every_link": components.SCHEMA,
        "every_node": components.SCHEMA,
        "sources": schema.one_or_more(schema.text(), "Where the signal comes from."),
        "sinks": schema.one_or_more(schema.text(), "The nodes that must be reached, or all."),
        "selection": schema.choice("How a node picks its input.", "any", "status", "priority"),
        "inputs": schema.named(schema.one_or_more(schema.text()), "The links that a node may use, best first."),
        **systems.SHARED_KEYS,
    },
    ("kind",),
)
_graphs: WeakKeyDictionary[Node, Graph] = WeakKeyDictionary()


def _imported(path: Node, reading: Reading) -> Graph:
    from derive.spec.importers import graphs

    if path not in _graphs:
        _graphs[path] = graphs.read(path, reading.folder, reading.problems)
    return _graphs[path]


def _entries(fields: Mapping[str, Node], key: str) -> list[tuple[str, Node, Node]]:
    return fields[key].entries() if key in fields else []


def names(fields: Mapping[str, Node], reading: Reading) -> ModelNames:
    """The links and the nodes that can fail, which expressions may mention before the network is read."""
    found = [name for key in ("links", "nodes") for name, _, _ in _entries(fields, key)]
    if "import" in fields:
        graph = _imported(fields["import"], reading)
        found += [link.name for link in graph.links]
        if "every_node" in fields:
            found += graph.nodes
    elif "every_node" in fields:
        for _, _, link in _entries(fields, "links"):
            ends = (end for key, _, value in link.entries(True) if key in _ENDS for end in value.one_or_more())
            found += [end.name() for end in ends]
    return ModelNames(components=tuple(dict.fromkeys(found)))


def read_network(node: Node, fields: Mapping[str, Node], reading: Reading) -> System:
    """A system whose components are the links and nodes that have a failure law."""
    graph = _imported(fields["import"], reading) if "import" in fields else None
    listed = {name: (key, entry.fields(_LINK)) for name, key, entry in _entries(fields, "links")}
    if graph:
        links, nodes = graph.links, graph.nodes
        known = [link.name for link in links]
        for name, (key, given) in listed.items():
            if name not in known:
                raise key.error(f"the imported file has no link '{name}'", suggest(name, known, "links"))
            if given.keys() & _ENDS.keys():
                raise key.error(f"the ends of '{name}' come from the imported file")
    elif listed:
        links = tuple(_link(name, key, given) for name, (key, given) in listed.items())
        nodes = tuple(dict.fromkeys(end for link in links for end in (link.tail, link.head)))
        for name in sorted(listed.keys() & set(nodes)):
            if "every_node" in fields or any(name == other for other, _, _ in _entries(fields, "nodes")):
                raise listed[name][0].error(f"'{name}' names both a link and a node that can fail")
    else:
        raise node.error("a network needs 'links' or 'import'")
    bare = Topology(nodes, links, (), (), positions=graph.positions if graph else {})
    topology = _topology(node, fields, bare, graph, reading)

    failing = {_node(key, nodes, graph): (key, e.fields(components.SCHEMA)) for _, key, e in _entries(fields, "nodes")}
    parts = _parts([link.name for link in links], listed, fields.get("every_link"), reading)
    parts += _parts(list(nodes), failing, fields.get("every_node"), reading)
    if not parts and not reading.problems.errors:
        raise node.error("nothing in this network can fail", "Give 'every_link' a law, such as {works: p}.")
    for name in sorted(({link.name for link in links} & set(nodes)) & {part.name for part in parts}):
        topology = _with_node_renamed(topology, name)
    return systems.assemble(node, fields, tuple(parts), topology, "up", reading)


def _with_node_renamed(topology: Topology, name: str) -> Topology:
    """Papers number links and nodes alike. A node that cannot fail must not be taken for the link of its name."""

    def new(node: str) -> str:
        return f"({node})" if node == name else node

    links = tuple(replace(link, tail=new(link.tail), head=new(link.head)) for link in topology.links)
    nodes, sources, sinks = (tuple(map(new, part)) for part in (topology.nodes, topology.sources, topology.sinks))
    inputs = {new(node): listed for node, listed in topology.inputs.items()}
    return replace(topology, nodes=nodes, links=links, sources=sources, sinks=sinks, inputs=inputs)


def _link(name: str, key: Node, given: Mapping[str, Node]) -> Link:
    ends = given.keys() & _ENDS.keys()
    if ends == {"between"}:
        tail, head = given["between"].sequence(2)
    elif ends == {"from", "to"}:
        tail, head = given["from"], given["to"]
    else:
        raise key.error(f"the link '{name}' needs 'from' and 'to', or else 'between'")
    return Link(name, tail.name(), head.name(), two_way="between" in given)


def _node(mention: Node, nodes: tuple[str, ...], graph: Graph | None) -> str:
    name = mention.name()
    if graph and name in graph.ambiguous and name not in nodes:
        choices = ", ".join(f"'{choice}'" for choice in graph.ambiguous[name])
        raise mention.error(f"several nodes are labelled '{name}'", f"Write one of {choices}.")
    return mention.known_name(nodes, "node")


def _topology(
    node: Node, fields: Mapping[str, Node], bare: Topology, graph: Graph | None, reading: Reading
) -> Topology:
    def mentioned(key: str) -> tuple[str, ...]:
        if key not in fields or not fields[key].one_or_more():
            raise node.error(f"a network needs '{key}'", "For all-terminal reliability, write only 'sinks: all'.")
        return tuple(dict.fromkeys(_node(item, bare.nodes, graph) for item in fields[key].one_or_more()))

    selection = fields["selection"].word("any", "status", "priority") if "selection" in fields else "any"
    to_all = "sinks" in fields and (fields["sinks"].scalar or "").strip().casefold() == "all"
    if to_all and "sources" not in fields:
        if one_way := next((link for link in bare.links if not link.two_way), None):
            message = f"the network has one-way links, such as '{one_way.name}', so 'sinks: all' needs 'sources'"
            hint = "Name the sources, or make the links two-way"
            hint += ': edgedefault="undirected" in GraphML, directed 0 in GML.' if graph else " with 'between'."
            raise fields["sinks"].error(message, hint)
        if selection != "any":
            raise fields["sinks"].error(f"with 'selection: {selection}', 'sinks: all' needs 'sources'")
        sources = bare.nodes[:1]  # any node will do
    else:
        sources = mentioned("sources")
    sinks = tuple(name for name in bare.nodes if name not in sources) if to_all else mentioned("sinks")
    if not sinks:
        raise fields["sinks"].error("every node is a source, so there is no sink")
    inputs = _inputs(fields, bare, graph)
    topology = replace(bare, sources=sources, sinks=sinks, selection=cast(Selection, selection), inputs=inputs)
    if selection != "any":
        for name, feeds in topology.feeds().items():
            if len(feeds) > 1 and name not in inputs and name not in sources:
                message = f"'inputs' does not list '{name}', so it may take any of its links, in their listed order"
                reading.problems.warn(message, fields["selection"].location)
    if not topology.is_up(()):
        reading.problems.warn("the network is down even while everything works", fields["sinks"].location)
    return topology


def _inputs(fields: Mapping[str, Node], bare: Topology, graph: Graph | None) -> dict[str, tuple[str, ...]]:
    inputs = {}
    for _, key, entry in _entries(fields, "inputs"):
        name = _node(key, bare.nodes, graph)
        feeding = [link for link, _ in bare.feeds()[name]]
        for item in entry.one_or_more():
            if item.name() not in feeding:
                raise item.error(f"no link '{item.text()}' leads into '{name}'", suggest(item.name(), feeding, "links"))
        inputs[name] = tuple(item.name() for item in entry.one_or_more())
        if len(set(inputs[name])) < len(inputs[name]):
            raise entry.error(f"a link is listed twice for '{name}'")
    return inputs


def _parts(
    everything: list[str], listed: Mapping[str, tuple[Node, dict[str, Node]]], every: Node | None, reading: Reading
) -> list[Component]:
    """A link or node without a law of its own takes the default one, or else never fails."""
    default = every.fields(components.SCHEMA) if every else {}
    usual: Component | None = None
    parts = []
    for name in dict.fromkeys((*listed, *everything)):
        key, given = listed.get(name, (None, {}))
        own = {field: value for field, value in given.items() if field not in _ENDS}
        with reading.problems.caught():
            if key and own and (default or own.keys() != {"about"}):
                parts.append(components.read_component(name, key, components.with_defaults(own, default), reading))
            elif every and default:
                usual = usual or components.read_component(every.key, every, default, reading)
                parts.append(replace(usual, name=name))
            elif key and given:
                reading.problems.warn(f"'{name}' has no failure law, so it never fails", key.location)
    return parts
