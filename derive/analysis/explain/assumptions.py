"""What a model assumes, in words."""

from dataclasses import replace

import sympy

from derive.algebra.boolean import logic
from derive.analysis.explain.components import components_table
from derive.analysis.explain.steps import Cell, Step, Table
from derive.analysis.systems.conditions import written_size
from derive.models.laws import Copy, Probability, Rates, Renewal, Tested
from derive.models.model import Model
from derive.models.renewal import rate_of
from derive.models.scheduled import PhasedMission
from derive.models.system import CommonCause, Component, System
from derive.models.topology import Topology
from derive.phrases import Phrase, Reference, joined, say

_MOST_ROWS = 60
_MOST_CAUSES_IN_PROSE = 6
_LONGEST_CONDITION_IN_A_CELL = 30


def assumptions(name: str, model: Model) -> Step:
    """One paragraph, with a table of the components where they are of several kinds."""
    if isinstance(model, PhasedMission):
        return _of_mission(name, model)
    key = f"{name}:assumptions"
    if not isinstance(model, System):
        text = say("The model is a continuous-time Markov chain, so every transition has a constant rate.")
        return Step("assumptions", text, key=key)
    sentences, tables = _of_components(name, model)
    sentences += [*_of_failures(model), *_of_repairs(model)]
    if isinstance(model.structure, Topology):
        sentences += _of_network(model.structure)
    return Step("assumptions", joined(sentences), exhibits=tables, key=key)


def _of_mission(name: str, mission: PhasedMission) -> Step:
    system, label = mission.system, f"{name}:phases"
    header: list[Cell] = [say("Phase"), say("Duration"), say("Up while") if system.sense == "up" else say("Down while")]
    rows: list[list[Cell]] = []
    for phase in mission.phases:
        is_short = written_size(phase.structure) <= _LONGEST_CONDITION_IN_A_CELL
        gates = say("a condition of {count} gates", count=len(logic.gates(phase.structure)))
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


def _of_components(name: str, system: System) -> tuple[list[Phrase], tuple[Table, ...]]:
    parts, count = system.components, len(system.components)
    if count == 1:
        return _of_only_component(parts[0]), ()
    if len(_kinds(system)) == 1 and all(part.count == 1 and not part.about for part in parts):
        made_of = say("The system is made of {count} like components.", count=count)
        return [made_of, *of_member(parts[0], say("Each component"))], ()
    table = components_table(name, system)
    if len(table.rows) > _MOST_ROWS:
        sentences, tables = [say("The system has {count} components, too many to list here.", count=count)], []
    else:
        place = Reference(table.label)
        sentences, tables = (
            [say("{table} lists the {count} components.", count=count, table=place)],
            [table],
        )
    covered = [part.rates for part in parts if part.rates and _has_coverage(part)]
    if covered:
        otherwise = say("the group stays down")
        if all(law.recovery is not None for law in covered):
            otherwise = say("the group is down until it is switched over")
        elif any(law.recovery is not None for law in covered):
            otherwise = say("the group is down until it is switched over, or for good if it has no switch-over rate")
        text = say(
            "The coverage is the probability that a spare takes over from a failed active unit; otherwise {outcome}.",
            outcome=otherwise,
        )
        sentences.append(text)
    if tested := [part.law for part in parts if isinstance(part.law, Tested)]:
        sentences.append(say("A hidden failure stays until a proof test finds it, and any other is noticed at once."))
        if any(law.repair is None for law in tested):
            sentences.append(say("Where no repair rate is given, a test renews at once what it finds."))
    return sentences, tuple(tables)


def _of_failures(system: System) -> list[Phrase]:
    parts, sentences = system.components, []
    is_independent = len(parts) > 1 and not system.common_cause and system.fail_while_down and system.crews is None
    if any(isinstance(part.law, Renewal) for part in parts):
        sentences.append(say("All times are independent, and everything is new at the start."))
    elif is_independent and system.has_rates:
        sentences.append(say("All of them work at the start, and they fail independently at constant rates."))
    else:
        if is_independent:
            sentences.append(say("Components fail independently of one another."))
        if any(part.rates for part in parts):
            sentences.append(say("All rates are constant, and everything works at the start."))
    sentences += map(_of_cause, system.common_cause[:_MOST_CAUSES_IN_PROSE])
    if len(system.common_cause) > _MOST_CAUSES_IN_PROSE:
        sentences.append(say("In all, {count} groups have a common cause.", count=len(system.common_cause)))
    if any(map(_is_lifetime, parts)):
        sentences.append(say("A component whose probability depends on time stays failed once it has failed."))
    return sentences


def _of_repairs(system: System) -> list[Phrase]:
    repaired, sentences = [part for part in system.components if part.is_repaired], []
    is_tested = any(isinstance(part.law, Tested) for part in system.components)
    if system.crews is not None and (repaired or is_tested):
        sentences.append(_of_crews(system, len(repaired) > 1))
    elif repaired:
        sentences.append(say("Repair begins at once, with no waiting for a crew."))
    elif len(_kinds(system)) > 1 and system.has_rates:
        sentences.append(say("Nothing is repaired."))
    if repaired and any(isinstance(part.law, Renewal) for part in system.components):
        if system.crews is None:
            sentences.append(say("A repaired unit is as good as new."))
        else:
            sentences.append(say("A repair time that has begun runs to its end, and leaves the unit as good as new."))
    if not system.fail_while_down:
        sentences.append(say("Nothing fails while the system is down."))
    elif repaired and (len(system.components) > 1 or repaired[0].need != 1 or _has_coverage(repaired[0])):
        sentences.append(say("Working units go on failing while the system is down."))
    return sentences


def _is_lifetime(part: Component) -> bool:
    return isinstance(part.law, Probability) and part.law.is_timed and not part.law.renewal


def _has_coverage(part: Component) -> bool:
    return part.rates is not None and part.rates.coverage is not None


def _kinds(system: System) -> list[Component]:
    return list(dict.fromkeys(replace(part, name="", about="", location=None) for part in system.components))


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


def _of_only_component(part: Component) -> list[Phrase]:
    if part.count == 1:
        return of_member(part, say("The only component"))
    text = say("The system has {count} like units and needs {need} of them.", count=part.count, need=part.need)
    has_standby = isinstance(part.law, Rates | Renewal) and part.law.standby is not None
    return [text, *of_member(part, say("Each active unit") if has_standby else say("Each unit"))]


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
    if isinstance(law, Tested):
        return _of_tests(law, subject)
    if law.repair is None:
        text = say("{subject} fails at rate {rate} and is not repaired.", subject=subject, rate=law.failure)
    else:
        rates = {"failure": law.failure, "repair": law.repair}
        text = say("{subject} fails at rate {failure} and is repaired at rate {repair}.", subject=subject, **rates)
    return [text] if part.count == part.need else [text, *_of_spares(law)]


def _of_tests(law: Tested, subject: Phrase) -> list[Phrase]:
    sentences = [
        say(
            "{subject} has hidden failures at rate {rate}, which a proof test finds every {period}.",
            subject=subject,
            rate=law.hidden,
            period=law.test,
        )
    ]
    if law.offset != 0:
        sentences.append(say("The first test is at {time}.", time=law.offset))
    if law.staggered:
        sentences.append(say("The tests of the units are spread evenly over the period."))
    if law.partial_test is not None:
        partial = {"period": law.partial_test, "share": law.partial_share}
        sentences.append(
            say("A partial test every {period} finds the share {share} of the hidden failures.", **partial)
        )
    if law.failure is not None:
        sentences.append(say("Further failures, at rate {rate}, are noticed at once.", rate=law.failure))
    if law.repair is None:
        return [*sentences, say("A test renews at once what it finds.")]
    return [*sentences, say("A failure that is known is repaired at rate {rate}.", rate=law.repair)]


def _of_times(law: Renewal, subject: Phrase) -> list[Phrase]:
    if (failure := rate_of(law.life)) is None:
        life = say("{subject} has a life distributed as {law}", subject=subject, law=law.life)
    else:
        life = say("{subject} fails at rate {rate}", subject=subject, rate=failure)
    if law.repair_time is None:
        return [say("{life} and is not repaired.", life=life)]
    if (repair := rate_of(law.repair_time)) is None:
        return [say("{life}, and its repair time is distributed as {law}.", life=life, law=law.repair_time)]
    return [say("{life} and is repaired at rate {rate}.", life=life, rate=repair)]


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


def _of_crews(system: System, are_contested: bool) -> Phrase:
    crews = say("a single crew") if system.crews == 1 else say("{count} crews", count=system.crews)
    if not (are_contested and system.repair_order):
        return say("Repairs are made by {crews}.", crews=crews)
    if system.repair_order == "fifo":
        return say("Repairs are made by {crews}, in the order in which the units failed.", crews=crews)
    if system.repair_order == "shared":
        return say("Repairs are made by {crews}, with the effort shared equally among the failed units.", crews=crews)
    if any(isinstance(part.law, Renewal) for part in system.components):
        return say(
            "Repairs are made by {crews}; a component listed earlier goes first, but interrupts only a repair at a "
            "constant rate.",
            crews=crews,
        )
    return say(
        "Repairs are made by {crews}; a component listed earlier goes first, and interrupts the repair of a later one.",
        crews=crews,
    )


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
