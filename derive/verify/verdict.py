"""What the check of a claim found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

import sympy

from derive.algebra.balls.evaluation import DIGITS, Value, Values
from derive.algebra.symbolic.formula import Formula
from derive.design.ranking import Ranking
from derive.expressions.plain import plain
from derive.phrases import Phrase, as_plain_text
from derive.spec.claim import Claim

Word = Literal["holds", "fails", "undecided"]
_LONGEST_SHOWN = 600
_MOST_LINES_SHOWN = 20
_LARGE_ERROR = Decimal("0.1")


@dataclass(frozen=True)
class Counterexample:
    """`text` says it all in a sentence. `values` are the claimed and the correct one, or the sides of a comparison."""

    at: Mapping[sympy.Symbol, sympy.Basic]
    values: tuple[Value, Value] | tuple[bool, bool]
    text: Phrase
    is_comparison: bool = False

    def to_json(self) -> dict[str, Any]:
        """The `counterexample` field of `derive verify --json`."""
        keys = ("left", "right") if self.is_comparison else ("claimed", "correct")
        values = (value if isinstance(value, bool) else value.text(known_digits(value)) for value in self.values)
        return {"at": _named(self.at), **dict(zip(keys, values, strict=True)), "text": str(self.text)}


@dataclass(frozen=True)
class Correction(Phrase):
    """The hint that says how to repair a formula, with its `slips` as clauses and the shapes that it leads to."""

    slips: tuple[Phrase, ...] = ()
    shape: sympy.Expr = sympy.nan
    definitions: tuple[tuple[sympy.Symbol, sympy.Expr], ...] = ()


@dataclass(frozen=True)
class Finding:
    """The outcome for one member of a claim's family. The fields are those of `Verdict`."""

    verdict: Word
    reason: Phrase
    derived: Formula | None = None
    counterexample: Counterexample | None = None
    hints: tuple[Phrase, ...] = ()
    value: Value | None = None
    generator: sympy.ImmutableMatrix | None = None
    states: tuple[str, ...] = ()
    ranking: Ranking | None = None


@dataclass(frozen=True)
class Verdict:
    """`reason` names the exact argument, says how the claim was refuted, or says why it is undecided.

    `derived` is the correct formula or condition (for an approximation, its leading term) and `also` the same in the
    defined names that the claim uses. They, like `value`, `generator` with its `states`, and `ranking`, are for the
    parameter values in `fixed`. `proved` and `refuted` list members of the family. `relative_error` is that of the
    printed formula at the spec's values; for an approximation that is not refuted, the largest in the family.
    `compact` is the correct formula for a reader, if the claim does not hold. For a heavy model `derived` is compact
    too, and `cancelled` works out the single fraction on demand.
    """

    claim: Claim
    verdict: Word
    reason: Phrase
    derived: Formula | None = None
    also: Formula | None = None
    counterexample: Counterexample | None = None
    hints: tuple[Phrase, ...] = ()
    relative_error: Value | None = None
    largest_error: Value | None = None  # of an approximation, over the members of its family
    fixed: Values = field(default_factory=dict)
    proved: tuple[Values, ...] = ()
    refuted: tuple[Values, ...] = ()
    value: Value | None = None
    generator: sympy.ImmutableMatrix | None = None
    states: tuple[str, ...] = ()
    ranking: Ranking | None = None
    compact: Formula | None = None
    cancelled: Callable[[], Formula | None] | None = field(default=None, compare=False)

    @property
    def read(self) -> sympy.Basic | None:
        """The formula or condition as it was read, in the paper's own shape. `claim.where` defines its own names."""
        return self.claim.stated.shape if self.claim.stated else None

    @property
    def correction(self) -> Correction | None:
        """The proved repair of the printed formula, if one was found."""
        return next((hint for hint in self.hints if isinstance(hint, Correction)), None)

    @property
    def as_expected(self) -> bool:
        """Whether the claim holds or, if the spec expects it to fail, fails. An undecided one never is."""
        return self.verdict == ("fails" if self.claim.expected_to_fail else "holds")

    @property
    def is_far_off(self) -> bool:
        """Whether an approximation that sets no bound holds in the limit, but is far off at the spec's values."""
        is_unbounded = self.claim.form == "approximation" and self.claim.within is None
        error = self.largest_error
        return is_unbounded and self.verdict == "holds" and error is not None and abs(error.decimal) > _LARGE_ERROR

    @property
    def headline(self) -> str:
        """The verdict in a few words. That on an approximation never stands without its error."""
        if self.claim.form != "approximation" or self.verdict != "holds":
            return self.verdict
        error = self.relative_error.text(2) if self.relative_error else "unknown"
        return f"holds, {'but ' if self.is_far_off else ''}relative error {error}"

    def to_json(self) -> dict[str, Any]:
        """The entry that `derive verify --json` prints."""
        claim = self.claim
        entry: dict[str, Any] = {"id": claim.id, "verdict": self.verdict}
        derived = (self.cancelled and self.cancelled()) or self.derived
        entry["counterexample"] = self.counterexample and self.counterexample.to_json()
        entry |= {"correct": self._correct(derived), "also": self.also and self.also.text}
        entry |= {"hints": list(map(str, self.hints)), "reason": str(self.reason), "read": self._read()}
        entry |= {"relative_error": self.relative_error and self.relative_error.text(6), "fixed": _named(self.fixed)}
        entry |= {"proved": list(map(_named, self.proved)), "refuted": list(map(_named, self.refuted))}
        entry["far_off"] = self.is_far_off
        entry["expected"] = "fails" if claim.expected_to_fail else "holds"
        entry |= {"source": claim.source or None, "equation": claim.equation or None, "note": claim.note or None}
        if derived and derived.where and derived.size <= _LONGEST_SHOWN:
            entry["correct"] = plain(derived.expanded)
        elif derived and derived.where:
            entry["where"] = [list(pair) for pair in derived.where_text]
        return entry

    def _read(self) -> str:
        claim = self.claim
        if claim.chain:
            text = "; ".join(map(_chain_text, claim.chain.shapes))
        elif claim.ranking:
            text = _ranking_text([(part.order, part.end.text if part.end else None) for part in claim.ranking])
        else:
            text = claim.printed.text if claim.printed else plain(self.read)
        names = ", ".join(f"{plain(name)} = {plain(shape)}" for name, shape in claim.where)
        return f"{text}, where {names}" if names else text

    def _correct(self, formula: Formula | None) -> str | None:
        if self.generator is not None:
            return _chain_text(self.generator)
        if self.ranking:
            *first, last = self.ranking.intervals
            return _ranking_text([*((part.order, part.end.value.text(12)) for part in first), (last.order, None)])
        if formula:
            return formula.text
        return self.value.text() if self.value else None

    def __str__(self) -> str:
        claim, subject = self.claim, self.claim.subject
        rows = [("about", plain(subject.shape))] if subject else []
        rows += [("read as", self._read()), ("fixed", members_text([self.fixed]))]
        if self.verdict != "holds":
            shown = self.compact or self.derived
            where = shown.where_text if shown else ()
            rows += [("correct", self._correct(shown) or "")]
            rows += [("", f"= {self.also.text}")] if self.also else []
            rows += [("", f"{name} = {body}") for name, body in where[:_MOST_LINES_SHOWN]]
            if len(where) > _MOST_LINES_SHOWN:
                rows += [("", f"… and {len(where) - _MOST_LINES_SHOWN} more lines (derive solve gives them all)")]
            rows += [("states", "; ".join(self.states))]
        rows += [("proof" if self.verdict == "holds" else "why", str(self.reason))]
        rows += [("proved", members_text(self.proved)), ("refuted", members_text(self.refuted))]
        rows += [("example", str(self.counterexample.text))] if self.counterexample else []
        if self.relative_error:
            rows.append(("error", f"{self.relative_error.text(3)}, relative, at the spec's values"))
        elif claim.form == "approximation":
            rows.append(("error", "unknown, since it has no value at the spec's values"))
        rows += [*(("hint", str(hint)) for hint in self.hints), ("note", claim.note)]
        lines = (f"  {label:<8} {_clipped(text)}" for label, text in rows if text)
        return "\n".join([f"{claim.id}: {self.verdict}", *lines])

    def __repr__(self) -> str:
        return f"<Verdict {self.claim.id}: {self.headline}>"


def known_digits(*values: Value) -> int:
    """The most digits that any of the values has, and at least the usual number."""
    return max(DIGITS, *(len(value.decimal.as_tuple().digits) for value in values))


def members_text(members: tuple[Values, ...] | list[Values]) -> str:
    """Such as `n = 1, 2, 3`, or `k = 1, n = 2; k = 2, n = 3`."""
    if len(members) > 1 and len(members[0]) == 1:
        (symbol,) = members[0]
        return f"{symbol} = {', '.join(plain(member[symbol]) for member in members)}"
    return "; ".join(as_plain_text(equations(member)) for member in members)


def equations(values: Mapping[sympy.Symbol, sympy.Basic]) -> tuple[sympy.Basic, ...]:
    """The values as equations in order of name, for a phrase to typeset."""
    return tuple(sympy.Eq(symbol, values[symbol], evaluate=False) for symbol in sorted(values, key=str))


def _named(values: Mapping[sympy.Symbol, sympy.Basic]) -> dict[str, str]:
    return {symbol.name: plain(values[symbol]) for symbol in sorted(values, key=str)}


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}… (--json gives it whole)"


def _chain_text(shape: sympy.Basic) -> str:
    if isinstance(shape, sympy.Eq):
        return f"{shape.lhs.expr.name}'(t) = {plain(shape.rhs)}"
    return "[" + ", ".join(f"[{', '.join(map(plain, row))}]" for row in shape.tolist()) + "]"


def _ranking_text(intervals: list[tuple[tuple[str, ...], str | None]]) -> str:
    return "; then ".join(" > ".join(order) + (f" up to {end}" if end else "") for order, end in intervals)
