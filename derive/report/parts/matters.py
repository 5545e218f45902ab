"""What matters to a measure: the ways of failing, the parameters, and a plot along the foremost of those."""

from derive.expressions.atoms import Measure
from derive.phrases import Phrase
from derive.report.context import Context


def headline(context: Context, measure: Measure) -> list[Phrase]:
    """A sentence or two on what dominates the measure."""
    return []


def add_what_matters(context: Context, measure: Measure) -> None:
    """The content of a section, without its heading."""
