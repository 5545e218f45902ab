"""`leading(f, x)` and `series(f, x, n)`: the first terms of an expression over measures as x tends to 0."""

import math
from contextlib import suppress

import sympy
from flint import arb, ctx, fmpq

from derive.algebra.balls import estimates, quadrature
from derive.algebra.balls.evaluation import Number, Values
from derive.algebra.rational import Field, Ratio
from derive.algebra.symbolic import laplace, series, univariate
from derive.algebra.symbolic.calculus import for_positive
from derive.algebra.symbolic.formula import Formula, RationalFormula, tidy
from derive.algebra.symbolic.series import Truncated
from derive.algebra.symbolic.sums import compact
from derive.analysis.birth_death import any_size
from derive.analysis.birth_death.ladder import refusal
from derive.analysis.chains import transient
from derive.analysis.chains.by_chain import ByChain
from derive.analysis.operators import leading, ways
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.operators.varied import Varied, all_varied, varied
from derive.analysis.route import Context
from derive.analysis.systems.chains import chain_of
from derive.analysis.validity import Premises, not_zero
from derive.errors import InputError, LimitError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Leading, Measure, RootSum, Series, t
from derive.models.model import expressions_behind

_MOST_TERMS = 100
_MOST_STATES_TRANSFORMED = 6
# In a longer formula, any parameter that is zero is taken to change the series.
_LONGEST_SEARCHED = 3000


def term_count(node: Deferred) -> int:
    """How many terms a series is asked for."""
    count = node.args[2] if isinstance(node, Series) else sympy.S.One
    if not (count.is_Integer and 1 <= count <= _MOST_TERMS):
        raise InputError(f"the number of terms of a series must be a whole number from 1 to {_MOST_TERMS}, not {count}")
    return int(count)


def formula(solver: Evaluator, node: Deferred) -> Formula:
    """The first terms of the series."""
    function, count, small = node.args[0], term_count(node), varied(solver.spec, node)
    if any(solver.context.open_sizes(measure.model) for measure in function.atoms(Measure)):
        if isinstance(node, Leading):
            raise refusal("a leading term for any size takes one small parameter")
        return _for_any_size(solver.context, node, small)
    if count == 1 and (isinstance(node, Leading) or _is_for_the_model(solver, function)):
        with suppress(UnsupportedError):
            return Formula(leading.leading_term(solver, function, all_varied(solver.spec, node)))
    if isinstance(node, Leading):
        return _in_several(solver, node)
    expansion = _Expansion(solver, small, count)
    body = expansion.prepared(function)
    if body.has(sympy.oo, -sympy.oo):
        return solver.formula(function)
    x, unit, shift = expansion.x, sympy.S.One, sympy.S.Zero
    # A Weibull law is a series in t^k, whatever the shape k.
    spread = for_positive(body, sympy.expand_power_base)
    shapes = {p.exp.as_coeff_Mul()[1] for p in spread.atoms(sympy.Pow) if p.base == x and not p.exp.is_Rational}
    if len(shapes) == 1 and not expansion.by_transform:
        unit = shapes.pop()
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(spread)]
        shift = sympy.Add(*(power for base, power in powers if base == x))
        rest = sympy.Mul(*(base**power for base, power in powers if base != x))
        body = for_positive(rest.xreplace({x: x ** (1 / unit)}))
    terms = series.first_terms(body, x, count, expansion.leaf)
    return Formula(sympy.Add(*(_term(c, small.quantity, power * unit + shift) for power, c in terms)))


def _is_for_the_model(solver: Evaluator, function: sympy.Expr) -> bool:
    """The transform of a small chain gives a measure in time in a better form."""
    has_no_time = function.has(Measure) and all(measure.time is None for measure in function.atoms(Measure))
    return has_no_time or _is_long_mission(solver, function)


def _is_long_mission(solver: Evaluator, function: sympy.Expr) -> bool:
    chain = ways.mission_chain(solver, function)
    return chain is not None and len(chain.chain.up) > _MOST_STATES_TRANSFORMED


def _in_several(solver: Evaluator, node: Deferred) -> Formula:
    """From the formula, where the model does not give the term."""
    factor = sympy.Dummy(positive=True)
    body = solver.handy(node.args[0]).expanded
    if body.has(sympy.oo, -sympy.oo):
        return Formula(body)
    shrunk = body.xreplace(leading.shrinking(all_varied(solver.spec, node), factor))
    return Formula(sympy.Add(*(term for _, term in series.first_terms(shrunk, factor, 1, lambda *_: None))))


def premises(solver: Evaluator, node: Deferred) -> Premises:
    """A term leads only while its coefficient is not zero, nor that of anything that the function is divided by."""
    small, found = varied(solver.spec, node), solver.formula(node).expanded
    terms = list(sympy.Add.make_args(found)) if term_count(node) > 1 else [found]
    is_small = isinstance(node, Series) and not solver.is_heavy(node) and not _is_long_mission(solver, node.args[0])
    function = solver.formula(node.args[0]) if is_small else None
    if not function or function.size > _LONGEST_SEARCHED or function.expanded.has(sympy.Sum, sympy.Product, RootSum):
        behind = expressions_behind(solver.spec.models, [node.args[0]])
        terms += (
            {x for part in behind for x in part.free_symbols if x.name in solver.spec.parameters}
            - solver.context.fixed.keys()
            - solver.spec.sizes
        )
    else:
        x = sympy.Dummy(positive=True)
        divisors = {power.base for power in function.expanded.atoms(sympy.Pow) if power.exp.is_negative}
        for divisor in (divisor for divisor in divisors if divisor.is_Add and divisor.has(small.symbol)):
            with suppress(UnsupportedError):
                along = divisor.xreplace({small.symbol: small.symbol_at(x)})
                terms += [coefficient for _, coefficient in series.first_terms(along, x, 1, lambda *_: None)]
    factors = not_zero(term for term in terms if not term.has(sympy.oo))
    return frozenset(premise for premise in factors if not premise.quantity.has(t, *solver.spec.varied_in(node)))


def _term(coefficient: sympy.Expr, quantity: sympy.Expr, power: sympy.Expr) -> sympy.Expr:
    term = sympy.Mul(coefficient, quantity**power)
    return tidy(term) if power.is_Integer and not coefficient.has(sympy.exp) else term


class _Expansion:
    """Writes an expression in the small quantity `x`, and expands the measures whose formulas have roots.

    Those are expanded before the Laplace transform is inverted, where they are still rational. It does not matter
    then that roots merge as x tends to 0, or that they have no formula.
    """

    def __init__(self, solver: Evaluator, small: Varied, count: int) -> None:
        self.solver, self.small, self.count = solver, small, count
        self.x = sympy.Dummy("x", positive=True)
        self.change = {small.symbol: small.symbol_at(self.x)}
        self.by_transform: dict[sympy.Expr, Ratio] = {}
        self.s = solver.context.fresh("s")

    def prepared(self, function: sympy.Expr) -> sympy.Expr:
        walk, parts = sympy.preorder_traversal(function), {}
        for node in walk:
            if isinstance(node, Measure | Deferred):
                walk.skip()
                parts[node] = self._written(node)
        return guarded.substitute(function, parts | self.change)

    def _written(self, node: Measure | Deferred) -> sympy.Expr:
        found = self.solver.formula(node)
        rooted = found.expanded.has(RootSum, sympy.sin, sympy.cos) or any(
            power.exp == sympy.S.Half for power in found.expanded.atoms(sympy.Pow)
        )
        if rooted and isinstance(node, Measure) and node.time is not None and (made := self._from_transform(node)):
            return made
        return guarded.substitute(found.expanded, self.change)

    def _from_transform(self, measure: Measure) -> sympy.Expr | None:
        solver, name = self.solver, measure.measure
        time = guarded.substitute(solver.formula(measure.time).expanded, self.change)
        in_time = self.small.symbol == t
        if measure.kind.is_of_rewards or ((measure.time != t) if in_time else time.has(self.x)):
            return None
        try:
            route = solver.context.route(measure.at(t))
            stopped = measure.kind.ends_at_failure
            chain = route.chain if isinstance(route, ByChain) else chain_of(solver.context, measure.model, stopped)
        except (UnsupportedError, LimitError):  # not every system is a chain
            return None
        solved = transient.of_measure(solver.context, measure, chain)
        transform = solved.of_states(chain.counted(measure))

        def stand_in(ratio: Ratio) -> sympy.Expr:
            self.by_transform[made := _InTime(sympy.Dummy(), self.x, time)] = ratio
            return made

        if name == "hazard":
            return stand_in(solved.density) / stand_in(transform)
        if name == "interval_availability":
            return stand_in(transform / solved.field(solved.s)) / time
        return 1 - stand_in(transform) if name == "unreliability" else stand_in(transform)

    def leaf(self, node: sympy.Expr, depth: int) -> Truncated | None:
        if node not in self.by_transform:
            return None
        transform, time = self.by_transform[node], node.args[2]
        if self.small.symbol == t:  # the expansion at s = infinity: 1/s^(k+1) is the transform of t^k/k!
            plain = series.from_ratios(*univariate.expansion(transform, self.s, True), depth, univariate.written)
            pace = time.xreplace({self.x: 1})
            terms = ((k - 1, c * pace ** (k - 1) / math.factorial(k - 1)) for k, c in plain.terms.items())
            return Truncated.of(terms, plain.known - 1)
        moved = RationalFormula(transform).expression.xreplace(self.change)
        field = Field([moved, self.x, self.s])
        if any(generator.has(self.x) and generator != self.x for generator in field.generators):
            raise UnsupportedError("a series of a measure in time needs rates that are rational in the small quantity")
        inverter = laplace.Inverter(field, self.s, self.solver.context.fresh)

        def inverse(coefficient: Ratio) -> sympy.Expr:
            above, below = (
                univariate.coefficients(field, p, self.s) for p in (coefficient.numerator, coefficient.denominator)
            )
            if len(above) >= len(below):
                raise UnsupportedError(
                    "a rate grows without bound there, and a measure in time then has no such series"
                )
            return inverter.formula(inverter.inverse(coefficient)).expanded.xreplace({t: time})

        if self.small.power < 0:
            raise UnsupportedError("a measure in time has no series in powers as a parameter grows without bound")
        return series.from_ratios(*univariate.expansion(field(moved), self.x), depth, inverse)


class _InTime(sympy.Function):  # type: ignore[misc]
    """Stands for an inverse transform. Its arguments are a tag, the small quantity and the time."""


def leading_value(solver: Evaluator, node: Series, values: Values) -> Number:
    """Without a formula: where the quantity is tiny, f is its leading term, and halving it there shows the power."""
    small = varied(solver.spec, node)
    estimates.declare()
    level = small.level(values)
    scale = quadrature.exact(level) or fmpq(1)
    for bits in (64, 256, 1024):
        with ctx.workprec(ctx.prec + 4 * bits):
            points = [scale / 2**k for k in (bits, bits + 16, bits + 32)]
            found = [solver.number(node.args[0], small.moved(values, point), True) for point in points]
            if isinstance(found[0], float) or all(number == 0 for number in found):
                return found[0]
            if not all(arb(number).rel_accuracy_bits() > 20 for number in found):
                return arb("nan")
            power = sympy.Rational(float((arb(found[1]) / found[2]).log()) / math.log(2**16)).limit_denominator(12)
            exponent = fmpq(power.p, power.q)
            first, *_, last = (number * (arb(level) / x) ** exponent for number, x in zip(found, points, strict=True))
            estimate = last + arb(0, abs(last.mid() - first.mid()))
            if estimate.rel_accuracy_bits() >= min(last.rel_accuracy_bits() - 3, 60) or estimate.is_zero():
                return estimate
    raise UndefinedError("the expression does not behave like a power as the quantity tends to 0")


def _for_any_size(context: Context, node: Series, small: Varied) -> Formula:
    """`leading(f, x)` for any size, checked at small sizes."""
    if node.args[2] != 1:
        raise refusal("only the leading term of a series is derived")
    x = sympy.Dummy(str(small.name), positive=True)
    body = context.formula(node.args[0]).expanded.xreplace({small.symbol: small.symbol_at(x)})
    power, coefficient = series.leading_for_any_size(body, x)
    term = compact(coefficient * small.quantity**power)
    models = sorted({measure.model for measure in node.atoms(Measure) if context.open_sizes(measure.model)})
    for sizes in any_size.small_sizes(context, models):
        if not any_size.seem_to_agree(context, term, sizes, context.at_sizes(sizes).formula(node)):
            raise refusal("the leading term has another form at small sizes")
    return Formula(term)
