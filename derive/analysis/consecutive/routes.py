"""The measures of a consecutive structure that follow from those of one member."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import sympy
from flint import arb, arb_series, fmpq, fmpq_series

from derive.algebra.balls.evaluation import Number, Values, complement, evaluate, multiply
from derive.algebra.symbolic.calculus import with_needed, written_out
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.quantities import Label, Node, leaf
from derive.analysis import in_step
from derive.analysis.consecutive.runs import Sums, without_a_run, working_states
from derive.analysis.route import Composite, Route, Solution
from derive.analysis.validity import Premises, not_zero, positive
from derive.expressions import guarded
from derive.expressions.atoms import Measure
from derive.models.consecutive import MEMBER, Consecutive
from derive.models.model import mapped
from derive.models.system import System
from derive.phrases import Phrase, say

# Beyond these, a sum is shorter than its terms, and a fraction says nothing that its decimal value does not.
_MOST_MEMBERS_WRITTEN_OUT = 12
_MOST_MEMBERS_EXACT = 200
_OF_WORKING = {"unavailability": "availability", "unreliability": "reliability", "failure_frequency": "availability"}


@dataclass(eq=False)
class OfNeighbours(Composite):
    """The formula counts the working states by their failed members, and the value comes from the recurrence."""

    model: Consecutive

    @abstractmethod
    def formula(self) -> Formula:
        """The closed form."""

    def solve(self) -> Solution:
        return Solution(self.formula(), say("counting the states without a run of failed neighbours"))

    @cached_property
    def counts(self) -> list[int] | None:
        """The working states with 0, 1, ... failed members, if they are few enough to be written out."""
        n, k = self.model.group.count, self.model.run
        if self.model.is_sized and (n <= _MOST_MEMBERS_WRITTEN_OUT or k == 1):
            return working_states(int(n), int(k), self.model.is_circular)
        return None

    @property
    def never_fails(self) -> bool:
        """Whether there are too few members for a run."""
        return bool((self.model.run - self.model.group.count).is_positive)

    @cached_property
    def sums(self) -> Sums:
        """The closed forms at these sizes."""
        i, j = self.context.index("i", "h"), self.context.index("j", "l")
        n = self.model.group.count
        # Under a name, a large number keeps its sum from being written out.
        n = self.context.index("n", "m", "L") if self.model.is_sized and not self.counts else n
        return Sums(n, self.model.run, self.model.is_circular, i, j)

    def _with_lines(self, body: sympy.Expr, lines: Iterable[tuple[sympy.Symbol, sympy.Expr, Phrase]] = ()) -> Formula:
        """Of these definitions, and that of the number of members, those that are needed."""
        known = [(self.sums.n, self.model.group.count, say("the number of members")), *lines]
        found = with_needed(body, [(name, meant) for name, meant, _ in known if name != meant])
        found.meanings = {name: meaning for name, _, meaning in known if name in dict(found.where)}
        return found

    def quantity(self) -> Node:
        """The formula. The measures of one model share the lines that they have in common."""
        formula, known = self.solution.formula, dict(self.context.defined)
        for name, body in formula.where:
            line = Node((leaf(body, known),), label=Label(name.name, formula.meanings[name], keep=True))
            key = "line", self.measure.model, name, Formula(body, formula.where).expanded
            known[name] = self.context.memo(key, lambda line=line: line)  # type: ignore[misc]
        return leaf(formula.expression, known)

    def _long_enough(self) -> Premises:
        n, k = self.model.group.count, self.model.run
        return frozenset() if k == 1 else positive([n - k + 1])

    def _shape(self, values: Values) -> tuple[int, int, bool]:
        self.context.check_sizes(self.measure.model, values)
        sizes = {x: values[x] for x in self.context.open_sizes(self.measure.model)}
        model = mapped(self.model, lambda part: guarded.substitute(part, sizes))
        model.check()
        return int(model.group.count), int(model.run), model.is_circular


@dataclass(eq=False)
class ByMember(OfNeighbours):
    """A probability of working or of having failed, or the failure frequency."""

    def __post_init__(self) -> None:
        self.is_frequency = self.measure.measure == "failure_frequency"
        self.is_of_failure = self.measure.measure in _OF_WORKING and not self.is_frequency
        self.works = self._of_member(_OF_WORKING.get(self.measure.measure, self.measure.measure))
        self.frequency = self._of_member("failure_frequency") if self.is_frequency else None
        self._check_independence()

    def _of_member(self, measure: str) -> Route:
        member = self.model.member
        if member.model:
            return self.context.route(Measure(member.model, measure))
        return self.context.route(Measure(f"{self.measure.model}.{MEMBER}", measure), System((member,), MEMBER))

    def _check_independence(self, values: Values | None = None) -> None:
        if self.measure.time is None:
            group = self.model.group
            in_step.check(self.context, System((group,), MEMBER, location=group.location), values)

    def inner(self) -> Iterable[Route]:
        return (self.works, self.frequency) if self.frequency else (self.works,)

    @cached_property
    def is_heavy(self) -> bool:
        return False

    def formula(self) -> Formula:
        if self.never_fails:
            return Formula(sympy.Integer(self.measure.measure not in _OF_WORKING))
        works = written_out(self.works.solution.formula)
        p = works if works.is_Symbol else self.context.index("p", "a", "r")
        q = 1 - works if (1 - works).is_Symbol else self.context.index("q", "u", "f")
        lines = [(p, works, say("the probability that a member works"))]
        lines += [] if q == 1 - works else [(q, 1 - p, say("the probability that a member has failed"))]
        if self.counts:
            body = self._polynomial(self.counts, p, q)
        else:
            body = self.sums.chance(p, q)
            body = _slope(body, p, q) if self.is_frequency else 1 - body if self.is_of_failure else body
        if self.frequency:
            name, frequency = self.context.fresh("nu_m"), written_out(self.frequency.solution.formula)
            lines.append((name, frequency, say("the failure frequency of a member")))
            body *= name
        return self._with_lines(body, lines)

    def _polynomial(self, counts: list[int], p: sympy.Expr, q: sympy.Expr) -> sympy.Expr:
        n = int(self.model.group.count)
        if self.is_frequency:  # the ways in which one more failure brings it down
            critical = ((n - j) * count - (j + 1) * [*counts, 0][j + 1] for j, count in enumerate(counts))
            return sympy.Add(*(count * q**j * p ** (n - 1 - j) for j, count in enumerate(critical)))
        if self.is_of_failure and self.model.run != 1:
            counts = [math.comb(n, j) - (counts[j] if j < len(counts) else 0) for j in range(n + 1)]
        total = sympy.Add(*(count * q**j * p ** (n - j) for j, count in enumerate(counts)))
        return 1 - total if self.is_of_failure and self.model.run == 1 else total

    def premises(self) -> Premises:
        found = frozenset().union(*(route.premises() for route in self.inner()))
        if self.is_frequency and not self.counts:  # the sum holds negative powers, with zeros for factors
            works = written_out(self.works.solution.formula)
            found |= not_zero(sympy.together(x).as_numer_denom()[0] for x in (works, 1 - works))
        return found | self._long_enough() if self.model.is_circular else found

    def value(self, values: Values, numeric: bool) -> Number:
        shape = self._shape(values)
        self._check_independence(values)
        if shape[0] < shape[1]:
            return fmpq(int(self.measure.measure not in _OF_WORKING))
        p = self.works.number(values, numeric)
        p = arb(p) if shape[0] > _MOST_MEMBERS_EXACT and not (p == 0 or p == 1) else p
        if not self.frequency:
            works = without_a_run(*shape, p, complement(p))
            return complement(works) if self.is_of_failure else works
        moving = (fmpq_series if isinstance(p, fmpq) else arb_series)([p, 1], prec=2)
        return multiply(without_a_run(*shape, moving, 1 - moving)[1], self.frequency.number(values, numeric))


def _slope(chance: sympy.Expr, p: sympy.Symbol, q: sympy.Symbol) -> sympy.Expr:
    """The derivative in p, where q = 1 - p, with each sum kept as one."""
    if isinstance(chance, sympy.Sum):
        return sympy.Sum(_slope(chance.function, p, q), *chance.limits)
    if chance.is_Add:
        return sympy.Add(*(_slope(part, p, q) for part in chance.args))
    powers = chance.as_powers_dict()
    rate = powers.get(p, 0) / p - powers.get(q, 0) / q
    inner = [part for part in sympy.Mul.make_args(chance) if isinstance(part, sympy.Sum)]
    return chance * rate + sum(chance / part * _slope(part, p, q) for part in inner)


class Lifetime(OfNeighbours):
    """The MTTF under a constant failure rate, without repair."""

    @property
    def rate(self) -> sympy.Expr:
        """The failure rate of a member."""
        assert self.model.group.rates
        return self.model.group.rates.failure

    def formula(self) -> Formula:
        if self.never_fails or self.rate == 0:
            return Formula(sympy.oo)
        if not self.counts:
            return self._with_lines(self.sums.failures_lasted() / self.rate)
        lives = _lives(int(self.model.group.count), self.counts)
        return Formula(sympy.Rational(int(lives.p), int(lives.q)) / self.rate)

    def premises(self) -> Premises:
        return not_zero([self.rate]) | self._long_enough()

    def value(self, values: Values, numeric: bool) -> Number:
        n, k, is_circular = self._shape(values)
        rate = evaluate(self.rate, values)
        if n < k or rate == 0:
            return math.inf
        lives = _lives(n, working_states(n, k, is_circular))
        return (arb(lives) if n > _MOST_MEMBERS_EXACT else lives) / rate


def _lives(n: int, counts: list[int]) -> fmpq:
    """After j failures, the next takes 1/(n - j) of a member's mean life, and all sets of j are equally likely."""
    return sum((fmpq(count, (n - j) * math.comb(n, j)) for j, count in enumerate(counts)), fmpq(0))
