"""Markov chains that move in steps."""

from dataclasses import dataclass, field

import sympy

from derive.models.chain import Chain, ListedChain
from derive.models.rewards import Earning, Rewards, StateView
from derive.models.rules import RuleChain


@dataclass(frozen=True, eq=False)
class DiscreteChain:
    """`moves` has the probabilities of one step in place of rates. What is left of 1 stays in the state."""

    described_as = "a discrete-time chain"

    moves: ListedChain | RuleChain
    rewards: Rewards = field(default_factory=dict)

    @property
    def usual_measures(self) -> tuple[str, ...]:
        """A chain that never leaves its down states has no availability worth giving."""
        moves = self.moves
        if isinstance(moves, ListedChain) and moves.down:
            leaving = (move.target not in moves.down for move in moves.transitions if move.source in moves.down)
            if not any(leaving):
                return ("mttf", "ttf_variance")
        return ("availability", "unavailability", "mttf")

    def totals(self, chain: Chain) -> dict[int, sympy.Expr]:
        """The sum of the probabilities that are given in each state of its chain, those of loops included."""
        if isinstance(self.moves, RuleChain):
            terms = [Earning(rule.rate, rule.when) for rule in self.moves.rules]
            return dict(StateView(self, chain.states, chain.down, chain.variables).earnings(terms, ()).rates)
        totals: dict[int, sympy.Expr] = {}
        for move in self.moves.transitions:
            totals[move.source] = totals.get(move.source, 0) + move.rate
        return totals
