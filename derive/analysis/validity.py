"""The conditions under which a formula holds, and the test of them at a point."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy

from derive.algebra.balls.evaluation import Values, sign
from derive.errors import MissingValueError, UndefinedError
from derive.expressions import guarded
from derive.expressions.ordering import is_negative


@dataclass(frozen=True)
class Premise:
    """`quantity` must be positive.

    With `is_rate`, it is a factor of a rate, a delay or a probability. A valid model then has no negative product of
    such factors, and it need only differ from zero: where it is zero, the model is another model.
    """

    quantity: sympy.Expr
    is_rate: bool = False

    @property
    def relation(self) -> sympy.Basic:
        """As a reader would write it, such as 3a > 1."""
        terms = sympy.Add.make_args(self.quantity)
        right = -sympy.Add(*filter(is_negative, terms))
        return sympy.Gt(self.quantity + right, right, evaluate=False)

    @property
    def goes_without_saying(self) -> bool:
        """Whether it says only that a rate which vanishes at isolated points, if at all, is positive."""
        return self.is_rate and not self.quantity.has(sympy.Min, sympy.Max, sympy.Abs, sympy.floor)

    def is_unusual(self, range_of: Callable[[sympy.Symbol], tuple[sympy.Expr, sympy.Expr]]) -> bool:
        """Whether it may be broken on a stretch inside the ranges of the parameters, as far as its form shows."""
        if self.goes_without_saying:
            return False
        inside = {x: _inside(*range_of(x)) for x in self.quantity.free_symbols}
        return not _is_positive(self.quantity.xreplace(inside))

    def is_broken_at(self, values: Values) -> bool:
        """It is not, as far as is known, while a parameter in it has no value."""
        try:
            direction = sign(self.quantity, values)
        except MissingValueError:
            return False
        except UndefinedError:
            return True
        return direction == 0 if self.is_rate else direction <= 0

    def substituted(self, values: Values) -> "Premise":
        """With these values in."""
        return Premise(guarded.substitute(self.quantity, values), self.is_rate)


def _inside(low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
    """Any number strictly between the two."""
    step = sympy.Dummy(positive=True)
    if low.is_infinite:
        return sympy.Dummy(real=True) if high.is_infinite else high - step
    return low + step if high.is_infinite else (low + high * step) / (1 + step)


def _is_positive(quantity: sympy.Expr) -> bool:
    if isinstance(quantity, sympy.Min | sympy.Max):
        return (all if isinstance(quantity, sympy.Min) else any)(map(_is_positive, quantity.args))
    return bool(quantity.is_positive or sympy.together(quantity).is_positive)


Premises = frozenset[Premise]


def not_zero(rates: Iterable[sympy.Expr]) -> Premises:
    """That none of these rates vanishes, factor by factor."""
    factors = {factor.as_base_exp()[0] for rate in rates for factor in sympy.Mul.make_args(rate)}
    return frozenset(Premise(factor, is_rate=True) for factor in factors if not factor.is_number)


def positive(quantities: Iterable[sympy.Expr]) -> Premises:
    """That each is positive; constants are left out."""
    return frozenset(Premise(x.as_content_primitive()[1]) for x in quantities if not x.is_number)


def in_order(premises: Iterable[Premise]) -> list[Premise]:
    """The same in every run."""
    return sorted(premises, key=lambda premise: sympy.default_sort_key(premise.quantity))
