"""The words and maths in figures, in Computer Modern like the page. User text is never read as markup."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from derive.expressions.latex import Latex
from derive.models.system import System
from derive.report import document as doc
from derive.report.breaks import JOINT

SIZE = 9.0
_MOST_LINES = 3
_MOST_LETTERS = 40  # on a line
# matplotlib's Computer Modern has TeX's old encoding, with other glyphs in the places of _ < > " and the like.
_IN_COMPUTER_MODERN = re.compile(r"[A-Za-z0-9 !#%&()*+,\-./:;=?@\[\]'\n]*")
_SPECIAL = {" ": r"\ ", "\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", "-": r"\text{-}", '"': "''"}
_SPECIAL |= {character: f"\\{character}" for character in "#$%_{}"}


class _MathText(Latex):
    """matplotlib's own dialect of LaTeX."""

    def text(self, words: str) -> str:
        return rf"\mathrm{{{''.join(_SPECIAL.get(character, f'{{{character}}}') for character in words)}}}"

    def sign(self, name: str) -> str:
        return {"glue": "", "indent": "", "space": r"\ "}.get(name, super().sign(name))

    def fraction(self, above: str, below: str) -> str:
        top, bottom = (f"({side})" if re.search(r" [-+] ", side) else side for side in (above, below))
        return f"{top}/({below})" if " " in below and bottom == below else f"{top}/{bottom}"


@dataclass(frozen=True)
class Label:
    """Text for matplotlib, with any maths between dollar signs."""

    text: str
    has_maths: bool
    family: str

    def font(self, size: float = SIZE) -> FontProperties:
        """Its family, with fallbacks for the glyphs that it lacks."""
        return FontProperties(family=[self.family, "STIXGeneral", "DejaVu Serif"], size=size, math_fontfamily="cm")

    def extent(self, size: float = SIZE) -> tuple[float, float]:
        """Width and height in points."""
        sizes = [_extent(Label(line, self.has_maths, self.family)) for line in self.text.split("\n")]
        return max(width for width, _ in sizes) * size / SIZE, sum(height for _, height in sizes) * size / SIZE


@cache
def _extent(label: Label) -> tuple[float, float]:
    width, height, _ = text_to_path.get_text_width_height_descent(label.text, label.font(), label.has_maths)
    return width, max(height, SIZE)


class Lettering:
    """Turns a phrase, user text or a SymPy object into a `Label`."""

    def __init__(self, document: doc.Document, as_text: Callable[[object, float], doc.Text]) -> None:
        self.maths = _MathText(document.notation, document.language.decimal_mark)
        self.as_text = as_text
        self.cyrillic = document.language.code != "en"

    def __call__(self, item: object) -> Label:
        inlines = self.as_text(item, 1000.0)
        has_maths = any(isinstance(inline, doc.Math) for inline in inlines)
        pieces, words = [], ""
        for inline in inlines:
            if isinstance(inline, doc.Math):
                pieces.append(f"${inline.spell(self.maths)}$")
            elif isinstance(inline, str | doc.Styled):
                raw = inline if isinstance(inline, str) else inline.text
                words += (text := raw.replace("\u200b", "").replace("\u00a0", " "))
                pieces.append(text.replace("$", r"\$").replace("\\\\$", "\\ \\$") if has_maths else text)
        plain = _IN_COMPUTER_MODERN.fullmatch(words) and not (self.cyrillic and re.search("[A-Za-z]", words))
        return Label("".join(pieces), has_maths, "cmr10" if plain else "STIXGeneral")

    def wrapped(self, text: str, letters: int) -> Label:
        """A name on up to three lines, broken only at its joints. Lines have `letters` letters, or more if need be."""
        tries = (_lines(text, most) for most in range(letters, _MOST_LETTERS))
        lines = next((x for x in tries if len(x) <= _MOST_LINES), None) or _lines(text, _MOST_LETTERS)
        shown = [line if len(line) <= _MOST_LETTERS else line[:_MOST_LETTERS] + "…" for line in lines[:_MOST_LINES]]
        if len(lines) > _MOST_LINES:
            shown[-1] += "…"
        return Label("\n".join(shown), False, self(" ".join(shown)).family)

    def component(self, system: System, name: str, letters: int, suffix: str = "") -> Label:
        """Its `about` text if that fits a box and tells it from the others, or else its name."""
        about = system.by_name[name].about
        words = " ".join(about.split()).removesuffix(".")
        fits = words and len(_lines(words + suffix, letters + 4)) <= _MOST_LINES
        is_own = fits and sum(part.about == about for part in system.components) == 1
        return self.wrapped((words if is_own else name) + self.maths.notation.keyed(name) + suffix, letters)


def _lines(text: str, letters: int) -> list[str]:
    lines = [""]
    for word in JOINT.split(text):
        if lines[-1] and len((lines[-1] + word).rstrip()) > letters:
            lines.append("")
        lines[-1] += word
    return [line.strip() for line in lines]
