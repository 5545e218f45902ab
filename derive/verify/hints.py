"""What went wrong with a formula or a number that fails. Each hint is checked before it is shown."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import sympy

from derive import limits
from derive.errors import DeriveError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.expressions.verbatim import evaluated
from derive.measures import IMPORTANCES, MEASURES, names_where
from derive.phrases import Phrase, say
from derive.spec.claim import Claim, Written
from derive.verify.approximations import Limit, check_approximation, check_error
from derive.verify.case import Case, Point
from derive.verify.compact_forms import stray_line_hints
from derive.verify.dimensions import dimension_hints
from derive.verify.first_order import first_order_hints
from derive.verify.identities import check_identity, check_number, may_be_identity
from derive.verify.premises import everywhere
from derive.verify.verdict import Correction, Finding

_CONFUSED = (
    ("mttf", *names_where(lambda kind: kind.horizon == "long run" and not kind.subject)),
    names_where(lambda kind: kind.is_timed),
    IMPORTANCES,
    names_where(lambda kind: kind.horizon == "lifetime" and not kind.subject),
)
# A hint is not worth a long wait, so the other models and measures get tight limits.
_MODEST = {"states": 400, "symbolic_states": 40, "terms": 5000, "diagram_nodes": 200_000}
_MOST_OTHER_MODELS = 24
_MOST_REPAIRS_TRIED = 8
_LARGEST_EDITED = 400


def hints(failed: Case, family: Sequence[Case]) -> tuple[Phrase, ...]:
    """Likely causes of a failure. A repair must hold for every member of the family."""
    finder = _Finder(failed, family)
    if printed := failed.claim.printed:
        sources = [finder.rounding]
        if abs(printed.value) >= 200 * printed.slack:  # with fewer than three digits, a match is likely to be chance
            sources.append(finder.other_subjects)
    elif failed.claim.lines:
        sources = [finder.stray_line, finder.other_subjects]
    else:
        sources = [finder.dimensions, finder.other_subjects, finder.edits, finder.first_order, finder.stray_line]
    found: list[Phrase] = []
    for source in sources:
        with suppress(DeriveError):
            found += source()
    return tuple(found)


def check_formula(case: Case) -> Finding:
    """A claim of one of the three forms that have hints."""
    claim = case.claim
    assert claim.subject is not None
    if claim.stated is None:
        return check_number(case, claim.subject.meaning)
    sides = {"subject": claim.subject.meaning, "stated": claim.stated.meaning}
    if claim.form == "approximation":  # an author's leading term is for the inside of the ranges
        found = everywhere(case, partial(check_approximation, **sides), with_ends=False)
        return check_error(case, found, **sides) if claim.within else found
    return everywhere(case, partial(check_identity, **sides))


def _is_proved(case: Case) -> bool:
    """Most variants are wrong, and nobody asks why, so they are spared the search for a counterexample."""
    subject, stated = case.claim.subject, case.claim.stated
    is_identity = case.claim.form == "identity"
    if is_identity and subject and stated and not may_be_identity(case, subject.meaning, stated.meaning):
        return False
    return check_formula(case).verdict == "holds"


class _Finder:
    def __init__(self, failed: Case, family: Sequence[Case]) -> None:
        self.case, self.claim, self.spec = failed, failed.claim, failed.spec
        self.family = sorted(family, key=lambda case: case is not failed)
        assert self.claim.subject is not None
        self.subject = self.claim.subject.meaning
        self.stated = self.claim.stated.meaning if self.claim.stated else sympy.nan

    def holds(self, claim: Claim) -> bool:
        """Whether a variant of the claim is proved, for the whole family."""
        if claim.printed and self.case.free_laws:
            return False
        try:
            cases = (Case(case.solvers, claim, case.member, case.given_values) for case in self.family)
            return all(map(_is_proved, cases))
        except DeriveError:
            return False

    def dimensions(self) -> Iterator[Phrase]:
        return dimension_hints(self.case, self.subject, self.stated)

    def stray_line(self) -> Iterator[Phrase]:
        return stray_line_hints(self.case, self.subject)

    def other_subjects(self) -> Iterator[Phrase]:
        with limits.lowered(**_MODEST):
            right = (x for x in self._other_subjects() if self.holds(replace(self.claim, subject=Written(x, x))))
            found = list(itertools.islice(right, 2))
        for other in found:
            yield say("It is right for {other}.", other=other)

    def _other_subjects(self) -> Iterator[sympy.Expr]:
        subject = self.subject
        if not isinstance(subject, Measure):
            yield from (1 - subject, 1 / subject)
            return
        related = [name for group in _CONFUSED if subject.measure in group for name in group]
        if subject.kind.is_timed and t not in self.stated.free_symbols and self.claim.stated:
            related = list(_CONFUSED[0])
        for name in dict.fromkeys(related):
            if name != subject.measure:
                time = subject.time if MEASURES[name].is_timed or name in IMPORTANCES else None
                yield Measure(subject.model, name, subject.subject, time)
        if subject.measure == "probability":
            states = self.spec.scope.models[subject.model].states[:_MOST_OTHER_MODELS]
            yield from (Measure(subject.model, "probability", state, subject.time) for state in states)
        if subject.measure not in ("availability", "unavailability", "reliability", "unreliability"):
            yield from (1 - subject, 1 / subject)
        if subject.subject is None:
            others = [name for name in self.spec.models if name != subject.model][:_MOST_OTHER_MODELS]
            yield from (Measure(name, subject.measure, None, subject.time) for name in others)

    def rounding(self) -> Iterator[Phrase]:
        printed = self.claim.printed
        assert printed is not None
        sign = -1 if printed.value < 0 else 1
        if self.holds(replace(self.claim, printed=replace(printed, value=printed.value + sign * printed.slack))):
            yield say("The digits are right but were cut off, not rounded.")
            return
        digits = len(str(abs(printed.value / (2 * printed.slack))))
        for dropped in range(1, min(digits - 1, 20)):
            unit = 2 * printed.slack * 10**dropped
            coarser = replace(printed, value=sympy.floor(printed.value / unit + sympy.S.Half) * unit, slack=unit / 2)
            if self.holds(replace(self.claim, printed=coarser)):
                yield say("It is right when rounded to this many significant digits: {count}.", count=digits - dropped)
                return

    def first_order(self) -> Iterator[Phrase]:
        if self.claim.form == "identity":
            yield from first_order_hints(self.family, self.subject, self.stated)

    def edits(self) -> Iterator[Phrase]:
        from derive.verify.repairs import Sample, repairs

        assert self.claim.stated is not None
        shape, definitions = self.claim.stated.shape, self._editable_definitions()
        if sum(sympy.count_ops(part) for part in (shape, *(body for _, body in definitions))) > _LARGEST_EDITED:
            return
        samples = [Sample(*pair) for pair in self._samples()]
        for count in (1, 2) if samples else ():
            candidates = repairs(definitions, shape, self._symbols(), samples, count)
            for repair in itertools.islice(candidates, _MOST_REPAIRS_TRIED):
                try:
                    meaning = self._meaning(repair.shape, repair.definitions)
                except DeriveError:
                    continue
                if self.holds(replace(self.claim, stated=Written(meaning, repair.shape))):
                    changed = [sympy.Eq(*new, evaluate=False) for new in repair.definitions if new not in definitions]
                    result = tuple(changed) if repair.shape == shape else (repair.shape, *changed)
                    slips = tuple(edit.text for edit in repair.edits)
                    text = _repaired(slips, result)
                    yield Correction(text.template, text.arguments, slips, repair.shape, tuple(repair.definitions))
                    return

    def _editable_definitions(self) -> list[tuple[sympy.Symbol, sympy.Expr]]:
        """The claim's own, after those of the spec that only the printed formula relies on."""
        named = sorted({x.name for x in self._written_symbols()} & self.spec.defines.keys())
        relied_on = (self.subject, *(use.expression for use in self.spec.uses))
        shared = [
            (sympy.Symbol(name), body)
            for name in named
            if sympy.Symbol(name) not in self.spec.ratios and not (body := self.spec.defines[name]).has(Measure)
            if not any(part.has(body) for part in relied_on)
        ]
        return [*shared, *self.claim.where]

    def _written_symbols(self) -> set[sympy.Symbol]:
        assert self.claim.stated is not None
        shapes = (self.claim.stated.shape, *(body for _, body in self.claim.where))
        return {x for shape in shapes for x in shape.free_symbols}

    def _symbols(self) -> dict[sympy.Symbol, bool]:
        named = self._written_symbols() - {name for name, _ in self._editable_definitions()}
        symbols = sorted((named | self.case.symbols) - self.spec.general_laws, key=str)
        return {x: x in self.case.whole or x in self.case.member for x in symbols}

    def _meaning(self, shape: sympy.Expr, definitions: Sequence[tuple[sympy.Symbol, sympy.Expr]]) -> sympy.Expr:
        names = {sympy.Symbol(name): body for name, body in self.spec.defines.items()}
        for name, body in definitions:
            names[name] = guarded.substitute(evaluated(body), names)
        return guarded.substitute(evaluated(shape), names)

    def _samples(self) -> Iterator[tuple[float, Callable[[sympy.Expr], float]]]:
        """Small members of a family first, since they are the cheapest way to rule most candidates out."""
        for case in (self.case, *self.family[1:4]):
            target = self.subject
            if self.claim.small is not None:
                target = Limit.of(case, self.claim.small).leading_of(target)
            for point in case.points(3 if case is self.case else 1, generic=True):
                value_of = cache(partial(self._value, case, point))
                if math.isfinite(value_of(target)):
                    yield value_of(target), value_of

    def _value(self, case: Case, point: Point, part: sympy.Expr) -> float:
        try:
            return float(case.value(self._meaning(part, ()), point))
        except DeriveError:
            return math.nan


def _repaired(edits: Sequence[Phrase], result: tuple[sympy.Basic, ...]) -> Phrase:
    if len(edits) == 1:
        return say("One edit repairs it; {edit}. That gives {result}.", edit=edits[0], result=result)
    first, second = edits
    return say(
        "Two edits repair it; {first}; and {second}. That gives {result}.", first=first, second=second, result=result
    )
