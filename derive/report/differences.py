"""Boxes round the parts in which two formulas differ."""

from collections.abc import Callable

import sympy

from derive.expressions.atoms import Shown
from derive.expressions.ordering import as_written, is_negative, is_reciprocal, negated
from derive.expressions.typeset import Typesetter
from derive.expressions.verbatim import evaluated, rebuilt

Fits = Callable[[sympy.Basic], bool]


def marked(shape: sympy.Expr, other: sympy.Expr, fits: Fits) -> sympy.Expr:
    """`shape` with a box round each smallest part that `other` has otherwise. A box is not broken, so it must fit."""
    if _same(shape, other):
        return shape
    if shape.is_Add or (shape.is_Mul and other.is_Mul):
        return _among_operands(shape, other, fits)
    if shape.func is other.func and isinstance(shape, sympy.Pow | sympy.exp | sympy.Sum | sympy.Product):
        differing = [i for i, pair in enumerate(zip(shape.args, other.args, strict=False)) if not _same(*pair)]
        if differing == [0]:
            inner = marked(shape.args[0], other.args[0], fits)
            if not (shape.is_Pow and isinstance(inner, Shown)):  # a power of a boxed product would be misread
                return rebuilt(shape.func, inner, *shape.args[1:])
    return _boxed(shape, fits)


def _same(first: sympy.Basic, second: sympy.Basic) -> bool:
    return bool(first == second or evaluated(first) == evaluated(second))


def _among_operands(shape: sympy.Expr, other: sympy.Expr, fits: Fits) -> sympy.Expr:
    parts, unmatched, own = list(shape.args), list(shape.func.make_args(other)), []
    for i, part in enumerate(parts):
        if (twin := next((x for x in unmatched if _same(part, x)), None)) is None:
            own.append(i)
        else:
            unmatched.remove(twin)
    if not own:  # the other has a term or factor more
        return _boxed(shape, fits) if shape.is_Mul else shape
    if shape.is_Mul and any(parts[i].is_Number for i in own):
        if (
            len(own) == len(unmatched) == 1
            and parts[own[0]].is_Integer
            and parts[own[0]] > 1
            and unmatched[0].is_positive
        ):
            return rebuilt(sympy.Mul, *(_boxed(x, fits) if i in own else x for i, x in enumerate(parts)))
        return _boxed(shape, fits)
    for k, i in enumerate(own):
        parts[i] = marked(parts[i], unmatched[k], fits) if len(own) == len(unmatched) else _boxed(parts[i], fits)
    return rebuilt(shape.func, *parts)


def _boxed(part: sympy.Expr, fits: Fits) -> sympy.Expr:
    """A minus stays outside, and a divisor stays below the line."""
    if not fits(part):
        return part
    if not part.is_Add and is_negative(part):
        return rebuilt(sympy.Mul, sympy.S.NegativeOne, _boxed(negated(part), fits))
    if is_reciprocal(part) and part.is_Pow:
        return rebuilt(sympy.Pow, _boxed(rebuilt(sympy.Pow, part.base, -part.exp), fits), sympy.S.NegativeOne)

    def spell(out: Typesetter) -> str:
        return out.boxed(out.operand(as_written(part)) if part.is_Add else out(as_written(part)))

    return Shown(spell, min((symbol.name for symbol in part.free_symbols), default="0"))
