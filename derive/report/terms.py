"""What a phrase of a report can hold besides text and formulas: amounts, runs, bold words, the names of measures."""

from dataclasses import dataclass

from derive.algebra.balls.evaluation import Value
from derive.expressions.atoms import Measure
from derive.measures import MEASURES
from derive.phrases import Phrase, say


@dataclass(frozen=True)
class Amount:
    """A number with its unit, to `digits` digits or else the report's."""

    value: Value
    unit: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class Run:
    """Anything that a phrase's argument can be, set one after another with nothing between."""

    parts: tuple[object, ...]


@dataclass(frozen=True)
class Bold:
    """Words in bold type."""

    phrase: Phrase | str


def measure_name(measure: str | Measure) -> Phrase:
    """Its title, to be translated. That of a reward has the reward's name."""
    if isinstance(measure, str):
        return Phrase(MEASURES[measure].title)
    title = Phrase(measure.kind.title)
    if measure.kind.subject != "reward" or measure.subject is None:
        return title
    return say("{title}: {name}", title=title, name=measure.subject.name)
