"""Timed child processes. This process imports nothing large, since a child's peak memory starts from its parent's."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

ROOT = Path(__file__).resolve().parents[1]
Command = Sequence[object]

# A run this short is repeated, and the fastest counts.
_SHORT_SECONDS = 2
_REPEATS = 3


@dataclass(frozen=True)
class Run:
    """`seconds` is the wall time, of the whole process or of the part that a worker timed itself."""

    outcome: Literal["done", "timed out", "failed"]
    seconds: float
    megabytes: float
    output: str = ""

    @property
    def done(self) -> bool:
        return self.outcome == "done"

    @cached_property
    def answer(self) -> Any:
        """The JSON on the last line, or the whole output if it is JSON. Storm prints its warnings before it."""
        text = self.output.strip()
        return json.loads(text if text.startswith("{") else text.splitlines()[-1])


class _Child:
    def __init__(self, command: Command) -> None:
        self.command = list(map(str, command))
        self.output, self.errors = (tempfile.TemporaryFile() for _ in range(2))  # noqa: SIM115 (closed in `poll`)
        self.start = time.perf_counter()
        self.process = subprocess.Popen(self.command, stdout=self.output, stderr=self.errors, cwd=ROOT)

    def poll(self, timeout: float) -> Run | None:
        """None while it is running. Past `timeout` it is ended."""
        pid, status, usage = os.wait4(self.process.pid, os.WNOHANG)
        seconds, late = time.perf_counter() - self.start, False
        if not pid:
            if seconds < timeout:
                return None
            os.kill(self.process.pid, 9)
            (_, status, usage), late = os.wait4(self.process.pid, 0), True
        self.process.returncode = os.waitstatus_to_exitcode(status)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        with self.output, self.errors:
            self.output.seek(0)
            self.errors.seek(0)
            output, errors = (file.read().decode(errors="replace") for file in (self.output, self.errors))
        if late:
            return Run("timed out", timeout, megabytes)
        if self.process.returncode:
            print(f"failed: {' '.join(self.command)}\n{(errors or output)[-600:]}", file=sys.stderr)
        return Run("failed" if self.process.returncode else "done", seconds, megabytes, output)


@dataclass(frozen=True)
class Bench:
    """A scratch folder, the public data, the seconds allowed to each process, and whether to run the slow sizes."""

    folder: Path
    data: Path
    timeout: float
    tenfold: bool = False

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def race(self, *commands: Command) -> tuple[int, Run]:
        """Runs them side by side. Returns the first to succeed, or else the last to end."""
        running = dict(enumerate(map(_Child, commands)))
        try:
            while True:
                for number, child in list(running.items()):
                    if run := child.poll(self.timeout):
                        del running[number]
                        if run.done or not running:
                            return number, run
                time.sleep(0.001)
        finally:
            for child in running.values():
                child.poll(0)

    def once(self, command: Command) -> Run:
        return self.race(command)[1]

    def whole(self, command: Command) -> Run:
        runs = [self.once(command)]
        while runs[-1].done and runs[-1].seconds < _SHORT_SECONDS and len(runs) < _REPEATS:
            runs.append(self.once(command))
        return min(runs, key=lambda run: (run.done, run.seconds))

    def inner(self, command: Command) -> Run:
        """Of a worker, which leaves its imports out of the time that it reports."""
        runs: list[Run] = []
        while not runs or (runs[-1].seconds < _SHORT_SECONDS and len(runs) < _REPEATS):
            if not (run := self.once(command)).done:
                return run
            runs.append(replace(run, seconds=run.answer["seconds"]))
        return min(runs, key=lambda run: run.seconds)

    @cached_property
    def sympy_import(self) -> Run:
        """The yardstick for cold starts, which takes the speed of the machine out of them."""
        return self.whole([sys.executable, "-c", "import sympy"])

    @cached_property
    def start_up(self) -> Run:
        """`derive solve` on the smallest model."""
        model = {"kind": "system", "components": {"unit": {"failure": "l", "repair": "m"}}, "up": "unit"}
        spec = self.write("unit.json", json.dumps({"parameters": {"l": 1, "m": 9}, "models": {"system": model}}))
        return self.whole(derive("solve", spec, "system.availability", "--json"))


def derive(*arguments: object) -> Command:
    return [sys.executable, "-m", "derive", *arguments]


def worker(*arguments: object) -> Command:
    return [sys.executable, "-m", "benchmarks.workers", *arguments]
