"""Writing output so that a failure or Ctrl-C leaves what was there before."""

import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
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
    """Every file is written in full under another name before the first one is moved into place."""
    staged: dict[Path, Path] = {}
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
            for path, part in staged.items():
                part.replace(path)
        except OSError as error:
            raise BuildError(f"the file cannot be written: {error.strerror}", Location(str(path))) from None
        finally:
            for part in staged.values():
                if part.exists():
                    part.unlink()
