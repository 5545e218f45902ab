"""The derivation of an optimum: the function, the condition on its slope, the place and the value there."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import sympy

from derive.algebra.balls.evaluation import Value
from derive.analysis.answer import Answer
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN
from derive.analysis.explain.steps import Equation, Step, Table
from derive.analysis.operators import optimum, stationary
from derive.errors import LimitError, UnsupportedError
from derive.expressions.atoms import Argmax, Argmin, Diff, Maximum, Measure, Minimum, Optimum
from derive.expressions.plain import plain
from derive.phrases import Reference, say

_MOST_ROWS = 12


def steps(answer: Answer, derivation: Callable[[Answer], Iterable[Step]]) -> list[Step]:
    """For each optimum in the answer. `derivation` gives the steps to the function that is optimised."""
    found: list[Step] = []
    for node in (node for node in answer.operators if isinstance(node, Optimum)):
        function, x = node.args[:2]
        name = answer.solver.spec.name_of(function) or function
        if optimum.is_whole(answer.solver, node):
            found += _one_by_one(answer, node, name)
        else:
            if function.has(Measure):
                others = {symbol: value for symbol, value in answer.values.items() if symbol != x}
                with suppress(LimitError):
                    inner = Answer(optimum.freed(answer.solver, node), function, others)
                    found += [step for step in derivation(inner) if step.kind != "numbers"]
            elif name != function:
                found.append(Step("measure", say("By its definition,"), (Equation(name, function),), key=str(function)))
            found += _condition(answer, node, name)
        found += _results(answer, node, name)
    return [step for i, step in enumerate(found) if not step.key or all(step.key != x.key for x in found[:i])]


def _condition(answer: Answer, node: Optimum, name: sympy.Expr) -> list[Step]:
    try:
        slope = optimum.slope(answer.solver, node)
    except (UnsupportedError, LimitError):
        return []
    x, key = node.args[1], f"{node.args[:2]}:condition"
    if slope.rest == 1:
        return [Step("measure", say("The derivative with respect to {x} has no zero inside the range.", x=x), key=key)]
    sides = stationary.condition(slope)
    if sum(len(plain(side)) for side in sides) > LONGEST_FORMULA_SHOWN:
        return []
    level = sympy.Eq(Diff(name, x), 0, evaluate=False)
    text = say("At an optimum inside the range {level}, which comes to", level=level)
    return [Step("measure", text, (Equation(*sides, label=key),), key=key)]


def _one_by_one(answer: Answer, node: Optimum, name: sympy.Expr) -> list[Step]:
    """A table of the whole numbers around the best."""
    function, x, *ends = node.args
    if answer.value is None:
        return []
    best = int(optimum.optima(answer.solver, node, answer.values)[0].point.value.decimal)
    low, high = (answer.solver.value(end, answer.values) for end in ends)
    assert low and high
    around = [n for n in range(best - _MOST_ROWS // 2, best + _MOST_ROWS // 2) if low.decimal <= n <= high.decimal]
    rows = tuple(
        (n, answer.solver.value(Minimum(function, x, *[sympy.Integer(n)] * 2), answer.values) or "–") for n in around
    )
    key = f"{node.args}:whole"
    table = Table(say("{quantity} against {parameter}", quantity=name, parameter=x), (x, name), rows, key)
    text = say(
        "Every whole value of {x} in the range is tried, and {table} shows those around the best.",
        x=x,
        table=Reference(key),
    )
    return [Step("measure", text, exhibits=(table,), key=key)]


def _results(answer: Answer, node: Optimum, name: sympy.Expr) -> list[Step]:
    """The place and the value, as formulas where there are any, and as numbers."""
    solver, spec, equations = answer.solver, answer.solver.spec, []
    kinds = (Argmin, Minimum) if node.sense > 0 else (Argmax, Maximum)
    for part in (kind(*node.args) for kind in kinds):
        sides: list[sympy.Basic | Value] = []
        with suppress(UnsupportedError, LimitError):  # there may be no closed form, and a tie has no one place
            sides += [optimum.formula(solver, part).expression] if answer.is_symbolic else []
        with suppress(UnsupportedError):
            value = solver.value(part, answer.values)
            sides += [value] if value and not (sides and sides[0].is_Integer) else []  # type: ignore[union-attr]
        if sides:
            written = [*filter(None, [spec.name_of(part)]), part.func(name, *node.args[1:]), *sides]
            unit = spec.unit_of(part) if isinstance(sides[-1], Value) else ""
            equations.append(Equation(written[0], written[1], tuple(written[2:]), str(part), unit=unit))
    if answer.is_symbolic and not optimum.closed(solver, node).is_compared:
        text = say("The derivative changes sign nowhere else, so the optimum is global:")
        if optimum.slope(solver, node).rest == 1:
            text = say("The optimum over the whole range is")
    elif answer.value is None or optimum.is_whole(solver, node):
        text = say("The optimum over the whole range is")
    elif optimum.optima(solver, node, answer.values)[0].is_sampled:
        text = say("A numerical search over the range gives")
    else:
        text = say("All the zeros of the derivative are isolated, and compared with the ends of the range. This gives")
    return [Step("measure", text, tuple(equations), key=f"{node.sense}{node.args}")] if equations else []
