"""Measures of a semi-Markov model in closed form."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

import sympy

from derive.algebra.balls.evaluation import MissingValueError, Number, Values, sign
from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.graphs import reachable
from derive.algebra.rational import Field, Ratio
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.algebra.symbolic.univariate import coefficients, expansion, written
from derive.analysis.chains import markov, numerical
from derive.analysis.chains.markov import ChainModel
from derive.analysis.explain.steps import Solution, Step
from derive.analysis.semi_markov import embedded
from derive.analysis.semi_markov.embedded import INSTANT, Case
from derive.errors import InputError, NoClosedFormError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import IMPORTANCE_MEASURES, LIFETIME_MEASURES, Measure
from derive.expressions.ordering import is_negative
from derive.expressions.plain import plain
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.model import expressions, mapped
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_MOST_TERMS_TO_REARRANGE = 40
_MOST_CASES = 16


class Process:
    """A semi-Markov model in which no two delays race, with the Markov chain that has the same means."""

    def __init__(self, name: str, model: SemiMarkov) -> None:
        self.name, self.model = name, model
        self.stays = embedded.stays(model)
        self.equivalent = ChainModel(name, embedded.equivalent_chain(model, self.stays), model)

    def closed_form(self, measure: Measure) -> Formula:
        if measure.measure == "ttf_variance" and not self.equivalent.passage.safe:
            return finished(RationalFormula(self._variance()))
        return finished(markov.closed_form(measure, self.equivalent))

    def _variance(self) -> Ratio:
        """The second moments solve (I - P)M = b, where b_i = E[S²] + 2 Σ E[S; j is next] m_j for the stay S in i."""
        if self.model.sojourn:
            message = f"the variance needs the distribution of each stay, and '{self.name}' gives only the means"
            raise UnsupportedError(message, hint="Describe the transitions with 'rate' and 'after'.")
        states = self.equivalent.passage.states
        stays = {state: self.stays[state] for state in states}
        parts = [x for s in stays.values() for x in (s.mean, s.square, *s.jumps.values(), *(s.before or {}).values())]
        field = Field([*parts, *self.model.initial.values()])

        def solved(rewards: dict[int, Ratio]) -> dict[int, Ratio]:
            rows = {
                i: Row(
                    {j: field(p) for j, p in stay.jumps.items() if j in stays and j != i},
                    field.sum(field(p) for j, p in stay.jumps.items() if j not in stays),
                    [rewards[i]],
                )
                for i, stay in stays.items()
            }
            return {i: found[0] for i, found in linear_systems.solve(field, rows, states).items()} if rows else {}

        means = solved({i: field(stay.mean) for i, stay in stays.items()})
        mixed = {
            i: field.sum(field(part) * means[j] for j, part in (stay.before or {}).items() if j in stays)
            for i, stay in stays.items()
        }
        squares = solved({i: field(stay.square) + mixed[i] + mixed[i] for i, stay in stays.items()})
        mean, square = (
            field.sum(field(share) * moments[i] for i, share in self.model.initial.items() if i in stays)
            for moments in (means, squares)
        )
        return square - mean * mean

    def markov_chain(self, measure: Measure) -> ChainModel:
        """The model as a Markov chain, which it is for a measure in time if no fixed delay comes into play."""
        model, stopped = self.model, measure.measure in numerical.BEFORE_FAILURE
        hint = "Long-run measures and mttf can be derived."
        if model.sojourn:
            message = (
                f"{measure.measure} in time needs the distribution of each stay, and '{self.name}' gives only means"
            )
            raise UnsupportedError(message, hint=hint)
        chain = self.equivalent.chain
        visited = reachable((chain.absorbing() if stopped else chain).rates, chain.initial)
        visited -= model.down if stopped else set()
        for x in model.transitions:
            if x.after is not None and x.source in visited:
                raise UnsupportedError(
                    f"{measure.measure} in time cannot be derived for '{self.name}': the fixed delay out of the state "
                    f"'{model.states[x.source].name}' makes it piecewise, with no rational Laplace transform",
                    hint=f"{hint} For a measure in time, replace the delay by a chain of stages with rates.",
                )
        kept = tuple(x for x in model.transitions if x.source in visited)
        listed = ListedChain(model.states, kept, model.initial, model.down)
        return ChainModel(f"{self.name} (Markov)", listed.chain(), listed)


def finished(formula: Formula) -> Formula:
    """In the limit of stays of no length, and with e^x·(a - b·e^-x) as a·e^x - b where that is shorter."""
    formula = _without_instants(formula)
    if not isinstance(formula, RationalFormula) or formula.terms > _MOST_TERMS_TO_REARRANGE:
        return formula
    ratio = formula.ratio
    for generator in ratio.field.generators:
        if isinstance(generator, sympy.exp):
            sides = [coefficients(ratio.field, part, generator) for part in (ratio.numerator, ratio.denominator)]
            degree = max(map(len, sides)) - 1
            for shift in (0, degree) if degree > 0 else ():
                above, below = (
                    sympy.factor_terms(sympy.Add(*(written(c) * generator ** (k - shift) for k, c in enumerate(side))))
                    for side in sides
                )
                if not is_negative(above / below):
                    formula = min(formula, Formula(above / below), key=lambda form: form.size)
    return formula


def _without_instants(formula: Formula) -> Formula:
    if not isinstance(formula, RationalFormula) or INSTANT not in formula.symbols:
        return formula
    order, terms = expansion(formula.ratio, INSTANT)
    return RationalFormula(next(terms)) if order == 0 else Formula(sympy.oo if order < 0 else sympy.S.Zero)


def _cases(solver: Solver, measure: Measure) -> list[tuple[Case, Process]]:
    name, model = measure.model, _model(solver, measure)

    def listed() -> list[tuple[Case, Process]]:
        return [(case, Process(name, case.model)) for case in islice(embedded.cases(model), _MOST_CASES + 1)]

    return solver.memo(("cases", name), listed)


def _model(solver: Solver, measure: Measure) -> SemiMarkov:
    name, model = measure.model, solver.model(measure.model)
    assert isinstance(model, SemiMarkov)
    if measure.measure in IMPORTANCE_MEASURES:
        message = f"{measure.measure} is a measure of a system's components, and '{name}' is a semi-Markov model"
        raise UnsupportedError(message)
    return model


def _at(solver: Solver, measure: Measure, values: Values) -> Process:
    """The process to solve at these values: a new one if something is zero there, or if delays race."""
    model, cases = _model(solver, measure), _cases(solver, measure)
    changed = {}
    for expression in expressions(model):
        try:
            direction = sign(expression, values)
        except MissingValueError:
            continue
        if direction < 0:
            raise InputError(f"in '{measure.model}', {plain(expression)} is negative at these parameter values")
        if direction == 0 and expression != 0:
            changed[expression] = sympy.S.Zero
    if len(cases) == 1 and not changed:
        return cases[0][1]
    delayed = [x.source for x in model.transitions if x.after is not None]
    for x in model.transitions:
        if x.after is not None and delayed.count(x.source) > 1:
            sign(x.after, values)  # the race cannot be decided without a value
            changed.setdefault(x.after, guarded.substitute(x.after, dict(values)))
    return Process(measure.model, next(embedded.cases(mapped(model, lambda x: changed.get(x, x)))).model)


def markov_chain(solver: Solver, measure: Measure) -> ChainModel:
    key = ("process as a chain", measure.model, measure.measure in numerical.BEFORE_FAILURE)
    return solver.memo(key, lambda: _cases(solver, measure)[0][1].markov_chain(measure))


def solve(solver: Solver, measure: Measure) -> Solution:
    cases = _cases(solver, measure)
    if measure.time is not None:
        return markov.solve(solver, measure, markov_chain(solver, measure))
    process = cases[0][1]
    formula = process.closed_form(measure) if len(cases) == 1 else _by_cases(solver, measure, cases)

    def value(values: Values) -> Number:
        actual = _at(solver, measure, values)
        return (formula if actual is process else actual.closed_form(measure)).value(values)

    def steps() -> list[Step]:
        from derive.analysis.explain import semi_markov_steps

        if len(cases) > 1:
            return semi_markov_steps.by_cases(measure, _model(solver, measure), [case for case, _ in cases], formula)
        return semi_markov_steps.steps(measure, _model(solver, measure), process, formula, solver.fresh)

    method = say("embedded chain and mean sojourn times of a semi-Markov process, solved exactly")
    return Solution(formula, method, steps, tuple(_notes(measure, process) if len(cases) == 1 else ()), value)


def _by_cases(solver: Solver, measure: Measure, cases: Sequence[tuple[Case, Process]]) -> Formula:
    """Each case is solved by itself, since the loser of a race may cut states off."""
    refusal = NoClosedFormError("no one formula covers every way in which the races between fixed delays can end")
    if len(cases) > _MOST_CASES:
        raise refusal
    try:
        results = [process.closed_form(measure).expression for _, process in cases]
    except UnsupportedError:
        raise refusal from None
    if sympy.oo in results:
        raise refusal
    names = [solver.fresh(f"F_{k}") for k in range(1, len(cases) + 1)]
    total = sympy.Add(*(case.indicator * name for (case, _), name in zip(cases, names, strict=True)))
    return Formula(total, zip(names, results, strict=True))


def approximate(solver: Solver, measure: Measure, values: Values) -> Number:
    if measure.time is not None:
        return numerical.value(measure, markov_chain(solver, measure), values)
    process = _at(solver, measure, values)
    if measure.measure == "ttf_variance" or any(rate.has(INSTANT) for rate in process.equivalent.chain.expressions):
        return process.closed_form(measure).value(values)
    return numerical.value(measure, process.equivalent, values)


def _notes(measure: Measure, process: Process) -> list[Phrase]:
    notes, chain = [], process.equivalent
    if measure.measure in ("mttf", "ttf_variance") and chain.passage.safe:
        chance = process.closed_form(Measure(measure.model, "failure_probability")).expression
        notes.append(say("Failure is not certain: the probability of ever failing is {chance}.", chance=chance))
    if measure.measure not in LIFETIME_MEASURES and len(chain.long_run.classes) > 1:
        notes.append(
            say("The chain has more than one closed class of states, so the result depends on the initial state.")
        )
    return notes
