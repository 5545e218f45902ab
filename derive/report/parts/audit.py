"""The audit of a paper: a summary of the verdicts, then each claim as printed beside what is derived."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import zip_longest

import sympy

from derive.algebra.balls.evaluation import Value, Values
from derive.algebra.symbolic.formula import Formula
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN
from derive.analysis.explain.steps import Equation
from derive.expressions.atoms import Quantity, Shown
from derive.expressions.ordering import as_written
from derive.phrases import Phrase, Reference, joined, say
from derive.report.composer import without_empty_columns
from derive.report.context import Context
from derive.report.rounding import with_decimals
from derive.report.terms import Amount, Bold, Run
from derive.spec.claim import Claim
from derive.spec.claims import read_claims
from derive.spec.layout import Item
from derive.verify import check
from derive.verify.verdict import Verdict, equations

_WIDEST_SUBJECT = 12.0  # em


def findings(context: Context) -> list[Phrase]:
    """How many of the spec's claims hold, and which do not."""
    verdicts = _verdicts(context, None)
    held = sum(verdict.verdict == "holds" for verdict in verdicts)
    return [say("Of the {count} claims checked, {holds} hold.", count=len(verdicts), holds=held)] if verdicts else []


def _verdicts(context: Context, names: Sequence[str] | None) -> list[Verdict]:
    claims = {claim.id: claim for claim in context.once("claims", lambda: read_claims(context.spec))}
    checked = partial(check, context.solvers, values=context.values())
    return [context.once(("verdict", name), partial(checked, claims[name])) for name in names or claims]


def add_audit(context: Context, item: Item) -> None:
    """A brief audit goes into detail only where a claim does not hold, or is far off."""
    claims = {claim.id: claim for claim in context.once("claims", lambda: read_claims(context.spec))}
    checked = partial(check, context.solvers, values=context.values())
    verdicts = [context.once(("verdict", name), partial(checked, claims[name])) for name in item.names]
    out, counts = context.out, Counter(verdict.verdict for verdict in verdicts)
    label = item.label or f"audit:{out.count('audit')}"
    tally = say(
        "Claims checked: {count}. Proved: {holds}. Refuted: {fails}. Undecided: {undecided}. {table} gives the "
        "verdicts.",
        count=len(verdicts),
        holds=counts["holds"],
        fails=counts["fails"],
        undecided=counts["undecided"],
        table=Reference(label),
    )
    sources = {verdict.claim.source for verdict in verdicts}
    shared = len(sources) == 1 and "" not in sources
    origin = [say("All are from {source}", source=sources.pop().rstrip(".") + ".")] if shared else []
    out.paragraph(joined([tally, *origin]))
    header = [say("Claim"), say("Source"), say("Subject"), say("Verdict"), say("Relative error")]
    rows = [_row(context, verdict, shared) for verdict in verdicts]
    out.table(say("Verdicts"), *without_empty_columns(header, rows), label)
    noted = [verdict.claim for verdict in verdicts if verdict.verdict == "holds" and verdict.claim.note]
    if item.detail == "brief" and noted:
        out.paragraph(say("Notes on the claims that hold:"))
        out.bullets([Run((Bold(claim.id), ": ", claim.note)) for claim in noted])
    for verdict in sorted(verdicts, key=lambda verdict: verdict.verdict == "holds"):
        if item.detail == "full" or verdict.verdict != "holds" or verdict.is_far_off:
            _add_claim(context, verdict, shared)


def _word(verdict: Verdict) -> Phrase:
    return {"holds": say("holds"), "fails": say("fails"), "undecided": say("undecided")}[verdict.verdict]


def _source(claim: Claim, shared: bool) -> str:
    number = claim.equation if not claim.equation[:1].isdigit() else f"({claim.equation})"
    return ", ".join(filter(None, ("" if shared else claim.source, number)))


def _row(context: Context, verdict: Verdict, shared_source: bool) -> list[object]:
    claim = verdict.claim
    kinds = {"inequality": say("inequality"), "ranking": say("ranking"), "generator": say("generator matrix")}
    subject: object = (kinds | {"kolmogorov": say("Kolmogorov equations")}).get(claim.form, say("formula"))
    if claim.subject and context.out.fitter.width(claim.subject.shape) <= _WIDEST_SUBJECT:
        subject = claim.subject.shape
    error = Amount(verdict.relative_error, digits=2) if verdict.relative_error else ""
    word = _word(verdict) if verdict.verdict == "holds" else Bold(_word(verdict))
    word = Bold(say("holds only in the limit")) if verdict.is_far_off else word
    return [claim.id, _source(claim, shared_source), subject, word, error]


def _add_claim(context: Context, verdict: Verdict, shared_source: bool) -> None:
    out, claim = context.out, verdict.claim
    out.heading(Run((claim.id, ": ", _word(verdict))), level=2)
    source = _source(claim, shared_source)
    opening = [say("Source: {source}", source=source.removesuffix(".") + ".")] if source else []
    opening += [Phrase("{note}", (("note", claim.note),))] if claim.note else []
    opening += [say("It is shown at {values}.", values=_settings(verdict.fixed))] if verdict.fixed else []
    if opening:
        out.paragraph(joined(opening))
    if claim.ranking:
        _add_rankings(context, verdict)
    out.equations(list(_side_by_side(context, verdict)))
    sentences = [verdict.reason]
    if verdict.proved and verdict.proved != ({},):
        sentences.append(say("Proved for {members}.", members=_members(verdict.proved)))
    if verdict.refuted and verdict.refuted != ({},):
        sentences.append(say("Refuted for {members}.", members=_members(verdict.refuted)))
    sentences += [verdict.counterexample.text] if verdict.counterexample else []
    if verdict.relative_error and verdict.relative_error.decimal:
        error = Amount(verdict.relative_error, digits=3)
        sentences.append(say("The relative error at the spec's values is {error}.", error=error))
    out.paragraph(joined(sentences))
    if verdict.hints:
        out.bullets(verdict.hints)


def _settings(values: Values) -> tuple[sympy.Basic, ...]:
    return tuple(map(with_decimals, equations(values)))


def _members(members: Sequence[Values]) -> object:
    if len(members[0]) == 1:
        (symbol,) = members[0]
        return (*_settings(members[0]), *(member[symbol] for member in members[1:]))
    return Run(tuple(part for member in members for part in ("; ", _settings(member)))[1:])


def _tagged(context: Context, word: Phrase, left: sympy.Basic | None) -> Shown:
    words = context.out.words(word) + ":"
    context.out.note_measures(left)
    return Shown(lambda out: f"{out.text(words)} {out.sign('indent')} {'' if left is None else out(left)}")


def _side_by_side(context: Context, verdict: Verdict) -> Iterator[Equation]:
    claim = verdict.claim
    stated = say("printed") if claim.source or claim.equation else say("claimed")
    subject = claim.subject.shape if claim.subject else Quantity("x")
    if context.out.fitter.width(subject) > _WIDEST_SUBJECT:
        yield Equation(Quantity("x"), subject)
        subject = Quantity("x")
    printed, derived = _tagged(context, stated, subject), _tagged(context, say("derived"), subject)
    relation = "approx" if claim.form in ("approximation", "number", "rounded") else "=="
    if claim.chain:
        matrix = sympy.MatrixSymbol("Q", claim.chain.order, claim.chain.order)
        for shape in claim.chain.shapes:
            left, right = shape.args if isinstance(shape, sympy.Eq) else (matrix, shape)
            yield Equation(_tagged(context, stated, left), right)
        if verdict.generator is not None and verdict.verdict != "holds":
            yield Equation(_tagged(context, say("derived"), matrix), verdict.generator)
    elif claim.printed:
        text = claim.printed.text
        yield Equation(printed, Shown(lambda out: out.decimal(_decimal(text), keep_zeros=True)), relation=relation)
    elif claim.form == "inequality":
        yield Equation(_tagged(context, stated, None), with_decimals(verdict.read), relation="")
    elif verdict.read is not None:
        yield Equation(printed, as_written(verdict.read), relation=relation)
    yield from (Equation(name, as_written(shape)) for name, shape in claim.where)
    if claim.form == "number" and verdict.value is not None:
        yield Equation(derived, verdict.value)
    elif verdict.derived and claim.subject:
        known = {name.name: shape for name, shape in claim.where}
        yield from _derived(context, derived, verdict.also or verdict.compact or verdict.derived, relation, known)


def _derived(
    context: Context, left: Shown, formula: Formula, relation: str, known: Mapping[str, sympy.Basic]
) -> Iterator[Equation]:
    if formula.size > LONGEST_FORMULA_SHOWN:
        place = context.out.words(say("see {file}", file=context.out.side_file(formula)))
        yield Equation(left, Shown(lambda out: out.text(place)), relation="")
    else:
        yield Equation(left, formula.expression, relation=relation)
        for name, body in formula.where:
            if name.name not in known or sympy.expand(known[name.name].doit() - body) != 0:
                yield Equation(name, body)


def _decimal(text: str) -> Decimal:
    return Decimal(text.replace(",", ".").replace("−", "-"))


def _add_rankings(context: Context, verdict: Verdict) -> None:
    def cell(order: Sequence[str], end: Value | None) -> object:
        return ", ".join(order) if end is None else say("{about} up to {end}", about=", ".join(order), end=end)

    printed = [cell(part.order, Value(_decimal(part.end.text)) if part.end else None) for part in verdict.claim.ranking]
    intervals = verdict.ranking.intervals if verdict.ranking else ()
    derived = [cell(part.order, None if part is intervals[-1] else part.end.value) for part in intervals]
    rows = [[i + 1, *pair] for i, pair in enumerate(zip_longest(printed, derived, fillvalue=""))]
    label = f"claim:{context.out.count('claim')}"
    context.out.paragraph(say("{table} shows both rankings, best first.", table=Reference(label)))
    header = [say("Interval"), say("As printed"), say("As derived")]
    caption = say("Rankings of the claim {name}", name=verdict.claim.id)
    context.out.table(caption, *without_empty_columns(header, rows), label)
