"""The steps of each route, from what it found. They end with a step of the kind `measure`."""

from functools import singledispatch
from importlib import import_module
from types import ModuleType

from derive.analysis.birth_death.any_size import ForAnySize
from derive.analysis.birth_death.groups import GroupLifetime
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.derived import ByDefinition
from derive.analysis.explain import (
    balance_steps,
    birth_death_steps,
    integral_steps,
    logic_steps,
    passage_steps,
    probability_steps,
    semi_markov_steps,
    transform_steps,
    transient_steps,
)
from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.chain_steps import MOST_EQUATIONS, MOST_STATES_DRAWN, opening
from derive.analysis.explain.measure_steps import defining_step, measure_step
from derive.analysis.explain.steps import Step
from derive.analysis.route import Route
from derive.analysis.semi_markov.in_time import InTime
from derive.analysis.semi_markov.routes import ByEmbeddedChain
from derive.analysis.systems.cases import ByCases, Timeless
from derive.analysis.systems.conditions import Logic
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.importance import Importance
from derive.analysis.systems.independent import OF_FAILURE, Independent
from derive.analysis.systems.integrals import ByIntegral
from derive.analysis.systems.units import MEASURES
from derive.models.system import System
from derive.phrases import say


@singledispatch
def steps(route: Route) -> list[Step]:
    """The derivation of a route's formula."""
    written: list[Step] = _own_module(route).steps(route)
    return written


def _own_module(route: Route) -> ModuleType:
    """The routes of `analysis.X` that are not registered here have `X_steps`, which is loaded only for them."""
    return import_module(f"derive.analysis.explain.{type(route).__module__.split('.')[2]}_steps")


steps.register(ForAnySize, birth_death_steps.any_size_steps)
steps.register(ByEmbeddedChain, semi_markov_steps.steps)
steps.register(InTime, lambda route: transform_steps.in_time_steps(route, steps))
steps.register(Logic, logic_steps.condition_steps)


def without_formula(route: Route) -> list[Step]:
    """What can be shown of a measure that has only a value: a system's assumptions, structure and cuts."""
    if isinstance(route, Independent):
        return [*_opening(route, route.layout, []), probability_steps.method_step(route.layout)]
    if isinstance(route, Importance):
        return [*_opening(route, route.layout, []), *probability_steps.importance_steps(route, None)]
    return transform_steps.opening(route) if isinstance(route, InTime) else []


def of_the_model(route: Route) -> list[Step]:
    """What a compact form rests on: the assumptions, and the states or the structure that its names refer to."""
    if steps.dispatch(type(route)) is steps.dispatch(Route):
        return list(_own_module(route).of_the_model(route))
    name, model = route.measure.model, route.model
    inner = [step for part in route.inner() for step in of_the_model(part)]
    if isinstance(route, Independent | Importance):
        return [*probability_steps.opening(route.context, route.layout), *inner]
    if isinstance(route, ByChain):
        assumed, *states = opening(route.chain, for_lines=True, only_up=route.measure.measure == "mttf")
        is_whole = isinstance(model, System) and name in route.context.spec.models
        return [assumed, *(logic_steps.logic_steps(route.context, name, model) if is_whole else ()), *states]
    if isinstance(route, InTime):
        return of_the_model(route.by_chain)
    if isinstance(route, ByEmbeddedChain):
        return semi_markov_steps.opening(name, model)
    return inner or [assumptions(name, model)]


def _opening(route: Route, layout: Layout, measures: list[str]) -> list[Step]:
    """`measures` are those that the units which are solved on their own must supply.

    They come unit by unit, since the next one uses symbols such as pi_0 for states of its own.
    """
    units = dict.fromkeys(layout.units.values())
    inner = dict.fromkeys(inner for unit in units for measure in measures for inner in unit.routes(measure))
    return probability_steps.opening(route.context, layout) + [step for each in inner for step in steps(each)]


@steps.register
def _of_independent_units(route: Independent) -> list[Step]:
    up, down = MEASURES[route.view]
    needed = [down if down and route.measure.measure in OF_FAILURE else up]
    if route.is_frequency:
        needed.append("failure_frequency")
    return [*_opening(route, route.layout, needed), *probability_steps.steps(route)]


@steps.register
def _of_importance(route: Importance) -> list[Step]:
    up, down = MEASURES[route.view]
    found = _opening(route, route.layout, [down or up])
    return [*found, *probability_steps.importance_steps(route, route.solution.formula)]


@steps.register
def _of_definition(route: ByDefinition) -> list[Step]:
    found = []
    if isinstance(route.last, Independent) and route.last.is_frequency:
        shares = [name for name in route.measure.kind.parts if name == "unavailability"]
        found = _opening(route, route.last.layout, [*shares, "availability", "failure_frequency"])
    found += [step for part in route.parts.values() for step in steps(part)]
    return [*found, defining_step(route.measure, route.solution.formula, route.measure.definition)]


@steps.register
def _of_chain(route: ByChain) -> list[Step]:
    measure, model, formula = route.measure, route.model, route.solution.formula
    is_large = len(route.chain.chain.states) > MOST_STATES_DRAWN
    names_states = measure.kind.ends_at_failure and len(route.chain.before_failure[0]) <= MOST_EQUATIONS
    assumed, *states = opening(route.chain, for_lines=is_large and names_states)
    found = [assumed]
    if isinstance(model, System) and measure.model in route.context.spec.models:
        found += logic_steps.logic_steps(route.context, measure.model, model)
    found += states
    if measure.time is not None:
        return found + transient_steps.steps(route.inversion)
    if route.product_form:
        return found + birth_death_steps.product_form_steps(measure, route.product_form)
    if measure.kind.horizon == "lifetime":
        return found + passage_steps.steps(measure, route.chain, formula)
    return found + balance_steps.steps(measure, route.chain, formula)


@steps.register
def _of_integral(route: ByIntegral) -> list[Step]:
    return [*steps(route.source), *integral_steps.steps(route)]


@steps.register
def _of_cases(route: ByCases) -> list[Step]:
    name = route.measure.model
    found = [assumptions(name, route.model), logic_steps.structure_step(name, route.model)]
    for inner in (inner for case in route.cases for inner in case):
        found += steps(inner) if isinstance(inner, ByChain | ByCases) else []
    text = say(
        "The cases of {names} are taken one by one, and their results weighted by their probabilities:",
        names=route.split,
    )
    return [*found, measure_step(text, route.measure, route.solution.formula)]


@steps.register
def _of_timeless(route: Timeless) -> list[Step]:
    return [measure_step(route.solution.notes[0], route.measure, route.solution.formula)]


@steps.register
def _of_group_lifetime(route: GroupLifetime) -> list[Step]:
    text = say("The mean times from each number of failed units to the next add up to")
    return [assumptions(route.measure.model, route.model), measure_step(text, route.measure, route.solution.formula)]
