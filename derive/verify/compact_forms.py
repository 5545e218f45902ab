"""Claims compared with the compact form of their subject, line by line."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy

from derive.algebra.symbolic.equivalence import Part, Parts, are_equal
from derive.algebra.symbolic.formula import Definition, Formula
from derive.errors import InputError, LimitError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure
from derive.expressions.verbatim import evaluated
from derive.phrases import Phrase, say
from derive.verify.case import Case
from derive.verify.continuity import stays_regular


def prove_by_lines(case: Case, subject: sympy.Expr, stated: sympy.Expr) -> Phrase | None:
    """The argument by which the claim equals the derived formula, or None if none was found."""
    parts = Parts()
    with suppress(InputError, LimitError, UnsupportedError):
        derived = _reference(case, subject)
        ours, _ = _added(parts, case, derived.expression, derived.where)
        theirs, _ = _added(parts, case, stated, case.claim.lines)
        if are_equal(ours, theirs):
            return say("Part by part, it is proved equal to the derived formula in exact arithmetic.")
    return None


def stray_line_hints(case: Case, subject: sympy.Expr) -> Iterator[Phrase]:
    """For a claim that follows the compact form: a slip spoils its own line, and then those that use it."""
    claim = case.claim
    if claim.form != "identity" or not claim.where or not claim.stated:
        return
    defines = {sympy.Symbol(name): body for name, body in case.spec.defines.items()}
    lines = claim.lines or [(name, guarded.substitute(evaluated(x), defines)) for name, x in claim.where]
    parts, derived = Parts(), _reference(case, subject)
    _, ours = _added(parts, case, derived.expression, derived.where)
    known = parts.residues
    _, theirs = _added(parts, case, claim.stated.meaning, lines)
    stray = [name for name, _ in lines if theirs[name].residue not in known]
    if not {part.residue for part in ours.values()} & {part.residue for part in theirs.values()}:
        return
    if stray:
        yield say("The first line that matches no part of the derived formula is that of {name}.", name=stray[0])
    else:
        yield say("Each line under 'where' matches a part of the derived formula, so look at the result first.")


def _reference(case: Case, subject: sympy.Expr) -> Formula:
    """The general lines where they hold at the fixed values too, since a claim is likelier to follow those."""
    general = case.solvers.at(case.fixed, subject)
    if general is not case.solver and not subject.has(Deferred) and not case.spec.models_use(Measure):
        routes = map(general.route, general.sized(subject).atoms(Measure))
        if all(stays_regular(route, case.fixed) for route in routes):
            return general.compact(subject)
    return case.compact(subject)


def _added(
    parts: Parts, case: Case, expression: sympy.Expr, lines: Sequence[Definition]
) -> tuple[Part, dict[sympy.Symbol, Part]]:
    """With the fixed values in, and each measure as the lines of its own formula."""
    solved: dict[sympy.Basic, sympy.Basic] = {}
    before: list[Definition] = []
    for body in (expression, *(body for _, body in lines)):
        for node in sympy.ordered(body.atoms(Measure, Deferred) - solved.keys()):
            formula = case.handy(node)
            private = {name: sympy.Dummy() for name, _ in formula.where}
            solved[node] = sympy.Dummy()
            own = (*formula.where, (solved[node], formula.expression))
            before += [(name.xreplace(private), x.xreplace(private)) for name, x in own]
    changes = {**solved, **case.fixed}
    fixed = [(name, guarded.substitute(body, changes)) for name, body in (*before, *lines)]
    return parts.add(guarded.substitute(expression, changes), fixed)
