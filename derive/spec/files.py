"""The one place where input files are opened and decoded."""

import codecs
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from derive import limits
from derive.errors import InputError, LimitError, Location

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

Stamp = tuple[int, int, int] | None
_recorded: ContextVar[dict[Path, Stamp] | None] = ContextVar("recorded", default=None)


def stamp(path: Path) -> Stamp:
    """Something that changes when the file is saved; None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


@contextmanager
def recording() -> Iterator[dict[Path, Stamp]]:
    """Collects every file that is asked for in this block, with its stamp from just before it was first read."""
    stamps: dict[Path, Stamp] = {}
    token = _recorded.set(stamps)
    try:
        yield stamps
    finally:
        _recorded.reset(token)


def note(path: Path) -> None:
    """Count the file as an input of the present `recording`, whether or not it exists."""
    if (stamps := _recorded.get()) is not None:
        stamps.setdefault(path, stamp(path))


def read_bytes(path: Path) -> bytes:
    """The contents of a regular file that is within the limit on size."""
    note(path)
    place = Location(str(path))
    try:
        if not path.is_file():  # a device or a pipe might never end
            raise InputError("this is not a regular file" if path.exists() else "no such file", place)
        limits.check("file_bytes", path.stat().st_size, "the size of the file in bytes")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read: {getattr(error, 'strerror', error)}", place) from None
    except LimitError as error:
        raise error.at(place) from None


def decode(data: bytes, file: str) -> str:
    """UTF-8, UTF-16 or UTF-32 with any line ends. A legacy code page cannot be told from another, so it is refused."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        shown = data.split(b"\n")[line - 1].decode("ascii", "replace") if encoding == "utf-8" else ""
        message = f"byte 0x{data[error.start]:02X} is not valid {encoding.upper()}"
        hint = "The file may be in a legacy code page such as Windows-1251 or -1252. Save it as UTF-8."
        raise InputError(message, Location(file, line, shown if shown.strip().isprintable() else ""), hint) from None
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\0")


def read_text(path: Path) -> str:
    """The contents in any encoding that `decode` knows."""
    return decode(read_bytes(path), str(path))
