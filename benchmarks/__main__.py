"""The command line. It exits with 1 if an answer disagrees with a peer's, or a run fails."""

from __future__ import annotations

import argparse
import compileall
import os
import platform
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from benchmarks import closed_forms, reports, short_forms, structures, whole_commands
from benchmarks.processes import ROOT, Bench
from benchmarks.table import HEADER, Line, Skipped

ROWS = {
    "mttf": closed_forms.mttf,
    "unavailability": closed_forms.unavailability,
    "beyond-storm": closed_forms.beyond_storm,
    "largest": closed_forms.largest,
    "compact": short_forms.compact,
    "dominant": short_forms.dominant,
    "trees": structures.trees,
    "network": structures.network,
    "large": whole_commands.large,
    "start-up": whole_commands.start_up,
    "reports": reports.cold_starts,
    "rebuild": reports.rebuilds,
}


def machine() -> str:
    processor, listing = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    if listing.exists():
        names = (line.partition(":")[2] for line in listing.read_text().splitlines() if line.startswith("model name"))
        processor = next(names, processor).strip()
    installed = {package.name.lower(): package.version for package in metadata.distributions()}
    versions = [f"{name} {installed[name]}" for name in ("python-flint", "stormpy", "graphillion") if name in installed]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    software = ", ".join([platform.system(), f"Python {platform.python_version()}", *versions])
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GB; {software}."


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Time derive and its peers.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; default: all")
    parser.add_argument("--timeout", type=float, default=60, help="seconds allowed to each process (default: 60)")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data", help="holds openpsa/, networks/")
    parser.add_argument("--details", action="store_true", help="print a line for every fault tree")
    parser.add_argument("--tenfold", action="store_true", help="add ten times the sizes to compact and dominant")
    options = parser.parse_args()
    if unknown := [row for row in options.rows if row not in ROWS]:
        parser.error(f"unknown row '{unknown[0]}'; choose from {', '.join(ROWS)}")
    compileall.compile_dir(ROOT / "derive", quiet=1)  # as an installation does, and as the peers have been
    print(machine(), HEADER, sep="\n\n", flush=True)
    wrong = False
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.data.resolve(), options.timeout, options.tenfold)
        for row in options.rows or ROWS:
            try:
                for line in ROWS[row](bench):
                    wrong = wrong or line.is_wrong
                    if options.details or not line.is_detail or line.is_wrong or line.met is False:
                        print(line, flush=True)
            except Skipped as reason:
                print(Line(row, remark=f"skipped: {reason}"), flush=True)
    return int(wrong)


if __name__ == "__main__":
    sys.exit(main())
