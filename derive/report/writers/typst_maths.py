"""Maths spelled in Typst."""

import re
from collections.abc import Sequence

from derive.expressions.names import GREEK_NAMES
from derive.expressions.notation import Glyph
from derive.expressions.typeset import Typesetter

_SIGNS = {"==": "=", "and": "and", "or": "or", "xor": "⊕", "not": "not", "cdot": "⋅", "inf": "∞", "partial": "∂"}
_SIGNS |= {"ll": "≪", "gg": "≫", "to": "→", "pm": "±", "mp": "∓", "dots": "…", "sim": "∼", "cap": "∩", "cup": "∪"}
_SIGNS |= {",": r"\,", ";": r"\;", "/": r'class("normal", \/)', "percent": "%", "'": "′", "|": 'class("normal", |)'}
_SIGNS |= {"space": "thick", "indent": 'quad class("normal", zws)', "glue": 'class("normal", zws)'}
_FENCES = {"()": (r"\(", r"\)"), "[]": (r"\[", r"\]"), "{}": (r"\{", r"\}"), "||": ("|", "|"), "floor": ("⌊", "⌋")}
_MATH_LETTERS = "".join(GREEK_NAMES) + "∞′ℓ"
_PIECE = re.compile(f"[{_MATH_LETTERS},*+]|[^{_MATH_LETTERS},*+]+")
_TALL = re.compile(r"\b(frac\(|sum|product|integral|binom\(|mat\()")


def quoted(text: str) -> str:
    """A Typst string, in which nothing is markup."""
    escaped = re.sub(r'[\\"]', r"\\\g<0>", text)
    return '"' + re.sub(r"[\x00-\x1f]", lambda control: f"\\u{{{ord(control[0]):x}}}", escaped) + '"'


class TypstMaths(Typesetter):
    """Spells for Typst's maths mode, with the helpers that the template defines."""

    def glyph(self, glyph: Glyph, bold: bool = False) -> str:
        base = self._letters(glyph.base)
        if bold:
            base = f"bold(upright({base}))" if glyph.base.isascii() else f"bold({base})"
        if glyph.accent:
            base = f"{'macron' if glyph.accent == 'bar' else glyph.accent}({base})"
        return self.scripted(base, self._letters(glyph.sub), self._letters(glyph.sup))

    def _letters(self, letters: str) -> str:
        def spell(piece: str) -> str:
            is_plain = piece.isascii() and (piece.isdigit() or (len(piece) == 1 and piece.isalpha()))
            if is_plain or piece in _MATH_LETTERS:
                return piece
            return self.sign(piece) if piece in (",", "*", "+") else self.text(piece)

        pieces = [spell(piece) for piece in _PIECE.findall(letters)]
        return f'class("normal", {" ".join(pieces)})' if len(pieces) > 1 else "".join(pieces)

    def text(self, words: str) -> str:
        return f"word({quoted(words)})" if words else ""

    def sign(self, name: str) -> str:
        return _SIGNS.get(name, name)

    def digits(self, number: str) -> str:
        if "." not in number or self.decimal_mark == ".":
            return number
        whole, _, fraction = number.partition(".")
        return f'class("normal", {whole} class("normal", \\{self.decimal_mark}) {fraction})'

    def fenced(self, inner: str, kind: str = "()") -> str:
        left, right = _FENCES[kind]
        return f"lr({left} {inner} {right}{'' if _TALL.search(inner) else ', size: #1em'})"

    def fraction(self, above: str, below: str) -> str:
        return f"frac({above or 'zws'}, {below or 'zws'})"

    def scripted(self, base: str, sub: str, sup: str) -> str:
        scripts = "".join(f", {place}: {script}" for place, script in (("b", sub), ("t", sup)) if script)
        return f"attach({base or 'zws'}{scripts})" if scripts else base

    def radical(self, inner: str) -> str:
        return f"sqrt({inner or 'zws'})"

    def overline(self, inner: str) -> str:
        return f"overline({inner or 'zws'})"

    def boxed(self, inner: str) -> str:
        formula = f'text(top-edge: "bounds", bottom-edge: "bounds", $display({inner})$)'
        return f'class("normal", #box(stroke: 0.5pt, inset: 0.2em, {formula}))'

    def binomial(self, top: str, bottom: str) -> str:
        return f"binom({top or 'zws'}, {bottom or 'zws'})"

    def big(self, operator: str, below: str, above: str) -> str:
        return self.scripted(operator, below, above)

    def applied(self, function: str, arguments: Sequence[str]) -> str:
        return function + " " + self.fenced(r"\, ".join(arguments))

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return f"mat({'; '.join(', '.join(row) for row in rows)})"
