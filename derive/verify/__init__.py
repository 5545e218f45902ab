"""Claims to verdicts. `holds` needs an exact argument, `fails` a certain counterexample; all else is `undecided`."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

import sympy

from derive import progress
from derive.algebra.balls.evaluation import Value, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.defined_names import in_defined_names
from derive.analysis.solver import Solver, Solvers
from derive.errors import DeriveError, InputError, LimitError, MissingValueError, UnsupportedError
from derive.expressions.atoms import Measure
from derive.expressions.distributions import general_laws
from derive.phrases import joined, say
from derive.spec import yaml_tree
from derive.spec.claim import Claim
from derive.spec.claims import read_claim
from derive.verify.case import Case
from derive.verify.coefficients import check_coefficients
from derive.verify.generators import check_generator
from derive.verify.hints import check_formula, hints
from derive.verify.inequalities import check_inequality, check_ranking
from derive.verify.verdict import Counterexample, Finding, Verdict

__all__ = ["Counterexample", "Verdict", "check", "check_mapping"]

_WITH_HINTS = ("identity", "number", "approximation")


def check(solvers: Solvers, claim: Claim, values: Values | None = None) -> Verdict:
    """`values` stand in for the spec's. They give sizes, points and the relative error; they never narrow a proof."""
    try:
        cases = [
            Case(solvers, claim, member, solvers.spec.values if values is None else values) for member in claim.family
        ]
        findings = []
        for done, case in enumerate(cases):
            progress.report(f"claim {claim.id}", done, len(cases))
            findings.append(_finding(case))
    except DeriveError as error:
        raise error.at(claim.location) from None
    return _verdict(cases, findings)


def check_mapping(
    solvers: Solvers, claim: Mapping[str, object], values: Values | None = None, name: str = "claim"
) -> Verdict:
    """Check one claim that is given with the keys of the spec format."""
    return check(solvers, read_claim(solvers.spec, name, yaml_tree.from_data(claim, name)), values)


def _finding(case: Case) -> Finding:
    try:
        found = _by_form(case)
    except MissingValueError as error:
        raise InputError(error.message, hint=error.hint) from None
    except (LimitError, UnsupportedError) as error:
        return Finding("undecided", say("It could not be worked out: {cause}.", cause=error.message))
    if found.verdict == "holds" and case.free_laws:
        every = say(
            "The argument is valid whatever the form of {laws}.",
            laws=tuple(case.spec.laws[x.name] for x in case.free_laws),
        )
        return replace(found, reason=joined([found.reason, every]))
    return found


def _check_forms_are_given(case: Case) -> None:
    """A number needs the form of each law, unless the law drops out of its formula."""
    needed = set(case.free_laws)
    with suppress(LimitError, UnsupportedError):
        needed &= {law for part in case.parts if needed for law in general_laws(case.exact(part))}
    for law in sorted(needed, key=str):
        hint = f"Give the claim one, as in 'at: {{{law}: fixed(10)}}'."
        raise MissingValueError(f"the law '{law}' has no form", hint=hint)


def _by_form(case: Case) -> Finding:
    claim = case.claim
    if claim.form in ("number", "rounded", "ranking"):
        _check_forms_are_given(case)
    if claim.form in _WITH_HINTS:
        return check_formula(case)
    if claim.subject and claim.rounded:
        return check_coefficients(case, claim.subject.meaning, claim.rounded)
    if claim.chain:
        return check_generator(case, claim.chain)
    if claim.subject and claim.stated:
        from derive.verify.conditions import check_condition  # OxiDD is slow to load

        return check_condition(case, claim.subject.meaning, claim.stated.meaning)
    return check_inequality(case, claim.stated.meaning) if claim.stated else check_ranking(case)


def _verdict(cases: Sequence[Case], findings: Sequence[Finding]) -> Verdict:
    """The member shown has the worst verdict; among those, it is the one that the spec's values name, or the first."""

    def precedence(pair: tuple[Case, Finding]) -> tuple[int, bool]:
        usual = all(pair[0].given_values.get(symbol) == value for symbol, value in pair[0].member.items())
        return ("fails", "undecided", "holds").index(pair[1].verdict), not usual

    def members(verdict: str) -> tuple[Values, ...]:
        return tuple(case.member for case, found in pairs if case.member and found.verdict == verdict)

    pairs = list(zip(cases, findings, strict=True))
    case, found = min(pairs, key=precedence)
    claim, explained = case.claim, found.verdict == "fails" and case.claim.form in _WITH_HINTS
    refuted_at = found.counterexample.at if found.counterexample else {}
    if explained:
        found = replace(found, hints=hints(case, cases))
    error = _relative_error(case) if explained or claim.form == "approximation" else None
    compact, cancelled = _other_forms(case, found)
    verdict = Verdict(
        claim,
        **vars(found),
        also=None if cancelled else _in_the_claims_names(case, found.derived),
        compact=compact,
        cancelled=cancelled,
        relative_error=error,
        fixed={x: value for x, value in case.fixed.items() if refuted_at.get(x, value) == value},
        proved=members("holds"),
        refuted=members("fails"),
    )
    if claim.form == "approximation" and not explained:  # no member's large error may hide behind another's
        errors = [own for member in cases if (own := _relative_error(member))]
        error = max(errors, key=lambda error: abs(error.decimal), default=None)
        verdict = replace(verdict, largest_error=error)
    if error and verdict.is_far_off:
        warning = say(
            "Warning: it is right in the limit, but at the spec's values its relative error is {error}.",
            error=error.to_sympy(3),
        )
        return replace(verdict, hints=(warning, *verdict.hints))
    return verdict


def _other_forms(case: Case, found: Finding) -> tuple[Formula | None, Callable[[], Formula | None] | None]:
    """The fields `compact` and `cancelled` of the verdict."""
    claim = case.claim
    if claim.form not in ("identity", "number") or not claim.subject or not found.derived:
        return None, None
    subject = claim.subject.meaning
    if found.counterexample and (loose := case.with_free_limits()):
        case = case if case.fixed.items() <= found.counterexample.at.items() else loose
    solver: Case | Solver = case.solvers.at(case.fixed, subject) if claim.form == "number" else case

    def cancelled() -> Formula | None:
        with suppress(LimitError, UnsupportedError):
            return solver.formula(subject)
        return None

    with suppress(DeriveError):
        if case.solver.is_heavy(subject):
            return found.derived, cache(cancelled)
        if found.verdict != "holds":
            return solver.compact(subject), None
    return None, None


def _in_the_claims_names(case: Case, derived: Formula | None) -> Formula | None:
    claim = case.claim
    shapes = [claim.stated.shape, *(body for _, body in claim.where)] if claim.stated else []
    named = {symbol.name for shape in shapes for symbol in shape.free_symbols} & case.spec.defines.keys()
    if not derived or not named:
        return None
    try:
        bodies = {name: body for name, body in case.spec.defines.items() if name in named}
        bodies |= {name: case.exact(body) for name, body in bodies.items() if body.has(Measure)}
        return in_defined_names(derived, replace(case.spec, defines=bodies)) or in_defined_names(derived, case.spec)
    except DeriveError:
        return None


def _relative_error(case: Case) -> Value | None:
    claim = case.claim
    assert claim.subject is not None
    stated = claim.stated.meaning if claim.stated else claim.printed and claim.printed.value
    ratio = sympy.Mul(stated, sympy.Pow(claim.subject.meaning, -1, evaluate=False), evaluate=False)
    try:
        return case.value(sympy.Add(ratio, -1, evaluate=False), case.values)
    except DeriveError:
        return None
