"""The key `rewards` of a model."""

from collections.abc import Mapping
from dataclasses import replace

import sympy
from sympy.core.symbol import Str

from derive.errors import InputError
from derive.expressions import reader
from derive.expressions.atoms import t
from derive.expressions.measure_reader import BUSY, MeasureReader, ModelNames, Own
from derive.expressions.names import canonical
from derive.expressions.syntax import COMPARISONS, Syntax, parse
from derive.models.model import Model
from derive.models.rewards import Earning
from derive.spec import schema
from derive.spec.nodes import Node
from derive.spec.reading import Reading

_STATES = "A state, a list of states, a condition, up or down. Default: all."
_TERM = schema.record(
    {
        "in": schema.one_or_more(schema.text(), _STATES),
        "rate": schema.text("What is earned per unit of time, or per step. A cost is negative."),
        "from": schema.one_or_more(schema.text(), _STATES),
        "to": schema.one_or_more(schema.text(), _STATES),
        "each": schema.text("What is earned by each transition."),
    }
)
SCHEMA = schema.named(schema.one_or_more(schema.either("", _TERM, schema.text())), "What the model earns or costs.")


def blocks(fields: Mapping[str, Node]) -> dict[str, str]:
    """The text of a system's blocks or gates, which conditions on its states may name."""
    entries = (entry for key in ("blocks", "gates") if key in fields for entry in fields[key].entries())
    return {name: node.scalar for name, _, node in entries if node.scalar}


def with_rewards(model: Model, name: str, node: Node, reading: Reading) -> Model:
    """The model called `name`, with the rewards in `node`."""
    if not hasattr(model, "rewards"):
        raise node.error(f"{model.described_as} cannot have rewards")
    terms = _Terms(reading.scope.models[name], reading)
    rewards = {}
    for reward, key, value in node.entries():
        with reading.problems.caught():
            if not value.one_or_more():
                raise key.error(f"the reward '{reward}' is empty")
            rewards[reward] = tuple(map(terms.earning, value.one_or_more()))
            if all(term.source is sympy.true and term.target is None for term in rewards[reward]):
                terms.levels[reward] = sympy.Add(*(term.amount for term in rewards[reward]))
    return replace(model, rewards=rewards)


class _Terms:
    """Reads the terms of one model. `levels` are its rewards so far that are plain rates, which later ones may name."""

    def __init__(self, names: ModelNames, reading: Reading) -> None:
        self.names, self.reading = names, reading
        self.levels: dict[str, sympy.Expr] = {}

    def earning(self, item: Node) -> Earning:
        if item.pairs is None:
            return Earning(self._amount(item), sympy.true)
        given = item.fields(_TERM)
        if "rate" in given and given.keys() <= {"in", "rate"}:
            return Earning(self._amount(given["rate"]), self._states(given.get("in")))
        if "each" in given and given.keys() <= {"from", "to", "each"}:
            return Earning(self._amount(given["each"]), self._states(given.get("from")), self._states(given.get("to")))
        raise item.error("a term of a reward has either 'in' and 'rate', or 'from', 'to' and 'each'")

    def _scope(self, tree: Syntax) -> reader.Scope:
        """For the numbers in `tree`. What the spec declares wins over `busy` and over the names of rewards."""
        scope = self.reading.scope
        for name in reader.names_in(tree):
            if name in self.names.components and name in scope.names:
                raise InputError(f"'{name}' is both a component and a parameter or definition", hint="Rename one.")
        counts = {name: Own(name) for name in self.names.counts if name != BUSY or name not in scope.names}
        return replace(scope, names={**self.levels, **scope.names, **counts}).with_symbols(*self.names.variables)

    def _amount(self, node: Node) -> sympy.Expr:
        with node.placed():
            amount = reader.read_number(node.text(), self._scope(parse(node.text())))
            if t in amount.free_symbols:
                raise InputError("a reward cannot depend on the time t")
            if amount.has(sympy.oo, -sympy.oo):
                raise InputError("this must be finite")
        return amount

    def _states(self, node: Node | None) -> sympy.Basic:
        if node is None:
            return sympy.true
        if node.items is not None:
            if not node.items:
                raise node.error(f"'{node.key}' names no state")
            return sympy.Tuple(*map(self._states, node.items))
        source = node.text()
        if canonical(source) in self.names.states:  # such a name need not be a word
            return Str(canonical(source))

        def compared(tree: Syntax, _: tuple[str, ...]) -> sympy.Basic:
            scope = self._scope(tree) if tree.kind in COMPARISONS else self.reading.scope
            return reader.Reader(source, scope).condition(tree)

        with node.placed():
            number = reader.Reader(source, self.reading.scope).number
            found = MeasureReader(source, {}, number, compared).states(parse(source), self.names)
        self.reading.use(found, "guard", node)
        return found
