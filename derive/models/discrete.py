"""Markov chains that move in steps."""

from dataclasses import dataclass, field

from derive.models.chain import ListedChain
from derive.models.rewards import Rewards
from derive.models.rules import RuleChain


@dataclass(frozen=True, eq=False)
class DiscreteChain:
    """`moves` has the probabilities of one step in place of rates. What is left of 1 stays in the state."""

    described_as = "a discrete-time chain"
    usual_measures = ("availability", "unavailability", "mttf")

    moves: ListedChain | RuleChain
    rewards: Rewards = field(default_factory=dict)
