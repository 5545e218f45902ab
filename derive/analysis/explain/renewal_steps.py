"""The derivation of a measure that needs only the moments or the sums of general laws."""

from derive.analysis.explain.assumptions import assumptions
from derive.analysis.explain.logic_steps import structure_step
from derive.analysis.explain.measure_steps import measure_step
from derive.analysis.explain.steps import Step
from derive.analysis.renewal.equivalent import Equivalent
from derive.analysis.renewal.moments import Area, SumOfLives
from derive.phrases import say


def steps(route: Area | SumOfLives | Equivalent) -> list[Step]:
    """The model, its reliability if that is integrated, and the moment."""
    found = of_the_model(route)
    if isinstance(route, Area):
        source = route.reliability
        text = say("The reliabilities of the independent parts combine into")
        found.append(measure_step(text, source.measure, source.solution.formula))
        text = say("Integration over time gives")
    elif isinstance(route, Equivalent):
        text = say("Hence")
    else:
        text = say("The lives of the units follow one another, so their means and their variances add up:")
    return [*found, measure_step(text, route.measure, route.solution.formula)]


def of_the_model(route: Area | SumOfLives | Equivalent) -> list[Step]:
    """The assumptions, and the structure if there are several components."""
    name, system = route.measure.model, route.model
    found = [assumptions(name, system), *([structure_step(name, system)] if len(system.components) > 1 else ())]
    return [*found, Step("equations", route.reason)] if isinstance(route, Equivalent) else found
