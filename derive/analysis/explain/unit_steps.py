"""The steps that give each kind of independent unit a symbol for its probability."""

from collections.abc import Sequence

import sympy

from derive.algebra.boolean.probability_formulas import Chance, Writer
from derive.analysis.explain.steps import Equation, Step
from derive.analysis.route import Context
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.units import Given, Group, Unit, View
from derive.expressions.atoms import Quantity, t
from derive.expressions.ordering import name_key
from derive.phrases import Phrase, joined, say

_MOST_KINDS_NAMED = 12
_MOST_LIKE_UNITS_NAMED = 5


class Notation:
    """`chances` are the units' own, written in those symbols: of working, or with `of_failure` of having failed."""

    def __init__(self, context: Context, layout: Layout, view: View, of_failure: bool, with_frequency: bool) -> None:
        self.writer = Writer(context.fresh, prefer_true=of_failure)
        self.chances = layout.chances(view, self.writer, with_frequency)
        self.meanings: dict[sympy.Expr, sympy.Expr] = {}
        self.steps: list[Step] = []
        self._taken = context.spec.scope.names
        kinds: dict[Unit, list[str]] = {}
        for name in sorted(layout.units, key=name_key):
            kinds.setdefault(layout.units[name], []).append(name)
        if len(kinds) > _MOST_KINDS_NAMED or self.writer.names:
            return
        causes = [name for names in kinds.values() for name in names if name.endswith("]")]
        labels = {name: name + "+" * (name in layout.pieces) for name in layout.units}
        labels |= {name: f"ccf{number}" for number, name in enumerate(causes, 1)}
        letters = ("FG" if of_failure else "RS") if view == "survival" else ("qUQ" if of_failure else "pAP")
        probabilities, frequencies = [], []
        for unit, names in kinds.items():
            if isinstance(unit, Given) and unit.law.is_Symbol:
                continue
            down, up, flow = self.chances[names[0]]
            indices = [labels[name] for name in names]
            alone = len(kinds) == 1 and len(names) > 1
            bare = [""] if view != "survival" else ["1"]
            probabilities.append(self._defined(letters, bare if alone else indices, view, down if of_failure else up))
            if flow != 0:
                frequencies.append(self._defined(("nu", "f", "omega"), ["1"] if alone else indices, "long", flow))
                flow = frequencies[-1].left
            symbol = probabilities[-1].left
            chance = Chance(symbol, 1 - symbol, flow) if of_failure else Chance(1 - symbol, symbol, flow)
            self.chances |= dict.fromkeys(names, chance)

        key = f"{layout.name}:units"
        remarks = []
        if any(isinstance(unit, Group) for unit in kinds):
            remarks.append(say("The number of working members of a hot group is binomial."))
        remarks += [say("The index {index} stands for {event}.", index=labels[name], event=name) for name in causes]
        if remarks and probabilities:
            self.steps.append(Step("equations", joined(remarks), key=key))
        if probabilities:
            text = _introduction(view, of_failure)
            self.steps.append(Step("equations", text, tuple(probabilities), key=f"{key}:{view}:{of_failure}"))
        if frequencies:
            text = say("In the long run, a unit fails with the frequency")
            self.steps.append(Step("equations", text, tuple(frequencies), key=f"{key}:frequency"))

    def _defined(self, letters: Sequence[str], indices: Sequence[str], view: View, meaning: sympy.Expr) -> Equation:
        """Like units are set equal, and the first stands for them all. The letter is the first that is free."""

        def named(letter: str, index: str) -> str:
            return f"{letter}_{index}" if index else letter

        def is_free(letter: str) -> bool:
            spellings = (spelling for index in indices for spelling in (named(letter, index), letter + index))
            return all(self._taken.get(spelling, meaning) == meaning for spelling in spellings)

        letter = next(filter(is_free, letters), "z")
        names = [named(letter, index) for index in indices[:_MOST_LIKE_UNITS_NAMED]]
        first, second, *others = (*(Quantity(n) if view == "long" else sympy.Function(n)(t) for n in names), meaning)
        self.meanings[first] = meaning
        return Equation(first, second, tuple(others))


def _introduction(view: View, of_failure: bool) -> Phrase:
    if view != "survival":
        return say("A unit has failed with probability") if of_failure else say("A unit works with probability")
    if of_failure:
        return say("A unit fails within the time {time} with probability", time=t)
    return say("A unit lasts for the time {time} with probability", time=t)
