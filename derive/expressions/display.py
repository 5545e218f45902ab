"""Maths in prose. A subset of LaTeX is read for its looks alone and spelled again, so none of it reaches TeX raw."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from derive import limits
from derive.errors import InputError
from derive.expressions.names import GREEK
from derive.expressions.notation import Glyph
from derive.expressions.syntax import mistake
from derive.expressions.typeset import Typesetter

Spelling = Callable[[Typesetter], str]

# The names of signs, as `Typesetter.sign` knows them.
_SIGNS = {"=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "approx", "·": "cdot", "×": "times", "−": "-", "≪": "ll"}
_SIGNS |= {"≫": "gg", "→": "to", "∞": "inf", "±": "pm", "∓": "mp", "…": "dots", "∈": "in", "~": "thin", "%": "percent"}
_SIGNS |= {character: character for character in "+-<>,!/:;|*'"}
_SIGNS |= {rf"\{name}": name for name in ("approx", "cdot", "times", "ll", "gg", "to", "pm", "mp", "dots")}
_SIGNS |= {rf"\{name}": name for name in ("in", "sim", "partial", "cap", "cup")}
_SIGNS |= {r"\le": "<=", r"\leq": "<=", r"\ge": ">=", r"\geq": ">=", r"\ne": "!=", r"\neq": "!=", r"\infty": "inf"}
_SIGNS |= {r"\wedge": "and", r"\land": "and", r"\vee": "or", r"\lor": "or", r"\neg": "not", r"\lnot": "not"}
_SIGNS |= {r"\oplus": "xor", r"\ldots": "dots", r"\cdots": "dots", r"\rightarrow": "to", r"\mid": "|", r"\%": "percent"}
_SIGNS |= dict.fromkeys((r"\,", r"\;", r"\:", r"\ ", r"\quad"), "thin")
_LETTERS = {rf"\{name}": letter for name, letter in GREEK.items()}
_LETTERS |= {r"\varepsilon": "ε", r"\varphi": "φ", r"\ell": "ℓ"}
_BIG = {r"\sum": "sum", r"\prod": "product", r"\int": "integral"}
_FUNCTIONS = {rf"\{name}" for name in ("exp", "ln", "log", "sin", "cos", "min", "max", "lim", "det")}
_CLOSING = {"(": ")", "[": "]", r"\{": r"\}", "{": "}"}
_ARGUMENTS = dict.fromkeys((r"\frac", r"\dfrac", r"\tfrac"), (2, "fraction")) | {r"\binom": (2, "binomial")}
_ARGUMENTS |= {r"\sqrt": (1, "radical"), r"\overline": (1, "overline"), r"\bar": (1, "overline")}
_TOKEN = re.compile(
    r"\\(?:text|mathrm|operatorname)\s*\{(?P<words>[^{}\\]*)\}|\d+(?:(?:\.|\{,\})\d+)?|\\[A-Za-z]+|\\.|\S", re.DOTALL
)


@dataclass(frozen=True)
class Display:
    """Maths that is only shown, never computed with."""

    source: str
    spell: Spelling


def read_display(source: str) -> Display:
    """The maths between two dollar signs, ready for any typesetter."""
    return Display(source, _Reader(source).row(None, 0))


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.tokens = [m for m in _TOKEN.finditer(source) if m[0] not in (r"\left", r"\right", r"\!")][::-1]

    def peek(self) -> str | None:
        return self.tokens[-1][0] if self.tokens else None

    def mistake(self, message: str) -> InputError:
        position = self.tokens[-1].start() if self.tokens else len(self.source)
        return mistake(self.source, position, message, r"For a dollar sign that is not maths, write \$.")

    def row(self, closing: str | None, depth: int) -> Spelling:
        limits.check("nesting", depth, "the nesting depth of a formula")
        parts = []
        while self.peek() != closing:
            parts.append(self.scripted(depth))
        if closing:
            self.tokens.pop()
        return lambda out: " ".join(part(out) for part in parts)

    def scripted(self, depth: int) -> Spelling:
        big = _BIG.get(self.peek() or "")
        if big:
            self.tokens.pop()
        base = None if big else self.atom(depth)
        scripts: dict[str, Spelling] = {}
        while (mark := self.peek()) in ("_", "^") and mark is not None and mark not in scripts:
            self.tokens.pop()
            scripts[mark] = self.atom(depth + 1)

        def spell(out: Typesetter) -> str:
            sub, sup = (scripts[mark](out) if mark in scripts else "" for mark in "_^")
            return out.scripted(base(out), sub, sup) if base else out.big(big or "", sub, sup)

        return spell

    def atom(self, depth: int) -> Spelling:
        limits.check("nesting", depth, "the nesting depth of a formula")
        text = self.peek()
        if text is None:
            raise self.mistake("the maths ends too early")
        known = text in _CLOSING or text in _SIGNS or text in _LETTERS or text in _FUNCTIONS or text in _ARGUMENTS
        words = self.tokens[-1]["words"]
        if not (known or text[0].isalnum() or words is not None or text == "."):
            raise self.mistake(f"'{text}' cannot be typeset here")
        self.tokens.pop()
        if words:
            return lambda out: out.text(words)
        if words is not None or text in _FUNCTIONS:
            name = text[1:] if words is None else ""
            return lambda out: f"{out.text(name)} {out.sign('thin')}"
        if text in _CLOSING:
            inner, kind = self.row(_CLOSING[text], depth + 1), text[-1] + _CLOSING[text][-1]
            return inner if text == "{" else lambda out: out.fenced(inner(out), kind)
        if text in _ARGUMENTS:
            count, method = _ARGUMENTS[text]
            arguments = [self.atom(depth + 1) for _ in range(count)]
            return lambda out: str(getattr(out, method)(*(argument(out) for argument in arguments)))
        if text in _SIGNS or text == ".":
            return lambda out: out.sign(_SIGNS.get(text, text))
        if text[0] in "0123456789":
            return lambda out: out.digits(text.replace("{,}", "."))
        return lambda out: out.glyph(Glyph(_LETTERS.get(text, text)))
