"""Rewards and frequencies of models that are, or become, Markov chains, and of systems of independent parts."""

from derive.analysis.rewards.by_chain import by_gains
from derive.analysis.rewards.by_parts import ByParts
from derive.analysis.route import Question, Route
from derive.analysis.systems import coupling
from derive.models.rewards import stops_at_failure
from derive.models.system import System


def offer(question: Question) -> Route:
    """The whole chain is for a system whose parts are all tied, as they are by its first failure."""
    context, measure, model = question
    context.check_sizes(measure.model)
    if not isinstance(model, System) or stops_at_failure(measure) or not model.fail_while_down:
        return by_gains(question)
    system = coupling.with_crews(model)
    is_one_chain = system.has_rates and len(coupling.independent_pieces(system)) == 1 and bool(coupling.blocks(system))
    return by_gains(question) if is_one_chain else ByParts(context, measure, system)
