"""Building a report: lay it out, typeset it, check it, and only then write it."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from derive import limits, resources
from derive.algebra.balls.evaluation import Values
from derive.analysis.solver import Solvers
from derive.errors import BuildError, InputError, Location
from derive.output import write_files
from derive.report.assembly import assemble
from derive.report.document import Document
from derive.report.language import load_language
from derive.report.page import Page
from derive.report.web import WEB_PAGE, WebPage
from derive.report.writers import checks, engines
from derive.report.writers.html_page import html_page
from derive.report.writers.latex_source import latex_source
from derive.report.writers.source import MARKER
from derive.report.writers.typst_source import typst_source
from derive.report.writers.word_file import find_pandoc, is_as_written, word_file
from derive.spec.layout import read_layout

# Widths are estimated, so a line may turn out too long. Then the document is laid out again with less room.
_CAUTIONS = (1.0, 0.9)
# LibreOffice sets maths in 12 points whatever the text, and cuts off what does not fit: hence the caution.
_FLOWING_PAGES = {".html": WEB_PAGE, ".docx": Page(caution=0.8, figure_format="png", flowing=True)}
_OWN_FILE = re.compile(r"figure-\d+\.pdf|table-\d+\.csv|formula-\d+\.txt")


@dataclass(frozen=True)
class Report:
    """`path` is the main file. `engine` is `latex` or `typst` for a PDF, and else empty. Jupyter shows the report."""

    path: Path
    engine: str
    files: tuple[Path, ...]
    warnings: tuple[str, ...]
    _preview: Callable[[], WebPage] | None = field(default=None, repr=False, compare=False)

    def _repr_html_(self) -> str | None:
        return self._preview()._repr_html_() if self._preview else None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_preview": None}  # solvers cannot be sent to another process


@dataclass(frozen=True)
class Options:
    """What is None comes from the spec."""

    engine: str = "auto"
    language: str | None = None
    columns: int | None = None
    fragment: bool = False
    templates: Path | None = None
    strict: bool = False


class _Request:
    """One report, which can be laid out on several pages and is solved only once."""

    def __init__(self, solvers: Solvers, changes: Values, options: Options) -> None:
        _check_options(options)
        self.solvers, self.changes = solvers, changes
        self.templates = [*([options.templates] if options.templates else []), resources.folder("templates")]
        self.layout = read_layout(solvers.spec)
        self.language = load_language(options.language or solvers.spec.language, self.templates)
        self.limits = limits.current()
        self.known: dict[Hashable, Any] = {}

    def document(self, page: Page, stem: str) -> Document:
        with limits.applied(self.limits):
            return assemble(self.solvers, self.layout, page, self.language, stem, self.changes, self.known)

    def preview(self) -> WebPage:
        with limits.applied(self.limits):
            return WebPage(self.document(WEB_PAGE, Path(self.solvers.spec.file).stem), self.templates)


def preview_report(solvers: Solvers, changes: Values, options: Options) -> WebPage:
    """The report for a notebook. Nothing is written."""
    return _Request(solvers, changes, options).preview()


def build_report(solvers: Solvers, path: Path, changes: Values, options: Options) -> Report:
    """Write the report in the format that the suffix of `path` names. A PDF has its sources beside it."""
    _check_output(path, options)
    request = _Request(solvers, changes, options)
    remarks: list[str] = []
    for caution in _CAUTIONS:
        if path.suffix in _FLOWING_PAGES:
            # Its folder must not be that of a PDF of the same name.
            document = request.document(_FLOWING_PAGES[path.suffix], f"{path.stem}-{path.suffix[1:]}")
            engine, outputs, faults = _flowing_file(document, request.templates, path.suffix)
        else:
            columns = 1 if options.fragment else options.columns or request.layout.columns
            document = request.document(Page(columns, options.fragment, caution), path.stem)
            engine, outputs, faults = _well_filled(document, request.templates, options)
        remarks += [warning for warning in document.warnings if not checks.is_fault(warning)]
        faults += [warning for warning in document.warnings if checks.is_fault(warning)]
        if not any(fault.startswith(checks.OVERFULL) for fault in faults):
            break
    if options.strict and faults:
        raise BuildError("the report has faults:\n  " + "\n  ".join(dict.fromkeys(faults)))
    folder = path.parent / document.folder
    files = {folder / name: content for name, content in document.files.items() if _goes_beside(name, path)}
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
    return Report(path, engine, tuple(files), tuple(dict.fromkeys([*remarks, *faults])), request.preview)


def _goes_beside(name: str, output: Path) -> bool:
    """A web page holds all its files, and a Word file all but the formulas that are too long to print."""
    return output.suffix not in _FLOWING_PAGES or (output.suffix == ".docx" and name.endswith(".txt"))


def _check_options(options: Options) -> None:
    if options.engine not in ("auto", "latex", "typst"):
        raise InputError(f"the engine is auto, latex or typst, not '{options.engine}'")
    if options.language not in (None, "en", "uk", "ru") or options.columns not in (None, 1, 2):
        raise InputError("the language is en, uk or ru, and the columns are 1 or 2")
    if options.templates and not options.templates.is_dir():
        raise InputError("no such template folder", Location(str(options.templates)))


def _check_output(path: Path, options: Options) -> None:
    if path.suffix not in ((".tex",) if options.fragment else (".pdf", *_FLOWING_PAGES)):
        wanted = ".tex file" if options.fragment else ".pdf file, a .docx file or an .html file"
        raise InputError(f"the output must be a {wanted}, not '{path}'")
    if path.suffix == ".pdf" and options.engine == "latex":
        engines.require_tex()
    if path.suffix == ".docx":
        find_pandoc()
        if path.is_file() and not is_as_written(path):
            message = "this file was edited or not written by derive, and the report would overwrite it"
            raise InputError(message, Location(str(path)), "Choose another name with -o, or move the file.")
    for source in map(path.with_suffix, {".html": [".html"], ".docx": []}.get(path.suffix, [".tex", ".typ"])):
        if source.is_file() and MARKER.encode() not in source.read_bytes()[:200]:
            message = "this file was not written by derive, and the report would overwrite it"
            raise InputError(message, Location(str(source)), "Choose another name with -o, or move the file.")


def _flowing_file(document: Document, templates: list[Path], suffix: str) -> tuple[str, dict[str, bytes], list[str]]:
    """As `_typeset`, with no engine and no page on which to find faults."""
    content = word_file(document, templates) if suffix == ".docx" else html_page(document, templates).encode()
    return "", {suffix: content}, []


def _well_filled(
    document: Document, templates: list[Path], options: Options
) -> tuple[str, dict[str, bytes], list[str]]:
    """As `_typeset`, but on taller pages if that saves a last page that is nearly empty."""
    usual = _, outputs, faults = _typeset(document, templates, options)
    if ".pdf" not in outputs or not checks.ends_nearly_empty(outputs[".pdf"], document.page):
        return usual
    on_tall_pages = replace(document, page=replace(document.page, tall=True))
    tall = _, tall_outputs, tall_faults = _typeset(on_tall_pages, templates, options)
    is_shorter = checks.page_count(tall_outputs[".pdf"]) < checks.page_count(outputs[".pdf"])
    return tall if is_shorter and len(tall_faults) <= len(faults) else usual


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
