"""The geometry of the page, in points. The templates and the layout of formulas share it."""

from dataclasses import dataclass
from typing import Literal

A4_WIDTH = 595.28
# The column of IEEEtran, the narrowest that a fragment is laid out for.
_JOURNAL_COLUMN = 251.0
# The text of LaTeX's article, which is all the room that a fragment's wide table can count on.
_ARTICLE_TEXT = 343.0


@dataclass(frozen=True)
class Page:
    """`caution` below 1 leaves more room, for another try after something overflowed.

    A `tall` page has smaller margins at the head and the foot, to take in a last page that is nearly empty.
    """

    columns: int = 1
    fragment: bool = False
    caution: float = 1.0
    font_size: int = 10
    gutter: float = 18.0
    tall: bool = False

    @property
    def head(self) -> float:
        """The margin above the text."""
        return 50.0 if self.tall else 72.0

    @property
    def foot(self) -> float:
        """The margin below the text, which holds the page number."""
        return 68.0 if self.tall else 80.0

    figure_format: Literal["pdf", "svg", "png"] = "pdf"
    flowing: bool = False  # lines and tables are left for a browser or for Word's writer to break

    @property
    def margin(self) -> float:
        """On the left and on the right."""
        return 80.0 if self.columns == 1 else 46.0

    @property
    def text_width(self) -> float:
        """Across all columns."""
        return A4_WIDTH - 2 * self.margin

    @property
    def column_width(self) -> float:
        """A fragment assumes a journal's narrow column."""
        if self.fragment:
            return _JOURNAL_COLUMN
        return self.text_width if self.columns == 1 else (self.text_width - self.gutter) / 2

    @property
    def line(self) -> float:
        """The room on a line, in em."""
        return self.column_width / self.font_size * self.caution

    @property
    def wide_line(self) -> float:
        """The room across both columns, in em."""
        return (_ARTICLE_TEXT if self.fragment else self.text_width) / self.font_size * self.caution

    @property
    def is_narrow(self) -> bool:
        """Whether the text runs in half the width of a page."""
        return self.columns == 2 or self.fragment
