"""Whether a printed formula has the right dimension: change the unit of time, and see how its value follows."""

import math
from collections.abc import Iterator, Mapping

import sympy

from derive.errors import UndefinedError
from derive.expressions.atoms import t
from derive.expressions.units import TIME, dimension_text
from derive.phrases import Phrase, say
from derive.spec.spec import Spec
from derive.verify.case import Case, Point

_ROLE_POWERS = {"rate": -1, "duration": 1}


def dimension_hints(case: Case, subject: sympy.Expr, stated: sympy.Expr) -> Iterator[Phrase]:
    """Silent unless the model itself has one dimension, and no value with a dimension was put in."""
    powers = time_powers(case.spec)
    if any(powers.get(symbol) and value.is_number for symbol, value in case.fixed.items()):
        return
    points = list(case.points(2, generic=True))
    correct = _dimension(case, subject, points, powers)
    if not points or correct is None or (claimed := _dimension(case, stated, points, powers)) == correct:
        return
    if claimed is None:
        yield say("The dimensions are wrong: the formula combines quantities of unlike dimension.")
        return
    unit, units = (dimension_text({TIME: power}, case.spec.time_unit or TIME) for power in (claimed, correct))
    if claimed == 0:
        yield say("The dimensions are wrong: the formula is a pure number, but the measure is in {unit}.", unit=units)
    elif correct == 0:
        yield say("The dimensions are wrong: the formula is in {unit}, but the measure is a pure number.", unit=unit)
    else:
        yield say(
            "The dimensions are wrong: the formula is in {unit}, but the measure is in {units}.", unit=unit, units=units
        )


def time_powers(spec: Spec) -> dict[sympy.Symbol, sympy.Expr]:
    """The power of time in each parameter: as declared, or else as its use in a rate, a delay or an exponent shows."""
    powers = {t: sympy.S.One} | {x: sympy.S((d or {}).get(TIME, 0)) for x, d in spec.dimensions.items()}
    wanted = [(use.expression, _ROLE_POWERS[use.role]) for use in spec.uses if use.role in _ROLE_POWERS]
    wanted += [(node.args[0], 0) for use in spec.uses for node in use.expression.atoms(sympy.exp)]
    parameters = {parameter.symbol for parameter in spec.parameters.values()}
    terms = [(term, power) for expression, power in dict.fromkeys(wanted) for term in sympy.Add.make_args(expression)]
    for term, power in sorted(terms, key=lambda pair: len(pair[0].free_symbols)):
        factors = {x: n for x, n in term.as_powers_dict().items() if x in parameters | {t} and sympy.S(n).is_Rational}
        unknown = [x for x in factors if x not in powers]
        if len(unknown) == 1:
            known = sum(powers[x] * n for x, n in factors.items() if x in powers)
            powers[unknown[0]] = sympy.S(power - known) / factors[unknown[0]]
    return powers


def _dimension(
    case: Case, expression: sympy.Expr, points: list[Point], powers: Mapping[sympy.Symbol, sympy.Expr]
) -> sympy.Rational | None:
    """The power of 2 by which the value grows when all times double, if it is the same simple one at each point."""
    found = set()
    for point in points:
        doubled = {symbol: value * 2 ** powers.get(symbol, 0) for symbol, value in point.items()}
        before, after = (case.value(expression, at).decimal for at in (point, doubled))
        if not (before and before.is_finite()):
            raise UndefinedError("zero and infinity have any dimension")
        if not after.is_finite() or after / before <= 0:
            return None
        power = float((after / before).ln()) / math.log(2)
        if abs(power * 6 - round(power * 6)) > 1e-11:
            return None
        found.add(sympy.Rational(round(power * 6), 6))
    return found.pop() if len(found) == 1 else None
