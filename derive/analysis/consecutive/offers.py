"""The route to a measure of a consecutive structure."""

from derive.analysis.consecutive.routes import ByMember, Lifetime
from derive.analysis.route import Context, Question, Route
from derive.analysis.systems import coupling
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.consecutive import Consecutive
from derive.models.laws import Probability, Tested
from derive.models.model import models_behind
from derive.models.rules import RuleChain
from derive.models.system import System


def offer(question: Question) -> Route:
    """From one member where that is enough, and otherwise as a system with a component for each."""
    context, measure, model = question
    model.check()
    wanted, member = measure.measure, model.member
    if wanted == "mttf" and member.rates and not member.is_repaired:
        return Lifetime(*question)
    if _is_steady(context, model):
        if wanted in ("availability", "unavailability", "point_availability"):
            return ByMember(*question)
        if wanted == "failure_frequency" and not isinstance(member.law, Probability):
            return ByMember(*question)
        if wanted in ("reliability", "unreliability") and (model.run == 1 or not coupling.comes_back(context, member)):
            return ByMember(*question)
    context.check_sizes(measure.model)
    return context.choose(Question(context, measure, context.model(measure.model)))


def _is_steady(context: Context, model: Consecutive) -> bool:
    """Members that share a calendar of tests are down together more often than their means would say."""
    models = context.spec.models
    behind = [models[name] for name in models_behind(models, filter(None, [model.group.model]))]
    laws = (part.law for inner in behind if isinstance(inner, System) for part in inner.components)
    known = all(isinstance(inner, System | ListedChain | RuleChain | SemiMarkov | Consecutive) for inner in behind)
    return known and not any(isinstance(law, Tested) for law in laws)
