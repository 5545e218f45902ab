"""A proof from a formula covers only the values for which that formula holds. The others are checked here."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy

from derive.algebra.balls.evaluation import rational
from derive.algebra.roots.sign_chart import sign_chart
from derive.analysis.validity import Premise, in_order
from derive.errors import DeriveError, InputError, NoClosedFormError, UnsupportedError
from derive.expressions import guarded
from derive.phrases import say
from derive.verify.case import Case, Point
from derive.verify.closed_forms import worked_out
from derive.verify.proofs import prove_not_negative
from derive.verify.verdict import Finding

Check = Callable[[Case], Finding]


def everywhere(case: Case, check: Check, with_ends: bool = True) -> Finding:
    """The finding of `check`; but `holds` only if it does so where a premise of the formulas is broken, too."""
    found = check(case)
    if found.verdict != "holds" or not (case.free or case.free_laws):
        return found
    premises = _premises(case)
    for premise in premises:
        if _may_break_inside(case, premise) and (other := _outside(case, premise, check)):
            return replace(other, derived=found.derived)
    for face in _broken_faces(case, premises) if with_ends else ():
        if _has_values(face) and (other := everywhere(face, check)).verdict != "holds":
            return replace(other, derived=found.derived)
    return found


def _premises(case: Case) -> list[Premise]:
    found: set[Premise] = set()
    for part in case.parts:
        with suppress(NoClosedFormError):  # then no formula went into the proof
            found |= {premise.substituted(case.fixed) for premise in case.solver.premises(part)}
    return in_order(premise for premise in found if premise.quantity.free_symbols - case.whole)


def _may_break_inside(case: Case, premise: Premise) -> bool:
    ranges = case.ranges
    if not premise.is_unusual(lambda x: ranges.get(x) or case.spec.range(x)):
        return False
    return not prove_not_negative(premise.quantity, ranges, strict=True).strict


def _outside(case: Case, premise: Premise, check: Check) -> Finding | None:
    """None if the claim is proved where the premise is broken."""
    for point in _breaking_points(case, premise):
        face = case
        for symbol in sorted(premise.quantity.free_symbols & point.keys(), key=str):
            face = face.on_face(symbol, point[symbol])
        with suppress(InputError, UnsupportedError):
            if (found := check(face)).verdict == "fails":
                return found
    with suppress(DeriveError):
        if premise.is_rate and everywhere(case.on_face(premise.quantity, sympy.S.Zero), check).verdict == "holds":
            return None
    reason = say(
        "It is proved for {condition}, but not for other values. State the range that is meant.",
        condition=premise.relation,
    )
    return Finding("undecided", reason)


def _breaking_points(case: Case, premise: Premise) -> Iterator[Point]:
    """Along each parameter in the premise, with the others at small numbers."""
    base = next(case.points(1), None)
    for symbol in sorted(premise.quantity.free_symbols.intersection(case.free), key=str) if base else ():
        others = {x: value for x, value in (base or {}).items() if x in case.free and x != symbol}
        try:
            along = guarded.substitute(premise.quantity, others)
            chart = sign_chart([(along, sympy.S.Zero)], symbol, *case.ranges[symbol])
        except DeriveError:
            continue
        for value in (*map(rational, chart.samples), *(x.form for x in chart.points if x.form is not None)):
            point = case.completed(others | {symbol: value})
            if case.admits(symbol, value) and premise.is_broken_at(point) and case.is_valid(point):
                yield point


def _broken_faces(case: Case, premises: list[Premise]) -> Iterator[Case]:
    """The case with one more parameter at a closed end of its range, if that can help to break a premise."""
    ends = {x: case.closed_ends(x) for x in case.free if x not in case.whole}
    for symbol, end in ((symbol, end) for symbol, own in ends.items() for end in own):
        if any(
            _can_vanish(premise.quantity, {symbol: end}, ends) for premise in premises if premise.quantity.has(symbol)
        ):
            yield case.on_face(symbol, end)


def _can_vanish(quantity: sympy.Expr, at: Point, ends: dict[sympy.Symbol, list[sympy.Expr]]) -> bool:
    """With these values, and further parameters at their ends."""
    try:
        rest = guarded.substitute(quantity, at)
    except InputError:  # a division by zero
        return False
    if rest.is_number:
        return rest.is_finite is not False and not rest.is_positive  # also if it is too small to tell
    further = ({x: end} for x in rest.free_symbols for end in ends.get(x, ()))
    return any(_can_vanish(rest, one_more, ends) for one_more in further)


def _has_values(case: Case) -> bool:
    """A claim says nothing about an end at which the model, or the printed formula itself, is not defined."""
    point = next(case.points(1, generic=True), None)
    sides = (side for part in case.parts for side in _sides(part))
    try:
        return point is not None and all(case.value(worked_out(case, side), point) is not None for side in sides)
    except (InputError, UnsupportedError):
        return False


def _sides(part: sympy.Basic) -> list[sympy.Expr]:
    return [part] if isinstance(part, sympy.Expr) else [side for inner in part.args for side in _sides(inner)]
