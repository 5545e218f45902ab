"""The semi-Markov process that stands for a system's chain where a component has a general law."""

from contextlib import suppress

from derive.analysis.route import Context, Question, Route
from derive.analysis.systems import coupling
from derive.errors import LimitError, UnsupportedError
from derive.models.laws import Renewal
from derive.models.renewal import SystemProcess, system_process
from derive.models.rewards import stops_at_failure
from derive.models.system import System


def has_laws(system: System) -> bool:
    """Whether a component has a `life` or a `repair_time`."""
    return any(isinstance(part.law, Renewal) for part in system.components)


def process_of(context: Context, name: str, system: System, stop_at_failure: bool) -> SystemProcess:
    """The whole process serves all measures where it can be built, so that a model has one set of states."""
    for part in system.components:
        if not part.rates and not isinstance(part.law, Renewal):
            message = f"this measure needs one process for all of '{name}', but '{part.name}' has no rate or law"
            raise UnsupportedError(message, part.location, "Give it 'failure' or 'life'.")

    def built(stop: bool) -> SystemProcess:
        return context.memo(("process", name, stop), lambda: system_process(coupling.with_crews(system), stop))

    if stop_at_failure:
        with suppress(UnsupportedError, LimitError):
            return built(False)
    return built(stop_at_failure)


def by_process(question: Question) -> Route:
    """The route of the semi-Markov process."""
    context, measure, system = question
    process = process_of(context, measure.model, system, stops_at_failure(measure))
    return context.choose(Question(context, measure, process))
