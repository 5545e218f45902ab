"""What a phrase of a report can hold besides text and formulas: amounts, runs, bold words, the names of measures."""

import re
from dataclasses import dataclass

from derive.algebra.balls.evaluation import Value
from derive.expressions.atoms import Measure
from derive.expressions.notation import words_of
from derive.measures import MEASURES
from derive.models.system import System
from derive.phrases import Phrase, say
from derive.spec.spec import Spec

_LONGEST_TITLE = 70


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


def model_title(spec: Spec, name: str) -> str:
    """What prose calls a model: its `about` text if that is short enough for a heading, or else its name in words."""
    return _title(spec.about.get(name, ""), name)


def part_title(spec: Spec, model: str, component: str) -> str:
    """What prose calls a component of a system, in the same way."""
    system = spec.models[model]
    part = system.by_name.get(component) if isinstance(system, System) else None
    return _title(part.about if part else "", component)


def _title(about: str, name: str) -> str:
    about = about.strip().removesuffix(".")
    return about if 0 < len(about) <= _LONGEST_TITLE else in_words(name)


def in_words(name: str) -> str:
    """`both_up` is "both up" and `SwitchStuck` is "switch stuck". Capitals that stand together stay."""
    words = words_of(name)
    if len(words) < 2:
        return name
    text = " ".join(word.lower() if re.fullmatch(r"[A-Z][a-z]+\d*", word) else word for word in words)
    return re.sub(r"(?<=[a-z]{3})(?=\d+\b)", " ", text)
