"""The audit of a paper: a summary of the verdicts, then each claim as printed beside what is derived."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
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
from derive.report.differences import marked
from derive.report.parts.findings import WIDEST_SUBJECT, finding, heading, is_doubted, slip, tally, verdicts_of
from derive.report.rounding import with_decimals
from derive.report.symbols import claims_of
from derive.report.terms import Amount, Bold, Run
from derive.spec.claim import Claim
from derive.spec.layout import Item
from derive.verify.verdict import Correction, Verdict, equations

_MOST_FINDINGS = 4


def findings(context: Context) -> list[Phrase]:
    """How many of the spec's claims hold, then what is wrong with each of the first few that do not."""
    verdicts = verdicts_of(context, list(claims_of(context.spec)))
    doubted = list(filter(is_doubted, verdicts))
    named = [finding(context, verdict) for verdict in doubted[:_MOST_FINDINGS]]
    rest = [say("The audit gives the others.")] if len(doubted) > len(named) else []
    return [tally(verdicts), *named, *rest] if verdicts else []


def add_audit(context: Context, item: Item) -> None:
    """A brief audit goes into detail only where a claim does not hold, or is far off."""
    out, verdicts = context.out, verdicts_of(context, item.names)
    label = item.label or f"audit:{out.count('audit')}"
    sources = {verdict.claim.source for verdict in verdicts}
    shared = len(sources) == 1 and "" not in sources
    origin = [say("All are from {source}", source=sources.pop().rstrip(".") + ".")] if shared else []
    out.paragraph(joined([tally(verdicts), *origin, say("{table} gives the verdicts.", table=Reference(label))]))
    if doubted := [finding(context, verdict) for verdict in verdicts if is_doubted(verdict)]:
        out.bullets(doubted)
    header = [say("Claim"), say("Source"), say("Subject"), say("Verdict"), say("Relative error")]
    rows = [_row(context, verdict, shared) for verdict in verdicts]
    out.table(say("Verdicts"), *without_empty_columns(header, rows), label)
    noted = [verdict.claim for verdict in verdicts if verdict.verdict == "holds" and verdict.claim.note]
    if item.detail == "brief" and noted:
        out.paragraph(say("Notes on the claims that hold:"))
        out.bullets([Run((Bold(claim.id), ": ", claim.note)) for claim in noted])
    for verdict in sorted(verdicts, key=lambda verdict: verdict.verdict == "holds"):
        if item.detail == "full" or is_doubted(verdict):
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
    if claim.subject and context.out.fitter.width(claim.subject.shape) <= WIDEST_SUBJECT:
        subject = claim.subject.shape
    error = Amount(verdict.relative_error, digits=2) if verdict.relative_error else ""
    word = _word(verdict) if verdict.verdict == "holds" else Bold(_word(verdict))
    word = Bold(say("holds only in the limit")) if verdict.is_far_off else word
    return [claim.id, _source(claim, shared_source), subject, word, error]


def _add_claim(context: Context, verdict: Verdict, shared_source: bool) -> None:
    out, claim = context.out, verdict.claim
    out.heading(heading(context, verdict), level=2)
    is_in_heading = shared_source or not claim.source
    source = "" if is_in_heading else _source(claim, shared_source)
    opening = [say("This is the claim {name}.", name=claim.id)]
    opening += [say("Source: {source}", source=source.removesuffix(".") + ".")] if source else []
    opening += [Phrase("{note}", (("note", claim.note),))] if claim.note else []
    opening += [say("It is shown at {values}.", values=_settings(verdict.fixed))] if verdict.fixed else []
    out.paragraph(joined(opening))
    if claim.ranking:
        _add_rankings(context, verdict)
    lines = list(_side_by_side(context, verdict))
    out.equations(lines)
    has_boxes = not (claim.printed or claim.chain) and any(
        isinstance(x.right, sympy.Expr) and x.right.has(Shown) for x in lines if x.relation
    )
    sentences = [*(out.first_time(say("Boxes mark where the two differ.")) if has_boxes else ())]
    if not (verdict.counterexample and verdict.reason.template == "The claim is refuted by a counterexample."):
        sentences.append(verdict.reason)
    if verdict.proved and verdict.proved != ({},):
        sentences.append(say("Proved for {members}.", members=_members(verdict.proved)))
    if verdict.refuted and verdict.refuted != ({},):
        sentences.append(say("Refuted for {members}.", members=_members(verdict.refuted)))
    sentences += [verdict.counterexample.text] if verdict.counterexample else []
    if verdict.relative_error and verdict.relative_error.decimal:
        error = Amount(verdict.relative_error, digits=3)
        sentences.append(say("The relative error at the given values is {error}.", error=error))
    sentences += [slip(hint) if isinstance(hint, Correction) else hint for hint in verdict.hints]
    out.paragraph(joined(sentences))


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
    stated = _stated(claim)
    subject = claim.subject.shape if claim.subject else Quantity("x")
    if context.out.fitter.width(subject) > WIDEST_SUBJECT:
        yield Equation(Quantity("x"), subject)
        subject = Quantity("x")
    printed, derived = _tagged(context, stated, subject), _tagged(context, say("derived"), subject)
    relation = "approx" if claim.form in ("approximation", "number", "rounded") else "=="
    if verdict.correction:
        corrected = _tagged(context, say("corrected"), subject)
        yield from _corrected(context, verdict, verdict.correction, (printed, corrected), relation)
        return
    right = verdict.also or verdict.compact or verdict.derived
    if verdict.verdict == "fails" and right and not (right.where or claim.where) and _are_alike(verdict.read, right):
        yield Equation(printed, _marked(context, verdict.read, right.expression), relation=relation)
        yield Equation(derived, _marked(context, right.expression, verdict.read), relation=relation)
        return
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
    elif right and claim.subject:
        yield from _derived(context, derived, right, relation, dict(claim.where))


def _marked(context: Context, shape: sympy.Expr, other: sympy.Expr) -> sympy.Expr:
    fitter = context.out.fitter
    return as_written(marked(shape, other, lambda part: fitter.width(part) <= fitter.room / 2))


def _are_alike(printed: sympy.Basic | None, right: Formula) -> bool:
    """Whether most of each formula is in the other, so that boxes round the rest tell something."""
    if right.size > LONGEST_FORMULA_SHOWN or not all(isinstance(x, sympy.Expr) for x in (printed, right.expression)):
        return False
    pairs = (printed, right.expression), (right.expression, printed)
    return all(2 * sympy.count_ops(marked(x, y, lambda _: True)) > sympy.count_ops(x) for x, y in pairs)


def _corrected(
    context: Context, verdict: Verdict, correction: Correction, lefts: tuple[Shown, Shown], relation: str
) -> Iterator[Equation]:
    """The formula and each of its definitions, twice where the correction changes it."""
    written = {name: context.spec.defines.get(name.name) for name, _ in correction.definitions}
    written |= dict(verdict.claim.where)
    rows = [(None, verdict.read, correction.shape), *((x, written[x], new) for x, new in correction.definitions)]
    for name, old, new in rows:
        sign = relation if name is None else "=="
        if old == new:
            yield Equation(lefts[0] if name is None else name, as_written(old), relation=sign)
            continue
        if name is not None:
            lefts = _tagged(context, _stated(verdict.claim), name), _tagged(context, say("corrected"), name)
        yield Equation(lefts[0], _marked(context, old, new), relation=sign)
        yield Equation(lefts[1], _marked(context, new, old), relation=sign)


def _stated(claim: Claim) -> Phrase:
    return say("printed") if claim.source or claim.equation else say("claimed")


def _derived(
    context: Context, left: Shown, formula: Formula, relation: str, known: Mapping[sympy.Symbol, sympy.Basic]
) -> Iterator[Equation]:
    if formula.size > LONGEST_FORMULA_SHOWN:
        place = context.out.words(say("see {file}", file=context.out.side_file(formula)))
        yield Equation(left, Shown(lambda out: out.text(place)), relation="")
        return
    names: dict[sympy.Symbol, sympy.Symbol] = {}
    lines = []
    for name, written in formula.where:
        body = written.xreplace(names)
        twin = sympy.Symbol(name.name)
        if twin in known and sympy.expand(known[twin].doit() - body) == 0:
            names[name] = twin
            continue
        if isinstance(name, Quantity):
            names[name] = context.names.numbered(name, body, {x.name for x, _ in formula.where})
        lines.append(Equation(names.get(name, name), body))
    yield from (Equation(left, formula.expression.xreplace(names), relation=relation), *lines)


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
