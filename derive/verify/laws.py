"""A claim about a general law: particular laws that may refute it, and facts that hold for every law.

Every law means that of a time which is not always 0 and has the moments that the formulas hold.
"""

import random
from collections.abc import Callable, Iterator

import sympy

from derive.expressions.atoms import RootSum
from derive.expressions.distributions import Cdf, Distribution, Transform, mean
from derive.verify.normal_form import Ranges

_SHARE, _POSITIVE = (sympy.S.Zero, sympy.S.One), (sympy.S.Zero, sympy.oo)
_TIMES = [sympy.Rational(x) for x in (1, 2, 3, "1/2", 5, "1/3", 10, "1/10", 100, "1/100")]


def trial_form(attempt: int, place: int, chooser: random.Random) -> Distribution:
    """For the law at this place among those of a claim. The simplest come first, and later ones are more skewed."""
    time = _TIMES[place % len(_TIMES)] if attempt == 0 else chooser.choice(_TIMES[: 2 + attempt])
    rare = sympy.Rational(1, 10 ** (1 + attempt // 15))
    forms = (
        Distribution("fixed", time),
        Distribution("exponential", time),
        Distribution("erlang", 2, time),
        Distribution("uniform", 0, time),
        Distribution("mixture", rare, Distribution("fixed", time / rare), Distribution("fixed", time * rare)),
    )
    return forms[attempt] if attempt < len(forms) else chooser.choice(forms)


def relaxations(
    formula: sympy.Expr, ranges: Ranges, is_positive: Callable[[sympy.Expr], bool]
) -> Iterator[tuple[sympy.Expr, Ranges, bool]]:
    """The formula in new variables whose ranges cover every law, and whether no law is at an end of a range.

    The first rests on 1 - sm < g*(s) < 1, and the second on Jensen's exp(-sm) <= g*(s).
    """
    if formula.has(sympy.Integral, sympy.Sum, sympy.Product, RootSum):
        return
    nodes = [x for x in sympy.ordered(formula.atoms(Transform)) if x.args[1] == 0 or is_positive(x.args[1])]
    transforms = [node for node in nodes if node.args[2] == 0]
    shares = list(sympy.ordered(formula.atoms(Cdf)))
    new = {node: sympy.Dummy() for node in (*nodes, *shares)}
    wider = {**ranges, **{x: _SHARE if node in (*transforms, *shares) else _POSITIVE for node, x in new.items()}}
    with_mean = [node for node in transforms if mean(node.args[0]) in new]
    means = {mean(g.args[0]): (1 - new[g]) * (1 + new[mean(g.args[0])]) / g.args[1] for g in with_mean}
    yield formula.xreplace(new | means), wider, not shares
    if with_mean:
        floors = {g: sympy.exp(-g.args[1] * new[mean(g.args[0])]) for g in with_mean}
        yield formula.xreplace(new | {g: least + (1 - least) * new[g] for g, least in floors.items()}), wider, False
