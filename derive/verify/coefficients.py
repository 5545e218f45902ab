"""Claims that each decimal in a printed sum of exponentials is right to its digits."""

from collections.abc import Mapping

import sympy
from flint import arb, ctx

from derive.algebra.balls.evaluation import evaluate
from derive.algebra.symbolic.formula import Formula
from derive.analysis.operators.rounded import Wave, waves
from derive.errors import InputError, MissingValueError
from derive.expressions.atoms import Numeral, t
from derive.expressions.plain import plain
from derive.phrases import say
from derive.spec.claim import Printed, PrintedFormula
from derive.verify.case import Case
from derive.verify.verdict import Finding

_BITS = 256
_DIGITS_SHOWN = 8
Decimals = Mapping[sympy.Symbol, Printed]


def check_coefficients(case: Case, subject: sympy.Expr, printed: PrintedFormula) -> Finding:
    """Each printed term must be one of the model's. A term may be left out if its coefficient rounds to zero."""
    if missing := [x for x in case.free if x != t]:
        raise MissingValueError(f"'{missing[0]}' has no value", hint="Give it one under 'at'.")
    parts = sympy.Add.make_args(sympy.expand(case.exact(printed.template), power_exp=False))
    claimed = [_wave(part, printed.decimals) for part in parts]
    left = waves(case.exact(subject))
    if left is None:
        return Finding("undecided", say("The model's formula is not a sum of exponentials."))
    derived = Formula(sympy.Add(*(wave.rounded(_DIGITS_SHOWN) for wave in left)))
    with ctx.workprec(_BITS):
        for part, wave in zip(parts, claimed, strict=True):
            if match := next((true for true in left if _fits(wave, true, printed.decimals, certainly=True)), None):
                left.remove(match)
            elif any(_fits(wave, true, printed.decimals, certainly=False) for true in left):
                reason = say("The value is too close to halfway between two printed numbers to tell which is right.")
                return Finding("undecided", reason, derived)
            else:
                term = part.xreplace({x: Numeral(number.text) for x, number in printed.decimals.items()})
                return Finding("fails", say("No term of the model's formula rounds to {term}.", term=term), derived)
        ranges = (_ends(wave.coefficient, printed.decimals) for wave in claimed)
        finest = min(((high - low) / 2 for low, high in ranges if high > low), default=arb(0))
        for true in left:
            if true.power or true.rate > 0 or not abs(true.coefficient) < finest:
                reason = say("The printed formula lacks the term {term}.", term=true.rounded(_DIGITS_SHOWN))
                return Finding("fails", reason, derived)
    return Finding("holds", say("Each coefficient and exponent rounds to the printed one, for certain."), derived)


def _wave(term: sympy.Expr, decimals: Decimals) -> Wave:
    """With an expression in at most one printed decimal for each of its numbers."""
    coefficient, timed = term.as_independent(t, as_Add=False)
    power, rate, frequency, kind = 0, sympy.S.Zero, sympy.S.Zero, sympy.cos
    hint = "Write it as a sum of terms such as 0.12*t*exp(-3.4*t)*cos(5.6*t)."
    refusal = InputError(f"'printed' cannot check a term with the factor {plain(timed)}", hint=hint)
    for factor in sympy.Mul.make_args(timed) if timed != 1 else ():
        base, exponent = factor.as_base_exp()
        if base == t and exponent.is_Integer:
            power = int(exponent)
        elif isinstance(factor, sympy.exp):
            rate += exponent / t
        elif isinstance(factor, sympy.sin | sympy.cos) and frequency == 0:
            frequency, kind = factor.args[0] / t, factor.func
        else:
            raise refusal
    for number in (coefficient, rate, frequency):
        own = number.as_independent(*decimals, t, as_Add=False)[1]
        if own not in (0, 1) and own not in decimals and 1 / own not in decimals:
            raise InputError("'printed' takes one decimal for each coefficient and each exponent", hint=hint)
    return Wave(coefficient, power, rate, frequency, kind)


def _ends(number: sympy.Expr, decimals: Decimals) -> tuple[arb, arb]:
    """Of the values that it stands for."""
    sides = ({x: own.value + side * own.slack for x, own in decimals.items()} for side in (-1, 1))
    low, high = sorted((arb(evaluate(number, values)) for values in sides), key=arb.mid)
    return low, high


def _fits(claimed: Wave, true: Wave, decimals: Decimals, certainly: bool) -> bool:
    """A number without decimals is compared to the working precision."""

    def inside(number: sympy.Expr, ball: arb) -> bool:
        low, high = _ends(number, decimals)
        return bool(low < ball < high if certainly and number.free_symbols else not (ball < low or ball > high))

    numbers = (claimed.coefficient, true.coefficient), (claimed.rate, true.rate), (claimed.frequency, true.frequency)
    return (claimed.power, claimed.kind) == (true.power, true.kind) and all(inside(*pair) for pair in numbers)
