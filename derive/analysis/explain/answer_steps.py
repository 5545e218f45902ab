"""The whole derivation of an answer: its measures, its operators, and the numbers put in."""

from collections.abc import Callable

import sympy

from derive.algebra.balls.evaluation import Value, certified, evaluate
from derive.algebra.symbolic.formula import Formula
from derive.analysis.answer import Answer
from derive.analysis.explain import compact_steps, route_steps, transform_steps
from derive.analysis.explain.ledger import Ledger
from derive.analysis.explain.measure_steps import LONGEST_FORMULA_SHOWN, measure_step
from derive.analysis.explain.steps import Equation, Step, Table
from derive.analysis.operators import sensitivity
from derive.analysis.operators.varied import all_varied, varied
from derive.analysis.route import Route
from derive.expressions.atoms import (
    Approximation,
    Deferred,
    Diff,
    Dominant,
    Elasticity,
    Laplace,
    Leading,
    Measure,
    ModelCondition,
    Optimum,
    RootSum,
    Substituted,
    t,
)
from derive.expressions.ordering import name_key
from derive.models.chain import ListedChain
from derive.models.rules import RuleChain
from derive.phrases import Phrase, Reference, say

_LONGEST_SUBSTITUTION = 160
_WITH_BOUND_VARIABLES = (sympy.Sum, sympy.Product, sympy.Integral, RootSum)


def steps_of(answer: Answer, ledger: Ledger | None = None) -> tuple[Step, ...]:
    """A step that several measures share stands once. Lines that are in the `ledger` are cited, and others join it."""
    sheet, ledger = answer.compact, ledger or Ledger()
    if answer.expression.has(Optimum):
        from derive.analysis.explain import optimum_steps  # few runs need it

        found = optimum_steps.steps(answer, lambda function: steps_of(function, ledger))
        return tuple(
            found
            if isinstance(answer.expression, Optimum)
            else [*found, *_closing_steps(answer), *_number_steps(answer)]
        )
    by_lines = _goes_by_lines(answer, ledger)
    of_route: Callable[[Route], list[Step]] = route_steps.steps
    if sheet is None:
        of_route = route_steps.without_formula
    elif by_lines or answer.expression.has(Dominant, Leading) or answer.solver.is_heavy(answer.expression):
        of_route = route_steps.of_the_model
    found = []
    if ledger.is_document and of_route is route_steps.steps and (named := _in_own_names(answer)):
        return (*named, *_number_steps(answer))
    derived = [step for route in answer.routes for step in of_route(route)]
    for node in answer.operators if sheet is not None else ():
        derived += transform_steps.steps(answer.solver, node, route_steps.steps) if isinstance(node, Laplace) else []
    for step in derived:
        if not step.key or all(step.key != earlier.key for earlier in found):
            found.append(step)
    if sheet is not None and of_route is route_steps.of_the_model and not answer.is_approximation:
        return (*found, *_by_lines(answer, sheet, ledger), *_number_steps(answer))
    if sheet is not None:
        found += [_operator_step(answer, node) for node in answer.operators if not isinstance(node, Laplace)]
    return (*found, *_closing_steps(answer), *_number_steps(answer))


def _in_own_names(answer: Answer) -> list[Step]:
    """A chain in time, in the defined names that its rates are written in. A document's notation explains them."""
    measure, solver = answer.expression, answer.solver
    if not isinstance(measure, Measure) or measure.time != t or solver.named is solver:
        return []
    if not isinstance(solver.spec.models[measure.model], ListedChain | RuleChain):
        return []
    return route_steps.steps(solver.named.route(measure))


def _goes_by_lines(answer: Answer, ledger: Ledger) -> bool:
    """Whether the compact form tells more than the equations of the model and their solution would."""
    sheet, expression = answer.compact, answer.expression
    if sheet is None or answer.is_approximation:
        return False
    if compact_steps.follows_from_earlier(answer, ledger):
        return True
    if isinstance(expression, Measure) and all(x.derives_its_own_lines and not x.is_heavy for x in answer.routes):
        return False
    if not sheet.where or expression.has(Dominant) or answer.solver.is_heavy(expression):
        return bool(sheet.meanings)
    if answer.alternative:  # a document's notation table explains the defined names in it
        return bool(sheet.meanings) and (not ledger.is_document or sheet.size < answer.alternative.size)
    if isinstance(expression, Measure) and all(name.name in answer.solver.spec.defines for name, _ in sheet.where):
        return expression.time is None and sheet.size < answer.solver.formula(expression).size
    return bool(sheet.meanings)


def _by_lines(answer: Answer, sheet: Formula, ledger: Ledger) -> list[Step]:
    expression = answer.expression
    text = say("With these,")
    if isinstance(expression, Measure) and expression.kind.meaning and expression.time is None:
        text = Phrase(expression.kind.meaning)
    if not sheet.where and not compact_steps.follows_from_earlier(answer, ledger):
        ledger.stated.add((expression, compact_steps.scope_of(answer)))
        return [measure_step(say("In terms of the parameters,"), expression, sheet)]
    return compact_steps.steps(answer, sheet, text, ledger)


def terms_step(answer: Answer, node: Dominant) -> Step:
    """The short formula, and a row for each way of failing."""
    found, key = sensitivity.dominance(answer.solver, node), str(node)
    rows = tuple((way.meaning, way.term, sensitivity.percent(way.share)) for way in found.ways if way.meaning)
    header = (say("Way of failing"), say("Term"), say("Share"))
    tables = (Table(say("The terms that carry {measure}", measure=found.function), header, rows, f"{key}:terms"),)
    lines = (Equation(name, body) for name, body in found.named.where)
    equations = (Equation(node.args[0], found.named.expression, label=key, relation="approx"), *lines)
    if not rows:
        return Step("measure", say("At the given values, a few terms carry the result:"), equations, key=key)
    text = say("At the given values, the terms of {table} carry the result:", table=Reference(tables[0].label))
    return Step("measure", text, equations, tables, key)


def _operator_step(answer: Answer, node: Deferred) -> Step:
    if isinstance(node, Dominant):
        return terms_step(answer, node)
    function, x, formula = node.args[0], varied(answer.solver.spec, node), sensitivity.apply(answer.solver, node)
    if isinstance(node, Elasticity):
        text = say("The elasticity is the relative change of the result for a small relative change of {x}:", x=x.name)
        return measure_step(text, node, formula, x.quantity * Diff(function, x.quantity) / function)
    if not isinstance(node, Approximation):
        return measure_step(say("Differentiating with respect to {x} gives", x=x.name), node, formula)
    if isinstance(node, Leading):
        names = tuple(x.name for x in all_varied(answer.solver.spec, node))
        text = say("As {x} shrink in proportion, the leading term is", x=names)
    elif node.args[2] == 1:
        text = say("As {x} tends to 0, the leading term is", x=x.name)
    else:
        text = say("As {x} tends to 0, the first terms of the series are", x=x.name)
    equation = Equation(function, formula.expression, label=str(node), relation="approx")
    return Step("measure", text, (equation,), key=str(node))


def _closing_steps(answer: Answer) -> list[Step]:
    steps = []
    bare = isinstance(answer.expression, ModelCondition | Deferred) or (
        isinstance(answer.expression, Measure) and answer.expression.time in (None, t)
    )
    if answer.compact and not bare and answer.expression.has(Measure, ModelCondition, Deferred):
        steps.append(measure_step(say("In terms of the parameters,"), answer.expression, answer.compact))
    if not (answer.expression.has(Dominant) or answer.solver.is_heavy(answer.expression)) and answer.alternative:
        spec = answer.solver.spec
        names = sorted(s.name for s in answer.alternative.symbols if s.name in spec.defines)
        meanings = tuple(sympy.Eq(sympy.Symbol(name), spec.defines[name], evaluate=False) for name in names)
        equation = _equation(answer, answer.alternative.expression, label=f"{answer.expression}:defined")
        steps.append(Step("measure", say("With {names}, this is", names=meanings), (equation,), key=equation.label))
    return steps


def _equation(answer: Answer, *sides: sympy.Basic | Value, label: str = "", unit: str = "") -> Equation:
    """An approximation is written as one: what it approximates stands on the left."""
    left, relation = (answer.expression.args[0], "approx") if answer.is_approximation else (answer.expression, "==")
    return Equation(left, sides[0], sides[1:], label, relation, unit)


def _number_steps(answer: Answer) -> list[Step]:
    formula, value = answer.compact, answer.value
    if value is None:
        return []
    result = _equation(answer, value, unit=answer.unit)
    if formula is None:
        return [Step("numbers", say("In place of a closed form, the numerical solution gives"), (result,))]
    symbols = sorted(formula.symbols, key=lambda symbol: name_key(symbol.name))
    if not symbols:
        whole = formula.size < LONGEST_FORMULA_SHOWN and (
            formula.expression.is_Integer or formula.expression.is_infinite
        )
        return [] if whole else [Step("numbers", say("As a decimal number,"), (result,))]
    if len(symbols) > 8 or any(s not in answer.values or answer.values[s].free_symbols for s in symbols):
        return [Step("numbers", say("At the values of the parameters,"), (result,))]
    numbers = {symbol: _as_printed(answer.values[symbol]) for symbol in symbols}
    decimals = all(number.is_Float or number.is_Integer for number in numbers.values())
    if decimals and _substitution_helps(answer, formula):
        substituted = Substituted(formula.expression, sympy.Dict(numbers))
        result = _equation(answer, substituted, value, unit=answer.unit)
    given = tuple(sympy.Eq(symbol, number, evaluate=False) for symbol, number in numbers.items())
    return [Step("numbers", say("At {values},", values=given), (result,))]


def _substitution_helps(answer: Answer, formula: Formula) -> bool:
    """Only in a short formula, and not where the value came another way, since a rate is zero or roots coincide."""
    if formula.where or formula.size > _LONGEST_SUBSTITUTION or formula.expression.has(*_WITH_BOUND_VARIABLES):
        return False
    return not answer.expression.has(Dominant) and answer.formula_gives_value


def _as_printed(value: sympy.Expr) -> sympy.Expr:
    """A short decimal as such; anything else, like 1/8760, stays exact."""
    if value.is_Integer and abs(value) <= 10**6:
        return value
    number = certified(lambda: evaluate(value, {}))
    short = number.exact is not None and sympy.Rational(*number.rounded(10).as_integer_ratio()) == value
    return number.to_sympy() if short else value
