"""A formula in its author's own shape: nothing is collected, cancelled, multiplied out or summed."""

from typing import Any

import sympy

from derive.expressions import guarded
from derive.expressions.reader import Reader
from derive.expressions.syntax import Syntax

_UNEVALUATED = {"exp": sympy.exp, "factorial": sympy.factorial, "binomial": sympy.binomial}


class VerbatimReader(Reader):
    """For a tree that `Reader` has already accepted."""

    def build(self, tree: Syntax) -> sympy.Basic:
        if tree.kind == "call" and tree.text.casefold() in ("sum", "product"):
            body, index, low, high = tree.children
            term = VerbatimReader(self.source, self.scope.with_symbols(index.text)).number(body)
            kind = sympy.Sum if tree.text.casefold() == "sum" else sympy.Product
            return rebuilt(kind, term, sympy.Tuple(sympy.Symbol(index.text), self.number(low), self.number(high)))
        if tree.kind == "call" and tree.text.casefold() in _UNEVALUATED:
            return rebuilt(_UNEVALUATED[tree.text.casefold()], *map(self.number, tree.children))
        if tree.kind not in ("+", "*", "^", "neg", "inverse"):
            return super().build(tree)
        operands = self.operands(tree)
        if tree.kind == "neg":
            return rebuilt(sympy.Mul, sympy.S.NegativeOne, *operands)
        if tree.kind == "inverse":
            return rebuilt(sympy.Pow, *operands, sympy.S.NegativeOne)
        return rebuilt({"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow}[tree.kind], *operands)

    def integral(self, term: sympy.Expr, variable: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> sympy.Expr:
        return sympy.Integral(term, (variable, low, high))


def rebuilt(kind: Any, *parts: sympy.Basic) -> sympy.Basic:
    """A node of this kind, with no more done to it than an author would: `1*x` and `x^1` are `x`."""
    if kind is sympy.Add:
        terms = [term for part in parts for term in sympy.Add.make_args(part) if term != 0]
        return sympy.Add(*terms, evaluate=False)
    if kind is sympy.Mul:
        factors = [factor for part in parts for factor in sympy.Mul.make_args(part)]
        number = sympy.Mul(*(factor for factor in factors if factor.is_Rational))
        others = [factor for factor in factors if not factor.is_Rational]
        if number != 1:
            others.insert(0, number)
        return sympy.Mul(*others, evaluate=False) if number != 0 else number
    if kind is sympy.Pow:
        base, exponent = parts
        if exponent == 1 or (exponent == -1 and base.is_Rational and base != 0):
            return base**exponent
        return sympy.Pow(base, exponent, evaluate=False)
    if kind in (sympy.Sum, sympy.Product):
        # Their constructors would merge nested ones and tidy the term.
        made = sympy.Expr.__new__(kind, *parts)
        made.is_commutative = True
        return made
    return kind(*parts, evaluate=False) if kind in _UNEVALUATED.values() else kind(*parts)


def evaluated(shape: sympy.Basic) -> sympy.Basic:
    """The ordinary SymPy expression for a shape."""
    if isinstance(shape, sympy.Sum | sympy.Product):
        term = evaluated(shape.function)
        for index, low, high in shape.limits:
            term = guarded.series(shape.func, term, index, evaluated(low), evaluated(high))
        return term
    return guarded.GUARDS.get(shape.func, shape.func)(*map(evaluated, shape.args)) if shape.args else shape
