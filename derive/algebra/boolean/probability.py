"""The probability of a condition whose variables are independent, and its derivatives."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from flint import arb, ctx, fmpq, fmpz_poly

from derive.algebra.balls.evaluation import Number
from derive.algebra.boolean.diagram import DecisionDiagram
from derive.algebra.boolean.modules import Module, Part

T = TypeVar("T")
# Fractions grow with every variable, so larger diagrams are evaluated to the working precision.
MOST_EXACT_NODES = 3000
_MOST_EXACT_BITS = 20_000
_MOST_NODES_ONE_BY_ONE = 20_000
_VECTORISED_PRECISION = 128


class Odds(NamedTuple):
    """The probabilities of true and of false. Both are kept, since the smaller cannot be had from the larger."""

    true: Number
    false: Number


def odds_of_parts(root: Module, leaves: Mapping[str, Odds]) -> dict[Part, Odds]:
    """The odds of every variable and module under `root`, itself included."""
    return root.fold(leaves.__getitem__, lambda module, inputs: of_diagram(module.diagram, inputs))


def odds(root: Module, leaves: Mapping[str, Odds]) -> Odds:
    """The odds of the whole condition, given those of its variables."""
    return odds_of_parts(root, leaves)[root]


def of_diagram(diagram: DecisionDiagram, inputs: Sequence[Odds]) -> Odds:
    """By the fastest method that keeps half the working precision in both outcomes."""
    methods = [_in_fixed_point] if diagram.size > MOST_EXACT_NODES else []
    if diagram.size > _MOST_NODES_ONE_BY_ONE and ctx.prec <= _VECTORISED_PRECISION:
        from derive.algebra.boolean import vectorised

        methods.insert(0, vectorised.probability)
    for method in methods:
        true = method(diagram, inputs)
        if min(true.rel_accuracy_bits(), (1 - true).rel_accuracy_bits()) > ctx.prec // 2:
            return Odds(true, 1 - true)
    inputs = _affordable(diagram, inputs)
    return Odds(_table(diagram, inputs, 0, 1)[diagram.root], _table(diagram, inputs, 1, 0)[diagram.root])


def _affordable(diagram: DecisionDiagram, inputs: Sequence[Odds]) -> Sequence[Odds]:
    bits = sum(chance.true.height_bits() for chance in inputs if isinstance(chance.true, fmpq))
    if diagram.size <= MOST_EXACT_NODES and bits <= _MOST_EXACT_BITS:
        return inputs
    return [Odds(arb(chance.true), arb(chance.false)) for chance in inputs]


def _table(diagram: DecisionDiagram, inputs: Sequence[Odds], false: int, true: int) -> list[Number]:
    """Nothing is subtracted, so a tiny result keeps all its digits."""
    values = [fmpq(false), fmpq(true)]
    for variable, highs, lows in diagram.layers:
        p, q = inputs[variable]
        values += [p * values[high] + q * values[low] for high, low in zip(highs, lows, strict=True)]
    return values


def _in_fixed_point(diagram: DecisionDiagram, inputs: Sequence[Odds]) -> Number:
    """On Python's integers, which is several times faster than on balls.

    A node is a weighted mean of its successors, so a layer adds to the error only that of its own weight and rounding.
    """
    bits = ctx.prec + 20
    values, error = [0, 1 << bits], arb(0)
    with ctx.workprec(bits + 20):
        for variable, highs, lows in diagram.layers:
            scaled = arb(inputs[variable].true) * 2**bits
            if not scaled.is_finite():
                return arb("nan")
            p = min(max(int(scaled.mid().floor().unique_fmpz()), 0), 1 << bits)
            error += abs(scaled - p) + 1
            values += [
                (base := values[low]) + (p * (values[high] - base) >> bits)
                for high, low in zip(highs, lows, strict=True)
            ]
        return arb(values[diagram.root], error.upper()) / 2**bits


def gradient(root: Module, leaves: Mapping[str, Odds]) -> dict[str, Number]:
    """The derivative of the probability by that of each variable, all in one pass down the modules."""
    chances = odds_of_parts(root, leaves)
    slopes: dict[Part, Number] = {root: fmpq(1)}
    for module in reversed(root.modules):
        own = _slopes(module.diagram, [chances[part] for part in module.inputs], chances[module])
        slopes |= {part: slopes[module] * slope for part, slope in zip(module.inputs, own, strict=True)}
    return {name: slopes[name] for name in root.variables}


def _slopes(diagram: DecisionDiagram, inputs: Sequence[Odds], result: Odds) -> list[Number]:
    inputs = _affordable(diagram, inputs)
    # Differences are taken of whichever outcome is the rarer.
    values = _table(diagram, inputs, *((-1, 0) if result.true > result.false else (0, 1)))
    reached = [fmpq(0)] * len(values)
    reached[diagram.root] = fmpq(1)
    slopes = [fmpq(0)] * len(inputs)
    end = len(values)
    for variable, highs, lows in reversed(diagram.layers):
        p, q = inputs[variable]
        for weight, high, low in zip(reached[end - len(highs) : end], highs, lows, strict=True):
            slopes[variable] += weight * (values[high] - values[low])
            reached[high] += weight * p
            reached[low] += weight * q
        end -= len(highs)
    return slopes


def in_ring(root: Module, leaf: Callable[[str], T], one: T, mix: Callable[[T, T, T], T]) -> T:
    """The probability where those of the variables are, say, polynomials. `mix(p, a, b)` is p*a + (1 - p)*b."""
    zero = one - one  # type: ignore[operator]

    def combine(module: Module, inputs: list[T]) -> T:
        return module.diagram.fold(zero, one, lambda variable, high, low: mix(inputs[variable], high, low))

    return root.fold(leaf, combine)[root]


def counts_by_weight(root: Module, variables: int) -> list[int]:
    """How many assignments to this many variables make the condition true, by the number of variables that are."""
    x = fmpz_poly([0, 1])
    polynomial = in_ring(root, lambda _: x, fmpz_poly([1]), lambda p, high, low: low + p * (high - low))
    counts = fmpz_poly([])
    for power, coefficient in enumerate(polynomial.coeffs()):
        counts += coefficient * x**power * (1 + x) ** (variables - power)
    return [int(counts[weight]) for weight in range(variables + 1)]
