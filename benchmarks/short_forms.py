"""Compact forms and dominant terms, at the sizes of the targets and, on request, at ten times those."""

from collections.abc import Iterator

from benchmarks import families
from benchmarks.processes import Bench, worker
from benchmarks.table import Line

_MEGABYTES = 2048


def _line(bench: Bench, work: str, text: str, expression: str, seconds: float | None) -> Line:
    """The value is checked against the numerical route."""
    run = bench.inner(worker("compact", bench.write("short.json", text), expression))
    agree = run.answer["agrees"] if run.done else None
    size = f"{run.answer['operands']:,} operands" if run.done else ""
    if seconds is None:
        return Line(work, run, agree=agree, remark=size)
    met = run.done and run.seconds <= seconds and run.megabytes < _MEGABYTES
    return Line(work, run, agree=agree, remark=f"{size}; {seconds} s, 2 GB", met=met)


def compact(bench: Bench) -> Iterator[Line]:
    yield _line(bench, "Compact MTTF, plant", families.plant(5), "system.mttf", 1)
    yield _line(bench, "Compact MTTF, tiers6(5)", families.tiers6(5), "system.mttf", 1)
    if bench.tenfold:
        yield _line(bench, "Compact MTTF, tiers6(11)", families.tiers6(11), "system.mttf", None)
    for size, seconds in [(10_000, 5)] + [(100_000, None)] * bench.tenfold:
        yield _line(bench, f"Compact MTTF, one variable, {size:,} states", families.walk(size), "system.mttf", seconds)
        yield _line(bench, f"Compact MTTF, no cycles, {size:,} states", families.wear(size), "system.mttf", seconds)


def dominant(bench: Bench) -> Iterator[Line]:
    for groups, states, seconds in [(5, 720, 2), (7, 11_520, 20)] + [(9, 138_240, None)] * bench.tenfold:
        for measure in ("unavailability", "mttf"):
            work = f"Dominant {measure}, plant of {states:,} states"
            yield _line(bench, work, families.plant(groups), f"dominant(system.{measure})", seconds)
