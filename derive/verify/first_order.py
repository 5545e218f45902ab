"""Whether a formula that fails is the first-order approximation of the right one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy
from flint import fmpq

from derive.errors import DeriveError
from derive.expressions.atoms import t
from derive.phrases import Phrase, say
from derive.verify.approximations import leading_term, seems_close
from derive.verify.case import Case
from derive.verify.proofs import prove_equal

_SCALE = sympy.Dummy("scale")
_MOST_LIMITS = 8
Scaling = dict[sympy.Symbol, sympy.Expr]


def first_order_hints(family: Sequence[Case], subject: sympy.Expr, stated: sympy.Expr) -> Iterator[Phrase]:
    """`family` begins with a member that fails."""
    if family[0].whole - family[0].fixed.keys():
        return
    for scaling, hint in list(_limits(family[0]))[:_MOST_LIMITS]:
        with suppress(DeriveError):
            if family[0].solver.is_heavy(subject) and not _seem_to_agree(family[0], subject, stated, scaling):
                continue
            if all(_agree(case, case.exact(subject), case.exact(stated), scaling) for case in family):
                yield hint
                return


def _limits(case: Case) -> Iterator[tuple[Scaling, Phrase]]:
    """What an author may have taken to be small: a defined ratio, all failures together, or one parameter."""
    spec, free = case.spec, set(case.free)

    def alone(symbol: sympy.Symbol, small: sympy.Symbol) -> tuple[Scaling, Phrase]:
        return {symbol: _SCALE * symbol}, say("It is right only to first order, as {small} tends to 0.", small=small)

    def under(*keys: str) -> set[sympy.Symbol]:
        return {use.expression for use in spec.uses if use.key.casefold() in keys} & free

    for ratio, ((symbol, path), *_) in spec.ratios.items():
        if symbol in free and not (path / ratio).has(ratio):
            yield alone(symbol, ratio)
    failing = {x: _SCALE * x for x in under("failure", "fails")} | {x: 1 - _SCALE * (1 - x) for x in under("works")}
    if len(failing) > 1 or under("works"):
        yield failing, say("It is right only to first order, as failures become rare.")
    candidates = [x for x in case.free if case.ranges[x][0] == 0 and x not in under("repair", "recovery", "works")]
    # A chain does not say which of its rates are failures; they are the slow ones.
    rates = {x for use in spec.uses if use.role == "rate" for x in use.expression.free_symbols} & spec.values.keys()
    slowest = min((spec.values[x] for x in rates & free), default=0)
    for symbol in sorted(candidates, key=lambda x: (x == t, x not in failing, float(spec.values.get(x, 1)))):
        if symbol in failing or symbol not in rates or spec.values[symbol] <= 5 * slowest:
            yield alone(symbol, symbol)


def _seem_to_agree(case: Case, subject: sympy.Expr, stated: sympy.Expr, scaling: Scaling) -> bool:
    """By values alone, which spares a heavy model its cancelled formula."""
    for point in case.points(1, generic=True):
        near = point | {x: path.xreplace({**point, _SCALE: sympy.Rational(1, 10**20)}) for x, path in scaling.items()}
        error = sympy.Abs(stated / subject - 1, evaluate=False)
        return case.compare(error, sympy.Rational(1, 1000), near) == -1
    return False


def _agree(case: Case, correct: sympy.Expr, claimed: sympy.Expr, scaling: Scaling) -> bool:
    """Two formulas that merely tend to the same constant do not count: the next term must agree too."""
    correct, claimed = correct.xreplace(scaling), claimed.xreplace(scaling)
    point = next(case.points(1, generic=True), None)
    if point is None:
        return False
    near = {**point, _SCALE: sympy.Rational(1, 10**20)}
    for _ in range(2):
        if not seems_close(claimed, correct, near, fmpq(1, 1000)):
            return False
        right, given = leading_term(case, correct, _SCALE), leading_term(case, claimed, _SCALE)
        if not prove_equal(right, given, {**case.ranges, _SCALE: (sympy.S.Zero, sympy.oo)}):
            return False
        if _SCALE in right.free_symbols or _SCALE not in correct.free_symbols:
            return True
        correct, claimed = correct - right, claimed - right
    return False
