"""Derivatives of formulas, and integrals over time of sums of exponentials, Weibull terms and powers.

SymPy's `integrate` stalls on these once the rates are symbols, so the few forms that lifetimes have are done here.
"""

import itertools
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from math import factorial

import sympy

from derive import limits
from derive.algebra.rational import Field, Ratio
from derive.algebra.symbolic.formula import Formula, RationalFormula, tidy
from derive.algebra.symbolic.univariate import coefficients
from derive.errors import LimitError, NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import RootSum, t
from derive.phrases import say

_MOST_TERMS = 1100
_LONGEST_TO_RATIONALISE = 1500
_LONGEST_UNNAMED = 12  # operations
_NOT_SMOOTH = (sympy.Min, sympy.Max, sympy.Abs, sympy.floor, sympy.factorial, sympy.binomial, sympy.Product)


def derivative(formula: Formula, variable: sympy.Symbol, fresh: Callable[[str], sympy.Symbol]) -> Formula:
    """By the chain rule through the named sub-expressions, whose longer derivatives get names too."""
    slopes: dict[sympy.Symbol, sympy.Expr] = {variable: sympy.S.One}
    where, taken = list(formula.where), {name for name, _ in formula.where}
    names = itertools.filterfalse(taken.__contains__, (fresh(f"D_{k}") for k in itertools.count(1)))
    meanings = {}

    def total(body: sympy.Expr) -> sympy.Expr:
        return sympy.Add(*(partial(body, name) * slopes[name] for name in body.free_symbols & slopes.keys()))

    for name, body in formula.where:
        if (slope := total(body)) != 0:
            if sympy.count_ops(slope) > _LONGEST_UNNAMED:
                new = next(names)
                meanings[new] = say("the derivative of {what} with respect to {x}", what=name, x=variable)
                where.append((new, slope))
                slope = new
            slopes[name] = slope
    found = with_needed(total(formula.expression), where)
    found.meanings = meanings
    return found


def partial(body: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    """The derivative in one symbol, which is refused where the body is not smooth in it."""
    for node in body.atoms(*_NOT_SMOOTH):
        if symbol in node.free_symbols:
            raise NoClosedFormError(f"the derivative of {node.func.__name__.lower()}(...) has no formula here")
    if any(symbol in bound.free_symbols for node in body.atoms(sympy.Sum) for bound in node.limits[0][1:]):
        raise NoClosedFormError(f"'{symbol}' is the bound of a sum, which has no derivative")
    return body.diff(symbol)


def with_needed(expression: sympy.Expr, where: list[tuple[sympy.Symbol, sympy.Expr]]) -> Formula:
    """A formula with only those definitions that the expression leads to."""
    needed, kept = set(expression.free_symbols), []
    for name, body in reversed(where):
        if name in needed:
            needed |= body.free_symbols
            kept.append((name, body))
    return Formula(expression, kept[::-1])


def written_out(formula: Formula) -> sympy.Basic:
    """`formula.expanded`, which is refused where names within names would make it explode."""
    sizes: dict[sympy.Basic, int] = {}
    for name, body in (*formula.where, (sympy.Dummy(), formula.expression)) if formula.where else ():
        sizes[name] = sum(sizes.get(x, 1) for x in sympy.preorder_traversal(body) if x.is_Atom)
    limits.check("terms", max(sizes.values(), default=0), "the number of terms in the written-out formula")
    return formula.expanded


def signed(term: sympy.Expr) -> sympy.Expr:
    """A product in which brackets such as (-a - b) have given up their minus sign."""
    factors = []
    for factor in sympy.Mul.make_args(term):
        negative = factor.is_Add and all(part.as_coeff_Mul()[0] < 0 for part in factor.args)
        factors += [sympy.S.NegativeOne, -factor] if negative else [factor]
    return sympy.Mul(*factors)


def shortest(expression: sympy.Expr) -> sympy.Expr:
    """As it is, with common factors taken out, or cancelled, whichever is shortest."""
    if expression.has(sympy.oo, -sympy.oo) or sympy.count_ops(expression) > 3000:
        return expression
    forms = [expression]
    with suppress(LimitError), limits.applied(replace(limits.current(), terms=2000)):
        forms.insert(0, tidy(expression))
    if not expression.has(RootSum, sympy.Sum, sympy.Product):
        forms.append(sympy.factor_terms(expression, sign=False))
    return min(forms, key=lambda form: Formula(form).size)


def without_roots(formula: Formula) -> Formula:
    """The rational form of a formula that is symmetric in each pair of named roots, if it is small enough to find."""
    halves = {power for power in formula.expanded.atoms(sympy.Pow) if power.exp.is_Rational and power.exp.q == 2}
    radicals = {sympy.Pow(power.base, sympy.S.Half, evaluate=False) for power in halves if power.base.is_Add}
    if not radicals or formula.size > _LONGEST_TO_RATIONALISE:
        return formula
    signs = {radical: sympy.Dummy() for radical in radicals}
    try:
        with limits.applied(replace(limits.current(), terms=20_000)):
            roots = {radical.base: root for radical, root in signs.items()}
            body = formula.expanded.xreplace({x: roots[x.base] ** x.exp.p for x in halves if x.base in roots})
            field = Field([body, *signs.values(), *(radical.base for radical in radicals)])
            ratio = field(body)
            for radical, root in signs.items():
                square = field(radical.base)
                (a, b), (c, d) = (
                    [field.sum(x * square**k for k, x in enumerate(parts[odd::2])) for odd in (0, 1)]
                    for parts in (coefficients(field, side, root) for side in (ratio.numerator, ratio.denominator))
                )
                if a * d - b * c:  # (a + b·root)/(c + d·root) does depend on the root
                    return formula
                ratio = a / c if c else b / d
    except LimitError:
        return formula
    found = RationalFormula(ratio)
    return found if found.size <= 3 * formula.size and not found.expression.has(sympy.Dummy) else formula


def for_positive(expression: sympy.Expr, change: Callable[[sympy.Expr], sympy.Expr] = lambda x: x) -> sympy.Expr:
    """`change`, applied while the parameters count as positive, so that (x^a)^b is x^(ab) and sqrt(x²) is x."""
    positive = {x: sympy.Dummy(x.name, positive=True) for x in expression.free_symbols if type(x) is sympy.Symbol}
    return change(expression.xreplace(positive)).xreplace({new: old for old, new in positive.items()})


@dataclass(frozen=True)
class Decay:
    """coefficient · t^power · e^-x, where x = rate · t^shape; with a `tail`, (1 + x)^-tail in place of e^-x."""

    coefficient: sympy.Expr
    power: sympy.Expr
    rate: sympy.Expr
    shape: sympy.Expr
    tail: sympy.Expr | None = None

    @property
    def expression(self) -> sympy.Expr:
        """The term as a function of t."""
        inner = sympy.Mul(self.rate, t**self.shape)
        last = sympy.exp(sympy.Mul(-1, inner)) if self.tail is None else (1 + inner) ** -self.tail
        return sympy.Mul(self.coefficient, t**self.power, last)

    def margin(self, moment: int) -> sympy.Expr:
        """The integral of t^moment times the term is finite where this is positive."""
        return self.rate if self.tail is None else self.tail - (self.power + moment + 1) / self.shape

    def to_infinity(self, moment: int) -> sympy.Expr:
        """The integral of t^moment times the term over all time, if it is finite."""
        order = self.power + moment + 1
        x = order / self.shape
        scale = for_positive(self.rate**-x, lambda power: sympy.expand_power_base(power, deep=False))
        area = sympy.Mul(self.coefficient, sympy.factorial(x), 1 / order, scale)
        if self.tail is None:
            return area
        if x.is_Integer:
            return area / sympy.Mul(*(self.tail - k for k in range(1, int(x) + 1)))
        return area * sympy.factorial(self.tail - x) * self.tail / (sympy.factorial(self.tail) * (self.tail - x))

    def mean_up_to_t(self) -> sympy.Expr:
        """The integral from 0 to t, over t. Only powers, and whole powers times e^(-rate·t), have one."""
        if self.rate == 0 and self.power.is_nonnegative:
            return self.expression / (self.power + 1)
        if self.tail is not None or self.shape != 1 or not (self.power.is_Integer and self.power >= 0):
            raise _no_integral()
        power, inner = int(self.power), sympy.Mul(self.rate, t)
        early = sympy.Add(*(inner**k / factorial(k) for k in range(power + 1)))
        scale = shortest(self.coefficient * factorial(power) / self.rate ** (power + 1))
        return sympy.Mul(scale, 1 / t, 1 - early * sympy.exp(sympy.Mul(-1, inner)))


def _no_integral() -> NoClosedFormError:
    return NoClosedFormError("the integral over time has no closed form in the functions of the language")


def _masked(formula: Formula) -> tuple[Ratio, dict[sympy.Expr, sympy.Symbol]]:
    """The formula as a polynomial in symbols that stand for the factors which hold the time, and those symbols."""
    opened: dict[sympy.Basic, sympy.Expr] = {}
    bodies = [*formula.where, (sympy.Dummy(), formula.expression)]
    leaves: dict[sympy.Expr, sympy.Symbol] = {}
    timed = {t}

    def masked(node: sympy.Expr) -> sympy.Expr:
        if node in opened or not node.free_symbols & timed:
            return opened.get(node, node)
        if isinstance(node, sympy.Sum) and (count := node.limits[-1][2] - node.limits[-1][1]).is_Integer:
            if count > _MOST_TERMS // 4:
                raise _too_long()
            return masked(guarded.substitute(node, {sympy.Dummy(): sympy.S.Zero}))
        if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer and node.exp > 0):
            return node.func(*map(masked, node.args))
        if node.free_symbols & timed != {t}:
            node = Formula(node, [pair for pair in formula.where if pair[0] in timed]).expanded
        return leaves.setdefault(node, sympy.Dummy())

    for name, body in bodies:
        if body.free_symbols & timed or body is formula.expression:
            opened[name] = masked(body)
            timed.add(name)
    try:
        with limits.applied(replace(limits.current(), terms=20 * _MOST_TERMS)):
            field = Field(opened.values())
            *_, ratio = map(field, opened.values())
    except LimitError:
        raise _too_long() from None
    return ratio, leaves


def decays(formula: Formula) -> list[Decay]:
    """The formula multiplied out. Named sub-expressions that do not hold the time keep their names."""
    ratio, leaves = _masked(formula)
    field = ratio.field
    factors = {field.generators.index(x): _factor(leaf) for leaf, x in leaves.items() if x in field.generators}
    groups: dict[tuple[int, ...], dict[tuple[int, ...], object]] = {}
    for powers, number in ratio.numerator.terms():
        rest = tuple(0 if i in factors else power for i, power in enumerate(powers))
        groups.setdefault(tuple(int(powers[i]) for i in factors), {})[rest] = number
    if len(groups) > _MOST_TERMS:
        raise _too_long()
    merged: dict[Decay, list[sympy.Expr]] = {}
    for counts, group in groups.items():
        term = _product([(factor, n) for factor, n in zip(factors.values(), counts, strict=True) if n])
        share = RationalFormula(field.ratio(field.context.from_dict(group), ratio.denominator)).expression
        merged.setdefault(replace(term, coefficient=sympy.S.One), []).append(sympy.Mul(share, term.coefficient))
    found = (replace(term, coefficient=tidy(sympy.Add(*shares))) for term, shares in merged.items())
    return [term for term in found if term.coefficient != 0]


def _too_long() -> NoClosedFormError:
    return NoClosedFormError(f"multiplied out, the integrand has more than {_MOST_TERMS:,} terms")


def _monomial(expression: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """(a, b) for a·t^b."""
    spread = for_positive(
        expression, lambda x: sympy.powsimp(sympy.expand_power_base(sympy.factor_terms(x), force=True))
    )
    scale, rest = sympy.expand_power_base(spread, force=True).as_independent(t, as_Add=False)
    powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(rest) if factor != 1]
    if any(base != t or power.has(t) for base, power in powers):
        raise _no_integral()
    return for_positive(scale), sympy.Add(*(power for _, power in powers))


def _factor(node: sympy.Expr) -> Decay:
    one, zero = sympy.S.One, sympy.S.Zero
    base, power = node.as_base_exp()
    if base is sympy.E or not base.has(t):
        level, moving = sympy.expand_mul(power * sympy.log(base)).as_independent(t, as_Add=True)
        parts = [_monomial(part) for part in sympy.Add.make_args(moving)]
        if len({shape for _, shape in parts}) > 1 or parts[0][1].is_negative:
            raise _no_integral()
        return Decay(sympy.exp(level), zero, -sympy.Add(*(rate for rate, _ in parts)), parts[0][1])
    if base.is_Add and node.is_Pow and not power.has(t) and power.could_extract_minus_sign():
        level, moving = base.as_independent(t, as_Add=True)
        rate, shape = _monomial(moving)
        if level == 0 or shape.is_negative or (rate / level).could_extract_minus_sign():
            raise _no_integral()
        return Decay(level**power, zero, rate / level, shape, -power)
    scale, power = _monomial(node)
    if power.could_extract_minus_sign():
        raise _no_integral()
    return Decay(scale, power, zero, one)


def _product(factors: list[tuple[Decay, int]]) -> Decay:
    coefficient = sympy.Mul(*(factor.coefficient**n for factor, n in factors))
    power = sympy.Add(*(factor.power * n for factor, n in factors))
    falling = [(factor, n) for factor, n in factors if factor.rate != 0]
    if len({(factor.shape, factor.tail is not None and factor.rate) for factor, _ in falling}) > 1:
        raise _no_integral()
    if falling and (first := falling[0][0]).tail is not None:
        return Decay(coefficient, power, first.rate, first.shape, sympy.Add(*(n * sympy.S(f.tail) for f, n in falling)))
    rate = sympy.factor_terms(sympy.Add(*(factor.rate * n for factor, n in falling)))
    return Decay(coefficient, power, rate, falling[0][0].shape if falling else sympy.S.One)
