"""The measures of a birth-death chain as sums and products in its size."""

from collections.abc import Callable, Iterator

import sympy
from sympy.concrete.gosper import gosper_term
from sympy.core.symbol import Str

from derive.algebra.symbolic.recurrences import has_no_pole, is_antidifference, is_product
from derive.algebra.symbolic.sums import compact, is_linear, running_product, total
from derive.analysis.birth_death.ladder import Ladder, bounds, never_negative, refusal
from derive.analysis.birth_death.weights import Sums
from derive.analysis.derived import by_definition
from derive.analysis.route import Context
from derive.expressions.atoms import Measure

_ZERO, _ONE = sympy.S.Zero, sympy.S.One


class LadderFormulas:
    """Detailed balance makes the probability of state j proportional to the weight w(j) = Π b(i - 1)/d(i).

    A product or a sum is written in closed form only if that form is proved by its recurrence.
    """

    def __init__(self, ladder: Ladder, context: Context) -> None:
        self.ladder, self.j = ladder, ladder.j
        self.i, self.inner = context.index("i", "h", "u"), context.index("l", "g", "w")
        self.sizes = context.spec.sizes
        self.last_up = ladder.first_down - 1
        self.one_law = ladder.top == ladder.first_down or sympy.expand(ladder.birth - ladder.birth_when_down) == 0
        self.facts = (
            *ladder.margins,
            *(x - 1 for x in ladder.conditions if is_linear(x) and x.free_symbols <= self.sizes),
        )
        self._proved: dict[tuple[sympy.Expr, sympy.Expr], bool] = {}

    def _ratio(self, birth: sympy.Expr, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
        """Π b(l - 1)/d(l)."""
        term = birth.subs(self.j, self.inner - 1) / self.ladder.death.subs(self.j, self.inner)
        if (term, low) not in self._proved:
            j, closed = self.j, running_product(term, self.inner, low, self.j, self.sizes)
            last = self.ladder.top if self.one_law or low != 1 else self.ladder.first_down
            finite = has_no_pole(closed, [{j: low - 1}, {j: last}], self.facts)
            self._proved[term, low] = finite and is_product(closed, term.subs(self.inner, j), j, low)
        if self._proved[term, low]:
            return running_product(term, self.inner, low, high, self.sizes)
        return sympy.Product(term, (self.inner, low, high))

    def weight(self, state: sympy.Expr) -> sympy.Expr:
        """Of a state up to the first down state."""
        return self._ratio(self.ladder.birth, _ONE, state)

    def weight_when_down(self, state: sympy.Expr) -> sympy.Expr:
        """Of a state from the first down state on."""
        if self.one_law:
            return self.weight(state)
        first = self.ladder.first_down
        return compact(self.weight(first) * self._ratio(self.ladder.birth_when_down, first + 1, state))

    def _sum(self, weight: Callable[[sympy.Expr], sympy.Expr], low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
        return weight(low) if low == high else total(weight(self.j), self.j, low, high)

    def long_run(self, measure: Measure) -> sympy.Expr:
        """A measure of the long run, as a quotient of sums of weights."""
        ladder, name = self.ladder, measure.measure
        if isinstance(measure.subject, Str):
            name = "availability" if measure.subject.name == "up" else "unavailability"
        if ladder.birth == 0 or (ladder.birth_when_down == 0 and not self.one_law):
            raise refusal("the chain does not reach the end of its range")
        if ladder.death.subs(self.j, ladder.top).expand() == 0:
            if name not in ("availability", "unavailability", "failure_frequency"):
                raise refusal(f"the chain ends in its last state, so {name} tells nothing")
            return sympy.Integer(name == "unavailability")
        up = self._sum(self.weight, _ZERO, self.last_up)
        down = self._sum(self.weight_when_down, ladder.first_down, ladder.top)
        whole = self._sum(self.weight, _ZERO, ladder.top) if self.one_law else up + down
        # The flow into the first down state equals the flow back out of it.
        flow = compact(self.weight(ladder.first_down) * ladder.death.subs(self.j, ladder.first_down))
        if name == "probability":
            return self._chosen(measure.subject) / whole
        if name == "availability" and ladder.top == ladder.first_down:
            return 1 - down / whole
        sums = Sums(up, down, whole, flow)
        if measure.definition is None:
            return sums.measure(name)
        parts = {measure.sibling(part): sums.measure(part) for part in measure.kind.parts}
        return compact(by_definition(measure, lambda side: side.xreplace(parts)))

    def _chosen(self, subject: sympy.Basic) -> sympy.Expr:
        ladder = self.ladder
        assert ladder.variable is not None  # only a chain has states to ask about
        x, meaning = ladder.variable
        if not self.one_law:
            raise refusal("the rates follow another law in the down states")
        low, high = bounds(subject.subs(x, meaning), self.j)
        if low is None or never_negative(-low):
            low = _ZERO
        elif not never_negative(low):
            low = sympy.Max(low, 0)
        if high is None or never_negative(high - ladder.top):
            high = ladder.top
        elif not never_negative(ladder.top - high):
            high = sympy.Min(high, ladder.top)
        if never_negative(high - low + 1):
            return self._sum(self.weight, low, high)
        return sympy.Sum(self.weight(self.j), (self.j, low, high))

    def _passage_term(self, lower: sympy.Expr) -> sympy.Expr:
        """w(lower)/(b(j)·w(j)): the mean time in state `lower` on the way from j to j + 1."""
        ladder = self.ladder
        term = ladder.death.subs(self.j, self.inner) / ladder.birth.subs(self.j, self.inner - 1)
        return compact(running_product(term, self.inner, lower + 1, self.j, self.sizes) / ladder.birth)

    def mean_times(self) -> Iterator[sympy.Expr]:
        """Forms of the mean time to failure, the shortest first."""
        ladder, i, j = self.ladder, self.i, self.j
        if ladder.birth == 0:
            raise refusal("nothing leads towards the down states")
        if ladder.death == 0:
            yield total(compact(1 / ladder.birth), j, ladder.start, self.last_up)
            return
        if ladder.start == 0:
            yield from self._single_sums()
        inner = total(self.weight(i), i, _ZERO, j)
        yield total(compact(inner / (ladder.birth * self.weight(j))), j, ladder.start, self.last_up)

    def _single_sums(self) -> Iterator[sympy.Expr]:
        ladder, i, j = self.ladder, self.i, self.j
        each, repair = sympy.cancel(ladder.birth / (ladder.first_down - j)), sympy.cancel(ladder.death / j)
        if not each.has(j) and not repair.has(j):
            # Independent units in parallel. Writing each partial sum of binomial weights as a beta integral makes
            # the sum over the states geometric.
            yield total((1 + repair / each) ** j / (j + 1), j, _ZERO, self.last_up) / each
            return
        # Collect the terms that go the same number i of states back, and sum each such diagonal in closed form.
        term = self._passage_term(j - i)
        constant, varying = term.as_independent(j, as_Add=False)
        powers = any(power.exp.has(j) for power in varying.atoms(sympy.Pow))
        simple = len(varying.atoms(sympy.factorial)) <= 2 and len(varying.free_symbols - {i, j}) <= 1
        if powers or not simple or term.has(sympy.Product, sympy.Min, sympy.Max):
            return  # Gosper's algorithm can take minutes on these
        factor = j if varying == 1 else gosper_term(varying, j)
        if factor is None:
            return
        antidifference = compact(sympy.factor(factor) * varying)
        if self._telescopes(term, constant * antidifference):
            ends = [compact(antidifference.subs(j, end)) for end in (ladder.first_down, i)]
            diagonal = compact(constant * (ends[0] - ends[1]))
            yield total(diagonal, i, _ZERO, self.last_up).xreplace({i: j})

    def _telescopes(self, term: sympy.Expr, antidifference: sympy.Expr) -> bool:
        """Whether `term` is the passage term i states back from j, and its sum from j = i has that closed form."""
        ladder, i, j = self.ladder, self.i, self.j
        back = ladder.death.subs(j, j - i + 1) / ladder.birth.subs(j, j - i)
        corners = [{i: low, j: high} for low in (_ZERO, self.last_up) for high in (low, ladder.first_down)]
        return (
            is_product(term * ladder.birth, back, i, _ONE)
            and is_antidifference(antidifference, term, j)
            and has_no_pole(antidifference, corners, self.facts)
        )

    def variance(self) -> sympy.Expr:
        """The times from each state to the next are independent, so their variances add up."""
        ladder, i, j = self.ladder, self.i, self.j
        if ladder.death == 0:
            return total(compact(ladder.birth**-2), j, ladder.start, self.last_up)
        if self.weight(i).has(sympy.Product):
            raise refusal("the variance needs weights that can be written with factorials and powers")
        below = sympy.Sum(self.weight(i).xreplace({i: self.inner}), (self.inner, 0, j))
        flow = compact(ladder.birth * self.weight(j))
        earlier = sympy.Sum((below**2 / flow).xreplace({j: i}), (i, 0, j - 1))
        return sympy.Sum((below / flow) ** 2 + 2 * earlier / flow, (j, ladder.start, self.last_up))
