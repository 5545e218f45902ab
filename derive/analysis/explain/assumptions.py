"""What a model assumes, in words."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import sympy

from derive.algebra.balls.evaluation import certified, evaluate
from derive.analysis.explain.steps import Cell, Step, Table
from derive.expressions.atoms import t
from derive.models.model import Model
from derive.models.system import CommonCause, Component, System
from derive.models.topology import Topology
from derive.phrases import Phrase, joined, say

_MOST_COMPONENTS_IN_PROSE = 3
_MOST_COMPONENTS_IN_A_TABLE = 40
_MOST_CAUSES_IN_PROSE = 6


def assumptions(name: str, model: Model) -> Step:
    text = (
        joined(_of_system(model))
        if isinstance(model, System)
        else say("The model is a continuous-time Markov chain: every transition has a constant rate.")
    )
    tables = (_components_table(name, model),) if isinstance(model, System) and _is_tabulated(model) else ()
    return Step("assumptions", text, exhibits=tables, key=f"{name}:assumptions")


def _is_tabulated(system: System) -> bool:
    return _MOST_COMPONENTS_IN_PROSE < len(
        system.components
    ) <= _MOST_COMPONENTS_IN_A_TABLE and not _of_like_components(system)


def _components_table(name: str, system: System) -> Table:
    """Only the columns that some component fills."""
    has_groups = any(part.count != 1 for part in system.components)
    columns: list[tuple[Phrase, Callable[[Component], Cell | None]]] = [
        (say("Component"), lambda part: part.name),
        (say("Meaning"), lambda part: part.about or None),
        (say("Units"), lambda part: part.count if has_groups else None),
        (say("Needed"), lambda part: part.need if has_groups else None),
        (say("Failure rate"), lambda part: part.failure),
        (say("Repair rate"), lambda part: part.repair),
        (say("Failure rate of a spare"), lambda part: part.standby),
        (say("Coverage"), lambda part: part.coverage),
        (say("Switch-over rate"), lambda part: part.recovery),
        (say("Probability of working"), lambda part: _as_decimal(part.works)),
        (say("Probability of failure"), lambda part: _as_decimal(part.fails)),
        (say("Model"), lambda part: part.model),
    ]
    filled = [(head, cells) for head, cell in columns if {None} != set(cells := list(map(cell, system.components)))]
    rows = zip(*(["—" if cell is None else cell for cell in cells] for _, cells in filled), strict=True)
    alike: dict[tuple[Cell, ...], list[str]] = {}
    for component, *cells in rows:
        alike.setdefault(tuple(cells), []).append(str(component))
    merged = tuple((", ".join(names), *cells) for cells, names in alike.items())
    caption = say("Components of {name}", name=name)
    return Table(caption, tuple(head for head, _ in filled), merged, f"{name}:components")


def _as_decimal(chance: sympy.Expr | None) -> Cell | None:
    return certified(lambda: evaluate(chance, {})) if chance is not None and chance.is_Rational else chance


def _of_system(system: System) -> list[Phrase]:
    sentences = []
    alike = len(system.components) > 2 and _of_like_components(system)
    if len(system.components) <= _MOST_COMPONENTS_IN_PROSE and not alike:
        sentences += [sentence for part in system.components for sentence in of_component(part)]
    else:
        sentences.append(say("Number of components: {count}.", count=len(system.components)))
        sentences += alike or []
        if any(
            part.count != part.need and part.standby is None and part.failure is not None for part in system.components
        ):
            sentences.append(say("Spares are hot unless a rate is given for them."))
    sentences += map(_of_cause, system.common_cause[:_MOST_CAUSES_IN_PROSE])
    if len(system.common_cause) > _MOST_CAUSES_IN_PROSE:
        sentences.append(say("Number of common-cause groups in all: {count}.", count=len(system.common_cause)))
    if len(system.components) > 1 and not system.common_cause and system.fail_while_down and system.crews is None:
        sentences.append(say("Components fail independently of one another."))
    if any(_is_lifetime(part) for part in system.components):
        sentences.append(say("A component whose probability depends on time stays failed once it has failed."))
    if isinstance(system.structure, Topology):
        sentences += _of_network(system.structure)
    repaired = [part for part in system.components if part.repair is not None]
    if repaired and system.crews is None:
        sentences.append(say("Every failed unit is under repair at once."))
    elif repaired:
        if system.crews == 1:
            sentences.append(say("There is one repair crew."))
        else:
            sentences.append(say("The number of repair crews is {crews}.", crews=system.crews))
        if len(repaired) > 1 and system.repair_order:
            sentences.append(_of_order(system))
    if not system.fail_while_down:
        sentences.append(say("Nothing fails while the system is down."))
    elif repaired and (len(system.components) > 1 or repaired[0].need != 1 or repaired[0].coverage is not None):
        sentences.append(say("Working units go on failing while the system is down."))
    if any(part.failure is not None for part in system.components):
        sentences.append(say("All rates are constant, and everything works at the start."))
    return sentences


def _is_lifetime(part: Component) -> bool:
    return not part.renewal and any(law is not None and law.has(t) for law in (part.works, part.fails))


def _kinds(system: System) -> list[Component]:
    return list(dict.fromkeys(replace(part, name="", about="", location=None) for part in system.components))


def _of_like_components(system: System) -> list[Phrase]:
    kind, *others = _kinds(system)
    return [] if others or kind.count != 1 else _of_member(kind, say("Each component"))


def _of_network(network: Topology) -> list[Phrase]:
    if len(network.sources) + len(network.sinks) == len(network.nodes) and len(network.sinks) > 1:
        sentences = [say("The network is up while every node is reached from {sources}.", sources=network.sources)]
    else:
        ends = {"sinks": network.sinks, "sources": network.sources}
        sentences = [say("The network is up while the signal from {sources} reaches {sinks}.", **ends)]
    if len(network.sources) > 1:
        sentences.append(say("Any one source will do."))
    if network.selection == "status":
        sentences.append(say("A node takes any of its listed inputs that leads back to a source."))
    elif network.selection == "priority":
        sentences.append(
            say("A node takes the first of its listed inputs whose link and far node work; a timing loop is a failure.")
        )
    return sentences


def of_component(part: Component) -> list[Phrase]:
    sentences = []
    subject = say("Component {name}", name=part.name)
    if part.count != 1:
        text = say(
            "Group {name} has {count} like units and needs {need} of them.",
            name=part.name,
            count=part.count,
            need=part.need,
        )
        sentences.append(text)
        subject = say("Each unit") if part.standby is None else say("Each active unit")
    return sentences + _of_member(part, subject)


def _of_member(part: Component, subject: Phrase) -> list[Phrase]:
    sentences = []
    if part.model:
        sentences.append(
            say("{subject} is an independent copy of the model {model}.", subject=subject, model=part.model)
        )
    elif part.works is not None:
        sentences.append(say("{subject} works with probability {chance}.", subject=subject, chance=part.works))
    elif part.fails is not None:
        sentences.append(say("{subject} has failed with probability {chance}.", subject=subject, chance=part.fails))
    elif part.repair is None:
        sentences.append(say("{subject} fails at rate {rate} and is not repaired.", subject=subject, rate=part.failure))
    else:
        rates = {"failure": part.failure, "repair": part.repair}
        sentences.append(
            say("{subject} fails at rate {failure} and is repaired at rate {repair}.", subject=subject, **rates)
        )
    if part.failure is not None and part.count != part.need:
        sentences += _of_spares(part)
    return sentences


def _of_spares(part: Component) -> list[Phrase]:
    if part.standby is None:
        sentences = [say("Spares are hot: they fail as active units do.")]
    elif part.standby == 0:
        sentences = [say("Spares are cold: they do not fail while waiting.")]
    else:
        sentences = [say("Spares are warm: they fail at rate {rate} while waiting.", rate=part.standby)]
    if part.coverage is not None:
        sentences.append(
            say("A spare takes over from a failed active unit with probability {chance}.", chance=part.coverage)
        )
        if part.recovery is None:
            sentences.append(say("Otherwise the group stays down."))
        else:
            sentences.append(say("Otherwise the group is down until a switch-over at rate {rate}.", rate=part.recovery))
    return sentences


def _of_order(system: System) -> Phrase:
    if system.repair_order == "fifo":
        return say("Units are repaired in the order in which they failed.")
    if system.repair_order == "shared":
        return say("The crews share their effort equally among all failed units.")
    return say("Repair goes by the listed order of the components, and interrupts repairs of lower priority.")


def _of_cause(cause: CommonCause) -> Phrase:
    laws = {
        "alpha": say("the alpha-factor model with non-staggered testing"),
        "mgl": say("the multiple Greek letter model"),
        "phi": say("the phi-factor model"),
    }
    if cause.kind == "beta":
        return say(
            "The share {share} of the failures of {members} has a common cause, which takes them all.",
            members=cause.members,
            share=cause.factors[0],
        )
    return say(
        "Common-cause failures of {members} follow {law}, with factors {factors}.",
        members=cause.members,
        law=laws[cause.kind],
        factors=cause.factors,
    )
