"""The derivation of a Laplace transform, and of a measure in time of a process with timers."""

from collections.abc import Callable

import sympy

from derive.algebra.symbolic.formula import Formula, tidy
from derive.analysis.chains import transient
from derive.analysis.chains.by_chain import OverChain
from derive.analysis.explain import chain_steps, regeneration_steps, semi_markov_steps, transient_steps
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN, measure_step
from derive.analysis.explain.steps import Equation, Step
from derive.analysis.operators import transform
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.operators.transform import Source
from derive.analysis.route import Route
from derive.analysis.semi_markov.images import with_roots
from derive.analysis.semi_markov.in_time import InTime
from derive.expressions.atoms import Laplace, Measure, Quantity
from derive.models.renewal import SystemProcess
from derive.phrases import joined, say


def steps(solver: Evaluator, node: Laplace, of_route: Callable[[Route], list[Step]]) -> list[Step]:
    """Each source, and then the operator. `of_route` derives a formula in t."""
    result, found = transform.transformed(solver.context, node), []
    for source in result.sources:
        if isinstance(source.route, InTime):
            found += _renewal_steps(source.route)
        elif isinstance(source.route, OverChain):
            solved = transient.of_measure(solver.context, source.route.measure, source.route.chain)
            found += [*chain_steps.opening(source.route.chain), *transient_steps.equation_steps(solved)]
        else:
            measures = sympy.ordered(source.function.atoms(Measure))
            found += [step for measure in measures for step in of_route(solver.route(measure))]
        if source.function != node.args[0]:
            found.append(_stated(source, Laplace(source.function, result.s), with_roots(solver.context, source.image)))
    formula = transform.formula(solver, node)
    if result.sources and result.sources[-1].function == node.args[0]:
        return [*found, _stated(result.sources[-1], node, formula)]
    return [*found, measure_step(say("By the rules of the Laplace transform,"), node, formula)]


def _stated(source: Source, node: Laplace, formula: Formula) -> Step:
    text = say("The transform of {measure} is", measure=source.function)
    return measure_step(text if source.route else say("Transforming term by term gives"), node, formula)


def _renewal_steps(route: InTime) -> list[Step]:
    """The kernel, and the Markov renewal equations over it."""
    images, measure = route.images, route.measure
    found, s = opening(route), images.s

    def image(name: str) -> sympy.Expr:
        return sympy.Function(f"{name}*")(s)

    sentences = [
        say(
            "Let {kernel} be the transform of the density of the time from the regeneration state {i} to the next one, "
            "{j}. Let {local} be the transform of what that period contributes to {measure}.",
            kernel=image("q_ij"),
            i=Quantity("i"),
            j=Quantity("j"),
            local=image("M_i"),
            measure=measure,
        )
    ]
    if route.timeline.accumulated:
        sentences.append(say("These are rates; summing them over time divides the transform by {s}.", s=s))
    letter = {"reliability": "R", "unreliability": "F", "point_availability": "A"}.get(measure.measure, "V")
    lines, equations = [], []
    for i, period in images.periods.items():
        named = {f"q_{i}_{j}": part for j, part in period.kernel.items()} | {f"M_{i}": period.earned}
        lines += [Equation(image(name), _short(part)) for name, part in named.items() if part != 0]
        onward = (image(f"q_{i}_{j}") * image(f"{letter}_{j}") for j in period.kernel)
        equations.append(Equation(image(f"{letter}_{i}"), sympy.Add(image(f"M_{i}") if period.earned else 0, *onward)))
    if len(equations) > chain_steps.MOST_EQUATIONS or any(Formula(x.right).size > LONGEST_FORMULA_SHOWN for x in lines):
        sentences.append(say("They satisfy the Markov renewal equations, which are solved exactly."))
        return [*found, Step("equations", joined(sentences), key=f"{measure}:kernel")]
    start = sympy.Add(*(share * image(f"{letter}_{i}") for i, share in route.timeline.initial.items()))
    text = say("The Markov renewal equations, with one unknown for each state to start in, give {start}:", start=start)
    return [
        *found,
        Step("equations", joined([*sentences, say("Here")]), tuple(lines), key=f"{measure}:kernel"),
        Step("equations", text, tuple(equations), key=f"{measure}:renewal"),
    ]


def _short(part: sympy.Expr) -> sympy.Expr:
    return min(part, tidy(part), key=lambda form: Formula(form).size)


def opening(route: InTime) -> list[Step]:
    """The assumptions and the states of the process."""
    if route.model.has_only_delays and not isinstance(route.model, SystemProcess):
        return semi_markov_steps.opening(route.measure.model, route.model)
    return regeneration_steps.opening(route)


def in_time_steps(route: InTime, of_route: Callable[[Route], list[Step]]) -> list[Step]:
    """A formula in t, through the chain of the stages."""
    text = say("Every law is phase-type. With a state for each of its stages, the process is a Markov chain.")
    stages = [Step("assumptions", text, key=f"{route.measure.model}:stages")] if route.timeline.laws else []
    return [*stages, *of_route(route.by_chain)]
