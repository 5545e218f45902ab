"""Maths spelled in LaTeX. It needs only amsmath, so it also works in Jupyter."""

import re
from collections.abc import Sequence

from derive.expressions.names import GREEK_NAMES
from derive.expressions.notation import Glyph
from derive.expressions.typeset import Typesetter

_SIGNS = {"==": "=", "!=": r"\neq", "<=": r"\leq", ">=": r"\geq", "approx": r"\approx", "and": r"\wedge"}
_SIGNS |= {"or": r"\vee", "xor": r"\oplus", "not": r"\neg", "cdot": r"\cdot", "times": r"\times", "thin": r"\,"}
_SIGNS |= {"inf": r"\infty", "percent": r"\%", "dots": r"\ldots", "'": r"{}^{\prime}"}
_SIGNS |= {name: rf"\{name}" for name in ("partial", "ll", "gg", "to", "pm", "mp", "in", "sim", "cap", "cup")}
_SIGNS |= {"space": r"\;", "indent": r"\quad {}", "glue": "{}"}  # after {}, a leading + is spaced as an operator
# TeX has no commands for the Greek letters that look like Latin ones.
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_LETTERS = {letter: rf"\{name}" for letter, name in GREEK_NAMES.items()} | _LIKE_LATIN
_LETTERS |= {"ε": r"\varepsilon", "φ": r"\varphi", "∞": r"\infty", "′": r"\prime", "ℓ": r"\ell"}
_ESCAPES = {character: "\\" + character for character in "#$%&_{}"}
_ESCAPES |= {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
_FENCES = {"()": ("(", ")"), "||": ("|", "|"), "floor": (r"\lfloor ", r"\rfloor")}
_FENCES |= {"[]": ("[", "]"), "{}": (r"\{", r"\}")}
_PIECE = re.compile(f"[{''.join(_LETTERS)},*+]|[^{''.join(_LETTERS)},*+]+")
_TALL = re.compile(r"\\(frac|sum|prod|int|binom|left|begin)")


class Latex(Typesetter):
    """Spells maths for TeX's maths mode."""

    def glyph(self, glyph: Glyph, bold: bool = False) -> str:
        base = self._letters(glyph.base)
        if bold:
            base = rf"\mathbf{{{base}}}" if glyph.base.isascii() else rf"\boldsymbol{{{base}}}"
        if glyph.accent:
            base = rf"\{glyph.accent}{{{base}}}"
        return self.scripted(base, self._letters(glyph.sub), self._letters(glyph.sup))

    def _letters(self, letters: str) -> str:
        def spell(piece: str) -> str:
            bare = piece.isascii() and (piece.isdigit() or (len(piece) == 1 and (piece.isalpha() or piece in ",*+")))
            return _LETTERS.get(piece) or (piece if bare else self.text(piece))

        return " ".join(map(spell, _PIECE.findall(letters)))

    def text(self, words: str) -> str:
        if words.isascii() and words.isalnum():
            return rf"\mathrm{{{words}}}"
        return rf"\text{{{self.escaped(words)}}}"

    def escaped(self, words: str) -> str:
        """Text in which no character is special to TeX."""
        return "".join(_ESCAPES.get(character, character) for character in words)

    def sign(self, name: str) -> str:
        return _SIGNS.get(name, name)

    def digits(self, number: str) -> str:
        return number if self.decimal_mark == "." else number.replace(".", f"{{{self.decimal_mark}}}")

    def fenced(self, inner: str, kind: str = "()") -> str:
        left, right = _FENCES[kind]
        return rf"\left{left}{inner}\right{right}" if _TALL.search(inner) else f"{left}{inner}{right}"

    def fraction(self, above: str, below: str) -> str:
        return rf"\frac{{{above}}}{{{below}}}"

    def scripted(self, base: str, sub: str, sup: str) -> str:
        base = f"{{{base}}}" if (sub and "_" in base) or (sup and base.endswith("}") and "^" in base) else base
        return base + (f"_{{{sub}}}" if sub else "") + (f"^{{{sup}}}" if sup else "")

    def radical(self, inner: str) -> str:
        return rf"\sqrt{{{inner}}}"

    def overline(self, inner: str) -> str:
        return rf"\overline{{{inner}}}"

    def boxed(self, inner: str) -> str:
        return rf"\boxed{{{inner}}}"

    def binomial(self, top: str, bottom: str) -> str:
        return rf"\binom{{{top}}}{{{bottom}}}"

    def big(self, operator: str, below: str, above: str) -> str:
        command = {"sum": r"\sum", "product": r"\prod", "integral": r"\int"}[operator]
        return self.scripted(command, below, above)

    def applied(self, function: str, arguments: Sequence[str]) -> str:
        inner = self.fenced(", ".join(arguments))
        return function + (r"\!" if inner.startswith(r"\left") else "") + inner

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        # amsmath's own matrices stop at ten columns.
        lines = [" & ".join(row) for row in rows]
        body = (r" \\[1ex] " if any(map(_TALL.search, lines)) else r" \\ ").join(lines)
        return rf"\left(\begin{{array}}{{@{{}}{'c' * len(rows[0])}@{{}}}}{body}\end{{array}}\right)"
