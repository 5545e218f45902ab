"""One member of a claim: which parameters are fixed, which are free, and points at which to try it."""

from __future__ import annotations

import copy
import random
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache, partial

import sympy
from flint import arb, ctx, fmpq

from derive import limits
from derive.algebra.balls.evaluation import Number, Value, Values, certified, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.algebra.symbolic.sheets import Sheet
from derive.analysis.solver import Solver, Solvers
from derive.errors import InputError, LimitError, UndefinedError, UnsupportedError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure, ModelCondition, t
from derive.expressions.distributions import forms_in
from derive.models.model import expressions_behind, is_timeless
from derive.spec.claim import Claim
from derive.spec.spec import Spec
from derive.spec.uses import Use
from derive.verify.laws import trial_form
from derive.verify.positivity import Bounds

Point = dict[sympy.Symbol, sympy.Expr]
_AT_A_POINT = ("number", "rounded", "ranking")
_MORE_DIGITS = (25, 35, 50, 80, 160, 320)
_SMALL = [sympy.Rational(x) for x in (1, 2, 3, 5, 4, "1/2", "1/3", "2/3", "1/4", "3/4", "1/5", "3/2", -1, -2, "-1/2")]


class Case:
    """`values` are the spec's, with the claim's own. `fixed` holds those that the claim is not general in.

    A fixed ratio ties one parameter to another: rho = 1/10 fixes lambda at mu/10 and leaves mu free.
    """

    def __init__(self, solvers: Solvers, claim: Claim, member: Values, values: Values) -> None:
        self.solvers, self.spec, self.claim, self.member = solvers, solvers.spec, claim, member
        self.given_values = values
        parts = [written.meaning for written in (claim.subject, claim.stated) if written]
        parts += [*claim.options.values(), *(claim.chain.rates.values() if claim.chain else ())]
        parts += [body for _, body in claim.lines if body.has(Measure)]
        self.parts = parts
        self._lines = dict(claim.lines)
        chains = [Measure(claim.chain.model, "availability")] if claim.chain else []
        behind = expressions_behind(self.spec.models, [*parts, *chains, *self._lines.values()])
        known = {
            t,
            *member,
            *(parameter.symbol for parameter in self.spec.parameters.values()),
            *self.spec.general_laws,
        }
        self.symbols = known & {x for part in behind for x in part.free_symbols | _counting_symbols(part)}
        if not claim.chain and not any(_moves_with_time(self.spec, part) for part in behind):
            self.symbols.discard(t)
        self.whole = self.symbols & (self.spec.sizes | {x for part in behind for x in _counting_symbols(part)})
        self._limits = (self.whole - self.spec.sizes) - {x for part in behind for x in _picking_symbols(part)}
        self._differentiated = {x for part in behind for x in self.spec.varied_in(part)}

        given = _tied({**(claim.at or {}), **member}, self.spec, claim.vary.keys() | {claim.small})
        at_a_point = claim.form in _AT_A_POINT or (claim.form == "inequality" and claim.at is not None)
        forms = forms_in({**values, **given} if at_a_point else given)
        for _ in forms:  # one may be made of others
            forms = {name: form.xreplace(forms) for name, form in forms.items()}
        given |= {name: form for name, form in forms.items() if name in given}
        self.symbols |= {x for name in forms.keys() & self.symbols for x in forms[name].free_symbols}
        held = self.symbols - claim.vary.keys() if at_a_point else self.whole
        held = held - {t} if claim.rounded else held
        usual = {x: value for x, value in values.items() if x not in given}
        kept = {x: value for x, value in usual.items() if x in held}
        self.fixed: Point = {x: v.xreplace(kept) for x, v in (kept | given).items() if x in self.symbols}
        self._limits &= set() if at_a_point else kept.keys()
        self.values: Values = usual | {x: value.xreplace(usual) for x, value in given.items()}
        self.symbols |= {x for value in self.fixed.values() for x in value.free_symbols}

    def on_face(self, symbol: sympy.Symbol, value: sympy.Expr) -> Case:
        """The case with one more parameter fixed."""
        return self._with_fixed({x: own.xreplace({symbol: value}) for x, own in self.fixed.items()} | {symbol: value})

    def with_free_limits(self) -> Case | None:
        """A limit of a sum takes its value for a proof. Unless it is a size, the claim speaks of its others too."""
        if not self._limits:
            return None
        return self._with_fixed({x: value for x, value in self.fixed.items() if x not in self._limits})

    def _with_fixed(self, fixed: Point) -> Case:
        other = copy.copy(self)
        vars(other).pop("solver", None)
        other.fixed = fixed
        return other

    @property
    def free(self) -> list[sympy.Symbol]:
        """The parameters that the claim is general in, by name."""
        return sorted(self.symbols - self.fixed.keys() - self.spec.general_laws, key=str)

    @property
    def free_laws(self) -> list[sympy.Symbol]:
        """The laws that the claim is general in, by name."""
        return sorted((self.symbols - self.fixed.keys()) & self.spec.general_laws, key=str)

    @property
    def ranges(self) -> dict[sympy.Symbol, Bounds]:
        """Of each free parameter: the claim's own range, or else the spec's."""
        return {x: self.claim.vary.get(x) or self.spec.range(x) for x in self.free}

    def closed_ends(self, symbol: sympy.Symbol) -> list[sympy.Expr]:
        """A stated range includes its ends, and a probability may be 1. No parameter is 0 unless its range says so."""
        parameter = self.spec.parameters.get(symbol.name)
        stated = symbol in self.claim.vary or (parameter and parameter.range)
        return [end for end in self.ranges[symbol][0 if stated else 1 :] if end.is_finite]

    def admits(self, symbol: sympy.Symbol, value: sympy.Expr) -> bool:
        """Whether the claim speaks of this value of a free parameter."""
        low, high = self.ranges[symbol]
        inside = low < value < high or value in self.closed_ends(symbol)
        return bool(inside and (value.is_Integer or symbol not in self.whole))

    @cached_property
    def solver(self) -> Solver:
        """Values go into the models before they are solved, which is right at a zero rate and at equal rates too."""
        pinned = {x: value for x, value in self.fixed.items() if x != t and x not in self._differentiated}
        return self.solvers.at(pinned) if pinned.keys() <= self.spec.sizes else Solver(self.spec, pinned)

    def formula(self, expression: sympy.Basic) -> Formula:
        """With measures solved, and the fixed values in."""
        return self._with_values(self.solver.formula(expression))

    def compact(self, expression: sympy.Basic) -> Formula:
        """Like `formula`, in the compact form."""
        return self._with_values(self.solver.compact(expression))

    def handy(self, expression: sympy.Basic) -> Formula:
        """The compact form where the cancelled one may be huge, and that one elsewhere."""
        return self.compact(expression) if self.solver.is_heavy(expression) else self.formula(expression)

    def _with_values(self, formula: Formula) -> Formula:
        if left := {x: value for x, value in self.fixed.items() if x in formula.symbols}:
            if not isinstance(formula, Sheet):
                return Formula(guarded.substitute(formula.expanded, left))
            lines = [(name, guarded.substitute(body, left)) for name, body in formula.where]
            return Formula(guarded.substitute(formula.expression, left), lines)
        return formula

    def exact(self, expression: sympy.Basic) -> sympy.Basic:
        """Like `formula`, but what has no measure in it is not tidied."""
        expression = self._written_out(expression)
        if expression.has(Measure, ModelCondition, Deferred):
            return self.formula(expression).expanded
        return guarded.substitute(expression, self.fixed)

    def _has_lines(self, expression: sympy.Basic) -> bool:
        return bool(self._lines and self._lines.keys() & expression.free_symbols)

    def _written_out(self, expression: sympy.Basic) -> sympy.Basic:
        if not self._has_lines(expression):
            return expression
        sizes: dict[sympy.Basic, int] = {}
        for name, body in self._lines.items():
            sizes[name] = sum(sizes.get(node, 1) for node in sympy.preorder_traversal(body))
            limits.check("terms", sizes[name], "the size of a definition, written out,")
        return Formula(expression, self.claim.lines).expanded

    def number(self, expression: sympy.Expr, point: Values) -> Number:
        """A fraction, or a ball at the working precision."""
        if self._has_lines(expression):
            return evaluate(expression, point, lambda node: self.number(node, point), where=self.claim.lines)
        if self.whole - self.fixed.keys():
            whole = {x: point[x] for x in self.whole if x in point}
            return self.solvers.at(point).number(guarded.substitute(expression, whole), point)
        return self.solver.number(expression, point)

    def value(self, expression: sympy.Expr, point: Values) -> Value:
        """With certified digits."""
        return certified(lambda: self.number(expression, point))

    def differing_values(self, left: sympy.Expr, right: sympy.Expr, point: Values) -> tuple[Value, Value]:
        """With as many digits as it takes to show a difference, if one is certain."""
        usual = self.value(left, point), self.value(right, point)
        if usual[0].decimal == usual[1].decimal and self.compare(left, right, point):
            for digits in _MORE_DIGITS:
                one, other = (certified(partial(self.number, side, point), digits) for side in (left, right))
                if one.rounded(digits - 2) != other.rounded(digits - 2):
                    return one, other
        return usual

    def compare(self, left: sympy.Expr, right: sympy.Expr, point: Values) -> int | None:
        """The certain sign of `left - right` at a point, or None."""
        return compare(lambda: self.number(left, point), lambda: self.number(right, point))

    def completed(self, free: Values) -> Point:
        """A whole point, from values of the free parameters. A free law that is not among them gets a simple form."""
        free = {**{x: trial_form(0, place, random.Random(0)) for place, x in enumerate(self.free_laws)}, **free}
        return {**free, **{x: value.xreplace(free) for x, value in self.fixed.items()}}

    def is_valid(self, point: Values) -> bool:
        """Whether the models make sense here: no rate is negative, no probability above 1."""
        try:
            _check_uses(tuple(self.spec.uses), frozenset(point.items()))
            for symbol in self.fixed.keys() & self.spec.values.keys():
                self.spec.parameters[symbol.name].check(point[symbol])
        except (InputError, UnsupportedError, LimitError):
            return False
        return True

    def points(self, count: int, generic: bool = False) -> Iterator[Point]:
        """Valid points inside the ranges, in small numbers first. `generic` ones have no coincidences."""
        chooser, seen = random.Random(0), set()
        for attempt in range(4 * count + 20):
            free: Point = {}
            for symbol, bounds in self.ranges.items():
                if symbol in self.whole:
                    free[symbol] = sympy.Integer(chooser.randint(1, min(2 + attempt, 6)))
                else:
                    free[symbol] = _pick(bounds, attempt, chooser, generic, set(free.values()))
            free |= {x: trial_form(attempt, place, chooser) for place, x in enumerate(self.free_laws)}
            if (key := tuple(free.values())) not in seen and self.is_valid(point := self.completed(free)):
                yield point
                count -= 1
            seen.add(key)
            if not count or not free:
                return


@lru_cache(maxsize=1024)
def _check_uses(uses: tuple[Use, ...], point: frozenset[tuple[sympy.Symbol, sympy.Expr]]) -> None:
    """Every variant of a claim that a hint tries comes to the same points."""
    values = dict(point)
    for use in uses:
        if (symbols := use.expression.free_symbols) and symbols <= values.keys():
            use.check_value(values)


def compare(left: Callable[[], Number], right: Callable[[], Number]) -> int | None:
    """The certain sign of the difference, or None where two balls overlap. Raises if either has no value."""
    for precision in (128, 1024):
        with ctx.workprec(precision):
            a, b = left(), right()
            if any(isinstance(x, arb) and not x.is_finite() for x in (a, b)):
                continue
            if isinstance(a, float) or isinstance(b, float):
                a, b = (x if isinstance(x, float) else 0.0 for x in (a, b))
            if a > b or a < b:
                return 1 if a > b else -1
            if isinstance(a, fmpq | float) and isinstance(b, fmpq | float):
                return 0
            if precision > 128:
                return None
    raise UndefinedError("no digit of the value can be established at these parameter values")


def _pick(bounds: Bounds, attempt: int, chooser: random.Random, generic: bool, taken: set[sympy.Expr]) -> sympy.Expr:
    low, high = bounds
    small = [x for x in _small_numbers(low, high) if x not in taken]
    if small and attempt < 8 and not generic:
        return small[0] if attempt == 0 else chooser.choice(small[: 2 + 2 * attempt])
    if generic:
        step = sympy.Rational(chooser.randint(400, 2500), 1009) / (1 + attempt // 4)
    else:
        step = chooser.randint(1, 9) * sympy.Integer(10) ** chooser.randint(-min(attempt // 4, 6), min(attempt // 5, 6))
    if low.is_finite and high.is_finite:
        return _rounded(low + (high - low) * step / (1 + step), low, high, 4 if generic else 1)
    if low.is_finite:
        return low + step
    return high - step if high.is_finite else step * chooser.choice((1, -1))


@lru_cache
def _small_numbers(low: sympy.Expr, high: sympy.Expr) -> list[sympy.Expr]:
    return [x for x in _SMALL if low < x < high]


def _rounded(number: sympy.Expr, low: sympy.Expr, high: sympy.Expr, digits: int) -> sympy.Expr:
    """To as few digits, from `digits` on, as keep it inside the range."""
    candidates = (sympy.Rational(f"{float(number):.{n - 1}e}") for n in range(digits, 16))
    return next((x for x in candidates if low < x < high), number)


def _tied(given: Values, spec: Spec, held: set[sympy.Symbol | None]) -> Point:
    values = {x: value for x, value in given.items() if x not in spec.ratios}
    for ratio in sorted(given.keys() & spec.ratios.keys(), key=str):
        options = [option for option in spec.ratios[ratio] if option[0] not in values and option[0] not in held]
        if not options:
            raise InputError(f"'{ratio}' cannot be set together with every parameter in it")
        symbol, formula = min(options, key=lambda option: option[0] in spec.values)
        tie = {symbol: formula.xreplace({**values, ratio: given[ratio]})}
        values = {x: value.xreplace(tie) for x, value in values.items()} | tie
    return values


def _moves_with_time(spec: Spec, expression: sympy.Basic) -> bool:
    """The reliability of components with fixed probabilities is written at time t, but does not depend on it."""
    if t not in expression.free_symbols:
        return False
    static = (measure for measure in expression.atoms(Measure) if is_timeless(spec.models.__getitem__, measure.model))
    return t in expression.xreplace({measure: sympy.Dummy() for measure in static}).free_symbols


def _counting_symbols(expression: sympy.Basic) -> set[sympy.Symbol]:
    """Those in the limits of a sum or a product, or in a condition that picks states."""
    counted = [end for node in expression.atoms(sympy.Sum, sympy.Product) for _, *ends in node.limits for end in ends]
    bounds = {x for part in counted for x in part.free_symbols} & set(expression.free_symbols)
    return bounds | _picking_symbols(expression)


def _picking_symbols(expression: sympy.Basic) -> set[sympy.Symbol]:
    picking = [measure.subject for measure in expression.atoms(Measure) if measure.subject is not None]
    return {x for part in picking for x in part.free_symbols}
