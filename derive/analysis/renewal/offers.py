"""What a system with general laws needs before the routes of other systems, which know independent parts of any law."""

from contextlib import suppress
from dataclasses import replace

import sympy

from derive.analysis.renewal.equivalent import Equivalent
from derive.analysis.renewal.moments import Area, SumOfLives
from derive.analysis.route import Context, Question, Route
from derive.analysis.systems import coupling
from derive.analysis.systems.decomposition import layout_of
from derive.analysis.systems.processes import by_process, has_laws
from derive.errors import LimitError, NoClosedFormError, UnsupportedError
from derive.expressions.distributions import Cdf, Distribution, mean
from derive.models.laws import Rates, Renewal
from derive.models.renewal import SystemProcess
from derive.models.system import Component, System
from derive.phrases import say


def offer(question: Question) -> Route | None:
    """None leaves it to those routes. Their last resort is then a semi-Markov process in place of a chain."""
    context, measure, system = question
    context.check_sizes(measure.model)
    if measure.kind.horizon == "long run" and measure.time is None:
        _check_not_in_step(context, system)
    if not has_laws(system) or measure.kind.subject == "component":
        return None
    if measure.kind.subject in ("reward", "transition"):
        return _by_means(question) or by_process(question)
    if len(system.components) == 1 and (route := _of_one_component(question)):
        return route
    if measure.measure in ("mttf", "ttf_variance"):
        return _of_lifetime(question)
    if measure.measure in ("hazard", "interval_availability"):
        curve = question.sibling("reliability" if measure.measure == "hazard" else "point_availability")
        return by_process(question) if isinstance(curve.model, SystemProcess) else None
    return None


def _of_one_component(question: Question) -> Route | None:
    """Its members depend on one another, or it is a single unit that no structure can take further apart."""
    _, measure, whole = question
    system = coupling.with_crews(whole)
    (part,), law = system.components, system.components[0].law
    assert isinstance(law, Renewal)
    in_turn = part.count == 1 or (part.need == 1 and law.standby == 0 and not part.is_repaired)
    if in_turn and system.is_up(()) and not system.is_up({part.name}):
        if measure.measure in ("mttf", "ttf_variance"):
            return SumOfLives(*question, law.life, part.count)
        if measure.kind.horizon == "survival" and part.count != 1 and (life := _sum_of(law.life, part.count)):
            single = replace(part, law=Renewal(life), count=sympy.S.One)
            reason = say("The lives of the units follow one another, and their sum has the law {law}.", law=life)
            return Equivalent(*question, replace(system, components=(single,)), reason)
    in_time = part.count == 1 and part.is_repaired and measure.kind.horizon == "moment"
    return by_process(question) if in_time or coupling.blocks(system) else None


def _sum_of(law: Distribution, count: sympy.Expr) -> Distribution | None:
    """The law of a sum of such times, if it is of the same family."""
    if law.family not in ("erlang", "gamma", "fixed"):
        return None
    return Distribution(law.family, count * law.parameters[0], *law.parameters[1:])


def _of_lifetime(question: Question) -> Route | None:
    """A process gives a closed form where the reliability has none."""
    context, measure, system = question
    stopped = coupling.until_first_failure(coupling.with_crews(system))
    if any(part.is_repaired for part in stopped.components) or coupling.blocks(stopped):
        with suppress(UnsupportedError, LimitError):
            return by_process(question)
        return None
    if layout_of(context, measure.model, system, over_a_period=True):
        with suppress(NoClosedFormError, LimitError):
            reliability = question.sibling("reliability")
            if reliability.solution.formula.expanded.has(Cdf):
                return Area(*question, reliability)
    return None


def _by_means(question: Question) -> Route | None:
    """In the long run, independent parts earn what they would with constant rates and the same means."""
    _, measure, whole = question
    system = coupling.with_crews(whole)
    is_independent = system.fail_while_down and not system.common_cause and not coupling.blocks(system)
    if not is_independent or measure.time is not None or measure.kind.horizon != "long run":
        return None

    def with_rates(part: Component) -> Component:
        if not isinstance(law := part.law, Renewal):
            return part
        return replace(part, law=Rates(1 / mean(law.life), law.repair_time and 1 / mean(law.repair_time)))

    reason = say("In the long run, independent parts behave as they would with constant rates and the same mean times.")
    return Equivalent(*question, replace(system, components=tuple(map(with_rates, system.components))), reason)


def _is_on_a_grid(law: Distribution | None) -> bool:
    if law is not None and law.family == "mixture":
        return all(map(_is_on_a_grid, law.parameters[1:]))
    return law is not None and law.family == "fixed"


def _clockwork(context: Context, system: System) -> sympy.Expr:
    """How many units, at any depth, have only fixed lives and fixed repairs."""
    count = sympy.S.Zero
    for part in system.components:
        if isinstance(law := part.law, Renewal) and _is_on_a_grid(law.life) and _is_on_a_grid(law.repair_time):
            count += part.count
        elif part.model and isinstance(inner := context.model(part.model), System):
            count += part.count * context.memo(("clockwork", part.model), lambda: _clockwork(context, inner))
    return count


def _check_not_in_step(context: Context, system: System) -> None:
    if _clockwork(context, system) not in (0, 1):
        message = (
            "units with fixed lives and fixed repair times can keep in step, so their means do not give the long run"
        )
        raise UnsupportedError(message, system.location, "Give one of the two times some spread.")
