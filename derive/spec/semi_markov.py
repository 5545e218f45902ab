"""`kind: semi-markov`."""

from collections.abc import Mapping, Sequence

import sympy

from derive.expressions.distributions import as_law
from derive.models.chain import SemiMarkov, Transition
from derive.spec import schema
from derive.spec.chains import ENDS, SHARED_KEYS, read_listed, state_number
from derive.spec.nodes import Node
from derive.spec.reading import Reading
from derive.spec.uses import Role

_TIMED_TRANSITION = schema.record(
    {
        **ENDS,
        "after": schema.text("A fixed delay, or the law of a random one."),
        "clock": schema.text("Names the timer of 'after', which then keeps running between the states that have it."),
        "probability": schema.text("Of this branch when the timer of 'after' fires; or in the embedded chain."),
    },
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
    if any((x.rate is None and x.after is None) != ("sojourn" in fields) for x in transitions):
        raise node.error("give either 'rate' or 'after' on every transition, or 'probability' on each and 'sojourn'")
    if "sojourn" not in fields:
        model = SemiMarkov(states, transitions, chain.initial, chain.down)
        items = fields["transitions"].sequence()
        if len(items) == len(transitions):
            _check_timers(model, items, reading)
            _warn_of_restarts(model, items, reading)
        return model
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
    if len(laws) != 1 and laws.keys() != {"after", "probability"}:
        hint = "Only 'after' and 'probability' go together, for a timer with several outcomes."
        raise item.error("a transition has exactly one of 'rate', 'after' and 'probability'", hint)
    if "clock" in given and "after" not in given:
        raise given["clock"].error("'clock' names the timer of 'after', and this transition has no 'after'")
    clock = given["clock"].name() if "clock" in given else ""
    return Transition(source, target, laws.get("rate"), laws.get("after"), laws.get("probability"), clock)


def _check_timers(model: SemiMarkov, items: Sequence[Node], reading: Reading) -> None:
    """A clock has one law, and the branches of a timer have probabilities that sum to 1."""
    laws: dict[str, sympy.Expr] = {}
    for x, item in zip(model.transitions, items, strict=True):
        if x.after is not None and x.clock and as_law(laws.setdefault(x.clock, x.after)) != as_law(x.after):
            message = f"the clock '{x.clock}' has another 'after' here than where it is first named"
            raise item.error(message, "One timer has one law. Give another timer another name.")
    for branches in model.timers():
        first, item = branches[0], items[model.transitions.index(branches[-1])]
        name = model.states[first.source].name
        if len(branches) > 1 and any(x.probability is None for x in branches):
            message = f"the clock '{first.clock}' has several transitions out of the state '{name}'"
            raise item.error(message, "Give each a 'probability'.")
        if first.probability is not None:
            total = sympy.Add(*(x.probability for x in branches))
            reading.use(total, "total", Node(item.location, key=f"probability from {name}"))


def _warn_of_restarts(model: SemiMarkov, items: Sequence[Node], reading: Reading) -> None:
    """A further failure during a repair leads to a down state with the same delay, which then leads back."""
    unnamed = [x for x in model.transitions if x.after is not None and not x.clock]
    moves = {(x.source, x.target) for x in model.transitions if x.rate is not None and x.source != x.target}
    for later in unnamed:
        before = later.target
        interrupted = any(x.source == before and x.after == later.after and x.target != later.source for x in unnamed)
        is_worse = later.source in model.down or before not in model.down
        if interrupted and is_worse and (before, later.source) in moves and not _is_memoryless(later.after):
            first, second = model.states[before].name, model.states[later.source].name
            message = (
                f"this delay starts afresh on the move from '{first}' to '{second}'; if it is one repair that goes on, "
                "give both transitions the same 'clock', and if it does restart, give them different ones"
            )
            reading.problems.warn(message, items[model.transitions.index(later)].location)


def _is_memoryless(delay: sympy.Expr) -> bool:
    return as_law(delay).family == "exponential"
