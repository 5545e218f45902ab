"""Fault trees against SCRAM, and a network against Graphillion."""

from __future__ import annotations

import csv
import math
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks import families
from benchmarks.processes import Bench, Run, derive, worker
from benchmarks.table import Line, Skipped, figure, require


def _data(bench: Bench, name: str) -> Path:
    if not (bench.data / name).exists():
        raise Skipped(f"{name} is not in the data folder")
    return bench.data / name


def trees(bench: Bench) -> Iterator[Line]:
    if not shutil.which("scram"):
        raise Skipped("scram is not installed")
    with _data(bench, "openpsa/expected.csv").open(encoding="utf-8") as file:
        known = [row for row in csv.DictReader(file) if row["file"].startswith("Aralia/") and row["top_probability"]]
    lines, ours, theirs = [], [], []
    for row in known:
        tree, report = _data(bench, f"openpsa/{row['file']}"), bench.folder / "scram.xml"
        our = bench.whole(derive("solve", tree, "system.unavailability", "--numeric", "--json"))
        their = bench.whole(["scram", "--bdd", "--probability", "true", "-l", 1, "-o", report, tree])
        expected = [row["top_probability"]]
        if their.done:
            expected += re.findall(r'<sum-of-products[^>]* probability="([^"]+)"', report.read_text(encoding="utf-8"))
        # Both sources give six digits.
        agree = our.done and all(
            math.isclose(float(our.answer["results"][0]["value"]), float(value), rel_tol=1e-5) for value in expected
        )
        allowed = 3 * their.seconds + bench.start_up.seconds
        met = our.done and our.seconds <= allowed
        lines.append(
            Line(tree.stem, our, "SCRAM", their, agree if our.done else None, f"{figure(allowed)} s", met, True)
        )
        ours.append(our)
        theirs.append(their)
        yield lines[-1]
    our, their = _total(ours), _total(theirs)
    late, slow = sum(not run.done for run in theirs), sum(not line.met for line in lines)
    yield Line(
        f"**Top probability of {len(known)} Aralia trees**",
        our,
        f"SCRAM; time-outs: {late}",
        their,
        all(line.agree is not False for line in lines),
        f"less in total; trees over 3 × SCRAM + start-up: {slow}; 4 GB",
        our.seconds < their.seconds and not slow and our.megabytes < 4096,
    )


def _total(runs: list[Run]) -> Run:
    """A time-out counts as the time allowed."""
    failed = any(run.outcome == "failed" for run in runs)
    return Run("failed" if failed else "done", sum(run.seconds for run in runs), max(run.megabytes for run in runs))


def network(bench: Bench) -> Iterator[Line]:
    require("graphillion")
    topology = _data(bench, "networks/sndlib/germany50.gml")
    shutil.copy(topology, bench.folder)
    spec = bench.write("network.json", families.all_terminal(Path(topology.name), "Aachen"))
    ours, theirs = bench.inner(worker("polynomial", spec)), bench.inner(worker("graphillion", topology))
    agree = ours.answer["coefficients"] == theirs.answer["coefficients"] if ours.done and theirs.done else None
    met = ours.done and ours.seconds <= theirs.seconds
    yield Line("All-terminal polynomial of germany50", ours, "Graphillion", theirs, agree, "no slower", met)
