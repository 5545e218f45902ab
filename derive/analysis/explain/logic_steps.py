"""The steps about a system's logic: its drawing, routes, condition, minimal cuts and table of states."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from math import comb

import sympy

from derive.algebra.boolean import logic, probability
from derive.algebra.boolean.probability_formulas import binomial_term
from derive.algebra.boolean.sets import Implicant, Implicants
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Cell, Diagram, Equation, Step, Table
from derive.analysis.route import Context
from derive.analysis.systems import cuts
from derive.analysis.systems.conditions import LONGEST_CONDITION_SHOWN, Logic, as_condition, few_sets, written_size
from derive.analysis.systems.failure import failure_condition, failure_module, working_module
from derive.expressions.atoms import ModelCondition
from derive.expressions.ordering import name_key
from derive.models.system import System
from derive.models.topology import Topology
from derive.phrases import Phrase, Reference, joined, say

_MOST_SETS_IN_AN_EQUATION = 16
_MOST_SETS_IN_A_TABLE = 60
_MOST_ROUTES = 40
_MOST_COMPONENTS_COUNTED = 12
_MOST_COMPONENTS_LISTED = 6


def as_text(sets: Sequence[Implicant]) -> str:
    """Sets in braces, with ¬ before a negated name."""
    return ", ".join("{" + ", ".join(name if plain else f"¬{name}" for name, plain in items) + "}" for items in sets)


def condition_steps(route: Logic) -> list[Step]:
    """The steps to `model.up` or `model.down`."""
    which = route.measure
    text = _condition_text(which.measure)
    return [*logic_steps(route.context, which.model, route.model), measure_step(text, which, route.solution.formula)]


def _condition_text(sense: str) -> Phrase:
    if sense == "up":
        return say("With each name standing for a working component, the system is up when")
    return say("With each name standing for a failed component, the system is down when")


def structure_step(name: str, system: System) -> Step:
    """The drawing of a system, with its condition if that is short."""
    structure, label = system.structure, f"{name}:structure"
    figure = Reference(label)
    if isinstance(structure, Topology):
        sizes = {"nodes": len(structure.nodes), "links": len(structure.links)}
        text = say("{figure} shows the network, with its {nodes} nodes and {links} links.", figure=figure, **sizes)
        diagram = Diagram(say("Network diagram of {name}", name=name), system, label)
        return Step("condition", text, exhibits=(diagram,), key=label)
    if system.sense == "up":
        caption = say("Block diagram of {name}", name=name)
        text = say("{figure} shows how the components combine.", figure=figure)
    else:
        caption = say("Fault tree of {name}", name=name)
        text = say("The fault tree in {figure} shows which failures bring the system down.", figure=figure)
    equations: tuple[Equation, ...] = ()
    if written_size(structure) <= LONGEST_CONDITION_SHOWN:
        text = joined([text, _condition_text(system.sense)])
        equations = (
            Equation(ModelCondition(name, system.sense), logic.to_sympy(structure), label=f"{name}:condition"),
        )
    return Step("condition", text, equations, (Diagram(caption, system, label),), key=label)


def logic_steps(context: Context, name: str, system: System) -> list[Step]:
    """The structure, a network's routes, and the minimal cuts."""
    if len(system.components) < 2:
        return []
    steps = [structure_step(name, system)]
    found = few_sets(context, name, system, paths=False)
    if found and isinstance(system.structure, Topology) and system.structure.selection != "priority":
        steps += _routes(name, system, system.structure)
    if found:
        steps.append(_cuts(name, system, found))
    return steps


def _routes(name: str, system: System, network: Topology) -> list[Step]:
    if len(network.sinks) > _MOST_ROUTES // 4:
        return []
    found = [Implicants(working_module(replace(network, sinks=(sink,)), system.by_name)) for sink in network.sinks]
    if sum(routes.count for routes in found) > _MOST_ROUTES:
        return []
    listed = [cuts.in_order(routes) for routes in found]
    rows = tuple((sink, as_text(routes) or "—") for sink, routes in zip(network.sinks, listed, strict=True))
    caption = say("Routes from the sources of {name}, by their parts that can fail", name=name)
    table = Table(caption, (say("Sink"), say("Routes")), rows, f"{name}:routes")
    broken = ((sympy.Or(*(sympy.Symbol(part) for part, _ in route)) for route in routes) for routes in listed)
    down = Equation(
        ModelCondition(name, "down"), sympy.Or(*(sympy.And(*each) for each in broken)), label=f"{name}:lost"
    )
    text = say(
        "A sink is lost when all its routes in {table} are broken. With each name standing for a failed part,",
        table=Reference(table.label),
    )
    return [Step("condition", text, (down,), (table,), key=table.label)]


def _cuts(name: str, system: System, found: Implicants) -> Step:
    label = f"{name}:cuts"
    if not 0 < found.count <= _MOST_SETS_IN_A_TABLE:
        return Step("condition", _counted(found), key=label)
    sets = cuts.in_order(found)
    if set(map(tuple, sets)) == {((part, True),) for part in system.by_name} and not system.common_cause:
        return Step("condition", say("Every component is needed, so each is a minimal cut set by itself."), key=label)
    counted = _counted(found, Reference(label))
    by_size = ((size, list(group)) for size, group in itertools.groupby(sets, len))
    rows = tuple((size, len(group), as_text(group)) for size, group in by_size)
    caption = (
        say("Minimal cut sets of {name}", name=name) if found.monotone else say("Prime implicants of {name}", name=name)
    )
    table = Table(caption, (say("Order"), say("Number"), say("Sets")), rows, label)
    if system.common_cause:
        text = say("{counted} A name in brackets is a common cause that fails all it lists.", counted=counted)
        return Step("condition", text, exhibits=(table,), key=label)
    reduced = as_condition(sets)
    as_given = system.sense == "down" and written_size(failure_condition(system)) <= LONGEST_CONDITION_SHOWN
    if found.count > _MOST_SETS_IN_AN_EQUATION or (as_given and logic.to_sympy(failure_condition(system)) == reduced):
        return Step("condition", counted, exhibits=(table,), key=label)
    text = say(
        "{counted} In terms of failed components, the failure condition thus reduces to",
        counted=counted,
    )
    equation = Equation(ModelCondition(name, "down"), reduced, label=f"{name}:reduced")
    return Step("condition", text, (equation,), (table,), key=label)


def _counted(found: Implicants, table: Reference | None = None) -> Phrase:
    count = found.count
    if count == 0:
        return say("No combination of failures brings the system down.")
    if not found.monotone:
        if table is None:
            return say("The failure condition is not monotone, and has {count} prime implicants.", count=count)
        return say("The failure condition is not monotone, so {table} lists its prime implicants.", table=table)
    if table is None:
        return say("The system has {count} minimal cut sets, too many to list here.", count=count)
    if count == 1:
        return say("The system has a single minimal cut set, given in {table}.", table=table)
    return say("Any of the {count} minimal cut sets in {table} brings the system down.", count=count, table=table)


def states_step(name: str, system: System, each: tuple[sympy.Expr, sympy.Expr] | None, key: str) -> list[Step]:
    """The states by number of failures. `each` gives the probabilities of failed and working, if all are alike."""
    names = sorted(system.by_name, key=name_key)
    count = len(names)
    if not 2 < count <= _MOST_COMPONENTS_COUNTED:
        return []
    down = probability.counts_by_weight(failure_module(system), count)
    header: list[Cell] = [say("Failed"), say("States"), say("Up"), say("Down")]
    rows: list[list[Cell]] = [[k, comb(count, k), comb(count, k) - down[k], down[k]] for k in range(count + 1)]
    if each:
        header.append(say("Probability"))
        for k, row in enumerate(rows):
            row.append(binomial_term(count, k, *each))
    if count <= _MOST_COMPONENTS_LISTED:
        header.append(say("Down states, by what has failed"))
        for k, row in enumerate(rows):
            lost = [tuple((n, True) for n in s) for s in itertools.combinations(names, k) if not system.is_up(s)]
            row.append(say("all") if len(lost) == comb(count, k) else as_text(lost) or "—")
    caption = say("States of {name} by number of failed components", name=name)
    text = say(
        "The system is up in {up} of the {states} states of its components, which {table} sorts by the number of "
        "failures.",
        states=2**count,
        up=2**count - sum(down),
        table=Reference(key),
    )
    return [Step("states", text, exhibits=(Table(caption, tuple(header), tuple(map(tuple, rows)), key),), key=key)]
