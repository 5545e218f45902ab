"""A drawing surface measured in points, and the saving of any figure as PDF, SVG or PNG."""

import io
import logging
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from logging.handlers import BufferingHandler
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from derive.report.document import Drawing
from derive.report.figures.lettering import SIZE, Label
from derive.report.writers.checks import missing_glyph

# Points are complex numbers: x + yj.
Point = complex
SHADE = "0.82"
MOST_HEIGHT = 460.0
_STYLE: dict[Any, Any] = {
    "font.family": ["cmr10", "STIXGeneral"],
    "font.size": SIZE,
    "mathtext.fontset": "cm",
    "axes.formatter.use_mathtext": True,
    "axes.unicode_minus": False,
    "axes.linewidth": 0.6,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "lines.linewidth": 1.1,
    "hatch.linewidth": 0.4,
    "pdf.fonttype": 42,
    "svg.hashsalt": "derive",
    "savefig.dpi": 300,
}
# What each format would record of the time and the tools. It is left out, so that builds repeat exactly.
_METADATA = {
    "pdf": ("CreationDate", "Creator", "Producer"),
    "svg": ("Date", "Creator", "Format", "Type"),
    "png": ("Software",),
}


@contextmanager
def styled(missing: list[str], file_format: str = "pdf") -> Iterator[None]:
    """Our style in place of the user's matplotlibrc. Figures are saved as `file_format`: pdf, svg or png.

    At the end, `missing` is told of the glyphs that were lacking.
    """
    collector = BufferingHandler(capacity=sys.maxsize)
    collector.setLevel(logging.WARNING)
    loggers = [logging.getLogger(name) for name in ("matplotlib", "fontTools")]
    with matplotlib.rc_context(), warnings.catch_warnings(record=True) as caught:
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE | {"savefig.format": file_format})
        warnings.simplefilter("always")
        for logger in loggers:
            logger.addHandler(collector)
        try:
            yield
        finally:
            for logger in loggers:
                logger.removeHandler(collector)
    codes = [int(code) for warning in caught for code in re.findall(r"Glyph (\d+)", str(warning.message))]
    for record in collector.buffer:
        codes += [int(code, 16) for code in re.findall(r"\[U\+(\w+)\], subst", record.getMessage())]
    missing += [missing_glyph(chr(code)) + " for figures" for code in dict.fromkeys(codes)]


def saved(figure: Figure) -> bytes:
    """The figure as a file, in the format that `styled` was given."""
    stream, file_format = io.BytesIO(), matplotlib.rcParams["savefig.format"]
    # With a layout engine set, even an idle one, matplotlib would draw the figure twice.
    figure.set_layout_engine(None)
    figure.savefig(stream, format=file_format, metadata=dict.fromkeys(_METADATA[file_format]))
    return stream.getvalue()


def text_options(label: Label, size: float = SIZE) -> dict[str, Any]:
    """The keywords with which matplotlib sets this label."""
    return {"fontproperties": label.font(size), "parse_math": label.has_maths}


class Canvas:
    """It grows to hold whatever is drawn."""

    def __init__(self) -> None:
        self.artists: list[Artist] = []
        self.corners: list[Point] = []

    def path(
        self, points: Sequence[Point], codes: Sequence[Any] | None = None, fill: str = "none", width: float = 0.7
    ) -> None:
        """Straight segments, unless matplotlib's path `codes` say otherwise."""
        path = Path([(point.real, point.imag) for point in points], codes)
        self.artists.append(PathPatch(path, facecolor=fill, edgecolor="black", linewidth=width, joinstyle="round"))
        curved = codes is not None and Path.CURVE3 in codes
        self.corners += [complex(*corner) for corner in path.get_extents().corners()] if curved else points

    def line(self, *points: Point) -> None:
        """An open line through the points."""
        self.path(points)

    def polygon(self, points: Sequence[Point], fill: str = "white", width: float = 0.7) -> None:
        """A closed, filled outline."""
        self.path([*points, points[0]], [Path.MOVETO, *[Path.LINETO] * (len(points) - 1), Path.CLOSEPOLY], fill, width)

    def box(self, centre: Point, width: float, height: float, fill: str = "white") -> None:
        """An upright rectangle."""
        corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        self.polygon([centre + complex(x * width, y * height) / 2 for x, y in corners], fill)

    def circle(self, centre: Point, radius: float, fill: str = "white", width: float = 0.7) -> None:
        """A filled circle; `width` is that of its outline."""
        place = (centre.real, centre.imag)
        self.artists.append(Circle(place, radius, facecolor=fill, edgecolor="black", linewidth=width))
        self.corners += [centre - radius * (1 + 1j), centre + radius * (1 + 1j)]

    def arrowhead(self, tip: Point, direction: Point) -> None:
        """A barbed head that points along `direction`."""
        back = -direction / abs(direction)
        self.polygon([tip, tip + back * (5.2 + 1.8j), tip + back * 4.2, tip + back * (5.2 - 1.8j)], "black", 0.3)

    def text(self, centre: Point, label: Label, size: float = SIZE, backed: bool = False) -> None:
        """Text lies above all shapes. If `backed`, it hides what is under it."""
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.8} if backed else None
        options = {"ha": "center", "va": "center", "bbox": backing, **text_options(label, size)}
        self.artists.append(Text(centre.real, centre.imag, label.text, **options))
        half = complex(*label.extent(size)) / 2
        self.corners += [centre - half, centre + half]

    def drawing(self) -> Drawing:
        """All that was drawn, cropped, at a width that keeps it within a page's height."""
        low = complex(min(p.real for p in self.corners), min(p.imag for p in self.corners)) - (2 + 2j)
        size = complex(max(p.real for p in self.corners), max(p.imag for p in self.corners)) + (2 + 2j) - low
        figure = Figure(figsize=(size.real / 72, size.imag / 72))
        transform = Affine2D().translate(-low.real, -low.imag).scale(1 / 72) + figure.dpi_scale_trans
        for order, artist in enumerate(self.artists):
            artist.set(transform=transform, zorder=order + len(self.artists) * isinstance(artist, Text))
            figure.add_artist(artist)
        return saved(figure), size.real * min(1.0, MOST_HEIGHT / size.imag)
