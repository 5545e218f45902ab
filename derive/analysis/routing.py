"""The one ordered list that picks the route to a measure. Structure is used before any state space is built."""

from collections.abc import Callable, Collection
from importlib import import_module
from types import UnionType
from typing import NamedTuple, cast

from derive.analysis.chains.by_chain import ByChain
from derive.analysis.chains.chain_model import own_chain
from derive.analysis.derived import ByDefinition
from derive.analysis.route import Question, Route
from derive.analysis.systems import offers
from derive.errors import UnsupportedError
from derive.measures import IMPORTANCES, MEASURES
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.consecutive import Consecutive
from derive.models.discrete import DiscreteChain
from derive.models.laws import Renewal, Tested
from derive.models.model import Model, models_behind
from derive.models.rules import RuleChain
from derive.models.scheduled import PeriodicChain, PhasedMission
from derive.models.system import System

Offer = Callable[[Question], Route | None]


class Rule(NamedTuple):
    """`offer` is asked only about these kinds of model and these measures, and may still decline with None."""

    models: type | UnionType
    measures: Collection[str]
    offer: Offer


# The routes that few runs need are imported late, for the start-up time of the others.
def _logic(question: Question) -> Route:
    from derive.analysis.systems.conditions import Logic

    return Logic(*question)


def _importance(question: Question) -> Route:
    from derive.analysis.systems.importance import Importance

    return Importance.of(question)


def _semi_markov(question: Question) -> Route:
    from derive.analysis.semi_markov import in_time, routes

    if question.measure.time is None:
        return routes.without_time(question)
    return in_time.offer(question) or routes.in_time(question)


def _late(module: str) -> Offer:
    return lambda question: cast(Offer, import_module(f"derive.analysis.{module}").offer)(question)


def _with_law(law: type, offer: Offer) -> Offer:
    """For a system with a component that has such a law, or that is a copy of a model which has."""

    def asked(question: Question) -> Route | None:
        models = question.context.spec.models
        copied = (part.model for part in question.model.components if part.model)
        behind = [question.model, *(models[name] for name in models_behind(models, copied))]
        laws = (part.law for model in behind if isinstance(model, System) for part in model.components)
        is_periodic = law is Tested and any(isinstance(model, PeriodicChain) for model in behind)
        return offer(question) if is_periodic or any(isinstance(x, law) for x in laws) else None

    return asked


def _for_any_size(question: Question) -> Route | None:
    if not question.context.open_sizes(question.measure.model):
        return None
    from derive.analysis.birth_death.any_size import ForAnySize

    return ForAnySize(*question)


def _by_own_chain(question: Question) -> Route:
    return ByChain(*question, lambda: own_chain(question.context, question.measure.model))


_AT_ONE_TIME = ("availability", "unavailability", "point_availability")
_SURVIVAL = ("reliability", "unreliability")
_LIFETIME = ("mttf", "ttf_variance", "failure_probability")
_OF_A_CURVE = ("hazard", "interval_availability")
_OF_A_CHAIN = (*_AT_ONE_TIME, *_SURVIVAL, *_LIFETIME, *_OF_A_CURVE, "probability", "failure_frequency")
_OF_REWARDS = ("reward", "accumulated", "frequency")
_LINEAR_IN_CASES = (*_AT_ONE_TIME, *_SURVIVAL, "failure_frequency", "mttf", "failure_probability")

RULES = (
    Rule(PhasedMission, MEASURES, _late("phases.offers")),
    Rule(Consecutive, MEASURES, _late("consecutive.offers")),
    Rule(Model, ("up", "down"), _logic),
    Rule(DiscreteChain, MEASURES, _late("discrete.offers")),
    Rule(PeriodicChain, MEASURES, _late("scheduled.offers")),
    Rule(System, MEASURES, _with_law(Tested, _late("scheduled.offers"))),
    Rule(System, MEASURES, _with_law(Renewal, _late("renewal.offers"))),
    Rule(ListedChain | RuleChain | System, _OF_REWARDS, _late("rewards.offers")),
    Rule(RuleChain | System, (*_OF_A_CHAIN, *IMPORTANCES), _for_any_size),
    Rule(ListedChain | RuleChain, _OF_A_CHAIN, _by_own_chain),
    Rule(SemiMarkov, (*_OF_A_CHAIN, *_OF_REWARDS), _semi_markov),
    Rule(System, IMPORTANCES, _importance),
    Rule(System, _OF_A_CHAIN, offers.one_group),
    Rule(System, _OF_A_CURVE, offers.from_its_curve),
    Rule(System, ("mttf",), offers.timeless),
    Rule(System, ("mttf",), offers.large_group),
    Rule(System, ("mttf", "ttf_variance"), offers.area_under_reliability),
    Rule(System, ("failure_probability",), offers.ever_failing),
    Rule(System, ("failure_frequency",), offers.independent_frequency),
    Rule(System, (*_AT_ONE_TIME, *_SURVIVAL), offers.independent_units),
    Rule(System, _AT_ONE_TIME, offers.cases_of_a_block),
    Rule(System, _LINEAR_IN_CASES, offers.cases_of_a_fixed_part),
    Rule(System, _OF_A_CHAIN, offers.whole_chain),
)


def choose(question: Question) -> Route:
    """A derived measure goes by its definition, and any other by the first rule that does not decline."""
    _, measure, model = question
    if measure.kind.definition is not None:
        return ByDefinition(*question)
    for rule in RULES:
        if measure.measure in rule.measures and isinstance(model, rule.models) and (route := rule.offer(question)):
            return route
    what = f"'{measure.model}' is {model.described_as}"
    if measure.kind.subject == "component" and not isinstance(model, System):
        raise UnsupportedError(f"{measure.measure} is a measure of a system's components, and {what}")
    raise UnsupportedError(f"no method gives {measure.measure} here: {what}")
