"""Minimal sets: the prime implicants of a condition, kept as zero-suppressed diagrams and counted without listing."""

import itertools
from collections.abc import Mapping, Sequence
from functools import cached_property

from derive import limits, progress
from derive.algebra.balls.evaluation import Number
from derive.algebra.boolean import engine, probability
from derive.algebra.boolean.diagram import DecisionDiagram, chain, check_nodes
from derive.algebra.boolean.engine import Function, Manager
from derive.algebra.boolean.modules import Module, Part
from derive.algebra.boolean.probability import Odds

# A part and the truth value that is asked of it.
Demand = tuple[Part, bool]
Implicant = tuple[tuple[str, bool], ...]
# What one remembered step of `_primes` weighs against the limit, in time and memory, as a number of nodes.
_NODES_PER_STEP = 60


class Implicants:
    """The least sets of variable values that force `root` to be `value`.

    A module's own family is a diagram over its inputs' values. In a family of a module that is not monotone,
    variable 2i stands for "input i is true" and 2i + 1 for "input i is false".
    """

    def __init__(self, root: Module, value: bool = True) -> None:
        self.goal = root, value
        self.families: dict[tuple[Module, bool], DecisionDiagram] = {}
        pending = [self.goal]
        for demand in pending:
            if demand in self.families:
                continue
            family = self.families[demand] = _family(*demand)
            needed = (_meaning(*demand, layer.variable) for layer in family.layers)
            pending += [(part, wanted) for part, wanted in needed if isinstance(part, Module)]
        self._bottom_up = list(reversed(self.families))

    @cached_property
    def count(self) -> int:
        """How many sets there are, found without listing them."""
        counts: dict[Demand, int] = {}
        for demand in self._bottom_up:
            family, totals = self.families[demand], [0, 1]
            for variable, highs, lows in family.layers:
                ways = counts.get(_meaning(*demand, variable), 1)
                totals += [ways * totals[high] + totals[low] for high, low in zip(highs, lows, strict=True)]
            counts[demand] = totals[family.root]
        return counts[self.goal]

    @cached_property
    def monotone(self) -> bool:
        """Whether every variable is asked to have the value that the root is."""
        asked = (_meaning(*demand, layer.variable) for demand, f in self.families.items() for layer in f.layers)
        return all(wanted == self.goal[1] for part, wanted in asked if isinstance(part, str))

    def listed(self) -> list[Implicant]:
        """Each set as pairs of a variable and its value. Refused if there are more than the limit allows."""
        limits.check("sets", self.count, f"the number of minimal sets, {self.count:,},", "Count them with --count")
        found: dict[Demand, list[Implicant]] = {}
        for demand in self._bottom_up:
            family = self.families[demand]
            nodes = list(family.nodes())
            sets = found[demand] = []
            stack: list[tuple[int, tuple[list[Implicant], ...]]] = [(family.root, ())]
            while stack:
                node, factors = stack.pop()
                if node == 1:
                    sets += [tuple(itertools.chain(*choice)) for choice in itertools.product(*factors)]
                elif node:
                    variable, high, low = nodes[node - 2]
                    part, wanted = _meaning(*demand, variable)
                    ways: list[Implicant] = [((part, wanted),)] if isinstance(part, str) else found[part, wanted]
                    stack += [(low, factors), (high, (*factors, ways))]
        return found[self.goal]

    def unions(self, name: str) -> list[Module]:
        """Independent conditions whose conjunction says that some implicant that holds `name`, as true, is met.

        Only the root may fail to be monotone. The first condition is about the variable itself.
        """
        if name not in self._parents:
            return [Module((), DecisionDiagram((), 0))]
        factors = [Module((name,), chain("and", 1), needed=1)]
        part: Part = name
        while part is not self.goal[0]:
            module = self._parents[part]
            family = self.families.get((module, True), DecisionDiagram((), 0))
            union = _union(family, len(module.inputs), module.inputs.index(part), 1 if module.monotone else 2)
            factors.append(Module(module.inputs, union, module.monotone))
            part = module
        return factors

    def union_probability(self, name: str, chances: Mapping[Part, Odds]) -> Number:
        """The probability of `unions(name)`, given the odds of all parts."""
        total = 1
        for factor in self.unions(name):
            total *= probability.of_diagram(factor.diagram, [chances[part] for part in factor.inputs]).true
        return total

    @cached_property
    def _parents(self) -> dict[Part, Module]:
        return {part: module for module in self.goal[0].modules for part in module.inputs}


def _meaning(module: Module, value: bool, variable: int) -> Demand:
    return (module.inputs[variable], value) if module.monotone else (module.inputs[variable // 2], variable % 2 == 0)


def _family(module: Module, value: bool) -> DecisionDiagram:
    count = len(module.inputs)
    if not module.diagram.layers:
        return DecisionDiagram((), int(module.diagram.root == value))
    if module.needed in (1, count):
        # Read as a family, the chain of `and` is one set of all variables, and that of `or` a set for each.
        return chain("and" if module.needed == (count if value else 1) else "or", count)
    if module.monotone:
        return engine.within_limit(count, lambda space: _minimal(space, module.diagram, value), of_sets=True)

    def job(families: Manager) -> DecisionDiagram:
        # The two kinds of diagram get the same room.
        room = engine.small_manager if families == engine.small_manager(2 * count, True) else engine.full_manager
        return _primes(room(count), families, module.diagram, value)

    return engine.within_limit(2 * count, job, of_sets=True)


def _minimal(space: Manager, diagram: DecisionDiagram, value: bool) -> DecisionDiagram:
    """A minimal solution of a monotone function either lacks the top variable, or is no solution without it."""
    levels = [layer.variable for layer in diagram.layers]
    singles = [space.singleton(variable) for variable in levels]
    terminals = [space.empty(), space.base()] if value else [space.base(), space.empty()]
    minimal = list(terminals)
    # All solutions of each node, as sets over the first `depth` layers. They grow as layers above come to need them.
    solutions, depths = list(terminals), [0, 0]

    def over(node: int, depth: int) -> Function:
        family = solutions[node]
        if node != int(not value):
            for single in singles[depths[node] : depth]:
                family = single.make_node(family, family)
            solutions[node], depths[node] = family, depth
        return family

    for depth, (_, highs, lows) in enumerate(diagram.layers):
        progress.report("minimal sets", len(minimal), diagram.size)
        single = singles[depth]
        for chosen, other in zip(*((highs, lows) if value else (lows, highs)), strict=True):
            without = over(other, depth)
            minimal.append(single.make_node(minimal[chosen] - without, minimal[other]))
            solutions.append(single.make_node(over(chosen, depth), without))
        depths += [depth + 1] * len(highs)
    return engine.flattened(minimal[diagram.root], space.empty(), space.base())


def _primes(space: Manager, families: Manager, diagram: DecisionDiagram, value: bool) -> DecisionDiagram:
    """After Coudert and Madre: a prime implicant lacks the top variable if it implies both cofactors."""
    check_nodes(diagram.size * _NODES_PER_STEP)
    singles = [families.singleton(variable) for variable in range(2 * diagram.layers[0].variable + 2)]
    root = engine.restored(space, diagram)
    root = root if value else ~root
    primes = {space.false(): families.empty(), space.true(): families.base()}
    stack = [root]
    while stack:
        node = stack.pop()
        if node in primes:
            continue
        high, low = node.cofactors()
        both = high & low
        if missing := [part for part in (high, low, both) if part not in primes]:
            stack += [node, *missing]
            continue
        variable, neutral = 2 * node.node_var(), primes[both]
        rest = singles[variable + 1].make_node(primes[low] - neutral, neutral)
        primes[node] = singles[variable].make_node(primes[high] - neutral, rest)
        if len(primes) % 10_000 == 0:
            progress.report("prime implicants", len(primes))
        check_nodes(len(primes) * _NODES_PER_STEP + space.approx_num_inner_nodes())
    return engine.flattened(primes[root], families.empty(), families.base())


def _union(family: DecisionDiagram, count: int, held: int, stride: int) -> DecisionDiagram:
    """The function "some set of the family that holds input `held` is met, but for that input"."""

    def job(space: Manager) -> DecisionDiagram:
        false = space.false()

        def node(variable: int, high: Sequence[Function], low: Sequence[Function]) -> tuple[Function, Function]:
            """The union of all the sets below, or of those that hold the input: whichever its side of it needs."""
            test = space.not_var(variable // stride) if variable % stride else space.var(variable // stride)
            if variable > held * stride:
                return low[0] | (test & high[0]), false
            return false, high[0] if variable == held * stride else low[1] | (test & high[1])

        return engine.flattened(family.fold((false, false), (space.true(), false), node)[1], false, space.true())

    return engine.within_limit(count, job)
