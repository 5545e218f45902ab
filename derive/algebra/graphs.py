"""Reachability in directed graphs given as successor lists. Importing networkx would double the start-up time."""

from collections.abc import Container, Iterable, Sequence

Successors = Sequence[Iterable[int]]


def reachable(successors: Successors, starts: Iterable[int], avoided: Container[int] = ()) -> set[int]:
    """The starts, and all that a path from them leads to without entering the `avoided` nodes."""
    seen = set(starts)
    stack = list(seen)
    while stack:
        for target in successors[stack.pop()]:
            if target not in seen and target not in avoided:
                seen.add(target)
                stack.append(target)
    return seen


def predecessors(successors: Successors) -> list[list[int]]:
    """The same graph with every edge reversed."""
    reverse: list[list[int]] = [[] for _ in successors]
    for source, targets in enumerate(successors):
        for target in targets:
            reverse[target].append(source)
    return reverse


def closed_classes(successors: Successors, starts: Iterable[int]) -> list[list[int]]:
    """The strongly connected sets that can be entered from `starts` and never left, each sorted."""
    reverse = predecessors(successors)
    live = reachable(successors, starts)
    # A search of the reversed graph starts its last tree in a closed class; so does each earlier tree that no later
    # one is reached from.
    roots, seen = [], set(range(len(successors))) - live
    for root in sorted(live):
        if root not in seen:
            roots.append(root)
            seen |= reachable(reverse, [root], seen)
    classes: list[list[int]] = []
    leads_to_a_class: set[int] = set()
    for root in reversed(roots):
        if root not in leads_to_a_class:
            classes.append(sorted(reachable(successors, [root])))
            leads_to_a_class |= reachable(reverse, [root])
    return sorted(classes)
