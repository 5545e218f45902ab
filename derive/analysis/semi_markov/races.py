"""The timers of one period, which start together: how long all of them run, and which of them fires first."""

from collections.abc import Sequence

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import evaluate, rational
from derive.algebra.rational import is_zero
from derive.analysis.semi_markov.embedded import always_longer
from derive.analysis.semi_markov.periods import Timer
from derive.errors import InputError, NoClosedFormError, UnsupportedError
from derive.expressions.distributions import Cdf, Distribution, density, transform


class Race:
    """With X the time at which the first timer fires. `state` is for messages, and `x` is integrated over.

    A random timer that fires at the very moment of a fixed one wins.
    """

    def __init__(self, timers: Sequence[Timer], state: str, x: sympy.Symbol) -> None:
        self.x = x
        self._deadline = _shortest([timer for timer in timers if timer.law.family == "fixed"], state)
        random = [timer for timer in timers if timer.law.family != "fixed"]
        self._random = sorted(random, key=lambda timer: density(timer.law, x) is None)
        self.timers = [*self._random, *([self._deadline] if self._deadline else [])]
        if any(density(timer.law, x) is None for timer in self._random[:-1]):
            raise UnsupportedError(
                f"two timers race in the state '{state}', and neither law has one smooth density",
                hint="Give one of them a fixed time, or an Erlang, gamma, Weibull or lognormal law.",
            )

    def running(self, rate: sympy.Expr, k: int) -> sympy.Expr:
        """The integral of t^k exp(-rate t) P(X > t) over t > 0."""
        if len(self.timers) > 1:
            return self._integral(self._survival(self.x), rate, k)
        if not self.timers:
            return sympy.factorial(k) / rate ** (k + 1)
        law = self.timers[0].law
        if is_zero(rate):
            return transform(law, sympy.S.Zero, k + 1) / (k + 1)
        return (self._by_parts(rate, k) - transform(law, rate, k)) / rate

    def fired(self, timer: Timer, rate: sympy.Expr, k: int) -> sympy.Expr:
        """The mean of X^k exp(-rate X), counted only if this timer is the first."""
        if len(self.timers) == 1:
            return transform(timer.law, rate, k)
        if timer is self._deadline:
            return transform(timer.law, rate, k) * self._survival(timer.law.parameters[0])
        if timer is not self._random[-1]:
            return self._integral(density(timer.law, self.x) * self._survival(self.x, but=timer), rate, k)
        others = (self.fired(other, rate, k) for other in self.timers if other is not timer)
        return self._by_parts(rate, k) - rate * self.running(rate, k) - sympy.Add(*others)

    @property
    def doubtful(self) -> list[sympy.Expr]:
        """The chances that are 0 for some values, because a law with a bounded range races a fixed time."""
        if not self._deadline or all(density(timer.law, self.x) is not None for timer in self._random):
            return []
        ends = Cdf(self._random[-1].law, self._deadline.law.parameters[0])
        return [ends, 1 - ends]

    def _by_parts(self, rate: sympy.Expr, k: int) -> sympy.Expr:
        """E[X^k exp(-rate X)] + rate * running(rate, k)."""
        return k * self.running(rate, k - 1) if k else sympy.S.One

    def _survival(self, time: sympy.Expr, but: Timer | None = None) -> sympy.Expr:
        return sympy.Mul(*(1 - _ended_by(timer.law, time) for timer in self._random if timer is not but))

    def _integral(self, body: sympy.Expr, rate: sympy.Expr, k: int) -> sympy.Expr:
        end = self._deadline.law.parameters[0] if self._deadline else sympy.oo
        if end == 0:
            return sympy.S.Zero
        return sympy.Integral(self.x**k * sympy.exp(-rate * self.x) * body, (self.x, 0, end))


def _ended_by(law: Distribution, time: sympy.Expr) -> sympy.Expr:
    """With rational values written out, so that an outcome which cannot happen has the probability 0."""
    chance = Cdf(law, time)
    known = {atom: evaluate(atom, {}) for atom in chance.atoms(Cdf) if not atom.free_symbols}
    return chance.xreplace({atom: rational(number) for atom, number in known.items() if isinstance(number, fmpq)})


def _shortest(fixed: Sequence[Timer], state: str) -> Timer | None:
    delays = [timer.law.parameters[0] for timer in fixed]
    left = [
        (timer, delay)
        for timer, delay in zip(fixed, delays, strict=True)
        if not any(always_longer(delay, other) for other in delays)
    ]
    for timer, delay in left[1:]:
        if not is_zero(delay - left[0][1]):
            raise NoClosedFormError(f"which fixed delay out of the state '{state}' ends first depends on the values")
        if timer.fires != left[0][0].fires:
            message = f"two delays out of the state '{state}' end at the same moment, so neither wins the race"
            raise InputError(message, hint="Make one of them longer.")
    return left[0][0] if left else None
