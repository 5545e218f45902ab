"""The value of any measure of a Markov chain, without a formula."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from flint import arb, ctx, fmpq

from derive import limits
from derive.algebra.balls.estimates import Watched, watched
from derive.algebra.balls.evaluation import Number, Values, complement, evaluate, time_of
from derive.algebra.chains.numeric import Vector, check_operations
from derive.algebra.chains.numeric.exponential import Exponential
from derive.algebra.chains.numeric.occupation import PRECISION_FOR_THE_SMALLEST, Occupation
from derive.algebra.graphs import closed_classes, predecessors, reachable
from derive.analysis.chains.chain_model import ChainModel
from derive.errors import LimitError, UndefinedError, UnsupportedError
from derive.expressions.atoms import Measure, t
from derive.measures import MEASURES
from derive.models.chain import Chain

T = TypeVar("T")
# Rates, initial probabilities, rewards, and whether the rewards are summed over time.
_Problem = tuple[Sequence[Vector], Vector, Sequence[Vector], bool]
# The matrix exponential in balls gives any number of digits, and takes about 0.3 s at this size.
MOST_STATES_DENSE = 64
_MACHINE_BITS = 10, 64  # the accuracy of what comes from arrays; balls give at least 128 bits
_FEWEST_BITS = 30
_PRODUCTS_IN_AN_EXPONENTIAL = 600  # some sixty products of balls, each worth ten of machine numbers
_POINTS_KEPT = 2
_VALUES_KEPT = 1000


def value(measure: Measure, model: ChainModel, values: Values, all_digits: bool = False) -> Number:
    """With `all_digits`, a measure in time takes the route whose error shrinks with the working precision."""
    known = _known_of(model)
    point = tuple(values.get(symbol) for symbol in known.symbols)
    if measure.kind.is_of_rewards:
        return _earned(measure, model.at(values), known.at(model, point, values), values, all_digits)
    key = measure, point, measure.time and values.get(t), all_digits
    if key in known.final:
        return known.final[key].use()
    found = watched(lambda: _measure(measure, model, known.at(model, point, values), values, all_digits))
    number = found.use()
    large = len(model.chain.states) > MOST_STATES_DENSE and not all_digits
    if large and isinstance(number, arb) and _MACHINE_BITS[0] < _bits_of_the_smaller_share(number) < _MACHINE_BITS[1]:
        _keep(known.final, key, found, _VALUES_KEPT)
    return number


def occupancy(model: ChainModel, values: Values, until_failure: bool) -> dict[int, Number]:
    """The share of the long run in each state, or the mean time in each before the first failure."""
    known = _known_of(model)
    chain = known.at(model, tuple(values.get(symbol) for symbol in known.symbols), values)
    if not until_failure:
        return chain.kept(("long run", ctx.prec), chain._distribution)
    visited, safe = model.before_failure
    return chain.times(frozenset(visited) - safe, chain.initial)


def _bits_of_the_smaller_share(number: arb) -> int:
    return int(min(number.rel_accuracy_bits(), (1 - number).rel_accuracy_bits() if number < 1 else math.inf))


def _earned(measure: Measure, model: ChainModel, chain: _NumericChain, values: Values, all_digits: bool) -> Number:
    numbers = {gain: evaluate(gain, values) for gain in set(model.gains.values())}
    if any(isinstance(number, float) for number in numbers.values()):
        raise UndefinedError("a reward is infinite at these parameter values")
    gains, is_total = {state: numbers[gain] for state, gain in model.gains.items()}, measure.measure == "accumulated"
    time = math.inf if measure.time is None else time_of(values)
    if not isinstance(time, float):
        key = measure, is_total, ctx.prec, *(values.get(x) for gain in numbers for x in gain.free_symbols)
        return chain.earned(key, gains, is_total, time, all_digits)
    if is_total and measure.time is not None:
        raise UndefinedError("the total up to a time needs a finite time")
    if not is_total:
        times = chain.kept(("long run", ctx.prec), chain._distribution)
    elif model.earning_states is None:
        return math.inf
    else:
        times = chain.times(frozenset(model.earning_states), chain.initial)
    return sum((share * gains[state] for state, share in times.items() if state in gains), fmpq(0))


def _measure(measure: Measure, model: ChainModel, chain: _NumericChain, values: Values, all_digits: bool) -> Number:
    name = measure.measure
    if name == "ttf_variance" and model.in_steps and not isinstance(mean := chain.lifetime("mttf"), float):
        return chain.lifetime(name) - mean
    if measure.kind.horizon == "lifetime":
        return _despite_underflow(lambda: chain.lifetime(name))
    if name == "failure_frequency":
        return _despite_underflow(chain.frequency)
    states = chain.kept(measure, lambda: model.counted(measure))
    time = math.inf if measure.time is None else time_of(values)
    if not isinstance(time, float):
        return chain.in_time(name, states, time, all_digits)
    if name == "hazard":
        raise UndefinedError("the hazard rate needs a finite time")
    if measure.kind.ends_at_failure:
        return chain.lifetime("failure_probability" if name == "unreliability" else "survival")
    return _despite_underflow(lambda: chain.long_run(states))


def _despite_underflow(compute: Callable[[], Number]) -> Number:
    number = compute()
    if not isinstance(number, arb) or number.rel_accuracy_bits() >= _FEWEST_BITS:
        return number
    with ctx.workprec(max(ctx.prec, PRECISION_FOR_THE_SMALLEST)):
        return compute()


def check_constant_rates(model: ChainModel) -> None:
    """Refuses a chain with a rate that depends on the time."""
    if any(t in expression.free_symbols for expression in model.chain.expressions):
        raise UnsupportedError(f"a rate of '{model.name}' depends on the time, but a Markov chain needs constant rates")


class _Known:
    """A plot asks for many times at one point, and `certified` asks again at each precision."""

    def __init__(self, chain: Chain) -> None:
        self.symbols = list({symbol for rate in chain.expressions for symbol in rate.free_symbols})
        self.chains: dict[Hashable, _NumericChain] = {}
        self.final: dict[Hashable, Watched[arb]] = {}  # values that a higher precision would not improve

    def at(self, model: ChainModel, point: Hashable, values: Values) -> _NumericChain:
        found = self.chains.pop(point, None)
        if found is None or found.precision < ctx.prec:
            found = _NumericChain(model.at(values).chain, values)
        _keep(self.chains, point, found, _POINTS_KEPT)
        return found


_known: WeakKeyDictionary[Chain, _Known] = WeakKeyDictionary()


def _known_of(model: ChainModel) -> _Known:
    if model.chain not in _known:
        check_constant_rates(model)
        _known[model.chain] = _Known(model.chain)
    return _known[model.chain]


def _keep(cache: dict[Hashable, T], key: Hashable, item: T, most: int) -> None:
    cache[key] = item
    if len(cache) > most:
        del cache[next(iter(cache))]


class _NumericChain:
    def __init__(self, chain: Chain, values: Values) -> None:
        precision = max(ctx.prec, 320) + 64
        with ctx.workprec(precision):
            numbers = {expression: evaluate(expression, values) for expression in chain.expressions}
        if any(isinstance(number, float) for number in numbers.values()):
            raise UndefinedError("a rate is infinite at these parameter values")
        self.precision = math.inf if all(isinstance(number, fmpq) for number in numbers.values()) else precision - 64
        self.rates = [{target: numbers[rate] for target, rate in row.items()} for row in chain.rates]
        self.initial = {state: numbers[share] for state, share in chain.initial.items()}
        self.up, self.down = chain.up, chain.down
        self._kept: dict[Hashable, Watched[Any]] = {}

    def kept(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self._kept:
            self._kept[key] = watched(compute)
        found: T = self._kept[key].use()
        return found

    def flows(self, sources: Collection[int], into: Callable[[int], bool]) -> dict[int, Number]:
        leaving = {i: [rate for j, rate in self.rates[i].items() if into(j)] for i in sources}
        return {i: sum(rates[1:], rates[0]) for i, rates in leaving.items() if rates}

    def times(self, inside: frozenset[int], start: Vector) -> dict[int, Number]:
        """The mean time in each state until `inside` is left."""

        def occupation() -> Occupation:
            rates = {i: {j: rate for j, rate in self.rates[i].items() if j in inside} for i in sorted(inside)}
            return Occupation(rates, self.flows(inside, lambda state: state not in inside))

        entering = {state: share for state, share in start.items() if state in inside}
        if not entering:
            return {}
        with ctx.workprec(self.precision if isinstance(self.precision, int) else ctx.prec):
            prepared = self.kept(("occupation", inside), occupation)
        return prepared.times(entering)

    def entries(self, inside: frozenset[int]) -> dict[int, Number]:
        """The probability of each state on first being outside `inside`."""
        found = {state: share for state, share in self.initial.items() if state not in inside}
        for state, time in self.times(inside, self.initial).items():
            for target, rate in self.rates[state].items():
                if target not in inside:
                    found[target] = found.get(target, 0) + time * rate
        return found

    @cached_property
    def classes(self) -> list[list[int]]:
        return closed_classes(self.rates, self.initial)

    def _distribution(self) -> dict[int, Number]:
        weights = [fmpq(1)]
        if len(self.classes) > 1:
            entries = self.entries(frozenset(reachable(self.rates, self.initial).difference(*self.classes)))
            weights = [_total(entries, members) for members in self.classes]
        shares: dict[int, Number] = {}
        for (home, *others), weight in zip(self.classes, weights, strict=True):
            cycle = self.times(frozenset(others), self.rates[home]) | {home: fmpq(1)}  # per unit of time at home
            scale = weight / sum(cycle.values())
            shares |= {state: time * scale for state, time in cycle.items()}
        return shares

    def long_run(self, states: frozenset[int]) -> Number:
        shares = self.kept(("long run", ctx.prec), self._distribution)
        return _share(_total(shares, states), _total(shares, shares.keys() - states))

    def frequency(self) -> Number:
        shares = self.kept(("long run", ctx.prec), self._distribution)
        flows = self.flows(self.up & shares.keys(), self.down.__contains__)
        return sum((shares[state] * rate for state, rate in flows.items()), fmpq(0))

    @cached_property
    def _before_failure(self) -> tuple[frozenset[int], frozenset[int]]:
        """The up states that can be visited before the first failure, and those from which it never comes."""
        stopped = [{} if state in self.down else row for state, row in enumerate(self.rates)]
        visited = frozenset(reachable(stopped, self.initial) - self.down)
        return visited, visited - reachable(predecessors(stopped), self.down)

    def lifetime(self, name: str) -> Number:
        visited, safe = self._before_failure
        if name in ("failure_probability", "survival"):
            if not safe:
                return fmpq(int(name == "failure_probability"))
            entries = self.entries(visited - safe)
            fails, survives = _total(entries, self.down), _total(entries, safe)
            return _share(survives, fails) if name == "survival" else _share(fails, survives)
        if safe:
            return math.inf
        times = self.times(visited, self.initial)
        mean = _total(times, visited)
        return mean if name == "mttf" else 2 * _total(self.times(visited, times), visited) - mean * mean

    def in_time(self, name: str, states: frozenset[int], time: Number, all_digits: bool) -> Number:
        stopped, accumulated = MEASURES[name].ends_at_failure, name == "interval_availability"
        chosen = self.up if stopped else states
        key = stopped, chosen, accumulated
        rates, initial, rewards = self.kept(("problem", key), lambda: self._problem(stopped, chosen))
        if time == 0 or not any(rates):
            found = [sum((initial[i] * r for i, r in reward.items() if i in initial), fmpq(0)) for reward in rewards]
        else:
            needed = {"unreliability": (1,), "hazard": (0, 2)}.get(name, (0,))
            found = self._evolved(key, (rates, initial, rewards, accumulated), time, () if all_digits else needed)
            found = [amount / time for amount in found] if accumulated else found
        if name != "hazard":
            return _share(found[1], found[0]) if name == "unreliability" else _share(found[0], found[1])
        if found[0] == 0:
            raise UndefinedError("the hazard rate is not defined, since the system is down from the start")
        return found[2] / _share(found[0], found[1])

    def earned(self, key: Hashable, gains: Vector, accumulated: bool, time: Number, all_digits: bool) -> Number:
        """At a time, or up to it. Income and costs are found apart, since the methods never subtract."""
        if time == 0 or not any(self.rates):
            start = sum((share * gains[i] for i, share in self.initial.items() if i in gains), fmpq(0))
            return start * time if accumulated else start
        live = reachable(self.rates, self.initial)
        income = {i: gain for i, gain in gains.items() if i in live and not (gain < 0 or gain == 0)}
        costs = {i: -gain for i, gain in gains.items() if i in live and gain < 0}
        if not (income or costs):
            return fmpq(0)
        problem = self.rates, self.initial, [income, costs], accumulated
        found = self._evolved(key, problem, time, () if all_digits else (0, 1))
        return (found[0] if income else 0) - (found[1] if costs else 0)

    def _problem(self, stopped: bool, chosen: frozenset[int]) -> tuple[list[Vector], Vector, list[Vector]]:
        """The reachable chain, renumbered, and as rewards the chosen states, the others and the rate of failing."""
        live = sorted(self._before_failure[0] if stopped else reachable(self.rates, self.initial))
        place = {state: i for i, state in enumerate(live)}

        def placed(entries: Vector) -> Vector:
            row: dict[int, Number] = {}
            for state, entry in entries.items():
                i = place.get(state, len(live))  # all down states are one
                row[i] = row[i] + entry if i in row else entry
            return row

        rates, initial, one = [placed(self.rates[state]) for state in live], placed(self.initial), fmpq(1)
        inside = {place[state]: one for state in live if state in chosen}
        if not stopped:
            return rates, initial, [inside, {i: one for i in range(len(live)) if i not in inside}]
        failing = {i: row[len(live)] for i, row in enumerate(rates) if len(live) in row}
        return [*rates, {}], initial, [inside, {len(live): one} if failing or len(live) in initial else {}, failing]

    def _evolved(self, key: Hashable, problem: _Problem, time: Number, needed: Collection[int]) -> list[Number]:
        """The rewards. If only some are `needed`, ten digits of those will do."""
        size = len(problem[0])
        work = _PRODUCTS_IN_AN_EXPONENTIAL * size**3
        if size > MOST_STATES_DENSE and needed:
            from derive.algebra.chains.numeric.stepping import Stepping

            try:
                return self.kept(("stepping", key), lambda: Stepping(*problem)).at(time, needed)
            except (FloatingPointError, LimitError) as error:
                if work > limits.current().operations:
                    message = "a probability at this time is too small for the numerical route on so large a chain"
                    raise error if isinstance(error, LimitError) else UndefinedError(message) from None
        check_operations(work)
        return self.kept(("exponential", key), lambda: Exponential(*problem)).at(time)


def _total(amounts: Mapping[int, Number], states: Collection[int]) -> Number:
    return sum((amounts[state] for state in states if state in amounts), fmpq(0))


def _share(part: Number, rest: Number) -> Number:
    """`part`, given that part + rest = 1. It comes from the more certain of the two, so 1 - part keeps its digits."""
    if part == 0 or rest == 0:
        return fmpq(int(rest == 0))
    return complement(rest) if isinstance(part, arb) and arb(rest).rad() < part.rad() else part
