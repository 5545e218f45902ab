"""Claims that a formula equals a measure, or that a number is right to its printed digits."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal

import sympy

from derive.algebra.balls.evaluation import Value, Values
from derive.algebra.symbolic.formula import Formula
from derive.errors import InputError, LimitError, MissingValueError, NoClosedFormError, UnsupportedError
from derive.phrases import Phrase, say
from derive.verify.case import Case, Point
from derive.verify.closed_forms import worked_out
from derive.verify.compact_forms import prove_by_lines
from derive.verify.lines import points_between_crossings
from derive.verify.proofs import prove_equal
from derive.verify.verdict import Counterexample, Finding, equations, known_digits

_FIRST_POINTS, _MOST_POINTS = 3, 60


def check_identity(case: Case, subject: sympy.Expr, stated: sympy.Expr) -> Finding:
    """A few points come first: they refute most wrong formulas, and show that the formula has a value somewhere."""
    subject, stated = worked_out(case, subject), worked_out(case, stated)
    is_large = bool(case.claim.lines) or case.solver.is_heavy(subject)
    example, agreed = search(case, subject, stated, case.points(_MOST_POINTS), 1 if is_large else _FIRST_POINTS)
    if example is None and is_large:  # small numbers hide slips, and a proof that must fail would take long
        example, _ = search(case, subject, stated, case.points(_FIRST_POINTS, generic=True), 1)
    derived = None
    with suppress(NoClosedFormError, *([LimitError] if example else [])):
        derived = case.handy(subject)
    provable = example is None and agreed
    if provable and derived and (argument := _proof(case, subject, stated, is_large)):
        if loose := case.with_free_limits():
            example, _ = search(loose, subject, stated, loose.points(_MOST_POINTS), _MOST_POINTS // 3)
        if loose is None or example is None:
            return Finding("holds", argument, derived)
        derived = loose.handy(subject)
    if example is None:
        example, agreed = search(case, subject, stated, case.points(_MOST_POINTS), _MOST_POINTS if derived else 6)
    if example is None and derived:
        example, _ = search(case, subject, stated, points_between_crossings(case, [(subject, stated)]), _MOST_POINTS)
    if example:
        return Finding("fails", say("The claim is refuted by a counterexample."), derived, example)
    if any(node.limits[-1][2].is_infinite for node in (subject - stated).atoms(sympy.Sum, sympy.Product)):
        reason = say("An infinite sum or product is not of a known kind, or may diverge in the parameters' ranges.")
        return Finding("undecided", reason, derived)
    return Finding("undecided", _why_undecided(case, derived, agreed), derived)


def may_be_identity(case: Case, subject: sympy.Expr, stated: sympy.Expr) -> bool:
    """A quick test that every provable identity passes. Like the full check, it raises for a subject not offered."""
    subject, stated = worked_out(case, subject), worked_out(case, stated)
    for point in case.points(1):
        with suppress(InputError, UnsupportedError):
            if case.compare(stated, subject, point):
                return False
    with suppress(NoClosedFormError):
        case.handy(subject)
        return True
    return False


def _proof(case: Case, subject: sympy.Expr, stated: sympy.Expr, is_large: bool) -> Phrase | None:
    by_lines = prove_by_lines(case, subject, stated) if is_large else None
    return by_lines or prove_equal(case.formula(subject).expanded, case.exact(stated), case.ranges)


def _why_undecided(case: Case, derived: Formula | None, agreed: int) -> Phrase:
    if not agreed:
        return say("No point was found at which the printed formula and the model both have a real value.")
    if derived is None:
        return say("The model has no closed form. The values agree wherever they were tried, which proves nothing.")
    if sizes := tuple(sorted(case.whole - case.fixed.keys(), key=str)):
        return say("No proof was found for all {sizes}. List the values to prove under 'for'.", sizes=sizes)
    return say("The values agree wherever they were tried, but no exact argument was found.")


def search(
    case: Case, subject: sympy.Expr, stated: sympy.Expr, points: Iterable[Point], enough: int
) -> tuple[Counterexample | None, int]:
    """A point at which the two differ, and the number of points before it at which both have values and agree."""
    agreed = 0
    for point in points:
        try:
            if case.compare(stated, subject, point):
                return unequal_at(point, *case.differing_values(stated, subject, point)), agreed
        except (InputError, UnsupportedError):
            continue
        agreed += 1
        if agreed == enough:
            break
    return None, agreed


def unequal_at(point: Values, claimed: Value, correct: Value) -> Counterexample:
    """The counterexample of two values that are known to differ."""
    one, other = told_apart(claimed, correct)
    if not point:
        text = say("The claim gives {claimed}, and the model gives {correct}.", claimed=one, correct=other)
    else:
        text = say(
            "At {point} the claim gives {claimed}, and the model gives {correct}.",
            point=equations(point),
            claimed=one,
            correct=other,
        )
    return Counterexample(point, (claimed, correct), text)


def told_apart(one: Value, other: Value) -> tuple[sympy.Expr, sympy.Expr]:
    """Short fractions as they are; other numbers to enough digits to show that they differ."""
    most = known_digits(one, other)
    digits = next((n + 2 for n in range(4, most - 1) if one.rounded(n) != other.rounded(n)), most)

    def shown(value: Value) -> sympy.Expr:
        if value.exact is None:
            return value.to_sympy(digits)
        short = max(abs(value.exact.p), value.exact.q) < 1000
        return value.exact if short or (one.decimal == other.decimal) else value.to_sympy(digits)

    return shown(one), shown(other)


def check_number(case: Case, subject: sympy.Expr) -> Finding:
    """Right to its digits means within half a unit of the last one. A tie may be rounded either way."""
    printed = case.claim.printed
    assert printed is not None
    point = next(case.points(1), None)
    derived = None
    with suppress(LimitError, UnsupportedError):
        derived = case.solvers.at(case.fixed, subject).handy(subject)
    if case.free:
        case = _without_free_parameters(case, subject, point)
    point = case.completed({})
    value = case.value(subject, point)
    low = case.compare(subject, printed.value - printed.slack, point)
    high = case.compare(subject, printed.value + printed.slack, point)
    if low == -1 or high == 1:
        claimed = Value(Decimal(printed.value.p) / Decimal(printed.value.q), printed.value)
        reason = say("The value is more than half a unit of the last printed digit away.")
        return Finding("fails", reason, derived, unequal_at(point, claimed, value), value=value)
    if value.is_estimate:
        reason = say(
            "The value {value} rounds to the printed number, but its error is only estimated.", value=value.to_sympy(10)
        )
        return Finding("undecided", reason, derived, value=value)
    if low is None or high is None:
        reason = say("The value is too close to halfway between two printed numbers to tell which is right.")
        return Finding("undecided", reason, derived, value=value)
    reason = say("The value is {value} for certain, which rounds to the printed number.", value=value.to_sympy(10))
    return Finding("holds", reason, derived, value=value)


def _without_free_parameters(case: Case, subject: sympy.Expr, point: Point | None) -> Case:
    """A parameter may go without a value if it cancels, as mu does once rho is fixed."""
    missing = case.free[0]
    if point is not None and not case.whole - case.fixed.keys():
        formula = case.exact(subject)
        moving = [x for x in case.free if not prove_equal(formula, formula.xreplace({x: point[x]}), case.ranges)]
        if not moving:
            for symbol in case.free:
                case = case.on_face(symbol, point[symbol])
            return case
        missing = moving[0]
    raise MissingValueError(f"'{missing}' has no value", hint=f"Give the claim one, as in 'at: {{{missing}: 1}}'.")
