"""The outcome of an audit in words: the tally, a sentence on each claim in doubt, and the heading of its section."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from derive.expressions.atoms import Measure
from derive.phrases import Phrase, joined, say, together
from derive.report.context import Context
from derive.report.symbols import claims_of
from derive.report.terms import Amount, in_words, measure_name, model_title
from derive.spec.claim import Claim
from derive.verify import check
from derive.verify.verdict import Correction, Verdict

WIDEST_SUBJECT = 12.0  # em
_LONGEST_HINT = 160
_LONGEST_TITLE = 36


def verdicts_of(context: Context, names: Sequence[str]) -> list[Verdict]:
    """Each claim is checked once in a report."""
    claims, checked = claims_of(context.spec), partial(check, context.solvers, values=context.values())
    return [context.once(("verdict", name), partial(checked, claims[name])) for name in names]


def is_doubted(verdict: Verdict) -> bool:
    """Whether a reader must be warned of the claim."""
    return verdict.verdict != "holds" or verdict.is_far_off


def tally(verdicts: Sequence[Verdict]) -> Phrase:
    """One sentence, which leaves out what there is none of."""
    counts, total = Counter(str(verdict.verdict) for verdict in verdicts), len(verdicts)
    if counts["holds"] == total:
        return say("The claim holds.") if total == 1 else say("All {count} claims hold.", count=total)
    if counts["fails"] == total > 1:
        return say("None of the {count} claims holds.", count=total)
    if total == 1:
        return say("One claim was checked.")
    outcomes = {
        "holds": say("proves {count}", count=counts["holds"]),
        "fails": say("refutes {count}", count=counts["fails"]),
        "undecided": say("leaves {count} undecided", count=counts["undecided"]),
    }
    found = together([phrase for word, phrase in outcomes.items() if counts[word]])
    return say("Of the {count} claims, the audit {outcomes}.", count=total, outcomes=found)


def heading(context: Context, verdict: Verdict) -> Phrase:
    """Such as "Reliability of the pair: equation (17) does not hold"."""
    claim = verdict.claim
    if verdict.is_far_off:
        outcome = say("{what} holds only in the limit", what=_what(claim))
    else:
        outcome = {
            "holds": say("{what} holds", what=_what(claim)),
            "fails": say("{what} does not hold", what=_what(claim)),
            "undecided": say("{what} could not be decided", what=_what(claim)),
        }[verdict.verdict]
    return say("{about}: {outcome}", about=_topic(context, claim), outcome=outcome)


def _topic(context: Context, claim: Claim) -> Phrase | str:
    subject = claim.subject.meaning if claim.subject else None
    if not isinstance(subject, Measure) or not subject.kind.title:
        words = in_words(claim.id)
        return words[:1].upper() + words[1:]
    if len(context.spec.models) == 1:
        return measure_name(subject)
    title = model_title(context.spec, subject.model)
    title = title if len(title) <= _LONGEST_TITLE else in_words(subject.model)
    return say(
        "{measure} ({about})",
        measure=measure_name(subject),
        about=title[:1].lower() + title[1:] if title[1:2].islower() else title,
    )


def _what(claim: Claim) -> Phrase:
    if claim.equation[:1].isdigit():
        return say("equation ({number})", number=claim.equation)
    kinds = {
        "number": say("the stated value"),
        "approximation": say("the approximation"),
        "inequality": say("the inequality"),
        "condition": say("the condition"),
        "ranking": say("the ranking"),
        "generator": say("the generator matrix"),
        "kolmogorov": say("the system of equations"),
    }
    kind = kinds.get(claim.form, say("the formula"))
    return say("{what} ({equation})", what=kind, equation=claim.equation) if claim.equation else kind


def slip(correction: Correction) -> Phrase:
    """The correction without the formula that it leads to."""
    if len(correction.slips) == 1:
        return say("The slip is that {slip}.", slip=correction.slips[0])
    return say(
        "One slip is that {first}. The other is that {second}.", first=correction.slips[0], second=correction.slips[1]
    )


def finding(context: Context, verdict: Verdict) -> Phrase:
    """The verdict, and the most telling thing that is known of its cause."""
    if verdict.correction:
        cause = [slip(verdict.correction)]
    elif verdict.claim.printed and verdict.value is not None:
        cause = [say("It is {value}, not {number}.", value=verdict.value, number=verdict.claim.printed.text)]
    elif verdict.is_far_off and verdict.largest_error:
        cause = [say("Its relative error reaches {error}.", error=Amount(verdict.largest_error, digits=2))]
    else:
        example = [verdict.counterexample.text] if verdict.counterexample else []
        cause = [x for x in (*verdict.hints, *example, verdict.reason) if len(str(x)) <= _LONGEST_HINT][:1]
    return joined([Phrase("{heading}.", (("heading", heading(context, verdict)),)), *cause])
