"""Models of one structure with other sizes or rates, which a report derives once and then tabulates."""

from collections.abc import Sequence

from derive.algebra.boolean import logic
from derive.models.chain import ListedChain
from derive.models.system import System
from derive.models.topology import Topology
from derive.phrases import Phrase, say
from derive.report.context import Context
from derive.report.parts.subjects import Subject
from derive.report.terms import part_title

_MOST_DIFFERENCES = 5
Traits = dict[Phrase, object]


def families(context: Context, subjects: Sequence[Subject]) -> list[list[Subject]]:
    """The subjects in their order, each with the later ones that are like it."""
    found: list[list[Subject]] = []
    for subject in subjects:
        family = next((x for x in found if _belongs(context, subject, x)), None)
        if family is None:
            found.append([subject])
        else:
            family.append(subject)
    return found


def differences(context: Context, family: Sequence[Subject]) -> dict[Phrase, list[object]]:
    """Each size or rate that is not the same throughout, with what it is in each model."""
    traits = [_taken_apart(context, subject.name, family[0].name)[1] for subject in family]
    columns = {heading: [own[heading] for own in traits] for heading in traits[0]}
    return {heading: cells for heading, cells in columns.items() if len(set(cells)) > 1}


def _belongs(context: Context, subject: Subject, family: list[Subject]) -> bool:
    own, other = (_taken_apart(context, x.name, x.name)[0] for x in (subject, family[0]))
    if own is None or own != other or subject.is_part or family[0].is_part:
        return False
    return 0 < len(differences(context, [*family, subject])) <= _MOST_DIFFERENCES


def _taken_apart(context: Context, name: str, first: str) -> tuple[object, Traits]:
    """All that like models share, or None; and all that may differ, under headings in the words of `first`."""
    model = context.spec.models[name]
    if isinstance(model, ListedChain):
        names = [state.name for state in model.states]
        rates: Traits = {
            say("Rate from {start} to {end}", start=names[move.source], end=names[move.target]): move.rate
            for move in model.transitions
        }
        if len(rates) == len(model.transitions):
            return (list(rates), model.states, model.down, model.initial, model.rewards), rates
    if not isinstance(model, System) or not model.has_rates or model.common_cause:
        return None, {}
    traits: Traits = {say("Repair crews"): say("no limit") if model.crews is None else model.crews}
    shared: list[object] = [_structure(model), model.sense, model.fail_while_down, model.mission, model.rewards]
    for part in model.components:
        law = part.rates
        assert law is not None
        own = {
            say("Units"): part.count,
            say("Needed"): part.need,
            say("Failure rate"): law.failure,
            say("Failure rate of a spare"): law.failure if law.standby is None else law.standby,
            say("Repair rate"): law.repair or "–",
        }
        if len(model.components) > 1:
            title = part_title(context.spec, first, part.name)
            own = {say("{about}: {quantity}", about=title, quantity=heading): x for heading, x in own.items()}
            shared += [part.name, model.repair_order]
        if not traits.keys().isdisjoint(own):  # two parts have one title
            return None, {}
        traits |= own
        shared += [law.coverage, law.recovery, part.is_repaired]
    return shared, traits


def _structure(system: System) -> object:
    """Equal for the same condition on the components in the same places, whatever they are called."""
    if isinstance(system.structure, Topology):
        return system.structure
    places: dict[object, int] = {part.name: i for i, part in enumerate(system.components)}
    return logic.fold(
        system.structure,
        lambda name: hash(places.get(name, str(name))),
        lambda gate, inputs: hash((gate.operator, gate.needed, *inputs)),
    )
