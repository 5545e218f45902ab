"""Building a report: lay it out, typeset it, check it, and only then write it."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from derive import resources
from derive.algebra.balls.evaluation import Values
from derive.analysis.solver import Solvers
from derive.errors import BuildError, InputError, Location
from derive.output import write_files
from derive.report.assembly import assemble
from derive.report.document import Document
from derive.report.language import load_language
from derive.report.page import Page
from derive.report.writers import checks, engines
from derive.report.writers.latex_source import latex_source
from derive.report.writers.source import MARKER
from derive.report.writers.typst_source import typst_source
from derive.spec.layout import read_layout

# Widths are estimated, so a line may turn out too long. Then the document is laid out again with less room.
_CAUTIONS = (1.0, 0.9)
_OWN_FILE = re.compile(r"figure-\d+\.pdf|table-\d+\.csv|formula-\d+\.txt")


@dataclass(frozen=True)
class Report:
    """`path` is the PDF, or the fragment. `engine` is `latex` or `typst`, and empty for a fragment."""

    path: Path
    engine: str
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Options:
    """What is None comes from the spec."""

    engine: str = "auto"
    language: str | None = None
    columns: int | None = None
    fragment: bool = False
    templates: Path | None = None
    strict: bool = False


def build_report(solvers: Solvers, path: Path, changes: Values, options: Options) -> Report:
    """Write the report at `path`, with its source and a folder of figures and tables beside it."""
    spec = solvers.spec
    _check_request(path, options)
    templates = [*([options.templates] if options.templates else []), resources.folder("templates")]
    layout, language = read_layout(spec), load_language(options.language or spec.language, templates)
    known: dict[Hashable, Any] = {}
    remarks: list[str] = []
    for caution in _CAUTIONS:
        page = Page(1 if options.fragment else options.columns or layout.columns, options.fragment, caution)
        document = assemble(solvers, layout, page, language, path.stem, changes, known)
        engine, outputs, faults = _typeset(document, templates, options)
        remarks += [warning for warning in document.warnings if not checks.is_fault(warning)]
        faults += [warning for warning in document.warnings if checks.is_fault(warning)]
        if not any(fault.startswith(checks.OVERFULL) for fault in faults):
            break
    if options.strict and faults:
        raise BuildError("the report has faults:\n  " + "\n  ".join(dict.fromkeys(faults)))
    folder = path.parent / document.folder
    files = {folder / name: content for name, content in document.files.items()}
    files |= {path.with_suffix(suffix): content for suffix, content in outputs.items()}
    if folder.is_symlink():
        raise BuildError("the folder for figures is a link to somewhere else", Location(str(folder)))
    write_files(files)
    for old in folder.iterdir() if folder.is_dir() else ():
        if _OWN_FILE.fullmatch(old.name) and old not in files and old.is_file():
            try:
                old.unlink()
            except OSError as error:
                remarks.append(f"{old} is left from an earlier report and cannot be removed: {error.strerror}")
    return Report(path, engine, tuple(files), tuple(dict.fromkeys([*remarks, *faults])))


def _check_request(path: Path, options: Options) -> None:
    wanted = ".tex" if options.fragment else ".pdf"
    if path.suffix != wanted:
        raise InputError(f"the output must be a {wanted} file, not '{path}'")
    if options.engine not in ("auto", "latex", "typst"):
        raise InputError(f"the engine is auto, latex or typst, not '{options.engine}'")
    if options.engine == "latex" and not options.fragment:
        engines.require_tex()
    if options.language not in (None, "en", "uk", "ru") or options.columns not in (None, 1, 2):
        raise InputError("the language is en, uk or ru, and the columns are 1 or 2")
    if options.templates and not options.templates.is_dir():
        raise InputError("no such template folder", Location(str(options.templates)))
    for source in (path.with_suffix(".tex"), path.with_suffix(".typ")):
        if source.is_file() and MARKER.encode() not in source.read_bytes()[:200]:
            message = "this file was not written by derive, and the report would overwrite it"
            raise InputError(message, Location(str(source)), "Choose another name with -o, or move the file.")


def _typeset(document: Document, templates: list[Path], options: Options) -> tuple[str, dict[str, bytes], list[str]]:
    """The engine that ran, the files by their suffix, and the faults on the page."""
    latex, lacking = latex_source(document, templates)
    outputs = {".tex": latex.encode()}
    if options.fragment:
        return "", outputs, lacking
    figures = {f"{document.folder}/{name}": pdf for name, pdf in document.files.items() if name.endswith(".pdf")}
    result, engine = None, "latex"
    if options.engine == "latex" or (options.engine == "auto" and engines.has_tex()):
        try:
            result = engines.run_tex(latex, figures)
        except BuildError as error:
            # A mistake in the user's own template is theirs to see and mend.
            if options.engine == "latex" or (options.templates and not isinstance(error, engines.BrokenTexError)):
                raise
            cause = " ".join(line.strip() for line in error.message.splitlines()[:2])
            document.warnings.append(f"Typst set the report, since {cause}")
    if result is None:
        source = typst_source(document, templates)
        result, engine, lacking = engines.run_typst(source, figures), "typst", []
        outputs[".typ"] = source.encode()
    pdf, faults = result
    margins = [] if options.templates else checks.beyond_margins(pdf, document.page)
    return engine, outputs | {".pdf": pdf}, [*lacking, *faults, *margins]
