"""The derivation of a reward: from the equations of a chain, or term by term."""

from collections.abc import Callable

import sympy
from sympy.core.symbol import Str

from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains.by_chain import OverChain
from derive.analysis.explain import balance_steps, route_steps, transient_steps
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.chain_steps import MOST_EQUATIONS, indexed, opening, readable, shortest
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Cell, Equation, Step, Table
from derive.analysis.rewards.by_chain import ByGains
from derive.analysis.rewards.by_parts import ByParts
from derive.analysis.rewards.terms import ONE_TERM
from derive.analysis.route import Route
from derive.expressions.atoms import Measure, Quantity, t
from derive.expressions.plain import plain
from derive.models.rewards import terms_of
from derive.phrases import Phrase, Reference, say


def of_the_model(route: ByGains | ByParts) -> list[Step]:
    """The assumptions, the states that a compact form names, and what is earned."""
    if isinstance(route, ByParts):
        return _of_parts(route, route_steps.of_the_model)
    return [*opening(route.chain, for_lines=True), *terms_steps(route)]


def steps(route: ByGains | ByParts) -> list[Step]:
    """State by state, if the chain is small."""
    measure, formula = route.measure, route.solution.formula
    if isinstance(route, ByParts):
        text = say("Each term is averaged over the independent parts that it uses, and the terms are added:")
        definition = None if route.terms.lines or route.terms.names else route.terms.expression
        return [*_of_parts(route, route_steps.steps), measure_step(text, measure, formula, definition)]
    found = [*opening(route.chain), *terms_steps(route), *gains_steps(route)]
    if measure.time is not None:
        return found + _in_time(route, formula)
    return found + (total_steps(route) if measure.measure == "accumulated" else long_run_steps(route))


def _of_parts(route: ByParts, of_route: Callable[[Route], list[Step]]) -> list[Step]:
    """A single member needs no derivation beyond its line."""
    name, singles = route.measure.model, {x for x, (symbol, _) in route.terms.names.items() if symbol[0] in "pq"}
    shown = (
        inner for part, inner in route.parts.items() if part not in singles or part.model in route.context.spec.models
    )
    return [assumptions(name, route.model), *terms_steps(route), *(step for inner in shown for step in of_route(inner))]


def terms_steps(route: Route) -> list[Step]:
    """A table of what the reward pays for."""
    measure = route.measure
    if measure.subject is None or measure.kind.subject != "reward" or measure.subject.name.startswith(ONE_TERM):
        return []
    rows: list[tuple[Cell, Cell]] = []
    for term in terms_of(route.model, measure):
        source = _states(term.source)
        if term.target is None:
            rows.append((say("Time in {states}", states=source), term.amount))
        else:
            rows.append(
                (say("Each move from {source} to {target}", source=source, target=_states(term.target)), term.amount)
            )
    name, label = measure.subject.name, f"{measure.model}:reward:{measure.subject.name}"
    table = Table(
        say("Terms of the reward {reward}", reward=name), (say("Earned for"), say("Amount")), tuple(rows), label
    )
    text = say("The reward {name} is the sum of the amounts in {table}.", table=Reference(label), name=name)
    return [Step("assumptions", text, exhibits=(table,), key=label)]


def _states(selection: sympy.Basic) -> Phrase | str:
    if selection is sympy.true:
        return say("any state")
    if isinstance(selection, Str) and selection.name in ("up", "down"):
        return say("an up state") if selection.name == "up" else say("a down state")
    items = selection.args if isinstance(selection, sympy.Tuple) else (selection,)
    return ", ".join(item.name if isinstance(item, Str) else plain(item) for item in items)


def _is_listed(route: OverChain) -> bool:
    return len(route.chain.chain.states) <= MOST_EQUATIONS


def gains_steps(route: OverChain) -> list[Step]:
    """What each state earns."""
    names = {"gain": Quantity("g_i"), "i": Quantity("i")}
    text = say(
        "Let {gain} be the mean that state {i} earns per unit of time: its own rate, and each amount for a transition "
        "times the rate of that transition.",
        **names,
    )
    if route.chain.in_steps:
        text = say(
            "Let {gain} be the mean that a step from state {i} earns: the state's own amount, and each amount for a "
            "transition times the probability of that transition.",
            **names,
        )
    gains = sorted(route.chain.gains.items()) if _is_listed(route) else []
    equations = tuple(Equation(indexed("g", i), gain) for i, gain in gains)
    return [Step("equations", text, equations, key=f"{route.chain.name}:gains:{route.measure.subject}")]


def _weighted(route: OverChain, weight: Callable[[int], sympy.Expr]) -> sympy.Expr | None:
    return sympy.Add(*(indexed("g", i) * weight(i) for i in route.chain.gains)) if _is_listed(route) else None


def long_run_steps(route: OverChain) -> list[Step]:
    """The balance equations, and the gains weighted by their solution."""
    text = say("In the long run, each state counts by its probability:")
    found = balance_steps.solution_steps(route.chain) if _is_listed(route) or not route.chain.in_steps else []
    definition = _weighted(route, lambda i: indexed("pi", i))
    return [*found, measure_step(text, route.measure, route.solution.formula, definition)]


def total_steps(route: OverChain) -> list[Step]:
    """The equations of the mean totals up to the first failure."""
    model, measure, formula = route.chain, route.measure, route.solution.formula
    states, rates = model.earning_states, model.chain.rates
    if states is None:
        return [measure_step(say("Since failure is not certain,"), measure, formula)]
    total = {i: indexed("y", i) for i in states} if _is_listed(route) else {}
    equations = tuple(
        Equation(
            shortest(sympy.Add(*rates[i].values())) * total[i],
            (indexed("g", i) if i in model.gains else 0)
            + sympy.Add(*(x * total[j] for j, x in rates[i].items() if j in total)),
        )
        for i in total
    )
    text = say(
        "Let {total} be the mean total from state {i} up to the first failure. It is what one stay in {i} earns, plus "
        "the mean total from the next state.",
        total=Quantity("y_i"),
        i=Quantity("i"),
    )
    start = sympy.Add(*(p * total[i] for i, p in model.chain.initial.items() if i in total)) if total else None
    solved = measure_step(say("Solving these equations gives, from the initial state,"), measure, formula, start)
    return [Step("equations", text, equations, key=f"{measure}:totals"), solved]


def _in_time(route: ByGains, formula: Formula) -> list[Step]:
    measure, transient = route.measure, route.inversion.transient
    found, transform = transient_steps.equation_steps(transient), transient.of(measure)
    definition = _weighted(route, lambda i: sympy.Function(f"P_{i}")(t))
    text = say("Each state counts by its probability at the time {t}.", t=t)
    if measure.measure == "accumulated":
        u = Quantity("u")
        definition = sympy.Integral(Measure(measure.model, "reward", measure.subject, u), (u, 0, t))
        text = say("The total is the integral of the gains, each weighted by the probability of its state.")
    image = sympy.Function(f"{measure.kind.symbol}*")(transient.s)
    shown = (Equation(image, transient.inverter.in_powers(transform)),) if transform and readable([transform]) else ()
    found.append(Step("solution", text, shown, key=f"{measure}:transform"))
    return [*found, measure_step(say("Inverting the transform term by term gives"), measure, formula, definition)]
