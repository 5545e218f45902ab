"""A comparison of the spec, worked out: its ranking, its map, and the facts that prose can quote."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from derive.algebra.balls.evaluation import Value, Values
from derive.analysis.solver import Solvers
from derive.design.facts import Fact, Quotable
from derive.design.ranking import Ranking, Tiers, leads_at, rank, tiers_of
from derive.design.sweep import Point, point_at, value_at
from derive.design.winner_map import WinnerMap, winner_map
from derive.errors import DeriveError, InputError, UnsupportedError
from derive.expressions.plain import plain
from derive.phrases import Phrase
from derive.spec.comparisons import Comparison


@dataclass(frozen=True)
class Standing:
    """The options at the varied parameter's own value."""

    point: Point
    values: Mapping[str, Value]
    tiers: Tiers


@dataclass(frozen=True)
class ComparisonResult(Quotable):
    """`values` are those of the other parameters, and `unit` is the unit of the options."""

    comparison: Comparison
    values: Values
    unit: str
    ranking: Ranking
    standing: Standing | None
    map: WinnerMap | None

    @property
    def notes(self) -> tuple[Phrase, ...]:
        """What a reader must know of ties, touches, poles and the method."""
        return (*self.ranking.notes, self.ranking.method, *([self.map.method] if self.map else []))

    def _facts(self) -> Iterator[Fact]:
        for number, crossover in enumerate(self.ranking.crossovers, 1):
            yield f"crossover.{number}", crossover.point.value, self.ranking.unit
            if crossover.point.exact is not None:
                yield f"crossover.{number}.exact", plain(crossover.point.exact), ""
        for number, interval in enumerate(self.ranking.intervals, 1):
            yield f"best.{number}", ", ".join(interval.tiers[0]), ""
            yield f"order.{number}", ", ".join(" = ".join(tier) for tier in interval.tiers), ""
        if self.standing:
            yield "best", ", ".join(self.standing.tiers[0]), ""
            for name, value in self.standing.values.items():
                yield f"{name}.value", value, self.unit

    def to_json(self) -> dict[str, Any]:
        """As `derive compare --json` prints it."""
        better = "lower" if self.comparison.lower_is_better else "higher"
        entry = {"name": self.comparison.name, "better": better, **self.ranking.to_json()}
        return entry | {"map": self.map and self.map.to_json(), "notes": [str(note) for note in self.notes]}


def compare(solvers: Solvers, comparison: Comparison, changes: Values | None = None) -> ComparisonResult:
    """`changes`, as from `--set`, go before the comparison's own `at`."""
    spec, options, along = solvers.spec, comparison.options, comparison.vary[0]
    try:
        given = {**comparison.at, **(changes or {})}
        values = spec.with_values(given)
        how: dict[str, Any] = {"lower_is_better": comparison.lower_is_better, "held": given}
        ranking = rank(solvers, options, along.parameter, along.low, along.high, values, **how)
        winners = None
        if len(comparison.vary) == 2:
            winners = winner_map(solvers, options, along, comparison.vary[1], values, **how)
        standing = None
        with suppress(UnsupportedError, InputError):  # the ranking stands even if that one point has no value
            standing = _standing(solvers, comparison, values)
    except DeriveError as error:
        raise error.at(comparison.location) from None
    unit = next(filter(None, map(spec.unit_of, options.values())), "")
    return ComparisonResult(comparison, values, unit, ranking, standing, winners)


def _standing(solvers: Solvers, comparison: Comparison, values: Values) -> Standing | None:
    spec, options, parameter = solvers.spec, comparison.options, comparison.vary[0].parameter
    here = spec.defines.get(parameter.name, parameter).xreplace(values)
    if here.free_symbols:
        return None
    lead = leads_at(solvers, options, values, -1 if comparison.lower_is_better else 1)
    heights = {name: value_at(solvers, option, values) for name, option in options.items()}
    return Standing(point_at(spec, parameter, here), heights, tiers_of(options, lead))
