"""What the states of a chain, and the quantities of its compact formulas, are called and mean."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from derive.algebra.symbolic.quantities import Label
from derive.analysis.chains.chain_model import ChainModel
from derive.models.chain import Chain
from derive.models.system import System
from derive.phrases import Phrase, say, together

# States outside the chain: its start, its failure, and the states from which it never fails.
START, FAILED, SPARED = -1, -2, -3
_OUTSIDE = {START: ("S", say("the start")), FAILED: ("F", say("failure")), SPARED: ("N", say("safety"))}
_LONGEST_STATE_NAME = 12
# For each kind of quantity, its letters in the long run and in the lifetime. They differ, since one report has both.
_LETTERS = {
    "rate": ("qk", "rh"),
    "total": ("qk", "rh"),
    "branch": ("bd", "pe"),
    "share": ("fz", "gy"),
    "weight": ("wW", "vV"),
    "stay": (("tau", "theta"), ("tau", "theta")),
    "mean": ("mM", "mM"),
}


def state_names(chain: Chain) -> list[str]:
    """The author's names if they all make good subscripts, and else the numbers of the states."""
    names = [state.name for state in chain.states]
    is_word = re.compile(rf"[^\W_]{{1,{_LONGEST_STATE_NAME}}}").fullmatch
    return names if all(map(is_word, names)) else list(map(str, range(len(names))))


class StateLabel(Label):
    """The label of a quantity of some `states`. Few get a line, so it is spelled out only on demand."""

    def __init__(self, kind: str, states: Sequence[int], naming: "Naming") -> None:
        self.kind, self.states, self.naming = kind, states, naming
        self.keep = kind == "weight" and not (naming.lifetime or naming.embedded)

    @property
    def name(self) -> str:  # type: ignore[override]
        """Its letter, and a spare one, with the states as a subscript."""
        index = "_".join(self.naming.names[i] if i >= 0 else _OUTSIDE[i][0] for i in self.states)
        return "|".join(f"{letter}_{index}" for letter in _LETTERS[self.kind][self.naming.lifetime])

    @property
    def meaning(self) -> Phrase:  # type: ignore[override]
        """In words."""
        naming = self.naming
        states = self.states[0], self.states[-1], naming.home
        first, last, home = (naming.names[i] if i >= 0 else _OUTSIDE[i][1] for i in states)
        return _meaning(self.kind, first, last, home, naming.embedded)


@dataclass
class Naming:
    """What the labels of one elimination share. The weights are taken against `home`."""

    names: Sequence[str]
    lifetime: bool
    embedded: bool
    home: int = START


def _meaning(kind: str, i: Phrase | str, j: Phrase | str, home: Phrase | str, embedded: bool) -> Phrase:
    if kind == "weight":
        if isinstance(home, Phrase):
            return say("the mean time spent in state {i}", i=i)
        if embedded:
            return say("the visits to state {i} for each visit to state {home}", i=i, home=home)
        return say("the weight of state {i} against state {home}", i=i, home=home)
    if kind == "share":
        return say("the weight that state {j} gets from state {i}", i=i, j=j)
    if kind == "stay":
        return say("the mean time from state {i} until a state that is eliminated later", i=i)
    if kind == "mean":
        return say("the mean time to failure from state {i}", i=i)
    if kind == "branch" or (kind == "rate" and (embedded or isinstance(i, Phrase))):
        return say("the probability that {i} leads to {j}, directly or through eliminated states", i=i, j=j)
    if kind == "rate":
        return say("the rate from {i} to {j}, directly or through eliminated states", i=i, j=j)
    if embedded:
        return say("the probability of leaving state {i} without a return through eliminated states", i=i)
    return say("the rate of leaving state {i} without a return through eliminated states", i=i)


def way_into(model: ChainModel, target: int, source: int | None = None) -> Phrase:
    """A down state as a way of failing, such as "2 of pump down"."""
    chain, state = model.chain, model.chain.states[target]
    if not isinstance(model.origin, System):
        if source is None or source < 0:
            return say("state {name}", name=state.name)
        return say("from {source} to {target}", source=chain.states[source].name, target=state.name)
    if source is not None and source >= 0 and sum(state.values) - sum(chain.states[source].values) > 1:
        return say("a common-cause failure")
    parts = []
    for g, (name, failed) in enumerate(zip(chain.variables, state.values, strict=True)):
        if g in state.switching:
            parts.append(say("a failure of {name} that is not covered", name=name))
        elif failed:
            part = model.origin.by_name.get(name)
            parts.append(members_down(name, failed, is_group=part is None or part.count != 1))
    return together(parts) if parts else say("state {name}", name=state.name)


def members_down(name: str, failed: int, is_group: bool) -> Phrase:
    """Such as "2 of pump down"."""
    return say("{count} of {name} down", count=failed, name=name) if is_group else say("{name} down", name=name)
