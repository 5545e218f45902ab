"""Continuous-time Markov chains and semi-Markov processes over numbered states."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy

from derive.algebra.rational import is_zero
from derive.expressions.distributions import Distribution, as_law
from derive.models.rewards import Rewards


@dataclass(frozen=True)
class State:
    """`values` are those of the chain's variables. `members` counts the states that were lumped into this one.

    In a system's chain the variables count the failed members of each group. `switching` and `queue` then list the
    groups that wait for a switch-over and for a crew, and `inside` names the states of the members of sub-models.
    """

    name: str
    values: tuple[int, ...] = ()
    members: int = 1
    switching: tuple[int, ...] = ()
    queue: tuple[int, ...] = ()
    inside: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Chain:
    """`rates[i][j]` is the rate from state i to another state j; no rate or initial probability is zero."""

    states: tuple[State, ...]
    rates: tuple[Mapping[int, sympy.Expr], ...]
    initial: Mapping[int, sympy.Expr]
    down: frozenset[int]
    variables: tuple[str, ...] = ()

    @cached_property
    def up(self) -> frozenset[int]:
        """The states that are not down."""
        return frozenset(range(len(self.states))) - self.down

    @cached_property
    def expressions(self) -> frozenset[sympy.Expr]:
        """Every distinct rate and initial probability."""
        return frozenset(rate for row in self.rates for rate in row.values()) | frozenset(self.initial.values())

    def generator(self) -> sympy.Matrix:
        """Q, with the rate from i to j in row i and column j, and rows that sum to zero."""
        matrix = sympy.zeros(len(self.states))
        for source, row in enumerate(self.rates):
            for target, rate in row.items():
                matrix[source, target] = rate
            matrix[source, source] = -sympy.Add(*row.values())
        return matrix

    def absorbing(self) -> Chain:
        """The chain that stops at its first failure."""
        return replace(self, rates=tuple({} if i in self.down else row for i, row in enumerate(self.rates)))

    def with_numbers(self, numbers: Mapping[sympy.Expr, sympy.Expr]) -> Chain:
        """The chain with a number, which is not zero, for each of its expressions."""
        rates = tuple({j: numbers[rate] for j, rate in row.items()} for row in self.rates)
        return replace(self, rates=rates, initial={i: numbers[share] for i, share in self.initial.items()})

    def without(self, vanished: frozenset[sympy.Expr]) -> Chain:
        """The chain in which these rates and initial probabilities are zero."""
        rates = tuple({j: rate for j, rate in row.items() if rate not in vanished} for row in self.rates)
        return replace(self, rates=rates, initial={i: p for i, p in self.initial.items() if p not in vanished})


def scaled(number: int | sympy.Rational, rate: sympy.Expr) -> sympy.Expr:
    """number*rate. SymPy's own product takes twenty times as long, to ask what kind of number a new one is."""
    coefficient, rest = rate.as_coeff_Mul()
    coefficient *= number
    if coefficient.is_Rational and coefficient.p not in (0, coefficient.q) and (rest.is_Symbol or rest.is_Mul):
        return sympy.Mul(coefficient, *sympy.Mul.make_args(rest), evaluate=False)
    return coefficient * rest


def merged(transitions: Iterable[tuple[int, sympy.Expr]], source: int = -1) -> dict[int, sympy.Expr]:
    """One row of rates: parallel transitions add up; loops and zero rates are dropped."""
    parallel: dict[int, list[sympy.Expr]] = {}
    for target, rate in transitions:
        if target != source:
            parallel.setdefault(target, []).append(rate)
    totals = ((target, rates[0] if len(rates) == 1 else sympy.Add(*rates)) for target, rates in parallel.items())
    return {target: rate for target, rate in totals if not is_zero(rate)}


@dataclass(frozen=True)
class Transition:
    """One line of a listed model. A chain's has a `rate`; a semi-Markov model's has one of the three.

    `after` is a time or a `Distribution`. Transitions with one `clock` share a timer, and `probability` then says
    which of them is taken when it fires.
    """

    source: int
    target: int
    rate: sympy.Expr | None = None
    after: sympy.Expr | None = None
    probability: sympy.Expr | None = None
    clock: str = ""


@dataclass(frozen=True, eq=False)
class ListedChain:
    """A chain as its author listed it, transition by transition."""

    described_as = "a chain"

    states: tuple[State, ...]
    transitions: tuple[Transition, ...]
    initial: Mapping[int, sympy.Expr]
    down: frozenset[int]
    rewards: Rewards = field(default_factory=dict)

    def chain(self) -> Chain:
        """With parallel transitions added up."""
        leaving: list[list[tuple[int, sympy.Expr]]] = [[] for _ in self.states]
        for transition in self.transitions:
            leaving[transition.source].append((transition.target, transition.rate))
        rates = tuple(merged(row, source) for source, row in enumerate(leaving))
        return Chain(self.states, rates, merged(self.initial.items()), self.down)


@dataclass(frozen=True, eq=False)
class SemiMarkov:
    """Racing rates and timers; or, when `sojourn` is given, an embedded chain with mean sojourn times."""

    described_as = "a semi-Markov model"

    states: tuple[State, ...]
    transitions: tuple[Transition, ...]
    initial: Mapping[int, sympy.Expr]
    down: frozenset[int]
    sojourn: Mapping[int, sympy.Expr] = field(default_factory=dict)
    rewards: Rewards = field(default_factory=dict)

    @property
    def has_only_delays(self) -> bool:
        """Whether each timer is a plain time with one outcome, which restarts in every state."""
        timed = (x for x in self.transitions if x.after is not None)
        return not any(x.clock or x.probability is not None or isinstance(x.after, Distribution) for x in timed)

    @property
    def has_clocks(self) -> bool:
        """Whether a timer may keep running from one state to the next."""
        return any(x.clock for x in self.transitions)

    def regeneration_states(self) -> set[int]:
        """Those that can be entered with every timer starting afresh."""
        clocks: list[set[str]] = [set() for _ in self.states]
        for x in self.transitions:
            if x.clock and x.after is not None and as_law(x.after).family != "exponential":
                clocks[x.source].add(x.clock)
        afresh = (x.target for x in self.transitions if clocks[x.source] & clocks[x.target] <= {x.clock})
        return {*self.initial, *afresh}

    def timers(self) -> list[list[Transition]]:
        """The branches of each timer in each state: those with one clock, or with one `after` and a probability."""
        found: dict[object, list[Transition]] = {}
        for number, x in enumerate(self.transitions):
            if x.after is not None:
                timer = x.clock or (number if x.probability is None else (x.after,))
                found.setdefault((x.source, timer), []).append(x)
        return list(found.values())
