"""Claims that the ratio of a formula to a measure tends to 1 as a parameter, or a ratio of parameters, tends to 0."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import evaluate
from derive.algebra.rational import Field
from derive.algebra.symbolic import univariate
from derive.algebra.symbolic.formula import Formula, tidy
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions.atoms import Measure, RootSum, Series
from derive.phrases import Phrase, joined, say
from derive.verify.case import Case, Point, compare
from derive.verify.identities import unequal_at
from derive.verify.proofs import prove_equal
from derive.verify.verdict import Counterexample, Finding

_TINY = sympy.Rational(1, 10**40)


@dataclass(frozen=True)
class Limit:
    """`small` tends to 0 by moving the parameter `moved`, which is `path` in terms of it; the others stay."""

    case: Case
    small: sympy.Symbol
    moved: sympy.Symbol
    path: sympy.Expr

    @classmethod
    def of(cls, case: Case, small: sympy.Symbol) -> Limit:
        """The limit along the first parameter of `small` that the case leaves free."""
        options = case.spec.ratios.get(small) or [(small, small)]
        for moved, path in options:
            if moved not in case.fixed:
                return cls(case, small, moved, path.xreplace(case.fixed))
        raise InputError(f"'{small}' cannot tend to 0, since every parameter in it is fixed")

    def leading(self, formula: sympy.Expr) -> sympy.Expr:
        """The first term that is not zero, in the parameters."""
        x = sympy.Dummy("x")
        along = formula.xreplace({self.moved: self.path.xreplace({self.small: x})})
        meaning = self.case.spec.defines.get(self.small.name, self.small).xreplace(self.case.fixed)
        return leading_term(self.case, along, x).xreplace({x: meaning})

    def leading_of(self, expression: sympy.Expr) -> sympy.Expr:
        """A sum over roots has no series of its own, but its measure has one. A heavy model needs no formula for it."""
        is_linear = not (self.path / self.small).has(self.small)
        if is_linear and self.case.solver.is_heavy(expression):
            with suppress(UnsupportedError):
                return self.case.exact(Series(expression, self.moved, sympy.S.One))
        formula = self.case.exact(expression)
        if formula.has(RootSum) and is_linear:
            return self.case.exact(Series(expression, self.moved, sympy.S.One))
        return self.leading(formula)

    def toward(self, point: Point, value: sympy.Expr) -> Point:
        """`point`, moved to where the small quantity has this value."""
        free = {x: point[x] for x in (*self.case.free, *self.case.free_laws)}
        return self.case.completed(
            free | {self.moved: self.path.xreplace({**self.case.values, **point, self.small: value})}
        )

    def seem_alike(self, one: sympy.Expr, other: sympy.Expr) -> bool:
        """Whether they seem close at a point very near the limit."""
        for point in self.case.points(4, generic=True):
            with suppress(InputError, UnsupportedError):
                near = self.toward(point, _TINY)
                if not one.has(Measure):
                    return seems_close(one, other, near, fmpq(1, 100))
                error = sympy.Abs(one / other - 1, evaluate=False)
                return self.case.compare(error, sympy.Rational(1, 100), near) == -1
        return False


def leading_term(case: Case, formula: sympy.Expr, x: sympy.Symbol) -> sympy.Expr:
    """As x tends to 0 from above."""
    if formula.has(sympy.oo, -sympy.oo, sympy.nan, sympy.zoo):
        raise UnsupportedError("an infinite or undefined value has no leading term")
    field = Field([formula, x])
    if any(generator != x and x in generator.free_symbols for generator in field.generators):
        return case.solver.formula(Series(formula, x, sympy.S.One)).expanded
    order, coefficients = univariate.expansion(field(formula), x)
    return univariate.written(next(coefficients, field(sympy.S.Zero))) * x**order


def seems_close(one: sympy.Expr, other: sympy.Expr, point: Point, share: fmpq) -> bool:
    """Whether their ratio is within `share` of 1 at the point. Near a limit, it checks a series by another route."""
    error = sympy.Abs(one / other - 1, evaluate=False)
    return compare(partial(evaluate, error, point), lambda: share) == -1


def check_approximation(case: Case, subject: sympy.Expr, stated: sympy.Expr) -> Finding:
    """It holds if the two sides are proved to have the same leading term."""
    assert case.claim.small is not None
    limit = Limit.of(case, case.claim.small)
    correct, claimed = (side if case.solver.is_heavy(side) else case.exact(side) for side in (subject, stated))
    right, given = limit.leading_of(subject), limit.leading_of(stated)
    if right == 0 or not limit.seem_alike(correct, right) or (given != 0 and not limit.seem_alike(claimed, given)):
        return Finding("undecided", say("The leading terms of the two sides could not be established."))
    derived = Formula(tidy(right))
    if prove_equal(right, given, case.ranges):
        reason = say("Both sides have the same leading term as {small} tends to 0.", small=limit.small)
        return Finding("holds", reason, derived, hints=tuple(_on_the_correction(limit, correct, claimed, right)))
    for point in case.points(30):
        with suppress(InputError, UnsupportedError):
            if case.compare(given, right, point) and (example := _near_the_limit(limit, subject, stated, point)):
                reason = say(
                    "As {small} tends to 0, the ratio of the two sides goes as {ratio}, and not to 1.",
                    small=limit.small,
                    ratio=tidy(given / right),
                )
                return Finding("fails", reason, derived, example)
    reason = say("The leading terms agree wherever they were tried, but no proof was found.")
    return Finding("undecided", reason, derived)


def check_error(case: Case, found: Finding, subject: sympy.Expr, stated: sympy.Expr) -> Finding:
    """What was `found` of the limit stands only if the relative error at the spec's values is `within` the claim's."""
    if found.verdict == "fails":
        return found
    within = case.claim.within
    excess = case.compare(sympy.Abs(stated - subject, evaluate=False), within * sympy.Abs(subject), case.values)
    if excess is None:
        return Finding("undecided", say("The relative error is too close to the claimed bound to tell."), found.derived)
    bound = sympy.Float(within)
    if excess <= 0:
        reason = say("At the spec's values the relative error is at most {bound}.", bound=bound)
        return replace(found, reason=joined([found.reason, reason]))
    point = {x: value for x, value in case.values.items() if x in case.symbols}
    example = unequal_at(point, *case.differing_values(stated, subject, case.values))
    reason = say("At the spec's values the relative error is above {bound}.", bound=bound)
    return Finding("fails", reason, found.derived, example)


def _near_the_limit(limit: Limit, subject: sympy.Expr, stated: sympy.Expr, point: Point) -> Counterexample | None:
    near, case = limit.toward(point, sympy.Rational(1, 1000)), limit.case
    if case.is_valid(near) and case.compare(stated, subject, near):
        return unequal_at(near, *case.differing_values(stated, subject, near))
    return None


def _on_the_correction(limit: Limit, correct: sympy.Expr, claimed: sympy.Expr, term: sympy.Expr) -> Iterator[Phrase]:
    """1 - 5ρ approximates an availability of 1 - 2ρ² in the sense of the claim, but not as its author meant."""
    if limit.moved in term.free_symbols or limit.moved not in claimed.free_symbols:
        return
    try:
        right, given = limit.leading_of(correct - term), limit.leading_of(claimed - term)
        differ = any(limit.case.compare(right, given, point) for point in limit.case.points(3, generic=True))
    except (InputError, LimitError, UnsupportedError):
        return
    if differ:
        yield say(
            "Only the limit {term} is right: the first correction to it is {correct}, not {printed}.",
            term=tidy(term),
            correct=tidy(right),
            printed=tidy(given),
        )
