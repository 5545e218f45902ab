"""Taylor coefficients of an expression in one variable, as balls that certainly hold them."""

import math
import operator
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

import sympy
from flint import acb, acb_poly, acb_series, arb, ctx, fmpq

from derive.algebra.balls import laws
from derive.algebra.balls.evaluation import FLINT_METHODS, evaluate, rising_coefficients
from derive.errors import UnsupportedError
from derive.expressions.atoms import RootSum
from derive.expressions.distributions import OfLaw, Transform
from derive.expressions.plain import plain


class UncertifiedError(UnsupportedError):
    """The signs of an expression cannot be established with certainty."""


class SingularError(ArithmeticError):
    """The expression is not analytic, or cannot be shown to be, throughout the ball."""


@contextmanager
def series_length(count: int) -> Iterator[None]:
    """Within the block, flint cuts its series to so many terms."""
    saved, ctx.cap = ctx.cap, count
    try:
        yield
    finally:
        ctx.cap = saved


class Taylor:
    """Expands one expression again and again; what does not depend on the variable is worked out once."""

    def __init__(self, expression: sympy.Expr, variable: sympy.Symbol) -> None:
        self.expression = expression
        self.variable = variable
        self._constants: dict[int, dict[Any, Any]] = {}

    @property
    def constants(self) -> dict[Any, Any]:
        """The values of the parts without the variable, at the working precision."""
        return self._constants.setdefault(ctx.prec, {})

    def __call__(self, point: arb, count: int) -> list[arb] | None:
        """The first `count` coefficients at every point of a ball. None if they are not finite and real there."""
        try:
            with series_length(count):
                known = {self.variable: acb_series([point, 1], prec=count)}
                series = Expansion(known, self.constants)(self.expression)
        except SingularError:
            return None
        coefficients = [_coefficient(series, k) for k in range(count)]
        if all(c.is_finite() and c.imag.contains(0) for c in coefficients):
            return [c.real for c in coefficients]
        return None


class Expansion:
    """Values nodes as complex balls, or as series where they depend on a symbol that `known` gives as a series."""

    def __init__(self, known: dict[Any, Any], constants: dict[Any, Any]) -> None:
        self.known = known
        self.constants = constants

    def __call__(self, node: sympy.Expr) -> Any:
        if node in self.known:
            return self.known[node]
        if node not in self.constants:
            value = self.known[node] = self.compute(node)
            if not isinstance(value, acb):
                return value
            self.constants[node] = value
        return self.constants[node]

    def compute(self, node: sympy.Expr) -> Any:
        """The value of a node that has not been met before."""
        if node.is_Rational:
            return acb(fmpq(node.p, node.q))
        if node is sympy.I:
            return acb(0, 1)
        if node.is_Add or node.is_Mul:
            return reduce(operator.add if node.is_Add else operator.mul, map(self, node.args))
        if node.is_Pow:
            return self._power(self(node.base), node.exp)
        if isinstance(node, sympy.sinh | sympy.cosh):
            return self(node.rewrite(sympy.exp))
        if node.func in FLINT_METHODS:
            return self.applied(FLINT_METHODS[node.func], self(node.args[0]))
        if isinstance(node, sympy.factorial):
            return self.applied("gamma", self(node.args[0]) + 1)
        if isinstance(node, RootSum):
            return self._root_sum(node)
        if not node.free_symbols:
            return acb(evaluate(node, {}))
        if isinstance(node, Transform) and node.args[0].family != "general":
            return self._transform(node)
        raise _uncertified(node)

    def _transform(self, node: Transform) -> Any:
        """That of a Weibull or lognormal law, as one of a law of scale 1. Each derivative is monotone in s."""
        law, s, k = node.args[0], node.args[1], int(node.args[2])
        first, second = law.parameters
        scale, unit = (second, (first, 1)) if law.family == "weibull" else (sympy.exp(first), (0, second))
        argument, fixed = self(s * scale), sympy.Tuple(*unit)
        start = _coefficient(argument, 0)
        if fixed.free_symbols or not start.imag.is_zero():
            raise _uncertified(node)
        if not start.real >= 0:
            raise SingularError
        parameters, ends = [evaluate(x, {}) for x in fixed], (start.real.lower().fmpq(), start.real.upper().fmpq())

        def coefficient(order: int) -> acb:
            above, below = (arb(laws.transform(law.family, parameters, end, k + order)) for end in ends)
            return acb(above.union(below)) * (-1) ** order / math.factorial(order)

        if isinstance(argument, acb):
            return self(scale**k) * coefficient(0)
        step = acb_series([0, *(argument[i] for i in range(1, ctx.cap))], prec=ctx.cap)
        total = acb_series([], prec=ctx.cap)
        for order in reversed(range(ctx.cap)):
            total = total * step + coefficient(order)
        return self(scale**k) * total

    def applied(self, method: str, argument: Any) -> Any:
        """The flint function of this name. Raises `SingularError` where it is not analytic."""
        start = _coefficient(argument, 0)
        if not start.is_finite() or (method in ("inv", "log") and start.contains(0)):
            raise SingularError
        return 1 / argument if method == "inv" and isinstance(argument, acb) else getattr(argument, method)()

    def _power(self, base: Any, exponent: sympy.Expr) -> Any:
        if not exponent.is_Integer:
            return self.applied("exp", self(exponent) * self.applied("log", base))
        if exponent < 0:
            base = self.applied("inv", base)
        result = base
        for bit in bin(abs(exponent.p))[3:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def _root_sum(self, node: RootSum) -> Any:
        summand, root, polynomial = node.args
        outer = {symbol: value for symbol, value in self.known.items() if symbol.is_Symbol}
        total = acb(0)
        for index, value in enumerate(self.roots(polynomial, root)):
            # What is constant in the summand is so for this root alone.
            constants = self.constants.setdefault((node, index), {})
            total = total + type(self)(outer | {root: value}, constants)(summand)
        return total

    def roots(self, polynomial: sympy.Expr, root: sympy.Symbol) -> list[Any]:
        """The roots, which must be simple: as series if the coefficients are."""
        if ("roots", polynomial) in self.constants:
            return list(self.constants["roots", polynomial])
        coefficients = [self(c) for c in rising_coefficients(polynomial, root)]
        if not all(isinstance(c, acb) for c in coefficients):
            return self.moving_roots(coefficients)
        self.constants["roots", polynomial] = simple_roots(acb_poly(coefficients))
        return list(self.constants["roots", polynomial])

    def moving_roots(self, coefficients: list[Any]) -> list[Any]:
        """The roots of a polynomial whose coefficients, by rising power, depend on the variable."""
        here = acb_poly([_coefficient(c, 0) for c in coefficients])
        return [moving_root(coefficients, start, here.derivative()(start)) for start in simple_roots(here)]


def _uncertified(node: sympy.Expr) -> UncertifiedError:
    cause = plain(node) if isinstance(node, OfLaw) else f"{node.func.__name__.lower()}(...)"
    return UncertifiedError(f"the crossings of {cause} cannot be certified")


def simple_roots(polynomial: acb_poly) -> list[acb]:
    """flint isolates the roots; interval Newton steps narrow them to nearly the working precision."""
    try:
        roots = polynomial.roots(tol=arb(2) ** (-ctx.prec // 3), maxprec=4 * ctx.prec)
    except ValueError:
        raise SingularError from None
    slope, narrowed = polynomial.derivative(), []
    for root in roots:
        for _ in range(3):
            better = root.mid() - polynomial(root.mid()) / slope(root)
            root = better if better.is_finite() and better.rad() < root.rad() else root
        narrowed.append(root)
    return narrowed


def moving_root(coefficients: list[Any], start: acb, slope: acb) -> acb_series:
    """The series of a simple root, one order at a time, from the implicit function theorem."""
    terms = [start]
    for order in range(1, ctx.cap):
        root, residual = acb_series(terms, prec=order + 1), acb(0)
        for coefficient in reversed(coefficients):
            residual = residual * root + coefficient
        terms.append(-residual[order] / slope)
    return acb_series(terms, prec=ctx.cap)


def _coefficient(value: Any, order: int) -> acb:
    if isinstance(value, acb_series):
        return value[order]
    return value if order == 0 else acb(0)
