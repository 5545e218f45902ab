"""Values of expressions: exact while they are rational, and otherwise balls that certainly hold the true value."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache, reduce
from typing import TypeAlias

import sympy
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from derive import limits
from derive.algebra.balls import Number as Number
from derive.algebra.balls import estimates, integration, laws
from derive.errors import InputError, LimitError, MissingValueError, UndefinedError, UnsupportedError
from derive.expressions import distributions, guarded
from derive.expressions.atoms import Deferred, Measure, RootSum, t
from derive.expressions.distributions import Cdf, Distribution, OfLaw, Transform

# Exact constants, by parameter; and forms, by general law.
Values: TypeAlias = Mapping[sympy.Symbol, sympy.Expr]

DIGITS = 17
_PRECISIONS = (128, 320, 1024, 4096, 16384)
# From this precision on, sums and products keep every bit that a small term needs: 1 - (1 - x) gives back any x.
_LAST_RESORT = 1024
_MOST_EXTRA_BITS = 2**22


@dataclass(frozen=True)
class Value:
    """`decimal` holds only digits that are right, to within one unit in the last place.

    With `is_estimate`, that rests on an estimate of the error, and a 0 may be a number too small to tell from it.
    """

    decimal: Decimal
    exact: sympy.Rational | None = None
    is_estimate: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        return self.text()

    def __float__(self) -> float:
        return float(self.decimal)

    def rounded(self, digits: int) -> Decimal:
        """To at most so many significant digits, with halves away from zero."""
        return _context(digits).plus(self.decimal)

    def text(self, digits: int = DIGITS) -> str:
        """With an exponent only where plain digits would be long or would suggest more than is known."""
        if self.decimal.is_infinite():
            return "inf" if self.decimal > 0 else "-inf"
        number = self.rounded(digits)
        plain = -4 < number.adjusted() < min(len(number.as_tuple().digits), digits) or not number
        return f"{number:f}" if plain else f"{number:e}"

    def to_sympy(self, digits: int = DIGITS) -> sympy.Expr:
        """A float that prints only digits that are known."""
        if self.decimal.is_infinite():
            return sympy.oo if self.decimal > 0 else -sympy.oo
        number = self.rounded(digits)
        shown = digits if self.exact is not None else len(number.as_tuple().digits)
        mantissa, exponent = f"{number:e}".split("e")
        # Float("1e-400000000") would work out the power of ten exactly.
        return sympy.Float(sympy.Float(mantissa, digits + 15) * sympy.Float(10, digits + 15) ** int(exponent), shown)


def _context(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emin=MIN_EMIN, Emax=MAX_EMAX)


def certified(compute: Callable[[], Number], digits: int = DIGITS) -> Value:
    """Run `compute` at rising precision until `digits` digits are certain.

    A ball that stops shrinking comes from a numerical method; it gives as many digits as it can vouch for.
    """
    found = estimates.watched(lambda: _certain_digits(compute, digits))
    return replace(found.use(), is_estimate=found.is_estimate)


def _certain_digits(compute: Callable[[], Number], digits: int) -> Value:
    previous, shrinks = None, False
    for precision in _PRECISIONS:
        with ctx.workprec(precision):
            number = compute()
            if isinstance(number, float):
                return Value(Decimal(number))
            if isinstance(number, fmpq):
                quotient = _context(digits).divide(Decimal(int(number.p)), Decimal(int(number.q)))
                return Value(quotient, rational(number))
            if number.is_zero():
                return Value(Decimal(0))
            if not number.is_finite():
                continue
            certain = int((number.rel_accuracy_bits() - 1) * math.log10(2))
            stalled = previous is not None and number.rad() > previous / 2**20 and certain > 0
            if certain > digits or stalled or (certain > 0 and precision == _PRECISIONS[-1]):
                return Value(_decimal(number, min(certain, digits)))
            shrinks = previous is None or number.rad() < previous / 2 ** (precision // 16)
            previous = number.rad()
    if shrinks and number.is_finite() and number.contains(0) and number.rad() < arb(2) ** (-precision // 2):
        estimates.declare()  # most likely a difference of equal transcendental numbers, which no precision can prove
        return Value(Decimal(0))
    raise UndefinedError("no digit of the value can be established at these parameter values")


def _decimal(ball: arb, digits: int) -> Decimal:
    mantissa, _, exponent = ball.mid().mid_rad_10exp(digits + 10)
    if abs(int(exponent)) > MAX_EMAX // 2:
        raise LimitError("the value is too far from 1 to be written as a decimal number")
    return _context(digits).plus(Decimal(f"{mantissa}e{exponent}"))


def evaluate(
    expression: sympy.Expr,
    values: Values,
    leaf: Callable[[sympy.Expr], Number] | None = None,
    where: Sequence[tuple[sympy.Symbol, sympy.Expr]] = (),
) -> Number:
    """The value at the working precision. `leaf` values the nodes that plain maths cannot, such as measures."""
    evaluator = _Evaluator(values, leaf, {})
    for name, definition in where:
        evaluator.known[name] = evaluator(definition)
    return _real(evaluator(expression))


def sign(expression: sympy.Expr, values: Values) -> int:
    """1 or -1 for certain, or 0 for a value that is zero to more than 2,000 places."""
    value = certified(lambda: evaluate(expression, values), digits=2).decimal
    return (value > 0) - (value < 0)


def rational(number: fmpq) -> sympy.Rational:
    """flint's fraction as SymPy's."""
    return sympy.Rational(int(number.p), int(number.q))


def time_of(values: Values) -> Number:
    """The value of t, which is refused if it is negative."""
    time = evaluate(t, values)
    if time < 0:
        raise UnsupportedError("a measure was asked for at a negative time")
    return time


def complement(number: Number) -> Number:
    """1 - number, with as many more bits as it takes to get a small number back from the result."""
    with ctx.workprec(ctx.prec + _gap(fmpq(1), number)):
        return 1 - number


def _gap(left: Number, right: Number) -> int:
    """How many bits the smaller of two real numbers lies below the larger."""
    if not all(isinstance(x, fmpq) or (isinstance(x, arb) and x.is_finite()) for x in (left, right)):
        return 0
    sizes = [m.bit_length() + e for m, e in (arb(x).mid().man_exp() for x in (left, right)) if m]
    return min(int(max(sizes, default=0) - min(sizes, default=0)), _MOST_EXTRA_BITS)


def _bits(*operands: Number) -> int:
    """The working precision, or more if an operand has more, as a `complement` has."""
    return int(max([ctx.prec, *(x.bits() for x in operands if isinstance(x, arb))]))


def add(left: Number, right: Number) -> Number:
    """The sum, where either may be infinite."""
    if isinstance(left, float) or isinstance(right, float):
        total = sum(term for term in (left, right) if isinstance(term, float))
        if math.isnan(total):
            raise UndefinedError("the expression is the difference of two infinite values")
        return total
    if ctx.prec < _LAST_RESORT:
        return left + right
    with ctx.workprec(max(_bits(left, right), ctx.prec + _gap(left, right))):
        return left + right


def multiply(left: Number, right: Number) -> Number:
    """The product, where either may be infinite."""
    if isinstance(left, float) or isinstance(right, float):
        signs = [(factor > 0) - (factor < 0) for factor in (left, right)]
        if 0 in signs:
            raise UndefinedError("the expression multiplies an infinite value by zero")
        return math.inf * signs[0] * signs[1]
    if ctx.prec < _LAST_RESORT:
        return left * right
    with ctx.workprec(_bits(left, right)):
        return left * right


def _real(number: Number) -> Number:
    if not isinstance(number, acb):
        return number
    if not number.imag.contains(0):
        raise UndefinedError("the expression is not a real number at these parameter values")
    return number.real


def _ball(number: Number) -> Number:
    return arb(number) if isinstance(number, fmpq | float) else number


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, float) and base > 0 and not isinstance(exponent, float):
        return math.inf if exponent > 0 else fmpq(int(exponent == 0))
    if isinstance(base, fmpq) and base == 0:
        if not _real(exponent) >= 0:
            raise UndefinedError("the expression divides by zero at these parameter values")
        return fmpq(int(exponent == 0))
    if isinstance(exponent, fmpq) and exponent.q == 1:
        if isinstance(base, arb) and base.is_finite() and base.contains(0) and exponent > 0:  # flint gives nan
            return arb(0, (base.abs_upper() ** exponent.p).upper())
        small = isinstance(base, fmpq) and base.height_bits() * abs(exponent.p) < 20 * limits.current().digits
        with ctx.workprec(_bits(base)):
            return base ** int(exponent.p) if small else _ball(base) ** exponent.p
    if isinstance(exponent, arb) and abs(exponent) > arb(10) ** limits.current().digits:
        raise limits.exceeded("digits", "the number of digits in an exponent")
    if isinstance(base, fmpq) and exponent == fmpq(1, 2) and base.p.is_square() and base.q.is_square():
        return fmpq(base.p.isqrt(), base.q.isqrt())
    # A radicand may be negative on the way to a real result, as with a pair of complex exponents.
    complex_result = isinstance(exponent, acb) or not (isinstance(base, acb) or base > 0)
    return (acb(base) if complex_result else _ball(base)) ** _ball(exponent)


_EXACT_AT = {sympy.exp: (0, 1), sympy.log: (1, 0), sympy.sin: (0, 0), sympy.cos: (0, 1)}
# The functions that flint's balls and series have as methods.
FLINT_METHODS = {f: f.__name__ for f in (sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)}
FLINT_METHODS |= {f: f.__name__ for f in (sympy.gamma, sympy.erf, sympy.erfc, sympy.atan)}
_CONSTANTS = {sympy.E: lambda: arb(1).exp(), sympy.pi: arb.pi, sympy.I: lambda: acb(0, 1)}


@dataclass
class _Evaluator:
    values: Values
    leaf: Callable[[sympy.Expr], Number] | None
    known: dict[sympy.Basic, Number]
    terms: list[int] = field(default_factory=lambda: [0])  # summed so far, also by the evaluators of inner sums

    def __call__(self, node: sympy.Expr) -> Number:
        if node.is_Rational:
            return fmpq(node.p, node.q)
        if node not in self.known:
            self.known[node] = self.compute(node)
        return self.known[node]

    def bound_symbols(self) -> dict[sympy.Basic, Number]:
        return {node: value for node, value in self.known.items() if node.is_Symbol}

    def compute(self, node: sympy.Expr) -> Number:
        if node.is_Symbol:
            if node not in self.values:
                raise MissingValueError(f"'{node}' has no value", hint=f"Give it one, as with --set {node}=VALUE.")
            return _Evaluator({}, None, {})(self.values[node])
        if node.is_Add or node.is_Mul:
            parts = [self(part) for part in node.args]
            total = reduce(add if node.is_Add else multiply, parts)
            exact_zero = node.is_Mul and any(isinstance(part, fmpq) and part == 0 for part in parts)
            return fmpq(0) if exact_zero and _ball(total).is_finite() else total
        if node.is_Pow:
            return _power(self(node.base), self(node.exp))
        if node.func in FLINT_METHODS:
            return self.function(node.func, self(node.args[0]))
        if isinstance(node, RootSum):
            return self.root_sum(*node.args)
        if isinstance(node, sympy.Sum | sympy.Product):
            return self.series(node)
        if isinstance(node, OfLaw):
            return self.of_law(node)
        return self.special(node)

    def formed(self, node: sympy.Expr) -> sympy.Expr:
        """With each general law in the form that it was given."""
        general = distributions.general_laws(node)
        for name in sorted(general - self.values.keys(), key=str):
            hint = f'Give it one, as with --set "{name}=fixed(10)".'
            raise MissingValueError(f"the law '{name}' has no form", hint=hint)
        return self.formed(node.xreplace({name: self.values[name] for name in general})) if general else node

    def of_law(self, node: OfLaw) -> Number:
        law, argument = node.args[:2]
        if law.family == "general":
            formed = self.formed(law)
            # The closed form of a uniform law's transform divides by its argument.
            at_zero = isinstance(node, Transform) and self(argument) == 0
            return self(node.func(formed, sympy.S.Zero if at_zero else argument, *node.args[2:]))
        parameters = [_real(self(part)) for part in law.parameters]
        if isinstance(node, Transform):
            return laws.transform(law.family, parameters, self(argument), int(node.args[2]))
        return (laws.cdf if isinstance(node, Cdf) else laws.density)(law.family, parameters, _real(self(argument)))

    def series(self, node: sympy.Sum | sympy.Product) -> Number:
        """Empty if the upper bound is below the lower."""
        *inner, (index, *bounds) = node.limits
        term = node.func(node.function, *inner) if inner else node.function
        low, high = map(self, bounds)
        if isinstance(low, float) or isinstance(high, float):
            raise UnsupportedError("no value can be computed for a sum or product of infinitely many terms")
        if not all(isinstance(bound, fmpq) and bound.q == 1 for bound in (low, high)):
            raise InputError("the bounds of a sum or product must be whole numbers")
        self.terms[0] += max(int(high.p - low.p) + 1, 0)
        limits.check("terms", self.terms[0], "the number of terms in a sum or product")
        total, combine = (fmpq(0), add) if isinstance(node, sympy.Sum) else (fmpq(1), multiply)
        # What a measure or an operator depends on is not seen from outside, so there the index is written in.
        opaque = term.has(Measure, Deferred, sympy.Integral)
        outer = self.bound_symbols()
        for k in range(int(low.p), int(high.p) + 1):
            body = guarded.substitute(term, {index: sympy.Integer(k)}) if opaque else term
            total = combine(total, _Evaluator(self.values, self.leaf, outer | {index: fmpq(k)}, self.terms)(body))
        return total

    def integral(self, node: sympy.Integral) -> Number:
        *inner, (variable, low, high) = node.limits
        body = sympy.Integral(node.function, *inner) if inner else node.function
        outer, start, end = self.bound_symbols(), self(low), self(high)
        body = self.formed(body)
        bounded = (law for law in body.atoms(Distribution) if law.family in ("fixed", "uniform"))
        last_bend = max((self(law.parameters[-1]) for law in bounded), default=start)

        def integrand(point: fmpq) -> Number:
            return _real(_Evaluator(self.values, None, outer | {variable: point})(body))

        formula = integration.Integrand(body, variable, _Evaluator(self.values, None, outer))
        if isinstance(end, float) and not isinstance(start, float) and end > 0 and start < last_bend:
            head = integration.integral(formula, integrand, start, last_bend)
            return add(head, integration.integral(formula, integrand, last_bend, end))
        return integration.integral(formula, integrand, start, end)

    def function(self, function: type, argument: Number) -> Number:
        if function in _EXACT_AT and isinstance(argument, fmpq) and argument == _EXACT_AT[function][0]:
            return fmpq(_EXACT_AT[function][1])
        if function is sympy.exp and isinstance(argument, float):
            return math.inf if argument > 0 else fmpq(0)
        if function is sympy.log and isinstance(argument, fmpq) and argument <= 0:
            raise UndefinedError("the expression takes the logarithm of a number that is not positive")
        return getattr(_ball(argument), FLINT_METHODS[function])()

    def special(self, node: sympy.Expr) -> Number:
        if node in (sympy.oo, -sympy.oo):
            return float(node)
        if node in _CONSTANTS:
            return _CONSTANTS[node]()
        if node in (sympy.nan, sympy.zoo):
            raise UndefinedError("the expression divides by zero")
        if node.is_Float:
            return self(sympy.Rational(node))
        if isinstance(node, sympy.factorial | sympy.binomial | sympy.Min | sympy.Max | sympy.Abs | sympy.floor):
            return self.piecewise(node, [_real(self(part)) for part in node.args])
        if self.leaf is None and isinstance(node, sympy.Integral):
            return self.integral(node)
        if self.leaf is None:
            raise UnsupportedError(f"no value can be computed for {node.func.__name__.lower()}(...) here")
        return self.leaf(node)

    def piecewise(self, node: sympy.Expr, parts: list[Number]) -> Number:
        if not any(isinstance(part, arb) for part in parts):
            exact = [sympy.S(x) if isinstance(x, float) else rational(x) for x in parts]
            guard = guarded.GUARDS.get(node.func, node.func)
            if (result := guard(*exact)).is_Number:
                return self(result)
        first, *rest = map(_ball, parts)
        if isinstance(node, sympy.factorial):
            return (first + 1).gamma()
        if isinstance(node, sympy.binomial):
            return (first + 1).gamma() * (rest[0] + 1).rgamma() * (first - rest[0] + 1).rgamma()
        if isinstance(node, sympy.Min | sympy.Max):
            return reduce(arb.min if isinstance(node, sympy.Min) else arb.max, rest, first)
        return abs(first) if isinstance(node, sympy.Abs) else first.floor()

    def root_sum(self, summand: sympy.Expr, root: sympy.Symbol, polynomial: sympy.Expr) -> Number:
        coefficients = [self(c) for c in rising_coefficients(polynomial, root)]
        limits.check("terms", (len(coefficients) - 1) ** 2, "the square of the degree in a rootsum")
        if all(isinstance(c, fmpq) for c in coefficients):
            roots = _roots(tuple(coefficients), ctx.prec)
        else:
            try:
                tolerance = arb(2) ** (-ctx.prec // 2)
                roots = acb_poly([acb(c) for c in coefficients]).roots(tol=tolerance, maxprec=4 * ctx.prec)
            except ValueError:  # the roots could not be told apart at this precision
                return arb("nan")
        outer = self.bound_symbols()
        return _real(sum((_Evaluator(self.values, self.leaf, outer | {root: r})(summand) for r in roots), acb(0)))


@lru_cache(maxsize=64)
def rising_coefficients(polynomial: sympy.Expr, root: sympy.Symbol) -> list[sympy.Expr]:
    """Those of the powers of `root`, from the constant term. The list is shared between callers."""
    return list(reversed(sympy.Poly(polynomial, root).all_coeffs()))


@lru_cache(maxsize=64)
def _roots(coefficients: tuple[fmpq, ...], precision: int) -> list[acb]:
    """Each root as often as it is repeated."""
    with ctx.workprec(precision):
        return [root for root, times in fmpq_poly(list(coefficients)).complex_roots() for _ in range(times)]
