"""The names of the measures."""

from derive.measures import MEASURES
from derive.phrases import Phrase


def measure_name(measure: str) -> Phrase:
    """Its title, to be translated."""
    return Phrase(MEASURES[measure].title)
