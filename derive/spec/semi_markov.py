"""`kind: semi-markov`."""

from collections.abc import Mapping

import sympy

from derive.models.chain import SemiMarkov, Transition
from derive.spec import schema
from derive.spec.chains import ENDS, SHARED_KEYS, read_listed, state_number
from derive.spec.nodes import Node
from derive.spec.reading import Reading
from derive.spec.uses import Role

_TIMED_TRANSITION = schema.record(
    ENDS | {"after": schema.text("A fixed delay."), "probability": schema.text("In the embedded chain.")},
    ("from", "to"),
)
SCHEMA = schema.record(
    {
        "kind": schema.choice("A semi-Markov process.", "semi-markov"),
        **SHARED_KEYS,
        "transitions": schema.list_of(_TIMED_TRANSITION),
        "sojourn": schema.named(schema.text(), "The mean time in each state, with 'probability' on the transitions."),
    },
    ("kind", "transitions"),
)
_ROLES: dict[str, Role] = {"rate": "rate", "after": "duration", "probability": "probability"}


def read_semi_markov(node: Node, fields: Mapping[str, Node], reading: Reading) -> SemiMarkov:
    """A process given by competing rates and delays, or by an embedded chain and mean sojourn times."""
    chain = read_listed(fields, _TIMED_TRANSITION, reading, _transition)
    states, transitions = chain.states, chain.transitions
    if any((transition.probability is not None) != ("sojourn" in fields) for transition in transitions):
        raise node.error("give either 'rate' or 'after' on every transition, or 'probability' on each and 'sojourn'")
    if "sojourn" not in fields:
        return SemiMarkov(states, transitions, chain.initial, chain.down)
    numbers = {state.name: i for i, state in enumerate(states)}
    entries = fields["sojourn"].entries()
    sojourn = {state_number(key, numbers): reading.number(value, "duration") for _, key, value in entries}
    for source in sorted({transition.source for transition in transitions}):
        name = states[source].name
        if source not in sojourn:
            raise fields["sojourn"].error(f"'sojourn' has no mean time for the state '{name}'")
        total = sympy.Add(*(transition.probability for transition in transitions if transition.source == source))
        reading.use(total, "total", Node(fields["transitions"].location, key=f"probability from {name}"))
    return SemiMarkov(states, transitions, chain.initial, chain.down, sojourn)


def _transition(source: int, target: int, item: Node, given: Mapping[str, Node], reading: Reading) -> Transition:
    laws = {key: reading.number(given[key], role) for key, role in _ROLES.items() if key in given}
    if len(laws) != 1:
        raise item.error("a transition has exactly one of 'rate', 'after' and 'probability'")
    return Transition(source, target, laws.get("rate"), laws.get("after"), laws.get("probability"))
