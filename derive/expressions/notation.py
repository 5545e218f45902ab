"""How a name looks on the page: a base with a subscript, a superscript and an accent, all plain Unicode text."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

import sympy

from derive.errors import InputError
from derive.expressions.names import GREEK
from derive.measures import MEASURES


@dataclass(frozen=True)
class Glyph:
    """A printed symbol, in no particular markup."""

    base: str
    sub: str = ""
    sup: str = ""
    accent: str = ""  # bar, hat, tilde or dot


class LawGlyphs(NamedTuple):
    """G, g and m_G. A star on the density marks the transform, and a bar on the `cdf` its complement."""

    cdf: Glyph
    density: Glyph
    mean: Glyph


def law_glyphs(name: str, others: Iterable[str] = ()) -> LawGlyphs:
    """A law whose name is no Latin letter of its own among the `others` is the subscript of F and f."""
    own = default_glyph(name)
    twins = [x for x in others if x != name and default_glyph(x) == Glyph(own.base.swapcase(), own.sub)]
    if len(own.base) == 1 and own.base.isascii() and not (twins and own.base.islower()):
        letter = own.base.upper()
        return LawGlyphs(Glyph(letter, own.sub), Glyph(letter.lower(), own.sub), Glyph("m", own.base + own.sub))
    label = ",".join(filter(None, (own.base, own.sub)))
    return LawGlyphs(Glyph("F", label), Glyph("f", label), Glyph("m", label))


@cache
def measure_glyph(measure: str) -> Glyph:
    """The usual symbol of a measure."""
    return glyph_from_latex(MEASURES[measure].symbol)


@dataclass(frozen=True)
class Notation:
    """The glyphs that a spec chose. `only_model` is left out of subscripts, since the text is about it alone.

    No generated symbol looks like one of the `reserved`. `short` abbreviates long names, and `shortened` collects
    those that were met, for the key.
    """

    glyphs: Mapping[str, Glyph] = field(default_factory=dict)
    only_model: str | None = None
    measures: Mapping[str, Glyph] = field(default_factory=dict)  # a language's own symbols
    timeless: frozenset[str] = frozenset()  # the models of fixed probabilities, whose measures need no (t)
    laws: Mapping[str, sympy.Basic] = field(default_factory=dict)
    reserved: frozenset[Glyph] = frozenset()
    short: Mapping[str, str] = field(default_factory=dict)
    shortened: set[str] = field(default_factory=set, compare=False)

    def glyph(self, name: str) -> Glyph:
        """The spec's choice for a name, or else the default."""
        return self.glyphs.get(name) or default_glyph(self.brief(name))

    def generated(self, name: str) -> Glyph:
        """The symbol of a quantity that a derivation introduces."""
        return self._apart(default_glyph(self.brief(name)))

    def _apart(self, glyph: Glyph) -> Glyph:
        looks = (replace(glyph, accent=accent) for accent in (glyph.accent, "tilde", "hat"))
        return next((look for look in looks if look not in self.reserved), glyph)

    def brief(self, name: str) -> str:
        """With the short form of each long name that stands in it between underscores."""
        pieces = name.split("_") if self.short else []
        for length in range(len(pieces), 0, -1):
            for start in range(len(pieces) - length + 1):
                if (long := "_".join(pieces[start : start + length])) in self.short:
                    self.shortened.add(long)
                    before, after = (self.brief("_".join(x)) for x in (pieces[:start], pieces[start + length :]))
                    return "_".join(filter(None, (before, self.short[long], after)))
        return name

    def brief_sets(self, text: str) -> str:
        """Text with short names in its sets, such as cut sets."""
        return re.sub(r"\{[^{}]*\}", lambda found: re.sub(r"\w+", lambda name: self.brief(name[0]), found[0]), text)

    def keyed(self, name: str) -> str:
        """What a figure adds to a name, so that the reader finds it in the formulas: its short form, if it has one."""
        return f" ({self.brief(name)})" if name in self.short else ""

    def measure(self, model: str, measure: str) -> Glyph:
        """The symbol of a measure, with its model in the subscript."""
        glyph = self.measures.get(measure) or measure_glyph(measure)
        parts = (glyph.sub, "" if model == self.only_model else self.brief(model).replace("_", "-"))
        return self._apart(replace(glyph, sub=",".join(filter(None, parts))))


def notation_for(names: Iterable[str], chosen: Mapping[str, Glyph]) -> Notation:
    """Names that would look alike, as `a1` and `a_1` do, are printed as typed."""
    glyphs = {name: chosen.get(name) or default_glyph(name) for name in names}
    uses = Counter(glyphs.values())
    return Notation({n: g if uses[g] == 1 or n in chosen else Glyph(n) for n, g in glyphs.items()})


def words_of(name: str) -> list[str]:
    """A name cut at its underscores, and where a capital starts a word."""
    return re.sub(
        r"(?<=[a-z0-9])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|_", " ", name
    ).split()


_GREEK_THEN_INDEX = re.compile(f"({'|'.join(sorted(GREEK, key=len, reverse=True))})([A-Z0-9][A-Za-z0-9]*)")


def default_glyph(name: str) -> Glyph:
    """`lambda_1` and `lambda1` are λ₁; a phrase such as `repair_time` stays as typed."""
    base, _, sub = name.partition("_")
    if not base or name.endswith("_"):
        return Glyph(name)
    if split := _GREEK_THEN_INDEX.fullmatch(base) or re.fullmatch(r"([^\W\d])(\d+)", base):
        base, sub = split[1], split[2] + (f"_{sub}" if sub else "")
    if base not in GREEK and len(base) > 1 and sub and not sub.isdigit():
        return Glyph(name)
    return Glyph(GREEK.get(base, base), ",".join(GREEK.get(part, part) for part in sub.split("_")))


_STYLE = re.compile(r"\\(?:text|textrm|textit|mathrm|mathit|mathbf|operatorname|mbox|rm)(?![A-Za-z])\s*")
_ACCENT = re.compile(r"\\(bar|overline|hat|widehat|tilde|widetilde|dot)(?![A-Za-z])\s*")
_COMMANDS = {**GREEK, "varepsilon": "ε", "varphi": "φ", "varrho": "ρ", "vartheta": "θ", "ell": "ℓ", "infty": "∞"}
_COMMANDS |= {"prime": "′", "ast": "*", "min": "{min}", "max": "{max}"}


def glyph_from_latex(source: str) -> Glyph:
    """Read a parameter's `latex` key. Only a decorated symbol is accepted, so no TeX from a spec is ever run."""
    refusal = InputError(
        f"'{source}' is not a single symbol",
        hint=r"Use letters, digits, Greek letters, \text{...}, an accent, a subscript and a superscript: \lambda_{cc}.",
    )
    text = _STYLE.sub("", source.strip().strip("$"))
    accent = _ACCENT.search(text)
    text = re.sub(r"\\([A-Za-z]+)\s*", lambda m: _COMMANDS.get(m[1], "\\"), _ACCENT.sub("", text, count=1))
    text = re.sub(r"'+", lambda m: "^{" + "′" * len(m[0]) + "}", text)
    parts = {"": "", "_": "", "^": ""}
    slot, depth = "", 0
    for character in text:
        depth += (character == "{") - (character == "}")
        if character in "_^" and depth == 0 and not parts[character] and parts[""]:
            slot = character
        elif character.isalnum() or character in ",.+-*′∞()/" or (character == " " and depth):
            if depth == 0 and parts[slot] and slot:
                raise refusal
            parts[slot] += character
        elif character not in "{} " or depth < 0:
            raise refusal
    if depth or not parts[""] or (slot and not parts[slot]):
        raise refusal
    kind = accent[1].removeprefix("wide").replace("overline", "bar") if accent else ""
    return Glyph(parts[""].strip(), parts["_"].strip(), parts["^"].strip(), kind)
