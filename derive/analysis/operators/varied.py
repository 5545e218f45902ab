"""What a derivative or a series is taken in: a parameter, the time, or a ratio such as rho = lambda/mu."""

from dataclasses import dataclass

import sympy

from derive.algebra.balls.evaluation import Number, Values, evaluate, rational
from derive.errors import InputError
from derive.expressions import guarded
from derive.expressions.atoms import Deferred, Measure
from derive.expressions.plain import plain
from derive.spec.spec import Spec


@dataclass(frozen=True)
class Varied:
    """`quantity`, shown as `name`, is varied by moving `symbol` alone, which it holds to the `power` 1 or -1."""

    quantity: sympy.Expr
    symbol: sympy.Symbol
    power: int
    name: sympy.Expr

    def symbol_at(self, level: sympy.Expr) -> sympy.Expr:
        """What the symbol is when the quantity is `level`."""
        return self.symbol * (level / self.quantity) ** self.power

    def level(self, values: Values) -> Number:
        """The value of the quantity."""
        return evaluate(self.quantity, values)

    def moved(self, values: Values, level: Number) -> Values:
        """The values at which the quantity is `level`."""
        return {**values, self.symbol: guarded.substitute(self.symbol_at(rational(level)), dict(values))}


def varied(spec: Spec, node: Deferred, place: int = 0) -> Varied:
    """In a ratio, the first parameter above the line moves, as it does with --set."""
    quantity = node.varied[place]
    powers = quantity.as_coeff_Mul()[1].as_powers_dict()
    simple = [x for x, power in powers.items() if x.is_Symbol and abs(power) == 1]
    if not simple or not all(x.is_Symbol and power.is_Integer for x, power in powers.items()):
        hint = "A size takes whole values only, so nothing can be varied in it." if quantity.is_Integer else ""
        message = (
            f"{node.keyword} varies a parameter, t or a ratio of parameters, and {plain(quantity)} is none of these"
        )
        raise InputError(message, hint=hint)
    symbol = spec.moved_by(quantity)
    if symbol in spec.sizes:
        raise InputError(f"'{symbol}' is a size, which takes whole values only and cannot be varied by {node.keyword}")
    names = [sympy.Symbol(name) for name, body in spec.defines.items() if body == quantity and not quantity.is_Symbol]
    return Varied(quantity, symbol, int(powers[symbol]), names[0] if names else quantity)


def all_varied(spec: Spec, node: Deferred) -> list[Varied]:
    """Each of the quantities of an operator that takes several."""
    found = [varied(spec, node, place) for place in range(len(node.varied))]
    for x in found:
        if any(other is not x and other.quantity.has(x.symbol) for other in found):
            raise InputError(f"'{x.symbol}' stands in two of the quantities of {node.keyword}, which cannot move apart")
    return found


def along(spec: Spec, body: sympy.Expr, variable: sympy.Symbol, level: sympy.Expr, values: Values) -> Values:
    """What changes as the variable of an integral takes this level. A defined ratio moves a parameter in it."""
    if variable in spec.ratios and body.has(Measure):
        moved = spec.moved_by(variable)
        return {variable: level, moved: dict(spec.ratios[variable])[moved].xreplace({**values, variable: level})}
    if body.has(Measure) and (variable in spec.sizes or variable.name in spec.defines):
        what = "a size, which takes whole values only" if variable in spec.sizes else "a definition, but not a ratio"
        raise InputError(f"a measure cannot be integrated over '{variable}': it is {what}")
    return {variable: level}
