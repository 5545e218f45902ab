"""Formulas with roots, exponentials and logarithms as rational functions in new variables with known relations.

Every rewriting is an identity on the given ranges, so a form that reduces to zero is a proof. One that does not
reduce proves nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import reduce
from typing import TypeVar

import sympy
from flint import fmpz

from derive.algebra.balls.evaluation import rational
from derive.algebra.rational import Field, Polynomial, factorised
from derive.algebra.symbolic.formula import tidy
from derive.errors import UnsupportedError
from derive.expressions.atoms import LargeExponent, RootSum, t
from derive.expressions.distributions import OfLaw
from derive.verify.positivity import ZERO, Bounds, BoxProver, Sign

T = TypeVar("T")
Ranges = Mapping[sympy.Symbol, Bounds]

_POSITIVE = (sympy.S.Zero, sympy.oo)
_ABOVE_ONE = (sympy.S.One, sympy.oo)
_BELOW_ONE = (sympy.S.Zero, sympy.S.One)
_REAL = (-sympy.oo, sympy.oo)
_HIGHEST_POWER = 2000
_MOST_OPEN_SIGNS = 4
# The work that the signs in one form may take; see `BoxProver`.
_BUDGET = 400_000


class _OpenSignError(Exception):
    """The form depends on the sign of a polynomial that may have either."""


def by_cases(ranges: Ranges, work: Callable[[NormalForm], T]) -> Iterator[T]:
    """The result of `work` for each choice of the signs that it turns out to depend on, as that of x does in |x|."""
    pending: list[dict[sympy.Expr, int]] = [{}]
    while pending:
        signs = pending.pop()
        try:
            yield work(NormalForm(ranges, signs))
        except _OpenSignError as error:
            if len(signs) == _MOST_OPEN_SIGNS:
                raise UnsupportedError("the formula depends on the signs of too many quantities") from None
            pending += [{**signs, error.args[0]: direction} for direction in (-1, 1)]


class NormalForm:
    """`ranges` covers the real variables, new ones included. `used` names the kinds of rewriting that were needed."""

    def __init__(self, ranges: Ranges, signs: Mapping[sympy.Expr, int]) -> None:
        self.ranges = dict(ranges)
        self.signs = signs
        self.used: set[str] = set()
        self.witnesses: list[dict[sympy.Symbol, sympy.Expr]] = []
        # False once a variable that is taken to be positive may be zero somewhere.
        self.strict = not signs
        self.roots: dict[sympy.Symbol, tuple[int, sympy.Expr]] = {}  # variable: (n, its n-th power)
        self.exponents: dict[sympy.Symbol, sympy.Expr] = {}  # variable: its logarithm
        self.logarithms: dict[sympy.Symbol, sympy.Expr] = {}  # variable: its exponential
        self.root_sums: dict[sympy.Symbol, tuple[sympy.Expr, sympy.Symbol, sympy.Expr]] = {}
        self.share = 2  # one sign may take this part of the budget that is left
        self._budget = _BUDGET
        self._variables: dict[Hashable, sympy.Symbol] = {}
        self._units: dict[sympy.Expr, sympy.Rational] = {}
        self._done: dict[sympy.Basic, sympy.Expr] = {}
        self._signs: dict[sympy.Expr, Sign | None] = {}

    def rewritten(self, expression: sympy.Expr) -> sympy.Expr:
        """A rational function. Meeting exp(x/2) after exp(x) changes the unit of x, and the work starts again."""
        while True:
            units, self._done = dict(self._units), {}
            form = self._visit(expression)
            if units == self._units:
                return form

    def fraction(self, form: sympy.Expr) -> tuple[Field, Polynomial, Polynomial]:
        """Numerator and denominator, with no root raised to its own degree."""
        field = Field([form, *self.roots, *(power for _, power in self.roots.values())])
        ratio = field(form)
        numerator, denominator = ratio.numerator, ratio.denominator
        for root, (degree, power) in reversed(self.roots.items()):
            place, value = field.generators.index(root), field(power).numerator
            numerator, denominator = (_reduced(part, place, degree, value) for part in (numerator, denominator))
        if denominator.is_zero():
            raise UnsupportedError("the formula divides by zero")
        return field, numerator, denominator

    def is_zero(self, expression: sympy.Expr) -> bool:
        """An exact test: true is a proof, and false proves nothing."""
        form = self.rewritten(expression)
        field, numerator, _ = self.fraction(form)
        return bool(numerator.is_zero()) or (bool(self.root_sums) and self._root_sums_cancel(field, numerator))

    def sign(self, form: sympy.Expr) -> Sign | None:
        """The sign of a rewritten form throughout the ranges, if that can be proved."""
        field, constant, factors = self._factored(form)
        if constant == 0:
            return ZERO
        total: Sign | None = Sign.of(constant)
        for factor, power in factors:
            own = self._factor_sign(field, factor)
            if power % 2 == 0:
                own = Sign(1, own is not None and own.strict)
            total = total and own and total.times(own)
        return total and Sign(total.direction, total.strict and self.strict)

    def direction(self, form: sympy.Expr) -> int:
        """The sign of a real form, where `by_cases` settles those of its factors that are open."""
        return self._positive_factors(form)[0]

    def open_factors(self, form: sympy.Expr) -> tuple[int, list[tuple[sympy.Expr, int]]]:
        """The sign of the factors that have a strict one, and the other factors with their powers."""
        field, constant, factors = self._factored(form)
        direction, others = int(sympy.sign(constant)), []
        for factor, power in factors:
            sign = self._factor_sign(field, factor)
            if sign is None or not sign.strict:
                sign = Sign(-1 if field.to_sympy(factor).could_extract_minus_sign() else 1)
                others.append((field.to_sympy(factor * sign.direction), power))
            direction *= sign.direction ** abs(power)
        return direction, others

    def _factored(self, form: sympy.Expr) -> tuple[Field, sympy.Rational, list[tuple[Polynomial, int]]]:
        """A constant, and the irreducible factors with their powers, which are negative below the line."""
        field, numerator, denominator = self.fraction(form)
        if numerator.is_zero():
            return field, sympy.S.Zero, []
        (top, above), (bottom, below) = factorised(numerator), factorised(denominator)
        return field, sympy.Rational(int(top), int(bottom)), above + [(factor, -power) for factor, power in below]

    def _factor_sign(self, field: Field, factor: Polynomial) -> Sign | None:
        written = field.to_sympy(factor)
        if written in self.signs:
            return Sign(self.signs[written], False)
        if not written.free_symbols <= self.ranges.keys():
            raise UnsupportedError("the sign of a quantity that may not be real is needed")
        if written not in self._signs:
            # Taking a root for a free variable seldom works unless it does so at once.
            share = 100 if written.free_symbols & self.roots.keys() else self.share
            prover = BoxProver([self.ranges.get(x, _REAL) for x in field.generators], self._budget // share)
            sign = prover.sign(factor)
            self._budget -= min(prover.work, prover.budget)
            self._signs[written] = sign or self._sign_by_squaring(written)
            for point in prover.witnesses:
                numbers = map(rational, point)
                named = zip(field.generators, numbers, strict=False)
                self.witnesses.append({symbol: x for symbol, x in named if symbol in written.free_symbols})
        return self._signs[written]

    def _sign_by_squaring(self, polynomial: sympy.Expr) -> Sign | None:
        """a + b·√r has the sign that a and b share, or else that of whichever has the larger square."""
        root = next((root for root in reversed(self.roots) if root in polynomial.free_symbols), None)
        if root is None or self.roots[root][0] != 2:
            return None
        a, b = polynomial.xreplace({root: sympy.S.Zero}), polynomial.diff(root)
        first, second = self.sign(a), self.sign(b)
        if first and second and first.direction * second.direction >= 0:
            return Sign(first.direction or second.direction, first.strict or second.strict)
        squares = self.sign(a**2 - b**2 * self.roots[root][1]) if first or second else None
        larger = squares and squares.direction and (first if squares.direction > 0 else second)
        return Sign(larger.direction, squares.strict) if larger and squares else None

    def _variable(self, key: Hashable, bounds: Bounds | None = None) -> sympy.Symbol:
        if key not in self._variables:
            self._variables[key] = sympy.Dummy(f"new{len(self._variables)}")
            if bounds:
                self.ranges[self._variables[key]] = bounds
        return self._variables[key]

    def _visit(self, node: sympy.Expr) -> sympy.Expr:
        if node.is_Symbol or node.is_Rational:
            return node
        if node not in self._done:
            self._done[node] = self._convert(node)
        return self._done[node]

    def _convert(self, node: sympy.Expr) -> sympy.Expr:
        if node in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            raise UnsupportedError("the formula has a part that is infinite or not defined")
        if node.is_Add or node.is_Mul:
            return node.func(*map(self._visit, node.args))
        if node.is_Pow and node.exp.has(LargeExponent):
            return self._variable(node, _POSITIVE if node.is_positive else None)
        if node.is_Pow:
            return self._power(self._visit(node.base), self._visit(node.exp))
        if node is sympy.I:
            return self._root(sympy.S.NegativeOne, 2)
        if node is sympy.pi:
            return self._variable(node, (sympy.Integer(3), sympy.Integer(4)))
        if node is sympy.E or isinstance(node, sympy.exp):
            return self._exp(self._visit(node.args[0]) if node.args else sympy.S.One)
        if isinstance(node, sympy.sin | sympy.cos | sympy.sinh | sympy.cosh):
            unit = self._visit(sympy.I) if isinstance(node, sympy.sin | sympy.cos) else 1
            turn = self._exp(unit * self._visit(node.args[0]))
            return (turn + 1 / turn) / 2 if isinstance(node, sympy.cos | sympy.cosh) else (turn - 1 / turn) / (2 * unit)
        if isinstance(node, sympy.log):
            return self._log(self._visit(node.args[0]))
        if isinstance(node, sympy.Abs):
            return self._abs(self._visit(node.args[0]))
        if isinstance(node, sympy.Min | sympy.Max):
            side = 1 if isinstance(node, sympy.Max) else -1
            return reduce(lambda a, b: (a + b + side * self._abs(a - b)) / 2, map(self._visit, node.args))
        if isinstance(node, sympy.factorial | sympy.gamma):
            return self._gamma(self._visit(node.args[0]) + int(isinstance(node, sympy.factorial)))
        if isinstance(node, sympy.binomial) and node.args[1].is_Integer and 0 <= node.args[1] <= 50:
            top = self._visit(node.args[0])
            return sympy.Mul(*((top - i) / (i + 1) for i in range(node.args[1])))
        if isinstance(node, RootSum):
            return self._root_sum(*node.args)
        if isinstance(node, OfLaw) and (argument := tidy(node.args[1])) != node.args[1]:
            same = node.func(node.args[0], argument, *node.args[2:])
            return self._variable(same) if isinstance(same, OfLaw) else self._visit(same)
        return self._variable(node.as_dummy() if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral) else node)

    def _cancelled(self, form: sympy.Expr) -> sympy.Expr:
        field, numerator, denominator = self.fraction(form)
        ratio = field.ratio(numerator, denominator)
        return field.to_sympy(ratio.numerator) / field.to_sympy(ratio.denominator)

    def _positive_factors(self, form: sympy.Expr) -> tuple[int, list[tuple[sympy.Expr, int]]]:
        """A real form as its sign times powers of primes and of polynomials that are not negative."""
        field, constant, factors = self._factored(form)
        direction, found = int(sympy.sign(constant)), []
        for number, side in ((abs(constant.p), 1), (constant.q, -1)):
            primes = fmpz(number).factor_smooth(20) if number > 1 else []
            found += [(sympy.Integer(int(prime)), side * int(power)) for prime, power in primes]
        for factor, power in factors:
            if (sign := self._factor_sign(field, factor)) is None:
                raise _OpenSignError(field.to_sympy(factor))
            self.strict &= sign.strict
            direction *= sign.direction ** abs(power)
            found.append((field.to_sympy(factor * sign.direction), power))
        return direction, found

    def _is_real(self, form: sympy.Expr) -> bool:
        return bool(form.free_symbols <= self.ranges.keys())

    def _abs(self, form: sympy.Expr) -> sympy.Expr:
        return self.direction(form) * form if self._is_real(form) else self._variable(("abs", form))

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
        exponent = exponent if exponent.is_Rational else self._cancelled(exponent)
        if exponent.is_Integer:
            return base**exponent
        if not self._is_real(base):
            return self._variable(("power", self._cancelled(base), exponent))
        direction, factors = self._positive_factors(base)
        if direction == 0 and exponent.is_positive:
            return sympy.S.Zero
        if direction <= 0 and not (direction and exponent.is_Rational and exponent.q == 2):
            return self._variable(("power", self._cancelled(base), exponent))
        if not exponent.is_Rational:
            return self._exp(exponent * self._log(base))
        self.used.add("roots")
        total = self._visit(sympy.I) ** (exponent.p % 4) if direction < 0 else sympy.S.One
        for factor, power in factors:
            whole, part = divmod(power * exponent, 1)
            total *= factor**whole * (self._root(factor, part.q) ** part.p if part else 1)
        return total

    def _root(self, radicand: sympy.Expr, degree: int) -> sympy.Symbol:
        root = self._variable(("root", radicand, degree), None if radicand == -1 else _POSITIVE)
        self.roots[root] = degree, radicand
        return root

    def _log(self, form: sympy.Expr) -> sympy.Expr:
        direction, factors = self._positive_factors(form) if self._is_real(form) else (0, [])
        if direction <= 0:
            return self._variable(("log", self._cancelled(form)))
        self.used.add("exponentials")
        total = sympy.S.Zero
        for factor, power in factors:
            logarithm = self.exponents.get(factor)
            if logarithm is None:
                logarithm = self._variable(("log", factor), _POSITIVE if factor.is_Integer else _REAL)
                self.logarithms[logarithm] = factor
            total += power * logarithm
        return total

    def _exp(self, form: sympy.Expr) -> sympy.Expr:
        """A product with one factor for each term of the exponent, so that exp(a + b) meets exp(a)·exp(b)."""
        self.used.add("exponentials")
        field, numerator, denominator = self.fraction(form)
        ratio = field.ratio(numerator, denominator)
        content = ratio.denominator.content()
        below = ratio.denominator / content
        quotient, remainder = divmod(ratio.numerator, below)
        total = sympy.S.One
        for part, divisor in ((quotient, sympy.S.One), (remainder, field.to_sympy(below))):
            for term in sympy.Add.make_args(field.to_sympy(part)) if part else ():
                coefficient, monomial = term.as_coeff_Mul()
                total *= self._exp_of_term(coefficient / int(content), monomial / divisor)
        return total

    def _exp_of_term(self, coefficient: sympy.Rational, term: sympy.Expr) -> sympy.Expr:
        if term in self.logarithms:
            return self._power(self.logarithms[term], coefficient)
        unit = self._units[term] = abs(sympy.gcd(self._units.get(term, coefficient), coefficient))
        unit = abs(coefficient if abs(coefficient / unit) > _HIGHEST_POWER else unit)
        if ("exp", term, unit) not in self._variables:
            sign = self.sign(term) if self._is_real(term) else None
            self.strict &= sign is None or sign.strict
            bounds = _POSITIVE
            if sign is not None:
                bounds = _ABOVE_ONE if sign.direction > 0 else _BELOW_ONE
            self.exponents[self._variable(("exp", term, unit), bounds if self._is_real(term) else None)] = unit * term
        return self._variables["exp", term, unit] ** (coefficient / unit)

    def _gamma(self, form: sympy.Expr) -> sympy.Expr:
        """Γ(x + n) as a multiple of Γ(x)."""
        number, rest = sympy.expand(self._cancelled(form)).as_coeff_Add()
        shift = int(sympy.floor(number))
        start = rest + number - shift
        if start == 0 or abs(shift) > 50:
            return sympy.factorial(shift - 1) if start == 0 and 0 < shift <= 50 else self._variable(("gamma", form))
        self.used.add("exponentials")
        sign = self.sign(start) if self._is_real(start) else None
        base = self._variable(("gamma", start), _POSITIVE if sign == Sign(1) else None)
        if start == sympy.S.Half:
            base = self._power(self._visit(sympy.pi), start)
        return base * sympy.Mul(*(start + i for i in range(shift))) / sympy.Mul(*(start + i for i in range(shift, 0)))

    def _root_sum(self, summand: sympy.Expr, root: sympy.Symbol, polynomial: sympy.Expr) -> sympy.Expr:
        self.used.add("root sums")
        shared = self._variable("root of a polynomial")
        summand, polynomial = (self._visit(part.xreplace({root: shared})) for part in (summand, polynomial))
        monic = self._cancelled(polynomial / sympy.Poly(polynomial, shared).LC())
        variable = self._variable(("root sum", self._cancelled(summand), monic))
        self.root_sums[variable] = summand, shared, monic
        return variable

    def _root_sums_cancel(self, field: Field, numerator: Polynomial) -> bool:
        """Sums over the roots of one polynomial add up to one sum, which is zero if the polynomial divides its term."""
        written = field.to_sympy(numerator)
        present = [variable for variable in self.root_sums if variable in written.free_symbols]
        if written.xreplace(dict.fromkeys(present, sympy.S.Zero)) != 0:
            return False
        terms: dict[tuple[sympy.Symbol, sympy.Expr], sympy.Expr] = {}
        for variable in present:
            summand, root, polynomial = self.root_sums[variable]
            if (weight := written.diff(variable)).has(*present):
                return False
            terms[root, polynomial] = terms.get((root, polynomial), 0) + weight * summand
        return all(self._vanishes_at_roots(term, polynomial) for (_, polynomial), term in terms.items())

    def _vanishes_at_roots(self, term: sympy.Expr, polynomial: sympy.Expr) -> bool:
        field, numerator, denominator = self.fraction(term)
        own, divisor, _ = self.fraction(polynomial)
        above, below, modulus = field.to_sympy(numerator), field.to_sympy(denominator), own.to_sympy(divisor)
        common = Field([above, below, modulus])
        top, bottom, divisor = (common(part).numerator for part in (above, below, modulus))
        divisor = divisor.primitive()[1]
        return bool((top % divisor).is_zero() and bottom.gcd(divisor).is_constant())

    def rates(self) -> dict[sympy.Symbol, sympy.Expr]:
        """For each variable that is a real exp(a·t), its a."""
        slopes = {x: sympy.cancel(exponent / t) for x, exponent in self.exponents.items() if x in self.ranges}
        return {x: slope for x, slope in slopes.items() if t not in slope.free_symbols}

    def depends_on_time(self, symbol: sympy.Symbol) -> bool:
        """Conservative: true of any new variable that is not a root or an exponential of something constant."""
        if symbol in self.roots or symbol in self.exponents:
            inner = self.roots[symbol][1] if symbol in self.roots else self.exponents[symbol]
            return any(map(self.depends_on_time, inner.free_symbols))
        return bool(symbol == t or symbol.is_Dummy)


def _reduced(polynomial: Polynomial, place: int, degree: int, value: Polynomial) -> Polynomial:
    """With `value` in place of each `degree`-th power of one variable."""
    if polynomial.degrees()[place] < degree:
        return polynomial
    context = polynomial.context()
    slices: dict[int, dict[tuple[int, ...], object]] = {}
    for powers, coefficient in polynomial.terms():
        times, left = divmod(int(powers[place]), degree)
        slices.setdefault(times, {})[(*powers[:place], left, *powers[place + 1 :])] = coefficient
    return sum((context.from_dict(terms) * value**times for times, terms in slices.items()), context.constant(0))
