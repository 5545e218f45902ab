"""Closed forms of Markov chains, against Storm."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from statistics import geometric_mean

from benchmarks.families import FAMILIES
from benchmarks.processes import Bench, worker
from benchmarks.table import Line, figure, require

_STORM_FINISHES = [("kofn", 200), ("distinct", 3), ("tiers2", 3), ("tiers4", 2), ("tiers6", 2)]
_BEYOND_STORM = [("distinct", 4), ("tiers2", 5), ("tiers4", 3)]
_SOLVERS = ("default", "elimination")
_NAMES = {"mttf": "MTTF", "unavailability": "Unavailability"}


def _compare(bench: Bench, family: str, size: int, measure: str, with_storm: bool = True) -> Line:
    require("stormpy")
    spec, program = bench.write("chain.json", FAMILIES[family](size)), bench.folder / "chain.prism"
    ours = bench.inner(worker("formula", spec, measure))
    line = Line(f"{_NAMES[measure]}, {family}({size})", ours)
    check = None
    if with_storm:
        bench.once(worker("export", spec, program, ""))
        commands = [worker("storm", program, measure, solver, spec) for solver in _SOLVERS]
        winner, theirs = bench.race(*commands)
        if theirs.done:  # again, with the machine to itself
            theirs = check = bench.inner(commands[winner])
        line = replace(line, peer=f"Storm, {_SOLVERS[winner] if theirs.done else 'both solvers'}", theirs=theirs)
    if check is None or not check.done:
        bench.once(worker("export", spec, program, "values"))
        check = bench.once(worker("storm_value", program, measure))
    if ours.done and check.done:
        return replace(line, agree=Fraction(ours.answer["value"]) == Fraction(check.answer["value"]))
    return replace(line, work=f"{line.work}; value not checked") if ours.done else line


def _with_mean(bench: Bench, measure: str, target: float | None) -> Iterator[Line]:
    ratios, bounded = [], False
    for family, size in _STORM_FINISHES:
        yield (line := _compare(bench, family, size, measure))
        if line.ours and line.theirs and line.ours.done and line.theirs.outcome != "failed":
            ratios.append(line.theirs.seconds / line.ours.seconds)
            bounded = bounded or not line.theirs.done
    mean = geometric_mean(ratios) if len(ratios) == len(_STORM_FINISHES) else 0
    remark = "over " * bounded + f"{figure(mean)} times faster" if mean else "incomplete"
    work = f"**{_NAMES[measure]}, geometric mean**"
    yield Line(work, remark=f"{remark}; at least {target}", met=mean >= target) if target else Line(work, remark=remark)


def mttf(bench: Bench) -> Iterator[Line]:
    return _with_mean(bench, "mttf", 50)


def unavailability(bench: Bench) -> Iterator[Line]:
    return _with_mean(bench, "unavailability", None)


def beyond_storm(bench: Bench) -> Iterator[Line]:
    for family, size in _BEYOND_STORM:
        line = _compare(bench, family, size, "mttf")
        yield replace(line, remark="3 s", met=bool(line.ours and line.ours.done and line.ours.seconds <= 3))


def largest(bench: Bench) -> Iterator[Line]:
    line = _compare(bench, "tiers2", 7, "mttf", with_storm=False)
    run = line.ours
    yield replace(line, remark="60 s, 2 GB", met=bool(run and run.done and run.seconds <= 60 and run.megabytes < 2048))
