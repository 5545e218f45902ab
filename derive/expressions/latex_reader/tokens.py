"""LaTeX to tokens. As in TeX, a letter or a digit is a token of its own, and spacing means nothing."""

import re
import unicodedata
from typing import NamedTuple

from derive.errors import InputError, suggest
from derive.expressions.names import GREEK, SUBSCRIPTS, SUPERSCRIPT_DIGITS
from derive.expressions.syntax import mistake


class Token(NamedTuple):
    """`kind` is `letter`, `digit`, `begin`, `finish`, `end`, a sign such as `+`, or a command such as `\\frac`.

    `gap` says what parts it from the token before: nothing (0), a space (1), or a wide space such as \\quad (2).
    `font` is the command, such as \\text, whose argument a brace opens.
    """

    kind: str
    text: str
    start: int
    gap: int = 0
    font: str = ""


def _commands(words: str) -> frozenset[str]:
    return frozenset("\\" + word for word in words.split())


FUNCTIONS = _commands("exp ln log sin cos sinh cosh min max")
ACCENTS = {r"\bar": "bar", r"\hat": "hat", r"\tilde": "tilde", r"\dot": "dot"}
_STRUCTURES = _commands(
    "frac binom sqrt sum prod int lfloor rfloor lceil rceil over choose infty partial not and or xor approx"
) | {"\\\\"}
_SPACES = _commands(", ; : ! > thinspace medspace thickspace enspace") | {"\\ ", "\\\n"}
_WIDE_SPACES = _commands("quad qquad hfill eqno")
_SIZES = _commands("left middle right")
_SIZES |= {rf"\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")}
_WITHOUT_MEANING = _commands(
    "displaystyle textstyle limits nolimits nonumber notag rm it bf text textrm textit mathrm mathit mathbf mathsf "
    "boldsymbol bm mbox operatorname mathop ensuremath mathstrut ( ) [ ]"
)
TEXT_FONTS = _commands("text textrm textit mbox")
_WORD_FONTS = TEXT_FONTS | _commands("mathrm mathit mathsf operatorname")
_LETTERS = {f"\\{name}": letter for name, letter in GREEK.items()}
_LETTERS |= {f"\\up{name}": letter for name, letter in GREEK.items() if name.islower()}
_LETTERS |= {r"\varepsilon": "ε", r"\varphi": "φ", r"\varrho": "ρ", r"\vartheta": "θ", r"\ell": "l"}
_SYNONYMS = {
    spelling: kind
    for kind, spellings in {
        "*": r"\cdot \times \ast · ⋅ ∙ × ∗",
        "-": "− –",
        "/": r"\div ÷",
        "'": r"\prime ′",
        "=": r"\equiv \triangleq \coloneqq :=",
        r"\approx": r"\simeq \cong \sim ≈",
        r"\frac": r"\dfrac \tfrac \cfrac \nicefrac \sfrac",
        r"\sinh": r"\sh",
        r"\cosh": r"\ch",
        r"\binom": r"\dbinom \tbinom",
        r"\bar": r"\overline",
        r"\hat": r"\widehat",
        r"\tilde": r"\widetilde",
        r"\sum": "∑",
        r"\prod": "∏",
        r"\int": "∫",
        r"\lfloor": "⌊",
        r"\rfloor": "⌋",
        r"\lceil": "⌈",
        r"\rceil": "⌉",
        r"\infty": "∞",
        r"\not": r"\neg \lnot ¬",
        r"\and": r"\wedge \land \cap ∧",
        r"\or": r"\vee \lor \cup ∨",
        r"\xor": r"\oplus ⊕",
        "[": r"\lbrack",
        "]": r"\rbrack",
        r"\{": r"\lbrace",
        r"\}": r"\rbrace",
        "|": r"\vert \lvert \rvert",
    }.items()
    for spelling in spellings.split()
}
_SIGNS = frozenset("+-*/^_=()[]{}|!,.;'&") | {r"\{", r"\}"}
_KNOWN = _SIGNS | _STRUCTURES | FUNCTIONS | ACCENTS.keys()
_REFUSALS = {
    **dict.fromkeys((r"\pm", r"\mp", "±", "∓"), "It stands for two formulas; write each one out."),
    **dict.fromkeys((r"\dots", r"\ldots", r"\cdots", r"\vdots", "…"), r"Write the terms out, or use \sum or \prod."),
    **dict.fromkeys(("%", r"\%"), "Write a percentage as a fraction, and leave comments out."),
    **dict.fromkeys((r"\le", r"\leq", r"\ge", r"\geq", "<", ">"), "An inequality goes under the key 'holds'."),
    "√": r"Write \sqrt{...}, which shows where the root ends.",
    **dict.fromkeys("\b\f\t\r\a\v\x1b", "In YAML's double quotes a backslash is an escape; use single quotes."),
}
_PIECE = re.compile(
    rf"""(?P<space>[ \n\u00a0\u2000-\u200b\u202f\u2060\ufeff~$]+|\t(?![a-z])|\r\n|\\(?:text|mbox)\s*\{{\s+\}})
    |(?P<ignored>\\(?:tag\*?|label|hspace\*?)\s*\{{[^{{}}]*\}}|\\(?:left|right)\s*\.
        |(?<=\\\\)\*?\[\s*-?[\d.]+\s*(?:pt|mm|cm|em|ex|in)\s*\]
        |(?<=[-+&])\{{\}}|(?<=[-+&][ ])\{{\}}|(?<![_^}}A-Za-z])\{{\}}(?=\s*[-+=]))
    |\\begin\s*\{{(?P<begin>[A-Za-z]+)\*?\}}(?:(?<=array\}})\s*\{{(?:[lcr| ]|@\{{\}})*\}})?
    |\\end\s*\{{(?P<finish>[A-Za-z]+)\*?\}}
    |(?P<comma>\{{,\}})
    |\\(?:mathrm|operatorname|text)\s*\{{(?P<function>exp|ln|log|sinh?|cosh?|sh|ch|min|max)\}}
    |(?<![A-Za-z])(?P<bare>exp|ln)(?=\s*(?:[(\[]|\\left))
    |(?P<superscript>[⁻⁺]?[{SUPERSCRIPT_DIGITS}]+)
    |(?P<subscript>[{SUBSCRIPTS}]+)
    |(?P<other>:=|\\[A-Za-z]+|\\.|.)""",
    re.VERBOSE | re.DOTALL,
)


def tokens_of(source: str) -> list[Token]:
    """The tokens, without the final `end`."""
    found: list[Token] = []
    gap, after_word, font = 0, False, ""
    for match in _PIECE.finditer(source):
        group, text = str(match.lastgroup), match[str(match.lastgroup)]
        if group == "space" or text in _SPACES or text in _WIDE_SPACES:
            # The space that ends a command's name, as in `\Delta T`, parts nothing.
            gap = max(gap, 2 if text in _WIDE_SPACES else int(not (after_word and group == "space")))
        elif group != "ignored" and text not in _WITHOUT_MEANING and text not in _SIZES:
            for kind, content in _meaning(source, match.start(), group, text):
                found.append(Token(kind, content, match.start(), gap, font if kind == "{" else ""))
                gap = 0
        if group != "space":
            font = text if text in _WORD_FONTS else ""
        after_word = text in _LETTERS
    return found


def _meaning(source: str, position: int, group: str, text: str) -> list[tuple[str, str]]:
    if group in ("begin", "finish", "comma"):
        return [(group, text.strip("{}"))]
    if group in ("function", "bare"):
        return [(_SYNONYMS.get("\\" + text, "\\" + text), text)]
    if group in ("superscript", "subscript"):
        characters = unicodedata.normalize("NFKC", text)
        inner = [part for character in characters for part in _meaning(source, position, "other", character)]
        return [("^" if group == "superscript" else "_", text), ("{", "{"), *inner, ("}", "}")]
    if (kind := _SYNONYMS.get(text, text)) in _KNOWN:
        return [(kind, text)]
    if text.isascii() and text.isdigit():
        return [("digit", text)]
    # NFKC turns the micro sign into μ, and an italic 𝜆 copied from a PDF into λ.
    letter = _LETTERS.get(text) or unicodedata.normalize("NFKC", text)
    if len(letter) == 1 and letter.isalpha():
        return [("letter", letter)]
    raise _unknown(source, position, text)


def _unknown(source: str, position: int, text: str) -> InputError:
    if text.startswith("\\") and len(text) > 1:
        commands = [name for name in (*_LETTERS, *_KNOWN, *_SYNONYMS) if name.startswith("\\")]
        close = suggest(text, sorted(commands))
        hint = _REFUSALS.get(text) or (close if close.startswith("Did") else "Write out what it stands for.")
        return mistake(source, position, f"the command {text} is not understood", hint)
    return mistake(source, position, f"unexpected character {text!r}", _REFUSALS.get(text, ""))
