"""What a default report is about: each model's main measures and their values."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy

from derive.algebra.balls.evaluation import Value
from derive.analysis.usual import usual_measures, usual_rewards
from derive.errors import LimitError, MissingValueError, UnsupportedError
from derive.expressions.atoms import Measure, Optimum
from derive.expressions.plain import plain
from derive.models.model import models_used
from derive.report.context import Context

_OF_PERIODS = ("failure_frequency", "mut", "mdt", "mtbf")
# Of two measures that add up to 1, the one that takes a line, and the one that is derived.
COMPLEMENTS = {"availability": "unavailability", "unreliability": "reliability"}


@dataclass(frozen=True)
class Subject:
    """A model with its usual measures, each with its value if it has one. `is_part` if another model uses it."""

    name: str
    values: dict[Measure, Value | None]
    is_part: bool

    @property
    def headline(self) -> list[Measure]:
        """The measures whose values stand on the first page."""
        return [measure for measure in self.values if measure.measure not in _OF_PERIODS or not self.has("mut")]

    @property
    def main(self) -> list[Measure]:
        """The measures that are derived."""
        basic = (measure for measure in self.values if measure.measure not in _OF_PERIODS)
        return [measure for measure in basic if not self.has(COMPLEMENTS.get(measure.measure, ""))]

    @property
    def lead(self) -> Measure:
        """The measure that the model is judged by: the first that has a value."""
        return min(self.main, key=lambda measure: self.values[measure] is None)

    def has(self, kind: str) -> bool:
        """Whether a measure of this name is among its own."""
        return any(measure.measure == kind for measure in self.values)


def subjects_of(context: Context) -> list[Subject]:
    """One for each model that has a measure to show. No formula is derived for them that a value does not need."""
    spec = context.spec
    used = {name for model in spec.models.values() for name in models_used(model)}
    found = (Subject(name, dict(_values(context, name)), name in used) for name in spec.models)
    return [subject for subject in context.once("subjects", lambda: list(found)) if subject.main]


def _values(context: Context, name: str) -> Iterator[tuple[Measure, Value | None]]:
    """A model that lacks even its first measure is refused."""
    measures = [*(Measure(name, x) for x in usual_measures(context.spec, name)), *usual_rewards(context.spec, name)]
    for measure in measures:
        try:
            yield measure, context.value(measure)
        except (UnsupportedError, LimitError) as error:
            if measure == measures[0] and not measure.kind.is_timed and not isinstance(error, MissingValueError):
                raise
            leave_out(context, measure, error)


def leave_out(context: Context, expression: sympy.Basic, error: UnsupportedError | LimitError) -> None:
    """Warn that the report goes without it, and why."""
    context.out.document.warnings.append(f"{plain(expression)} is left out: {error.message}")


def defined_results(context: Context) -> dict[sympy.Symbol, sympy.Expr]:
    """The spec's definitions that rest on a measure or an optimum."""
    defines = context.spec.defines.items()
    return {sympy.Symbol(name): x for name, x in defines if isinstance(x, sympy.Expr) and x.has(Measure, Optimum)}


def capitalised(title: str) -> str:
    """For a heading; a first word such as pH is left alone."""
    return title[:1].upper() + title[1:] if title.partition(" ")[0].islower() else title
