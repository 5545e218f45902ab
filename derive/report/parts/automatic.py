"""The document for a spec that has no `report:` section."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy

from derive.analysis.answer import Answer
from derive.analysis.discrete.matrix import chain_in_steps
from derive.analysis.systems.processes import has_laws
from derive.analysis.usual import usual_measures, usual_rewards
from derive.errors import InputError, LimitError, MissingValueError, UnsupportedError
from derive.expressions.atoms import Measure, Optimum, t
from derive.measures import MEASURES
from derive.models.chain import SemiMarkov
from derive.models.discrete import DiscreteChain
from derive.models.scheduled import PhasedMission
from derive.models.system import System
from derive.phrases import Reference, say
from derive.report.context import Context
from derive.report.parts import results
from derive.report.parts.derivation import add_derivations
from derive.report.parts.equation import add_equation
from derive.report.parts.importance import add_importance
from derive.report.parts.plot import add_plot
from derive.report.parts.safety import add_saw_tooth, has_jumps
from derive.report.terms import measure_name
from derive.spec.layout import Item, Steps

# Closed forms in time stay readable up to about here. Beyond, and up to the second number, they are only plotted.
_MOST_STATES_DERIVED_IN_TIME = 3
_MOST_STATES_PLOTTED = 300
_MOST_CURVES = 7
_OVERVIEW = ("availability", "unavailability", "reliability", "mission_reliability", "mttf")


def add_models(context: Context) -> None:
    """An overview, a section for each model, and the defined quantities."""
    spec, out = context.spec, context.out
    solved = {name: list(_answers(context, name, usual_measures(spec, name))) for name in spec.models}
    if len(spec.models) > 1:
        _add_overview(context, solved)
    for name, answers in solved.items():
        about = spec.about.get(name)
        out.heading(say("{about} ({model})", about=about, model=name) if about else say("Model {model}", model=name))
        in_time = _time_measures(context, name, answers)
        derived = in_time if _size(context, name) <= _MOST_STATES_DERIVED_IN_TIME else []
        given = [answer.expression for answer in answers]
        timed = list(_answers(context, name, [x for x in derived if Measure(name, x) not in given]))
        earned = list(_rewards(context, name))
        add_derivations(context, [*answers, *earned])
        results.add_results(context, name, [*answers, *earned])
        if timed:
            out.heading(say("Behaviour in time"), level=2)
            add_derivations(context, timed)
        for measure in in_time:
            _try_plot(
                context, Item("plot", expressions=((None, Measure(name, measure)),), vary=_whole_mission(context, name))
            )
        has_teeth = add_saw_tooth(context, name, {})
        _add_sensitivity(context, name, answers, bool(in_time) or has_teeth)
    quantities = [body for body in spec.defines.values() if body.has(Measure, Optimum) and isinstance(body, sympy.Expr)]
    if quantities:
        out.heading(say("Defined quantities"))
        for body in quantities:
            if isinstance(body, Optimum):
                add_derivations(context, [context.answer(body)])
            else:
                add_equation(context, Item("equation", expressions=((None, body),), show="both"))


def _answers(context: Context, model: str, measures: Sequence[str]) -> Iterator[Answer]:
    """A measure that this model does not have is left out, and the reason is told."""
    for measure in measures:
        try:
            yield context.answer(Measure(model, measure))
        except (UnsupportedError, LimitError) as error:
            if measure == measures[0] and not MEASURES[measure].is_timed and not isinstance(error, MissingValueError):
                raise
            context.out.document.warnings.append(f"{model}.{measure} is left out: {error.message}")


def _rewards(context: Context, model: str) -> Iterator[Answer]:
    for reward in usual_rewards(context.spec, model):
        try:
            yield context.answer(reward)
        except (UnsupportedError, LimitError) as error:
            context.out.document.warnings.append(f"{reward} is left out: {error.message}")


def _size(context: Context, name: str) -> float:
    """The states of its chain; none for a system of independent parts that are never repaired."""
    solver = context.solvers.at(context.values())
    model = solver.context.model(name)
    if solver.context.open_sizes(name) or has_jumps(context, name) or isinstance(model, SemiMarkov | PhasedMission):
        return math.inf
    if isinstance(model, DiscreteChain):
        return len(chain_in_steps(solver.context, name).chain.states)
    if not isinstance(model, System):
        return len(solver.chain(name).chain.states)
    if any(part.model for part in model.components):
        return math.inf
    if not any(part.is_repaired for part in model.components):
        return 0
    if has_laws(model):
        return math.inf
    covered = {part.name for part in model.components if part.rates and part.rates.coverage is not None}
    return math.prod(int(part.count) + (2 if part.name in covered else 1) for part in model.components)


def _time_measures(context: Context, name: str, answers: list[Answer]) -> list[str]:
    usual = [answer.expression.measure for answer in answers]
    if timed := [measure for measure in usual if MEASURES[measure].is_timed]:
        return timed[:1]
    if "mission_reliability" in usual:
        return ["reliability"]
    if _size(context, name) > _MOST_STATES_PLOTTED or "mttf" not in usual:
        return []
    return ["reliability", "point_availability"] if "availability" in usual else ["reliability"]


def _whole_mission(context: Context, name: str) -> Steps | None:
    model = context.spec.models[name]
    if not isinstance(model, PhasedMission):
        return None
    end = sympy.Add(*(phase.duration for phase in model.phases)).xreplace(dict(context.values()))
    return Steps(t, (sympy.S.Zero, end)) if end.is_Rational and end > 0 else None


def _try_plot(context: Context, item: Item) -> None:
    """Without values there is nothing to plot, and the report is whole without it."""
    label = f"plot:{context.out.count('plot')}"
    blocks = context.out.document.blocks
    position = len(blocks)
    try:
        add_plot(context, replace(item, label=label))
    except (InputError, UnsupportedError, LimitError):
        return
    quantity = item.expressions[0][1] if len(item.expressions) == 1 else tuple(x for _, x in item.expressions)
    symbol = item.vary.symbol if item.vary else t
    text = say(
        "{figure} shows {quantity} against {parameter}.", figure=Reference(label), quantity=quantity, parameter=symbol
    )
    context.out.paragraph(text)
    blocks.insert(position, blocks.pop())


def _add_sensitivity(context: Context, name: str, answers: list[Answer], plotted: bool) -> None:
    model = context.spec.models[name]
    if not answers or answers[0].value is None:
        return
    if isinstance(model, System) and len(model.components) > 1:
        with suppress(UnsupportedError, LimitError):  # parts that are coupled have no importance measures
            add_importance(context, Item("importance", names=(name,)))
    formula, values = answers[0].compact, context.values()
    varied = sorted(formula.symbols - {t}, key=str) if formula and formula.size < 5000 else []
    if varied and not plotted and (value := values.get(varied[0], 0)) > 0:
        symbol, (low, high) = varied[0], context.spec.range(varied[0])
        whole_range = high.is_finite and low.is_finite and value > high / 10
        ends = (low, high) if whole_range else (max(low, value / 10), min(high, value * 10))
        _try_plot(context, Item("plot", expressions=((None, answers[0].expression),), vary=Steps(symbol, ends)))


def _add_overview(context: Context, solved: dict[str, list[Answer]]) -> None:
    found = {(name, a.expression.measure): a.value for name in solved for a in solved[name] if a.value is not None}
    measures = [x for x in _OVERVIEW if any((name, x) in found for name in solved)]
    if not measures:
        return
    out = context.out
    out.heading(say("Overview"))
    out.paragraph(say("{table} sets the models side by side.", table=Reference("overview")))
    titles = [results.with_unit(context, measure_name(x), context.spec.unit_of(Measure("", x))) for x in measures]
    rows = [[name, *(found.get((name, x), "–") for x in measures)] for name in solved]
    out.table(say("Results for all models"), [say("Model"), *titles], rows, "overview")
    names = [name for name, answers in solved.items() if "reliability" in _time_measures(context, name, answers)]
    if 1 < len(names) <= _MOST_CURVES:
        _try_plot(context, Item("plot", expressions=tuple(((name,), Measure(name, "reliability")) for name in names)))
