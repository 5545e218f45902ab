"""The steps from the probabilities of independent units to a measure of the system."""

import itertools
from collections.abc import Callable, Mapping, Sequence

import sympy

from derive.algebra.balls.evaluation import certified, evaluate
from derive.algebra.boolean.probability_formulas import ONE, ZERO, Chance, Writer, merged_product
from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.logic_steps import as_text, logic_steps, states_step
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Cell, Equation, Step, Table
from derive.analysis.explain.unit_steps import Notation
from derive.analysis.forms import polished
from derive.analysis.route import Context
from derive.analysis.systems import cuts
from derive.analysis.systems.conditions import few_sets
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.importance import Importance
from derive.analysis.systems.independent import OF_FAILURE, Independent
from derive.analysis.systems.units import MEASURES, View
from derive.errors import DeriveError
from derive.expressions.atoms import Measure, Quantity
from derive.expressions.ordering import name_key
from derive.models.topology import Topology
from derive.phrases import Phrase, Reference, joined, say

_MOST_SETS_EXPANDED = 6
_MOST_UNITS_TABULATED = 5
_LONGEST_DEFINITION = 250


def opening(context: Context, layout: Layout) -> list[Step]:
    """The assumptions, the logic, and which components count as one unit."""
    steps = [assumptions(layout.name, layout.system), *logic_steps(context, layout.name, layout.system)]
    for first, block in layout.pieces.items():
        text = say(
            "The components {names} are solved together, and enter as one unit, {unit}.", names=block, unit=f"{first}+"
        )
        steps.append(Step("condition", text, key=f"{layout.name}:piece:{first}"))
    return steps


def steps(route: Independent) -> list[Step]:
    """A symbol for each kind of unit, and the measure in those symbols."""
    context, layout, view, measure = route.context, route.layout, route.view, route.measure
    of_failure, formula = measure.measure in OF_FAILURE, route.solution.formula
    notation = Notation(context, layout, view, of_failure, route.is_frequency)
    found = list(notation.steps)
    tangled = any(module.needed is None for module in layout.root.modules)
    if not route.is_frequency and not layout.pieces and layout.units.keys() <= layout.system.by_name.keys():
        kinds = set(notation.chances.values())
        each = kinds.pop()[:2] if len(kinds) == 1 and len(layout.units) == len(layout.system.components) else None
        plain = layout.root.needed in (1, len(layout.units)) and len(layout.root.modules) == 1
        small = not plain and len(layout.units) <= _MOST_UNITS_TABULATED
        if tangled or small or isinstance(layout.system.structure, Topology):
            found += states_step(layout.name, layout.system, each, f"{layout.name}:levels")
            found += _inclusion_exclusion(context, layout, view, notation)
    if route.is_frequency:
        text = say("The system fails when a unit fails while it is critical, so the failure frequency is")
    elif tangled:
        text = say("Splitting on the state of each shared unit in turn, and adding the disjoint cases, gives")
    else:
        text = say("The units are independent, so their probabilities combine as the structure does:")
    if not notation.meanings or len(layout.units) < 2:
        return [*found, measure_step(text, measure, formula)]
    writer = Writer(context.fresh)
    in_units = writer.formula(route.pick(writer.chance(layout.root, notation.chances)))
    if formula.where or in_units.where or formula.size > _LONGEST_DEFINITION:
        return [*found, measure_step(text, measure, in_units)]
    return [*found, measure_step(text, measure, formula, in_units.expression)]


def method_step(layout: Layout) -> Step:
    """In place of a formula."""
    text = say(
        "The probability is summed exactly, module by module, over decision diagrams with {nodes} nodes in all.",
        nodes=layout.root.size,
    )
    return Step("solution", text, key=f"{layout.name}:diagrams")


def _inclusion_exclusion(context: Context, layout: Layout, view: View, notation: Notation) -> list[Step]:
    """Over the minimal paths, or over the minimal cuts of a fault tree, beside the estimate that ignores overlaps."""
    name, system = layout.name, layout.system
    paths = system.sense == "up"
    found = few_sets(context, name, system, paths)
    if not found or not found.monotone or not 2 <= found.count <= _MOST_SETS_EXPANDED or notation.writer.names:
        return []
    if system.common_cause:  # the sets name common-cause events, which are not among the independent units
        return []
    listed = cuts.in_order(found)
    sets = [frozenset(part for part, _ in items) for items in listed]
    chance = {part: odds.false if paths else odds.true for part, odds in notation.chances.items()}
    label = f"{name}:inclusion:{view}"
    initials = {other[0] for other in (*system.by_name, *context.spec.scope.names) if other[1:].lstrip("_").isdigit()}
    letter = next((letter for letter in ("ewW" if paths else "cKC") if letter not in initials), "Z")

    def jointly(chosen: Sequence[int]) -> sympy.Expr:
        return merged_product(chance[part] for part in frozenset().union(*(sets[i] for i in chosen)))

    rows: list[tuple[Cell, ...]] = []
    terms = []
    for size in range(1, len(sets) + 1):
        for chosen in itertools.combinations(range(len(sets)), size):
            terms.append((-1) ** (size + 1) * jointly(chosen))
            parts = sorted(frozenset().union(*(sets[i] for i in chosen)), key=name_key)
            together = sympy.And(*(Quantity(f"{letter}_{i + 1}") for i in chosen))
            rows.append((together, as_text([tuple((part, True) for part in parts)]), terms[-1]))
    exact, estimate = sympy.Add(*terms), 1 - sympy.Mul(*(1 - jointly([i]) for i in range(len(sets))))
    up, down = MEASURES[view]
    left: sympy.Expr = Measure(name, up)
    if not paths:
        left = Measure(name, down) if down else 1 - left
    if paths:
        text = say(
            "The system works while one of its minimal paths does. {table} lists the terms of inclusion and "
            "exclusion, in which a part that several paths share counts once. They add up to",
            table=Reference(label),
        )
        header = (say("Paths"), say("Parts that must work"), say("Term"))
    else:
        text = say(
            "The system is down while one of its minimal cuts has failed. {table} lists the terms of inclusion and "
            "exclusion, in which a part that several cuts share counts once. They add up to",
            table=Reference(label),
        )
        header = (say("Cuts"), say("Parts that must fail"), say("Term"))
    table = Table(say("Inclusion and exclusion for {name}, term by term", name=name), header, tuple(rows), label)
    expansion = Step("solution", text, (Equation(left, exact, label=f"{label}:sum"),), (table,), key=label)
    if sum(map(len, sets)) == len(frozenset().union(*sets)):
        text = say("These sets share no part, so the same follows from their independence:")
        return [expansion, Step("solution", text, (Equation(left, estimate),), key=f"{label}:estimate")]
    return [expansion, _estimate_step(context, left, exact, estimate, notation.meanings, label)]


def _estimate_step(
    context: Context,
    left: sympy.Expr,
    exact: sympy.Expr,
    estimate: sympy.Expr,
    meanings: Mapping[sympy.Expr, sympy.Expr],
    label: str,
) -> Step:
    symbol, excess = Quantity("P_ind"), Quantity("Delta")
    equations = (Equation(symbol, estimate, label=f"{label}:estimate"), Equation(excess, symbol - left))
    text = say("Taking these sets as independent, although they overlap, overestimates that probability:")
    try:
        numbers = tuple(
            certified(lambda part=part: evaluate(part.xreplace(meanings), context.spec.values))  # type: ignore[misc]
            for part in (exact, estimate, estimate - exact)
        )
    except DeriveError:  # a parameter has no value
        return Step("solution", text, equations, key=f"{label}:estimate")
    caption = say("The exact probability and the estimate, at the given values")
    table = Table(caption, (left, symbol, excess), (numbers,), f"{label}:excess")
    text = say(
        "Taking these sets as independent, although they overlap, overestimates that probability by the amount in "
        "{table}:",
        table=Reference(table.label),
    )
    return Step("solution", text, equations, (table,), key=f"{label}:estimate")


def importance_steps(route: Importance, formula: Formula | None) -> list[Step]:
    """The definition of the measure, and the probabilities in it."""
    context, layout, name, wanted = route.context, route.layout, route.component, route.measure.measure
    down, failed, working, own = map(context.fresh, ("Q", "Q_1", "Q_0", "Q_c"))
    cut = context.fresh("Q_cut")
    definitions: dict[str, tuple[Phrase, sympy.Expr]] = {
        "birnbaum": (say("Birnbaum's importance is the probability that the component is critical:"), failed - working),
        "criticality": (
            say(
                "Criticality is the probability that the component is critical and has failed, given that the system "
                "is down:"
            ),
            own * (failed - working) / down,
        ),
        "fussell_vesely": (
            say(
                "Fussell-Vesely importance is the probability that a minimal cut set with the component has failed, "
                "given that the system is down:"
            ),
            cut / down,
        ),
        "raw": (
            say("Risk achievement worth is the factor by which the component's failure raises the risk:"),
            failed / down,
        ),
        "rrw": (
            say("Risk reduction worth is the factor by which a perfect component lowers the risk:"),
            down / working,
        ),
    }
    text, definition = definitions[wanted]
    legend = say(
        "Let {down} be the probability that the system is down, {failed} the same if {name} has failed, and {working} "
        "if it works.",
        down=down,
        failed=failed,
        working=working,
        name=name,
    )
    if wanted == "fussell_vesely":
        legend = say(
            "Let {down} be the probability that the system is down, and {cut} that a minimal cut set with {name} "
            "has failed.",
            down=down,
            cut=cut,
            name=name,
        )
    if wanted == "criticality":
        legend = joined([legend, say("{name} itself has failed with probability {chance}.", name=name, chance=own)])
    if formula is None:
        return [Step("measure", joined([legend, text]), (Equation(route.measure, definition),))]
    writer = Writer(context.fresh, prefer_true=True)
    leaves = layout.chances(route.view, writer)
    meanings: dict[sympy.Symbol, Callable[[], sympy.Expr]] = {
        down: lambda: writer.chance(layout.root, leaves).true,
        failed: lambda: writer.chance(layout.root, leaves | {name: Chance(ONE, ZERO)}).true,
        working: lambda: writer.chance(layout.root, leaves | {name: Chance(ZERO, ONE)}).true,
        own: lambda: leaves[name].true if name in leaves else ZERO,
        cut: lambda: sympy.Mul(*(writer.chance(factor, leaves).true for factor in route.unions())),
    }
    parts = {
        symbol: polished(writer.formula(meaning())) for symbol, meaning in meanings.items() if definition.has(symbol)
    }
    short = all(len(part.where) <= 1 and part.size <= _LONGEST_DEFINITION for part in parts.values())
    equations = tuple(Equation(symbol, part.expanded) for symbol, part in parts.items()) if short else ()
    return [Step("equations", legend, equations), measure_step(text, route.measure, formula, definition)]
