"""Claims that comparisons are true throughout the parameters' ranges, and printed rankings, which come to that."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import sympy
from sympy.core.relational import Relational

from derive.design.ranking import Ranking, rank
from derive.errors import DeriveError, InputError, MissingValueError, NoClosedFormError, UnsupportedError
from derive.phrases import Phrase, joined, say
from derive.verify.case import Case, Point
from derive.verify.identities import told_apart
from derive.verify.lines import points_between_crossings
from derive.verify.premises import everywhere
from derive.verify.proofs import TRUE_FOR, prove_by_signs, prove_equal, prove_not_negative
from derive.verify.verdict import Counterexample, Finding, equations

_REFUTED = say("The claim is refuted by a counterexample.")
_COMPARED = say("The two sides are compared in exact arithmetic, or with certified bounds.")
_LONGEST_NAMED = 8
_MOST_CLOSED_RANGES = 4
_MOST_WITNESSES = 80


def check_inequality(case: Case, condition: sympy.Basic) -> Finding:
    """Throughout the ranges, also where the general formulas do not hold."""
    return everywhere(case, partial(_check_inequality, condition=condition))


def _check_inequality(case: Case, condition: sympy.Basic) -> Finding:
    """A few points first, then a proof, then a wider search that begins where the proof broke down."""
    condition = sympy.to_nnf(condition, simplify=False)
    if condition is sympy.false:
        return Finding("fails", say("The comparison is false whatever the parameters are."))
    search = _Search(case, condition)
    search.visit(itertools.chain(case.points(4), _boundary_points(case)))
    arguments = None
    if not search.example and search.true_somewhere:
        witnesses: list[Point] = []
        arguments = _prove(case, condition, witnesses)
        if arguments is None:
            search.visit(_around(case, witnesses))
    if not search.example and arguments is None:
        search.visit(case.points(80))
    if not search.example and arguments is None:
        comparisons = sympy.ordered(condition.atoms(Relational))
        search.visit(points_between_crossings(case, [part.args for part in comparisons]))
    if not search.example and (loose := case.with_free_limits()):
        search = _Search(loose, condition)
        search.visit(loose.points(20))
    if search.example:
        return Finding("fails", _REFUTED, counterexample=search.example)
    if arguments is None:
        return Finding("undecided", say("No counterexample was found, but no exact argument either."))
    distinct = list(dict.fromkeys(arguments))
    return Finding("holds", distinct[0] if len(distinct) == 1 else joined(distinct))


class _Search:
    def __init__(self, case: Case, condition: sympy.Basic) -> None:
        self.case, self.condition = case, condition
        self.example: Counterexample | None = None
        self.true_somewhere = False

    def visit(self, points: Iterable[Point]) -> None:
        for point in points:
            try:
                if (broken := self.broken(self.condition, point)) is not None:
                    self.example = self.explained(broken, point)
                    return
                self.true_somewhere = True
            except MissingValueError:
                raise
            except (InputError, UnsupportedError):
                if not (self.case.free or self.case.free_laws):
                    raise

    def broken(self, condition: sympy.Basic, point: Point) -> sympy.Basic | None:
        """A comparison that makes the condition certainly false here, if there is one."""
        if isinstance(condition, sympy.And | sympy.Or):
            parts = [self.broken(part, point) for part in condition.args]
            false = [part for part in parts if part is not None]
            return false[0] if false and (isinstance(condition, sympy.And) or len(false) == len(parts)) else None
        if condition is sympy.true:
            return None
        sign = self.case.compare(condition.lhs, condition.rhs, point)
        if sign is None and 0 not in TRUE_FOR[condition.rel_op]:  # perhaps a tie, which only a proof can show
            here = self.case
            for symbol in here.free:
                here = here.on_face(symbol, point[symbol])
            sign = 0 if prove_equal(here.exact(condition.lhs), here.exact(condition.rhs), {}) else None
        return None if sign is None or sign in TRUE_FOR[condition.rel_op] else condition

    def explained(self, relation: sympy.Basic, point: Point) -> Counterexample:
        values = self.case.differing_values(relation.lhs, relation.rhs, point)
        left, right = told_apart(*values)
        at = equations(point)
        if not point:
            text = say("The left side is {left}, and the right side {right}.", left=left, right=right)
        elif relation == self.condition or sympy.count_ops(relation) > _LONGEST_NAMED:
            text = say("At {at} the left side is {left}, and the right side {right}.", at=at, left=left, right=right)
        else:
            text = say(
                "At {at} the sides of {relation} are {left} and {right}.",
                at=at,
                relation=relation,
                left=left,
                right=right,
            )
        return Counterexample(point, values, text, is_comparison=True)


def _boundary_points(case: Case) -> Iterator[Point]:
    """Each closed end by itself, then the corners."""
    ends = {x: case.closed_ends(x) for x in case.free if case.closed_ends(x) and x not in case.whole}
    singles = ({x: end} for x, own in ends.items() for end in own)
    corners = (dict(zip(ends, corner, strict=True)) for corner in itertools.product(*ends.values()))
    return _around(case, [*singles, *itertools.islice(corners, 16)] if ends else [])


def _around(case: Case, incomplete: Iterable[Point]) -> Iterator[Point]:
    """Valid points with these coordinates, and small numbers for the rest."""
    base = next(case.points(1), None)
    if base is None:
        return
    distinct = {frozenset(point.items()): point for point in incomplete}.values()
    simple_first = sorted(distinct, key=lambda point: sum(len(str(value)) for value in point.values()))
    for some in simple_first[:_MOST_WITNESSES]:
        free = {x: some.get(x, base[x]) for x in case.free}
        if all(case.admits(x, value) for x, value in free.items()) and case.is_valid(point := case.completed(free)):
            yield point


def _prove(case: Case, condition: sympy.Basic, witnesses: list[Point]) -> list[Phrase] | None:
    if isinstance(condition, sympy.And):
        proofs = [_prove(case, part, witnesses) for part in condition.args]
        return None if None in proofs else [argument for proof in proofs for argument in proof or ()]
    if isinstance(condition, sympy.Or):
        alone = next(filter(None, (_prove(case, part, witnesses) for part in condition.args)), None)
        return alone or _prove_alternatives(case, condition)
    if condition is sympy.true:
        return [_COMPARED]
    left, right, operator = condition.lhs, condition.rhs, condition.rel_op
    if not (case.free or case.free_laws) and (sign := case.compare(left, right, case.fixed)) is not None:
        is_bounded = not any(case.value(side, case.fixed).is_estimate for side in (left, right))
        return [_COMPARED] if sign in TRUE_FOR[operator] and is_bounded else None
    try:
        if operator == "==":
            argument = prove_equal(case.exact(left), case.exact(right), case.ranges)
        else:
            sides = [pair for sign, pair in ((1, (left, right)), (-1, (right, left))) if sign in TRUE_FOR[operator]]
            strict = 0 not in TRUE_FOR[operator]
            argument = next(filter(None, (_prove_above(case, *pair, strict, witnesses) for pair in sides)), None)
    except NoClosedFormError:
        return None
    return [argument] if argument else None


def _prove_alternatives(case: Case, condition: sympy.Basic) -> list[Phrase] | None:
    """No one alternative holds throughout, as in `a.mttf >= b.mttf or nu > lambda`."""
    if (faces := _faces(case)) is None:
        return None
    for face in (case, *(face for face, _ in faces)):
        try:
            differences = {x: face.exact(x.lhs) - face.exact(x.rhs) for x in condition.atoms(Relational)}
        except (InputError, UnsupportedError):
            return None
        if not prove_by_signs(condition, differences, face.ranges):
            return None
    return [say("The comparisons were factored, and the claim is true whatever signs the factors take.")]


def _faces(case: Case) -> list[tuple[Case, Point]] | None:
    """The case with some parameters at the closed ends of their ranges, in every way; None if there are too many."""
    closed = [x for x in case.free if case.closed_ends(x)]
    if len(closed) > _MOST_CLOSED_RANGES:
        return None
    faces: list[tuple[Case, Point]] = [(case, {})]
    for x in reversed(closed):
        faces += [(face.on_face(x, end), on | {x: end}) for end in case.closed_ends(x) for face, on in faces]
    return faces[1:]


def _prove_above(
    case: Case, left: sympy.Expr, right: sympy.Expr, strict: bool, witnesses: list[Point]
) -> Phrase | None:
    """What holds inside the ranges holds at their ends by continuity, unless it is strict: then each face is proved."""
    argument = _prove_inside(case, left, right, strict, witnesses)
    if not argument or not strict:
        return argument
    if (faces := _faces(case)) is None:
        return None
    for face, on in faces:
        found: list[Point] = [{}]
        if not _prove_inside(face, left, right, strict, found):
            witnesses += [point | on for point in found]
            return None
    return argument


def _prove_inside(case: Case, left: sympy.Expr, right: sympy.Expr, strict: bool, found: list[Point]) -> Phrase | None:
    above, below = case.exact(left), case.exact(right)
    if above.has(sympy.oo, -sympy.oo) or below.has(sympy.oo, -sympy.oo):
        finite = not below.has(sympy.oo, -sympy.oo, sympy.nan)
        return say("The larger side is infinite.") if above == sympy.oo and (finite or not strict) else None
    if not (above.free_symbols or below.free_symbols) and (sign := case.compare(above, below, {})) is not None:
        return _COMPARED if sign >= strict else None
    if not strict and (argument := prove_equal(above, below, case.ranges)):
        return argument
    proof = prove_not_negative(above - below, case.ranges, strict)
    found += proof.witnesses
    return proof.argument if proof.strict or not strict else None


def check_ranking(case: Case) -> Finding:
    """Each printed order must be right wherever the rounding of the printed ends leaves no doubt which one applies."""
    claim = case.claim
    ((parameter, (start, last)),) = claim.vary.items()
    if missing := [x for x in case.free if x != parameter]:
        raise MissingValueError(f"'{missing[0]}' has no value", hint="Give it one under 'at'.")
    ranking = _true_ranking(case)
    doubt = None
    for interval in claim.ranking:
        end = interval.end.value - interval.end.slack if interval.end else last
        if start > end:
            return Finding("undecided", say("An interval is narrower than the rounding of its ends."), ranking=ranking)
        part = Case(case.solvers, replace(claim, vary={parameter: (start, end)}), case.member, case.values)
        part = part.on_face(parameter, end) if start == end else part
        for better, worse in itertools.pairwise(interval.order):
            found = check_inequality(part, sympy.Ge(claim.options[better], claim.options[worse], evaluate=False))
            if found.counterexample:
                example = _misordered(found.counterexample, parameter, better, worse)
                return Finding("fails", _REFUTED, None, example, ranking=ranking)
            doubt = doubt or (found.reason if found.verdict == "undecided" else None)
        start = interval.end.value + interval.end.slack if interval.end else last
    if doubt:
        return Finding("undecided", doubt, ranking=ranking)
    reason = say("Each order is proved on its interval, up to the rounding of the ends.")
    return Finding("holds", reason, ranking=ranking)


def _true_ranking(case: Case) -> Ranking | None:
    ((parameter, bounds),) = case.claim.vary.items()
    try:
        return rank(case.solvers, case.claim.options, parameter, *bounds, case.values)
    except DeriveError:
        return None


def _misordered(example: Counterexample, parameter: sympy.Symbol, better: str, worse: str) -> Counterexample:
    left, right = told_apart(*example.values)
    text = say(
        "At {point}, {better} is ranked above {worse}, but their values are {left} and {right}.",
        point=equations({x: value for x, value in example.at.items() if x == parameter}),
        better=better,
        worse=worse,
        left=left,
        right=right,
    )
    return replace(example, text=text)
