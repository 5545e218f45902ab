"""Which declared name a printed symbol stands for."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import astuple

from derive.errors import suggest
from derive.expressions.names import GREEK, canonical
from derive.expressions.notation import Glyph, default_glyph, law_glyphs

# Names are spelled out, so the letter itself can never be a declared one.
PI = "π"
_LOOK_ALIKES = str.maketrans("аеорсухіАВЕКМНОРСТХІ", "aeopcyxiABEKMHOPCTXI")


class Vocabulary:
    """`chosen` holds the glyphs from `latex` keys. `functions` are the names that may be followed by `(t)`."""

    def __init__(
        self,
        names: Iterable[str],
        chosen: Mapping[str, Glyph] | None = None,
        functions: Iterable[str] = (),
        decimal_comma: bool = False,
        laws: Collection[str] = (),
    ) -> None:
        self.names = frozenset(names) | {"t"}
        self.functions = frozenset(functions)
        self.decimal_comma = decimal_comma
        self.laws = {name: law_glyphs(name, laws) for name in laws}
        self._chosen = {name: glyph for name, glyph in (chosen or {}).items() if name in self.names}
        self._exact: dict[Glyph, set[str]] = {}
        self._loose: dict[Glyph, set[str]] = {}
        for name in self.names:
            self._exact.setdefault(_plain(self._chosen.get(name) or default_glyph(name)), set()).add(name)
            for glyph in _other_spellings(name):
                self._loose.setdefault(_plain(glyph), set()).add(name)
        self.longest = max(len(glyph.base) for glyph in (*self._exact, *self._loose))

    def with_index(self, name: str) -> Vocabulary:
        """The vocabulary inside a sum or product over `name`."""
        return Vocabulary({*self.names, name}, self._chosen, self.functions, self.decimal_comma, self.laws)

    def meanings(self, glyph: Glyph) -> list[str]:
        """The names printed so; failing that, those that a paper might print so, as `P_a` for `Pa`."""
        return sorted(self._exact.get(_plain(glyph)) or self._loose.get(_plain(glyph)) or ())

    def is_other_than_a_law(self, glyph: Glyph) -> bool:
        """Whether a parameter, a definition or an index is printed so."""
        return any(name not in self.laws for name in self.meanings(glyph))

    def is_declared_with(self, name: str, argument: str) -> bool:
        """Whether the `latex` key of a name ends in this argument, as `g(\\lambda)` does."""
        return name in self._chosen and _plain(self._chosen[name]).base.endswith(f"({argument})")

    def hint(self, glyph: Glyph) -> str:
        """What the author may have meant by a glyph that has no meaning."""
        twin = Glyph(*(part.translate(_LOOK_ALIKES) for part in astuple(glyph)))
        if self.meanings(twin):
            return f"It has a Cyrillic letter where '{self.meanings(twin)[0]}' has a Latin one."
        if glyph.accent and self.meanings(Glyph(glyph.base, glyph.sub)):
            return "An accent could mean 1 - x or a mean. Write it out, or give a parameter this 'latex' key."
        if glyph.base == "C" and glyph.sub and glyph.sup:
            return r"For a binomial coefficient, write \binom{n}{k}."
        close = suggest(canonical(glyph.base) + (f"_{canonical(glyph.sub)}" if glyph.sub else ""), sorted(self.names))
        declare = "Declare it under 'parameters' or 'where', or give the parameter that it means a 'latex' key."
        return f"{close} {declare}" if close.startswith("Did") else declare


def _plain(glyph: Glyph) -> Glyph:
    parts = (glyph.base, glyph.sub, glyph.sup, glyph.accent)
    return Glyph(*(unicodedata.normalize("NFKC", part).replace(" ", "") for part in parts))


def _other_spellings(name: str) -> list[Glyph]:
    usual = default_glyph(name)
    base, _, sub = name.partition("_")
    spellings = [usual, Glyph(base, sub), Glyph(GREEK.get(base, base), GREEK.get(sub, sub))]
    if not sub:
        spellings += [Glyph(usual.base + usual.sub)]
        stem = next((greek for greek in GREEK if base.startswith(greek)), base[0])
        spellings += [Glyph(GREEK.get(stem, stem), base[len(stem) :])]
    return spellings
