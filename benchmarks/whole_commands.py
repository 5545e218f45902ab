"""Whole commands, against the time that it takes to start."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from benchmarks import families
from benchmarks.processes import ROOT, Bench, derive
from benchmarks.table import Line

Rates = Mapping[str, Decimal]


def _pairs_in_series(size: int, rates: Rates) -> Decimal:
    down = [rates[f"l{i}"] / (rates[f"l{i}"] + rates[f"m{i}"]) for i in range(1, size + 1)]
    return Decimal(math.prod(1 - down[i] * down[i + 1] for i in range(0, size, 2)))


def _group_unavailability(size: int, rates: Rates) -> Decimal:
    """Erlang's loss formula, by its recurrence."""
    inverse = Decimal(1)
    for working in range(size, 0, -1):
        inverse = 1 + inverse * rates["m"] / (working * rates["l"])
    return 1 / inverse


def _group_mttf(size: int, rates: Rates) -> Decimal:
    stage = total = Decimal(0)
    for working in range(size, 0, -1):
        stage = (1 + rates["m"] * stage) / (working * rates["l"])
        total += stage
    return total


_LARGE: list[tuple[str, Callable[[int], str], int, str, Callable[[int, Rates], Decimal]]] = [
    ("Availability, {:,} unlike components", families.series_parallel, 100, "availability", _pairs_in_series),
    ("Unavailability, {:,} like units, one crew", families.kofn, 1000, "unavailability", _group_unavailability),
    ("MTTF, {:,} like units, one crew", families.kofn, 1000, "mttf", _group_mttf),
]


def large(bench: Bench) -> Iterator[Line]:
    for work, family, usual, measure, expected in _LARGE:
        for size in (usual, 10 * usual):
            spec = bench.write("large.json", text := family(size))
            run = bench.whole(derive("solve", spec, f"system.{measure}", "--json"))
            agree = None
            if run.done:
                fractions = {name: Fraction(value) for name, value in json.loads(text)["parameters"].items()}
                rates = {name: Decimal(value.numerator) / value.denominator for name, value in fractions.items()}
                result = run.answer["results"][0]
                agree = bool(result["formula"]) and abs(Decimal(result["value"]) / expected(size, rates) - 1) < 1e-15
            met = run.done and run.seconds <= 2 * bench.start_up.seconds
            target = ("twice the start-up", met) if size == usual else ("", None)
            yield Line(work.format(size), run, "our start-up", bench.start_up, agree, *target)


def start_up(bench: Bench) -> Iterator[Line]:
    ours = bench.whole(derive("solve", ROOT / "reports" / "duplex.yaml"))
    theirs = bench.sympy_import
    met = ours.done and ours.seconds <= 2 * theirs.seconds
    yield Line("`derive solve` on the duplex example", ours, "`import sympy`", theirs, None, "at most twice", met)
