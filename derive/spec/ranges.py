"""What comparisons and requirements share: values under `at`, ranges of parameters, and like dimensions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy

from derive.algebra.balls.evaluation import Values
from derive.algebra.roots.real_roots import compare, constant
from derive.errors import InputError
from derive.expressions.plain import plain
from derive.expressions.units import Dimension, dimension_of, dimension_text
from derive.spec.nodes import Node, Problems
from derive.spec.spec import Spec

_INFINITE = {"inf": sympy.oo, "-inf": -sympy.oo}


@dataclass(frozen=True)
class Range:
    """The ends are in the spec's time unit. They are the parameter's own range unless `written`."""

    parameter: sympy.Symbol
    low: sympy.Expr
    high: sympy.Expr
    written: bool = True


def read_at(node: Node | None, spec: Spec, problems: Problems) -> Values:
    """The values under `at`. A wrong one is noted in `problems`."""
    values = {}
    for name, _, entry in node.entries() if node else ():
        with problems.caught():
            symbol, value = spec.assignment_in(entry, name)
            values[symbol] = value
    if node and values:
        with problems.caught(), node.placed():
            spec.with_values(values, check=False)
    return values


def read_ranges(node: Node, spec: Spec) -> list[Range]:
    """`{name: [low, high], ...}`, or a name alone."""
    if node.pairs is None:
        return [_range(node, Node(node.location, ""), spec)]
    return [_range(key, ends, spec) for _, key, ends in node.entries()]


def _range(key: Node, node: Node, spec: Spec) -> Range:
    with key.placed():
        if key.name() in spec.laws:
            raise InputError(f"'{key.name()}' is a law, which has no range", hint="Vary a parameter of its form.")
        declared = spec.parameters.get(key.name())
        # Any value in its range will do to find out what the name stands for.
        inside = next((end for end in (declared and declared.range) or () if not end.is_infinite), sympy.S.Zero)
        parameter, _ = spec.assignment(key.text(), plain(inside / declared.scale if declared else inside))
    least, most = spec.range(parameter)
    if node.is_empty:
        return Range(parameter, least, most, written=False)
    if node.scalar is not None and node.scalar.count("..") == 1:
        node = replace(node, scalar=None, items=[replace(node, scalar=end) for end in node.scalar.split("..")])
    ends = []
    with node.placed():
        for end in node.sequence(2):
            infinite = _INFINITE.get(end.text().casefold().replace(".", "").replace("∞", "inf").lstrip("+"))
            ends.append(infinite or spec.assignment(parameter.name, end.text())[1])
        low, high = map(constant, ends)
        if compare(low, high) >= 0:
            raise InputError("the first end of the range must be below the second")
        if compare(low, constant(least)) < 0 or compare(high, constant(most)) > 0:
            scale = declared.scale if declared else 1
            raise InputError(f"the range leaves the parameter's own, [{plain(least / scale)}, {plain(most / scale)}]")
        if parameter in spec.sizes and not all(end.is_Integer or end.is_infinite for end in ends):
            raise InputError("the ends of the range of a size must be whole numbers")
    return Range(parameter, *ends)


def check_alike(parts: Iterable[tuple[sympy.Expr, Node]], spec: Spec, what: str) -> None:
    """A plain number fits any dimension."""
    first: Dimension = None
    for expression, node in parts:
        with node.placed():
            dimension = None if expression.is_number else dimension_of(expression, spec.dimensions)
        if first is not None and dimension is not None and dimension != first:
            found = " and ".join(dimension_text(d) or "a pure number" for d in (first, dimension))
            raise node.error(f"{what} have different dimensions: {found}")
        first = dimension if first is None else first
