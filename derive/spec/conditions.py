"""A system's `up` or `down` condition, with its helper blocks or gates, read into shared gates."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import cast

from derive.algebra.boolean.logic import Condition, Gate, Operator
from derive.errors import suggest
from derive.expressions import reader
from derive.expressions.measure_reader import quoting_hint
from derive.expressions.syntax import Syntax, mistake, parse
from derive.models.consecutive import has_run
from derive.spec.nodes import Node
from derive.spec.reading import Reading


def in_dependency_order(needs: Mapping[str, Collection[str]], places: Mapping[str, Node], what: str) -> list[str]:
    """The names, each after those that it needs. A cycle is an error, which calls them `what`."""
    try:
        # Sorted, since the order of a set changes from run to run, and a report must not.
        sorter = TopologicalSorter({name: sorted(needed) for name, needed in needs.items()})
        return [name for name in sorter.static_order() if name in needs]
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise places[cycle[0]].error(f"these {what} form a cycle: {' -> '.join(cycle)}") from None


def read_structure(top: Node, helpers: Node | None, components: Collection[str], reading: Reading) -> Condition:
    """The condition in `top`. Each of the `helpers` becomes one named gate, however often it is used."""
    known: dict[str, Condition] = {name: name for name in components}
    nodes, trees = {}, {}
    for name, key, node in helpers.entries() if helpers else ():
        if name in components:
            raise key.error(f"'{name}' already names a component")
        nodes[name], trees[name] = node, node.read(parse)
    needs = {name: set(reader.names_in(tree)) for name, tree in trees.items()}
    for name in in_dependency_order(needs, nodes, "blocks or gates"):
        known[name] = False
        with reading.problems.caught(), nodes[name].placed():
            built = _build(trees[name], nodes[name], known, reading)
            known[name] = replace(built, name=name) if isinstance(built, Gate) and not built.name else built
    with top.placed():
        return _build(parse(top.text()), top, known, reading)


def _build(tree: Syntax, node: Node, known: Mapping[str, Condition], reading: Reading) -> Condition:
    source = node.text()
    if tree.kind in ("name", "number"):
        for spelling in (tree.text, re.sub(r"_(\d+)$", r"\1", tree.text)):
            if spelling in known:
                return known[spelling]
        if tree.text.casefold() in ("true", "false"):
            return tree.text.casefold() == "true"
        raise mistake(source, tree.position, f"unknown component '{tree.text}'", suggest(tree.text, known))
    if tree.kind in ("and", "or", "xor", "not"):
        return Gate(cast(Operator, tree.kind), tuple(_build(child, node, known, reading) for child in tree.children))
    if tree.kind == "call" and tree.text.casefold() in ("consecutive", "circular") and len(tree.children) > 1:
        length = reader.Reader(source, reading.scope).number(tree.children[0])
        inputs = tuple(_build(child, node, known, reading) for child in tree.children[1:])
        if not (length.is_Integer and 1 <= length <= len(inputs)):
            hint = "For like members, 'kind: consecutive' takes a parameter too."
            raise mistake(source, tree.position, f"{tree.text} needs a whole number from 1 to {len(inputs)}", hint)
        return has_run(int(length), inputs, tree.text.casefold() == "circular")
    if tree.kind != "call" or tree.text.casefold() != "atleast" or len(tree.children) < 2:
        hint = "Join components with and, or, not, xor and atleast(k, a, b, ...). For a group, use 'need'."
        raise mistake(source, tree.position, "this is not a condition", quoting_hint(source, known) or hint)
    needed = reader.Reader(source, reading.scope).number(tree.children[0])
    inputs = tuple(_build(child, node, known, reading) for child in tree.children[1:])
    if needed.is_number and not (needed.is_Integer and 0 <= needed <= len(inputs)):
        hint = "To ask for k members of one group, give the group 'need: k'."
        raise mistake(source, tree.position, f"atleast needs a whole number from 0 to {len(inputs)}", hint)
    reading.use(needed, "size", node)
    return Gate("atleast", inputs, int(needed) if needed.is_Integer else needed)
