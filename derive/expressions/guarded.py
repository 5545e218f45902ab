"""SymPy operations that refuse to build a number or a sum beyond the limits, as `9^9^9` would be."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations

import sympy
from sympy.core.evalf import PrecisionExhausted

from derive import limits
from derive.errors import InputError
from derive.expressions.atoms import LargeExponent, Optimum
from derive.expressions.syntax import Syntax

_TOO_LONG = "the number of digits in a power or factorial"
_MOST_LEADING_ZEROS = 10**7


def written_size(tree: Syntax, definitions: Mapping[str, int]) -> int:
    """The nodes in `tree` with its definitions written out. Each definition could double it, as a YAML alias can."""
    own = definitions.get(tree.text, 1) if tree.kind == "name" else 1
    size = own + sum(written_size(child, definitions) for child in tree.children)
    limits.check("terms", size, "the size of a definition, written out,")
    return size


def bounded(number: sympy.Expr) -> sympy.Expr:
    """Refuses a constant such as exp(exp(100)). It is cheap to build, but SymPy would never finish comparing it."""
    if number.is_number and not number.is_Atom and not number.has(sympy.Integral, sympy.Sum, sympy.Product):
        size = abs(number.evalf(3))
        if size.is_Float:
            limits.check("digits", float(sympy.log(size)) / math.log(10), _TOO_LONG)
    return number


def add(*terms: sympy.Expr) -> sympy.Expr:
    """SymPy adds many fractions slowly, and lets their common denominator grow without bound."""
    total = Fraction()
    for number in (term for term in terms if term.is_Rational):
        total += Fraction(number.p, number.q)
        limits.check("digits", math.log10(total.denominator), "the number of digits in a sum")
    return sympy.Add(sympy.Rational(total), *(term for term in terms if not term.is_Rational))


def multiply(*factors: sympy.Expr) -> sympy.Expr:
    """A product whose numerical coefficient stays within the limit on digits."""
    numbers = [number for factor in factors if (number := factor.as_coeff_Mul()[0]).is_Rational and number]
    above, below = sum(math.log10(abs(n.p)) for n in numbers), sum(math.log10(n.q) for n in numbers)
    limits.check("digits", max(above, below), "the number of digits in a product")
    return sympy.Mul(*factors)


def floor(number: sympy.Expr) -> sympy.Expr:
    """SymPy evaluates the floor of a constant at once, so the constant must be `bounded`."""
    return sympy.floor(bounded(number))


def extreme(kind: type, *numbers: sympy.Expr) -> sympy.Expr:
    """A `sympy.Min` or `Max`. SymPy compares each pair of arguments, which takes minutes for some hundreds."""
    is_quick = len(numbers) < 10 or all(number.is_Number for number in numbers)
    inexact = (pair for pair in combinations(numbers, 2) if not (pair[0].is_Number and pair[1].is_Number))
    try:
        return kind(*numbers, evaluate=is_quick and not any(_are_too_close(*pair) for pair in inexact))
    except ValueError:
        raise InputError("this is not a real number") from None


def relation(left: sympy.Expr, right: sympy.Expr, operator: str) -> sympy.Basic:
    """A comparison. SymPy would decide one between two very close constants from digits that are only noise."""
    return sympy.Rel(left, right, operator, evaluate=not _are_too_close(left, right))


def _are_too_close(left: sympy.Expr, right: sympy.Expr) -> bool:
    if (left.is_Number and right.is_Number) or not (left.is_number and right.is_number):
        return False
    try:
        (left - right).evalf(5, strict=True)
    except PrecisionExhausted:
        return True
    return False


def absolute(number: sympy.Expr) -> sympy.Expr:
    """SymPy takes a plain symbol to be complex, and so makes exp(re(x)) of abs(exp(x))."""
    made = sympy.Abs(number)
    return sympy.Abs(number, evaluate=False) if made.has(sympy.re, sympy.im, sympy.arg, sympy.conjugate) else made


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """Refuses a division by zero. A power with too many digits is refused, or left standing if its value is modest."""
    if exponent.is_Rational and abs(exponent) != 1:
        if base not in (0, 1, -1):
            # SymPy also raises the numbers in a product, as in (2*x)^n, and merges (x^a)^n.
            numbers = base.atoms(sympy.Rational)
            size = max((math.log10(max(abs(number.p), number.q)) for number in numbers), default=0.0)
            digits = min(abs(exponent.p) // exponent.q, 10**100) * max(size, 0.3)
            if digits > limits.current().digits and _is_modest_power(base, exponent):
                return sympy.Pow(base if exponent > 0 else 1 / base, LargeExponent(abs(exponent)))
            limits.check("digits", digits, _TOO_LONG)
        if base.is_Rational and exponent.q > 1 and max(abs(base.p), base.q, exponent.q**10) > 10**30:
            return sympy.Pow(base, exponent, evaluate=False)  # SymPy would factor the base
    if base == 0 and exponent.is_negative:
        raise InputError("division by zero")
    return sympy.Pow(base, exponent)


def _is_modest_power(base: sympy.Expr, exponent: sympy.Rational) -> bool:
    """Whether it is a positive constant that is not huge. It may be as tiny as a high power of a probability is."""
    if not (base.is_number and base.is_positive):
        return False
    order = (exponent * sympy.log(base)).evalf(5) / math.log(10)
    return bool(order.is_Float and -_MOST_LEADING_ZEROS < order < limits.current().digits)


def exp(argument: sympy.Expr) -> sympy.Expr:
    """Refuses an exponential that hides a huge power, and leaves a tower of them unevaluated."""
    for term in sympy.Add.make_args(argument):
        coefficient, rest = term.as_coeff_Mul()
        # SymPy turns exp(n*log(x)) into x^n.
        if isinstance(rest, sympy.log) and (raised := power(rest.args[0], coefficient)).has(LargeExponent):
            return raised * exp(argument - term)
    if argument.is_number and argument.has(sympy.exp):
        bounded(argument)
    if argument.is_number and any(inner.args[0].has(sympy.exp) for inner in argument.atoms(sympy.exp)):
        return sympy.exp(argument, evaluate=False)
    return sympy.exp(argument)


def factorial(number: sympy.Expr) -> sympy.Expr:
    """Refuses a negative integer, and a result with too many digits."""
    if number.is_Integer:
        if number < 0:
            raise InputError(f"factorial({number}) is not defined")
        size = min(int(number), 10**100)
        limits.check("digits", size * math.log10(size / math.e + 1), _TOO_LONG)
    return sympy.factorial(number)


def binomial(top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    """A numerical coefficient is worked out only if it is rational and short enough."""
    if top.is_number and bottom.is_number:
        if not (top.is_Rational and bottom.is_Integer):
            return sympy.binomial(top, bottom, evaluate=False)
        factors = min(abs(bottom), abs(top - bottom)) if top.is_Integer else abs(bottom)
        limits.check("digits", min(int(factors), 10**100) * math.log10(abs(top.p) + top.q + 1) / 4, _TOO_LONG)
    return sympy.binomial(top, bottom)


def series(kind: type, term: sympy.Expr, index: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
    """A `sympy.Sum` or `Product`, written out once its bounds are numbers. An upper bound below the lower is empty."""
    if not (low.is_Rational and high.is_Rational):
        return kind(term, (index, low, high))
    if not (low.is_Integer and high.is_Integer):
        raise InputError(f"the bounds of a sum or product must be whole numbers, not {low} and {high}")
    limits.check("terms", _written_terms(term, index, low, high) * 10, "ten times the length of a sum or product")
    terms = [substitute(term, {index: sympy.Integer(value)}) for value in range(int(low), int(high) + 1)]
    if kind is sympy.Sum:
        return add(*terms)
    digits = sum(math.log10(max(abs(n.p), n.q)) for item in terms for n in item.atoms(sympy.Rational))
    limits.check("digits", digits, "the number of digits in a product")
    return sympy.Mul(*terms)


def _written_terms(term: sympy.Expr, index: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> int:
    count = max(int(high - low) + 1, 0)
    nested = len(term.atoms(sympy.Sum, sympy.Product))
    return int(count ** (1 + nested) // 4**nested * (1 + sympy.count_ops(term) // 50))


GUARDS: dict[type, Callable[..., sympy.Expr]] = {
    sympy.Pow: power,
    sympy.exp: exp,
    sympy.floor: floor,
    sympy.Abs: absolute,
    sympy.Min: partial(extreme, sympy.Min),
    sympy.Max: partial(extreme, sympy.Max),
    sympy.factorial: factorial,
    sympy.binomial: binomial,
}


def substitute(expression: sympy.Basic, values: Mapping[sympy.Basic, sympy.Basic]) -> sympy.Basic:
    """Like `xreplace`, within the limits; it spares bound indices and writes out sums whose bounds become numbers."""
    done: dict[sympy.Basic, sympy.Basic] = dict(values)

    def visit(node: sympy.Basic) -> sympy.Basic:
        if node in done:
            return done[node]
        if not node.args:
            return node
        if isinstance(node, sympy.Sum | sympy.Product):
            *inner, (index, low, high) = node.limits
            term = node.func(node.function, *inner) if inner else node.function
            free = {old: new for old, new in values.items() if old != index}
            made = series(node.func, substitute(term, free), index, visit(low), visit(high))
        elif isinstance(node, Optimum) and node.args[1] in values:
            made = substitute(node, {old: new for old, new in values.items() if old != node.args[1]})
        else:
            parts = [visit(part) for part in node.args]
            changed = any(new is not old for new, old in zip(parts, node.args, strict=True))
            made = GUARDS.get(node.func, node.func)(*parts) if changed else node
        done[node] = made
        return made

    return visit(expression) if values else expression
