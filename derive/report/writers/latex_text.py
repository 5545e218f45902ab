"""Any text as LaTeX that prints just that text under pdfLaTeX."""

import re
import unicodedata
from collections.abc import Callable

from pylatex.utils import escape_latex

from derive.expressions.latex import Latex
from derive.expressions.names import GREEK_NAMES
from derive.expressions.notation import Glyph, Notation
from derive.report.language import Language

_CYRILLIC_RUN = re.compile("([Ѐ-џҐґ]+(?:[ ,.’-]+[Ѐ-џҐґ]+)*)")
_LATIN_RUN = re.compile("([A-Za-zÀ-ÖØ-öø-ſ]+(?: [A-Za-zÀ-ÖØ-öø-ſ]+)*)")
# What the T1 and T2A font encodings hold beyond ASCII, less the few letters that LaTeX cannot compose.
_SET_DIRECTLY = re.compile("(?![ĦħĸĿŀŉŦŧſЀЍѐѝ])[¡-ſЀ-џҐґ–—‘’“”„†‡•…‰€№™]")
# Each character, followed by its spelling in a formula.
_MATHS = r"""
    −- ≤\leq ≥\geq ≠\neq ≈\approx ≪\ll ≫\gg →\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ∞\infty ∧\wedge ∨\vee
    ∈\in ∑\sum ∏\prod √\surd ∂\partial ∼\sim ⋅\cdot ∙\cdot ∗\ast ∓\mp ∩\cap ∪\cup ∅\emptyset ≡\equiv ⊕\oplus ′{}^\prime
    << >> ||
"""
_AS_MATHS = {entry[0]: entry[1:] for entry in _MATHS.split()}
_AS_TEXT = {"\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,", "\u200b": r"\hspace{0pt}", "\u00ad": r"\-", "ʼ": "'"}
_AS_TEXT |= {"\u2011": "-", "\u2010": "-", "-": "-", "*": "{*}"}
_AS_TEXT |= {'"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "^": r"\textasciicircum{}"}
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=')(?=')")


class SafeLatex(Latex):
    """Also notes whether Cyrillic was used, and tells `on_missing` of each character that the fonts lack.

    TeX's Cyrillic fonts have one glyph for і and i. So that either can be searched for in the PDF, those fonts set only
    Cyrillic words, and the template maps that glyph to і. Words in the document's other script are marked.
    """

    def __init__(self, notation: Notation, language: Language, on_missing: Callable[[str], None]) -> None:
        super().__init__(notation, language.decimal_mark)
        self.on_missing = on_missing
        self.has_cyrillic = False
        english = language.code == "en"
        self._foreign, self._mark = (_CYRILLIC_RUN, r"\derivecyrillic") if english else (_LATIN_RUN, r"\derivelatin")

    def escaped(self, words: str) -> str:
        """Running text in which nothing acts as markup."""
        words = unicodedata.normalize("NFC", words)
        self.has_cyrillic = self.has_cyrillic or bool(_CYRILLIC_RUN.search(words))
        runs = (
            "{}".join("".join(map(self._character, part)) for part in _LIGATURE.split(run))
            for run in self._foreign.split(words)
        )
        return "".join(f"{self._mark}{{{run}}}" if i % 2 else run for i, run in enumerate(runs))

    def _character(self, character: str) -> str:
        if character in _AS_TEXT:
            return _AS_TEXT[character]
        if character in _AS_MATHS:
            return rf"\ensuremath{{{_AS_MATHS[character]}}}"
        if character.isspace():
            return " "
        if character.isascii() and character.isprintable():
            return str(escape_latex(character))
        if _SET_DIRECTLY.match(character):
            return character
        if character in GREEK_NAMES:
            return rf"\ensuremath{{{self.glyph(Glyph(character))}}}"
        kind, _, _ = unicodedata.decomposition(character).partition(" ")
        if (simple := unicodedata.normalize("NFKC", character)) != character:
            script = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}.get(kind, "")
            return f"{script}{{{self.escaped(simple)}}}"
        self.on_missing(character)
        return f"{{[}}U+{ord(character):04X}{{]}}"
