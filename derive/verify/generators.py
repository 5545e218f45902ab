"""Claims that a printed generator matrix, or a system of Kolmogorov equations, is the model's."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import sympy

from derive.errors import InputError, suggest
from derive.phrases import Phrase, say
from derive.spec.claim import PrintedChain
from derive.verify.case import Case
from derive.verify.identities import check_identity
from derive.verify.proofs import prove_equal
from derive.verify.verdict import Finding

Rates = Mapping[tuple[int, int], sympy.Expr]
_MOST_NUMBERINGS = 20_000
_MOST_ENTRIES_NAMED = 6


def check_generator(case: Case, printed: PrintedChain) -> Finding:
    """Entry by entry, allowing for a transposed matrix and for another numbering of the states."""
    chain = case.solver.chain(printed.model).chain
    names = [state.name for state in chain.states]
    for state in printed.states:
        if state not in names:
            raise InputError(f"'{printed.model}' has no state '{state}'", hint=suggest(state, names, "states"))
    if printed.order != len(names):
        reason = say(
            "The printed chain has {printed} states and the model's has {derived}, so they cannot be compared.",
            printed=printed.order,
            derived=len(names),
        )
        return Finding("undecided", reason, states=tuple(names))
    order = [names.index(state) for state in printed.states or names]
    states = tuple(names[i] for i in order)
    whole, stopped = (sympy.ImmutableMatrix(c.generator().extract(order, order)) for c in (chain, chain.absorbing()))
    matrix, other = (stopped, whole) if printed.absorbing else (whole, stopped)
    matcher = _Matcher(case)
    rates = {place: case.exact(rate) for place, rate in printed.rates.items()}
    readings = [rates]
    if case.claim.form == "generator":
        readings.append({(j, i): rate for (i, j), rate in rates.items()})

    def finding(verdict: str, reason: Phrase, **more: object) -> Finding:
        return Finding(verdict, reason, generator=matrix, states=states, **more)  # type: ignore[arg-type]

    if not matcher.mismatches(rates, matrix):
        return finding("holds", say("Each printed rate minus the model's cancels to zero."))
    if not matcher.mismatches(readings[-1], matrix):
        return finding("holds", say("It is the model's generator in the transposed form, whose columns sum to zero."))
    for reading in readings if not printed.states else ():
        if numbering := matcher.renumbering(reading, matrix):
            reason = say(
                "It is right if the paper's states are, in order: {states}. If they are, list them under 'states'.",
                states=tuple(states[i] for i in numbering),
            )
            return finding("undecided", reason)
    if matcher.steps > _MOST_NUMBERINGS:
        return finding("undecided", say("The paper may number its states differently. List them under 'states'."))
    rates = min(readings, key=lambda reading: len(matcher.mismatches(reading, matrix)))
    wrong = [(place, check_identity(case, matrix[place], rates[place])) for place in matcher.mismatches(rates, matrix)]
    refuted = [(place, found) for place, found in wrong if found.verdict == "fails"]
    if not refuted:
        return finding("undecided", wrong[0][1].reason)
    hints = [_wrong_entry(place, states, rates, matrix) for place, _ in refuted[:_MOST_ENTRIES_NAMED]]
    if any(not matcher.mismatches(reading, other) for reading in readings):
        if printed.absorbing:
            hints = [say("It is right for the chain that is repaired from its down states.")]
        else:
            hints = [say("It is right for the chain that stops in its down states.")]
    reason = _wrong_entry(refuted[0][0], states, rates, matrix)
    hints = [hint for hint in hints if hint != reason]
    return finding("fails", reason, counterexample=refuted[0][1].counterexample, hints=tuple(hints))


def _wrong_entry(place: tuple[int, int], states: Sequence[str], rates: Rates, matrix: sympy.Matrix) -> Phrase:
    return say(
        "The entry from state {source} to state {target} is printed as {printed}, and should be {correct}.",
        source=states[place[0]],
        target=states[place[1]],
        printed=rates[place],
        correct=matrix[place],
    )


class _Matcher:
    def __init__(self, case: Case) -> None:
        self.steps = 0
        self.equal = cache(lambda one, other: one == other or prove_equal(one, other, case.ranges) is not None)

    def mismatches(self, rates: Rates, matrix: sympy.Matrix) -> list[tuple[int, int]]:
        return [place for place in sorted(rates) if not self.equal(rates[place], matrix[place])]

    def renumbering(self, rates: Rates, matrix: sympy.Matrix) -> list[int] | None:
        """The model's state for each of the paper's, if some such choice makes every entry right."""
        entries = matrix.tolist()

        def extended(chosen: list[int]) -> Iterator[list[int]]:
            last = len(chosen)
            if last == matrix.rows:
                yield chosen
            for state in range(matrix.rows):
                if state not in chosen and self.steps <= _MOST_NUMBERINGS:
                    self.steps += 1
                    trial = [*chosen, state]
                    places = (place for i in range(last + 1) for place in ((i, last), (last, i)) if place in rates)
                    if all(self.equal(rates[i, j], entries[trial[i]][trial[j]]) for i, j in places):
                        yield from extended(trial)

        return next(extended([]), None)
