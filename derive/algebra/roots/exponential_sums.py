"""Sums of terms c·x^j·exp(a·x), the form of every Markov measure in time: how far out their roots can lie."""

from dataclasses import dataclass
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq

from derive.algebra.balls.taylor import Expansion, SingularError
from derive.algebra.roots.real_roots import COINCIDENT_BITS
from derive.expressions.atoms import RootSum

# Coefficients by (j, a). The exponent is kept exact, so that like terms merge.
Terms = dict[tuple[int, sympy.Expr], Any]
_MOST_TERMS = 5000


@dataclass(frozen=True)
class Term:
    """coefficient · x^power · exp(exponent · x), where `label` is the exponent in exact form."""

    coefficient: acb
    power: int
    exponent: acb
    label: sympy.Expr


class _OtherFormError(Exception):
    pass


def exponential_terms(expression: sympy.Expr, variable: sympy.Symbol) -> list[Term] | None:
    """The terms that do not cancel, or None if the expression is not of this form."""
    with ctx.workprec(2 * COINCIDENT_BITS):
        splitter = _Splitter(variable)
        try:
            terms = splitter(expression).items()
            return [Term(c, j, splitter.value(a), a) for (j, a), c in terms if not c.contains(0)]
        except (_OtherFormError, SingularError):
            return None


def last_root_bound(terms: list[Term]) -> fmpq | None:
    """A point from which one term outweighs all others for good. None if none does, as with a lasting oscillation."""
    with ctx.workprec(256):
        leader = max(terms, key=lambda term: (term.exponent.real.mid(), term.power))
        others = []
        for term in terms:
            if term is not leader:
                decay = arb(0) if term.label == leader.label else leader.exponent.real - term.exponent.real
                if not (decay > 0 or term.label == leader.label):
                    return None
                others.append((abs(term.coefficient / leader.coefficient), term.power - leader.power, decay))
        for doublings in range(-100, 300):
            x = arb(2) ** doublings
            falling = all(power <= 0 or decay * x > power for _, power, decay in others)
            if falling and sum((size * x**power * (-decay * x).exp() for size, power, decay in others), arb(0)) < 1:
                return fmpq(2) ** doublings
    return None


class _Splitter:
    def __init__(self, variable: sympy.Symbol) -> None:
        self.variable = variable
        self.value = Expansion({}, {})
        self.root_names: dict[sympy.Expr, list[sympy.Symbol]] = {}

    def __call__(self, node: sympy.Expr) -> Terms:
        zero = sympy.S.Zero
        if self.variable not in node.free_symbols:
            return {(0, zero): self.value(node)}
        if node == self.variable:
            return {(1, zero): acb(1)}
        if node.is_Add:
            return _sum([self(part) for part in node.args])
        if node.is_Mul:
            return _product([self(part) for part in node.args])
        if node.is_Pow and node.exp.is_Integer and 0 < node.exp < _MOST_TERMS:
            return _product([self(node.base)] * int(node.exp))
        if isinstance(node, sympy.sin | sympy.cos | sympy.sinh | sympy.cosh):
            return self(node.rewrite(sympy.exp))
        if isinstance(node, sympy.exp):
            rate = node.args[0].diff(self.variable)
            if self.variable not in rate.free_symbols:
                return {(0, sympy.expand(rate)): self.value(node.args[0].xreplace({self.variable: zero})).exp()}
        if isinstance(node, RootSum) and self.variable not in node.args[2].free_symbols:
            summand, root, polynomial = node.args
            return _sum([self(summand.xreplace({root: name})) for name in self.named_roots(polynomial, root)])
        raise _OtherFormError

    def named_roots(self, polynomial: sympy.Expr, root: sympy.Symbol) -> list[sympy.Symbol]:
        monic = sympy.Poly(polynomial, root).monic().as_expr(self.variable)
        if monic not in self.root_names:
            roots = {sympy.Dummy(): value for value in self.value.roots(polynomial, root)}
            self.value.known |= roots
            self.root_names[monic] = list(roots)
        return self.root_names[monic]


def _sum(parts: list[Terms]) -> Terms:
    total: Terms = {}
    for part in parts:
        for key, coefficient in part.items():
            total[key] = total.get(key, 0) + coefficient
    return total


def _product(parts: list[Terms]) -> Terms:
    total, *rest = parts
    for part in rest:
        if len(total) * len(part) > _MOST_TERMS:
            raise _OtherFormError
        total = _sum([{(j + k, a + b): c * d for (k, b), d in part.items()} for (j, a), c in total.items()])
    return total
