"""What a model assumes, in words."""

from collections.abc import Callable
from dataclasses import replace

import sympy

from derive.algebra.balls.evaluation import certified, evaluate
from derive.algebra.boolean import logic
from derive.analysis.explain.steps import Cell, Step, Table
from derive.analysis.systems.conditions import written_size
from derive.models.laws import Copy, Law, Probability, Rates, Renewal
from derive.models.model import Model
from derive.models.renewal import rate_of
from derive.models.scheduled import PhasedMission
from derive.models.system import CommonCause, Component, System
from derive.models.topology import Topology
from derive.phrases import Phrase, Reference, joined, say

_MOST_COMPONENTS_IN_PROSE = 3
_MOST_COMPONENTS_IN_A_TABLE = 40
_MOST_CAUSES_IN_PROSE = 6
_LONGEST_CONDITION_IN_A_CELL = 30


def assumptions(name: str, model: Model) -> Step:
    """In prose, with a table of the components where there are several."""
    if isinstance(model, PhasedMission):
        return _of_mission(name, model)
    text = (
        joined(_of_system(model))
        if isinstance(model, System)
        else say("The model is a continuous-time Markov chain: every transition has a constant rate.")
    )
    tables = (_components_table(name, model),) if isinstance(model, System) and _is_tabulated(model) else ()
    return Step("assumptions", text, exhibits=tables, key=f"{name}:assumptions")


def _of_mission(name: str, mission: PhasedMission) -> Step:
    system, label = mission.system, f"{name}:phases"
    header: list[Cell] = [say("Phase"), say("Duration"), say("Up while") if system.sense == "up" else say("Down while")]
    rows: list[list[Cell]] = []
    for phase in mission.phases:
        is_short = written_size(phase.structure) <= _LONGEST_CONDITION_IN_A_CELL
        gates = say("Number of gates: {count}", count=len(logic.gates(phase.structure)))
        rows.append([phase.name, phase.duration, logic.to_sympy(phase.structure) if is_short else gates])
    for part in system.components:
        rates = [dict(phase.failure).get(part.name) for phase in mission.phases]
        if part.rates and any(rate is not None for rate in rates):
            header.append(say("Failure rate of {name}", name=part.name))
            for row, rate in zip(rows, rates, strict=True):
                row.append(part.rates.failure if rate is None else rate)
    table = Table(say("Phases of {name}", name=name), tuple(header), tuple(map(tuple, rows)), label)
    text = say(
        "The mission has the phases in {table}. It fails as soon as the system is down, even at a change of phase.",
        table=Reference(label),
    )
    own = assumptions(name, system)
    return replace(own, text=joined([own.text, text]), exhibits=(*own.exhibits, table))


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
        (say("Failure rate"), lambda part: _rate(part, of_repair=False)),
        (say("Life"), lambda part: _general_law(part, of_repair=False)),
        (say("Repair rate"), lambda part: _rate(part, of_repair=True)),
        (say("Repair time"), lambda part: _general_law(part, of_repair=True)),
        (say("Failure rate of a spare"), _standby),
        (say("Coverage"), lambda part: part.rates and part.rates.coverage),
        (say("Switch-over rate"), lambda part: part.rates and part.rates.recovery),
        (say("Probability of working"), lambda part: _probability(part.law, of_working=True)),
        (say("Probability of failure"), lambda part: _probability(part.law, of_working=False)),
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


def _rate(part: Component, of_repair: bool) -> sympy.Expr | None:
    if isinstance(part.law, Renewal):
        return rate_of(part.law.repair_time if of_repair else part.law.life)
    return part.rates and (part.rates.repair if of_repair else part.rates.failure)


def _general_law(part: Component, of_repair: bool) -> sympy.Expr | None:
    if not isinstance(part.law, Renewal) or _rate(part, of_repair) is not None:
        return None
    return part.law.repair_time if of_repair else part.law.life


def _standby(part: Component) -> sympy.Expr | None:
    return part.law.standby if isinstance(part.law, Rates | Renewal) else None


def _probability(law: Law, of_working: bool) -> Cell | None:
    if not isinstance(law, Probability) or law.of_working != of_working:
        return None
    return certified(lambda: evaluate(law.value, {})) if law.value.is_Rational else law.value


def _of_system(system: System) -> list[Phrase]:
    sentences = []
    alike = len(system.components) > 2 and _of_like_components(system)
    if len(system.components) <= _MOST_COMPONENTS_IN_PROSE and not alike:
        sentences += [sentence for part in system.components for sentence in _of_component(part)]
    else:
        sentences.append(say("Number of components: {count}.", count=len(system.components)))
        sentences += alike or []
        if any(
            part.count != part.need and isinstance(part.law, Rates | Renewal) and _standby(part) is None
            for part in system.components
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
    repaired = [part for part in system.components if part.is_repaired]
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
    elif repaired and (len(system.components) > 1 or repaired[0].need != 1 or _has_coverage(repaired[0])):
        sentences.append(say("Working units go on failing while the system is down."))
    if any(isinstance(part.law, Renewal) for part in system.components):
        if repaired:
            sentences.append(say("A repaired unit is as good as new."))
        if repaired and system.crews is not None:
            sentences.append(say("A repair time that has begun runs to its end."))
        sentences.append(say("All times are independent, and everything is new at the start."))
    elif any(part.rates for part in system.components):
        sentences.append(say("All rates are constant, and everything works at the start."))
    return sentences


def _is_lifetime(part: Component) -> bool:
    return isinstance(part.law, Probability) and part.law.is_timed and not part.law.renewal


def _has_coverage(part: Component) -> bool:
    return part.rates is not None and part.rates.coverage is not None


def _kinds(system: System) -> list[Component]:
    return list(dict.fromkeys(replace(part, name="", about="", location=None) for part in system.components))


def _of_like_components(system: System) -> list[Phrase]:
    kind, *others = _kinds(system)
    return [] if others or kind.count != 1 else of_member(kind, say("Each component"))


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


def _of_component(part: Component) -> list[Phrase]:
    """How one component fails and is repaired."""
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
        subject = say("Each active unit") if _standby(part) is not None else say("Each unit")
    return sentences + of_member(part, subject)


def of_member(part: Component, subject: Phrase) -> list[Phrase]:
    """How each member fails and is repaired, in sentences about the `subject`."""
    law = part.law
    if isinstance(law, Copy):
        return [say("{subject} is an independent copy of the model {model}.", subject=subject, model=law.model)]
    if isinstance(law, Probability):
        if law.of_working:
            return [say("{subject} works with probability {chance}.", subject=subject, chance=law.value)]
        return [say("{subject} has failed with probability {chance}.", subject=subject, chance=law.value)]
    if isinstance(law, Renewal):
        spares = [] if part.count == part.need else _of_spares(Rates(sympy.S.Zero, standby=law.standby))
        return [*_of_times(law, subject), *spares]
    if not isinstance(law, Rates):
        return []
    if law.repair is None:
        text = say("{subject} fails at rate {rate} and is not repaired.", subject=subject, rate=law.failure)
    else:
        rates = {"failure": law.failure, "repair": law.repair}
        text = say("{subject} fails at rate {failure} and is repaired at rate {repair}.", subject=subject, **rates)
    return [text] if part.count == part.need else [text, *_of_spares(law)]


def _of_times(law: Renewal, subject: Phrase) -> list[Phrase]:
    if (failure := rate_of(law.life)) is None:
        life = say("{subject} has a life with the law {law}.", subject=subject, law=law.life)
    else:
        life = say("{subject} fails at rate {rate}.", subject=subject, rate=failure)
    if law.repair_time is None:
        return [life, say("It is not repaired.")]
    if (repair := rate_of(law.repair_time)) is None:
        return [life, say("Its repair time has the law {law}.", law=law.repair_time)]
    return [life, say("It is repaired at rate {rate}.", rate=repair)]


def _of_spares(law: Rates) -> list[Phrase]:
    if law.standby is None:
        sentences = [say("Spares are hot: they fail as active units do.")]
    elif law.standby == 0:
        sentences = [say("Spares are cold: they do not fail while waiting.")]
    else:
        sentences = [say("Spares are warm: they fail at rate {rate} while waiting.", rate=law.standby)]
    if law.coverage is not None:
        sentences.append(
            say("A spare takes over from a failed active unit with probability {chance}.", chance=law.coverage)
        )
        if law.recovery is None:
            sentences.append(say("Otherwise the group stays down."))
        else:
            sentences.append(say("Otherwise the group is down until a switch-over at rate {rate}.", rate=law.recovery))
    return sentences


def _of_order(system: System) -> Phrase:
    if system.repair_order == "fifo":
        return say("Units are repaired in the order in which they failed.")
    if system.repair_order == "shared":
        return say("The crews share their effort equally among all failed units.")
    if any(isinstance(part.law, Renewal) for part in system.components):
        return say("Repair goes by the listed order of the components, and interrupts only repairs at a constant rate.")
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
