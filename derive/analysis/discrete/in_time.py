"""Measures of a discrete-time chain after t steps, in closed form by the eigenvalues of its matrix."""

from collections.abc import Sequence

import sympy

from derive.algebra.rational import Ratio
from derive.algebra.symbolic.laplace import Inverter, Roots, Term, with_like_brackets
from derive.algebra.symbolic.univariate import written
from derive.analysis.chains import transient
from derive.analysis.chains.chain_model import ChainModel
from derive.analysis.route import Context
from derive.errors import UndefinedError
from derive.expressions.atoms import Measure, t


class _WithoutWaves(Inverter):
    """A complex pair stays a sum over its roots, since its angle has no formula in the language."""

    def _quadratic(self, polynomial: sympy.Expr, c: Ratio, b: Ratio, a: Ratio) -> Roots:
        roots = super()._quadratic(polynomial, c, b, a)
        return (
            roots
            if roots.frequency is None
            else Roots(polynomial, polynomial, coefficients=(*map(written, (c, b, a)),))
        )

    def _pair(self, roots: Roots, parts: Sequence[Ratio], power: int, residue: Ratio) -> Term | None:
        return (super()._pair if roots.exponents else self._many)(roots, parts, power, residue)


class Powers:
    """`transform` is the sum of f(t)/s^(t + 1) over all t. Its partial fractions are those of a Laplace transform."""

    def __init__(self, context: Context, measure: Measure, model: ChainModel) -> None:
        self.transient = solved = transient.of_measure(context, measure, model)
        self.inverter = context.memo(
            ("powers", solved),
            lambda: _WithoutWaves(solved.field, solved.s, context.fresh, solved.inverter.is_negative),
        )
        self.transform, name = solved.of(measure), measure.measure
        self.terms = self.inverter.terms(
            self.transform / solved.ending if name == "interval_availability" else self.transform
        )
        expression = sympy.Add(*map(_in_steps, self.terms))
        if name == "unreliability":
            expression = 1 - expression
        elif name == "interval_availability":
            expression /= t
        elif name == "hazard":
            if not self.terms:
                raise UndefinedError("the hazard rate is not defined, since the system is down from the start")
            chain = model.chain
            failing = {i: sympy.Add(*(p for j, p in chain.rates[i].items() if j in chain.down)) for i in solved.states}
            next_step = self.inverter.terms(solved.transform({i: p for i, p in failing.items() if p != 0}))
            survival, failure = with_like_brackets([expression, sympy.Add(*map(_in_steps, next_step))])
            expression = failure / survival
        self.formula = self.inverter.formula(expression)
        self.notes = tuple(transient.notes_on_roots(solved, self.terms))


def _in_steps(term: Term) -> sympy.Expr:
    """Where continuous time has t^k·e^(βt), steps have t(t - 1)···(t - k + 1)·β^(t - k)."""
    k, roots = term.power, term.roots.exponents
    if roots == (0,):  # it counts at t = k alone
        return term.coefficient * sympy.factorial(k) * sympy.Max(0, 1 - (sympy.Abs(t - k) if k else t))
    if len(roots) == 1:
        shape = roots[0] ** (t - k)
    else:
        shape = term.shape.xreplace({x: (x.exp / t) ** (t - k) for x in term.shape.atoms(sympy.exp) if x.has(t)})
    return sympy.Mul(term.coefficient, *(t - i for i in range(k)), shape)
