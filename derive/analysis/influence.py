"""The elasticity of a quantity in each of its parameters, by differences of its values."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import sympy
from flint import arb, ctx

from derive import second_core
from derive.algebra.balls.evaluation import Value, Values
from derive.algebra.boolean import probability
from derive.analysis.scheduled.processes import jumps_of
from derive.analysis.solver import Solver
from derive.analysis.systems.independent import Independent
from derive.analysis.systems.units import Exponential, Given, Group, Unit
from derive.errors import InputError, LimitError, UndefinedError, UnsupportedError
from derive.expressions.atoms import Measure, t
from derive.models.model import expressions_behind

# The value of the quantity with some parameters changed.
Evaluate = Callable[[Values], Value | None]

_FINE, _COARSE = sympy.Rational(1, 10**6), sympy.Rational(1, 100)
_DIGITS_FOR_FINE, _DIGITS_FOR_COARSE = 12, 6
_MOST_SOLVED_ANEW = 60  # parameters
_NEAR_ONE = sympy.Rational(4, 5)
_SMOOTH = 0.1  # how far the slopes on the two sides may differ


@dataclass(frozen=True)
class Influence:
    """The elasticity is in `varied`: the parameter, or 1 less it if it is a probability near 1, such as a coverage."""

    parameter: sympy.Symbol
    varied: sympy.Expr
    elasticity: float


def influences(
    solver: Solver, quantity: sympy.Expr, values: Values, value_at: Evaluate
) -> tuple[list[Influence], list[sympy.Symbol]]:
    """The largest first; and the parameters in which no elasticity was found. Sizes and zeros are not varied."""
    spec, base = solver.spec, value_at({})
    used = {x for part in expressions_behind(spec.models, [quantity]) for x in part.free_symbols}
    shaping = {t, *solver.sizes}
    symbols = [p.symbol for p in spec.parameters.values() if p.symbol in used - shaping and p.symbol in values]
    symbols = [x for x in symbols if values[x].is_number and values[x].is_finite and values[x] != 0]
    if base is None or not base.decimal.is_finite() or not base.decimal:
        return [], symbols
    near_one = {x for x in symbols if spec.range(x) == (0, 1) and values[x] >= _NEAR_ONE}
    symbols = [x for x in symbols if x not in near_one or values[x] != 1]

    def moved(symbol: sympy.Symbol, step: sympy.Rational) -> Values:
        return {symbol: values[symbol] + step * (values[symbol] - int(symbol in near_one))}

    def slope(symbol: sympy.Symbol, step: sympy.Rational) -> float:
        if (value := value_at(moved(symbol, step))) is None or not value.decimal.is_finite():
            raise UndefinedError("the quantity has no value nearby")
        return float((value.decimal - base.decimal) / base.decimal) / float(step)

    def mean_slope(symbol: sympy.Symbol) -> float | None:
        with suppress(InputError, LimitError, UnsupportedError):
            step = _FINE if digits >= _DIGITS_FOR_FINE else _COARSE
            below = slope(symbol, -step)
            above = below if step == _FINE and _is_smooth(solver, quantity) else slope(symbol, step)
            if abs(above - below) <= _SMOOTH * max(abs(above), 1):
                return (above + below) / 2
        return None

    found: dict[sympy.Symbol, float] = {}
    digits = _DIGITS_FOR_FINE if base.exact is not None else len(base.decimal.as_tuple().digits)
    if len(symbols) > _MOST_SOLVED_ANEW:
        found = dict(_by_gradient(solver, quantity, values, [moved(x, -_FINE) for x in symbols]))
    elif digits >= _DIGITS_FOR_COARSE:
        timing = _timing(solver, quantity)
        free = [x for x in symbols if x not in timing]
        slopes = second_core.mapped(mean_slope, free, "ranking the parameters")
        found = {x: elasticity for x, elasticity in zip(free, slopes, strict=True) if elasticity is not None}
    ranked = [Influence(x, 1 - x if x in near_one else x, elasticity) for x, elasticity in found.items()]
    return sorted(ranked, key=lambda x: -round(abs(x.elasticity), 4)), [x for x in symbols if x not in found]


def _is_smooth(solver: Solver, quantity: sympy.Expr) -> bool:
    """Whether all its models have constant rates. Fixed times may race, and a tie between them is a jump."""
    models = [solver.context.model(measure.model) for measure in quantity.atoms(Measure)]
    return all(getattr(model, "has_rates", False) for model in models)


def _timing(solver: Solver, quantity: sympy.Expr) -> set[sympy.Symbol]:
    """The periods that cannot move alone: the tests would fall out of step, and have no short common period."""
    periods = {jump.period for x in quantity.atoms(Measure) for jump in jumps_of(solver.context, x.model)}
    symbols = {x for period in periods for x in period.free_symbols}
    return {x for x in symbols if any((a / b).has(x) for a in periods for b in periods)}


def _by_gradient(
    solver: Solver, quantity: sympy.Expr, values: Values, changes: list[Values]
) -> Iterator[tuple[sympy.Symbol, float]]:
    """For independent parts one pass gives the slope in every part, and a parameter moves only a few of them."""
    route = solver.route(quantity) if isinstance(quantity, Measure) and quantity.time in (None, t) else None
    if not isinstance(route, Independent) or route.is_frequency:
        return
    layout, view = route.layout, route.view
    with ctx.workprec(256):
        leaves = layout.leaves(view, values, numeric=True)
        slopes, total = probability.gradient(layout.root, leaves), arb(route.value(values, numeric=True))
        sign = 1 if quantity.measure in ("unavailability", "unreliability") else -1
        users = {name: _symbols_of(unit) for name, unit in layout.units.items()}
        for change in changes:
            (symbol,), at, rise = change, {**values, **change}, arb(0)
            for name, symbols in users.items():
                if symbols is None or symbol in symbols:
                    rise += slopes.get(name, 0) * arb(layout.units[name].odds(view, at, True).true - leaves[name].true)
            yield symbol, sign * float(rise / total) / float(-_FINE)


def _symbols_of(unit: Unit) -> set[Any] | None:
    """None if it may depend on any."""
    if isinstance(unit, Group):
        return _symbols_of(unit.member)
    if isinstance(unit, Exponential):
        return set(unit.failure.free_symbols | unit.repair.free_symbols)
    return set(unit.law.free_symbols) if isinstance(unit, Given) else None
