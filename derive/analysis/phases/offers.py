"""The choice of a route for a phased mission."""

from derive.analysis.phases.by_chain import ByJumps
from derive.analysis.phases.by_diagram import ByDiagram, has_no_memory
from derive.analysis.route import Question, Route
from derive.analysis.systems import chains, phase_events
from derive.errors import UnsupportedError
from derive.models.phases import during
from derive.models.validity import check_system

_MEASURES = ("mission_reliability", "failure_probability", "reliability", "unreliability")


def offer(question: Question) -> Route:
    """A decision diagram where that is right, and otherwise a chain. It refuses what a mission does not have."""
    context, measure, mission = question
    if measure.measure not in _MEASURES:
        message = f"'{measure.model}' is a phased mission, which has no {measure.measure}"
        raise UnsupportedError(message, hint=f"Ask for one of {', '.join(_MEASURES)}.")
    context.check_sizes(measure.model)
    for phase in mission.phases:
        check_system(during(mission, phase))
    stressed = (mission.system.by_name[name] for phase in mission.phases for name, _ in phase.failure)
    reason = phase_events.obstacle(context, mission) or next(
        (f"the group '{part.name}' changes its rate" for part in stressed if not has_no_memory(part)), None
    )
    if reason is None:
        return ByDiagram(*question)
    if odd := chains.outsider(context, mission.system, stop_at_failure=True):
        message = f"the mission needs one Markov chain, since {reason}; but '{odd.name}' has no constant rates"
        raise UnsupportedError(message, odd.location)
    return ByJumps(*question)
