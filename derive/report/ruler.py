"""Widths of text and maths before they are typeset, in em, from the metrics of Computer Modern."""

from collections.abc import Sequence

from derive.expressions.display import Spelling
from derive.expressions.notation import Glyph
from derive.expressions.typeset import Typesetter

_UNIT = 0.04
_MARK, _TALL = "·", "↕"
_TEXT_WIDTHS = dict.fromkeys("iljI.,:;!'|()[]ft- \u00a0іїj", 0.33) | dict.fromkeys("rs", 0.4)
_TEXT_WIDTHS |= dict.fromkeys("_mwMW%@&жшщюыфм=+<>→", 0.85) | dict.fromkeys("bdhnpqu", 0.56)
_TEXT_WIDTHS["\u200b"] = 0.0
_ITALIC_WIDTHS = dict.fromkeys("ijltι", 0.4) | dict.fromkeys("mw", 0.88) | dict.fromkeys("MW", 1.08)
_ITALIC_WIDTHS |= dict.fromkeys("abcegopqrsρνε", 0.52)
_SIGN_WIDTHS = dict.fromkeys(("+", "-", "times", "xor", "pm", "mp"), 1.23) | dict.fromkeys(("and", "or"), 1.12)
_SIGN_WIDTHS |= {"cdot": 0.73, "thin": 0.17, ",": 0.45, "!": 0.28, "/": 0.5, "partial": 0.6, "inf": 1.0, "not": 0.67}
_SIGN_WIDTHS |= {"space": 0.28, "indent": 1.0, "glue": 0.0, ".": 0.28}
_RELATION_WIDTH = 1.34
_SCRIPT = 0.8


def text_width(text: str) -> float:
    """An estimate for upright text."""
    return sum(_TEXT_WIDTHS.get(c, 0.76 if c.isupper() else 0.5 if c.isascii() else 0.57) for c in text)


def _blank(width: float, tall: bool = False) -> str:
    return _MARK * round(width / _UNIT) + _TALL * tall


def _width(spelled: str) -> float:
    """The few characters that `Typesetter` writes by itself, such as digits, count half an em."""
    marks = spelled.count(_MARK)
    return marks * _UNIT + 0.5 * (len(spelled) - marks - spelled.count(" ") - spelled.count(_TALL))


class Ruler(Typesetter):
    """Spells maths as a run of marks whose length is its width, so that it measures just what the others print."""

    def measure(self, spelling: Spelling) -> float:
        """Its width in em."""
        return _width(spelling(self))

    def is_tall(self, spelling: Spelling) -> bool:
        """Whether it holds a stacked fraction, a big operator or a matrix."""
        return _TALL in spelling(self)

    def glyph(self, glyph: Glyph, bold: bool = False) -> str:
        base = glyph.base
        width = _ITALIC_WIDTHS.get(base, 0.82 if base.isupper() else 0.6) if len(base) == 1 else text_width(base)
        return self.scripted(_blank(width + 0.1 * bold), self.text(glyph.sub), self.text(glyph.sup))

    def text(self, words: str) -> str:
        return _blank(text_width(words))

    def sign(self, name: str) -> str:
        return _blank(_SIGN_WIDTHS.get(name, _RELATION_WIDTH))

    def digits(self, number: str) -> str:
        return _blank(text_width(number))

    def fenced(self, inner: str, kind: str = "()") -> str:
        return inner + _blank(1.8 if _TALL in inner else 0.78)

    def fraction(self, above: str, below: str) -> str:
        return _blank(max(_width(above), _width(below)) + 0.24, tall=True)

    def scripted(self, base: str, sub: str, sup: str) -> str:
        return base + (_blank(_SCRIPT * max(_width(sub), _width(sup)) + 0.05) if sub or sup else "")

    def radical(self, inner: str) -> str:
        return inner + _blank(1.0)

    def overline(self, inner: str) -> str:
        return inner

    def binomial(self, top: str, bottom: str) -> str:
        return self.fenced(self.fraction(top, bottom))

    def big(self, operator: str, below: str, above: str) -> str:
        bounds = _SCRIPT * max(_width(below), _width(above))
        return _blank((1.0 + bounds if operator == "integral" else max(1.45, bounds)) + 0.34, tall=True)

    def applied(self, function: str, arguments: Sequence[str]) -> str:
        return function + self.fenced(self.sign(",").join(arguments))

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return _blank(sum(max(map(_width, column)) + 1 for column in zip(*rows, strict=True)) + 1.2, tall=True)
