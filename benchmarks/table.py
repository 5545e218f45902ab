"""The lines of the Markdown table."""

from __future__ import annotations

from dataclasses import dataclass
from importlib.util import find_spec

from benchmarks.processes import Run

HEADER = (
    "| Work | derive | Compared with | Its time and memory | Its time ÷ ours | Answers | Target |\n" + "|---" * 7 + "|"
)


class Skipped(Exception):
    """A peer or its data is missing."""


def require(package: str) -> None:
    if find_spec(package) is None:
        raise Skipped(f"{package} is not installed")


@dataclass(frozen=True)
class Line:
    """`agree` is None if there was nothing to compare. `met` is None if the line has no target."""

    work: str
    ours: Run | None = None
    peer: str = ""
    theirs: Run | None = None
    agree: bool | None = None
    remark: str = ""
    met: bool | None = None
    is_detail: bool = False

    @property
    def is_wrong(self) -> bool:
        return self.agree is False or any(run and run.outcome == "failed" for run in (self.ours, self.theirs))

    def __str__(self) -> str:
        ratio = ""
        if self.ours and self.theirs and self.ours.done and self.theirs.outcome != "failed":
            ratio = "over " * (not self.theirs.done) + figure(self.theirs.seconds / self.ours.seconds)
        answers = {None: "", True: "agree", False: "**differ**"}[self.agree]
        target = self.remark + {None: "", True: ": met", False: ": **missed**"}[self.met]
        return (
            "| "
            + " | ".join([self.work, _cost(self.ours), self.peer, _cost(self.theirs), ratio, answers, target])
            + " |"
        )


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"


def _cost(run: Run | None) -> str:
    if run is None or run.outcome == "failed":
        return "**failed**" if run else ""
    return (
        "over " * (not run.done) + f"{figure(run.seconds)} s" + (f", {run.megabytes:,.0f} MB" if run.megabytes else "")
    )
