"""The moments of a lifetime that is made of general laws, as those of the law or as integrals of the reliability."""

from dataclasses import dataclass

import sympy

from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.route import Route, Solution
from derive.analysis.validity import Premises
from derive.expressions.atoms import t
from derive.expressions.distributions import Distribution, mean, transform
from derive.phrases import say


@dataclass(eq=False)
class SumOfLives(Route):
    """`count` independent lives, one after another: a unit and its cold spares."""

    life: Distribution
    count: sympy.Expr

    def solve(self) -> Solution:
        each = mean(self.life)
        if self.measure.measure == "ttf_variance":
            each = transform(self.life, sympy.S.Zero, 2) - each**2
        return Solution(Formula(self.count * each), say("the moments of the lives of the units, added up"))

    def premises(self) -> Premises:
        return frozenset()

    def numerical(self, values: Values) -> Number:
        return self.exact(values)


@dataclass(eq=False)
class Area(Route):
    """The integral of the `reliability` is left standing, since a law in it has no closed form."""

    reliability: Route

    def solve(self) -> Solution:
        x = sympy.Symbol(self.context.index("x", "u", "z").name)
        curve = self.reliability.solution.formula.expanded.xreplace({t: x})
        moment = sympy.Integral(curve, (x, 0, sympy.oo))
        if self.measure.measure == "ttf_variance":
            moment = 2 * sympy.Integral(x * curve, (x, 0, sympy.oo)) - moment**2
        return Solution(Formula(moment), say("integration of the reliability over time"))

    def premises(self) -> Premises:
        return self.reliability.premises()

    def numerical(self, values: Values) -> Number:
        return self.exact(values)
