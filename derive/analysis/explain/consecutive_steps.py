"""The derivation for a consecutive k-out-of-n structure."""

import sympy

from derive.analysis.consecutive.routes import ByMember, OfNeighbours
from derive.analysis.explain.assumptions import of_member
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Equation, Step, Table
from derive.models.consecutive import Consecutive
from derive.phrases import Reference, joined, say


def assumed(name: str, model: Consecutive) -> Step:
    """The structure and its members, in words."""
    sizes = {"n": model.group.count, "k": model.run}
    if model.is_circular:
        shape = say("A ring of {n} like units is down whenever {k} neighbours have all failed.", **sizes)
    else:
        shape = say("A row of {n} like units is down whenever {k} neighbours have all failed.", **sizes)
    sentences = [shape, *of_member(model.member, say("Each unit"))]
    sentences.append(say("The units fail independently of one another."))
    if model.member.is_repaired:
        sentences.append(say("Repair begins at once, with no waiting for a crew."))
    return Step("assumptions", joined(sentences), key=f"{name}:assumptions")


def of_the_model(route: OfNeighbours) -> list[Step]:
    """The assumptions, and how the measure follows from the number of working states."""
    name = route.measure.model
    found = [assumed(name, route.model)]
    if route.never_fails:
        return [
            *found,
            Step(
                "solution", say("There are too few units for such a run, so the system never fails."), key=f"{name}:n"
            ),
        ]
    if route.model.run != 1:
        found.append(_counting(route))
    if not isinstance(route, ByMember):
        text = say(
            "After any number of failures, all sets of that many failed units are equally likely, and the next failure "
            "comes at the total rate of the units that are left. The mean times spent in the working states add up."
        )
        return [*found, Step("solution", text, key=f"{name}:lifetime")]
    if route.is_frequency:
        text = say(
            "The system fails when a critical unit does, so its failure frequency is that of one unit times the "
            "derivative of the system's availability with respect to the unit's."
        )
        found.append(Step("solution", text, key=f"{name}:frequency"))
    return found


def _counting(route: OfNeighbours) -> Step:
    name, sums, counts = route.measure.model, route.sums, route.counts
    key, symbol = f"{name}:counts", sympy.Symbol(f"{route.context.index('N', 'W').name}_{sums.j.name}")
    text = say(
        "The system works while every gap between working units holds fewer than {k} failed ones. Let {count} be "
        "the number of such states with {j} failed units.",
        k=sums.k,
        count=symbol,
        j=sums.j,
    )
    if counts:
        caption = say("Working states of {name}, by the number of failed units", name=name)
        table = Table(caption, (sums.j, *range(len(counts))), ((symbol, *counts),), key)
        text = joined([text, say("They are counted in {table}.", table=Reference(key))])
        return Step("states", text, exhibits=(table,), key=key)
    return Step("equations", text, (Equation(symbol, sums.ways()[0]),), key=key)


def steps(route: OfNeighbours) -> list[Step]:
    """The same, and then the formula."""
    return [
        *of_the_model(route),
        measure_step(say("In terms of the parameters,"), route.measure, route.solution.formula),
    ]
