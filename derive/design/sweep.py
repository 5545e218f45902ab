"""Expressions as functions of the parameters that vary, with every other value put in before they are solved.

That keeps large models cheap, and it is right where a general formula is not: at a zero rate, or at equal rates.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate, rational
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.roots.real_roots import Real, compare, constant
from derive.algebra.roots.sign_chart import Pair, SignChart, sign_chart
from derive.algebra.symbolic.calculus import written_out
from derive.algebra.symbolic.formula import tidy
from derive.analysis.solver import Solver, Solvers
from derive.analysis.validity import Premise, in_order
from derive.design.zero_rate import chart_from_zero
from derive.errors import InputError, LimitError, MissingValueError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Measure
from derive.expressions.plain import plain
from derive.spec.spec import Spec

_LARGEST_POLYNOMIAL_SHOWN = 2000


@dataclass(frozen=True)
class Point:
    """A value of the varied parameter, in the parameter's own unit. `internal` is the same in the spec's time unit.

    `exact` is a closed form, if there is a short one. An algebraic point that is not a fraction has its minimal
    `polynomial`, in the parameter.
    """

    value: Value
    internal: Value
    exact: sympy.Expr | None = None
    polynomial: sympy.Expr | None = None

    def to_json(self) -> dict[str, str | None]:
        """The value, with its closed form and polynomial in the plain language."""
        exact, polynomial = (None if part is None else plain(part) for part in (self.exact, self.polynomial))
        return {"value": self.value.text(), "exact": exact, "polynomial": polynomial}


def _point_of(spec: Spec, parameter: sympy.Symbol, real: Real) -> Point:
    """`real` is in the parameter's own unit."""
    scale = evaluate(spec.own_unit(parameter)[1], {})
    internal = real.value if real.is_infinite or scale == 1 else certified(lambda: real.number() * scale)
    polynomial = None
    if real.polynomial is not None and real.polynomial.degree() > 1:
        coefficients = real.polynomial.coeffs()
        if sum(c.bit_length() for c in coefficients) < 3 * _LARGEST_POLYNOMIAL_SHOWN:
            polynomial = sympy.Add(*(int(c) * parameter**k for k, c in enumerate(coefficients)))
    return Point(real.value, internal, real.form, polynomial)


def point_at(spec: Spec, parameter: sympy.Symbol, internal: sympy.Expr) -> Point:
    """The point for a value that is given in the spec's time unit."""
    return _point_of(spec, parameter, constant(internal / spec.own_unit(parameter)[1]))


def moved(spec: Spec, values: Values, changes: Values, held: Values) -> Values:
    """`values` with `changes`, while what the user has set stays as `held` has it, ratios included.

    A ratio moves the first parameter in it that is neither changed nor held.
    """
    disturbed = (ratio for ratio in held if ratio in spec.ratios and spec.defines[ratio.name].has(*changes))
    changes = {**{ratio: held[ratio] for ratio in disturbed}, **changes}
    result = {**values, **{symbol: value for symbol, value in changes.items() if symbol not in spec.ratios}}
    for ratio in (symbol for symbol in changes if symbol in spec.ratios):
        if not (move := spec.move_for_ratio(ratio, changes[ratio], result, fixed={*changes, *held})):
            raise InputError(f"'{ratio}' and every parameter in it cannot all be set or varied")
        result.update(move)
    return result


def is_whole(spec: Spec, parameter: sympy.Symbol, asked: Iterable[sympy.Expr]) -> bool:
    """Whether the parameter takes whole numbers only: a size, a bound of a sum, or a part of a state's condition."""
    counting = set(spec.sizes)
    for expression in (*asked, *(use.expression for use in spec.uses)):
        for node in expression.atoms(sympy.Sum, sympy.Product):
            counting |= {symbol for _, low, high in node.limits for symbol in low.free_symbols | high.free_symbols}
        for measure in expression.atoms(Measure):
            counting |= measure.subject.free_symbols if measure.subject is not None else set()
    return parameter in counting


def pinned(solvers: Solvers, expression: sympy.Expr, values: Values) -> Solver:
    """A solver whose models hold the values, except those of time and of what an operator varies."""
    kept = solvers.spec.varied_in(expression)
    return solvers.at({}).with_fixed({symbol: value for symbol, value in values.items() if symbol not in kept})


def value_at(solvers: Solvers, expression: sympy.Expr, values: Values) -> Value:
    """The certified value, with the values put in before solving. Raises if one is missing."""
    solver = pinned(solvers, expression, values)
    value = solver.value(expression, values)
    if value is None:
        raise _no_value(solver.handy(expression).symbols - values.keys())
    return value


class Curve:
    """An expression as a formula in one `variable`. The `values` may be expressions in it."""

    def __init__(self, solver: Solver, expression: sympy.Expr, values: Values, variable: sympy.Symbol) -> None:
        self.solver, self.expression, self.values, self.variable = solver, expression, values, variable
        self._later = {symbol: value for symbol, value in values.items() if symbol not in solver.sizes}

    @property
    def formula(self) -> sympy.Expr:
        """It holds wherever no premise is broken."""
        try:
            formula = written_out(self.solver.formula(self.expression))
        except LimitError as error:
            message = (
                f"{plain(self.expression)} has no formula in {self.variable} to follow along a range: {error.message}"
            )
            raise LimitError(
                message, hint="A requirement without 'find' is decided at one point, and needs none."
            ) from None
        formula = formula.subs(self._later) if formula.has(sympy.Integral) else guarded.substitute(formula, self._later)
        if formula.free_symbols - {self.variable} and not formula.has(sympy.oo):
            formula = tidy(formula)  # the others may cancel, as mu does in a formula of the ratio rho
        if missing := formula.free_symbols - {self.variable}:
            raise _no_value(missing)
        if formula.has(sympy.nan, sympy.zoo):
            raise UndefinedError(f"{plain(self.expression)} is not defined at these parameter values")
        return formula

    @cached_property
    def premises(self) -> dict[Premise, Premise]:
        """Those that depend on the variable alone: as the solver has them, and with the other values in."""
        found = {
            premise: premise.substituted(self._later) for premise in in_order(self.solver.premises(self.expression))
        }
        return {own: along for own, along in found.items() if along.quantity.free_symbols == {self.variable}}

    def broken_at(self, value: sympy.Expr) -> list[Premise]:
        """The premises that do not hold where the variable has this value."""
        return [own for own, along in self.premises.items() if along.is_broken_at({self.variable: value})]

    def around(self, value: sympy.Expr) -> Curve:
        """The curve that holds on the stretch with this value in it, where no premise changes.

        A rate that is zero there leaves the model, and a mean that diverges there is infinite.
        """
        if not (broken := self.broken_at(value)):
            return self
        point = {symbol: own.xreplace({self.variable: value}) for symbol, own in self.values.items()}
        measures = self.solver.sized(self.expression).atoms(Measure)
        solver, endless = self.solver.with_fixed({x.quantity: sympy.S.Zero for x in broken if x.is_rate}), {}
        if not all(premise.is_rate for premise in broken):
            endless = {x: sympy.oo for x in measures if self.solver.number(x, point) == math.inf}
        other = Curve(solver, solver.sized(self.expression).xreplace(endless), self.values, self.variable)
        if broken := other.broken_at(value):
            needed = plain(broken[0].relation)
            message = f"the formula of {plain(self.expression)} holds only for {needed}, which the range leaves"
            raise UncertifiedError(message, hint="Narrow the range.")
        return other


@dataclass(frozen=True)
class Chart(SignChart):
    """At the points in `solved`, a formula does not hold, and these are the signs by the models as they are there."""

    solved: Mapping[int, Sequence[int | None]]


def _no_value(symbols: Collection[sympy.Symbol]) -> MissingValueError:
    name = min(map(str, symbols), default="t")
    return MissingValueError(f"'{name}' has no value", hint=f"Give it one under 'at', or with --set {name}=VALUE.")


@dataclass(frozen=True)
class Sweep:
    """One parameter from `low` to `high`, in the spec's time unit, with the others at `values`."""

    solvers: Solvers
    parameter: sympy.Symbol
    low: sympy.Expr
    high: sympy.Expr
    values: Values
    held: Values

    def __post_init__(self) -> None:
        if compare(constant(self.low), constant(self.high)) >= 0:
            raise InputError(f"the range of '{self.parameter}' must rise from its first end to its second")

    def at(self, value: sympy.Expr) -> Values:
        """All the values when the parameter has this one."""
        return moved(self.solvers.spec, self.values, {self.parameter: value}, self.held)

    def chart(self, pairs: Sequence[Pair]) -> Chart:
        """The chart of pairs of expressions, along the parameter in its own unit."""
        spec, parameter, values = self.solvers.spec, self.parameter, self.at(self.parameter)
        for end in (self.low, self.high):
            if not end.is_infinite:
                spec.check_values(self.at(end), at_an_end=True)
        sides = dict.fromkeys(side for pair in pairs for side in pair)
        curves = {side: Curve(pinned(self.solvers, side, values), side, values, parameter) for side in sides}
        joints, samples = self._joints(curves.values())
        pieces = []
        for (low, high), sample in zip(pairwise(joints), samples, strict=True):
            formulas = {side: curve.around(sample).formula for side, curve in curves.items()}
            pieces.append(self._piece([(formulas[left], formulas[right]) for left, right in pairs], low, high))
        places = accumulate((len(piece.samples) for piece in pieces), initial=0)
        solved = {
            place: [self._sign_at(joint, *pair) for pair in pairs]
            for place, joint in zip(places, joints, strict=True)
            if joint.is_finite and any(curve.broken_at(joint) for curve in curves.values())
        }
        return _glued(pieces, solved)

    def _joints(self, curves: Iterable[Curve]) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
        """The ends and the points between them at which a premise changes; and a sample between each two."""
        quantities = dict.fromkeys(along.quantity for curve in curves for along in curve.premises.values())
        chart = sign_chart([(quantity, sympy.S.Zero) for quantity in quantities], self.parameter, self.low, self.high)
        for sample in chart.samples:
            self.solvers.spec.check_values(self.at(rational(sample)), at_an_end=True)
        if any(point.form is None for point in chart.points):
            message = "a formula stops holding within the range, at a point that has no closed form"
            raise UncertifiedError(message, hint="Narrow the range.")
        return [point.form for point in chart.points], list(map(rational, chart.samples))

    def _piece(self, formulas: Sequence[Pair], low: sympy.Expr, high: sympy.Expr) -> SignChart:
        spec, parameter = self.solvers.spec, self.parameter
        scale = spec.own_unit(parameter)[1]
        own_unit = {parameter: parameter * scale}
        scaled = [(left.xreplace(own_unit), right.xreplace(own_unit)) for left, right in formulas]
        if low == 0:
            chart = chart_from_zero(scaled, parameter, high / scale)
        else:
            chart = sign_chart(scaled, parameter, low / scale, high / scale)
        for sample in chart.samples:
            spec.check_values(self.at(rational(sample) * scale), at_an_end=True)
        return chart

    def _sign_at(self, value: sympy.Expr, left: sympy.Expr, right: sympy.Expr) -> int | None:
        """None where a side is not defined."""
        try:
            difference = difference_at(self.solvers, left, right, self.at(value)).decimal
        except (InputError, UnsupportedError):
            return None
        return (difference > 0) - (difference < 0)

    def point(self, real: Real) -> Point:
        """A point of a chart, with its value in both units."""
        return _point_of(self.solvers.spec, self.parameter, real)


def _glued(pieces: Sequence[SignChart], solved: Mapping[int, Sequence[int | None]]) -> Chart:
    """Where the models were solved, a pair that is not equal counts as a pole if its order changes there."""
    points, orders = [pieces[0].points[0]], [pieces[0].orders[0]]
    for piece in pieces:
        orders[-1] = tuple(max(pair, key=abs) for pair in zip(orders[-1], piece.orders[0], strict=True))
        points += piece.points[1:]
        orders += piece.orders[1:]
    signs = tuple(row for piece in pieces for row in piece.signs)
    for place, found in solved.items():
        before, after = signs[max(place - 1, 0)], signs[min(place, len(signs) - 1)]
        changed = list(orders[place])
        for k, sign in enumerate(found):
            if sign is not None:
                changed[k] = 1 if sign == 0 else -int(before[k] != after[k])
        orders[place] = tuple(changed)
    samples = tuple(sample for piece in pieces for sample in piece.samples)
    return Chart(tuple(points), samples, signs, tuple(orders), all(piece.exact for piece in pieces), solved)


def difference_at(solvers: Solvers, left: sympy.Expr, right: sympy.Expr, values: Values) -> Value:
    """`left - right`, with a certain sign. Two values that are both infinite count as equal."""
    first, second = value_at(solvers, left, values), value_at(solvers, right, values)
    if first.decimal.is_infinite() and first.decimal == second.decimal:
        return constant(sympy.S.Zero).value
    if first.exact is not None and second.exact is not None:
        return constant(first.exact - second.exact).value
    return value_at(solvers, left - right, values)
