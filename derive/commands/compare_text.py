"""Comparisons and decisions as text for a terminal."""

from collections.abc import Sequence
from string import ascii_uppercase

from derive.algebra.balls.evaluation import Value
from derive.commands.common import aligned
from derive.design.comparison import ComparisonResult
from derive.design.ranking import Tiers
from derive.design.requirements import Candidate, Decision
from derive.design.sweep import Point
from derive.design.thresholds import Search
from derive.design.winner_map import WinnerMap, Winners
from derive.expressions.plain import plain

_DIGITS = 15
_MAP_ROWS = 12
_LONGEST_POLYNOMIAL = 60
_VERDICTS = {True: "met", False: "NOT met", None: ""}


def comparison_text(result: ComparisonResult) -> str:
    """The ranking as a table, then its crossovers, map and notes."""
    ranking, comparison = result.ranking, result.comparison
    name = ranking.parameter.name
    sign = " < " if comparison.lower_is_better else " > "

    def order(tiers: Tiers) -> str:
        return sign.join(" = ".join(tier) for tier in tiers)

    header = [f"{name} from" + (f" ({ranking.unit})" if ranking.unit else ""), "to", "order, best first"]
    rows = [[_number(part.start.value), _number(part.end.value), order(part.tiers)] for part in ranking.intervals]
    lines = aligned([header, *rows])
    for crossover in ranking.crossovers if ranking.route != "whole" else ():
        pairs = ", ".join(f"{gains} gains on {loses}" for gains, loses in crossover.pairs)
        lines.append(f"{pairs} at {_point(name, crossover.point, ranking.unit)}")
    if standing := result.standing:
        lines.append(f"at {name} = {_number(standing.point.value, ranking.unit)}: {order(standing.tiers)}")
    if result.map:
        lines += _map(result.map, list(comparison.options))
    return _block(comparison.name, comparison.about, [*lines, *(f"note: {note}" for note in result.notes)])


def decision_text(decision: Decision) -> str:
    """The conclusion, a table of margins, and the thresholds."""
    rows = [["option", "cost", "requirement", "value", "margin", ""]]
    for candidate in decision.candidates:
        lead = [candidate.name, _number(candidate.cost, decision.cost_unit)]
        for check in candidate.checks:
            numbers = [_number(value, check.unit) for value in (check.value, check.margin)]
            rows.append([*lead, check.requirement.name or check.requirement.text, *numbers, _VERDICTS[check.met]])
            lead = ["", ""]
    named = [check.requirement for check in decision.candidates[0].checks if check.requirement.name]
    lines = [str(decision.conclusion), *(f"{part.name}: {part.text}" for part in named), *aligned(rows)]
    lines += [line for candidate in decision.candidates for line in _findings(candidate)]
    notes = (f"note: {note}" for note in decision.notes)
    return _block(decision.requirements.name, decision.requirements.about, [*lines, *notes])


def _findings(candidate: Candidate) -> list[str]:
    def finding(what: str, found: Search) -> list[str]:
        subject = f"{candidate.name}: {what}" if candidate.name else what
        name = found.parameter.name
        return [f"{subject} met {found.finding}", *(f"  {_point(name, p, found.unit)}" for p in found.thresholds)]

    lines = []
    for check in candidate.checks:
        if check.search:
            lines += finding(f"{check.requirement.name or 'the requirement'} is", check.search)
    if candidate.search and len(candidate.checks) > 1:
        lines.append(finding("all are", candidate.search)[0])
    return lines


def _block(name: str, about: str, lines: Sequence[str]) -> str:
    return "\n".join([f"{name}: {about}" if about else name, *(f"  {line}" for line in lines)])


def _number(value: Value | None, unit: str = "") -> str:
    if value is None:
        return ""
    number = value.rounded(_DIGITS)
    if number.is_finite() and 0 <= number.adjusted() < 9 and value.exact is not None:
        return f"{number:f} {unit}".strip()
    return f"{value.text(_DIGITS)} {unit}".strip()


def _point(name: str, point: Point, unit: str) -> str:
    number = _number(point.value, unit)
    if point.exact is not None:
        exact = plain(point.exact)
        if not point.exact.is_Integer and len(exact) <= _LONGEST_POLYNOMIAL:
            return f"{name} = {exact} = {number}"
    elif point.polynomial is not None and len(polynomial := plain(point.polynomial)) <= _LONGEST_POLYNOMIAL:
        return f"{name} = {number}, a root of {polynomial}"
    return f"{name} = {number}"


def _map(winners: WinnerMap, options: Sequence[str]) -> list[str]:
    marks = dict(zip(options, ascii_uppercase, strict=False))
    x, y = winners.x, winners.y
    shown = range(0, len(y.samples), -(-len(y.samples) // _MAP_ROWS))
    labels = {j: y.samples[j].value.text(3) for j in shown}
    width = max(map(len, labels.values()))
    key = ", ".join(f"{mark} {name}" for name, mark in marks.items())
    lines = [f"best option by {x.parameter} (across) and {y.parameter} (up): {key}, = a tie"]
    cells: dict[Winners, str] = {(): " "} | {(name,): marks.get(name, "?") for name in options}
    for j in reversed(shown):
        lines.append(f"{labels[j]:>{width}} |{''.join(cells.get(best, '=') for best in winners.winners[j])}")
    first, last = (sample.value.text(3) for sample in (x.samples[0], x.samples[-1]))
    return [*lines, f"{'':>{width}}  {first} {last:>{max(len(x.samples) - len(first) - 1, 0)}}"]
