"""The rules that a system must meet once its sizes have values."""

import itertools

from derive.algebra.boolean import logic
from derive.errors import InputError
from derive.models.laws import Probability, Renewal, Tested
from derive.models.system import CommonCause, Component, System

_MOST_ENUMERATED = 12


def check_system(system: System) -> None:
    """Sizes that still have no value are not checked."""
    for part in system.components:
        for key, size in (("count", part.count), ("need", part.need)):
            if size.is_number and not (size.is_Integer and size >= 1):
                raise InputError(f"'{key}' of '{part.name}' must be a whole number from 1, not {size}", part.location)
        if part.need.is_number and part.count.is_number and part.need > part.count:
            message = f"'need' of '{part.name}' is {part.need}, more than its 'count' of {part.count}"
            raise InputError(message, part.location)
    crews = system.crews
    if crews is not None and crews.is_number and not (crews.is_Integer and crews >= 0):
        raise InputError(f"'crews' must be a whole number from 0, not {crews}", system.location)
    listed = [name for cause in system.common_cause for name in cause.members]
    for cause in system.common_cause:
        if twice := next((name for name in cause.members if listed.count(name) > 1), None):
            raise InputError(f"'{twice}' is listed twice under 'common_cause'", cause.location)
        _check_cause(cause, [system.by_name[name] for name in cause.members])
    if system.repair_order is None and _order_matters(system):
        message = "unlike components compete for the crews, so 'repair_order' is required"
        raise InputError(message, system.location, "Choose priority, fifo or shared.")


def _check_cause(cause: CommonCause, members: list[Component]) -> None:
    def refuse(message: str) -> InputError:
        return InputError(message, cause.location)

    laws = set(map(_failing, members))
    if len(laws) > 1 or any(part.model for part in members):
        raise refuse("the members of a common-cause group must have one and the same failure rate or probability")
    if any(part.rates and (not part.rates.is_hot or part.rates.coverage is not None) for part in members):
        raise refuse("the members of a common-cause group cannot have a cold or warm 'standby', or 'coverage'")
    for law in (part.law for part in members if isinstance(part.law, Renewal)):
        if law.life.family != "exponential" or law.standby is not None:
            raise refuse("the members of a common-cause group need a constant failure rate and hot spares")
    total = sum(part.count for part in members)
    if not getattr(total, "is_number", True):
        return
    if total < 2:
        raise refuse("a common-cause group needs at least two members")
    wanted = {"beta": 1, "alpha": total, "phi": total, "mgl": total - 1}[cause.kind]
    if len(cause.factors) != wanted:
        raise refuse(f"'{cause.kind}' needs {wanted} factor(s) for {total} members, not {len(cause.factors)}")


def _failing(part: Component) -> object:
    if isinstance(part.law, Probability):
        return "probability", part.law.fails
    if isinstance(part.law, Tested):
        return "tested", part.law.hidden, part.law.failure
    if isinstance(part.law, Renewal):
        return part.law.life.parameters[0] if part.law.life.family == "exponential" else part.law.life
    return part.rates and part.rates.failure


def _order_matters(system: System) -> bool:
    repaired = [part for part in system.components if part.is_repaired]
    if system.crews is None or system.crews == 0 or len(repaired) < 2:
        return False
    waiting = sum(part.count for part in repaired) - system.crews
    if not waiting.is_number or waiting <= 0:
        return False
    if any(part.count != 1 for part in repaired):
        return True
    one_at_a_time = not system.fail_while_down and not system.common_cause
    if one_at_a_time and _each_is_fatal(system, [part.name for part in repaired]):
        return False
    if len({(part.rates.failure, part.rates.repair) if part.rates else part.law for part in repaired}) > 1:
        return True
    names = {part.name for part in repaired}
    split_by_cause = any(names & set(cause.members) not in (names, set()) for cause in system.common_cause)
    return split_by_cause or not _interchangeable(system, names)


def _each_is_fatal(system: System, names: list[str]) -> bool:
    """Whether the system is down once one of these has failed, whatever the state of the other components."""
    others = system.negated.difference(names)
    if len(others) > _MOST_ENUMERATED:
        return False
    states = (failed for size in range(len(others) + 1) for failed in itertools.combinations(others, size))
    return not any(system.is_up({name, *failed}) for failed in states for name in names)


def _interchangeable(system: System, names: set[str]) -> bool:
    """Whether only the number of these components that have failed decides if the system is up."""
    if isinstance(system.structure, logic.Gate):
        gates = logic.gates(system.structure)
        inputs = [sorted(x for x in gate.inputs if isinstance(x, str) and x in names) for gate in gates]
        if all(used in ([], sorted(names)) for used in inputs):
            return True
    if len(system.components) > _MOST_ENUMERATED:
        return False
    verdicts: dict[tuple[int, frozenset[str]], bool] = {}
    for size in range(len(system.components) + 1):
        for failed in map(frozenset, itertools.combinations(system.by_name, size)):
            if verdicts.setdefault((size, failed - names), up := system.is_up(failed)) != up:
                return False
    return True
