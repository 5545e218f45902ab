"""The shapes in which papers print what belongs to a law: the complement of G(x), and derivatives of g*(s)."""

# mypy: allow-subclassing-any
import sympy

from derive.expressions.distributions import Cdf, OfLaw, Transform


class Survival(OfLaw):
    """1 - `Cdf`, for display only."""


class TransformDerivative(OfLaw):
    """The k-th derivative of a law's transform, which is (-1)^k `Transform`. For display only."""


def as_printed(node: sympy.Basic) -> sympy.Basic:
    """The same value, with those shapes in its outermost sum, product or power."""
    if node.is_Add:
        if len(node.args) == 2 and 1 in node.args:
            for other in node.args:
                if other.is_Mul and len(other.args) == 2 and other.args[0] == -1 and isinstance(other.args[1], Cdf):
                    return Survival(*other.args[1].args)
        terms = [term if term.is_Add else as_printed(term) for term in node.args]
        return node if tuple(terms) == node.args else node.func(*terms, evaluate=False)
    if not (node.is_Mul or node.is_Pow or isinstance(node, Transform)):
        return node
    number, factors, changed = sympy.S.One, [], False
    for factor in sympy.Mul.make_args(node):
        base, power = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if isinstance(base, Transform) and base.args[1] != 0 and base.args[2] != 0 and power.is_Integer:
            number, changed = number * (-1) ** abs(base.args[2] * power), True
            factors.append(TransformDerivative(*base.args) ** power)
        elif factor.is_Number:
            number *= factor
        else:
            factors.append(factor)
    return sympy.Mul(*([] if number == 1 else [number]), *factors, evaluate=False) if changed else node
