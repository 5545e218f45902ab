"""`argmin` and `argmax`, and `minimum` and `maximum` for the value there. The optimum is global, ends included."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

import sympy
from flint import fmpq

from derive import limits, progress
from derive.algebra.balls import estimates, quadrature
from derive.algebra.balls.evaluation import Number, Values, evaluate, multiply, rational, sign
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.roots import least
from derive.algebra.roots.least import Least
from derive.algebra.roots.real_roots import compare, constant
from derive.algebra.symbolic.calculus import written_out
from derive.algebra.symbolic.formula import Formula, tidy
from derive.analysis.operators import stationary
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.validity import Premise, Premises, not_zero, positive
from derive.errors import InputError, LimitError, MissingValueError, NoClosedFormError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Optimum, t
from derive.expressions.plain import plain
from derive.models.model import expressions_behind
from derive.phrases import Phrase, say

_OPERATIONS_PER_WHOLE_NUMBER = 1_000_000
_LONGEST_SOLVED = 4000  # characters
E = TypeVar("E", bound=Evaluator)


class Closed(NamedTuple):
    """The optimum as formulas, which hold under the premises."""

    point: sympy.Expr
    height: sympy.Expr
    premises: Premises
    is_compared: bool = False  # it won against other candidates


def variable(solver: Evaluator, node: Optimum) -> sympy.Symbol:
    """The parameter that is chosen."""
    x = node.args[1]
    if not x.is_Symbol:
        raise InputError(f"{node.keyword} chooses a parameter or t, and {plain(x)} is neither")
    if any(end.has(x) for end in node.args[2:]):
        raise InputError(f"the range of '{x}' in {node.keyword} cannot depend on '{x}'")
    return x


def is_whole(solver: Evaluator, node: Optimum) -> bool:
    """Whether the parameter is a size or the bound of a sum, so that only whole numbers compete."""
    parts = expressions_behind(solver.spec.models, [node.args[0]])
    sums = (inner for part in parts for inner in part.atoms(sympy.Sum, sympy.Product))
    x = variable(solver, node)
    return x in solver.spec.sizes or any(end.has(x) for inner in sums for end in inner.limits[0][1:])


def _with_fixed(solver: E, fixed: Values) -> E:
    def another() -> E:
        return type(solver)(solver.spec, fixed, solver.focus)  # type: ignore[call-arg]

    return (
        solver if fixed == solver.context.fixed else solver.context.memo(("fixed", frozenset(fixed.items())), another)
    )


def freed(solver: E, node: Optimum) -> E:
    """The solver in whose models the chosen parameter is a symbol."""
    return _with_fixed(solver, {x: value for x, value in solver.context.fixed.items() if x != node.args[1]})


def slope(solver: Evaluator, node: Optimum) -> stationary.Slope:
    """That of the function to be made least. Raises `NoClosedFormError` if it has no formula of a useful size."""

    def derived() -> stationary.Slope:
        free = freed(solver, node)
        if is_whole(solver, node) or free.is_heavy(node.args[0]) or free.formula(node.args[0]).size > _LONGEST_SOLVED:
            raise stationary.no_closed_form()
        function, low = written_out(free.formula(node.args[0])), solver.context.resolved(node.args[2])
        if function.has(sympy.oo, -sympy.oo):
            raise stationary.no_closed_form()
        above_zero = low.is_nonnegative or (low.is_Symbol and solver.spec.range(low)[0] >= 0)
        return stationary.slope_of(solver.spec, node.sense * function, node.args[1], bool(above_zero))

    return solver.context.memo(("slope", node), derived)


def closed(solver: Evaluator, node: Optimum) -> Closed:
    """Raises `NoClosedFormError` unless the place has a formula."""

    def derived() -> Closed:
        slope(solver, node)
        with suppress(NoClosedFormError):
            return _closed(solver, node)
        return _of_numbers(solver, node)

    return solver.context.memo(("optimum", node), derived)


def _of_numbers(solver: Evaluator, node: Optimum) -> Closed:
    """Where no other parameter is left, the search may end at a place with a formula, such as an end of the range."""
    free, x = freed(solver, node), node.args[1]
    function = written_out(free.formula(node.args[0]))
    parts = [function, *map(solver.context.resolved, node.args[2:]), *(p.quantity for p in free.premises(node.args[0]))]
    if all(part.free_symbols <= {x} for part in parts) and not function.has(sympy.Integral):
        found = estimates.watched(lambda: optima(solver, node, {}))
        best, *tied = found.result
        if not (tied or found.is_estimate) and best.kind in ("inside", "end") and best.point.form is not None:
            return Closed(best.point.form, function.xreplace({x: best.point.form}), frozenset(), is_compared=True)
    raise stationary.no_closed_form()


def _closed(solver: Evaluator, node: Optimum) -> Closed:
    found, free = slope(solver, node), freed(solver, node)
    x, function = found.x, written_out(free.formula(node.args[0]))
    low, high = map(solver.context.resolved, node.args[2:])
    inherited = free.premises(node.args[0])
    if not all(map(partial(_holds_along, x), inherited)):
        raise NoClosedFormError(f"no one formula need hold for all values of {x}")
    if found.rest == 1 and not found.unsure_below:
        falls = found.is_positive(-found.constant)
        point, needed = (high if falls else low), [-found.constant if falls else found.constant]
        needed += [] if high.is_infinite or low.is_infinite else [high - low]
    else:
        point, needed = stationary.turning_point(found)
        needed += [_excess(point, low, found), *([] if high.is_infinite else [_excess(high, point, found)])]
    needed = [part for part in needed if not found.is_positive(part)]
    # A power of what is positive is positive too.
    needed = [part for part in needed if not (part == point and _is_root_of(point, needed, found))]
    for part in needed:
        if found.is_positive(-part) or part == 0 or (part.is_number and sign(part, {}) <= 0):
            raise stationary.no_closed_form()
    height = sympy.nan if point.is_infinite else function.xreplace({x: point})
    if not node.is_place and height.has(sympy.nan, sympy.zoo):
        raise NoClosedFormError("the optimum is a limit")
    used = {s for part in (function, low, high) for s in part.free_symbols} & found.positive - {x}
    own = positive(_numerator(part, found) for part in needed) | not_zero(used)
    return Closed(point, height, own | {premise for premise in inherited if not premise.quantity.has(x)})


def _excess(larger: sympy.Expr, smaller: sympy.Expr, found: stationary.Slope) -> sympy.Expr:
    """Something with the sign of the difference, without a square root where squaring removes it."""
    plainly, squared = larger - smaller, larger**2 - smaller**2
    may_square = found.is_positive(larger) and found.is_positive(smaller)
    return squared if may_square and squared.is_rational_function() and not plainly.is_rational_function() else plainly


def _is_root_of(point: sympy.Expr, needed: list[sympy.Expr], found: stationary.Slope) -> bool:
    factors = sympy.Mul.make_args(point)
    return all(found.is_positive(part) or (part.is_Pow and part.base in needed) for part in factors)


def _numerator(quantity: sympy.Expr, found: stationary.Slope) -> sympy.Expr:
    """Something shorter with the same sign."""
    if quantity.is_Add:
        return quantity
    factors = (part for part in sympy.Mul.make_args(quantity) if not found.is_positive(part))
    return sympy.Mul(*(part.base if part.is_Pow and part.exp == -1 else part for part in factors))


def _holds_along(x: sympy.Symbol, premise: Premise) -> bool:
    return not premise.quantity.has(x) or premise.goes_without_saying or premise.quantity == x


def formula(solver: Evaluator, node: Optimum) -> Formula:
    """The closed form."""
    found = closed(solver, node)
    if node.is_place:
        return Formula(stationary.under_one_root(found.point, slope(solver, node)))
    # The premises make the radicands of the place positive, so that their powers can be joined.
    radicands = (power.base for power in found.point.atoms(sympy.Pow) if not power.exp.is_Integer)
    known = [*(x for x in radicands if not x.is_Atom), *slope(solver, node).positive]
    names = {x: sympy.Dummy(positive=True) for x in known}
    function = written_out(freed(solver, node).formula(node.args[0]))
    forms = [found.height]
    for chosen in (names, {x: name for x, name in names.items() if x.is_Symbol}):
        height = function.xreplace({**chosen, node.args[1]: found.point.xreplace(chosen)})
        forms.append(tidy(height.xreplace({name: x for x, name in chosen.items()})))
    return Formula(stationary.under_one_root(min(forms, key=lambda form: len(plain(form))), slope(solver, node)))


def premises(solver: Evaluator, node: Optimum) -> Premises:
    """When the closed form is the optimum; nothing, if there is none."""
    with suppress(NoClosedFormError):
        return closed(solver, node).premises
    return frozenset()


def optima(solver: Evaluator, node: Optimum, values: Values, numeric: bool = False) -> list[Least]:
    """Every place where the optimum is reached at these values. For a greatest value the heights are negated."""
    function, x = node.args[0], variable(solver, node)
    others = {symbol: value for symbol, value in values.items() if symbol != x}
    key = "optima", node.sense, node.args, frozenset(others.items()), numeric and solver.is_heavy(function)
    found = solver.context.memo(key, lambda: estimates.watched(lambda: _search(solver, node, others, key[-1])))
    return found.use()


def _search(solver: Evaluator, node: Optimum, values: Values, numeric: bool) -> list[Least]:
    function, x = node.args[0], node.args[1]
    low, high = (guarded.substitute(solver.context.resolved(end), values) for end in node.args[2:])
    order = compare(constant(low), constant(high))
    if order > 0 or (order == 0 and low.is_infinite):
        raise InputError(f"the range of '{x}' in {node.keyword} is empty: it runs from {plain(low)} to {plain(high)}")
    free, whole = freed(solver, node), is_whole(solver, node)

    def height(point: sympy.Expr) -> Number:
        sized = _with_fixed(free, {**free.context.fixed, x: point}) if whole else free
        number = sized.number(function, {**values, x: point}, numeric or sized.is_heavy(function))
        return multiply(fmpq(node.sense), number)

    if whole:
        return _among_whole_numbers(node, low, high, height)
    _check_range(solver, node, low, high)
    if order == 0:
        return [Least(constant(low), partial(height, low), "end")]
    if not numeric:
        with suppress(UncertifiedError, NoClosedFormError, LimitError):
            found = least.of_formula(node.sense * _curve(free, node, values), x, low, high)
            if found[0].kind == "limit" and not node.is_place:
                found[0].height()  # it raises if the limit is not found
            return found
    usual = solver.focus.get(x, sympy.S.One)
    scale = abs(quadrature.exact(evaluate(usual, {}))) if usual.is_number and usual.is_finite else 0
    return least.of_samples(lambda point: height(rational(point)), low, high, scale or fmpq(1))


def _check_range(solver: Evaluator, node: Optimum, low: sympy.Expr, high: sympy.Expr) -> None:
    """A model has no meaning at a negative rate or time, or at a probability above 1."""
    x = node.args[1]
    in_models = expressions_behind(solver.spec.models, [node.args[0]]) - {node.args[0]}
    if any(part.has(x) for part in in_models) or (x == t and in_models):
        first, last = solver.spec.range(x)
        if compare(constant(low), constant(first)) < 0 or compare(constant(high), constant(last)) > 0:
            raise InputError(f"the range in {node.keyword} leaves that of '{x}', {plain(first)} to {plain(last)}")


def _curve(solver: Evaluator, node: Optimum, values: Values) -> sympy.Expr:
    """The function in the chosen parameter alone. The others go into the models, which is right at a rate of 0 too."""
    function, x = node.args[:2]
    varied = solver.spec.varied_in(node)
    fixed = {symbol: value for symbol, value in values.items() if symbol not in varied and not value.free_symbols}
    pinned = _with_fixed(solver, {**fixed, **solver.context.fixed})
    curve = guarded.substitute(written_out(pinned.formula(function)), values)
    if missing := sorted(curve.free_symbols - {x}, key=str):
        raise MissingValueError(f"'{missing[0]}' has no value", hint=f"Give it one, as with --set {missing[0]}=VALUE.")
    doubts = (premise.substituted(values) for premise in pinned.premises(function))
    if curve.has(sympy.oo, -sympy.oo) or any(not _holds_along(x, p) or p.is_broken_at({}) for p in doubts):
        raise NoClosedFormError(f"no one formula need hold for all values of {x}")
    return curve


def _among_whole_numbers(
    node: Optimum, low: sympy.Expr, high: sympy.Expr, height: Callable[[sympy.Expr], Number]
) -> list[Least]:
    if low.is_infinite or high.is_infinite:
        message = f"'{node.args[1]}' takes whole values, which are compared one by one, so its range must be finite"
        raise UnsupportedError(message)
    first, last = math.ceil(low), math.floor(high)
    if first > last:
        raise InputError(f"the range of '{node.args[1]}' in {node.keyword} holds no whole number")
    limits.check("operations", (last - first) * _OPERATIONS_PER_WHOLE_NUMBER, "the work of trying each whole number")

    def reported(point: sympy.Integer) -> Number:
        progress.report("trying each whole number", int(point) - first, last - first + 1)
        return height(point)

    points = map(sympy.Integer, range(first, last + 1))
    return least.lowest([Least(constant(n), partial(reported, n), "end" if n == last else "inside") for n in points])


def value(solver: Evaluator, node: Optimum, values: Values, numeric: bool) -> Number:
    """The value at the working precision. A place that is not the only one is refused."""
    if not numeric:
        with suppress(NoClosedFormError, LimitError):
            if not any(premise.is_broken_at(values) for premise in closed(solver, node).premises):
                return formula(solver, node).value(values)
    best, *tied = optima(solver, node, values, numeric)
    if not node.is_place:
        return multiply(fmpq(node.sense), best.height())
    x, other = node.args[1], "minimum" if node.sense > 0 else "maximum"
    hint = f"Narrow the range, or ask for the value with {other}(...)."
    if any(place.kind == "flat" for place in (best, *tied)):
        raise UnsupportedError(
            f"{node.keyword} is no single point: the expression is flat in '{x}' at its {other}", hint=hint
        )
    if tied:
        places = ", ".join(place.point.value.text(6) for place in (best, *tied)[:6]) + ", ..." * (len(tied) > 5)
        raise UnsupportedError(f"{node.keyword} is no single point: there is a tie between {x} = {places}", hint=hint)
    return best.point.number()


def notes(solver: Evaluator, node: Optimum, values: Values) -> list[Phrase]:
    """What a reader should know of the place."""
    with suppress(NoClosedFormError, LimitError):
        if not any(premise.is_broken_at(values) for premise in closed(solver, node).premises):
            found = closed(solver, node)
            if found.point not in map(solver.context.resolved, node.args[2:]):
                return []
    try:
        watched = estimates.watched(lambda: optima(solver, node, values))
    except MissingValueError:
        return []
    best, x = watched.result[0], node.args[1]
    found_notes = []
    if best.kind == "limit":
        text = say("The optimum is not reached: it is a limit as {x} tends to {end}.", x=x, end=best.point.form)
        found_notes.append(text)
    elif best.kind == "end":
        found_notes.append(say("The optimum lies at an end of the range of {x}.", x=x))
    if best.is_sampled:
        found_notes.append(say("The range of {x} was sampled, so a narrow optimum elsewhere is not ruled out.", x=x))
    return found_notes
