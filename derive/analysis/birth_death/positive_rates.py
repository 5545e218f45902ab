"""What it takes for a rate to be positive in every state of a range whose ends are symbols."""

from collections.abc import Sequence

import sympy

Conditions = frozenset[sympy.Expr]


def positive_between(rate: sympy.Expr, j: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> Conditions | None:
    """Quantities without `j` such that the rate is positive if they and all parameters are. None if none were found."""
    if not rate.has(j):
        return frozenset() if is_positive(rate) else None if rate.is_number else frozenset([rate])
    onwards = sympy.Dummy(nonnegative=True)
    if is_positive(rate.xreplace({j: low + onwards})):
        return frozenset()
    if isinstance(rate, sympy.Max):
        return fewest([positive_between(part, j, low, high) for part in rate.args])
    if rate.is_Mul or rate.is_Pow or isinstance(rate, sympy.Min | sympy.Abs):
        parts = [rate.base] if rate.is_Pow else rate.args
    elif not rate.has(sympy.Min, sympy.Max, sympy.Abs, sympy.floor) and _is_monotone(rate, j, low + onwards):
        parts = [sympy.expand(rate.xreplace({j: end})) for end in (low, high)]
    elif (factored := sympy.factor(rate)).is_Mul and not factored.could_extract_minus_sign():
        parts = factored.args
    else:
        return None
    found = [positive_between(part, j, low, high) for part in parts]
    return None if None in found else frozenset().union(*filter(None, found))


def fewest(options: Sequence[Conditions | None]) -> Conditions | None:
    """Of several sets of conditions, each of which is enough."""
    return min((option for option in options if option is not None), key=len, default=None)


def is_positive(quantity: sympy.Expr, margins: Sequence[sympy.Expr] = ()) -> bool:
    """Whether its form shows that it is, for positive parameters and for sizes at which no margin is negative."""
    slack = sympy.Dummy(nonnegative=True)
    changes = [{x: x - margin + slack} for margin in margins for x in margin.free_symbols if margin.diff(x) == 1]
    for form in (quantity, *(sympy.expand(quantity.xreplace(change)) for change in changes)):
        named = {x: sympy.Dummy(positive=True) for x in form.free_symbols if not x.is_nonnegative}
        if form.xreplace(named).is_positive:
            return True
    return False


def _is_monotone(rate: sympy.Expr, j: sympy.Symbol, state: sympy.Expr) -> bool:
    slope = sympy.factor(rate.diff(j)).as_independent(j, as_Add=False)[1]
    return is_positive(slope.xreplace({j: state}))
