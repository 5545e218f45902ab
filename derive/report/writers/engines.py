"""Running TeX and Typst, each in a fresh folder. Typst and TeX Live can read and write nothing outside it."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from derive.errors import BuildError
from derive.output import unwinding_on_interrupt
from derive.report.writers.checks import missing_glyph, overfull
from derive.report.writers.typst_maths import quoted

_TEX = "pdflatex"
_TEX_SECONDS = 120
_MOST_TEX_PASSES = 4


class BrokenTexError(BuildError):
    """TeX is installed, but it does not run, or lacks something that the report needs."""


# What an engine made: the PDF, and the faults that it reported.
Typeset = tuple[bytes, list[str]]


def has_tex() -> bool:
    """Whether pdflatex is on the path."""
    return shutil.which(_TEX) is not None


def require_tex() -> None:
    """Raise, with the way out, unless TeX is installed."""
    if not has_tex():
        raise BuildError(f"{_TEX} is not installed", hint="Install TeX Live, or use --engine typst.")


@contextmanager
def _folder(files: Mapping[str, bytes]) -> Iterator[Path]:
    # On Windows a virus scanner may still hold a new file when the folder is removed.
    with tempfile.TemporaryDirectory(prefix="derive-", ignore_cleanup_errors=True) as name:
        for file, content in files.items():
            path = Path(name, file)
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(content)
        yield Path(name)


def run_tex(source: str, files: Mapping[str, bytes]) -> Typeset:
    """Run passes until the references settle. `files` are the figures, by their relative paths."""
    with unwinding_on_interrupt(), _folder({**files, "report.tex": source.encode()}) as folder:
        log = _tex_pass(folder, draft=True)
        for _ in range(_MOST_TEX_PASSES - 1):
            log = _tex_pass(folder, draft=False)
            if "Rerun to get" not in log and "Rerun LaTeX" not in log:
                break
        if not (folder / "report.pdf").exists():
            raise BrokenTexError("TeX wrote no pages")
        return (folder / "report.pdf").read_bytes(), _tex_warnings(log)


def _tex_pass(folder: Path, draft: bool) -> str:
    mode = ["-draftmode"] if draft else []
    command = [_TEX, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", *mode, "report.tex"]
    # MiKTeX ignores the first two. There only the escaping of the spec's text keeps TeX from other files.
    settings = {"openin_any": "p", "openout_any": "p", "max_print_line": "1000", "SOURCE_DATE_EPOCH": "0"}
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_TEX_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise BrokenTexError(f"TeX did not finish in {_TEX_SECONDS} s", hint="Try --engine typst.") from None
    except OSError as error:
        raise BrokenTexError(f"{_TEX} cannot be run: {error.strerror}", hint="Try --engine typst.") from None
    path = folder / "report.log"
    log = (path.read_bytes() if path.exists() else done.stdout + done.stderr).decode(errors="replace")
    log = log.replace("\r\n", "\n")
    if done.returncode:
        cause = re.search(r"^!.*(?:\n.*){0,8}?\nl\.\d+.*|^!.*", log, re.MULTILINE)
        lines = [line for line in (cause[0] if cause else log[-600:]).splitlines() if line.strip()]
        lines = lines or [f"it ended with status {done.returncode} and gave no reason"]
        broken = not cause or re.search(r"not found|Unknown option|not loadable", lines[0])
        kind = BrokenTexError if broken else BuildError
        raise kind("TeX failed:\n  " + "\n  ".join(lines), hint="Try --engine typst." if broken else "")
    return log


def _tex_warnings(log: str) -> list[str]:
    boxes = re.findall(r"^Overfull \\hbox \(([\d.]+)pt too wide\)\D*(\d*)", log, re.MULTILINE)
    found = [overfull(float(points), f"at line {line} of the .tex file") for points, line in boxes if float(points) > 1]
    found += [f"overfull page: {text}" for text in re.findall(r"Float too large for page by [\d.]+pt", log)]
    found += [f"missing glyph: {text}" for text in re.findall(r"^Missing character: (.*)", log, re.MULTILINE)]
    references = re.findall(r"(?:Reference|Citation) `(.*?)' on page \S+ undefined", log)
    return found + [f"the reference to '{name}' is unresolved" for name in references]


def run_typst(source: str, files: Mapping[str, bytes]) -> Typeset:
    """Compile with the bundled Typst. `files` are the figures, by their relative paths."""
    import typst

    with _folder({**files, "report.typ": source.encode()}) as folder:
        # The embedded fonts alone, so that every machine gives the same pages.
        compiler = typst.Compiler(folder / "report.typ", root=folder, ignore_system_fonts=True)
        try:
            pdf, warnings = compiler.compile_with_warnings(format="pdf", pdf_tags=False)
            records = json.loads(compiler.query("<overfull>", field="value"))
        except typst.TypstError as error:
            raise BuildError(f"Typst failed:\n  {getattr(error, 'diagnostic', None) or error}") from None
    assert isinstance(pdf, bytes)
    found = [f"Typst: {warning.message}" for warning in warnings]
    found += [overfull(record["points"], f"on page {record['page']}") for record in records]
    return pdf, found + [missing_glyph(character) for character in _lacking(source)]


def _lacking(source: str) -> list[str]:
    """Typst draws a box for a missing glyph and says nothing, except in PDF/A mode, which forbids our figures."""
    import typst

    def absent(characters: list[str]) -> list[str]:
        try:
            probe = f"#{quoted(' '.join(characters))}".encode()
            typst.compile(probe, format="pdf", ignore_system_fonts=True, pdf_standards="a-2b", timestamp=0)
        except typst.TypstError:
            half = len(characters) // 2
            return characters if not half else absent(characters[:half]) + absent(characters[half:])
        return []

    unusual = sorted(character for character in set(source) if not character.isascii())
    return absent(unusual)[:20] if unusual else []
