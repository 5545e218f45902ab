"""A reward on the Markov chain of a model, or of some parts of a system."""

from dataclasses import replace

from derive.analysis.chains.by_chain import OverChain
from derive.analysis.chains.chain_model import ChainModel, own_chain
from derive.analysis.route import Context, Question
from derive.analysis.systems import chains
from derive.errors import UnsupportedError
from derive.expressions.atoms import Measure
from derive.models.rewards import earnings, names_in, stops_at_failure, terms_of
from derive.models.state_space import MOST_COMPONENTS_KEPT_APART, system_chain
from derive.models.system import System


class ByGains(OverChain):
    """Its chain knows the mean that is earned per unit of time in each state."""


def by_gains(question: Question) -> ByGains:
    """The route. Its chain is built when it is needed."""
    context, measure, model = question

    def build() -> ChainModel:
        found = _of_system(context, measure, model) if isinstance(model, System) else own_chain(context, measure.model)
        return replace(found, gains=earnings(model, measure, found.chain).per_time(found.chain.rates))

    return ByGains(*question, build)


def _of_system(context: Context, measure: Measure, system: System) -> ChainModel:
    """Like parts are lumped only if the reward names no component."""
    name, stop = measure.model, stops_at_failure(measure)
    if odd := chains.outsider(context, system, stop):
        message = f"this reward needs one Markov chain, but '{odd.name}' has no constant rates"
        raise UnsupportedError(message, odd.location)
    lumped = chains.of_system(context, name, system, stop)
    can_lump = system.has_rates and len(system.components) > MOST_COMPONENTS_KEPT_APART
    if not can_lump or names_in(terms_of(system, measure)).isdisjoint(system.by_name):
        return lumped
    is_whole = len(lumped.chain.variables) == len(system.components)
    if is_whole and all(state.members == 1 for state in lumped.chain.states):
        return lumped
    key = "chain by component", name, stop
    return context.memo(key, lambda: ChainModel(f"{name}*", system_chain(system, stop, lumped=False), system))
