"""The named lines that a document has printed, so that none is printed twice and no name gets a second meaning."""

import itertools
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import sympy

from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.sheets import Sheet
from derive.analysis.explain.steps import Equation
from derive.expressions.atoms import Line, Measure, Quantity
from derive.phrases import Phrase

# A label that starts so belongs to the whole document, and its line has a number only if something cites it.
LINE_LABEL = "line:"


@dataclass(frozen=True)
class Entry:
    """A compact form less what is printed already. `earlier` are the labels of the systems of lines that it needs.

    `names` gives the printed name of each new line, and `tags` what the names of a letter got as a last index.
    """

    result: sympy.Basic
    lines: tuple[Equation, ...]
    earlier: tuple[str, ...]
    names: dict[sympy.Symbol, sympy.Basic]
    tags: dict[str, str]


@dataclass
class Ledger:
    """`taken` are the names in use. `stated` are the measures and defined names that have an equation, by scope.

    Outside a document a derivation stands beside its compact form, so it keeps exactly that form's names.
    """

    taken: set[str] = field(default_factory=set)
    is_document: bool = False
    stated: set[tuple[sympy.Basic, str]] = field(default_factory=set)
    explained: set[Hashable] = field(default_factory=set)
    _printed: dict[Hashable, tuple[sympy.Basic, str]] = field(default_factory=dict)
    _results: dict[tuple[sympy.Basic, str], Measure] = field(default_factory=dict)
    _systems: int = 0

    def state(self, left: sympy.Basic, result: sympy.Basic, scope: str) -> None:
        """Note an equation for a measure. A later line with the same right side is that measure."""
        self.stated.add((left, scope))
        if isinstance(left, Measure) and not result.is_Atom:
            self._results.setdefault((result, scope), left)

    def enter(self, sheet: Formula, scope: str, model: str) -> Entry:
        """The caller must print the entry's lines. Names that mean something else by now get `model` as an index."""
        bodies = dict(sheet.where)
        # Two sheets may name different parts of one quantity, so its node tells more than its body does.
        nodes = dict(zip(bodies, sheet.names, strict=True)) if isinstance(sheet, Sheet) else {}
        names: dict[sympy.Symbol, sympy.Basic] = {}
        places: dict[sympy.Symbol, str] = {}

        def keys(name: sympy.Symbol) -> list[Hashable]:
            written = (name, sheet.meanings.get(name), bodies[name].xreplace(names))
            return [written, nodes[name]] if name in nodes else [written]

        for name in bodies:
            symbol = _measure_in(sheet.meanings.get(name)) or name
            found = next((self._printed[key] for key in keys(name) if key in self._printed), None)
            if isinstance(name, Quantity) and not found:
                symbol = self._results.get((bodies[name].xreplace(names), scope), symbol)
            if found or (symbol, scope) in self.stated:
                names[name], places[name] = found or (symbol, "")
            else:
                names[name] = sympy.Dummy()  # until it is named, so that what rests on it matches nothing
        needed = set(sheet.expression.free_symbols)
        for name in reversed(bodies):
            if name in needed and name not in places:
                needed |= bodies[name].free_symbols
        new = [name for name in bodies if name in needed and name not in places]
        tags = self._tags((x for x in new if _has_own_meaning(sheet.meanings.get(x))), model)
        self._systems += 1
        label, lines = f"{LINE_LABEL}{self._systems}", []
        for i, name in enumerate(new):
            names[name] = self._named(name, sheet.meanings.get(name), tags, {x.name for x in new[i + 1 :]})
            self._printed |= dict.fromkeys(keys(name), (names[name], label))
            if not isinstance(names[name], Quantity):
                self.stated.add((names[name], scope))
            own = label if name == new[-1] else f"{label}:{i}"
            lines.append(Equation(names[name], bodies[name].xreplace(names), label=own))
        earlier = {place for name, place in places.items() if place and name in needed}
        in_order = tuple(sorted(earlier, key=lambda place: int(place.removeprefix(LINE_LABEL))))
        return Entry(sheet.expression.xreplace(names), tuple(lines), in_order, {x: names[x] for x in new}, tags)

    def _tags(self, names: Iterable[sympy.Symbol], model: str) -> dict[str, str]:
        """If one name of a letter is taken then all get the index, so that they still look alike."""
        families: dict[str, list[str]] = {}
        for name in names:
            families.setdefault(letter_of(name), []).append(name.name)
        tags = {}
        for letter, family in families.items():
            offered = itertools.chain(["", f"_{model}"] if model else [""], (f"_{n}" for n in itertools.count(2)))
            tags[letter] = next(tag for tag in offered if self.taken.isdisjoint(name + tag for name in family))
        return tags

    def _named(self, name: sympy.Symbol, meaning: Phrase | None, tags: dict[str, str], later: set[str]) -> sympy.Basic:
        if self.is_document and (measure := _measure_in(meaning)):
            return measure
        if not isinstance(name, Quantity):  # the spec's own
            return name
        text = name.name + (tags[letter_of(name)] if _has_own_meaning(meaning) else "")
        if text in self.taken:
            numbered = (f"{letter_of(name)}_{n}" for n in itertools.count(1))
            text = next(x for x in numbered if x not in self.taken and x not in later)
        self.taken.add(text)
        return name if text == name.name else Line(text)


def letter_of(name: sympy.Symbol) -> str:
    """The name without its indices."""
    return str(name.name.partition("_")[0])


def _measure_in(meaning: Phrase | None) -> Measure | None:
    """The measure that a line stands for, if that is all its meaning."""
    found = dict(meaning.arguments).get("measure") if meaning and meaning.template == "the measure {measure}" else None
    return found if isinstance(found, Measure) else None


def _has_own_meaning(meaning: Phrase | None) -> bool:
    """Otherwise its index only counts, and another number will do."""
    return meaning is not None and meaning.template != "a partial sum" and not _measure_in(meaning)
