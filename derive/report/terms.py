"""The names of the measures."""

from __future__ import annotations

from derive.phrases import Phrase, say

_NAMES = {
    "availability": say("Availability"),
    "unavailability": say("Unavailability"),
    "probability": say("State probability"),
    "point_availability": say("Point availability"),
    "interval_availability": say("Interval availability"),
    "reliability": say("Reliability"),
    "unreliability": say("Unreliability"),
    "hazard": say("Hazard rate"),
    "mttf": say("Mean time to failure"),
    "ttf_variance": say("Variance of the time to failure"),
    "failure_probability": say("Probability of ever failing"),
    "failure_frequency": say("Failure frequency"),
    "mut": say("Mean up time"),
    "mdt": say("Mean down time"),
    "mtbf": say("Mean time between failures"),
    "birnbaum": say("Birnbaum importance"),
    "criticality": say("Criticality importance"),
    "fussell_vesely": say("Fussell–Vesely importance"),
    "raw": say("Risk achievement worth"),
    "rrw": say("Risk reduction worth"),
}


def measure_name(measure: str) -> Phrase:
    return _NAMES[measure]
