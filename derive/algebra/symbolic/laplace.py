"""The inverse Laplace transform of a proper rational function, as an author would write it.

Each irreducible factor of the denominator gives the residues of F(s)e^(st) at its roots. A linear factor has its
exponent written out, a quadratic has two named exponents or a sine and a cosine, and a higher one stays a `RootSum`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from math import factorial, gcd, prod

import sympy

from derive import progress
from derive.algebra.rational import Field, Polynomial, Ratio, factorised
from derive.algebra.symbolic import univariate
from derive.algebra.symbolic.formula import Definition, Formula
from derive.algebra.symbolic.univariate import collected, sign_for_positive_variables, whole, written
from derive.expressions.atoms import RootSum, t
from derive.expressions.ordering import split_fraction

# A polynomial under a `RootSum` that has more terms than this gets names for its coefficients.
_MOST_TERMS_UNNAMED = 12


@dataclass(frozen=True)
class Roots:
    """An irreducible `polynomial` in s, and the same written through its roots, where they have names.

    `exponents` holds one root or two; or, with a `frequency`, the real part of a complex pair; or nothing, for a
    higher degree. `radicand` is given where its sign, and with it the kind of the pair, depends on the parameters.
    """

    polynomial: sympy.Expr
    through_roots: sympy.Expr
    exponents: tuple[sympy.Expr, ...] = ()
    frequency: sympy.Expr | None = None
    radicand: sympy.Expr | None = None
    coefficients: tuple[sympy.Expr, ...] = ()


@dataclass(frozen=True)
class Term:
    """`coefficient` · t^`power` · `shape`, whose transform is `fraction` if that is simple. `start` is shape at 0."""

    roots: Roots
    coefficient: sympy.Expr
    power: int
    shape: sympy.Expr
    fraction: sympy.Expr | None
    start: sympy.Expr

    @property
    def expression(self) -> sympy.Expr:
        """The term as a function of t."""
        return sympy.Mul(self.coefficient, t**self.power, self.shape)


class Inverter:
    """Inverts transforms in `s`. A factor that they share keeps its names, which `fresh` makes.

    `is_negative` says whether a discriminant of either sign is negative in the case at hand. It only picks the form:
    both forms are right for either sign.
    """

    def __init__(
        self,
        field: Field,
        s: sympy.Symbol,
        fresh: Callable[[str], sympy.Symbol],
        is_negative: Callable[[sympy.Expr], bool] = lambda discriminant: False,
    ) -> None:
        self.field, self.s, self.fresh, self.is_negative = field, s, fresh, is_negative
        self.definitions: list[Definition] = []
        self._roots: dict[str, Roots] = {}
        self._named: dict[str, int] = {}

    def formula(self, expression: sympy.Expr) -> Formula:
        """The expression with the definitions that it needs."""
        return Formula(expression, [pair for pair in self.definitions if pair[0] in expression.free_symbols])

    def factors(self, transform: Ratio) -> list[tuple[Polynomial, int]]:
        """The factors of the denominator that hold s, with their powers."""
        index = self.field.generators.index(self.s)
        found = [(factor, power) for factor, power in factorised(transform.denominator)[1] if factor.degrees()[index]]
        found = [(-f if sign_for_positive_variables(self._parts(f)[-1].numerator) < 0 else f, n) for f, n in found]
        return sorted(found, key=lambda pair: (pair[0].degrees()[index], len(pair[0]), str(pair[0])))

    def terms(self, transform: Ratio) -> list[Term]:
        """The terms of the inverse, one for each factor of the denominator and power of t."""
        found: list[Term] = []
        factors = self.factors(transform)
        for done, (factor, times) in enumerate(factors):
            progress.report("inverting the transform", done, len(factors))
            parts, roots = self._parts(factor), self._roots_of(factor)
            make = {2: self._single, 3: self._pair}.get(len(parts), self._many)
            residues = enumerate(self._residues(transform, factor, times))
            found += filter(None, (make(roots, parts, times - 1 - k, residue) for k, residue in residues if residue))
        return found

    def inverse(self, transform: Ratio) -> sympy.Expr:
        """The function of t, in names that `formula` defines."""
        return total(self.terms(transform))

    def in_powers(self, transform: Ratio) -> sympy.Expr:
        """The transform with its numerator and each factor of its denominator collected in powers of s."""
        factors = self.factors(transform)
        rest = transform.denominator / prod((factor**times for factor, times in factors), start=self.field.one)
        below = (self._collected(factor) ** -times for factor, times in factors)
        return sympy.Mul(self._with_content(self.field.ratio(transform.numerator, rest)), *below)

    def _parts(self, polynomial: Polynomial) -> list[Ratio]:
        return univariate.coefficients(self.field, polynomial, self.s)

    def _collected(self, polynomial: Polynomial) -> sympy.Expr:
        return collected([written(part) for part in self._parts(polynomial)], self.s)

    def _with_content(self, ratio: Ratio) -> sympy.Expr:
        """What does not hold s, times a quotient of polynomials collected in s."""
        if not ratio:
            return sympy.S.Zero
        contents, sides = [], []
        for polynomial in (ratio.numerator, ratio.denominator):
            parts, content = self._parts(polynomial), self.field.zero
            for part in parts:
                content = content.gcd(part.numerator)
            contents.append(-content if sign_for_positive_variables(parts[-1].numerator) < 0 else content)
            sides.append(self._collected(polynomial / contents[-1]))
        return sympy.Mul(written(self.field.ratio(*contents)), sides[0], 1 / sides[1])

    def _name(self, letter: str, body: sympy.Expr) -> sympy.Symbol:
        self._named[letter] = self._named.get(letter, 0) + 1
        self.definitions.append((self.fresh(f"{letter}_{self._named[letter]}"), body))
        return self.definitions[-1][0]

    def _roots_of(self, factor: Polynomial) -> Roots:
        key = str(factor)
        if key not in self._roots:
            parts, polynomial = self._parts(factor), self._collected(factor)
            if len(parts) == 2:
                self._roots[key] = Roots(polynomial, polynomial, (written(-parts[0] / parts[1]),))
            elif len(parts) == 3:
                self._roots[key] = self._quadratic(polynomial, *parts)
            else:
                shown = [written(part) for part in reversed(parts)]
                if len(factor) > _MOST_TERMS_UNNAMED:
                    shown = [part if part.is_Atom else self._name("a", part) for part in shown]
                self._roots[key] = Roots(polynomial, collected(shown[::-1], self.s), coefficients=tuple(shown[::-1]))
        return self._roots[key]

    def _quadratic(self, polynomial: sympy.Expr, c: Ratio, b: Ratio, a: Ratio) -> Roots:
        discriminant = (b * b - self.field(sympy.Integer(4)) * a * c).numerator
        outside, inside = _square_part(self.field, discriminant)
        sign, radicand = sign_for_positive_variables(inside), written(whole(self.field, inside))
        open_sign = None if sign else radicand
        if sign < 0 or (not sign and self.is_negative(radicand)):
            real = written(-b / (a + a))
            frequency = written(whole(self.field, outside) / (a + a)) * sympy.sqrt(written(whole(self.field, -inside)))
            if not frequency.is_number:
                frequency = self._name("omega", frequency)
            through_roots = written(a) * ((self.s - real) ** 2 + frequency**2)
            return Roots(polynomial, through_roots, (real,), frequency, open_sign)
        common = self.field.one * gcd(int(b.numerator.content()), int(outside.content()), 2)
        middle, spread = (self.field.to_sympy(part / common) for part in (b.numerator, outside))
        scale = written(-whole(self.field, common) / (a + a))
        names = [
            self._name("beta", _unevaluated(scale, middle + side * spread * sympy.sqrt(radicand))) for side in (-1, 1)
        ]
        through_roots = written(a) * (self.s - names[0]) * (self.s - names[1])
        return Roots(polynomial, through_roots, tuple(names), radicand=open_sign)

    def _reduced(self, polynomial: Polynomial, parts: Sequence[Ratio]) -> list[Ratio]:
        """The remainder by the polynomial with these coefficients."""
        remainder, degree = self._parts(polynomial), len(parts) - 1
        monic = [part / parts[-1] for part in parts[:-1]]
        while len(remainder) > degree:
            top = remainder.pop()
            for i, part in enumerate(monic, len(remainder) - degree):
                remainder[i] = remainder[i] - top * part
        return remainder + [self.field.sum([])] * (degree - len(remainder))

    def _residues(self, transform: Ratio, factor: Polynomial, times: int) -> list[Ratio]:
        """p'(r) times the coefficients of 1/(s - r)^times down to 1/(s - r), as functions of a root r of p."""
        parts, index = self._parts(factor), self.field.generators.index(self.s)

        def taylor(polynomial: Polynomial, count: int) -> list[Ratio]:
            series: list[Ratio] = []
            while polynomial and len(series) < count:
                series.append(self._reduced(polynomial, parts)[0] if len(parts) == 2 else whole(self.field, polynomial))
                polynomial = polynomial.derivative(index) / len(series)
            return series

        slope = taylor(factor, times + 1)[1:]  # p(s)/(s - r)
        below = taylor(transform.denominator / factor**times, times)
        for _ in range(times - 1):
            below = univariate.product(below, slope, times)
        below = univariate.product(below, [term / slope[0] for term in slope], times)
        return list(islice(univariate.quotient(taylor(transform.numerator, times), below), times))

    def _single(self, roots: Roots, parts: Sequence[Ratio], power: int, residue: Ratio) -> Term | None:
        residue /= parts[1]
        coefficient = written(residue / self.field(sympy.Integer(factorial(power))))
        fraction = written(residue) * (self.s - roots.exponents[0]) ** -(power + 1)
        return Term(roots, coefficient, power, sympy.exp(sympy.Mul(roots.exponents[0], t)), fraction, sympy.S.One)

    def _pair(self, roots: Roots, parts: Sequence[Ratio], power: int, residue: Ratio) -> Term | None:
        """The two residues are those of (u + vs)/(s² + bs + c)."""
        c, b = parts[0] / parts[2], parts[1] / parts[2]
        (n0, n1), (d0, d1) = self._reduced(residue.numerator, parts), self._reduced(residue.denominator, parts)
        norm = (d0 * d0 - b * d0 * d1 + c * d1 * d1) * parts[2] * self.field(sympy.Integer(factorial(power)))
        u, v = (n0 * (d0 - b * d1) + c * n1 * d1) / norm, (n1 * d0 - n0 * d1) / norm
        if not (u or v):
            return None
        if roots.frequency is not None:
            return self._wave(roots, power, v, u - v * b / self.field(sympy.Integer(2)))
        first, second = roots.exponents
        # u + vβ₁ is also (u - vb) - vβ₂. The shorter of the two is used.
        if v and _length((u - v * b) / v) < _length(u / v):
            u, (first, second) = v * b - u, (second, first)
        scale, weights = self._linear(u, v, first, second)
        gap = first - second
        pieces = [(weights[0], 1, roots.exponents[0]), (weights[1], -1, roots.exponents[1])]
        shape = sympy.Add(*(sympy.Mul(sign, weight, sympy.exp(root * t)) for weight, sign, root in pieces)) / gap
        fraction = sympy.Add(*(sympy.Mul(sign, scale, w, 1 / gap, 1 / (self.s - root)) for w, sign, root in pieces))
        start = sympy.diff(weights[0], first)
        return Term(roots, scale, power, shape, None if power else fraction, start)

    def _linear(self, u: Ratio, v: Ratio, *roots: sympy.Expr) -> tuple[sympy.Expr, list[sympy.Expr]]:
        """u + v·root for each root, as a common factor and a polynomial."""
        if not v:
            return written(u), [sympy.S.One for _ in roots]
        shift = u / v
        above, below = (whole(self.field, part) for part in (shift.numerator, shift.denominator))
        return written(v / below), [written(below) * root + self.field.to_sympy(above.numerator) for root in roots]

    def _wave(self, roots: Roots, power: int, even: Ratio, odd: Ratio) -> Term:
        (real,), frequency = roots.exponents, sympy.S(roots.frequency)
        scale, cosine, sine = (even, 1, written(odd / even)) if even else (odd, 0, 1)
        wave = cosine * sympy.cos(frequency * t) + sine / frequency * sympy.sin(frequency * t)
        fraction = sympy.Mul(written(scale), cosine * (self.s - real) + sine, 1 / ((self.s - real) ** 2 + frequency**2))
        shape = sympy.exp(sympy.Mul(real, t)) * wave
        return Term(roots, written(scale), power, shape, None if power else fraction, sympy.Integer(cosine))

    def _many(self, roots: Roots, parts: Sequence[Ratio], power: int, residue: Ratio) -> Term | None:
        rest = self._reduced(residue.numerator, parts)
        if not any(rest):
            return None
        s = self.field(self.s)
        remainder = self.field.sum(part * s**k for k, part in enumerate(rest)) / whole(self.field, residue.denominator)
        residue = min(residue, remainder, key=_length)  # they are equal at the roots
        slope = collected([k * part for k, part in enumerate(roots.coefficients)][1:], self.s)
        scale, weight = (self._with_content(residue) / factorial(power)).as_independent(self.s, as_Add=False)
        summand = sympy.Mul(weight, 1 / slope)
        shape = RootSum(summand * sympy.exp(self.s * t), self.s, roots.through_roots)
        return Term(roots, scale, power, shape, None, RootSum(summand, self.s, roots.through_roots))


def total(terms: Iterable[Term]) -> sympy.Expr:
    """The sum of the terms, with like exponentials taken together and c - c·e^(βt) as c·(1 - e^(βt))."""
    by_shape: dict[sympy.Expr, list[sympy.Expr]] = {}
    for term in terms:
        by_shape.setdefault(term.shape, []).append(sympy.Mul(term.coefficient, t**term.power))
    factors = {shape: sympy.Add(*parts) for shape, parts in by_shape.items()}
    if len(factors) == 2 and sympy.S.One in factors:
        level, shape = factors[sympy.S.One], next(shape for shape in factors if shape != 1)
        if not level.is_number and level + factors[shape] == 0:
            return sympy.Mul(level, 1 - shape)
    products = with_like_brackets([factor * shape for shape, factor in factors.items()])
    divisors = {sympy.Mul(*split_fraction(product)[1]) for product in products}
    if 1 < len(products) <= 3 and len(divisors) == 1 and not (divisor := divisors.pop()).is_Number:
        return sympy.Add(*(product * divisor for product in products)) / divisor
    return sympy.Add(*products)


def with_like_brackets(products: Sequence[sympy.Expr]) -> list[sympy.Expr]:
    """The same products, with a divisor b - a written as a - b wherever that came first."""
    seen: set[sympy.Expr] = set()

    def turned(factor: sympy.Expr) -> tuple[sympy.Expr, ...]:
        base, power = factor.as_base_exp()
        if base.is_Add and power.is_Integer and power < 0:
            if -base in seen:
                return (-1) ** power, (-base) ** power
            seen.add(base)
        return (factor,)

    return [sympy.Mul(*(new for old in sympy.Mul.make_args(product) for new in turned(old))) for product in products]


def mean_up_to_t(terms: Iterable[Term]) -> sympy.Expr:
    """The function with these terms, which is 0 at t = 0, over t. Its constant is shared out, as in 1 - e^(βt)."""
    parts = []
    for term in terms:
        if term.power:
            parts.append(term.expression / t)
        elif isinstance(term.shape, RootSum):
            summand, root, polynomial = term.start.args
            risen = RootSum(summand * (sympy.exp(root * t) - 1), root, polynomial)
            parts.append(sympy.Mul(term.coefficient, 1 / t, risen))
        elif term.shape != 1:
            if term.start == 0 or not term.coefficient.could_extract_minus_sign():
                parts.append(sympy.Mul(term.coefficient, 1 / t, term.shape - term.start))
            else:
                parts.append(sympy.Mul(-term.coefficient, 1 / t, term.start - term.shape))
    return sympy.Add(*parts)


def _length(ratio: Ratio) -> int:
    return len(ratio.numerator) + len(ratio.denominator)


def _unevaluated(scale: sympy.Expr, bracket: sympy.Expr) -> sympy.Expr:
    """SymPy would multiply a number into the bracket."""
    return sympy.Mul(scale, bracket, evaluate=False) if scale.is_Number and bracket.is_Add else scale * bracket


def _square_part(field: Field, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """(a, b) with polynomial = a²b. Either sign of a will do, since it only swaps the two roots."""
    content, factors = factorised(polynomial, squarefree=True)
    small = sympy.factorint(abs(int(content)), limit=1000)
    outside = field.one * prod(base ** (power // 2) for base, power in small.items())
    outside *= prod((factor ** (int(power) // 2) for factor, power in factors), start=field.one)
    return outside, polynomial / outside**2
