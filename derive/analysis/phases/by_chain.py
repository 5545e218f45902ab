"""A mission as one Markov chain, which at each change of phase loses the states that are down in the next."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy
from flint import fmpq

from derive.algebra.balls.evaluation import Number, Values, evaluate
from derive.algebra.chains.numeric import check_operations
from derive.algebra.chains.numeric.exponential import Exponential
from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains.chain_model import ChainModel, zero_at
from derive.analysis.chains.transient import Transient
from derive.analysis.phases.timeline import ByPhases, Lines
from derive.analysis.route import Context
from derive.analysis.systems import chains
from derive.analysis.validity import Premises
from derive.errors import NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import t
from derive.models.chain import Chain, merged
from derive.models.phases import during
from derive.models.scheduled import PhasedMission
from derive.models.state_space import Space, Status, system_chain
from derive.phrases import Phrase, say

# Each state of a phase has a line with a term for each root.
_MOST_STATES_IN_A_FORMULA = 8
_PRODUCTS_IN_AN_EXPONENTIAL = 600


def _phase_chains(context: Context, mission: PhasedMission) -> list[Chain]:
    """The chain of each phase. All have the same states, since the rates that change are symbols while it is built."""
    unknown = {name: sympy.Dummy() for phase in mission.phases for name, _ in phase.failure}
    for cause in mission.system.common_cause:
        unknown |= {name: unknown[cause.members[0]] for name in cause.members if cause.members[0] in unknown}
    general = replace(mission.phases[0], failure=tuple(unknown.items()))
    system = replace(during(mission, general), structure=mission.system.structure, fail_while_down=True)
    whole = system_chain(system, True, lumped=False) if system.has_rates else chains.build(context, system, True)
    found = []
    for phase in mission.phases:
        space = Space(during(mission, phase), lumped=False)
        own = {unknown[x.name]: x.rates.failure for x in space.groups if x.rates and x.name in unknown}
        statuses = (Status(state.values, frozenset(state.switching)) for state in whole.states)
        down = frozenset(i for i, status in enumerate(statuses) if not space.is_up(status))
        rates = tuple(merged((j, rate.xreplace(own)) for j, rate in row.items()) for row in whole.rates)
        found.append(replace(whole, rates=rates, down=down))
    return _lumped(found)


def _lumped(stages: list[Chain]) -> list[Chain]:
    """States that no phase can tell apart, now or later, become one."""
    first = stages[0]

    def numbered(mark: Callable[[int], Hashable]) -> list[int]:
        numbers: dict[Hashable, int] = {}
        return [numbers.setdefault(mark(i), len(numbers)) for i in range(len(first.states))]

    def row(chain: Chain, i: int) -> dict[int, sympy.Expr]:
        return merged(((place[j], rate) for j, rate in chain.rates[i].items()), place[i])

    place, coarser = numbered(lambda i: tuple(i in chain.down for chain in stages)), None
    while place != coarser:
        finer = numbered(lambda i: (place[i], *(frozenset(row(chain, i).items()) for chain in stages)))  # noqa: B023
        coarser, place = place, finer
    classes: dict[int, list[int]] = {}
    for i, number in enumerate(place):
        classes.setdefault(number, []).append(i)
    states = tuple(replace(first.states[members[0]], members=len(members)) for members in classes.values())
    initial = merged((place[i], share) for i, share in first.initial.items())
    return [
        Chain(
            states,
            tuple(row(chain, members[0]) for members in classes.values()),
            initial,
            frozenset(place[i] for i in chain.down),
            first.variables,
        )
        for chain in stages
    ]


@dataclass(eq=False)
class ByJumps(ByPhases):
    """The probabilities of the states are carried from the end of one phase to the start of the next."""

    @cached_property
    def stages(self) -> list[Chain]:
        """The chain of each phase."""
        return self.context.memo(("phase chains", self.measure.model), lambda: _phase_chains(self.context, self.model))

    def method(self) -> Phrase:
        return say("Kolmogorov equations of a Markov chain, solved phase by phase")

    def premises(self) -> Premises:
        """The formula is continuous in the rates, so it holds wherever it has a value."""
        return frozenset()

    def survivals(self, spans: Sequence[sympy.Expr], counts: Sequence[int], lines: Lines) -> list[sympy.Expr]:
        if any(len(chain.up) > _MOST_STATES_IN_A_FORMULA for chain in self.stages[: len(spans)]):
            raise NoClosedFormError("a phase has too many states for a formula that could be read")
        found, shares = [], dict(self.stages[0].initial)
        for count, (phase, chain, span) in enumerate(zip(self.model.phases, self.stages, spans, strict=False), 1):
            at_the_end = self._evolution(chain, shares, span, lines)
            if count in counts:
                found.append(at_the_end(chain.up))
            shares = {}
            for i in sorted(chain.up & self.stages[count].up) if count < len(spans) else ():
                meaning = say("the probability of ending phase {name} in state {i}", name=phase.name, i=i)
                shares[i] = lines.named(f"P_{phase.name}_{i}", at_the_end(frozenset({i})), meaning)
        return found

    def _evolution(
        self, chain: Chain, shares: dict[int, sympy.Expr], span: sympy.Expr, lines: Lines
    ) -> Callable[[frozenset[int]], sympy.Expr]:
        """Gives the probability of ending a phase in some states, without having been down."""
        start = {i: share for i, share in shares.items() if i in chain.up and share != 0}
        if not start:
            return lambda _: sympy.S.Zero
        model = ChainModel(self.measure.model, replace(chain, initial=start), self.model)
        transient = Transient(self.context, model, stopped=True)

        def probability(states: frozenset[int]) -> sympy.Expr:
            formula = transient.inverter.formula(transient.inverter.inverse(transient.of_states(states)))
            return lines.adopted(Formula(guarded.substitute(formula.expression, {t: span}), formula.where))

        return probability

    def survival_at(self, spans: Sequence[sympy.Expr], values: Values, numeric: bool) -> Number:
        shares = {i: evaluate(share, values) for i, share in self.stages[0].initial.items()}
        for chain, span in zip(self.stages, spans, strict=False):
            shares = {i: share for i, share in shares.items() if i in chain.up}
            if shares and (time := evaluate(span, values)) != 0:
                shares = _evolved(
                    chain.without(zero_at(self.measure.model, chain.expressions, values)), shares, time, values
                )
        return sum(shares.values(), fmpq(0))


def _evolved(chain: Chain, shares: dict[int, Number], time: Number, values: Values) -> dict[int, Number]:
    place = {state: i for i, state in enumerate(sorted(chain.up))}
    check_operations(_PRODUCTS_IN_AN_EXPONENTIAL * len(place) ** 3)
    rows = (merged((place.get(j, len(place)), rate) for j, rate in chain.rates[i].items()) for i in place)
    rates = [{j: evaluate(rate, values) for j, rate in row.items()} for row in rows]
    start, each = {place[i]: share for i, share in shares.items()}, [{i: fmpq(1)} for i in place.values()]
    return dict(zip(place, Exponential([*rates, {}], start, each, False).at(time), strict=True))
