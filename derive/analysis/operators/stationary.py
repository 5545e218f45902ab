"""The condition f'(x) = 0 as a paper would write it, and its solution where that is the only turning point."""

from dataclasses import dataclass

import sympy

from derive.algebra.roots.zeros import factors_of
from derive.algebra.symbolic.calculus import partial
from derive.algebra.symbolic.formula import tidy
from derive.errors import NoClosedFormError
from derive.expressions.plain import plain
from derive.spec.spec import Spec

_MOST_TERMS_TO_ARRANGE = 8


@dataclass(frozen=True)
class Slope:
    """The derivative in `x` has the sign of `constant` times `rest`, while x and the `positive` parameters are so."""

    x: sympy.Symbol
    whole: sympy.Expr
    constant: sympy.Expr
    rest: sympy.Expr
    positive: frozenset[sympy.Symbol]
    unsure_below: bool  # whether a factor below the line may change sign

    def is_positive(self, expression: sympy.Expr) -> bool:
        """As far as its form shows."""
        return _sign(expression, self.positive) > 0


def no_closed_form() -> NoClosedFormError:
    """The refusal of a formula, which leaves the value."""
    return NoClosedFormError("the optimum has no closed form", hint="derive solve gives its value.")


def _sign(expression: sympy.Expr, positive: frozenset[sympy.Symbol]) -> int:
    moved = expression.xreplace({x: sympy.Dummy(positive=True) for x in positive})
    return 1 if moved.is_positive else -1 if moved.is_negative else 0


def slope_of(spec: Spec, function: sympy.Expr, x: sympy.Symbol, x_is_positive: bool) -> Slope:
    """Without the factors that keep their sign."""
    positive = frozenset(s for s in function.free_symbols if (x_is_positive if s == x else spec.range(s)[0] >= 0))
    constant, rest, unsure = sympy.S.One, sympy.S.One, False
    whole = partial(function, x)
    for factor, power, _ in factors_of(whole, x):
        if sign := _sign(factor, positive):
            constant *= sign ** abs(power)
        elif x not in factor.free_symbols:
            constant *= factor ** (power % 2 or 2)
        elif power > 0:
            rest *= factor
            unsure = unsure or power % 2 == 0
        else:
            unsure = True
    return Slope(x, whole, constant, rest, positive, unsure)


def _terms(expression: sympy.Expr, x: sympy.Symbol) -> dict[sympy.Expr, sympy.Expr]:
    """The coefficient of each product that depends on x, and of 1."""
    found: dict[sympy.Expr, sympy.Expr] = {}
    for term in sympy.Add.make_args(expression):
        coefficient, moving = term.as_independent(x, as_Add=False)
        found[moving] = found.get(moving, 0) + coefficient
    return found


def condition(slope: Slope) -> tuple[sympy.Expr, sympy.Expr]:
    """The two sides of `rest` = 0, divided by whatever leaves them shortest, with a constant on the right."""
    terms = _terms(slope.rest, slope.x)
    falling = sympy.Add(*(term for term in sympy.Add.make_args(slope.whole) if term.could_extract_minus_sign()))
    forms = [(slope.rest, sympy.S.Zero)]
    if falling not in (0, slope.whole):
        sides = slope.whole - falling, -falling
        forms.append(sides if sides[0].has(slope.x) else sides[::-1])
    divisors = terms if 1 < len(terms) <= _MOST_TERMS_TO_ARRANGE else ()
    may_divide = not slope.rest.is_polynomial(slope.x)  # a polynomial reads best as one
    for divisor in (moving for moving in divisors if moving == 1 or (may_divide and slope.is_positive(moving))):
        others = {moving: own for moving, own in terms.items() if moving != divisor}
        for scale in (sympy.S.One, -sympy.S.One, *others.values()):
            left = sympy.Add(*(tidy(own / scale) * (moving / divisor) for moving, own in others.items()))
            forms.append((left, tidy(-terms[divisor] / scale)))

    def awkwardness(sides: tuple[sympy.Expr, sympy.Expr]) -> int:
        growing: int = sum(not node.args[0].could_extract_minus_sign() for node in sides[0].atoms(sympy.exp))
        negative = sum(plain(side).startswith("-") for side in sides)
        return sum(len(plain(side)) for side in sides) + 20 * growing + 5 * (negative + bool(sides[1] == 0))

    return min(forms, key=awkwardness)


def under_one_root(expression: sympy.Expr, slope: Slope) -> sympy.Expr:
    """sqrt(2c/λ), which SymPy writes as a product of roots."""
    factors = sympy.Mul.make_args(expression)
    roots = [x for x in factors if x.is_Pow and abs(x.exp) == sympy.S.Half and slope.is_positive(x.base)]
    if len(roots) < 2:
        return expression
    joined = sympy.Pow(sympy.Mul(*(root**2 for root in roots)), sympy.S.Half, evaluate=False)
    others = [x for x in factors if x not in roots]
    return sympy.Mul(*others, joined, evaluate=False) if others else joined


def turning_point(slope: Slope) -> tuple[sympy.Expr, list[sympy.Expr]]:
    """The one x > 0 at which the slope turns from negative to positive, and what must be positive for that."""
    x, terms = slope.x, _terms(slope.rest, slope.x)
    if not slope.unsure_below and x in slope.positive:
        if terms.keys() == {1, x, x**2}:
            a, b, c = (terms[x**power] for power in (2, 1, 0))
            way = -1 if slope.is_positive(-a) or slope.is_positive(c) else 1
            root = (sympy.sqrt(sympy.expand(b**2 - 4 * a * c)) - way * b) / (2 * way * a)
            return root, [way * a, -way * c, way * slope.constant]
        if len(terms) == 2:
            (lower, b), (upper, a) = sorted(terms.items(), key=lambda term: (term[0] != 1, len(plain(term[0]))))
            if slope.is_positive(lower):
                root, needed, rising = _inverse(sympy.powsimp(upper / lower), tidy(-b / a), x)
                return root, [*needed, tidy(slope.constant * a * rising)]
    raise no_closed_form()


def _inverse(
    function: sympy.Expr, level: sympy.Expr, x: sympy.Symbol
) -> tuple[sympy.Expr, list[sympy.Expr], sympy.Expr]:
    """Where a chain of monotone steps reaches a level, what must be positive, and the sign of its slope."""
    needed, rising = [], sympy.S.One
    while function != x:
        if function.is_Add or function.is_Mul:
            fixed, moving = function.as_independent(x, as_Add=function.is_Add)
            if moving == function:
                raise no_closed_form()
            level, rising = (level - fixed, rising) if function.is_Add else (level / fixed, rising * fixed)
            function = moving
        elif isinstance(function, sympy.log):
            function, level = function.args[0], sympy.exp(level)
        elif isinstance(function, sympy.exp):
            needed.append(level)
            function, level = function.args[0], sympy.log(level)
        elif function.is_Pow and x not in function.base.free_symbols:
            needed += [level, function.base]
            function, level, rising = (
                function.exp,
                sympy.log(level) / sympy.log(function.base),
                rising * (function.base - 1),
            )
        elif function.is_Pow and x not in function.exp.free_symbols and function.base.as_independent(x)[1] == x:
            needed += [level, *([] if function.base == x else [function.base.xreplace({x: sympy.S.One})])]
            if function.base.is_Add:
                raise no_closed_form()
            function, level, rising = function.base, level ** (1 / function.exp), rising * function.exp
        else:
            raise no_closed_form()
    return level, needed, rising
