"""An ordered decision diagram as plain lists, which every later pass reads."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

from derive import limits
from derive.algebra.boolean import logic

T = TypeVar("T")
WAY_FORWARD = "Split the model into independent sub-models"


class Layer(NamedTuple):
    """The nodes that test one variable, as the numbers of their two successors."""

    variable: int
    highs: Sequence[int]
    lows: Sequence[int]


@dataclass(frozen=True, eq=False)
class DecisionDiagram:
    """Node 0 is false and node 1 is true. The others are numbered from 2 through `layers`, last variable first."""

    layers: tuple[Layer, ...]
    root: int

    @cached_property
    def size(self) -> int:
        """The number of nodes, without the two terminals."""
        return sum(len(layer.highs) for layer in self.layers)

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        """(variable, high, low) of nodes 2, 3, and so on."""
        for variable, highs, lows in self.layers:
            for high, low in zip(highs, lows, strict=True):
                yield variable, high, low

    def fold(self, false: T, true: T, node: Callable[[int, T, T], T]) -> T:
        """The value of the root, where that of a node comes from its variable and its high and low successors."""
        values = [false, true]
        for variable, highs, lows in self.layers:
            values += [node(variable, values[high], values[low]) for high, low in zip(highs, lows, strict=True)]
        return values[self.root]

    def dual(self) -> DecisionDiagram:
        """The diagram of not f(not x)."""

        def swapped(nodes: Sequence[int]) -> list[int]:
            return [node if node > 1 else 1 - node for node in nodes]

        layers = tuple(Layer(variable, swapped(lows), swapped(highs)) for variable, highs, lows in self.layers)
        return DecisionDiagram(layers, swapped([self.root])[0])

    def condition(self, inputs: Sequence[logic.Condition], monotone: bool) -> logic.Condition:
        """The same function as gates."""

        def choice(variable: int, high: logic.Condition, low: logic.Condition) -> logic.Condition:
            tested = inputs[variable]
            if not monotone and high is not True:
                low = logic.joined("and", (logic.negation(tested), low))
            return logic.joined("or", (logic.joined("and", (tested, high)), low))

        false: logic.Condition = False
        return self.fold(false, True, choice)


def chain(operator: str, count: int) -> DecisionDiagram:
    """The `and` or the `or` of `count` variables."""
    below = int(operator == "and")
    layers = []
    for variable in reversed(range(count)):
        layers.append(Layer(variable, [below], [0]) if operator == "and" else Layer(variable, [1], [below]))
        below = len(layers) + 1
    return DecisionDiagram(tuple(layers), below)


def check_nodes(count: int) -> None:
    """Refuses a diagram with more nodes than the limit allows."""
    limits.check("diagram_nodes", count, "the number of nodes in a decision diagram", WAY_FORWARD)
