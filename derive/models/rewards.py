"""What a model earns or costs: per unit of time in some states, and per transition between them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any, TypeAlias

import sympy
from sympy.core.symbol import Str

from derive.errors import InputError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import AtLeast, Measure
from derive.expressions.measure_reader import BUSY, Own
from derive.expressions.plain import plain


@dataclass(frozen=True)
class Earning:
    """`amount` per unit of time in `source`; or, with a `target`, for each transition from the one to the other.

    Each of the two is a name as a `Str`, a condition, or a `Tuple` of alternatives. An amount that depends on the
    state is taken in the source.
    """

    amount: sympy.Expr
    source: sympy.Basic
    target: sympy.Basic | None = None


Rewards: TypeAlias = Mapping[str, tuple[Earning, ...]]
Move = tuple[int, int]
Test = Callable[[int], bool]
_CONNECTIVES: dict[type, Callable[[list[bool]], bool]] = {
    sympy.And: all,
    sympy.Or: any,
    sympy.Tuple: any,
    sympy.Not: lambda truths: not truths[0],
    sympy.Xor: lambda truths: sum(truths) % 2 == 1,
}


@dataclass(frozen=True)
class Earnings:
    """`rates[i]` is earned per unit of time in state i, and `each[i, j]` by a transition. Zeros are left out."""

    rates: Mapping[int, sympy.Expr]
    each: Mapping[Move, sympy.Expr]

    def per_time(self, rows: Sequence[Mapping[int, sympy.Expr]]) -> dict[int, sympy.Expr]:
        """The mean earned per unit of time in each state, by transitions at these rates too."""
        paid = ((i, amount * rows[i][j]) for (i, j), amount in self.each.items() if j in rows[i])
        return _added([*self.rates.items(), *paid])


def terms_of(model: Any, measure: Measure) -> tuple[Earning, ...]:
    """What a measure adds up. A frequency is a reward of 1 for each transition."""
    assert measure.subject is not None
    if measure.measure == "frequency":
        return (Earning(sympy.S.One, *measure.subject.args),)
    terms: tuple[Earning, ...] = model.rewards[measure.subject.name]
    return terms


def names_in(terms: Iterable[Earning]) -> set[str]:
    """The states, components and keywords that the terms name."""
    parts = (part for term in terms for part in (term.amount, term.source, term.target) if part is not None)
    return {name.name for part in parts for name in part.atoms(Own, Str)}


def stops_at_failure(measure: Measure) -> bool:
    """Whether it ends at the first failure, as `accumulated` does only without a time."""
    return measure.kind.ends_at_failure and (measure.measure != "accumulated" or measure.time is None)


def earnings(model: Any, measure: Measure, over: Any, moves: Iterable[Move] = ()) -> Earnings:
    """On a `Chain` of the model, or on the states of a listed one. `moves` are transitions besides theirs.

    The chain of a system must not be lumped over components that the reward names.
    """
    if not isinstance(over, Sequence):
        own = [(i, j) for i, row in enumerate(over.rates) for j in row]
        view = StateView(model, over.states, over.down, over.variables)
    else:
        listed = getattr(model, "transitions", None)
        own = [(x.source, x.target) for x in listed] if listed else list(product(range(len(over)), range(len(over))))
        system = getattr(model, "system", None)  # that a process was generated from
        view = StateView(system or model, over, model.down, tuple(system.by_name) if system else ())
    return view.earnings(terms_of(model, measure), [*own, *moves])


def _added(amounts: Iterable[tuple[Any, sympy.Expr]]) -> dict[Any, sympy.Expr]:
    parts: dict[Any, list[sympy.Expr]] = {}
    for key, amount in amounts:
        parts.setdefault(key, []).append(amount)
    add = cache(sympy.Add)
    return {key: total for key, terms in parts.items() if (total := add(*terms)) != 0}


def decided(value: sympy.Basic) -> sympy.Basic:
    """Refuses a part of a condition that still has a parameter in it."""
    if value.free_symbols:
        raise InputError(f"'{min(map(str, value.free_symbols))}' decides which states are meant, so it needs a value")
    return value


class StateView:
    """What conditions and amounts come to in each state. A system's states count failed members by `variables`."""

    def __init__(self, model: Any, states: Sequence[Any], down: Collection[int], variables: Sequence[str] = ()) -> None:
        self.states, self.down, self.variables = states, down, tuple(variables)
        self.system = model if hasattr(model, "components") else None
        self.numbers = {state.name: i for i, state in enumerate(states)} if not variables else {}

    def earnings(self, terms: Iterable[Earning], moves: Iterable[Move]) -> Earnings:
        """The terms added up, in each state and on each of the `moves`."""
        rates: list[tuple[int, sympy.Expr]] = []
        each: list[tuple[Move, sympy.Expr]] = []
        moves = list(dict.fromkeys(moves))
        for term in terms:
            amount, sources = self.amount(term.amount), self.chosen(term.source)
            if term.target is None:
                rates += [(i, amount(i)) for i in sorted(sources)]
            else:
                targets = self.chosen(term.target)
                each += [((i, j), amount(i)) for i, j in moves if i in sources and j in targets]
        return Earnings(_added(rates), _added(each))

    def chosen(self, selection: sympy.Basic) -> frozenset[int]:
        """The states that a name, a list or a condition stands for."""
        return frozenset(filter(self._test(selection), range(len(self.states))))

    def amount(self, expression: sympy.Expr) -> Callable[[int], sympy.Expr]:
        """The expression in each state."""
        symbols, point = self._point(expression)

        @cache
        def at(numbers: tuple[int, ...]) -> sympy.Expr:
            value = guarded.substitute(expression, dict(zip(symbols, map(sympy.Integer, numbers), strict=True)))
            if value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.I):
                raise InputError(
                    f"the reward {plain(expression)} is not finite in every state", hint="Limit its states."
                )
            return value

        return lambda i: at(point(i))

    def _point(self, node: sympy.Basic) -> tuple[list[sympy.Symbol], Callable[[int], tuple[int, ...]]]:
        """The symbols that depend on the state, and their values."""
        own = [x for x in node.free_symbols if isinstance(x, Own) or (not self.system and x.name in self.variables)]
        counters = [self._counter(symbol.name) for symbol in own]
        return own, lambda i: tuple([count(self.states[i].values) for count in counters])

    def _counter(self, name: str) -> Callable[[Sequence[int]], int]:
        system = self.system
        if system and name == BUSY and name not in system.by_name:
            # A group that stands for interchangeable units is named after them.
            parts = (system.by_name[group.split("|")[0]] for group in self.variables)
            repaired = [g for g, part in enumerate(parts) if part.is_repaired]
            crews = sum(int(part.count) for part in system.components) if system.crews is None else int(system.crews)
            return lambda failed: min(crews, sum(failed[g] for g in repaired))
        if name not in self.variables:
            raise UnsupportedError(f"the states of this model do not say how many of '{name}' work")
        place = self.variables.index(name)
        if system is None:
            return lambda values: values[place]
        count = int(system.by_name[name].count)
        return lambda failed: count - failed[place]

    def _test(self, node: sympy.Basic) -> Test:
        if isinstance(node, Str | Own):
            return self._named(node.name)
        if isinstance(node, AtLeast):
            needed, inputs = decided(node.args[0]), [self._test(part) for part in node.args[1:]]
            return lambda i: bool(sum(test(i) for test in inputs) >= needed)
        if node.func in _CONNECTIVES:
            combine, parts = _CONNECTIVES[node.func], [self._test(part) for part in node.args]
            return lambda i: combine([test(i) for test in parts])
        truth = self.amount(node)
        return lambda i: bool(decided(truth(i)))

    def _named(self, name: str) -> Test:
        system, states = self.system, self.states
        if name in self.numbers:
            return lambda i: i == self.numbers[name]
        if system and name in system.by_name:
            working, g, need = self._counter(name), self.variables.index(name), int(system.by_name[name].need)
            works = system.sense == "up"
            return lambda i: (working(states[i].values) >= need and g not in states[i].switching) == works
        if name in ("up", "down"):
            return lambda i: (i in self.down) == (name == "down")
        count = self._counter(name)
        return lambda i: count(states[i].values) > 0
