"""Closed forms where a test renews at once, and each period is a multiple of the shorter ones, however many times.

Each way of failing is then an independent event that has not yet happened with the probability exp(-rate·(t mod T)).
The unavailability is a polynomial in those, and the mean of each of its terms is a product of geometric sums.
"""

from functools import cached_property
from itertools import pairwise, product

import sympy

from derive.algebra.boolean.probability import in_ring
from derive.algebra.symbolic.formula import tidy
from derive.analysis.route import Context
from derive.analysis.systems.failure import failure_module
from derive.errors import NoClosedFormError
from derive.expressions import guarded
from derive.models.laws import Copy, Probability, Tested
from derive.models.model import Model
from derive.models.proof_tests import check_causes
from derive.models.system import Component, System

_MOST_TERMS = 300


def applies(context: Context, model: Model) -> bool:
    """Whether the model is a coherent system of such members, of fixed probabilities and of copies of such systems."""
    if not isinstance(model, System) or not model.fail_while_down or model.negated or len(model.common_cause) > 6:
        return False
    for cause in model.common_cause:
        laws = {model.by_name[name].law for name in cause.members}
        if len(laws) > 1 or not isinstance(laws.pop(), Tested) or cause.of_kind(hidden=True).kind != "beta":
            return False

    def fits(part: Component) -> bool:
        law = part.law
        if isinstance(law, Tested):
            return law.repair is None and law.offset == 0 and not law.staggered
        if isinstance(law, Copy):
            return applies(context, context.model(law.model))
        return isinstance(law, Probability) and not law.is_timed

    return all(map(fits, model.components))


class Renewed:
    """`events` has a symbol for each rate and period: the probability that no such failure is present."""

    def __init__(self, context: Context, system: System) -> None:
        self.context = context
        self.events: dict[tuple[sympy.Expr, sympy.Expr], sympy.Symbol] = {}
        self.partial_and_full: set[tuple[sympy.Expr, sympy.Expr]] = set()
        self.down = self._down(system)

    def _free(self, law: Tested, share: sympy.Expr) -> sympy.Expr:
        if law.partial_test is not None and law.partial_share != 0:
            self.partial_and_full.add((law.partial_test, law.test))
        ways = [(1 - law.partial_share, law.test), (law.partial_share, law.partial_test)]
        rates = ((law.hidden * share * part, period) for part, period in ways)
        return sympy.Mul(*(self.events.setdefault(way, sympy.Dummy()) for way in rates if way[0] != 0))

    def _down(self, system: System) -> sympy.Expr:
        check_causes(system)
        causes = system.common_cause
        shares = {name: cause.of_kind(hidden=True).factors[0] for cause in causes for name in cause.members}
        groups = {part.name: self._group(part, shares.get(part.name, sympy.S.Zero)) for part in system.components}
        laws = [(system.by_name[cause.members[0]].law, shares[cause.members[0]]) for cause in causes]
        spared = [self._free(law, share) for law, share in laws if isinstance(law, Tested)]
        total = sympy.S.Zero
        for struck in product((False, True), repeat=len(causes)):
            lost = {
                name: sympy.S.One for cause, hit in zip(causes, struck, strict=True) if hit for name in cause.members
            }
            chance = sympy.Mul(*(1 - free if hit else free for free, hit in zip(spared, struck, strict=True)))
            total += chance * in_ring(failure_module(system), (groups | lost).__getitem__, sympy.S.One, _mixed)
        return _expanded(total)

    def _group(self, part: Component, share: sympy.Expr) -> sympy.Expr:
        law, count = part.law, int(part.count)
        if count > 40:
            raise NoClosedFormError("the closed form would have too many terms")
        if isinstance(law, Tested):
            works = self._free(law, 1 - share)
        elif isinstance(law, Copy):
            inner = self.context.model(law.model)
            assert isinstance(inner, System)
            works = 1 - self._down(inner)
        else:
            assert isinstance(law, Probability)
            works = law.works
        cases = (sympy.binomial(count, k) * works**k * (1 - works) ** (count - k) for k in range(int(part.need)))
        return _expanded(sympy.Add(*cases))

    @cached_property
    def periods(self) -> list[sympy.Expr]:
        """The shortest first, by the values in the spec; without values, a partial test's comes first."""
        periods = list(dict.fromkeys(period for _, period in reversed(self.events)))
        sizes = {period: guarded.substitute(period / periods[0], self.context.spec.values) for period in periods}
        if all(size.is_number for size in sizes.values()):
            periods.sort(key=sizes.__getitem__)
            if not all((sizes[long] / sizes[short]).is_Integer for short, long in pairwise(periods)):
                raise NoClosedFormError("the periods are not multiples of each other")
        if any(full not in periods[periods.index(x) :] for x, full in self.partial_and_full if x in periods):
            raise NoClosedFormError("the full test is the more frequent one")
        return periods

    def _terms(self) -> list[tuple[sympy.Expr, dict[sympy.Expr, sympy.Expr]]]:
        """Each coefficient, with the total rate for each period."""
        if not self.events:
            raise NoClosedFormError("nothing fails")
        found = []
        for powers, coefficient in sympy.Poly(self.down, *self.events.values()).terms():
            rates = dict.fromkeys(self.periods, sympy.S.Zero)
            for (rate, period), power in zip(self.events, powers, strict=True):
                rates[period] += power * rate
            found.append((sympy.factor(coefficient), rates))
        return found

    def at(self, time: sympy.Expr) -> sympy.Expr:
        """The probability of being down at a time."""
        ages = {x: sympy.exp(-rate * (time - T * sympy.floor(time / T))) for (rate, T), x in self.events.items()}
        return self.down.xreplace(ages)

    def mean(self, of_flow: bool) -> sympy.Expr:
        """Between tests nothing is restored, so the failure frequency is the slope of the unavailability."""
        terms = []
        for coefficient, rates in self._terms():
            used = [period for period in self.periods if rates[period] != 0]
            if not used:
                terms.append(0 if of_flow else coefficient)
                continue
            tails = [tidy(sympy.Add(*(rates[period] for period in used[k:]))) for k in range(len(used))]
            above = [1 - sympy.exp(-tail * period) for tail, period in zip(tails, used, strict=True)]
            below = [1 / (1 - sympy.exp(-tail * period)) for tail, period in zip(tails[1:], used, strict=False)]
            terms.append(sympy.Mul(coefficient, -1 if of_flow else 1 / tails[0], 1 / used[-1], *above, *below))
        return sympy.Add(*terms)

    @property
    def rates(self) -> list[sympy.Expr]:
        """The rate of each event."""
        return [rate for rate, _ in self.events]


def _mixed(chance: sympy.Expr, high: sympy.Expr, low: sympy.Expr) -> sympy.Expr:
    return _expanded(low + chance * (high - low))


def _expanded(polynomial: sympy.Expr) -> sympy.Expr:
    polynomial = sympy.expand(polynomial)
    if len(sympy.Add.make_args(polynomial)) > _MOST_TERMS:
        raise NoClosedFormError("the closed form would have too many terms")
    return polynomial
