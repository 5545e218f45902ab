"""A semi-Markov process in which no two delays race, and its measures in closed form."""

import sympy

from derive.algebra.chains.exact import linear_systems
from derive.algebra.chains.exact.linear_systems import Row
from derive.algebra.graphs import reachable
from derive.algebra.rational import Field, Ratio
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.algebra.symbolic.univariate import coefficients, expansion, written
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.semi_markov import embedded
from derive.analysis.semi_markov.embedded import INSTANT
from derive.errors import UnsupportedError
from derive.expressions.atoms import Measure
from derive.expressions.ordering import is_negative
from derive.models.chain import ListedChain, SemiMarkov

_MOST_TERMS_TO_REARRANGE = 40


class Process:
    """A semi-Markov model in which no two delays race, with the Markov chain that has the same means."""

    def __init__(self, name: str, model: SemiMarkov) -> None:
        self.name, self.model = name, model
        self.stays = embedded.stays(model)
        self.equivalent = ChainModel(name, embedded.equivalent_chain(model, self.stays), model)

    def closed_form(self, measure: Measure) -> Formula:
        """A measure of the long run or of the lifetime."""
        if measure.measure == "ttf_variance" and not self.equivalent.passage.safe:
            return finished(RationalFormula(self._variance()))
        return finished(self.equivalent.closed_form(measure))

    def _variance(self) -> Ratio:
        """The second moments solve (I - P)M = b, where b_i = E[S²] + 2 Σ E[S; j is next] m_j for the stay S in i."""
        refuse_variance_of_means(self.name, self.model)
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
        model, stopped = self.model, measure.kind.ends_at_failure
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


def refuse_variance_of_means(name: str, model: SemiMarkov) -> None:
    """A model with `sojourn` has no second moments."""
    if model.sojourn:
        message = f"the variance needs the distribution of each stay, and '{name}' gives only the means"
        raise UnsupportedError(message, hint="Describe the transitions with 'rate' and 'after'.")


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
