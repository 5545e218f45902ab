"""The probability of a very large diagram, a layer at a time, in pairs of doubles that hold about 30 digits."""

from collections.abc import Sequence
from typing import Any

import numpy
from flint import arb

from derive.algebra.balls.evaluation import Number
from derive.algebra.boolean.diagram import DecisionDiagram

# Bounds the relative error that a layer adds: two inputs, two products and a sum, each within a few units of 2^-106.
_BITS = 96
# Far above what underflow can lose.
_ABSOLUTE_ERROR = 1e-280
_SPLITTER = 2.0**27 + 1

Pair = tuple[Any, Any]


def probability(diagram: DecisionDiagram, inputs: Sequence[tuple[Number, Number]]) -> Number:
    """A ball around the probability of true. All terms are positive, so relative errors only add up.

    It is not a number if the inputs are less accurate than the arithmetic.
    """
    leading, trailing = numpy.zeros(diagram.size + 2), numpy.zeros(diagram.size + 2)
    leading[1] = 1
    start = 2
    for variable, highs, lows in diagram.layers:
        terms = []
        for weight, successors in zip(map(arb, inputs[variable]), map(numpy.asarray, (highs, lows)), strict=True):
            if weight.rel_accuracy_bits() < _BITS + 10:
                return arb("nan")
            first = float(weight)
            terms.append(_product((first, float(weight - first)), (leading[successors], trailing[successors])))
        end = start + len(highs)
        leading[start:end], trailing[start:end] = _sum(*terms)
        start = end
    value = arb(float(leading[diagram.root])) + float(trailing[diagram.root])
    return value * arb(1, len(diagram.layers) * 2.0**-_BITS) + arb(0, _ABSOLUTE_ERROR)


def _halves(x: Any) -> Pair:
    scaled = _SPLITTER * x
    high = scaled - (scaled - x)
    return high, x - high


def _product(x: Pair, y: Pair) -> Pair:
    """Dekker's: the halves multiply without rounding."""
    (a, b), (c, d) = _halves(x[0]), _halves(y[0])
    leading = x[0] * y[0]
    return leading, ((a * c - leading) + a * d + b * c) + b * d + (x[0] * y[1] + x[1] * y[0])


def _sum(x: Pair, y: Pair) -> Pair:
    total = x[0] + y[0]
    taken = total - x[0]
    rest = (x[0] - (total - taken)) + (y[0] - taken) + (x[1] + y[1])
    leading = total + rest
    return leading, rest - (leading - total)
