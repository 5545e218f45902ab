"""What papers write of a law G: g^*(s) and its derivatives, G(x), its complement, g(x) and the moments m_G."""

import re
from typing import NamedTuple

from derive.expressions.latex_reader.symbols import Vocabulary
from derive.expressions.latex_reader.tokens import ACCENTS, Token
from derive.expressions.notation import Glyph
from derive.expressions.syntax import Syntax

_TRANSFORM_MARKS = re.compile(r"(\*{0,2})(?:('*)|\((\d)\))")


class LawSymbol(NamedTuple):
    """`meaning` is `transform`, `moment`, `cdf`, `survival`, `survival transform` or `pdf`; `order` counts primes.

    Its argument begins at the token `end`. With `is_open`, the brace of an accent closes after the argument.
    """

    law: str
    meaning: str
    order: int
    end: int
    is_open: bool = False

    def applied(self, position: int, argument: Syntax | None = None) -> Syntax:
        """Its tree in the plain language."""

        def node(kind: str, text: str, *children: Syntax) -> Syntax:
            return Syntax(kind, position, text, children)

        law, order = node("name", self.law), node("number", str(self.order))
        if argument is None:
            return node("call", "moment", law, order)
        if self.meaning in ("cdf", "pdf"):
            return node("call", self.meaning, law, argument)
        if self.meaning == "transform":
            moment = node("call", "moment", law, order, argument)
            return node("*", "bracketed", node("neg", "", moment)) if self.order % 2 else moment
        part = node("call", "cdf" if self.meaning == "survival" else "laplace", law, argument)
        rest = node("*", "bracketed", node("+", "", node("number", "1"), node("neg", "", part)))
        if self.meaning == "survival":
            return rest
        if (argument.kind, argument.text) == ("number", "0"):
            return node("call", "mean", law)
        return node("*", "fraction", rest, node("inverse", "", argument))


def law_symbol(tokens: list[Token], start: int, vocabulary: Vocabulary) -> LawSymbol | None:
    """The one that begins at this token, if any. A declared name that is printed so comes first."""
    if not vocabulary.laws:
        return None
    i, accent = start, ACCENTS.get(tokens[start].kind, "")
    i += bool(accent)
    is_open = tokens[i].kind == "{" and bool(accent)
    i += is_open
    if tokens[i].kind != "letter":
        return None
    letter, scripts = tokens[i].text, {"_": "", "^": ""}
    i += 1
    while True:
        kind = tokens[i].kind
        if kind == "}" and is_open:
            i, is_open = i + 1, False
        elif kind == "'":
            i, scripts["^"] = i + 1, scripts["^"] + "'"
        elif kind == "{" and tokens[i + 1].kind == "}" and tokens[i + 2].kind in ("'", "^"):
            i += 2
        elif kind in scripts:
            text, i = _script(tokens, i + 1)
            scripts[kind] += text
        else:
            break
    sub, sup = scripts["_"], scripts["^"]
    if vocabulary.is_other_than_a_law(Glyph(letter, sub, sup.replace("'", "′"), accent)):
        return None
    if letter == "m" and not accent and not vocabulary.is_other_than_a_law(Glyph(letter, sub)):
        for name, glyphs in vocabulary.laws.items():
            if glyphs.mean.sub == sub and (order := re.fullmatch(r"\((\d)\)|", sup)):
                return LawSymbol(name, "moment", int(order[1] or 1), i)
    marks = _TRANSFORM_MARKS.fullmatch(sup)
    if tokens[i].kind != "(" or not marks:
        return None
    for name, glyphs in vocabulary.laws.items():
        if Glyph(letter, sub) in (glyphs.cdf, glyphs.density):
            order_ = int(marks[3] or len(marks[2]))
            meaning = _meaning(Glyph(letter, sub) == glyphs.cdf, accent, bool(marks[1]), order_)
            return LawSymbol(name, meaning, order_, i, is_open) if meaning else None
    return None


def _meaning(is_capital: bool, accent: str, is_starred: bool, order: int) -> str:
    if (accent in ("tilde", "hat") and not is_starred) or (is_starred and not accent):
        return "transform"
    if accent == "bar" and is_capital and not order:
        return "survival transform" if is_starred else "survival"
    if accent or order > is_capital:
        return ""
    return "cdf" if is_capital and not order else "pdf"


def _script(tokens: list[Token], start: int) -> tuple[str, int]:
    """The text of one token or of a group in braces, and the place after it."""
    text, depth = "", 0
    for i in range(start, len(tokens) - 1):
        kind = tokens[i].kind
        depth += (kind == "{") - (kind == "}")
        text += tokens[i].text if kind in ("letter", "digit") else "" if kind in ("{", "}", "^") else kind
        if depth <= 0:
            return text, i + 1
    return text, len(tokens) - 1
