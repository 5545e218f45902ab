"""Whether a component can work again after it has failed, which decides if its past matters."""

from collections.abc import Callable

from derive.analysis.route import Context
from derive.errors import UnsupportedError
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.laws import Probability, Rates, Renewal, Tested
from derive.models.rules import RuleChain
from derive.models.scheduled import PhasedMission
from derive.models.system import Component, System

# Gives a component of a system whose failure can bring it back up, if there is any.
Reviving = Callable[[Context, System], str | None]


def has_plain_spares(part: Component) -> bool:
    """Whether its members fail independently of one another."""
    if isinstance(part.law, Renewal):
        return part.count == part.need or part.law.standby is None
    return part.count == part.need or not part.rates or (part.rates.is_hot and part.rates.coverage in (None, 1))


def is_restored(context: Context, part: Component, reviving: Reviving) -> bool:
    """By a repair, a renewal or a recovery at any depth, or by another failure."""
    law = part.law
    if isinstance(law, Rates):
        return part.is_repaired or (law.recovery is not None and not has_plain_spares(part))
    if isinstance(law, Probability):
        return bool(law.renewal)
    if isinstance(law, Renewal):
        return law.repair_time is not None
    if isinstance(law, Tested):
        return True
    return context.memo(("is restored", law.model, reviving), lambda: _of_model(context, law.model, reviving))


def _of_model(context: Context, name: str, reviving: Reviving) -> bool:
    model = context.model(name)
    if isinstance(model, System):
        return any(is_restored(context, part, reviving) for part in model.components) or bool(reviving(context, model))
    if isinstance(model, SemiMarkov):
        return any(move.source in model.down and move.target not in model.down for move in model.transitions)
    if isinstance(model, PhasedMission):
        return False
    if not isinstance(model, ListedChain | RuleChain):
        raise UnsupportedError(f"'{name}' is {model.described_as}, which cannot be a component here")
    context.check_sizes(name)
    chain = model.chain()
    return any(target not in chain.down for source in chain.down for target in chain.rates[source])
