"""When each route suits a system. Every function here gives a route or declines; `routing` has their order."""

from math import prod

from derive.analysis.birth_death.groups import GroupLifetime
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.route import Context, Question, Route
from derive.analysis.systems import chains, coupling, processes
from derive.analysis.systems.cases import ByCases, Timeless
from derive.analysis.systems.decomposition import layout_of
from derive.analysis.systems.failure import failure_condition
from derive.analysis.systems.independent import Independent
from derive.analysis.systems.integrals import ByIntegral
from derive.analysis.systems.units import View
from derive.errors import LimitError, NoClosedFormError, UnsupportedError
from derive.models.chain import Chain
from derive.models.laws import Probability, Renewal
from derive.models.model import is_fixed
from derive.models.system import Component, System

# One repairable group up to this size goes through its chain, so that the derivation shows its states.
_LARGEST_GROUP_SHOWN = 8
# Beyond this, the multiplied-out MTTF of a group takes pages, and its sum a line.
_LARGEST_GROUP_BY_CHAIN = 60
# A chain this small is solved at once, and gives one fraction where the other routes give several.
_MOST_STATES_PREFERRED = 64
# Generating this many states takes some milliseconds, which is worth spending to choose a route.
_MOST_STATES_PROBED = 400
# Each component that is split into cases can double the work.
_MOST_SPLIT = 6


def _most_up_states(symbols: int) -> int:
    """The most up states of a chain whose MTTF comes quickly. Its terms grow with the number of symbols."""
    if symbols <= 2:
        return 64
    return 20 if symbols <= 4 else 11


def state_bound(system: System) -> int:
    """The combinations of numbers of failed members."""
    return prod(int(part.count) + 1 for part in system.components)


def whole_chain(question: Question) -> Route:
    """The last resort. It refuses a system with a component that cannot join the chain."""
    context, measure, system = question
    if processes.has_laws(system):
        return processes.by_process(question)
    stop = measure.kind.ends_at_failure
    if odd := chains.outsider(context, system, stop):
        raise _refusal(question, odd)
    return ByChain(*question, lambda: chains.of_system(context, measure.model, system, stop))


def one_group(question: Question) -> Route | None:
    """One group that is coupled within, or repairable and small."""
    group = _lone_group(question.model)
    is_shown = group and group.is_repaired and group.count <= _LARGEST_GROUP_SHOWN
    return whole_chain(question) if is_shown or (group and coupling.blocks(question.model)) else None


def timeless(question: Question) -> Route | None:
    """Nothing changes with time."""
    context, _, system = question
    return Timeless(*question) if all(is_fixed(context.model, part) for part in system.components) else None


def large_group(question: Question) -> Route | None:
    """One hot group, too large for its chain."""
    system, group = question.model, _lone_group(question.model)
    is_plain = group and not system.common_cause and system.structure == group.name
    return GroupLifetime(*question) if group and is_plain and group.count > _LARGEST_GROUP_BY_CHAIN else None


def from_its_curve(question: Question) -> Route | None:
    """The hazard rate from R(t), or the interval availability from A(t). A chain has a better way to both."""
    source = question.sibling("reliability" if question.measure.kind.ends_at_failure else "point_availability")
    return None if isinstance(source, ByChain) else ByIntegral(*question, source)


def ever_failing(question: Question) -> Route | None:
    """Where nothing comes back, a system has ever failed if it is down in the long run."""
    context, measure, system = question
    survival = None if _lone_group(system) else layout_of(context, measure.model, system, over_a_period=True)
    return Independent(*question, survival, "long") if survival and _fails_for_good(question) else None


def area_under_reliability(question: Question) -> Route | None:
    """A moment of the lifetime from the reliability of independent units, unless a small chain is at hand."""
    context, measure, system = question
    if _lone_group(system) or measure.model not in context.spec.models:
        return None
    if not layout_of(context, measure.model, system, over_a_period=True):
        return None
    if not _fails_for_good(question) and (system.has_rates or _fixed_parts(question)):
        return None
    stopped = _stopped(system)
    if system.has_rates and coupling.blocks(stopped) and state_bound(system) <= _MOST_STATES_PREFERRED:
        return None
    has_roots = any(_has_cycles(context, part) for part in stopped.components)
    if has_roots and is_small_until_failure(question):
        return whole_chain(question)
    route = ByIntegral(
        *question, question.sibling("reliability"), lambda: whole_chain(question) if _probed(question) else None
    )
    if has_roots and has_compact_lifetime(question):
        try:
            route.solution  # noqa: B018
        except (NoClosedFormError, LimitError):
            return whole_chain(question)
    return route


def independent_units(question: Question) -> Route | None:
    """The structure combines the probabilities of units that are independent, so no state space is built."""
    context, measure, system = question
    view: View = "long" if measure.time is None and not system.mission else "point"
    if measure.kind.ends_at_failure:
        view = "survival"
    found = layout_of(context, measure.model, system, over_a_period=view == "survival")
    return Independent(*question, found, view) if found else None


def independent_frequency(question: Question) -> Route | None:
    """The same for the failure frequency, unless a repair can bring the system down."""
    context, measure, system = question
    if measure.model in context.spec.models and all(isinstance(part.law, Probability) for part in system.components):
        message = f"'{measure.model}' has probabilities but no rates, so it has no failure frequency, MUT, MDT or MTBF"
        raise UnsupportedError(message, hint="Give its components 'failure' and 'repair' rates.")
    found = None if coupling.reviving(context, system) else layout_of(context, measure.model, system)
    return Independent(*question, found, "long") if found else None


def cases_of_a_block(question: Question) -> Route | None:
    """A few coupled components that the system does not see as one unit."""
    _, measure, system = question
    if not system.fail_while_down or (system.has_rates and state_bound(system) <= _MOST_STATES_PREFERRED):
        return None
    down, largest = failure_condition(system), min(_MOST_SPLIT, len(system.components) - 1)
    for block in coupling.blocks(system):
        if 1 < len(block) <= largest and coupling.as_one_unit(down, block) is None:
            return ByCases(*question, block, "availability" if measure.time is None else "point_availability")
    return None


def cases_of_a_fixed_part(question: Question) -> Route | None:
    """A component with a fixed probability among coupled ones."""
    fixed = _fixed_parts(question)
    return ByCases(*question, (fixed[0],), "availability") if fixed else None


def is_small_until_failure(question: Question) -> bool:
    """Whether the system's chain gives a lifetime formula quickly."""
    if (chain := _probed(question)) is None:
        return False
    symbols = {symbol for row in chain.rates for rate in row.values() for symbol in rate.free_symbols}
    return len(chain.up) <= _most_up_states(len(symbols))


def has_compact_lifetime(question: Question) -> bool:
    """Whether the chain up to the first failure is small enough for a compact MTTF of some pages."""
    chain = _probed(question)
    return chain is not None and len(chain.up) <= _MOST_STATES_PREFERRED


def _probed(question: Question) -> Chain | None:
    """Its chain up to the first failure, with those of its sub-models in it, if it has one with few states."""
    context, measure, system = question

    def build() -> Chain | None:
        if chains.outsider(context, system, stop_at_failure=True):
            return None
        probe = context.another(context.spec, context.fixed)  # a context remembers refusals, and this limit is low
        return chains.within_states(_MOST_STATES_PROBED, lambda: chains.build(probe, system, stop_at_failure=True))

    return context.memo(("probed chain", measure.model), build)


def _lone_group(system: System) -> Component | None:
    return system.components[0] if len(system.components) == 1 and system.has_rates else None


def _stopped(system: System) -> System:
    return coupling.until_first_failure(coupling.with_crews(system))


def _fails_for_good(question: Question) -> bool:
    return not any(coupling.comes_back(question.context, part) for part in _stopped(question.model).components)


def _has_cycles(context: Context, part: Component) -> bool:
    """Whether it may return to an earlier state, which puts roots into R(t) that the MTTF is free of."""
    if not part.model:
        return part.is_repaired
    model = context.model(part.model)
    if not isinstance(model, System):
        return True
    return context.memo(("has cycles", part.model), lambda: any(_has_cycles(context, x) for x in model.components))


def _fixed_parts(question: Question) -> list[str]:
    """The components with fixed probabilities, if they are few and all the others have rates."""
    context, _, system = question
    tied = {name for cause in system.common_cause for name in cause.members}
    others = [part for part in system.components if not part.rates and not isinstance(part.law, Renewal)]
    splits = len(others) <= _MOST_SPLIT and all(is_fixed(context.model, part) for part in others)
    return [part.name for part in others] if splits and tied.isdisjoint(part.name for part in others) else []


def _refusal(question: Question, odd: Component) -> UnsupportedError:
    context, measure, system = question
    wanted, until_failure = measure.measure, measure.kind.ends_at_failure
    for part in system.components if until_failure else ():
        if isinstance(part.law, Probability) and part.law.renewal:
            message = f"{wanted} is not supported with {part.law.renewal}, which gives no lifetime for '{part.name}'"
            hint = f"Ask for {'unavailability' if system.mission else 'point_availability'}, at the time t."
            return UnsupportedError(message, part.location, hint)
    hint = "Give it 'failure' and 'repair' rates, or ask for availability or point_availability."
    if revives := coupling.reviving(context, system):
        reason = f"the failure of '{revives}' can bring the system back up"
    elif until_failure:
        returning = next(part for part in (odd, *system.components) if coupling.comes_back(context, part))
        reason = f"'{returning.name}' can be restored while the system is still up"
    elif system.fail_while_down:
        reason = "its components share crews or a common cause"
    else:
        reason, hint = "nothing fails while it is down", "Give it rates, or leave out 'fail_while_down'."
    lacks = f"is a copy of '{odd.model}', which cannot join that chain" if odd.model else "has no failure rate"
    if odd.model and until_failure:
        hint = f"Give '{odd.model}' constant rates throughout, or ask for availability or mut."
    message = f"{wanted} of '{measure.model}' needs one Markov chain, since {reason}; but '{odd.name}' {lacks}"
    return UnsupportedError(message, odd.location, hint)
