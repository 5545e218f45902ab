"""Every measure, declared once. Parsing, units, routes, reports and hints read it from here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import sympy

# What a measure looks at. Those of the lifetime and of survival end at the first failure; those of survival and of
# a moment are functions of the time.
Horizon = Literal["long run", "lifetime", "survival", "moment", "logic"]


@dataclass(frozen=True)
class MeasureKind:
    """`title` and `meaning` are keys of the translation catalogues; `meaning` introduces the measure's equation.

    A derived measure has a `definition`: a rational function of other measures of the same model, each written as a
    symbol of its name. It needs no route of its own. One with a `subject` is asked of a state or a component, and may
    be asked at a time too.
    """

    name: str
    horizon: Horizon
    symbol: str  # in LaTeX
    title: str = ""
    time_power: int = 0
    meaning: str = ""
    definition: sympy.Expr | None = None
    subject: Literal["state", "component", "reward", "transition"] | None = None
    complement: str = ""  # the measure that is 1 less this one, and keeps its digits where this one is near 1

    @property
    def is_timed(self) -> bool:
        """Whether it always has a time, which is `t` unless another is given."""
        return self.horizon in ("survival", "moment")

    @property
    def ends_at_failure(self) -> bool:
        """Whether nothing after the first failure matters to it."""
        return self.horizon in ("lifetime", "survival")

    @property
    def is_of_rewards(self) -> bool:
        """Whether it adds up amounts on states and transitions."""
        return self.subject in ("reward", "transition")

    @property
    def parts(self) -> tuple[str, ...]:
        """The measures in its definition, in the order of the table."""
        used = () if self.definition is None else self.definition.free_symbols
        return tuple(name for name in MEASURES if sympy.Symbol(name) in used)


_A, _U, _NU = sympy.symbols("availability unavailability failure_frequency")
_TABLE = (
    MeasureKind(
        "availability",
        "long run",
        "A",
        "Availability",
        meaning="The availability is the long-run probability of the up states:",
        complement="unavailability",
    ),
    MeasureKind(
        "unavailability",
        "long run",
        "U",
        "Unavailability",
        meaning="The unavailability is the long-run probability of the down states:",
    ),
    MeasureKind(
        "probability",
        "long run",
        "P",
        "State probability",
        meaning="The long-run probability that was asked for is",
        subject="state",
    ),
    MeasureKind(
        "failure_frequency",
        "long run",
        r"\nu",
        "Failure frequency",
        time_power=-1,
        meaning="The failure frequency is the long-run flow from up states to down states:",
    ),
    MeasureKind(
        "mut",
        "long run",
        "MUT",
        "Mean up time",
        time_power=1,
        meaning="The mean up time is the availability over the failure frequency:",
        definition=_A / _NU,
    ),
    MeasureKind(
        "mdt",
        "long run",
        "MDT",
        "Mean down time",
        time_power=1,
        meaning="The mean down time is the unavailability over the failure frequency:",
        definition=_U / _NU,
    ),
    MeasureKind(
        "mtbf",
        "long run",
        "MTBF",
        "Mean time between failures",
        time_power=1,
        meaning="The mean time between failures, one up time and one down time, is",
        definition=1 / _NU,
    ),
    MeasureKind("mttf", "lifetime", "MTTF", "Mean time to failure", time_power=1),
    MeasureKind("ttf_variance", "lifetime", "Var", "Variance of the time to failure", time_power=2),
    MeasureKind("failure_probability", "lifetime", r"F^\infty", "Probability of ever failing"),
    MeasureKind("mission_reliability", "lifetime", "R^M", "Mission reliability"),
    MeasureKind("reliability", "survival", "R", "Reliability", complement="unreliability"),
    MeasureKind("unreliability", "survival", "F", "Unreliability"),
    MeasureKind("point_availability", "moment", "A", "Point availability"),
    MeasureKind("interval_availability", "moment", r"\bar A", "Interval availability"),
    MeasureKind("hazard", "survival", "h", "Hazard rate", time_power=-1),
    MeasureKind("birnbaum", "long run", "I^B", "Birnbaum importance", subject="component"),
    MeasureKind("criticality", "long run", "I^C", "Criticality importance", subject="component"),
    MeasureKind("fussell_vesely", "long run", "I^{FV}", "Fussell–Vesely importance", subject="component"),
    MeasureKind("raw", "long run", "RAW", "Risk achievement worth", subject="component"),
    MeasureKind("rrw", "long run", "RRW", "Risk reduction worth", subject="component"),
    MeasureKind("reward", "long run", "r", "Reward rate", subject="reward"),
    MeasureKind("accumulated", "lifetime", "Y", "Accumulated reward", subject="reward"),
    MeasureKind("frequency", "long run", "f", "Frequency", time_power=-1, subject="transition"),
    MeasureKind("up", "logic", "Up"),
    MeasureKind("down", "logic", "Down"),
)
MEASURES = {kind.name: kind for kind in _TABLE}


def names_where(test: Callable[[MeasureKind], bool]) -> tuple[str, ...]:
    """The names of the measures that pass the test, in the order of the table."""
    return tuple(name for name, kind in MEASURES.items() if test(kind))


IMPORTANCES = names_where(lambda kind: kind.subject == "component")
