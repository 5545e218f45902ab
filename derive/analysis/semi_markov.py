"""Measures of a semi-Markov model in closed form."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy

from derive.algebra import elimination
from derive.algebra.elimination import Row
from derive.algebra.formula import Formula, RationalFormula
from derive.algebra.graphs import reachable
from derive.algebra.numbers import MissingValueError, Number, Values, sign
from derive.algebra.rational import Field, Ratio
from derive.algebra.univariate import coefficients, expansion, written
from derive.analysis import embedded, markov, numerical
from derive.analysis.embedded import INSTANT
from derive.analysis.markov import ChainModel
from derive.analysis.steps import Solution, Step
from derive.errors import InputError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import IMPORTANCE_MEASURES, LIFETIME_MEASURES, Measure, t
from derive.expressions.ordering import is_negative
from derive.expressions.plain import plain
from derive.models.chain import ListedChain, SemiMarkov
from derive.models.model import expressions, mapped
from derive.phrases import Phrase, say

if TYPE_CHECKING:
    from derive.analysis.solver import Solver

_MOST_TERMS_TO_REARRANGE = 40


class Process:
    """A semi-Markov model, its embedded chain, and the Markov chain that has the same means."""

    def __init__(self, name: str, model: SemiMarkov) -> None:
        if any(t in expression.free_symbols for expression in expressions(model)):
            raise UnsupportedError(
                f"a rate, delay or probability of '{name}' depends on the time, but must be constant"
            )
        self.name, self.model = name, model
        self.stays = embedded.stays(model)
        self.equivalent = ChainModel(name, embedded.equivalent_chain(model, self.stays), model)

    def closed_form(self, measure: Measure) -> Formula:
        if measure.measure == "ttf_variance" and not self.equivalent.passage.safe:
            return finished(RationalFormula(self._variance()))
        return finished(markov.closed_form(measure, self.equivalent))

    def at(self, values: Values) -> Process:
        """The process to solve at these values: another one if something is zero there, or if delays race."""
        changed = {}
        delayed = [x.source for x in self.model.transitions if x.after is not None]
        racing = {x.after for x in self.model.transitions if x.after is not None and delayed.count(x.source) > 1}
        for expression in expressions(self.model):
            try:
                direction = sign(expression, values)
            except MissingValueError:
                continue
            if direction < 0:
                raise InputError(f"in '{self.name}', {plain(expression)} is negative at these parameter values")
            if direction == 0 or expression in racing:
                changed[expression] = guarded.substitute(expression, dict(values)) if direction else sympy.S.Zero
        if all(old == new for old, new in changed.items()):
            return self
        return Process(self.name, mapped(self.model, lambda expression: changed.get(expression, expression)))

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
            return {i: found[0] for i, found in elimination.solve(field, rows, states).items()} if rows else {}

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


def _process(solver: Solver, measure: Measure) -> Process:
    name, model = measure.model, solver.model(measure.model)
    assert isinstance(model, SemiMarkov)
    if measure.measure in IMPORTANCE_MEASURES:
        message = f"{measure.measure} is a measure of a system's components, and '{name}' is a semi-Markov model"
        raise UnsupportedError(message)
    return solver.memo(("process", name), lambda: Process(name, model))


def markov_chain(solver: Solver, measure: Measure) -> ChainModel:
    key = ("process as a chain", measure.model, measure.measure in numerical.BEFORE_FAILURE)
    return solver.memo(key, lambda: _process(solver, measure).markov_chain(measure))


def solve(solver: Solver, measure: Measure) -> Solution:
    process = _process(solver, measure)
    if measure.time is not None:
        return markov.solve(solver, measure, markov_chain(solver, measure))
    formula = process.closed_form(measure)

    def value(values: Values) -> Number:
        actual = process.at(values)
        return (formula if actual is process else actual.closed_form(measure)).value(values)

    def steps() -> list[Step]:
        from derive.analysis import semi_markov_steps

        return semi_markov_steps.steps(measure, process, formula)

    method = say("embedded chain and mean stays of a semi-Markov process, solved exactly")
    return Solution(formula, method, steps, tuple(_notes(measure, process, formula)), value)


def approximate(solver: Solver, measure: Measure, values: Values) -> Number:
    if measure.time is not None:
        return numerical.value(measure, markov_chain(solver, measure), values)
    process = _process(solver, measure).at(values)
    if measure.measure == "ttf_variance" or any(rate.has(INSTANT) for rate in process.equivalent.chain.expressions):
        return process.closed_form(measure).value(values)
    return numerical.value(measure, process.equivalent, values)


def _notes(measure: Measure, process: Process, formula: Formula) -> list[Phrase]:
    notes, chain = [], process.equivalent
    if measure.measure in ("mttf", "ttf_variance") and chain.passage.safe:
        chance = process.closed_form(Measure(measure.model, "failure_probability")).expression
        notes.append(say("Failure is not certain: the probability of ever failing is {chance}.", chance=chance))
    if measure.measure not in LIFETIME_MEASURES and len(chain.long_run.classes) > 1:
        notes.append(
            say("The chain has more than one closed class of states, so the result depends on the initial state.")
        )
    if formula.expression.has(sympy.floor):
        x, y = sympy.symbols("x y")
        text = say(
            "Fixed delays race. A factor {factor} is 1 if the delay {x} is the shorter, and 0 if {y} is.",
            factor=sympy.Min(1, sympy.floor(y / x)),
            x=x,
            y=y,
        )
        notes.append(text)
    return notes
