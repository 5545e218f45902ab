"""Maths in the LaTeX that pandoc turns into Word's equations."""

import re
from collections.abc import Sequence

from derive.expressions.display import Spelling
from derive.expressions.latex import Latex

# LibreOffice marks an operator as a mistake unless something stands on both sides of it.
_NOTHING = "\\text{\u200b}"
_SIGNS = {"glue": _NOTHING, "indent": rf"\quad {_NOTHING}", "*": r"\text{*}", "|": r"\text{|}", "/": r"\text{/}"}
_SIGNS["'"] = r"\text{′}"
_FENCES = {"{}": (r"\{", r"\}"), "floor": (r"\lfloor", r"\rfloor")}
_OPERATOR = r"(?:[=<>+-]|\\(?:approx|[lg]eq|neq|ll|gg|to|times|cdot|wedge|vee|sim|in))"


class WordMaths(Latex):
    """Differs from `Latex` where pandoc does not read it as TeX does."""

    def alone(self, spelling: Spelling) -> str:
        """The source of a whole equation, which may start or end with an operator."""
        source = spelling(self).strip()
        before = not source or (re.match(rf"{_OPERATOR}(?![a-z])", source) and source[0] != "-")
        return _NOTHING * bool(before) + source + _NOTHING * bool(re.search(f"{_OPERATOR}$", source))

    def _letters(self, letters: str) -> str:
        return super()._letters(letters).replace("*", _SIGNS["*"])

    def text(self, words: str) -> str:
        return rf"\text{{{self.escaped(words)}}}" if words else ""

    def escaped(self, words: str) -> str:
        """Braces also keep hyphens from joining into a dash."""
        return re.sub("(?<=-)-", "{-}", super().escaped(words))

    def sign(self, name: str) -> str:
        return _SIGNS.get(name) or super().sign(name)

    def digits(self, number: str) -> str:
        # Word would put a space after a decimal comma that is not text.
        marked = number.replace(".", self.decimal_mark)
        return number if marked == number else self.text(marked)

    def applied(self, function: str, arguments: Sequence[str]) -> str:
        return function + self.fenced(", ".join(arguments))

    def fenced(self, inner: str, kind: str = "()") -> str:
        """Always a pair: pandoc would take an opening bracket alone for the operand of a sum."""
        left, right = _FENCES.get(kind) or (kind[0], kind[1])
        return rf"\left{left} {inner or _NOTHING}\right{right}"

    def boxed(self, inner: str) -> str:
        """Underlined too, since LibreOffice draws no frames."""
        return super().boxed(rf"\underline{{{inner}}}")

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return r"\begin{pmatrix}" + r" \\ ".join(" & ".join(row) for row in rows) + r"\end{pmatrix}"
