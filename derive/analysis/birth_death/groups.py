"""Groups of like units as sums: independent groups whose sizes are symbols, and the MTTF of one large group."""

import math
from dataclasses import dataclass, replace

import sympy

from derive import limits
from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.sums import total
from derive.analysis import in_step
from derive.analysis.birth_death import ladder
from derive.analysis.birth_death.ladder import refusal
from derive.analysis.birth_death.ladder_formulas import LadderFormulas
from derive.analysis.birth_death.weights import passage_times
from derive.analysis.restoration import is_restored
from derive.analysis.route import Context, Route, Solution
from derive.analysis.validity import Premises, not_zero
from derive.expressions.atoms import Measure, t
from derive.models.laws import Copy, Probability, Rates
from derive.models.model import is_fixed, size_symbols
from derive.models.system import Component, System
from derive.phrases import say


def is_one_group(system: System) -> bool:
    """Whether the system is up exactly while its only component is."""
    return len(system.components) == 1 and system.is_up(()) and not system.is_up(system.by_name)


def of_groups(context: Context, measure: Measure, system: System) -> sympy.Expr:
    """The system's structure is solved once, with a symbol for the probability that each group works."""
    name, parts, alone = measure.measure, system.components, is_one_group(system)
    symbols = {part: sympy.Symbol(f"works {k}") for k, part in enumerate(parts)}
    units = tuple(Component(part.name, Probability(symbol, of_working=True)) for part, symbol in symbols.items())
    bare = replace(system, components=units, crews=None)
    if size_symbols(bare) or system.common_cause:
        raise refusal("only 'count', 'need' and 'crews' can be symbols, and there can be no common causes")
    repaired = sum(part.is_repaired for part in parts)
    if not alone and ((system.crews is not None and repaired > 1) or not system.fail_while_down):
        raise refusal("several components share the crews, or stop failing together")
    basic = {"unavailability": "availability", "unreliability": "reliability"}.get(name, name)
    if basic not in ("availability", "reliability", "point_availability") or (basic == "reliability" and repaired):
        raise refusal(f"{name} of this system is not a sum or a product in the size")
    _check_independence(context, system, basic)
    chances = {symbol: _group_works(context, measure.sibling(basic), system, part) for part, symbol in symbols.items()}
    plain = context.another(replace(context.spec, models={measure.model: bare}, uses=()), {})
    works = plain.formula(Measure(measure.model, "availability")).expanded.xreplace(chances)
    return works if basic == name else 1 - works


def _check_independence(context: Context, system: System, measure: str) -> None:
    """Refuses unless the measure follows from the probability that each unit works, or has lasted, by itself."""
    if measure == "reliability" and (revives := _may_revive(context, system)):
        raise refusal(f"the failure of '{revives}' may bring the system back up")
    pauses = not system.fail_while_down
    for part in system.components:
        law = part.law
        if measure == "reliability":
            is_fatal = isinstance(law, Copy) and part.count == part.need and not system.is_up({part.name})
            if (system.negated or not is_fatal) and is_restored(context, part, _may_revive):
                raise refusal(f"a unit of '{part.name}' can be restored while the system is still up")
        elif pauses and not (measure == "availability" and part.rates) and is_restored(context, part, _may_revive):
            raise refusal(f"the units of '{part.name}' stop failing together, so they are not independent")
        if measure == "availability" and isinstance(law, Probability) and law.is_timed:
            raise refusal(f"the probability of '{part.name}' depends on t")
    if measure == "availability":
        in_step.check(context, system)


def _may_revive(context: Context, system: System) -> str | None:
    return min((name for name in system.negated if not is_fixed(context.model, system.by_name[name])), default=None)


def _group_works(context: Context, measure: Measure, system: System, group: Component) -> sympy.Expr:
    j, spares, law = context.index("j", "r", "v"), group.count - group.need, group.law
    if isinstance(law, Copy):
        unit = context.formula(Measure(law.model, measure.measure)).expanded
    elif isinstance(law, Probability):
        unit = law.works
    elif not isinstance(law, Rates):
        raise refusal(f"the group '{group.name}' has no constant rates")
    elif measure.time is None:
        return LadderFormulas(ladder.of_group(system, group, j), context).long_run(measure)
    elif law.coverage is not None:
        raise refusal(f"the group '{group.name}' has a coverage")
    elif law.repair is None and law.standby == 0:  # failures come as a Poisson stream
        load = group.need * law.failure * t
        return sympy.exp(-load) * total(load**j / sympy.factorial(j), j, sympy.S.Zero, spares)
    elif not law.is_hot or (law.repair is not None and system.crews is not None):
        raise refusal(f"the units of '{group.name}' are not independent, so {measure.measure} is not a sum in the size")
    elif law.repair is None:
        unit = sympy.exp(-law.failure * t)
    else:
        both = law.failure + law.repair
        unit = (law.repair + law.failure * sympy.exp(sympy.Mul(-1, both, t))) / both
    if spares == 0:
        return unit**group.count
    if group.need == 1:
        return 1 - (1 - unit) ** group.count
    term = sympy.binomial(group.count, j) * unit**j * (1 - unit) ** (group.count - j)
    return sympy.Sum(term, (j, group.need, group.count))


@dataclass(eq=False)
class GroupLifetime(Route):
    """The MTTF of one large hot group whose members are repaired independently, or not at all."""

    def solve(self) -> Solution:
        (group,) = self.model.components
        n, failure, repair = group.count, group.law.failure, group.law.repair
        i, j = (sympy.Symbol(self.context.fresh(index).name) for index in "ij")
        if group.is_repaired:
            ways = sympy.binomial(n, j) * (repair / failure) ** (i - j) / ((n - i) * sympy.binomial(n, i))
            stages = sympy.Sum(ways, (j, 0, i), (i, 0, n - group.need))
        else:
            stages = sympy.Sum(1 / j, (j, group.need, n))
        formula = Formula(sympy.oo if failure == 0 else stages / failure)
        return Solution(formula, say("sum of the passage times of a birth-death process"))

    def premises(self) -> Premises:
        return not_zero([self.model.components[0].law.failure])

    def numerical(self, values: Values) -> Number:
        (group,) = self.model.components
        count, spares = int(group.count), int(group.count - group.need)
        failure, repair = (evaluate(rate or sympy.S.Zero, values) for rate in (group.law.failure, group.law.repair))
        if failure == 0:
            return math.inf
        limits.check("terms", spares // 10, "a tenth of the number of spares", "Lower the count")
        return sum(passage_times(((count - failed) * failure, failed * repair) for failed in range(spares + 1)))

    exact = numerical
