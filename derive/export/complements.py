"""Compact lines in which 1 - a is worked out by itself, since the difference loses digits where a is close to 1."""

import sympy

from derive.algebra.symbolic.calculus import with_needed
from derive.algebra.symbolic.formula import Formula
from derive.expressions.ordering import is_negative

_HIGHEST_POWER = 12


def with_complements(formula: Formula) -> Formula:
    """The same function. The complement of a line `a` gets a line `not_a`."""
    lines = _Lines(formula)
    for name, body in formula.where:
        lines.written.append((name, lines.rewritten(body)))
    return with_needed(lines.rewritten(formula.expression), lines.written)


class _Lines:
    def __init__(self, formula: Formula) -> None:
        self.bodies = dict(formula.where)
        self.written: list[tuple[sympy.Symbol, sympy.Expr]] = []
        self.opposites: dict[sympy.Symbol, sympy.Symbol | None] = {}

    def rewritten(self, node: sympy.Expr) -> sympy.Expr:
        if not (node.is_Add or node.is_Mul or node.is_Pow):
            return node
        if (taken := _taken_from_one(node)) is not None and (found := self._complement(taken)) is not None:
            return found
        parts = tuple(map(self.rewritten, node.args))
        return node if parts == node.args else node.func(*parts)

    def _complement(self, node: sympy.Expr) -> sympy.Expr | None:
        """1 - node, if it can be written without that difference."""
        if node in self.bodies:
            return self._of_line(node)
        if (taken := _taken_from_one(node)) is not None:
            return self.rewritten(taken)
        above, below = sympy.fraction(node)
        if below.is_Add and set(sympy.Add.make_args(above)) < set(below.args):
            return self.rewritten((below - above) / below)
        return self._of_product(node) or self._of_polynomial(node)

    def _of_line(self, name: sympy.Symbol) -> sympy.Symbol | None:
        if name not in self.opposites:
            self.opposites[name] = None
            if (body := self._complement(self.bodies[name])) is not None:
                self.opposites[name] = opposite = sympy.Dummy(f"not_{name}")
                self.written.append((opposite, body))
        return self.opposites[name]

    def _of_product(self, node: sympy.Expr) -> sympy.Expr | None:
        """1 - ab is (1 - a) + a(1 - b)."""
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(node)]
        if powers == [(node, 1)] or not all(n.is_Integer and 0 < n <= _HIGHEST_POWER for _, n in powers):
            return None
        found = sympy.S.Zero
        for base, count in powers:
            if (opposite := self._complement(base)) is None:
                return None
            factor = self.rewritten(base)
            found = opposite * sympy.Add(*(factor**k for k in range(count))) + factor**count * found
        return found

    def _of_polynomial(self, node: sympy.Expr) -> sympy.Expr | None:
        """Such as a²(3 - 2a), in powers of 1 - a."""
        name, *others = node.free_symbols or [None]
        if others or name not in self.bodies or not node.is_polynomial(name):
            return None
        if any(power.exp > _HIGHEST_POWER for power in node.atoms(sympy.Pow)) or node.xreplace({name: 1}) != 1:
            return None
        opposite = self._of_line(name)
        return None if opposite is None else sympy.factor_terms(sympy.expand(1 - node.xreplace({name: 1 - opposite})))


def _taken_from_one(node: sympy.Expr) -> sympy.Expr | None:
    """x, if the node is 1 - x."""
    if not node.is_Add or len(node.args) != 2:
        return None
    constant, rest = node.as_coeff_Add()
    return -rest if constant == 1 and is_negative(rest) else None
