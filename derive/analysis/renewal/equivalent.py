"""A measure by way of a simpler system that has the same one."""

from dataclasses import dataclass

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.quantities import Node
from derive.analysis.route import Composite, Solution
from derive.analysis.sketch import Sketch
from derive.analysis.systems import coupling
from derive.analysis.validity import Premises
from derive.expressions.atoms import Measure
from derive.models.system import System
from derive.phrases import Phrase


@dataclass(eq=False)
class Equivalent(Composite):
    """The `simpler` system gets a name of its own, since its other measures differ. `reason` says why it will do."""

    simpler: System
    reason: Phrase

    def __post_init__(self) -> None:
        name = coupling.name_of_part(self.context, f"{self.measure.model}.equivalent", self.simpler)
        self.context.memo(("model", name), lambda: self.simpler)  # a reward asks for its other measures by name
        measure = Measure(name, self.measure.measure, self.measure.subject, self.measure.time)
        self.route = self.context.route(measure, self.simpler)

    def solve(self) -> Solution:
        return self.route.solution

    def ways(self, sketch: Sketch) -> Node:
        return self.route.ways(sketch)

    def premises(self) -> Premises:
        return self.route.premises()

    def value(self, values: Values, numeric: bool) -> Number:
        return self.route.number(values, numeric)
