"""Closed forms. A `Formula` may name sub-expressions; a `RationalFormula` builds SymPy objects only on demand."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from math import prod
from types import MappingProxyType

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from derive.algebra.balls.evaluation import Number, Values, evaluate, rational
from derive.algebra.rational import Field, Polynomial, Ratio, factorised
from derive.errors import UndefinedError
from derive.expressions.plain import plain
from derive.phrases import Phrase

Definition = tuple[sympy.Symbol, sympy.Expr]
Factors = list[tuple[Polynomial, int]]

# Factoring beyond this size costs more than the elimination did, and no one reads the result.
_MOST_TERMS_TO_FACTOR = 120
# Many terms of a low degree factor quickly, and are often a product of short sums of rates.
_MOST_TERMS_TO_FACTOR_AT_LOW_DEGREE = 3000
_LOW_DEGREE = 16
_MOST_TERMS_TO_PRINT_BY_SYMPY = 40


class Formula:
    """`expression` may use the symbols that `where` defines, each in terms of the earlier ones."""

    meanings: Mapping[sympy.Symbol, Phrase] = MappingProxyType({})  # what those symbols stand for, where that is known

    def __init__(self, expression: sympy.Basic, where: Iterable[Definition] = ()) -> None:
        self.expression = expression
        self.where: tuple[Definition, ...] = tuple(where)

    @cached_property
    def expanded(self) -> sympy.Basic:
        """The same formula in the parameters alone."""
        known: dict[sympy.Symbol, sympy.Basic] = {}
        for name, definition in self.where:
            known[name] = definition.xreplace(known)
        return self.expression.xreplace(known) if known else self.expression

    @cached_property
    def text(self) -> str:
        """The expression in the language of specs."""
        return plain(self.expression)

    @cached_property
    def where_text(self) -> tuple[tuple[str, str], ...]:
        """Each name and its definition, in the language of specs."""
        return tuple((plain(name), plain(definition)) for name, definition in self.where)

    @cached_property
    def symbols(self) -> frozenset[sympy.Symbol]:
        """The parameters that it depends on; the names that `where` defines are not among them."""
        parts = (self.expression, *(definition for _, definition in self.where))
        return frozenset(s for part in parts for s in part.free_symbols) - {name for name, _ in self.where}

    @property
    def size(self) -> int:
        """The length of the text, as a measure of how hard it is to read."""
        return len(self.text) + sum(len(definition) for _, definition in self.where_text)

    def value(self, values: Values) -> Number:
        """The exact value if it is rational, and otherwise a ball at the working precision."""
        return evaluate(self.expression, values, where=self.where)


class RationalFormula(Formula):
    """A rational function as an author would write it: cancelled, and factored where that is shorter."""

    def __init__(self, ratio: Ratio) -> None:
        self.ratio = ratio
        self.where = ()

    @classmethod
    def of(cls, expression: sympy.Expr) -> RationalFormula:
        """The expression cancelled, with each part that is not rational taken as a variable."""
        return cls(Field([expression])(expression))

    @property
    def terms(self) -> int:
        """How many the numerator and the denominator have together, multiplied out."""
        return len(self.ratio.numerator) + len(self.ratio.denominator)

    @cached_property
    def _shape(self) -> tuple[fmpq, Factors, Factors]:
        (top, above), (bottom, below) = _factored(self.ratio.numerator), _factored(self.ratio.denominator)
        constant = fmpq(top, bottom)
        for factors in (above, below):  # a bracket with terms of both signs can take up a minus sign
            for i, (factor, power) in enumerate(factors):
                if constant < 0 and power % 2 and any(c < 0 for c in factor.coeffs()):
                    constant, factors[i] = -constant, (-factor, power)
        return constant, above, below

    @cached_property
    def expression(self) -> sympy.Basic:
        """In SymPy, which takes long for a large formula."""
        constant, above, below = self._shape
        convert = self.ratio.field.to_sympy
        product = sympy.Mul(*(convert(f) ** n for f, n in above), *(convert(f) ** -n for f, n in below))
        number = rational(constant)
        # SymPy would multiply the number into a lone bracket.
        return sympy.Mul(number, product, evaluate=False) if product.is_Add and number != 1 else number * product

    @cached_property
    def text(self) -> str:
        constant, above, below = self._shape
        if sum(len(factor) for factor, _ in (*above, *below)) <= _MOST_TERMS_TO_PRINT_BY_SYMPY:
            return plain(self.expression)
        names = [plain(g) if g.is_Symbol else f"({plain(g)})" for g in self.ratio.field.generators]

        def side(number: fmpz, factors: Factors) -> list[str]:
            texts = [] if number == 1 else [str(number)]
            for factor, power in factors:
                text = _polynomial_text(factor, names)
                base = f"({text})" if len(factor) > 1 else text
                texts.append(f"{base}^{power}" if power > 1 else base)
            return texts

        if constant == 1 and not below and len(above) == 1 and above[0][1] == 1:
            return _polynomial_text(above[0][0], names)
        top = ("-" if constant < 0 else "") + ("*".join(side(abs(constant.p), above)) or "1")
        bottom = side(constant.q, below)
        return f"{top}/({'*'.join(bottom)})" if len(bottom) > 1 else "/".join([top, *bottom])

    @cached_property
    def _used(self) -> list[bool]:
        degrees = zip(self.ratio.numerator.degrees(), self.ratio.denominator.degrees(), strict=True)
        return [above > 0 or below > 0 for above, below in degrees]

    @cached_property
    def symbols(self) -> frozenset[sympy.Symbol]:
        generators = zip(self.ratio.field.generators, self._used, strict=False)
        return frozenset(symbol for generator, used in generators if used for symbol in generator.free_symbols)

    @cached_property
    def _over_rationals(self) -> tuple[Polynomial, Polynomial]:
        context = fmpq_mpoly_ctx.get(self.ratio.field.context.names(), "lex")
        return fmpq_mpoly(self.ratio.numerator, context), fmpq_mpoly(self.ratio.denominator, context)

    def value(self, values: Values) -> Number:
        generators = self.ratio.field.generators
        point = [evaluate(generators[i], values) if used else fmpq(0) for i, used in enumerate(self._used)]
        if any(isinstance(number, float) for number in point):
            return super().value(values)
        top, bottom = (_value_at(part, point) for part in self._over_rationals)
        if bottom == 0:
            raise UndefinedError("the formula divides by zero at these parameter values")
        return top / bottom


def _value_at(polynomial: Polynomial, point: list[Number]) -> Number:
    if all(isinstance(number, fmpq) for number in point):
        return polynomial(*point)
    terms = polynomial.terms()
    return sum(c * prod(x ** int(e) for x, e in zip(point, powers, strict=True) if e) for powers, c in terms)


def _weight(polynomial: Polynomial) -> int:
    """Roughly the marks needed to write it."""
    return sum(1 + (abs(c) != 1) + sum(min(int(e), 2) for e in powers) for powers, c in polynomial.terms())


def _factored(polynomial: Polynomial) -> tuple[fmpz, Factors]:
    """A constant and factors, each led by a positive term. Factors are multiplied out where that is shorter."""
    if polynomial.is_constant():
        return (polynomial.leading_coefficient() if polynomial else fmpz(0)), []
    monomial = polynomial.term_content()
    constant, singles = monomial.factor()
    rest = polynomial / monomial
    brackets: Factors = [] if rest.is_constant() else [(rest, 1)]
    if len(factors := _factors(rest)) > 1 or (factors and factors[0][1] > 1):
        weight = sum(_weight(factor) + 1 + (power > 1) for factor, power in factors)
        brackets = factors if weight <= _weight(rest) + 1 else brackets
    brackets = [(-factor if _leads_with_minus(factor) else factor, power) for factor, power in brackets]
    if rest.leading_coefficient() * prod(f.leading_coefficient() ** power for f, power in brackets) < 0:
        constant = -constant
    return constant, [(factor, int(power)) for factor, power in singles] + brackets


def _factors(polynomial: Polynomial) -> Factors:
    """As far as they are cheap to find."""
    terms = len(polynomial)
    if terms <= 2 or terms > _MOST_TERMS_TO_FACTOR_AT_LOW_DEGREE:
        return []
    cheap = terms <= _MOST_TERMS_TO_FACTOR or polynomial.total_degree() <= _LOW_DEGREE
    return factorised(polynomial, squarefree=not cheap)[1]


def _leads_with_minus(polynomial: Polynomial) -> bool:
    """In the order in which it is printed; a long one goes by flint's."""
    if len(polynomial) > _MOST_TERMS_TO_FACTOR:
        return bool(polynomial.leading_coefficient() < 0)
    return bool(min(polynomial.terms(), key=_term_order)[1] < 0)


def _term_order(term: tuple[tuple[int, ...], fmpz]) -> tuple[int, list[int]]:
    return sum(term[0]), [-power for power in term[0]]


def _polynomial_text(polynomial: Polynomial, names: list[str]) -> str:
    powers = [
        ["", f"*{name}", *(f"*{name}^{e}" for e in range(2, int(degree) + 1))]
        for name, degree in zip(names, polynomial.degrees(), strict=False)
    ]
    pieces = []
    for exponents, coefficient in polynomial.terms():
        monomial = "".join([table[e] for table, e in zip(powers, exponents, strict=False)])
        size = abs(coefficient)
        term = monomial[1:] if size == 1 and monomial else f"{size}{monomial}"
        pieces.append((" - " if coefficient < 0 else " + ") + term)
    first = next((i for i, piece in enumerate(pieces) if piece[1] == "+"), 0)
    text = "".join([pieces.pop(first), *pieces])
    return text[3:] if text[1] == "+" else "-" + text[3:]


def tidy(expression: sympy.Expr) -> sympy.Expr:
    """`expression` cancelled and written as an author would."""
    return expression if expression.is_Atom else RationalFormula.of(expression).expression
