"""Writing output so that a failure or Ctrl-C leaves what was there before."""

import os
import shutil
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from derive.errors import BuildError, Location


@contextmanager
def unwinding_on_interrupt() -> Iterator[None]:
    """The command line dies at once on Ctrl-C. Within this block it first unwinds, to remove temporary files."""
    abrupt = threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGINT) == signal.SIG_DFL
    if abrupt:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        if abrupt:
            signal.signal(signal.SIGINT, signal.SIG_DFL)


def write_files(files: Mapping[Path, bytes]) -> None:
    """All or none. Each is first written in full under another name, and a copy of the old one is kept to the end."""
    staged: dict[Path, Path] = {}
    copies: dict[Path, Path] = {}
    replaced: list[Path] = []
    path = Path()
    with unwinding_on_interrupt():
        try:
            for path, content in files.items():
                if path.is_dir():
                    raise BuildError("a folder stands where this file should go", Location(str(path)))
                path.parent.mkdir(parents=True, exist_ok=True)
                staged[path] = path.with_name(f".{path.name}.{os.getpid()}.part")
                with staged[path].open("xb") as stream:
                    stream.write(content)
                if len(files) > 1 and os.path.lexists(path):
                    copies[path] = staged[path].with_suffix(".old")
                    shutil.copy2(path, copies[path], follow_symlinks=False)
            for path, part in staged.items():
                part.replace(path)
                replaced.append(path)
        except OSError as error:
            hint = "If a viewer or an editor has it open, close it there." if isinstance(error, PermissionError) else ""
            raise BuildError(f"the file cannot be written: {error.strerror}", Location(str(path)), hint) from None
        finally:
            if len(replaced) < len(files):
                _put_back(replaced, copies)
            for spare in (*staged.values(), *copies.values()):
                with suppress(OSError):
                    spare.unlink()


def _put_back(replaced: list[Path], copies: dict[Path, Path]) -> None:
    """A copy that cannot be put back leaves `copies` all the same, so that it is not deleted."""
    for path in replaced:
        with suppress(OSError):
            if path in copies:
                copies.pop(path).replace(path)
            else:
                path.unlink()
