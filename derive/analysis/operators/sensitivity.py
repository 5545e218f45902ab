"""`diff`, `elasticity`, `leading`, `series` and `integral` of expressions over measures."""

from contextlib import nullcontext, suppress
from typing import TypeVar

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls import estimates, integration, quadrature
from derive.algebra.balls.evaluation import Number, Value, Values, certified, evaluate, rational
from derive.algebra.rational import Ratio
from derive.algebra.symbolic import calculus
from derive.algebra.symbolic.calculus import shortest
from derive.algebra.symbolic.formula import Formula, RationalFormula
from derive.algebra.symbolic.quantities import leaf, product
from derive.algebra.symbolic.sheets import Sheet
from derive.algebra.symbolic.slopes import slope_of
from derive.analysis.operators import asymptotics
from derive.analysis.operators.dominant import LONGEST, Dominance
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.operators.varied import all_varied, along, varied
from derive.analysis.validity import in_order
from derive.errors import LimitError, MissingValueError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions.atoms import (
    Approximation,
    Deferred,
    Diff,
    Dominant,
    Elasticity,
    Laplace,
    Leading,
    Measure,
    Optimum,
    Series,
    t,
)
from derive.expressions.plain import plain
from derive.models.model import expressions_behind
from derive.phrases import Phrase, joined, say

# Each level multiplies the work by some dozens.
_DEEPEST_BY_DIFFERENCES = 3
E = TypeVar("E", bound=Evaluator)


def apply(solver: Evaluator, node: Deferred, compactly: bool = False) -> Formula:
    """The formula of an operator. `compactly`, a derivative is that of the compact form."""
    if isinstance(node, Dominant):
        found = dominance(solver, node)
        in_names = compactly and solver.named.spec.kept >= found.opened.keys()
        chosen = found.named if in_names else found.formula
        fixed = Formula(solver.sized(chosen.expression), [(name, solver.sized(body)) for name, body in chosen.where])
        fixed.meanings = chosen.meanings
        return fixed
    if isinstance(node, Series | Leading):
        return solver.context.memo(node, lambda: asymptotics.formula(solver, node))
    function = solver.handy if compactly else solver.formula
    return solver.context.memo((node, compactly), lambda: _sensitivity(solver, node, function(node.args[0])))


def dominance(solver: Evaluator, node: Dominant) -> Dominance:
    """The terms are chosen in the model that has only its sizes as numbers, whatever else is fixed here."""

    def chosen() -> Dominance:
        sizes = {x: value for x, value in solver.context.fixed.items() if x in solver.spec.sizes}
        general = solver if sizes == solver.context.fixed else type(solver)(solver.spec, sizes)  # type: ignore[call-arg]
        return Dominance(general, node, solver.focus)

    return solver.context.memo(node, chosen)


def _sensitivity(solver: Evaluator, node: Deferred, function: Formula) -> Formula:
    x = varied(solver.spec, node)
    relative = isinstance(node, Elasticity)
    # The symbol is a constant times quantity^power, so it moves at power·symbol/quantity.
    factor = x.power * x.symbol / (1 if relative else x.quantity)
    if (
        isinstance(function, RationalFormula)
        and (slope := _rational_slope(function.ratio, x.symbol, factor)) is not None
    ):
        if relative and not function.ratio:
            raise UndefinedError("an expression that is 0 has no elasticity")
        return RationalFormula(slope / function.ratio if relative else slope)
    if function.expression.has(sympy.oo, -sympy.oo):
        raise UndefinedError("an infinite value has no derivative")
    if relative and function.expression == 0:
        raise UndefinedError("an expression that is 0 has no elasticity")
    if isinstance(function, Sheet):
        root = function.plan.root
        graph = product([leaf(factor), slope_of(root, x.symbol)], [root] if relative else [])
        return solver.named.context.sheet(graph)
    found = calculus.derivative(function, x.symbol, solver.context.fresh)
    expression = factor * found.expression / (function.expression if relative else 1)
    whole = calculus.with_needed(shortest(expression), list(dict([*function.where, *found.where]).items()))
    whole.meanings = {**function.meanings, **found.meanings}
    return whole


def _rational_slope(ratio: Ratio, symbol: sympy.Symbol, factor: sympy.Expr) -> Ratio | None:
    """On the polynomials themselves, which may be far too long for SymPy. None if that is not possible."""
    field, above, below = ratio.field, ratio.numerator, ratio.denominator
    hidden = any(generator != symbol and symbol in generator.free_symbols for generator in field.generators)
    if hidden or not {symbol, *factor.free_symbols} <= set(field.generators):
        return None
    index = field.generators.index(symbol)
    top, bottom, top_slope, bottom_slope = (
        Ratio(field, part, field.one) for part in (above, below, above.derivative(index), below.derivative(index))
    )
    return field(factor) * (top_slope * bottom - top * bottom_slope) / (bottom * bottom)


def value(solver: Evaluator, node: sympy.Expr, values: Values, numeric: bool) -> Number:
    """The value of an operator or an integral, by its formula where that holds."""
    if isinstance(node, sympy.Integral):
        return _integral(solver, node, values, numeric)
    if not isinstance(node, Deferred):
        raise UnsupportedError(f"no value can be computed for {node.func.__name__.lower()}(...)")
    if isinstance(node, Dominant):
        return apply(solver, node).value(values)
    if isinstance(node, Leading):
        return valid_at(solver, node, values).formula(node).value(values)
    if isinstance(node, Series):
        return _series_value(solver, node, values, numeric)
    if not numeric:
        # Without a formula, or where roots coincide in it, the function itself may still be smooth.
        with suppress(NoClosedFormError, UndefinedError):
            valid = valid_at(solver, node, values)
            if _formula_reaches(valid, node.args[0], values):
                number = apply(valid, node, compactly=True).value(values)
                if not isinstance(number, arb) or number.is_finite():
                    return number
    return _by_differences(solver, node, values, numeric)


def valid_at(solver: E, expression: sympy.Expr, values: Values) -> E:
    """The solver whose formula for an expression with operators holds at these values."""
    try:
        solver.handy(expression)
    except UnsupportedError:
        solver = solver.at_edges(expression, values)
    for node in sympy.ordered(expression.atoms(Series, Leading)):
        solver = _near_the_limit(solver, node, values)
    return solver.valid_at(expression, values)


def _formula_reaches(solver: Evaluator, function: sympy.Expr, values: Values) -> bool:
    """Whether the formula holds here, or beside this point and up to it, as it may up to a rate of zero."""
    broken = [premise for premise in solver.premises(function) if premise.is_broken_at(values)]
    if not broken:
        return True
    if not all(premise.goes_without_saying for premise in broken):
        return False
    by_formula, true = solver.handy(function).value(values), solver.number(function, values)
    if by_formula > true or by_formula < true:
        rates = " and ".join(plain(premise.quantity) for premise in in_order(broken))
        raise UnsupportedError(f"{plain(function)} jumps where {rates} is 0, so it has no derivative there")
    return True


def _series_value(solver: Evaluator, node: Series, values: Values, numeric: bool) -> Number:
    is_leading = asymptotics.term_count(node) == 1
    if not (numeric and is_leading):
        with suppress(NoClosedFormError) if is_leading else nullcontext():
            return valid_at(solver, node, values).formula(node).value(values)
    return asymptotics.leading_value(solver, node, values)


def _near_the_limit(solver: E, node: Deferred, values: Values) -> E:
    """The one whose formula holds as the small quantities tend to 0, whatever they are at `values`."""
    near, small = values, all_varied(solver.spec, node)
    for x in small:
        near = x.moved(near, fmpq(1, 2**200)) if x.quantity.free_symbols - {x.symbol} <= near.keys() else near
    valid = solver.valid_at(node, near)
    if broken := [premise for premise in valid.premises(node) if premise.is_broken_at(near)]:
        needed, names = plain(in_order(broken)[0].relation), " and ".join(str(x.name) for x in small)
        raise UnsupportedError(f"the formula holds only for {needed}, so it has no series as {names} tends to 0")
    return valid


def _by_differences(solver: Evaluator, node: Deferred, values: Values, numeric: bool) -> Number:
    function, x = node.args[0], varied(solver.spec, node)
    if len(function.atoms(Diff, Elasticity)) >= _DEEPEST_BY_DIFFERENCES:
        raise UnsupportedError(f"more than {_DEEPEST_BY_DIFFERENCES} derivatives in one another need a formula")
    here = solver.number(function, values, numeric)
    if isinstance(here, float):
        raise UndefinedError("an infinite value has no derivative")
    if isinstance(node, Elasticity) and here == 0:
        raise UndefinedError("the expression is 0 at these parameter values, so it has no elasticity")
    if x.symbol not in _symbols(solver, function):
        return fmpq(0)
    level = x.level(values)
    if level == 0 or level == 1:
        _refuse_a_jump(here, solver.number(function, x.moved(values, abs(level - fmpq(1, 2**200))), numeric))
    slope = quadrature.derivative(
        lambda y: solver.number(function, x.moved(values, y), numeric), quadrature.exact(level)
    )
    return slope * level / here if isinstance(node, Elasticity) else slope


def _refuse_a_jump(here: Number, beside: Number) -> None:
    if isinstance(beside, float) or abs(beside - here) > (1 + abs(here)) / 2**20:
        raise UndefinedError("the expression jumps at these parameter values, so it has no derivative there")


def _symbols(solver: Evaluator, expression: sympy.Basic) -> set[sympy.Symbol]:
    """Every symbol that the value can depend on, through the models too."""
    return {symbol for part in expressions_behind(solver.spec.models, [expression]) for symbol in part.free_symbols}


def _integral(solver: Evaluator, node: sympy.Integral, values: Values, numeric: bool) -> Number:
    *inner, (variable, *bounds) = node.limits
    body = sympy.Integral(node.function, *inner) if inner else node.function
    low, high = (solver.number(bound, values, numeric) for bound in bounds)

    def integrand(point: fmpq) -> Number:
        return solver.number(body, {**values, **along(solver.spec, body, variable, rational(point), values)}, numeric)

    def area() -> Number:
        in_time = variable == t and low >= 0 and high >= 0 and not numeric
        formula = _along_the_time(solver, body, values) if in_time else None
        if formula is None and body.has(Measure, Deferred):
            return quadrature.integral(integrand, low, high)
        formula = formula or Formula(body)
        written = integration.Integrand(
            formula.expression, variable, lambda x: evaluate(x, values), dict(formula.where)
        )
        return integration.integral(written, integrand, low, high)

    key = (node, frozenset(values.items()), numeric)
    precision, found = solver.context.memo(key, lambda: (ctx.prec, estimates.watched(area)))
    return found.use() if found.is_estimate or ctx.prec <= precision else area()  # only a bound gains by more bits


def _along_the_time(solver: Evaluator, body: sympy.Expr, values: Values) -> Formula | None:
    """The formula of an integrand, if it holds at all times."""
    if body.has(Deferred) or any(measure.time not in (None, t) for measure in body.atoms(Measure)):
        return None
    with suppress(LimitError, UnsupportedError):
        if not any(premise.quantity.has(t) or premise.is_broken_at(values) for premise in solver.premises(body)):
            return solver.formula(body)
    return None


def relative_error(solver: Evaluator, node: sympy.Expr, values: Values) -> Value | None:
    """(approximation - exact)/exact. None if the node is no approximation, or the error has no value."""
    if not isinstance(node, Approximation):
        return None

    def error() -> Number:
        exact, rough = (solver.number(part, values) for part in (node.args[0], node))
        if isinstance(exact, float) or isinstance(rough, float) or exact == 0:
            raise UndefinedError("the relative error is not defined")
        return (rough - exact) / exact

    try:
        return certified(error, digits=6)
    except (MissingValueError, UndefinedError):
        return None


def notes(solver: Evaluator, node: Deferred, values: Values) -> list[Phrase]:
    """What a reader should know of an operator's result."""
    if isinstance(node, Dominant):
        return _notes_on_terms(dominance(solver, node), node)
    if isinstance(node, Optimum | Laplace):
        return []
    small, found = all_varied(solver.spec, node), []
    for x in small:
        if fixed := tuple(sorted(x.quantity.free_symbols - {x.symbol}, key=str)):
            found.append(
                say("Here {x} is varied through {symbol}, at fixed {fixed}.", x=x.name, symbol=x.symbol, fixed=fixed)
            )
    if not isinstance(node, Approximation):
        return found
    found.append(say("This is an approximation for small {x}.", x=tuple(x.name for x in small)))
    if any(solver.context.open_sizes(measure.model) for measure in node.atoms(Measure)):
        found.append(say("It was checked against the leading terms at small sizes."))
    if (error := relative_error(solver, node, values)) is not None:
        found.append(say("At the given values its relative error is {error}.", error=error.to_sympy(3)))
    return [joined(found)]


def percent(share: float, digits: int = 2) -> Phrase:
    """Such as 0.35%."""
    return say(
        "{number}%", number=sympy.Float(f"{100 * share:.{digits}g}" if abs(share) < 0.0995 else f"{100 * share:.1f}", 3)
    )


def _notes_on_terms(found: Dominance, node: Dominant) -> list[Phrase]:
    facts = {"measure": found.function, "error": percent(abs(found.error)), "allowed": percent(found.allowed)}
    if found.is_within:
        verdict = say(
            "This is an approximation. At the given values, {measure} is {error} off its numerical solution.",
            **facts,
        )
    else:
        verdict = say(
            "No form of at most {longest} operands was found within {allowed}. In this, the best, {measure} is "
            "{error} off its numerical solution.",
            longest=LONGEST,
            **facts,
        )
    terms = (
        say("{share} from {term}: {meaning}.", share=percent(way.share), term=way.term, meaning=way.meaning)
        for way in found.ways
        if way.meaning
    )
    return [verdict, *terms]
