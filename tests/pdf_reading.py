"""Reads a PDF back with pdfplumber, which the product does not use."""

import unicodedata

import pdfplumber


def text_of(path):
    """Without spaces, which depend on the engine's kerning, and with maths letters as plain ones."""
    with pdfplumber.open(path) as pdf:
        return squeezed("".join(char["text"] for page in pdf.pages for char in page.chars))


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split()).replace("\u200b", "")


def assert_within_margins(path, columns=1):
    margin = 80 if columns == 1 else 46
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            marks = [mark for mark in (*page.chars, *page.lines, *page.rects) if mark.get("text", "x").strip()]
            assert min(mark["x0"] for mark in marks) > margin - 4, f"page {page.page_number}"
            assert max(mark["x1"] for mark in marks) < page.width - margin + 4, f"page {page.page_number}"
            assert not page.images, "figures are vector graphics"
