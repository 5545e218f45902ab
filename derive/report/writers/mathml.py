"""Maths spelled in MathML Core, which browsers set without scripts or downloads."""

import re
from collections.abc import Sequence
from html import escape

from derive.expressions.display import Spelling
from derive.expressions.names import GREEK_NAMES
from derive.expressions.notation import Glyph
from derive.expressions.typeset import Typesetter

_OPERATORS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥", "approx": "≈", "and": "∧", "or": "∨", "xor": "⊕", "not": "¬"}
_OPERATORS |= {"cdot": "⋅", "times": "×", "-": "−", "ll": "≪", "gg": "≫", "to": "→", "pm": "±", "mp": "∓", "in": "∈"}
_OPERATORS |= {"sim": "∼", "cap": "∩", "cup": "∪"}
# These take no space around them.
_MARKS = {"inf": "∞", "partial": "∂", "percent": "%", "dots": "…", "'": "′", "*": "∗"} | {x: x for x in "/|.!"}
_SPACES = {"thin": 0.17, "space": 0.28, "indent": 1.0, "glue": 0.0}
_ACCENTS = {"hat": "^", "tilde": "~", "dot": "˙"}
_BIG = {"sum": "∑", "product": "∏", "integral": "∫"}
_MATH_LETTERS = "".join(GREEK_NAMES) + "∞′ℓ"
_PIECE = re.compile(f"[{_MATH_LETTERS},*+]|[^{_MATH_LETTERS},*+]+")
_TALL = re.compile("<mfrac|<mtable|<mo largeop")
# `Typesetter` writes a few characters by itself, such as the 10 of a power. They stand outside any token element.
_MARKUP_OR_BARE = re.compile(r"<(mi|mn|mo|mtext)\b[^>]*>[^<]*</\1>|<[^>]*>|(?P<bare>\d+|[^<])")
_SUBSCRIPTED = re.compile("<msub>((?:(?!</msub>).)*)</msub>")
_UNARY_MINUS = re.compile("(<mo>[^<]*</mo>)<mo>−")


def _element(name: str, *children: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{''.join(f'<mrow>{child}</mrow>' for child in children)}</{name}>"


def _upright(characters: str) -> str:
    return f'<mi mathvariant="normal">{escape(characters)}</mi>'


class MathML(Typesetter):
    """Spells fragments, which `formula` makes into an element of a page."""

    def formula(self, spelling: Spelling, is_large: bool = False) -> str:
        """A whole `math` element. If it `is_large`, its fractions and sums have the size of a display."""
        inner = _UNARY_MINUS.sub(r'\1<mo form="prefix">−', _MARKUP_OR_BARE.sub(self._token, spelling(self)))
        return f'<math displaystyle="true">{inner}</math>' if is_large else f"<math>{inner}</math>"

    def _token(self, match: re.Match[str]) -> str:
        bare = match["bare"]
        if bare is None or bare.isspace():
            return "" if bare else match[0]
        return self._letters(bare) if bare.isalnum() else self.sign(bare)

    def glyph(self, glyph: Glyph, bold: bool = False) -> str:
        base = f'<mtext class="bold">{escape(glyph.base)}</mtext>' if bold else self._letters(glyph.base)
        if glyph.accent == "bar":
            base = self.overline(base)
        elif glyph.accent:
            base = f'<mover accent="true"><mrow>{base}</mrow><mo>{_ACCENTS[glyph.accent]}</mo></mover>'
        return self.scripted(base, self._letters(glyph.sub), self._letters(glyph.sup))

    def _letters(self, letters: str) -> str:
        def spell(piece: str) -> str:
            if piece.isascii() and piece.isdigit():
                return self.digits(piece)
            if piece in (",", "*", "+") or (piece in _MATH_LETTERS and not piece.islower()):
                return _upright(_MARKS.get(piece, piece))
            is_letter = len(piece) == 1 and (piece in _MATH_LETTERS or (piece.isascii() and piece.isalpha()))
            return f"<mi>{piece}</mi>" if is_letter else self.text(piece)

        return "".join(map(spell, _PIECE.findall(letters)))

    def text(self, words: str) -> str:
        kept = escape(words).replace(" ", "\u00a0")  # a browser drops the ordinary spaces at either end
        return f"<mtext>{kept}</mtext>" if words else ""

    def sign(self, name: str) -> str:
        if name in _SPACES:
            # After an operand, even an empty one, a leading + is spaced as an operator.
            return f'<mspace width="{_SPACES[name]}em"></mspace>' + "<mi></mi>" * (name in ("glue", "indent"))
        return _upright(_MARKS[name]) if name in _MARKS else f"<mo>{escape(_OPERATORS.get(name, name))}</mo>"

    def digits(self, number: str) -> str:
        return f"<mn>{number.replace('.', self.decimal_mark)}</mn>"

    def fenced(self, inner: str, kind: str = "()") -> str:
        stretchy = "true" if _TALL.search(inner) else "false"
        left, right = (f'<mo stretchy="{stretchy}">{x}</mo>' for x in ("⌊⌋" if kind == "floor" else kind))
        return f"<mrow>{left}<mrow>{inner}</mrow>{right}</mrow>"

    def fraction(self, above: str, below: str) -> str:
        return _element("mfrac", above, below)

    def scripted(self, base: str, sub: str, sup: str) -> str:
        if not (sub or sup):
            return base
        if not sub and (subscripted := _SUBSCRIPTED.fullmatch(base)):  # the two scripts go one above the other
            return f"<msubsup>{subscripted[1]}<mrow>{sup}</mrow></msubsup>"
        return _element("m" + "sub" * bool(sub) + "sup" * bool(sup), base, *filter(None, (sub, sup)))

    def radical(self, inner: str) -> str:
        return _element("msqrt", inner)

    def overline(self, inner: str) -> str:
        # Few fonts have a bar that stretches.
        return f'<mrow class="overline">{inner}</mrow>'

    def boxed(self, inner: str) -> str:
        return f'<mrow class="boxed">{inner}</mrow>'

    def binomial(self, top: str, bottom: str) -> str:
        return self.fenced(_element("mfrac", top, bottom, attributes=' linethickness="0"'))

    def big(self, operator: str, below: str, above: str) -> str:
        name = "msubsup" if operator == "integral" else "munderover"
        return f'<{name}><mo largeop="true">{_BIG[operator]}</mo><mrow>{below}</mrow><mrow>{above}</mrow></{name}>'

    def applied(self, function: str, arguments: Sequence[str]) -> str:
        return function + self.fenced(self.sign(",").join(arguments))

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        lines = ("".join(_element("mtd", entry) for entry in row) for row in rows)
        return self.fenced(f"<mtable>{''.join(f'<mtr>{line}</mtr>' for line in lines)}</mtable>")
