"""Reads a PDF back with pdfplumber, which the product does not use."""

import io
import unicodedata
from functools import lru_cache

import pdfplumber


@lru_cache(maxsize=1)
def _pages(content):
    """For each page its width, its images, and its letters and rules."""
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        return [(page.width, page.images, [*page.chars, *page.lines, *page.rects]) for page in pdf.pages]


def text_of(path):
    """Without spaces, which depend on the engine's kerning, and with maths letters as plain ones."""
    return squeezed("".join(mark.get("text", "") for _, _, marks in _pages(path.read_bytes()) for mark in marks))


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split()).replace("\u200b", "").replace("\u00ad", "")


def assert_within_margins(path, columns=1):
    margin = 80 if columns == 1 else 46
    for number, (width, images, marks) in enumerate(_pages(path.read_bytes()), 1):
        visible = [mark for mark in marks if mark.get("text", "x").strip()]
        assert min(mark["x0"] for mark in visible) > margin - 4, f"page {number}"
        assert max(mark["x1"] for mark in visible) < width - margin + 4, f"page {number}"
        assert not images, "figures are vector graphics"
