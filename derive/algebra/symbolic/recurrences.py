"""Proofs by induction that a closed form is a product, or the antidifference of a term. False means only unproved."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

import sympy

from derive.algebra.rational import is_zero
from derive.algebra.symbolic.sums import is_linear


def follows(margin: sympy.Expr, facts: Sequence[sympy.Expr]) -> bool:
    """Whether `margin` is at least 0 wherever all the `facts` are. Every symbol is a size from 1."""
    for chosen in (chosen for count in range(3) for chosen in combinations(facts, count)):
        rest = sympy.expand(margin - sympy.Add(*chosen))
        rest = rest.xreplace({size: size + 1 for size in rest.free_symbols})
        if is_linear(rest) and all(c >= 0 for c in sympy.expand(rest).as_coefficients_dict().values()):
            return True
    return False


def is_product(closed: sympy.Expr, step: sympy.Expr, index: sympy.Symbol, low: sympy.Expr) -> bool:
    """Whether `closed` is 1 at `low` - 1, and is multiplied by `step` on reaching each later value of the index.

    The step is taken to be positive.
    """
    gap = closed.subs(index, index + 1) / closed - step.subs(index, index + 1)
    caps = {x for cap in step.atoms(sympy.Min) if index in cap.args for x in cap.args if x != index}
    cases = _either_side(gap, index, *caps) if len(caps) == 1 else [gap]
    empty = closed.subs(index, low - 1).replace(_is_empty_product, lambda _: sympy.S.One)
    empty = empty.xreplace({whole: sympy.Dummy(nonnegative=True) for cap in caps for whole in (cap, sympy.floor(cap))})
    return _cancels(empty - 1) and all(map(_cancels, cases))


def is_antidifference(closed: sympy.Expr, term: sympy.Expr, index: sympy.Symbol) -> bool:
    """Whether a sum of `term` over the index telescopes to the difference of `closed` at its ends."""
    return _cancels(closed.subs(index, index + 1) - closed - term)


def has_no_pole(
    closed: sympy.Expr, corners: Sequence[dict[sympy.Symbol, sympy.Expr]], facts: Sequence[sympy.Expr]
) -> bool:
    """Whether a product is finite for all values of the indices between the `corners`, as far as they enter it."""

    def everywhere(margin: sympy.Expr) -> bool:
        return all(follows(margin.xreplace(corner), facts) for corner in corners)

    for factor in sympy.Mul.make_args(_with_factorials(closed)):
        base, power = factor.as_base_exp()
        if base.has(sympy.Product, sympy.Min):  # of rates, which are positive
            continue
        if isinstance(base, sympy.factorial):
            if not (power.is_negative or everywhere(base.args[0])):
                return False
        elif base.has(*corners[0]) and not (power.is_positive or everywhere(base - 1) or everywhere(-base - 1)):
            return False
    return True


def _is_empty_product(node: sympy.Basic) -> bool:
    return isinstance(node, sympy.Product) and sympy.expand(node.limits[0][2] - node.limits[0][1]) == -1


def _either_side(gap: sympy.Expr, index: sympy.Symbol, cap: sympy.Expr) -> Iterable[sympy.Expr]:
    """The step from `index` to the next, where it ends at the cap or below it, and where it ends above."""
    whole, distance = sympy.Dummy(integer=True), sympy.Dummy(integer=True, nonnegative=True)
    last = sympy.floor(cap) if gap.has(sympy.floor(cap)) else cap

    def moved(node: sympy.Expr, to: sympy.Expr) -> sympy.Expr:
        """The argument that a minimum or maximum takes there."""
        first, second = node.args
        difference = sympy.expand((first - second).xreplace({index: to + last - whole}))
        if not (difference.is_nonnegative or difference.is_nonpositive):
            return node
        return first if bool(difference.is_nonnegative) == isinstance(node, sympy.Max) else second

    for reached, to in ((index + 1, whole - 1 - distance), (cap, whole + distance)):
        case = gap.xreplace({sympy.Min(index + 1, cap): reached})
        bends = (node for node in case.atoms(sympy.Min, sympy.Max) if len(node.args) == 2)
        yield case.xreplace({node: moved(node, to) for node in bends})


def _with_factorials(expression: sympy.Expr) -> sympy.Expr:
    factorial = sympy.factorial
    return expression.replace(sympy.binomial, lambda n, k: factorial(n) / (factorial(k) * factorial(n - k)))


def _cancels(expression: sympy.Expr) -> bool:
    """Factorials, powers and products whose arguments differ by whole numbers are rational multiples of one another."""
    unknowns: defaultdict[object, sympy.Dummy] = defaultdict(sympy.Dummy)

    def shifted(term: sympy.Expr, index: sympy.Symbol, end: sympy.Expr, *kind: sympy.Basic) -> sympy.Expr:
        shift, base = sympy.expand(end).as_coeff_Add()
        steps = range(min(int(shift), 0) + 1, max(int(shift), 0) + 1)
        peeled = sympy.Mul(*(reduced(term.subs(index, base + k)) for k in steps))
        return unknowns[term, base, shift - int(shift), kind] * peeled ** sympy.sign(shift)

    def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
        factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(sympy.factor(base))]
        factors += [(sympy.denom(x), -n) for x, n in factors if x.is_Rational]
        return sympy.Mul(
            *(
                (reduced(x) if part == 1 else unknowns[x, part]) ** times
                for x, n in ((sympy.numer(x) if x.is_Rational else x, n) for x, n in factors)
                for part, times in sympy.expand(n * exponent).as_coefficients_dict().items()
                if x != 1
            )
        )

    counter = sympy.Dummy()

    def reduced(node: sympy.Expr) -> sympy.Expr:
        if isinstance(node, sympy.factorial):
            return shifted(counter, counter, node.args[0])
        if isinstance(node, sympy.Product):
            ((index, low, high),) = node.limits
            return shifted(node.function, index, high, low)
        if node.is_Pow and not node.exp.is_number:
            return power(node.base, node.exp)
        return node.func(*map(reduced, node.args)) if node.is_Add or node.is_Mul or node.is_Pow else node

    return not expression.has(sympy.nan, sympy.zoo) and is_zero(reduced(_with_factorials(expression)))
