"""Exact arguments that a formula is zero, or keeps one sign, for all parameters inside their ranges."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy

from derive.algebra.balls.evaluation import rational
from derive.algebra.rational import Field
from derive.algebra.roots.sign_chart import sign_chart
from derive.errors import InputError, UnsupportedError
from derive.expressions.atoms import t
from derive.expressions.distributions import OfLaw, general_laws
from derive.phrases import Phrase, joined, say
from derive.verify.laws import relaxations
from derive.verify.normal_form import NormalForm, Ranges, by_cases
from derive.verify.positivity import Sign
from derive.verify.touching import prove_zeros

TRUE_FOR = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
_MOST_DERIVATIVES = 80
_MOST_OPEN_FACTORS = 6


def prove_equal(left: sympy.Expr, right: sympy.Expr, ranges: Ranges) -> Phrase | None:
    """The argument by which the two are equal wherever both are defined, or None if none was found."""
    if left.is_infinite or right.is_infinite:
        return say("Both sides are infinite.") if left == right else None
    difference = sympy.Add(left, -right, evaluate=False)
    used: set[str] = set()

    def attempt(form: NormalForm) -> bool:
        zero = form.is_zero(difference)
        used.update(form.used)
        return zero

    try:
        if not all(by_cases(ranges, attempt)):
            return None
    except (UnsupportedError, InputError):
        return None
    if "root sums" in used:
        return say("The sums over roots have equal terms at each root of their polynomial.")
    if "exponentials" in used:
        return say("The difference cancels to zero once exponentials and roots are brought to a normal form.")
    if "roots" in used:
        return say("The difference cancels to zero once roots are brought to a normal form.")
    if not difference.free_symbols:
        return say("The two sides are the same number in exact arithmetic.")
    return say("The difference cancels to zero as a rational function.")


def prove_by_signs(condition: sympy.Basic, differences: Mapping[sympy.Basic, sympy.Expr], ranges: Ranges) -> bool:
    """Whether comparisons, given with the differences of their sides, make the condition true inside the ranges.

    Every factor whose sign is open is taken to be negative, zero and positive in turn.
    """

    def attempt(form: NormalForm) -> bool:
        parts = {relation: form.open_factors(form.rewritten(x)) for relation, x in differences.items()}
        powers = [pair for _, factors in parts.values() for pair in factors]
        unknown = list(dict.fromkeys(factor for factor, _ in powers))
        if not form.strict or len(unknown) > _MOST_OPEN_FACTORS or any(power < 0 for _, power in powers):
            return False
        for choice in itertools.product((-1, 0, 1), repeat=len(unknown)):
            signs = dict(zip(unknown, choice, strict=True))
            truths = {
                relation: sympy.S(known * math.prod(signs[x] ** n for x, n in factors) in TRUE_FOR[relation.rel_op])
                for relation, (known, factors) in parts.items()
            }
            if condition.xreplace(truths) is not sympy.true:
                return False
        return True

    try:
        return all(by_cases(ranges, attempt))
    except (UnsupportedError, InputError):
        return False


@dataclass
class SignProof:
    """`argument` is None if the formula was not shown to be at least 0; `witnesses` are then the points to try."""

    argument: Phrase | None = None
    strict: bool = False
    witnesses: list[dict[sympy.Symbol, sympy.Expr]] = field(default_factory=list)


def prove_not_negative(formula: sympy.Expr, ranges: Ranges, strict: bool) -> SignProof:
    """Further methods are tried while the proof is not `strict` and ought to be."""
    best = SignProof()
    for_numbers = () if general_laws(formula) else (_by_certificate, _by_derivatives, _by_zeros)
    for method in (_for_every_law, *for_numbers):
        try:
            proof = method(formula, ranges)
        except (UnsupportedError, InputError):
            continue
        proof.witnesses += best.witnesses
        best = proof if proof.argument else SignProof(best.argument, best.strict, proof.witnesses)
        if best.argument and (best.strict or not strict):
            break
    return best


def _for_every_law(formula: sympy.Expr, ranges: Ranges) -> SignProof:
    def is_positive(s: sympy.Expr) -> bool:
        return not s.has(OfLaw) and s.free_symbols <= ranges.keys() and prove_not_negative(s, ranges, True).strict

    for relaxed, wider, is_open in relaxations(formula, ranges, is_positive) if formula.has(OfLaw) else ():
        if not relaxed.has(OfLaw) and (proof := prove_not_negative(relaxed, wider, is_open)).argument:
            facts = say("The transform of a law lies below 1, and not below that of a fixed time with the same mean.")
            return SignProof(joined([facts, proof.argument]), proof.strict and is_open)
    return SignProof()


def _by_certificate(formula: sympy.Expr, ranges: Ranges) -> SignProof:
    proof = SignProof()

    def attempt(form: NormalForm) -> Sign | None:
        sign = form.sign(form.rewritten(formula))
        proof.witnesses += [{x: value for x, value in point.items() if x in ranges} for point in form.witnesses]
        return sign

    signs = list(by_cases(ranges, attempt))
    if all(sign and sign.direction >= 0 for sign in signs):
        proof.argument = say("Each factor of the difference keeps its sign, by its coefficients or by its real roots.")
        proof.strict = all(sign and sign.strict for sign in signs)
    return proof


def _by_derivatives(formula: sympy.Expr, ranges: Ranges) -> SignProof:
    """f ≥ 0 for t > 0 if f(0) ≥ 0 and f·exp(-at) rises. The right a takes one term off a sum of exponentials."""
    if t not in formula.free_symbols:  # another parameter in an exponent may play the part of time
        for x in sympy.ordered({x for node in formula.atoms(sympy.exp) for x in node.free_symbols}):
            if (proof := _by_derivatives(formula.xreplace({x: t}), {**ranges, t: ranges[x]})).argument:
                return proof
        return SignProof()
    if ranges[t][0] < 0:
        return SignProof()

    def attempt(form: NormalForm) -> Sign | None:
        field, numerator, denominator = form.fraction(form.rewritten(formula))
        divisor = field.to_sympy(denominator)
        below = form.sign(divisor) or Sign(form.direction(divisor), False)
        if any(form.depends_on_time(x) for assumed in form.signs for x in assumed.free_symbols):
            return None  # the argument runs from t = 0, so it cannot use a sign that holds only later
        rates = form.rates()
        terms: dict[sympy.Expr, sympy.Expr] = {}
        for term in sympy.Add.make_args(field.to_sympy(numerator * below.direction)):
            powers = term.as_powers_dict()
            rate = sympy.Add(*(slope * powers.get(x, 0) for x, slope in rates.items()))
            terms[rate] = terms.get(rate, 0) + term.xreplace(dict.fromkeys(rates, sympy.S.One))
        symbols = {x for pair in terms.items() for part in pair for x in part.free_symbols} - {t}
        sign = None if any(map(form.depends_on_time, symbols)) else _Descent(form).sign(terms)
        return sign and sign.times(Sign(1, below.strict))

    signs = list(by_cases({**ranges, t: (sympy.S.Zero, sympy.oo)}, attempt))
    if not all(signs):
        return SignProof()
    argument = say("The difference starts at or above zero and, scaled by an exponential, never falls.")
    return SignProof(argument, all(sign and sign.strict for sign in signs))


class _Descent:
    def __init__(self, form: NormalForm) -> None:
        self.form = form
        self.form.share = 50  # most of the signs asked for do not hold
        self.steps = 0

    def not_negative(self, expression: sympy.Expr) -> Sign | None:
        sign = self.form.sign(expression)
        return sign if sign and sign.direction >= 0 else None

    def sign(self, terms: dict[sympy.Expr, sympy.Expr]) -> Sign | None:
        """Of the sum of c(t)·exp(a·t), given as {a: c}, if it is not negative."""
        self.steps += 1
        if self.steps > _MOST_DERIVATIVES:
            return None
        signs = [self.not_negative(coefficient) for coefficient in terms.values()]
        if all(signs):
            return Sign(1, any(sign and sign.strict for sign in signs))
        start = self.not_negative(sympy.Add(*terms.values()).xreplace({t: sympy.S.Zero}))
        for removed in terms if start and len(terms) > 1 else ():
            slopes = {rate: c.diff(t) + (rate - removed) * c for rate, c in terms.items()}
            rising = self.sign({rate: c for rate, c in slopes.items() if Field([c])(c)})
            if rising and start:
                return Sign(1, start.strict or rising.strict)
        return None


def _by_zeros(formula: sympy.Expr, ranges: Ranges) -> SignProof:
    if len(formula.free_symbols) != 1:
        return SignProof()
    (variable,) = formula.free_symbols
    chart = sign_chart([(formula, sympy.S.Zero)], variable, *ranges[variable])
    inside = chart.points[1:-1]
    points = [*map(rational, chart.samples), *(x.form for x in inside if x.form is not None and x.form.is_Rational)]
    proof = SignProof(witnesses=[{variable: point} for point in points])
    if all(sign >= 0 for (sign,) in chart.signs) and (chart.exact or prove_zeros(formula, variable, ranges[variable])):
        proof.argument = say("All zeros of the difference were isolated with certified bounds, and it keeps its sign.")
        proof.strict = chart.signs == ((1,),)
    return proof
