"""Faults on the page that an engine lets pass in silence."""

import unicodedata

from derive.report.page import A4_WIDTH, Page

OVERFULL = "overfull line"
# Punctuation may hang this far into the margin.
_TOLERANCE = 4.0
_FOOT = 35.0  # below the page number
_NEARLY_EMPTY = 200.0  # a quarter of a page: some lines, or a small figure


def missing_glyph(character: str) -> str:
    """The warning for a character that cannot be printed."""
    name = unicodedata.name(character, "unnamed")
    return f"missing glyph: the fonts have no U+{ord(character):04X} ({name})"


def overfull(points: float, place: str) -> str:
    """The warning for a line that runs into the margin."""
    return f"{OVERFULL}: {points:.0f} pt too wide, {place}"


def is_fault(warning: str) -> bool:
    """As against a remark, such as that a formula gave way to numbers."""
    return warning.startswith(("missing glyph", "overfull", "the reference to"))


def page_count(pdf: bytes) -> int:
    """How many pages the finished PDF has."""
    import pypdfium2

    with pypdfium2.PdfDocument(pdf) as pages:
        return len(pages)


def ends_nearly_empty(pdf: bytes, page: Page) -> bool:
    """Whether the last page holds so little that tall pages might take it in."""
    import pypdfium2

    with pypdfium2.PdfDocument(pdf) as pages:
        last = pages[len(pages) - 1]
        text = last.get_textpage()
        boxes = [text.get_rect(i) for i in range(text.count_rects())]
        lowest = min((box[1] for box in boxes if box[3] > page.foot), default=page.foot)
        return len(pages) > 1 and last.get_height() - page.head - lowest < _NEARLY_EMPTY


def beyond_margins(pdf: bytes, page: Page) -> list[str]:
    """Reads the finished PDF back, so it holds for either engine."""
    import pypdfium2

    found = []
    with pypdfium2.PdfDocument(pdf) as pages:
        for number, sheet in enumerate(pages, 1):
            text = sheet.get_textpage()
            boxes = [text.get_rect(i) for i in range(text.count_rects())]
            if any(box[2] > sheet.get_width() - page.margin + _TOLERANCE for box in boxes):
                # A run of text includes the space at the end of its line, so look at the letters one by one.
                letters = (i for i in range(text.count_chars()) if text.get_text_range(i, 1).strip())
                boxes = [text.get_charbox(i) for i in letters]
            left = min((box[0] for box in boxes), default=page.margin)
            right = max((box[2] for box in boxes), default=0) + A4_WIDTH - sheet.get_width()
            excess = max(page.margin - left, right - (A4_WIDTH - page.margin))
            if any(box[1] < _FOOT for box in boxes):
                found.append(f"overfull page: text runs off the foot of page {number}")
            if excess > _TOLERANCE:
                found.append(overfull(excess, f"on page {number}"))
    return found
