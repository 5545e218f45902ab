"""The graph of a network, and the definition of when it is up."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

Selection = Literal["any", "status", "priority"]


@dataclass(frozen=True)
class Link:
    """It carries the signal from `tail` to `head`, and back if it is `two_way`."""

    name: str
    tail: str
    head: str
    two_way: bool


@dataclass(frozen=True, eq=False)
class Topology:
    """A link or node can fail if the system has a component of the same name."""

    nodes: tuple[str, ...]
    links: tuple[Link, ...]
    sources: tuple[str, ...]
    sinks: tuple[str, ...]
    selection: Selection = "any"
    inputs: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def feeds(self) -> dict[str, list[tuple[str, str]]]:
        """For each node, the (link, far node) pairs that it may take its signal from, best first."""
        feeds: dict[str, list[tuple[str, str]]] = {node: [] for node in self.nodes}
        for link in self.links:
            if link.tail != link.head:
                feeds[link.head].append((link.name, link.tail))
                if link.two_way:
                    feeds[link.tail].append((link.name, link.head))
        if self.selection != "any":
            for node, listed in self.inputs.items():
                far = dict(feeds[node])
                feeds[node] = [(link, far[link]) for link in listed]
        return feeds

    def is_up(self, failed: Collection[str]) -> bool:
        """Whether every sink has the signal while exactly these links and nodes have failed."""
        fed: dict[str, list[str]] = {node: [] for node in self.nodes}
        for node, feeds in self.feeds().items():
            usable = [far for link, far in feeds if link not in failed and far not in failed and node not in failed]
            for far in usable[:1] if self.selection == "priority" else usable:
                fed[far].append(node)
        stack = [source for source in self.sources if source not in failed]
        reached = set(stack)
        while stack:
            fresh = [node for node in fed[stack.pop()] if node not in reached]
            reached.update(fresh)
            stack += fresh
        return reached.issuperset(self.sinks)
