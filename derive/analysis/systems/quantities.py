"""A system of independent units as a graph of quantities: by its own blocks and gates, or by its ways of failing."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import takewhile
from math import comb
from typing import Any

import sympy

from derive.algebra.boolean import logic, modules
from derive.algebra.boolean.logic import Condition, Gate
from derive.algebra.boolean.modules import Module, Part
from derive.algebra.boolean.probability_formulas import Chance, Writer
from derive.algebra.symbolic.quantities import ONE, ZERO, Label, Node, as_way, from_formula, leaf, product, total
from derive.analysis.chains.meanings import members_down
from derive.analysis.route import Context
from derive.analysis.sketch import Sketch
from derive.analysis.systems.decomposition import Layout
from derive.analysis.systems.units import MEASURES, Alternating, Exponential, Group, Solved, Unit, View
from derive.errors import NoClosedFormError
from derive.expressions.atoms import t
from derive.expressions.distributions import mean
from derive.phrases import Phrase, say

# At one time or over a period; of being up or down; for a whole part or a single unit. The second letter is a spare.
_LETTERS = ((("AP", "ap"), ("UQ", "uq")), (("RS", "sp"), ("FG", "fq")))
_MOST_NAMED_GATES = 200
_LARGEST_GROUP_IN_NUMBERS = 6
_LARGEST_GROUP_OF_WAYS = 200


class Blocks:
    """Each unit, and each named block or gate that shares nothing with the rest, is a quantity. Like ones are one."""

    def __init__(self, context: Context, layout: Layout, view: View, of_failure: bool) -> None:
        self.context, self.layout, self.view = context, layout, view
        self.of_failure, self.with_frequency = of_failure, False
        self.meanings: dict[sympy.Symbol, Node] = dict(context.defined)
        self._symbols: dict[object, sympy.Symbol] = {}
        self._names: dict[sympy.Symbol, list[str]] = {}

    def whole(self, as_frequency: bool) -> Node:
        """The probability of the system, or its failure frequency."""
        self.with_frequency = as_frequency
        leaves = {name: self._unit(unit, name, is_member=False) for name, unit in self.layout.units.items()}
        writer, down = self._writer(), self.layout.condition
        gates = [] if down is None else _own_gates(down)
        cut: dict[Condition, Condition] = {}
        for gate in gates:
            inner = writer.chance(modules.decomposed(_without(gate, cut)), leaves)
            cut[gate] = name = f"gate {len(cut)}"
            leaves[name] = self._named(writer, inner, gate.name, is_member=False)
        root = modules.decomposed(_without(down, cut)) if gates and down is not None else self.layout.root
        chance = writer.chance(root, leaves)
        named = self._named(writer, chance, self.layout.name, is_member=False)
        return leaf(sympy.S(named.flow if as_frequency else self._side(named)), self.meanings)

    def _writer(self) -> Writer:
        return Writer(self.context.fresh, prefer_true=self.of_failure, for_lines=True)

    def _side(self, chance: Chance) -> sympy.Expr:
        return chance.true if self.of_failure else chance.false

    def _unit(self, unit: Unit, name: str, is_member: bool) -> Chance:
        writer = self._writer()
        if isinstance(unit, Group):
            member = self._unit(unit.member, name, is_member=True)
            if member.true.is_Rational and unit.count > _LARGEST_GROUP_IN_NUMBERS:  # its powers would fill pages
                letters = self._letters(True, self.of_failure)
                symbol = self._line(writer, self._side(member), name, letters, False, self.of_failure)
                member = Chance(symbol, 1 - symbol) if self.of_failure else Chance(1 - symbol, symbol)
            return self._named(writer, writer.at_least(unit.fatal, unit.count, member), name, is_member=False)
        if isinstance(unit, Alternating) and unit.in_time and self.view == "point":
            unit = unit.in_time
        if isinstance(unit, Solved):
            return self._solved(unit, name, is_member)
        chance = self._named(writer, unit.chance(self.view, writer), name, is_member=True, is_alone=not is_member)
        if self.with_frequency and isinstance(unit, Alternating) and unit.frequency(writer) != 0:
            return chance._replace(flow=chance.false / mean(unit.life))
        is_flowing = self.with_frequency and isinstance(unit, Exponential)
        return chance._replace(flow=unit.failure * chance.false) if is_flowing else chance  # type: ignore[attr-defined]

    def _solved(self, unit: Solved, name: str, is_member: bool) -> Chance:
        works, fails = MEASURES[self.view]
        of_failure = self.of_failure and fails is not None
        node = unit.route(fails if of_failure and fails else works).quantity()
        symbol = self._symbol(
            (unit, "chance"), node, name, self._letters(is_member, of_failure), not is_member, of_failure
        )
        flow = sympy.S.Zero
        if self.with_frequency and not unit.is_fixed:
            flow = self._symbol(
                (unit, "flow"), unit.route("failure_frequency").quantity(), name, ("nu", "omega"), not is_member
            )
        return Chance(symbol, 1 - symbol, flow) if of_failure else Chance(1 - symbol, symbol, flow)

    def _named(self, writer: Writer, chance: Chance, name: str, is_member: bool, is_alone: bool = True) -> Chance:
        """What is a single symbol already, or its complement, needs no name."""
        side, flow = self._side(chance), sympy.S(chance.flow)
        if not (chance.true.is_Atom or chance.false.is_Atom):
            letters = self._letters(is_member, self.of_failure)
            symbol = self._line(writer, side, name, letters, is_alone, self.of_failure)
            chance = Chance(symbol, 1 - symbol) if self.of_failure else Chance(1 - symbol, symbol)
            flow = min(flow, symbol * (flow / side), key=writer.size)  # in series, the rates of failing add up
        return chance._replace(flow=flow if flow.is_Atom else self._line(writer, flow, name, ("nu", "omega"), is_alone))

    def _line(self, writer: Writer, body: sympy.Expr, *naming: Any) -> sympy.Expr:
        formula = writer.formula(body)
        return self._symbol((formula.expression, formula.where), from_formula(formula, self.meanings), *naming)

    def _letters(self, is_member: bool, of_failure: bool) -> Sequence[str]:
        return _LETTERS[self.view == "survival"][of_failure][is_member]

    def _symbol(
        self, key: object, node: Node, name: str, letters: Sequence[str], is_whole: bool, of_failure: bool | None = None
    ) -> sympy.Expr:
        """Without `of_failure` it is a frequency. Like quantities are named by what their names have in common."""
        if node in (ZERO, ONE):
            return node.expression
        if node.label and node.label.keep and node.label.meaning and key not in self._symbols:
            self.meanings[symbol := sympy.Dummy()] = node  # a sub-model that has its own name
            return symbol
        if key not in self._symbols:
            self._symbols[key] = sympy.Dummy()
            self.meanings[self._symbols[key]] = Node((node,))
        symbol = self._symbols[key]
        names = self._names.setdefault(symbol, [])
        names += [] if name in names else [name]
        is_only_model = names == [self.layout.name] == list(self.context.spec.models)
        index = "" if is_only_model else f"_{_shared_name(names)}"
        meaning = self._meaning(names, is_whole, of_failure)
        self.meanings[symbol].label = Label("|".join(letter + index for letter in letters), meaning, keep=True)
        return symbol

    def _meaning(self, names: Sequence[str], is_whole: bool, of_failure: bool | None) -> Phrase:
        first, *others = (
            Phrase("{component}", (("component", ", ".join(self.layout.pieces.get(name, (name,)))),))
            for name in names[:6]
        )
        meaning = self._meaning_for(first if is_whole else say("one unit of {names}", names=first), of_failure)
        if not others:
            return meaning
        return say("{meaning}, and likewise {names}", meaning=meaning, names=(*others, *["…"] * (len(names) > 6)))

    def _meaning_for(self, what: Phrase, of_failure: bool | None) -> Phrase:
        if of_failure is None:
            return say("the failure frequency of {what}", what=what)
        if self.view == "survival":
            if of_failure:
                return say("the probability that {what} fails within the time {t}", what=what, t=t)
            return say("the probability that {what} lasts for the time {t}", what=what, t=t)
        return (
            say("the probability that {what} is down", what=what)
            if of_failure
            else say("the probability that {what} is up", what=what)
        )


def _shared_name(names: Sequence[str]) -> str:
    """`side` for side_a and side_b. A common-cause event is `ccf`."""
    if names[0].endswith("]"):
        return "ccf"
    start = "".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, zip(*names, strict=False)))
    if len(names) > 1:
        start = start.rstrip("0123456789") if all(name[len(start) :].isdigit() for name in names) else start
        start = start[: start.rfind("_")] if "_" in start and start.rstrip("_") != start else start
    return re.sub(r"\W+", "_", start if len(start) > 2 or len(names) == 1 else names[0]).strip("_") or "0"


def _own_gates(down: Condition) -> list[Gate]:
    """The named gates below the top that share no input with the rest, inputs first."""
    gates = logic.gates(down)
    named = [gate for gate in gates if gate.name and gate is not down]
    uses = Counter(child for gate in gates for child in gate.inputs)

    def is_own(gate: Gate) -> bool:
        within = Counter(child for inner in logic.gates(gate) for child in inner.inputs)
        return all(uses[child] == count for child, count in within.items() if not isinstance(child, bool))

    return list(filter(is_own, named)) if len(named) <= _MOST_NAMED_GATES else []


def _without(condition: Condition, cut: Mapping[Condition, Condition]) -> Condition:
    """With a variable in place of each gate that has been cut off."""
    done: dict[Condition, Condition] = dict(cut)
    for node in logic.post_order(condition, closed=cut):
        if node not in done:
            is_gate = isinstance(node, Gate)
            done[node] = Gate(node.operator, tuple(done[x] for x in node.inputs), node.needed) if is_gate else node  # type: ignore[union-attr]
    return done[condition]


Sides = tuple[Node, Node, Node]  # the probabilities of down and of up, and the failure frequency


def ways_of(layout: Layout, view: View, with_frequency: bool, sketch: Sketch) -> Sides:
    """Without any subtraction, so that each term is one way to be down."""
    done: dict[Part, Sides] = {
        name: _of_unit(unit, name, view, with_frequency, sketch) for name, unit in layout.units.items()
    }
    for module in layout.root.modules:
        done[module] = _of_module(module, [done[part] for part in module.inputs], with_frequency)
    return done[layout.root]


def _of_unit(unit: Unit, name: str, view: View, with_frequency: bool, sketch: Sketch, is_member: bool = False) -> Sides:
    if isinstance(unit, Group):
        return _of_group(unit, name, _of_unit(unit.member, name, view, with_frequency, sketch, is_member=True), sketch)
    if isinstance(unit, Alternating) and unit.in_time and view == "point":
        unit = unit.in_time
    if isinstance(unit, Solved):
        works, fails = MEASURES[view]
        if fails is None:
            raise NoClosedFormError("the ways of failing of a sub-model at one moment are not known")
        flow = unit.route("failure_frequency").ways(sketch) if with_frequency and not unit.is_fixed else ZERO
        return unit.route(fails).ways(sketch), unit.route(works).ways(sketch), flow
    if isinstance(unit, Exponential) and view == "long" and unit.failure != 0:
        failure, repair = sketch.leaf(unit.failure), sketch.leaf(unit.repair)
        both = total([failure, repair])
        down, up = product([failure], [both]), product([repair], [both])
        flow = product([failure, up]) if with_frequency else ZERO
    else:
        writer = Writer(sympy.Symbol)
        chance = unit.chance(view, writer)
        down, up = sketch.leaf(chance.true), sketch.leaf(chance.false)
        flow = sketch.leaf(unit.frequency(writer)) if with_frequency and view == "long" else ZERO
    if is_member:
        return down, up, flow
    way = say("a common-cause failure") if name.endswith("]") else members_down(name, 1, is_group=False)
    return as_way(down, way), up, as_way(flow, way)


def _of_group(group: Group, name: str, member: Sides, sketch: Sketch) -> Sides:
    (down, up, flow), count, fatal = member, group.count, group.fatal
    if count > _LARGEST_GROUP_OF_WAYS:
        raise NoClosedFormError("a group is too large for its ways of failing to be listed")

    def exactly(failed: int, ways: int, out_of: int) -> Node:
        return product([sketch.leaf(sympy.Integer(ways)), *[down] * failed, *[up] * (out_of - failed)])

    terms = [exactly(failed, comb(count, failed), count) for failed in range(count + 1)]
    lost = (as_way(terms[failed], members_down(name, failed, is_group=True)) for failed in range(fatal, count + 1))
    critical = product([exactly(fatal - 1, fatal * comb(count, fatal), count - 1), flow])
    return total(lost), total(terms[:fatal]), as_way(critical, members_down(name, fatal, is_group=True))


def _of_module(module: Module, inputs: Sequence[Sides], with_frequency: bool) -> Sides:
    """By the state of one input after another. An input fails the module while the others leave it critical."""
    tests = dict(enumerate(module.diagram.nodes(), 2))
    rank = {variable: place for place, variable in enumerate(sorted({test[0] for test in tests.values()}))}
    done: list[Sides] = [(ZERO, ONE, ZERO), (ONE, ZERO, ZERO)]

    def mixed(variable: int, if_down: Node, if_up: Node) -> Node:
        return total([product([inputs[variable][0], if_down]), product([inputs[variable][1], if_up])])

    @cache
    def critical(high: int, low: int) -> Node:
        """The probability that the first node is true and the second false."""
        if high == low or high == 0 or low == 1:
            return ZERO
        if high == 1 or low == 0:
            return product([done[high][0], done[low][1]])
        variable = min(tests[high][0], tests[low][0], key=rank.__getitem__)
        first, second = (tests[x][1:] if tests[x][0] == variable else (x, x) for x in (high, low))
        return mixed(variable, critical(first[0], second[0]), critical(first[1], second[1]))

    for variable, high, low in tests.values():
        down, up, flow = (mixed(variable, a, b) for a, b in zip(done[high], done[low], strict=True))
        if with_frequency:
            flow = total([flow, product([inputs[variable][2], critical(high, low)])])
        done.append((down, up, flow))
    return done[module.diagram.root]
