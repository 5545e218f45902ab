"""`kind: discrete`: a chain with `probability` in place of `rate`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy

from derive.models.chain import Transition
from derive.models.discrete import DiscreteChain
from derive.models.rules import RuleChain
from derive.spec import chains, schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading
from derive.spec.uses import Role

_PROBABILITY = {"probability": schema.text("In one step. What is left of 1 stays in the state.")}
_TRANSITION = schema.record(
    {key: chains.ENDS[key] for key in ("from", "to")} | _PROBABILITY, ("from", "to", *_PROBABILITY)
)
_RULE_KEYS = chains.CHAIN["properties"]["rules"]["items"]["properties"]
_RULE = schema.record({key: _RULE_KEYS[key] for key in ("when", "set")} | _PROBABILITY, ("set", *_PROBABILITY))
SCHEMA = schema.record(
    {
        "kind": schema.choice("A Markov chain that moves in steps.", "discrete"),
        **chains.SHARED_KEYS,
        "transitions": schema.list_of(_TRANSITION),
        "variables": chains.CHAIN["properties"]["variables"],
        "rules": schema.list_of(_RULE),
    },
    ("kind",),
)
names = chains.names


def read_discrete(node: Node, fields: Mapping[str, Node], reading: Reading) -> DiscreteChain:
    """A chain given by its transitions, or by variables and rules."""
    if "transitions" not in fields or fields.keys() & {"variables", "rules"}:
        rules = {"rules": _as_rates(fields["rules"])} if "rules" in fields else {}
        generated = chains.read_chain(node, {**fields, **rules}, _OfProbabilities(**vars(reading)))
        assert isinstance(generated, RuleChain)
        return DiscreteChain(generated)
    rows: dict[int, list[tuple[Node, sympy.Expr]]] = {}

    def transition(source: int, target: int, item: Node, given: Mapping[str, Node], _: Reading) -> Transition:
        chance = reading.number(given["probability"], "probability")
        rows.setdefault(source, []).append((item, chance))
        return Transition(source, target, chance)

    listed = chains.read_listed(fields, _TRANSITION, reading, transition)
    for source, row in rows.items():
        if len(row) > 1:
            place = Node(row[-1][0].location, key=f"total from {listed.states[source].name}")
            reading.use(sympy.Add(*(chance for _, chance in row)), "probability", place)
    return DiscreteChain(listed)


def _as_rates(rules: Node) -> Node:
    """The rules as the reader of continuous chains takes them. Each value keeps its own key for messages."""

    def renamed(rule: Node) -> Node:
        given = rule.fields(_RULE)
        keys = ("rate" if key == "probability" else key for key in given)
        return replace(rule, pairs=list(zip((Node(rule.location, key) for key in keys), given.values(), strict=True)))

    return replace(rules, items=list(map(renamed, rules.sequence())))


class _OfProbabilities(Reading):
    def number(self, node: Node, role: Role, *more: Any, **options: Any) -> sympy.Expr:
        return super().number(node, "probability" if role == "rate" else role, *more, **options)
