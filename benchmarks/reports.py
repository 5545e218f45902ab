"""Reports with the embedded engine: from a cold start, and again after a changed value."""

import re
import shutil
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.processes import ROOT, Bench, Run, derive
from benchmarks.table import Line

_IMPORTS_OF_SYMPY = 8
_REBUILD_SECONDS = 1.5
# Up to the last digit of the first decimal fraction or mantissa in the section `parameters`.
_FIRST_VALUE = re.compile(r"^parameters:(?:.|\n(?!\w))*?: (?:\d+\.\d+|(?P<whole>\d+)(?=e-))", re.MULTILINE)


def _specs(bench: Bench) -> list[Path]:
    return [
        spec for folder in (ROOT / "reports", bench.data.parent / "designs") for spec in sorted(folder.glob("*.yaml"))
    ]


def cold_starts(bench: Bench) -> Iterator[Line]:
    for spec in _specs(bench):
        run = bench.whole(derive("report", spec, "--engine", "typst", "-o", bench.folder / f"{spec.stem}.pdf"))
        ratio = run.seconds / bench.sympy_import.seconds
        target = f"{ratio:.1f} times; at most {_IMPORTS_OF_SYMPY}"
        met = run.done and ratio <= _IMPORTS_OF_SYMPY
        yield Line(f"Report `{spec.stem}`", run, "`import sympy`", bench.sympy_import, None, target, met)


def rebuilds(bench: Bench) -> Iterator[Line]:
    for spec in _specs(bench):
        text = spec.read_text(encoding="utf-8")
        if value := _FIRST_VALUE.search(text):
            folder = shutil.copytree(spec.parent, bench.folder / "watched" / spec.parent.name, dirs_exist_ok=True)
            edited = text[: value.end()] + (".01" if value["whole"] else "1") + text[value.end() :]
            run = _rebuild(folder / spec.name, edited, bench.timeout)
            met = run.done and run.seconds <= _REBUILD_SECONDS
            yield Line(f"Rebuild `{spec.stem}`", run, remark=f"{_REBUILD_SECONDS} s", met=met)


def _rebuild(spec: Path, edited: str, timeout: float) -> Run:
    """From the save to the line that announces the new report. Memory is not measured."""
    command = list(map(str, derive("report", spec, "--engine", "typst", "--watch", "-o", spec.with_suffix(".pdf"))))
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=ROOT) as process:
        assert process.stdout
        deadline = threading.Timer(timeout, process.kill)
        deadline.start()
        outcomes = (line for line in process.stdout if not line.startswith("Watching"))
        first = next(outcomes, "")
        start = time.perf_counter()
        spec.write_text(edited, encoding="utf-8")
        second = next(outcomes, "")
        seconds = time.perf_counter() - start
        deadline.cancel()
        process.kill()
    return Run("done" if "Wrote" in first and "Wrote" in second else "failed", seconds, 0)
