"""What a phrase of a report can hold besides text and formulas: amounts, runs, bold words, the names of measures."""

import re
from dataclasses import dataclass

from derive.algebra.balls.evaluation import Value
from derive.expressions.atoms import Measure
from derive.expressions.notation import Notation, words_of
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
    if not isinstance(system, System) or part is None or not part.about:
        return component if re.fullmatch(r"[^\W_]+_[a-z]", component) else in_words(component)  # not "pump a"
    title = _title(part.about, component)
    # Where every text starts with a capital, the capital marks no proper name.
    is_habit = all(other.about[0].isupper() for other in system.components if other.about)
    is_plain = title[1:2].islower() and not re.search(r"[A-Z][a-z]", title[1:])
    return title[0].lower() + title[1:] if is_habit and is_plain else title


def described(spec: Spec, component: str) -> str:
    """What the `about` texts call the components of this name, if they agree and say more than the name does."""
    systems = {name: x for name, x in spec.models.items() if isinstance(x, System) and component in x.by_name}
    titles = {part_title(spec, name, component) for name in systems}
    return titles.pop() if len(titles) == 1 and titles.isdisjoint((component, in_words(component))) else ""


def keyed_name(notation: Notation, name: str) -> str:
    """For a table: a name that formulas cut short is spelled in words, with its short form."""
    return in_words(name) + notation.keyed(name) if name in notation.short else name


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
