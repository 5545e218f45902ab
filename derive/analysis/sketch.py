"""How the rates and probabilities of a model enter a graph of quantities."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

import sympy

from derive.algebra.symbolic.formula import tidy
from derive.algebra.symbolic.quantities import Node, leaf, product, total
from derive.algebra.symbolic.sheets import operands
from derive.errors import NoClosedFormError
from derive.expressions import guarded
from derive.expressions.atoms import Measure, t
from derive.expressions.plain import plain

_HIGHEST_POWER = 100


class Sketch:
    """For the compact form: exactly, and whole. `defined` has the quantities that the spec gives names to.

    The approximations use subclasses `with_ways`, whose graphs mark each way of failing and never subtract.
    """

    with_ways = False
    orders: Mapping[sympy.Symbol, int] = MappingProxyType({})  # for a leading term, those of the small parameters
    most_products = 0.0  # in an elimination; 0 leaves it to the limit on terms

    def __init__(self, defined: Mapping[sympy.Symbol, Node]) -> None:
        self.defined = defined
        self.time: sympy.Expr = t  # at which the measure that is being sketched is asked for
        self._leaves: dict[sympy.Expr, Node] = {}

    def leaf(self, expression: sympy.Expr) -> Node:
        """One node for each expression."""
        if self.time != t:
            expression = guarded.substitute(expression, {t: self.time})
        if expression not in self._leaves:
            self._leaves[expression] = self.node_of(expression)
        return self._leaves[expression]

    def node_of(self, expression: sympy.Expr) -> Node:
        """A whole number stands apart, so that the thousand multiples of a rate are not each printed by SymPy."""
        number, rest = expression.as_coeff_Mul()
        if number.is_Integer and number > 9 and rest != 1:
            return product([leaf(number), self.leaf(rest)])
        return leaf(expression, self.defined)

    def over(self, expression: sympy.Expr, parts: Mapping[sympy.Expr, Node]) -> Node:
        """The sums, products and whole powers of some `parts`, as nodes."""
        if expression in parts:
            return parts[expression]
        if not expression.has(*parts):
            return self.leaf(expression)
        if expression.is_Add or expression.is_Mul:
            inner = [self.over(part, parts) for part in expression.args]
            return total(inner) if expression.is_Add else product(inner)
        if expression.is_Pow and expression.exp.is_Integer and abs(expression.exp) <= _HIGHEST_POWER:
            copies = [self.over(expression.base, parts)] * abs(int(expression.exp))
            return product(copies) if expression.exp > 0 else product([], copies)
        raise NoClosedFormError(f"the terms of {plain(expression)} cannot be told apart")

    def added(self, rates: Sequence[sympy.Expr]) -> sympy.Expr:
        """The sum, cancelled where that is shorter, if need be with a definition such as b = 1 - a written out."""
        whole = sympy.Add(*rates)
        forms = [whole]
        for name in sorted(whole.free_symbols & self.defined.keys(), key=str):
            if (body := self.defined[name].parts[0].expression) is not None and body.is_Add:
                forms.append(whole.xreplace({name: body}))
        forms += [tidy(form) for form in forms if any(term.has(sympy.Add) for term in sympy.Add.make_args(form))]
        return forms[0] if len(forms) == 1 else min(forms, key=lambda form: operands(plain(form)))

    def kept(self, model: Any, measure: Measure) -> Any:
        """The `ChainModel` with the states that matter to a measure."""
        return model

    def home(self, members: Sequence[int]) -> int | None:
        """The state of a closed class against which to weigh the others, if there is a reason to pick one."""
        return None
