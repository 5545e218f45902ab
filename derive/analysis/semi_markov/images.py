"""The Laplace transform of a measure in time, from the Markov renewal equations of the regeneration states."""

from dataclasses import dataclass

import sympy

from derive import limits
from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.rational import Field, Ratio
from derive.algebra.symbolic import calculus
from derive.algebra.symbolic.formula import Formula, RationalFormula, tidy
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.chains.transient import Transient
from derive.analysis.route import Context
from derive.analysis.semi_markov.periods import Period
from derive.analysis.semi_markov.timeline import Timeline
from derive.errors import NoClosedFormError
from derive.expressions.distributions import Cdf, Distribution, density, transform
from derive.models.chain import Chain, ListedChain, State, merged

_MOST_TERMS_TO_COLLECT = 400
# By state: the transform of the probability of being there, and for each timer that of its firing there.
_Course = tuple[dict[int, sympy.Expr], list[dict[int, sympy.Expr]]]


@dataclass(frozen=True)
class PeriodImage:
    """`kernel[j]` is E[e^(-sX); j is next] for the length X of a period, and `earned` the transform of its earnings."""

    kernel: dict[int, sympy.Expr]
    earned: sympy.Expr


class Images:
    """The transforms in `s` of each period, and the `result` for the rate of earning."""

    def __init__(self, context: Context, timeline: Timeline) -> None:
        self.context, self.timeline, self.s = context, timeline, context.fresh("s")
        what = "the number of states to be solved in closed form"
        limits.check("symbolic_states", len(timeline.periods), what, limits.USE_NUMERIC)
        self.periods = {i: self._image(period) for i, period in timeline.periods.items()}
        self.result = _collected(self._solved(), self.s)

    def _image(self, period: Period) -> PeriodImage:
        being, firing = self._race(period) if len(period.timers) != 1 else self._under_one_timer(period)
        being, firing = _with_like_exponents(being), list(map(_with_like_exponents, firing))
        kernel = [(j, being[i] * rate) for i in period.states for j, rate in period.exits[i].items()]
        earned = [being[i] * self.timeline.rate_in(period, i) for i in period.states]
        for timer, fired in zip(period.timers, firing, strict=True):
            kernel += [(j, fired[i] * share) for i in period.states for j, share in timer.fires[i].items()]
            earned += [fired[i] * self.timeline.bonus(timer, i) for i in period.states]
        return PeriodImage(merged(kernel), sympy.Add(*earned))

    def _under_one_timer(self, period: Period) -> _Course:
        """A term x^k·e^(-ax) of the subordinated chain shifts the argument of the law's transform by a."""
        law, z = period.timers[0].law, sympy.Dummy()
        being, firing = {}, {}
        for state, terms in self._subordinated(period).items():
            lasting = [(-1) ** k * ((1 - transform(law, z)) / z).diff(z, k) for _, k, _ in terms]
            shifted = zip(terms, lasting, strict=True)
            being[state] = sympy.Add(*(c * image.xreplace({z: self.s + a}) for (c, _, a), image in shifted))
            firing[state] = sympy.Add(*(c * transform(law, self.s + a, k) for c, k, a in terms))
        return being, [firing]

    def _subordinated(self, period: Period) -> dict[int, list[tuple[sympy.Expr, int, sympy.Expr]]]:
        """The probability of each state while the timer runs, as terms (c, k, a) for c·x^k·e^(-ax)."""
        states = period.states
        if len(states) == 1:
            return {states[0]: [(sympy.S.One, 0, period.leaving(states[0]))]}
        rates = []
        for k, i in enumerate(states):
            inside = [(states.index(j), rate) for j, rate in period.moves[i].items()]
            rates.append(merged([*inside, *((len(states), rate) for rate in period.exits[i].values())], k))
        names = tuple(State(str(k)) for k in range(len(states) + 1))
        chain = Chain(names, (*rates, {}), {0: sympy.S.One}, frozenset([len(states)]))
        origin = ListedChain(names, (), chain.initial, chain.down)
        transient, found = Transient(self.context, ChainModel("period", chain, origin), stopped=True), {}
        for k, state in enumerate(states):
            curve = transient.inverter.formula(transient.inverter.inverse(transient.of_states(frozenset([k]))))
            terms = calculus.decays(curve)
            roots = {name: _root(self.context, body) for name, body in curve.where}
            found[state] = [(x.coefficient.xreplace(roots), int(x.power), x.rate.xreplace(roots)) for x in terms]
        return found

    def _race(self, period: Period) -> _Course:
        """Integrals up to the fixed delay, if there is one. The last timer fires whenever nothing else does."""
        (state,), x = period.states, self.context.index("x", "u", "y")
        speed, laws = self.s + period.leaving(state), [timer.law for timer in period.timers]
        delays = [law.parameters[0] for law in laws if law.family == "fixed"]
        if len(delays) > 1 and not all(delay.is_number for delay in delays):
            raise NoClosedFormError("no one formula covers every way in which the races between fixed delays can end")
        end, others = sympy.Min(*delays), [k for k, law in enumerate(laws) if law.family != "fixed"]

        def lasting(but: int = -1) -> sympy.Expr:
            return sympy.exp(-speed * x) * sympy.Mul(*(1 - Cdf(laws[k], x) for k in others if k != but))

        if others:
            being = sympy.Integral(lasting(), (x, 0, end))
        else:
            being = (1 - sympy.exp(-speed * end)) / speed if delays else 1 / speed
        firing = [sympy.S.Zero] * len(laws)
        if delays:
            if delays.count(end) > 1:
                raise NoClosedFormError("two delays end at the same moment, so neither wins the race")
            firing[laws.index(Distribution("fixed", end))] = lasting().xreplace({x: end})
        ordered = sorted(others, key=lambda k: density(laws[k], x) is None)
        for k in ordered[:-1]:
            if (own := density(laws[k], x)) is None:
                raise NoClosedFormError("the transform of a race needs a density for all of its laws but one")
            firing[k] = sympy.Integral(own * lasting(but=k), (x, 0, end))
        if ordered:
            firing[ordered[-1]] = 1 - speed * being - sympy.Add(*firing)
        return {state: being}, [{state: each} for each in firing]

    def _solved(self) -> Ratio:
        initial = self.timeline.initial
        parts = [part for image in self.periods.values() for part in (image.earned, *image.kernel.values())]
        field = Field([*parts, *initial.values()])
        rows = {
            i: Row(
                {j: field(part) for j, part in image.kernel.items() if j != i},
                field(sympy.S.One) - field.sum(map(field, image.kernel.values())),
                [field(image.earned)],
            )
            for i, image in self.periods.items()
        }
        solved = linear_systems.solve(field, rows, list(initial))
        return field.sum(field(share) * solved[i][0] for i, share in initial.items())


def _root(context: Context, body: sympy.Expr) -> sympy.Symbol:
    """One name for an exponent of a subordinated chain, whichever period it comes from."""
    names: dict[sympy.Expr, sympy.Symbol] = context.memo("roots of periods", dict)
    return names.setdefault(body, context.fresh(f"gamma_{len(names) + 1}"))


def with_roots(context: Context, image: sympy.Expr) -> Formula:
    """A transform with the definitions of the exponents in it."""
    names: dict[sympy.Expr, sympy.Symbol] = context.memo("roots of periods", dict)
    return Formula(image, [(name, body) for body, name in names.items() if name in image.free_symbols])


def _with_like_exponents(parts: dict[int, sympy.Expr]) -> dict[int, sympy.Expr]:
    """Equal exponentials cancel only if they are written alike."""
    exponentials = {x for part in parts.values() for x in part.atoms(sympy.exp)}
    alike = {x: sympy.exp(sympy.factor_terms(sympy.expand_mul(x.args[0]))) for x in exponentials}
    return {state: part.xreplace(alike) for state, part in parts.items()}


def _collected(ratio: Ratio, s: sympy.Symbol) -> sympy.Expr:
    """Each bracket collected in the transforms of the laws, or else in s, where that is shorter."""
    formula = RationalFormula(ratio)
    laws = [x for x in ratio.field.generators if not x.is_Symbol and x.has(s)] or [s]
    if formula.terms > _MOST_TERMS_TO_COLLECT:
        return formula.expression
    masks = {law: sympy.Dummy() for law in laws}

    def bracket(factor: sympy.Expr) -> sympy.Expr:
        base, power = factor.as_base_exp()
        if not base.is_Add:
            return factor
        terms = sympy.Poly(base.xreplace(masks), *masks.values()).terms()
        grouped = sympy.Add(*(sympy.Mul(tidy(c), *map(sympy.Pow, laws, powers)) for powers, c in terms))
        return min(base, grouped, key=lambda form: Formula(form).size) ** power

    return sympy.Mul(*map(bracket, sympy.Mul.make_args(formula.expression)))
