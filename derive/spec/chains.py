"""`kind: chain`, and what other listed models share with it."""

import difflib
import re
from collections.abc import Callable, Mapping
from functools import partial

import sympy

from derive.algebra.graphs import reachable
from derive.errors import suggest
from derive.expressions.measure_reader import ModelNames
from derive.expressions.names import LOOK_ALIKES
from derive.models.chain import ListedChain, State, Transition
from derive.models.rules import Rule, RuleChain, Variable
from derive.models.scheduled import Periodic, PeriodicChain
from derive.spec import schema
from derive.spec.nodes import Node, Problems
from derive.spec.parameters import check_name
from derive.spec.reading import Reading
from derive.spec.uses import Role

ENDS = {"from": schema.text("A state."), "to": schema.text("A state."), "rate": schema.text("A constant rate.")}
_TIMES = {
    "every": schema.text("A period, in place of 'rate': the move is made at each multiple of it."),
    "offset": schema.text("With 'every': the time of the first jump."),
}
_TRANSITION = schema.record(ENDS | _TIMES, ("from", "to"))
_RULE = schema.record(
    {
        "when": schema.text("A condition on the variables. Default: always."),
        "rate": schema.text("It may depend on the variables."),
        "set": schema.named(schema.text(), "New values, all computed from the old ones."),
        **_TIMES,
    },
    ("set",),
)
SHARED_KEYS = {
    "about": schema.text("A heading for the model in reports."),
    "initial": schema.either(
        "A state, or a mapping to probabilities or values.", schema.text(), schema.named(schema.text())
    ),
    "down": schema.one_or_more(schema.text(), "The down states, or a condition on the variables."),
}
CHAIN = schema.record(
    {
        "kind": schema.choice("A continuous-time Markov chain.", "chain"),
        **SHARED_KEYS,
        "transitions": schema.list_of(_TRANSITION),
        "variables": schema.named(schema.list_of(schema.text()), "Integer variables with their [low, high]."),
        "rules": schema.list_of(_RULE),
    },
    ("kind",),
)
_MOST_COMPARED = 10
LineReader = Callable[[int, int, Node, Mapping[str, Node], Reading], Transition]


def names(fields: Mapping[str, Node], reading: Reading) -> ModelNames:
    """The variables or the states, which expressions may mention before the chain is read."""
    if "variables" in fields:
        return ModelNames(variables=tuple(name for name, _, _ in fields["variables"].entries()))
    items = fields["transitions"].sequence() if "transitions" in fields else []
    ends = [{key: value for key, _, value in item.entries(fold_case=True)} for item in items]
    return ModelNames(tuple(dict.fromkeys(end[key].name() for end in ends for key in ("from", "to") if key in end)))


def read_chain(node: Node, fields: Mapping[str, Node], reading: Reading) -> ListedChain | RuleChain | PeriodicChain:
    """A chain given by its transitions, or by variables and rules."""
    generated = fields.keys() & {"variables", "rules"}
    if ("transitions" in fields) == bool(generated) or len(generated) == 1:
        raise node.error("a chain has either 'transitions', or 'variables' and 'rules'")
    jumps: list[Periodic] = []
    line = partial(_transition, jumps)
    chain = _rule_chain(fields, reading, jumps) if generated else read_listed(fields, _TRANSITION, reading, line)
    return PeriodicChain(chain, tuple(jumps)) if jumps else chain


def state_number(node: Node, numbers: Mapping[str, int]) -> int:
    """That of the state which `node` names."""
    if node.name() not in numbers:
        raise node.error(f"no transition mentions the state '{node.text()}'", suggest(node.name(), numbers, "states"))
    return numbers[node.name()]


def _is_periodic(item: Node, given: Mapping[str, Node]) -> bool:
    if "rate" in given and "every" in given:
        raise given["every"].error("'every' does not go with 'rate'")
    if "rate" not in given and "every" not in given:
        raise item.error("'rate' is missing", "A jump at fixed times has 'every' in its place.")
    if "offset" in given and "every" not in given:
        raise given["offset"].error("'offset' has no meaning without 'every'")
    return "every" in given


def _periodic(move: Transition | Rule, given: Mapping[str, Node], reading: Reading) -> Periodic:
    return Periodic(move, *(reading.number(given[key], "duration") for key in _TIMES if key in given))


def _transition(
    jumps: list[Periodic], source: int, target: int, item: Node, given: Mapping[str, Node], reading: Reading
) -> Transition:
    if _is_periodic(item, given):
        move = Transition(source, target, sympy.S.Zero)
        jumps.append(_periodic(move, given, reading))
        return move
    if source == target:
        reading.problems.warn("a transition from a state to itself has no effect", item.location)
    return Transition(source, target, reading.number(given["rate"], "rate"))


def read_listed(fields: Mapping[str, Node], shape: schema.Schema, reading: Reading, line: LineReader) -> ListedChain:
    """The states, and a transition of this `shape` from each item, which `line` reads."""
    listed = list(names(fields, reading).states)
    items = fields["transitions"].sequence()
    if not items:
        raise fields["transitions"].error("'transitions' is empty")
    first = listed[0] if listed else ""
    if all(name.isdecimal() and len(name) < 10 for name in listed):
        listed.sort(key=int)
    numbers = {name: i for i, name in enumerate(listed)}
    transitions = []
    for item in items:
        with reading.problems.caught():
            given = item.fields(shape)
            transitions.append(line(numbers[given["from"].name()], numbers[given["to"].name()], item, given, reading))
    initial = {numbers.get(first, 0): sympy.S.One}
    if "initial" in fields:
        initial = _initial(fields["initial"], numbers, reading)
    down = _down(fields["down"], numbers) if "down" in fields else frozenset()
    chain = ListedChain(tuple(map(State, listed)), tuple(transitions), initial, down)
    if len(transitions) == len(items):
        _warn_of_stray_states(chain, items, reading.problems)
    return chain


def _warn_of_stray_states(chain: ListedChain, items: list[Node], problems: Problems) -> None:
    """A misspelled state shows as one that cannot be reached, or as one that is up and cannot be left."""
    listed = [state.name for state in chain.states]
    successors: list[list[int]] = [[] for _ in listed]
    first_mention: dict[int, Node] = {}
    for item, transition in zip(items, chain.transitions, strict=True):
        successors[transition.source].append(transition.target)
        first_mention.setdefault(transition.source, item)
        first_mention.setdefault(transition.target, item)
    for lost in sorted(first_mention.keys() - reachable(successors, chain.initial)):
        problems.warn(f"the state '{listed[lost]}' is unreachable from the initial state", first_mention[lost].location)
    dead_ends = [state for state, targets in enumerate(successors) if not targets and state not in chain.down]
    for state in dead_ends[:_MOST_COMPARED]:
        if twin := _twin(listed[state], [name for name, way in zip(listed, successors, strict=True) if way]):
            message = f"the state '{listed[state]}' is up and has no way out; is it a misspelling of '{twin}'?"
            problems.warn(message, first_mention[state].location)


def _down(node: Node, numbers: Mapping[str, int]) -> frozenset[int]:
    named = [node] if node.scalar in numbers else node.one_or_more()  # a state may be called null
    return frozenset(state_number(state, numbers) for state in named)


def _twin(name: str, others: list[str]) -> str | None:
    """A name that is nearly the same. Names that differ in their digits, as S1 and S10 do, are meant to."""

    def outline(text: str) -> str:
        return text.translate(LOOK_ALIKES).casefold()

    outlines = {outline(other): other for other in others if re.findall(r"\d+", other) == re.findall(r"\d+", name)}
    close = difflib.get_close_matches(outline(name)[:100], outlines, n=1, cutoff=0.8)
    return outlines[close[0]] if close else None


def _initial(node: Node, numbers: Mapping[str, int], reading: Reading) -> dict[int, sympy.Expr]:
    if node.pairs is None:
        return {state_number(node, numbers): sympy.S.One}
    initial = {state_number(key, numbers): reading.number(value, "probability") for _, key, value in node.entries()}
    reading.use(sympy.Add(*initial.values()), "total", node)
    return initial


def _rule_chain(fields: Mapping[str, Node], reading: Reading, jumps: list[Periodic]) -> RuleChain:
    declared = names(fields, reading).variables
    if not declared:
        raise fields["variables"].error("'variables' is empty")
    scope = reading.scope.with_symbols(*declared)

    def assignments(node: Node, role: Role) -> dict[str, sympy.Expr]:
        for _, key, _ in node.entries():
            key.known_name(declared, "variable")
        return {name: reading.number(x, role, scope if role == "guard" else None) for name, _, x in node.entries()}

    starts = assignments(fields["initial"], "size") if "initial" in fields else {}
    variables = []
    for name, key, bounds in fields["variables"].entries():
        if check_name(key, "variable") in reading.scope.names or name == "t":
            raise key.error(f"the variable '{name}' has the name of a parameter, a definition or the time")
        low, high = (reading.number(bound, "size") for bound in bounds.sequence(2))
        variables.append(Variable(name, low, high, starts.get(name, low), key.location))
    rules = []
    for item in fields["rules"].sequence():
        with reading.problems.caught():
            given = item.fields(_RULE)
            when = reading.guard(given["when"], scope) if "when" in given else sympy.true
            rate = sympy.S.Zero if _is_periodic(item, given) else reading.number(given["rate"], "rate", scope)
            rules.append(Rule(when, rate, assignments(given["set"], "guard"), item.location))
            if "every" in given:
                jumps.append(_periodic(rules[-1], given, reading))
    down = reading.guard(fields["down"], scope) if "down" in fields else sympy.false
    return RuleChain(tuple(variables), tuple(rules), down)
