"""A model whose size is a symbol, read as a birth-death chain on the states 0, 1, ..., top."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import sympy
from sympy.core.relational import Relational
from sympy.logic.inference import satisfiable

from derive.algebra.symbolic.formula import tidy
from derive.algebra.symbolic.recurrences import follows
from derive.algebra.symbolic.sums import is_linear
from derive.analysis.birth_death.positive_rates import Conditions, fewest, is_positive, positive_between
from derive.errors import UnsupportedError
from derive.models.rules import RuleChain
from derive.models.system import Component, System

_Range = tuple[sympy.Expr | int, sympy.Expr]


@dataclass(frozen=True)
class Ladder:
    """Rates out of state `j`: up the ladder by `birth` (below `top`), and down by `death` (above 0).

    The states from `first_down` on are down, and out of those the birth rate is `birth_when_down`. A rule chain's
    variable is `variable` in state j. No rate between two neighbours vanishes while the `conditions` are positive.
    """

    j: sympy.Symbol
    birth: sympy.Expr
    birth_when_down: sympy.Expr
    death: sympy.Expr
    first_down: sympy.Expr
    top: sympy.Expr
    start: sympy.Expr = sympy.S.Zero
    variable: tuple[sympy.Symbol, sympy.Expr] | None = None
    conditions: Conditions = frozenset()

    @property
    def margins(self) -> tuple[sympy.Expr, ...]:
        """It starts up and has a down state at the sizes at which all of these are at least 0."""
        return self.start, self.first_down - self.start - 1, self.top - self.first_down


def refusal(reason: str) -> UnsupportedError:
    """The error for a model that has no formula in its size."""
    return UnsupportedError(
        f"no formula for any size can be derived: {reason}", hint="Give the size a value, and leave out --general."
    )


def of_group(system: System, group: Component, j: sympy.Symbol) -> Ladder:
    """State j has j failed members."""
    if (law := group.rates) is None:
        raise refusal(f"this measure needs a failure rate for '{group.name}'")
    if law.coverage is not None or system.common_cause:
        raise refusal("with coverage or common causes, the chain is not a birth-death chain")
    count, need, rate = group.count, group.need, law.failure
    birth = (count - j) * rate if law.is_hot else need * rate + (count - need - j) * law.standby
    crews, working = system.crews, j
    if crews is not None and crews != count:
        working = crews if crews in (0, 1) else sympy.Min(j, crews)
    first_down = count - need + 1
    top = count if system.fail_while_down else first_down
    conditions = manned(system) if group.is_repaired else frozenset()
    return Ladder(j, birth, (count - j) * rate, working * (law.repair or 0), first_down, top, conditions=conditions)


def manned(system: System) -> Conditions:
    """The number of crews, if there are sizes at which it may be zero."""
    crews = system.crews
    return frozenset() if crews is None or crews.is_number or is_positive(crews) else frozenset([crews])


def of_rules(model: RuleChain, j: sympy.Symbol, until_failure: bool) -> Ladder:
    """With `until_failure`, what happens in the down states is not looked at."""
    if len(model.variables) != 1:
        raise refusal("the chain has more than one variable")
    (variable,) = model.variables
    x = sympy.Symbol(variable.name)
    least, most = bounds(model.down, x)
    if least is not None and least == most:
        least, most = (None, most) if most == variable.low else (least, None)
        if least not in (None, variable.high) and not until_failure:
            raise refusal("'down' must hold from some value of the variable to the end of its range")
    if (least is None) == (most is None):
        raise refusal("'down' must hold from some value of the variable to the end of its range")
    sign, origin = (1, variable.low) if most is None else (-1, variable.high)
    meaning = origin + sign * j
    first_down, start = (sympy.expand(sign * (end - origin)) for end in (least if sign > 0 else most, variable.start))
    top = variable.high - variable.low
    moves: dict[sympy.Expr, list[tuple[sympy.Basic, sympy.Expr]]] = {}
    for rule in model.rules:
        step = sympy.expand(sign * (rule.updates.get(variable.name, x) - x))
        moves.setdefault(step, []).append((rule.when.subs(x, meaning), rule.rate.subs(x, meaning)))
    ends = {bounds(when, j, strict=False)[1] for when, _ in moves.get(1, [])}
    if not until_failure and len(ends) == 1 and (end := ends.pop()) is not None and never_negative(top - end - 1):
        top = end + 1
    last = first_down - 1 if until_failure else top

    def applying(step: int | sympy.Expr, *ranges: _Range) -> list[tuple[sympy.Basic, sympy.Expr]]:
        decided = ((_within(when, j, ranges), amount) for when, amount in moves.get(step, []))
        return [(when, amount) for when, amount in decided if when is not sympy.false]

    conditions: set[sympy.Expr] = set()

    def rate(step: int, *ranges: _Range) -> sympy.Expr:
        rules = applying(step, *ranges)
        if rules and not _is_certain(when for when, _ in rules):
            raise refusal("at some sizes no rule may lead from a state to its neighbour, which splits the chain")
        parts = [_indicator(when) * amount for when, amount in rules]
        whole = tidy(sympy.Add(*parts)) if len(parts) > 1 else sympy.Add(*parts)
        if step < 0 and not until_failure and whole.subs(j, top).expand() == 0:
            return whole  # the chain ends in its last state, whatever leads back from the others
        conditions.update(_positive(whole, moves[step], j, ranges) if rules else ())
        return whole

    if any(applying(step, (0, last)) for step in moves.keys() - {-1, 0, 1}):
        raise refusal("a rule changes the variable by more than one")
    birth = rate(1, (0, first_down - 1), (0, top - 1))
    later = birth if until_failure or top == first_down else rate(1, (first_down, top - 1), (0, top - 1))
    if not until_failure and applying(-1, (1, top)) and not applying(-1, (top, top)):
        raise refusal("the last state is never left, so only measures of the time to failure tell anything")
    death = rate(-1, (1, last), (1, top - 1 if until_failure else top))
    found = Ladder(j, birth, later, death, first_down, top, start, (x, meaning))
    open_ones = (c for c in conditions if not is_positive(c, found.margins) and not follows(c - 1, found.margins))
    return replace(found, conditions=frozenset(open_ones))


def _is_certain(alternatives: Iterable[sympy.Basic]) -> bool:
    return not satisfiable(sympy.Not(sympy.Or(*alternatives)))


def _positive(
    whole: sympy.Expr, rules: Sequence[tuple[sympy.Basic, sympy.Expr]], j: sympy.Symbol, ranges: Sequence[_Range]
) -> Conditions:
    """The conditions under which the rate `whole` of these rules is positive in every state of the ranges."""

    def on(rate: sympy.Expr, when: sympy.Basic = sympy.true) -> Conditions | None:
        least, most = bounds(when, j, strict=False)
        lows, highs = ({*map(sympy.S, ends)} for ends in zip(*ranges, (least, most), strict=True))
        ends = product(*(sorted(side - {None}, key=sympy.default_sort_key) for side in (lows, highs)))
        return fewest([positive_between(rate, j, low, high) for low, high in ends])

    if (found := on(whole)) is not None:
        return found
    each = [(_within(when, j, ranges), on(amount, when)) for when, amount in rules]
    if not _is_certain(when for when, needed in each if needed is not None):
        raise refusal("at some sizes the rate from a state to its neighbour may be zero, which splits the chain")
    return frozenset().union(*(needed for when, needed in each if needed and when is not sympy.false))


def _margins(condition: Relational) -> list[sympy.Expr]:
    """Whole numbers that are all at least 0 exactly where the comparison holds."""
    gap = sympy.expand(condition.lhs - condition.rhs)
    if not is_linear(gap):
        raise refusal("a condition is not linear in the variable and the sizes, with whole coefficients")
    return {">=": [gap], ">": [gap - 1], "<=": [-gap], "<": [-gap - 1], "==": [gap, -gap]}[condition.rel_op]


def bounds(condition: sympy.Basic, x: sympy.Symbol, strict: bool = True) -> tuple[sympy.Expr | None, sympy.Expr | None]:
    """The least and the greatest x for which the condition holds; None where it sets no bound.

    Unless `strict`, whatever else the condition says is passed over.
    """
    found: dict[sympy.Expr, list[sympy.Expr]] = {sympy.S.One: [], sympy.S.NegativeOne: []}
    for part in sympy.And.make_args(condition):
        comparison = isinstance(part, Relational) and part.rel_op != "!="
        for margin in _margins(part) if comparison else [sympy.S.Zero]:
            if (slope := margin.diff(x)) in found:
                found[slope].append(sympy.expand(x - margin * slope))
            elif strict:
                raise refusal(f"a condition must be a range of values of '{x}'")
    low, high = found.values()
    return sympy.Max(*low) if low else None, sympy.Min(*high) if high else None


def never_negative(expression: sympy.Expr) -> bool:
    """For sizes from 0."""
    return is_linear(expression) and all(c >= 0 for c in sympy.expand(expression).as_coefficients_dict().values())


class _Margin(sympy.Symbol):  # type: ignore[misc]
    """The proposition that a whole number is at least 0. Its logic knows nothing of arithmetic."""

    margin: sympy.Expr

    @classmethod
    def of(cls, margin: sympy.Expr) -> _Margin:
        made = cls(sympy.srepr(margin))
        made.margin = margin
        return made


def _within(condition: sympy.Basic, j: sympy.Symbol, ranges: Sequence[_Range]) -> sympy.Basic:
    """The condition for the values of j that lie in all the ranges. What they leave open is a `_Margin`."""
    if condition in (sympy.true, sympy.false):
        return condition
    if isinstance(condition, sympy.Ne):
        return sympy.Not(_within(sympy.Eq(*condition.args), j, ranges))
    if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
        return condition.func(*(_within(part, j, ranges) for part in condition.args))
    if not isinstance(condition, Relational):
        raise refusal("a rule's condition may only join comparisons with and, or and not")
    parts = []
    for margin in _margins(condition):
        rising = margin.diff(j) >= 0
        lows, highs = ([margin.subs(j, end) for end in ends] for ends in zip(*ranges, strict=True))
        least, greatest = (lows, highs) if rising else (highs, lows)
        if any(never_negative(-x - 1) for x in greatest):
            return sympy.false
        if not any(map(never_negative, least)):
            parts.append(_Margin.of(margin) if rising else sympy.Not(_Margin.of(-margin - 1)))
    return sympy.And(*parts)


def _indicator(condition: sympy.Basic) -> sympy.Expr:
    """1 where the condition holds and 0 where it does not."""
    if isinstance(condition, _Margin):
        return sympy.Min(1, sympy.Max(0, condition.margin + 1))
    parts = [_indicator(part) for part in condition.args]
    if isinstance(condition, sympy.Or):
        return 1 - sympy.Mul(*(1 - part for part in parts))
    return 1 - parts[0] if isinstance(condition, sympy.Not) else sympy.Mul(*parts)
