"""Expressions as functions of the parameters that vary, with every other value put in before they are solved.

That keeps large models cheap, and it is right where a general formula is not: at a zero rate, or at equal rates.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import sympy

from derive.algebra.balls.evaluation import Value, Values, certified, evaluate, rational
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.roots.real_roots import Real, compare, constant
from derive.algebra.roots.sign_chart import Pair, SignChart, sign_chart
from derive.algebra.symbolic.formula import tidy
from derive.analysis.solver import Solver, Solvers
from derive.design.zero_rate import chart_from_zero
from derive.errors import InputError, MissingValueError, UndefinedError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, t
from derive.expressions.plain import plain
from derive.models.chain import SemiMarkov
from derive.models.model import expressions, models_behind, models_named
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


def switches(spec: Spec, expression: sympy.Expr) -> list[Pair]:
    """Pairs whose order decides whether a transition exists: delays that race, and a rate such as max(0, x) with 0.

    A formula is derived for a model with all its transitions, and need not hold where one has gone.
    """
    found: list[Pair] = []
    for model in (spec.models[name] for name in models_behind(spec.models, models_named([expression]))):
        parts = (part for part in expressions(model) if isinstance(part, sympy.Expr) and t not in part.free_symbols)
        found += [(part, sympy.S.Zero) for part in sympy.ordered(parts) if part.has(sympy.Min, sympy.Max, sympy.Abs)]
        delays = [move for move in model.transitions if move.after] if isinstance(model, SemiMarkov) else []
        found += [(a.after, b.after) for a, b in combinations(delays, 2) if a.source == b.source]
    return found


def pinned(solvers: Solvers, expression: sympy.Expr, values: Values) -> Solver:
    """A solver whose models hold the values, except those of time and of what a derivative or series is taken in."""
    spec = solvers.spec
    operators = (node for part in (expression, *(u.expression for u in spec.uses)) for node in part.atoms(Deferred))
    kept = {t, *(symbol for node in operators for symbol in node.args[1].free_symbols)}
    fixed = {symbol: value for symbol, value in values.items() if symbol not in kept}
    return solvers.at({}).with_fixed(fixed)


def value_at(solvers: Solvers, expression: sympy.Expr, values: Values) -> Value:
    """The certified value, with the values put in before solving. Raises if one is missing."""
    solver = pinned(solvers, expression, values)
    value = solver.value(expression, values)
    if value is None:
        raise _no_value(solver.formula(expression).symbols - values.keys())
    return value


def curve(solvers: Solvers, expression: sympy.Expr, values: Values, variables: Collection[sympy.Symbol]) -> sympy.Expr:
    """The expression as a formula in `variables` alone. `values` may be expressions in them."""
    solver = pinned(solvers, expression, values)
    later = {symbol: value for symbol, value in values.items() if symbol not in solver.sizes}
    formula = solver.formula(expression).expanded
    formula = formula.subs(later) if formula.has(sympy.Integral) else guarded.substitute(formula, later)
    if formula.free_symbols - set(variables) and not formula.has(sympy.oo):
        formula = tidy(formula)  # the others may cancel, as mu does in a formula of the ratio rho
    if missing := formula.free_symbols - set(variables):
        raise _no_value(missing)
    if formula.has(sympy.nan, sympy.zoo):
        raise UndefinedError(f"{plain(expression)} is not defined at these parameter values")
    return formula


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

    def curve(self, expression: sympy.Expr) -> sympy.Expr:
        """The expression in the parameter alone, which is in the spec's time unit."""
        spec, parameter = self.solvers.spec, self.parameter

        def along(part: sympy.Expr) -> sympy.Expr:
            return curve(self.solvers, part, self.at(parameter), [parameter])

        formula = along(expression)
        pairs = [(along(left), along(right)) for left, right in switches(spec, expression)]
        for sample in sign_chart(pairs, parameter, self.low, self.high).samples if pairs else ():
            point = rational(sample)
            solved = value_at(self.solvers, expression, self.at(point))
            if certified(partial(evaluate, formula, {parameter: point})).rounded(12) != solved.rounded(12):
                place = f"{parameter} = {plain(point / spec.own_unit(parameter)[1])}"
                message = f"the formula of {plain(expression)} does not hold around {place}"
                raise UncertifiedError(message, hint="A transition never fires there. Leave it out of the model.")
        return formula

    def chart(self, pairs: list[Pair]) -> SignChart:
        """The chart of pairs of curves, along the parameter in its own unit."""
        spec, parameter = self.solvers.spec, self.parameter
        scale = spec.own_unit(parameter)[1]
        for end in (self.low, self.high):
            if not end.is_infinite:
                spec.check_values(self.at(end), at_an_end=True)
        own_unit = {parameter: parameter * scale}
        scaled = [(left.xreplace(own_unit), right.xreplace(own_unit)) for left, right in pairs]
        if self.low == 0:
            chart = chart_from_zero(scaled, parameter, self.high / scale)
        else:
            chart = sign_chart(scaled, parameter, self.low / scale, self.high / scale)
        for sample in chart.samples:
            spec.check_values(self.at(rational(sample) * scale), at_an_end=True)
        return chart

    def point(self, real: Real) -> Point:
        """A point of a chart, with its value in both units."""
        return _point_of(self.solvers.spec, self.parameter, real)


def difference_at(solvers: Solvers, left: sympy.Expr, right: sympy.Expr, values: Values) -> Value:
    """`left - right`, with a certain sign. Two values that are both infinite count as equal."""
    first, second = value_at(solvers, left, values), value_at(solvers, right, values)
    if first.decimal.is_infinite() and first.decimal == second.decimal:
        return constant(sympy.S.Zero).value
    if first.exact is not None and second.exact is not None:
        return constant(first.exact - second.exact).value
    return value_at(solvers, left - right, values)
