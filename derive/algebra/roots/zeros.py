"""The zeros and poles of an expression in one variable: exact wherever they come from a polynomial."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce

import sympy
from flint import arb, fmpq, fmpz_poly

from derive import limits
from derive.algebra.balls import evaluation
from derive.algebra.balls.evaluation import rational
from derive.algebra.balls.taylor import UncertifiedError
from derive.algebra.rational import Field, Polynomial, dense, factorised
from derive.algebra.roots.ball_roots import VanishingError, ball_roots
from derive.algebra.roots.real_roots import Real, algebraic_roots, compare, constant
from derive.algebra.symbolic.tolerance import seems_zero_at
from derive.errors import LimitError, UndefinedError

# Beyond these, isolation in balls is quicker than the algebra.
_HIGHEST_EXPONENTIAL_DEGREE = 120
_MOST_TERMS_TO_EXPAND = 1500

_ZERO, _ONE = constant(sympy.S.Zero), constant(sympy.S.One)


@dataclass(frozen=True)
class Zeros:
    """`points` holds zeros with positive orders and poles with negative ones; a point may come more than once.

    The expression is the product of `factors`, each to its power. `exact` is false if any factor needed balls.
    """

    variable: sympy.Symbol
    factors: tuple[tuple[sympy.Expr, int], ...]
    points: tuple[tuple[Real, int], ...] = ()
    exact: bool = True

    def sign_at(self, point: fmpq) -> int:
        """The sign at a point that is not one of `points`."""
        result = 1
        for factor, power in self.factors:
            sign = evaluation.sign(factor, {self.variable: rational(point)})
            if sign == 0 and factor != 0:
                raise UncertifiedError(f"the order at {self.variable} = {point} cannot be certified")
            result *= sign ** abs(power)
        return result


def zeros(expression: sympy.Expr, variable: sympy.Symbol, low: Real, high: Real) -> Zeros:
    """The zeros and poles from `low` to `high`, ends included."""
    change = _exponential_change(expression, variable, low) or _Change(expression, variable, variable, lambda x: x)
    factors, points, exact = [], [], True
    for written, power, polynomial in factors_of(change.expression, change.variable):
        factor = written.xreplace({change.variable: change.meaning})
        found: list[tuple[Real, int]] = []
        if factor == 0 or (variable not in factor.free_symbols and seems_zero_at(factor, {})):
            return _vanishing(variable, power, factor == 0)
        if polynomial is not None:
            positive_only = change.variable != variable or compare(low, _ZERO) >= 0
            found = [(point, 1) for point in map(change.back, algebraic_roots(polynomial, positive_only)) if point]
        elif variable in factor.free_symbols and not _is_positive_exponential(factor, variable):
            exact = False
            try:
                found = ball_roots(factor, variable, low, high)
            except VanishingError:
                return _vanishing(variable, power, False)
        factors.append((factor, power))
        points += [(x, order * power) for x, order in found if compare(low, x) <= 0 <= compare(high, x)]
    return Zeros(variable, tuple(factors), tuple(points), exact)


def _vanishing(variable: sympy.Symbol, power: int, exact: bool) -> Zeros:
    if power < 0:
        raise UndefinedError("the expression divides by zero at these parameter values")
    return Zeros(variable, ((sympy.S.Zero, 1),), exact=exact)


def _is_positive_exponential(factor: sympy.Expr, variable: sympy.Symbol) -> bool:
    """exp(f) has no zero, and no pole if f is a sum of powers. Where it is not real, its sign is refused."""
    if not isinstance(factor, sympy.exp):
        return False
    powers = (term.as_independent(variable, as_Add=False)[1] for term in sympy.Add.make_args(factor.args[0]))
    return all(power == 1 or power.as_base_exp()[0] == variable for power in powers)


def factors_of(expression: sympy.Expr, variable: sympy.Symbol) -> list[tuple[sympy.Expr, int, fmpz_poly | None]]:
    """Each factor and its power, with the factor as a polynomial if it is one in the variable alone."""
    field = Field([expression])
    is_rational = set(field.generators) <= {variable}
    try:
        terms = limits.current().terms if is_rational else _MOST_TERMS_TO_EXPAND
        with limits.applied(replace(limits.current(), terms=terms)):
            ratio = field(expression)
    except LimitError:
        if is_rational:
            raise
        return [(expression, 1, None)]
    found: list[tuple[sympy.Expr, int, fmpz_poly | None]] = []
    for part, side in ((ratio.numerator, 1), (ratio.denominator, -1)):
        content, factors = factorised(part)
        found.append((sympy.Integer(int(content)), side, None))
        found += [(field.to_sympy(f), side * int(power), _univariate(f, field, variable)) for f, power in factors]
    return found


def _univariate(factor: Polynomial, field: Field, variable: sympy.Symbol) -> fmpz_poly | None:
    used = [g for g, degree in zip(field.generators, factor.degrees(), strict=False) if degree]
    return dense(factor) if used == [variable] else None


@dataclass(frozen=True)
class _Change:
    """`expression` in a `variable` that stands for `meaning`. `back` maps its roots; None is no real point."""

    expression: sympy.Expr
    variable: sympy.Symbol
    meaning: sympy.Expr
    back: Callable[[Real], Real | None]


def _exponential_change(expression: sympy.Expr, variable: sympy.Symbol, low: Real) -> _Change | None:
    """With y = exp(-rate·x^shape), if x stands only in exponentials that are small whole powers of y."""
    x = sympy.Dummy(positive=True) if compare(low, _ZERO) >= 0 else variable
    multiples, shapes = {}, set()
    for node in sympy.ordered(node for node in expression.atoms(sympy.exp) if variable in node.free_symbols):
        offset, rest = sympy.expand(node.args[0].xreplace({variable: x})).as_independent(x, as_Add=True)
        multiple, power = rest.as_independent(x, as_Add=False)
        base, shape = power.as_base_exp()
        if not (multiple.is_real and base == x and shape.is_Rational and (shape == 1 or x.is_positive)):
            return None
        multiples[node] = offset, multiple
        shapes.add(shape)
    if len(shapes) != 1:
        return None
    shape, unit = shapes.pop(), abs(multiple)
    ratios = [multiple / unit for _, multiple in multiples.values()]
    if not all(ratio.is_Rational for ratio in ratios):
        return None
    rate, y = unit * abs(reduce(sympy.gcd, ratios)), sympy.Dummy("y")
    powers = {node: sympy.exp(offset) * y ** (-multiple / rate) for node, (offset, multiple) in multiples.items()}
    changed = expression.xreplace(powers)
    if variable in changed.free_symbols or _degree(changed, y) > _HIGHEST_EXPONENTIAL_DEGREE:
        return None

    def back(root: Real) -> Real | None:
        side = compare(root, _ONE)
        if side == 0:
            return _ZERO if shape > 0 else None
        if compare(root, _ZERO) <= 0 or (side > 0 and shape != 1):
            return None
        form = None
        if root.form is not None:
            logarithm = sympy.log(1 / root.form) if root.form.is_Rational else -sympy.log(root.form)
            form = (logarithm / rate) ** (1 / shape)

        def number() -> arb:
            return (-arb(root.number()).log() / evaluation.evaluate(rate, {})) ** fmpq(shape.q, shape.p)

        return Real(number, form, key=(root.key, rate, shape))

    return _Change(changed, y, sympy.exp(-rate * variable**shape), back)


def _degree(node: sympy.Expr, variable: sympy.Symbol) -> int:
    """An estimate of the degree, made without multiplying out."""
    if node.is_Pow and node.exp.is_Integer:
        return abs(int(node.exp)) * _degree(node.base, variable)
    degrees = [_degree(part, variable) for part in node.args]
    return sum(degrees) if node.is_Mul else max(degrees, default=int(node == variable))
