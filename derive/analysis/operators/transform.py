"""The Laplace transform of an expression in time.

A measure of a chain or of a process has a transform of its own, which is never found through the inverse. Sums,
powers of t and exponentials follow by the rules of the transform, and anything else from its formula in t.
"""

from contextlib import suppress
from dataclasses import dataclass

import sympy
from flint import arb

from derive.algebra.balls.evaluation import Number, Values, sign
from derive.algebra.symbolic import calculus
from derive.algebra.symbolic.formula import Formula
from derive.analysis.chains import transient
from derive.analysis.chains.by_chain import OverChain
from derive.analysis.forms import shorter
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.route import Context, Route
from derive.analysis.semi_markov.images import with_roots
from derive.analysis.semi_markov.in_time import InTime
from derive.errors import InputError, LimitError, NoClosedFormError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Laplace, Measure, t
from derive.expressions.plain import plain
from derive.models.discrete import DiscreteChain
from derive.models.model import models_named
from derive.phrases import Phrase, say


@dataclass(frozen=True)
class Source:
    """A `function` of t with its `image` in s. `route` gave that directly; without one it came term by term."""

    function: sympy.Expr
    image: sympy.Expr
    route: Route | None = None


class Transformed:
    """The `image` in `s` of a function of t, and the `sources` that it is made of.

    The integral converges where s is above each of the `abscissas`.
    """

    def __init__(self, context: Context, function: sympy.Expr) -> None:
        self.context, self.s = context, context.fresh("s")
        self.sources: list[Source] = []
        self.abscissas: set[sympy.Expr] = set()
        for name in sorted(models_named([function])):
            if isinstance(context.spec.models.get(name), DiscreteChain):
                raise UnsupportedError(f"'{name}' moves in whole steps, so its measures have no Laplace transform")
        self.image = self._of(function, sympy.S.Zero)

    def _of(self, function: sympy.Expr, growth: sympy.Expr) -> sympy.Expr:
        """`growth` is the exponent of the factors that have been taken off the function."""
        s = self.s
        if t not in function.free_symbols:
            self.abscissas.add(growth)
            return self.context.resolved(function) / s
        if not function.has(Measure):
            return self._term_by_term(function, growth)
        if function.is_Add:
            return sympy.Add(*(self._of(term, growth) for term in function.args))
        factors = sympy.Mul.make_args(function)
        for factor in factors:
            rest = sympy.Mul(*(other for other in factors if other is not factor))
            if t not in factor.free_symbols:
                return self.context.resolved(factor) * self._of(rest, growth)
            if isinstance(factor, sympy.exp) and t not in (slope := sympy.expand(factor.args[0] / t)).free_symbols:
                slope = self.context.resolved(slope)
                return self._of(rest, growth + slope).xreplace({s: s - slope})
        if (direct := self._direct(function)) is not None:
            self.abscissas.add(growth)
            return direct
        if any(factor.as_base_exp()[0] == t and (factor.as_base_exp()[1] - 1).is_nonnegative for factor in factors):
            with suppress(NoClosedFormError):
                return -self._of(function / t, growth).diff(s)
        return self._term_by_term(function, growth)

    def _direct(self, function: sympy.Expr) -> sympy.Expr | None:
        """For a measure at t of a chain or a process, and for t times its interval availability."""
        mean = function / t
        if isinstance(mean, Measure) and mean.measure == "interval_availability" and mean.time == t:
            return self._of(mean.sibling("point_availability"), sympy.S.Zero) / self.s
        if not isinstance(function, Measure) or function.time != t:
            return None
        if function.measure in ("hazard", "interval_availability"):
            return None
        route = self.context.route(function)
        if isinstance(route, InTime):
            image = route.images.result / self.s ** int(route.timeline.accumulated)
        elif isinstance(route, OverChain):
            solved = transient.of_measure(self.context, function, route.chain)
            ratio = solved.of(function)
            ratio = solved.field(1 / self.s) - ratio if function.measure == "unreliability" else ratio
            image = solved.inverter.in_powers(ratio)
        else:
            return None
        self.sources.append(Source(function, image, route))
        return image

    def _term_by_term(self, function: sympy.Expr, growth: sympy.Expr) -> sympy.Expr:
        formula, terms = self.context.formula(function), []
        for term in calculus.decays(formula):
            if term.rate != 0 and (term.shape != 1 or term.tail is not None):
                raise NoClosedFormError("the transform has no closed form")
            if (term.power + 1).is_nonpositive:
                raise NoClosedFormError("the transform cannot be taken term by term")
            terms.append(term.coefficient * sympy.factorial(term.power) / (self.s + term.rate) ** (term.power + 1))
            is_plain = term.rate.free_symbols <= formula.symbols and not term.rate.has(sympy.I)
            self.abscissas.add(growth - term.rate if is_plain else growth)
        image = Formula(sympy.Add(*terms), formula.where)
        if formula.where:  # the roots of a quadratic cancel in pairs
            image = calculus.without_roots(calculus.with_needed(image.expression, list(formula.where)))
        if function.has(Measure):
            self.sources.append(Source(function, image.expanded))
        return image.expanded


def transformed(context: Context, node: Laplace) -> Transformed:
    """The transform of the operator's function, before its argument is put in."""
    if t in node.args[1].free_symbols:
        raise InputError("the second argument of laplace must not depend on t")
    return context.memo(("laplace", node.args[0]), lambda: Transformed(context, node.args[0]))


def formula(solver: Evaluator, node: Laplace) -> Formula:
    """The closed form."""
    return _formula(solver.context, node)


def _formula(context: Context, node: Laplace) -> Formula:
    found, argument = transformed(context, node), context.resolved(node.args[1])
    if argument.is_number:
        _check_convergence(found, node, argument, {})
    try:
        result = with_roots(context, guarded.substitute(found.image, {found.s: argument}))
    except InputError:
        result = Formula(sympy.nan)
    if result.expression.has(sympy.nan, sympy.zoo):
        raise UndefinedError(
            f"the transform of {plain(node.args[0])} is infinite at {plain(argument)}, or only has a limit there",
            hint="The transform of the reliability at 0 is mttf.",
        )
    is_own = len(found.sources) == 1 and found.sources[0].route and found.sources[0].image == found.image
    return result if result.where or (is_own and argument.is_Symbol) else shorter(result)


def _check_convergence(found: Transformed, node: Laplace, argument: sympy.Expr, values: Values) -> None:
    for abscissa in found.abscissas:
        gap = argument - abscissa
        if gap.free_symbols <= values.keys() and sign(gap, values) < 0:
            raise UndefinedError(f"the transform of {plain(node.args[0])} is taken only for s ≥ {plain(abscissa)}")


def value(solver: Evaluator, node: Laplace, values: Values, numeric: bool) -> Number:
    """From the formula; from that for these very values where roots coincide or delays race; or else by quadrature."""
    general = solver.context
    given = {x: each for x, each in values.items() if x != t and each.is_number}
    special = general.memo(
        ("at", frozenset(given.items())), lambda: general.another(general.spec, {**given, **general.fixed})
    )
    for context in (special,) if numeric else (general, special):
        try:
            argument = context.resolved(node.args[1])
            _check_convergence(transformed(context, node), node, argument, values)
            number = _formula(context, node).value(values)
        except (NoClosedFormError, LimitError):
            continue
        except UndefinedError:
            if context is special:
                raise
        else:
            if not isinstance(number, arb) or number.is_finite() or context is special:
                return number
    function, argument = node.args
    if sign(general.resolved(argument), values) < 0:
        raise UndefinedError(f"the transform of {plain(function)} is taken only for s ≥ 0")
    return solver.number(sympy.Integral(sympy.exp(-argument * t) * function, (t, 0, sympy.oo)), values, numeric)


def methods(solver: Evaluator, node: Laplace) -> list[Phrase]:
    """How its sources were transformed."""
    found = [_method(source.route) for source in transformed(solver.context, node).sources]
    return found or [_method(None)]


def _method(route: Route | None) -> Phrase:
    if isinstance(route, InTime):
        return say("Markov renewal equations, solved exactly in the Laplace transform")
    if route:
        return say("Kolmogorov equations of a Markov chain, solved exactly in the Laplace transform")
    return say("Laplace transform, term by term")
