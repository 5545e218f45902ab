"""The measures that a reader expects of a model when none is asked for."""

from derive.analysis.chains.by_chain import ByChain
from derive.analysis.derived import ByDefinition
from derive.analysis.route import Context, Question
from derive.analysis.scheduled.processes import jumps_of
from derive.analysis.solver import Solver
from derive.analysis.systems import coupling
from derive.analysis.systems.integrals import ByIntegral
from derive.analysis.systems.offers import has_compact_lifetime, is_small_until_failure, state_bound
from derive.analysis.systems.processes import has_laws
from derive.errors import InputError, LimitError, Location, UnsupportedError
from derive.expressions.atoms import Measure
from derive.expressions.plain import plain
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.laws import Probability
from derive.models.model import is_fixed
from derive.models.rules import RuleChain
from derive.models.scheduled import PeriodicChain
from derive.models.system import Component, System
from derive.spec.spec import Spec

_REPAIRABLE = ("availability", "unavailability", "mttf", "failure_frequency", "mut", "mdt", "mtbf")
_MOST_PARTS_FOR_PERIODS = 30


def usual_measures(spec: Spec, name: str) -> tuple[str, ...]:
    """The names of those that the model has, and that are likely to be within reach."""
    return _usual(Solver(spec, {size: spec.values[size] for size in spec.sizes if size in spec.values}).context, name)


def _usual(context: Context, name: str) -> tuple[str, ...]:
    model = context.spec.models[name]
    if isinstance(model, RuleChain):
        return _REPAIRABLE[:3]
    if isinstance(model, ListedChain | SemiMarkov):
        return _of_listed(model)
    if not isinstance(model, System):
        return model.usual_measures
    if context.open_sizes(name):
        return _for_any_size(model)
    if jumps_of(context, name):
        return PeriodicChain.usual_measures
    system = context.model(name)
    assert isinstance(system, System)
    wanted = _of_system(context, system)
    return (
        tuple(measure for measure in wanted if _is_within_reach(context, Measure(name, measure), system)) or wanted[:1]
    )


def _of_listed(model: ListedChain | SemiMarkov) -> tuple[str, ...]:
    restored = any(move.source in model.down and move.target not in model.down for move in model.transitions)
    if not restored:
        return ("mttf",)
    has_dead_ends = len({move.source for move in model.transitions}) < len(model.states)
    return _REPAIRABLE[:3] if has_dead_ends else _REPAIRABLE


def _for_any_size(system: System) -> tuple[str, ...]:
    parts = system.components
    repaired = any(part.is_repaired for part in parts)
    if len(parts) == 1 and parts[0].rates:
        return ("availability", "mttf") if repaired else ("mttf",)
    return _REPAIRABLE[:2] if repaired or any(part.model for part in parts) else ("reliability",)


def _of_system(context: Context, system: System) -> tuple[str, ...]:
    changing = [part for part in system.components if not is_fixed(context.model, part)]
    if system.mission or not changing:
        return _REPAIRABLE[:2] if system.sense == "up" else ("unavailability", "availability")
    returning = [part for part in changing if system.crews != 0 and coupling.comes_back(context, part)]
    if not returning:
        if coupling.reviving(context, system):
            return ("point_availability",)
        return ("reliability", "mttf") if len(changing) == len(system.components) else ("reliability", "unreliability")
    if any(isinstance(part.law, Probability) for part in changing):
        return ("point_availability",)
    for_ever = (_is_renewed_for_ever(context, part) for part in changing)
    return _REPAIRABLE if all(for_ever) and _is_sometimes_down(system) else _REPAIRABLE[:3]


def _is_renewed_for_ever(context: Context, part: Component) -> bool:
    if name := part.model:
        return "mut" in context.memo(("usual measures", name), lambda: _usual(context, name))
    return part.is_repaired and (not part.rates or part.rates.coverage is None or part.rates.recovery is not None)


def _is_sometimes_down(system: System) -> bool:
    return system.is_up(()) and not system.is_up(system.by_name)


def _is_within_reach(context: Context, measure: Measure, system: System) -> bool:
    """Whether it is neither refused nor likely to explode, as a chain or an integral over many unlike parts does."""
    if system.mission:
        return True
    try:
        chosen = context.route(measure)
    except (UnsupportedError, LimitError):
        return False
    parts = system.components
    if isinstance(chosen, ByDefinition):
        chosen = chosen.last
    if isinstance(chosen.model, SemiMarkov):
        return True
    if isinstance(chosen, ByChain) and not system.has_rates:
        return measure.measure == "mttf" and is_small_until_failure(Question(context, measure, system))
    if measure.measure in _REPAIRABLE[3:]:
        return len(parts) <= _MOST_PARTS_FOR_PERIODS or len({part.rates for part in parts}) == 1
    if measure.measure != "mttf" or len(parts) == 1:
        return True
    states = state_bound(system)
    if isinstance(chosen, ByIntegral):
        if has_laws(system) and any(part.is_repaired and system.is_up({part.name}) for part in parts):
            return False
        in_series = all(
            part.count == part.need and not part.model and not system.is_up({part.name}) for part in parts[:50]
        )
        return (in_series and len(parts) <= 50) or (states <= 256 and not any(part.model for part in parts))
    return has_laws(system) or has_compact_lifetime(Question(context, measure, system))


def usual_rewards(spec: Spec, name: str) -> tuple[Measure, ...]:
    """Each reward in the long run; or up to the first failure, where the model has a lifetime and no long run."""
    rewards = getattr(spec.models[name], "rewards", {})
    usual = usual_measures(spec, name) if rewards else ()
    kind = "accumulated" if "mttf" in usual and "availability" not in usual else "reward"
    return tuple(Measure(name, kind, reward) for reward in rewards)


def usual_expressions(spec: Spec) -> tuple[str, ...]:
    """What `derive solve` answers when nothing is asked."""
    found = tuple(plain(Measure(name, measure)) for name in spec.models for measure in usual_measures(spec, name))
    found += tuple(plain(reward) for name in spec.models for reward in usual_rewards(spec, name))
    if not found and not spec.defines:
        raise InputError("the spec has no models, so name an expression to solve", Location(spec.file))
    return found or tuple(spec.defines)
