"""An expression over measures, such as `1 - a.availability*b.availability`, as one formula."""

from collections.abc import Callable

import sympy

from derive import limits
from derive.algebra.symbolic.calculus import written_out
from derive.algebra.symbolic.formula import Definition, Formula, RationalFormula
from derive.analysis.forms import shorter
from derive.analysis.operators.evaluator import Evaluator
from derive.analysis.operators.varied import along
from derive.errors import InputError, NoClosedFormError, UndefinedError
from derive.expressions import guarded
from derive.expressions.atoms import Approximation, Deferred, Measure, ModelCondition, Rounded, t

# Beyond this, multiplying out takes long and gives nothing shorter.
_MOST_FACTORS_TO_CANCEL = 200
_TERMS_PER_CHARACTER = 50  # of a formula that is differentiated once more


def combined(solver: Evaluator, expression: sympy.Basic, formula_of: Callable[[sympy.Basic], Formula]) -> Formula:
    """`formula_of` gives the formula of an operator, or of a measure at the time t."""
    where: dict[sympy.Symbol, sympy.Expr] = {}
    all_rational = True
    indices = {x for node in expression.atoms(sympy.Sum, sympy.Product, sympy.Integral) for x in node.variables}
    indices |= {solver.spec.moved_by(x) for x in indices & solver.spec.ratios.keys()}

    def resolved(node: sympy.Basic) -> sympy.Basic:
        nonlocal all_rational
        if isinstance(node, Rounded):
            from derive.analysis.operators.rounded import rounded_form  # few runs need it

            return rounded_form(written_out(solver.formula(node.args[0])), int(node.args[1]))
        if isinstance(node, Deferred) and node.args[0].has(Deferred):
            _check_growth(solver.formula(node.args[0]))
        formula = formula_of(node)
        if isinstance(node, Measure) and node.time not in (None, t):
            formula = _at_the_time(formula, written_out(solver.formula(node.time)))
        if any(body.free_symbols & indices for _, body in formula.where):  # a name would take it out of its sum
            formula = Formula(written_out(formula))
        all_rational = all_rational and isinstance(formula, RationalFormula)
        return _adopted(formula, where, solver)

    walk = sympy.preorder_traversal(expression)
    pending: dict[sympy.Basic, None] = {}
    for node in walk:
        if isinstance(node, Measure | ModelCondition | Deferred | Rounded):
            pending[node] = None
            walk.skip()
    formulas = {node: resolved(node) for node in pending}
    integrals = {
        node: _integral(solver, node, formulas) for node in expression.atoms(sympy.Integral) if node.has(Measure)
    }
    body = guarded.substitute(expression, formulas | integrals)
    if body.has(sympy.nan, sympy.zoo):
        raise UndefinedError(
            "the expression is not defined: it divides by zero or sets infinite values against each other"
        )
    if body.is_Add and (endless := {sympy.oo, -sympy.oo}.intersection(body.args)):
        body = endless.pop() if sum(term.has(sympy.oo, -sympy.oo) for term in body.args) == 1 else body
    formula = Formula(body, _used(body, where))
    if formula.where or expression.has(Approximation, Rounded) or not isinstance(body, sympy.Expr):
        return formula
    if body.has(sympy.oo, -sympy.oo) or any(len(node.args) > _MOST_FACTORS_TO_CANCEL for node in body.atoms(sympy.Mul)):
        return formula
    return shorter(formula, slack=1.5 if all_rational and pending else 1)


def _check_growth(formula: Formula) -> None:
    """Unless it is rational, a formula may grow several times over with each derivative."""
    if not isinstance(formula, RationalFormula):
        limits.check("terms", formula.size * _TERMS_PER_CHARACTER, "the estimated size of a repeated derivative")


def _at_the_time(formula: Formula, time: sympy.Expr) -> Formula:
    """A hazard rate or a mean may be written over t. At 0 it then has a value, but not by this formula."""
    try:
        definitions = [(name, guarded.substitute(body, {t: time})) for name, body in formula.where]
        return Formula(guarded.substitute(formula.expression, {t: time}), definitions)
    except InputError:
        if time != 0:
            raise
    raise NoClosedFormError("the formula divides by zero at the time 0")


def _integral(solver: Evaluator, node: sympy.Integral, formulas: dict[sympy.Basic, sympy.Basic]) -> sympy.Expr:
    """With the formulas in, which must hold all along the way."""
    body = guarded.substitute(node.function, formulas)
    for variable in node.variables:
        change = along(solver.spec, node.function, variable, variable, {})
        body = body.xreplace(change)
        doubtful = (premise for premise in solver.premises(node.function) if not premise.goes_without_saying)
        if any(premise.quantity.has(*change) and not premise.quantity.is_Symbol for premise in doubtful):
            raise NoClosedFormError(f"no one formula need hold for all values of {variable}")
    return sympy.Integral(body, *(guarded.substitute(bounds, formulas) for bounds in node.limits))


def _adopted(formula: Formula, where: dict[sympy.Symbol, sympy.Expr], solver: Evaluator) -> sympy.Basic:
    """The formula's expression, with its definitions added to `where` and renamed if their names are taken."""
    renamed: dict[sympy.Symbol, sympy.Symbol] = {}
    for name, definition in formula.where:
        body, candidate, copies = definition.xreplace(renamed), name, 0
        while where.setdefault(candidate, body) != body:
            copies += 1
            candidate = solver.context.fresh(f"{name}_{copies + 1}")
        renamed[name] = candidate
    return formula.expression.xreplace(renamed) if renamed else formula.expression


def _used(body: sympy.Basic, where: dict[sympy.Symbol, sympy.Expr]) -> list[Definition]:
    needed, kept = set(body.free_symbols), []
    for name, definition in reversed(where.items()):
        if name in needed:
            needed |= definition.free_symbols
            kept.append((name, definition))
    return kept[::-1]
